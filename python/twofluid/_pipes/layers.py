"""What walls are made of."""

from __future__ import annotations

from typing import Any

from .._base.choices import choose
from .._base.input import Input
from .._base.units import Value, to_count, to_si
from .._dotnet import core
from .._errors import InputError

_ALIASES = {
    "steel": "carbon_steel",
    "fbe_coating": "fbe",
    "polyurethane_foam": "pu_foam",
    "pp": "polypropylene",
    "pe": "polyethylene",
}


class Material(Input):
    """A solid's thermal properties. It stands wherever a material's name may.

    Parameters
    ----------
    conductivity : float or str
        W/(m K).
    density : float or str
        kg/m3.
    cp : float or str
        Heat capacity, J/(kg K).
    """

    _kinds = {
        "conductivity": "conductivity",
        "density": "density",
        "cp": "heat_capacity",
    }

    def __init__(self, conductivity: Value, density: Value, cp: Value) -> None:
        self.conductivity = to_si(
            conductivity, "conductivity", "conductivity", positive=True
        )
        self.density = to_si(density, "density", "density", non_negative=True)
        self.cp = to_si(cp, "heat_capacity", "cp", non_negative=True)


def to_material(value: str | Material, name: str) -> Material:
    """A material, or the built-in one of that name."""
    if isinstance(value, Material):
        return value
    library = core("Heat.Material")
    word = choose(value, name, [*library.Names(), *_ALIASES], ", or a tf.Material")
    found = library.Named(_ALIASES.get(word, word))
    return Material(found.Conductivity, found.Density, found.HeatCapacity)


class Layer(Input):
    """One layer of a pipe's wall.

    Parameters
    ----------
    material : str or Material
        Such as "carbon_steel", "fbe", "pu_foam", "syntactic_foam", "aerogel" or
        "concrete". The manual's page on heat lists them all.
    thickness : float or str
        m.
    shells : int, optional
        How many shells resolve its temperature in a transient run. By default, enough
        for changes that take more than a few minutes.

    Attributes
    ----------
    material : Material
    """

    _kinds = {"thickness": "length"}

    def __init__(
        self, material: str | Material, thickness: Value, shells: int | None = None
    ) -> None:
        self.material = to_material(material, "material")
        self.thickness = to_si(thickness, "length", "thickness", positive=True)
        self.shells = None if shells is None else to_count(shells, "shells", 1, 200)

    def _core(self) -> Any:
        solid = self.material
        return core("Heat.Layer")(
            core("Heat.Material")(solid.conductivity, solid.density, solid.cp),
            self.thickness,
            self.shells or 0,
        )


def to_layers(value: Any, name: str) -> tuple[Layer, ...]:
    """One layer or several, as a tuple."""
    layers = tuple(value) if isinstance(value, (list, tuple)) else (value,)
    if not layers or not all(isinstance(layer, Layer) for layer in layers):
        raise InputError(
            f"{name} = {value!r}: give layers from the inside out, as in "
            '[tf.Layer("carbon_steel", "20 mm"), tf.Layer("pu_foam", "50 mm")].'
        )
    return layers

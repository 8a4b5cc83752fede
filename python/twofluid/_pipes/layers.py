"""What walls are made of."""

from __future__ import annotations

from typing import Any

from .._base.choices import choose
from .._base.input import Input
from .._base.units import Value, to_count, to_si, to_si_or_none
from .._dotnet import core
from .._errors import InputError, brief

_ALIASES = {
    "steel": "carbon_steel",
    "fbe_coating": "fbe",
    "polyurethane_foam": "pu_foam",
    "pp": "polypropylene",
    "pe": "polyethylene",
}


class Material(Input):
    """What a layer is made of. It stands wherever a material's name may.

    Parameters
    ----------
    conductivity : float or str
        The thermal conductivity, W/(m K).
    density : float or str
        The density, kg/m3.
    cp : float or str
        Heat capacity, J/(kg K).
    viscosity : float or str, optional
        Pa s. It makes the material a fluid, which is sealed between two solid layers
        and also carries heat by free convection.
    expansion : float, optional
        A fluid's expansion by volume, 1/K.
    emissivity : float, optional
        For a gas: that of the two walls, which radiate across it.
    """

    _kinds = {
        "conductivity": "conductivity",
        "density": "density",
        "cp": "heat_capacity",
        "viscosity": "viscosity",
    }

    def __init__(
        self,
        conductivity: Value,
        density: Value,
        cp: Value,
        *,
        viscosity: Value = None,
        expansion: float | None = None,
        emissivity: float | None = None,
    ) -> None:
        self.conductivity = to_si(
            conductivity, "conductivity", "conductivity", positive=True
        )
        self.density = to_si(density, "density", "density", non_negative=True)
        self.cp = to_si(cp, "heat_capacity", "cp", non_negative=True)
        self.viscosity = to_si_or_none(
            viscosity, "viscosity", "viscosity", positive=True
        )
        self.expansion = to_si_or_none(
            expansion, "number", "expansion", positive=True, maximum=0.1
        )
        self.emissivity = to_si_or_none(
            emissivity, "fraction", "emissivity", minimum=0, maximum=1
        )
        if (viscosity is None) != (expansion is None) or (emissivity and not expansion):
            raise InputError(
                f"viscosity={viscosity!r} and expansion={expansion!r}: a fluid needs "
                "both, and a solid takes neither, nor an emissivity."
            )

    def _core(self) -> Any:
        material = core("Heat.Material")(self.conductivity, self.density, self.cp)
        material.Viscosity, material.Expansion = self.viscosity, self.expansion or 0.0
        material.Emissivity = self.emissivity or 0.0
        return material


def to_material(value: str | Material, name: str) -> Material:
    """A material, or the built-in one of that name."""
    if isinstance(value, Material):
        return value
    library = core("Heat.Material")
    word = choose(value, name, [*library.Names(), *_ALIASES], ", or a tf.Material")
    found = library.Named(_ALIASES.get(word, word))
    solid = Material(found.Conductivity, found.Density, found.HeatCapacity)
    if found.Viscosity is None:
        return solid
    return solid.replace(
        viscosity=found.Viscosity,
        expansion=found.Expansion,
        emissivity=found.Emissivity,
    )


class Layer(Input):
    """One layer of a pipe's wall.

    Parameters
    ----------
    material : str or Material
        Such as "carbon_steel", "fbe", "pu_foam", "syntactic_foam", "aerogel" or
        "concrete". The manual's page on heat lists them all. "brine" and "air" are
        fluids, which convect between the solid layers on each side.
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
        return core("Heat.Layer")(
            self.material._core(), self.thickness, self.shells or 0
        )


def to_layers(value: Any, name: str) -> tuple[Layer, ...]:
    """One layer or several, as a tuple."""
    layers = tuple(value) if isinstance(value, (list, tuple)) else (value,)
    if not layers or not all(isinstance(layer, Layer) for layer in layers):
        raise InputError(
            f"{name} = {brief(value)}: give layers from the inside out, as in "
            '[tf.Layer("carbon_steel", "20 mm"), tf.Layer("pu_foam", "50 mm")].'
        )
    return layers

"""Fluids described by their components and an equation of state."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.choices import flag
from .._base.units import Array, Value, nearest, to_si
from .._dotnet import core, to_net, to_numpy, translate_errors
from .._errors import InputError, RangeWarning, brief, warn
from .component import (
    Component,
    as_component,
    from_core,
    library_name,
    to_core,
    warn_of_assumed_plus,
)
from .model import Model

if TYPE_CHECKING:
    from .fluid import Fluid

Composition = Mapping[Any, Value]
Interactions = Mapping[Any, float]

_EQUATIONS = {
    "srk": "Srk",
    "pr": "PengRobinson",
    "pr78": "PengRobinson78",
    "cpa": "Cpa",
    "gerg": "Gerg",
}


class Compositional(Model):
    """The arguments of ``Fluid(...)``, checked. `fractions` keeps the user's keys."""

    def __init__(
        self,
        composition: Composition,
        eos: str = "srk",
        kij: Interactions | None = None,
        volume_shift: bool = True,
        salinity: Value = 0,
    ) -> None:
        if not isinstance(composition, Mapping) or not composition:
            raise InputError(
                f"composition = {brief(composition)}: give mole fractions by "
                "component, "
                "such as {'methane': 0.9, 'ethane': 0.1}."
            )
        if not isinstance(eos, str) or eos.lower() not in _EQUATIONS:
            raise InputError(
                f"eos = {brief(eos)}: use 'srk', 'pr', 'pr78', 'cpa' or 'gerg'."
            )
        self.volume_shift = flag(volume_shift, "volume_shift")
        self.components = [as_component(key) for key in composition]
        self.index = _index(self.components)
        self.fractions = dict(zip(composition, _fractions(composition)))
        warn_of_assumed_plus(self.components, self.fractions.values())
        self.eos = eos.lower()
        self.kij, self.matrix = kij, self._matrix({} if kij is None else kij)
        self.salinity = to_si(salinity, "fraction", "salinity", minimum=0, maximum=0.3)

    def _matrix(self, kij: Interactions) -> Array:
        example = "give values by pair, such as {('CO2', 'methane'): 0.1}."
        if not isinstance(kij, Mapping):
            raise InputError(f"kij = {brief(kij)}: {example}")
        matrix = np.full((len(self.components),) * 2, np.nan)
        for pair, value in kij.items():
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise InputError(f"kij has the key {pair!r}: {example}")
            k = to_si(value, "number", f"kij[{pair!r}]", minimum=-1, maximum=1)
            i, j = map(self.position, pair)
            if i is None or j is None:
                continue
            if i == j and k != 0:
                raise InputError(f"kij[{pair!r}] = {k:g}: name two components.")
            if not np.isnan(matrix[i, j]) and matrix[i, j] != k:
                raise InputError(
                    f"kij gives {pair!r} both {matrix[i, j]:g} and {k:g}: keep one."
                )
            matrix[i, j] = matrix[j, i] = k
        return matrix

    def position(self, key: object) -> int | None:
        """A component's place; None for one of the library's that the fluid lacks."""
        name = key.name if isinstance(key, Component) else str(key)
        known = library_name(name)
        found = self.index.get(name.lower(), self.index.get((known or name).lower()))
        if found is None and known is None:
            names = [component.name for component in self.components]
            raise InputError(
                f"{name!r} is not a component of the fluid, which has "
                f"{', '.join(names)}.{nearest(name, names)}"
            )
        return found

    @property
    def equation(self) -> Any:
        """The solver's ``Thermo.EquationOfState``."""
        return getattr(core("Thermo.EquationOfState"), _EQUATIONS[self.eos])

    def build(self) -> Any:
        return core("Thermo.CompositionalFluid")(
            [to_core(component) for component in self.components],
            to_net(list(self.fractions.values())),
            self.equation,
            to_net(self.matrix),
            self.volume_shift,
            self.salinity,
        )

    def remade(self, fluid: Fluid, composition: Composition, **changes: Any) -> Fluid:
        """A fluid with these settings and another composition."""
        settings: dict[str, Any] = {
            "eos": self.eos,
            "kij": self.kij,
            "volume_shift": self.volume_shift,
            "salinity": self.salinity,
        }
        return type(fluid)(composition, **{**settings, **changes})

    def with_constants_of(self, fluid: Fluid, tuned: Any) -> Fluid:
        made = [from_core(component) for component in tuned.GetComponents()]
        keys = [
            key if new == old else new
            for key, old, new in zip(self.fractions, self.components, made)
        ]
        matrix = to_numpy(tuned.GetInteractions()).reshape(self.matrix.shape)
        kij = {
            (made[i].name, made[j].name): float(matrix[i, j])
            for i, j in np.argwhere(~np.isnan(matrix))
            if i < j
        }
        composition = dict(zip(keys, self.fractions.values()))
        return self.remade(fluid, composition, kij=kij or None)

    def with_gor(self, fluid: Fluid, gor: float) -> Fluid:
        with translate_errors():
            moles = core("Thermo.Recombination").WithGasOilRatio(fluid._core, gor)
        return self.remade(fluid, dict(zip(self.fractions, to_numpy(moles).tolist())))

    def saturated(self, fluid: Fluid, pressure: float, temperature: float) -> Fluid:
        """`Fluid.saturated`."""
        if "water" not in self.index:
            wet = self.remade(fluid, {**self.fractions, "water": 0.0})
            return wet.saturated(pressure, temperature)
        with translate_errors():
            recombination = core("Thermo.Recombination")
            moles = recombination.Saturated(fluid._core, pressure, temperature)
        if advice := core("Thermo.EquationAdvice").OnWaterContent(fluid._core):
            warn(advice, RangeWarning)
        return self.remade(fluid, dict(zip(self.fractions, to_numpy(moles).tolist())))

    def with_water_cut(self, fluid: Fluid, water_cut: float) -> Fluid:
        if water_cut > 0 and "water" not in self.index:
            wet = self.remade(fluid, {**self.fractions, "water": 0.0})
            return wet.with_water_cut(water_cut)
        with translate_errors():
            moles = core("Thermo.Recombination").WithWaterCut(fluid._core, water_cut)
        return self.remade(fluid, dict(zip(self.fractions, to_numpy(moles).tolist())))


def _index(components: list[Component]) -> dict[str, int]:
    """Each component's place, by its own name and the library's, in lower case."""
    index: dict[str, int] = {}
    for i, component in enumerate(components):
        # A cut such as "C7" has its own density, and may stand beside n-heptane.
        own = component.density is not None or component.tc is not None
        known = None if own else library_name(component.name)
        for name in {component.name.lower(), (known or component.name).lower()}:
            if index.setdefault(name, i) != i:
                raise InputError(
                    f"composition has both {components[index[name]].name!r} and "
                    f"{component.name!r}, which are the same component: keep one."
                )
    for i, component in enumerate(components):
        index.setdefault((library_name(component.name) or component.name).lower(), i)
    return index


def _fractions(composition: Composition) -> list[float]:
    amounts = [
        to_si(
            value,
            "fraction",
            f"composition[{getattr(key, 'name', key)!r}]",
            minimum=0,
            maximum=1e100,
        )
        for key, value in composition.items()
    ]
    total = math.fsum(amounts)
    if total == 0:
        raise InputError("composition sums to 0: give at least one positive amount.")
    if abs(total - 1) > 1e-5 and abs(total - 100) > 1e-3:
        warnings.warn(
            f"The composition sums to {total:.6g}, not 1 or 100, and was normalised.",
            stacklevel=5,
        )
    return [amount / total for amount in amounts]

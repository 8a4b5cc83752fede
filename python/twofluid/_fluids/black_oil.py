"""Fluids from black-oil correlations."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.choices import choose
from .._base.units import Array, Value, to_si, to_si_array
from .._dotnet import core, to_net, translate_errors
from .._errors import InputError, RangeWarning
from .model import Model

if TYPE_CHECKING:
    from .fluid import Fluid

_CORRELATIONS = {"standing": "Standing", "vazquez-beggs": "VazquezBeggs"}
#: The span of the data behind the correlations.
_FITTED = {"api": (15, 60), "gas_gravity": (0.56, 1.35), "gor": (0, 400)}


class BlackOil(Model):
    """The arguments of `Fluid.black_oil`, checked."""

    def __init__(
        self,
        api: Value,
        gas_gravity: Value,
        gor: Value,
        water_cut: Value,
        bubble_point: Value,
        bubble_temperature: Value,
        dead_oil_viscosity: Value,
        viscosity_temperature: Value,
        water_density: Value,
        salinity: Value,
        correlation: str,
    ) -> None:
        self.api = to_si(api, "number", "api", minimum=5, maximum=80)
        self.gas_gravity = to_si(
            gas_gravity, "number", "gas_gravity", minimum=0.55, maximum=1.8
        )
        self.gor = to_si(gor, "gor", "gor", minimum=0, maximum=1e7)
        self.water_cut = to_si(water_cut, "fraction", "water_cut", minimum=0, maximum=1)
        chosen = choose(correlation, "correlation", _CORRELATIONS)
        self.correlation = _CORRELATIONS[chosen]
        self.bubble = _bubble(bubble_point, bubble_temperature)
        self.viscosities = _viscosities(dead_oil_viscosity, viscosity_temperature)
        self.salinity = to_si(salinity, "fraction", "salinity", minimum=0, maximum=0.3)
        self.water_density = None
        if water_density is not None:
            self.water_density = to_si(water_density, "density", "water_density")
            if self.salinity > 0:
                raise InputError("Give water_density or salinity: each sets the other.")
        for name, (low, high) in _FITTED.items():
            if not low <= (value := getattr(self, name)) <= high:
                warnings.warn(
                    f"{name} = {value:g} lies outside the {low:g} to {high:g} to which "
                    "the black-oil correlations were fitted. A composition or a PVT "
                    "table is more reliable.",
                    RangeWarning,
                    stacklevel=4,
                )

    def build(self) -> Any:
        oil = core("Thermo.BlackOil")(
            self.api, self.gas_gravity, self.gor, self.water_cut
        )
        oil.Correlation = getattr(core("Thermo.BlackOilCorrelation"), self.correlation)
        water = core("Thermo.WaterSolution")
        if self.water_density is None:
            oil.Water = water(self.salinity, 0.0, 0.0)
        else:
            oil.Water = water.WithDensity(self.water_density)
        if self.bubble:
            oil.BubblePoint, oil.BubbleTemperature = self.bubble
        oil.DeadOilViscosities, oil.ViscosityTemperatures = map(
            to_net, self.viscosities
        )
        return core("Thermo.BlackOilFluid")(oil)

    def with_gor(self, fluid: Fluid, gor: float) -> Fluid:
        if not self.bubble or gor == 0:
            return fluid.replace(gor=gor, bubble_point=None, bubble_temperature=None)
        # The tuning belongs to the oil and gas, so the bubble point moves with the GOR.
        with translate_errors():
            moved = fluid._core.BubblePoint(gor, self.bubble[1])
        return fluid.replace(gor=gor, bubble_point=moved)

    def with_water_cut(self, fluid: Fluid, water_cut: float) -> Fluid:
        return fluid.replace(water_cut=water_cut)


def _bubble(pressure: Value, temperature: Value) -> tuple[float, float] | None:
    if (pressure is None) != (temperature is None):
        raise InputError(
            "Give bubble_point together with bubble_temperature, where it was measured."
        )
    if pressure is None:
        return None
    return (
        to_si(pressure, "pressure", "bubble_point", minimum=1.1e5, maximum=2e8),
        to_si(
            temperature, "temperature", "bubble_temperature", minimum=200, maximum=600
        ),
    )


def _viscosities(viscosity: Value, temperature: Value) -> tuple[Array, Array]:
    if viscosity is None and temperature is None:
        return np.empty(0), np.empty(0)
    unpaired = InputError(
        "Give one viscosity_temperature for each dead_oil_viscosity, as in "
        "dead_oil_viscosity='12 cP', viscosity_temperature='40 C'."
    )
    if viscosity is None or temperature is None:
        raise unpaired
    mu = to_si_array(
        viscosity, "viscosity", "dead_oil_viscosity", minimum=1e-4, maximum=1e5
    ).ravel()
    t = to_si_array(
        temperature, "temperature", "viscosity_temperature", minimum=200, maximum=600
    ).ravel()
    if len(mu) != len(t):
        raise unpaired
    order = np.argsort(t)
    if (np.diff(t[order]) < 0.01).any() or (np.diff(mu[order]) > 0).any():
        raise InputError(
            f"dead_oil_viscosity = {viscosity!r} must fall as viscosity_temperature = "
            f"{temperature!r} rises, with each temperature given once."
        )
    return mu[order], t[order]

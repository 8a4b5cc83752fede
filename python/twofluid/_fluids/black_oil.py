"""Fluids from black-oil correlations."""

from __future__ import annotations

import warnings
from abc import abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.choices import choose
from .._base.units import Array, Value, nearest, to_si, to_si_array
from .._dotnet import core, to_net, translate_errors
from .._errors import InputError, RangeWarning, brief
from .model import Model

if TYPE_CHECKING:
    from .fluid import Fluid

_CORRELATIONS = {"standing": "Standing", "vazquez-beggs": "VazquezBeggs"}
#: The span of the data behind the correlations.
_FITTED = {"api": (15, 60), "gas_gravity": (0.56, 1.35), "gor": (0, 400)}

_CORRECTIONS = {
    name: name.title().replace("_", "")
    for name in """solubility solubility_curve swelling thermal_expansion
    compressibility viscosity viscosity_slope gas_thinning gas_thinning_curve
    pressure_thickening""".split()
}

Corrections = Mapping[str, float] | None


class BlackOilModel(Model):
    """What black oils share, whether they come from correlations or from tables."""

    def __init__(self, gor: Value, water_cut: Value, corrections: Corrections) -> None:
        self.gor = to_si(gor, "gor", "gor", minimum=0, maximum=1e7)
        self.water_cut = to_si(water_cut, "fraction", "water_cut", minimum=0, maximum=1)
        self.corrections = _corrections({} if corrections is None else corrections)

    @abstractmethod
    def describe(self) -> Any:
        """The solver's ``Thermo.BlackOil``, without its corrections."""

    def build(self) -> Any:
        oil, factors = self.describe(), core("Thermo.BlackOilCorrections")()
        for name, factor in self.corrections.items():
            setattr(factors, _CORRECTIONS[name], factor)
        oil.Corrections = factors
        return core("Thermo.BlackOilFluid")(oil)

    def with_constants_of(self, fluid: Fluid, tuned: Any) -> Fluid:
        oil = tuned.Description
        factors, plain = (
            {name: getattr(each, own) for name, own in _CORRECTIONS.items()}
            for each in (oil.Corrections, core("Thermo.BlackOilCorrections")())
        )
        changes: dict[str, Any] = {
            "gor": oil.Gor,
            "corrections": {n: f for n, f in factors.items() if f != plain[n]} or None,
        }
        if oil.BubblePoint is None and oil.Tables is None:
            changes.update(bubble_point=None, bubble_temperature=None)
        with warnings.catch_warnings():
            # The untuned fluid has already given the same range warnings.
            warnings.simplefilter("ignore", RangeWarning)
            return fluid.replace(**changes)

    def with_gor(self, fluid: Fluid, gor: float) -> Fluid:
        return fluid.replace(gor=gor)

    def with_water_cut(self, fluid: Fluid, water_cut: float) -> Fluid:
        return fluid.replace(water_cut=water_cut)


class BlackOil(BlackOilModel):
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
        corrections: Corrections,
    ) -> None:
        super().__init__(gor, water_cut, corrections)
        self.api = to_si(api, "number", "api", minimum=5, maximum=80)
        self.gas_gravity = to_si(
            gas_gravity, "number", "gas_gravity", minimum=0.55, maximum=1.8
        )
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
            # What the correlations miss for a heavy crude is its viscosity.
            is_tuned = name == "api" and "viscosity" in self.corrections
            if not (is_tuned or low <= (value := getattr(self, name)) <= high):
                warnings.warn(
                    f"{name} = {value:g} lies outside the {low:g} to {high:g} to which "
                    "the black-oil correlations were fitted. Fit them to measurements "
                    "with tune(), or use a composition or a PVT table.",
                    RangeWarning,
                    stacklevel=4,
                )

    def describe(self) -> Any:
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
        return oil

    def with_gor(self, fluid: Fluid, gor: float) -> Fluid:
        if not self.bubble or gor == 0:
            return fluid.replace(gor=gor, bubble_point=None, bubble_temperature=None)
        # The tuning belongs to the oil and gas, so the bubble point moves with the GOR.
        with translate_errors():
            moved = fluid._core.BubblePoint(gor, self.bubble[1])
        return fluid.replace(gor=gor, bubble_point=moved)


def _corrections(given: Mapping[str, float]) -> dict[str, float]:
    wanted = f"corrections is a dict of factors on {', '.join(_CORRECTIONS)}."
    if not isinstance(given, Mapping):
        raise InputError(f"{wanted} Got {brief(given)}.")
    for name in given:
        if name not in _CORRECTIONS:
            hint = nearest(str(name), _CORRECTIONS)
            raise InputError(f"{wanted} It has no {name!r}.{hint}")
    return {
        name: to_si(f, "number", f"corrections[{name!r}]", minimum=0.01, maximum=100)
        for name, f in given.items()
    }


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

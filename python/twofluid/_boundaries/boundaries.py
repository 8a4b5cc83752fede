"""A given flow, a given pressure, or a closed end."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.frozen import Unset
from .._base.input import Input
from .._base.plausible import COLDEST_FLUID, COLDEST_GROUND, check_temperature, lowest
from .._base.schedule import knots, schedule_to_net, to_si_or_schedule
from .._base.units import StandardRate, Value, to_si, to_si_or_none
from .._dotnet import core
from .._errors import InputError, brief
from .._fluids.black_oil import BlackOil
from .._fluids.component import library_name
from .._fluids.fluid import Fluid
from .composition import Composition, checked, composition_to_net
from .conversion import check_named_liquid, moles_or_volume_to_mass, whole_mass_rate
from .feed import checked_inhibitor, give_inhibitor, recombined_flow, solution_density

#: A total rate keeps the fluid's own water cut unless one is given, even one of 0.
_OWN_WATER_CUT = Unset(0)

#: The components that are still fluid far below `COLDEST_GROUND`.
_CRYOGENIC = "methane ethane propane nitrogen oxygen argon air hydrogen helium".split()


class Boundary(Input):
    """The base of `MassFlow`, `Pressure` and `Closed`."""

    _kinds = {
        "temperature": "temperature",
        "quality": "fraction",
        "enthalpy": "enthalpy",
    }
    temperature: Value = None
    quality: Value = None
    enthalpy: Value = None
    _last_core: tuple[Fluid, Any] | None = None

    def _core(self, fluid: Fluid) -> Any:
        """The C# boundary. The last is kept, as the cases of a study share it."""
        if (kept := self._last_core) and kept[0] is fluid:
            return kept[1]
        boundary = self._build(fluid)
        if self.temperature is not None:
            if COLDEST_FLUID <= lowest(self.temperature) < COLDEST_GROUND and _freezes(
                fluid
            ):
                check_temperature(self.temperature, "temperature", COLDEST_GROUND)
            boundary.Temperature = schedule_to_net(
                self.temperature, "temperature", "temperature"
            )
        if self.quality is not None:
            boundary.Quality = schedule_to_net(self.quality, "fraction", "quality")
        if self.enthalpy is not None:
            boundary.Enthalpy = schedule_to_net(self.enthalpy, "enthalpy", "enthalpy")
        self._last_core = fluid, boundary
        return boundary

    def _take_state(self, quality: Value, enthalpy: Value, **others: Value) -> None:
        """Keep a quality or an enthalpy, unless one of `others` says the same."""
        values = {"quality": quality, "enthalpy": enthalpy, **others}
        given = [f"{name}={v!r}" for name, v in values.items() if v is not None]
        if len(given) > 1 and not (quality is None and enthalpy is None):
            raise InputError(
                f"{' and '.join(given)} each say in what state the fluid enters. "
                "Give only one of them."
            )
        if quality is not None:
            self.quality = to_si_or_schedule(
                quality, "fraction", "quality", minimum=0, maximum=1
            )
        if enthalpy is not None:
            self.enthalpy = to_si_or_schedule(enthalpy, "enthalpy", "enthalpy")

    def _build(self, fluid: Fluid) -> Any:
        raise NotImplementedError


class Closed(Boundary):
    """An end that nothing passes."""

    def _build(self, fluid: Fluid) -> Any:
        return core("Solvers.Closed")()


class Pressure(Boundary):
    """An end at a given pressure. Flow may pass it either way.

    Parameters
    ----------
    value : float, str or Schedule
        Absolute pressure, Pa.
    temperature : float, str or Schedule, optional
        The temperature of any fluid that enters here, K. Gas that flows back at the
        outlet is by default as warm as the last cell. Any other inflow takes the other
        end's temperature, else the ambient, else 15 °C.
    gas_fraction : float, optional
        The gas share of the mass that enters here. By default the fluid enters at
        equilibrium, except at the outlet of a line that is only ever fed at its inlet:
        there gas flows back, as from a separator.
    composition : dict, optional
        The composition of any fluid that enters here, as for `MassFlow`.
    quality, enthalpy : float, str or Schedule, optional
        In place of `temperature`, as for `MassFlow`.
    """

    _kinds = {
        "value": "pressure",
        "gas_fraction": "fraction",
        "composition": "fraction",
    }

    def __init__(
        self,
        value: Value,
        temperature: Value = None,
        *,
        gas_fraction: Value = None,
        composition: Composition = None,
        quality: Value = None,
        enthalpy: Value = None,
    ) -> None:
        self._take_state(
            quality, enthalpy, temperature=temperature, gas_fraction=gas_fraction
        )
        self.value = to_si_or_schedule(value, "pressure", "pressure", positive=True)
        self.temperature = _temperature(temperature)
        self.gas_fraction = to_si_or_none(
            gas_fraction, "fraction", "gas_fraction", minimum=0, maximum=1
        )
        self.composition = checked(composition, "composition")

    def _build(self, fluid: Fluid) -> Any:
        pressure = schedule_to_net(self.value, "pressure", "pressure")
        boundary = core("Solvers.FixedPressure")(pressure)
        boundary.GasFraction = self.gas_fraction
        boundary.Composition = composition_to_net(
            self.composition, "composition", fluid
        )
        return boundary


class MassFlow(Boundary):
    """An end with a given flow: a total `rate`, or `gas` and `liquid` rates.

    Rates are positive from inlet to outlet, at either end. Each may be a `Schedule`,
    and may be in standard volumes, moles or actual volumes, which the fluid converts
    to mass.

    Parameters
    ----------
    rate : float, str or Schedule, optional
        The rate of the whole fluid, kg/s, which enters with its phases at equilibrium.
        In standard volumes it is the rate of the phase that the unit implies: gas for
        MSm3/d and MMscfd, liquid for bbl/d, and for Sm3/d gas if the fluid's GOR
        exceeds 570, else liquid.
    temperature : float, str or Schedule, optional
        The temperature of the entering fluid, K. The default is the other end's
        temperature if it has one, then the ambient temperature, and then 15 °C.
    gas, liquid : float, str or Schedule, optional
        The rate of each phase, kg/s, in place of `rate`. One that is left out is 0.
    gor : float, str or Schedule, optional
        With `rate`: the gas-oil ratio, Sm3/Sm3, to which the fluid's stock-tank gas and
        oil are recombined. 0 is dead oil. By default it is the fluid's own.
    water_cut : float or Schedule, optional
        With `rate`: water's share of the liquid's standard volume, by default the
        fluid's own. With `liquid`: its share of that volume rate, by default 0.
    inhibitor : dict, optional
        The mass fractions of "meg" and "methanol" in the water that enters, each a
        number or a `Schedule`. The run tracks them as ``meg_fraction`` and
        ``methanol_fraction``, and they set the water's properties and the hydrate
        margin. A `liquid` rate in standard volumes is that of the solution.
    holdup : float or Schedule, optional
        The liquid's volume fraction in the entering flow, which sets the phases'
        velocities. By default they enter as fast as they move just inside the pipe.
    volume : float or str
        A volume of gas between the source and the pipe, m³.
    pressure : float or str, optional
        The steady inlet pressure, Pa, of a line with ``outlet=None``.
    composition, gas_composition, liquid_composition : dict, optional
        Mole fractions by component, each a number or a `Schedule`, of all that enters
        or of one phase. By default the fluid's, split as at equilibrium. They need
        `NonEquilibrium` or ``SemiImplicit(compositional=True)``.
    liquid_temperature : float, str or Schedule, optional
        The liquid's temperature, K, if it differs from `temperature`. It needs one of
        those solvers too.
    quality : float or Schedule, optional
        The vapour's share of the mass, for a total `rate` that enters boiling. It
        takes the place of `temperature`.
    enthalpy : float, str or Schedule, optional
        The enthalpy of the entering fluid, J/kg, as `Fluid.flash` gives it. It also
        takes the place of `temperature`.
    """

    _kinds = {
        "composition": "fraction",
        "gas_composition": "fraction",
        "liquid_composition": "fraction",
        "liquid_temperature": "temperature",
        "rate": "rate",
        "gas": "rate",
        "liquid": "rate",
        "gor": "gor",
        "water_cut": "fraction",
        "inhibitor": "fraction",
        "holdup": "fraction",
        "volume": "volume",
        "pressure": "pressure",
    }

    def __init__(
        self,
        rate: Value = None,
        temperature: Value = None,
        *,
        gas: Value = None,
        liquid: Value = None,
        water_cut: Value = _OWN_WATER_CUT,
        gor: Value = None,
        inhibitor: Mapping[str, Value] | None = None,
        holdup: Value = None,
        volume: Value = 0,
        pressure: Value = None,
        composition: Composition = None,
        gas_composition: Composition = None,
        liquid_composition: Composition = None,
        liquid_temperature: Value = None,
        quality: Value = None,
        enthalpy: Value = None,
    ) -> None:
        self._take_state(
            quality, enthalpy, temperature=temperature, gas=gas, liquid=liquid
        )
        by_phase = gas is not None or liquid is not None
        if by_phase == (rate is not None):
            raise InputError(
                f"MassFlow got rate={rate!r}, gas={gas!r} and liquid={liquid!r}. "
                "Give either the total rate, or gas= and liquid=."
            )
        self.rate = None if by_phase else to_si_or_schedule(rate, "rate", "rate")
        self.gas = _phase_rate(gas, "gas") if by_phase else None
        self.liquid = _phase_rate(liquid, "liquid") if by_phase else None
        self.water_cut = to_si_or_schedule(
            water_cut, "fraction", "water_cut", minimum=0, maximum=1
        )
        self._sets_water_cut = not isinstance(water_cut, Unset)
        self.gor = None
        if gor is not None:
            self.gor = to_si_or_schedule(gor, "gor", "gor", non_negative=True)
            if by_phase:
                raise InputError(
                    f"gor={gor!r} goes with a total rate: gas= and liquid= already "
                    "say how much gas enters. Leave gor out, or give rate=."
                )
        self.inhibitor = checked_inhibitor(inhibitor)
        self.temperature = _temperature(temperature)
        self.holdup = None
        if holdup is not None:
            self.holdup = to_si_or_schedule(
                holdup, "fraction", "holdup", minimum=0, maximum=1
            )
        self.volume = to_si(volume, "volume", "volume", non_negative=True)
        self.pressure = to_si_or_none(pressure, "pressure", "pressure", positive=True)
        self.composition = checked(composition, "composition")
        self.gas_composition = checked(gas_composition, "gas_composition")
        self.liquid_composition = checked(liquid_composition, "liquid_composition")
        self.liquid_temperature = _temperature(liquid_temperature, "liquid_temperature")
        for name in "gas_composition", "liquid_composition", "liquid_temperature":
            if not by_phase and getattr(self, name) is not None:
                raise InputError(
                    f"{name} goes with gas= and liquid=. A total rate enters at "
                    "equilibrium, with one composition= and one temperature=."
                )
        self._check_holdup()

    def _check_holdup(self) -> None:
        if self.holdup is None:
            return
        if self.volume > 0:
            raise InputError(
                f"holdup={self.holdup} and volume={self.volume} exclude each other: "
                "behind a volume the pipe sets the holdup. Leave one out."
            )
        if self.rate is not None:
            return
        times, holdups = knots(self.holdup, "fraction", "holdup")
        for name, rate, full in ("gas", self.gas, 1), ("liquid", self.liquid, 0):
            when, rates = knots(rate, "rate", name, lambda standard: standard.value)
            at = np.union1d(times, when)
            if np.interp(at, when, rates)[np.interp(at, times, holdups) == full].any():
                raise InputError(
                    f"holdup={self.holdup} leaves no room for the {name} that enters. "
                    "Give a holdup between 0 and 1, or none."
                )

    def _build(self, fluid: Fluid) -> Any:
        def rate(value: Value, name: str) -> Any:
            return schedule_to_net(
                value, "rate", name, lambda given: self._to_mass(given, name, fluid)
            )

        if self.rate is None:
            flow = core("Solvers.PhaseFlow")(
                rate(self.gas, "gas"), rate(self.liquid, "liquid")
            )
            flow.WaterCut = schedule_to_net(self.water_cut, "fraction", "water_cut")
            flow.GasComposition, flow.LiquidComposition = (
                composition_to_net(getattr(self, name), name, fluid)
                for name in ("gas_composition", "liquid_composition")
            )
            if self.liquid_temperature is not None:
                flow.LiquidTemperature = schedule_to_net(
                    self.liquid_temperature, "temperature", "liquid_temperature"
                )
        elif self.gor is not None or self._sets_water_cut:
            cut = self.water_cut if self._sets_water_cut else None
            flow = recombined_flow(self.rate, self.gor, cut, fluid)
        else:
            flow = core("Solvers.MassFlow")(rate(self.rate, "rate"))
        give_inhibitor(flow, self.inhibitor)
        flow.Composition = composition_to_net(self.composition, "composition", fluid)
        flow.Volume, flow.Pressure = self.volume, self.pressure
        if self.holdup is not None:
            flow.Holdup = schedule_to_net(self.holdup, "fraction", "holdup")
        return flow

    def _to_mass(self, rate: StandardRate, name: str, fluid: Fluid) -> float:
        """A standard volume rate in kg/s, of the phase `name` or of the whole fluid."""
        if rate.basis != "standard":
            given = getattr(self, f"{name}_composition", None) or self.composition
            return moles_or_volume_to_mass(rate, name, fluid, given, self.water_cut)
        standard = fluid._core.Standard
        if name == "gas":
            return float(rate.value * standard.GasDensity)
        if name == "liquid":
            cut = knots(self.water_cut, "fraction", "water_cut")[1]
            check_named_liquid(rate, cut)
            if cut.min() != cut.max():
                raise InputError(
                    f"liquid={rate!r} cannot be converted while water_cut changes. "
                    "Give the liquid rate as mass."
                )
            water = solution_density(standard.WaterDensity, self.inhibitor, rate)
            density = standard.OilDensity * (1 - cut[0]) + water * cut[0]
            return float(rate.value * density)
        return whole_mass_rate(rate, fluid)


def _phase_rate(value: Value, name: str) -> Value:
    return to_si_or_schedule(0 if value is None else value, "rate", name)


def _freezes(fluid: Fluid) -> bool:
    """Whether this is an oil or holds water, and so cannot be a cryogenic stream."""
    if fluid.composition is None:
        return isinstance(fluid._model, BlackOil)
    shares = fluid.composition.items()
    return sum(x for name, x in shares if library_name(name) not in _CRYOGENIC) > 0.02


def _temperature(value: Value, name: str = "temperature") -> Value:
    if value is None:
        return None
    kelvin = to_si_or_schedule(value, "temperature", name)
    check_temperature(kelvin, name)
    return kelvin


def check_ends(inlet: object, outlet: object) -> None:
    """Refuse boundaries that say too much or too little."""
    for name, end in ("inlet", inlet), ("outlet", outlet):
        if not isinstance(end, Boundary) and (name == "inlet" or end is not None):
            raise InputError(
                f"{name} must be a MassFlow, Pressure or Closed, got {brief(end)}."
            )
    if isinstance(outlet, MassFlow) and outlet.pressure is not None:
        raise InputError(
            f"outlet={brief(outlet)} gives both a rate and a pressure, which only the "
            "inlet may do. Give the rate at the inlet, and outlet=Pressure(...)."
        )
    both = isinstance(inlet, MassFlow) and inlet.pressure is not None
    if both and outlet is not None:
        raise InputError(
            f"inlet={brief(inlet)} and outlet={brief(outlet)} give three values, but "
            "the inlet pressure, the outlet pressure and the rate depend on each "
            "other: any two fix the third. Drop the inlet's pressure, set outlet=None, "
            "or give both ends as Pressure."
        )
    if not both and outlet is None:
        raise InputError(
            "outlet=None needs a rate and a pressure at the inlet, got "
            f"{brief(inlet)}. Give MassFlow(..., pressure=...), or "
            "outlet=Pressure(...)."
        )

"""Flow from and into a reservoir."""

from __future__ import annotations

from typing import Any

from .._base.input import constructor
from .._base.plausible import COLDEST_FLUID, COLDEST_GROUND, check_temperature, lowest
from .._base.schedule import knots
from .._base.units import Bounds, StandardRate, Value, split_unit, to_rate, to_si
from .._boundaries.boundaries import Pressure
from .._boundaries.conversion import GAS_WELL, whole_mass_rate
from .._dotnet import core
from .._errors import InputError
from .._fluids.fluid import Fluid
from .devices import Device


class Well(Device):
    """Inflow from a reservoir, in proportion to the drawdown.

    It feeds the node at the foot of its tubing, which is an ordinary `Pipe`. Further
    zones lie on that pipe. See also `Well.vogel` and `Well.back_pressure`.

    Parameters
    ----------
    pressure, temperature : float, str or Schedule
        The reservoir's pressure, Pa, and temperature, K.
    productivity_index : float or str
        The rate divided by the drawdown, which is the reservoir's pressure minus the
        bottom-hole pressure. A plain number is kg/s/Pa. In standard volumes, such as
        "20 Sm3/d/bar" or "5 stb/d/psi", it counts the phase that a `MassFlow` would.
    gas_fraction : float, optional
        The gas share of the mass, for a simple fluid.
    injectivity_index : float or str, optional
        Rate into the reservoir per pressure above its own, in the units of
        `productivity_index`, which may then be 0. By default nothing flows back.
    """

    _kinds = {
        "pressure": "pressure",
        "temperature": "temperature",
        "max_rate": "rate",
        "gas_fraction": "fraction",
    }
    _law, _exponent = "Linear", 1.0

    def __init__(
        self,
        pressure: Value,
        temperature: Value,
        productivity_index: Value,
        *,
        gas_fraction: Value = None,
        injectivity_index: Value = None,
    ) -> None:
        self._set_reservoir(pressure, temperature, gas_fraction, injectivity_index)
        first = float(knots(self.pressure, "pressure", "pressure")[1][0])
        self._open_flow: Any = _rate_at(
            first, productivity_index, "productivity_index", injectivity_index is None
        )

    @classmethod
    @constructor
    def vogel(
        cls,
        pressure: Value,
        temperature: Value,
        max_rate: Value,
        *,
        gas_fraction: Value = None,
        injectivity_index: Value = None,
    ) -> Well:
        """An oil well below its bubble point: ``max_rate * (1 - 0.2 r - 0.8 r²)``.

        r is the bottom-hole pressure over the reservoir's. `max_rate` is in kg/s, or in
        standard volumes as for a `MassFlow`. The other arguments are `Well`'s.
        """
        well = cls.__new__(cls)
        well._set_reservoir(pressure, temperature, gas_fraction, injectivity_index)
        well._open_flow = to_rate(max_rate, "max_rate", positive=True)
        well._law = "Vogel"
        return well

    @classmethod
    @constructor
    def back_pressure(
        cls,
        pressure: Value,
        temperature: Value,
        max_rate: Value,
        exponent: float = 1,
        *,
        gas_fraction: Value = None,
        injectivity_index: Value = None,
    ) -> Well:
        """A gas well: ``max_rate * (1 - r²) ** exponent``, with r as in `vogel`.

        `max_rate` is the absolute open flow, C times the reservoir pressure to the
        power of twice the `exponent`, which lies from 0.5 to 1.
        """
        well = cls.__new__(cls)
        well._set_reservoir(pressure, temperature, gas_fraction, injectivity_index)
        well._open_flow = to_rate(max_rate, "max_rate", positive=True)
        well._law = "BackPressure"
        well._exponent = to_si(exponent, "number", "exponent", minimum=0.5, maximum=1)
        return well

    def _set_reservoir(
        self, pressure: Value, temperature: Value, gas: Value, injectivity: Value
    ) -> None:
        if temperature is None:
            raise InputError("temperature = None: give the reservoir's.")
        self._reservoir = given = Pressure(pressure, temperature, gas_fraction=gas)
        self.pressure, self.temperature = given.value, given.temperature
        if lowest(self.temperature) >= COLDEST_FLUID:  # or Pressure has warned
            check_temperature(self.temperature, "temperature", COLDEST_GROUND)
        self.gas_fraction = given.gas_fraction
        #: The rate into the reservoir at one pascal above its pressure.
        self._injection: Any = 0.0
        if injectivity is not None:
            self._injection = _rate_at(1.0, injectivity, "injectivity_index", False)

    def _core(self, fluid: Fluid, injected: Fluid | None = None) -> Any:
        """`injected` is the fluid in the well, where that is not the reservoir's."""
        rate = self._in_mass(self._open_flow, fluid)
        law = getattr(core("Networks.InflowLaw"), self._law)
        well = core("Networks.Well")(self._reservoir._core(fluid), law, rate)
        well.Exponent = self._exponent
        well.Injectivity = self._in_mass(self._injection, injected or fluid)
        return well

    def _in_mass(self, rate: Any, fluid: Fluid) -> Any:
        if not isinstance(rate, StandardRate):
            return rate
        share = self.gas_fraction
        if share is None or fluid._core.HasComposition:
            return whole_mass_rate(rate, fluid)
        gas, oil = share / fluid._core.Standard.GasDensity, self._oil_volume(fluid)
        phase = rate.phase or ("gas" if gas > GAS_WELL * oil else "liquid")
        if not (volume := gas if phase == "gas" else oil):
            raise InputError(
                f"{rate!r} is a rate of {phase}, but gas_fraction = {share:g} leaves "
                "none. Give the well's rate as mass."
            )
        return rate.value / volume

    def _oil_volume(self, fluid: Fluid) -> float:
        """The stock-tank oil in a kilogram of what it gives, Sm3."""
        standard = fluid._core.Standard
        if self.gas_fraction is None or fluid._core.HasComposition:
            return float(standard.OilVolume)
        return float((1 - self.gas_fraction) / standard.OilDensity)


def _rate_at(difference: float, index: Value, name: str, positive: bool) -> Any:
    """The rate, in kg/s or standard volumes, that an index gives over a pressure."""
    bounds: Bounds = {"positive": True} if positive else {"non_negative": True}
    try:
        return difference * to_si(index, "mass_productivity", name, **bounds)
    except InputError:
        rate = difference * to_si(index, "productivity", name, **bounds)
        return _standard_rate(rate, index)


def _standard_rate(value: float, index: Value) -> Any:
    """A rate in Sm3/s, of the phase that the unit of a productivity index implies."""
    parts = split_unit(index) if isinstance(index, str) else None
    unit = parts[1].rpartition("/")[0] if parts else "Sm3/s"
    scale = to_rate(f"1 {unit}", "productivity_index")
    assert isinstance(scale, StandardRate)
    return to_rate(f"{value / scale.value!r} {unit}", "productivity_index")

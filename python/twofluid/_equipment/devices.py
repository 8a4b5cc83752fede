"""Valves, leaks and fittings."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._base.choices import flag
from .._base.input import Input
from .._base.plausible import check_bore
from .._base.schedule import schedule_to_net, to_si_or_schedule
from .._base.units import Value, to_si, to_si_array, to_si_or_none
from .._dotnet import core, to_net
from .._errors import InputError, brief
from .._fluids.fluid import Fluid
from .control import actuate, to_setting


class Device(Input):
    """The base of what passes flow and has no length."""

    #: The opening or speed, of those that have one.
    _setting: Any = None
    _setting_name = "opening"

    def _core(self, fluid: Fluid) -> Any:
        raise NotImplementedError


class Valve(Device):
    """A valve, choke or orifice, with critical and subcritical flow. It is isenthalpic.

    Parameters
    ----------
    cv : float, optional
        The flow coefficient when fully open, in US gal/min at 1 psi (Kv / 0.865).
    bore : float or str, optional
        The diameter when fully open, m. Give this or `cv`.
    opening : float, Schedule, PID or Callback
        The valve's position, from 0 (shut) to 1 (fully open).
    stroke_time : float or str
        The least time from shut to open, s.
    check : bool
        Whether it closes against reverse flow.
    characteristic : {"linear", "equal_percentage"} or dict
        How the capacity (Cv, or the bore's area) follows the opening. A dict gives the
        part of the full capacity by opening.
    cd : float
        The discharge coefficient of `bore`.
    xt, fl : float
        For a valve sized by `cv`: the pressure drop ratio Δp/p at which air chokes, and
        the liquid pressure recovery factor.
    """

    _kinds = {"bore": "length", "opening": "fraction", "stroke_time": "time"}

    def __init__(
        self,
        cv: Value = None,
        *,
        bore: Value = None,
        opening: Value = 1,
        stroke_time: Value = 0,
        check: bool = False,
        characteristic: str | Mapping[float, float] = "linear",
        cd: float = 0.84,
        xt: float = 0.7,
        fl: float = 0.9,
    ) -> None:
        if (cv is None) == (bore is None):
            raise InputError(
                f"Valve got cv={cv!r} and bore={bore!r}. Give one of them."
            )
        self.cv = to_si_or_none(cv, "number", "cv", positive=True)
        self.bore = to_si_or_none(bore, "length", "bore", positive=True)
        check_bore(self.bore, "bore", hole=True)
        self.opening = self._setting = to_setting(opening, "opening")
        self.stroke_time = to_si(stroke_time, "time", "stroke_time", non_negative=True)
        self.check = flag(check, "check")
        self.characteristic = _characteristic(characteristic)
        self.cd = to_si(cd, "number", "cd", positive=True, maximum=1.5)
        self.xt = to_si(xt, "number", "xt", positive=True, maximum=1)
        self.fl = to_si(fl, "number", "fl", positive=True, maximum=1)

    def _core(self, fluid: Fluid) -> Any:
        return self._device()

    def _device(self) -> Any:
        valve = core("Networks.Valve")()
        valve.Cv, valve.Bore, valve.Check = self.cv or 0.0, self.bore or 0.0, self.check
        valve.DischargeCoefficient = self.cd
        valve.ChokeRatio, valve.Recovery = self.xt, self.fl
        if self.characteristic == "equal_percentage":
            valve.Characteristic = core("Networks.Valve").EqualPercentage
        elif not isinstance(self.characteristic, str):
            points = zip(*self.characteristic.items())
            valve.Characteristic = core("Numerics.Schedule")(*map(to_net, points))
        return actuate(valve, self.opening, self.stroke_time)


def _characteristic(value: Any) -> Any:
    if isinstance(value, str) and value in ("linear", "equal_percentage"):
        return value
    if not isinstance(value, Mapping) or len(value) < 2:
        raise InputError(
            f"characteristic = {brief(value)}: give 'linear', 'equal_percentage', or "
            "the "
            "part of the full capacity by opening, as in {0: 0, 0.5: 0.2, 1: 1}."
        )
    openings, parts = (
        to_si_array(list(values), "fraction", "characteristic", minimum=0, maximum=1)
        for values in (value.keys(), value.values())
    )
    return dict(sorted(zip(openings.tolist(), parts.tolist())))


class Leak(Device):
    """A hole or a blowdown orifice, through which fluid leaves the network.

    Parameters
    ----------
    bore : float or str
        Its diameter, m.
    pressure : float, str or Schedule
        The pressure outside, Pa.
    opening : float, Schedule, PID or Callback
        The fraction of its area that is open.
    cd : float
        Its discharge coefficient.
    """

    _kinds = {"bore": "length", "pressure": "pressure", "opening": "fraction"}

    def __init__(
        self,
        bore: Value,
        pressure: Value = "1 atm",
        *,
        opening: Value = 1,
        cd: float = 0.84,
    ) -> None:
        self._hole = hole = Valve(bore=bore, opening=opening, cd=cd)
        self.bore, self.cd = hole.bore, hole.cd
        self.opening = self._setting = hole.opening
        self.pressure = to_si_or_schedule(
            pressure, "pressure", "pressure", positive=True
        )

    def _core(self, fluid: Fluid) -> Any:
        outside = schedule_to_net(self.pressure, "pressure", "pressure")
        return core("Networks.Leak")(self._hole._core(fluid), outside)


class Fitting(Device):
    """A bend, a tee, a strainer or any other fixed loss of pressure.

    Parameters
    ----------
    k : float
        The loss over the dynamic pressure, ρu²/2, of the mixture that enters.
    diameter : float or str, optional
        The bore that u refers to, m. By default it is that of the pipe at the
        fitting's start, or else at its end.
    """

    _kinds = {"diameter": "length"}

    def __init__(self, k: Value, *, diameter: Value = None) -> None:
        self.k = to_si(k, "number", "k", positive=True)
        self.diameter = to_si_or_none(diameter, "length", "diameter", positive=True)
        check_bore(self.diameter, "diameter", hole=True)

    def _core(self, fluid: Fluid) -> Any:
        fitting = core("Networks.Fitting")(self.k)
        fitting.Diameter = self.diameter
        return fitting

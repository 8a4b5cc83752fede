"""What moves a valve or a pump."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from .._base.input import Input
from .._base.schedule import Schedule, knots, schedule_to_net, to_si_or_schedule
from .._base.units import (
    StandardRate,
    Value,
    conversion,
    nearest,
    to_rate,
    to_si,
    to_si_array,
    to_si_or_none,
)
from .._dotnet import core
from .._errors import InputError, brief
from .._results.variables import COLUMNS, NUMBERS, READINGS

_VARIABLES = {**NUMBERS, **COLUMNS, **READINGS}


class PID(Input):
    """A controller, given as a valve's `opening` or a pump's `speed`.

    Its output is ``bias + gain * (e + ∫e dt / Ti + Td dv/dt)``, where v is the
    measured value, e is v less the set point, and Ti and Td are the integral and
    derivative times. The integral stops growing while the output is at a limit.

    Parameters
    ----------
    measure : str
        A part or node and one of its results, as in "separator.level",
        "base.pressure" or "riser.outlet_rate".
    setpoint : float, str or Schedule, optional
        In any unit that the result converts to, such as "Sm3/d" for a rate. By
        default it is the value at the start, with the output at `bias`.
    gain : float or str
        The change in the output per SI unit of the measured value, or per another unit
        as in "0.4/bar". A positive gain raises the output when the value is high.
    integral_time, derivative_time : float or str, optional
        The controller's time constants, s. By default it has neither integral nor
        derivative action.
    limits : (float, float)
        The least and the greatest output.
    bias : float, optional
        The output with no error and nothing integrated; by default between the limits.
    at : float or str, optional
        Where along a pipe to measure a value that each cell has, m.
    """

    _kinds = {
        "integral_time": "time",
        "derivative_time": "time",
        "limits": "fraction",
        "bias": "fraction",
        "at": "length",
    }

    def __init__(
        self,
        measure: str,
        setpoint: Value = None,
        *,
        gain: Value,
        integral_time: Value = None,
        derivative_time: Value = 0,
        limits: Value = (0, 1),
        bias: Value = None,
        at: Value = None,
    ) -> None:
        subject, _, variable = str(measure).rpartition(".")
        if not subject or variable not in _VARIABLES:
            raise InputError(
                f"measure = {brief(measure)}: give a name and one of its results, as "
                f"in 'separator.level'.{nearest(variable, _VARIABLES)}"
            )
        self.measure, self._subject, self._variable = measure, subject, variable
        kind = _VARIABLES[variable].kind
        self._kind = "rate" if kind == "mass_rate" else kind
        #: One of the gain's unit, where that is a volume rate.
        self._gain_unit: StandardRate | None = None
        self.setpoint = None
        if setpoint is not None:
            self.setpoint = to_si_or_schedule(setpoint, self._kind, "setpoint")
        self.gain = self._gain(gain)
        self.integral_time = to_si_or_none(
            integral_time, "time", "integral_time", positive=True
        )
        self.derivative_time = to_si(
            derivative_time, "time", "derivative_time", non_negative=True
        )
        ends = to_si_array(limits, "fraction", "limits", minimum=0, maximum=1)
        if ends.shape != (2,) or not ends[0] < ends[1]:
            raise InputError(f"limits = {brief(limits)}: give (least, greatest).")
        self.limits = low, high = float(ends[0]), float(ends[1])
        bias = (low + high) / 2 if bias is None else bias
        self.bias = to_si(bias, "fraction", "bias", minimum=low, maximum=high)
        self.at = to_si_or_none(at, "length", "at", non_negative=True)

    def _kind_of(self, name: str, value: Any) -> str | None:
        return self._kind if name == "setpoint" else super()._kind_of(name, value)

    def _gain(self, gain: Value) -> float:
        scale = 1.0
        if isinstance(gain, str) and "/" in gain:
            gain, unit = gain.split("/", 1)
            unit = unit.strip(" ()")
            if self._kind != "rate":
                scale = conversion(unit, self._kind, "gain")[0]
            elif isinstance(one := to_rate(f"1 {unit}", "gain"), StandardRate):
                self._gain_unit = one
            else:
                scale = one
        number = to_si(gain, "number", "gain") / scale
        if number == 0:
            raise InputError("gain = 0 would control nothing. Give a fixed setting.")
        return number

    def _counts_volume(self) -> bool:
        """Whether it has a rate that only a fluid can turn into kg/s."""
        values = getattr(self.setpoint, "values", [self.setpoint])
        return any(isinstance(v, StandardRate) for v in (self._gain_unit, *values))

    def _with_masses(self, to_mass: Callable[[StandardRate], float]) -> PID:
        """A copy with its rates in kg/s."""
        gain = self.gain / (to_mass(self._gain_unit) if self._gain_unit else 1)
        if self.setpoint is None:
            return self.replace(gain=gain)
        times, values = knots(self.setpoint, "rate", "setpoint", to_mass)
        points = dict(zip(times.tolist(), values.tolist()))
        return self.replace(gain=gain, setpoint=Schedule(points))

    def _core(self) -> Any:
        pid = core("Networks.Pid")(self._subject, self._variable, self.gain)
        if self.setpoint is not None:
            pid.Setpoint = schedule_to_net(self.setpoint, self._kind, "setpoint")
        pid.IntegralTime = self.integral_time or math.inf
        pid.DerivativeTime, pid.Bias = self.derivative_time, self.bias
        (pid.Low, pid.High), pid.Distance = self.limits, self.at
        return pid


class Callback(Input):
    """A Python function as a controller, given as an `opening` or a `speed`.

    Parameters
    ----------
    function : callable
        Takes the network's present state, a `NetworkProfile`, and returns the setting
        from 0 to 1, or None to leave it.
    every : float or str
        The time between calls, s. The first is at time 0.
    initial : float
        The setting in the state that the run starts from.
    """

    _kinds = {"every": "time", "initial": "fraction"}

    def __init__(
        self, function: Callable[[Any], Value], every: Value, initial: Value = 0.5
    ) -> None:
        if not callable(function):
            raise InputError(f"function must be callable, got {brief(function)}.")
        self.function = function
        self.every = to_si(every, "time", "every", positive=True)
        self.initial = to_si(initial, "fraction", "initial", minimum=0, maximum=1)


def to_setting(value: Value, name: str) -> Any:
    """A checked opening or speed."""
    if isinstance(value, (PID, Callback)):
        return value
    return to_si_or_schedule(value, "fraction", name, minimum=0, maximum=1)


def actuate(device: Any, setting: Any, stroke_time: float) -> Any:
    """Give a C# valve or pump its setting, and return it."""
    if isinstance(setting, PID):
        device.Controller = setting._core()
    else:
        value = setting.initial if isinstance(setting, Callback) else setting
        device.Setting = schedule_to_net(value, "fraction", "setting")
    device.StrokeTime = stroke_time
    return device

"""Pumps and compressors."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.units import (
    Value,
    is_sequence,
    to_count,
    to_si,
    to_si_array,
    to_si_or_none,
)
from .._dotnet import core, to_net
from .._errors import InputError, brief
from .._fluids.fluid import Fluid
from .control import actuate, to_setting
from .devices import Device


class Machine(Device):
    """The base of what raises the pressure along a head curve."""

    _kinds = {
        "rate": "volume_rate",
        "head": "length",
        "speed": "fraction",
        "efficiency": "fraction",
        "stroke_time": "time",
    }
    _setting_name = "speed"

    def _set_curve(self, rate: Value, head: Value, efficiency: Value) -> None:
        self.rate = rates = _row(rate, "volume_rate", "rate")
        self.head = heads = _row(head, "length", "head")
        valid = rates.ndim == 1 and rates.shape == heads.shape and rates.size > 0
        if valid and rates.size == 1:
            valid = rates[0] > 0 and heads[0] > 0
        elif valid:
            past_peak = np.diff(heads[heads.argmax() :])
            falls = heads[-1] < heads.max() and (past_peak <= 0).all()
            valid = (np.diff(rates) > 0).all() and falls
        if not valid:
            raise InputError(
                f"rate={brief(rate)} and head={brief(head)} are no "
                f"{type(self).__name__.lower()} curve. Give one duty point, or points "
                "with the rate rising and the head falling from its highest value on."
            )
        self.efficiency: Any
        if not is_sequence(efficiency):
            self.efficiency = to_si(
                efficiency, "fraction", "efficiency", positive=True, maximum=1
            )
            return
        self.efficiency = to_si_array(
            efficiency, "fraction", "efficiency", minimum=0, maximum=1
        )
        if self.efficiency.shape != rates.shape or not self.efficiency.any():
            raise InputError(
                f"efficiency={efficiency!r}: give one value above 0, or one for each "
                f"of the {rates.size} rates."
            )

    def _set_drive(self, speed: Value, stroke_time: Value) -> None:
        self.speed = self._setting = to_setting(speed, "speed")
        self.stroke_time = to_si(stroke_time, "time", "stroke_time", non_negative=True)

    def _machine(self, kind: str) -> Any:
        machine = core(f"Networks.{kind}")(to_net(self.rate), to_net(self.head))
        if np.ndim(self.efficiency):
            machine.Efficiencies = to_net(self.efficiency)
        else:
            machine.Efficiency = self.efficiency
        return actuate(machine, self.speed, self.stroke_time)


def _row(value: Value, kind: str, name: str) -> Any:
    values = value if is_sequence(value) else [value]
    return to_si_array(values, kind, name, non_negative=True)


class Pump(Machine):
    """A centrifugal or submersible pump with a head curve, behind a check valve.

    Parameters
    ----------
    rate : sequence or float
        Rising volume rates at the suction, at full speed, m³/s. A single duty point
        stands for a curve with 4/3 of its head at shut-off and none at twice its rate.
    head : sequence or float
        The head of one stage at each, m.
    speed : float, Schedule, PID or Callback
        The part of full speed.
    efficiency : float or sequence
        The part of the shaft's work that becomes head: one value, or one for each
        rate. The rest warms the fluid.
    stroke_time : float or str
        The least time from rest to full speed, s.
    stages : int
        The number of like stages in series.
    rpm : float, optional
        The full speed. Give it to have a curve for water corrected for viscosity.
    gas_degradation : dict, optional
        The part of the head that is left, by the gas's volume fraction at the suction,
        as in ``{0.05: 1, 0.15: 0.8, 0.3: 0.2}``. By default it follows Turpin's
        correlation for submersible pumps. ``{1: 1}`` keeps the whole head.
    """

    def __init__(
        self,
        rate: Value,
        head: Value,
        *,
        speed: Value = 1,
        efficiency: Value = 0.75,
        stroke_time: Value = 0,
        stages: int = 1,
        rpm: float | None = None,
        gas_degradation: Mapping[float, float] | None = None,
    ) -> None:
        self._set_curve(rate, head, efficiency)
        self._set_drive(speed, stroke_time)
        self.stages = to_count(stages, "stages", maximum=10_000)
        self.rpm = to_si_or_none(rpm, "number", "rpm", positive=True)
        self.gas_degradation = _degradation(gas_degradation)

    def _core(self, fluid: Fluid) -> Any:
        pump = self._machine("Pump")
        pump.Stages, pump.Rpm = self.stages, self.rpm
        if self.gas_degradation is not None:
            points = zip(*self.gas_degradation.items())
            pump.GasDegradation = core("Numerics.Schedule")(*map(to_net, points))
        return pump


def _degradation(value: Any) -> dict[float, float] | None:
    if value is None:
        return None
    if not isinstance(value, Mapping) or not value:
        raise InputError(
            f"gas_degradation = {brief(value)}: give the part of the head that is left "
            "by "
            "gas volume fraction, as in {0.05: 1, 0.15: 0.8, 0.3: 0.2}."
        )
    gas, left = (
        to_si_array(list(values), "fraction", "gas_degradation", minimum=0, maximum=1)
        for values in (value.keys(), value.values())
    )
    points = {0.0: 1.0} | dict(zip(gas.tolist(), left.tolist()))
    return dict(sorted(points.items()))


class Compressor(Machine):
    """A centrifugal or axial compressor with a head curve, behind a check valve.

    Parameters
    ----------
    rate : sequence or float
        Rising volume rates at the suction, at full speed, m³/s, from the surge point
        on. A single duty point is taken as `Pump` takes it.
    head : sequence or float
        The polytropic head at each, m. One kJ/kg is 101.97 m.
    efficiency : float or sequence
        The polytropic efficiency: one value, or one for each rate.
    speed : float, Schedule, PID or Callback
        The part of full speed.
    stroke_time : float or str
        The least time from rest to full speed, s.
    """

    def __init__(
        self,
        rate: Value,
        head: Value,
        *,
        efficiency: Value = 0.75,
        speed: Value = 1,
        stroke_time: Value = 0,
    ) -> None:
        self._set_curve(rate, head, efficiency)
        self._set_drive(speed, stroke_time)

    def _core(self, fluid: Fluid) -> Any:
        return self._machine("Compressor")

"""What leaves one line or device, as the inlet of another."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.schedule import Schedule
from .._boundaries.boundaries import MassFlow


def outlet_stream(result: Any, water_cut: Any, with_pressure: bool) -> MassFlow:
    """A result's outlet rates and temperature: numbers, or schedules for a run."""
    time = np.atleast_1d(result.time)
    # A rate is the mean over the interval that ends at its time.
    middles = np.append(time[0], (time[1:] + time[:-1]) / 2)

    def given(values: Any, times: Any) -> Any:
        if not np.ndim(result.time):
            return float(values)
        return Schedule(dict(zip(times.tolist(), values.tolist())))

    return MassFlow(
        gas=given(result.outlet_gas_rate, middles),
        liquid=given(result.outlet_liquid_rate, middles),
        water_cut=given(water_cut, middles),
        temperature=given(result.outlet_temperature, time),
        pressure=np.ravel(result.outlet_pressure)[0] if with_pressure else None,
    )


def outlet_water_cut(result: Any) -> Any:
    """Water's share of the volume of the liquid that leaves a pipe."""
    oil = np.abs(result.outlet_oil_rate) / result.oil_density[..., -1]
    density = np.maximum(result.water_density[..., -1], 1.0)  # 0 in a fluid with none
    water = np.abs(result.outlet_water_rate) / density
    return water / np.maximum(oil + water, 1e-300)

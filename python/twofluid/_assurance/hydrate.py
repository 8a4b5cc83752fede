"""The hydrate temperature along a line."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.units import Array
from .._dotnet import to_net, to_numpy
from .._fluids.hydrate import Inhibitors, temperatures
from .._pipes.protocols import PipeResult
from .gas import tracked_gas


def along(curve: Any, result: PipeResult, inhibitor: Inhibitors, log: Any) -> Array:
    """The temperature in each cell, for its own gas and water where those were tracked.

    An `inhibitor` that was given stands for the tracked ones.
    """
    stored, pressure = result._values, result.pressure
    names, gases = tracked_gas(result)
    shares = [
        None if inhibitor else stored.get(f"{name}_fraction")
        for name in ("methanol", "meg")
    ]
    if not len(names) and all(share is None for share in shares):
        return temperatures(curve, pressure, log)
    if shares[0] is not None:
        shares[0] = _without_dried_traces(shares[0], result.water_holdup)
    found = curve.GetLocalTemperatures(
        to_net(pressure),
        *(None if share is None else to_net(share) for share in shares),
        names,
        gases,
        log,
    )
    return to_numpy(found).reshape(pressure.shape)


def _without_dried_traces(methanol: Array, water_holdup: Array) -> Array:
    """Methanol's share of the water, with a trace's no higher than the bulk's highest.

    A run keeps methanol in the water, so a trace that dries out at a front seems to
    grow strong. In fact the methanol would evaporate first.
    """
    bulk = water_holdup > 1e-3
    return np.minimum(methanol, methanol[bulk].max()) if bulk.any() else methanol


def streams(result: PipeResult, subcooling: Array) -> Array:
    """For each cell, its state when it is nearest to hydrates, and what flows there.

    What flows is taken at the time of the greatest flow, as before a shut-in.
    """
    names = "pressure", "temperature", "gas_rate", "oil_rate", "water_rate"
    values = np.abs([np.atleast_2d(getattr(result, name)) for name in names])
    shares = (result._values.get(f"{n}_fraction", 0.0) for n in ("methanol", "meg"))
    tracked = np.broadcast_to(sum(shares), values[0].shape)
    busiest = values[2:].sum(axis=(0, 2)).argmax()
    flowing = *values[:, busiest], tracked[busiest]
    return np.column_stack([*worst_states(result, subcooling), *flowing])


def worst_states(result: PipeResult, subcooling: Array) -> list[Array]:
    """Each cell's pressure and temperature at the time of its greatest subcooling."""
    rows = np.atleast_2d(subcooling).argmax(axis=0)
    states = result.pressure, coldest(result)
    return [np.atleast_2d(each)[rows, np.arange(len(rows))] for each in states]


def holds_water(result: PipeResult) -> bool:
    """Whether free water is anywhere in a result."""
    return bool(np.any(result._values.get("water_holdup", 0.0) > 1e-12))


def coldest(result: PipeResult) -> Array:
    """Each cell's temperature; that of its colder phase, where they have their own."""
    if "gas_temperature" not in result._values:
        return np.asarray(result.temperature)
    return np.asarray(np.minimum(result.gas_temperature, result.liquid_temperature))

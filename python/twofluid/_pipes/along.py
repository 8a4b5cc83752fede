"""Values that may vary along a pipe, and in time."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np

from .._base.schedule import schedule_to_net, to_si_or_schedule
from .._base.units import Bounds, Value, is_sequence, to_si, to_si_array
from .._dotnet import core, to_net
from .._errors import InputError


def by_distance(points: Mapping[Any, Any], name: str) -> dict[float, Any]:
    """The same items by distance in m, in rising order."""
    found = {
        to_si(key, "length", f"The distance of {name}", non_negative=True): value
        for key, value in points.items()
    }
    if not found or len(found) < len(points):
        raise InputError(
            f"{name} has the distances {list(points)}: give one or more, each once."
        )
    return dict(sorted(found.items()))


def to_line_value(value: Value, kind: str, name: str, **bounds: Unpack[Bounds]) -> Any:
    """In SI: a number or `Schedule`, a dict of those by distance, or one per cell."""
    if isinstance(value, Mapping):
        return {
            distance: to_si_or_schedule(item, kind, name, **bounds)
            for distance, item in by_distance(value, name).items()
        }
    if not is_sequence(value):
        return to_si_or_schedule(value, kind, name, **bounds)
    row = to_si_array(value, kind, name, **bounds)
    if row.ndim != 1 or row.size == 0:
        raise InputError(f"{name} has shape {row.shape}: give one value for each cell.")
    return row


def items(value: Any) -> list[Any]:
    """The numbers and schedules in what `to_line_value` returned."""
    if isinstance(value, Mapping):
        return list(value.values())
    return list(value) if is_sequence(value) else [value]


def line_value_to_net(value: Any) -> Any:
    """The C# `LineValue` of what `to_line_value` returned."""
    return core("Heat.LineValue")(
        [schedule_to_net(item, "number", "value") for item in items(value)],
        to_net(np.array(list(value))) if isinstance(value, Mapping) else None,
    )

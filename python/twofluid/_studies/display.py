"""Values with their units: reading a list of them, and showing a study's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.units import Array, Value, split_unit
from .._results.variables import AXES, COLUMNS, NUMBERS, attributes, describe


def in_one_unit(values: Sequence[Value]) -> tuple[Array, str] | None:
    """The numbers and the unit of texts such as "2 bar", if all have the same."""
    parts: Any = [split_unit(v) if isinstance(v, str) else None for v in values]
    if None in parts or len({unit for _, unit in parts}) != 1:
        return None
    return np.array([number for number, _ in parts]), parts[0][1]


def shown(variable: Any, values: Any = None) -> tuple[Any, str]:
    """A dataset's variable, or values of it, as a plot has it, and its label.

    One of our results in SI is put in engineering units. Any other stays as it is.
    """
    name, units = variable.name, variable.attrs.get("units")
    values = variable.values if values is None else values
    if name in AXES or name in NUMBERS or name in COLUMNS:
        kind, label, _ = describe(name)
        if units == attributes(kind, label)["units"]:
            if name == "distance":
                return style.distance_axis(values)
            if name == "time":
                return style.time_axis(values)
            return style.labelled(values, kind, label)
    label = variable.attrs.get("long_name", str(name).replace("_", " "))
    return values, f"{label} ({units})" if units else label

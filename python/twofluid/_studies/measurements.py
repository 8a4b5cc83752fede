"""A table of field data, as operating points and readings."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._base.units import is_sequence, nearest, to_si
from .._errors import InputError
from .._line.flowline import Flowline
from .._results.variables import CODES, COLUMNS, NUMBERS, describe
from .vary import CONDITIONS, is_held, vary


class Reading(NamedTuple):
    """A measured result in SI, with the place of its operating point in their list."""

    row: int
    point: int
    name: str
    distance: float
    value: float

    def predict(self, profile: Any) -> float:
        """The model's value. It is linear between cell centres, and to the ends."""
        values = profile.get(self.name)
        if self.name in NUMBERS:
            return float(values)
        places = profile.distance
        if self.name == "pressure":
            places = np.r_[0, places, profile._line.pipe.length]
            values = np.r_[profile.inlet_pressure, values, profile.outlet_pressure]
        elif self.name == "temperature" and len(places) > 1:
            slope = (values[1] - values[0]) / (places[1] - places[0])
            first = values[0] - slope * places[0]
            places = np.r_[0, places, profile._line.pipe.length]
            values = np.r_[first, values, profile.outlet_temperature]
        return float(np.interp(self.distance, places, values))


def read_data(line: Flowline, data: Any) -> tuple[list[dict[str, Any]], list[Reading]]:
    """The distinct operating points, and the readings."""
    points: list[dict[str, Any]] = []
    readings = []
    for index, row in enumerate(_rows(data)):
        row = {name: value for name, value in row.items() if not _blank(value)}
        point = {
            name: row.pop(name)
            for name in CONDITIONS
            if name in row and (not name.endswith("_pressure") or is_held(line, name))
        }
        try:
            if point not in points:
                vary(line, point)
                points.append(point)
            distance = _distance(line, row.pop("distance", None))
            for name, value in row.items():
                si = to_si(value, _kind(name, distance), name)
                at = distance if name in COLUMNS else np.nan
                readings.append(Reading(index, points.index(point), name, at, si))
        except InputError as error:
            raise InputError(f"Row {index} of data: {error}") from None
    return points, readings


def _rows(data: Any) -> list[Any]:
    if hasattr(data, "to_dict") and hasattr(data, "columns"):
        return list(data.to_dict("records"))
    if isinstance(data, Mapping):
        lengths = {len(column) for column in data.values() if is_sequence(column)}
        if len(lengths) > 1:
            raise InputError(
                f"The columns of data differ in length: {sorted(lengths)}."
            )
        count = max(lengths, default=1)
        columns = [c if is_sequence(c) else [c] * count for c in data.values()]
        return [dict(zip(data, row)) for row in zip(*columns)]
    if isinstance(data, (list, tuple)) and all(isinstance(r, Mapping) for r in data):
        return list(data)
    raise InputError(
        f"data = {reprlib.repr(data)}: give a DataFrame, a dict of columns or a list "
        "of dicts, such as [{'rate': 20, 'inlet_pressure': '61 bara'}]."
    )


def _blank(value: Any) -> bool:
    if isinstance(value, str):
        return not value.strip()
    missing = value is None or type(value).__name__ == "NAType"
    return missing or isinstance(value, (float, np.floating)) and bool(np.isnan(value))


def _distance(line: Flowline, value: Any) -> float:
    if value is None:
        return np.nan
    end = line.pipe.length * (1 + 1e-9)
    return to_si(value, "length", "distance", minimum=0, maximum=end)


def _kind(name: Any, distance: float) -> str:
    if name in CODES or not (name in NUMBERS or name in COLUMNS):
        known = [*CONDITIONS, *NUMBERS, *(n for n in COLUMNS if n not in CODES)]
        raise InputError(
            f"{name!r} is neither a condition ({', '.join(CONDITIONS)}) nor a "
            f"numerical result.{nearest(str(name), known)} Rename it or leave it out."
        )
    if name in COLUMNS and np.isnan(distance):
        raise InputError(f"{name} varies along the line: give its distance too.")
    return describe(name).kind

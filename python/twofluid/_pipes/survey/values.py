"""A survey's columns in SI, with what the file says about their units."""

import re
from typing import Any

import numpy as np

from ..._base.units import Array, conversion
from ..._errors import InputError
from ..._tables import Table
from .columns import UP
from .wording import UnitDoubt, check_assumed_unit, unit_from_titles

_ANGLES = ("angle", "azimuth", "latitude", "longitude")
_PREFIX = r"(?:(?:kp|ch|sta|km|pk)\.? ?)?"
_CHAINAGE = re.compile(rf"{_PREFIX}(-?)(\d+) ?\+ ?(\d+)(?:[.,](\d+))?", re.IGNORECASE)
_MARKED = re.compile(r"(?:kp|km) ?(\d.*)", re.IGNORECASE)


def group_of(role: str) -> str:
    """The kind of column that a title would speak of."""
    if role in _ANGLES:
        return "angle"
    if role in ("easting", "northing"):
        return "map"
    return (
        role if role in ("diameter", "roughness") else "up" if role in UP else "along"
    )


class Values:
    """Reads columns. `units` are the user's, by key; `assumed` lists those guessed."""

    def __init__(self, table: Table, units: dict[str, Any]) -> None:
        self._table, self._units = table, units
        self.assumed: set[str] = set()

    def read_all(self, columns: dict[str, tuple[str, int]]) -> dict[str, Array]:
        """Each role's values, from its key and column. One error names every doubt."""
        found, doubts = {}, {}
        for role, (key, column) in columns.items():
            try:
                found[role] = self._read(role, key, column)
            except UnitDoubt as doubt:
                doubts[key] = (
                    f"{self._table.label(column)} {doubt.args[0]}",
                    doubt.args[1],
                )
        if doubts:
            likely = self._units | {key: unit for key, (_, unit) in doubts.items()}
            raise InputError(
                f"{self._table.source}: "
                f"{'; '.join(why for why, _ in doubts.values())}. "
                f"Give units={likely!r}, if that is right, or else the right ones."
            )
        return found

    def _read(self, role: str, key: str, column: int) -> Array:
        table, group, given = self._table, group_of(role), self._units.get(key)
        kind = "angle" if group == "angle" else "length"
        cells = table.sample(column)
        if group == "along" and any(map(_CHAINAGE.fullmatch, cells)):
            return self._chainage(key, column, given)
        blank = np.nan if role in ("diameter", "roughness") else None
        if group == "along" and cells and all(map(_MARKED.fullmatch, cells)):
            texts = [_MARKED.sub(r"\1", cell) for cell in table.text(column)]
            values = table.parse(texts, column, range(len(texts)))
            unit = given or table.headers[column].unit or "km"
        else:
            values, unit = table.read(column, blank, unit=given)
        if role == "angle" and unit in ("%", "percent", "pct"):
            table.reading.add(f"{key}: {table.label(column)}, as a grade in %.")
            return np.degrees(np.arctan(values / 100))
        note = ""
        if not given and role not in ("latitude", "longitude"):
            self._check_unit(unit, kind, key, column)
            own, unit = unit, self._titled(column, group, unit, values)
            note = " (from a title)" * (own != unit)
        if not unit:
            unit, note = self._assume(role, group, column, values), " (assumed)"
        table.reading.add(f"{key}: {table.label(column)}, in {unit}{note}.")
        return table.to_si(values, unit, kind, column)

    def _check_unit(self, unit: str, kind: str, key: str, column: int) -> None:
        if unit:
            place = f"{self._table.source}, column {self._table.label(column)}"
            conversion(unit, kind, f"{place} (the key {key!r} of `units` overrides it)")

    def _titled(self, column: int, group: str, own: str, values: Array) -> str:
        unit = unit_from_titles(self._table, column, group, own)
        is_kp = not own and unit and _is_kp(self._table, column)
        if is_kp and conversion(unit, "length")[0] < 1e3:
            # KP may be in kilometres even under a title such as "all dimensions in
            # metres".
            if not any(m.is_about("kp") for m in self._table.mentions):
                if np.ptp(values) <= 50:
                    return "km"
                if np.ptp(values) <= 1000:
                    raise UnitDoubt(f"is a KP, but a title says {unit!r}", unit)
        return unit

    def _assume(self, role: str, group: str, column: int, values: Array) -> str:
        self.assumed.add(role)
        if group == "angle":
            if self._table.headers[column].name in ("slope", "grade", "gradient"):
                raise UnitDoubt("has no unit, and could be in 'deg' or '%'", "deg")
            return "deg"
        unit = "km" if _is_kp(self._table, column) else "m"
        check_assumed_unit(self._table, group, unit, values)
        return unit

    def _chainage(self, key: str, column: int, given: Any) -> Array:
        """Distances such as 3+200, which is 3 km and 200 m, or 32+00 in feet."""
        table = self._table
        parts = [_CHAINAGE.fullmatch(cell) for cell in table.text(column)]
        digits = next(len(part[3]) for part in parts if part)
        values = np.empty(len(parts))
        for row, part in enumerate(parts):
            if not part or len(part[3]) != digits or digits not in (2, 3):
                raise InputError(
                    f"{table.quote(row, column)} is not a chainage like the others in "
                    "its column, such as 3+200. Correct the cell."
                )
            values[row] = float(f"{part[1]}{part[2]}{part[3]}.{part[4] or 0}")
        unit = given or table.headers[column].unit
        unit = unit or unit_from_titles(table, column, "along", "")
        if digits == 2 and not unit:
            raise UnitDoubt("has stations of a hundred 'ft' or 'm'", "ft")
        if (
            re.fullmatch(r"|km( ?\+ ?m+)?|kilomet\w+", unit, re.IGNORECASE)
            and digits == 3
        ):
            unit = "m"
        if conversion(unit, "length", table.label(column))[0] > 1:
            raise UnitDoubt(f"is a chainage, which cannot be in {unit}", "m")
        table.reading.add(f"{key}: {table.label(column)}, as a chainage in {unit}.")
        return table.to_si(values, unit, "length", column)


def _is_kp(table: Table, column: int) -> bool:
    return bool(re.search(r"\b(kp|pk|km|kilomet\w+)\b", table.headers[column].name))

"""Design numbers, each with its numerical error and its limit."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..._base.plotstyle import time_unit
from ..._base.summary import decimals_for, rounded, trimmed
from ..._base.unit_table import KINDS
from ..._base.units import Value, from_si, listed_spelling, nearest, split_unit, to_si
from ..._errors import InputError, brief
from ..._runs.cooldown import Cooldown
from .blocks import Table
from .field_units import LARGEST_DIFFERENCE, field_unit, typeset

MEETS, BREAKS, UNDECIDED = "Meets the limit", "Breaks the limit", "Too close to tell"
_DIFFERENCES = {
    "pressure": "pressure_difference",
    "temperature": "temperature_difference",
}
#: No pressure in a pipeline is lower than this, Pa, and no temperature, K.
_LOWEST = {"pressure": 500.0, "temperature": 100.0}
_MOST_CASES_ACROSS = 5


class DesignNumber(NamedTuple):
    """A number in its `unit`. Its `error` is None if nobody estimated it."""

    name: str
    case: str
    unit: str
    value: float
    error: float | None
    at_least: float | None
    at_most: float | None
    cells: int | None
    converged: bool
    note: str

    @property
    def margin(self) -> float | None:
        """How far inside its limits it is, or None if it has none."""
        margins = [] if self.at_least is None else [self.value - self.at_least]
        margins += [] if self.at_most is None else [self.at_most - self.value]
        return min(margins, default=None)

    @property
    def verdict(self) -> str:
        """Whether it meets its limits, wherever within its error the truth lies."""
        if self.margin is None:
            return ""
        if self.error and abs(self.margin) < self.error:
            return UNDECIDED
        return MEETS if self.margin >= -1e-12 * min(abs(self.value), 1e12) else BREAKS

    @property
    def decimals(self) -> int:
        """No more than its error allows, but enough to tell it from its limit."""
        decimals = decimals_for(self.value or self.error or 0)
        if self.unit in ("°C", "°F", "K"):
            decimals = 1
        if self.error and self.error < math.inf:
            decimals = min(decimals, decimals_for(self.error, 1))
        if self.margin and self.verdict != UNDECIDED and math.isfinite(self.margin):
            needed = -math.floor(math.log10(abs(self.margin)))
            decimals = max(decimals, min(needed, decimals + 3))
        return decimals

    @property
    def text(self) -> str:
        """The value alone."""
        is_count = not self.unit and not self.error and self.value % 1 == 0
        return rounded(self.value, 0 if is_count else self.decimals)

    @property
    def error_text(self) -> str:
        """The error, rounded up to the value's last digit."""
        if self.error is None or self.error == math.inf:
            return "not estimated" if self.error is None else "unknown"
        step = 10.0**-self.decimals
        steps = math.ceil(self.error / step * (1 - 1e-9))
        return f"± {rounded(steps * step, self.decimals)}"

    @property
    def limit_text(self) -> str:
        """The limits, such as "≤ 150"."""
        if self.at_least is not None and self.at_most is not None:
            return f"{trimmed(self.at_least)} to {trimmed(self.at_most)}"
        if self.at_least is not None:
            return f"≥ {trimmed(self.at_least)}"
        return "" if self.at_most is None else f"≤ {trimmed(self.at_most)}"

    @property
    def title(self) -> str:
        """The name with its case."""
        return f"{self.name}, {self.case}" if self.case else self.name

    @property
    def with_error(self) -> str:
        """The value, and its error if that is known."""
        known = self.error_text.startswith("±") and math.isfinite(self.value)
        return f"{self.text} {self.error_text}" if known else self.text

    def warnings(self) -> list[str]:
        """What a reader must know before using it."""
        unit, found = f" {self.unit}".rstrip(), []
        stated = f"{self.title}: {self.with_error}{unit * math.isfinite(self.value)}"
        if self.verdict == BREAKS:
            found.append(f"{stated} breaks its limit ({self.limit_text}{unit}).")
        if self.verdict == UNDECIDED:
            found.append(
                f"{stated} is within its numerical error of its limit "
                f"({self.limit_text}{unit}). A finer mesh may decide it."
            )
        if not self.converged:
            found.append(f"{stated} has not converged to the tolerance asked for.")
        return found


def kind_of(unit: str) -> str:
    """The kind of quantity that a unit measures. "bar" and "K" are differences."""
    if not isinstance(unit, str):
        raise InputError(f'unit must be text such as "bara", got {reprlib.repr(unit)}.')
    first = ["number", "pressure_difference", "standard_rate"]
    first += ["temperature_difference"] * (unit.strip() == "K")
    for kind in *first, *KINDS:
        if listed_spelling(unit, kind) is not None:
            return kind
    known = [name for kind in KINDS.values() for name in kind.scales]
    raise InputError(
        f"unit = {unit!r} is not a known unit.{nearest(unit, known)} For a count or a "
        "price, leave the unit out and put it in the name."
    )


def design_number(
    name: str,
    value: Any,
    unit: str | None,
    limits: tuple[Value, Value],
    error: Value,
    key: Any,
    about: tuple[str, str],
    field: bool,
) -> DesignNumber:
    """The work of `Report.add_number`. `about` has the case and the note."""
    cells, converged, estimate = None, True, None
    if isinstance(value, Cooldown):
        unit = unit or ("h" if value.time > 600 else "min")
        if kind_of(unit) != "time":
            raise InputError(
                f"{name!r} is a no-touch time, so {unit!r} is not its unit."
            )
        cells = sum(pipe.cells for pipe in value._model._pipes().values())
        value, estimate = value.time, value.mesh_error if error is None else None
    elif hasattr(value, "meshes"):
        cells = value.cells
        value, estimate, converged = _converged(value, name if key is None else key)
    elif key is not None:
        raise InputError(
            f"key = {brief(key)} needs a result of tf.converge as the value."
        )
    if unit is None:
        given = [split_unit(v) for v in (value, *limits) if isinstance(v, str)]
        unit = next((parts[1] for parts in given if parts and parts[1]), "")
    kind = kind_of(unit)
    difference = _DIFFERENCES.get(kind, kind)
    is_infinite = isinstance(value, float) and math.isinf(value)
    si = value if is_infinite else _in_si(value, kind, unit, name)
    if error is not None:
        estimate = to_si(error, difference, "error", non_negative=True)
    if kind == "time" and unit == "s" and not is_infinite and si:
        unit = time_unit(si)
    unit = field_unit(unit, kind, name) if field else typeset(unit)
    low, high = (
        None if limit is None else from_si(_in_si(limit, kind, unit, label), kind, unit)
        for limit, label in zip(limits, ("at_least", "at_most"))
    )
    if low is not None and high is not None and low > high:
        raise InputError(f"at_least = {limits[0]!r} is above at_most = {limits[1]!r}.")
    if estimate is not None:
        estimate = from_si(estimate, kind, unit) - from_si(0, kind, unit)
    shown = from_si(si, kind, unit)
    return DesignNumber(
        name, about[0], unit, shown, estimate, low, high, cells, converged, about[1]
    )


def _converged(found: Any, key: Any) -> tuple[float, float, bool]:
    """One of a `Convergence`'s numbers, its error, and whether that is small enough."""
    if not isinstance(found.value, Mapping):
        return found.value, found.error, found.converged
    if key not in found.value:
        raise InputError(
            f"The convergence study has no number {key!r}. Give key= as one of: "
            f"{', '.join(map(repr, found.value))}."
        )
    return found.value[key], found.error[key], key not in found._unsettled


def _in_si(value: Value, kind: str, unit: str, name: str) -> float:
    """A value in SI. One that was surely meant in another unit is refused."""
    si = to_si(value, kind, name)
    if si < _LOWEST.get(kind, -math.inf) and not isinstance(value, str):
        raise InputError(
            f"{name} = {si:g}: a plain number is in {KINDS[kind].si}, and this is too "
            f'low for a {kind}. Write "{si:g} {unit}", or for a difference give the '
            f'unit "{"K" if kind == "temperature" else "bar"}".'
        )
    if kind == "temperature_difference" and si > LARGEST_DIFFERENCE:
        raise InputError(
            f'{name} = {si:g} K: the unit "K" is for a difference of temperatures. For '
            'a temperature give the unit "C".'
        )
    return si


def tables(numbers: Sequence[DesignNumber]) -> list[Table]:
    """A list of the numbers that stand alone, and tables with the cases across."""
    by_name: dict[tuple[str, str], list[DesignNumber]] = {}
    for number in numbers:
        by_name.setdefault((number.name, number.unit), []).append(number)
    alone = [group[0] for group in by_name.values() if len(group) == 1]
    found = []
    if alone:
        header = ["", "Value", "Error", "Limit", "Unit", "Verdict"]
        rows = [
            [n.title, n.text, n.error_text, n.limit_text, n.unit, n.verdict]
            for n in alone
        ]
        found.append(Table("", [header], rows))
    # Numbers share a table if the cases of one are among those of another.
    families: list[tuple[list[str], list[list[DesignNumber]]]] = []
    for group in (group for group in by_name.values() if len(group) > 1):
        names = [number.case for number in group]
        for cases, groups in families:
            if set(names) <= set(cases) or set(cases) <= set(names):
                cases += [name for name in names if name not in cases]
                groups.append(group)
                break
        else:
            families.append((names, [group]))
    for cases, groups in families:
        width = math.ceil(len(cases) / math.ceil(len(cases) / _MOST_CASES_ACROSS))
        for first in range(0, len(cases), width):
            found.append(_across(groups, cases[first : first + width]))
    return found


def _across(groups: list[list[DesignNumber]], cases: list[str]) -> Table:
    rows = []
    for group in groups:
        limits = {number.limit_text for number in group}
        cells = dict.fromkeys(cases, "")
        for number in group:
            lines = [number.with_error]
            if not number.error_text.startswith("±"):
                lines.append(f"error {number.error_text}")
            lines += [number.limit_text * (len(limits) > 1), number.verdict]
            cells[number.case] = "\n".join(filter(None, lines))
        limit = "by case" if len(limits) > 1 else limits.pop()
        rows.append([group[0].name, group[0].unit, limit, *(cells[c] for c in cases)])
    return Table("", [["", "Unit", "Limit", *cases]], rows)


def remarks(numbers: Sequence[DesignNumber]) -> list[Table | str]:
    """The numbers' notes, and what their errors mean."""
    titles: dict[tuple[str, str], list[DesignNumber]] = {}
    for number in (number for number in numbers if number.note):
        titles.setdefault((number.name, number.note), []).append(number)
    rows = []
    for (name, note), group in titles.items():
        is_for_all = len(group) == sum(number.name == name for number in numbers)
        cases = "" if is_for_all else f" ({', '.join(n.case for n in group)})"
        rows.append([f"{name}{cases}", note])
    found: list[Table | str] = [Table("Notes", [], rows, words=True)] if rows else []
    if any(number.cells for number in numbers):
        found.append(
            "An error from finer meshes is numerical: it says how far the number may "
            "be from that of an infinitely fine mesh. It does not cover the "
            "uncertainty of the inputs or of the physical models."
        )
    return found

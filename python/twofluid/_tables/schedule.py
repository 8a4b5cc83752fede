"""Reading a schedule from a table."""

import contextlib
import datetime
import re
from typing import Any

import numpy as np

from .._base.paths import PathLike
from .._base.unit_table import KINDS
from .._base.units import Array, listed_spelling
from .._errors import InputError
from . import Table, read_table
from .numbers import is_numeric

MAX_POINTS = 200_000

_TIME = re.compile(
    r"t|(elapsed |simulation )?time|(date ?)?time ?(stamp)?"
    r"|date|hours?|days?|minutes|seconds"
)
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_DATE = re.compile(
    r"(\d{1,4})[-/. ](\d\d?|[A-Za-z]{3,9})[-/. ](\d{1,4})(?:[ T](\d\d?:.*))?$"
)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
#: The years 2000 to 2050, as a spreadsheet's days and as Unix time in s and ms.
_DATES_AS_NUMBERS = (36_526, 54_789), (9.4e8, 2.6e9), (9.4e11, 2.6e12)


def read_points(
    path: PathLike, column: Any, time: Any, unit: Any, time_unit: Any, **file: Any
) -> dict[float, Any]:
    """Values by time in seconds, each with the file's unit."""
    table = read_table(path, names=_TIME.fullmatch, most_rows=MAX_POINTS, **file)
    clock = _time_column(table, time)
    others = [
        i
        for i in range(len(table.headers))
        if i != clock and any(map(is_numeric, table.text(i)))
    ]
    if column is None and len(others) != 1:
        raise InputError(
            f"{table.source} has the columns {table.labels()}. "
            "Choose one column of numbers with column=."
        )
    values, found = table.read(
        others[0] if column is None else table.column(column, "column")
    )
    seconds = _seconds(table, clock, time_unit)
    if (stalls := np.flatnonzero(np.diff(seconds) <= 0)).size:
        before, cell = table.text(clock)[stalls[0] : stalls[0] + 2]
        raise InputError(
            f"{table.where(stalls[0] + 1, clock)}: {cell} follows {before}, but times "
            "must increase. For a step, give two times close together."
        )
    unit = _usual_spelling(str(unit or found))
    return {
        t: f"{value!r} {unit}" if unit else value
        for t, value in zip(seconds.tolist(), values.tolist())
    }


def _usual_spelling(unit: str) -> str:
    if any(unit in kind.scales for kind in KINDS.values()):
        return unit
    return next(filter(None, (listed_spelling(unit, kind) for kind in KINDS)), unit)


def _time_column(table: Table, time: Any) -> int:
    if time is not None:
        return table.column(time, "time")
    found = [i for i, h in enumerate(table.headers) if _TIME.fullmatch(h.name)]
    found = [i for i in found if table.headers[i].name != "t"] or found
    if len(found) == 1 or (not found and len(table.headers) == 2):
        return found[0] if found else 0
    raise InputError(
        f"{table.source} has the columns {table.labels()}. "
        "Choose the one with the times with time=."
    )


def _seconds(table: Table, column: int, unit: Any) -> Array:
    cells = table.text(column)
    if _DATE.match(cells[0]):
        return _since_first_date(table, column, cells)
    if ":" not in cells[0]:
        return _counted(table, column, unit)
    seconds = []
    for row, cell in enumerate(cells):
        if not (parts := _CLOCK.fullmatch(cell.replace(",", "."))):
            raise _unclear(table, row, column)
        seconds.append(float(parts[3]) + 60 * (int(parts[2]) + 60 * int(parts[1])))
    return np.array(seconds)


def _counted(table: Table, column: int, unit: Any) -> Array:
    header = table.headers[column]
    named = header.name.startswith(("hour", "day", "minute", "second"))
    seconds = table.si(column, "time", unit=unit, default=header.name if named else "s")
    if not (unit or named or table.read(column)[1]):
        for low, high in _DATES_AS_NUMBERS:
            if low < seconds[0] <= seconds[-1] < high:
                raise InputError(
                    f"{table.where(0, column)}: {table.text(column)[0]} could be a "
                    "date saved as a number. Save it as a date, or give time_unit='s'."
                )
    return seconds


def _since_first_date(table: Table, column: int, cells: list[str]) -> Array:
    """In whichever order of day and month reads every row; both must not."""
    readings, reached = [], 0
    for day_first in (True, False) if re.match(r"\d\d?/", cells[0]) else (True,):
        seconds = []
        with contextlib.suppress(ValueError, TypeError):
            start = _date(cells[0], day_first)
            for cell in cells:
                seconds.append((_date(cell, day_first) - start).total_seconds())
        reached = max(reached, len(seconds))
        if len(seconds) == len(cells) and seconds not in readings:
            readings.append(seconds)
    if not readings:
        raise _unclear(table, reached, column)
    if len(readings) > 1:
        row = int(np.flatnonzero(np.ptp(readings, axis=0))[0])
        raise InputError(
            f"{table.where(row, column)}: {cells[row]!r} could have its day or its "
            "month first. Write the dates as yyyy-mm-dd."
        )
    return np.array(readings[0])


def _date(cell: str, day_first: bool) -> datetime.datetime:
    if not (found := _DATE.fullmatch(cell)):
        raise ValueError(cell)
    first, second, third, clock = found.groups()
    if len(first) == 4:
        year, month, day = first, second, third
    elif day_first:
        day, month, year = first, second, third
    else:
        month, day, year = first, second, third
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3].lower()) + 1
    if twelve := re.fullmatch(r"(\d\d?)(:.*?) ?([ap])m", clock or "", re.IGNORECASE):
        clock = f"{int(twelve[1]) % 12 + 12 * (twelve[3] in 'pP')}{twelve[2]}"
    clock = re.sub(r"^(\d):", r"0\1:", clock or "00:00")
    return datetime.datetime.fromisoformat(f"{year}-{number:02}-{day:0>2} {clock}")


def _unclear(table: Table, row: int, column: int) -> InputError:
    return InputError(
        f"{table.where(row, column)}: {table.text(column)[row][:60]!r} is not a clear "
        "time. Write all times as numbers, as h:mm:ss, or as yyyy-mm-dd hh:mm:ss."
    )

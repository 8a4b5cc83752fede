"""Reading a schedule from a table."""

import datetime
import re
from typing import Any

import numpy as np

from ._atomic import PathLike
from ._errors import InputError
from ._tables import Table, read_table
from ._tables.numbers import is_numeric
from ._unit_table import KINDS
from ._units import Array, listed_spelling

MAX_POINTS = 200_000

_TIME = re.compile(
    r"t|(elapsed |simulation )?time|(date ?)?time ?(stamp)?"
    r"|date|hours?|days?|minutes|seconds"
)
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?!\d*[.,]\d)(?:$|[ T])")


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
    if ":" not in cells[0] and not _DATE.match(cells[0]):
        name = table.headers[column].name
        default = name if name.startswith(("hour", "day", "minute")) else "s"
        return table.si(column, "time", unit=unit, default=default)
    seconds = []
    for row, cell in enumerate(cells):
        try:
            if _DATE.match(cells[0]):
                start, now = map(datetime.datetime.fromisoformat, (cells[0], cell))
                seconds.append((now - start).total_seconds())
            else:
                parts: Any = _CLOCK.fullmatch(cell.replace(",", "."))
                seconds.append(
                    float(parts[3]) + 60 * (int(parts[2]) + 60 * int(parts[1]))
                )
        except (ValueError, TypeError):
            raise InputError(
                f"{table.where(row, column)}: {cell[:60]!r} is not a clear time. Write "
                "all times as numbers, as h:mm:ss, or as yyyy-mm-dd hh:mm:ss."
            ) from None
    return np.array(seconds)

"""The time of each row of a table."""

import re
from typing import Any, NamedTuple

import numpy as np

from .._base.units import Array, conversion, listed_spelling
from .._errors import InputError, warn
from . import dates
from .numbers import is_date
from .table import Table

_STAMP = (
    r"(?:date ?(?:and )?)?time ?stamp|date(?: ?(?:and )?time)?|dat(?:um|o)|fecha|ts"
)
TIME = re.compile(
    rf"t|(?:(?:elapsed|simulation|sim|run|local|utc|sample|excel|serial|unix|epoch) )?"
    rf"(?:time|{_STAMP}|hours?|days?|minutes|seconds)(?: (?:utc|gmt|local"
    r"|of day|serial))?"
    r"|elapsed|epoch|zeit|uhrzeit|tid|hora"
)
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?( ?[ap]m)?", re.I)
_COMPACT = re.compile(r"(19|20)\d\d[01]\d[0-3]\d([0-2]\d([0-5]\d){1,2})?(\.0)?")
_DAY = 86400.0
#: The years 1990 to 2050, as a spreadsheet's days and as Unix time.
_DATES_AS_NUMBERS = {"d": (32_874, 54_789), "s": (9.4e8, 2.6e9), "ms": (9.4e11, 2.6e12)}
#: 1970 as a spreadsheet's day.
_SERIAL_1970 = 25_569


class Times(NamedTuple):
    """Each row's time in s, which counts from 1970 if `is_dated`, and its columns."""

    seconds: Array
    is_dated: bool
    columns: list[int]


def read_times(table: Table, time: Any, unit: Any, day_first: bool | None) -> Times:
    """Read the column that `time` names, or else the one that the table shows."""
    if time is None and (split := _from_parts(table, day_first)):
        table.reading.add(
            f"Time: {', '.join(map(table.label, split.columns))} together."
        )
        return split
    columns = _columns(table, time)
    first = (table.sample(columns[0]) or [""])[0]
    label = " and ".join(map(table.label, columns))
    is_compact = _COMPACT.fullmatch(first) and not unit
    is_compact = is_compact and (
        len(first) > 11 or "date" in table.headers[columns[0]].name
    )
    if is_date(first) or is_compact:
        seconds, how = _dated(table, columns, day_first)
        times = Times(seconds, True, columns)
    elif ":" in first:
        seconds, how = _clock(table, columns[0], unit)
        times = Times(seconds, False, columns)
    else:
        times, how = _counted(table, columns[0], unit)
    table.reading.add(f"Time: {label}, {how}.")
    return times


def _from_parts(table: Table, day_first: bool | None) -> Times | None:
    """Dates with a column for each part, or beside a time of day that is a number."""
    import pandas as pd

    named = {
        n: table.find(n) for n in ("year", "month", "day", "hour", "minute", "second")
    }
    parts = {name: column for name, column in named.items() if column is not None}
    if {"year", "month", "day"} <= set(parts):
        frame = pd.DataFrame({name: table.numbers(i) for name, i in parts.items()})
        seconds = dates.since_1970(
            pd.DatetimeIndex(pd.to_datetime(frame, errors="coerce"))
        )
        _require_times(table, parts["day"], seconds)
        return Times(seconds, True, list(parts.values()))
    day, clock = table.find("date"), table.find("hour", "time")
    if day is None or clock is None or ":" in "".join(table.sample(clock)[:1]):
        return None
    hours, unit = table.read(clock)
    if "hour" not in parts and not unit and hours.max() < 1:
        hours = 24 * hours  # a spreadsheet's time is a share of the day
    elif unit or "hour" not in parts or hours.max() > 24:
        return None
    if is_date((table.sample(day) or [""])[0]):
        seconds = _dated(table, [day], day_first)[0]
    else:
        seconds = _counted(table, day, None)[0].seconds
    if (seconds % _DAY).any():
        return None
    seconds = seconds + 3600 * hours
    return Times(seconds.round(3), True, [day, clock])


def _columns(table: Table, time: Any) -> list[int]:
    """The column of times, or the columns of dates and of times of day."""
    firsts = [(table.sample(i) or [""])[0] for i in range(len(table.headers))]
    days = [i for i, cell in enumerate(firsts) if is_date(cell)]
    clocks = [i for i, cell in enumerate(firsts) if _CLOCK.fullmatch(cell)]
    has_hours = days and any(
        re.search(r"\d:\d", cell.removesuffix(" 00:00:00"))
        for cell in table.sample(days[0])
    )
    pair = days + clocks if len(days) == len(clocks) == 1 and not has_hours else []
    if time is not None:
        column = table.column(time, "time")
        return pair if column in pair else [column]
    found = [i for i, header in enumerate(table.headers) if TIME.fullmatch(header.name)]
    found = [i for i in found if table.headers[i].name != "t"] or found
    if days:  # "T" is then a temperature
        found = [i for i in found if table.headers[i].name != "t"]
    if pair and set(found) <= set(pair):
        return pair
    found = found or days or [0] * (len(table.headers) == 2)
    if len(found) == 1:
        return found
    likely = [i for i in found if has_hours or i not in days] + [0]
    raise InputError(
        f"{table.source} has the columns {table.labels()}. Choose the one with the "
        f"times, as in time={table.label(likely[0])}."
    )


def _counted(table: Table, column: int, given: Any) -> tuple[Times, str]:
    """Times that are plain numbers."""
    header = table.headers[column]
    values, unit = table.read(column, unit=given)
    words = f"{header.name} {unit}".lower()
    is_stamp = re.search(rf"\b(?:{_STAMP}|excel|serial|unix|epoch|utc)\b", words)
    if is_stamp and not given and not listed_spelling(unit, "time"):
        unit = ""
    if not unit and (named := re.search(r"hour|day|minute|second", header.name)):
        unit = named[0]
    unit = unit or table.titled(column, "time", subject="time|t|unit|all")
    for own, (low, high) in _DATES_AS_NUMBERS.items():
        if low < values.min() and values.max() < high:
            if unit and conversion(unit, "time") != conversion(own, "time"):
                continue
            if not (unit or is_stamp):
                raise InputError(
                    f"{table.where(0, column)}: {table.cell(0, column)} "
                    "could be a date "
                    f"saved as a number. If it is, give time_unit={own!r}."
                    + " If these are seconds, give 's' for it." * (own != "s")
                )
            seconds = table.to_si(values, own, "time", column)
            if own == "d":
                seconds = np.round(seconds - _SERIAL_1970 * _DAY, 3)
            kind = "a spreadsheet's serial dates" if own == "d" else "Unix time"
            return Times(seconds, True, [column]), f"as {kind}"
    if not unit:
        _check_seconds(table, column)
    seconds = table.to_si(values, unit, "time", column)
    return Times(seconds, False, [column]), f"in {unit or 's (assumed)'}"


def _check_seconds(table: Table, column: int) -> None:
    """Question times with no unit, if the file hints that they are not seconds."""
    if table.headers[column].name in ("date", "datum", "dato", "fecha"):
        raise InputError(
            f"{table.quote(0, column)} is not a date. If these are days, give "
            "time_unit='d'."
        )
    for mention in table.mentions:
        if mention.fits("time") and conversion(mention.unit, "time")[0] != 1:
            doubt = (
                f"{table.source}: {table.label(column)} has no unit, and the file "
                f"mentions {mention.unit!r}. If that is its unit, give "
                f"time_unit={mention.unit!r}; if the times are seconds, "
                "give 's' for it."
            )
            if not mention.counted:
                raise InputError(doubt)
            warn(f"{doubt} They were read as seconds.")
            return


def _clock(table: Table, column: int, unit: Any) -> tuple[Array, str]:
    """Times such as 1:30:00, which are either elapsed or times of day."""
    import pandas as pd

    header, cells = table.headers[column], table.text(column)
    if "day" in cells[0]:
        seconds = pd.to_timedelta(cells, errors="coerce").total_seconds().to_numpy()
        _require_times(table, column, seconds)
        return seconds, "as elapsed time"
    hint = f"{header.text} {header.unit} {unit or ''}".lower()
    by_minutes = re.search(r"(?<![h:])\bmm?:ss|\bmin", hint)
    by_hours = re.search(r"h:mm|\b(h|hrs?|hours?)\b|stamp|clock|of day", hint)
    seconds, has_noon = np.full(len(cells), np.nan), False
    for row, cell in enumerate(cells):
        if not (parts := _CLOCK.fullmatch(cell)):
            break
        hours, has_noon = int(parts[1]), has_noon or bool(parts[4])
        if parts[4]:
            hours = hours % 12 + 12 * ("p" in parts[4].lower())
        if not (parts[3] or parts[4] or by_minutes or by_hours):
            raise InputError(
                f"{table.quote(row, column)} could be hours and minutes, or "
                "minutes and "
                "seconds. Give time_unit='h' for the first, or 'min' for the second."
            )
        whole = 60 * (int(parts[2]) + 60 * hours)
        seconds[row] = whole + float((parts[3] or "0").replace(",", "."))
        seconds[row] /= 60 if by_minutes and not parts[3] else 1
    _require_times(table, column, seconds)
    midnights = np.diff(seconds, prepend=seconds[0]) < -_DAY / 2
    if seconds.max() >= _DAY or "elapsed" in hint or (by_minutes and not has_noon):
        return seconds, "as elapsed time"
    if (np.diff(seconds) > 0).any():
        seconds = seconds + _DAY * np.cumsum(midnights)
    start = seconds.min()
    if has_noon or seconds.max() >= _DAY or re.search("stamp|clock|of day", hint):
        return seconds - start, "as times of day, counted from the earliest"
    if start >= 3600:
        is_time_of_day = start > np.ptp(seconds)
        warn(
            f"{table.quote(int(seconds.argmin()), column)} was taken for "
            f"{'the time of day at time 0' if is_time_of_day else 'elapsed time'}. "
            "To settle it, head the column 'Elapsed time' or 'Time of day'."
        )
        if is_time_of_day:
            return seconds - start, "as times of day, counted from the earliest"
    return seconds, "as elapsed time"


def _require_times(table: Table, column: int, seconds: Array) -> None:
    if np.isnan(seconds).any():
        raise InputError(
            f"{table.quote(int(np.argmax(np.isnan(seconds))), column)} is not a clear "
            "time. Write all times as numbers, as h:mm:ss, or as yyyy-mm-dd hh:mm:ss."
        )


def _dated(
    table: Table, columns: list[int], day_first: bool | None
) -> tuple[Array, str]:
    cells = table.cells(columns[0])
    if set(map(type, cells)) != {str}:
        cells = np.array([str(cell).removesuffix(".0") for cell in cells], object)
    if len(columns) == 2:
        days, last = [], ""
        for cell in cells:  # a date may stand only where it changes
            days.append(last := cell.removesuffix(" 00:00:00") or last)
        cells = [f"{day} {clock}" for day, clock in zip(days, table.cells(columns[1]))]
    found = dates.candidates(cells)
    if day_first is None:
        day_first = _stated_order(table, columns[0])
    if day_first is not None and "" not in found:
        order = dates.DAY_FIRST if day_first else dates.MONTH_FIRST
        found = {order: found[order]}
    furthest = max(found.values(), key=lambda s: np.append(np.isnan(s), True).argmax())
    _require_times(table, columns[0], furthest)
    order = _choose_order(table, columns[0], cells[0], found)
    names = {"%d": "day", "%m": "month", "%y": "year"}
    return found[order], "as dates" + (
        f" with the {names[order[:2]]} first" if order else ""
    )


def _stated_order(table: Table, column: int) -> bool | None:
    """Whether the day is first, if the heading or a title shows the format."""
    header = table.headers[column]
    text = " ".join([header.text, header.unit, header.remark, *table.notes]).lower()
    found = re.search(r"(?<![\w/.-])(dd?[-/.]mm?|mm?[-/.]dd?)[-/.]yy", text)
    return found[1][0] == "d" if found else None


def _choose_order(
    table: Table, column: int, first: str, found: dict[str, Array]
) -> str:
    """The order of day, month and year that reads every row and makes sense of them."""
    steps = {o: np.diff(s) for o, s in found.items() if not np.isnan(s).any()}
    if len(steps) > 1 and dates.YEAR_FIRST in steps:
        usual = [step for order, step in steps.items() if order != dates.YEAR_FIRST]
        if not all(np.abs(step).max(initial=0) > 360 * _DAY for step in usual):
            del steps[dates.YEAR_FIRST]
    in_order = {o: s for o, s in steps.items() if (s >= 0).all() or (s <= 0).all()}
    steps = in_order or steps
    # With day and month swapped, frequent readings would jump by a month at midnight.
    unbroken = [o for o, step in steps.items() if np.abs(step).max(initial=0) < _DAY]
    orders = unbroken or list(steps)
    same = all(np.array_equal(steps[orders[0]], steps[order]) for order in orders)
    if same or (orders[0] == dates.DAY_FIRST and re.match(r"\s*\d+\.", first)):
        return orders[0]
    if orders[:2] == [dates.DAY_FIRST, dates.MONTH_FIRST] and "/" not in first:
        if np.abs(steps[orders[0]]).max() < np.abs(steps[orders[1]]).max():
            return orders[0]
    likely = min(orders, key=lambda order: np.abs(steps[order]).max())
    row = 1 + int(np.argmax(steps[orders[0]] != steps[orders[-1]]))
    if likely == dates.YEAR_FIRST:
        raise InputError(
            f"{table.quote(row, column)} could have its year first or last. Write the "
            "years with four digits."
        )
    is_day = likely == dates.DAY_FIRST
    raise InputError(
        f"{table.quote(row, column)} could have its day or its month first. Give "
        f"day_first={is_day} if it is the {'day' if is_day else 'month'}, or else "
        f"{not is_day}."
    )

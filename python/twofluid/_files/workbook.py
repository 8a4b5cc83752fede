"""A result as an Excel workbook, in engineering units."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from .._base.paths import PathLike, atomic_path
from .._base.plotstyle import labelled
from .._base.summary import NumberText
from .._errors import InputError
from .._results import plots
from .._results.variables import CODES, COLUMNS, NUMBERS, describe, describe_reading
from . import case
from .report.blocks import as_number
from .trends import trends

MAX_VALUES = 5_000_000
_MOST_ROWS, _MOST_COLUMNS = 1_048_575, 16_383

Sheet = tuple[str, Iterable[Iterable[Any]]]


def write_workbook(result: Any, path: PathLike) -> None:
    """Write the summary, the values and the case, a sheet for each."""
    from openpyxl import Workbook

    title, rows = result._table()
    inputs = case.of_result(result).splitlines()
    check_workbook(result, np.size(result.time))
    found = _sheets(result) if "" in result._pipes() else _network_sheets(result)
    sheets: list[Sheet] = [("Summary", [[title], *_ranges_split(rows)]), *found]
    with atomic_path(path) as temporary:
        book = Workbook(write_only=True)
        for name, table in [*sheets, ("Case", [[line] for line in inputs])]:
            sheet = book.create_sheet(sheet_name(name, book.sheetnames))
            sheet.freeze_panes = "A2"
            for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ":
                sheet.column_dimensions[letter].width = 24
            for row in table:
                sheet.append(
                    [
                        excel_cell(sheet, value, as_text=name != "Summary" or not index)
                        if isinstance(value, str)
                        else value
                        for index, value in enumerate(row)
                    ]
                )
        book.save(temporary)


def sheet_name(name: str, taken: Sequence[str]) -> str:
    """A name that Excel allows, and that no other sheet has."""
    allowed = re.sub(r"[^\w ,()+-]", "_", name)[:31].strip(", ") or "Sheet"
    others = (f"{allowed[:26]} ({number})" for number in itertools.count(2))
    used = {each.lower() for each in taken}
    return next(n for n in itertools.chain([allowed], others) if n.lower() not in used)


def excel_cell(sheet: Any, value: Any, as_text: bool = False) -> Any:
    """A cell. Text that is one number becomes that number, shown as the text was."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    number = as_number(value) if not as_text or isinstance(value, NumberText) else None
    if number is not None and math.isfinite(number.value):
        cell, digits = WriteOnlyCell(sheet, number.value), number.split()[0]
        decimals = "0" * len(digits.partition(".")[2])
        shown = "#,##" * ("," in digits) + f"0.{decimals}".rstrip(".")
        shown = "0.00E+00" if "e" in digits else shown
        cell.number_format = shown + f' "{number.unit}"' * bool(number.unit)
        return cell
    if not isinstance(value, str):
        return WriteOnlyCell(sheet, value)
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
    cell.data_type = "s"  # never a formula, whatever it starts with
    return cell


def _ranges_split(rows: list[list[str]]) -> list[list[str]]:
    """A summary in which a range, such as "2 to 5", takes two cells."""

    def ends(cell: str) -> list[str]:
        parts = cell.split(" to ")
        return parts if len(parts) == 2 and all(map(as_number, parts)) else [cell]

    ranged = {i for row in rows for i, cell in enumerate(row) if len(ends(cell)) > 1}
    has_header, found = not rows[0][0], []
    for index, row in enumerate(rows):
        cells = row[:1]
        for column, cell in enumerate(row[1:], 1):
            if not has_header or column not in ranged:
                cells += ends(cell)
            elif index == 0:
                cells += [f"{cell}, least", f"{cell}, most"]
            else:
                cells += (ends(cell) * 2)[:2]
        found.append(cells)
    return found


def _sheets(result: Any) -> Iterator[Sheet]:
    columns = result._stored(COLUMNS)
    if not np.ndim(result.time):
        yield "Profile", _table(result, ["distance", "elevation", *columns])
        yield "Totals", zip(*_table(result, result._names(NUMBERS)))
        return
    numbers = ["time", *result._names(NUMBERS)]
    yield "Trends", _table(result, numbers)
    yield "Last profile", _table(result[-1], ["distance", "elevation", *columns])
    if "slugs" in result._values:
        yield "Slugs (SI)", _slugs(result)
    for name in _maps(result):
        values, label = _shown(result, name)
        header = [f"{label} by time (s) and distance (m)", *result.distance.tolist()]
        body = ([t, *row.tolist()] for t, row in zip(result.time.tolist(), values))
        yield describe(name).label, [header, *body]


def _network_sheets(result: Any) -> Iterator[Sheet]:
    labels, columns = ["Time (s)"], [np.atleast_1d(result.time)]
    for name, key, values in trends(result):
        shown, label = labelled(
            values, describe_reading(key).kind, describe_reading(key).label
        )
        labels.append(f"{name}: {label}")
        columns.append(shown)
    yield "Trends", [labels, *np.transpose(columns).tolist()]
    last = result[-1] if np.ndim(result.time) else result
    for number, (name, pipe) in enumerate(last._pipes().items(), 1):
        table = _table(pipe, ["distance", "elevation", *pipe._stored(COLUMNS)])
        yield f"{number} {name}", table
        if "slugs" in pipe._values and np.ndim(result.time):
            yield f"{number} Slugs (SI) {name}", _slugs(result[name])


def _slugs(run: Any) -> list[list[Any]]:
    return [list(run.slugs.columns), *run.slugs.values.tolist()]


def _maps(result: Any) -> list[str]:
    """The results that get a sheet by time and distance."""
    usual = ["pressure", "temperature", "holdup"]
    return usual if result._cells.whole else list(result._stored(COLUMNS))


def check_workbook(result: Any, rows: int) -> None:
    """Refuse a run like this one, if it is too large with this many times."""
    if "" not in result._pipes():
        per_row = widest = 1 + len(list(trends(result)))
    elif np.ndim(result.time):
        widest = len(result.distance)
        per_row = 1 + len(result._names(NUMBERS)) + widest * len(_maps(result))
    else:
        return
    check_size(per_row, widest, rows)


def check_size(per_row: int, widest: int, rows: int) -> None:
    """Refuse this many values at each of this many times, if they do not fit."""
    if rows * per_row > MAX_VALUES or rows > _MOST_ROWS or widest > _MOST_COLUMNS:
        raise InputError(
            f"The run has {per_row:,} values at each of {rows:,} times. A workbook "
            f"takes {MAX_VALUES:,} in all, and {_MOST_COLUMNS:,} columns. Save as .nc "
            "or .csv, or run with a longer every=, or with variables= and positions=."
        )


def _shown(result: Any, name: str) -> tuple[Any, str]:
    values, label = plots.shown(result, name)
    return (result.get(name) if name in CODES else values), label


def _table(result: Any, names: list[str]) -> list[Iterable[Any]]:
    values, labels = zip(*(_shown(result, name) for name in names))
    return [labels, *zip(*(np.ravel(column).tolist() for column in values))]

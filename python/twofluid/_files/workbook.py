"""A result as an Excel workbook, in engineering units."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._atomic import PathLike, atomic_path
from .._errors import InputError
from .._results import plots
from .._results.variables import CODES, COLUMNS, NUMBERS, describe
from . import case

MAX_VALUES = 5_000_000
_MOST_ROWS, _MOST_COLUMNS = 1_048_575, 16_383

Sheet = tuple[str, Iterable[Iterable[Any]]]


def write_workbook(result: Any, path: PathLike) -> None:
    """Write the summary, the values and the case, a sheet for each."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    def cell(sheet: Any, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        text.data_type = "s"  # never a formula, whatever it starts with
        return text

    title, rows = result._table()
    inputs = case.dumps(result._line, result._settings).splitlines()
    sheets: list[Sheet] = [("Summary", [[title], *rows]), *_sheets(result)]
    with atomic_path(path) as temporary:
        book = Workbook(write_only=True)
        for name, table in [*sheets, ("Case", [[line] for line in inputs])]:
            sheet = book.create_sheet(name[:31])
            sheet.freeze_panes = "A2"
            for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ":
                sheet.column_dimensions[letter].width = 24
            for row in table:
                sheet.append([cell(sheet, value) for value in row])
        book.save(temporary)


def _sheets(result: Any) -> Iterator[Sheet]:
    columns = result._stored(COLUMNS)
    if not np.ndim(result.time):
        yield "Profile", _table(result, ["distance", "elevation", *columns])
        yield "Totals", zip(*_table(result, result._names(NUMBERS)))
        return
    numbers = ["time", *result._names(NUMBERS)]
    maps = ["pressure", "temperature", "holdup"] if result._cells.whole else columns
    times, cells = len(result.time), len(result.distance)
    count = times * (len(numbers) + cells * len(maps))
    if count > MAX_VALUES or times > _MOST_ROWS or cells > _MOST_COLUMNS:
        raise InputError(
            f"{times:,} times of {cells:,} cells make {count:,} values. A workbook "
            f"takes {MAX_VALUES:,}, and {_MOST_COLUMNS:,} cells. Save as .nc or .csv, "
            "or run with a longer every=, or with variables= and positions=."
        )
    yield "Trends", _table(result, numbers)
    yield "Last profile", _table(result[-1], ["distance", "elevation", *columns])
    if "slugs" in result._values:
        slugs = result.slugs
        yield "Slugs (SI)", [list(slugs.columns), *slugs.values.tolist()]
    for name in maps:
        values, label = _shown(result, name)
        header = [f"{label} by time (s) and distance (m)", *result.distance.tolist()]
        body = ([t, *row.tolist()] for t, row in zip(result.time.tolist(), values))
        yield describe(name).label, [header, *body]


def _shown(result: Any, name: str) -> tuple[Any, str]:
    values, label = plots.shown(result, name)
    return (result.get(name) if name in CODES else values), label


def _table(result: Any, names: list[str]) -> list[Iterable[Any]]:
    values, labels = zip(*(_shown(result, name) for name in names))
    return [labels, *zip(*(np.ravel(column).tolist() for column in values))]

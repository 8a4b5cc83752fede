"""A table read from CSV or xlsx."""

import functools
from typing import Any

import numpy as np

from .._base.paths import PathLike
from .._base.units import Array, conversion, nearest
from .._errors import InputError
from . import numbers
from .grid import (
    HEAD,
    MAX_ROWS,
    XLS_MARK,
    XLSX_MARK,
    Grid,
    check_text_size,
    text_grid,
    workbook_grid,
)
from .layout import Names, find_body, find_header, is_filler, parse_header, plain
from .numbers import Cell
from .text import decode, read_bytes


def read_table(
    path: PathLike,
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    names: Names | None = None,
    most_rows: int = MAX_ROWS,
) -> "Table":
    """Read the table in a text file or workbook.

    `names` says whether a plain column name ("molar mass") is one that the caller
    knows, which helps to find the header and the sheet. Errors refer users to `sheet=`
    and `decimal=`, so a public reader should take both.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', got {decimal!r}.")
    data = read_bytes(path, check=lambda f: check_text_size(f, str(path), most_rows))
    if data.startswith(XLSX_MARK):
        grid = workbook_grid(
            data, str(path), sheet, lambda r: find_header(r, names)[1], most_rows
        )
    elif data.startswith(XLS_MARK):
        raise InputError(
            f"{path} is an old or password-protected workbook. Save it as xlsx or CSV."
        )
    elif sheet is not None:
        raise InputError(f"sheet = {sheet!r}, but {path} is no workbook. Leave it out.")
    else:
        grid = text_grid(decode(data, str(path), encoding), str(path))
    return Table(grid, decimal, names)


class Table:
    """Rows of data under `headers`. Columns are given by position, rows from 0.

    Comments, blank rows and repeated headers are left out, and the text above and below
    is in `notes`. In a table with no header, the headings are empty.
    """

    def __init__(self, grid: Grid, decimal: str | None, names: Names | None) -> None:
        self.source, self._delimiter = grid.source, grid.delimiter
        self._decimal = decimal
        rows = grid.rows
        header, score = find_header(rows, names)
        self.headers, start, end = find_body(rows, header) if score else ([], 0, 0)
        heading = None if header is None else rows[header]
        kept = [
            i
            for i, row in enumerate(rows[start:end], start)
            if _starts_with_digit(row) or not (is_filler(row) or row == heading)
        ]
        if not kept or len(self.headers) < 2:
            raise InputError(
                f"{self.source} has no table in its first {HEAD} rows. It needs two "
                "columns or more, with a row of names and numbers below them."
            )
        self._rows = [rows[i] for i in kept]
        self._row_numbers = np.array(kept) + 1
        around = rows[: header or 0] + rows[end : end + HEAD]
        self.notes = " ".join(str(cell)[:200] for row in around for cell in row[:20])
        self._check_width()

    def __len__(self) -> int:
        return len(self._rows)

    def _check_width(self) -> None:
        """An unquoted 1,234 in a comma-separated file shifts the cells after it."""
        if self._delimiter not in (",", " "):
            return
        width = len(self.headers)
        for i, row in enumerate(self._rows):
            if len(row) > width and any(map(numbers.is_numeric, row[width:])):
                raise InputError(
                    f"{self.where(i)} has {len(row)} cells under {width} columns. Put "
                    "quotes around numbers that hold the delimiter, or use semicolons."
                )

    def where(self, row: int, column: int | None = None) -> str:
        """A place in the file, as the user would find it."""
        place = f"{self.source}, row {self._row_numbers[row]}"
        return place if column is None else f"{place}, column {self.label(column)}"

    def label(self, column: int) -> str:
        """A column's name in messages."""
        return repr(self.headers[column].text or column)

    def labels(self) -> str:
        """All the columns' names, for messages."""
        return ", ".join(map(self.label, range(min(len(self.headers), 30))))

    def find(self, *names: str) -> int | None:
        """The first column with one of these names, whatever its case and unit."""
        known = [header.name for header in self.headers]
        return next((known.index(n) for n in map(plain, names) if n in known), None)

    def column(self, key: Any, argument: str) -> int:
        """The column that a user's argument gives by name or position."""
        if type(key) is int and 0 <= key < len(self.headers):
            return key
        texts = [header.text for header in self.headers]
        if isinstance(key, str):
            wanted = parse_header(key)
            if wanted.text.lower() in (lower := [text.lower() for text in texts]):
                return lower.index(wanted.text.lower())
            if (found := self.find(wanted.name)) is not None:
                return found
        raise InputError(
            f"{argument}: {key!r} is not a column of {self.source}."
            f"{nearest(str(key), texts)} Give a position from 0, or one of "
            f"{self.labels()}."
        )

    def _cells(self, column: int) -> list[Cell]:
        return [row[column] if column < len(row) else "" for row in self._rows]

    def text(self, column: int) -> list[str]:
        """A column's cells, trimmed."""
        return [" ".join(str(cell).split()) for cell in self._cells(column)]

    def numbers(self, column: int, blank: float | None = None) -> Array:
        """A column's numbers as written. Empty cells are errors, or else `blank`."""
        return self.read(column, blank)[0]

    def si(
        self,
        column: int,
        kind: str,
        *,
        unit: str | None = None,
        default: str = "",
        blank: float | None = None,
    ) -> Array:
        """A column in SI, from the first of `unit`, the file's unit and `default`."""
        values, found = self.read(column, np.nan if blank is not None else None)
        unit = unit or found or default
        if unit:
            place = f"{self.source}, column {self.label(column)}"
            scale, offset = conversion(unit, kind, place)
            with np.errstate(over="ignore"):
                values = values * scale + offset
            self._check_finite(values, column)
        return values if blank is None else np.where(np.isnan(values), blank, values)

    def read(self, column: int, blank: float | None = None) -> tuple[Array, str]:
        """A column's numbers, and the unit in its cells or else in its heading."""
        cells: list[Any] = self._cells(column)
        values = np.full(len(cells), np.nan if blank is None else float(blank))
        rows: Any = range(len(cells))
        if self._delimiter is None or blank is not None:
            stored = [i for i in rows if isinstance(cells[i], float)]
            values[stored] = [cells[i] for i in stored]
            rows = [
                i
                for i in rows
                if isinstance(cells[i], str) and (blank is None or cells[i].strip())
            ]
            cells = [cells[i] for i in rows]
        unit = self.headers[column].unit
        if cells:
            suffix = numbers.split_suffix(cells[0])[1]
            if suffix and len(cells) > 1 and unit in ("", suffix):
                parts = map(numbers.split_suffix, cells)
                cells = [n if u == suffix else f"{n}?" for n, u in parts]
                unit = suffix
            values[rows] = self._parse(numbers.join(cells), column, rows)
        self._check_finite(values, column)
        return values, unit

    def _check_finite(self, values: Array, column: int) -> None:
        if (bad := np.flatnonzero(np.isinf(values))).size:
            raise InputError(f"{self.where(bad[0], column)}: the number is too large.")

    def _parse(self, lines: str, column: int, rows: Any) -> Array:
        marks = [self._decimal] if self._decimal else numbers.proven_marks(lines)
        if not marks and (doubt := numbers.first_ambiguous(lines)) is not None:
            marks = self._proven_marks
            if not marks and self._delimiter in (",", " ") and "," not in lines:
                marks = ["."]
            if len(marks) != 1:
                raise InputError(
                    f"{self._quote(rows[doubt], column)} could have a decimal mark or "
                    "a thousands separator. Give decimal='.' or decimal=','."
                )
        mark = marks[0] if marks else "."
        if (bad := numbers.first_unreadable(lines, mark)) is not None:
            raise InputError(
                f"{self._quote(rows[bad], column)} is not a number like the others in "
                f"its column (decimal={mark!r}). Correct the cell, or remove the row."
            )
        return numbers.parse(lines, mark)

    def _quote(self, row: int, column: int) -> str:
        cell = self.text(column)[row][:60]
        return f"{self.where(row, column)}: {repr(cell) if cell else 'an empty cell'}"

    @functools.cached_property
    def _proven_marks(self) -> list[str]:
        rows = self._rows[:10_000]
        cells = [c for row in rows for c in row if isinstance(c, str) and len(c) < 60]
        return numbers.proven_marks(numbers.join(cells))


def _starts_with_digit(row: list[Cell]) -> bool:
    """The quick test that most rows of data pass."""
    return bool(row) and (
        isinstance(row[0], float) or row[0].lstrip(" -")[:1].isdigit()
    )

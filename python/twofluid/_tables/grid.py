"""The rows of cells in delimited text and in workbooks."""

import csv
import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from .._base.units import nearest
from .._errors import InputError
from .numbers import Cell, is_numeric

MAX_ROWS = 2_000_000
MAX_TABLE_CELLS = 20_000_000
#: A workbook of this size cannot hold more than `MAX_TABLE_CELLS` numbers.
MAX_UNZIPPED_BYTES = 300_000_000
#: How far down a file its header is looked for.
HEAD = 300
XLSX_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PIECE = 1 << 18

Rows = list[list[Cell]]


class Grid(NamedTuple):
    """Every row of a file or sheet, blank ones included; `source` names it."""

    rows: Rows
    source: str
    delimiter: str | None


def check_size(source: str, rows: int, cells: int, most_rows: int = MAX_ROWS) -> None:
    """Refuse a table that is past the limits."""
    if rows > most_rows or cells > MAX_TABLE_CELLS:
        raise InputError(
            f"{source} is past the limit of {most_rows:,} rows and {MAX_TABLE_CELLS:,} "
            "cells for a table. Thin it out, or remove the columns that are not needed."
        )


def check_text_size(file: BinaryIO, source: str, most_rows: int) -> None:
    """Count a text file's rows and cells piece by piece, in any encoding."""
    piece, rows, cells = file.read(_PIECE), 0, 0
    if piece.startswith((XLSX_MARK, XLS_MARK)):
        return
    end = b"\n" if b"\n" in piece else b"\r"
    delimiter = None
    if len(piece) == _PIECE:  # a shorter file cannot hold too many cells
        head = (
            piece.replace(b"\0", b"").decode("latin-1").lstrip("\xef\xbb\xbf\xff\xfe")
        )
        delimiter = _delimiter(head.replace("\r\n", "\n").replace("\r", "\n"))[0]
    while piece:
        lines = piece.count(end)
        rows += lines
        if delimiter == " ":
            filled = np.frombuffer(piece.replace(b"\0", b""), np.uint8) > ord(" ")
            cells += int(np.count_nonzero(filled[1:] > filled[:-1]))
        elif delimiter:
            cells += piece.count(ord(delimiter)) + lines
        check_size(source, rows, cells, most_rows)
        piece = file.read(_PIECE)


def _delimiter(text: str) -> tuple[str, int]:
    """The delimiter, and the length of a first line that declares it."""
    head = [line[:2000] for line in text[:200_000].split("\n")[:HEAD]]
    if declared := re.match(r'"?sep=([^\n"])"?$', head[0], re.IGNORECASE):
        return declared[1], declared.end()
    scores = {mark: _score(head, mark) for mark in "\t;|,"}
    scores[" "] = _score(head, " ") if not any(scores.values()) else 0
    # A comma may be a decimal one, so it is the last choice among near equals.
    return next(m for m in scores if scores[m] >= 0.6 * max(scores.values())), 0


def text_grid(text: str, source: str) -> Grid:
    """Split text at the delimiter that it uses."""
    delimiter, start = _delimiter(text)
    text = text[start:]
    try:
        return Grid(list(_split(text.split("\n"), delimiter)), source, delimiter)
    except csv.Error as error:
        raise InputError(
            f"{source} is not a table: {error}. Check its quotes."
        ) from None


def _split(lines: list[str], delimiter: str) -> Iterator[list[Cell]]:
    if delimiter == " ":
        for line in lines:
            yield re.findall(r"\S+(?: [(\[][^()\[\]]{0,30}[)\]])?", line)
        return
    reader: Any = csv.reader(
        (line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True
    )
    for number, row in enumerate(reader, 1):
        if reader.line_num > number and '"' in lines[number - 1]:
            # A cell may wrap, but an unclosed quote must not swallow rows of data.
            for cell in row:
                for line in cell.split("\n")[1:]:
                    if delimiter in line and any(
                        map(is_numeric, line.split(delimiter))
                    ):
                        raise csv.Error(f"a quote in row {number} is not closed")
        yield row


def _score(lines: list[str], delimiter: str) -> int:
    """How many lines the delimiter splits into cells with a number among them."""
    rows = (row for line in lines for row in _split([line], delimiter))
    return sum(len(row) > 1 and any(map(is_numeric, row)) for row in rows)


def workbook_grid(
    data: bytes,
    source: str,
    sheet: str | int | None,
    holds_table: Callable[[Rows], int],
    most_rows: int,
) -> Grid:
    """The chosen sheet, or else the only one that `holds_table` scores highest."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNZIPPED_BYTES:
            raise InputError(
                f"{source} unpacks to {size / 1e6:,.0f} MB, and the limit is "
                f"{MAX_UNZIPPED_BYTES / 1e6:,.0f} MB. Save the sheet as CSV."
            )
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            chosen = _choose(book.worksheets, source, sheet, holds_table)
            source = f"{source}, sheet {chosen.title!r}"
            return Grid(list(_sheet_rows(chosen, source, most_rows)), source, None)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything
        raise InputError(
            f"{source} is not a readable xlsx workbook ({error}). "
            "Save it again as xlsx or CSV."
        ) from None


def _choose(
    sheets: list[Any], source: str, sheet: Any, holds_table: Callable[[Rows], int]
) -> Any:
    if sheet is None:
        shown = [each for each in sheets if each.sheet_state == "visible"] or sheets
        scores = [
            holds_table(list(itertools.islice(_sheet_rows(each, source), HEAD)))
            for each in shown
        ]
        enough = min(max(scores), 2)
        found = [each for each, score in zip(shown, scores) if score >= enough]
        if len(found) == 1 or enough == 0:
            return found[0]
        raise InputError(
            f"{source} has tables on {len(found)} sheets. Choose one with sheet=: "
            f"{', '.join(repr(each.title) for each in found)}."
        )
    if type(sheet) is int and 0 <= sheet < len(sheets):
        return sheets[sheet]
    for each in sheets:
        if (
            isinstance(sheet, str)
            and each.title.strip().lower() == sheet.strip().lower()
        ):
            return each
    titles = [each.title for each in sheets]
    raise InputError(
        f"sheet = {sheet!r} is not in {source}.{nearest(str(sheet), titles)} Give a "
        f"position from 0, or one of {', '.join(map(repr, titles))}."
    )


def _sheet_rows(
    sheet: Any, source: str, most_rows: int = MAX_ROWS
) -> Iterator[list[Cell]]:
    sheet.reset_dimensions()  # some writers declare a wrong size
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        check_size(source, number, cells, most_rows)
        yield list(map(_cell, row))


def _cell(value: Any) -> Cell:
    if type(value) in (int, float):
        return float(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None else str(value)

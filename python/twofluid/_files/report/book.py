"""A report as an Excel workbook, in which every number is a number."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..._base import plotstyle as style
from ..._base.paths import PathLike, atomic_path
from ..._base.summary import rounded, trimmed
from ..._results.variables import CODES, COLUMNS, NUMBERS, describe, describe_reading
from ..trends import trends
from ..workbook import check_size, excel_cell, sheet_name
from .blocks import Block, Heading, Picture, Table
from .cases import Case
from .field_units import relabelled
from .numbers import DesignNumber

_PICTURE_PIXELS, _ROW_PIXELS = 750, 20


def write_book(
    path: PathLike,
    title: str,
    description: Sequence[str],
    facts: Mapping[str, str],
    warnings: Sequence[str],
    numbers: Sequence[DesignNumber],
    blocks: Sequence[Block],
    cases: Sequence[Case],
    field: bool,
) -> None:
    """Sheets for the title and warnings, for each chapter, and for each case."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    with atomic_path(path) as temporary:
        values = [each for case in cases for each in _values(case, field)]
        sheet = _Sheet(book, "Report", [120])
        sheet.row([title], bold=True)
        for text in *description, "", *(f"{k}: {v}" for k, v in facts.items()), "":
            sheet.paragraph(text)
        sheet.row(["Warnings"], bold=True)
        for warning in warnings or ["None."]:
            sheet.paragraph(warning)
        if numbers:
            _write_numbers(
                _Sheet(book, "Design numbers", [36, 20, *[12] * 5, 20, 8, 60]), numbers
            )
        for block in blocks:
            if isinstance(block, Heading) and block.level == 2:
                sheet = _Sheet(book, block.text, [44, *[18] * 12])
            else:
                sheet.add(block)
        for name, labels, columns in values:
            sheet = _Sheet(book, name, [20] * len(labels), frozen=True)
            sheet.row(labels, bold=True, wrap=True)
            sheet.values(zip(*columns))
        book.save(temporary)


class _Sheet:
    """A worksheet that is filled from the top."""

    def __init__(
        self, book: Any, name: str, widths: Sequence[int], frozen: bool = False
    ) -> None:
        from openpyxl.utils import get_column_letter

        self._sheet, self._rows = (
            book.create_sheet(sheet_name(name, book.sheetnames)),
            0,
        )
        self._is_prose = len(widths) == 1
        self._sheet.freeze_panes = "A2" if frozen else None
        for index, width in enumerate(widths, 1):
            self._sheet.column_dimensions[get_column_letter(index)].width = width

    def row(
        self, values: Sequence[Any], bold: bool = False, wrap: bool = False
    ) -> None:
        """Add a row. Its first cell is a name, and stays text."""
        from openpyxl.styles import Alignment, Font

        cells = [
            excel_cell(self._sheet, value, as_text=bold or index == 0)
            for index, value in enumerate(values)
        ]
        for cell in cells if bold or wrap else ():
            cell.font, cell.alignment = Font(bold=bold), Alignment(wrap_text=wrap)
        self._sheet.append(cells)
        self._rows += 1

    def paragraph(self, text: str) -> None:
        """Add text."""
        self.row([text], wrap=self._is_prose)

    def values(self, rows: Iterator[Sequence[Any]]) -> None:
        """Add rows of plain values."""
        for row in rows:
            self._sheet.append(
                [
                    excel_cell(self._sheet, v, True) if isinstance(v, str) else v
                    for v in row
                ]
            )

    def add(self, block: Block) -> None:
        """Add a block, and an empty row."""
        if isinstance(block, Heading):
            self.row([block.text], bold=True)
        elif isinstance(block, Table):
            for row in [[block.caption]] * bool(block.caption) + [*block.header]:
                self.row(row, bold=True, wrap=len(row) > 1)
            for row in block.rows:
                self.row(row, bold=len(row) == 1)
        elif isinstance(block, Picture):
            self._picture(block)
        else:
            self.paragraph(block)
        self.row([])

    def _picture(self, picture: Picture) -> None:
        from openpyxl.drawing.image import Image

        image = Image(io.BytesIO(picture.png))
        image.height *= _PICTURE_PIXELS / image.width
        image.width = _PICTURE_PIXELS
        self.row([picture.caption])
        self._sheet.add_image(image, f"A{self._rows + 1}")
        for _ in range(math.ceil(image.height / _ROW_PIXELS)):
            self.row([])


def _write_numbers(sheet: _Sheet, numbers: Sequence[DesignNumber]) -> None:
    header = "Name,Case,Value,Error (±),At least,At most,Unit,Verdict,Cells,Note"
    sheet.row(header.split(","), bold=True)
    for n in numbers:
        known = n.error is not None and n.error < math.inf
        error = rounded(n.error or 0, n.decimals + 1) if known else n.error_text
        limits = [None if x is None else trimmed(x) for x in (n.at_least, n.at_most)]
        sheet.row(
            [n.name, n.case, n.text, error, *limits, n.unit, n.verdict, n.cells, n.note]
        )


def _values(case: Case, field: bool) -> Iterator[tuple[str, list[str], list[Any]]]:
    """The name, the labels and the columns of each sheet of a case's values."""
    result, pipes = case.result, case.result._pipes()

    def sheet(name: str, found: list[tuple[Any, str]]) -> Any:
        labels, columns = [], []
        for values, label in found:
            if field and (changed := relabelled(label, "", 0)):
                values, label = changed[1](values), changed[0]
            labels.append(label)
            columns.append(np.ravel(values).tolist())
        return f"{case.name[: 29 - len(name)]}, {name}", labels, columns

    if case.is_run:
        series = [style.time_axis(result.time)]
        if "" in pipes:
            for key in result._names(NUMBERS):
                series.append(style.labelled(result.get(key), *describe(key)[:2]))
        else:
            for part, key, values in trends(result):
                kind, label, _ = describe_reading(key)
                series.append(style.labelled(values, kind, f"{part}: {label}"))
        check_size(len(series), len(series), len(result.time))
        yield sheet("trends", series)
    last = list((result[-1] if case.is_run else result)._pipes().items())
    if not last:
        return
    keys = [k for k in last[0][1]._stored(COLUMNS) if all(p._has(k) for _, p in last)]
    found: list[tuple[Any, str]] = []
    if "" not in pipes:
        found.append(([name for name, pipe in last for _ in pipe.distance], "Pipe"))
    for key in "distance", "elevation", *keys:
        values = np.concatenate([pipe.get(key) for _, pipe in last])
        kind, label, _ = describe(key)
        found.append(
            (values, label) if key in CODES else style.labelled(values, kind, label)
        )
    yield sheet("last profile" if case.is_run else "profile", found)

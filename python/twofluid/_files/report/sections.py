"""The author's own text, tables and figures, as blocks."""

from __future__ import annotations

import numbers
import re
import reprlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..._base.summary import Summarised, has_header, rounded, trimmed
from ..._errors import InputError
from .blocks import Block, Picture, Table, as_number, paragraphs
from .cases import aligned
from .field_units import in_table, in_text, typeset
from .pictures import png_of


def blocks_of(item: Any, field: bool, heading: str = "") -> Iterator[Block]:
    """What `Report.add_section` makes of an item that stands under a heading."""
    caption = ""
    if isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], str):
        caption, item = item
    figure = getattr(item, "figure", item) if hasattr(item, "get_xlim") else item
    if isinstance(item, str):
        yield from paragraphs(f"{caption}\n\n{item}")
    elif hasattr(type(figure), "savefig"):
        yield Picture(caption or heading, png_of(figure, field))
    else:
        table = table_of(item)
        table = table._replace(caption=caption or table.caption)
        yield in_table(table) if field else table
        for note in item._footnotes() if isinstance(item, Summarised) else ():
            yield in_text(note, "", keep=True) if field else note


def table_of(item: Any) -> Table:
    """A result's summary, a dict, or a table of pandas."""
    if isinstance(item, Summarised):
        title, rows = item._table()
        if not hasattr(item, "meshes"):  # whose last digits are what it shows
            rows = [[row[0], *map(_shortened, row[1:])] for row in rows]
        return Table(title, rows[: has_header(rows)], rows[has_header(rows) :])
    if isinstance(item, Mapping):
        rows = [[str(name), _text(value)] for name, value in item.items()]
        return Table("", [], rows, words=True)
    if hasattr(type(item), "to_frame"):
        item = item.to_frame("" if item.name is None else item.name)
    if hasattr(type(item), "itertuples"):
        return _frame(item)
    raise InputError(
        f"A section cannot hold the {type(item).__name__} {reprlib.repr(item)}. Give "
        "text, a matplotlib figure, a DataFrame, a dict, or a result that prints as a "
        "table."
    )


def _shortened(cell: str) -> str:
    """A summary's five digits are more than a report should claim."""
    if re.fullmatch(r"give \w+=", cell):  # advice for the author, not for the client
        return "not assessed"
    if (number := as_number(cell)) is None or number.unit:
        return cell
    if len(re.sub(r"e.*|\D", "", number).lstrip("0")) < 5:
        return number
    return rounded(number.value) if abs(number.value) < 1e4 else number


def _text(value: Any) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    if isinstance(value, numbers.Real):
        return "–" if value != value else trimmed(float(value))
    if isinstance(value, str) and (number := as_number(value)) and number.unit:
        return f"{number.split()[0]} {typeset(number.unit)}"
    return "–" if value is None else str(value)


def _frame(frame: Any) -> Table:
    def label(name: Any) -> str:
        parts = name if isinstance(name, tuple) else [name]
        return ", ".join(
            f"{p:g}" if isinstance(p, float) else str(p) for p in parts if p != ""
        )

    columns = [_column(frame.iloc[:, index]) for index in range(frame.shape[1])]
    header = [label(name) for name in frame.columns]
    index = frame.index
    if (
        any(index.names)
        or index.dtype.kind != "i"
        or list(index) != list(range(len(index)))
    ):
        if _is_by_row(frame) and all(d.kind == "f" for d in frame.dtypes):
            columns = [list(c) for c in zip(*map(aligned, frame.to_numpy(float)))]
        columns.insert(0, [label(name) for name in index])
        header.insert(0, ", ".join(str(name) for name in index.names if name))
    return Table("", [header], [list(row) for row in zip(*columns)])


def _is_by_row(frame: Any) -> bool:
    """Whether each row is a quantity, with the unit in its name."""
    return any(str(name).endswith(")") for name in frame.index) and not any(
        str(name).endswith(")") for name in frame.columns
    )


def _column(series: Any) -> list[str]:
    if series.dtype.kind == "f":
        values = series.to_numpy(float, na_value=np.nan)
        whole = np.all(np.nan_to_num(values, posinf=0, neginf=0) % 1 == 0)
        return aligned(values, 0 if whole else None)
    if series.dtype.kind in "iu":
        return [str(value) for value in series]  # years have no thousands mark
    return [_text(value) for value in series]

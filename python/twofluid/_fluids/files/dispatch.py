"""Choosing the reader or writer for a fluid file."""

from __future__ import annotations

from collections.abc import Callable

from ..._base.paths import PathLike, to_path, write_text
from ..._errors import InputError
from ..._tables.text import decode, read_bytes
from ..fluid import Fluid
from . import composition, eclipse, tab_fixed, tab_keyword
from .source import Source
from .tab_writer import format_table


def read(
    path: PathLike, label: str | None, sheet: str | int | None, decimal: str | None
) -> Fluid:
    """The work of `Fluid.read`. The contents tell the format, or else the suffix."""
    suffix = to_path(path).suffix.lower()
    data = read_bytes(path)
    if suffix in (".csv", ".xls", ".xlsx", ".xlsm") or data.startswith(b"PK\x03\x04"):
        return composition.read(path, label, sheet, decimal)
    # Web pages and word processors leave no-break spaces.
    source = Source(str(path), decode(data, str(path)).replace("\u00a0", " "))
    reader: Callable[[Source, str | None], Fluid]
    if tab_keyword.STATEMENT.search(source.text):
        reader = tab_keyword.read
    elif suffix == ".e300" or eclipse.KEYWORD.search(source.text):
        reader = eclipse.read
    elif suffix == ".tab" or tab_fixed.FLAGS.search(source.text[:2000]):
        reader = tab_fixed.read
    else:
        return composition.read(path, label, sheet, decimal)
    if sheet is not None or decimal is not None:
        raise InputError(f"{path} is no spreadsheet: leave out sheet and decimal.")
    return reader(source, label)


def write(fluid: Fluid, path: PathLike, label: str | None) -> None:
    """The work of `Fluid.write`."""
    if to_path(path).suffix.lower() != ".tab":
        raise InputError(f"Cannot write {path}: a PVT table's name must end in .tab.")
    table = fluid.table()
    write_text(path, format_table(table, label))

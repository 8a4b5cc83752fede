"""Choosing the reader or writer for a fluid file."""

from __future__ import annotations

from ..._atomic import PathLike, to_path, write_text
from ..._errors import InputError
from ..fluid import Fluid
from . import eclipse, tab_fixed, tab_keyword
from .source import Source


def read(path: PathLike, label: str | None) -> Fluid:
    """The work of `Fluid.read`."""
    source = Source(str(path), to_path(path).read_text(errors="replace"))
    suffix = to_path(path).suffix.lower()
    if tab_keyword.STATEMENT.search(source.text):
        return tab_keyword.read(source, label)
    if suffix == ".e300" or eclipse.KEYWORD.search(source.text):
        if label is not None:
            raise InputError(f"{path} holds one fluid, with no label: leave label out.")
        return eclipse.read(source)
    return tab_fixed.read(source, label)


def write(fluid: Fluid, path: PathLike, label: str | None) -> None:
    """The work of `Fluid.write`."""
    if to_path(path).suffix.lower() != ".tab":
        raise InputError(f"Cannot write {path}: a PVT table's name must end in .tab.")
    table = fluid.table()
    write_text(path, tab_keyword.format_table(table, label))

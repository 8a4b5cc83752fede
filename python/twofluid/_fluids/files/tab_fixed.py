"""OLGA's PVT tables in the fixed format: captions, each followed by numbers."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np

from ..._base.units import Array
from ..columns import COLUMNS, BadNode, is_water
from ..table import FluidTable
from .source import NUMBER, Source

# Fortran leaves no blank before a minus sign that fills its field.
_BETWEEN = re.compile(r"[\s,]+|(?<=[0-9.])(?=-)")
_NUMBER = re.compile(NUMBER)
FLAGS = re.compile(r"\b(?:WATER-OPTION|ENTROPY|NONEQ)\b", re.I)


@dataclass
class _Run:
    """A line of text, and the lines of numbers under it."""

    line: int
    caption: str
    rows: list[list[float]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    @property
    def values(self) -> Array:
        return np.array([value for row in self.rows for value in row])

    def line_of(self, index: int) -> int:
        ends = np.cumsum([len(row) for row in self.rows])
        return self.lines[int(np.searchsorted(ends, index, side="right"))]


def read(source: Source, label: str | None) -> FluidTable:
    """The table with this label, or the only one."""
    runs = _runs(source)
    if not runs:
        raise source.error(1, "the file is empty.")
    count = 1
    if [len(row) for row in runs[0].rows] == [1]:
        count = _whole(source, runs[0].rows[0][0], runs[0].lines[0], "fluids", 1)
        del runs[0]
    tables: list[FluidTable] = []
    while runs or len(tables) < count:
        if not runs:
            raise source.error(
                source.last_line,
                f"the file ends after {len(tables)} of its {count} fluids.",
            )
        tables.append(_table(source, runs, f"fluid{len(tables) + 1}"))
    return tables[source.choose([table.label for table in tables], label)]


def _runs(source: Source) -> list[_Run]:
    runs: list[_Run] = []
    for line, text in enumerate(source.text.split("\n"), 1):
        text = text.partition("!")[0].strip()
        words = [word for word in _BETWEEN.split(text) if word]
        numeric = [bool(_NUMBER.fullmatch(word)) for word in words[:2]]
        if numeric and all(numeric) and runs:
            runs[-1].rows.append([source.number(w, line, "the line") for w in words])
            runs[-1].lines.append(line)
        elif words:
            # Of several lines of text before a table's first numbers, one is its title.
            if runs and not runs[-1].rows and len(runs) == 1:
                if FLAGS.search(runs[0].caption):
                    continue
                runs.pop()
            runs.append(_Run(line, text))
    return runs


def _whole(source: Source, value: float, line: int, what: str, least: int) -> int:
    if not (least <= value <= 100_000 and value == int(value)):
        raise source.error(line, f"{value:g} cannot be the number of {what}.")
    return int(value)


def _table(source: Source, runs: list[_Run], unnamed: str) -> FluidTable:
    """Take one table from the front of `runs`."""
    title = runs.pop(0)
    flags = {flag.upper() for flag in FLAGS.findall(title.caption)}
    water = "WATER-OPTION" in flags
    p, t, total_water = _grid(source, title, "NONEQ" in flags, water)
    codes = [
        code
        for code in COLUMNS
        if (water or not is_water(code)) and ("ENTROPY" in flags or code[:2] != "SE")
    ]
    blocks: dict[str, _Run] = {}
    for code in codes:
        if not runs:
            raise source.error(
                source.last_line,
                f"the file ends after {len(blocks)} of the {len(codes)} blocks that "
                f"the title on line {title.line} calls for. Is it cut short?",
            )
        block = blocks[code] = runs.pop(0)
        if (found := sum(map(len, block.rows))) != len(p) * len(t):
            raise source.error(
                block.lines[-1] if block.lines else block.line,
                f"the block {block.caption[:40]!r} of line {block.line} ends with "
                f"{found} numbers, not {len(p)} x {len(t)}. "
                "The file may be cut short or damaged.",
            )
    if runs and sum(map(len, runs[0].rows)) == len(p) * len(t):
        if len(runs[0].rows[0]) > 3:
            raise source.error(
                runs[0].line,
                f"there are more than the {len(codes)} blocks that the title on line "
                f"{title.line} calls for. Does it lack WATER-OPTION or ENTROPY?",
            )
    columns = {k: block.values.reshape(len(p), len(t)) for k, block in blocks.items()}
    label = " ".join(FLAGS.sub(" ", title.caption).replace("'", " ").split())
    with source.at(title.line):
        try:
            return FluidTable(p, t, columns, label or unnamed, total_water)
        except BadNode as error:
            raise source.error(
                blocks[error.code].line_of(error.node), str(error)
            ) from None


def _grid(
    source: Source, title: _Run, listed: bool, water: bool
) -> tuple[Array, Array, float]:
    """Pressures, temperatures and the total water fraction."""
    # In a file of several fluids, each one's index comes first.
    start = int(bool(title.rows) and len(title.rows[0]) == 1)
    if len(title.rows) <= start or len(title.rows[start]) not in (2, 3):
        raise source.error(
            title.line,
            "expected the title of a PVT table, and under it the numbers of pressures "
            "and temperatures. Fluid files are OLGA tables (.tab), Eclipse 300 files, "
            "or compositions in .csv or .xlsx.",
        )
    sizes, line = title.rows[start], title.lines[start]
    rows = _whole(source, sizes[0], line, "pressures", 2)
    width = _whole(source, sizes[1], line, "temperatures", 2)
    values = title.values[start + len(sizes) :]
    axes = rows + width if listed else 4
    # The bubble and dew pressures may follow, one of each per temperature.
    if len(values) not in (axes, axes + 2 * width):
        described = "listed axes (NONEQ)" if listed else "steps and first values"
        raise source.error(
            title.lines[-1],
            f"a {rows} x {width} grid with {described} and saturation pressures "
            f"takes {axes + 2 * width} numbers, but there are {len(values)}.",
        )
    if np.abs(values[:axes]).max() > 1e12:
        raise source.error(line, "the grid that follows has an impossible value.")
    if listed:
        p, t = values[:rows], values[rows:axes]
    else:
        p = values[2] + values[0] * np.arange(rows)
        t = values[3] + values[1] * np.arange(width)
    return p, t + 273.15, sizes[2] if water and len(sizes) == 3 else 0.0

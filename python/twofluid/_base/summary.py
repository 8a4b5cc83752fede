"""Results that show themselves as a table."""

from __future__ import annotations

import html
import math
from collections.abc import Sequence

from .plotstyle import time_unit
from .units import from_si


class Summarised:
    """Prints as a table, in text or in a notebook."""

    def _table(self) -> tuple[str, list[list[str]]]:
        """The summary's title and rows."""
        raise NotImplementedError

    def _footnotes(self) -> Sequence[str]:
        """Sentences to show under the table."""
        return ()

    def summary(self) -> str:
        """The key figures as a table of text, in engineering units."""
        title, rows = self._table()
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = [
            "  ".join(
                [row[0].ljust(widths[0])]
                + [cell.rjust(width) for cell, width in zip(row[1:], widths[1:])]
            ).rstrip()
            for row in rows
        ]
        return "\n".join([title, *lines, *self._footnotes()])

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        notes = (f"<p>{html.escape(note)}</p>" for note in self._footnotes())
        return self._html_table() + "".join(notes)

    def _html_table(self) -> str:
        title, rows = self._table()
        heads = rows[: has_header(rows)]
        body = "".join(
            f"<tr>{''.join(f'<th>{html.escape(cell)}</th>' for cell in row)}</tr>"
            for row in heads
        ) + "".join(
            f"<tr><th style='text-align:left'>{html.escape(row[0])}</th>"
            + "".join(f"<td>{html.escape(cell)}</td>" for cell in row[1:])
            + "</tr>"
            for row in rows[len(heads) :]
        )
        return f"<table><caption>{html.escape(title)}</caption>{body}</table>"


def fields_text(result: object, leave_out: Sequence[str] = ()) -> str:
    """A dataclass's repr, with six digits in place of seventeen."""
    fields = (
        f"{name}={value:.6g}" if isinstance(value, float) else f"{name}={value!r}"
        for name, value in vars(result).items()
        if name not in leave_out and name[0] != "_"
    )
    return f"{type(result).__name__}({', '.join(fields)})"


def has_header(rows: Sequence[Sequence[str]]) -> bool:
    """Whether a summary's first row names its columns."""
    if not rows:
        return False
    name, *cells = rows[0]
    return name in ("", "Cells") or bool(cells) and all(c.endswith(")") for c in cells)


class NumberText(str):
    """A number as it is printed. It keeps its whole value, for a workbook."""

    value: float
    unit: str

    @staticmethod
    def of(text: str, value: float, unit: str = "") -> NumberText:
        """The text of a value, followed by any unit."""
        made = NumberText(f"{text} {unit}".rstrip())
        made.value, made.unit = float(value), unit
        return made


def figure_text(value: float) -> str:
    """A number for a summary, to five significant digits."""
    text = f"{value:,.0f}" if 1e5 <= abs(value) < 1e12 else f"{value + 0.0:.5g}"
    return NumberText.of(text, value)


def decimals_for(size: float, digits: int = 3) -> int:
    """The decimals that give a number this many digits, or one more after a first 1."""
    if not 0 < abs(size) < math.inf:
        return 0
    return digits - 1 - math.floor(math.log10(abs(size)) - math.log10(2) + 1e-12)


def rounded(value: float, decimals: int | None = None, unit: str = "") -> NumberText:
    """A number with its thousands marked, by default to three or four digits."""
    if not math.isfinite(value):
        words = "unknown" if math.isnan(value) else "-" * int(value < 0) + "infinite"
        return NumberText.of(words, value)
    decimals = decimals_for(value) if decimals is None else decimals
    shown = round(float(value), decimals) + 0.0
    if shown and not 1e-4 <= abs(shown) < 1e12:
        return NumberText.of(f"{shown:.3g}", value, unit)
    return NumberText.of(f"{shown:,.{max(decimals, 0) if shown else 0}f}", value, unit)


def trimmed(value: float, unit: str = "", digits: int = 4) -> NumberText:
    """A number without trailing zeros, as suits one that a person chose."""
    if not math.isfinite(value):
        return rounded(value)
    text = rounded(value, max(decimals_for(value, digits), 0))
    is_decimal = "." in text and "e" not in text
    return NumberText.of(
        text.rstrip("0").rstrip(".") if is_decimal else text, value, unit
    )


def time_text(seconds: float, unit: str | None = None) -> NumberText:
    """A time in the unit that suits it, such as "6 h"."""
    unit = unit or (time_unit(seconds) if seconds else "s")
    return trimmed(from_si(seconds, "time", unit), unit, 3)

"""Results that show themselves as a table."""

from __future__ import annotations

import html
from collections.abc import Sequence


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
        body = "".join(
            f"<tr><th style='text-align:left'>{html.escape(row[0])}</th>"
            + "".join(f"<td>{html.escape(cell)}</td>" for cell in row[1:])
            + "</tr>"
            for row in rows
        )
        return f"<table><caption>{html.escape(title)}</caption>{body}</table>"


def figure_text(value: float) -> str:
    """A number for a summary, to five significant digits."""
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e12 else f"{value + 0.0:.5g}"

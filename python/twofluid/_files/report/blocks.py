"""What a report is made of, whichever file it goes to."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._base.summary import NumberText

NUMBER = r"[-+]?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:[eE][-+]?\d+)?"
_NUMBER_AND_UNIT = re.compile(rf"({NUMBER})(?: (%|°?[^\W\d][\w/°·]*))?")


class Heading(NamedTuple):
    """Starts a chapter, or at `level` 3 a part of one."""

    text: str
    level: int = 2


class Table(NamedTuple):
    """Cells of text, of which the first in a row names it.

    Equal neighbours in a row of the `header` are one heading. A row of one cell is
    the heading of the rows below it. A table of `words` is aligned to the left,
    and a page may run the rows of a `dense` one together under their headings.
    """

    caption: str
    header: Sequence[Sequence[str]]
    rows: Sequence[Sequence[Any]]
    words: bool = False
    dense: bool = False


class Slider(NamedTuple):
    """Curves that move over a picture, which is `size` units wide and high.

    Each curve has its colour and its points' `x`. A frame has its caption, and then
    the `y` of every curve, counted from the top.
    """

    size: tuple[int, int]
    colours: list[str]
    x: list[list[int]]
    frames: list[list[Any]]


class Picture(NamedTuple):
    """A PNG image."""

    caption: str
    png: bytes
    slider: Slider | None = None


#: Plain text is a paragraph.
Block = Heading | Table | Picture | str


def as_number(cell: Any) -> NumberText | None:
    """A cell that holds one number, with or without a unit."""
    if isinstance(cell, NumberText):
        return cell
    if isinstance(cell, str) and (found := _NUMBER_AND_UNIT.fullmatch(cell.strip())):
        return NumberText.of(found[1], float(found[1].replace(",", "")), found[2] or "")
    return None


def paragraphs(text: str) -> list[str]:
    """Text, split at its blank lines."""
    return [
        " ".join(part.split()) for part in re.split(r"\n\s*\n", text) if part.strip()
    ]

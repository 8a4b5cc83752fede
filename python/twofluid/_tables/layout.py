"""Finding the header and the data among titles, units, blank rows and notes."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from .._base.unit_table import KINDS
from .._base.units import listed_spelling
from .grid import HEAD, Rows
from .numbers import Cell, is_numeric

Names = Callable[[str], object]

_BRACKETS = re.compile(r"(.*?)[(\[{](.*)[)\]}](.*)")
_DATUM = re.compile(r"(m|ft)(?:asl|amsl|msl|lat|md|tvd|tvdss|ss|r?kb|b?rt|od)", re.I)
_MISSING = re.compile(r"n/?a|nan|null|none|nil|tb[cd]|-+|\?+|#[a-z/0]+[!?]?", re.I)
_TOTAL = re.compile(
    r"(grand )?(totals?( length)?|sum|summe|average|mean)\W*(\(.*\))?|notes?:.*", re.I
)


class Header(NamedTuple):
    """A column's heading: as written, its plain lower-case name, and its unit."""

    text: str
    name: str
    unit: str


def plain(text: str) -> str:
    """Lower-case words without accents or punctuation."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).replace("Δ", "delta ")
    letters = unicodedata.normalize("NFKD", text.casefold())
    letters = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters))


def _is_unit(text: str) -> bool:
    return any(listed_spelling(text, kind) for kind in KINDS)


def _unit(text: str) -> str:
    """The unit in "(m)", "m below MSL" or "mTVD"."""
    text = text.strip()
    if text[:1] in ("(", "[", "{"):
        text = text[1:].rstrip(")]}").strip()
    first = re.split(r"[\s,]", text)[0]
    if datum := _DATUM.fullmatch(first):
        return datum[1]
    is_height = not _is_unit(text) and first.lower() in ("m", "ft", "metres", "feet")
    return first if is_height else text.strip("-")


def parse_header(cell: Cell, unit: Cell = "") -> Header:
    """Read "Length (m)", "length_m" or "Length in ft", over an optional unit cell."""
    text = unicodedata.normalize("NFKC", str(cell)[:200].replace("º", "°"))
    text = " ".join(text.split()).lstrip("# ")
    name, found = text, ""
    if match := _BRACKETS.fullmatch(text):
        name, found = match[1] + match[3], _unit(match[2])
    else:
        for gap in re.finditer(r"(?: in | ?[,/] ?|[ _])", text):
            rest = _unit(text[gap.end() :].replace("_", "/"))
            # In "coordinate y" or "delta t" the last letter is no year or tonne.
            if gap.start() and rest.lower() not in ("", "y", "t") and _is_unit(rest):
                name, found = text[: gap.start()], rest
                break
    return Header(text, plain(name), _unit(str(unit)[:200]) or found)


def _filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if not isinstance(cell, str) or cell.strip()]


def _is_comment(row: list[Cell]) -> bool:
    first = str(_filled(row)[0]).lstrip()
    return first.startswith(("#", "//", "!")) and not _MISSING.fullmatch(first)


def is_filler(row: list[Cell]) -> bool:
    """Whether a row is blank, a comment, or a ruled line."""
    if not _filled(row) or _is_comment(row):
        return True
    return all(re.fullmatch(r"\s*[-=_*:]{3,}\s*", str(cell)) for cell in _filled(row))


def _has_number(row: list[Cell]) -> bool:
    return any(map(is_numeric, row)) and not _is_comment(row)


def _is_unit_row(row: list[Cell]) -> bool:
    cells = [str(cell).strip() for cell in _filled(row)]
    return not _has_number(row) and any(
        cell[0] in "([" or (_unit(cell) and _is_unit(_unit(cell))) for cell in cells
    )


def find_header(rows: Rows, names: Names | None) -> tuple[int | None, int]:
    """The header's row, if any, and its score: 0 for no table, 1 more for each name.

    It is the row of text with the most known names, then the most numbers below it.
    """
    head = [row[:200] for row in rows[:HEAD]]
    numeric = [_has_number(row) for row in head]
    texts = [
        i
        for i, row in enumerate(head)
        if len(_filled(row)) > 1 and not any(map(is_numeric, row))
    ]
    ranks = []
    for i in texts:
        known = sum(bool(names(parse_header(c).name)) for c in head[i]) if names else 0
        if not known and (
            is_filler(head[i]) or (i - 1 in texts and _is_unit_row(head[i]))
        ):
            continue
        later = (j for j in texts if j > i + 1 and not is_filler(head[j]))
        below = sum(numeric[i : next(later, HEAD)])
        if any(numeric[i:]) and (known or below > sum(numeric[:i])):
            ranks.append((known, below > 0, -i if known else below, i))
    if not ranks:
        return None, int(any(numeric))
    return max(ranks)[3], 1 + max(ranks)[0]


def find_body(rows: Rows, header: int | None) -> tuple[list[Header], int, int]:
    """The columns' headings, and the start and end of the rows of data."""
    if header is None:
        start = next(i for i, row in enumerate(rows) if _has_number(row))
        while start + 1 < len(rows) and len(_filled(rows[start])) < 2:
            start += 1
        headers = [Header("", "", "")] * len(rows[start])
    else:
        start, units = header + 1, []
        while is_filler(rows[start]) and start + 1 < len(rows):
            start += 1
        if _is_unit_row(rows[start]):
            start, units = start + 1, rows[start]
        headers = [
            parse_header(cell, units[i] if i < len(units) else "")
            for i, cell in enumerate(rows[header][:1000])
        ]
    first: list[Cell] = next((row for row in rows[start:] if _has_number(row)), [])
    columns = [i for i, cell in enumerate(first) if is_numeric(cell)]
    end = len(rows)
    while end > start and _is_note(rows, end - 1, columns):
        end -= 1
    return headers, start, end


def _is_note(rows: Rows, index: int, columns: list[int]) -> bool:
    """Whether a row at the table's foot is something other than data, sound or not."""
    row = rows[index]
    if is_filler(row):
        return True
    label = str(_filled(row)[0]).strip()
    if _TOTAL.fullmatch(label[:200]):
        return True
    cells = [row[i] for i in columns if i < len(row)]
    if not any(map(is_numeric, cells)):
        missing = any(_MISSING.fullmatch(str(cell).strip()) for cell in cells)
        return not missing or is_filler(rows[index - 1])
    if len(_filled(row)) == 1:
        return re.search(r"\d[-/.]\d+[-/.]\d|[^\W\d]{3}", label) is not None
    # "Revision, 3" in a block of its own, with its label where a number belongs.
    for above in reversed(rows[max(index - 20, 0) : index + 1]):
        if is_filler(above):
            return True
        lead = str(above[columns[0]]).strip() if columns[0] < len(above) else ""
        if not lead[:1].isalpha() or _MISSING.fullmatch(lead):
            break
    return False

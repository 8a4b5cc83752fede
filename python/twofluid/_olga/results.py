"""Reading OLGA's trend (.tpl) and profile (.ppl) files."""

import re
import warnings
from typing import Any

import numpy as np

from .._base.paths import PathLike
from .._base.units import Array, conversion
from .._errors import InputError
from .._tables import read_text
from .dataset import TITLES, Branch, Series, attribute, build_dataset, key

MAX_BYTES = 1_000_000_000

_ENTRY = re.compile(r"([^\s']+)\s*((?:'[^']*'\s*)+?)'\(([^']*)\)\s*'\s*'(.*)'[^']*")


class _Lines:
    """A file's lines in turn, without the blank ones."""

    def __init__(self, text: str, source: str) -> None:
        self.source, self.number = source, 0
        self._lines = text.split("\n")

    def ended(self) -> bool:
        while self.number < len(self._lines) and not self._lines[self.number].strip():
            self.number += 1
        return self.number == len(self._lines)

    def error(self, expected: str) -> InputError:
        found = self._lines[self.number - 1].strip()[:80]
        return InputError(
            f"{self.source}, line {self.number}: expected {expected}, found "
            f"{repr(found) if found else 'the end of the file'}. "
            "Use the file as OLGA wrote it."
        )

    def take(self, expected: str) -> str:
        if self.ended():
            raise self.error(expected)
        self.number += 1
        return self._lines[self.number - 1].strip()

    def match(self, pattern: str, expected: str) -> re.Match[str]:
        if found := re.fullmatch(pattern, self.take(expected), re.IGNORECASE):
            return found
        raise self.error(expected)

    def quoted(self, expected: str) -> str:
        return self.match("'(.*)'", f"{expected} in quotes")[1].strip()

    def count(self, expected: str) -> int:
        return int(self.match("[0-9]{1,9}", expected)[0])

    def scale(self, caption: str, kind: str) -> float:
        """The size in SI of the unit on a line such as GEOMETRY ' (M) '."""
        unit = self.match(rf"{caption}\s*'\s*\((.*)\)\s*'", f"{caption} and a unit")[1]
        if kind == "time" and unit.strip() == "M":
            unit = "min"
        return conversion(unit, kind, f"{self.source}, line {self.number}")[0]

    def numbers(self, count: int, what: str) -> Array | None:
        """Numbers that fill whole lines; None if the file ends first."""
        expected = f"{count} numbers for {what}"
        words: list[str] = []
        values: list[float] = []
        while len(values) < count:
            if self.ended():
                return None
            words = self.take(expected).split()
            if self.number == len(self._lines) and _is_cut_short(words):
                return None
            try:
                values += map(float, words)
            except ValueError:
                raise self.error(expected) from None
        if len(values) > count:
            raise self.error(expected)
        return np.array(values)


def _is_cut_short(words: list[str]) -> bool:
    """Whether a last line, which has no line end, stops inside a number."""
    exponents = [len(word.lower().partition("e")[2]) for word in words[-2:]]
    return exponents[-1] < exponents[0]


def read_results(path: PathLike) -> Any:
    """The file as an xarray Dataset, in SI."""
    lines = _Lines(read_text(path, MAX_BYTES), str(path))
    attrs = {"source": lines.quoted("the program's version")}
    title = lines.match("|".join(TITLES.values()), "TIME PLOT or PROFILE PLOT")[0]
    while (caption := lines.match("[A-Z ]+", "NETWORK")[0]).upper() != "NETWORK":
        attrs[attribute(caption)] = lines.quoted(caption)
    with np.errstate(over="ignore", invalid="ignore"):
        branches = _branches(lines)
        lines.match("CATALOG", "CATALOG")
        series = [_entry(lines) for _ in range(lines.count("the number of variables"))]
        to_seconds = lines.scale("TIME SERIES", "time")
        if title.upper() == TITLES[".tpl"]:
            table = _records(lines, [(1 + len(series), "a time and its values")])[0]
            time, columns = table[:, 0], list(table.T[1:])
        else:
            branches = _named_as_in_catalogue(branches, series, lines.source)
            faces = {branch.name: len(branch.distance) for branch in branches}
            sizes = [
                (faces[s.place] - (not s.on_faces), key(s.variable, s.place))
                for s in series
            ]
            times, *columns = _records(lines, [(1, "a time"), *sizes])
            time = times[:, 0]
        for entry, column in zip(series, columns):
            _, scale, offset = entry.to_si()
            column *= scale
            column += offset
        return build_dataset(
            time * to_seconds, branches, list(zip(series, columns)), attrs
        )


def _branches(lines: _Lines) -> list[Branch]:
    count = lines.count("the number of branches")
    scale = lines.scale("GEOMETRY", "length")
    branches: dict[str, Branch] = {}
    for _ in range(count):
        lines.match("BRANCH|ANNULUS", "BRANCH")
        name = lines.quoted("a branch's name")
        if not name or key("", name) in branches:
            raise lines.error("a new branch name")
        faces = lines.count("the number of sections") + 1
        axes = []
        for what in ("distances", "elevations"):
            values = lines.numbers(faces, f"the {what} of {name!r}")
            if values is None or faces < 2 or not np.isfinite(values).all():
                raise lines.error(f"the {what} of {name!r}")
            axes.append(values * scale)
        branches[key("", name)] = Branch(name, *axes)
    return list(branches.values())


def _entry(lines: _Lines) -> Series:
    expected = "a variable with its quoted location, unit and description"
    found = _ENTRY.fullmatch(lines.take(expected)[:2000])
    if found is None:
        raise lines.error(expected)
    location = tuple(item.strip() for item in re.findall("'([^']*)'", found[2]))
    return Series(found[1], location, found[3].strip(), found[4])


def _named_as_in_catalogue(
    branches: list[Branch], series: list[Series], source: str
) -> list[Branch]:
    """The geometry may spell a branch's name with other case and punctuation."""

    def letters(name: str) -> str:
        return re.sub(r"[\W_]", "", name).lower()

    names = [branch.name for branch in branches]
    places = dict.fromkeys(entry.place for entry in series)
    for place in places:
        if place not in names:
            alike = [
                n for n in names if n not in places and letters(n) == letters(place)
            ]
            if len(alike) != 1 or not place:
                raise InputError(
                    f"{source} has a profile along {place!r}, but its branches are "
                    f"{', '.join(map(repr, names))}. Make the names agree."
                )
            names[names.index(alike[0])] = place
    return [branch._replace(name=name) for branch, name in zip(branches, names)]


def _records(lines: _Lines, parts: list[tuple[int, str]]) -> list[Array]:
    """For each part of a record, its numbers at every time. The time comes first."""
    records: list[list[Any]] = []
    while not lines.ended():
        record = [lines.numbers(count, what) for count, what in parts]
        if record[0] is None or record[-1] is None:
            if records:
                warnings.warn(
                    f"{lines.source} ends part way through its last time, which is "
                    "left out. The run may still be going, or have been stopped.",
                    stacklevel=4,
                )
            break
        if not np.isfinite(record[0][0]):
            raise lines.error("a record that starts with a finite time")
        records.append(record)
    if not records:
        raise lines.error("the values for one time at least")
    return [np.array(part) for part in zip(*records)]

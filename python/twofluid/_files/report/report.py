"""`Report`: cases, design numbers and the author's own sections, for a client."""

from __future__ import annotations

import datetime
import re
import reprlib
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import _version
from ..._base.choices import choose
from ..._base.paths import PathLike, check_writable, to_path, write_text
from ..._base.summary import Summarised
from ..._base.units import Value
from ..._errors import InputError
from ..._results.result import Recorded
from ..._runs.cooldown import Cooldown

if TYPE_CHECKING:
    from .blocks import Block
    from .cases import Case
    from .numbers import DesignNumber

_LONG_LIST = re.compile(r"\[\n(?:    [-+\w., ]+\n){12,} *\]")


class Report(Summarised):
    """A report on a study, to save as a web page or as a workbook.

    It starts with its warnings. The design numbers, the basis of design and the cases
    side by side follow, then your own sections, and then each run in detail. The page
    is one file that works offline, and a browser prints it to PDF.

    Parameters
    ----------
    title : str
    description : str, optional
        What the study is for and what it found. Blank lines separate paragraphs.
    version : str, optional
        Of the report, such as "Rev A". TwoFluid's own version is always given.
    date : str or datetime.date, optional
        By default today's.
    basis : dict, optional
        Your own rows for the basis of design, such as
        ``{"Design pressure": "345 barg"}``. The fluid, the pipes, the boundaries and
        the equipment are read from the cases.
    units : {"SI", "field"}
        "SI" shows bar, °C, m and kg/s, and any unit that you name. "field" converts
        the numbers, the tables and the figures to psi, °F, ft, bbl and lb/s.

    Examples
    --------
    >>> report = Report("Export line")
    >>> report.add_number("Inlet pressure", 152e5, "bara", at_most="150 bara")
    >>> report.warnings
    ('Inlet pressure: 152.0 bara breaks its limit (≤ 150 bara).',)
    """

    def __init__(
        self,
        title: str,
        description: str = "",
        *,
        version: str = "",
        date: str | datetime.date | None = None,
        basis: Mapping[str, Any] | None = None,
        units: str = "SI",
    ) -> None:
        self._title = _text(title, "title")
        self._description = _text(description, "description")
        self._version = _text(
            str(version) if isinstance(version, int) else version, "version"
        )
        date = datetime.date.today() if date is None else date
        self._date = (
            f"{date:%Y-%m-%d}"
            if isinstance(date, datetime.date)
            else _text(date, "date")
        )
        if not isinstance(basis, Mapping | None):
            raise InputError(
                'basis must be a dict such as {"Design pressure": "345 barg"}, got '
                f"{reprlib.repr(basis)}."
            )
        self._basis = dict(basis or {})
        self._field = choose(units, "units", ["si", "field"]) == "field"
        self._cases: dict[str, Case] = {}
        self._notes: dict[str, list[str]] = {}
        self._numbers: dict[tuple[str, str], DesignNumber] = {}
        self._sections: dict[str, list[Block]] = {}
        self._warnings: list[str] = []

    def add_case(self, name: str, result: Any, description: str = "") -> None:
        """Add a calculation. A case of the same name is replaced.

        Its inputs go into the basis of design, its key figures stand beside those of
        the other cases, and its notes go into the warnings. A run also gets plots over
        time, and one along its route with a time slider.

        Parameters
        ----------
        name : str
        result : Profile, History, NetworkProfile, NetworkHistory or Cooldown
        description : str, optional
            What the case stands for.
        """
        from .cases import Case
        from .notes import warnings_of

        name, description = _text(name, "name"), _text(description, "description")
        if isinstance(result, Cooldown):
            case = Case(name, description, result.history, result._model, "Shut-in")
        elif isinstance(result, Recorded):
            steady = "State of a run" if np.any(result.time) else "Steady state"
            kind = "Transient" if np.ndim(result.time) else steady
            case = Case(name, description, result, getattr(result, "_model"), kind)
        else:
            raise InputError(
                f"The case {name!r} must be the result of steady(), transient() or "
                f"cooldown(), got a {type(result).__name__}. Other results go into "
                "add_section."
            )
        self._notes[name], self._cases[name] = warnings_of(case.result), case

    def add_number(
        self,
        name: str,
        value: Any,
        unit: str | None = None,
        *,
        at_least: Value = None,
        at_most: Value = None,
        error: Value = None,
        case: str = "",
        key: Any = None,
        note: str = "",
    ) -> None:
        """Add a design number, with its numerical error and its limit.

        One that breaks its limit, lies within its error of it, or has not converged,
        also goes into the warnings. A number of the same name and case is replaced.

        Parameters
        ----------
        name : str
        value : float, str, Convergence or Cooldown
            A number in SI, or text with a unit. A result of `converge` brings its
            error, and a `Cooldown` its no-touch time and that time's mesh error.
        unit : str, optional
            The unit to show it in; by default that of the value or the limit, if either
            is text. "bara", "barg" and "C" are levels; "bar" and "K" are differences.
        at_least, at_most : float or str, optional
            Its limits.
        error : float or str, optional
            Your own estimate of its error.
        case : str, optional
            What it belongs to. Numbers of one name stand side by side, case by case.
        key : optional
            Which number to take, if the function of `converge` returned a dict; by
            default `name`.
        note : str, optional
            How it was found, or what it assumes.
        """
        from .numbers import design_number

        name, about = _text(name, "name"), (_text(case, "case"), _text(note, "note"))
        self._numbers[name, case] = design_number(
            name, value, unit, (at_least, at_most), error, key, about, self._field
        )

    def add_section(self, heading: str, *items: Any) -> None:
        """Add a chapter of your own. One with the same heading is replaced.

        Parameters
        ----------
        heading : str
        *items
            In order: text, matplotlib figures, DataFrames, dicts, and results that
            print as a table, such as an `Assurance`. A pair of a caption and a figure
            or a table gives it that caption. For field units, end the label of an axis
            or a column with its unit in brackets, as in "Pressure (bara)".
        """
        from .sections import blocks_of

        heading = _text(heading, "heading")
        self._sections[heading] = [
            block for item in items for block in blocks_of(item, self._field, heading)
        ]

    def add_warning(self, text: str) -> None:
        """Add a warning of your own, such as an assumption that the results rest on."""
        self._warnings.append(_text(text, "text"))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the design numbers, then your own, and then those of the cases."""
        from .field_units import in_text

        found = [text for each in self._numbers.values() for text in each.warnings()]
        found += self._warnings
        cases: dict[str, list[str]] = {}
        for name, notes in self._notes.items():
            for note in notes:
                cases.setdefault(note, []).append(name)
        for note, names in cases.items():
            note = in_text(note, "", keep=True) if self._field else note
            which = (
                "All cases" if 1 < len(names) == len(self._cases) else ", ".join(names)
            )
            found.append(f"{which}: {note}" if which else note)
        return tuple(dict.fromkeys(found))

    def save(self, path: PathLike) -> None:
        """Write the report.

        Parameters
        ----------
        path : str or Path
            A name that ends in ``.html`` for the page, or in ``.xlsx`` for a workbook,
            which also has the values of every case.
        """
        from .blocks import paragraphs

        suffix = to_path(path).suffix.lower()
        if suffix not in (".html", ".htm", ".xlsx"):
            raise InputError(
                f"A report's name must end in .html or .xlsx, got {str(path)!r}. For a "
                "PDF, open the .html file in a browser and print it."
            )
        check_writable(path)
        facts = {"Date": self._date, "Version": self._version}
        facts |= {"Units": "Field" if self._field else "SI"}
        facts |= {"Calculated with": f"TwoFluid {_version.__version__}"}
        front = (
            self._title,
            paragraphs(self._description),
            {k: v for k, v in facts.items() if v},
        )
        cases = list(self._cases.values())
        if suffix == ".xlsx":
            from .book import write_book

            numbers, blocks = list(self._numbers.values()), list(self._chapters(False))
            write_book(path, *front, self.warnings, numbers, blocks, cases, self._field)
            return
        from .. import case as case_file
        from .page import page

        alerts = dict.fromkeys(
            note for case in cases for note in case.model._with_notes(())
        )
        files = {
            case.name: _LONG_LIST.sub(_abridged, case_file.of_result(case.result))
            for case in cases
            if case.kind != "Shut-in"
        }
        blocks = [*self._design_numbers(), *self._chapters(True)]
        write_text(path, page(*front, list(alerts), self.warnings, blocks, files))

    def _design_numbers(self) -> Iterator[Block]:
        from .blocks import Heading
        from .numbers import remarks, tables

        if numbers := list(self._numbers.values()):
            yield Heading("Design numbers")
            yield from tables(numbers)
            yield from remarks(numbers)

    def _chapters(self, with_plots: bool) -> Iterator[Block]:
        """All but the design numbers. A workbook has values in place of the plots."""
        from .chapters import basis_of_design, results, runs
        from .blocks import Heading

        cases = list(self._cases.values())
        yield from basis_of_design(self._basis, cases, self._field, with_plots)
        yield from results(cases, self._field, with_plots)
        for heading, blocks in self._sections.items():
            yield from [Heading(heading), *blocks]
        if with_plots:
            yield from runs(cases, self._field)

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [
            [n.title, n.text, n.error_text, n.limit_text, n.unit, n.verdict]
            for n in self._numbers.values()
        ]
        header = ["", "value", "error", "limit", "unit", "verdict"]
        return self._title, [header, *rows] if rows else []

    def _footnotes(self) -> list[str]:
        cases = [f"Cases: {', '.join(self._cases)}."] * bool(self._cases)
        return cases + [f"Warning: {warning}" for warning in self.warnings]


def write_report(result: Any, path: PathLike) -> None:
    """Write the report of a single result."""
    model = result._model
    report = Report(model.title or to_path(path).stem, model.description)
    report.add_case("", result)
    report.save(path)


def _text(value: Any, name: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{name} must be text, got a {type(value).__name__}.")
    return value


def _abridged(found: re.Match[str]) -> str:
    numbers = found[0].strip("[] \n").replace(",", " ").split()
    return f"[{', '.join(numbers[:3])}, ... {len(numbers):,} values ..., {numbers[-1]}]"

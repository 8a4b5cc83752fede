"""One case: running it, and what it leaves."""

from __future__ import annotations

import reprlib
import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._base.progress import STUDY_STOP
from .._base.units import is_quantity
from .._errors import InputError, SolverError
from .._results.result import Result

Case = Mapping[str, Any]
Function = Callable[..., Any]


class Entry(NamedTuple):
    """A returned array, with the names of its dimensions."""

    dimensions: tuple[str, ...]
    values: Any
    attributes: dict[str, str]


class Outcome(NamedTuple):
    """What a case returned, or why it failed."""

    entries: dict[str, Entry]
    failure: str = ""

    @staticmethod
    def of_error(error: BaseException) -> Outcome:
        """That of a case that raised."""
        return Outcome({}, f"{type(error).__name__}: {error}")


def error_of(failure: str, context: str) -> Exception:
    """What a study raises for a failure that it cannot go on after."""
    kind = InputError if failure.startswith("InputError") else SolverError
    return kind(f"{context}: {failure}")


def run_case(function: Function, case: Case, stop: threading.Event) -> Outcome:
    """Call the function. Its runs show no bar, and end early once `stop` is set."""
    token = STUDY_STOP.set(stop)
    try:
        return Outcome(_entries(function(**case)))
    except (Exception, SystemExit) as error:
        return Outcome.of_error(error)
    finally:
        STUDY_STOP.reset(token)


def _entries(returned: Any) -> dict[str, Entry]:
    if isinstance(returned, Result):
        returned = returned.to_xarray()
    if not isinstance(returned, Mapping):
        raise InputError(
            f"The function returned {reprlib.repr(returned)}. Return a dict of "
            "numbers, text and arrays, or a Profile or History."
        )
    entries = {}
    for name, value in returned.items():
        entries[str(name)] = entry = _entry(str(name), value)
        for dimension in entry.dimensions:
            if dimension not in entries and dimension in getattr(value, "coords", ()):
                entries[dimension] = _entry(dimension, value[dimension])
    return entries


def _entry(name: str, value: Any) -> Entry:
    attributes = {}
    if is_quantity(value):
        base = value.to_base_units()
        value, attributes = base.magnitude, {"units": f"{base.units:~}"}
    values = np.array(np.nan if value is None else value)
    if values.dtype == object and all(isinstance(v, str) for v in values.flat):
        values = values.astype(str)
    if values.dtype.kind not in "biufU":
        raise InputError(
            f"The function returned {name!r}: {reprlib.repr(value)}. A value must be a "
            "real number, text, or an array of either."
        )
    if hasattr(value, "dims"):
        text = {k: v for k, v in value.attrs.items() if isinstance(v, str)}
        return Entry(tuple(map(str, value.dims)), values, text)
    return Entry(tuple(f"{name}_{i}" for i in range(values.ndim)), values, attributes)

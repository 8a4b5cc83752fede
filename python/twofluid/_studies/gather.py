"""Outcomes as one dataset."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .outcome import Entry, Outcome

#: The variables that every study has.
STATUS = ("failed", "failure")


def to_dataset(
    outcomes: Sequence[Outcome], sizes: Mapping[str, int], coordinates: dict[str, Any]
) -> Any:
    """An `xarray.Dataset` of outcomes that fill the `sizes` row by row."""
    import xarray

    shape, axes = tuple(sizes.values()), tuple(sizes)
    outcomes = _consistent(outcomes)
    by_name: dict[str, dict[int, Entry]] = {}
    lengths: dict[str, int] = {}
    for index, outcome in enumerate(outcomes):
        for name, entry in outcome.entries.items():
            by_name.setdefault(name, {})[index] = entry
            for dimension, size in zip(entry.dimensions, entry.values.shape):
                lengths[dimension] = max(size, lengths.get(dimension, 0))
    taken = {*axes, *coordinates, *STATUS}

    def free(name: str, used: Any) -> str:
        while name in used:
            name, used = f"{name}_result", {*used, *by_name}
        return name

    inner = {dimension: free(dimension, taken) for dimension in lengths}
    variables, coordinates = {}, dict(coordinates)
    for name, entries in by_name.items():
        own, first, attributes = next(iter(entries.values()))
        dimensions = tuple(inner[dimension] for dimension in own)
        if own == (name,) and len(first) == lengths[name]:
            if all(np.array_equal(entry.values, first) for entry in entries.values()):
                coordinates[inner[name]] = dimensions, first, attributes
                continue
        values = _stacked(entries, len(outcomes), [lengths[d] for d in own])
        variables[free(name, taken | set(inner.values()))] = (
            axes + dimensions,
            values.reshape(shape + values.shape[1:]),
            attributes,
        )
    failure = np.array([outcome.failure for outcome in outcomes], dtype=object)
    variables["failed"] = axes, (failure != "").reshape(shape), {}
    variables["failure"] = axes, failure.reshape(shape), {}
    return xarray.Dataset(variables, coordinates)


def _consistent(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """Fail a case that returns a name in another form than the first to return it."""
    forms: dict[str, tuple[str, ...]] = {}
    checked = []
    for outcome in outcomes:
        entries = {n: e for n, e in outcome.entries.items() if not _missing(e)}
        odd = [
            name
            for name, entry in entries.items()
            if forms.setdefault(name, _form(entry)) != _form(entry)
        ]
        failure = outcome.failure
        for name in odd:
            failure = (
                f"{name!r} is {' by '.join(_form(entries.pop(name)))} here, but "
                f"{' by '.join(forms[name])} in an earlier case."
            )
        checked.append(Outcome(entries, failure))
    for outcome, kept in zip(outcomes, checked):
        kept.entries.update(
            {n: e for n, e in outcome.entries.items() if n not in forms}
        )
    return checked


def _missing(entry: Entry) -> bool:
    """Whether this is a lone NaN, which may stand in for anything."""
    return not entry.dimensions and bool(entry.values != entry.values)


def _form(entry: Entry) -> tuple[str, ...]:
    return "text" if entry.values.dtype.kind == "U" else "numbers", *entry.dimensions


def _stacked(entries: dict[int, Entry], count: int, lengths: list[int]) -> Any:
    """An array with a row for each case. Gaps are NaN or empty text."""
    kinds = {entry.values.dtype for entry in entries.values()}
    if any(kind.kind == "U" for kind in kinds):
        values = np.full((count, *lengths), "", dtype=object)
    elif sum(e.values.size for e in entries.values()) == count * np.prod(lengths):
        values = np.empty((count, *lengths), np.result_type(*kinds))
    else:
        values = np.full((count, *lengths), np.nan)
    for index, entry in entries.items():
        corner: Any = (index, *map(slice, entry.values.shape), ...)
        values[corner] = entry.values
    return values

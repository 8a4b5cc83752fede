"""A report's cases, and their key figures side by side."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..._base import plotstyle as style
from ..._base.summary import decimals_for, rounded
from ..._boundaries.boundaries import MassFlow
from ..._results.variables import describe, describe_reading
from .blocks import Table
from .field_units import relabelled

_T = TypeVar("_T")
_MOST_COLUMNS = 9
_ANYWHERE = "Anywhere in the pipe"
_OF_A_PIPE = (
    "inlet_pressure outlet_pressure outlet_temperature outlet_gas_rate "
    "outlet_liquid_rate liquid_inventory"
).split()
_OF_A_PART = "pressure temperature level rate pressure_drop opening speed power".split()


class Case(NamedTuple):
    """A result, the line or network that it is of, and the `kind` of calculation."""

    name: str
    description: str
    result: Any
    model: Any
    kind: str

    @property
    def is_run(self) -> bool:
        """Whether it goes through time."""
        return bool(np.ndim(self.result.time))

    @property
    def system(self) -> tuple[str, ...]:
        """What cases of one system have in common: the names of its pipes."""
        return tuple(self.model._pipes())


def in_groups_of(items: Sequence[_T], most: int) -> list[list[_T]]:
    """As few groups as hold at most that many each, of about equal size."""
    size = math.ceil(len(items) / math.ceil(len(items) / most))
    return [list(items[first : first + size]) for first in range(0, len(items), size)]


def _figures(case: Case) -> Iterator[tuple[str, str, Any]]:
    """The part, the label and the values in engineering units of each key figure."""
    result, pipes = case.result, case.result._pipes()
    for name in [""] if "" in pipes else case.model.parts:
        if name in pipes:
            pipe = pipes[name]
            names = pipe._key_figures()
            names = [n for n in names if not name or n in _OF_A_PIPE]
            for key in names:
                yield name, *_shown(pipe.get(key), *describe(key)[:2])
        else:
            is_source = isinstance(case.model.parts[name]["part"], MassFlow)
            names = ["rate"] if is_source else _OF_A_PART
            for key in (key for key in names if key in result[name]._values):
                yield name, *_shown(result[name].get(key), *describe_reading(key)[:2])
    if pipes and all(pipe._cells.whole for pipe in pipes.values()):
        yield from _extremes(list(pipes.values()))


def _extremes(pipes: list[Any]) -> Iterator[tuple[str, str, Any]]:
    """The highest and lowest values anywhere in the pipes, their ends included."""

    def anywhere(*names: str) -> Any:
        rows = np.size(pipes[0].time)
        found = [p.get(n) for p in pipes for n in names if p._has(n)]
        return np.hstack([np.reshape(values, (rows, -1)) for values in found])

    pressures = anywhere(
        "pressure", "max_pressure", "inlet_pressure", "outlet_pressure"
    )
    temperatures = anywhere("temperature", "outlet_temperature")
    for values, kind, label in (
        (pressures.max(axis=1), "pressure", "Highest pressure"),
        (temperatures.min(axis=1), "temperature", "Lowest fluid temperature"),
        (
            abs(anywhere("mixture_velocity")).max(axis=1),
            "velocity",
            "Highest mixture velocity",
        ),
    ):
        yield _ANYWHERE + "s" * (len(pipes) > 1), *_shown(values, kind, label)


def _shown(values: Any, kind: str, label: str) -> tuple[str, Any]:
    unit = {"power": "kW"}.get(kind)
    shown, text = style.labelled(np.atleast_1d(values), kind, label, unit)
    return text.removesuffix(" (-)"), shown


def key_figures(cases: Sequence[Case], field: bool) -> list[Table]:
    """Of the cases of one system: a column for a steady case, and three for a run."""
    groups: list[list[Case]] = [[]]
    for case in cases:
        if sum(3 if each.is_run else 1 for each in [*groups[-1], case]) > _MOST_COLUMNS:
            groups.append([])
        groups[-1].append(case)
    return [_table(group, field) for group in groups]


def _table(cases: list[Case], field: bool) -> Table:
    columns = [
        (case, column)
        for case in cases
        for column in (("least", "most", "end") if case.is_run else ("",))
    ]
    parts: dict[str, dict[str, dict[str, Any]]] = {}
    for case in cases:
        for part, label, values in _figures(case):
            parts.setdefault(part, {}).setdefault(label, {})[case.name] = values
    pick: Any = {"least": np.min, "most": np.max}
    rows: list[list[str]] = []
    # A line's own figures come first, and in a network those of the whole.
    for part in sorted(parts, key=lambda p: (bool(p), not p.startswith(_ANYWHERE))):
        rows += [[part]] if part else []
        for label, by_case in parts[part].items():
            numbers = np.array(
                [
                    pick.get(column, lambda v: v[-1])(by_case.get(case.name, [np.nan]))
                    for case, column in columns
                ]
            )
            if field and (found := relabelled(label, "", 0)):
                label, numbers = found[0], found[1](numbers)
            rows.append([label, *aligned(numbers, 1 if "(°" in label else None)])
    header = [["", *(case.name for case, _ in columns)]]
    header += [["", *(column for _, column in columns)]] * any(c.is_run for c in cases)
    return Table("", [row for row in header if any(row)], rows)


def aligned(values: Any, decimals: int | None = None) -> list[str]:
    """Numbers that are read together, with the same decimals. A NaN is a dash."""
    sizes = np.abs(values[np.isfinite(values)])
    if decimals is None:
        decimals = max(decimals_for(sizes.max(initial=0)), 0)
        # One more keeps two digits of a value that is much less than the largest.
        decimals += bool(
            np.any((sizes > 0.5 / 10**decimals) & (sizes < 10 / 10**decimals))
        )
        decimals = min(decimals, 6)
    return ["–" if np.isnan(value) else rounded(value, decimals) for value in values]

"""Keeping only some of a run's variables and cells."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.units import Value, nearest, to_si_array
from .._errors import InputError, brief
from .._fluids.by_component import members, split
from .._pipes.pipe import Pipe
from .._tracking import tables
from .history import History
from .record import Cells, Frames
from .surge import outlet_densities
from .variables import CODES, COLUMNS, NUMBERS, READINGS


class Choice:
    """The columns and cells to keep of each pipe. Numbers are always kept."""

    def __init__(
        self, pipes: Mapping[str, Pipe], variables: Any, positions: Value
    ) -> None:
        self._everything = variables is None and positions is None
        listed = variables is None or isinstance(variables, (list, tuple))
        self._variables = variables if listed else [variables]
        self._cells = _cells(pipes, positions)
        self._columns: dict[str, list[str]] | None = None
        #: The cells that are kept, in all.
        self.count = sum(map(len, self._cells.values()))

    def apply(self, run: Any) -> Any:
        """The history of a line or a network, cut down to the choice."""
        if self._everything:
            return run
        columns = self._columns = self._columns or self.columns(run)
        pipes = {
            name: _cut(pipe, columns[name], self._cells[name])
            for name, pipe in run._pipes().items()
        }
        record = run._record._replace(pipes=pipes)
        return run._model._history(record, run.steps, run._notes)

    def columns(self, result: Any) -> dict[str, list[str]]:
        """By pipe, the columns to keep. A variable that no pipe has is refused."""
        pipes = result._pipes()
        if self._variables is None:
            return {name: pipe._stored(COLUMNS) for name, pipe in pipes.items()}
        found: dict[str, list[str]] = {name: [] for name in pipes}
        for variable in self._variables:
            if _is_always_kept(variable, pipes):
                continue
            each = {name: _columns_of(pipe, variable) for name, pipe in pipes.items()}
            if not any(each.values()):
                _refuse(variable, pipes)
            for name, columns in each.items():
                found[name] += columns
        return found


def _is_always_kept(variable: Any, pipes: Mapping[str, Any]) -> bool:
    if not isinstance(variable, str) or variable in COLUMNS:
        return False
    if variable in NUMBERS.families or variable in READINGS and "" not in pipes:
        return True
    return any(pipe._is_number(variable) for pipe in pipes.values())


def _columns_of(pipe: History, variable: Any) -> list[str]:
    if not isinstance(variable, str):
        return []
    if variable in pipe._names(COLUMNS):
        return [variable]
    family, component = split(variable)
    stored = members(family or variable, pipe._stored(COLUMNS))
    if component and stored:
        pipe.get(variable)  # knows a component's other names, and refuses the rest
        return [variable]
    return stored


def _refuse(variable: Any, pipes: Mapping[str, Any]) -> None:
    known = [name for pipe in pipes.values() for name in pipe._names(COLUMNS)]
    known = list(dict.fromkeys(split(name)[0] or name for name in known))
    if isinstance(variable, str) and variable in COLUMNS.families:
        for pipe in pipes.values():
            pipe.get(variable)  # says which solver follows it
    raise InputError(
        f"variables has {brief(variable)}, which is not a result of this run."
        f"{nearest(str(variable), [*known, *NUMBERS])} There are: {', '.join(known)}."
    )


def _cells(pipes: Mapping[str, Pipe], positions: Value) -> dict[str, Any]:
    """By pipe, the indices of the cells to keep."""
    found = {name: np.arange(pipe.cells) for name, pipe in pipes.items()}
    if isinstance(positions, Mapping) and "" not in pipes:
        for name, given in positions.items():
            if name not in pipes:
                raise InputError(
                    f"positions names {name!r}, which is not a pipe."
                    f"{nearest(str(name), pipes)} The pipes are: {', '.join(pipes)}."
                )
            label = f"positions[{name!r}]"
            found[name] = _nearest(pipes[name], given, pipes[name].length, label)
    elif positions is not None:
        longest = max((pipe.length for pipe in pipes.values()), default=0.0)
        for name, pipe in pipes.items():
            found[name] = _nearest(pipe, positions, longest, "positions")
    return found


def _nearest(pipe: Pipe, positions: Value, end: float, label: str) -> Any:
    at = to_si_array(positions, "length", label, minimum=0, maximum=end * (1 + 1e-9))
    if not at.size:
        raise InputError(f"{label} is empty: give one or more distances.")
    centres = pipe.cell_distance
    return np.unique(np.searchsorted((centres[1:] + centres[:-1]) / 2, at))


def _cut(run: History, columns: list[str], cells: Any) -> Frames:
    values = {name: run.get(name) for name in run._names(NUMBERS)}
    values |= {name: run._values[name] for name in run._stored(tables.COLUMNS)}
    values |= outlet_densities(run)
    for name in columns:
        values[name] = (run._codes(name) if name in CODES else run.get(name))[:, cells]
    distance, elevation, length, area = (x[cells] for x in run._cells[:4])
    if len(cells) < len(run.distance):
        # Each cell that is kept stands for the stretch that is nearest to it.
        middles = (distance[1:] + distance[:-1]) / 2
        length = np.diff(np.r_[0, middles, run._line.pipe.length])
    return Frames(run.time, values, Cells(distance, elevation, length, area, False))

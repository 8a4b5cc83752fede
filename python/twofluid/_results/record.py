"""What the solver stored of a line or a network, as plain arrays."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any, NamedTuple
from urllib.parse import unquote

import numpy as np

from .._base.units import Array
from .._dotnet import to_numpy
from .._pipes.pipe import Pipe
from .._tracking import tables

#: Starts the names of the solver's internal state, such as the temperatures inside a
#: wall. They are kept so that any stored time can start a run, and are never shown.
STATE = "state_"


class Cells(NamedTuple):
    """The mesh that a result is on. It is not `whole` if only a choice was stored."""

    distance: Array
    elevation: Array
    length: Array
    area: Array
    whole: bool = True

    @staticmethod
    def of(pipe: Pipe) -> Cells:
        """A pipe's."""
        area = pipe._cell_area
        return Cells(pipe.cell_distance, pipe.cell_elevation, pipe.cell_length, area)


@functools.lru_cache(maxsize=64)
def _split(names: str) -> tuple[str, ...]:
    return tuple(map(unquote, names.split()))


class Frames(NamedTuple):
    """Values by name, each with a leading time axis. A pipe's have its `cells`."""

    time: Array
    values: dict[str, Array]
    cells: Any = None

    @staticmethod
    def from_net(history: Any, pipe: Pipe) -> Frames:
        """A C# `History`'s."""
        time = to_numpy(history.GetTimes())
        if not len(time):
            return Frames(time, {})
        columns, numbers = _split(history.ColumnNames), _split(history.NumberNames)
        by_column = np.empty((len(columns), len(time), history.Cells))
        history.CopyColumns(by_column.ctypes.data, by_column.size)
        by_number = to_numpy(history.GetNumbers()).reshape(len(time), -1).T
        values = dict(zip(columns + numbers, [*by_column, *by_number]))
        return Frames(time, values | tables.from_net(history), Cells.of(pipe))

    @staticmethod
    def of_instant(time: float, values: dict[str, Any], cells: Any = None) -> Frames:
        """The reverse of `at`."""
        rows = {
            name: value if name in tables.COLUMNS else np.array([value])
            for name, value in values.items()
        }
        return Frames(np.array([time]), rows, cells)

    @staticmethod
    def join(parts: Sequence[Frames]) -> Frames:
        """One after another, without what some lack, such as a shut controller."""
        names = [n for n in parts[0].values if all(n in p.values for p in parts)]
        return Frames(
            np.concatenate([part.time for part in parts]),
            {n: np.concatenate([p.values[n] for p in parts]) for n in names},
            parts[0].cells,
        )

    def at(self, index: int) -> dict[str, Any]:
        """The values at one time."""
        return {
            name: values[index] if values.ndim > 1 else float(values[index])
            for name, values in self.values.items()
            if name not in tables.COLUMNS
        } | tables.at(self.values, self.time[index])


class Record(NamedTuple):
    """Each pipe's frames by name, and all else as "name.variable" in `parts`.

    A line is one pipe with an empty name, and has no parts.
    """

    pipes: dict[str, Frames]
    parts: Frames

    @property
    def time(self) -> Array:
        """The stored times, s."""
        return self.parts.time

    @staticmethod
    def of_line(frames: Frames) -> Record:
        """That of a single pipe."""
        return Record({"": frames}, Frames(frames.time, {}))

    def after_first(self) -> Record:
        """Without the first time. It must hold no table of slugs or pigs."""

        def rest(frames: Frames) -> Frames:
            values = {name: each[1:] for name, each in frames.values.items()}
            return Frames(frames.time[1:], values, frames.cells)

        return Record({n: rest(f) for n, f in self.pipes.items()}, rest(self.parts))

    @staticmethod
    def join(records: Sequence[Record]) -> Record:
        """One after another."""
        pipes = {
            name: Frames.join([record.pipes[name] for record in records])
            for name in records[0].pipes
        }
        return Record(pipes, Frames.join([record.parts for record in records]))

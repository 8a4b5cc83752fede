"""A whole network at one instant, and through time."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from urllib.parse import unquote

import numpy as np

from .._base import plotstyle as style
from .._base.summary import time_text
from .._base.units import nearest
from .._boundaries.boundaries import MassFlow, Pressure
from .._equipment.well import Well
from .._errors import UnknownName
from .._line.flowline import Flowline
from .._results.history import History
from .._results.profile import Profile
from .._results.record import STATE, Record
from .._results.result import Recorded, mass_error
from .._tracking import tables
from . import drawing
from .assurance import NetworkAssurance, assess_network
from .readings import Readings, span_text


class _NetworkResult(Recorded, Mapping[Any, Any]):
    """Results by the name of a pipe, a device, a vessel or a node."""

    def __init__(
        self, network: Any, record: Record, notes: Sequence[str], index: Any
    ) -> None:
        self._model, self._record, self._notes = network, record, tuple(notes)
        self._index, self._made = index, dict[str, Any]()
        vars(self)["time"] = self._pick(record.time)
        #: By part, all its numbers as the solver names them, and those that are shown.
        self._numbers: dict[str, dict[str, Any]] = {}
        self._parts: dict[str, dict[str, Any]] = {}
        for key, values in record.parts.values.items():
            if key in tables.COLUMNS:
                continue
            name, _, variable = key.rpartition(".")
            value = self._numbers.setdefault(name, {})[variable] = self._pick(values)
            if not variable.startswith(STATE):
                self._parts.setdefault(name, {})[unquote(variable)] = value
        self._totals = self._parts.pop("")

    def _pipes(self) -> dict[str, Any]:
        return {name: self[name] for name in self._record.pipes}

    def _assess(self, *arguments: Any) -> NetworkAssurance:
        return assess_network(self, *arguments)

    def _pick(self, values: Any) -> Any:
        return values if self._index is None else float(values[self._index])

    @property
    def mass(self) -> Any:
        """The mass of fluid in all the pipes, vessels and junctions, kg."""
        return self._totals["mass"]

    @property
    def _tables(self) -> dict[str, Any]:
        values = self._record.parts.values
        if self._index is None:
            return {name: values[name] for name in tables.COLUMNS if name in values}
        return tables.at(values, self.time)

    @property
    def pigs(self) -> list[tables.PigTrack]:
        """Each pig's journey along its route, in the order that they were given."""
        return tables.pigs(self._tables, over_time=self._index is None)

    def __iter__(self) -> Iterator[str]:
        return iter([*self._record.pipes, *self._parts])

    def __len__(self) -> int:
        return len(self._record.pipes) + len(self._parts)

    def __contains__(self, name: object) -> bool:
        return name in self._record.pipes or name in self._parts

    def __getitem__(self, name: Any) -> Any:
        if not isinstance(name, str) or name not in self:
            raise UnknownName(
                f"The network has nothing named {name!r}.{nearest(str(name), self)} "
                f"It has: {', '.join(self)}."
            )
        if name not in self._made:
            self._made[name] = (
                self._pipe(name) if name in self._record.pipes else self._readings(name)
            )
        return self._made[name]

    __eq__, __hash__ = object.__eq__, object.__hash__

    def _readings(self, name: str) -> Readings:
        part = self._model.parts.get(name, {}).get("part")
        feed = part if isinstance(part, (Well, MassFlow)) else None
        stream = self._model._stream_fluid(name), feed
        return Readings(name, self.time, self._parts[name], stream, self._numbers[name])

    def _pipe(self, name: str) -> Profile | History:
        frames, part = self._record.pipes[name], self._model.parts[name]
        ends = [frames.values[f"{end}_pressure"][0] for end in ("inlet", "outlet")]
        gas, total = (frames.values[f"inlet_{n}"][0] for n in ("gas_rate", "rate"))
        line = Flowline(
            part.get("fluid", self._model.fluid),
            part["part"],
            Pressure(ends[0], gas_fraction=min(max(gas / total, 0), 1) if total else 0),
            Pressure(ends[1]),
            self._model.closures,
        )
        if self._index is None:
            return History._of(frames, line, getattr(self, "steps"))
        return Profile._of(frames, self._index, line)

    def _title(self) -> str:
        raise NotImplementedError

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", "Rate (kg/s)", "Inlet (bara)", "Outlet (bara)", "Outlet (°C)", ""]]
        for name in self._model.parts:
            rows.append([name, *_row(self[name])])
        return self._title(), rows


def _row(result: Any) -> list[str]:
    def text(name: str, unit: str | None = None) -> str:
        return span_text(result.get(name, unit))

    extra = [
        f"{name} {text(name)}"
        for name in ("level", "opening", "speed")
        if name in result._values
    ]
    if "level" in result._values:
        pressure = text("pressure", "bara")
        return ["", pressure, pressure, text("temperature", "C"), *extra]
    if "rate" not in result._values:  # a pipe, whose two ends may differ
        ends = result.get("inlet_rate"), result.get("outlet_rate")
        if np.max(np.abs(ends[0] - ends[1])) > 0.01 * np.max(np.abs(ends)) > 0:
            extra = [f"at the inlet {text('inlet_rate')} kg/s"]
    rate = "rate" if "rate" in result._values else "outlet_rate"
    pressures = [text(f"{end}_pressure", "bara") for end in ("inlet", "outlet")]
    return [text(rate), *pressures, text("outlet_temperature", "C"), "".join(extra)]


class NetworkProfile(_NetworkResult):
    """A network at one instant.

    ``state[name]`` is a pipe's `Profile`, or the `Readings` of anything else.

    Attributes
    ----------
    time : float
        Seconds since the start of the run.
    """

    def plot(self, ax: Any = None) -> Any:
        """Draw the system with its pressures and rates, and return the figure."""
        return drawing.draw(self._model, ax, self)

    def _title(self) -> str:
        return f"Network at {time_text(self.time)}"


class NetworkHistory(_NetworkResult):
    """A network through time.

    ``run[name]`` is a pipe's `History`, or the `Readings` of anything else. ``run[i]``
    is a `NetworkProfile`.

    Attributes
    ----------
    time : ndarray
        Seconds, from 0.
    steps : int
        The number of time steps that the solver took.
    """

    steps: int

    def __init__(
        self, network: Any, record: Record, notes: Sequence[str], steps: int
    ) -> None:
        super().__init__(network, record, notes, None)
        vars(self)["steps"] = steps

    @property
    def notes(self) -> tuple[str, ...]:
        """The warnings of the run, as text, such as that a separator overfilled."""
        notes = list(self._notes)
        for name, values in self._parts.items():
            spent = values.get("overfill_time", np.zeros(1))
            if spent[-1] > 0:
                first = self.time[np.argmax(spent > 0)]
                notes.append(
                    f"{name!r} overfilled by {time_text(first)}, and liquid left with "
                    f"its gas for {time_text(spent[-1])}."
                )
        return tuple(dict.fromkeys(notes))

    def __getitem__(self, name: Any) -> Any:
        if isinstance(name, str):
            return super().__getitem__(name)
        index = range(len(self.time))[operator.index(name)]
        return NetworkProfile(self._model, self._record, (), index)

    @property
    def mass_error(self) -> float:
        """The largest error in the mass balance, relative to the most mass held."""
        walls = [pipe._values.get("deposit_mass", 0) for pipe in self._pipes().values()]
        return mass_error(self.time, self.mass + sum(walls), self._totals["net_inflow"])

    def plot(self, *names: str | Sequence[str], ax: Any = None) -> Any:
        """Plot results over time, one panel each, and return the figure.

        Parameters
        ----------
        *names : str or list of str
            Each as in "separator.level" or "riser.inlet_pressure". A list shares a
            panel. By default all pressures, rates, levels and openings.
        ax : matplotlib Axes or list of them, optional
            Where to draw, one for each panel.
        """
        panels = [[n] if isinstance(n, str) else n for n in names] or self._overview()
        figure, axes = style.panels(len(panels), ax=ax)
        time, label = style.time_axis(self.time)
        for panel, each in zip(panels, axes):
            mixed = len({key.rpartition(".")[2] for key in panel}) > 1
            for index, key in enumerate(panel):
                values, text = drawing.trend(self, key)
                part, _, name = key.rpartition(".")
                caption = f"{part}: {name.replace('_', ' ')}" if mixed else part
                dashes = ("-", "--", ":", "-.")[index // len(style.PALETTE) % 4]
                each.plot(time, values, dashes, label=style.literal(caption))
                each.set_ylabel(text)
            if len(each.lines) == 1:
                each.set_ylabel(f"{style.literal(part)}\n{text}")
            else:
                style.legend(each)
            each.margins(x=0)
        axes[-1].set_xlabel(label)
        return figure

    def _overview(self) -> list[list[str]]:
        panels = [
            [f"{name}.{key}" for name, values in self._parts.items() if key in values]
            for key in ("pressure", "rate", "level", "opening")
        ]
        panels.insert(1, [f"{name}.outlet_rate" for name in self._record.pipes])
        return [panel for panel in panels if panel]

    def _title(self) -> str:
        return (
            f"{time_text(self.time[-1])} in {self.steps:,} steps; "
            f"mass error {self.mass_error:.1e}"
        )

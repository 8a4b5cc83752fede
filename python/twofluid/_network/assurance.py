"""Flow-assurance margins over all the pipes and nodes of a network."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._assurance import plots
from .._assurance.hydrate import streams, worst_states
from .._assurance.report import Assurance, Margin, assess, assess_temperatures
from .._base import plotstyle as style
from .._base.units import Value
from .._boundaries.boundaries import Closed
from .._equipment.devices import Valve
from .._line.flowline import Flowline
from .._pipes.pipe import Pipe
from .._results.history import History
from .._results.profile import Profile
from .._results.record import Cells, Frames
from .layout import nearest_cell

#: What a node takes from the pipe beside it, where the solver tracked that.
_CARRIED = ("gas_composition[", "meg_fraction", "methanol_fraction")


@dataclass(frozen=True, repr=False)
class NetworkMargin(Margin):
    """A `Margin`, with the pipe, node or valve of its worst and of its first place."""

    pipe: str
    first_pipe: str | None


class NetworkAssurance(Assurance):
    """A network's margins. Its arrays, and the reports in `parts`, go by name."""

    def __init__(self, result: Any, parts: dict[str, Assurance]) -> None:
        super().__init__(result, None, None)
        self.parts, self._whole = parts, result
        for array in [name for name, value in vars(self).items() if value is None]:
            values = {name: getattr(part, array) for name, part in parts.items()}
            found = {name: each for name, each in values.items() if each is not None}
            if (array[0] != "_" or array == "_corrosion_rate") and found:
                setattr(self, array, found)
        for part in parts.values():
            self._screens |= part._screens
        self.margins.update({threat: self._margin(threat) for threat in self._screens})
        self.margins.doubts = tuple(
            f"In {name!r}: {doubt}"
            for name, part in parts.items()
            for doubt in part.margins.doubts
        )
        for part in parts.values():
            skipped = part.skipped.items()
            self.skipped |= {k: why for k, why in skipped if k not in self.margins}

    def _assessed(self, threat: str) -> dict[str, Assurance]:
        return {n: part for n, part in self.parts.items() if threat in part.margins}

    def _margin(self, threat: str) -> NetworkMargin:
        parts = self._assessed(threat).items()
        each = {name: part.margins.quietly()[threat] for name, part in parts}
        worst = max(each, key=lambda name: each[name].worst)
        first = min(each, key=lambda name: each[name].first_time)
        fields: dict[str, Any] = vars(each[worst]) | {"pipe": worst}
        fields |= {n: getattr(each[first], n) for n in ("first_distance", "first_time")}
        return NetworkMargin(**fields, first_pipe=first if fields["at_risk"] else None)

    def dose(self, inhibitor: str = "meg", margin: Value = 0) -> float:
        """The mass fraction in the water phase that keeps all of it hydrate-free."""
        self["hydrate"]
        parts = self._assessed("hydrate").values()
        return max(part.dose(inhibitor, margin) for part in parts)

    def injection_rate(
        self, inhibitor: str = "meg", lean: Value = 0.8, margin: Value = 0
    ) -> float:
        """The rate of lean inhibitor, kg/s, that the most demanding stream needs.

        Branches that need their own injection have their rates in `parts`.
        """
        self["hydrate"]
        network, parts = self._whole._model, self._assessed("hydrate")
        rows = {
            name: streams(part._result, part.subcooling)
            for name, part in parts.items()
            if name in network._pipes()
        }
        for name in [name for name in parts if name not in rows]:
            # A node or a valve has the stream of the pipe beside it.
            pipe, cell = nearest_cell(network, name) or ("", 0)
            if pipe in rows:
                state = worst_states(parts[name]._result, parts[name].subcooling)
                row = np.r_[np.ravel(state), rows[pipe][cell, 2:]]
                rows[pipe] = np.vstack([rows[pipe], row])
        wet = [name for name in rows if parts[name]._holds_water()] or list(rows)
        settings = inhibitor, lean, margin
        rates = (parts[name]._injection_rate(rows[name], *settings) for name in wet)
        return max(rates, default=0.0)

    def _holds_water(self) -> bool:
        return any(part._holds_water() for part in self.parts.values())

    def plot(self, ax: Any = None) -> Any:
        """Plot each threat along the pipes, laid end to end, and return the figure."""
        self.margins.warn()
        network = self._whole._model
        pipes = network._pipes()
        faces = np.cumsum([0, *(pipe.length for pipe in pipes.values())])
        starts = dict(zip(pipes, faces))
        shown, label = style.distance_axis(np.r_[faces, max(faces[-1], 1)])
        scale = shown[-1] / max(faces[-1], 1)

        def distances(name: str) -> Any:
            if name in pipes:
                return starts[name] + pipes[name].cell_distance
            pipe, cell = nearest_cell(network, name) or (None, 0)
            if pipe is None:
                return faces[:1]
            return starts[pipe] + pipes[pipe].face_distance[[cell + (cell > 0)]]

        figure, axes = style.panels(len(self._screens), ax=ax)
        for threat, each in zip(self._screens, axes):
            for name, part in self._assessed(threat).items():
                plots.screen(each, scale * distances(name), part._screens[threat])
            for face in shown[1:-2]:
                each.axvline(face, color=style.GREY, linewidth=0.5)
        names = axes[0].secondary_xaxis("top")
        middles = (shown[1:-1] + shown[:-2]) / 2
        names.set_xticks(
            middles, map(style.literal, pipes), fontsize="small", rotation=45
        )
        axes[-1].set_xlabel(f"{label}, with the pipes end to end and nodes as dots")
        return figure

    def plot_hydrates(self, ax: Any = None) -> Any:
        """Plot each part at its worst over the hydrate curve; return the figure."""
        self["hydrate"]
        parts = self._assessed("hydrate")
        figure, top = style.new_axes(ax=ax, size=(7.5, 4.5))
        results = [part._result for part in parts.values()]
        pressure, temperature = (
            np.concatenate([result.get(name).ravel() for result in results])
            for name in ("pressure", "temperature")
        )
        by_fluid = {part._result._line.fluid: part for part in parts.values()}
        for part in by_fluid.values():
            plots.hydrate_region(top, part._curve, pressure, temperature)
        for name, part in parts.items():
            row = np.atleast_2d(part.subcooling).max(axis=1).argmax()
            x = np.atleast_2d(part._result.get("temperature", "C"))[row]
            y = np.atleast_2d(part._result.get("pressure", "bar"))[row]
            look = "o-" if len(x) > 1 else "s"
            top.plot(x, y, look, markevery=[0], label=style.literal(name))
        top.legend(
            frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1)
        )
        return figure

    def _place(self, margin: Any, first: bool) -> str:
        name = margin.first_pipe if first else margin.pipe
        where = self.parts[name]._place(margin, first)
        if name in self._whole._record.pipes:
            return f"{name}, {where}"
        return ", ".join([name, *where.split(", ")[1:]])


def assess_network(
    result: Any, hydrate: Any, inhibitor: Any, wax: Any, *more: Any
) -> NetworkAssurance:
    """`assurance` of a network's result."""
    pipes = result._pipes().items()
    parts = {n: assess(pipe, hydrate, inhibitor, wax, *more) for n, pipe in pipes}
    for name, point in _points(result):
        parts[name] = assess_temperatures(point, hydrate, inhibitor, wax)
    return NetworkAssurance(result, parts)


@functools.cache
def _one_cell() -> Pipe:
    return Pipe(1, 1, cells=1)


def _points(result: Any) -> Iterator[tuple[str, Any]]:
    """Each node, vessel and valve's outlet, as the result of a pipe of one cell."""
    network, time = result._model, np.atleast_1d(result.time)
    for name, readings in result._parts.items():
        values = {key: np.atleast_1d(each) for key, each in readings.items()}
        if isinstance(network.parts.get(name, {}).get("part"), Valve):
            values = _downstream_of_valve(values)
        if "temperature" not in values or "pressure" not in values:
            continue
        fluid = network._fluid_at(name)
        columns = {}
        if (nearest := nearest_cell(network, name)) is not None:
            pipe, cell = result[nearest[0]], nearest[1]
            fluid = pipe._line.fluid
            carried = [key for key in pipe._values if key.startswith(_CARRIED)]
            columns = {key: np.atleast_2d(pipe.get(key))[:, cell] for key in carried}
        columns |= {k: each for k, each in values.items() if k.startswith(_CARRIED)}
        columns |= {key: values[key] for key in ("pressure", "temperature")}
        columns["wall_temperature"] = values["temperature"]
        cells = Cells.of(_one_cell())._replace(distance=np.zeros(1))
        frames = Frames(time, {k: each[:, None] for k, each in columns.items()}, cells)
        line = Flowline(fluid, _one_cell(), Closed(), Closed())
        timed = np.ndim(result.time)
        yield name, History._of(frames, line, 0) if timed else Profile._of(
            frames, 0, line
        )


def _downstream_of_valve(values: dict[str, Any]) -> dict[str, Any]:
    """The expanded stream, which a manifold may warm at once by mixing it with others.

    While nothing flows forward there is no such stream, and the inlet stands for it.
    """
    flows = values["rate"] > 0
    return {
        key: np.where(flows, values[f"outlet_{key}"], values[f"inlet_{key}"])
        for key in ("pressure", "temperature")
    }

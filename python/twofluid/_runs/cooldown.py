"""How long a line or a network may stay shut in."""

from __future__ import annotations

import functools
import math
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._assurance import plots
from .._assurance.hydrate import along, coldest
from .._assurance.states import settled_walls
from .._base import plotstyle as style
from .._base.frozen import freeze
from .._base.progress import Progress
from .._base.summary import Summarised
from .._base.units import Array, Value, to_si
from .._dotnet import core, range_log, to_net, to_numpy, translate_errors
from .._errors import SolverError, warn
from .._fluids.hydrate import Inhibitors, hydrate_curve
from .._results.history import History
from .._solvers.solver import Solver
from .meshes import cell_count, first_mesh_error, refined
from .recording import joined, output_times, record

_DAY = 86400.0

#: A cell that can fall no more than this below the limit, K, counts as never reaching
#: it.
_GRAZE = 1e-3
_LONGEST = 3650 * _DAY
#: A pipe still flows if this share of its steady rate goes on passing through it.
_FLOWING = 0.05


class ShutIn(NamedTuple):
    """What a cooldown asks. `closing` is what the model's `_shut_in` takes."""

    closing: Any
    limit: Any
    inhibitor: Inhibitors
    margin: Value
    solver: Solver | None


class Cooldown(Summarised):
    """A shut-in. Make one with the `cooldown` of a `Flowline` or a `Network`.

    Attributes
    ----------
    time : float
        The no-touch time, s, which is when the first point reaches the limit. It is 0
        for a line that is below the limit while it flows, and infinite if none ever
        reaches it.
    pipe : str or None
        In a network, the pipe that holds that point.
    distance : float or None
        Where that point is, m.
    times : ndarray or dict
        When each cell reaches the limit, s; infinite if not within `history`. A
        network has an array for each pipe.
    lumped_time : float
        A hand estimate of `time`, s, which cools each cell's fluid and wall as one body
        that stays in place.
    history : History or NetworkHistory
        The transient run of the shut-in.
    """

    def __init__(
        self,
        model: Any,
        shut_in: ShutIn,
        history: Any,
        limits: dict[str, Array],
        lumped: float,
    ) -> None:
        self.history, self.lumped_time = history, lumped
        self._model, self._shut_in = model, ShutIn(*map(freeze, shut_in))
        margins = {n: coldest(run) - limits[n] for n, run in history._pipes().items()}
        times = {name: _crossings(history.time, each) for name, each in margins.items()}
        # Of cells that begin below the limit, the coldest comes first.
        time, _, self._name, self._cell = min(
            (time, lowest, name, cell)
            for name, each in margins.items()
            for cell, (time, lowest) in enumerate(zip(times[name], each.min(axis=0)))
        )
        self.time, self._limit = float(time), limits[self._name]
        self.times: Any = times.get("", times)
        found = math.isfinite(self.time)
        self.pipe = self._name if found and self._name else None
        self.distance = float(self._run.distance[self._cell]) if found else None

    @property
    def _run(self) -> History:
        """That of the pipe with the cold spot."""
        run: History = self.history[self._name] if self._name else self.history
        return run

    @functools.cached_property
    def mesh_error(self) -> float:
        """How far `time` may be from that of an infinitely fine mesh, s.

        The first time that it is asked for or printed, the shut-in is repeated on two
        and four times the cells. It is infinite if that fails.
        """
        if not 0 < self.time < math.inf:
            return 0.0
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", UserWarning)
                finer = [
                    cool(refined(self._model, factor), self._shut_in, 1.1 * self.time)
                    for factor in (2, 4)
                ]
        except SolverError:
            return math.inf
        times = [self.time, *(each.time for each in finer)]
        return first_mesh_error(times, 4 * cell_count(self._model))

    def plot(self, ax: Any = None) -> Any:
        """Plot the cold spot and a map of its pipe's margin; return the figure."""
        run, cell = self._run, self._cell
        limited = bool(self._limit.any())
        figure, axes = style.panels(1 + limited, ax=ax)
        time, time_label = style.time_axis(run.time)
        fluid, label = style.labelled(coldest(run), "temperature", "Temperature")
        top = axes[0]
        top.plot(time, fluid[:, cell], label=style.literal(f"Fluid at {self._place}"))
        if limited:
            limit = style.labelled(self._limit[:, cell], "temperature", "")[0]
            top.plot(time, limit, "--", label="Limit")
            below = self._limit - coldest(run)
            plots.subcooling_map(axes[1], run, below, "Below the limit (K)")
        if self.distance is not None:
            at = np.interp(self.time, run.time, time)
            top.axvline(at, color=style.GREY, linewidth=1, label=_hours(self.time))
        top.set(ylabel=label)
        axes[-1].set_xlabel(time_label)
        style.legend(top)
        return figure

    @property
    def _place(self) -> str:
        distance = f"{self._run.distance[self._cell]:,.0f} m"
        return f"{distance} of {self._name}" if self._name else distance

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["No-touch time", _hours(self.time)]]
        if 0 < self.time < math.inf:
            known = math.isfinite(self.mesh_error)
            error = f"± {self.mesh_error / 3600:.2g} h" if known else "unknown"
            rows.append([f"Mesh error on {cell_count(self._model):,} cells", error])
        rows.append(["Lumped estimate", _hours(self.lumped_time)])
        subject = "the network" if self._name else "the line"
        if self.distance is None:
            return f"Cooldown: {subject} never reaches the limit", rows
        rows.append(["First cold spot", self._place])
        early = f": {subject} is below the limit while it flows" * (self.time == 0)
        return f"Cooldown{early}", rows

    def _footnotes(self) -> Sequence[str]:
        notes, stored = [], self._run._values.get("wall_heat", 0)
        if self.mesh_error > 0.1 * self.time:
            notes += [
                "The mesh error is over 10 %. Give more cells, or use tf.converge."
            ]
        if 0 < self.time < math.inf and not np.any(stored):
            notes += [
                "The wall stores no heat, so this time is too short. Give its layers=, "
                "or its steel as wall=."
            ]
        return notes


def _hours(seconds: float) -> str:
    return f"{seconds / 3600:.4g} h" if math.isfinite(seconds) else "infinite"


def _crossings(time: Array, margin: Array) -> Array:
    """When each column first falls below zero."""
    below, cells = margin < 0, np.arange(margin.shape[1])
    after = below.argmax(axis=0)
    before = np.maximum(after - 1, 0)
    high, low = margin[before, cells], margin[after, cells]
    share = np.divide(high, high - low, out=np.zeros_like(high), where=after > 0)
    crossing = time[before] + share * (time[after] - time[before])
    return np.where(below.any(axis=0), crossing, math.inf)


def cool(
    model: Any,
    shut_in: ShutIn,
    duration: Value,
    every: Value = None,
    progress: Progress = False,
) -> Cooldown:
    """The work of `cooldown`."""
    closing, limit, inhibitor, margin, solver = shut_in
    clear = to_si(margin, "temperature_difference", "margin")
    curve_of = functools.cache(
        lambda fluid: hydrate_curve(fluid, limit, inhibitor, "limit")
    )

    def limits(result: Any, log: Any = None) -> dict[str, Array]:
        found = {}
        for name, pipe in result._pipes().items():
            found[name] = np.zeros_like(pipe.pressure)
            if (curve := curve_of(pipe._line.fluid)) is not None:
                with translate_errors():
                    log = log or core("Numerics.RangeLog")()
                    found[name] = along(curve, pipe, inhibitor, log) + clear
        return found

    if all(pipe.heat is None for pipe in model._pipes().values()):
        warn(
            "No pipe has a wall that passes heat, so nothing cools in this shut-in. "
            "Give the pipe heat=tf.Heat(ambient, layers=...)."
        )
    simulation, cells = model.simulation(solver=solver), cell_count(model)
    lumped, floor = _lumped(simulation.profile, limits(simulation.profile))
    model._shut_in(simulation, closing)
    if duration is None:
        duration = min(max(1.5 * lumped, 600), 30 * _DAY) if lumped < math.inf else _DAY
    run = record(simulation, output_times(duration, every, cells), progress)
    while not _is_decided(run, limits(run), floor):
        if simulation.time > _LONGEST:
            raise SolverError("The line is still cooling after ten years.", run)
        later = simulation.time + output_times(simulation.time / 2, every, cells)
        try:
            run = _join(run, record(simulation, later, progress))
        except (SolverError, KeyboardInterrupt) as error:
            setattr(error, "partial", _join(run, getattr(error, "partial")))
            raise
    if flowing := [
        name for name, pipe in run._pipes().items() if name and _flows(pipe)
    ]:
        warn(
            f"{', '.join(map(repr, flowing))} went on flowing, and so stayed warm. To "
            "shut that in too, name its valve, well or boundary in close=."
        )
    simulation._raise_warnings()
    with range_log(2) as log:
        return Cooldown(model, shut_in, run, limits(run, log), lumped)


def _lumped(start: Any, limits: dict[str, Array]) -> tuple[float, float]:
    """The lumped estimate of the time, and the coldest that anything can become."""
    times, temperatures = [], []
    with translate_errors():
        for name, pipe in start._pipes().items():
            walls = settled_walls(pipe)
            times.append(min(walls.GetLumpedCooldownTimes(to_net(limits[name]))))
            temperatures.append(to_numpy(walls.GetColdestTemperatures()).min())
    return float(min(times)), float(min(temperatures))


def _flows(run: History) -> bool:
    """Whether a pipe still carries a stream through, over the last fifth of a run."""
    late = slice(-max(len(run) // 5, 1), None)
    through = min(abs(run.inlet_rate[late].mean()), abs(run.outlet_rate[late].mean()))
    return bool(through > _FLOWING * abs(run.inlet_rate[0]) > 0)


def _is_decided(run: Any, limits: dict[str, Array], floor: float) -> bool:
    """Whether some cell has reached the limit, or none can."""
    pipes = run._pipes()
    if any(np.any(coldest(pipes[name]) < limit) for name, limit in limits.items()):
        return True
    lowest = min(floor, *(coldest(pipe)[-1].min() for pipe in pipes.values()))
    return all(
        _is_safe(pipe, limits[name], lowest) or bool(name) and _flows(pipe)
        for name, pipe in pipes.items()
    )


def _is_safe(run: History, limit: Array, lowest: float) -> bool:
    """Whether no cell can reach the limit, which falls as the line cools."""
    if lowest > limit[-1].max() - _GRAZE:
        return True
    # Surroundings that differ along the line may be cold only where the limit is low.
    moved = np.abs(coldest(run)[-1] - coldest(run)[len(run) // 2]).max()
    return bool(moved < _GRAZE and run.time[-1] > 30 * _DAY)


def _join(first: Any, second: Any) -> Any:
    """Two runs, of which the second starts at the first's last profile."""
    rest = second._record.after_first()
    return joined([first, second._model._history(rest, second.steps, second._notes)])

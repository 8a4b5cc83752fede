"""A wax deposit that grows in steady flow."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._assurance.wax import Wax
from .._base import plotstyle as style
from .._base.progress import Progress, reporter
from .._base.summary import Summarised
from .._base.units import Value, to_si
from .._dotnet import core, to_numpy, translate_errors
from .._errors import InputError, SolverError, brief
from .._results.profile import Profile
from .._runs.recording import output_times
from .._solvers.solver import Solver, solver_to_net


class WaxGrowth(Summarised):
    """A deposit through time, in SI. Make one with `Flowline.wax_growth`.

    ``growth[i]`` is the steady `Profile` at ``time[i]``.

    Attributes
    ----------
    time, distance : ndarray
        s and m.
    thickness : ndarray
        The deposit's mean thickness around the wall, m, by time and cell. A row can be
        given to ``Pipe(wax=)``.
    volume, inlet_pressure, outlet_temperature : ndarray
        The deposit's volume, m3, and what it does to the flow, by time.
    """

    def __init__(self, time: Any, thickness: Any, profiles: list[Profile]) -> None:
        self.time, self.thickness = np.array(time), np.array(thickness)
        self._profiles, cells = profiles, profiles[0]._cells
        self.distance = cells.distance
        clean = np.sqrt(cells.area / np.pi) + self.thickness[0]
        self.volume = (
            np.pi * (clean**2 - (clean - self.thickness) ** 2) @ cells.length
        )
        self.inlet_pressure = np.array([p.inlet_pressure for p in profiles])
        self.outlet_temperature = np.array([p.outlet_temperature for p in profiles])

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, index: int) -> Profile:
        """The steady flow at ``time[index]``."""
        return self._profiles[index]

    def plot(self, ax: Any = None) -> Any:
        """Plot the deposit along the line and the inlet pressure; return the figure."""
        figure, (top, bottom) = style.panels(2, ax=ax, sharex=False)
        distance, distance_label = style.distance_axis(self.distance)
        time, time_label = style.time_axis(self.time)
        for row in np.unique(np.linspace(0, len(self) - 1, 5)[1:].round().astype(int)):
            name = f"{time[row]:.4g} {style.time_unit(self.time)}"
            top.plot(distance, 1e3 * self.thickness[row], label=name)
        top.set(xlabel=distance_label, ylabel="Wax thickness (mm)")
        style.legend(top)
        bara, label = style.labelled(self.inlet_pressure, "pressure", "Inlet pressure")
        bottom.plot(time, bara)
        bottom.set(xlabel=time_label, ylabel=label)
        return figure

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", "start", "end"]]
        for values, kind, name, unit in (
            (self.thickness.max(axis=1), "length", "Thickest wax", "mm"),
            (self.volume, "volume", "Wax volume", None),
            (self.inlet_pressure, "pressure", "Inlet pressure", None),
            (self.outlet_temperature, "temperature", "Outlet temperature", None),
        ):
            shown, label = style.labelled(values, kind, name, unit)
            rows.append([label, f"{shown[0]:.4g}", f"{shown[-1]:.4g}"])
        last = self.thickness[-1]
        where = f"thickest at {self.distance[last.argmax()]:,.0f} m"
        days = f"{self.time[-1] / 86400:.4g} days"
        return f"Wax after {days}: {where if last.any() else 'none deposits'}", rows


def grow(
    line: Any,
    wax: Wax,
    duration: Value,
    every: Value,
    solver: Solver | None,
    progress: Progress,
) -> WaxGrowth:
    """`Flowline.wax_growth`."""
    if not isinstance(wax, Wax):
        raise InputError(
            f'wax must be a tf.Wax, as in tf.Wax("35 C"), got {brief(wax)}.'
        )
    if every is None:
        every = to_si(duration, "time", "duration", positive=True) / 20
    times = output_times(duration, every, line.pipe.cells)
    thickness: list[Any] = []
    profiles: list[Profile] = []
    with translate_errors():
        run = core("WaxRun")(line._core, wax._core(), solver_to_net(solver))
    try:
        with reporter(progress) as report, translate_errors():
            for time in times.tolist():
                while not run.Step(time):
                    report(run.Time / times[-1])
                deposit = to_numpy(run.GetThicknesses())
                narrowed = line.replace(pipe=line.pipe.replace(wax=deposit))
                profiles.append(narrowed._profile(narrowed._read_state(run.Profile)))
                thickness.append(deposit)
                report(time / times[-1])
    except (SolverError, KeyboardInterrupt) as error:
        if done := len(thickness):
            partial = WaxGrowth(times[:done], thickness, profiles[:done])
            setattr(error, "partial", partial)
        raise
    return WaxGrowth(times, thickness, profiles)

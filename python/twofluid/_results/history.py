"""A line through time."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from typing import Any

from .._base.paths import PathLike
from .._base.summary import figure_text, time_text
from .._base.units import Value
from .._errors import InputError, brief
from .._pipes.protocols import PipeModel
from .._tracking import statistics
from . import animation, cycles, plots, surge
from .profile import Profile
from .record import Frames, Record
from .result import Result, mass_error
from .variables import COLUMNS, NUMBERS


class History(Result):
    """A line through time, in SI.

    It has a `Profile`'s names with a leading time axis, `distance` and `elevation`
    aside. An end rate at ``time[i]`` is the mean since ``time[i - 1]``, so rates sum to
    exact masses. ``run[i]`` is a `Profile`.

    Attributes
    ----------
    time : ndarray
        Seconds, from 0.
    steps : int
        The number of time steps that the solver took.
    """

    steps: int

    @staticmethod
    def _of(
        frames: Frames, line: PipeModel, steps: int, notes: Sequence[str] = ()
    ) -> History:
        history = History()
        vars(history).update(time=frames.time, steps=steps, _notes=tuple(notes))
        history._values, history._cells = frames.values, frames.cells
        history._line = line
        return history

    @property
    def _record(self) -> Record:
        return Record.of_line(Frames(self.time, self._values, self._cells))

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, index: int) -> Profile:
        """The `Profile` at ``time[index]``."""
        if not hasattr(index, "__index__"):
            raise InputError(
                f"A History takes the position of one stored time, got {brief(index)}. "
                "For a variable, use .get(name)."
            )
        return Profile._of(self._record.pipes[""], operator.index(index), self._line)

    def __iter__(self) -> Iterator[Profile]:
        return (self[index] for index in range(len(self)))

    @property
    def mass_error(self) -> float:
        """The largest error in the mass balance, relative to the most mass held."""
        held = self.mass + self._values.get("deposit_mass", 0)
        return mass_error(self.time, held, self.inlet_rate - self.outlet_rate)

    def surge_volume(self, drain_rate: Value = None, phase: str = "liquid") -> Any:
        """The most liquid that a vessel at the outlet must hold, m³.

        The vessel starts empty. Surges shorter than `every` are not seen.

        Parameters
        ----------
        drain_rate : float, str or list, optional
            The highest rate at which the vessel can be drained, m³/s at the outlet's
            pressure and temperature. The default is the run's mean rate. A list gives
            an array of volumes.
        phase : {"liquid", "oil", "water"}
        """
        return surge.surge_volume(self, drain_rate, phase)

    def plot_surge(self, phase: str = "liquid", ax: Any = None) -> Any:
        """Plot `surge_volume` from the mean rate to the peak, and return the figure."""
        return surge.plot_surge(self, phase, ax)

    @property
    def severe_slugging(self) -> cycles.SevereSlugging:
        """Whether the run slugs severely, with the cycle's period and amplitude."""
        return cycles.severe_slugging(self)

    @property
    def slug_statistics(self) -> statistics.SlugStatistics:
        """The frequency and sizes of the tracked slugs that have left."""
        return statistics.SlugStatistics(self.slugs)

    def animate(
        self, path: PathLike | None = None, frames: int = 100, fps: float = 10
    ) -> Any:
        """Show holdup, slugs and pigs moving along the terrain.

        Returns a matplotlib animation, which plays in a notebook.

        Parameters
        ----------
        path : str or Path, optional
            Also write it to this GIF file.
        frames : int
            The most stored times to show, evenly spread.
        fps : float
            Frames per second.
        """
        return animation.animate(self, path, frames, fps)

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` of the line's numbers, a row for each time, in SI.

        For the values in every cell, use `to_xarray`, or ``run[i].to_pandas()``.
        """
        import pandas

        names = ["time", *self._names(NUMBERS)]
        return pandas.DataFrame({name: self.get(name) for name in names})

    def plot(
        self,
        *names: str | Sequence[str],
        at: Value = None,
        times: Value = None,
        ax: Any = None,
        olga: Any = None,
    ) -> Any:
        """Plot variables, one panel each, and return the figure.

        A number such as "inlet_pressure" is drawn over time. A variable with a value
        in each cell, such as "holdup", is drawn as a map over time and distance.

        Parameters
        ----------
        *names : str or list of str
            By default the inlet pressure, the outlet rates, the liquid inventory and
            the holdup. A list of numbers shares a panel.
        at : float, str or list, optional
            Draw trends at these distances, m, in place of a map.
        times : float, str or list, optional
            Draw profiles at the stored times nearest these, s, in place of a map.
        ax : matplotlib Axes or list of them, optional
            Where to draw, one for each panel.
        olga : path or xarray.Dataset, optional
            OLGA's results, as `read_olga` takes or gives them, to draw on top.
        """
        if times is not None:
            panels = names or ("pressure", "temperature", "holdup")
            figure = plots.snapshots(self, panels, times, ax)
        else:
            rates = ["outlet_liquid_rate", "outlet_gas_rate"]
            maps = ["holdup"] if self._cells.whole else self._stored(COLUMNS)[:3]
            panels = names or ("inlet_pressure", rates, "liquid_inventory", *maps)
            if at is None and len(self.distance) < self._line.pipe.cells:
                at = self.distance
            figure = plots.over_time(self, panels, at, ax)
        return plots.with_olga(figure, ax, olga, self, panels, at=at, times=times)

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", "start", "least", "most", "end"]]
        for name in self._key_figures():
            values, label = plots.shown(self, name)
            figures = values[0], values.min(), values.max(), values[-1]
            rows.append([label, *map(figure_text, figures)])
        title = (
            f"{time_text(self.time[-1])} in {self.steps:,} steps on "
            f"{len(self.distance):,} cells; mass error {self.mass_error:.1e}"
        )
        return title, rows

"""A line at one instant."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._base.summary import figure_text, time_text
from .._base.units import Value
from .._pipes.protocols import PipeModel
from . import plots, stack, terrain
from .record import Frames
from .result import Result
from .variables import COLUMNS


class Profile(Result):
    """A line at one instant, in SI.

    Attributes
    ----------
    distance, elevation, pressure, temperature, holdup, water_holdup : ndarray
        The values at each cell's centre. `holdup` counts oil and water together.
    gas_velocity, liquid_velocity, gas_density, liquid_density, regime : ndarray
        These also have a value for each cell. A phase that is absent has a velocity of
        0.
    inlet_pressure, outlet_pressure, pressure_drop, outlet_temperature : float
        The values at the pipe's very ends, half a cell beyond the outer cells' centres.
    inlet_rate, outlet_gas_rate, outlet_liquid_rate : float
        The mass rates at the ends, kg/s, positive from inlet to outlet.
    liquid_inventory, mass : float
        The volume of liquid in the pipe, m³, and the mass of all the fluid in it, kg.
    time : float
        Seconds since the start of the run.
    """

    @staticmethod
    def _of(
        frames: Frames, index: int, line: PipeModel, notes: Sequence[str] = ()
    ) -> Profile:
        profile = Profile()
        vars(profile).update(time=float(frames.time[index]), _notes=tuple(notes))
        profile._values, profile._cells = frames.at(index), frames.cells
        profile._line = line
        return profile

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` with a row for each cell, in SI."""
        import pandas

        names = ["distance", "elevation", *self._stored(COLUMNS)]
        return pandas.DataFrame({name: self.get(name) for name in names})

    def plot(
        self, *names: str | Sequence[str], ax: Any = None, olga: Any = None
    ) -> Any:
        """Plot variables along the line, one panel each, and return the figure.

        Parameters
        ----------
        *names : str or list of str
            By default elevation, pressure, temperature and holdup. A list shares a
            panel.
        ax : matplotlib Axes or list of them, optional
            Where to draw, one for each panel.
        olga : path or xarray.Dataset, optional
            OLGA's results, as `read_olga` takes or gives them, to draw on top.
        """
        usual = ["pressure", "temperature", "holdup"]
        panels = names or ["elevation", *(n for n in usual if n in self._values)]
        return plots.with_olga(plots.along(self, panels, ax), ax, olga, self, panels)

    def plot_phases(self, ax: Any = None) -> Any:
        """Draw water, oil and gas stacked along the terrain, and return the figure."""
        return stack.plot_phases(self, ax)

    def riser_screens(self, min_angle: Value = 15) -> terrain.RiserScreens:
        """Bøe's, Pots's and Taitel's screens for severe slugging in the line's riser.

        The riser is the highest unbroken climb of at least `min_angle` degrees.
        """
        return terrain.riser_screens(self, min_angle)

    def terrain(self) -> terrain.Terrain:
        """Where liquid gathers, falls back and drains, as three tables."""
        return terrain.terrain(self)

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = []
        for name in self._key_figures():
            value, label = plots.shown(self, name)
            rows.append([label, figure_text(value)])
        if "holdup" in self._values:
            ends = (f"{end:.3g}" for end in (self.holdup.min(), self.holdup.max()))
            rows += [["Holdup", " to ".join(dict.fromkeys(ends))]]
        if "regime" in self._values:
            rows += [
                ["Regimes", ", ".join(dict.fromkeys(self.regime)).replace("_", " ")]
            ]
        size = f"{self._cells.length.sum():,.6g} m in {len(self.distance):,} cells"
        return f"{size} at {time_text(self.time)}", rows

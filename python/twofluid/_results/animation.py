"""Holdup, slugs and pigs moving along the terrain."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.paths import PathLike, atomic_path, to_path
from .._base.units import from_si, to_count, to_si
from .._errors import InputError, brief


def animate(run: Any, path: PathLike | None, frames: int, fps: float) -> Any:
    """See `History.animate`."""
    count = min(to_count(frames, "frames"), len(run))
    fps = to_si(fps, "number", "fps", positive=True, maximum=50)
    if path is not None and to_path(path).suffix.lower() != ".gif":
        raise InputError(f"path must end in .gif, got {brief(path)}.")
    import matplotlib.pyplot as plt
    from matplotlib.animation import FuncAnimation, PillowWriter

    class Film(FuncAnimation):
        def _repr_html_(self) -> str:
            return str(self.to_jshtml())

    scene = _Scene(run)
    shown = np.linspace(0, len(run) - 1, count).round().astype(int).tolist()
    film = Film(scene.figure, scene.draw, shown, interval=1000 / fps)
    if path is not None:
        with atomic_path(path) as temporary:
            film.save(str(temporary), writer=PillowWriter(fps=round(fps) or 1), dpi=80)
    # A notebook would show the still figure beside the film.
    if "inline" in plt.get_backend():
        plt.close(scene.figure)
    return film


class _Scene:
    """The pipe's route coloured by holdup, above the holdup itself."""

    def __init__(self, run: Any) -> None:
        from matplotlib.collections import LineCollection

        self.run, cells = run, run._cells
        self.faces = np.append(cells.distance - cells.length / 2, 0)
        self.faces[-1] = self.faces[-2] + cells.length[-1]
        self.unit = style.distance_unit(self.faces)
        self.x = from_si(self.faces, "length", self.unit)
        self.z = np.interp(self.faces, cells.distance, cells.elevation)
        self.figure, (self.route, lower) = style.new_axes(2)
        points = np.column_stack([self.x, self.z])
        segments = list(np.stack([points[:-1], points[1:]], axis=1))
        self.pipe = LineCollection(segments, cmap=style.SEQUENTIAL, linewidths=7)
        self.pipe.set_clim(0, 1)
        self.route.add_collection(self.pipe)
        self.route.margins(y=0.2)
        self.route.set(ylabel="Elevation (m)")
        self.figure.colorbar(self.pipe, ax=[self.route, lower], label="Liquid holdup")
        self.level = lower.stairs(run.holdup[0], self.x, fill=True, color=style.SKY)
        self.bodies = LineCollection([], colors=style.BLUE, linewidths=4, label="Slug")
        lower.add_collection(self.bodies, autolim=False)
        (self.pigs,) = self.route.plot(
            [], [], "s", color=style.VERMILION, mec="white", ms=10, label="Pig"
        )
        lower.set(xlabel=f"Distance ({self.unit})", ylabel="Liquid holdup (-)")
        lower.set(ylim=(0, 1.05))
        tracked = [self.pigs] * bool(run.pigs)
        tracked += [self.bodies] * ("slugs_in_line" in run._values)
        if tracked:
            place = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderaxespad": 0}
            self.route.legend(handles=tracked, frameon=False, ncol=2, **place)
        self.draw(0)
        self.figure.canvas.draw()
        self.figure.set_layout_engine("none")

    def draw(self, index: int) -> list[Any]:
        """Show one stored time."""
        profile, unit = self.run[index], style.time_unit(self.run.time)
        self.route.set_title(f"{from_si(profile.time, 'time', unit):.4g} {unit}")
        self.pipe.set_array(profile.holdup)
        self.level.set_data(profile.holdup)
        at = [pig.position for pig in profile.pigs if pig.arrival_time is None]
        self.pigs.set_data(*(np.interp(at, self.faces, v) for v in (self.x, self.z)))
        if "slugs_in_line" in profile._values:
            slugs = profile.slugs_in_line
            ends = np.interp(slugs[["tail", "front"]].to_numpy(), self.faces, self.x)
            heights = slugs[["holdup", "holdup"]].to_numpy()
            self.bodies.set_segments(list(np.stack([ends, heights], axis=-1)))
        return []

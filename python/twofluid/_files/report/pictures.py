"""A report's own figures: along the route, and over time."""

from __future__ import annotations

import contextlib
import io
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..._base import plotstyle as style
from ..._base.summary import decimals_for, rounded
from ..._base.units import from_si
from ..._network.layout import unrolled
from ..._results import plots
from ..._results.variables import CODES, COLUMNS
from .blocks import Picture, Slider
from .cases import Case, in_groups_of
from .field_units import in_figure

_DOTS_PER_INCH = 160
_WIDTH = 7.5
#: A slider's curves are placed on a grid of this many units to the inch.
_GRID = 400
#: The values that a slider holds for each panel, and its fewest and most stored times.
_SLIDER_VALUES, _FEWEST_FRAMES, _MOST_FRAMES = 60_000, 25, 250
_MOST_IN_A_LEGEND = 12


def png_of(figure: Any, field: bool, is_own: bool = False) -> bytes:
    """A figure as an image. The figure is left as it was.

    The report's own is not cropped, and its legends hold names, which must not change.
    """
    image, box = io.BytesIO(), figure.bbox_inches if is_own else "tight"
    with in_figure(figure, not is_own) if field else contextlib.nullcontext():
        figure.savefig(image, format="png", dpi=_DOTS_PER_INCH, bbox_inches=box)
    return image.getvalue()


def picture(caption: str, figure: Any, field: bool) -> Picture:
    """The picture of a figure that was drawn for the report, and is then closed."""
    import matplotlib.pyplot as plt

    try:
        return Picture(caption, png_of(figure, field, is_own=True))
    finally:
        plt.close(figure)


class _Route:
    """A system's pipes along one axis of distance, joined where they meet."""

    def __init__(self, model: Any, longest: float | None = None) -> None:
        self.pipes = model._pipes()
        self._origins = {"": (0.0, 0.0)} if "" in self.pipes else unrolled(model)
        self.length = max(self._origins[n][0] + p.length for n, p in self.pipes.items())
        self._unit = style.distance_unit(longest or self.length)
        self.label = f"Distance along the route ({self._unit})"

    def x(self, name: str, distance: Any) -> Any:
        """The places on the axis of distances along a pipe."""
        return from_si(self._origins[name][0] + distance, "length", self._unit)

    def draw(self, ax: Any, colours: dict[str, str], labelled: bool) -> None:
        """The pipes' elevations."""
        for name, pipe in self.pipes.items():
            heights = pipe.face_elevation + self._origins[name][1]
            label = style.literal(name) if labelled else None
            ax.plot(
                self.x(name, pipe.face_distance),
                heights,
                color=colours[name],
                label=label,
            )
        ax.set_ylabel("Elevation\n(m)")

    @property
    def colours(self) -> dict[str, str]:
        """Each pipe's."""
        return {
            n: style.PALETTE[i % len(style.PALETTE)] for i, n in enumerate(self.pipes)
        }


def _panels(count: int, height: float = 1.05) -> tuple[Any, Any]:
    return style.panels(count, size=(_WIDTH, 0.7 + height * count))


def _variables(results: Sequence[Any]) -> list[str]:
    """What to draw along the route: the usual, or else what a run chose to store."""
    pipes = [pipe for result in results for pipe in result._pipes().values()]
    stored = [
        name
        for name in pipes[0]._stored(COLUMNS)
        if name not in CODES and all(name in pipe._values for pipe in pipes)
    ]
    usual = [name for name in ("pressure", "temperature", "holdup") if name in stored]
    if not all(pipe._cells.whole for pipe in pipes):
        return stored[:4]
    return usual + ["water_holdup"] * any(np.any(p.water_holdup > 1e-3) for p in pipes)


def _profile(pipe: Any, variable: str) -> tuple[Any, Any, str]:
    """Distances, values and their label. A pressure is known at the very ends too."""
    values, label = plots.shown(pipe, variable)
    label = label.removesuffix(" (-)").replace(" (", "\n(")
    if variable != "pressure" or not pipe._cells.whole:
        return pipe.distance, values, label
    first, last = (
        np.expand_dims(plots.shown(pipe, f"{end}_pressure")[0], -1)
        for end in ("inlet", "outlet")
    )
    distance = np.r_[0, pipe.distance, pipe._cells.length.sum()]
    return distance, np.concatenate([first, values, last], axis=-1), label


def route(case: Case, field: bool) -> Picture:
    """A line's elevation, or the drawing of a network."""
    if "" not in case.system:
        return picture("The network", case.model.plot(), field)
    figure, axes = _panels(1, 1.8)
    along = _Route(case.model)
    along.draw(axes[0], along.colours, False)
    axes[0].set_xlabel(along.label)
    return picture("The route", figure, field)


def steady_profiles(cases: Sequence[Case], field: bool) -> Iterator[Picture]:
    """The steady cases of one system, on common axes along its route."""
    for group in in_groups_of(cases, len(style.PALETTE)):
        names = _variables([case.result for case in group])
        longest = max(_Route(case.model).length for case in group)
        figure, axes = _panels(1 + len(names))
        for case, colour in zip(group, style.PALETTE):
            along = _Route(case.model, longest)
            alone = len(group) == 1
            colours = along.colours if alone else dict.fromkeys(along.pipes, colour)
            along.draw(axes[0], colours, alone)
            if not alone:
                axes[0].lines[-1].set_label(style.literal(case.name))
            for variable, ax in zip(names, axes[1:]):
                for name, pipe in case.result._pipes().items():
                    distance, values, label = _profile(pipe, variable)
                    ax.plot(along.x(name, distance), values, color=colours[name])
                    ax.set_ylabel(label)
        axes[-1].set_xlabel(along.label)
        _legend_above(axes[0])
        caption = f"Along the route: {', '.join(case.name for case in group)}"
        yield picture(caption.removesuffix(": "), figure, field)


def _legend_above(ax: Any) -> None:
    if 0 < len(ax.get_legend_handles_labels()[0]) <= _MOST_IN_A_LEGEND:
        style.legend(ax)


def trends(cases: Sequence[Case], field: bool) -> Picture:
    """Runs of one system on common axes, at the two ends of its route."""
    figure, axes = style.panels(3, 2, size=(_WIDTH, 4.6))
    unit = style.time_unit([case.result.time[-1] for case in cases])
    along = _Route(cases[0].model)
    first = min(along.pipes, key=lambda name: along.x(name, 0.0))
    last = max(along.pipes, key=lambda name: along.x(name, along.pipes[name].length))
    outlet = "pressure", "liquid_rate", "gas_rate", "temperature"
    panels = [(first, "inlet_pressure"), *((last, f"outlet_{n}") for n in outlet)]

    def flows(name: str, rate: str) -> bool:
        return any(case.result._pipes()[name].get(rate)[1:].any() for case in cases)

    if flows(first, "inlet_rate") and not flows(last, "outlet_rate"):
        panels[2:4] = (first, "inlet_rate"), (first, "inlet_gas_rate")  # as in a vent
    for case in cases:
        time, time_label = style.labelled(case.result.time, "time", "Time", unit)
        pipes = case.result._pipes()
        for (name, variable), ax in zip(panels, axes):
            values, label = plots.shown(pipes[name], variable)
            ax.plot(time, values)
            ax.set_ylabel(label.replace(" (", "\n("), fontsize="small")
            ax.set_title(style.literal(name), fontsize="small", pad=2)
        inventory = sum(pipe.liquid_inventory for pipe in pipes.values())
        axes[-1].plot(time, inventory, label=style.literal(case.name))
    axes[-1].set_ylabel("Liquid inventory\n(m³)", fontsize="small")
    axes[-1].set_title("all pipes" * bool(first), fontsize="small", pad=2)
    for ax in axes[-2:]:
        ax.set(xlabel=time_label, xlim=(0, None))
    if len(cases) > 1:
        look = {"loc": "upper center", "frameon": False, "fontsize": "small"}
        figure.legend(handles=list(axes[-1].lines), ncol=3, **look)
        rows = math.ceil(len(cases) / 3)
        figure.get_layout_engine().set(rect=(0, 0, 1, 0.97 - 0.045 * rows))
    caption = f"Over time: {', '.join(case.name for case in cases)}"
    return picture(caption.removesuffix(": "), figure, field)


def moving_profiles(case: Case, field: bool) -> Picture | None:
    """A run along its route: the range of its values, and curves for a slider."""
    run, along = case.result, _Route(case.model)
    pipes, names = run._pipes(), _variables([case.result])
    cells = sum(len(pipe.distance) for pipe in pipes.values())
    if not names or cells < 2:
        return None
    figure, axes = _panels(1 + len(names))
    along.draw(axes[0], along.colours, True)
    curves = []
    for variable, ax in zip(names, axes[1:]):
        for name, pipe in pipes.items():
            distance, values, label = _profile(pipe, variable)
            x, colour = along.x(name, distance), along.colours[name]
            band = values.min(axis=0), values.max(axis=0)
            ax.fill_between(x, *band, color=colour, alpha=0.16, linewidth=0)
            ax.plot(x, values[0], "--", color=colour, linewidth=0.9)
            ax.set_ylabel(label)
            curves.append((ax, x, values, colour))
    axes[-1].set_xlabel(along.label)
    _legend_above(axes[0])
    caption = (
        f"Along the route{': ' * bool(case.name)}{case.name}. The solid line is at the "
        "time shown, the dashed line at the start, and the band is the range of the "
        "run."
    )
    drawn = picture(caption, figure, field)

    # The axes' places are known only now that the figure has been drawn.
    width, height = (int(inches * _GRID) for inches in figure.get_size_inches())
    count = np.clip(_SLIDER_VALUES // cells, _FEWEST_FRAMES, _MOST_FRAMES)
    chosen = np.unique(np.linspace(0, len(run.time) - 1, count).round().astype(int))
    unit = style.time_unit(run.time)
    times = from_si(run.time[chosen], "time", unit)
    decimals = max(decimals_for(np.diff(times).mean() if len(times) > 1 else 0, 1), 0)
    frames: list[list[Any]] = [[rounded(time, decimals, unit)] for time in times]
    xs = []
    for ax, x, values, _ in curves:
        box = ax.get_position()
        across = _scaled(x, ax.get_xlim(), (box.x0 * width, box.x1 * width))
        down = (1 - box.y0) * height, (1 - box.y1) * height
        xs.append(across.tolist())
        for frame, y in zip(frames, _scaled(values[chosen], ax.get_ylim(), down)):
            frame.append(y.tolist())
    colours = [curve[-1] for curve in curves]
    return drawn._replace(slider=Slider((width, height), colours, xs, frames))


def _scaled(values: Any, limits: Sequence[float], ends: Sequence[float]) -> Any:
    share = (values - limits[0]) / (limits[1] - limits[0])
    return np.rint(ends[0] + share * (ends[1] - ends[0])).astype(int)

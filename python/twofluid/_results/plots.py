"""Profile, trend and distance-time plots."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.hooks import hooks
from .._base.units import Array, Value, is_sequence, to_si_array
from .._errors import InputError
from .._fluids.by_component import members
from .._pipes.protocols import PipeResult
from .variables import AXES, CODES, describe

Panels = Sequence[str | Sequence[str]]


def shown(result: PipeResult, name: str) -> tuple[Any, str]:
    """A result in engineering units, and its axis label."""
    values = result.get(name)
    if name in CODES:
        return result._codes(name), describe(name).label
    return style.labelled(values, describe(name).kind, describe(name).label)


def along(profile: PipeResult, panels: Panels, ax: Any) -> Any:
    """Variables over distance."""
    groups, figure, axes = _layout(profile, panels, ax, along=True)
    distance, label = style.distance_axis(profile.distance)
    for names, each in zip(groups, axes):
        _lines(each, distance, profile, names)
    axes[-1].set_xlabel(label)
    return figure


def snapshots(run: Any, panels: Panels, times: Value, ax: Any) -> Any:
    """Variables over distance at several times."""
    wanted = to_si_array(times, "time", "times", minimum=0, maximum=run.time[-1])
    indices = [int(np.abs(run.time - time).argmin()) for time in np.ravel(wanted)]
    groups, figure, axes = _layout(run, panels, ax, along=True)
    distance, label = style.distance_axis(run.distance)
    captions = _captions(run.time[indices], "time", style.time_unit(run.time))
    for names, each in zip(groups, axes):
        for index, caption in zip(indices, captions):
            _lines(each, distance, run[index], names, caption)
        if each is not axes[0] and len(names) == len(groups[0]) == 1 and ax is None:
            each.get_legend().remove()  # the first panel's serves all
    axes[-1].set_xlabel(label)
    return figure


def over_time(run: PipeResult, panels: Panels, at: Value, ax: Any) -> Any:
    """Trends of numbers, and maps or trends of variables with a value in each cell."""
    places = None
    if at is not None:
        length = run._cells.length.sum() * (1 + 1e-9)
        places = np.ravel(to_si_array(at, "length", "at", minimum=0, maximum=length))
    groups, figure, axes = _layout(run, panels, ax, along=False)
    time, label = style.time_axis(run.time)
    for names, each in zip(groups, axes):
        if run._is_number(names[0]):
            _lines(each, time, run, names)
        elif places is None:
            _map(each, time, run, names)
        else:
            unit = style.distance_unit(run.distance)
            for place, caption in zip(places, _captions(places, "length", unit)):
                cell = int(np.abs(run.distance - place).argmin())
                _lines(each, time, run, names, caption, cell)
        each.margins(x=0)
    axes[-1].set_xlabel(label)
    return figure


def with_olga(
    figure: Any, ax: Any, olga: Any, result: PipeResult, panels: Panels, **where: Value
) -> Any:
    """The figure of these panels, with OLGA's results drawn over them, if any."""
    if olga is not None:
        axes = figure.axes if ax is None else list(np.ravel(ax))
        hooks.overlay_olga(olga, result, panels, axes, **where)
    return figure


def _layout(
    result: PipeResult, panels: Panels, ax: Any, along: bool
) -> tuple[list[list[str]], Any, Any]:
    """The checked names of each panel, the figure and its axes."""
    groups: list[list[Any]]
    given: Any = panels
    given = [names if is_sequence(names) else [names] for names in given]
    groups = [
        [each for name in names for each in members(name, result._values) or [name]]
        for names in given
    ]
    for names in groups:
        for name in names:
            result.get(name)
            across = result._is_number(name) if along else name in AXES
            if name == "time" or across:
                axis = "along the line" if along else "over time"
                raise InputError(f"{name!r} does not vary {axis}. Plot another name.")
        kinds = {
            (describe(n).kind, result._is_number(n), n in CODES and n) for n in names
        }
        if len(kinds) != 1:
            raise InputError(
                f"{names} cannot share a panel. Give them as separate arguments."
            )
    figure, axes = style.panels(len(groups), ax=ax)
    return groups, figure, axes


def _captions(values: Array, kind: str, unit: str) -> list[str]:
    return [f"{v:.4g} {unit}" for v in style.labelled(values, kind, "", unit)[0]]


def _in_words(name: str, codes: Array) -> list[str]:
    return [style.words(each) for each in CODES[name][codes.astype(int)]]


def _phase_colours(names: list[str]) -> dict[str, str]:
    """Each name's colour, if they are one result for several phases."""
    colours = {
        name: style.PHASE_COLOURS[word]
        for name in names
        for word in name.split("_")
        if word in style.PHASE_COLOURS
    }
    return colours if 1 < len(set(colours.values())) == len(names) else {}


def _lines(
    ax: Any,
    x: Array,
    result: PipeResult,
    names: list[str],
    caption: str | None = None,
    cell: int | None = None,
) -> None:
    colours = {} if caption or ax.lines else _phase_colours(names)
    for name in names:
        values, label = shown(result, name)
        parts = [describe(name).label] * (len(names) > 1 or caption is None)
        ax.plot(
            x,
            values if cell is None else values[:, cell],
            label=", ".join([*parts, caption] if caption else parts),
            color=colours.get(name),
            drawstyle="steps-mid" if name in CODES else "default",
        )
    if len(names) > 1:
        words = [describe(name).label.split()[-1].capitalize() for name in names]
        label = f"{' / '.join(dict.fromkeys(words))} {label[label.rindex('('):]}"
    ax.set_ylabel(label)
    if names[0] in CODES:
        codes = np.unique(np.concatenate([line.get_ydata() for line in ax.lines]))
        ax.set_yticks(codes, _in_words(names[0], codes))
    if len(names) > 1 or caption is not None:
        style.legend(ax)


def _map(ax: Any, time: Array, run: PipeResult, names: list[str]) -> None:
    if len(names) > 1:
        raise InputError(
            f"{names} cannot share a map. Give them as separate arguments."
        )
    values, label = shown(run, names[0])
    faces, distance_label = style.distance_axis(np.r_[0, run._cells.length.cumsum()])
    edges = np.r_[time[0], (time[1:] + time[:-1]) / 2, time[-1]]
    colours: Any = style.SEQUENTIAL
    ticks = None
    if names[0] in CODES:
        import matplotlib

        ticks, codes = np.unique(values, return_inverse=True)
        values = codes.reshape(values.shape)
        colours = matplotlib.colormaps[colours].resampled(len(ticks))
    mesh = ax.pcolormesh(edges, faces, values.T, cmap=colours, rasterized=True)
    bar = ax.figure.colorbar(mesh, ax=ax, label=label, pad=0.02)
    if ticks is not None:
        mesh.set_clim(-0.5, len(ticks) - 0.5)
        bar.set_ticks(range(len(ticks)), labels=_in_words(names[0], ticks))
    ax.set_ylabel(distance_label)
    ax.grid(False)

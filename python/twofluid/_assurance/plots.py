"""Pictures of margins."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.units import Array
from .._dotnet import core, translate_errors
from .._fluids.hydrate import temperatures
from .._pipes.protocols import PipeResult


def screens(result: PipeResult, threats: list[Any], ax: Any) -> Any:
    """Each cell's worst value of each `Screen`, shaded where it passes the limit."""
    figure, axes = style.panels(len(threats), ax=ax)
    distance, label = style.distance_axis(result.distance)
    for threat, each in zip(threats, axes):
        screen(each, distance, threat)
    axes[-1].set_xlabel(label)
    return figure


def screen(ax: Any, distance: Array, threat: Any) -> None:
    """One `Screen` against its limit. That of a single point is a dot."""
    worst = threat.shown(np.atleast_2d(threat.values).max(axis=0))
    limit = threat.shown(threat.limit)
    if len(worst) > 1:
        ax.plot(distance, worst, color=style.BLUE)
    else:
        ax.plot(
            distance, worst, "o", color=style.VERMILION if worst > limit else style.BLUE
        )
    ax.axhline(limit, color=style.GREY, linestyle="--", linewidth=1)
    risk = dict(color=style.VERMILION, alpha=0.25, linewidth=0, interpolate=True)
    ax.fill_between(distance, worst, limit, where=worst > limit, **risk)
    ax.set_ylabel(threat.caption, fontsize="small")


def hydrate_region(ax: Any, curve: Any, pressure: Array, temperature: Array) -> None:
    """The curve and the shaded region behind it, with room for these states."""
    span = np.geomspace(0.3 * pressure.min(), 1.3 * pressure.max(), 60)
    with translate_errors():
        limit = temperatures(curve, span, core("Numerics.RangeLog")())
    bara, y_label = style.labelled(span, "pressure", "Pressure")
    celsius, x_label = style.labelled(limit, "temperature", "Temperature")
    states = style.labelled(temperature, "temperature", "")[0]
    coldest = min(celsius.min(), states.min()) - 2
    label = None if ax.lines else "Hydrate curve"
    ax.plot(celsius, bara, color=style.VERMILION, label=label)
    ax.fill_betweenx(bara, coldest, celsius, color=style.VERMILION, alpha=0.12, lw=0)
    ax.set(xlabel=x_label, ylabel=y_label, ylim=(bara[0], bara[-1]))
    ax.set_xlim(coldest, max(celsius.max(), states.max()) + 2)


def hydrates(result: PipeResult, curve: Any, subcooling: Array, ax: Any) -> Any:
    """The path over the curve and, for a run, the subcooling's map."""
    timed = subcooling.ndim > 1
    figure, axes = style.panels(
        1 + timed, ax=ax, sharex=False, size=(7.5, 4.2 + 2.6 * timed)
    )
    paths = np.atleast_2d(result.get("temperature", "C"), result.get("pressure", "bar"))
    top = axes[0]
    hydrate_region(top, curve, result.pressure, result.temperature)
    rows = sorted({0, int(np.atleast_2d(subcooling).max(axis=1).argmax())})
    time, time_label = style.time_axis(np.atleast_1d(result.time))
    for row, colour in zip(rows, (style.BLUE, style.GREEN)):
        name = f"Line at {time[row]:.3g} {style.time_unit(result.time)}"
        name = f"{name if timed else 'Line'} (dot: inlet)"
        x, y = paths[0][row], paths[1][row]
        top.plot(x, y, "o-", markevery=[0], color=colour, label=name)
    style.legend(top)
    if timed:
        subcooling_map(axes[1], result, subcooling, "Hydrate subcooling (K)")
    return figure


def subcooling_map(ax: Any, run: PipeResult, subcooling: Array, label: str) -> None:
    """A subcooling over time and distance, red where it is positive."""
    from matplotlib.colors import TwoSlopeNorm

    time, time_label = style.time_axis(run.time)
    distance, distance_label = style.distance_axis(run.distance)
    scale = TwoSlopeNorm(0, min(subcooling.min(), -1), max(subcooling.max(), 1))
    mesh = ax.pcolormesh(
        time, distance, subcooling.T, cmap=style.DIVERGING, norm=scale, rasterized=True
    )
    if subcooling.min() < 0 < subcooling.max() and len(distance) > 1:
        ax.contour(time, distance, subcooling.T, [0], colors=style.BLACK, linewidths=1)
    ax.figure.colorbar(mesh, ax=ax, label=label, pad=0.02).ax.set_yscale("linear")
    ax.set(xlabel=time_label, ylabel=distance_label, xlim=(time[0], time[-1]))
    ax.grid(False)

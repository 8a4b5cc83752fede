"""Where a line can be operated, over two quantities."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.paths import PathLike
from .._base.progress import Progress
from .._base.summary import Summarised
from .._base.units import Value, to_si_or_none
from .._boundaries.boundaries import MassFlow
from .._errors import InputError, brief
from .._line.flowline import Flowline
from .._network.network import Network
from .._results.profile import Profile
from .._results.terrain import screen
from .._solvers.solver import Solver, solver_to_net
from .feed import as_line
from .grid import Axis, key_numbers, over_grid
from .runner import Runner
from .vary import total_rate, vary

#: Each limit's label, colour and line, and what its excess is.
_LIMITS = {
    "hydrate": ("Hydrates", style.BLUE, "-", "Subcooling", "K"),
    "wax": ("Wax", style.BLACK, ":", "Wall below wax appearance", "K"),
    "slugging": ("Slugging", style.ORANGE, "--", "-d(drop)/d(ln rate) / p_in", "1"),
    "severe_slugging": ("Severe slugging", style.GREY, "--", "Riser screens", "1"),
    "erosion": ("Erosion", style.PURPLE, "-.", "Erosion ratio - 1", "1"),
    "pressure": ("Pressure", style.VERMILION, "-", "Above max_pressure", "Pa"),
}
#: The share by which the rate is lowered to find the slope of the pressure drop.
_NUDGE = 0.02


class OperatingEnvelope(Summarised):
    """The result of `operating_envelope`.

    Attributes
    ----------
    cases : xarray.Dataset
        As from `sweep`, in SI, with a `Turndown`'s results. ``hydrate_excess`` and the
        like are positive where that limit is passed. ``safe`` is true where none is.
    limits : list of str
        Those that apply, of "hydrate", "wax", "slugging", "severe_slugging", "erosion"
        and "pressure".
    """

    def __init__(self, cases: Any, axes: list[Axis]) -> None:
        self.cases, self._axes = cases, axes
        self.limits = [name for name in _LIMITS if f"{name}_excess" in cases]
        cases["safe"] = ~cases["failed"]
        for name in self.limits:
            excess = cases[f"{name}_excess"]
            excess.attrs = dict(zip(["long_name", "units"], _LIMITS[name][3:]))
            cases["safe"] = cases["safe"] & ~(excess.values > 0)

    def plot(self, ax: Any = None) -> Any:
        """Draw each limit, shaded on its far side, and return the figure."""
        from matplotlib.patches import Patch

        figure, ax = style.new_axes(ax=ax, size=(8, 5.5))
        x, y = (axis.shown for axis in self._axes)
        keys = []
        for name in self.limits:
            label, colour, dashes = _LIMITS[name][:3]
            excess = np.ma.masked_invalid(self._excess(name).T)
            if excess.max() <= 0:
                label += " (not reached)"
            else:
                ax.contourf(
                    x, y, excess, [0, 2 * excess.max()], colors=colour, alpha=0.2
                )
            if excess.min() < 0 < excess.max():
                ax.contour(x, y, excess, [0], colors=colour, linestyles=dashes)
            keys.append(Patch(fc=f"{colour}33", ec=colour, ls=dashes, label=label))
        keys.append(Patch(fc="white", ec=style.GREY, lw=0.5, label="Within all limits"))
        columns, rows = np.nonzero(self.cases["failed"].values)
        if len(rows):
            points = x[columns], y[rows]
            keys += ax.plot(*points, "x", color=style.BLACK, label="No steady state")
        ax.set(xlabel=self._axes[0].label, ylabel=self._axes[1].label)
        place = {"loc": "lower left", "bbox_to_anchor": (0, 1.01)}
        ax.legend(handles=keys, ncol=3, frameon=False, **place)
        return figure

    def _excess(self, name: str) -> Any:
        return self.cases[f"{name}_excess"].values

    def _table(self) -> tuple[str, list[list[str]]]:
        where = {_LIMITS[name][0]: self._excess(name) > 0 for name in self.limits}
        where["No steady state"] = self.cases["failed"].values
        where["Within all limits"] = self.cases["safe"].values
        rows = [[label, f"{found.sum():,}"] for label, found in where.items()]
        names = " and ".join(axis.name.replace("_", " ") for axis in self._axes)
        return f"{self.cases['safe'].size:,} cases of {names}", rows


def operating_envelope(
    line: Flowline | Network,
    *,
    at: str | None = None,
    max_pressure: Value = None,
    hydrate: Any = None,
    inhibitor: Mapping[str, Value] | None = None,
    wax: Value = None,
    erosion_c: Value = 100,
    solver: Solver | None = None,
    client: Any = None,
    workers: int | None = None,
    resume: PathLike | None = None,
    progress: Progress = None,
    **axes: Value,
) -> OperatingEnvelope:
    """Map the hydrate, slugging, erosion and pressure limits of a line's steady state.

    Parameters
    ----------
    line : Flowline or Network
        Its inlet must be a `MassFlow`.
    at : str, optional
        In a network, the `MassFlow` boundary or source to vary, if there are several.
    max_pressure : float or str, optional
        The most that the source can give or the pipe can hold, Pa.
    hydrate, inhibitor, wax, erosion_c
        As for `Profile.assurance`.
    solver : optional
        As for `Flowline.steady`.
    client, workers, resume, progress
        As for `sweep`.
    **axes
        Lists of values for two of `rate`, `gas`, `liquid`, `water_cut`,
        `outlet_pressure`, `inlet_temperature`, `ambient`, `diameter`, `roughness` and
        `u`. The first runs across the plot.
    """
    if len(axes) != 2:
        raise InputError(
            f"An envelope has two axes, got {', '.join(axes) or 'none'}. Give lists of "
            "values by name, such as rate= and outlet_pressure=."
        )
    fed = as_line(line, at)
    grid = [Axis.of(fed, name, values) for name, values in axes.items()]
    if not isinstance(fed.inlet, MassFlow):
        raise InputError(f"An envelope needs a MassFlow inlet, got {brief(fed.inlet)}.")
    solver_to_net(solver)
    max_pressure = to_si_or_none(
        max_pressure, "pressure", "max_pressure", positive=True
    )
    threats = dict(hydrate=hydrate, inhibitor=inhibitor, wax=wax, erosion_c=erosion_c)
    runner = Runner(client, workers, resume, progress)
    settings = dict(solver=solver, max_pressure=max_pressure, threats=threats)
    return OperatingEnvelope(over_grid(fed, grid, _measure, runner, **settings), grid)


def _measure(
    line: Flowline, solver: Solver | None, max_pressure: float | None, threats: Any
) -> dict[str, float]:
    profile: Any = line.steady(solver)
    margins = profile.assurance(**threats).margins
    excess = {n: margins[n].worst - margins[n].limit for n in margins if n in _LIMITS}
    other: Any = vary(line, {"rate": (1 - _NUDGE) * total_rate(line)}).steady(solver)
    rise = other.pressure_drop - profile.pressure_drop
    excess["slugging"] = rise / (_NUDGE * profile.inlet_pressure)
    # The screens refuse a line without a riser, or without both phases at its foot.
    with contextlib.suppress(InputError):
        excess |= _riser_excess(profile)
    if max_pressure is not None:
        highest = max(
            max(pipe.pressure.max(), pipe.inlet_pressure, pipe.outlet_pressure)
            for pipe in [profile, *profile._pipes().values()]
        )
        excess["pressure"] = highest - max_pressure
    return key_numbers(profile) | {f"{n}_excess": value for n, value in excess.items()}


def _riser_excess(profile: Profile) -> dict[str, float]:
    """Positive where stratified flow meets a riser that Bøe and Taitel let slug."""
    riser = screen(profile)
    if not riser.Falls:
        return {}
    unstable = riser.TaitelPressure / profile.outlet_pressure - 1
    regime = profile.regime[profile.distance < riser.Base][-1]
    layered = 1.0 if regime.startswith("stratified") else -1.0
    return {"severe_slugging": min(-np.log(riser.Boe), unstable, layered)}

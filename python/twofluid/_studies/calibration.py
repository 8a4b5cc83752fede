"""Fitting a line to measurements."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.summary import Summarised
from .._base.units import Array, Value, is_sequence, nearest, to_si
from .._errors import InputError
from .._line.flowline import Flowline
from .._results.variables import describe
from .._solvers.solver import Solver
from . import fit as fitting
from .measurements import Reading, read_data
from .outcome import Outcome, error_of
from .runner import Runner
from .vary import PARAMETERS, check_line, present, vary

#: The default range of each parameter, and the unit that it is shown in.
_RANGES = {
    "diameter": (1e-3, 10.0, "mm"),
    "roughness": (1e-7, 5e-3, "um"),
    "u": (1e-2, 1e4, None),
} | {name: (0.05, 20.0, None) for name in PARAMETERS if name.endswith("multiplier")}
#: An interval whose ends differ by more than this factor says little.
_VAGUE = 100


class Calibration(Summarised):
    """The result of `calibrate`, in SI.

    Attributes
    ----------
    line : Flowline
        The line with the fitted values.
    values, intervals : dict
        Each parameter's best value, and its confidence interval as (low, high).
    confidence : float
        The probability that such an interval holds the true value.
    correlation : pandas.DataFrame
        Between the parameters. Near 1 or -1, the data cannot tell two of them apart.
    sigma : dict
        The noise of each measured result: as given, or as estimated.
    readings : pandas.DataFrame
        Each reading's `row` in the data, `name` and `distance`, and its value as
        `measured`, `before` the fit and `fitted`.
    """

    line: Flowline
    values: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    confidence: float
    correlation: Any
    sigma: dict[str, float]
    readings: Any
    _start: dict[str, float]

    def plot(self, ax: Any = None) -> Any:
        """Plot the model against each measured result, and return the figure."""
        count = len(self.sigma)
        figure, axes = style.panels(1, count, ax=ax, size=(4.5 * count, 4.2))
        for name, each in zip(self.sigma, axes):
            rows = self.readings[self.readings["name"] == name]
            table = rows[["measured", "before", "fitted"]].to_numpy().T
            (x, before, after), label = style.labelled(table, *describe(name)[:2])
            each.axline((x[0], x[0]), slope=1, color=style.GREY, lw=0.8)
            each.plot(x, before, "x", color=style.VERMILION, label="Before")
            each.plot(x, after, "o", color=style.BLUE, label="Fitted")
            each.set(title=label, xlabel="Measured", ylabel="Model")
            each.legend(frameon=False, fontsize="small")
        return figure

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", "before", "fitted", f"{100 * self.confidence:g} % interval"]]
        for name, value in self.values.items():
            four = [self._start[name], value, *self.intervals[name]]
            scaled, label = style.labelled(
                four, *PARAMETERS[name][:2], _RANGES[name][2]
            )
            before, fitted, low, high = (f"{each:.4g}" for each in scaled)
            rows.append([label, before, fitted, f"{low} to {high}"])
        for name, found in self.readings.groupby("name", sort=False):
            errors = found[["before", "fitted"]].sub(found["measured"], axis=0)
            label = f"RMS error in {describe(name).label.lower()}"
            rms, label = style.labelled(
                (errors**2).mean() ** 0.5, _spread(name), label
            )
            rows.append([label, *(f"{each:.3g}" for each in rms), ""])
        return f"Fitted to {len(self.readings):,} readings", rows


def calibrate(
    line: Flowline,
    data: Any,
    fit: Sequence[str] | Mapping[str, Value] = ("roughness", "u"),
    *,
    sigma: Mapping[str, Value] | None = None,
    confidence: float = 0.95,
    solver: Solver | None = None,
    workers: int | None = None,
) -> Calibration:
    """Fit a line's roughness, U and closure multipliers to steady measurements.

    Parameters
    ----------
    line : Flowline
        The fit starts from its values.
    data : DataFrame, dict of columns, or list of dicts
        A row has the conditions that differ from the line's: `rate`, `gas`, `liquid`,
        `water_cut`, `inlet_temperature`, `ambient`, or a boundary's `outlet_pressure`
        or `inlet_pressure`. Its other values are readings, under a `Profile`'s names,
        with a `distance` for those along the line. Values may have units, or be blank.
    fit : list or dict
        Of "roughness", "u", "diameter", "wall_friction_multiplier",
        "interface_friction_multiplier" and "entrainment_multiplier". A dict gives each
        one's (low, high) bounds, or None.
    sigma : dict, optional
        The standard deviation of a result's readings, by name. That of the others is
        estimated from the residuals.
    confidence : float
        Of the intervals.
    solver, workers
        As for `Flowline.steady` and `sweep`.

    Warns
    -----
    RuntimeWarning
        If the data do not determine a parameter, or push it to a bound.
    """
    import pandas
    from scipy import stats

    check_line(line)
    level = to_si(confidence, "fraction", "confidence", minimum=0.01, maximum=0.999999)
    ranges = _ranges(fit)
    points, readings = read_data(line, data)
    kinds = list(dict.fromkeys(reading.name for reading in readings))
    known = _known_noise(sigma, kinds)
    if len(readings) < len(ranges) + np.isnan(known).sum():
        raise InputError(
            f"{len(readings)} readings cannot fix {len(ranges)} parameters and their "
            "own noise. Give more data, fit fewer, or give each result's sigma."
        )
    result = Calibration()
    result._start = {name: present(line, name) for name in ranges}
    low, high = np.transpose(list(ranges.values()))
    start = np.clip(list(result._start.values()), low, high)
    model = _Model(line, dict(zip(ranges, start)), points, readings, solver, workers)
    before = model.first()
    measured = np.array([reading.value for reading in readings])
    groups = np.array([kinds.index(reading.name) for reading in readings])
    bounds = np.log(low / start), np.log(high / start)
    found = fitting.fit(model.predict, measured, groups, known, 0.0 * start, bounds)

    result.values, result.confidence = model.values(found.best), level
    result.line = vary(line, result.values)
    errors = np.sqrt(np.diag(found.covariance))
    half = errors * stats.t.ppf((1 + level) / 2, np.maximum(found.freedom, 0.1))
    result.intervals = {
        name: _interval(name, result.values[name], width, ranges[name])
        for name, width in zip(ranges, half)
    }
    correlation = found.covariance / np.outer(errors, errors)
    result.correlation = pandas.DataFrame(correlation, list(ranges), list(ranges))
    result.sigma = dict(zip(kinds, found.noise.tolist()))
    result.readings = (
        pandas.DataFrame(readings)
        .drop(columns=["point", "value"])
        .assign(measured=measured, before=before, fitted=model.predict([found.best])[0])
    )
    return result


class _Model:
    """The readings that trial values give. A trial holds each ln(value / start)."""

    def __init__(
        self,
        line: Flowline,
        start: dict[str, float],
        points: list[dict[str, Any]],
        readings: list[Reading],
        solver: Solver | None,
        workers: int | None,
    ) -> None:
        self._line, self._start, self._solver = line, start, solver
        self._points, self._runner = points, Runner(workers=workers, progress=False)
        self._by_point: dict[int, dict[int, Reading]] = {}
        for index, reading in enumerate(readings):
            self._by_point.setdefault(reading.point, {})[index] = reading
        self._count = len(readings)
        self._failure: Exception | None = None
        self._known: dict[bytes, Array] = {}

    def values(self, trial: Array) -> dict[str, float]:
        """The parameters by name."""
        factors = np.exp(trial)
        return {n: float(v * f) for (n, v), f in zip(self._start.items(), factors)}

    def first(self) -> Array:
        """The readings at the start, where every operating point must solve."""
        trial = np.zeros(len(self._start))
        vary(self._line, self.values(trial))
        row: Array = self.predict([trial])[0]
        if self._failure:
            raise self._failure
        return row

    def predict(self, trials: list[Array]) -> Array:
        """A row for each trial, with NaN for an operating point that failed."""
        rows, cases = [], []
        for trial in trials:
            if (key := trial.tobytes()) not in self._known:
                self._known[key] = np.full(self._count, np.nan)
                with contextlib.suppress(InputError):
                    line = vary(self._line, self.values(trial))
                    cases += [(key, line, point) for point in self._by_point]
            rows.append(self._known[key])
        outcomes = [Outcome({})] * len(cases)
        arguments = [dict(line=line, point=point) for _, line, point in cases]
        self._runner.fill(outcomes, self._case, arguments)
        for (key, _, point), outcome in zip(cases, outcomes):
            readings = self._by_point[point]
            if outcome.failure:
                row = next(iter(readings.values())).row
                self._failure = error_of(outcome.failure, f"Row {row} of data")
            else:
                self._known[key][list(readings)] = outcome.entries["readings"].values
        return np.array(rows)

    def _case(self, line: Flowline, point: int) -> dict[str, list[float]]:
        profile = vary(line, self._points[point]).steady(self._solver)
        return {
            "readings": [r.predict(profile) for r in self._by_point[point].values()]
        }


def _ranges(fit: Any) -> dict[str, tuple[float, float]]:
    if not isinstance(fit, Mapping):
        fit = dict.fromkeys(map(str, fit if is_sequence(fit) else [fit]))
    ranges = {}
    for name, given in fit.items() or [("nothing", None)]:
        if name not in _RANGES:
            raise InputError(
                f"Cannot fit {name!r}.{nearest(str(name), _RANGES)} There are: "
                f"{', '.join(_RANGES)}."
            )
        given = _RANGES[name][:2] if given is None else given
        ends = [
            to_si(end, PARAMETERS[name].kind, f"A bound of {name}", positive=True)
            for end in (given if is_sequence(given) else [])
        ]
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise InputError(f"fit[{name!r}] = {given!r}: give (low, high), or None.")
        ranges[name] = ends[0], ends[1]
    return ranges


def _spread(name: str) -> str:
    """The unit kind of a difference in a result."""
    kind = describe(name).kind
    return f"{kind}_difference" if kind in ("pressure", "temperature") else kind


def _known_noise(sigma: Any, names: list[str]) -> Array:
    sigma = {} if sigma is None else sigma
    if not isinstance(sigma, Mapping) or not set(sigma) <= set(names):
        raise InputError(
            f"sigma = {sigma!r}: give a dict by the results in the data, which are "
            f"{', '.join(names) or 'none'}."
        )
    noise = {
        name: to_si(value, _spread(name), f"sigma[{name!r}]", positive=True)
        for name, value in sigma.items()
    }
    return np.array([noise.get(name, np.nan) for name in names])


def _interval(
    name: str, value: float, half: float, bounds: tuple[float, float]
) -> tuple[float, float]:
    """The interval whose logarithm has this half width, within the bounds."""
    factor = float(np.exp(min(half, 100)))
    low, high = max(value / factor, bounds[0]), min(value * factor, bounds[1])
    problem = None
    if factor**2 > _VAGUE:
        problem = f"The data do not determine {name}. Add other rates, or fit fewer."
    elif np.isclose(value, bounds, rtol=1e-3, atol=0).any():
        problem = f"{name} is at its bound, {value:.4g}. Check the line and the data."
    if problem:
        warnings.warn(problem, RuntimeWarning, stacklevel=4)
    return low, high

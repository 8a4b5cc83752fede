"""Fitting a line or a network to measurements."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .._base.choices import flag
from .._base.units import Array, Value, to_si
from .._errors import InputError, SolverError, warn
from .._runs.meshes import refined
from .._solvers.solver import Solver
from .._studies.runner import Runner
from . import robust
from .calibration import Calibration
from .experiments import Experiment, Rows, TimeRecord, Trials, read_experiment
from .fit import inverse
from .measurements import is_typed
from .parameters import Parameter, limits, read_parameters, tuned
from .signals import check_unit, read_noise
from .tags import check_model

#: An interval whose ends differ by more than this factor says little.
_VAGUE = 100
#: Two parameters cannot be told apart beyond the first correlation, or beyond the
#: second if each is uncertain by more than a factor of the third.
_LOCKED, _TIED, _LOOSE = 0.9999, 0.95, 1.5
#: A gauge is said to be unexplained if its errors are this many times its noise.
_UNEXPLAINED = 3.0


def calibrate(
    line: Any,
    data: Any,
    fit: Sequence[str] | Mapping[str, Value] = ("roughness", "u"),
    *,
    tags: Mapping[str, str] | None = None,
    transient: bool = False,
    sigma: Mapping[str, Value] | None = None,
    confidence: float = 0.95,
    solver: Solver | None = None,
    workers: int | None = None,
    client: Any = None,
    **table: Any,
) -> Calibration:
    """Fit a model's parameters to steady tests, or to a record against time.

    Parameters
    ----------
    line : Flowline or Network
        The fit starts from its values.
    data : file, DataFrame, dict of columns, or list of dicts
        Columns that are boundary values drive the model, and the rest are fitted. Units
        stand in the headings or with the values, and cells may be blank. Without `tags`
        the columns have the model's names, and a `distance` may place a row's readings.
    fit : list or dict
        Of "roughness", "u", "u_factor", "diameter" and the closures' multipliers; of
        one pipe or section, as "riser.roughness" or "u[2 km:5 km]"; of a device, as
        "choke.cv" or "well.productivity_index"; and of a gauge, as "PT-101.bias" or
        "PT-101.distance". A dict gives each one's (low, high) bounds, or None.
    tags : dict, optional
        What each column is, such as "rate", "inlet_pressure", "temperature@5 km" or
        "choke.opening". "rate (t/h)" gives a unit too, and a place may be a depth, as
        in "pressure@2400 m MD" or "pressure@2100 m TVD". Other columns are ignored.
    transient : bool
        Whether the rows are one record against time, in place of steady tests.
    sigma : dict, optional
        The standard deviation of a gauge's readings, by tag or name. That of the others
        is estimated from the residuals.
    confidence : float
        Of the intervals.
    solver, workers, client
        As for `Flowline.steady` and `sweep`.
    **table
        `time`, `time_unit`, `day_first`, `sheet`, `decimal` and `encoding`, as for
        `Schedule.read`.

    Raises
    ------
    InputError
        If a tag is not in the data, or a column without a unit is far from the model.

    Warns
    -----
    RuntimeWarning
        If the data do not determine a parameter, cannot tell two apart, or push one to
        a bound.
    """
    check_model(line)
    level = to_si(confidence, "fraction", "confidence", minimum=0.01, maximum=0.999999)
    read = functools.partial(
        _read, line, tags, flag(transient, "transient"), solver, table
    )
    experiment = read(data)
    gauges, measured = experiment.gauges, experiment.measured
    parameters = read_parameters(line, fit, gauges)
    if not parameters:
        raise InputError(
            "Cannot fit nothing. Name a parameter, as in fit=['roughness']."
        )
    noise = read_noise(sigma, gauges)
    known = np.array([noise.get(gauge.tag, np.nan) for gauge in gauges])
    if len(measured) < len(parameters) + np.isnan(known).sum():
        raise InputError(
            f"{len(measured)} readings cannot fix {len(parameters)} parameters and "
            "their own noise. Give more data, fit fewer, or give each result's sigma."
        )
    runner = Runner(client, workers, progress=False)
    trials, start = Trials(line, parameters, experiment, runner), np.zeros(
        len(parameters)
    )
    before = trials.checked(start)
    for group, gauge in enumerate(gauges):
        check_unit(gauge, float(np.median(before[experiment.groups == group])))
    problem = robust.Problem(
        trials.predict, measured, experiment.groups, known, start, limits(parameters)
    )
    if isinstance(experiment, TimeRecord):
        allowed = robust.near_fronts(before, experiment.groups)
        problem = problem._replace(allowed=allowed)
    if isinstance(experiment, Rows):
        found = robust.solve(problem)
    else:
        found = robust.solve_in_steps(
            problem, np.array([p.is_bias for p in parameters])
        )
    best = found.fit.best
    fitted = trials.checked(best)

    result = Calibration()
    result._parameters, result._gauges = parameters, gauges
    result._compare = functools.partial(_compare, read, line, parameters, best, workers)
    result.line, result.confidence = tuned(line, parameters, best), level
    result.values = {p.key: float(p.value(x)) for p, x in zip(parameters, best)}
    result.sigma = {g.tag: float(each) for g, each in zip(gauges, found.fit.noise)}
    for group, gauge in enumerate(gauges):
        if (moved := result.values.get(f"{gauge.tag}.distance")) is not None:
            experiment.distances[experiment.groups == group] = moved
    result.readings = _readings(experiment, before, fitted, outlier=~found.kept)
    result.notes = list(experiment.notes)
    change = 0 * fitted
    try:
        finer = Trials(refined(line, 2), parameters, experiment, runner)
        change = finer.checked(best) - fitted
    except (InputError, SolverError) as error:
        _say(result, f"The intervals lack the mesh's error, as a finer failed: {error}")
    _assess(result, experiment, found, fitted - measured, change)
    return result


def _read(
    model: Any, tags: Any, transient: bool, solver: Any, table: Any, data: Any
) -> Experiment:
    if tags is None and not (transient or table) and is_typed(model, data):
        return Rows(model, data, solver)
    return read_experiment(model, data, tags, transient, solver, table)


def _readings(experiment: Experiment, before: Array, fitted: Array, **more: Any) -> Any:
    import pandas

    gauges = [experiment.gauges[group] for group in experiment.groups]
    place = {"row": experiment.places.astype(int)}
    if isinstance(experiment, TimeRecord):
        place = {"time": experiment.places}
    columns = place | {
        "tag": [gauge.tag for gauge in gauges],
        "name": [str(gauge.target._replace(distance=None)) for gauge in gauges],
        "distance": experiment.distances,
    }
    values = dict(measured=experiment.measured, before=before, fitted=fitted)
    table = pandas.DataFrame(columns | values | more)
    return table.sort_values(list(place), kind="stable", ignore_index=True)


def _compare(
    read: Callable[[Any], Experiment],
    model: Any,
    parameters: list[Parameter],
    best: Array,
    workers: int | None,
    data: Any,
) -> Any:
    experiment = read(data)
    trials = Trials(
        model, parameters, experiment, Runner(None, workers, progress=False)
    )
    return _readings(experiment, trials.checked(0 * best), trials.checked(best))


def _assess(
    result: Calibration,
    experiment: Experiment,
    found: robust.Solution,
    errors: Array,
    mesh_change: Array,
) -> None:
    """Add the intervals, the held-out errors and the notes."""
    import pandas
    from scipy import stats

    fit, kept, parameters = found.fit, found.kept, result._parameters
    groups, errors = experiment.groups[kept], errors[kept]
    noise = fit.noise[groups]
    jacobian = found.jacobian[kept] / noise[:, None]
    gains = inverse(jacobian) @ jacobian.T
    covariance, freedom = fit.covariance, fit.freedom
    if isinstance(experiment, TimeRecord):
        spans = [
            robust.correlation_time(errors[groups == i]) for i in np.unique(groups)
        ]
        shares = gains**2 / np.maximum(
            (gains**2).sum(axis=1, keepdims=True), 1e-300
        )
        span = np.maximum(shares @ np.array(spans)[groups], 1)
        covariance, freedom = covariance * np.sqrt(np.outer(span, span)), freedom / span
    deviations = np.sqrt(np.diag(covariance))
    chance = (1 + result.confidence) / 2
    half = deviations * stats.t.ppf(chance, np.maximum(freedom, 0.1))
    # At first order, the mesh's error is twice the change that halving the cells makes.
    half = half + 2 * np.abs(gains @ (mesh_change[kept] / noise))
    keys = list(result.values)
    result.intervals = {
        p.key: (
            float(max(p.value(x - width), p.low)),
            float(min(p.value(x + width), p.high)),
        )
        for p, x, width in zip(parameters, fit.best, half)
    }
    correlation = covariance / np.outer(deviations, deviations)
    result.correlation = pandas.DataFrame(correlation, keys, keys)
    low, high = limits(parameters)
    room = low - fit.best, high - fit.best
    left = noise * robust.held_out(
        jacobian, errors / noise, experiment.places[kept], room
    )
    result.held_out = {
        gauge.tag: float(np.sqrt(np.mean(left[groups == i] ** 2)))
        for i, gauge in enumerate(experiment.gauges)
    }
    _note_parameters(result, half, correlation)
    for group, gauge in enumerate(experiment.gauges):
        if count := (~kept & (experiment.groups == group)).sum():
            result.notes.append(f"Outliers of {gauge.tag}, left out: {count:,}.")
        own = errors[groups == group]
        if isinstance(experiment, TimeRecord) and len(own) > 20:
            rms, scatter = np.sqrt(np.mean(own**2)), np.std(np.diff(own)) / np.sqrt(2)
            if rms > _UNEXPLAINED * scatter and rms > 1e-3 * gauge.level:
                result.notes.append(
                    f"The model misses {gauge.tag} by {rms / scatter:.3g} times its "
                    f"noise. Check the model, or fit '{gauge.tag}.bias' too."
                )


def _note_parameters(result: Calibration, half: Array, correlation: Array) -> None:
    parameters, tied = result._parameters, set()
    for i, j in itertools.combinations(range(len(parameters)), 2):
        size, is_loose = abs(correlation[i, j]), min(half[[i, j]]) > np.log(_LOOSE)
        if size > _LOCKED or (size > _TIED and is_loose):
            tied |= {i, j}
            _say(
                result,
                f"The data cannot tell {parameters[i].key} and {parameters[j].key} "
                f"apart: their correlation is {correlation[i, j]:.3f}. Fit one of "
                "them, or add a gauge or other rates.",
            )
    result.unidentifiable = []
    for i, (each, width) in enumerate(zip(parameters, half)):
        value, ends = result.values[each.key], np.array([each.low, each.high])
        is_vague = 2 * width > np.log(_VAGUE)
        if each.is_linear:
            is_vague = 2 * width * each.scale > each.high - each.low
        if is_vague or i in tied:
            result.unidentifiable.append(each.key)
        if is_vague:
            advice = "Add other rates, or fit fewer."
            _say(result, f"The data do not determine {each.key}. {advice}")
        elif np.isclose(value, ends, rtol=1e-3, atol=0).any():
            advice = "Check the line and the data."
            _say(result, f"{each.key} is at its bound, {value:.4g}. {advice}")


def _say(result: Calibration, problem: str) -> None:
    result.notes.append(problem)
    warn(problem, RuntimeWarning)

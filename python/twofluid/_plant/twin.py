"""A model that follows its plant."""

from __future__ import annotations

import datetime
import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .._base.paths import PathLike
from .._base.summary import Summarised
from .._base.units import Value, to_count, to_si
from .._equipment.control import Callback
from .._errors import InputError, naming, warn
from .._line.flowline import Flowline
from .._runs.meshes import cell_count
from .._runs.recording import output_times
from .._solvers.solver import Solver
from .._studies.runner import Runner
from .._studies.workers import thread_count
from . import twin_file, window
from .assimilation import Filter
from .bands import Bands
from .calibration import parameter_row
from .members import Members, as_profile, as_record
from .memory import FLAG_COLUMNS
from .model_error import ModelError, Variants, doubts
from .parameters import read_parameters, tuned
from .signals import Signal, check_unit, open_data, read_noise, read_signal, read_tags
from .tags import check_model, driven, find_target, from_time, own_value

#: One analysis takes at most this many rows, or this many seconds of them.
_MOST_ROWS, _LONGEST = 60, 3600.0
_FORECAST_INTERVALS = 24
_EPOCH = datetime.datetime(1970, 1, 1)


class Twin(Summarised):
    """A model that follows a plant's readings, by an ensemble Kalman filter.

    Each member of the ensemble is a transient run with parameters of its own. New rows
    correct the members' states and parameters, and their spread gives the bands.

    Parameters
    ----------
    model : Flowline or Network
        The members start around its values, from the steady state of the first row.
    tags, fit, sigma
        As for `calibrate`. `sigma` may give the noise of a boundary value too. A tag
        without one gets that of its latest readings.
    seed : int
        The same seed and the same updates give the same numbers, on any `workers`.
    members : int
        The size of the ensemble.
    drift : float
        How fast the parameters may change: their random walk in a day, as a share of
        their spread at the start. With more, they follow a changing plant sooner.
    confidence : float
        Of the intervals and the bands.
    solver, workers, client
        As for `Flowline.transient` and `sweep`.
    """

    def __init__(
        self,
        model: Any,
        tags: Mapping[str, str],
        fit: Sequence[str] | Mapping[str, Value] = ("roughness", "u"),
        sigma: Mapping[str, Value] | None = None,
        seed: int = 0,
        *,
        members: int = 50,
        drift: float = 0.03,
        confidence: float = 0.95,
        solver: Solver | None = None,
        workers: int | None = None,
        client: Any = None,
    ) -> None:
        _check(model)
        thread_count(client, workers)
        self._tags = read_tags(model, tags)
        empty = np.zeros(0)
        signals = [Signal(t, each[0], empty, empty) for t, each in self._tags.items()]
        gauges = [each for each in signals if not each.target.drives]
        parameters = read_parameters(model, fit, gauges)
        for each in parameters:
            if each.name == "distance":
                raise InputError(
                    f"A twin cannot fit {each.key!r}, as a gauge does not move. Find "
                    "its place with tf.calibrate, and put that in the tag."
                )
        self._sigma = _as_text(sigma, signals)
        self._confidence = to_si(
            confidence, "fraction", "confidence", minimum=0.01, maximum=0.999999
        )
        self._filter = Filter(
            model.replace(),
            parameters,
            to_si(drift, "number", "drift", non_negative=True),
            to_count(seed, "seed", minimum=0, maximum=2**53),
            solver,
            Runner(client, workers, progress=False),
        )
        count = to_count(
            members, "members", minimum=len(parameters) + 3, maximum=10_000
        )
        self._memory = self._filter.first_memory(count)
        self._error: ModelError | None = None

    @property
    def time(self) -> float:
        """That of the latest row, s. Dates count from the first row."""
        return self._memory.time if self._memory.layout else 0.0

    @property
    def estimates(self) -> dict[str, float]:
        """Each parameter's best value, in SI."""
        pairs = zip(self._filter.parameters, self._memory.unknowns.T)
        return {each.key: float(each.value(column.mean())) for each, column in pairs}

    @property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """Each parameter's interval, as (low, high)."""
        from scipy import stats

        unknowns, found = self._memory.unknowns, {}
        width = stats.t.ppf((1 + self._confidence) / 2, len(unknowns) - 1)
        for each, column in zip(self._filter.parameters, unknowns.T):
            ends = column.mean() + width * column.std(ddof=1) * np.array([-1, 1])
            low, high = each.value(ends).clip(each.low, each.high)
            found[each.key] = float(low), float(high)
        return found

    @property
    def model(self) -> Any:
        """The line or the network with the `estimates`, and its own boundary values."""
        means = self._memory.unknowns.mean(axis=0)
        return tuned(self._filter.model, self._filter.parameters, means)

    @property
    def flags(self) -> Any:
        """What the model cannot explain, as a `pandas.DataFrame`.

        A row has its `start` and `end`, s, a `tag`, a `message` and a `kind`:
        "unexplained" for a gauge that stays off the model, "drift" for a parameter that
        has moved, "wild" or "frozen" for bad readings, and "failed" for lost members.
        """
        import pandas

        return pandas.DataFrame(self._memory.flags, columns=FLAG_COLUMNS)

    @property
    def alarms(self) -> Any:
        """The `flags` of a plant that has changed: "unexplained" and "drift"."""
        flags = self.flags
        return flags[flags["kind"].isin(["unexplained", "drift"])]

    @property
    def now(self) -> Bands:
        """The present state, with what no gauge shows."""
        memory, model = self._started(), self.model
        states = [as_profile(model, memory.layout, each) for each in memory.states]
        return self._bands(states, self._model_error().now)

    def update(self, data: Any, **table: Any) -> Any:
        """Take new rows. Those that are no later than the latest so far are skipped.

        Parameters
        ----------
        data : file, DataFrame, dict or list of dicts
            With a time and the tags, as for `calibrate`. A dict may be one row.
        **table
            As for `calibrate`.

        Returns
        -------
        pandas.DataFrame
            A row for each analysis, by time: the estimates, and each gauge's mean
            reading beside what the members expected. The twin keeps none of it.

        Raises
        ------
        SolverError
            If most members fail. The twin stays at its last analysis.
        """
        import pandas

        signals, origin = self._read(open_data(data, True, table))
        noise, rows = read_noise(self._sigma, signals), {}
        times = np.unique(np.concatenate([each.times for each in signals]))
        times = times[times > self._memory.time]
        if not len(times):
            warn(f"The data have no reading later than the twin's {self.time:g} s.")
        while len(times):
            # The first analyses are short, as the members are still far apart.
            most = min(_MOST_ROWS, 1 + self._memory.analyses**2 // 6)
            count = int((times[:most] <= self._memory.time + _LONGEST).sum())
            end, times = float(times[max(count, 1) - 1]), times[max(count, 1) :]
            memory, report = self._filter.cycle(self._memory, signals, noise, end)
            memory.origin = origin
            memory.tails = {each.tag: _tail(each, end) for each in signals}
            memory.volume_units = {each.tag: each.volume_unit for each in signals}
            self._memory, self._error = memory, None
            rows[end] = self.estimates | report
        return pandas.DataFrame(rows.values(), pandas.Index(rows, name="time"))

    def _read(self, export: Any) -> tuple[list[Signal], float | None]:
        """Each tag's latest readings with its new ones, and the date of time 0."""
        memory, signals, is_first = self._memory, [], not self._memory.layout
        date = export.start and (export.start - _EPOCH).total_seconds()
        origin = date if is_first else memory.origin
        if (date is None) != (origin is None):
            raise InputError(
                "Some of the twin's data have dates and some have elapsed times. Give "
                "the times as the first rows had them."
            )
        for tag, (target, unit) in self._tags.items():
            old = self._latest(tag)
            if not is_first and export.lacks(tag):
                signals.append(old)
                continue
            new = read_signal(export, tag, target, unit).good()
            new = new._replace(
                times=np.round(new.times + (date or 0) - (origin or 0), 6)
            )
            if len(old.times) and len(new.times) and new.volume_unit != old.volume_unit:
                raise InputError(f"{tag!r} has changed its unit. Keep the first one.")
            if new.volume_unit and f"{tag}.bias" in self.estimates:
                raise InputError(
                    f"A twin takes the bias of a rate as mass, and {tag!r} is in "
                    f"{new.volume_unit}. Fit that bias with tf.calibrate."
                )
            if target.drives and is_first:
                check_unit(new, own_value(self._filter.model, target))
            elif len(old.times) and (len(new.times) > 2 or memory.analyses < 2):
                check_unit(new, old.level)
            new = new.only(new.times > memory.time)
            times, values = np.r_[old.times, new.times], np.r_[old.values, new.values]
            signals.append(
                (new if len(new.times) else old)._replace(times=times, values=values)
            )
        return signals, origin

    def _latest(self, tag: str) -> Signal:
        times, values = map(np.array, self._memory.tails.get(tag, ([], [])))
        unit = self._memory.volume_units.get(tag, "")
        return Signal(tag, self._tags[tag][0], times, values, True, unit)

    def forecast(
        self,
        duration: Value,
        plan: Mapping[str, Value] | None = None,
        every: Value = None,
    ) -> Bands:
        """Run every member on from now. The twin itself does not move.

        Parameters
        ----------
        duration : float or str
            How far ahead, s.
        plan : dict, optional
            Boundary values by name or by tag, such as ``{"rate": "80 t/h"}``. A
            `Schedule` counts from now. Other tagged values stay as they last read.
        every : float or str, optional
            The time between results, s; by default a 24th of `duration`.
        """
        memory, settings = self._started(), self._filter
        if every is None:
            every = (
                to_si(duration, "time", "duration", positive=True) / _FORECAST_INTERVALS
            )
        cells = cell_count(settings.model) * len(memory.states)
        times = output_times(duration, every, cells)
        planned = self._planned(plan)
        model = driven(from_time(settings.model, memory.time), planned)
        members = Members(
            model, settings.parameters, settings.solver, memory.layout, times
        )
        cases = [
            dict(unknowns=unknowns, state=state, drives={})
            for unknowns, state in zip(memory.unknowns, memory.states)
        ]
        outcomes, order = settings.run(members.forecast, cases, "In the forecast")
        if failed := len(order) - len(set(order)):
            warn(f"The solver failed for {failed} members, which the bands lack.")
        histories = []
        for index in np.unique(order):
            arrays = {key: e.values for key, e in outcomes[index].entries.items()}
            own = tuned(model, settings.parameters, memory.unknowns[index])
            histories.append(own._history(as_record(own, times, arrays), 0))
        ahead = functools.partial(self._model_error().ahead, planned, times)
        return self._bands(histories, ahead)

    def _planned(self, plan: Any) -> dict[Any, Value]:
        """The boundary values of a forecast."""
        if not isinstance(plan or {}, Mapping):
            raise InputError(
                f"plan = {plan!r}: give a dict, as in {{'rate': '80 t/h'}}."
            )
        values = {}
        for tag, (target, _) in self._tags.items():
            if target.drives and len((latest := self._latest(tag)).times):
                values[target] = latest.setting(window.present(latest))
        for name, value in (plan or {}).items():
            with naming("plan"):
                known = self._tags.get(name)
                target = known[0] if known else find_target(self._filter.model, name)
                if not target.drives:
                    raise InputError(f"{name!r} is a result, and no boundary value.")
            values[target] = value
        return values

    def save(self, path: PathLike) -> None:
        """Write a NetCDF file, from which `load` goes on with the same numbers."""
        settings = self._filter
        arguments = {
            "tags": {
                tag: f"{target} ({unit})" if unit else str(target)
                for tag, (target, unit) in self._tags.items()
            },
            "fit": {each.key: [each.low, each.high] for each in settings.parameters},
            "sigma": self._sigma,
            "seed": settings.seed,
            "members": len(self._memory.unknowns),
            "drift": settings.drift,
            "confidence": self._confidence,
        }
        twin_file.write(path, settings.model, settings.solver, arguments, self._memory)

    def _started(self) -> Any:
        if not self._memory.layout:
            raise InputError(
                "The twin has no state yet. Give it rows: twin.update(data)."
            )
        return self._memory

    def _model_error(self) -> ModelError:
        """That of the latest analysis, which is kept so that it runs only once."""
        memory = self._memory
        if self._error is None:
            signals = [self._latest(tag) for tag in self._tags]
            signals = [each for each in signals if len(each.times)]
            noise = read_noise(self._sigma, [self._latest(t) for t in self._tags])
            good = [
                window.screen(s, -np.inf, np.inf, noise.get(s.tag)) for s in signals
            ]
            good = [each for each in good if len(each.signal.times)]
            means = memory.unknowns.mean(axis=0)
            self._error = ModelError(self._filter, means, good, memory.time)
        return self._error

    def _bands(self, results: list[Any], variants: Callable[[], Variants]) -> Bands:
        shown = [str(target) for target, _ in self._tags.values() if not target.drives]
        model, parameters = self._filter.model, self._filter.parameters
        known = doubts(model, parameters, self._memory)
        return Bands(model, results, self._confidence, shown, variants, known)

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", "before", "now", f"{100 * self._confidence:g} % interval"]]
        estimates, intervals = self.estimates, self.intervals
        for each in self._filter.parameters:
            four = [each.start, estimates[each.key], *intervals[each.key]]
            rows.append(parameter_row(each, four))
        members = len(self._memory.unknowns)
        return f"A twin of {members} members at {self.time / 3600:.4g} h", rows

    def _footnotes(self) -> Sequence[str]:
        latest = self.alarms.tail(5)
        count = f"The last {len(latest)} of {len(self.alarms)} alarms; .alarms has all."
        return [count] * (len(latest) < len(self.alarms)) + [
            f"From {a.start / 3600:.4g} h: {a.message}" for a in latest.itertuples()
        ]


def load_twin(contents: Any) -> Twin:
    """The twin that a file holds."""
    model, arguments, memory = twin_file.read(contents)
    twin = Twin(model, **arguments)
    twin._memory = memory
    return twin


def _check(model: Any) -> None:
    check_model(model)
    if isinstance(model, Flowline) and model.outlet is None:
        raise InputError(
            "A twin's line needs an outlet. Give it outlet=tf.Pressure(...)."
        )
    for name, entry in getattr(model, "parts", {}).items():
        if isinstance(getattr(entry["part"], "_setting", None), Callback):
            raise InputError(
                f"A twin cannot share the Callback of {name!r} among its members. Tag "
                "the setting that the plant recorded, or give a PID."
            )


def _as_text(sigma: Any, signals: list[Signal]) -> dict[str, Any]:
    """`sigma`, checked, as a file can hold it.

    A rate's unit is checked with the first rows, which say whether it is one of volume.
    """
    if not isinstance(sigma, Mapping):
        read_noise(sigma, signals)
        return {}
    given = {
        k: str(v) if not isinstance(v, (int, float)) else v for k, v in sigma.items()
    }
    try:
        read_noise(given, signals)
    except InputError:
        rates = [s for s in signals if s.kind == "mass_rate"]
        names = {n for s in rates for n in (s.tag, str(s.target), s.target.name)}
        read_noise(
            {k: v for k, v in given.items() if not (k in names and isinstance(v, str))},
            signals,
        )
    return given


def _tail(signal: Signal, end: float) -> list[list[float]]:
    kept = signal.only(window.latest(signal, end))
    return [kept.times.tolist(), kept.values.tolist()]

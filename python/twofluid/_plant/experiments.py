"""Plant data as runs of a model: a set of steady tests, or one record against time."""

from __future__ import annotations

import contextlib
import copy
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._base.units import Array
from .._errors import InputError, warn
from .._runs.recording import record
from .._studies.outcome import Outcome, error_of
from .._studies.runner import Runner
from .._studies.vary import vary
from . import screening
from .measurements import read_data
from .parameters import Parameter, tuned
from .signals import Signal, check_unit, open_data, read_signal, read_tags
from .signals import tags_in_headings
from .tags import Target, driven, from_time, own_value, predict

#: A run holds no more profiles than this at once.
_CHUNK = 500


class Experiment:
    """The readings of some gauges, and the runs that predict them.

    The readings lie in one array, gauge after gauge. Each has a `place`, which is its
    time or its row, and belongs to one of the `runs`.
    """

    def __init__(self, gauges: list[Signal], solver: Any) -> None:
        self.gauges, self.solver = gauges, solver
        self.measured = np.concatenate([[], *(gauge.values for gauge in gauges)])
        self.places = np.concatenate([[], *(gauge.times for gauge in gauges)])
        counts = np.array([len(gauge.times) for gauge in gauges], int)
        self.groups = np.repeat(np.arange(len(gauges)), counts)
        self.runs = np.zeros(len(self.measured), int)
        self.distances = np.array([g.target.distance for g in gauges], float)[
            self.groups
        ]
        self.notes: list[str] = []

    def run(self, model: Any, run: int) -> dict[str, Any]:
        """The model's readings in one of the runs."""
        raise NotImplementedError

    def run_with(self, distances: Mapping[str, float], **case: Any) -> dict[str, Any]:
        """The same, with some gauges at other distances, by tag."""
        moved = copy.copy(self)
        moved.gauges = [
            g._replace(target=g.target._replace(distance=distances[g.tag]))
            if g.tag in distances
            else g
            for g in self.gauges
        ]
        return moved.run(**case)

    def describe(self, run: int) -> str:
        """Where a run is in the data."""
        return f"Row {self.places[self.runs == run][0]:.0f} of data"


class Rows(Experiment):
    """Steady tests of a line, typed under the model's own names."""

    def __init__(self, line: Any, data: Any, solver: Any) -> None:
        self._points, readings, plain = read_data(line, data)
        names = list(dict.fromkeys(reading.name for reading in readings))
        self._readings = sorted(readings, key=lambda each: names.index(each.name))
        gauges = []
        for name in names:
            pairs = [(r.row, r.value) for r in readings if r.name == name]
            rows, values = np.array(pairs, float).T
            gauges.append(
                Signal(name, Target("", name), rows, values, name not in plain)
            )
        super().__init__(gauges, solver)
        self.runs = np.array([reading.point for reading in self._readings])
        self.distances = np.array([reading.distance for reading in self._readings])

    def run(self, model: Any, run: int) -> dict[str, Any]:
        profile = vary(model, self._points[run]).steady(self.solver)
        targets = [each.target for each in self._readings if each.point == run]
        return {"readings": [predict(profile, target) for target in targets]}


class Tests(Experiment):
    """Steady tests, one for each row. A row that lacks a boundary value is left out."""

    def __init__(self, signals: list[Signal], solver: Any) -> None:
        self._drives = [each for each in signals if each.target.drives]
        gauges = [each for each in signals if not each.target.drives]
        every = rows = np.unique(np.concatenate([gauge.times for gauge in gauges]))
        for drive in self._drives:
            rows = np.intersect1d(rows, drive.times)
        gauges = [gauge.only(np.isin(gauge.times, rows)) for gauge in gauges]
        super().__init__([gauge for gauge in gauges if len(gauge.times)], solver)
        self._rows, self.runs = rows, np.searchsorted(rows, self.places)
        if len(rows) < len(every):
            self.notes.append(
                f"{len(every) - len(rows):,} of {len(every):,} rows lack a boundary "
                "value, and are left out."
            )

    def run(self, model: Any, run: int) -> dict[str, Any]:
        values = {
            each.target: each.setting(each.values[each.times == self._rows[run]][0])
            for each in self._drives
        }
        profile = driven(model, values).steady(self.solver)
        gauges = [self.gauges[group] for group in self.groups[self.runs == run]]
        return {"readings": [gauge.predict(profile) for gauge in gauges]}


class TimeRecord(Experiment):
    """A record against time. The run starts from the steady state of its first row."""

    def __init__(self, signals: list[Signal], solver: Any) -> None:
        self._start = min(each.times[0] for each in signals)
        self._drives, gauges, notes = {}, [], []
        for each in signals:
            is_drive = each.target.drives
            if is_drive:
                bad, what = screening.wild(each.values, each.kind), "wild"
            else:
                bad, what = screening.frozen(each.values), "frozen"
            if bad.all():
                raise InputError(
                    f"No reading of {each.tag!r} is a possible {each.target}. "
                    "Check its unit."
                )
            if bad.any():
                notes.append(
                    f"{bad.sum():,} {what} readings of {each.tag!r} are left out, the "
                    f"first at {each.times[bad][0]:g} s."
                )
            if is_drive:
                self._drives[each.target] = within_range(each.only(~bad))
            else:
                gauges.append(each.only(~bad))
        super().__init__(gauges, solver)
        self.notes = notes
        if np.ptp(self.places) == 0:
            raise InputError("The readings are all of one time. Leave out transient=.")

    def run(self, model: Any, run: int) -> dict[str, Any]:
        values = {t: each.schedule(self._start) for t, each in self._drives.items()}
        model = driven(from_time(model, self._start), values)
        times, order = np.unique(self.places - self._start, return_inverse=True)
        found, _ = follow(model.simulation(solver=self.solver), times, self.gauges)
        return {"readings": found[self.groups, order]}

    def describe(self, run: int) -> str:
        return "The run through the data"


def within_range(drive: Signal) -> Signal:
    """A boundary value, without the noise that takes a fraction past 0 or 1."""
    is_share = drive.kind == "fraction"
    return drive._replace(values=drive.values.clip(0, 1)) if is_share else drive


def follow(
    simulation: Any, times: Array, gauges: Sequence[Signal]
) -> tuple[Array, Any]:
    """Run through the times. Return a row for each gauge, and the last of the run."""
    found = np.empty((len(gauges), len(times)))
    for first in range(0, len(times), _CHUNK):
        chunk = times[first : first + _CHUNK]
        history = record(simulation, chunk, False)
        for row, gauge in zip(found, gauges):
            values = gauge.predict(history)
            row[first : first + _CHUNK] = np.interp(chunk, history.time, values)
    return found, history


def read_experiment(
    model: Any,
    data: Any,
    tags: Any,
    transient: bool,
    solver: Any,
    options: Mapping[str, Any],
) -> Experiment:
    """The experiment in a table whose columns have tags."""
    export = open_data(data, transient, options)
    tags = tags_in_headings(model, export) if tags is None else tags
    signals = []
    for tag, (target, unit) in read_tags(model, tags).items():
        signal = read_signal(export, tag, target, unit).good()
        if not len(signal.times):
            raise InputError(f"{export.table.source} has no good reading of {tag!r}.")
        if target.drives:
            check_unit(signal, own_value(model, target))
        signals.append(signal)
    experiment = (TimeRecord if transient else Tests)(signals, solver)
    for note in experiment.notes:
        warn(note)
    return experiment


class Trials:
    """The readings that trial unknowns give. Each model is run only once."""

    def __init__(
        self,
        model: Any,
        parameters: list[Parameter],
        experiment: Experiment,
        runner: Runner,
    ) -> None:
        self._model, self._parameters = model, parameters
        self._experiment, self._runner = experiment, runner
        self._is_bias = np.array([each.is_bias for each in parameters], bool)
        self._tags = np.array([gauge.tag for gauge in experiment.gauges])[
            experiment.groups
        ]
        self._failure: Exception | None = None
        self._known: dict[bytes, Array] = {}

    def checked(self, trial: Array) -> Array:
        """The readings of a trial in which every run must succeed."""
        tuned(self._model, self._parameters, trial)
        self._failure = None
        row: Array = self.predict([trial])[0]
        if self._failure:
            raise self._failure
        return row

    def predict(self, trials: list[Array]) -> Array:
        """A row for each trial, with NaN for a run that failed."""
        runs, rows, cases = self._experiment.runs, [], []
        for trial in trials:
            if (key := trial[~self._is_bias].tobytes()) not in self._known:
                self._known[key] = np.full(len(runs), np.nan)
                with contextlib.suppress(InputError):
                    model = tuned(self._model, self._parameters, trial)
                    distances = {
                        each.part: float(each.value(unknown))
                        for each, unknown in zip(self._parameters, trial)
                        if each.name == "distance"
                    }
                    case = dict(model=model, distances=distances)
                    cases += [(key, case, int(run)) for run in np.unique(runs)]
            rows.append(self._known[key])
        outcomes = [Outcome({})] * len(cases)
        arguments = [case | {"run": run} for _, case, run in cases]
        self._runner.fill(outcomes, self._experiment.run_with, arguments)
        for (key, _, run), outcome in zip(cases, outcomes):
            if outcome.failure:
                place = self._experiment.describe(run)
                self._failure = error_of(outcome.failure, place)
            else:
                self._known[key][runs == run] = outcome.entries["readings"].values
        found = np.array(rows)
        for each, column in zip(self._parameters, np.transpose(trials)):
            if each.is_bias:
                found += np.outer(each.value(column), self._tags == each.part)
        return found

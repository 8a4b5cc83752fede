"""The error that all the members of a twin share: that of the model itself.

The members differ only in their parameters and readings. So the best model is also run
with finer cells, with another law of slip, and with other friction on the wall and
between the phases. A twin of such a plant would have tuned its parameters until its
gauges agreed, and so each change counts only by what that tuning would leave of it.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._base.units import Array, Value
from .._runs.meshes import refined
from .._runs.recording import record
from .._studies.vary import vary
from .assimilation import Filter
from .memory import Memory
from .parameters import Parameter, limits, tuned
from .sections import has_wall
from .tags import Target, driven, from_time
from .window import Screened, shifted

#: At first order, the mesh's error is twice the change that halving the cells makes.
_MESH = 2.0
#: Chosen: another published law of slip is two standard deviations away.
_SLIP = 0.5
#: Chosen: one standard deviation of each friction law, as a factor.
_FRICTION = {"interface_friction_multiplier": 1.5, "wall_friction_multiplier": 1.1}
#: The standard deviation of a holdup H, over H (1 - H). With it, the band of 95 % holds
#: that share of the 208 measured holdups of the manual's validation.
HOLDUP_SCATTER = 0.36
#: The RMS error of the hydrate curve in that validation, K.
HYDRATE_SCATTER = 0.3
#: A parameter's effect is found by a step of this share of its spread at the start.
_STEP = 0.25


class Variants(NamedTuple):
    """Results of the best model and of its variants, and how to weigh them.

    A row of `weights`, times a value of each result, is one independent error.
    """

    results: list[Any]
    weights: Array

    def deviation(self, value: Callable[[Any], Any]) -> Any:
        """The standard deviation of the model's error in a value of a result."""
        values = np.array([value(each) for each in self.results])
        return np.linalg.norm(self.weights @ (values - values[0]), axis=0)


class ModelError:
    """The variants of a twin's model at one time. They run when first asked for.

    Each starts from a steady state at the oldest of the tags' latest readings, so that
    it has been through the plant's last changes.
    """

    def __init__(
        self, settings: Filter, unknowns: Array, signals: list[Screened], time: float
    ) -> None:
        self._settings, self._unknowns, self._time = settings, unknowns, time
        self._drives = [each.signal for each in signals if each.signal.target.drives]
        self._gauges = [each for each in signals if not each.signal.target.drives]

    @functools.cached_property
    def _steps(self) -> Array:
        """Of each unknown, away from its nearer bound."""
        low, high = limits(self._settings.parameters)
        sign = np.where(self._unknowns > (low + high) / 2, -1, 1)
        steps: Array = _STEP * sign * self._settings.prior
        return steps

    @functools.cached_property
    def _models(self) -> list[Any]:
        """The best one, its variants, and one for a step in each parameter."""
        model, parameters = self._settings.model, self._settings.parameters
        best = tuned(model, parameters, self._unknowns)
        stepped = [
            best if each.is_bias else tuned(model, parameters, self._unknowns + step)
            for each, step in zip(parameters, np.diag(self._steps))
        ]
        rougher = [
            vary(best, {name: factor * getattr(best.closures, name)})
            for name, factor in _FRICTION.items()
        ]
        law = "shi" if best.closures.drift == "bhagwat-ghajar" else "bhagwat-ghajar"
        slipping = best.replace(closures=best.closures.replace(drift=law))
        return [best, refined(best, 2), slipping, *rougher, *stepped]

    @functools.cached_property
    def _present(self) -> Variants:
        start = min([self._time, *(each.times[0] for each in self._drives)])
        values = {d.target: shifted(d, start, 0).schedule(start) for d in self._drives}
        times, states = np.array([self._time - start]), []
        for model in self._models:
            model = driven(from_time(model, start), values)
            simulation = model.simulation(solver=self._settings.solver)
            states.append(record(simulation, times, False)[-1])
        return Variants(states, self._weights(states))

    def now(self) -> Variants:
        """The variants' present states."""
        return self._present

    def ahead(self, plan: Mapping[Target, Value], times: Array) -> Variants:
        """Their histories from now on."""
        histories = []
        for model, state in zip(self._models, self._present.results):
            model = driven(from_time(model, self._time), plan)
            simulation = model.simulation(state, self._settings.solver)
            histories.append(record(simulation, times, False))
        return self._present._replace(results=histories)

    def _weights(self, states: list[Any]) -> Array:
        """Each variant, less the steps of the parameters that would hide it."""
        parameters, gauges = self._settings.parameters, self._gauges
        readings = np.array([[g.signal.predict(s) for g in gauges] for s in states])
        changes, sizes = (
            readings - readings[0],
            np.r_[_MESH, _SLIP, np.ones(len(_FRICTION))],
        )
        variants, slopes = np.split(changes[1:], [len(sizes)])
        for row, each, step in zip(slopes, parameters, self._steps):
            if each.is_bias:
                row += [step * each.scale * (g.signal.tag == each.part) for g in gauges]
        noise = np.array([each.noise for each in gauges])
        variants, slopes = sizes[:, None] * variants / noise, slopes / noise
        # These are least squares, with each parameter's first spread as its prior.
        normal = slopes @ slopes.T + _STEP**2 * np.eye(len(slopes))
        steps = np.linalg.solve(normal, slopes @ variants.T).T
        return np.hstack([np.zeros((len(sizes), 1)), np.diag(sizes), -steps])


def doubts(model: Any, parameters: list[Parameter], memory: Memory) -> dict[str, str]:
    """What the bands cannot know, by the unit kind that it bears on, or "" for all."""
    found = {}
    alarms = [
        message
        for _, end, _, kind, message in memory.flags
        if kind == "unexplained" and end >= memory.time
    ]
    if alarms:
        found[""] = (
            "The model does not explain the plant at present, so the bands may miss "
            f"the truth. {' '.join(alarms)} Check that gauge, or add to fit what has "
            "changed."
        )
    fitted = {each.part for each in parameters if each.name in ("u", "u_factor")}
    exact = [
        name
        for name, pipe in model._pipes().items()
        if has_wall(pipe) and not fitted & {"", name}
    ]
    if exact:
        where = f" of {', '.join(map(repr, exact))}" if any(exact) else ""
        found["temperature"] = (
            f"The bands of temperatures and of the hydrate margin take the heat loss"
            f"{where} as exact, and so are too narrow. Add 'u' to fit."
        )
    return found

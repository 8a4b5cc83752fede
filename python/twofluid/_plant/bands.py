"""An ensemble's results, as a median between a low and a high value."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.summary import Summarised, figure_text
from .._base.units import Array, StandardRate, from_si, to_rate
from .._errors import InputError, SolverError, warn
from .._line.flowline import Flowline
from .model_error import HOLDUP_SCATTER, HYDRATE_SCATTER, Variants
from .tags import find_target, predict

_EDGES = "low", "median", "high"
_HYDRATE = "hydrate_margin"


class Bands(Summarised):
    """What a `Twin`'s members say of the present or the future, in SI.

    A result has the name that a tag would give it, such as "outlet_temperature",
    "holdup@2 km" or "well.rate". "hydrate_margin" is how far the worst place is above
    the hydrate curve, K. It and "liquid_inventory" cover all the pipes of a network.
    ``bands[name]`` is ``bands.get(name)``. A band holds the members' spread and the
    model's own error: that of its mesh, its closures and its hydrate curve.

    Attributes
    ----------
    time : float or ndarray
        Seconds from now.
    members : list
        Each member's own result, as a run of the model gives it.
    """

    time: Any
    members: list[Any]

    def __init__(
        self,
        model: Any,
        members: list[Any],
        confidence: float,
        shown: Sequence[str],
        variants: Callable[[], Variants],
        doubts: Mapping[str, str],
    ) -> None:
        """`doubts` are warnings, by the unit kind that they bear on or "" for all."""
        self._run_variants, self._doubts = variants, dict(doubts)
        self._model, self._confidence, self._shown = model, confidence, list(shown)
        self.members, self.time = members, members[0].time

    def get(self, name: str, unit: str | None = None) -> Any:
        """A result's `low`, `median` and `high`, in SI or in a unit.

        Returns
        -------
        pandas.Series or pandas.DataFrame
            For the present, the three values; for a forecast, a column of each by time.
        """
        import pandas

        edges = self._edges(name, unit)
        if np.ndim(self.time):
            index = pandas.Index(self.time, name="time")
            return pandas.DataFrame(edges.T, index, list(_EDGES))
        return pandas.Series(edges, _EDGES, name=name)

    def __getitem__(self, name: str) -> Any:
        return self.get(name)

    def _kind(self, name: str) -> str:
        whole = {_HYDRATE: "temperature_difference", "liquid_inventory": "volume"}
        return whole.get(name) or find_target(self._model, name, False).kind

    def _edges(self, name: str, unit: str | None = None) -> Array:
        kind, volume_unit = self._kind(name), ""
        if kind == "mass_rate" and unit:
            if isinstance(one := to_rate(f"1 {unit}", "unit"), StandardRate):
                volume_unit, size = unit, one.value
        edges = self._band(name, volume_unit)
        for doubted in "", "temperature" if name == _HYDRATE else kind:
            if doubt := self._doubts.pop(doubted, None):
                warn(doubt, RuntimeWarning)
        if volume_unit:
            return edges / size
        return edges if unit is None else from_si(edges, kind, unit)

    @functools.cached_property
    def _variants(self) -> Variants | None:
        try:
            return self._run_variants()
        except (InputError, SolverError) as error:
            warn(
                "The bands lack the error of the mesh and of the closures, and are too "
                f"narrow, since a run that measures it failed: {error}",
                RuntimeWarning,
            )
            return None

    def _band(self, name: str, volume_unit: str) -> Array:
        """The members' quantiles, widened by the model's error."""
        from scipy import stats

        def value(result: Any) -> Any:
            return self._value(result, name, volume_unit)

        values = np.array([value(each) for each in self.members])
        count, tail = len(values), (1 - self._confidence) / 2
        low, median, high = np.quantile(
            values, [tail, 0.5, 1 - tail], 0, method="weibull"
        )
        # A small ensemble has no member as far out as the band's edge.
        least = stats.t.isf(tail, count - 1) * values.std(axis=0, ddof=1)
        sides = np.maximum([median - low, high - median], least)
        scatter, most = self._scatter(name, median)
        shared = self._variants.deviation(value) if self._variants else 0.0
        # The scatter of measured holdups already includes the closures' error.
        error = np.hypot(shared, scatter) if most is None else np.fmax(shared, scatter)
        below, above = np.hypot(sides, stats.norm.isf(tail) * error)
        edges = np.array([median - below, median, median + above])
        return edges if most is None else edges.clip(0, np.maximum(most, high))

    def _scatter(self, name: str, median: Any) -> tuple[Any, float | None]:
        """How far measurements lie from such a result, and the most that it can be."""
        if name == _HYDRATE:
            return HYDRATE_SCATTER, None
        if name == "liquid_inventory":
            parts, result = list(self._model._pipes()), name
        else:
            target = find_target(self._model, name, False)
            parts, result = [target.part], target.name
            name = str(target)
        share = 0 if name in self._shown else HOLDUP_SCATTER
        if result.endswith("holdup"):
            return share * median * (1 - median), 1.0
        pipes = self._model._pipes()
        if not (result.endswith("_inventory") and parts[0] in pipes):
            return 0.0, None
        # The closures' error is taken to have one sign all along the pipes.
        holdup = result.replace("liquid_", "").replace("inventory", "holdup")
        volume = 0.0
        for part in parts:
            own = [each[part] if part else each for each in self.members]
            held = np.mean([each.get(holdup) for each in own], axis=0)
            volume += (held * (1 - held)) @ (
                own[0]._cells.area * pipes[part].cell_length
            )
        return share * volume, sum(pipes[part].volume for part in parts)

    def _value(self, member: Any, name: str, volume_unit: str) -> Any:
        if name not in (_HYDRATE, "liquid_inventory"):
            return predict(member, find_target(self._model, name, False), volume_unit)
        is_line = isinstance(self._model, Flowline)
        pipes = [member] if is_line else member._pipes().values()
        if name != _HYDRATE:
            return sum(pipe.liquid_inventory for pipe in pipes)
        reports = [pipe.assurance() for pipe in pipes]
        for report in reports:
            if report.subcooling is None:
                raise InputError(
                    "This fluid has no hydrate curve of its own. Give one to each of "
                    "the .members, as in member.assurance(hydrate=...)."
                )
        return -np.max([each.subcooling.max(axis=-1) for each in reports], axis=0)

    def plot(self, *names: str, ax: Any = None) -> Any:
        """Plot a forecast's bands, one panel for each result, and return the figure."""
        if not np.ndim(self.time):
            raise InputError(
                "The present is one instant: print it, or plot a forecast."
            )
        shown = self._labelled(names)
        figure, axes = style.panels(len(shown), ax=ax)
        time, time_label = style.time_axis(self.time)
        for ((low, median, high), label), each in zip(shown, axes):
            each.fill_between(time, low, high, color=style.BLUE, alpha=0.25, lw=0)
            each.plot(time, median, color=style.BLUE)
            each.set_ylabel(style.literal(label))
        axes[-1].set_xlabel(time_label)
        return figure

    def _labelled(self, names: Sequence[str] = ()) -> list[tuple[Array, str]]:
        """These results, or else the gauges' and those of the whole that it has."""

        def one(name: str) -> tuple[Array, str]:
            label = name.replace("_", " ")
            label = label if "." in name else label[0].upper() + label[1:]
            return style.labelled(self._edges(name), self._kind(name), label)

        shown = [one(name) for name in names or [*self._shown, "liquid_inventory"]]
        if not names:
            with contextlib.suppress(InputError):
                shown.append(one(_HYDRATE))
        return shown

    def _footnotes(self) -> Sequence[str]:
        return ["The bands take the fluid, the route and the surroundings as given."]

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [
            [label, *(figure_text(np.ravel(edge)[-1]) for edge in edges)]
            for edges, label in self._labelled()
        ]
        when = f"In {self.time[-1] / 3600:.4g} h" if np.ndim(self.time) else "Now"
        return f"{when}, with {100 * self._confidence:g} % bands", [
            ["", *_EDGES],
            *rows,
        ]

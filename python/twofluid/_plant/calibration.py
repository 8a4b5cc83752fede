"""The result of fitting a model to measurements."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.summary import Summarised
from .._results.variables import describe_reading
from .parameters import Parameter
from .signals import Signal


class Calibration(Summarised):
    """The result of `calibrate`, in SI. A gauge goes by its tag, or else by its name.

    Attributes
    ----------
    line : Flowline or Network
        The model with the fitted values, and with its own boundary values.
    values, intervals : dict
        Each parameter's best value, and its confidence interval as (low, high).
    confidence : float
        The probability that such an interval holds the true value.
    correlation : pandas.DataFrame
        Between the parameters. Near 1 or -1, the data cannot tell two of them apart.
    unidentifiable : list of str
        The parameters that the data do not determine, or cannot tell apart.
    sigma : dict
        The noise of each gauge: as given, or as estimated.
    held_out : dict
        Each gauge's RMS error on readings that were left out of the fit, a fifth of
        them at a time. It is NaN if the rest are too few.
    readings : pandas.DataFrame
        Each reading's `row` or `time` in the data, its `tag`, `name` and `distance`,
        its value as `measured`, `before` the fit and `fitted`, and whether it is an
        `outlier`.
    notes : list of str
        What was left out of the data, and each warning.
    """

    line: Any
    values: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    confidence: float
    correlation: Any
    unidentifiable: list[str]
    sigma: dict[str, float]
    held_out: dict[str, float]
    readings: Any
    notes: list[str]
    _parameters: list[Parameter]
    _gauges: list[Signal]
    _compare: Callable[[Any], Any]

    @property
    def outliers(self) -> Any:
        """The `readings` that the fit left out, as too far from the rest."""
        return self.readings[self.readings["outlier"]]

    def predict(self, data: Any) -> Any:
        """Run other data of the same form through the model, and fit nothing.

        Returns
        -------
        pandas.DataFrame
            As `readings`, without `outlier`.
        """
        return self._compare(data)

    def plot(self, ax: Any = None) -> Any:
        """Plot the model against each gauge, and return the figure."""
        count, in_time = len(self._gauges), "time" in self.readings
        shape = (count, 1) if in_time else (1, count)
        size = (8, 0.6 + 2.2 * count) if in_time else (4.5 * count, 4.2)
        figure, axes = style.panels(*shape, ax=ax, size=size)
        for gauge, each in zip(self._gauges, axes):
            rows = self.readings[self.readings["tag"] == gauge.tag]
            table = rows[["measured", "before", "fitted"]].to_numpy().T
            (x, before, after), label = style.labelled(table, gauge.kind, _label(gauge))
            wild = rows["outlier"].to_numpy()
            if in_time:
                time, time_label = style.time_axis(rows["time"].to_numpy())
                each.plot(
                    time[~wild], x[~wild], ".", color=style.GREY, label="Measured"
                )
                each.plot(time, before, "--", color=style.VERMILION, label="Before")
                each.plot(time, after, color=style.BLUE, label="Fitted")
                each.set(ylabel=style.literal(label), xlabel=time_label)
                marks = time[wild], x[wild].clip(*each.get_ylim())
            else:
                each.axline((x[0], x[0]), slope=1, color=style.GREY, lw=0.8)
                each.plot(x, before, "x", color=style.VERMILION, label="Before")
                each.plot(x, after, "o", color=style.BLUE, label="Fitted")
                each.set(title=style.literal(label), xlabel="Measured", ylabel="Model")
                marks = x[wild], after[wild]
            if wild.any():
                each.plot(*marks, "s", color="black", fillstyle="none", label="Outlier")
            style.legend(each)
        return figure

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", "before", "fitted", f"{100 * self.confidence:g} % interval"]]
        for each in self._parameters:
            four = [each.start, self.values[each.key], *self.intervals[each.key]]
            rows.append(parameter_row(each, four))
        kept = self.readings[~self.readings["outlier"]]
        for gauge in self._gauges:
            found = kept[kept["tag"] == gauge.tag]
            errors = found[["before", "fitted"]].sub(found["measured"], axis=0)
            three = [*(errors**2).mean() ** 0.5, self.held_out[gauge.tag]]
            name = _label(gauge)
            label = f"RMS error in {name if name == gauge.tag else name.lower()}"
            rms, label = style.labelled(three, gauge.spread_kind, label)
            last = "" if np.isnan(rms[2]) else f"{rms[2]:.3g} held out"
            rows.append([label, f"{rms[0]:.3g}", f"{rms[1]:.3g}", last])
        return f"Fitted to {len(kept):,} readings", rows

    def _footnotes(self) -> Sequence[str]:
        return self.notes


def parameter_row(parameter: Parameter, four: Sequence[float]) -> list[str]:
    """A table's row of a parameter's first value, its best, and its interval."""
    scaled, label = style.labelled(
        four, parameter.kind, parameter.label, parameter.unit
    )
    before, fitted, low, high = (f"{each:.4g}" for each in scaled)
    return [label, before, fitted, f"{low} to {high}"]


def _label(gauge: Signal) -> str:
    is_own = gauge.tag == gauge.target.name
    return describe_reading(gauge.tag).label if is_own else gauge.tag

"""A line's steady state against its rate."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.paths import PathLike
from .._base.progress import Progress
from .._base.summary import Summarised, figure_text
from .._base.units import Value, nearest
from .._errors import InputError
from .._line.flowline import Flowline
from .._network.network import Network
from .._solvers.solver import Solver, solver_to_net
from .display import shown
from .feed import as_line
from .gather import STATUS
from .grid import Axis, key_numbers, over_grid
from .runner import Runner
from .vary import total_rate

_PANELS = ("pressure_drop", "liquid_inventory", "outlet_temperature")
_MOST_ROWS = 60


class Turndown(Summarised):
    """The result of `turndown`.

    Attributes
    ----------
    cases : xarray.Dataset
        As from `sweep`, along ``rate``, in SI: `inlet_pressure`, `pressure_drop`,
        `outlet_temperature`, `liquid_inventory` and the outlet's gas and liquid rates.
    minimum_stable_rate : float or None
        The rate of least pressure drop, kg/s. Below it the line is gravity-dominated,
        and tends to surge. None if the least is at an end of the rates that ran.
    """

    def __init__(self, cases: Any, axis: Axis) -> None:
        self.cases, self._axis = cases, axis
        drop = cases["pressure_drop"].dropna("rate")
        least = int(drop.values.argmin())
        self.minimum_stable_rate: float | None = None
        if 0 < least < len(drop) - 1:
            near = drop[least - 1 : least + 2]
            parabola = np.polynomial.Polynomial.fit(near["rate"].values, near.values, 2)
            self.minimum_stable_rate = float(parabola.deriv().roots()[0])

    def plot(self, *names: str, ax: Any = None) -> Any:
        """Plot results against the rate, one panel each, and return the figure."""
        names = names or _PANELS
        known = [name for name in self.cases.data_vars if name not in STATUS]
        for name in names:
            if name not in known:
                raise InputError(
                    f"There is no result named {name!r}.{nearest(str(name), known)} "
                    f"There are: {', '.join(known)}."
                )
        figure, axes = style.panels(len(names), ax=ax)
        for name, each in zip(names, axes):
            values, label = shown(self.cases[name])
            each.plot(self._axis.shown, values)
            each.set_ylabel(label)
            if (least := self._least()) is not None:
                each.axvline(
                    least, color=style.GREY, ls="--", label="Least pressure drop"
                )
        if least is not None:
            style.legend(axes[0])
        axes[-1].set_xlabel(self._axis.label)
        return figure

    def _least(self) -> float | None:
        if self.minimum_stable_rate is None:
            return None
        return float(np.interp(self.minimum_stable_rate, *self._axis[2:4]))

    def _table(self) -> tuple[str, list[list[str]]]:
        columns = [(self._axis.shown, self._axis.label)]
        columns += [shown(self.cases[name]) for name in _PANELS]
        count = len(self._axis.si)
        chosen = np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int)
        rows = [[label for _, label in columns]] + [
            [
                "failed" if np.isnan(values[index]) else figure_text(values[index])
                for values, _ in columns
            ]
            for index in chosen
        ]
        title = f"{count:,} rates, {int(self.cases['failed'].sum()):,} failed"
        if self.minimum_stable_rate is not None:
            title += f"; least pressure drop at {self.minimum_stable_rate:.4g} kg/s"
            unit = self._axis.label.rpartition("(")[2].rstrip(")")
            title += f" ({self._least():.4g} {unit})" * (unit != "kg/s")
        return title, rows

    def _footnotes(self) -> list[str]:
        if (count := len(self._axis.si)) <= _MOST_ROWS:
            return []
        return [f"This shows {_MOST_ROWS} of the {count:,} rates; .cases has all."]


def turndown(
    line: Flowline | Network,
    rates: Value = None,
    solver: Solver | None = None,
    *,
    at: str | None = None,
    client: Any = None,
    workers: int | None = None,
    resume: PathLike | None = None,
    progress: Progress = None,
) -> Turndown:
    """Find a line's pressure drop, inventory and arrival temperature against its rate.

    Parameters
    ----------
    line : Flowline or Network
        Its inlet must be a `MassFlow`. Gas and liquid rates keep their ratio.
    rates : list, optional
        Total rates, kg/s or with units; by default 57, from 10 to 150 % of the line's.
    solver : optional
        As for `Flowline.steady`.
    at : str, optional
        In a network, the `MassFlow` boundary or source to vary, if there are several.
    client, workers, resume, progress
        As for `sweep`.
    """
    fed = as_line(line, at)
    solver_to_net(solver)
    if rates is None:
        rates = total_rate(fed) * np.linspace(0.1, 1.5, 57)
    axis = Axis.of(fed, "rate", rates)
    runner = Runner(client, workers, resume, progress)
    return Turndown(over_grid(fed, [axis], _measure, runner, solver=solver), axis)


def _measure(line: Flowline, solver: Solver | None) -> dict[str, float]:
    return key_numbers(line.steady(solver))

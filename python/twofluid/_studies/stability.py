"""Where a riser slugs, over gas and liquid rate."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.schedule import Schedule
from .._base.summary import Summarised, time_text
from .._base.units import Array, Value, is_sequence, to_si_or_none
from .._boundaries.boundaries import MassFlow
from .._errors import InputError, brief
from .._line.flowline import Flowline
from .._network.network import Network
from .._results.terrain import screen
from .feed import as_line
from .outcome import Outcome, error_of
from .runner import Runner
from .vary import mass_rate

#: A run lasts this many of the screens' estimates of a cycle.
_CYCLES = 12
#: The gas rate dips to this share of itself, or the steady state would hold for ever.
_DIP = 0.7


@dataclass(frozen=True, eq=False, repr=False)
class StabilityMap(Summarised):
    """The result of `stability_map`. Arrays have a row for each liquid rate.

    Attributes
    ----------
    gas, liquid : ndarray
        The rates, kg/s.
    slugging : ndarray of bool
        Where the run slugged severely.
    period, amplitude : ndarray
        The period, s, and the swing, Pa, of the pressure drop where it slugged. Both
        are 0 elsewhere.
    boe_ratio : ndarray
        Bøe's screen allows slugging where this is at most 1.
    """

    gas: Array
    liquid: Array
    slugging: Any
    period: Array
    amplitude: Array
    boe_ratio: Array

    def plot(self, ax: Any = None) -> Any:
        """Draw the stable and slugging regions and Bøe's line; return the figure."""
        figure, ax = style.new_axes(ax=ax, size=(7.5, 5))
        gas, liquid = np.meshgrid(self.gas, self.liquid)
        if min(gas.shape) > 1:
            shades = [style.SKY, style.ORANGE]
            regions = self.slugging.astype(float)
            ax.contourf(gas, liquid, regions, [-1, 0.5, 2], colors=shades, alpha=0.25)
            if self.boe_ratio.min() < 1 < self.boe_ratio.max():
                line = {"colors": style.BLACK, "linestyles": "--"}
                ax.contour(gas, liquid, np.log(self.boe_ratio), [0], **line)
                ax.plot([], [], "--", color=style.BLACK, label="Bøe's limit")
        for where, marker, colour, label in (
            (~self.slugging, "o", style.BLUE, "Stable"),
            (self.slugging, "^", style.VERMILION, "Severe slugging"),
        ):
            points = gas[where], liquid[where]
            ax.plot(*points, marker, color=colour, label=label, clip_on=False)
        ax.set(xlabel="Gas rate (kg/s)", ylabel="Liquid rate (kg/s)")
        ax.set(xscale="log", yscale="log")
        ax.minorticks_off()
        for axis, rates in (ax.xaxis, self.gas), (ax.yaxis, self.liquid):
            ticks = rates[:: 1 + len(rates) // 10]
            axis.set_ticks(ticks, [f"{rate:.3g}" for rate in ticks])
        ax.legend(loc="lower left", bbox_to_anchor=(0, 1.01), ncol=3, frameon=False)
        return figure

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", *(f"{gas:.3g} kg/s of gas" for gas in self.gas)]]
        for row, liquid in enumerate(self.liquid):
            cycles = zip(self.slugging[row], self.amplitude[row], self.period[row])
            cells = [
                f"{swing / 1e5:.3g} bar, {time_text(period)}" if slugs else "stable"
                for slugs, swing, period in cycles
            ]
            rows.append([f"{liquid:.3g} kg/s of liquid", *cells])
        share = f"{self.slugging.sum():,} of {self.slugging.size:,} runs"
        return f"Severe slugging in {share}, with its swing and period", rows


def stability_map(
    line: Flowline | Network,
    gas: Value,
    liquid: Value,
    duration: Value = None,
    *,
    at: str | None = None,
) -> StabilityMap:
    """Run a line with a riser at every pair of rates, and see where it slugs severely.

    Each run starts from the steady state, with a brief dip in the gas rate. The runs
    share the machine's cores. The result's ``plot()`` draws the regions.

    Parameters
    ----------
    line : Flowline or Network
        Its inlet must be a `MassFlow`. Each run keeps that inlet's temperature, water
        cut and gas volume.
    gas, liquid : list
        Ascending rates, kg/s or with units.
    duration : float or str, optional
        The length of each run, s. The default is twelve estimated slugging cycles.
    at : str, optional
        In a network, the `MassFlow` boundary or source to vary, if there are several.

    Raises
    ------
    SolverError
        If a run fails. The message names its rates.
    """
    model = as_line(line, at)
    if not isinstance(model.inlet, MassFlow):
        raise InputError(
            f"line must be a Flowline fed by a MassFlow, got {brief(line)}."
        )
    duration = to_si_or_none(duration, "time", "duration", positive=True)
    gases, liquids = _rates(gas, "gas", model), _rates(liquid, "liquid", model)
    cases = [
        dict(line=model, liquid=liquid, gas=gas, duration=duration)
        for liquid, gas in itertools.product(liquids.tolist(), gases.tolist())
    ]
    outcomes = [Outcome({})] * len(cases)
    Runner(progress=False).fill(outcomes, _run, cases)
    for case, outcome in zip(cases, outcomes):
        if outcome.failure:
            rates = "With {gas:g} kg/s of gas and {liquid:g} kg/s of liquid"
            raise error_of(outcome.failure, rates.format(**case))
    rows = [outcome.entries["row"].values for outcome in outcomes]
    slugging, *more = np.transpose(rows).reshape(4, len(liquids), len(gases))
    return StabilityMap(gases, liquids, slugging > 0, *more)


def _rates(values: Value, name: str, line: Flowline) -> Array:
    items = list(values) if is_sequence(values) else [values]
    rates = np.array([mass_rate(line, item, name) for item in items])
    if not len(rates) or rates[0] <= 0 or np.any(np.diff(rates) <= 0):
        raise InputError(
            f"{name} must be positive, ascending rates, got {brief(values)}."
        )
    return rates


def _run(
    line: Flowline, liquid: float, gas: float, duration: float | None
) -> dict[str, list[float]]:
    def fed(rate: Value) -> Flowline:
        inlet = line.inlet.replace(rate=None, gas=rate, liquid=liquid)
        return line.replace(inlet=inlet)

    screens = screen(fed(gas).steady())

    def cycle_in(time: float) -> Any:
        dip = Schedule({0: gas, time / 100: _DIP * gas, time / 50: gas})
        return fed(dip).transient(time, time / 600).severe_slugging

    cycle = cycle_in(duration or _CYCLES * screens.CycleTime)
    if cycle._lone_swing and not duration:  # slower than the screen foresaw
        cycle = cycle_in(4 * _CYCLES * screens.CycleTime)
    swing = [1, cycle.period or 0, cycle.amplitude] if cycle else [0, 0, 0]
    return {"row": [*swing, screens.Boe]}

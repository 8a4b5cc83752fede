"""The results of a node, a vessel or a device."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.guarded import Guarded
from .._base.summary import Summarised, figure_text
from .._base.units import from_si, nearest
from .._boundaries.boundaries import MassFlow
from .._errors import InputError
from .._fluids.by_component import gathered
from .._fluids.fluid import Fluid
from .._results.rates import rate_in
from .._results.result import Recorded
from .._results.stream import outlet_stream
from .._results.variables import describe_reading

_HEADLINES = "level pressure temperature rate opening speed pressure_drop".split()


class Readings(Guarded, Summarised):
    """The results of a node, a vessel or a device, in SI: numbers, or arrays over time.

    Attributes
    ----------
    time
        Seconds since the start of the run.
    pressure, temperature
        These belong to a node or a vessel.
    mass, level, water_level, liquid_inventory, heat_loss
        These belong to a vessel. Levels are fractions of its height.
    gas_composition, liquid_composition
        A vessel's mole fractions by component, if the solver tracks them.
    overfill_time
        The seconds so far in which a separator's liquid reached its gas outlet.
    rate, inlet_pressure, outlet_pressure, pressure_drop, outlet_temperature
        These belong to a device. Its rate is positive from its start to its end.
    outlet_gas_rate, outlet_liquid_rate, outlet_oil_rate, outlet_water_rate
        These also belong to a device. Rates are means since the previous stored time.
    opening
        The position of a valve or a leak, from 0 (shut) to 1.
    speed, head, power, efficiency, suction_volume_rate, gas_volume_fraction
        These belong to a pump or a compressor.
    surge_margin
        A compressor's rate divided by that of its curve's surge point, minus 1.
    """

    _remedy = Recorded._remedy
    time: Any

    def __init__(
        self,
        name: str,
        time: Any,
        values: dict[str, Any],
        stream: tuple[Fluid, Any],
        numbers: dict[str, Any],
    ) -> None:
        self._name, self._values, self._stream = name, values, stream
        #: The values and the solver's internal state, by the solver's own names.
        self._numbers = numbers
        vars(self)["time"] = time

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self.get(name)
        except InputError as error:
            raise AttributeError(str(error)) from None

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._values})

    def get(self, name: str, unit: str | None = None) -> Any:
        """A result by name, in SI or in a unit such as "bara", "C" or "t/d"."""
        if not isinstance(name, str) or name not in self._values:
            if (found := gathered(name, self._values, self.get, unit)) is not None:
                return found
            raise InputError(
                f"{self._name!r} has no result named {name!r}."
                f"{nearest(str(name), self._values)} It has: {', '.join(self._values)}."
            )
        values, kind = self._values[name], describe_reading(name).kind
        if unit is not None and kind == "mass_rate":
            return rate_in(self, name, unit, *self._stream)
        return values if unit is None else from_si(values, kind, unit)

    def outlet_stream(self, with_pressure: bool = False) -> MassFlow:
        """What leaves a device, as a line's inlet. See `Profile.outlet_stream`."""
        return outlet_stream(self, self.get("outlet_water_cut"), with_pressure)

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` with a row for each time, in SI."""
        import pandas

        columns = {"time": self.time, **self._values}
        return pandas.DataFrame({k: np.atleast_1d(v) for k, v in columns.items()})

    def plot(self, *names: str, ax: Any = None) -> Any:
        """Plot results over time, one panel each, and return the figure."""
        if not np.ndim(self.time):
            raise InputError(
                f"{self._name!r} is at one instant, with nothing to plot over time. "
                "Print it, or plot a transient run's."
            )
        shown = names or self._headlines()
        figure, axes = style.panels(len(shown), ax=ax)
        time, label = style.time_axis(self.time)
        for name, each in zip(shown, axes):
            values, text = self._shown(name)
            each.plot(time, values, label=style.literal(self._name))
            each.set_ylabel(text)
        axes[-1].set_xlabel(label)
        return figure

    def _headlines(self) -> Sequence[str]:
        return [name for name in _HEADLINES if name in self._values]

    def _shown(self, name: str) -> tuple[Any, str]:
        values, variable = self.get(name), describe_reading(name)
        return style.labelled(values, variable.kind, variable.label)

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = map(self._shown, self._values)
        return self._name, [[label, span_text(values)] for values, label in rows]


def span_text(values: Any) -> str:
    """A number, or the range of several."""
    ends = dict.fromkeys(figure_text(end(values)) for end in (np.min, np.max))
    return " to ".join(ends)

"""The work of `Fluid.tune`, and its result."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.frozen import FrozenMap
from ..._base.plotstyle import BLACK, GREY, PALETTE, labelled, legend, panels
from ..._base.summary import Summarised
from ..._base.units import Array
from ..._dotnet import core, translate_errors
from ..._errors import RangeWarning
from ..fluid import Fluid
from .rows import MEASURED, Measurement, measurements

_CORE_QUANTITIES = {
    "saturation_pressure": "SaturationPressure",
    "gor": "GasOilRatio",
    "formation_volume_factor": "FormationVolumeFactor",
    "oil_density": "OilDensity",
    "oil_viscosity": "OilViscosity",
}
_CURVE_POINTS = 60


@dataclass(frozen=True, eq=False, repr=False)
class Tuning(Summarised):
    """A fluid fitted to measurements, from `Fluid.tune`. It prints its errors.

    Attributes
    ----------
    fluid
        The tuned fluid, of the same kind as the untuned one.
    parameters
        The factor on each parameter that was fitted, or the term added to it.
    errors
        A `pandas.DataFrame` with a row for each measurement, in SI: its `quantity`,
        `temperature` and `pressure`; the `measured`, `untuned` and `tuned` values; the
        relative `untuned_error` and `error`; and whether it is `met`. A value is
        missing where the fluid has none, such as an oil's density where it is all gas.
    """

    fluid: Fluid
    parameters: Mapping[str, float]
    errors: Any
    _untuned: Fluid
    _notes: tuple[str, ...]

    def to_pandas(self) -> Any:
        """A copy of `errors`."""
        return self.errors.copy()

    def plot(self, ax: Any = None) -> Any:
        """Draw the measurements with the fluid before and after, and return the figure.

        Parameters
        ----------
        ax
            Axes to draw in, one for each quantity; by default, those of a new figure.
        """
        groups = self._by_quantity()
        columns = 1 if len(groups) == 1 else 2 if len(groups) in (2, 4) else 3
        rows = math.ceil(len(groups) / columns)
        if ax is not None:
            rows, columns = 1, len(groups)
        size = (1.2 + 3.8 * columns, 0.6 + 3.2 * rows)
        figure, axes = panels(rows, columns, ax=ax, size=size, sharex=False)
        for each, (name, points) in zip(axes, groups.items()):
            _draw(each, name, points, self.fluid, self._untuned)
        for spare in axes[len(groups) :]:
            spare.remove()
        return figure

    def _by_quantity(self) -> dict[str, Any]:
        groups = {name: self.errors[self.errors.quantity == name] for name in MEASURED}
        return {name: points for name, points in groups.items() if len(points)}

    def _table(self) -> tuple[str, list[list[str]]]:
        def percent(share: float) -> str:
            return "none" if math.isnan(share) else f"{100 * share:,.1f} %"

        rows = [["", "points", "untuned, mean", "tuned, mean", "tuned, largest"]]
        for name, points in self._by_quantity().items():
            before, after = points.untuned_error.abs(), points.error.abs()
            errors = before.mean(), after.mean(), after.max()
            rows.append([MEASURED[name].label, str(len(points)), *map(percent, errors)])
        return "Errors of the tuned fluid", rows

    def _footnotes(self) -> Sequence[str]:
        return self._notes


def tune(fluid: Fluid, rows: Any, sheet: Any, decimal: str | None) -> Tuning:
    """Fit `fluid` to the rows."""
    import pandas

    given = measurements(rows, sheet, decimal)
    with translate_errors():
        fitted = core("Thermo.Tuning")(fluid._core, [_to_core(m) for m in given])
    cautions = list(fitted.GetCautions())
    for caution in cautions:
        warnings.warn(caution, RangeWarning, stacklevel=3)
    names = {own: name for name, own in _CORE_QUANTITIES.items()}
    errors = pandas.DataFrame(
        {
            "quantity": names[str(point.Measurement.Quantity)],
            "temperature": point.Measurement.Temperature,
            "pressure": _or_missing(point.Measurement.Pressure),
            "measured": point.Measurement.Value,
            "untuned": _or_missing(point.Untuned),
            "tuned": _or_missing(point.Tuned),
            "untuned_error": _or_missing(point.UntunedError),
            "error": _or_missing(point.Error),
            "met": point.IsMet,
        }
        for point in fitted.GetPoints()
    )
    parameters = list(fitted.GetParameters())
    changes = [
        f"{p.Name} x {p.Value:.4g}" if p.IsFactor else f"{p.Name} {p.Value:+.3g}"
        for p in parameters
    ]
    return Tuning(
        fluid._model.with_constants_of(fluid, fitted.Fluid).with_rheology(
            fluid.rheology
        ),
        FrozenMap((p.Name, p.Value) for p in parameters),
        errors,
        fluid,
        (f"Changed: {', '.join(changes).replace('_', ' ') or 'nothing'}.", *cautions),
    )


def predict(fluid: Fluid, measurement: Measurement) -> float:
    """What `fluid` has for a measurement, in SI; NaN if it has none at that state."""
    with translate_errors():
        return _or_missing(_to_core(measurement).Predict(fluid._core))


def _or_missing(value: float | None) -> float:
    return math.nan if value is None else value


def _to_core(measurement: Measurement) -> Any:
    name, value, temperature, pressure = measurement
    quantity = getattr(core("Thermo.PvtQuantity"), _CORE_QUANTITIES[name])
    return core("Thermo.PvtMeasurement")(quantity, value, temperature, pressure)


def _draw(ax: Any, name: str, points: Any, tuned: Fluid, untuned: Fluid) -> None:
    """One quantity along the state that varies most, in a colour for each other one."""
    kind, label, _ = MEASURED[name]
    pressures, temperatures = points.pressure.nunique(), points.temperature.nunique()
    along, across = "pressure", "temperature"
    if pressures == 0 or temperatures > pressures:
        along, across = across, along
    grid = _grid(points[along], along)
    x, x_label = labelled(grid, along, along.capitalize())
    series = points.dropna(subset=[along]).groupby(points[across].fillna(0))
    for index, (level, group) in enumerate(series):
        colour = PALETTE[index % len(PALETTE)]
        states = [{along: value, across: level or None} for value in grid.tolist()]
        for fluid, style in (untuned, "--"), (tuned, "-"):
            curve = [predict(fluid, Measurement(name, 0, **state)) for state in states]
            shade = GREY if fluid is untuned and len(series) == 1 else colour
            ax.plot(x, labelled(curve, kind, "")[0], style, color=shade, linewidth=1.4)
        shown, unit = labelled(level, across, "")
        ax.plot(
            labelled(group[along], along, "")[0],
            labelled(group.measured, kind, "")[0],
            "o",
            color=colour,
            label=f"{float(shown):.4g} {unit[2:-1]}" if level else "Measured",
        )
    ax.plot([], [], "-", color=BLACK, linewidth=1.4, label="Tuned")
    ax.plot([], [], "--", color=GREY, linewidth=1.4, label="Untuned")
    if name == "oil_viscosity":
        ax.set_yscale("log")
    ax.set(xlabel=x_label, ylabel=labelled(0, kind, label)[1])
    legend(ax)


def _grid(values: Any, along: str) -> Array:
    """States from a little below the measured ones to a little above."""
    if along == "temperature":
        return np.linspace(values.min() - 15, values.max() + 15, _CURVE_POINTS // 2)
    top = min(max(1.1 * values.max(), 20e5), 2e8)
    return np.union1d(np.linspace(101325, top, _CURVE_POINTS), values.dropna())

"""A well's bottom-hole pressure over its operating range, for a reservoir simulator."""

from __future__ import annotations

import itertools
import textwrap
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.paths import PathLike, write_text
from .._base.progress import Progress
from .._base.schedule import knots
from .._base.summary import Summarised, trimmed
from .._base.units import (
    Array,
    StandardRate,
    Value,
    is_sequence,
    to_count,
    to_rate,
    to_si,
)
from .._boundaries.boundaries import MassFlow, Pressure
from .._boundaries.conversion import rated_phase, whole_mass_rate
from .._errors import InputError, brief, warn
from .._fluids.fluid import Fluid
from .._line.flowline import Flowline
from .._network.network import Network
from .outcome import Outcome, error_of
from .runner import Runner, check_count
from .vary import check_line

_DAY, _BAR = 86400.0, 1e5
#: The pressure that stands in the file where the well cannot flow, bara.
_NO_FLOW = 1e10
_UNITS = {
    "rate": "Sm3/s",
    "outlet_pressure": "Pa",
    "water_cut": "1",
    "gor": "Sm3/Sm3",
    "lift_gas": "Sm3/s",
}


class LiftTable(Summarised):
    """What `lift_table` returns.

    Attributes
    ----------
    rate, outlet_pressure, water_cut, gor, lift_gas : ndarray
        The rising axes, in SI. Both rates are in Sm3/s.
    phase : {"liquid", "gas"}
        What `rate` counts.
    inlet_pressure : ndarray
        Pa, with a dimension for each axis in that order. NaN where there is no steady
        state.
    depth : float
        Of the inlet below the outlet, m.
    """

    def __init__(
        self, axes: dict[str, Array], phase: str, pressure: Array, depth: float
    ) -> None:
        self._axes, self.phase, self.depth = axes, phase, depth
        (
            self.rate,
            self.outlet_pressure,
            self.water_cut,
            self.gor,
            self.lift_gas,
        ) = axes.values()
        self.inlet_pressure = pressure

    def _table(self) -> tuple[str, list[list[str]]]:
        solved = self.inlet_pressure[np.isfinite(self.inlet_pressure)]
        rows = [["", "from", "to", ""]]
        for label, values in (
            (f"{self.phase.title()} rate (Sm³/d)", self.rate * _DAY),
            ("Outlet pressure (bara)", self.outlet_pressure / _BAR),
            ("Water cut", self.water_cut),
            ("Gas-oil ratio (Sm³/Sm³)", self.gor),
            ("Lift gas (Sm³/d)", self.lift_gas * _DAY),
            ("Inlet pressure (bara)", solved / _BAR),
        ):
            if len(values):
                ends = trimmed(values.min()), trimmed(values.max())
                rows.append(
                    [label, *ends, f"{len(values):,} value" + "s" * (len(values) > 1)]
                )
        size = self.inlet_pressure.size
        failed = f", {size - len(solved):,} with no steady state" * (len(solved) < size)
        return f"Lift table of {size:,} points{failed}", rows

    def to_xarray(self) -> Any:
        """The inlet pressure as an `xarray.DataArray`, in SI."""
        import xarray

        axes = [(n, axis, {"units": _UNITS[n]}) for n, axis in self._axes.items()]
        return xarray.DataArray(
            self.inlet_pressure, axes, name="inlet_pressure", attrs={"units": "Pa"}
        )

    def plot(self, ax: Any = None) -> Any:
        """Draw a curve for each outlet pressure and lift gas, and return the figure.

        They are those of the first water cut and gas-oil ratio.
        """
        figure, axes = style.new_axes(ax=ax)
        for p, g in np.ndindex(len(self.outlet_pressure), len(self.lift_gas)):
            label = f"{self.outlet_pressure[p] / _BAR:.4g} bara"
            if self.lift_gas.any():
                label += f", {self.lift_gas[g] * _DAY:,.0f} Sm³/d of lift gas"
            pressure = self.inlet_pressure[:, p, 0, 0, g] / _BAR
            axes.plot(self.rate * _DAY, pressure, label=label)
        axes.set_xlabel(f"{self.phase.title()} rate (Sm³/d)")
        axes.set_ylabel("Inlet pressure (bara)")
        if len(self.water_cut) > 1 or len(self.gor) > 1:
            first = f"{self.water_cut[0]:.3g} and a GOR of {self.gor[0]:,.4g} Sm³/Sm³"
            axes.set_title(f"At a water cut of {first}", fontsize="medium")
        style.legend(axes)
        return figure

    def save(self, path: PathLike, number: int = 1, datum_depth: Value = None) -> None:
        """Write it as Eclipse's VFPPROD keyword, in metric units.

        Parameters
        ----------
        path : str or Path
        number : int
            The table's number in the reservoir model.
        datum_depth : float or str, optional
            The inlet's depth in that model, m. By default it is `depth`.
        """
        number = to_count(number, "number", maximum=9999)
        depth = self.depth if datum_depth is None else datum_depth
        depth = to_si(depth, "length", "datum_depth")
        flow = "GAS" if self.phase == "gas" else "LIQ"
        lines = [
            "-- Bottom-hole pressures from TwoFluid, in bara.",
            "VFPPROD",
            f"{number} {depth:.10g} '{flow}' 'WCT' 'GOR' 'THP' 'GRAT' 'METRIC' 'BHP' /",
        ]
        scales = _DAY, 1 / _BAR, 1, 1, _DAY
        for (name, axis), scale in zip(self._axes.items(), scales):
            lines += [f"-- {name}", _record(axis * scale)]
        pressure = np.nan_to_num(self.inlet_pressure / _BAR, nan=_NO_FLOW)
        for place in np.ndindex(pressure.shape[1:]):
            lines.append(
                _record([*np.add(place, 1), *np.moveaxis(pressure, 0, -1)[place]])
            )
        write_text(path, "\n".join(lines) + "\n")


def _record(values: Any) -> str:
    text = " ".join(f"{value:.10g}" for value in values)
    return textwrap.fill(text + " /", 78, break_on_hyphens=False)


def lift_table(
    line: Flowline,
    rate: Value,
    outlet_pressure: Value = None,
    water_cut: Value = None,
    gor: Value = None,
    lift_gas: Value = None,
    *,
    lift_at: Value = None,
    solver: Any = None,
    workers: int | None = None,
    progress: Progress = None,
) -> LiftTable:
    """The steady inlet pressure of a well or a riser at every combination of values.

    Parameters
    ----------
    line : Flowline
        Its inlet gives the temperature. An axis that is left out has the line's value.
    rate : list
        Standard volume rates, such as "500 Sm3/d", of the phase that a `MassFlow` would
        count. A mass rate stands for the volume that it has with the line's own fluid.
    outlet_pressure, water_cut, gor : list, optional
        Pa, water's share of the liquid, and Sm3/Sm3.
    lift_gas : list, optional
        Rates of the fluid's own gas, in standard volumes or kg/s.
    lift_at : float or str, optional
        Where that gas enters, m from the inlet. By default it is at the inlet.
    solver : optional
        As for `Flowline.steady`.
    workers, progress
        As for `sweep`.
    """
    check_line(line)
    fluid, standard = line.fluid, line.fluid._core.Standard
    if not (fluid._core.HasComposition and standard.OilVolume > 0):
        raise InputError(
            "A lift table recombines the fluid's gas, oil and water, so it needs a "
            "black oil or a composition that has oil at standard conditions."
        )
    if outlet_pressure is None and not isinstance(line.outlet, Pressure):
        raise InputError(
            f"The line's outlet is {line.outlet!r}. Give outlet_pressure=."
        )
    if outlet_pressure is None:
        outlet_pressure = _at_start(getattr(line.outlet, "value"), "pressure")
    if water_cut is None:
        own = getattr(line.inlet, "_sets_water_cut", False)
        cut = getattr(line.inlet, "water_cut") if own else standard.WaterCut
        water_cut = _at_start(cut, "fraction")
    if gor is None:
        ratio = getattr(line.inlet, "gor", None)
        gor = _at_start(standard.GasOilRatio if ratio is None else ratio, "gor")
    phase, rates = _rates(rate, fluid)
    axes = {
        "rate": _rising(rates, "rate"),
        "outlet_pressure": _axis(outlet_pressure, "outlet_pressure", positive=True),
        "water_cut": _axis(water_cut, "water_cut", minimum=0, maximum=1),
        "gor": _axis(gor, "gor", non_negative=True),
        "lift_gas": _rising([_gas(x, fluid) for x in _each(lift_gas)], "lift_gas"),
    }
    check_count({name: len(axis) for name, axis in axes.items()})
    if axes["water_cut"].any() and not standard.WaterVolume > 0:
        line = line.replace(fluid=fluid.with_water_cut(0.5))
    if lift_at is not None:
        lift_at = to_si(
            lift_at, "length", "lift_at", minimum=0, maximum=line.pipe.length
        )

    def point(**case: float) -> dict[str, float]:
        return {"pressure": _inlet_pressure(line, phase, lift_at, solver, **case)}

    rows = itertools.product(*(axis.tolist() for axis in axes.values()))
    cases = [dict(zip(axes, row)) for row in rows]
    outcomes = [Outcome({})] * len(cases)
    Runner(workers=workers, progress=progress).fill(outcomes, point, cases)
    _report_failures(cases, outcomes)
    found = [np.nan if o.failure else o.entries["pressure"].values for o in outcomes]
    pressure = np.reshape(found, [len(axis) for axis in axes.values()])
    depth = float(line.pipe.elevation[-1] - line.pipe.elevation[0])
    return LiftTable(axes, phase, pressure, depth)


def _inlet_pressure(
    line: Flowline,
    phase: str,
    lift_at: float | None,
    solver: Any,
    *,
    rate: float,
    outlet_pressure: float,
    water_cut: float,
    gor: float,
    lift_gas: float,
) -> float:
    tank, temperature = line.fluid._core.Standard, line.inlet.temperature
    if phase == "gas" and gor * (1 - water_cut) == 0:
        raise InputError("a gas rate needs a gor above 0 and a water_cut below 1.")
    liquid = rate / (gor * (1 - water_cut)) if phase == "gas" else rate
    oil, water = liquid * (1 - water_cut), liquid * water_cut
    if not lift_at and oil > 0:
        gor, lift_gas = gor + lift_gas / oil, 0.0
    mass = oil * (tank.OilDensity + gor * tank.GasDensity) + water * tank.WaterDensity
    inlet = MassFlow(mass, temperature, gor=gor, water_cut=water_cut)
    outlet = Pressure(outlet_pressure)
    if not lift_gas:
        well = Flowline(line.fluid, line.pipe, inlet, outlet, line.closures)
        return float(well.steady(solver).inlet_pressure)
    net = Network(line.fluid, line.closures)
    net.add("tubing", line.pipe, "foot", "head")
    gas = MassFlow(gas=lift_gas * tank.GasDensity, temperature=temperature)
    net.add("lift gas", gas, on="tubing", at=lift_at or 0)
    net.boundary("foot", inlet)
    net.boundary("head", outlet)
    return float(net.steady(solver)["tubing"].inlet_pressure)


def _report_failures(cases: list[dict[str, float]], outcomes: list[Outcome]) -> None:
    failed = [(c, o.failure) for c, o in zip(cases, outcomes) if o.failure]
    for case, failure in failed:
        if len(failed) == len(cases) or not failure.startswith("SolverError"):
            raise error_of(failure, f"The lift table failed at {_where(case)}")
    if failed:
        warn(
            f"{len(failed):,} of {len(cases):,} points have no steady state. They are "
            f"NaN, and {_NO_FLOW:g} bara in a saved file. The first is at "
            f"{_where(failed[0][0])}: {failed[0][1]}",
            RuntimeWarning,
        )


def _where(case: dict[str, float]) -> str:
    values = (f"{n} = {x:.4g} {_UNITS[n]}".removesuffix(" 1") for n, x in case.items())
    return ", ".join(values)


def _at_start(value: Value, kind: str) -> float:
    return float(np.interp(0, *knots(value, kind, kind)))


def _each(values: Value) -> list[Any]:
    return list(values) if is_sequence(values) else [0 if values is None else values]


def _axis(values: Value, name: str, **bounds: Any) -> Array:
    kind = {"outlet_pressure": "pressure", "water_cut": "fraction"}.get(name, name)
    return _rising([to_si(x, kind, name, **bounds) for x in _each(values)], name)


def _rising(values: list[float], name: str) -> Array:
    if not values:
        raise InputError(f"{name} has no values. Give at least one.")
    return np.unique(values)


def _rates(given: Value, fluid: Fluid) -> tuple[str, list[float]]:
    """The phase that some rates count, and their standard volumes, Sm3/s."""
    rates = [to_rate(each, "rate", positive=True) for each in _each(given)]
    tank, either = fluid._core.Standard, StandardRate(1, None, "1 Sm3/s")
    phases = {
        rated_phase(rate if isinstance(rate, StandardRate) else either, fluid)
        for rate in rates
    }
    if len(phases) > 1:
        raise InputError(
            f"rate={brief(given)} counts both gas and liquid. Use one unit."
        )
    gas = phases == {"gas"}
    volume = tank.GasVolume if gas else tank.OilVolume + tank.WaterVolume

    def standard(rate: float | StandardRate) -> float:
        if not isinstance(rate, StandardRate):
            return float(rate * volume)
        is_volume = rate.basis == "standard"
        return rate.value if is_volume else whole_mass_rate(rate, fluid) * volume

    return "gas" if gas else "liquid", [standard(rate) for rate in rates]


def _gas(given: Value, fluid: Fluid) -> float:
    """A rate of lift gas in Sm3/s."""
    rate = to_rate(given, "lift_gas", non_negative=True)
    if not isinstance(rate, StandardRate):
        return float(rate / fluid._core.Standard.GasDensity)
    if rate.basis != "standard":
        raise InputError(
            f"lift_gas={brief(given)}: give it in standard volumes or as mass."
        )
    return rate.value

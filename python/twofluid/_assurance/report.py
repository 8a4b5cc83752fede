"""All of a result's flow-assurance margins."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._base import plotstyle as style
from .._base.choices import choose
from .._base.frozen import freeze
from .._base.summary import Summarised, fields_text, time_text
from .._base.units import Array, Value, from_si, to_si, to_si_or_none
from .._dotnet import core, range_log, to_numpy
from .._errors import InputError, RangeWarning, warn
from .._fluids.hydrate import Inhibitors, dose, hydrate_curve, injection_rate
from .._fluids.simple import Simple
from .._pipes.protocols import PipeResult
from . import plots
from .hydrate import along, coldest, holds_water, streams
from .states import line_states
from .wax import Wax

_MODELS = {"norsok": "Norsok", "de_waard": "DeWaard"}


@dataclass(frozen=True, repr=False)
class Margin:
    """The worst value of one threat, such as hydrates, with its place and time, in SI.

    Attributes
    ----------
    worst, limit : float
        The worst value, and the limit above which the line is at risk.
    distance, time : float
        Where and when it is worst, m and s.
    at_risk : bool
    first_distance, first_time : float
        The first place at risk, at the first stored time with one; infinite if none.
    """

    worst: float
    limit: float
    distance: float
    time: float
    at_risk: bool
    first_distance: float
    first_time: float

    def __repr__(self) -> str:
        return fields_text(self)


class Margins(dict[str, Margin]):
    """Margins by name. The corrosion model's `doubts` are raised when it is looked up.

    Corrosion is assessed unasked, and one who wants only hydrates need not hear of it.
    """

    doubts: tuple[str, ...] = ()

    def warn(self) -> None:
        """Say where the corrosion model is outside its range."""
        for doubt in self.doubts:
            warn(doubt, RangeWarning)

    def quietly(self) -> dict[str, Margin]:
        """All of them, without the warnings."""
        return dict(super().items())

    def __getitem__(self, name: str) -> Margin:
        if name == "corrosion":
            self.warn()
        return super().__getitem__(name)

    def items(self) -> Any:
        self.warn()
        return super().items()

    def values(self) -> Any:
        self.warn()
        return super().values()

    def __reduce__(self) -> tuple[Any, ...]:
        return Margins, (self.quietly(),), vars(self)


class Screen(NamedTuple):
    """A threat's values in every cell, and how to show them."""

    values: Array
    limit: float
    label: str
    kind: str
    unit: str

    def shown(self, values: Any) -> Any:
        """Values in the unit shown."""
        return from_si(values, self.kind, self.unit)

    @property
    def caption(self) -> str:
        """The label with its unit."""
        return f"{self.label} ({self.unit})" if self.unit else self.label


class Assurance(Summarised):
    """A line's flow-assurance margins. Make one with a result's `assurance`.

    ``report["hydrate"]`` is a `Margin`, as are "wax", "corrosion", "erosion" and
    "loading". The arrays have the shape of the result's, and are None for a threat
    that was not assessed.

    Attributes
    ----------
    margins : dict
        Each `Margin` by name.
    skipped : dict
        For each of the other threats, why it was not assessed.
    hydrate_temperature, subcooling : ndarray
        Both are in K. Subcooling is positive where the fluid is colder than the hydrate
        curve.
    wax_subcooling : ndarray
        How far the wall is below the wax appearance temperature, K.
    erosion_ratio : ndarray
        The mixture's velocity divided by the limit of API RP 14E.
    loading_velocity, loading_ratio : ndarray
        The gas velocity that is needed to lift both the drops (Turner's, with his 20 %
        allowance) and the film, m/s, and its ratio to the superficial gas velocity.
        Both are 0 except where wet gas flows up a pipe steeper than 60°.
    """

    def __init__(self, result: PipeResult, hydrate: Any, inhibitor: Any) -> None:
        self._result, self._hydrate, self._inhibitor = result, hydrate, inhibitor
        self._screens: dict[str, Screen] = {}
        self.margins = Margins()
        self.skipped: dict[str, str] = {}
        self.hydrate_temperature: Any = None
        self.subcooling: Any = None
        self.wax_subcooling: Any = None
        self._corrosion_rate: Any = None
        self.erosion_ratio: Any = None
        self.loading_velocity: Any = None
        self.loading_ratio: Any = None

    @property
    def corrosion_rate(self) -> Any:
        """The corrosion rate of bare carbon steel, m/s, where water wets the wall."""
        self.margins.warn()
        return self._corrosion_rate

    @property
    def _curve(self) -> Any:
        """Made anew each time, so that a report can be pickled."""
        fluid = self._result._line.fluid
        return hydrate_curve(fluid, self._hydrate, self._inhibitor, "hydrate")

    def _add(self, name: str, screen: Screen) -> None:
        values = np.atleast_2d(screen.values)
        time, distance = np.atleast_1d(self._result.time), self._result.distance

        def place(flat: Any) -> tuple[float, float]:
            row, cell = divmod(int(flat), len(distance))
            return float(distance[cell]), float(time[row])

        risky = values > screen.limit
        first = place(risky.argmax()) if risky.any() else (math.inf, math.inf)
        worst = float(values.max()), screen.limit, *place(values.argmax())
        self._screens[name] = screen
        self.margins[name] = Margin(*worst, bool(risky.any()), *first)

    def __getitem__(self, name: str) -> Margin:
        """The `Margin` of a threat that was assessed."""
        name = choose(name, "The threat", [*self.margins, *self.skipped])
        if name in self.skipped:
            raise InputError(f"{name} was not assessed: {self.skipped[name]}.")
        return self.margins[name]

    @property
    def at_risk(self) -> bool:
        """Whether any threat passes its limit."""
        others = (name for name in self.margins if name != "corrosion")
        if any(self.margins[name].at_risk for name in others):
            return True
        return "corrosion" in self.margins and self.margins["corrosion"].at_risk

    def dose(self, inhibitor: str = "meg", margin: Value = 0) -> float:
        """The mass fraction in the water phase that keeps the whole line hydrate-free.

        Parameters
        ----------
        inhibitor : {"meg", "methanol", "salt"}
        margin : float or str
            How far above the hydrate curve to stay, K.
        """
        self["hydrate"]
        state = self._result.pressure, coldest(self._result)
        return dose(self._curve, inhibitor, *state, margin)

    def injection_rate(
        self, inhibitor: str = "meg", lean: Value = 0.8, margin: Value = 0
    ) -> float:
        """The rate to inject at the inlet that keeps the line hydrate-free, kg/s.

        It counts what the gas and oil take up, and the water that condenses.

        Parameters
        ----------
        inhibitor : {"meg", "methanol"}
        lean : float or str
            The inhibitor's mass fraction in what is injected. The rest is water.
        margin : float or str
            How far above the hydrate curve to stay, K.
        """
        self["hydrate"]
        rows = streams(self._result, self.subcooling)
        return self._injection_rate(rows, inhibitor, lean, margin)

    def _injection_rate(self, rows: Array, *settings: Any) -> float:
        if not self._holds_water():
            warn(
                "The line holds no free water, so the rate is only for any that the "
                "margin condenses. For a wet fluid use fluid.saturated(...) or "
                "fluid.with_water_cut(...)."
            )
        return injection_rate(self._result._line.fluid, self._curve, rows, *settings)

    def _holds_water(self) -> bool:
        return holds_water(self._result)

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` with a row for each `Margin`, in SI."""
        import pandas

        rows = [vars(margin) for margin in self.margins.values()]
        return pandas.DataFrame(rows, index=list(self.margins))

    def plot(self, ax: Any = None) -> Any:
        """Plot each threat along the line against its limit, and return the figure.

        For a `History`, each cell's worst value is drawn.
        """
        self.margins.warn()
        return plots.screens(self._result, list(self._screens.values()), ax)

    def plot_hydrates(self, ax: Any = None) -> Any:
        """Plot the line's path over the hydrate curve, and return the figure.

        For a `History`, a map of the subcooling over time and distance is added.
        """
        self["hydrate"]
        return plots.hydrates(self._result, self._curve, self.subcooling, ax)

    def _place(self, margin: Any, first: bool) -> str:
        """Where and when a threat is worst, or first a risk."""
        distance = margin.first_distance if first else margin.distance
        unit = style.distance_unit(self._result.distance)
        where = f"{from_si(distance, 'length', unit):.4g} {unit}"
        if not np.ndim(self._result.time):
            return where
        time = margin.first_time if first else margin.time
        return f"{where}, {time_text(time) if time else 'at the start'}"

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", "worst", "limit", "at", "verdict"]]
        for name, screen in self._screens.items():
            m = self.margins.quietly()[name]
            figures = [f"{screen.shown(value) + 0:.3g}" for value in (m.worst, m.limit)]
            first = m.at_risk and f"AT RISK from {self._place(m, True)}"
            if name == "hydrate" and not self._holds_water():
                first = f"no free water; {first or 'clear'} if wet"
            rows.append(
                [screen.caption, *figures, self._place(m, False), first or "clear"]
            )
        for name, reason in self.skipped.items():
            rows.append([name.capitalize(), "", "", "", reason])
        return "Flow assurance", rows

    def _footnotes(self) -> tuple[str, ...]:
        return self.margins.doubts


def assess(
    result: PipeResult,
    hydrate: Any,
    inhibitor: Inhibitors,
    wax: Wax | Value,
    co2: Value,
    ph: Value,
    corrosion: str,
    corrosion_limit: Value,
    erosion_c: Value,
) -> Assurance:
    """`Result.assurance`."""
    model = _MODELS[choose(corrosion, "corrosion", _MODELS)]
    co2 = to_si_or_none(co2, "fraction", "co2", minimum=0, maximum=1)
    ph = to_si_or_none(ph, "number", "ph", minimum=0, maximum=14)
    allowed = to_si(corrosion_limit, "velocity", "corrosion_limit", non_negative=True)
    factor = to_si(erosion_c, "number", "erosion_c", positive=True)
    report, fluid = (
        Assurance(result, freeze(hydrate), freeze(inhibitor)),
        result._line.fluid,
    )
    with range_log(3) as log:
        states = line_states(result)
        _hydrate(report, log)
        _wax(report, wax)
        if not np.any(result.water_holdup > 0):
            report.skipped["corrosion"] = "no free water"
        elif co2 is None and fluid.composition is None:
            report.skipped["corrosion"] = "give co2="
        else:
            kind = getattr(core("Assurance.CorrosionModel"), model)
            doubts = core("Numerics.RangeLog")()
            rate = _shaped(states.GetCorrosionRates(kind, co2, ph, doubts), result)
            report._corrosion_rate = rate
            report.margins.doubts = tuple(doubts.GetMessages())
            screen = Screen(rate, allowed, "CO2 corrosion", "velocity", "mm/y")
            report._add("corrosion", screen)
        report.erosion_ratio = _shaped(states.GetErosionRatios(factor), result)
        screen = Screen(report.erosion_ratio, 1.0, "Erosion ratio", "number", "")
        report._add("erosion", screen)
        _loading(report, _shaped(states.GetLoadingVelocities(), result))
    if co2 is not None or ph is not None or model != "Norsok":
        report.margins.warn()
    return report


def assess_temperatures(
    result: PipeResult, hydrate: Any, inhibitor: Inhibitors, wax: Wax | Value
) -> Assurance:
    """The margins that need no flow, as at a node: those to hydrates and wax."""
    report = Assurance(result, freeze(hydrate), freeze(inhibitor))
    with range_log(3) as log:
        _hydrate(report, log)
    _wax(report, wax)
    return report


def _shaped(values: Any, result: PipeResult) -> Array:
    return to_numpy(values).reshape(result.pressure.shape)


def _subcooling(values: Array, label: str) -> Screen:
    return Screen(values, 0.0, label, "temperature_difference", "K")


def _hydrate(report: Assurance, log: Any) -> None:
    result = report._result
    simple = isinstance(result._line.fluid._model, Simple)
    if simple and report._hydrate is None and not report._inhibitor:
        report.skipped["hydrate"] = "give hydrate="
        return
    if (found := report._curve) is None:
        report.skipped["hydrate"] = "no hydrate formers"
        return
    report.hydrate_temperature = along(found, result, report._inhibitor, log)
    report.subcooling = report.hydrate_temperature - coldest(result)
    report._add("hydrate", _subcooling(report.subcooling, "Hydrate subcooling"))


def _wax(report: Assurance, wax: Wax | Value) -> None:
    if wax is None:
        report.skipped["wax"] = "give wax="
        return
    appearance = (wax if isinstance(wax, Wax) else Wax(wax)).appearance
    report.wax_subcooling = appearance - report._result.wall_temperature
    report._add("wax", _subcooling(report.wax_subcooling, "Wall below wax appearance"))


def _loading(report: Assurance, turner: Array) -> None:
    if not turner.any():
        report.skipped["loading"] = "no steep wet-gas upflow"
        return
    gas = np.abs(report._result.superficial_gas_velocity)
    ratio = np.divide(turner, gas, out=np.zeros_like(turner), where=turner > 0)
    report.loading_velocity, report.loading_ratio = turner, ratio
    report._add(
        "loading", Screen(ratio, 1.0, "Loading over gas velocity", "number", "")
    )

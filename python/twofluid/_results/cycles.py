"""Severe slugging, as a run shows it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from .._base.units import Array
from .._errors import warn
from .._pipes.protocols import PipeResult
from .record import Cells
from .surge import outlet_densities

_GRAVITY = 9.80665
#: Of the run, left for the cycle to establish itself.
_SETTLING = 1 / 3
#: The least swing that counts as severe, over the head of liquid in the highest climb.
_SEVERE = 0.2


@dataclass(frozen=True, repr=False)
class SevereSlugging:
    """The cycle of a run's pressure drop. It is true if the slugging is severe.

    Attributes
    ----------
    detected : bool
        Whether the last whole cycle swings by more than a fifth of the head of liquid
        in the line's highest climb.
    period : float or None
        The mean time of a cycle, s; None if there is no whole cycle.
    amplitude : float
        The mean swing of a cycle from trough to peak, Pa; 0 if there is none.
    cycles : int
        The whole cycles in the last two thirds of the run, which these are taken from.
    """

    detected: bool
    period: float | None
    amplitude: float
    cycles: int
    #: A severe rise and fall of the pressure drop that made no whole cycle, Pa.
    _lone_swing: float = field(default=0.0, repr=False)

    def __bool__(self) -> bool:
        if self._lone_swing:
            warn(f"{self!r}.")
        return self.detected

    def __repr__(self) -> str:
        if self._lone_swing:
            return (
                f"No whole cycle, but a swing of {self._lone_swing / 1e5:.3g} bar: run "
                "for longer to tell whether this is severe slugging"
            )
        verdict = "Severe slugging" if self.detected else "No severe slugging"
        if self.period is None:
            return f"{verdict}: there is no whole cycle"
        period = f"{self.period:.3g} s"
        if self.period > 600:
            period = f"{self.period / 60:,.0f} min"
        return f"{verdict}: a swing of {self.amplitude / 1e5:.3g} bar every {period}"


def _rises(time: Array, signal: Array) -> Array:
    """When the signal climbs into the top third of its range, from the bottom third."""
    low, high = signal.min() + np.ptp(signal) * np.array([1, 2]) / 3
    outside = np.flatnonzero((signal < low) | (signal > high))
    above = signal[outside] > high
    after = outside[1:][above[1:] & ~above[:-1]]
    share = (signal[after] - high) / (signal[after] - signal[after - 1])
    return np.asarray(time[after] - share * (time[after] - time[after - 1]))


def _liquid_density(run: PipeResult) -> float:
    """The mean at the end of a run, or if that was not stored, that at its outlet."""
    if "liquid_density" in run._values:
        return float(run.liquid_density[-1].mean())
    oil, water = (float(each.max()) for each in outlet_densities(run).values())
    return oil or water


def severe_slugging(run: PipeResult) -> SevereSlugging:
    """See `History.severe_slugging`."""
    late = run.time >= run.time[0] + _SETTLING * np.ptp(run.time)
    time, drop = run.time[late], run.pressure_drop[late]
    rises = _rises(time, drop)
    cells = run._cells if run._cells.whole else Cells.of(run._line.pipe)
    climb = (cells.elevation - np.minimum.accumulate(cells.elevation)).max()
    is_riser = climb > 10 * np.sqrt(cells.area.max())
    head = _GRAVITY * climb * _liquid_density(run)
    severe = _SEVERE * head if is_riser else np.inf
    if len(rises) < 2 or np.ptp(drop) < 1e-6 * run.inlet_pressure.max():
        # A ramp moves the pressure one way. Part of a slow cycle moves it both ways.
        rise = (drop - np.minimum.accumulate(drop)).max()
        fall = (np.maximum.accumulate(drop) - drop).max()
        swing = float(np.ptp(drop)) if min(rise, fall) > severe > 0 else 0.0
        return SevereSlugging(False, None, 0.0, 0, swing)
    swings = [np.ptp(part) for part in np.split(drop, time.searchsorted(rises))[1:-1]]
    return SevereSlugging(
        bool(swings[-1] > severe),
        float(np.diff(rises).mean()),
        float(np.mean(swings)),
        len(swings),
    )

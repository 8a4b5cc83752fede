"""Removing a survey's noise and least hills, keeping its length and low points."""

import numpy as np
from numpy.typing import NDArray

from ..._base.units import Array

Indices = NDArray[np.intp]

#: Fewer points than this say too little about their noise.
_ENOUGH_POINTS = 500


def turning_points(elevation: Array) -> Indices:
    """The two ends, and the low and high points between them."""
    rises = np.diff(elevation)
    moving = np.flatnonzero(rises)
    turns = moving[1:][np.diff(np.sign(rises[moving])) != 0]
    return np.concatenate([[0], turns, [len(elevation) - 1]])


def noise_band(elevation: Array) -> float:
    """The height that independent errors in the elevations span, lowest to highest.

    Errors of variance v lower the mean product of neighbouring rises by v, and leave
    that of rises two apart alone; terrain moves both alike. n normal errors span about
    2 sqrt(2 v ln n). Noise turns the profile at many points, and is never taken to be
    more than a fifth of the route's relief.
    """
    if len(elevation) < _ENOUGH_POINTS:
        return 0.0
    rises = np.diff(elevation)
    limit = 3 * np.quantile(np.abs(rises), 0.95)
    rises = np.clip(rises, -limit, limit)
    variance = np.mean(rises[:-2] * (rises[2:] - rises[1:-1]))
    if variance <= 0 or len(turning_points(elevation)) < _ENOUGH_POINTS / 10:
        return 0.0
    band = 2 * np.sqrt(2 * variance * np.log(len(elevation)))
    return float(min(band, 0.2 * np.ptp(elevation)))


def within_vertical(distance: Array, elevation: Array) -> Array:
    """Lower the points that noise has put steeper than vertical above another."""
    ahead = np.minimum.accumulate(elevation - distance) + distance
    behind = np.minimum.accumulate((elevation + distance)[::-1])[::-1] - distance
    lowered = np.minimum(ahead, behind)
    return np.where(lowered < elevation - 1e-9, lowered, elevation)


def prominent(elevation: Array, turns: Indices, height: float) -> Indices:
    """The ends, and the turns with more than `height` of rise or fall each side."""
    z = elevation[turns].tolist()
    kept, low, high, direction = [0], 0, 0, 0
    for i, value in enumerate(z):
        low, high = i if value < z[low] else low, i if value > z[high] else high
        if direction <= 0 and value - z[low] > height:
            kept.append(low)
            direction, high = 1, i
        elif direction >= 0 and z[high] - value > height:
            kept.append(high)
            direction, low = -1, i
    # A turn that is close in height to an end is dropped.
    kept = [i for n, i in enumerate(kept) if n != 1 or abs(z[i] - z[0]) > height]
    last = high if direction > 0 else low
    if abs(z[last] - z[-1]) > height:
        kept.append(last)
    # The lowest point stays, unless it is only noise beside an end.
    lowest = int(np.argmin(z))
    if 0.002 < turns[lowest] / turns[-1] < 0.998:
        kept.append(lowest)
    return turns[np.unique([*kept, len(z) - 1])]


def thin(elevation: Array, turns: Indices, most: int) -> tuple[Indices, float]:
    """At most `most` turns besides the ends, and the height of hill that this drops."""
    height = 0.0
    while len(turns) - 2 > max(most, 1):
        heights = np.abs(np.diff(elevation[turns]))
        share = (1 - most / len(turns)) / 4
        height = max(float(np.quantile(heights, share)), 1.02 * height, 1e-9)
        turns = prominent(elevation, turns, height)
    return turns, height


def flatten_between(elevation: Array, turns: Indices) -> Array:
    """Elevations that only rise or only fall from each of these points to the next."""
    result = elevation.copy()
    for start, end in zip(turns, turns[1:]):
        sign = 1.0 if elevation[end] >= elevation[start] else -1.0
        part = sign * elevation[start : end + 1]
        part = np.clip(part, part[0], part[-1])
        above, below = np.maximum.accumulate(part), np.minimum.accumulate(part[::-1])
        result[start : end + 1] = sign * (above + below[::-1]) / 2
    return result

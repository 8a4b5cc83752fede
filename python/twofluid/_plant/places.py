"""Where a gauge is on its pipe: at a distance along it, or at a depth."""

from __future__ import annotations

import re

import numpy as np

from .._base.units import Value, to_si
from .._errors import InputError
from .._pipes.pipe import Pipe

_DEPTH = re.compile(r"(.*?)\s*(MD|TVD)\s*", re.IGNORECASE)
_ROUNDING = 1e-9


def distance_of(place: str, pipe: Pipe, label: str) -> float:
    """The distance from the inlet of "500 m", "2400 m MD" or "2100 m TVD".

    Depths count from elevation 0, or from the pipe's top if that is higher. Above its
    upper end, a hole is taken as vertical.
    """
    found = _DEPTH.fullmatch(place)
    text = found[1] if found else place
    given: Value = float(text) if re.fullmatch(r"[\d ]+\.?\d*", text) else text
    if not found:
        end = pipe.length * (1 + _ROUNDING)
        return to_si(given, "length", label, minimum=0, maximum=end)
    along = pipe.face_distance
    depths = max(pipe.face_elevation.max(), 0) - pipe.face_elevation
    if found[2].upper() == "MD":
        if depths[0] == depths[-1]:
            raise InputError(
                f"{label} is a depth, and the pipe's ends are at one level. Give "
                "the distance from its inlet."
            )
        is_rising = depths[0] > depths[-1]
        depths = depths[-1] + pipe.length - along if is_rising else depths[0] + along
    depth, slack = to_si(given, "length", label), _ROUNDING * pipe.length
    if not depths.min() - slack <= depth <= depths.max() + slack:
        raise InputError(
            f"{label} is off its pipe, which runs from {depths.min():.6g} to "
            f"{depths.max():.6g} m {found[2].upper()}."
        )
    above = depths - depth
    above[np.abs(above) <= slack] = 0
    cells = np.flatnonzero(above[:-1] * above[1:] < 0)
    between = (
        along[cells] - above[cells] * np.diff(along)[cells] / np.diff(above)[cells]
    )
    places = np.sort(np.r_[along[above == 0], between])
    if len(places) > 1:
        raise InputError(
            f"{label} is a depth that the pipe has at both {places[0]:.6g} and "
            f"{places[-1]:.6g} m from its inlet. Give the distance, or the MD."
        )
    return float(places[0])

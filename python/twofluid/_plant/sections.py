"""A pipe with another roughness, bore or U along a part of its length."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._errors import InputError
from .._pipes.heat import Heat
from .._pipes.pipe import Pipe

Section = tuple[float, float] | None

#: A layer that conducts better than this is a metal, and is taken as known, W/m/K.
_METAL = 10.0
_MOST_TRIES = 30


def has_wall(pipe: Pipe) -> bool:
    """Whether heat leaves somewhere through a wall with a U."""
    walls = pipe.heat._walls.values() if pipe.heat else ()
    return any(wall._recipe.constructor is None for wall in walls)


def mean(pipe: Pipe, name: str, section: Section) -> float:
    """The mean of "roughness", "diameter", "u" or "u_factor" over a section."""
    start, end = section or (0.0, pipe.length)
    if name == "u_factor":
        return 1.0
    if name == "u":
        inside = (pipe.cell_distance >= start) & (pipe.cell_distance < end)
        values, weights = pipe.u_value, pipe.cell_length * inside
    else:
        values = getattr(pipe, name)
        weights = np.diff(np.clip(pipe.distance, start, end))
    return float(np.average(values, weights=weights) if np.ndim(values) else values)


def changed(pipe: Pipe, name: str, section: Section, value: float) -> Pipe:
    """The pipe, on the same cells, with that mean over the section."""
    start, end = section or (0.0, pipe.length)
    if name == "u_factor":
        return _conducting(pipe, start, end, value)
    if name == "u":
        return _with_u(pipe, start, end, value)
    cuts = [x for x in (start, end) if np.abs(pipe.distance - x).min() > 1e-6]
    points = np.union1d(pipe.distance, cuts)
    middles = (points[1:] + points[:-1]) / 2
    legs = np.searchsorted(pipe.distance, middles) - 1
    by_leg = {
        each: np.broadcast_to(getattr(pipe, each), len(pipe.distance) - 1)[legs]
        for each in ("diameter", "roughness")
    }
    inside, now = (middles > start) & (middles < end), mean(pipe, name, section)
    by_leg[name][inside] = by_leg[name][inside] * value / now if now else value
    route = dict(length=None, angle=0, horizontal=None, distance=points)
    elevation = np.interp(points, pipe.distance, pipe.elevation)
    return pipe.replace(
        **route, **by_leg, elevation=elevation, cells=pipe.cell_length, refine=1
    )


def _with_u(pipe: Pipe, start: float, end: float, u: float) -> Pipe:
    """The films stay as they are, so the factor is found by the secant method."""
    last, last_miss = 0.0, np.log((mean(pipe, "u", (start, end)) or np.nan) / u)
    log_factor = -last_miss
    for _ in range(_MOST_TRIES):
        if not abs(log_factor) < 15:
            break
        found = _conducting(pipe, start, end, float(np.exp(log_factor)))
        miss = np.log(mean(found, "u", (start, end)) / u)
        if abs(miss) < 1e-9:
            return found
        if miss == last_miss:
            break
        slope = (miss - last_miss) / (log_factor - last)
        last, last_miss, log_factor = log_factor, miss, log_factor - miss / slope
    raise InputError(
        f"u={u:g} W/m2K is out of the reach of the wall from {start:g} to {end:g} m. "
        "Give it insulation, soil or a u above 0, or narrow the bounds."
    )


def _conducting(pipe: Pipe, start: float, end: float, factor: float) -> Pipe:
    walls = pipe.heat._walls
    stretches, last = {}, None
    for face, centre in zip(pipe.face_distance, pipe.cell_distance):
        begins, is_inside = max(x for x in walls if x <= centre), start <= centre < end
        if (begins, is_inside) != last:
            wall, last = walls[begins], (begins, is_inside)
            stretches[float(face)] = _scaled(wall, factor) if is_inside else wall
    heat = Heat.along(stretches) if len(stretches) > 1 else stretches[0]
    return pipe.replace(heat=heat)


def _scaled(wall: Heat, factor: float) -> Heat:
    """A wall whose given U, or whose coatings and ground, conduct by a factor more."""

    def conducting(solid: Any) -> Any:
        return solid.replace(conductivity=factor * solid.conductivity)

    if wall._recipe.constructor is not None:
        return wall
    changes: dict[str, Any] = {"soil_resistance": wall.soil_resistance / factor}
    if isinstance(wall.u, (float, np.ndarray)):
        changes |= dict(u=factor * wall.u, preset=None)
    elif wall.u is not None:
        changes["u"] = {place: factor * u for place, u in wall.u.items()}
    if wall.layers:
        changes["layers"] = [
            it.replace(material=conducting(it.material))
            if it.material.conductivity < _METAL and it.material.viscosity is None
            else it
            for it in wall.layers
        ]
    if wall.burial is not None:
        changes["soil"] = conducting(wall.soil)
    if wall.outer_coefficient is not None:
        changes["outer_coefficient"] = factor * wall.outer_coefficient
    if formation := getattr(wall, "formation", None):
        changes["formation"] = conducting(formation)
    return wall.replace(**changes)

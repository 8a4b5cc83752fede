"""The arguments of a `Pipe`, from a survey file."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._base.choices import choose, flag
from ..._base.paths import PathLike
from ..._base.units import (
    Array,
    Value,
    is_sequence,
    to_count,
    to_si_array,
    to_si_or_none,
)
from ..._dotnet import to_numpy
from ..._errors import InputError
from ..._tables import read_table
from ..._tables.headings import parse_header
from ..route import MAX_CELLS, total_climb
from . import simplify
from .columns import check_roles, role_of
from .points import Survey

#: A longer route is reduced to this many legs, or to as many as it has cells.
_MOST_LEGS = 5000
#: The most low and high points kept when the user leaves the cell count open.
_MOST_TURNS = 660
#: The most cells that are then spent on the steep parts of climbs.
_MOST_CELLS = 1000
#: A mesh that keeps this share of the climbs' steepness is fine enough.
_STEEPNESS_KEPT = 0.98


def read_pipe(
    build: Callable[..., Any],
    path: PathLike,
    options: dict[str, Any],
    *,
    columns: Any,
    units: Any,
    backwards: Any,
    reverse: bool,
    tolerance: Value,
    **file: Any,
) -> Any:
    """`build` is `Pipe`, `options` are its arguments, and `file` are `read_table`'s."""
    columns, units = check_roles(columns, "columns"), check_roles(units, "units")
    if backwards is not None:
        backwards = choose(backwards, "backwards", ("sort", "drop"))
    tolerance = to_si_or_none(tolerance, "length", "tolerance", non_negative=True)
    named = [parse_header(key).name for key in columns.values() if isinstance(key, str)]
    table = read_table(path, names=lambda name: name in named or role_of(name), **file)
    survey = Survey(table, columns, units, backwards)
    distance, elevation = survey.distance, survey.elevation
    if flag(reverse, "reverse"):
        distance, elevation = distance[-1] - distance[::-1], elevation[::-1]
    for name in ("diameter", "roughness"):
        value = survey.by_leg(name) if options[name] is None else options[name]
        if is_sequence(value):
            value = to_si_array(value, "length", name)[:: -1 if reverse else 1]
        options[name] = _single(value)
    if options["diameter"] is None:
        raise InputError(f"{table.source} has no column of diameters: give diameter=.")

    open_count = options["cells"] is None
    simple, options["cells"] = _simplified(elevation, options["cells"], tolerance)
    options = {name: value for name, value in options.items() if value is not None}
    route = dict(distance=distance, elevation=simple)
    cells = options["cells"]
    legs = max(_MOST_LEGS, 2 * (len(cells) if is_sequence(cells) else cells))
    if len(distance) > 2 * legs:
        legs = max(legs, 2 * len(simplify.turning_points(simple)))
        fine = build(**{**options, **route, "cells": min(legs, MAX_CELLS)})
        route = dict(
            distance=fine.face_distance,
            elevation=fine.face_elevation,
            diameter=_single(fine.cell_diameter),
            roughness=_single(to_numpy(fine._mesh().GetRoughnesses())),
        )
    pipe = build(**{**options, **route})
    if open_count and np.array_equal(simple, elevation):
        while pipe.cells < (most := min(len(distance) - 1, _MOST_CELLS)) and (
            _steepness(pipe.face_distance, pipe.face_elevation)
            < _STEEPNESS_KEPT * _steepness(distance, elevation)
        ):
            finer = min(5 * pipe.cells // 4, most)
            pipe = build(**{**options, **route, "cells": finer})
    pipe._survey = distance, elevation
    pipe._reading = survey.finish()
    pipe._reading.add(
        f"The {'last' if reverse else 'first'} point is the inlet. The route is "
        f"{distance[-1]:,.6g} m long, from {elevation[0]:,.6g} m to "
        f"{elevation[-1]:,.6g} m."
    )
    return pipe


def _steepness(distance: Array, elevation: Array) -> float:
    """The sum of each leg's height times its slope, m. Long cells lessen it.

    At low rates the liquid gathers in the steepest parts of the climbs, so a mesh that
    keeps only the low and high points holds too little. Either end may be the inlet.
    """
    lengths, rises = np.diff(distance), np.diff(elevation)
    return float(np.sum(rises[lengths > 0] ** 2 / lengths[lengths > 0]))


def _single(value: Any) -> Any:
    """One number in place of an array of equal ones."""
    is_even = isinstance(value, np.ndarray) and value.size and np.ptp(value) == 0
    return float(value.flat[0]) if is_even else value


def _simplified(
    elevation: Array, cells: Value, tolerance: float | None
) -> tuple[Array, Any]:
    """Elevations whose low and high points the cells can hold, and the cells."""
    if cells is not None and not is_sequence(cells):
        cells = to_count(cells, "cells", maximum=MAX_CELLS)
    every = simplify.turning_points(elevation)
    height = simplify.noise_band(elevation) if tolerance is None else tolerance
    turns = simplify.prominent(elevation, every, height) if height else every
    room = _MOST_TURNS
    if cells is not None:
        room = (len(cells) if is_sequence(cells) else cells) - 1
    if tolerance is None and len(turns) - 2 > room:
        before, kept = total_climb(elevation[turns]), 2 * len(turns)
        most = room if cells is None else 2 * room // 3
        turns, height = simplify.thin(elevation, turns, most)
        warnings.warn(
            f"The survey has more low and high points than the cells can hold. Hills "
            f"of up to {height:.2g} m were levelled, leaving "
            f"{total_climb(elevation[turns]):,.1f} m of its {before:,.1f} m of climb. "
            "That is unsafe: the lost hills hold liquid, so the inventory and the "
            f"surge of a ramp-up come out too low. Read it with cells={kept}, and for "
            "fewer cells take pipe.equivalent(cells). pipe.plot() shows both.",
            stacklevel=4,
        )
    if len(turns) < len(every):
        elevation = simplify.flatten_between(elevation, turns)
    if cells is None:
        cells = min(max(100, 3 * len(turns) // 2), MAX_CELLS)
    return elevation, cells

"""The cross-section that a cell's liquid has as a flat layer."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._assurance.states import line_states
from .._base.units import Array
from .._dotnet import to_numpy, translate_errors
from .._pipes.protocols import PipeResult


def level(result: PipeResult, holdup: str = "holdup") -> Array:
    """The depth of all liquid, or of the water, over the diameter."""
    with translate_errors():
        levels = to_numpy(line_states(result).GetLevels(holdup))
    return levels.reshape(result.holdup.shape)


def wetted_perimeter(result: PipeResult) -> Array:
    """The wall under the liquid, m. In an annulus, that is both walls."""
    return np.asarray(sum(size * angle for size, angle in _arcs(result)))


def interface_width(result: PipeResult) -> Array:
    """Of the liquid's surface, m."""
    outer, *inner = (size * np.sin(angle) for size, angle in _arcs(result))
    return np.asarray(outer - sum(inner))


def liquid_hydraulic_diameter(result: PipeResult) -> Array:
    """As of an open channel, m."""
    return _hydraulic(result, result.holdup, wetted_perimeter(result))


def gas_hydraulic_diameter(result: PipeResult) -> Array:
    """As of a closed duct, m."""
    dry = sum(size * (np.pi - angle) for size, angle in _arcs(result))
    return _hydraulic(result, 1 - result.holdup, dry + interface_width(result))


def flow_area(result: PipeResult) -> Array:
    """Of each cell, inside any wax that grew or was scraped off during the run, m2."""
    return np.asarray(result._values.get("state_area", result._cells.area))


def _hydraulic(result: PipeResult, share: Array, perimeter: Array) -> Array:
    bounded = np.where(perimeter > 0, perimeter, np.inf)
    return np.asarray(4 * share * flow_area(result) / bounded)


def _arcs(result: PipeResult) -> list[tuple[Any, Array]]:
    """The diameter of the bore and of any core, each with half its wetted angle."""
    pipe = result._line.pipe
    lost = result._cells.area - flow_area(result)
    bore = np.sqrt(pipe.cell_diameter**2 - 4 / np.pi * lost)
    below_axis = bore * (1 - 2 * level(result))
    sizes = [bore, *([pipe.core] if pipe.core else [])]
    return [(size, np.arccos(np.clip(below_axis / size, -1, 1))) for size in sizes]

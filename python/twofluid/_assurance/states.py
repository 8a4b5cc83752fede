"""Handing a result to the solver's screens."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from .._dotnet import core, to_net, to_net_strings, to_numpy, translate_errors
from .._errors import InputError, RangeWarning
from .._units import Array

if TYPE_CHECKING:
    from .._results.result import Result

_R = TypeVar("_R", bound="Result")

_COLUMNS = (
    "pressure temperature holdup water_holdup gas_velocity liquid_velocity regime "
    "oil_velocity water_velocity water_wetting"
).split()


def line_states(result: Result, rows: Any = ...) -> Any:
    """The C# `LineStates`, of a history's `rows` if they are given."""
    if not result._cells.whole:
        raise InputError(
            "This run keeps only some variables or positions, and flow assurance needs "
            "them all. Run it without variables= and positions=."
        )
    names = [name for name in _COLUMNS if name in result._values]
    values = np.array([result._values[name][rows] for name in names], dtype=float)
    line = result._line
    return core("Assurance.LineStates")(
        line.fluid._core, line.pipe._mesh(), to_net_strings(names), to_net(values)
    )


def settled_walls(result: Result, rows: Any = ...) -> Any:
    """The C# `SettledWalls`."""
    heat = result._line.pipe.heat
    around = core("Heat.Surroundings").Adiabatic if heat is None else heat._core()
    return core("Assurance.SettledWalls")(line_states(result, rows), around)


def wall_column(result: Result, name: str) -> Array:
    """A result of a wall that stores no heat, which the solver need not follow."""
    with translate_errors():
        values = to_numpy(settled_walls(result).GetColumn(name))
    return values.reshape(result.pressure.shape)


def check_films(result: _R) -> _R:
    """Warn of a film correlation outside its range, and pass the result on."""
    heat = result._line.pipe.heat
    walls = [] if heat is None else heat._walls.values()
    rows = [0, -1] if np.ndim(result.time) else ...
    follows_flow = result._cells.whole and any(wall.u is None for wall in walls)
    if follows_flow and _film_may_matter(result._values, rows):
        with range_log() as log:
            settled_walls(result, rows).CheckRange(log)
    return result


def _film_may_matter(values: dict[str, Any], rows: Any) -> bool:
    """False where the stored results show that it is under 10 % of the resistance."""
    if "u_value" not in values:
        return True
    drop = values["temperature"][rows] - values["wall_temperature"][rows]
    flux, u = values["heat_flux"][rows], values["u_value"][rows]
    return bool(np.any(np.abs(drop) * u >= 0.1 * np.abs(flux)))


@contextlib.contextmanager
def range_log(stacklevel: int = 2) -> Iterator[Any]:
    """A C# `RangeLog`, whose messages become warnings that many callers up."""
    log = core("Numerics.RangeLog")()
    with translate_errors():
        yield log
    for message in log.GetMessages():
        warnings.warn(message, RangeWarning, stacklevel=stacklevel + 3)

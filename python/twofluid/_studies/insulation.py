"""The insulation that a line needs."""

from __future__ import annotations

import functools
import math
import warnings
from collections.abc import Callable
from typing import Any

from .._base.progress import STUDY_STOP
from .._base.units import Value, to_count, to_si
from .._errors import InputError, RangeWarning, SolverError, brief
from .._fluids.hydrate import Inhibitors
from .._line.flowline import Flowline
from .._pipes.heat import Heat
from .._pipes.layers import Layer
from .._runs.meshes import first_mesh_error, refined
from .vary import check_line

_THINNEST, _THICKEST = 1e-6, 1.0


def size_insulation(
    line: Flowline,
    *,
    arrival_temperature: Value = None,
    cooldown_time: Value = None,
    layer: int | None = None,
    limit: Any = None,
    inhibitor: Inhibitors = None,
    margin: Value = 0,
    progress: bool | None = None,
) -> float:
    """Return the least thickness of insulation, m, that meets the requirements.

    It is 0 if the line needs none. It is found on the line's own mesh, and an estimate
    of that mesh's error is printed.

    Parameters
    ----------
    line : Flowline
        Its pipe's `Heat` must have `layers`. With `Heat.along`, every stretch that has
        layers gets the same thickness.
    arrival_temperature : float or str, optional
        The lowest steady outlet temperature, K.
    cooldown_time : float or str, optional
        The shortest no-touch time, s. Give either requirement, or both.
    layer : int, optional
        The layer to size, counted from 0 at the inside. By default, the one that
        conducts least.
    limit, inhibitor, margin
        As for `Flowline.cooldown`.
    progress : bool, optional
        False leaves out the estimate of the error, and the finer runs that it takes.

    Raises
    ------
    InputError
        If a metre of insulation is not enough.
    """
    from scipy.optimize import brentq

    check_line(line)
    if arrival_temperature is None and cooldown_time is None:
        raise InputError("Give arrival_temperature=, cooldown_time= or both.")
    heat = line.pipe.heat
    if heat is None or not any(wall.layers for wall in heat._walls.values()):
        raise InputError(
            f"The pipe has heat={brief(heat)}, with no layer to size. Give it "
            "tf.Heat(..., layers=[...]) with insulation of any thickness."
        )

    def insulated(thickness: float, finer: int) -> Any:
        walls = {x: _resized(wall, layer, thickness) for x, wall in heat._walls.items()}
        sized = line.replace(pipe=line.pipe.replace(heat=Heat.along(walls)))
        return refined(sized, finer) if finer > 1 else sized

    def arrival(thickness: float, finer: int = 1) -> float:
        return float(insulated(thickness, finer).steady().outlet_temperature)

    def no_touch(thickness: float, finer: int = 1) -> float:
        options = dict(inhibitor=inhibitor, margin=margin, progress=False)
        return min(insulated(thickness, finer).cooldown(limit, **options).time, 1e9)

    least, deciding = 0.0, None
    for name, given, kind, unit, trial in (
        ("arrival_temperature", arrival_temperature, "temperature", "K", arrival),
        ("cooldown_time", cooldown_time, "time", "s", no_touch),
    ):
        if given is None:
            continue
        wanted, reach = to_si(given, kind, name, positive=True), functools.cache(trial)
        low = high = max(least, _THINNEST)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RangeWarning)
            while reach(high) < wanted:
                if high >= _THICKEST:
                    raise InputError(
                        f"{name} = {brief(given)} is out of reach: {_THICKEST:g} m of "
                        f"this insulation gives {reach(high):.6g} {unit} of "
                        f"{wanted:.6g}. Ask for less, or use a better material or "
                        "heating."
                    )
                low, high = high, min(max(2 * high, 0.02), _THICKEST)
            if low < high:
                root = brentq(lambda t: reach(t) - wanted, low, high, xtol=2e-6)
                least, deciding = float(root) + 2e-6, (reach, wanted)
        if trial is no_touch:
            no_touch(max(least, _THINNEST))  # for its warnings
    if deciding and progress is not False and STUDY_STOP.get() is None:
        error = _mesh_error(*deciding, least, line.pipe.cells)
        size = f"± {1e3 * error:.2g} mm" if math.isfinite(error) else "unknown"
        print(
            f"Insulation of {1e3 * least:.1f} mm. Mesh error on {line.pipe.cells:,} "
            f"cells: {size}.",
        )
    return least


def _mesh_error(
    reach: Callable[..., float], wanted: float, thickness: float, cells: int
) -> float:
    """The thickness, m, that makes up for the mesh's error in what it was sized for."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            slope = (wanted - reach(0.8 * thickness)) / (0.2 * thickness)
            reached = [reach(thickness, finer) for finer in (1, 2, 4)]
    except SolverError:
        return math.inf
    if slope <= 0:
        return math.inf
    needed = [thickness + (wanted - each) / slope for each in reached]
    return first_mesh_error(needed, 4 * cells)


def _resized(wall: Heat, index: int | None, thickness: float) -> Heat:
    layers = list(wall.layers)
    if not layers:
        return wall
    if index is None:
        solids = [i for i, it in enumerate(layers) if it.material.viscosity is None]
        index = min(solids, key=lambda i: layers[i].material.conductivity)
    old = layers[to_count(index, "layer", -len(layers), len(layers) - 1)]
    layers[index] = Layer(old.material, thickness, old.shells)
    return wall.replace(layers=layers)

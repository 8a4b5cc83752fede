"""The insulation that a line needs."""

from __future__ import annotations

import functools
import warnings
from typing import Any

from .._base.units import Value, to_count, to_si
from .._errors import InputError, RangeWarning
from .._fluids.hydrate import Inhibitors
from .._line.flowline import Flowline
from .._pipes.heat import Heat
from .._pipes.layers import Layer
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
) -> float:
    """Return the least thickness of insulation, m, that meets the requirements.

    It is 0 if the line needs none.

    Parameters
    ----------
    line : Flowline
        Its pipe's `Heat` has `layers`. With `Heat.along`, every stretch that has layers
        gets the same thickness.
    arrival_temperature : float or str, optional
        The lowest steady outlet temperature, K.
    cooldown_time : float or str, optional
        The shortest no-touch time, s. Give either requirement, or both.
    layer : int, optional
        The layer to size, counted from 0 at the inside. By default, the one that
        conducts least.
    limit, inhibitor, margin
        As for `Flowline.cooldown`.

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
            f"The pipe has heat={heat!r}, with no layer to size. Give it "
            "tf.Heat(..., layers=[...]) with insulation of any thickness."
        )

    def insulated(thickness: float) -> Flowline:
        walls = {x: _resized(wall, layer, thickness) for x, wall in heat._walls.items()}
        return line.replace(pipe=line.pipe.replace(heat=Heat.along(walls)))

    def arrival(thickness: float) -> float:
        return float(insulated(thickness).steady().outlet_temperature)

    def no_touch(thickness: float) -> float:
        options = dict(inhibitor=inhibitor, margin=margin, progress=False)
        return min(insulated(thickness).cooldown(limit, **options).time, 1e9)

    least = 0.0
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
                        f"{name} = {given!r} is out of reach: {_THICKEST:g} m of this "
                        f"insulation gives {reach(high):.6g} {unit} of {wanted:.6g}. "
                        "Ask for less, or use a better material or heating."
                    )
                low, high = high, min(max(2 * high, 0.02), _THICKEST)
            if low < high:
                root = brentq(lambda t: reach(t) - wanted, low, high, xtol=2e-6)
                least = float(root) + 2e-6
        if trial is no_touch:
            no_touch(max(least, _THINNEST))  # for its warnings
    return least


def _resized(wall: Heat, index: int | None, thickness: float) -> Heat:
    layers = list(wall.layers)
    if not layers:
        return wall
    if index is None:
        index = min(range(len(layers)), key=lambda i: layers[i].material.conductivity)
    old = layers[to_count(index, "layer", -len(layers), len(layers) - 1)]
    layers[index] = Layer(old.material, thickness, old.shells)
    return wall.replace(layers=layers)

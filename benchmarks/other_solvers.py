"""The cost and accuracy of the solvers, side by side."""

import functools
import math

import numpy as np

import twofluid as tf

from . import cases
from .timing import least_time, step_cost

_STAGES = 4
_WATER = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3, sound_speed=1200))


def _stage_costs() -> None:
    wet = cases.wet_gas()
    air_water = tf.Flowline(
        tf.Fluid.simple(tf.Gas(0.029, 1.8e-5), tf.Liquid(1000, 1e-3)),
        wet.pipe,
        tf.MassFlow(gas=tf.Schedule({0: 10, 60: 5}), liquid=5),
        wet.outlet,
    )
    for name, line in ("wet gas", wet), ("air and water", air_water):
        for cells in 100, 1000:
            fine = line.replace(pipe=line.pipe.replace(cells=cells))
            cost = step_cost(fine, 1e6 / cells**2, tf.Explicit()) / _STAGES
            print(f"Explicit, {name}, {cells} cells: {cost:.0f} ns per cell and stage")


def _turndown() -> None:
    line = cases.wet_gas()
    print(
        "\nAn hour's turndown of the wet-gas line; largest differences from the first"
    )
    default = line.transient(3600)
    for solver in tf.SemiImplicit(), tf.Explicit(), tf.DriftFlux():
        work = functools.partial(line.transient, 3600, solver=solver, progress=False)
        run = work()
        pressure, inventory = (
            np.abs(run.get(name) / default.get(name) - 1).max()
            for name in ("inlet_pressure", "liquid_inventory")
        )
        print(
            f"  {solver!r:28}{run.steps:7} steps {1e3 * least_time(work):7.1f} ms, "
            f"inlet pressure {pressure:.2%}, inventory {inventory:.2%}"
        )


def _slam() -> None:
    print("\nA valve stops 1 m/s in 1,200 m of water; error against Joukowsky's wave")
    line = tf.Flowline(
        _WATER,
        tf.Pipe(0.2, length=1200),
        tf.Pressure(30e5),
        tf.MassFlow(tf.Schedule({0: 1000 * math.pi / 100, 0.01: 0})),
        tf.Closures.frictionless(),
    )
    short = tf.SemiImplicit(max_step=0.01)
    for solver in tf.SemiImplicit(), short, tf.Explicit(), tf.WaterHammer():
        work = functools.partial(line.transient, 22, 1, solver=solver)
        run = work()
        first, sixth = (run.outlet_pressure[[1, 21]] - 30e5) / 12e5 - 1
        print(
            f"  {solver!r:28}{run.steps:7} steps {1e3 * least_time(work):7.1f} ms, "
            f"first peak {first:+.2%}, sixth {sixth:+.2%}"
        )


def main() -> None:
    """Print the timings."""
    _stage_costs()
    _turndown()
    _slam()

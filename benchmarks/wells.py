"""What a lift table and a coupled annulus cost."""

import math
import time
from typing import Any

import numpy as np

import twofluid as tf

from .timing import least_cpu_times

_OIL = tf.Fluid.black_oil(30, 0.7, 80, 0.3)
_GAS = tf.Fluid({"methane": 0.9, "ethane": 0.1})
_STEEL = [tf.Layer("carbon_steel", "6 mm")]


def _lift_table() -> None:
    pipe = tf.Pipe(0.1, 2500, 90, heat=tf.Heat(300, u=10))
    well = tf.Flowline(_OIL, pipe, tf.MassFlow(10, 360), tf.Pressure(30e5))
    axes: dict[str, Any] = {
        "rate": [f"{rate:g} Sm3/d" for rate in np.geomspace(100, 3000, 10)],
        "outlet_pressure": [10e5, 20e5, 30e5, 45e5, 60e5],
        "water_cut": [0, 0.2, 0.4, 0.6, 0.8],
        "gor": [40, 80, 150, 300],
        "lift_gas": [0, "50000 Sm3/d"],
    }
    # The corners fill the fluid's table, and the repeats let the code be compiled.
    corners = {name: [axis[0], axis[-1]] for name, axis in axes.items()}
    tf.lift_table(well, workers=1, progress=False, **corners)
    for _ in range(3):
        start = time.process_time()
        for _ in range(100):
            well.replace().steady()
        plain = (time.process_time() - start) / 100
    start = time.process_time()
    points = tf.lift_table(well, workers=1, progress=False, **axes).inlet_pressure
    table = time.process_time() - start
    print(
        f"A lift table of {points.size:,} points ({np.isnan(points).sum()} failed): "
        f"{table:.1f} s of CPU, or {table / plain:,.0f} plain steady lines"
    )


def _well(around: str | None) -> tf.Network:
    net, rock = tf.Network(_OIL), tf.Heat(320, layers=_STEEL, formation=tf.Formation())
    tubing = tf.Pipe(0.076, 2500, 90, heat=tf.Heat(320, layers=_STEEL))
    annulus = tf.Pipe(0.16, 2500, -90, core=0.089, heat=rock)
    net.add("tubing", tubing, "foot", "head")
    net.add("annulus", annulus, "supply", "packer", around=around, fluid=_GAS)
    net.boundary("foot", tf.MassFlow(tf.Schedule({0: 8, 1e5: 6}), 360))
    net.boundary("supply", tf.MassFlow(0.3, 300))
    net.boundary("head", tf.Pressure(20e5))
    net.boundary("packer", tf.Pressure(90e5))
    return net


def _coupling() -> None:
    solver, wells = tf.SemiImplicit(max_step=1), [_well("tubing"), _well(None)]
    coupled, apart = least_cpu_times(*(well.steady for well in wells))
    print(
        f"A coupled annulus and tubing, steady: {coupled:.3f} s, or "
        f"{coupled / apart:.2f} times the two apart"
    )
    runs = [well.simulation(solver=solver) for well in wells]
    costs = [math.inf, math.inf]
    for _ in range(12):
        for index, run in enumerate(runs):
            start = time.thread_time()
            run._core.Advance(1000.0)
            costs[index] = min(costs[index], time.thread_time() - start)
    print(f"In a run, coupled pipes cost {costs[0] / costs[1]:.2f} times the two apart")


def main() -> None:
    """Print both ratios."""
    _lift_table()
    _coupling()


if __name__ == "__main__":
    main()

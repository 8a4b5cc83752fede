"""What a layered wall costs a step, and how long a cooldown takes."""

import numpy as np

import twofluid as tf

from .timing import least_time, step_cost


def line(heat: tf.Heat, rate: object = 20) -> tf.Flowline:
    """20 km of hilly 10-inch line in 100 cells, with live oil and gas."""
    pipe = tf.Pipe(
        "10 in",
        distance=[0, 4e3, 9e3, 14e3, 20e3],
        elevation=[0, 30, -20, 15, -10],
        heat=heat,
    )
    fluid = tf.Fluid.black_oil(api=36, gas_gravity=0.72, gor=160)
    inlet = tf.MassFlow(rate, temperature="65 C")
    return tf.Flowline(fluid, pipe, inlet, tf.Pressure("60 bara"))


def main() -> None:
    """Print the least of several timings."""
    turndown = tf.Schedule({0: 20, "10 min": 14})
    pair = line(tf.Heat("4 C", u=0.9), turndown), line(tf.Heat.subsea(), turndown)
    # In turns, so that a busy spell of the machine cannot fall on one of them alone.
    turns = [[step_cost(c, 3600, tf.SemiImplicit()) for c in pair] for _ in range(3)]
    plain, walled = np.min(turns, axis=0)
    print(f"With a U-value: {plain:.0f} ns per cell and step")
    print(f"With four layers: {walled:.0f} ns, {walled / plain - 1:+.0%}")
    case = line(tf.Heat.subsea())
    least = least_time(lambda: case.cooldown("40 C", duration="24 h"))
    print(f"A 24-hour cooldown of 20 km: {least:.3f} s")

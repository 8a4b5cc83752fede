"""What a layered wall costs a step, and how long a cooldown takes."""

import time
from collections.abc import Callable

import twofluid as tf

REPEATS = 15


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


def seconds(job: Callable[[], object]) -> float:
    """The CPU time of one call."""
    start = time.process_time()
    job()
    return time.process_time() - start


def step_cost(case: tf.Flowline) -> float:
    """Seconds for each step of a turndown."""
    simulation = case.simulation()
    return seconds(lambda: simulation.advance("10 h")) / simulation.steps


def main() -> None:
    """Print the least of several timings."""
    turndown = tf.Schedule({0: 20, "10 min": 14})
    pair = line(tf.Heat("4 C", u=0.9), turndown), line(tf.Heat.subsea(), turndown)
    costs = [[step_cost(case) for case in pair] for _ in range(REPEATS)]
    plain, walled = map(min, zip(*costs))
    print(f"A step with a U-value: {plain * 1e6:.1f} us")
    print(f"With four layers: {walled * 1e6:.1f} us, {walled / plain - 1:+.0%}")
    case = line(tf.Heat.subsea())
    least = min(
        seconds(lambda: case.cooldown("40 C", duration="24 h")) for _ in range(REPEATS)
    )
    print(f"A 24-hour cooldown of 20 km: {least:.3f} s")


if __name__ == "__main__":
    main()

"""Closed lines come to rest: python -m stress.closed [count] [--first SEED]."""

import argparse
import sys
import warnings

import numpy as np

import twofluid as tf

from .lines import Random, black_oil, log_uniform

#: No phase may move faster than this after `DAYS`, as a superficial velocity in m/s.
AT_REST = 1e-3
DAYS = 2
_AMBIENT = 280.0


def _terrain(random: Random, length: float, legs: int) -> tuple[np.ndarray, np.ndarray]:
    """Nearly level, hilly, steep, or hilly with a riser at the end."""
    lengths = random.uniform(0.3, 1.7, legs)
    lengths *= length / lengths.sum()
    kind = random.integers(4)
    degrees = random.normal(0, [0.3, 4, 25, 2][kind], legs).clip(-90, 90)
    if kind == 3:
        degrees[-1], lengths[-1] = 90, min(lengths[-1], random.uniform(50, 600))
    rises = lengths * np.sin(np.radians(degrees))
    rises *= min(1.0, 800 / max(float(np.ptp(np.r_[0, rises.cumsum()])), 1))
    return np.r_[0, lengths.cumsum()], np.r_[0, rises.cumsum()]


def closed_line(seed: int) -> tuple[tf.Flowline, tf.Initial]:
    """A closed line at ambient, with its phases spread evenly along it.

    Every second one has three phases.
    """
    random = np.random.default_rng(seed)
    cells = int(log_uniform(random, 4, 80))
    length = cells * log_uniform(random, 10, 300)
    legs = int(random.integers(2, min(cells // 2, 8) + 1))
    distance, elevation = _terrain(random, length, legs)
    pipe = tf.Pipe(
        log_uniform(random, 0.05, 0.9),
        distance=distance,
        elevation=elevation,
        cells=cells,
        heat=tf.Heat(_AMBIENT, u=log_uniform(random, 5, 100)),
    )
    holdup, water = random.uniform(0.03, 0.9), random.uniform(0.05, 0.9) * (seed % 2)
    if water or random.uniform() < 0.5:
        api, gor = [(25.0, 60.0), (38.0, 200.0), (50.0, 2000.0)][random.integers(3)]
        fluid = black_oil(api, gor, 0.4 if water else 0.0)
    else:
        liquid = tf.Liquid(random.uniform(700, 1100), log_uniform(random, 5e-4, 0.05))
        fluid = tf.Fluid.simple(tf.Gas(0.02, 1.5e-5), liquid, surface_tension=0.03)
    pressure = log_uniform(random, 2e5, 100e5)
    start = tf.Initial(pressure, _AMBIENT, holdup, water_holdup=holdup * water)
    return tf.Flowline(fluid, pipe, tf.Closed(), tf.Closed()), start


def fastest(run: tf.History, frames: int) -> float:
    """The largest superficial velocity of any phase in the last frames, m/s."""
    speeds = [run.superficial_gas_velocity, run.superficial_liquid_velocity]
    if run.water_holdup.any():
        speeds.append(run.water_holdup * run.water_velocity)
        speeds.append((run.holdup - run.water_holdup) * run.oil_velocity)
    return max(float(np.abs(speed[-frames:]).max()) for speed in speeds)


def only_drains(line: tf.Flowline, run: tf.History) -> bool:
    """Whether what still moves is liquid that creeps downhill, and that will stop.

    Viscous liquid in a narrow or nearly level pipe takes more than `DAYS` to drain, on
    any mesh. Such flow is smooth, where a fault of the scheme swings back and forth.
    """
    swing = np.ptp(run.superficial_gas_velocity[-6:], axis=0).max()
    if swing > 0.1 * fastest(run, frames=6):
        return False
    later = line.transient(10 * DAYS * 86400, "6 h", initial=run[-1], progress=False)
    return fastest(later, frames=3) < AT_REST


def main() -> int:
    """Print each line that still moves, and a tally; return 1 if one rocks."""
    parser = argparse.ArgumentParser(prog="python -m stress.closed")
    parser.add_argument("count", type=int, nargs="?", default=200)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    speeds, draining = [], 0
    for seed in range(options.first, options.first + options.count):
        line, start = closed_line(seed)
        try:
            run = line.transient(DAYS * 86400, 600, initial=start, progress=False)
            speeds.append(fastest(run, frames=6))
            fault = f"{speeds[-1]:.2g} m/s after {run.steps} steps"
            if speeds[-1] >= AT_REST and only_drains(line, run):
                draining, fault = draining + 1, f"{fault}; it only drains"
        except tf.SolverError as error:
            speeds.append(np.inf)
            fault = str(error)
        if not speeds[-1] < AT_REST:
            print(f"{seed}: {fault}", flush=True)
    still = sum(speed < AT_REST for speed in speeds)
    print(
        f"{still} of {len(speeds)} closed lines are at rest, and {draining} more only "
        f"drain. The median speed is {np.median(speeds):.1g} m/s, and the largest "
        f"{max(speeds):.2g} m/s."
    )
    return int(still + draining < len(speeds))


if __name__ == "__main__":
    sys.exit(main())

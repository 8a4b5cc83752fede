"""Fits and twins on synthetic plant data: python -m stress.plant fits|alarms [count].

After the count, `alarms` takes the number of members, which is 50 by default.

The plant is a model on four times the cells of the one that is fitted. Its record has
noise on every tag, gaps, wild and frozen readings, and a thermometer that reads high.
"""

import functools
import sys
import warnings
from typing import Any

import numpy as np
import pandas as pd

import twofluid as tf

TRUTH = {"roughness": 150e-6, "u": 12.0}
BIAS = 1.5
TAGS = {
    "FT-101": "rate",
    "PT-102": "outlet_pressure",
    "PT-101": "inlet_pressure",
    "TT-102": "outlet_temperature",
    "TT-103": "temperature@2 km",
}
#: Each column's result, unit and noise.
COLUMNS = {
    "FT-101": ("rate", "t/h", 0.5),
    "PT-102": ("outlet_pressure", "bara", 0.02),
    "PT-101": ("inlet_pressure", "bara", 0.05),
    "TT-102": ("outlet_temperature", "C", 0.1),
    "TT-103": ("temperature", "C", 0.1),
    "FT-102": ("outlet_rate", "t/h", 1.0),
}
_OIL = tf.Fluid.black_oil(api=35, gas_gravity=0.7, gor=100)


def line(cells: int = 20, roughness: float = 45e-6, u: float = 8.0) -> tf.Flowline:
    """A live oil in 8 km of 8 in pipe; by default as it was designed."""
    heat = tf.Heat("4 C", u=u)
    pipe = tf.Pipe("8 in", "8 km", 0.3, roughness, cells, heat)
    return tf.Flowline(_OIL, pipe, tf.MassFlow(30, "60 C"), tf.Pressure("40 bara"))


def rates(hours: float) -> tf.Schedule:
    """The plant's rate, which moves to another value every two hours."""
    starts = np.arange(1, hours, 2) * 3600
    levels = np.r_[30, np.random.default_rng(0).uniform(22, 38, len(starts))]
    points = dict(zip(starts, levels)) | dict(zip(starts + 900, levels[1:]))
    return tf.Schedule(points)


@functools.cache
def exact(hours: float, every: float = 120, cells: int = 80, fault: str = "") -> Any:
    """What perfect gauges would read. A `fault` begins halfway through.

    It is a "leak" of 3 % of the rate, or a "restriction" that closes over a day.
    """
    plant, half = line(cells, **TRUTH), hours * 1800
    plant = plant.replace(inlet=plant.inlet.replace(rate=rates(hours)))
    if fault:
        net = tf.Network(_OIL)
        net.add("line", plant.pipe, "in", "out")
        net.boundary("in", plant.inlet)
        net.boundary("out", tf.Pressure("40 bara"))
        part: Any = tf.MassFlow(tf.Schedule({half: 0, half + 60: -0.9}), "30 C")
        if fault == "restriction":
            closing = tf.Schedule({half: 1, half + 86400: 0.15})
            part = tf.Valve(bore="8 in", opening=closing)
        net.add(fault, part, on="line", at="4 km")
        run = net.transient(hours * 3600, every, progress=False)["line"]
    else:
        run = plant.transient(hours * 3600, every, progress=False)
    schedule = rates(hours)
    table = {"FT-101": 3.6 * np.interp(run.time, schedule.times, schedule.values)}
    for tag, (name, unit, _) in list(COLUMNS.items())[1:]:
        table[tag] = run.get(name, unit)
    rows = table["TT-103"]
    table["TT-103"] = np.array([np.interp(2000, run.distance, row) for row in rows])
    table["inventory"] = run.liquid_inventory
    dates = pd.Timestamp("2025-03-01") + pd.to_timedelta(run.time, "s")
    return pd.DataFrame(table, index=dates.rename("Time"))


def measured(table: Any, seed: int, bias: float = BIAS) -> Any:
    """A historian's export of those readings."""
    random, count = np.random.default_rng(seed), len(table)
    export = pd.DataFrame(index=table.index)
    for tag, (_, unit, noise) in COLUMNS.items():
        values = table[tag].to_numpy() + random.normal(0, noise, count)
        values += bias * (tag == "TT-103")
        values[random.integers(5, count, 1 + count // 300)] *= 3
        values[random.integers(5, count, count // 50)] = np.nan
        if tag == "PT-101":
            start = random.integers(count // 4, count - count // 15)
            values[start : start + count // 15] = table[tag].iloc[start]
        export[f"{tag} ({unit})"] = values
    start = random.integers(count // 4, count - 10)
    return export.drop(export.index[start : start + 5])


def fits(count: int) -> bool:
    """Print how close the fits come, and how often their intervals hold the truth."""
    errors, held = [], []
    for seed in range(count):
        data, fit = measured(exact(8), seed), [*TRUTH, "TT-103.bias"]
        found = tf.calibrate(line(), data, fit, tags=TAGS, transient=True, workers=1)
        errors.append([found.values[name] / true - 1 for name, true in TRUTH.items()])
        ends = [found.intervals[name] for name in fit]
        held.append([a < x < b for (a, b), x in zip(ends, [*TRUTH.values(), BIAS])])
    worst, counts = np.abs(errors).max(axis=0), np.sum(held, axis=0)
    print(f"Worst error: roughness {worst[0]:.1%} (target 10), U {worst[1]:.1%} (5)")
    print(f"Of {count} intervals of roughness, U and bias, {counts} hold the truth")
    return bool(np.all(worst < [0.1, 0.05]) and counts.min() >= 0.85 * count)


def follow(data: Any, seed: int = 0, **options: Any) -> tf.Twin:
    """A twin that has followed an export with a meter at each end."""
    tags, fit = TAGS | {"FT-102": "outlet_rate"}, [*TRUTH, "TT-103.bias"]
    twin = tf.Twin(line(), tags, fit, seed=seed, **options)
    twin.update(data)
    return twin


def alarms(count: int, members: int = 50) -> bool:
    """Print the alarms of a sound week, and how soon each fault is flagged."""
    is_met = True
    for seed in range(count):
        twin = follow(measured(exact(168), seed), seed, members=members)
        print(
            f"Seed {seed}, a sound week: {len(twin.alarms)} alarms\n{twin}", flush=True
        )
        is_met &= twin.alarms.empty
        for fault in "leak", "restriction":
            data = measured(exact(48, fault=fault), seed)
            found = follow(data, seed, members=members).alarms
            is_met &= bool(len(found) and found.start.min() > 86400)
            for first in found.head(1).itertuples():
                print(f"A {fault}, {first.start / 3600 - 24:.1f} h on: {first.message}")
    return is_met


def main() -> int:
    """Run a campaign; return 1 if a target is missed."""
    warnings.filterwarnings("ignore", ".*left out")
    numbers = [int(each) for each in sys.argv[2:]]
    if sys.argv[1] == "fits":
        return int(not fits(*numbers or [100]))
    return int(not alarms(*numbers or [1]))


if __name__ == "__main__":
    sys.exit(main())

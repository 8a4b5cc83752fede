"""How often a twin's bands hold what no gauge shows.

Run it as python -m stress.bands [count] [first seed].

Each seed is a hilly line of live oil or of wet gas, with its own roughness and U. The
plant has four times the twin's cells, and every second pair of seeds has other closures
too. The twin reads the inlet's pressure and the outlet's temperature for eight hours,
and then forecasts four hours at half the rate.
"""

import sys
import warnings
from typing import Any

import numpy as np
import pandas as pd

import twofluid as tf

_TAGS = {"FT": "rate", "PT": "inlet_pressure", "TT": "outlet_temperature"}
_CELLS, _MEMBERS, _NOW, _END = 16, 16, 8 * 3600, 12 * 3600
_OIL = tf.Fluid.black_oil(api=35, gas_gravity=0.7, gor=100)
_GAS = tf.Fluid({"methane": 0.86, "propane": 0.08, "n-heptane": 0.06})
_OTHER = tf.Closures(interface_friction="andritsos-hanratty", drift="bendiksen")


def _case(seed: int) -> tuple[tf.Flowline, tf.Flowline, tf.Schedule]:
    """The design, the plant, and the plant's rate."""
    random = np.random.default_rng(seed)
    fluid, rate = (_GAS, 12) if seed % 2 else (_OIL, 30)
    route = np.linspace(0, 8000, 5), np.cumsum(random.normal(0, 30, 5))

    def line(cells: int, roughness: float, u: float, feed: Any) -> tf.Flowline:
        pipe = tf.Pipe(
            "8 in",
            roughness=roughness,
            cells=cells,
            heat=tf.Heat("4 C", u=u),
            distance=route[0],
            elevation=route[1],
        )
        return tf.Flowline(fluid, pipe, tf.MassFlow(feed, "60 C"), tf.Pressure(60e5))

    levels = rate * random.uniform(0.75, 1.25, 3)
    times = np.array([2, 2.25, 7, 7.25, 8, 8.25]) * 3600
    rates = tf.Schedule(dict(zip(times, [*levels[[0, 1, 1, 2, 2]], levels[2] / 2])))
    roughness, u = [45e-6, 8] * np.exp(random.normal(0, [0.6, 0.3]))
    plant = line(4 * _CELLS, roughness, u, rates)
    if seed // 2 % 2:
        plant = plant.replace(closures=_OTHER)
    return line(_CELLS, 45e-6, 8, rate), plant, rates


def _ungauged(result: Any) -> dict[str, Any]:
    """What is judged, in a state or at the end of a run."""
    state = result[-1] if np.ndim(result.time) else result
    return {
        "liquid_inventory": state.liquid_inventory,
        "hydrate_margin": -state.assurance().subcooling.max(),
        "temperature@3 km": np.interp(3000, state.distance, state.temperature),
        "pressure@5 km": np.interp(5000, state.distance, state.pressure),
    }


def trial(seed: int) -> list[dict[str, Any]]:
    """Whether each band holds the truth, now and ahead, and how wide it is."""
    design, plant, rates = _case(seed)
    run = plant.transient(_END, 300, progress=False)
    seen, noise = run.time <= _NOW, np.random.default_rng([seed, 1]).normal
    exact = {
        "FT (kg/s)": (np.interp(run.time, rates.times, rates.values), 0.1),
        "PT (bara)": (run.get("inlet_pressure", "bara"), 0.05),
        "TT (C)": (run.get("outlet_temperature", "C"), 0.1),
    }
    data = {tag: noise(values[seen], size) for tag, (values, size) in exact.items()}
    twin = tf.Twin(design, _TAGS, seed=seed, members=_MEMBERS, workers=1)
    twin.update(data | {"time (s)": run.time[seen]})
    plan = {"rate": tf.Schedule({0: rates.values[-2], 900: rates.values[-1]})}
    both = {
        "now": (twin.now, run[int(seen.sum()) - 1]),
        "in 4 h": (twin.forecast(_END - _NOW, plan, _END - _NOW), run[-1]),
    }
    rows = []
    for when, (bands, truth) in both.items():
        members = pd.DataFrame(map(_ungauged, bands.members))
        for name, true in _ungauged(truth).items():
            low, median, high = np.atleast_2d(bands[name])[-1]
            scale = (
                median if name == "liquid_inventory" else 1e5 if "pre" in name else 1
            )
            rows.append(
                {
                    "closures": "other" if seed // 2 % 2 else "same",
                    "result": name,
                    "when": when,
                    "held": low <= true <= high,
                    "by members alone": members[name].min()
                    <= true
                    <= members[name].max(),
                    "half width": (high - low) / 2 / scale,
                    "error": abs(true - median) / scale,
                }
            )
    return rows


def main() -> int:
    """Print the shares that hold the truth; return 1 if a result's is below 85 %."""
    warnings.simplefilter("ignore")
    count = int(sys.argv[1]) if sys.argv[1:] else 32
    first = int(sys.argv[2]) if sys.argv[2:] else 8
    seeds = range(first, first + count)
    table = pd.DataFrame([row for seed in seeds for row in trial(seed)])
    print("Widths and errors are in K and bar, or a share of the inventory.")
    for keys in ["closures", "result", "when"], ["result"]:
        print(table.groupby(keys).mean(numeric_only=True).round(3).to_string())
    return int(table.groupby("result")["held"].mean().min() < 0.85)


if __name__ == "__main__":
    sys.exit(main())

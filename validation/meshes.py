"""Checks the errors that meshes make on seeded lines: python -m validation.meshes."""

import functools
import math
import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

import twofluid as tf
from twofluid._runs.meshes import refined

CONDENSATE = {"methane": 0.88, "ethane": 0.04, "n-pentane": 0.05, "n-octane": 0.03}
#: The reference has this many times the cells of the last of `converge`'s three meshes.
FINER = 8


def hilly_line(seed: int) -> tf.Flowline:
    """An insulated tie-back of a few legs, of which most end in a riser."""
    random = np.random.default_rng(seed)
    fluid, mass_flux = tf.Fluid(CONDENSATE), random.uniform(160, 450)
    if random.random() < 0.6:
        oil = random.uniform(25, 40), 0.75, random.uniform(60, 300)
        fluid = tf.Fluid.black_oil(*oil, water_cut=random.choice([0, 0.3]))
        mass_flux *= 2
    legs = random.uniform(500, 2500, random.integers(3, 8))
    angles = random.normal(0, 1.5, len(legs))
    if random.random() < 0.6:
        legs, angles = np.r_[legs, random.uniform(90, 440)], np.r_[angles, 65]
    bore = random.uniform(0.15, 0.35)
    foam = tf.Layer("pu_foam", random.uniform(0.01, 0.05))
    heat = tf.Heat("4 C", layers=[tf.Layer("carbon_steel", 0.015), foam], current=0.3)
    pipe = tf.Pipe(bore, legs, angles, cells=random.choice([12, 16, 24]), heat=heat)
    inlet = tf.MassFlow(mass_flux * np.pi / 4 * bore**2, random.uniform(335, 355))
    return tf.Flowline(fluid, pipe, inlet, tf.Pressure(random.uniform(25e5, 70e5)))


@functools.cache
def ramp_up(line: Any) -> tf.History:
    """From 40 % of the rate to all of it."""
    rate = tf.Schedule({0: 0.4 * line.inlet.rate, 60: line.inlet.rate})
    ramped = line.replace(inlet=line.inlet.replace(rate=rate))
    run: tf.History = ramped.transient(line.pipe.length / 2, progress=False)
    return run


NUMBERS: dict[str, Callable[[Any], float]] = {
    "Pressure drop": lambda line: line.steady().pressure_drop,
    "Liquid inventory": lambda line: line.steady().liquid_inventory,
    "Arrival above ambient": lambda line: line.steady().outlet_temperature - 277.15,
    "Ramp-up surge": lambda line: ramp_up(line).surge_volume(),
    "Ramp-up peak drop": lambda line: ramp_up(line).pressure_drop.max(),
    "No-touch time": lambda line: line.cooldown(progress=False).time,
}


def stated_errors(seeds: range) -> None:
    """How often the error that `converge` states covers the true one."""
    for name, function in NUMBERS.items():
        ratios, failed = [], 0
        for seed in seeds:
            line = hilly_line(seed)
            try:
                found = tf.converge(function, line, max_cells=4 * line.pipe.cells)
                if 0 < abs(found.value) < math.inf:
                    true = function(
                        refined(line, FINER * found.cells // line.pipe.cells)
                    )
                    ratios.append(abs(found.value - true) / found.error)
            except tf.SolverError:
                failed += 1
        covered = sum(ratio <= 1 for ratio in ratios)
        print(
            f"{name}: covered in {covered} of {len(ratios)}; the median true error is "
            f"{np.median(ratios):.2f} of the stated; {failed} did not solve",
            flush=True,
        )


def rough_route(seed: int) -> tf.Pipe:
    """A trunk line of 4,000 cells, whose legs have slopes with heavy tails."""
    random = np.random.default_rng(seed)
    legs = random.choice([500, 1000, 2000, 4000])
    angles = np.convolve(
        random.standard_t(5, legs), np.ones(random.integers(1, 6)), "same"
    )
    angles *= random.uniform(0.5, 3) / angles.std()
    lengths = np.full(legs, random.uniform(50e3, 150e3) / legs)
    bore, heat = random.uniform(0.3, 0.9), tf.Heat("5 C", u=10)
    return tf.Pipe(bore, lengths, angles, cells=4000, heat=heat)


def equivalent_routes(seeds: range) -> None:
    """The low-rate inventory on `equivalent(200)` against the whole route's."""
    gas = tf.Fluid(
        {"methane": 0.93, "ethane": 0.03, "n-pentane": 0.02, "n-octane": 0.02}
    )
    errors: dict[bool, list[float]] = {False: [], True: []}
    for seed in seeds:
        rough = rough_route(seed)
        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            coarse = rough.equivalent(200)
        inlet = tf.MassFlow(15 * (rough.diameter / 0.6) ** 2.5, "30 C")
        line = functools.partial(
            tf.Flowline, gas, inlet=inlet, outlet=tf.Pressure(80e5)
        )
        try:
            held = [line(pipe).steady().liquid_inventory for pipe in (rough, coarse)]
        except tf.SolverError:
            print(f"Rough route {seed} did not solve")
            continue
        errors[bool(warned)].append(held[1] / held[0] - 1)
    for was_warned, found in errors.items():
        if found:
            which = "with" if was_warned else "without"
            span = f"{min(found):+.1%} to {max(found):+.1%}"
            print(f"equivalent(200), {len(found)} routes {which} a warning: {span}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    chosen = range(1000, 1000 + int(sys.argv[1] if sys.argv[1:] else 20))
    equivalent_routes(chosen)
    # The allowances of `mesh_error` were chosen on the lines with the routes' seeds.
    stated_errors(range(2000, 2000 + len(chosen)))

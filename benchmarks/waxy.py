"""What a rheology and a growing wax deposit cost."""

import time

import twofluid as tf

from . import cases

_SHORT = tf.SemiImplicit(cfl=0.08)
_STRESS = {"4 C": 5, "30 C": 1, "70 C": 0}
_THINNING = tf.Rheology(_STRESS, {"4 C": 0.3, "70 C": 0.01}, {"4 C": 0.7, "70 C": 1})
_GEL = _THINNING.replace(gel_strength=200, build_time=60, breakdown=0.5)
_ROUNDS = 7


def _step_cost(line: tf.Flowline) -> float:
    """Nanoseconds of CPU time per cell and step, over an hour of flow."""
    simulation = line.simulation(solver=_SHORT)
    start = time.thread_time()
    simulation._core.Advance(3600.0)
    return float(
        1e9 * (time.thread_time() - start) / (simulation.steps * line.pipe.cells)
    )


def _least_costs(*lines: tf.Flowline) -> list[float]:
    """The lines take turns, so that a busy machine slows them alike."""
    rounds = [[_step_cost(line) for line in lines] for _ in range(_ROUNDS)]
    return [min(costs) for costs in zip(*rounds)]


def _gelling(line: tf.Flowline, rheology: tf.Rheology) -> tf.Flowline:
    return line.replace(fluid=line.fluid.with_rheology(rheology))


def main() -> None:
    """Print the figures."""
    flowing = cases.oil()
    stopped = flowing.replace(
        inlet=flowing.inlet.replace(rate=tf.Schedule({0: 30, 1: 0}))
    )

    # A Newtonian line runs none of the waxy code. If that has never run, the runtime
    # has not even compiled it, so this is the step of a solver without it.
    (untouched,) = _least_costs(flowing)
    for name, plain, waxy in (
        ("Herschel-Bulkley, flowing", flowing, _gelling(flowing, _THINNING)),
        ("Thixotropic, flowing", flowing, _gelling(flowing, _GEL)),
        ("Thixotropic, shut in", stopped, _gelling(stopped, _GEL)),
        ("Wax depositing in every cell", flowing, flowing.replace(wax=tf.Wax("90 C"))),
    ):
        base, cost = _least_costs(plain, waxy)
        print(
            f"{name}, per cell and step: {cost:.0f} ns against {base:.0f} ns for "
            f"Newtonian oil, ratio {cost / base:.2f}"
        )
    (after,) = _least_costs(flowing)
    print(
        f"Newtonian oil, per cell and step: {after:.0f} ns after those runs against "
        f"{untouched:.0f} ns before any waxy code had run, ratio {after / untouched:.2f}"
    )

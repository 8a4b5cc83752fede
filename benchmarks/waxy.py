"""What a rheology and a growing wax deposit cost."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import twofluid as tf

from . import cases

_SHORT = tf.SemiImplicit(cfl=0.08)
_STRESS = {"4 C": 5, "30 C": 1, "70 C": 0}
_THINNING = tf.Rheology(_STRESS, {"4 C": 0.3, "70 C": 0.01}, {"4 C": 0.7, "70 C": 1})
_GEL = _THINNING.replace(gel_strength=200, build_time=60, breakdown=0.5)
#: Seconds of CPU time: for the runtime to optimise the code, and for the timing.
_WARM_UP, _TIMED = 1.5, 1.5

Cost = Callable[[], float]


def _step_cost(line: tf.Flowline, solver: Any = _SHORT, turn: float = 600.0) -> Cost:
    """A function that gives the CPU time of a step, over the next `turn` seconds."""
    simulation = line.simulation(solver=solver)

    def cost() -> float:
        steps, start = simulation.steps, time.thread_time()
        simulation._core.Advance(turn)
        return float((time.thread_time() - start) / (simulation.steps - steps))

    return cost


def _ratio(cost: Cost, base: Cost) -> float:
    """The median of many short turns, so that a busy machine slows both alike."""
    ratios, start = [], time.thread_time()
    while (elapsed := time.thread_time() - start) < _WARM_UP + _TIMED:
        ratio = cost() / base()
        if elapsed > _WARM_UP:
            ratios.append(ratio)
    return statistics.median(ratios)


def _gelling(line: tf.Flowline, rheology: tf.Rheology) -> tf.Flowline:
    return line.replace(fluid=line.fluid.with_rheology(rheology))


def main() -> None:
    """Print the figures."""
    flowing = cases.oil()
    stopped = flowing.replace(
        inlet=flowing.inlet.replace(rate=tf.Schedule({0: 30, 1: 0}))
    )

    # Until a waxy line has run, the runtime has not even compiled the code for one.
    # The explicit solver, which has no such code, measures the machine's speed.
    yardstick = _step_cost(flowing, tf.Explicit(), turn=5.0)
    _ratio(_step_cost(flowing), yardstick)
    before = _ratio(_step_cost(flowing), yardstick)
    for name, plain, waxy in (
        ("Herschel-Bulkley, flowing", flowing, _gelling(flowing, _THINNING)),
        ("Thixotropic, flowing", flowing, _gelling(flowing, _GEL)),
        ("Thixotropic, shut in", stopped, _gelling(stopped, _GEL)),
        ("Wax depositing in every cell", flowing, flowing.replace(wax=tf.Wax("90 C"))),
    ):
        ratio = _ratio(_step_cost(waxy), _step_cost(plain))
        print(f"{name}: a step costs {ratio:.2f} times a Newtonian one")
    after = _ratio(_step_cost(flowing), yardstick)
    print(
        f"Newtonian oil: a step costs {after / before:.2f} times what it did before "
        "any waxy code was compiled"
    )

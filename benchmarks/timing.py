"""How a time is taken."""

import math
import time
from collections.abc import Callable

import twofluid as tf
from twofluid._solvers.solver import Solver


def least_time(work: Callable[[], object], seconds: float = 1.0) -> float:
    """The shortest of the calls that fit in about `seconds`, after one to warm up."""
    work()
    least, end = math.inf, time.perf_counter() + seconds
    while least == math.inf or time.perf_counter() < end:
        start = time.perf_counter()
        work()
        least = min(least, time.perf_counter() - start)
    return least


def least_cpu_times(*works: Callable[[], object], rounds: int = 10) -> list[float]:
    """The least CPU time of each work. They take turns, so that they share any load."""
    least = [math.inf] * len(works)
    for _ in range(rounds):
        for index, work in enumerate(works):
            for _ in range(2):  # The first call fills the caches.
                start = time.thread_time()
                work()
                least[index] = min(least[index], time.thread_time() - start)
    return least


def step_cost(line: tf.Flowline, duration: float, solver: Solver) -> float:
    """Nanoseconds per cell and step, without the steady start or stored results."""
    least, end = math.inf, time.perf_counter() + 1.5
    while least == math.inf or time.perf_counter() < end:
        simulation = line.simulation(solver=solver)
        start = time.perf_counter()
        simulation._core.Advance(float(duration))
        cost = (time.perf_counter() - start) / (simulation.steps * line.pipe.cells)
        least = min(least, 1e9 * cost)
    return least

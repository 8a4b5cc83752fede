"""The default solver's speed, memory and start-up time."""

import gc
import importlib
import os
import subprocess
import sys

import numpy as np

import twofluid as tf

from . import cases, marlim3
from .timing import least_time, step_cost

#: NeqSim 3.18.0's steady state of the wet-gas line, on the same kind of machine.
_NEQSIM_SECONDS = 1.7
_SHORT = tf.SemiImplicit(cfl=0.08)


def wet_gas_cost() -> float:
    """Nanoseconds per cell and step over the wet-gas line's hour, in short steps."""
    return step_cost(cases.wet_gas(), 3600, _SHORT)


def _in_new_process(code: str, **environment: str) -> str:
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def _lanes() -> None:
    code = "from benchmarks.solver import wet_gas_cost; print(wet_gas_cost())"
    scalar = float(_in_new_process(code, TWOFLUID_SIMD="off"))
    vector = wet_gas_cost()
    print(
        f"Wet-gas line, per cell and step with energy: {vector:.0f} ns vector, "
        f"{scalar:.0f} ns scalar, ratio {scalar / vector:.1f}"
    )
    print(f"  allocated per step: {_allocated_per_step():.0f} bytes")


def _allocated_per_step() -> float:
    """The difference between a run of many steps and one of few, over theirs."""
    collector, line = importlib.import_module("System").GC, cases.wet_gas()
    measured = []
    for step in 1.0, 0.1, 1.0, 0.1:  # the first two fill the fluid's table
        simulation = line.simulation(solver=tf.SemiImplicit(max_step=step))
        start = collector.GetAllocatedBytesForCurrentThread()
        simulation._core.Advance(600.0)
        allocated = collector.GetAllocatedBytesForCurrentThread() - start
        measured.append((allocated, simulation.steps))
    more_bytes, more_steps = np.subtract(measured[3], measured[2])
    return float(more_bytes / more_steps)


def _step_error(line: tf.Flowline, duration: float, every: float | None = None) -> str:
    usual = line.transient(duration, every)
    longest = duration / usual.steps / 10
    short = line.transient(duration, every, solver=_SHORT.replace(max_step=longest))
    drop, inventory = (
        np.abs(usual.get(name) / short.get(name) - 1).max()
        for name in ("pressure_drop", "liquid_inventory")
    )
    return (
        f"  {usual.steps} steps against {short.steps}: pressure drop within "
        f"{drop:.2%} and inventory within {inventory:.2%} at every stored time"
    )


def _peers() -> None:
    oil, gas = cases.oil(), cases.wet_gas()
    theirs, source = marlim3.baseline()
    print(f"Oil line, steady start and two hours. Marlim3: {theirs:.2f} s ({source})")
    for profiles in 3, 101:  # as Marlim3's input asks, and our default
        every = 7200 / (profiles - 1)
        ours = least_time(lambda: oil.transient(7200, every))
        print(
            f"  storing {profiles} profiles: {1e3 * ours:.2f} ms, "
            f"{theirs / ours:.0f} times faster"
        )
        print(_step_error(oil, 7200, every))
    ours = least_time(gas.steady)
    print(
        f"Wet-gas line, steady: {1e3 * ours:.2f} ms, {_NEQSIM_SECONDS / ours:.0f} "
        f"times NeqSim's {_NEQSIM_SECONDS} s (the stated baseline)"
    )
    ours = least_time(lambda: gas.transient(3600))
    print(f"Wet-gas line, one hour: {1e3 * ours:.2f} ms")
    print(_step_error(gas, 3600))


def _live_bytes() -> int:
    gc.collect()
    return int(importlib.import_module("System").GC.GetTotalMemory(True))


def _scaling() -> None:
    for cells in 100, 1000, 10_000, 100_000:
        line = cases.wet_gas(cells)
        cost = step_cost(line, 3600 * (100 / cells) ** 1.6, _SHORT)
        before = _live_bytes()
        simulation = line.simulation()
        size = (_live_bytes() - before) / cells
        print(f"{cells:>7} cells: {cost:.0f} ns per cell and step, {size:.0f} B each")
        del simulation
    simulation = cases.wet_gas().simulation()
    simulation.advance("2 d")
    before, steps = _live_bytes(), simulation.steps
    for _ in range(100):
        simulation.advance("1 d")
    growth = _live_bytes() - before
    print(f"Memory over {simulation.steps - steps:,} more steps: {growth:+,} bytes")


def _start_up() -> None:
    code = (
        "import time; start = time.perf_counter()\n"
        "from benchmarks.cases import wet_gas; wet_gas().steady()\n"
        "print(time.perf_counter() - start)"
    )
    seconds = min(float(_in_new_process(code)) for _ in range(3))
    print(f"A new process, from import to the first steady result: {seconds:.2f} s")


def main() -> None:
    """Print the figures."""
    _lanes()
    _peers()
    _scaling()
    _start_up()

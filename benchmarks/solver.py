"""The default solver's speed, memory and start-up time."""

import gc
import importlib
import math
import os
import subprocess
import sys
import time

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


def _peers(theirs: float, source: str) -> None:
    oil, gas = cases.oil(), cases.wet_gas()
    print(f"Oil line, steady start and two hours. Marlim3: {theirs:.2f} s ({source})")
    for profiles in 3, 101:  # as Marlim3's input asks, and our default
        every = 7200 / (profiles - 1)
        ours = least_time(lambda: oil.transient(7200, every), seconds=3)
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


def long_line_cost(cells: int) -> float:
    """Nanoseconds per cell and step of the wet-gas line, once it is under way."""
    simulation = cases.wet_gas(cells).simulation(solver=_SHORT)
    step = 400 / cells  # a little under the step that the flow allows, s
    simulation._core.Advance(10 * step)
    least, end = math.inf, time.perf_counter() + 2
    while least == math.inf or time.perf_counter() < end:
        before, start = simulation.steps, time.perf_counter()
        simulation._core.Advance(max(1e5 / cells, 4) * step)
        least = min(least, (time.perf_counter() - start) / (simulation.steps - before))
    return 1e9 * least / cells


def _scaling() -> None:
    """Each size has its own process, since the cores are counted at the start."""
    costs = {}
    for cells in 1000, 10_000, 100_000:
        code = f"import benchmarks.solver as s; print(s.long_line_cost({cells}))"
        one, two = costs[cells] = [
            float(_in_new_process(code, DOTNET_PROCESSOR_COUNT=cores)) for cores in "12"
        ]
        print(
            f"{cells:>7} cells: {one:.0f} ns per cell and step on one core and "
            f"{two:.0f} ns on two, which is {one / two:.2f} times faster"
        )
    one, two = np.divide(costs[100_000], costs[1000])
    print(
        f"A cell of 100,000 costs {one:.1f} times one of 1,000 on one core, and "
        f"{two:.1f} times on two"
    )


def _memory() -> None:
    for cells in 100, 10_000:
        line = cases.wet_gas(cells)
        line.steady()  # fills the fluid's table
        before = _live_bytes()
        simulation = line.simulation()
        print(f"Memory of {cells} cells: {(_live_bytes() - before) / cells:.0f} B each")
        del simulation
    simulation = cases.wet_gas().simulation()
    simulation.advance("2 d")
    before, steps = _live_bytes(), simulation.steps
    for _ in range(100):
        simulation.advance("1 d")
    growth = _live_bytes() - before
    print(f"Memory over {simulation.steps - steps:,} more steps: {growth:+,} bytes")
    before, fluids = _live_bytes(), 20
    for ethane in range(fluids):
        fluid = tf.Fluid({"methane": 90 - ethane, "ethane": 5 + ethane, "nC10": 5})
        cases.wet_gas().replace(fluid=fluid).steady()
    del fluid
    kept = (_live_bytes() - before) / fluids
    print(f"Memory kept by each compositional fluid that is dropped: {kept:,.0f} bytes")


def _start_up(theirs: float) -> None:
    code = "from benchmarks.cases import oil; oil().transient(7200, progress=False)"
    for cores in "21":
        ours = least_time(
            lambda: _in_new_process(code, DOTNET_PROCESSOR_COUNT=cores), seconds=3
        )
        print(
            f"A whole process for the oil line, with {cores} of the cores: "
            f"{ours:.2f} s, {ours / theirs:.1f} times Marlim3's"
        )


def main() -> None:
    """Print the figures."""
    _lanes()
    theirs, source = marlim3.baseline()
    _peers(theirs, source)
    _start_up(theirs)
    _scaling()
    _memory()

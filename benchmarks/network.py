"""What a network costs, against a single pipe."""

import math
import time
from typing import Any

import twofluid as tf

from .timing import least_cpu_times

_FLUID = tf.Fluid({"methane": 0.85, "n-pentane": 0.15})
_SOLVER = tf.SemiImplicit(max_step=1)
_TURNDOWN = tf.Schedule({0: 2, 12000: 1})
_OUTLET = tf.Pressure("50 bara")


def _pipe(diameter: float, cells: int, pipes: int = 1) -> tf.Pipe:
    heat = tf.Heat(u=5, ambient="4 C")
    return tf.Pipe(diameter, 3000 * pipes, angle=-0.2, cells=cells * pipes, heat=heat)


def gathering(cells: int, wells: int = 25) -> tf.Network:
    """Wells, each with a line and a choke, that feed a trunk of as many pipes."""
    net = tf.Network(_FLUID)
    for i in range(wells):
        trunk = _pipe(0.15 * (i + 1) ** 0.45, cells)
        net.add(f"line {i}", _pipe(0.15, cells), f"well {i}", f"choke inlet {i}")
        net.add(f"choke {i}", tf.Valve(cv=200), f"choke inlet {i}", f"tee {i}")
        net.add(f"trunk {i}", trunk, f"tee {i}", f"tee {i + 1}")
        net.boundary(f"well {i}", tf.MassFlow(_TURNDOWN, temperature="50 C"))
    net.boundary(f"tee {wells}", _OUTLET)
    return net


def _cost(simulation: Any, cells: int, span: float) -> float:
    """CPU nanoseconds per cell and step, over a further span of a run."""
    stepper, steps, start = simulation._core, simulation.steps, time.process_time()
    stepper.Advance(span)
    return float(
        1e9 * (time.process_time() - start) / (simulation.steps - steps) / cells
    )


def chain(pipes: int) -> tf.Network:
    """One oil line, given as many short pipes."""
    net = tf.Network(tf.Fluid.black_oil(35, 0.75, 150))
    pipe = tf.Pipe(0.254, 200, cells=5, heat=tf.Heat(277, u=5))
    for i in range(pipes):
        net.add(f"pipe {i}", pipe, f"node {i}", f"node {i + 1}")
    net.boundary("node 0", tf.MassFlow(10, 333))
    net.boundary(f"node {pipes}", _OUTLET)
    return net


def _steady() -> None:
    line = tf.Flowline(_FLUID, _pipe(0.15, 100), tf.MassFlow(2, "50 C"), _OUTLET)
    plain, whole = least_cpu_times(
        lambda: line.replace().steady(), gathering(100).steady
    )
    print(
        f"50 pipes of 100 cells and 25 chokes, steady: {whole:.3f} s, or "
        f"{whole / plain:.0f} times one of its pipes alone ({1e3 * plain:.2f} ms)"
    )


def _chains() -> None:
    # Totals and not least times, since collecting the garbage is part of the cost.
    nets = {pipes: chain(pipes) for pipes in (100, 400)}
    states = {pipes: net.steady() for pipes, net in nets.items()}
    totals, rounds = dict.fromkeys(nets, 0.0), 4
    nets[100].transient(600, initial=states[100], progress=False)
    for pipes in [*nets] * rounds:
        start = time.process_time()
        nets[pipes].transient(600, initial=states[pipes], progress=False)
        totals[pipes] += time.process_time() - start
    print(
        f"400 pipes in a chain, with 101 profiles: {totals[400] / rounds:.2f} s, or "
        f"{totals[400] / totals[100]:.1f} times 100 pipes"
    )


def _steps() -> None:
    inlet = tf.MassFlow(_TURNDOWN, temperature="50 C")
    for cells in 100, 20:
        network = gathering(cells).simulation(solver=_SOLVER)
        print(f"A step of 50 pipes of {cells} cells")
        runs: dict[str, tuple[Any, int, float]] = {}
        runs["the network"] = network, 50 * cells, 150.0
        for pipes, span in (50, 150.0), (1, 1500.0):
            line = tf.Flowline(_FLUID, _pipe(0.15, cells, pipes), inlet, _OUTLET)
            run = line.simulation(solver=_SOLVER), pipes * cells, span
            runs[f"one pipe of {pipes * cells} cells"] = run
        costs = dict.fromkeys(runs, math.inf)
        for _ in range(8):
            costs = {name: min(costs[name], _cost(*runs[name])) for name in runs}
        for name, cost in costs.items():
            ratio = costs["the network"] / cost
            print(f"  {name}: {cost:.0f} ns per cell and step, ratio {ratio:.2f}")


def main() -> None:
    """Print the cost of a steady state, of many pipes' results, and of a step."""
    _steady()
    _chains()
    _steps()

"""Whole operations on a random line, and the invariants that they must keep."""

from typing import Any

import numpy as np

import twofluid as tf

from .closed import AT_REST, DAYS, closed_line, fastest, only_drains
from .lines import Design, Random, black_oil, log_uniform
from .scenarios import Runs, Scenario, advance, duration, stopped, stroke_time
from .steady import rate_fault


class Broken(Exception):
    """A run finished, but its result does not keep an invariant."""


def _require(holds: bool, what: str) -> None:
    if not holds:
        raise Broken(what)


def two_pressures(random: Random, design: Design) -> Runs:
    """The design's two pressures give at least the design's rate."""
    fed = design.line.replace(inlet=design.inlet({0: 1}))
    share = None if np.isnan(design.gas_share) else design.gas_share
    known = fed.steady()
    inlet, outlet = (
        tf.Pressure(pressure, design.temperature, gas_fraction=share)
        for pressure in (known.inlet_pressure, design.pressure)
    )
    line = fed.replace(inlet=inlet, outlet=outlet)
    run = advance(line, design)
    if abs(run.inlet_rate[0]) < 0.99 * design.rate:
        fault = rate_fault(line, known)
        _require(fault is None, str(fault))
    return [run]


def cycle(random: Random, design: Design) -> Runs:
    """The line is shut in, blown down and restarted."""
    line, end = stopped(random, design), duration(design)
    first = advance(line, design)
    closed = line.replace(inlet=tf.Closed(), outlet=tf.Closed())
    shut = advance(closed, design, initial=first[-1])
    top = float(shut.outlet_pressure[-1])
    low = max(1.01e5, min(top, design.pressure) * random.uniform(0.25, 0.6))
    vent = tf.Pressure(tf.Schedule({0: top, 0.8 * end: low}))
    vented = advance(closed.replace(outlet=vent), design, initial=shut[-1])
    again = line.replace(
        inlet=design.inlet({0: 0, stroke_time(random, design): 1}),
        outlet=tf.Pressure(tf.Schedule({0: low, 0.5 * end: design.pressure})),
    )
    return [first, shut, vented, advance(again, design, initial=vented[-1])]


def closing_loop(random: Random, design: Design) -> Runs:
    """The line ends in a loop, and the valve in one of its two arms closes."""
    pipe, net = design.line.pipe, tf.Network(design.line.fluid)
    bore, cells = pipe.cell_diameter[0], max(2, pipe.cells // 4)
    net.add("trunk", pipe, "feed", "split")
    closing = tf.Schedule({0: 1, stroke_time(random, design): 0})
    for name, opening in ("open", 1), ("closing", closing):
        arm = tf.Pipe(bore, pipe.length / 4, cells=cells, heat=pipe.heat)
        net.add(f"{name} arm", arm, "split", name)
        net.add(
            f"{name} valve", tf.Valve(bore=0.7 * bore, opening=opening), name, "end"
        )
    net.boundary("feed", design.inlet({0: 1}))
    net.boundary("end", tf.Pressure(design.pressure))
    run = advance(net, design)
    _require(run["closing valve"].rate[-1] == 0, "a closed valve passes flow")
    return [run]


def overfill(random: Random, design: Design) -> Runs:
    """A separator's liquid valve shuts, and all that arrives leaves with the gas."""
    fluid = black_oil(
        35.0, float(random.choice([60, 200, 800])), random.choice([0, 0.4])
    )
    size, rate = random.uniform(1, 2), random.uniform(15, 60)
    net = tf.Network(fluid)
    net.add("line", tf.Pipe(0.25, 200, random.uniform(0, 5), cells=5), "feed", "sep")
    net.add("sep", tf.Separator(size, 3 * size))
    net.add("gas", tf.Valve(cv=rate * log_uniform(random, 3, 20)), "sep.gas", "flare")
    shuts = tf.Schedule({10: 1, 20: 0})
    net.add("liquid", tf.Valve(cv=rate, opening=shuts), "sep.liquid", "tank")
    net.boundary("feed", tf.MassFlow(rate, 330))
    net.boundary("flare", tf.Pressure(20e5))
    net.boundary("tank", tf.Pressure(10e5))
    run = net.transient(4000, 200, progress=False)
    passed = run["gas"].rate[-3:].mean() / rate
    _require(
        abs(passed - 1) < 0.05, f"a full separator passes {passed:.3g} of its feed"
    )
    return [run]


def gas_lift(random: Random, design: Design) -> Runs:
    """A well's lift gas goes from none to plenty, or the other way."""
    depth, bore = random.uniform(800, 3000), random.uniform(0.06, 0.15)
    fluid = black_oil(30.0, float(random.choice([20, 60])), random.choice([0, 0.4]))
    tubing = tf.Pipe(bore, depth, 90, cells=20, heat=tf.Heat(320, u=15))
    reservoir = 15e5 + depth * 9.81 * random.uniform(600, 1100)
    rates = random.permutation([0, log_uniform(random, 2, 100) * bore**2])
    net = tf.Network(fluid)
    net.add(
        "well", tf.Well(reservoir, 350, log_uniform(random, 1e-6, 1e-5)), end="shoe"
    )
    net.add("tubing", tubing, "shoe", "head")
    lift = tf.Schedule({0: rates[0], 1800: rates[1]})
    net.boundary("shoe", tf.MassFlow(gas=lift, temperature=320))
    net.boundary("head", tf.Pressure(15e5))
    return [net.transient(5400, 270, progress=False)]


def rest(random: Random, design: Design) -> Runs:
    """A closed line at ambient comes to rest."""
    line, start = closed_line(int(random.integers(2**31)))
    run = line.transient(DAYS * 86400, 600, initial=start, progress=False)
    speed = fastest(run, frames=6)
    _require(
        speed < AT_REST or only_drains(line, run),
        f"a closed line still moves at {speed:.2g} m/s",
    )
    return [run]


def mirror(random: Random, design: Design) -> Runs:
    """A line that is drawn from its other end gives the mirrored ramp."""
    pipe, stroke = design.line.pipe, stroke_time(random, design)
    vent = tf.Pressure(design.pressure, design.temperature, gas_fraction=1)

    def ramp(way: int, load: float = 1) -> Any:
        drawn = tf.Pipe(
            pipe.cell_diameter[0],
            distance=np.abs(pipe.face_distance[::way] - pipe.face_distance[::way][0]),
            elevation=pipe.face_elevation[::way],
            cells=pipe.cells,
            heat=pipe.heat,
        )
        feed = design.inlet({0: 0.7 * way * load, stroke: way * load})
        line = tf.Flowline(design.line.fluid, drawn, feed, vent)
        line = line if way > 0 else line.replace(inlet=vent, outlet=feed)
        return advance(line, design)

    # Slugging magnifies rounding, so only the start and the first moments must agree.
    runs, allowed = [ramp(1), ramp(-1)], 0.02
    apart = np.abs(runs[0].pressure / runs[1].pressure[:, ::-1] - 1).max(axis=1)
    if apart[1] >= allowed:
        # If a riser blows out by then, the same line fed a billionth more differs too.
        allowed = (
            3 * np.abs(runs[0].pressure / ramp(1, 1 + 1e-9).pressure - 1)[:4].max()
        )
    _require(apart[0] < 1e-4 and apart[1] < allowed, f"its mirror is {apart[:2]} away")
    return runs


def settling(random: Random, design: Design) -> Runs:
    """A run that settles ends at the steady state, with every cell at equilibrium."""
    ramped = design.inlet({0: 0.8, stroke_time(random, design): 1})
    runs = [advance(design.line.replace(inlet=ramped), design)]
    held = design.line.replace(inlet=design.inlet({0: 1}))
    for _ in range(3):
        runs.append(advance(held, design, initial=runs[-1][-1]))
    last, steady = runs[-1], held.steady()
    drifts = np.ptp(last.inlet_pressure) > 1e-3 * last.inlet_pressure[-1]
    if np.ptp(last.mass) < 1e-4 * last.mass[-1] and not drifts:
        apart = abs(last.inlet_pressure[-1] / steady.inlet_pressure - 1)
        _require(apart < 0.01, f"it settles {apart:.1%} from the steady pressure")
        if np.isnan(design.gas_share):
            _require_equilibrium(design.line.fluid, last[-1])
    return runs


def _require_equilibrium(fluid: tf.Fluid, state: tf.Profile) -> None:
    """In steady flow the feed passes every cell, split as its own flash splits it."""
    share = state.gas_rate / (state.gas_rate + state.liquid_rate)
    for cell in np.linspace(0, len(share) - 1, 5).astype(int):
        phase = fluid.flash(state.pressure[cell], state.temperature[cell]).gas
        apart = abs(share[cell] - ((phase.mass_fraction or 0.0) if phase else 0.0))
        _require(
            apart < 0.02, f"cell {cell} is {apart:.2g} from its flash in gas share"
        )


OPERATIONS: list[Scenario] = [
    two_pressures,
    cycle,
    closing_loop,
    overfill,
    gas_lift,
    rest,
    mirror,
    settling,
]

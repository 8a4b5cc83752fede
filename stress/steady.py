"""Steady states that must be found: python -m stress.steady KIND [count] [--first N].

Every case has a solution, or a part that does not flow. The kinds are `lines` at a
given rate, the same lines between two `pressures`, and `networks`.
"""

import argparse
import functools
import math
import sys
import time
import warnings
from collections.abc import Callable

import numpy as np

import twofluid as tf

from .lines import Random, black_oil, design, log_uniform

#: Errors that say why a line has no steady state. They are not failures of the search.
_NO_SOLUTION = ("and stay full", "outside its range", "highest")
_SEA = 277.0


class NoSolution(Exception):
    """The case that was drawn has no steady state, and the solver said why."""


@functools.cache
def _binary(heavy: str, share: float) -> tuple[tf.Fluid, float, float]:
    """Methane with one other component, and their critical pressure and temperature."""
    fluid = tf.Fluid({"methane": 1 - share, heavy: share})
    envelope = fluid.envelope()
    return fluid, envelope.critical_pressure or 0, envelope.critical_temperature or 0


def _near_critical(random: Random, line: tf.Flowline) -> tf.Flowline:
    """A line that cools a mixture through the neighbourhood of its critical point."""
    mixtures = [("propane", 0.4), ("propane", 0.6), ("n-butane", 0.3), ("ethane", 0.8)]
    fluid, pressure, temperature = _binary(*mixtures[random.integers(len(mixtures))])
    bore, length = log_uniform(random, 0.1, 0.5), log_uniform(random, 500, 1e4)
    heat = tf.Heat(temperature - 20, u=log_uniform(random, 1, 30))
    pipe = _hilly(random, bore, length, random.normal(0, 0.01 * length))
    rate = 200 * bore**2 * log_uniform(random, 0.3, 3)
    return line.replace(
        fluid=fluid,
        pipe=pipe.replace(heat=heat),
        inlet=tf.MassFlow(rate, temperature + random.uniform(-3, 8)),
        outlet=tf.Pressure(pressure * random.uniform(0.9, 1.02)),
    )


@functools.cache
def _narrow(light: str, heavy: str, share: float) -> tf.Fluid:
    return tf.Fluid({light: 1 - share, heavy: share})


def _narrow_boiling(random: Random) -> tf.Flowline:
    """A line of a mixture that boils over a few kelvin, fed partly as vapour."""
    *mixture, bar = [
        ("propane", "n-butane", 0.1, 7),
        ("propane", "n-butane", 0.5, 4),
        ("ethane", "propane", 0.15, 25),
    ][random.integers(3)]
    bore, length = log_uniform(random, 0.1, 0.4), log_uniform(random, 500, 1e4)
    heat = tf.Heat(random.uniform(270, 295), u=log_uniform(random, 1, 30))
    pipe = _hilly(random, bore, length, random.normal(0, 0.005 * length))
    rate = 500 * bore**2 * log_uniform(random, 0.1, 1.2)
    inlet = tf.MassFlow(rate, quality=log_uniform(random, 0.01, 0.9))
    outlet = tf.Pressure(1e5 * bar * random.uniform(0.7, 1.2))
    return tf.Flowline(_narrow(*mixture), pipe.replace(heat=heat), inlet, outlet)


def fed_line(seed: int) -> tf.Flowline:
    """A line at its design rate or far below it. Every third one has water.

    Every tenth is near its critical point, and every twentieth boils over a few kelvin.
    """
    random = np.random.default_rng(seed)
    if seed % 20 == 7:
        return _narrow_boiling(random)
    drawn = design(random, water=seed % 3 == 0)
    load = 1.0 if random.uniform() < 0.6 else log_uniform(random, 0.02, 1)
    line = drawn.line.replace(inlet=drawn.inlet({0: load}))
    return _near_critical(random, line) if seed % 10 == 1 else line


def _solved(line: tf.Flowline) -> tf.Profile:
    try:
        return line.steady()
    except tf.SolverError as error:
        if any(words in str(error) for words in _NO_SOLUTION):
            raise NoSolution from error
        raise


def check_line(seed: int) -> str | None:
    """What is wrong with a line's steady state at a given rate, if anything."""
    state = _solved(fed_line(seed))
    if abs(state.outlet_rate / state.inlet_rate - 1) > 1e-9:
        return f"{state.inlet_rate:g} kg/s enter and {state.outlet_rate:g} kg/s leave"
    return None


def between_pressures(line: tf.Flowline, state: tf.Profile) -> tf.Flowline:
    """The line with the inlet pressure that its rate needs, in place of the rate."""
    feed = line.inlet
    assert isinstance(feed, tf.MassFlow)
    gas = state.inlet_gas_rate / state.inlet_rate if feed.rate is None else None
    inlet = tf.Pressure(
        state.inlet_pressure, feed.temperature, gas_fraction=gas, quality=feed.quality
    )
    return line.replace(inlet=inlet)


def rate_fault(line: tf.Flowline, known: tf.Profile) -> str | None:
    """Says so if a line between two pressures flows slower than is known to fit them.

    An open inlet has a momentum balance of its own, so the first half cell loses a
    slightly different pressure than with a given rate. Where the needed pressure hardly
    changes with the rate, that matters. So the inlet may have 0.1 % more pressure.
    """
    found = []
    for factor in 1, 1.001:
        inlet = line.inlet.replace(value=factor * known.inlet_pressure)
        try:
            found.append(line.replace(inlet=inlet).steady().inlet_rate)
        except tf.SolverError:
            found.append(0.0)
        if found[-1] > 0.98 * known.inlet_rate:
            return None
    return f"found {found[0]:g} kg/s where {known.inlet_rate:g} kg/s fits"


def check_pressures(seed: int) -> str | None:
    """The rate between two pressures is at least the one that is known to fit them."""
    line = fed_line(seed)
    state = _solved(line)
    return rate_fault(between_pressures(line, state), state)


def _hilly(random: Random, bore: float, length: float, rise: float) -> tf.Pipe:
    """A pipe with a given total rise, over a few hills."""
    legs = int(random.integers(1, 5))
    distance = np.linspace(0, length, legs + 1)
    hills = np.r_[0, random.normal(0, 0.01 * length / legs, legs - 1), 0]
    return tf.Pipe(
        bore,
        distance=distance,
        elevation=distance / length * rise + hills,
        cells=int(random.integers(2 * legs + 2, 25)),
        heat=tf.Heat(_SEA, u=log_uniform(random, 1, 20)),
    )


def _oil(random: Random) -> tf.Fluid:
    api, gor = [(22.0, 50.0), (32.0, 120.0), (42.0, 400.0)][random.integers(3)]
    return black_oil(api, gor, float(random.choice([0, 0.2, 0.5, 0.9])))


def _add_export(net: tf.Network, random: Random, bore: float) -> None:
    """A flowline from the manifold, perhaps with a riser and a choke at the top."""
    net.add("line", _hilly(random, bore, log_uniform(random, 500, 2e4), 0), "hub", "a")
    end = "a"
    if random.uniform() < 0.6:
        height = log_uniform(random, 50, 1500)
        riser = tf.Pipe(bore, height, 90, cells=10, heat=tf.Heat(_SEA, u=5))
        net.add("riser", riser, end, end := "top")
    if random.uniform() < 0.4:
        net.add("topside", tf.Valve(bore=bore * random.uniform(0.3, 0.8)), end, "plant")
        end = "plant"
    net.boundary(end, tf.Pressure(log_uniform(random, 8e5, 60e5)))


def _wells(random: Random) -> tf.Network:
    """Strong and weak wells into one line, with lift gas from none to plenty."""
    net = tf.Network(_oil(random))
    lift = log_uniform(random, 0.01, 3) if random.uniform() < 0.5 else 0
    for name in "ABCD"[: random.integers(1, 5)]:
        depth = random.uniform(1200, 3000)
        length = depth * random.uniform(1, 1.5)
        pressure = depth * random.uniform(0.6e4, 1.3e4)
        index = f"{log_uniform(random, 3, 100):.3f} Sm3/d/bar"
        net.add(name, tf.Well(pressure, 360, index), end=f"{name} bottom")
        tubing = tf.Pipe(
            random.uniform(0.07, 0.15),
            distance=[0, length - 600, length],
            elevation=[-depth, -600, 0],
            cells=int(random.integers(8, 25)),
            heat=tf.Heat({0: 360, length: _SEA}, u=10),
        )
        net.add(f"{name} tubing", tubing, f"{name} bottom", f"{name} head")
        choke = tf.Valve(bore=random.uniform(0.02, 0.07))
        net.add(f"{name} choke", choke, f"{name} head", "hub")
        if lift:
            gas = tf.MassFlow(gas=lift, temperature=340)
            net.add(f"{name} lift", gas, on=f"{name} tubing", at=0.15 * length)
    _add_export(net, random, random.uniform(0.15, 0.3))
    return net


def _gathering(random: Random) -> tf.Network:
    """Given rates into one line, some of them with gas added on the way."""
    net = tf.Network(_oil(random))
    total = 0.0
    for name in "ABCD"[: random.integers(1, 5)]:
        total += (rate := log_uniform(random, 1, 20))
        pipe = _hilly(random, 0.05 * math.sqrt(rate) + 0.05, 2000, random.normal(0, 40))
        net.add(name, pipe, f"{name} feed", "hub")
        net.boundary(f"{name} feed", tf.MassFlow(rate, random.uniform(300, 360)))
        if random.uniform() < 0.3:
            gas = tf.MassFlow(gas=rate * log_uniform(random, 1e-3, 0.1))
            net.add(f"{name} gas", gas, on=name, at=random.uniform(100, 1900))
    _add_export(net, random, 0.05 * math.sqrt(total) + 0.08)
    return net


def _looped(random: Random) -> tf.Network:
    """Two or three pipes side by side, some with a valve, and then one line."""
    net = tf.Network(_oil(random))
    rate, rise = log_uniform(random, 5, 80), random.normal(0, 20)
    bore = 0.04 * math.sqrt(rate) + 0.05
    net.add("feeder", _hilly(random, bore, 500, 0), "feed", "split")
    net.boundary("feed", tf.MassFlow(rate, random.uniform(300, 360)))
    for name in "ABC"[: random.integers(2, 4)]:
        length = log_uniform(random, 1000, 5000)
        pipe = _hilly(random, bore * random.uniform(0.6, 1), length, rise)
        net.add(name, pipe, "split", "hub")
        if name != "A" and random.uniform() < 0.4:
            valve = tf.Valve(bore=bore / 2, opening=float(random.choice([0, 0.2, 1])))
            net.add(f"{name} valve", valve, on=name, at=length / 2)
    _add_export(net, random, bore)
    return net


def _circuit(random: Random) -> tf.Network:
    """A closed water circuit with a pump, a heater and an expansion tank."""
    net = tf.Network(tf.Fluid({"water": 1}))
    bore, length = random.uniform(0.05, 0.2), log_uniform(random, 300, 5000)
    u, flow = log_uniform(random, 2, 30), bore**2 * random.uniform(0.5, 2)
    power = random.uniform(5, 60) * u * math.pi * bore * length
    power = min(power, 4e6 * flow * 20)
    heater = tf.Pipe(bore, 10, cells=4, heat=tf.Heat.flux(power / (31.4 * bore)))
    net.add("pump", tf.Pump([0, flow, 2 * flow], [60, 50, 20]), "return", "supply")
    net.add("heater", heater, "supply", "hot")
    net.add("ring", tf.Pipe(bore, length, heat=tf.Heat(283, u=u)), "hot", "return")
    net.add("stub", tf.Pipe(0.05, 2, cells=4), "return", "tank")
    net.boundary("tank", tf.Pressure(10e5, 288))
    return net


def network(seed: int) -> tf.Network:
    """Wells, a gathering system, a looped line or a closed circuit."""
    families = [_wells] * 4 + [_gathering] * 3 + [_looped] * 2 + [_circuit]
    return families[seed % len(families)](np.random.default_rng(seed))


def check_network(seed: int) -> str | None:
    """A network keeps its mass, and a well at rest holds its reservoir's pressure."""
    net = network(seed)
    state = net.steady()
    rates = [abs(state[name].inlet_rate) for name in net._named(tf.Pipe)]
    if abs(state._totals["net_inflow"]) > 1e-4 * max(rates) + 1e-9:
        return f"{state._totals['net_inflow']:g} kg/s more enter than leave"
    for name in net._named(tf.Well):
        well = state[name]
        if f"{name} lift" in net.parts and any("in surges" in n for n in state.notes):
            # Under lift gas, a well may fill the riser, stop, and start again.
            continue
        if well.rate == 0 and well.outlet_pressure < 0.99 * well.inlet_pressure:
            return f"{name} is at rest {well.pressure_drop / 1e5:.1f} bar underbalanced"
    return None


CHECKS: dict[str, Callable[[int], str | None]] = {
    "lines": check_line,
    "pressures": check_pressures,
    "networks": check_network,
}


def main() -> int:
    """Print each case that fails, and a tally; return 1 if there is one."""
    parser = argparse.ArgumentParser(prog="python -m stress.steady")
    parser.add_argument("kind", choices=CHECKS)
    parser.add_argument("count", type=int, nargs="?", default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    seconds, failed = {}, 0
    for seed in range(options.first, options.first + options.count):
        start = time.process_time()
        try:
            fault = CHECKS[options.kind](seed)
        except NoSolution:
            continue
        except (tf.SolverError, tf.InputError) as error:
            fault = str(error)
        seconds[seed] = time.process_time() - start
        if fault:
            failed += 1
            print(f"{seed}: {fault}", flush=True)
    slowest = max(seconds, key=seconds.__getitem__)
    print(
        f"{len(seconds) - failed} of {len(seconds)} were found, and "
        f"{options.count - len(seconds)} more have no solution. The median took "
        f"{np.median(list(seconds.values())):.2g} s, and seed {slowest} "
        f"{seconds[slowest]:.2g} s."
    )
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())

"""What is done to a random line."""

from collections.abc import Callable

import numpy as np

import twofluid as tf

from .lines import Design, Random, log_uniform

#: The solver's results, each of which is checked.
Runs = list[tf.History]
Scenario = Callable[[Random, Design], Runs]

_FRAMES = 20


def duration(design: Design) -> float:
    """Two transits of the line, or fewer where the mesh is fine."""
    pipe = design.line.pipe
    transits = min(2.0, (300 / pipe.cells) ** 2)
    return transits * pipe.length / max(design.speed, 0.5)


def nominal_steps(design: Design) -> float:
    """The steps that `duration` takes if the design speed sets them."""
    shortest = design.line.pipe.cell_length.min()
    return float(_FRAMES + duration(design) * max(design.speed, 1) / shortest)


def _run(line: tf.Flowline, design: Design, **options: object) -> tf.History:
    end, limit = duration(design), _Budget(design)
    return line.transient(end, end / _FRAMES, progress=limit, **options)  # type: ignore[arg-type]


class Collapse(Exception):
    """The time step has shrunk so far that the run would not end."""


class _Budget:
    """Stops a run that reports progress far more often than its size explains."""

    def __init__(self, design: Design) -> None:
        self.left = 600

    def __call__(self, done: float) -> None:
        self.left -= 1
        if self.left < 0:
            raise Collapse(f"only {done:.1%} of the run was done in a minute")


def _stroke(random: Random, design: Design) -> float:
    """How long a valve takes to move, s."""
    return duration(design) * log_uniform(random, 0.003, 0.2)


def steady(random: Random, design: Design) -> Runs:
    """The design rate, held."""
    return [_run(design.line.replace(inlet=design.inlet({0: 1})), design)]


def ramp(random: Random, design: Design) -> Runs:
    """A turndown or a ramp-up."""
    loads = random.permutation([1, log_uniform(random, 0.05, 0.8)])
    inlet = design.inlet({0: loads[0], _stroke(random, design): loads[1]})
    return [_run(design.line.replace(inlet=inlet), design)]


def _stopped(random: Random, design: Design) -> tf.Flowline:
    return design.line.replace(inlet=design.inlet({0: 1, _stroke(random, design): 0}))


def shut_in(random: Random, design: Design) -> Runs:
    """The feed stops, and then the outlet closes."""
    line = _stopped(random, design)
    first = _run(line, design)
    closed = line.replace(inlet=tf.Closed(), outlet=tf.Closed())
    return [first, _run(closed, design, initial=first[int(random.integers(4, 21))])]


def restart(random: Random, design: Design) -> Runs:
    """The feed stops, the line settles, and the feed returns."""
    line = _stopped(random, design)
    first = _run(line, design)
    inlet = design.inlet({0: 0, _stroke(random, design): 1})
    return [first, _run(line.replace(inlet=inlet), design, initial=first[-1])]


def blowdown(random: Random, design: Design) -> Runs:
    """The feed stops, and the outlet pressure is let down."""
    # Gas that is let down far in minutes cools below the range of the tables.
    deepest = 0.25 if design.line.pipe.heat is None or duration(design) < 1800 else 0.03
    low = max(1.01e5, design.pressure * log_uniform(random, deepest, 0.5))
    end = duration(design) * random.uniform(0.2, 0.9)
    outlet = tf.Pressure(tf.Schedule({0: design.pressure, end: low}))
    return [_run(_stopped(random, design).replace(outlet=outlet), design)]


def reverse(random: Random, design: Design) -> Runs:
    """Between two pressures, of which the outlet's is raised until the flow turns."""
    line = design.line.replace(inlet=design.inlet({0: 1}))
    start = line.steady()
    high = start.inlet_pressure + abs(start.friction_drop) - min(start.gravity_drop, 0)
    end = duration(design) * random.uniform(0.05, 0.5)
    share = None if np.isnan(design.gas_share) else design.gas_share
    ends = {
        name: tf.Pressure(value, design.temperature, gas_fraction=share)
        for name, value in [
            ("inlet", start.inlet_pressure),
            ("outlet", tf.Schedule({0: design.pressure, end: high})),
        ]
    }
    return [_run(line.replace(**ends), design, initial=start)]


SCENARIOS: list[Scenario] = [steady, ramp, ramp, shut_in, restart, blowdown, reverse]

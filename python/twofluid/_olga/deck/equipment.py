"""A deck's boundaries, sources, wells, valves and leaks."""

from typing import Any

import numpy as np

from ..._base.schedule import knots
from ..._base.units import Array
from ..._boundaries.boundaries import Boundary, Closed, MassFlow, Pressure
from ..._equipment.devices import Leak, Valve
from ..._equipment.well import Well
from ..._fluids.fluid import Fluid
from .layout import Component, Deck
from .route import Route
from .statements import Statement, schedule

#: The discharge coefficient where a deck gives none.
_CD = 0.84


def boundary(deck: Deck, node: Component, fluid: Fluid) -> Boundary | None:
    """What holds at a node; None where flow paths only meet."""
    head = node.head
    kind = head.option("TYPE", "CLOSED")
    if kind in ("INTERNAL", "MERGE", "SPLIT"):
        return None
    if kind in ("CLOSED", "TERMINAL"):
        return Closed()
    if kind == "MASSFLOW":
        return _flow(deck, head, fluid)
    if kind != "PRESSURE":
        raise head.error(
            f"TYPE={kind[:40]} is not known. "
            "Give PRESSURE, MASSFLOW, CLOSED or INTERNAL."
        )
    pressure = deck.timed(head, "PRESSURE", "pressure")
    if (signal := _signal(deck, node, "PRESSURESIG")) is not None:
        pressure = _product(pressure, signal)
    gas = _gas_fraction(deck, head, fluid)
    return Pressure(pressure, _temperature(deck, head), gas_fraction=gas)


def device(deck: Deck, route: Route, statement: Statement, fluid: Fluid) -> Any:
    """A statement's part of a network; None, with a note, if it has none."""
    if statement.keyword == "CHECKVALVE":
        if statement.option("DIRECTION", "POSITIVE") != "POSITIVE":
            return deck.leave_out(statement, "it passes flow only backwards")
        bore = route.bore_at(route.place(statement))
        return Valve(check=True, **_orifice(bore, bore, _CD))
    if statement.keyword == "WELL":
        return _well(deck, statement, fluid)
    opening = _signal(deck, route.path, f"{statement.label.upper()}@VALVESIG")
    if statement.keyword == "SOURCE":
        if statement.option("SOURCETYPE", "MASS") == "MASS":
            return _flow(deck, statement, fluid, opening)
        why = "it stays shut" if opening == 0 else "it is driven by pressure"
        return deck.leave_out(statement, why)
    if "DIAMETER" not in statement:
        return deck.leave_out(statement, "it has no DIAMETER")
    if not (bore := statement.number("DIAMETER", "length", non_negative=True)):
        return deck.leave_out(statement, "its DIAMETER is 0")
    if "OPENING" in statement:
        own = deck.timed(statement, "OPENING", "fraction")
        opening = own if opening is None else opening
    opening = 1 if opening is None else opening
    cd = statement.number("CD", "number", _CD, positive=True)
    if statement.keyword == "LEAK":
        outside = deck.timed(statement, "BACKPRESSURE", "pressure")
        return Leak(bore, outside, opening=opening, cd=cd)
    return Valve(
        opening=opening,
        stroke_time=statement.number("STROKETIME", "time", 0.0),
        **_orifice(bore, route.bore_at(route.place(statement)), cd),
    )


def _orifice(bore: float, pipe: float, cd: float) -> dict[str, Any]:
    """A valve that loses only what Borda and Carnot's expansion from its jet does.

    Ours recover no pressure, so the jet's area a is given as 1 / (1/a - 1/A) in a
    pipe of area A.
    """
    share = min(cd * min(bore / pipe, 1e3) ** 2, 0.95)
    openings = np.linspace(0, 1, 41)
    parts = openings * (1 - share) / (1 - share * openings)
    return dict(
        bore=bore / np.sqrt(1 - share),
        cd=cd,
        characteristic=dict(zip(openings.round(3).tolist(), parts.round(9).tolist())),
    )


def _well(deck: Deck, well: Statement, fluid: Fluid) -> Well | None:
    linear = well.option("PRODOPTION", "LINEAR") == "LINEAR" and "BPROD" in well
    if not linear or well.number("APROD", "mass_rate", 0.0):
        deck.leave_out(well, "its inflow is not BPROD times the drawdown")
        return None
    return Well(
        deck.timed(well, "RESPRESSURE", "pressure"),
        deck.timed(well, "RESTEMPERATURE", "temperature"),
        well.number("BPROD", "mass_productivity"),
        gas_fraction=None
        if fluid._core.HasComposition
        else _gas_fraction(deck, well, fluid),
    )


def _flow(deck: Deck, source: Statement, fluid: Fluid, signal: Any = None) -> MassFlow:
    if "STDFLOWRATE" in source:
        standard, phase = fluid._core.Standard, source.option("PHASE", "LIQUID")
        volumes = dict(
            GAS=standard.GasVolume, OIL=standard.OilVolume, WATER=standard.WaterVolume
        )
        volume = volumes.get(phase, standard.OilVolume + standard.WaterVolume)
        if not volume > 0:
            raise source.error(
                f"the fluid has no {phase[:20]} at standard conditions. Give MASSFLOW."
            )
        rate = _product(deck.timed(source, "STDFLOWRATE", "standard_rate"), 1 / volume)
    else:
        rate = deck.timed(source, "MASSFLOW", "mass_rate")
    rate = rate if signal is None else _product(rate, signal)
    temperature, gas = _temperature(deck, source), _gas_fraction(deck, source, fluid)
    if gas is None:
        return MassFlow(rate, temperature)
    phases = dict(gas=_product(rate, gas), liquid=_product(rate, 1 - gas))
    return MassFlow(temperature=temperature, **phases)


def _temperature(deck: Deck, statement: Statement) -> Any:
    if "TEMPERATURE" not in statement:
        return None
    return deck.timed(statement, "TEMPERATURE", "temperature")


def _gas_fraction(deck: Deck, statement: Statement, fluid: Fluid) -> float | None:
    """None stands for equilibrium, as a negative value does in a deck."""
    name = f"{statement.keyword} {statement.label!r}"
    given = [-1.0]
    if "GASFRACTION" in statement:
        given = statement.numbers("GASFRACTION", "fraction", maximum=1).tolist()
    if len(set(given)) > 1:
        deck.notes.append(f"{name}: GASFRACTION after its first value")
    if given[0] >= 0:
        return given[0]
    if fluid._core.HasComposition:
        return None
    deck.notes.append(f"{name}: the fluid has no composition, so only liquid enters")
    return 0.0


def _product(first: Any, second: Any) -> Any:
    """Of two constants or schedules, at the times of both."""
    both = [knots(factor, "number", "value") for factor in (first, second)]
    times = np.union1d(*(times for times, _ in both))
    return schedule(times, np.prod([np.interp(times, *points) for points in both], 0))


def _signal(deck: Deck, owner: Component, port: str) -> Any:
    """What a manual controller sends to a port; None if none does."""
    controller = owner.signals.get(port)
    if controller is None or controller.kind != "MANUALCONTROLLER":
        return None
    del owner.signals[port]
    head = controller.head
    stroke = head.number("STROKETIME", "time", 0.0, non_negative=True)
    opening, closing = (
        head.number(key, "time", stroke, non_negative=True)
        for key in ("OPENINGTIME", "CLOSINGTIME")
    )
    times, setpoints = head.points("SETPOINT", "fraction")
    return schedule(*_strokes(times - deck.start, setpoints, opening, closing))


def _strokes(
    times: Array, setpoints: Array, opening: float, closing: float
) -> tuple[Array, Array]:
    """A signal that starts towards each set point at its time, as fast as it may."""
    points = [(times[0], setpoints[0])]
    for time, target, until in zip(times[1:], setpoints[1:], [*times[2:], np.inf]):
        value = points[-1][1]
        needed = abs(target - value) * (opening if target > value else closing)
        done = min(needed, until - time)
        reached = target if done == needed else value + (target - value) * done / needed
        points += [(time, value), (time + done, reached)]
    moments, values = np.array(list(dict.fromkeys(points))).T
    return moments, values

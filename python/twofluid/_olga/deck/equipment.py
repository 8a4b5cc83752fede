"""A deck's valves, leaks, losses, pumps and separators."""

from typing import Any

import numpy as np

from ..._base.schedule import knots
from ..._equipment.control import PID
from ..._equipment.devices import Fitting, Leak, Valve
from ..._equipment.machines import Pump
from ..._equipment.vessels import Separator
from .controllers import Controllers
from .layout import Deck
from .route import Route
from .statements import Statement, schedule

KEYWORDS = "VALVE", "CHECKVALVE", "LEAK", "LOSS", "CENTRIFUGALPUMP"
#: The discharge coefficient where a deck gives none.
_CD = 0.84
_GRAVITY = 9.80665


def device(
    deck: Deck, route: Route, statement: Statement, controllers: Controllers
) -> Any:
    """A statement's part of a network; None, with a note, if it has none."""
    pipe = route.bore_at(route.place(statement))
    if statement.keyword == "CHECKVALVE":
        if statement.option("DIRECTION", "POSITIVE") != "POSITIVE":
            return deck.leave_out(statement, "it passes flow only backwards")
        return Valve(check=True, **_orifice(pipe, pipe, _CD))
    if statement.keyword == "LOSS":
        return _loss(deck, statement, pipe)
    port = "SPEEDSIG" if statement.keyword == "CENTRIFUGALPUMP" else "VALVESIG"
    opening, stroke = controllers.setting(
        route.path, f"{statement.label.upper()}@{port}"
    )
    if statement.keyword == "CENTRIFUGALPUMP":
        return _pump(deck, statement, opening, stroke)
    if "OPENING" in statement:
        own = deck.timed(statement, "OPENING", "fraction")
        opening = own if opening is None else opening
    opening = 1 if opening is None else opening
    if statement.keyword == "VALVE":
        stroke = max(stroke, statement.number("STROKETIME", "time", 0.0))
        if "TABLE" in statement or "CV" in statement:
            size = _capacity(deck, statement)
            return size and Valve(opening=opening, stroke_time=stroke, **size)
    if "DIAMETER" not in statement:
        return deck.leave_out(statement, "it has no DIAMETER")
    if not (bore := statement.number("DIAMETER", "length", non_negative=True)):
        return deck.leave_out(
            statement, "its DIAMETER is 0", statement.keyword != "LEAK"
        )
    cd = statement.number("CD", "number", _CD, positive=True)
    if statement.keyword == "LEAK":
        if "BACKPRESSURE" not in statement:
            return deck.leave_out(statement, "it leads to another place in the network")
        outside = deck.timed(statement, "BACKPRESSURE", "pressure")
        return Leak(bore, outside, opening=opening, cd=cd)
    return Valve(opening=opening, stroke_time=stroke, **_orifice(bore, pipe, cd))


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


def _capacity(deck: Deck, valve: Statement) -> dict[str, Any] | None:
    """A valve's Cv, and how it follows the opening. CF is Cg over Cv."""
    if "TABLE" not in valve:
        return dict(cv=valve.number("CV", "number", positive=True))
    table = deck.labelled("TABLE", valve.word("TABLE"), valve)
    rows = [table]  # in older decks, each POINT may be a statement of its own
    for later in deck.all("TABLE")[deck.all("TABLE").index(table) + 1 :]:
        if "LABEL" in later:
            break
        rows.append(later)
    numbers = [
        x for row in rows if "POINT" in row for x in row.numbers("POINT", "number")
    ]
    kind = table.option("YVARIABLE", "CV")
    if len(numbers) < 4 or len(numbers) % 2:
        raise table.error("POINT needs two or more pairs of an opening and a capacity.")
    if kind not in ("CV", "CG") or (kind == "CG" and "CF" not in valve):
        deck.leave_out(valve, f"its table gives {kind[:20]}, which cannot be made a Cv")
        return None
    openings, capacities = np.reshape(numbers, (-1, 2)).T
    if table.unit("XVARIABLE") == "%" or openings.max() > 1:
        openings = openings / 100
    if not capacities.max() > 0:
        raise table.error("its capacities are all zero. Give the valve's Cv.")
    ratio = valve.number("CF", "number", positive=True) if kind == "CG" else 1
    return dict(
        cv=capacities.max() / ratio,
        characteristic=dict(
            zip(openings.tolist(), (capacities / capacities.max()).tolist())
        ),
    )


def _loss(deck: Deck, loss: Statement, pipe: float) -> Fitting | None:
    if "COEFF1" not in loss:
        deck.leave_out(loss, "it has no COEFF1")
        return None
    k = loss.number("COEFF1", "number", non_negative=True)
    if loss.number("COEFF2", "number", k) != k:
        deck.notes.append(f"LOSS {loss.label!r}: COEFF1 holds for backward flow too")
    return Fitting(k, diameter=pipe) if k else None


def _pump(deck: Deck, pump: Statement, signal: Any, stroke: float) -> Pump:
    """The liquid curve nearest to the pump's speed, moved by the affinity laws."""
    fastest = pump.number("MAXSPEED", "number", positive=True)
    slowest = pump.number("MINSPEED", "number", 0.0) / fastest
    speed = 1.0 if signal is None else signal
    if isinstance(speed, PID):
        usual = speed.bias
        if slowest:
            deck.differs(pump, "its MINSPEED")
    else:
        times, values = knots(speed, "fraction", "speed")
        values = slowest + (1 - slowest) * values
        speed, usual = schedule(times, values), values.max()
    curves = [
        deck.labelled("CENTPUMPCURVE", name, pump) for name in pump.words("CURVES")
    ]
    gas = [
        curve.numbers("GVF", "fraction").max() if "GVF" in curve else 0
        for curve in curves
    ]
    if max(gas) > min(gas) or pump.option("CURVEMODE", "SINGLEPHASE") != "SINGLEPHASE":
        deck.differs(pump, "its loss of head with gas")
    curve = min(
        (each for each, share in zip(curves, gas) if share == min(gas)),
        key=lambda each: abs(each.numbers("SPEED", "number").mean() - usual * fastest),
    )
    rates = curve.numbers("VOLUMEFLOW", "volume_rate")
    if "HEAD" in curve:
        heads = curve.numbers("HEAD", "length")
    else:
        rise = curve.numbers("DELTAP", "pressure_difference")
        heads = rise / (
            _GRAVITY * curve.numbers("DENSITY", "density", positive=True)[0]
        )
    ratios = fastest / curve.numbers("SPEED", "number", positive=True)
    if len(heads) != len(rates) or len(ratios) not in (1, len(rates)):
        raise curve.error("its lists differ in length. Give a value for each point.")
    order = np.argsort(rates * ratios)
    rates, heads = (rates * ratios)[order], (heads * ratios**2)[order]
    falls = np.r_[heads[:-1] > np.maximum.accumulate(heads[::-1])[::-1][1:], True]
    if not falls.all():
        deck.differs(pump, "the part of its curve where the head does not fall")
    efficiency: Any = 0.75
    if "EFFICIENCY" in curve:
        efficiency = curve.numbers("EFFICIENCY", "fraction")
        is_curve = len(efficiency) == len(order) and efficiency.min() > 0
        efficiency = efficiency[order][falls] if is_curve else efficiency.max()
    for each in curves:
        each.pass_over()
    return Pump(
        rates[falls],
        heads[falls],
        speed=speed,
        efficiency=efficiency,
        stroke_time=stroke,
        # The deck's curve is used whole. The run warns if there is more gas than this.
        gas_degradation={0.1: 1},
    )


def separator(head: Statement) -> Separator:
    """A SEPARATOR, whose phases leave perfectly separated."""
    head.pass_over("PHASE", "FLUID")
    size = [head.number(key, "length", positive=True) for key in ("DIAMETER", "LENGTH")]
    return Separator(
        *size, orientation=head.option("ORIENTATION", "HORIZONTAL").lower()
    )

"""A line with a quantity changed, by that quantity's name."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._base.schedule import knots
from .._base.units import Value, to_rate, to_si
from .._boundaries.boundaries import MassFlow, Pressure
from .._dotnet import to_numpy
from .._errors import InputError, brief
from .._fluids.fluid import Fluid
from .._line.flowline import Flowline
from .feed import Feed

_OF_PIPES = "diameter", "roughness", "u", "ambient"


class Quantity(NamedTuple):
    """Something about a line that a study can set."""

    kind: str
    label: str
    change: Callable[[Any, Any], Flowline]


def check_line(line: object) -> None:
    """Refuse what is not a line."""
    if not isinstance(line, Flowline):
        raise InputError(f"line must be a tf.Flowline, got {brief(line)}.")


def vary(line: Any, changes: Mapping[str, Value]) -> Any:
    """The line, or a network's `Feed`, with some of the `QUANTITIES` set."""
    for name, quantity in QUANTITIES.items():
        if name in changes and name in _OF_PIPES and isinstance(line, Feed):
            change = functools.partial(vary, changes={name: changes[name]})
            line = line.with_pipes(change, heated=name == "ambient")
        elif name in changes:
            line = quantity.change(line, changes[name])
    return line


def mass_rate(line: Any, value: Value, name: str = "rate") -> float:
    """One of the inlet's rates at time 0, kg/s."""
    flow = _flow(line)
    times, rates = knots(
        value, "rate", name, lambda given: flow._to_mass(given, name, line.fluid)
    )
    return float(np.interp(0, times, rates))


def total_rate(line: Any) -> float:
    """What enters at time 0, kg/s."""
    flow = _flow(line)
    names = ["gas", "liquid"] if flow.rate is None else ["rate"]
    return sum(mass_rate(line, getattr(flow, name), name) for name in names)


def _flow(line: Any) -> MassFlow:
    if not isinstance(line.inlet, MassFlow):
        raise InputError(
            f"To set a rate, the inlet must be a MassFlow: {line.inlet!r}."
        )
    return line.inlet


def _inlet(line: Any, **changes: Any) -> Any:
    return line.replace(inlet=line.inlet.replace(**changes))


def _rate(line: Any, value: Value) -> Any:
    flow = _flow(line)
    if flow.rate is not None:
        return _inlet(line, rate=value)
    rate, now = to_rate(value, "rate"), total_rate(line)
    if not isinstance(rate, float) or not now:
        raise InputError(
            f"rate={brief(value)} is shared out as the inlet's gas and liquid are, so "
            "it must be a mass rate, and they must not add up to 0."
        )
    shares = {n: mass_rate(line, getattr(flow, n), n) / now for n in ("gas", "liquid")}
    return _inlet(line, **{name: share * rate for name, share in shares.items()})


def _phase(name: str, line: Any, value: Value) -> Any:
    if _flow(line).rate is not None:
        raise InputError(
            f"To set {name}, give the inlet as MassFlow(gas=, liquid=), not as "
            f"{line.inlet!r}."
        )
    return _inlet(line, **{name: value})


def is_held(line: Any, name: str) -> bool:
    """Whether a boundary sets "inlet_pressure" or "outlet_pressure"."""
    end = getattr(line, name.removesuffix("_pressure"))
    return isinstance(end, Pressure) or getattr(end, "pressure", None) is not None


def _pressure(side: str, line: Any, value: Value) -> Any:
    end = getattr(line, side)
    if not is_held(line, f"{side}_pressure"):
        raise InputError(f"{side}_pressure is a result here, as the {side} is {end!r}.")
    argument = "value" if isinstance(end, Pressure) else "pressure"
    return line.replace(**{side: end.replace(**{argument: value})})


@functools.lru_cache(maxsize=64)
def _wet(fluid: Fluid, cut: float) -> Fluid:
    """Cached, so that the cases of one water cut share a property table."""
    return fluid.with_water_cut(cut)


def _water_cut(line: Any, value: Value) -> Any:
    if isinstance(line.inlet, MassFlow) and line.inlet.rate is None:
        return _inlet(line, water_cut=value)
    return line.replace(fluid=_wet(line.fluid, to_si(value, "fraction", "water_cut")))


def _pipe(name: str, line: Any, value: Value) -> Any:
    return line.replace(pipe=line.pipe.replace(**{name: value}))


def _heat(line: Any, name: str) -> Any:
    heat = line.pipe.heat
    if heat is None or heat._recipe.constructor is not None:
        raise InputError(
            f"To set {name}, give the pipe one tf.Heat(ambient, ...) with u=, preset= "
            f"or layers=. It has heat={brief(heat)}."
        )
    return heat


def _ambient(line: Any, value: Value) -> Any:
    return _pipe("heat", line, _heat(line, "ambient").replace(ambient=value))


def present(line: Any, name: str) -> float:
    """The value of one of the `PARAMETERS`; its mean, if it varies along the pipe."""
    if hasattr(line.closures, name):
        return float(getattr(line.closures, name))
    pipe = line.pipe
    values: Any = getattr(pipe, name, None)
    lengths = np.diff(pipe.distance)
    if name == "u":
        _heat(line, name)
        values, lengths = pipe.u_value, pipe.cell_length
    return float(np.average(values, weights=lengths) if np.ndim(values) else values)


def _roughness(line: Any, value: Value) -> Any:
    value = to_si(value, "length", "roughness", non_negative=True)
    if np.ndim(line.pipe.roughness) and (mean := present(line, "roughness")):
        value = line.pipe.roughness * value / mean
    return _pipe("roughness", line, value)


def _u(line: Any, value: Value) -> Any:
    heat, u = _heat(line, "u"), to_si(value, "heat_transfer", "u", non_negative=True)
    if heat.layers:
        return _insulated(line, u)
    given = heat._recipe.arguments["u"]
    if isinstance(given, Mapping) or np.ndim(given):
        factor = u / (present(line, "u") or 1.0)
        if isinstance(given, Mapping):
            given = {place: factor * each for place, each in given.items()}
        else:
            given = factor * np.array(given)
        return _pipe("heat", line, heat.replace(u=given))
    return _pipe("heat", line, heat.replace(u=u, preset=None))


def _insulated(line: Any, u: float) -> Any:
    """Reach a U by the best insulator's conductivity, so the wall still stores heat."""
    heat = line.pipe.heat
    solids = [it for it in heat.layers if it.material.viscosity is None]
    layer = max(solids, key=lambda it: it.thickness / it.material.conductivity)

    def resisting(factor: float) -> Any:
        solid = layer.material.replace(
            conductivity=layer.material.conductivity / factor
        )
        layers = [
            it.replace(material=solid) if it is layer else it for it in heat.layers
        ]
        return heat.replace(layers=layers)

    whole = 1 / present(line, "u")
    doubled = to_numpy(resisting(2)._core().GetOverallCoefficients(line.pipe._mesh()))
    own = 1 / float(np.average(doubled, weights=line.pipe.cell_length)) - whole
    if not 0 < u * (whole - own) + u * 1e-12 < 1:
        raise InputError(
            f"u={u:g} W/m2K is out of this wall's reach: even without its insulation "
            f"it has {1 / max(whole - own, 1e-12):.4g}. Give less, but above 0."
        )
    return _pipe("heat", line, resisting(1 + (1 / u - whole) / own))


def _closure(name: str, line: Any, value: Value) -> Any:
    return line.replace(closures=line.closures.replace(**{name: value}))


def _of(kind: str, label: str, change: Any, *first: str) -> Quantity:
    return Quantity(kind, label, functools.partial(change, *first))


#: How a line is operated.
CONDITIONS = {
    "water_cut": _of("fraction", "Water cut", _water_cut),
    "gas": _of("mass_rate", "Gas rate", _phase, "gas"),
    "liquid": _of("mass_rate", "Liquid rate", _phase, "liquid"),
    "rate": _of("mass_rate", "Rate", _rate),
    "inlet_pressure": _of("pressure", "Inlet pressure", _pressure, "inlet"),
    "outlet_pressure": _of("pressure", "Outlet pressure", _pressure, "outlet"),
    "inlet_temperature": _of(
        "temperature", "Inlet temperature", lambda line, t: _inlet(line, temperature=t)
    ),
    "ambient": _of("temperature", "Ambient temperature", _ambient),
}
#: What a line is like.
PARAMETERS = {
    "diameter": _of("length", "Diameter", _pipe, "diameter"),
    "roughness": _of("length", "Roughness", _roughness),
    "u": _of("heat_transfer", "U-value", _u),
} | {
    name: _of("number", name.replace("_", " ").capitalize(), _closure, name)
    for name in (
        "wall_friction_multiplier",
        "interface_friction_multiplier",
        "entrainment_multiplier",
    )
}
QUANTITIES = PARAMETERS | CONDITIONS

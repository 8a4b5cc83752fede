"""What a plant's tag stands for in a model: a boundary value, or a result."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._base.input import Input
from .._base.schedule import Points, Schedule, knots
from .._base.units import Value, nearest, to_rate
from .._boundaries.boundaries import MassFlow, Pressure
from .._equipment.control import PID, Callback
from .._equipment.well import Well
from .._errors import InputError, brief
from .._fluids.fluid import Fluid
from .._line.flowline import Flowline
from .._network.network import Network
from .._pipes.heat import Heat
from .._pipes.pipe import Pipe
from .._results.variables import CODES, COLUMNS, NUMBERS, READINGS, describe_reading
from .._studies.vary import CONDITIONS, is_held, total_rate, vary
from .places import distance_of

#: The unit kind of each boundary value.
_DRIVES = {
    **dict.fromkeys(["rate", "gas", "liquid"], "mass_rate"),
    **dict.fromkeys(["water_cut", "opening", "speed"], "fraction"),
    **dict.fromkeys(["temperature", "inlet_temperature", "ambient"], "temperature"),
    **dict.fromkeys(["pressure", "inlet_pressure", "outlet_pressure"], "pressure"),
    "reservoir_pressure": "pressure",
    "gor": "gor",
}
_OF_FLOWS = "rate", "gas", "liquid", "water_cut", "gor", "temperature"
_WITH_UNIT = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]\s*")


class Target(NamedTuple):
    """A quantity of a model. `part` is empty on a line, and `distance` may be None.

    One that `drives` the run is a boundary value, and any other is a result.
    """

    part: str
    name: str
    distance: float | None = None
    drives: bool = False

    @property
    def kind(self) -> str:
        """Its unit kind."""
        return _DRIVES[self.name] if self.drives else describe_reading(self.name).kind

    def __str__(self) -> str:
        place = "" if self.distance is None else f"@{self.distance:.10g} m"
        return ".".join(filter(None, [self.part, self.name])) + place


def check_model(model: object) -> None:
    """Refuse what is neither a line nor a network."""
    if not isinstance(model, (Flowline, Network)):
        raise InputError(
            f"line must be a tf.Flowline or a tf.Network, got {brief(model)}."
        )


def without_unit(text: str) -> tuple[str, str]:
    """ "rate (t/h)" as its name and its unit, which may be empty."""
    found = _WITH_UNIT.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def part_of(model: Any, name: str) -> Any:
    """A network's part or boundary; None for a plain node."""
    known = list(dict.fromkeys([*model.parts, *model._nodes()]))
    if name not in known:
        raise InputError(
            f"The network has nothing named {name!r}.{nearest(name, known)} It has: "
            f"{', '.join(known)}."
        )
    return model.parts.get(name, {}).get("part") or model.boundaries.get(name)


def find_target(model: Any, text: object, may_drive: bool = True) -> Target:
    """The quantity that "part.name@distance" names."""
    if not isinstance(text, str):
        raise InputError(
            f"{text!r} must be a name, such as 'inlet_pressure', 'pressure@5 km' or "
            "'choke.opening'."
        )
    head, _, place = text.partition("@")
    part, _, name = head.strip().rpartition(".")
    if isinstance(model, Flowline):
        if part:
            raise InputError(f"{text!r} names a part, and a line has none: {name!r}.")
        host, driven = model.pipe, _drive_of_line(model, name)
        name = "inlet_rate" if name == "rate" else name
    elif part:
        host, driven = part_of(model, part), _drive_of_network(model, part, name)
    else:
        raise InputError(
            f"In a network, {text!r} needs a part or a node before it, as in "
            f"'{next(iter(model.parts), 'riser')}.{text}'."
        )
    if driven and may_drive and not place:
        return driven
    is_pipe = isinstance(host, Pipe)
    results = [n for n in (*NUMBERS, *COLUMNS) if n not in CODES]
    results += [] if is_pipe else list(READINGS)
    if name not in results:
        known = [*results, *(_DRIVES if may_drive else ())]
        raise InputError(
            f"{text!r} is neither a boundary value of this model nor a numerical "
            f"result.{nearest(name, set(known) - {name})}"
        )
    if bool(place) != (is_pipe and name in COLUMNS):
        raise InputError(
            f"{name} has one value here: leave out '@{place}'."
            if place
            else f"{name} varies along the pipe: give its place, as in '{text}@500 m'."
        )
    if not place:
        return Target(part, name)
    return Target(part, name, distance_of(place, host, f"The place in {text!r}"))


def _drive_of_line(line: Flowline, name: str) -> Target | None:
    name = "rate" if name == "inlet_rate" else name
    if name in ("inlet_pressure", "outlet_pressure"):
        drives = is_held(line, name)
    elif name in ("rate", "gor"):
        drives = isinstance(line.inlet, MassFlow)
    else:
        drives = name in CONDITIONS
    return Target("", name, None, True) if drives else None


def _drive_of_network(network: Any, part: str, name: str) -> Target | None:
    host = part_of(network, part)
    ends = {"inlet_pressure": "start", "outlet_pressure": "end"}
    node = network.parts.get(part, {}).get(ends.get(name))
    if isinstance(network.boundaries.get(node), Pressure):
        return Target(node, "pressure", None, True)
    is_inlet = any(entry.get("start") == part for entry in network.parts.values())
    if isinstance(host, Pressure):
        drives = name == "pressure" or (name == "temperature" and is_inlet)
    elif isinstance(host, MassFlow):
        is_outlet = not is_inlet and part not in network.parts
        drives = name in _OF_FLOWS and not (name == "temperature" and is_outlet)
    elif isinstance(host, (Well, Pipe)):
        drives = name == ("ambient" if isinstance(host, Pipe) else "reservoir_pressure")
    else:
        is_controlled = isinstance(getattr(host, "_setting", None), (PID, Callback))
        drives = name == getattr(host, "_setting_name", None) and not is_controlled
    return Target(part, name, None, True) if drives else None


def driven(model: Any, values: Mapping[Target, Value]) -> Any:
    """The model with these boundary values, each a number or a `Schedule`."""
    for target, value in values.items():
        part, name = target.part, target.name
        if name == "ambient":
            pipe = model._pipes()[part]
            model = model._with_pipe(part, pipe.replace(heat=_in_ambient(pipe, value)))
        elif part:
            host = part_of(model, part)
            changed = host.replace(**{_argument(host, name): value})
            model = model._with(part, changed)
        elif name == "gor" or (name == "water_cut" and _is_wet(model)):
            model = model.replace(inlet=model.inlet.replace(**{name: value}))
        elif name == "rate" and model.inlet.rate is None and _varies(value):
            raise InputError(
                "The inlet has a gas and a liquid rate, so a record of the total rate "
                "cannot drive it. Tag 'gas' and 'liquid', or give MassFlow(rate=)."
            )
        else:
            model = vary(model, {name: value})
    return model


def _varies(value: Value) -> bool:
    return isinstance(value, Schedule)


def _is_wet(line: Flowline) -> bool:
    return (
        isinstance(line.inlet, MassFlow) and line.fluid._core.Standard.WaterVolume > 0
    )


def _argument(host: Any, name: str) -> str:
    if isinstance(host, Pressure) and name == "pressure":
        return "value"
    return name.removeprefix("reservoir_")


def _in_ambient(pipe: Pipe, value: Value) -> Heat:
    walls = pipe.heat._walls if pipe.heat else {}
    if not walls or any(wall._recipe.constructor for wall in walls.values()):
        raise InputError(
            "To set ambient, give the pipe a tf.Heat(ambient, ...), not "
            f"{brief(pipe.heat)}."
        )
    changed = {start: wall.replace(ambient=value) for start, wall in walls.items()}
    return Heat.along(changed) if len(changed) > 1 else changed[0]


def own_value(model: Any, target: Target) -> float:
    """The model's own boundary value at time 0 in SI, or NaN if it has none."""
    part, name = target.part, target.name
    if name == "ambient":
        heat = model._pipes()[part].heat
        host = heat and heat._walls[0]
    elif part:
        host = part_of(model, part)
    elif name == "rate":
        return total_rate(model)
    else:
        host = model.outlet if name == "outlet_pressure" else model.inlet
        name = name.removeprefix("inlet_").removeprefix("outlet_")
    try:
        value = getattr(host, _argument(host, name), None)
        return float(np.interp(0, *knots(value, target.kind, name)))
    except InputError:
        return np.nan


def predict(result: Any, target: Target, unit: str = "") -> Any:
    """A result in SI, at one instant or through time.

    With a `unit` of standard volume, a rate is in Sm3/s. Along a pipe, values are
    linear between the cells' centres, and pressure and temperature run to the ends.
    """
    result, name = result[target.part] if target.part else result, target.name
    values = result.get(name, unit or None)
    if unit:
        values = values * getattr(to_rate(f"1 {unit}", "unit"), "value")
    if target.distance is None:
        return values
    places, columns = result.distance, list(np.moveaxis(values, -1, 0))
    if name == "pressure":
        columns = [result.inlet_pressure, *columns, result.outlet_pressure]
    elif name == "temperature" and len(places) > 1:
        slope = (columns[1] - columns[0]) / (places[1] - places[0])
        columns = [columns[0] - slope * places[0], *columns, result.outlet_temperature]
    if len(columns) > len(places):
        places = np.r_[0, places, result._line.pipe.length]
    index = float(np.interp(target.distance, places, np.arange(len(places))))
    left, right = columns[int(index)], columns[int(np.ceil(index))]
    return left + (index % 1) * (right - left)


def from_time(value: Any, start: float) -> Any:
    """A model, or anything in one, with its schedules counted from `start`."""
    if isinstance(value, Schedule):
        if isinstance(old := value._points, Points):
            times = old.times - start
            return Schedule(Points(times, old.numbers, old.unit, old.as_rates))
        return Schedule({time - start: each for time, each in old.items()})
    if start == 0 or isinstance(value, Fluid):
        return value
    if isinstance(value, (Input, Mapping)):
        given = value._recipe.arguments if isinstance(value, Input) else value
        moved = {key: from_time(each, start) for key, each in given.items()}
        if any(moved[key] is not each for key, each in given.items()):
            return value.replace(**moved) if isinstance(value, Input) else moved
    return value

"""What can be fitted: a pipe or a section of it, the closures, a device, a gauge."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._base.units import Array, is_sequence, nearest, split_unit, to_si
from .._boundaries.boundaries import Closed
from .._equipment.devices import Fitting, Leak, Valve
from .._equipment.well import Well
from .._errors import InputError, brief
from .._line.flowline import Flowline
from .._pipes.pipe import Pipe
from .._studies.vary import PARAMETERS, present, vary
from . import sections
from .signals import Signal
from .tags import part_of

#: The default range of each parameter of a pipe, and the unit that it is shown in.
_OF_PIPES = {
    "diameter": (1e-3, 10.0, "mm"),
    "roughness": (1e-7, 5e-3, "um"),
    "u": (1e-2, 1e4, None),
    "u_factor": (0.02, 50.0, None),
}
_OF_CLOSURES = [name for name in PARAMETERS if name.endswith("multiplier")]
_OF_DEVICES = {
    Valve: ["cv", "bore"],
    Leak: ["bore"],
    Fitting: ["k"],
    Well: ["productivity_index", "max_rate"],
}
#: A device's value may move by this factor either way, unless bounds are given.
_DEVICE_RANGE = 30.0
#: The size of an ordinary bias: in Pa or K, or else as a share of the readings.
_BIAS = {"pressure": 1e5, "pressure_difference": 1e5, "temperature": 1.0}
_BIAS_SHARE, _BIAS_RANGE = 0.02, 25.0
_SECTION = re.compile(r"(.*)\[(.*):(.*)\]")


class Parameter(NamedTuple):
    """An unknown, called `key`, between `low` and `high`. Its values are in SI.

    It is fitted as ln(value / start), or for a gauge as (value - start) / `scale`.
    """

    key: str
    part: str
    name: str
    kind: str
    start: float
    low: float
    high: float
    section: tuple[float, float] | None = None
    scale: float = 0.0
    unit: str | None = None

    @property
    def is_bias(self) -> bool:
        """Whether it only adds to a gauge's readings, and so needs no run."""
        return self.name == "bias"

    @property
    def is_linear(self) -> bool:
        """Whether it is a gauge's bias or distance, which may be zero."""
        return self.name in ("bias", "distance")

    @property
    def label(self) -> str:
        """Its name in a table."""
        return PARAMETERS[self.key].label if self.key in PARAMETERS else self.key

    @property
    def first(self) -> float:
        """The value that a fit starts from."""
        return float(np.clip(self.start, self.low, self.high))

    def value(self, unknown: Any) -> Any:
        """The value that an unknown stands for."""
        if self.is_linear:
            return self.first + self.scale * unknown
        return self.first * np.exp(np.clip(unknown, -100, 100))

    def unknown(self, value: float) -> float:
        """The reverse of `value`."""
        if self.is_linear:
            return (value - self.first) / self.scale
        return float(np.log(value / self.first))


def limits(parameters: Sequence[Parameter]) -> tuple[Array, Array]:
    """The lowest and the highest unknowns."""
    return (
        np.array([each.unknown(each.low) for each in parameters]),
        np.array([each.unknown(each.high) for each in parameters]),
    )


def read_parameters(model: Any, fit: Any, gauges: Sequence[Signal]) -> list[Parameter]:
    """The argument `fit`, checked."""
    if not isinstance(fit, Mapping):
        fit = dict.fromkeys(map(str, fit if is_sequence(fit) else [fit]))
    found = []
    for key, given in fit.items():
        each = _parameter(model, str(key), gauges)
        if given is not None:
            ends = [
                to_si(end, each.kind, f"A bound of {key}", positive=not each.is_linear)
                for end in (given if is_sequence(given) else [])
            ]
            if len(ends) != 2 or ends[0] >= ends[1]:
                raise InputError(
                    f"fit[{key!r}] = {brief(given)}: give (low, high), or None."
                )
            each = each._replace(low=ends[0], high=ends[1])
        if each.is_bias and not each.scale:
            if given is None:
                raise InputError(
                    f"Give the bounds of {key}, as in fit={{{key!r}: (low, high)}}."
                )
            each = each._replace(scale=(each.high - each.low) / 4)
        found.append(each)
    return found


def _parameter(model: Any, key: str, gauges: Sequence[Signal]) -> Parameter:
    within = _SECTION.fullmatch(key)
    part, _, name = (within[1] if within else key).rpartition(".")
    if name == "bias" and not within:
        return _bias(key, part, gauges)
    if name == "distance" and not within:
        return _distance(model, key, part, gauges)
    is_line = isinstance(model, Flowline)
    host = part_of(model, part) if part and not is_line else None
    if not part or isinstance(host, Pipe):
        known = [*_OF_PIPES, *([] if part or within else _OF_CLOSURES)]
    else:
        known = [
            each
            for each in _OF_DEVICES.get(type(host), [])
            if host._recipe.arguments.get(each) is not None and not within
        ]
    if name not in known:
        raise InputError(
            f"Cannot fit {key!r}.{nearest(name, known)} There are: "
            f"{', '.join(known) or 'none of that part'}. Other names are like "
            "'u[2 km:5 km]', 'PT-101.bias' and, in a network, 'choke.cv'."
        )
    if name in _OF_CLOSURES:
        start = float(getattr(model.closures, name))
        return Parameter(key, "", name, "number", start, 0.05, 20.0)
    if name not in _OF_PIPES:
        start, kind = _of_device(name, host._recipe.arguments[name])
        low, high = start / _DEVICE_RANGE, start * _DEVICE_RANGE
        return Parameter(key, part, name, kind, start, low, high)
    pipes = list(_pipes(model, part, name).values())
    section = _section(key, within, pipes) if within else None
    means = [sections.mean(pipe, name, section) for pipe in pipes]
    start = float(np.average(means, weights=[pipe.length for pipe in pipes]))
    low, high, unit = _OF_PIPES[name]
    kind = PARAMETERS[name].kind if name in PARAMETERS else "number"
    return Parameter(key, part, name, kind, start, low, high, section, unit=unit)


def _pipes(model: Any, part: str, name: str) -> dict[str, Pipe]:
    """The pipes that a parameter belongs to."""
    pipes = {n: pipe for n, pipe in model._pipes().items() if part in ("", n)}
    if name in ("u", "u_factor"):
        heats = [pipe.heat for pipe in pipes.values()]
        pipes = {n: pipe for n, pipe in pipes.items() if sections.has_wall(pipe)}
        if not pipes:
            raise InputError(
                f"To set {name}, give the pipe one tf.Heat(ambient, ...) with u=, "
                f"preset= or layers=. It has heat={heats[0] if heats else None!r}."
            )
    return pipes


def _section(key: str, found: re.Match[str], pipes: list[Pipe]) -> tuple[float, float]:
    if len(pipes) != 1:
        raise InputError(f"Name the pipe that {key!r} lies on, as in 'riser.{key}'.")
    length, ends = pipes[0].length, []
    for text, default in (found[2].strip(), 0.0), (found[3].strip(), pipes[0].length):
        given = float(text) if re.fullmatch(r"\d+\.?\d*", text) else text or default
        label = f"An end of {key!r}"
        ends.append(to_si(given, "length", label, minimum=0, maximum=length * 1.000001))
    centres = pipes[0].cell_distance
    if not ((centres >= ends[0]) & (centres < ends[1])).any():
        raise InputError(
            f"{key!r} holds no cell's centre. Give the nearer end first, lengthen the "
            "section, or give the pipe more cells."
        )
    return ends[0], min(ends[1], length)


def _of_device(name: str, value: Any) -> tuple[float, str]:
    """A device's argument in SI, and its unit kind."""
    kinds = {
        "bore": ["length"],
        "productivity_index": ["mass_productivity", "productivity"],
        "max_rate": ["mass_rate", "standard_rate"],
    }.get(name, ["number"])
    value = getattr(value, "text", value)
    try:
        return to_si(value, kinds[0], name, positive=True), kinds[0]
    except InputError:
        return to_si(value, kinds[-1], name, positive=True), kinds[-1]


def _bias(key: str, tag: str, gauges: Sequence[Signal]) -> Parameter:
    by_tag = {gauge.tag: gauge for gauge in gauges}
    if tag not in by_tag:
        raise InputError(
            f"Cannot fit {key!r}.{nearest(tag, by_tag)} A bias belongs to a gauge "
            f"that is fitted, and not to a boundary value: {', '.join(by_tag)}."
        )
    gauge = by_tag[tag]
    scale = _BIAS.get(gauge.kind) or _BIAS_SHARE * gauge.level
    most = _BIAS_RANGE * scale
    return Parameter(key, tag, "bias", gauge.spread_kind, 0.0, -most, most, None, scale)


def _distance(model: Any, key: str, tag: str, gauges: Sequence[Signal]) -> Parameter:
    """A gauge's distance from the inlet of its pipe."""
    placed = {g.tag: g.target for g in gauges if g.target.distance is not None}
    if tag not in placed:
        raise InputError(
            f"Cannot fit {key!r}.{nearest(tag, placed)} A distance belongs to a gauge "
            "whose tag has a first guess of it, as in 'pressure@2500 m MD'."
        )
    length = model._pipes()[placed[tag].part].length
    start = placed[tag].distance or 0.0
    return Parameter(key, tag, "distance", "length", start, 0, length, None, length / 4)


def tuned(model: Any, parameters: Sequence[Parameter], unknowns: Array) -> Any:
    """The model with the values that the unknowns stand for.

    A whole model's parameters are set first, then a pipe's, then a section's.
    """
    pairs = [(p, float(p.value(x))) for p, x in zip(parameters, unknowns)]
    pairs.sort(key=lambda pair: (bool(pair[0].section), bool(pair[0].part)))
    for each, value in pairs:
        if each.name in _OF_CLOSURES:
            model = vary(model, {each.name: value})
        elif each.name in _OF_PIPES:
            model = _with_pipes(model, each, value)
        elif not each.is_linear:
            model = _with_device(model, each, value)
    return model


def _with_pipes(model: Any, parameter: Parameter, value: float) -> Any:
    """Several pipes keep their ratios to each other."""
    name, section = parameter.name, parameter.section
    pipes = _pipes(model, parameter.part, name)
    for part, pipe in pipes.items():
        own = value
        if len(pipes) > 1 and parameter.start:
            own *= sections.mean(pipe, name, None) / parameter.start
        if section or name == "u_factor" or (name == "u" and not _is_one_wall(pipe)):
            pipe = sections.changed(pipe, name, section, own)
        else:
            line = Flowline(model.fluid, pipe, Closed(), Closed())
            if name == "diameter" and np.ndim(pipe.diameter):
                own = pipe.diameter * own / present(line, name)
            pipe = vary(line, {name: own}).pipe
        model = model._with_pipe(part, pipe)
    return model


def _is_one_wall(pipe: Pipe) -> bool:
    """Whether U is given, or is set by the insulation with no ground around it."""
    heat = pipe.heat
    return not (heat._stretches or heat.burial or getattr(heat, "formation", None))


def _with_device(model: Any, parameter: Parameter, value: float) -> Any:
    host = part_of(model, parameter.part)
    old = host._recipe.arguments[parameter.name]
    given: Any = value
    text = getattr(old, "text", old)
    if isinstance(text, str) and (parts := split_unit(text)):
        # The unit is kept, since it says which phase a standard volume is of.
        given = f"{parts[0] * value / parameter.start!r} {parts[1]}"
    return model._with(parameter.part, host.replace(**{parameter.name: given}))

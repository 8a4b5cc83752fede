"""A deck as a line or a network."""

import warnings
from pathlib import Path, PureWindowsPath
from typing import Any

import numpy as np

from ..._base.paths import PathLike, to_path
from ..._base.schedule import knots
from ..._boundaries.boundaries import Closed, MassFlow
from ..._errors import InputError, naming
from ..._fluids.fluid import Fluid
from ..._line.flowline import Flowline
from ..._network.network import Network
from ..._pipes.heat import Heat
from ..._pipes.pipe import Pipe
from ..._solvers.semi_implicit import SemiImplicit
from ..._tables import read_text
from . import equipment
from .layout import Component, Deck
from .route import Route
from .statements import statements

MAX_BYTES = 20_000_000

_EQUIPMENT = "SOURCE", "WELL", "VALVE", "CHECKVALVE", "LEAK"
#: The trend's interval gives way to the profile's past this many values of a variable.
_MANY_VALUES = 5_000_000


def read_deck(path: PathLike, fluid: Any) -> Flowline | Network:
    """The model, with a warning that lists what is not in it."""
    text = read_text(path, MAX_BYTES)
    with naming(path), np.errstate(all="ignore"):
        deck = Deck(statements(text))
        model = _simplest(_network(deck, _Fluids(deck, to_path(path).parent, fluid)))
        model._run_settings = _run_settings(deck, model)
        left_out = deck.left_out()
    if left_out:
        items = "".join(f"\n- {item}" for item in left_out)
        warnings.warn(f"{path}: not carried over:{items}", stacklevel=3)
    return model


class _Fluids:
    """Each flow path's fluid: the one given, or its table in the deck's PVT files."""

    def __init__(self, deck: Deck, folder: Path, given: Any) -> None:
        self._deck, self._folder, self._given = deck, folder, given
        self._found: dict[str, Fluid] = {}

    def of(self, path: Component) -> Fluid:
        label = (path.all("BRANCH") or [path.head])[0].word("FLUID", "")
        files = self._deck.one("FILES")
        names = files.words("PVTFILE") if "PVTFILE" in files else []
        if isinstance(self._given, Fluid):
            return self._given
        if label not in self._found:
            self._found[label] = self._read(label, names)
        return self._found[label]

    def _read(self, label: str, names: list[str]) -> Fluid:
        if self._given is not None:
            try:
                return Fluid.read(self._given, label or None)
            except InputError:
                return Fluid.read(self._given)
        problem = "The deck names no PVTFILE."
        for name in map(PureWindowsPath, names):
            for file in name.name, name.as_posix():
                try:
                    return Fluid.read(self._folder / file, label or None)
                except InputError as error:
                    problem = str(error)
        raise InputError(
            f"the fluid {label!r} cannot be read. {problem} Put the table beside the "
            "deck, or give a tf.Fluid or a file as fluid= (the command's --fluid)."
        )


def _network(deck: Deck, fluids: _Fluids) -> Network:
    paths = deck.of_kind("FLOWPATH")
    if not paths:
        raise InputError("the deck has no flow path. Give a whole deck.")
    main = fluids.of(paths[0])
    parts: dict[str, dict[str, Any]] = {}
    boundaries: dict[str, Any] = {}
    names = _Names()
    for path in paths:
        fluid, route, ends = fluids.of(path), Route(path), []
        for end in "INLET", "OUTLET":
            node = path.ends.get(end)
            if node is None or node.kind != "NODE":
                found = f"the {node.kind} {node.label!r}" if node else "nothing"
                raise path.head.error(
                    f"the {end} of {path.label!r} is connected to {found}. Connect it "
                    "to a NODE."
                )
            ends.append(names.of(node, node.label))
            node.head.word("FLUID", "")
            if ends[-1] not in boundaries:
                boundaries[ends[-1]] = equipment.boundary(deck, node, fluid)
        name, pipe = names.of(path, path.label), route.pipe(None)
        parts[name] = dict(part=pipe, start=ends[0], end=ends[1])
        for statement in path.all(*_EQUIPMENT):
            part = equipment.device(deck, route, statement, fluid)
            if part is None:
                continue
            at = route.place(statement)
            closed = isinstance(boundaries[ends[0]], Closed)
            if closed and isinstance(part, MassFlow) and at <= pipe.face_distance[1]:
                boundaries[ends[0]] = part
            else:
                parts[names.of(statement, statement.label)] = dict(
                    part=part, on=name, at=at
                )
        heat = _heat(deck, route, [boundaries[end] for end in ends])
        parts[name]["part"] = pipe.replace(heat=heat)
        if fluid != main:
            parts[name]["fluid"] = fluid
    for owner in *paths, *deck.of_kind("NODE"):
        deck.notes += [
            f"the {controller.kind} {controller.label!r} on {port} of {owner.label!r}"
            for port, controller in owner.signals.items()
        ]
    given = {node: found for node, found in boundaries.items() if found is not None}
    return Network(main, parts=parts, boundaries=given)


class _Names:
    """A deck may give things of different kinds one label. A network may not."""

    def __init__(self) -> None:
        self._by_owner: dict[int, str] = {}
        self._taken: set[str] = set()

    def of(self, owner: object, label: str) -> str:
        if id(owner) not in self._by_owner:
            name = label.replace(".", "_") or "_"
            if name in self._taken:
                name += f"-{len(self._taken)}"
            self._taken.add(name)
            self._by_owner[id(owner)] = name
        return self._by_owner[id(owner)]


def _heat(deck: Deck, route: Route, ends: list[Any]) -> Heat | None:
    mode = deck.one("OPTIONS").option("TEMPERATURE", "WALL")
    if mode == "ADIABATIC":
        return None
    if mode != "OFF":
        return route.heat(deck, by_wall=mode != "UGIVEN")
    given = [end.temperature for end in ends if end and end.temperature is not None]
    first = knots(given[0] if given else 288.15, "temperature", "TEMPERATURE")[1][0]
    deck.notes.append(
        f"the initial temperatures of {route.path.label!r}, which is held at "
        f"{first - 273.15:g} C"
    )
    return Heat.isothermal(first)


def _simplest(network: Network) -> Any:
    """A `Flowline` if the network is one pipe between two boundaries."""
    entry, *others = network.parts.values()
    ends = [network.boundaries.get(entry[end]) for end in ("start", "end")]
    if others or ends[0] is None or ends[1] is None:
        return network
    return Flowline(network.fluid, entry["part"], ends[0], ends[1])


def _run_settings(deck: Deck, model: Any) -> dict[str, Any]:
    integration = deck.one("INTEGRATION")
    duration = integration.number("ENDTIME", "time", deck.start) - deck.start
    if duration <= 0:
        return {}
    parts = (
        [p["part"] for p in model.parts.values()]
        if isinstance(model, Network)
        else [model.pipe]
    )
    cells = sum(part.cells for part in parts if isinstance(part, Pipe))
    settings = {"duration": duration}
    for keyword in "TREND", "PROFILE":
        every = deck.one(keyword).number("DTPLOT", "time", 0.0)
        if every > 0 and duration / every * cells <= _MANY_VALUES:
            settings["every"] = every
            break
    if longest := integration.number("MAXDT", "time", 0.0, non_negative=True):
        settings["solver"] = SemiImplicit(max_step=longest)
    return settings

"""The state that a network's run starts from."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.units import nearest, to_si
from .._boundaries.boundaries import Closed
from .._dotnet import to_net, to_net_strings
from .._equipment.vessels import Vessel
from .._errors import InputError
from .._fluids.by_component import members
from .._line.flowline import Flowline
from .._pipes.pipe import Pipe
from .._runs.initial import Initial, has_same_contents, initial_to_net, is_carried_over
from .readings import Readings
from .results import NetworkHistory, NetworkProfile

Start = Initial | Mapping[str, Any] | None


def start_to_net(initial: Start, network: Any) -> list[Any]:
    """The names and states of the pipes and vessels, and the names and values of the
    other parts' numbers, for C#. All are None for the steady state."""
    if initial is None:
        return [None] * 4
    if isinstance(initial, Initial):
        initial = dict.fromkeys(network._named((Pipe, Vessel)), initial)
    if not isinstance(initial, Mapping) or isinstance(initial, NetworkHistory):
        raise InputError(
            "initial must be an Initial, a dict of them by name, a NetworkProfile or "
            f"None, got {type(initial).__name__}. The last state of a run is run[-1]."
        )
    found, by_part = initial_states(initial, network)
    fluids = [network.fluid, *(part.get("fluid") for part in network.parts.values())]
    shared = {name for fluid in fluids if fluid for name in fluid._core.ComponentNames}
    states = [initial_to_net(state, line, shared) for state, line in found.values()]
    numbers = {
        f"{part}.{key}": value
        for part, values in by_part.items()
        for key, value in values.items()
    }
    values = to_net(np.array(list(numbers.values()), dtype=float))
    return [to_net_strings(found), states, to_net_strings(numbers), values]


def initial_states(
    initial: Mapping[str, Any], network: Any
) -> tuple[dict[str, tuple[Any, Flowline]], dict[str, dict[str, float]]]:
    """By name, each state of a pipe or a vessel with a line that it fits, and the
    numbers of each node, vessel and device that goes on from an earlier run."""
    states, numbers, known = {}, {}, [*network.parts, *network._nodes()]
    for name, state in initial.items():
        if not isinstance(initial, NetworkProfile) and name not in known:
            raise InputError(
                f"initial names {name!r}, which is unknown.{nearest(name, known)}"
            )
        part = network.parts.get(name, {}).get("part")
        if isinstance(state, (Readings, Mapping)) and not isinstance(part, Pipe):
            numbers[name] = _numbers(name, state, network)
            if "state_holdup" in numbers[name] or not isinstance(state, Readings):
                continue
        if isinstance(part, Vessel):
            state, part = _in_vessel(state, part), Pipe(1, 1, cells=1)
        if isinstance(part, Pipe):
            fluid = network.parts[name].get("fluid", network.fluid)
            states[name] = state, Flowline(fluid, part, Closed(), Closed())
    return states, numbers


def _numbers(name: str, state: Any, network: Any) -> dict[str, float]:
    same_fluid = True
    if isinstance(state, Readings):
        same_fluid, state = (
            has_same_contents(state._stream[0], network._stream_fluid(name)),
            state._numbers,
        )
    return {
        key: to_si(value, "number", f"initial[{name!r}][{key!r}]")
        for key, value in state.items()
        if same_fluid or is_carried_over(key)
    }


def _in_vessel(state: Any, vessel: Vessel) -> Any:
    """A vessel's state from readings that a file of format 1 holds."""
    if not isinstance(state, Readings):
        return state
    volume = np.pi / 4 * vessel.diameter**2 * vessel.length
    holdup = min(state.liquid_inventory / volume, 1)
    water = min(state.water_inventory / volume, holdup)
    phases = {
        family: state.get(family)
        for family in ("gas_composition", "liquid_composition")
        if any(state._values[name] for name in members(family, state._values))
    }
    return Initial(
        state.pressure, state.temperature, holdup, water_holdup=water, **phases
    )

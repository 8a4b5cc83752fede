"""A run of a network that the user advances."""

from __future__ import annotations

import math
from typing import Any

from .._base.schedule import schedule_to_net
from .._base.units import nearest
from .._boundaries.boundaries import Boundary, Closed, MassFlow
from .._dotnet import translate_errors
from .._equipment.control import PID, Callback
from .._equipment.devices import Device
from .._equipment.vessels import Vessel
from .._equipment.well import Well
from .._errors import InputError, brief
from .._pipes.heat import Heat
from .._pipes.pipe import Pipe
from .._runs.changes import new_boundary, new_pipe, pipe_to_net
from .._runs.run import Run
from .._solvers.solver import Solver, solver_to_net
from .._tracking.settings import check_pigs, trackers_to_net
from .initial import Start, start_to_net
from .results import NetworkProfile

#: An inflow law must be positive. This one passes less than rounding, kg/s/Pa.
_SHUT_PRODUCTIVITY = 1e-24


class NetworkSimulation(Run[NetworkProfile]):
    """A transient run in progress. Make one with `Network.simulation`."""

    def __init__(
        self,
        network: Any,
        initial: Start,
        solver: Solver | None,
        slugs: Any = None,
        pigs: Any = (),
    ) -> None:
        network, pigs = network.replace(), check_pigs(pigs)
        with translate_errors():
            trackers = trackers_to_net(slugs, pigs) or [None]
            run = network._core().StartFrom(
                solver_to_net(solver), *trackers, *start_to_net(initial, network)
            )
        start = dict(initial=initial, solver=solver, slugs=slugs, pigs=pigs)
        super().__init__(network, run, start)
        self._start_notes = list(run.Notes)
        #: By device, the function that moves it, and the number of its next call.
        self._callbacks: dict[str, Callback] = {}
        self._calls: dict[str, int] = {}
        for name, entry in network.parts.items():
            self._follow(name, getattr(entry["part"], "_setting", None))

    def _set(self, name: str, given: Any) -> None:
        network = self._model
        part = network.parts.get(name, {}).get("part")
        if part is None:
            self._set_boundary(name, given)
        elif getattr(part, "_setting", None) is None or isinstance(given, Device):
            self._set_part(name, _new_part(name, part, given))
        elif isinstance(given, (PID, Callback)):
            self._set_part(name, part.replace(**{part._setting_name: given}))
        else:
            given = 0 if isinstance(given, Closed) else given
            self._command(name, given)
            self._follow(name, None)
            replaced = [x for x in self._changes.get(name, []) if isinstance(x, Device)]
            self._changes[name] = [*replaced, given]

    def _command(self, name: str, setting: Any) -> None:
        label = f"The setting of {name!r}"
        schedule = schedule_to_net(setting, "fraction", label, minimum=0, maximum=1)
        with translate_errors():
            self._core.Set(name, schedule)

    def _set_boundary(self, node: str, given: Any) -> None:
        network = self._model
        if node not in network._nodes():
            known = list(dict.fromkeys([*network.parts, *network.boundaries]))
            raise InputError(
                f"The network has nothing named {node!r} to set.{nearest(node, known)} "
                f"It has: {', '.join(known)}."
            )
        old = network.boundaries.get(node)
        boundary = new_boundary(node, old, given)
        if isinstance(boundary, Closed) and old is not None and _is_tee(network, node):
            # Only the boundary is shut: the node goes on joining what meets there.
            boundary = MassFlow(0, getattr(old, "temperature", None))
        with translate_errors():
            self._core.SetBoundary(node, boundary._core(network._fluid_at(node)))
        self._model, self._changes[node] = network._with(node, boundary), [boundary]

    def _set_part(self, name: str, part: Any) -> None:
        network = self._model._with(name, part)
        with translate_errors():
            if isinstance(part, Pipe):
                self._core.SetPipe(name, *pipe_to_net(part))
            elif isinstance(part, Vessel):
                self._core.SetVessel(name, part._core())
            else:
                self._core.SetDevice(name, network._device(name))
        self._model, self._changes[name] = network, [part]
        self._follow(name, getattr(part, "_setting", None))

    def _follow(self, name: str, setting: Any) -> None:
        """Call a device's setting from now on, if it is a `Callback`."""
        self._callbacks.pop(name, None)
        if isinstance(setting, Callback):
            self._callbacks[name] = setting
            self._calls[name] = math.floor(self.time / setting.every)

    def _recorded(self) -> Any:
        return self._core.State

    def _call_back(self) -> float:
        state, soonest = None, math.inf
        for name, callback in self._callbacks.items():
            # A call that rounding puts just past an output time must not cost a step.
            if self._calls[name] * callback.every <= self.time * (1 + 1e-12):
                state = state or self._as_profile(self._core.Peek())
                self._calls[name] += 1
                if (setting := callback.function(state)) is not None:
                    self._command(name, setting)
            soonest = min(soonest, self._calls[name] * callback.every)
        return soonest


def _is_tee(network: Any, node: str) -> bool:
    """Whether a node is a vessel, or more than one part starts or ends at it."""
    ends = [e.get(key) for e in network.parts.values() for key in ("start", "end")]
    return ends.count(node) > 1 or node in network._named(Vessel)


def _new_part(name: str, old: Any, given: Any) -> Any:
    """What takes a part's place."""
    if isinstance(old, Pipe):
        return new_pipe(name, old, given)
    if isinstance(old, Vessel) and isinstance(given, Heat):
        return old.replace(heat=given)
    if isinstance(old, MassFlow) and isinstance(given, Closed):
        return MassFlow(0, old.temperature)
    if isinstance(old, Well) and isinstance(given, Closed):
        gas = old.gas_fraction
        return Well(old.pressure, old.temperature, _SHUT_PRODUCTIVITY, gas_fraction=gas)
    if isinstance(old, MassFlow) and not isinstance(given, Boundary):
        return new_boundary(name, old, given)
    if type(given) is not type(old):
        kind = type(old).__name__
        raise InputError(
            f"{name!r} is a {kind}, and takes another {kind}, got {brief(given)}. "
            f'net.parts["{name}"]["part"].replace(...) gives a changed copy.'
        )
    return given

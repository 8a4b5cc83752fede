"""A network as the studies of a line see it: from one feed to where it delivers."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.input import Input
from .._base.units import nearest
from .._boundaries.boundaries import Closed, MassFlow, Pressure
from .._equipment.control import PID
from .._errors import InputError, brief
from .._line.flowline import Flowline
from .._network.layout import Leg, delivery, upstream
from .._network.network import Network
from .._pipes.pipe import Pipe
from .._pipes.route import running_total
from .._results.history import History
from .._results.profile import Profile
from .._results.record import Cells, Frames

_COLUMNS = "pressure temperature holdup gas_density liquid_density regime".split()
_VELOCITIES = "gas_velocity", "liquid_velocity"


def as_line(model: object, at: str | None) -> Any:
    """A `Flowline` as it is, and a network as its `Feed`."""
    if isinstance(model, Network):
        return Feed(model.replace(), _feed_named(model, at))
    if not isinstance(model, Flowline):
        raise InputError(
            f"line must be a tf.Flowline or a tf.Network, got {brief(model)}."
        )
    if at not in (None, "inlet"):
        raise InputError(f"at={at!r} is for networks. A line's inlet is what varies.")
    return model


def _feed_named(network: Network, at: object) -> str:
    starts = {entry.get("start") for entry in network.parts.values()}
    feeds = [
        node
        for node, given in network.boundaries.items()
        if isinstance(given, MassFlow) and node in starts
    ] + network._named(MassFlow)
    if at is None and len(feeds) == 1 or at in feeds:
        return str(at or feeds[0])
    raise InputError(
        f"at={at!r} must name the MassFlow that feeds the network, a boundary or a "
        f"source.{nearest(str(at), feeds)} It has: {', '.join(feeds) or 'none'}."
    )


class Feed(Input):
    """A network with the members of a `Flowline` that studies use.

    The inlet is the `MassFlow` named `at`. The outlet is the farthest vessel or
    pressure boundary that it reaches, and the results are those of the way there.
    """

    def __init__(self, network: Network, at: str) -> None:
        self.network, self.at, self.closures = network, at, network.closures
        entry = network.parts.get(at, {})
        self.inlet = entry.get("part") or network.boundaries[at]
        self._way, node = list[Leg](), entry.get("end", at)
        on = node[0] if isinstance(node, tuple) else entry.get("on", "")
        if host := network.parts.get(on, {}):
            self._way = [*upstream(network, host["start"]), Leg(on)]
            node = host["end"]
        self.fluid = entry.get("fluid") or host.get("fluid") or network._fluid_at(node)
        onward: list[Leg] = []
        if not (host and self._is_delivery(node)):
            onward, node = delivery(network, node) or ([], None)
        self._way += onward
        self._pipes = [leg for leg in self._way if leg.name in network._pipes()]
        if node is None or not self._pipes:
            raise InputError(
                f"No pipe leads from {at!r} to a Pressure boundary or a vessel. Name "
                "another feed, or study this one with tf.sweep."
            )
        self._delivery = node

    def _is_delivery(self, node: str) -> bool:
        return node in self.network.parts or node in self.network.boundaries

    def _controller(self) -> tuple[str, str] | None:
        """The device that holds the delivery's pressure, and its setting's name."""
        for name, entry in self.network.parts.items():
            setting = getattr(entry["part"], "_setting", None)
            if (
                isinstance(setting, PID)
                and setting.measure == f"{self._delivery}.pressure"
            ):
                return name, entry["part"]._setting_name
        return None

    @property
    def outlet(self) -> Any:
        """The boundary that the feed reaches. A controlled vessel counts as one."""
        if self._delivery in self.network.boundaries:
            return self.network.boundaries[self._delivery]
        if (found := self._controller()) is not None:
            if setpoint := self.network.parts[found[0]]["part"]._setting.setpoint:
                return Pressure(setpoint)
        return self.network.parts[self._delivery]["part"]

    def replace(self, **changes: Any) -> Feed:
        """A copy with another `inlet`, `outlet`, `fluid` or `closures`."""
        network = self.network
        if "inlet" in changes:
            network = network._with(self.at, changes["inlet"])
        if "outlet" in changes and self._delivery in network.boundaries:
            network = network._with(self._delivery, changes["outlet"])
        elif "outlet" in changes and (found := self._controller()) is not None:
            device = network.parts[found[0]]["part"]
            setting = device._setting.replace(setpoint=changes["outlet"].value)
            network = network._with(found[0], device.replace(**{found[1]: setting}))
        if "fluid" in changes:
            new = {"fluid": changes["fluid"]}
            parts = {
                name: {**entry, **(new if entry.get("fluid") == self.fluid else {})}
                for name, entry in network.parts.items()
            }
            whole = new if network.fluid == self.fluid else {}
            network = network.replace(parts=parts, **whole)
        if "closures" in changes:
            network = network.replace(closures=changes["closures"])
        return Feed(network, self.at)

    def with_pipes(self, change: Callable[[Flowline], Flowline], heated: bool) -> Feed:
        """A copy with the pipes on the way changed, or else all that are `heated`."""
        network, pipes = self.network, self.network._pipes()
        names = [name for name in pipes if heated and pipes[name].heat is not None]
        for name in names or [leg.name for leg in self._pipes]:
            line = Flowline(self.fluid, pipes[name], Closed(), Closed())
            network = network._with(name, change(line).pipe)
        return Feed(network, self.at)

    def steady(self, solver: Any = None) -> Profile:
        """The steady state along the way."""
        state = self.network.steady(solver)
        profile = WayProfile()
        vars(profile).update(vars(Profile._of(self._frames(state), 0, self._line)))
        profile._whole = state
        return profile

    def transient(self, duration: float, every: float) -> History:
        """A run along the way."""
        run = self.network.transient(duration, every)
        return History._of(self._frames(run), self._line, run.steps)

    @functools.cached_property
    def _line(self) -> Flowline:
        """The pipes on the way, joined into one."""
        pipes = self.network._pipes()

        def joined(of: Callable[[Pipe], Any], sign: int = 1) -> Any:
            return np.concatenate(
                [
                    of(pipes[name]) if forward else sign * of(pipes[name])[::-1]
                    for name, forward in self._pipes
                ]
            )

        lengths = joined(lambda pipe: pipe.cell_length)
        pipe = Pipe(
            joined(lambda pipe: pipe.cell_diameter),
            distance=running_total(lengths),
            elevation=running_total(joined(lambda p: np.diff(p.face_elevation), -1)),
            cells=lengths,
        )
        return Flowline(self.fluid, pipe, self.inlet, Closed())

    def _frames(self, result: Any) -> Frames:
        record, values = result._record, {}
        for name in *_COLUMNS, *_VELOCITIES:
            sign = -1 if name in _VELOCITIES else 1
            columns = [
                (record.pipes[n].values[name], ahead) for n, ahead in self._pipes
            ]
            values[name] = np.hstack(
                [c if ahead else sign * c[:, ::-1] for c, ahead in columns]
            )
        numbers = {name: np.atleast_1d(x) for name, x in self._numbers(result).items()}
        return Frames(record.time, values | numbers, Cells.of(self._line.pipe))

    def _numbers(self, result: Any) -> dict[str, Any]:
        is_source = self.at in self.network.parts
        start = result[self.at].get("outlet_pressure" if is_source else "pressure")
        top, last = self._pipes[-1], result[self._way[-1].name]
        numbers = {
            "inlet_pressure": start,
            "outlet_pressure": result[top.name].get(
                "outlet_pressure" if top.forward else "inlet_pressure"
            ),
            "pressure_drop": start - result[self._delivery].pressure,
            "liquid_inventory": sum(
                p.liquid_inventory for p in result._pipes().values()
            ),
        }
        names = "outlet_temperature", "outlet_gas_rate", "outlet_liquid_rate"
        if self._way[-1].forward:
            return numbers | {name: last.get(name) for name in names}
        gas, liquid = -last.inlet_gas_rate, last.inlet_gas_rate - last.inlet_rate
        return numbers | dict(zip(names, [last.temperature[..., 0], gas, liquid]))


class WayProfile(Profile):
    """The pipes from a feed to its delivery. Its margins are the whole network's."""

    _whole: Any

    def _assess(self, *arguments: Any) -> Any:
        return self._whole._assess(*arguments)

    def _pipes(self) -> dict[str, Any]:
        pipes: dict[str, Any] = self._whole._pipes()
        return pipes

"""What a network's cooldown shuts, and the way that its restart pushes."""

from __future__ import annotations

from typing import Any

from .._base.units import nearest
from .._boundaries.boundaries import MassFlow
from .._equipment.devices import Device
from .._errors import InputError, brief
from .layout import delivery


def check_closing(network: Any, close: Any) -> tuple[str, ...]:
    """The names of all that a shut-in stops: those given, and every `MassFlow`."""
    names = list(close) if isinstance(close, (list, tuple, set)) else [close]
    known = [*network._named((Device, MassFlow)), *network.boundaries]
    for name in names:
        if name not in known:
            raise InputError(
                f"close has {brief(name)}, which cannot be "
                f"shut.{nearest(str(name), known)} These can: {', '.join(known)}."
            )
    fed = [n for n, given in network.boundaries.items() if isinstance(given, MassFlow)]
    closing = tuple(dict.fromkeys([*names, *fed, *network._named(MassFlow)]))
    if not network._pipes():
        raise InputError("A cooldown needs a pipe. For a vessel alone, use transient.")
    if not closing:
        raise InputError(
            "Nothing would stop the flow, since the network has no MassFlow. Name what "
            f"to shut in close=, of: {', '.join(known)}."
        )
    return closing


def restart_way(network: Any, at: str | None) -> tuple[list[tuple[str, bool]], str]:
    """The pipes from a node to its delivery, each with its direction, and that end."""
    links = [entry for entry in network.parts.values() if "start" in entry]
    feeds = {link["start"] for link in links} - {link.get("end") for link in links}
    if at is None and len(feeds) != 1:
        raise InputError(
            "Say with at= which node the restart pushes from, of: "
            f"{', '.join(sorted(feeds) or network._nodes())}."
        )
    node = feeds.pop() if at is None else at
    if node not in (nodes := network._nodes()):
        raise InputError(
            f"at = {brief(at)} is no node.{nearest(str(at), nodes)} "
            f"These are: {', '.join(nodes)}."
        )
    legs, end = delivery(network, node) or ([], "")
    way = [(name, forward) for name, forward in legs if name in network._pipes()]
    if not way:
        raise InputError(
            f"No pipe leads from {node!r} to a Pressure or a vessel. Give the "
            "network the outlet that it restarts against."
        )
    return way, end

"""Ways through a network: from a feed to its delivery, and from a node to a pipe."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._boundaries.boundaries import Pressure
from .._equipment.vessels import Vessel
from .._pipes.pipe import Pipe
from .places import node_at


class Leg(NamedTuple):
    """A pipe or a device on a way, which may pass it from its end to its start."""

    name: str
    forward: bool = True


def _node(network: Any, place: str) -> str:
    """The node of a start or an end. A separator's outlets belong to the separator."""
    vessel = place.rpartition(".")[0]
    return vessel if vessel in network._named(Vessel) else place


def _links(network: Any) -> Iterator[tuple[str, str, str, float]]:
    """The name, start, end and length of each part that joins two nodes."""
    for name, entry in network.parts.items():
        if "start" in entry and "end" in entry:
            length = entry["part"].length if isinstance(entry["part"], Pipe) else 0.0
            start, end = (
                _node(network, node_at(network.parts, entry, key))
                for key in ("start", "end")
            )
            yield name, start, end, length


def delivery(network: Any, node: str) -> tuple[list[Leg], str] | None:
    """The way from a node to the farthest vessel or pressure boundary, and that node.

    Pipes are passed against the way that they were drawn only if there is no other way.
    """
    ends = {n for n, given in network.boundaries.items() if isinstance(given, Pressure)}
    ends |= set(network._named(Vessel))
    links = list(_links(network))
    for either_way in False, True:
        order, seen, found = itertools.count(), set(), []
        queue: list[tuple[float, int, str, list[Leg]]] = [(0.0, next(order), node, [])]
        while queue:  # Dijkstra's method
            distance, _, here, way = heapq.heappop(queue)
            if here in seen:
                continue
            seen.add(here)
            if here in ends and way:
                found.append((distance, way, here))
                continue
            for name, start, end, length in links:
                if start == here or (either_way and length and end == here):
                    there = end if start == here else start
                    longer = [*way, Leg(name, start == here)]
                    heapq.heappush(
                        queue, (distance + length, next(order), there, longer)
                    )
        if found:
            return max(found, key=lambda each: each[0])[1:]
    return None


def upstream(network: Any, node: str) -> list[Leg]:
    """The way that leads to a node, back to where it begins or two ways meet."""
    way: list[Leg] = []
    links = list(_links(network))
    while len(arriving := [link for link in links if link[2] == node]) == 1:
        name, node = arriving[0][:2]
        if Leg(name) in way:
            break
        way.insert(0, Leg(name))
    return way


def nearest_cell(network: Any, name: str) -> tuple[str, int] | None:
    """The pipe and the cell that hold what a node, a vessel or a device does.

    That is the first cell of a pipe that starts there, or else the last one upstream.
    """
    entry, pipes = network.parts.get(name, {}), network._pipes()
    mount = (entry["on"], entry["at"]) if "on" in entry else None
    for place in mount, entry.get("start"), entry.get("end"):
        if isinstance(place, tuple):
            cell = pipes[place[0]].face_distance[1:-1].searchsorted(place[1])
            return place[0], int(cell)
    links = list(_links(network))
    for pipe in pipes:
        if network.parts[pipe]["start"] == name:
            return pipe, 0
    nodes = [_node(network, entry.get("start", name))]
    for node in nodes:  # grows as the search goes upstream
        for link, start, end, _ in links:
            if end == node and link in pipes:
                return link, pipes[link].cells - 1
            if end == node and start not in nodes:
                nodes.append(start)
    return None


def unrolled(network: Any) -> dict[str, tuple[float, float]]:
    """Each pipe's place in one picture of the route, in which joined pipes meet.

    That is the distance of its inlet, and what to add to its elevations, in m. The
    longest pipe keeps its own elevations. A loop cannot close, and is left open.
    """
    pipes = network._pipes()
    # Each place's neighbours, with the distance and the rise from it to them.
    steps: dict[Any, list[tuple[Any, float, float]]] = {}

    def join(start: Any, end: Any, distance: float = 0.0, rise: float = 0.0) -> None:
        steps.setdefault(start, []).append((end, distance, rise))
        steps.setdefault(end, []).append((start, -distance, -rise))

    def place(given: Any) -> Any:
        if isinstance(given, str):
            return _node(network, given)
        pipe = pipes[given[0]]
        height = np.interp(given[1], pipe.face_distance, pipe.face_elevation)
        join((given[0],), given, given[1], float(height))
        return given

    for name, entry in network.parts.items():
        if name in pipes:  # its key stands for its inlet at an elevation of zero
            for end, at in ("start", 0.0), ("end", pipes[name].length):
                join(place((name, at)), place(entry[end]))
        elif "start" in entry and "end" in entry:
            join(place(entry["start"]), place(entry["end"]))
    found: dict[str, tuple[float, float]] = {}
    for first in sorted(pipes, key=lambda name: -pipes[name].length):
        if first in found:
            continue
        places, queue = {(first,): (0.0, 0.0)}, [(first,)]
        for here in queue:  # grows as the search spreads
            for there, distance, rise in steps[here]:
                if there not in places:
                    places[there] = places[here][0] + distance, places[here][1] + rise
                    queue.append(there)
        joined = {name: places[name,] for name in pipes if (name,) in places}
        start = min(distance for distance, _ in joined.values())
        found |= {name: (x - start, z) for name, (x, z) in joined.items()}
    return found

"""Where a part starts and ends: at a node, or at a place along a pipe."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._base.units import to_si
from .._errors import InputError, brief


def checked_place(key: str, place: Any) -> Any:
    """A node's name, or a pipe's name and a distance in m."""
    if not isinstance(place, (tuple, list)) or key not in ("start", "end"):
        if place is None or (isinstance(place, str) and place):
            return place
        raise InputError(f"{key} must be a name, got {brief(place)}.")
    if len(place) != 2 or not isinstance(place[0], str):
        raise InputError(
            f"{key} must be a name, or a pipe and a distance along it, as in "
            f"('tubing', '500 m'); got {brief(place)}."
        )
    return place[0], to_si(place[1], "length", f"The distance of {key}")


def node_at(parts: Mapping[str, Any], entry: Mapping[str, Any], key: str) -> Any:
    """The node of a part's start or end, for following the flow through the network.

    A part that draws from along a pipe counts as coming after that pipe, and one that
    feeds it as coming before.
    """
    place = entry.get(key)
    if not isinstance(place, tuple):
        return place
    return parts.get(place[0], {}).get("end" if key == "start" else "start", place[0])


def place_to_net(model: Any, place: Any) -> Any:
    """The name that a C# network knows a start or an end by."""
    return model.PlaceOn(*place) if isinstance(place, tuple) else place

"""The solver's tables of slugs and pigs, whose rows each start with a stored time."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.summary import Summarised, rounded, time_text
from .._base.units import Array
from .._dotnet import to_numpy
from .._errors import InputError

COLUMNS = {
    "slugs": "time arrival_time length velocity holdup volume".split(),
    "slugs_in_line": "time id tail length velocity holdup volume".split(),
    "pigs": (
        "time index position velocity liquid_ahead delivered stalled wax arrival_time"
    ).split(),
}


class NotTracked(InputError, AttributeError):
    """The run did not track slugs."""

    def __str__(self) -> str:
        return "No slugs were tracked. Run with slugs=tf.SlugTracking()."


@dataclass(frozen=True, eq=False, repr=False)
class PigTrack(Summarised):
    """A pig's journey, in SI.

    Attributes
    ----------
    arrival_time : float or None
        When it reached the outlet, or the end of its route, s; None if it has not.
    liquid_delivered : float
        The liquid that left the line between its launch and its arrival, m³.
    stalled_time : float
        How long it has stood still since its launch, s.
    wax_removed : float
        The deposit that it has scraped off, m³.
    time, position, velocity, liquid_ahead : ndarray
        At each stored time; numbers in a `Profile`. `liquid_ahead` is what it pushes:
        the liquid between it and the outlet beyond what lay there at its launch, m³.
    """

    arrival_time: float | None
    liquid_delivered: float
    stalled_time: float
    wax_removed: float
    time: Any
    position: Any
    velocity: Any
    liquid_ahead: Any

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [
            ["Liquid delivered (m³)", rounded(self.liquid_delivered)],
            ["Time at a standstill", time_text(self.stalled_time)],
        ]
        rows += [["Wax removed (m³)", rounded(self.wax_removed)]] * bool(
            self.wax_removed
        )
        if self.arrival_time is not None:
            return f"The pig arrives at {time_text(self.arrival_time)}", rows
        return f"The pig is at {np.ravel(self.position)[-1]:,.0f} m", rows


def from_net(history: Any) -> dict[str, Array]:
    """A C# `History`'s tables."""
    return {name: one_from_net(history, name) for name in history.TableNames.split()}


def one_from_net(history: Any, name: str) -> Array:
    """One table of a C# `History` or `NetworkHistory`."""
    return to_numpy(history.GetTable(name)).reshape(-1, len(COLUMNS[name]))


def at(values: Mapping[str, Array], time: float) -> dict[str, Array]:
    """The rows of one stored time."""
    found = {}
    for name in COLUMNS.keys() & values.keys():
        times = values[name][:, 0]
        rows = slice(times.searchsorted(time), times.searchsorted(time, "right"))
        found[name] = values[name][rows]
    return found


def _frame(values: Mapping[str, Array], name: str) -> Any:
    import pandas

    if name not in values:
        raise NotTracked()
    return pandas.DataFrame(values[name], columns=COLUMNS[name], copy=True)


def slugs(values: Mapping[str, Array]) -> Any:
    """See `History.slugs`."""
    table = _frame(values, "slugs").drop(columns="time")
    return table.sort_values("arrival_time", ignore_index=True, kind="stable")


def slugs_in_line(values: Mapping[str, Array]) -> Any:
    """See `History.slugs_in_line`."""
    table = _frame(values, "slugs_in_line").astype({"id": int})
    table.insert(3, "front", table["tail"] + table["length"])
    behind = table.sort_values("tail").groupby("time")["front"].shift(fill_value=0.0)
    table["bubble_length"] = (table["tail"] - behind).clip(lower=0)
    return table


def pigs(values: Mapping[str, Array], over_time: bool) -> list[PigTrack]:
    """See `History.pigs`."""
    table = values.get("pigs", np.empty((0, 2)))
    tracks = []
    for index in np.unique(table[:, 1]):
        rows = table[table[:, 1] == index]
        *_, delivered, stalled, wax, arrival = rows[-1].tolist()
        time, _, *trends = rows.T[:5] if over_time else rows[-1, :5].tolist()
        arrived = arrival if arrival >= 0 else None
        tracks.append(PigTrack(arrived, delivered, stalled, wax, time, *trends))
    return tracks

"""How many slugs arrive, and how large."""

from __future__ import annotations

import math
from statistics import NormalDist
from typing import Any

import numpy as np

from .._base.plotstyle import GREY, VERMILION, legend, new_axes
from .._base.summary import Summarised

_ONE_IN_1000 = NormalDist().inv_cdf(0.999)


class SlugStatistics(Summarised):
    """Statistics of a table of slugs such as `History.slugs`; all 0 if it is empty.

    Attributes
    ----------
    count : int
    frequency : float
        Slugs per second between the first arrival and the last.
    mean_length, max_length : float
        m.
    length_1_in_1000 : float
        The length that one slug in a thousand exceeds, m, by a log-normal fit.
    mean_volume, max_volume : float
        The volume of liquid in a slug's body, m³. A slug delivers less than that.
    """

    def __init__(self, slugs: Any) -> None:
        self._lengths = lengths = slugs["length"].to_numpy()
        volumes, times = slugs["volume"].to_numpy(), slugs["arrival_time"].to_numpy()
        self.count = count = len(lengths)
        span = float(np.ptp(times)) if count else 0.0
        self.frequency = (count - 1) / span if span else 0.0
        self.mean_length = float(lengths.sum()) / max(count, 1)
        self.mean_volume = float(volumes.sum()) / max(count, 1)
        self.max_length = float(lengths.max(initial=0))
        self.max_volume = float(volumes.max(initial=0))
        logs = np.log(lengths) if count else np.array([0.0])
        self._fit = NormalDist(logs.mean(), logs.std())
        rare = self._fit.mean + _ONE_IN_1000 * self._fit.stdev
        self.length_1_in_1000 = math.exp(rare) if count else 0.0

    def _table(self) -> tuple[str, list[list[str]]]:
        if not self.count:
            return "No slug has left the line.", []
        lengths = self.mean_length, self.max_length, self.length_1_in_1000
        return f"{self.count:,} slugs, {3600 * self.frequency:,.0f} per hour", [
            ["", "mean", "largest", "1 in 1000"],
            ["Length (m)", *(f"{length:.4g}" for length in lengths)],
            ["Volume (m³)", f"{self.mean_volume:.4g}", f"{self.max_volume:.4g}", ""],
        ]

    def plot(self, ax: Any = None) -> Any:
        """Plot the histogram of lengths with its fit, and return the figure."""
        figure, ax = new_axes(ax=ax)
        bins = int(np.clip(math.sqrt(self.count), 1, 60))
        _, edges, _ = ax.hist(self._lengths, bins, rwidth=0.9, label="Tracked")
        if self._fit.stdev > 0:
            x = np.linspace(edges[0], max(edges[-1], self.length_1_in_1000), 200)
            density = np.array([self._fit.pdf(v) for v in np.log(x)]) / x
            scale = self.count * (edges[1] - edges[0])
            ax.plot(x, scale * density, color=VERMILION, label="Log-normal fit")
            ax.axvline(self.length_1_in_1000, color=GREY, ls="--", label="1 in 1000")
        ax.set(xlabel="Slug length (m)", ylabel="Slugs")
        legend(ax)
        return figure

"""A function of uncertain inputs."""

from __future__ import annotations

import inspect
import reprlib
import warnings
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.paths import PathLike
from .._base.progress import Progress
from .._base.summary import Summarised, figure_text
from .._base.units import Array, nearest, to_count, to_si, to_si_array
from .._errors import InputError
from .display import in_one_unit, shown
from .gather import STATUS
from .outcome import Function
from .runner import MOST_CASES, Runner


class MonteCarlo(Summarised):
    """The result of `monte_carlo`.

    Attributes
    ----------
    cases : xarray.Dataset
        As from `sweep`, along ``sample``. The sampled inputs are coordinates.
    p10, p50, p90 : xarray.Dataset
        The values that 10, 50 and 90 % of the cases stay below: P90 is the high one.
    """

    def __init__(self, cases: Any) -> None:
        self.cases = cases
        self.p10, self.p50, self.p90 = map(self.percentile, (10, 50, 90))

    def percentile(self, percent: float) -> Any:
        """An `xarray.Dataset` of the values that this percentage of cases stay below.

        Failed cases are left out.
        """
        share = to_si(percent, "number", "percent", minimum=0, maximum=100) / 100
        numeric = [
            name
            for name, variable in self.cases.data_vars.items()
            if name not in STATUS and variable.dtype.kind in "biuf"
        ]
        if not numeric:
            return type(self.cases)()
        values = self.cases[numeric].astype(float)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "All-NaN")
            found = values.quantile(share, "sample", keep_attrs=True)
        return found.drop_vars("quantile")

    def plot(self, *names: str, ax: Any = None) -> Any:
        """Draw P10, P50 and P90, one panel for each name, and return the figure.

        An array, such as a profile or a trend, is a band. A number is a cumulative
        distribution. By default the first four results are drawn.
        """
        known = [name for name, values in self.p50.items() if values.ndim < 2]
        for name in names or known[:1] or ["anything"]:
            if name not in known:
                raise InputError(
                    f"Cannot plot {name!r}.{nearest(str(name), known)} The numbers and "
                    f"one-dimensional arrays are: {', '.join(known) or 'none'}."
                )
        names = names or tuple(known[:4])
        figure, axes = style.panels(len(names), ax=ax, sharex=False)
        for name, each in zip(names, axes):
            (self._band if self.p50[name].ndim else self._spread)(each, name)
            style.legend(each)
        return figure

    def _three(self, name: str) -> tuple[Any, str]:
        rows = [each[name].values for each in (self.p10, self.p50, self.p90)]
        return shown(self.cases[name], np.array(rows))

    def _band(self, ax: Any, name: str) -> None:
        (low, middle, high), label = self._three(name)
        x, along = shown(self.p50[self.p50[name].dims[0]])
        ax.fill_between(x, low, high, color=style.SKY, alpha=0.45, label="P10 to P90")
        ax.plot(x, middle, color=style.BLUE, label="P50")
        ax.set(xlabel=along, ylabel=label)

    def _spread(self, ax: Any, name: str) -> None:
        (low, middle, high), label = self._three(name)
        values = np.sort(shown(self.cases[name].dropna("sample"))[0].astype(float))
        ax.axvspan(low, high, color=style.SKY, alpha=0.3, lw=0, label="P10 to P90")
        ax.axvline(middle, color=style.BLUE, label="P50")
        below = 100 * np.arange(1, len(values) + 1) / len(values)
        ax.step(values, below, where="post", color=style.BLACK)
        ax.set(xlabel=label, ylabel="Cases below (%)")

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", "P10", "P50", "P90"]]
        for name in (name for name, values in self.p50.items() if not values.ndim):
            three, label = self._three(name)
            rows.append([label, *map(figure_text, three)])
        failed = self.cases["failed"]
        return f"{failed.size:,} samples, {int(failed.sum()):,} failed", rows

    def _footnotes(self) -> list[str]:
        arrays = [str(name) for name, values in self.p50.items() if values.ndim]
        return [f"Arrays, in .p10, .p50 and .p90: {', '.join(arrays)}."] * bool(arrays)


def monte_carlo(
    function: Function,
    samples: int = 500,
    *,
    seed: int = 0,
    client: Any = None,
    workers: int | None = None,
    resume: PathLike | None = None,
    progress: Progress = None,
    **inputs: Any,
) -> MonteCarlo:
    """Call a function on a Latin hypercube sample of independent, uncertain inputs.

    Parameters
    ----------
    function, client, workers, resume, progress
        As for `sweep`.
    samples : int
        The number of cases.
    seed : int
        The same seed gives the same cases.
    **inputs
        Each ``(low, high)`` for a uniform distribution, ``(low, likeliest, high)`` for
        a triangular one, or one of `scipy.stats`. Values with a unit, as in
        ``("2 C", "8 C")``, reach the function as text with that unit.
    """
    count = to_count(samples, "samples", 2, MOST_CASES)
    if not inputs or "sample" in inputs:
        raise InputError(
            "Give the uncertain inputs by name, as in u=(2, 5). None may be 'sample'."
        )
    generator = np.random.default_rng(to_count(seed, "seed", 0, 2**63))
    # Each input has the same sample in whatever order they are given.
    shares = _hypercube(len(inputs), generator).random(count)
    columns, coordinates = {}, {}
    for name, column in zip(sorted(inputs), shares.T):
        values, unit = _drawn(name, inputs[name], column)
        columns[name] = [f"{v!r} {unit}" if unit else v for v in values.tolist()]
        coordinates[name] = "sample", values, {"units": unit} if unit else {}
    cases = [dict(zip(columns, row)) for row in zip(*columns.values())]
    runner = Runner(client, workers, resume, progress)
    return MonteCarlo(runner.dataset(function, cases, {"sample": count}, coordinates))


def _hypercube(dimensions: int, generator: np.random.Generator) -> Any:
    from scipy.stats.qmc import LatinHypercube

    # SciPy 1.15 renamed the argument.
    name = "rng" if "rng" in inspect.signature(LatinHypercube).parameters else "seed"
    return LatinHypercube(dimensions, **{name: generator})


def _drawn(name: str, given: Any, shares: Array) -> tuple[Array, str]:
    """The values that these shares of a distribution lie below, and their unit."""
    from scipy import stats

    refusal = InputError(
        f"{name} = {reprlib.repr(given)}: give (low, high) or (low, likeliest, high), "
        "ascending and in one unit, or a distribution such as scipy.stats.norm(5, 1)."
    )
    unit = ""
    if isinstance(given, (tuple, list)) and len(given) in (2, 3):
        if not (found := in_one_unit(given)) and {*map(type, given)} & {str}:
            raise refusal
        ends, unit = found or (to_si_array(given, "number", name), "")
        low, width = ends[0], ends[-1] - ends[0]
        if ends.ndim > 1 or not width > 0:
            raise refusal
        if len(ends) == 2:
            given = stats.uniform(low, width)
        else:
            given = stats.triang((ends[1] - low) / width, low, width)
    try:
        values = np.asarray((getattr(given, "ppf", None) or given.icdf)(shares), float)
    except (AttributeError, TypeError, ValueError):
        raise refusal from None
    if values.shape != shares.shape or not np.isfinite(values).all():
        raise refusal
    return values, unit

"""A number on ever finer meshes, until its error is known."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.summary import Summarised, decimals_for, figure_text, rounded
from .._base.units import Value, to_count, to_si
from .._errors import InputError, SolverError, brief, warn
from .._line.flowline import Flowline
from .._network.network import Network
from .._runs.meshes import cell_count, mesh_error, refined

#: The meshes that an error needs, and the most that are tried by default.
_FEWEST, _MOST = 3, 6


class Convergence(Summarised):
    """The result of `converge`. Where the function returns a dict, so do these.

    Attributes
    ----------
    value : float or dict
        On the finest mesh.
    error : float or dict
        How far that may be from the value on an infinitely fine mesh, in its own unit.
    converged : bool
        Whether every error is within the tolerance.
    cells : int
        Of the finest mesh, in all pipes.
    meshes : dict
        What the function returned, by the number of cells.
    """

    def __init__(self, meshes: dict[int, Any], tolerance: float) -> None:
        self.meshes, self.cells = meshes, max(meshes)
        self.value: Any = meshes[self.cells]
        named = isinstance(self.value, dict)
        self._series = {
            name: [each[name] if named else each for each in meshes.values()]
            for name in (self.value if named else ["Value"])
        }
        self._errors = {
            name: mesh_error(values, self.cells) if len(values) >= _FEWEST else math.inf
            for name, values in self._series.items()
        }
        self.error: Any = dict(self._errors) if named else self._errors["Value"]
        self._unsettled = [
            name
            for name, error in self._errors.items()
            if error == math.inf or error > tolerance * abs(self._series[name][-1])
        ]
        self.converged = not self._unsettled

    def plot(self, ax: Any = None) -> Any:
        """Plot each number against the cells, with its error; return the figure."""
        figure, axes = style.panels(len(self._series), ax=ax)
        cells = list(self.meshes)
        for (name, values), each in zip(self._series.items(), axes):
            each.plot(cells, values, "o-")
            band = values[-1] - self._errors[name], values[-1] + self._errors[name]
            if np.isfinite(band).all():
                look = dict(color=style.SKY, alpha=0.3, linewidth=0)
                each.axhspan(*band, label="Stated error", **look)
                style.legend(each)
            each.set(ylabel=style.literal(str(name).replace("_", " ")), xscale="log")
            each.minorticks_off()
            each.set_xticks(cells, [f"{count:,}" for count in cells])
        axes[-1].set_xlabel("Cells")
        return figure

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["Cells", *(f"{count:,}" for count in self.meshes), "error"]]
        for name, values in self._series.items():
            error = (
                f"± {rounded(self._errors[name], decimals_for(self._errors[name], 2))}"
            )
            rows.append([str(name), *map(figure_text, values), error])
        verdict = "Converged" if self.converged else "NOT converged"
        return f"{verdict} on {self.cells:,} cells", rows


def converge(
    function: Callable[[Any], Any],
    model: Flowline | Network,
    tolerance: Value = 0.05,
    *,
    max_cells: int | None = None,
) -> Convergence:
    """Call a function on ever finer meshes, until its number is known to a tolerance.

    It starts on the model's own mesh, and doubles the cells of every pipe at least
    twice. If the tolerance is not met it warns, and `converged` is false.

    Parameters
    ----------
    function : callable
        Takes a line or a network, and returns a number or a dict of numbers.
    model : Flowline or Network
    tolerance : float or str
        The error allowed, as a share of each number. So return a temperature as a
        difference, such as the rise above ambient.
    max_cells : int, optional
        The finest mesh to try, in all pipes; by default 32 times the model's.

    Raises
    ------
    SolverError, KeyboardInterrupt
        Either carries the `Convergence` of the meshes that were done as ``.partial``.
    """
    if not callable(function):
        raise InputError(f"function must be callable, got {brief(function)}.")
    if not isinstance(model, (Flowline, Network)) or not cell_count(model):
        raise InputError(
            f"model must be a Flowline or a Network with pipes: {brief(model)}."
        )
    share = to_si(tolerance, "fraction", "tolerance", positive=True, maximum=1)
    cells = cell_count(model)
    most = cells * 2 ** (_MOST - 1)
    if max_cells is not None:
        most = to_count(max_cells, "max_cells", cells * 2 ** (_FEWEST - 1))
    meshes: dict[int, Any] = {}
    for level in range(int(math.log2(most / cells)) + 1):
        finer = refined(model, 2**level) if level else model
        try:
            meshes[cell_count(finer)] = _checked(function(finer), meshes)
        except (SolverError, KeyboardInterrupt) as error:
            error.add_note(f"This was on the mesh of {cell_count(finer):,} cells.")
            if meshes:
                setattr(error, "partial", Convergence(meshes, share))
            raise
        if (found := Convergence(meshes, share)).converged:
            return found
    warn(
        f"{', '.join(map(str, found._unsettled))} is not known to {share:.3g} of "
        f"itself on {found.cells:,} cells. Use the stated error, raise max_cells, or "
        "ask for a number that depends less on single cells, such as a mean.",
        RuntimeWarning,
    )
    return found


def _checked(returned: Any, earlier: Mapping[int, Any]) -> Any:
    """What the function returned, as a float or a dict of them."""

    def number(value: Any) -> float:
        value = np.asarray(value)[()] if np.ndim(value) == 0 else value
        if not isinstance(value, numbers.Real) or math.isnan(value):
            raise InputError(
                "function must return a number or a dict of numbers, such as "
                f"line.steady().pressure_drop. It gave {type(value).__name__} "
                f"{str(value)[:60]!r}."
            )
        return float(value)

    if not isinstance(returned, Mapping) or not returned:
        found: Any = number(returned)
    else:
        found = {name: number(value) for name, value in returned.items()}
    names = [
        set(x) if isinstance(x, dict) else None for x in (found, *earlier.values())
    ]
    if names[0] != names[-1]:
        raise InputError("function must return the same names on every mesh.")
    return found

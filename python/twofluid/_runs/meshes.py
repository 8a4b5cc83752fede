"""Finer meshes of a model, and the error that their results show."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

#: The factor of safety on Richardson's estimate. Roache's is 1.25, for smooth flows.
_SAFETY = 1.5
#: A feature shorter than a cell, such as the level behind a bend, looks the same on
#: every mesh tried. It is allowed this share of one cell's part of the result.
_UNSEEN = 0.3
#: The same where the changes grow or reverse, which shows that such a feature matters.
#: That allowance stops at a share of the whole result, for meshes of very few cells.
_UNSEEN_IF_ERRATIC, _MOST_ERRATIC = 2.0, 0.05
#: A change below this share of the result says nothing of how it converges.
_NEGLIGIBLE = 1e-4
#: The bounds on how much of its error a result keeps when the cells are halved. The
#: scheme is of first order at worst, but a front or a level in a cell can be slower.
_FASTEST, _SLOWEST = 0.5, 0.8


def cell_count(model: Any) -> int:
    """In all the pipes of a line or a network."""
    return sum(pipe.cells for pipe in model._pipes().values())


def refined(model: Any, factor: int) -> Any:
    """A line or a network with that many times the cells in each pipe."""
    for name, pipe in model._pipes().items():
        model = model._with_pipe(name, pipe._refined(factor))
    return model


def mesh_error(values: Sequence[float], cells: int) -> float:
    """The error of the last of three or more results, each on twice the cells.

    It is Richardson's sum of the changes still to come, if each is the same share of
    the one before. A change that happens to be small, or changes sign, is not trusted.
    `cells` are those of the last mesh.
    """
    last = values[-3:]
    if last[0] == last[1] == last[2]:
        return 0.0
    if not all(map(math.isfinite, last)):
        return math.inf
    before, change = (b - a for a, b in itertools.pairwise(last))
    share = abs(change / before) if before else _SLOWEST
    share = min(max(share, _FASTEST), _SLOWEST) if change * before >= 0 else _FASTEST
    step = max(abs(change), _FASTEST * abs(before))
    shrinks = change * before > 0 and abs(change) < _SLOWEST * abs(before)
    smooth = shrinks or step < _NEGLIGIBLE * abs(last[2])
    erratic = 0.0 if smooth else min(_UNSEEN_IF_ERRATIC / cells, _MOST_ERRATIC)
    unseen = max(_UNSEEN / cells, erratic) * abs(last[2])
    return _SAFETY * step * share / (1 - share) + unseen


def first_mesh_error(values: Sequence[float], cells: int) -> float:
    """The error of the first of such results."""
    distance = 0.0 if values[0] == values[-1] else abs(values[-1] - values[0])
    return distance + mesh_error(values, cells)

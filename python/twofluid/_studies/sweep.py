"""A function over every combination of its arguments."""

from __future__ import annotations

import itertools
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._base.paths import PathLike
from .._base.progress import Progress
from .._base.units import is_quantity, is_sequence
from .._errors import InputError
from .outcome import Function
from .runner import MOST_CASES, Runner, check_count


def sweep(
    function: Function,
    client: Any = None,
    *,
    workers: int | None = None,
    resume: PathLike | None = None,
    progress: Progress = None,
    **axes: Any,
) -> Any:
    """Call a function on every combination of the axes, on all cores.

    Parameters
    ----------
    function : callable
        Takes a value of each axis by name. It returns a dict of numbers, text and
        arrays, or a `Profile` or `History`. Several threads call it at once.
    client : dask.distributed.Client, optional
        Run on this cluster. It needs the ``cluster`` extra.
    workers : int, optional
        The number of local threads; by default one for each core.
    resume : str or Path, optional
        A file that each case is added to as it ends. Cases that are already in it are
        not run again, unless they failed. Delete it when the function changes.
    progress : bool or callable, optional
        As for `Flowline.transient`. The cases themselves show no bars.
    **axes
        Each a list of values, or a dict of them by label. A single value goes to
        every case.

    Returns
    -------
    xarray.Dataset
        With a dimension for each axis, and a variable for each name returned. Where a
        case raised, ``failed`` is true, ``failure`` has the message, and numbers are
        NaN.

    Raises
    ------
    KeyboardInterrupt
        It carries the dataset of the finished cases as ``.partial``.
    """
    check_count({n: len(v) for n, v in axes.items() if is_sequence(v)})
    choices, coordinates = {}, {}
    for name, given in axes.items():
        choices[name], coordinates[name] = _axis(name, given)
    sizes = {n: len(choices[n]) for n in axes if coordinates[n][0]}
    check_count(sizes)
    cases = [dict(zip(axes, row)) for row in itertools.product(*choices.values())]
    runner = Runner(client, workers, resume, progress)
    return runner.dataset(function, cases, sizes, coordinates)


def _axis(name: str, given: Any) -> tuple[list[Any], tuple[Any, ...]]:
    """An axis's values, and its coordinate. That of a single value has no dimension."""
    attributes = {"units": f"{given.units:~}"} if is_quantity(given) else {}
    if isinstance(given, Mapping):
        values, labels = list(given.values()), list(given)
    elif isinstance(given, (set, frozenset)):
        values = labels = sorted(given, key=_label)
    elif is_sequence(given) or _is_iterable(given):
        each = given.values if hasattr(given, "dims") else given
        values = list(itertools.islice(each, MOST_CASES + 1))
        check_count({name: len(values)})
        labels = list(given.magnitude) if attributes else values
    else:
        return [given], ((), _label(given), {})
    if not values:
        raise InputError(f"{name} has no values. Give at least one.")
    labels = [_label(label) for label in labels]
    return values, ((name,), np.array(labels), attributes)


def _is_iterable(given: Any) -> bool:
    single = isinstance(given, (str, bytes)) or hasattr(given, "ndim")
    return isinstance(given, Iterable) and not (single or is_quantity(given))


def _label(value: Any) -> Any:
    if isinstance(value, (np.generic, np.ndarray)) and not value.ndim:
        value = value.item()
    if isinstance(value, numbers.Real) and not isinstance(value, int):
        return float(value)
    return value if isinstance(value, int) else str(value)

"""A function over every combination of its arguments."""

from __future__ import annotations

import contextlib
import inspect
import itertools
import math
import numbers
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._base.paths import PathLike
from .._base.progress import Progress, reporter
from .._base.units import is_quantity, is_sequence
from .._errors import InputError
from .gather import STATUS, to_dataset
from .journal import Journal
from .outcome import Case, Function, Outcome
from .workers import on_cluster, on_threads, thread_count

MOST_CASES = 10_000_000
_NOT_RUN = Outcome({}, "Not run: the study was stopped.")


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


def check_count(sizes: Mapping[str, int]) -> None:
    """Refuse axes of these lengths if they make too many cases."""
    if math.prod(sizes.values()) > MOST_CASES:
        raise InputError(
            f"The axes {sizes} make more than {MOST_CASES:,} cases. Give fewer values, "
            "or sample them with tf.monte_carlo."
        )


class Runner(NamedTuple):
    """How a study's cases are run. The fields are `sweep`'s arguments."""

    client: Any = None
    workers: int | None = None
    resume: PathLike | None = None
    progress: Progress = None

    def dataset(
        self,
        function: Function,
        cases: Sequence[Case],
        sizes: Mapping[str, int],
        coordinates: dict[str, Any],
    ) -> Any:
        """Run cases that fill the `sizes` row by row, and warn if any fails."""
        _check_call(function, cases[0])
        outcomes = [_NOT_RUN] * len(cases)
        try:
            self.fill(outcomes, function, cases)
        except BaseException as error:
            if done := sum(outcome is not _NOT_RUN for outcome in outcomes):
                error.add_note(
                    f"The {done:,} finished cases are this exception's .partial "
                    "(at a prompt: sys.last_value.partial)."
                )
            if done or isinstance(error, KeyboardInterrupt):
                setattr(error, "partial", to_dataset(outcomes, sizes, coordinates))
            raise
        dataset = to_dataset(outcomes, sizes, coordinates)
        if failures := [text for text in dataset["failure"].values.flat if text]:
            warnings.warn(
                f"{len(failures):,} of {len(cases):,} cases failed; the variable "
                f"'failure' has each message. The first: {failures[0]}",
                RuntimeWarning,
                stacklevel=3,
            )
        return dataset

    def fill(
        self, outcomes: list[Outcome], function: Function, cases: Sequence[Case]
    ) -> None:
        """Put each case's outcome in its place as it ends."""
        count = thread_count(self.client, self.workers)
        journal = None if self.resume is None else Journal(self.resume, list(cases[0]))
        waiting = {}
        for index, case in enumerate(cases):
            if journal and (found := journal.get(case)):
                outcomes[index] = found
            else:
                waiting[index] = case
        done = len(cases) - len(waiting)

        def keep(index: int, outcome: Outcome) -> None:
            nonlocal done
            outcomes[index], done = outcome, done + 1
            if journal:
                journal.add(cases[index], outcome)

        pauses: Any
        if self.client is None or not waiting:
            pauses = on_threads(function, waiting, keep, count)
        else:
            pauses = on_cluster(function, waiting, keep, self.client)
        title = f"{len(cases):,} cases"
        with reporter(self.progress, title) as report, contextlib.closing(pauses):
            for _ in pauses:
                report(done / len(cases))
            report(1.0)


def _check_call(function: Function, case: Case) -> None:
    if not callable(function):
        raise InputError(f"function must be a function, got {function!r}.")
    if not case:
        raise InputError("There is nothing to vary. Give values by name: rate=[5, 10].")
    if clash := [name for name in STATUS if name in case]:
        raise InputError(f"Every study has a result named {clash[0]!r}. Rename yours.")
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return
    try:
        signature.bind(**case)
    except TypeError as error:
        raise InputError(
            f"The function takes {signature}, but is given {', '.join(case)}: {error}."
        ) from None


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

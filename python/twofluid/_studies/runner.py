"""Running a study's cases, and gathering what they return."""

from __future__ import annotations

import contextlib
import inspect
import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from .._base.paths import PathLike
from .._base.progress import Progress, reporter
from .._errors import InputError, brief
from .gather import STATUS, to_dataset
from .journal import Journal
from .outcome import Case, Function, Outcome
from .workers import on_cluster, on_threads, thread_count

MOST_CASES = 10_000_000
_NOT_RUN = Outcome({}, "Not run: the study was stopped.")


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
        raise InputError(f"function must be a function, got {brief(function)}.")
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

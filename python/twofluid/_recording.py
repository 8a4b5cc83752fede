"""Running a simulation through its output times."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ._dotnet import core, to_net, translate_errors
from ._errors import InputError, SolverError
from ._results.history import History
from ._results.result import Frames
from ._units import Array, Value, to_si

if TYPE_CHECKING:
    from ._simulation import Simulation

Progress = bool | Callable[[float], object] | None
_R = TypeVar("_R")

#: The solver returns to Python this often, for progress and Ctrl-C.
CHUNK_SECONDS = 0.1
_BAR_AFTER_SECONDS = 2.0
_DEFAULT_INTERVALS = 100
_MOST_VALUES = 100_000_000


def output_times(duration: Value, every: Value, cells: int) -> Array:
    """The times to store, from 0 to `duration`."""
    end = to_si(duration, "time", "duration", positive=True)
    if every is None:
        step = end / _DEFAULT_INTERVALS
    else:
        step = to_si(every, "time", "every", positive=True)
    most = _MOST_VALUES / max(cells, 10)
    if end / step > most:
        raise InputError(
            f"duration={duration!r} with every={every!r} would store {end / step:.3g} "
            f"profiles of {cells} cells, more than {_MOST_VALUES:,} values of each "
            f"variable. Make every at least {end / most:.3g} s."
        )
    count = max(1, math.ceil(end / step - 1e-9))
    return np.append(np.arange(count) * step, end)


def record(simulation: Simulation, times: Array, progress: Progress) -> History:
    """Run to the last of the times, storing a profile at each."""
    run, net_times = simulation._core, to_net(times)
    chunks = [Frames.from_net(core("Solvers.History")([run.Profile]))]

    def history() -> History:
        run.RecordNow()
        chunks.append(Frames.from_net(run.TakeRecord()))
        return History._of(Frames.join(chunks), simulation._line, simulation.steps)

    def pauses() -> Iterator[float]:
        while not run.Record(net_times, CHUNK_SECONDS):
            chunks.append(Frames.from_net(run.TakeRecord()))
            yield simulation.time / times[-1]

    return follow(pauses(), history, progress)


def follow(
    pauses: Iterator[float], history: Callable[[], _R], progress: Progress
) -> _R:
    """Drive a run that yields the part of it that is done, and return its history."""
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputError(
            f"progress must be True, False, None or a function, got {progress!r}."
        )
    try:
        with _reporter(progress) as report, translate_errors():
            for done in pauses:
                report(done)
            report(1.0)
    except (SolverError, KeyboardInterrupt) as error:
        partial: Any = history()
        setattr(error, "partial", partial)
        error.add_note(
            f"The run up to {partial.time[-1]:g} s is this exception's .partial "
            "(at a prompt: sys.last_value.partial)."
        )
        raise
    return history()


@contextlib.contextmanager
def _reporter(progress: Progress) -> Iterator[Callable[[float], object]]:
    """A function to call with the part of the run that is done."""
    if callable(progress):
        yield progress
        return
    wait = {None: _BAR_AFTER_SECONDS, True: 0.0, False: math.inf}[progress]
    shown_from = time.monotonic() + wait
    with contextlib.ExitStack() as stack:
        bar = None

        def report(done: float) -> None:
            nonlocal bar
            if bar is None and time.monotonic() >= shown_from:
                from tqdm.auto import tqdm

                layout = "{l_bar}{bar}| {elapsed}<{remaining}"
                bar = stack.enter_context(
                    tqdm(desc="Simulating", total=1.0, initial=done, bar_format=layout)
                )
            if bar is not None:
                bar.update(done - bar.n)

        yield report

"""Showing how far a calculation has come, and stopping it."""

from __future__ import annotations

import contextlib
import contextvars
import math
import threading
import time
from collections.abc import Callable, Iterator

from .._errors import InputError

Progress = bool | Callable[[float], object] | None
#: The solver returns to Python this often, for progress and Ctrl-C.
CHUNK_SECONDS = 0.1
#: Inside a study's case, what tells it to stop.
STUDY_STOP = contextvars.ContextVar[threading.Event | None]("stop", default=None)
_BAR_AFTER_SECONDS = 2.0


@contextlib.contextmanager
def reporter(
    progress: Progress, title: str = "Simulating"
) -> Iterator[Callable[[float], object]]:
    """A function to call with the part of the run that is done."""
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputError(
            f"progress must be True, False, None or a function, got {progress!r}."
        )
    if (stop := STUDY_STOP.get()) is not None:

        def quietly(done: float) -> None:
            if stop and stop.is_set() and done < 1:
                raise KeyboardInterrupt
            if callable(progress):
                progress(done)

        yield quietly
        return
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
                # A text bar: the notebook one fails or warns without recent widgets.
                from tqdm import tqdm

                layout = "{l_bar}{bar}| {elapsed}<{remaining}"
                bar = stack.enter_context(
                    tqdm(desc=title, total=1.0, initial=done, bar_format=layout)
                )
            if bar is not None:
                bar.update(done - bar.n)

        yield report

"""Showing how far a calculation has come, and stopping it."""

from __future__ import annotations

import contextlib
import contextvars
import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import ContextManager

from .._errors import InputError, brief

Progress = bool | Callable[[float], object] | None
#: The solver returns to Python this often, for progress and Ctrl-C.
CHUNK_SECONDS = 0.1
#: Inside a study's case, what tells it to stop.
STUDY_STOP = contextvars.ContextVar[threading.Event | None]("stop", default=None)
_BAR_AFTER_SECONDS = 2.0
#: The least time between two updates of a notebook's bar, and two lines of a log.
_NOTEBOOK_SECONDS, _LOG_SECONDS = 0.5, 30.0
_Show = Callable[[float], object]


@contextlib.contextmanager
def reporter(
    progress: Progress, title: str = "Simulating"
) -> Iterator[Callable[[float], object]]:
    """A function to call with the part of the run that is done."""
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputError(
            f"progress must be True, False, None or a function, got {brief(progress)}."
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
    if progress is False:
        yield lambda done: None
        return
    started = time.monotonic()
    shown_from = started + (0.0 if progress else _BAR_AFTER_SECONDS)
    with contextlib.ExitStack() as stack:
        show = None

        def report(done: float) -> None:
            nonlocal show
            if show is None and time.monotonic() >= shown_from:
                show = stack.enter_context(_display(title, started, bool(progress)))
            if show is not None:
                show(done)

        yield report


def _display(title: str, started: float, asked: bool) -> ContextManager[_Show]:
    """What suits the place where the output goes."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if getattr(shell, "kernel", None) is not None:
        return _in_notebook(title, started)
    if sys.stderr is not None and sys.stderr.isatty():
        return _in_terminal(title)
    return _in_log(title, started, asked)


def _status(done: float, started: float) -> str:
    """Such as "40% after 00:20, about 00:30 left"."""
    from tqdm import tqdm

    spent = time.monotonic() - started
    status = f"{int(100 * done)}% after {tqdm.format_interval(spent)}"
    if not 0.01 < done < 1:
        return status
    return f"{status}, about {tqdm.format_interval(spent * (1 - done) / done)} left"


@contextlib.contextmanager
def _in_notebook(title: str, started: float) -> Iterator[_Show]:
    """A bar among the cell's outputs, which needs no widgets, and goes when it ends."""
    from IPython.display import DisplayHandle

    handle, shown_at = DisplayHandle(), -math.inf
    marked = {"raw": True, "metadata": {"twofluid": "progress"}}

    def show(done: float) -> None:
        nonlocal shown_at
        if time.monotonic() >= shown_at + _NOTEBOOK_SECONDS:
            send = handle.display if shown_at < 0 else handle.update
            text, shown_at = f"{title}: {_status(done, started)}", time.monotonic()
            bar = f'<progress value="{done:.3f}"></progress> {text}'
            send({"text/html": bar, "text/plain": text}, **marked)

    try:
        yield show
    finally:
        handle.update({"text/html": "", "text/plain": ""}, **marked)


@contextlib.contextmanager
def _in_terminal(title: str) -> Iterator[_Show]:
    from tqdm import tqdm

    layout = "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(desc=title, total=1.0, bar_format=layout) as bar:
        yield lambda done: bar.update(done - bar.n)


@contextlib.contextmanager
def _in_log(title: str, started: float, asked: bool) -> Iterator[_Show]:
    """Whole lines, ten at most, and none for a short run unless they were asked for."""
    written_at, tenths = started, 0

    def show(done: float) -> None:
        nonlocal written_at, tenths
        is_due = time.monotonic() >= written_at + _LOG_SECONDS
        is_last = done >= 1 and (asked or tenths > 0)
        if int(10 * done) > tenths and (is_due or is_last) and sys.stderr is not None:
            written_at, tenths = time.monotonic(), int(10 * done)
            print(f"{title}: {_status(done, started)}", file=sys.stderr, flush=True)

    yield show

"""Where cases run: on this machine's threads, or on a Dask cluster.

Solver calls release the GIL, so threads use every core, and take any lambda or closure.
"""

from __future__ import annotations

import contextvars
import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .._base.progress import CHUNK_SECONDS, STUDY_STOP
from .._base.units import to_count
from .._errors import InputError, brief
from .outcome import Case, Function, Outcome, run_case

Keep = Callable[[int, Outcome], object]

#: How long an interrupted study waits for its running cases to end.
_GRACE_SECONDS = 2.0
_BATCHES_PER_THREAD = 8
_LARGEST_BATCH = 16


def thread_count(client: Any, workers: int | None) -> int:
    """The checked number of local threads. A study inside a case gets one."""
    if client is not None and not hasattr(client, "scheduler_info"):
        raise InputError(
            f"client must be a dask.distributed.Client, got {brief(client)}. Dask "
            "comes with pip install 'twofluid[cluster]'. Values to vary are given by "
            "name."
        )
    if workers is not None:
        if client is not None:
            raise InputError(
                f"workers={workers!r} counts local threads: leave it out with client=."
            )
        return to_count(workers, "workers", maximum=1024)
    if STUDY_STOP.get() is not None:
        return 1
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def on_threads(
    function: Function, cases: dict[int, Case], keep: Keep, count: int
) -> Iterator[None]:
    """Run the cases, yielding now and then. Closing the iterator stops them."""
    waiting, lock, stop = iter(cases.items()), threading.Lock(), threading.Event()
    raised: list[BaseException] = []

    def work(ended: threading.Event) -> None:
        try:
            while not stop.is_set():
                with lock:
                    taken = next(waiting, None)
                if taken is None:
                    return
                index, case = taken
                outcome = run_case(function, case, stop)
                with lock:
                    if listening:
                        keep(index, outcome)
        except BaseException as error:
            raised.append(error)
            stop.set()
        finally:
            ended.set()

    if count == 1:
        for index, case in waiting:
            keep(index, run_case(function, case, STUDY_STOP.get() or stop))
            yield
        return
    listening, ends = True, []
    try:
        for _ in range(min(count, len(cases))):
            ends.append(threading.Event())
            run = contextvars.copy_context().run
            threading.Thread(target=run, args=(work, ends[-1]), daemon=True).start()
        for ended in ends:
            while not (ended.wait(CHUNK_SECONDS) or raised):
                yield
    finally:
        stop.set()
        deadline = time.monotonic() + _GRACE_SECONDS
        try:
            for ended in ends:
                ended.wait(max(0, deadline - time.monotonic()))
        finally:
            with lock:
                listening = False
    if raised:
        raise raised[0]


def on_cluster(
    function: Function, cases: dict[int, Case], keep: Keep, client: Any
) -> Iterator[None]:
    """As `on_threads`. Dask runs again whatever a lost worker held.

    It gives up on all that a worker held if that keeps dying. Such cases are tried
    singly, and then one at a time, so that only a case that kills its worker fails.
    """
    import cloudpickle
    from distributed import KilledWorker, as_completed

    if client.status != "running":
        raise InputError(f"client is {client.status}. Give one that is running.")
    try:
        packed = cloudpickle.dumps((function, cases))
    except Exception as error:  # an object may refuse in any way
        raise InputError(
            f"The function or its values cannot be sent to the cluster ({error}). Open "
            "files, locks and simulations inside the function, not outside it."
        ) from error
    lost: dict[int, BaseException] = {}
    futures: dict[Any, Sequence[int]] = {}

    def attempt(batches: Sequence[Sequence[int]]) -> Iterator[None]:
        # Unlike scattered data, a task's result is made again when its worker dies.
        job = client.submit(_Job, packed, pure=False)
        futures.update(
            zip(client.map(_run_batch, batches, job=job, pure=False), batches)
        )
        for future in as_completed(list(futures), loop=client.loop):
            try:
                outcomes = future.result()
            except KilledWorker as error:
                lost.update(dict.fromkeys(futures[future], error))
            else:
                for index, outcome in zip(futures[future], outcomes):
                    lost.pop(index, None)
                    keep(index, outcome)
            del futures[future]
            yield

    indices, threads = list(cases), max(1, sum(client.nthreads().values()))
    size = min(_LARGEST_BATCH, len(cases) // (_BATCHES_PER_THREAD * threads) or 1)
    try:
        yield from attempt([indices[i : i + size] for i in range(0, len(cases), size)])
        if size > 1 and lost:
            yield from attempt([[index] for index in lost])
        for index in list(lost):
            yield from attempt([[index]])
    finally:
        if futures and client.status == "running":
            client.cancel(list(futures))
    for index, cause in lost.items():
        keep(index, Outcome.of_error(cause))


class _Job:
    """A study on a worker, which unpacks it once, so cases share its fluids' tables."""

    def __init__(self, packed: bytes) -> None:
        import cloudpickle

        self._packed = packed
        self.function, self.cases = cloudpickle.loads(packed)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Job, (self._packed,)


def _run_batch(indices: Sequence[int], job: _Job) -> list[Outcome]:
    return [run_case(job.function, job.cases[i], threading.Event()) for i in indices]

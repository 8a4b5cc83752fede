"""Where cases run: on this machine's threads, or on a Dask cluster.

Solver calls release the GIL, so threads use every core, and take any lambda or closure.
"""

from __future__ import annotations

import contextvars
import functools
import os
import threading
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .._base.progress import CHUNK_SECONDS, STUDY_STOP
from .._base.units import to_count
from .._errors import InputError, brief, warn
from .outcome import Case, Function, Outcome, run_case

Keep = Callable[[int, Outcome], object]

#: How long an interrupted study waits for its running cases to end.
_GRACE_SECONDS = 2.0
_BATCHES_PER_THREAD = 8
_LARGEST_BATCH = 16
#: How often a cluster's results are looked for, and how long its silence is normal.
_POLL_SECONDS, _PATIENCE_SECONDS = 0.02, 60.0
_unpacking = threading.Lock()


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

    if client.status != "running":
        raise InputError(f"client is {client.status}. Give one that is running.")
    try:
        packed = cloudpickle.dumps((function, cases))
    except Exception as error:  # an object may refuse in any way
        raise InputError(
            f"The function or its values cannot be sent to the cluster ({error}). Open "
            "files, locks and simulations inside the function, not outside it."
        ) from error
    # The scheduler keeps the study, so that no task needs anything from another worker.
    # Dask can wait for ever on a transfer from a worker that has died.
    study = f"twofluid-study-{uuid.uuid4().hex}"
    client.set_metadata([study], packed)
    lost: dict[int, BaseException] = {}
    futures: dict[Any, Sequence[int]] = {}

    def attempt(batches: Sequence[Sequence[int]]) -> Iterator[None]:
        tasks = client.map(_run_batch, batches, study=study, pure=False)
        futures.update(zip(tasks, batches))
        for future in _as_they_end(list(futures), client):
            if future is not None:
                batch = futures[future]
                found = _fetched(future)
                if isinstance(found, BaseException):
                    lost.update(dict.fromkeys(batch, found))
                else:
                    for index, outcome in zip(batch, found):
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
        if client.status == "running":
            client.cancel(list(futures))
            client.set_metadata([study], None)
    for index, cause in lost.items():
        keep(index, Outcome.of_error(cause))


def _as_they_end(futures: list[Any], client: Any) -> Iterator[Any]:
    """Each future as it ends, and None now and then while none does.

    A cluster with no workers may be waiting in a queue, so that is only a warning.
    """
    from distributed import as_completed

    ended, left = as_completed(futures, loop=client.loop), len(futures)
    checked_at, has_warned = time.monotonic(), False
    while left:
        if ready := ended.next_batch(block=False):
            left, checked_at = left - len(ready), time.monotonic()
            yield from ready
            continue
        if time.monotonic() > checked_at + _PATIENCE_SECONDS and not has_warned:
            checked_at, has_warned = time.monotonic(), not client.nthreads()
            if has_warned:
                warn(
                    "The cluster has no workers, and the study is waiting for some. "
                    "Start them, or interrupt it: the finished cases are kept.",
                    RuntimeWarning,
                )
        time.sleep(_POLL_SECONDS)
        yield None


def _fetched(future: Any) -> list[Outcome] | BaseException:
    """The outcomes of a batch that has ended, or why they were lost.

    If their worker dies before they are fetched, Dask is not waited for without end.
    """
    from distributed import KilledWorker

    patience = _PATIENCE_SECONDS
    while True:
        try:
            return list(future.result(timeout=patience))
        except KilledWorker as error:
            return error
        except TimeoutError:
            if future.status != "finished":  # or else the transfer is merely slow
                return TimeoutError("The worker that held this case's result was lost.")
            patience *= 2


@functools.lru_cache(maxsize=4)
def _unpacked(study: str) -> Any:
    """A study's function and cases, once on a worker, so cases share fluid tables."""
    import cloudpickle
    from distributed import get_client

    return cloudpickle.loads(get_client().get_metadata([study]))


def _run_batch(indices: Sequence[int], study: str) -> list[Outcome]:
    with _unpacking:
        function, cases = _unpacked(study)
    return [run_case(function, cases[i], threading.Event()) for i in indices]

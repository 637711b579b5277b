"""Runs one function over many items in worker processes, and gives the results back in order."""

import os
import queue
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from spicebench.runtime.interrupts import stop_if_interrupted
from spicebench.runtime.worker import Worker

T = TypeVar("T")
R = TypeVar("R")

_BACKLOG = 8
"""Items in hand for each worker: enough that one slow item does not leave the other workers idle."""


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def worker_count(asked: int | None, items: int, items_per_worker: int) -> int:
    """Unless a number is asked for: one a core, if each gets enough items to repay starting it."""
    return max(min(asked, items) if asked else min(usable_cores(), items // items_per_worker), 1)


def ordered_map(
    function: Callable[[T], R],
    items: Iterable[T],
    jobs: int | None = None,
    on_failure: Callable[[T, Exception], R] | None = None,
) -> Generator[R, None, None]:
    """`map`, on `jobs` processes (default: one a core; with one job, in this process).

    `function` and the items must pickle. Items are drawn as they are needed, so there may be any number.
    If a call raises, or its process dies, `on_failure` supplies the result; without it the error is raised.
    """
    jobs = jobs or usable_cores()

    def guarded(call: Callable[[T], R], item: T) -> R:
        try:
            return call(item)
        except Exception as error:
            if on_failure is None:
                raise
            return on_failure(item, error)
        finally:
            stop_if_interrupted()

    if jobs == 1:
        yield from (guarded(function, item) for item in items)
        return

    workers = [Worker() for _ in range(jobs)]
    idle: queue.LifoQueue[Worker] = queue.LifoQueue()
    for worker in workers:
        idle.put(worker)

    def in_worker(item: T) -> R:
        worker = idle.get()
        try:
            return worker.call(function, item)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(jobs)
    pending: deque[Future[R]] = deque()
    try:
        for item in items:
            pending.append(threads.submit(guarded, in_worker, item))
            while pending and (pending[0].done() or len(pending) >= _BACKLOG * jobs):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.stop()

"""Spread work over the machine's cores. New processes import this module before Django is set up."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

import django

Task = TypeVar("Task")
Done = TypeVar("Done")

# More would only wait for the one process that reads and writes.
MOST_PROCESSES = 3
GC_THRESHOLD = 50_000  # scoring makes many small containers, and no cycles


def usable_processes() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_PROCESSES)


def new_pool(processes: int) -> ProcessPoolExecutor:
    # A fork would share the database connection and copy the locks of a job's threads.
    return ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _start)


def in_order(
    work: Callable[[Task], Done], tasks: Iterable[Task], processes: int, most_ahead: int
) -> Generator[Done, None, None]:
    """Like `map`, only a few tasks ahead so that memory stays flat. `work` must not use the database."""
    if processes == 1:
        yield from map(work, tasks)
        return
    pool = new_pool(processes)
    ahead: deque[Future[Done]] = deque()
    try:
        for task in tasks:
            ahead.append(pool.submit(work, task))
            if len(ahead) > most_ahead:
                yield ahead.popleft().result()
        while ahead:
            yield ahead.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """For the process that reads and stores, which goes on to other work."""
    usual = gc.get_threshold()
    gc.set_threshold(GC_THRESHOLD)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)  # the parent, which holds the database while it writes, should not wait for a core
    django.setup()
    gc.freeze()
    gc.set_threshold(GC_THRESHOLD)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)

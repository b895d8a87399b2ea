"""Spread work over the machine's cores. New processes import this module before Django is set up."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ProcessPoolExecutor
from typing import TypeVar

import django

Task = TypeVar("Task")
Done = TypeVar("Done")

# More would only wait for the one process that reads and writes.
MOST_PROCESSES = 3


def usable_processes() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_PROCESSES)


def new_pool(processes: int) -> ProcessPoolExecutor:
    # A fork would share the database connection and copy the locks of a job's threads.
    return ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _start)


def in_order(
    work: Callable[[Task], Done], tasks: Iterable[Task], processes: int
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
            if len(ahead) > processes + 1:
                yield ahead.popleft().result()
        while ahead:
            yield ahead.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    django.setup()
    gc.freeze()
    gc.set_threshold(50_000)  # scoring makes many small containers, and no cycles


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)

"""Putting the machine's other cores to work."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from typing import Any, TypeVar

Found = TypeVar("Found")

_inherited: list[Callable[[], Any]] = []  # in a forked worker: the jobs, which need no pickling


def usable_cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)  # a cluster's job may use only some
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def _can_fork() -> bool:
    return sys.platform == "linux" and hasattr(os, "fork")


def workers(count: int) -> AbstractContextManager[Executor]:
    """A single one is a thread."""
    return _started(_processes(count) if count > 1 else ThreadPoolExecutor(1))


@contextmanager
def side_by_side(jobs: Sequence[Callable[[], Found]], helpers: int) -> Iterator[Iterator[Found]]:
    """What each of some short jobs returns. So many other processes start on them now, and the
    caller is free until it asks. Without fork, a helper would take longer to start than the jobs,
    so they are done as it asks."""
    if (count := min(helpers, len(jobs))) < 1 or not _can_fork():
        yield (job() for job in jobs)
        return
    with _started(_processes(count, jobs)) as pool:
        yield pool.map(_do_inherited, range(len(jobs)))


def _processes(count: int, jobs: Sequence[Callable[[], Any]] = ()) -> Executor:
    """Forked where that is safe, since they then have all that is imported and read already."""
    context = multiprocessing.get_context("fork" if _can_fork() else None)
    return ProcessPoolExecutor(count, context, initializer=_serve_the_parent, initargs=(jobs,))


@contextmanager
def _started(pool: Executor) -> Iterator[Executor]:
    try:
        pool.submit(int).result()  # forks now, before there are threads
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _do_inherited(index: int) -> Any:
    return _inherited[index]()


def _serve_the_parent(jobs: Sequence[Callable[[], Any]]) -> None:
    """Ctrl-C is the parent's to handle, and a worker must not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _inherited[:] = jobs

    def end_with_it() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_it, daemon=True).start()

"""Settings for a process that is hamsolver's own, and spends much of its life on imports."""

import atexit
import gc
import os
import sys

_finished: list[int] = []


def start_briskly() -> None:
    """Call before the libraries are imported."""
    # At the usual rate, looking for garbage among their objects takes a fifth of the time.
    gc.set_threshold(500_000)
    # No matrix here is large enough for BLAS's threads, which would spin on the other cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches all that is installed
    atexit.register(_leave)  # first, so that it comes after all others


def finish_briskly(status: int) -> None:
    """Call when all files are closed. The exit then has this status, and does not take the
    libraries apart object by object."""
    _finished.append(status)


def _leave() -> None:
    for status in _finished:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        os._exit(status)

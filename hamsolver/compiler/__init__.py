"""How kernels are compiled, kept and called. Only `translation/` imports numba, which takes as
long as a wall takes to solve, and so is left alone while the cache has the machine code."""

import mmap
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from hamsolver.compiler.calling import Kernel
from hamsolver.compiler.marks import FUNCTIONS, METHODS

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Callable[..., None]) -> Kernel:
    """Compile a function that Python calls, and cache it on disk. It returns nothing, and lets
    other threads run meanwhile."""
    return Kernel(compiled(function))


def compiled(function: Function) -> Function:
    """Let kernels call this function. It stays plain Python for other callers."""
    FUNCTIONS.append((function, False))
    return function


def inlined(function: Function) -> Function:
    """Like `compiled`, for a function where a call would cost more than the work."""
    FUNCTIONS.append((function, True))
    return function


def summing(function: Function) -> Function:
    """Like `compiled`, but free to add in any order, which lets a sum vectorise."""
    function.compiler_options = {"fastmath": {"contract", "reassoc"}}  # type: ignore[attr-defined]
    return compiled(function)


def expose_method(name: str) -> None:
    """Let kernels call the method of this name on any NamedTuple class that defines it."""
    METHODS.append(name)


def record(layout: np.dtype[Any]) -> Any:
    """A zeroed structure that Python and compiled code both read and write by attribute."""
    # Pages straight from the system are aligned, and cost nothing until they are touched.
    pages = mmap.mmap(-1, layout.itemsize, access=mmap.ACCESS_COPY)
    return np.frombuffer(pages, _with_attributes(layout))[0]


@lru_cache(maxsize=32)  # a kernel finds its code faster for the very same dtype
def _with_attributes(layout: np.dtype[Any]) -> np.dtype[Any]:
    return np.dtype((np.record, layout))

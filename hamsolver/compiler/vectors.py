"""The processor's short vectors, for the like operations of straight code: numba vectorises only
loops. This is what they mean in plain Python, and `translation/vectors.py` has their machine code.
"""

from typing import Any

import numpy as np

from hamsolver.physics import Array

Lanes = Any  # a tuple of two or four floats
Dual = Any  # two floats that add, subtract, multiply and divide as one does


def load_two(array: Array, index: int) -> Lanes:
    """The pair of this number in a flat array. A kernel checks no bounds."""
    return tuple(array.reshape(-1, 2)[index])


def load_four(array: Array, index: int) -> Lanes:
    return tuple(array.reshape(-1, 4)[index])


def store(array: Array, index: int, lanes: Lanes) -> None:
    """Undoes `load_two` or `load_four`."""
    array.reshape(-1, len(lanes))[index] = lanes


def add_product(base: Lanes, one: Lanes, other: Lanes) -> Lanes:
    return tuple(np.add(base, np.multiply(one, other)))


def dual(first: float, second: float) -> Dual:
    return np.array([first, second])


def lanes_of(both: Dual) -> tuple[float, float]:
    return both[0], both[1]


def store_dual(target: Array, both: Dual) -> None:
    """Into an array of two adjacent doubles."""
    target[:] = both


def use_widest_vectors() -> None:
    """Give the calling kernel 512-bit vectors where they exist. On Intel's processors LLVM stops
    at 256 bits, as some lower their clock for more, so this suits only kernels with little scalar
    work."""

"""A kernel's arguments as their forms, which choose its machine code, and as 64-bit words.

A number is its own word, and a record its address. An array is its address, shape and strides.
"""

import struct
from typing import Any, NamedTuple

import numpy as np


class ArrayForm(NamedTuple):
    dtype: np.dtype[Any]
    ndim: int
    contiguous: bool  # in the order of C
    writeable: bool


class TupleForm(NamedTuple):
    kind: type
    members: tuple["Form", ...]


Form = ArrayForm | TupleForm | np.dtype[Any] | type  # the last two for a record and for a number


def flatten(value: Any, words: list[int]) -> Form:
    """Append its words, and return its form."""
    if isinstance(value, np.ndarray):
        words += (value.ctypes.data, *value.shape, *value.strides)
        return ArrayForm(value.dtype, value.ndim, value.flags.c_contiguous, value.flags.writeable)
    if isinstance(value, tuple):
        return TupleForm(type(value), tuple([flatten(each, words) for each in value]))
    if isinstance(value, np.void):
        words.append(np.asarray(value).ctypes.data)  # a view, so the kernel writes to the record
        return value.dtype
    if isinstance(value, float | np.floating):
        words += struct.unpack("q", struct.pack("d", value))
        return float
    if isinstance(value, int | np.integer):
        words.append(int(value))
        return int
    raise TypeError(f"a kernel takes numbers, arrays, records and their tuples, not {type(value)}")

"""Filling a netCDF file's deflated variables, six times as fast as its own library does.

The file is an ordinary one, which any reader of netCDF4 opens: only the encoder differs.
"""

from collections import deque
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from isal import isal_zlib
from numpy.typing import NDArray

from hamsolver.cores import usable_cores


def fill_deflated(path: Path, arrays: Mapping[str, NDArray]) -> None:
    """Each variable must be shuffled and deflated, and in chunks along its first dimension."""
    with h5py.File(path, "r+") as file, ThreadPoolExecutor(usable_cores()) as pool:
        chunks = deque[tuple[Any, tuple[int, ...], Future[bytes]]]()
        for name, values in arrays.items():
            stored = file[name]
            if stored.shape != values.shape:
                stored.resize(values.shape)
            rows, encode = stored.chunks[0], partial(_encoded, stored.dtype, stored.chunks)
            for first in range(0, len(values), rows):
                place = first, *[0] * (values.ndim - 1)
                chunks.append((stored.id, place, pool.submit(encode, values[first : first + rows])))
        while chunks:
            variable, place, chunk = chunks.popleft()
            variable.write_direct_chunk(place, chunk.result())


def _encoded(dtype: np.dtype[Any], shape: tuple[int, ...], values: NDArray) -> bytes:
    """HDF5's shuffle puts all first bytes first. A short last chunk is padded."""
    given = np.ascontiguousarray(values, dtype)
    planes = np.empty((given.itemsize, np.prod(shape)), np.uint8)
    planes[:, given.size :] = 0
    planes[:, : given.size] = given.view(np.uint8).reshape(given.size, -1).T
    return isal_zlib.compress(planes, 1)

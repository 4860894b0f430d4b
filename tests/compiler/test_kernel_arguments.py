"""What a kernel sees of its arguments, against the same function in plain Python."""

from typing import NamedTuple

import numpy as np
import pytest

from hamsolver.compiler import kernel, record
from hamsolver.compiler.vectors import (
    add_product,
    dual,
    lanes_of,
    load_four,
    load_two,
    store,
    store_dual,
)

COUNTER = np.dtype([("calls", np.int64), ("by_row", float, 4)])


class Weighted(NamedTuple):
    counter: object
    weights: tuple


@kernel
def add_rows(table, weighted, offset):
    scale, shift = weighted.weights
    weighted.counter.calls += offset
    for row in range(table.shape[0]):
        for column in range(table.shape[1]):
            weighted.counter.by_row[row] += scale * (column + 1) * table[row, column] + shift


def read_only(array):
    array.flags.writeable = False
    return array


TABLE = np.random.default_rng(0).integers(-99, 99, (4, 6)).astype(float)
TABLES = {
    "plain": TABLE,
    "a slice": TABLE[1:, 2:5],
    "backwards": TABLE[::-1, ::-2],
    "by columns": np.asfortranarray(TABLE),
    "repeated": np.broadcast_to(TABLE[0], (3, 6)),
    "single": TABLE.astype(np.float32),
    "whole numbers": TABLE.astype(np.int32),
    "read-only": read_only(TABLE.copy()),
    "empty": TABLE[:0],
}


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_arrays_records_tuples_and_numbers_arrive_as_they_are(table):
    counters = record(COUNTER), record(COUNTER)
    for function, counter in zip((add_rows, add_rows.function), counters, strict=True):
        function(table, Weighted(counter, (-0.5, np.float32(0.25))), -(2**40))
    assert counters[0].calls == -(2**40)
    assert counters[0].by_row.tolist() == counters[1].by_row.tolist()


def test_other_arguments_are_refused():
    with pytest.raises(TypeError, match=r"not <class 'list'>"):
        add_rows([[1.0]], Weighted(record(COUNTER), (1.0, 0.0)), 1)


def test_an_exception_in_a_kernel_is_not_lost():
    @kernel
    def refuse(number):
        if number > 0:
            raise ValueError

    refuse(0)
    with pytest.raises(RuntimeError, match="refuse raised"):
        refuse(1)


def test_short_vectors_do_what_their_plain_versions_say():
    @kernel
    def mix(given, found):
        store(found, 0, add_product(load_four(given, 0), load_four(given, 1), load_four(given, 0)))
        store(found, 2, add_product(load_two(given, 3), load_two(given, 1), load_two(given, 2)))
        one, other = dual(given[0], given[1]), dual(given[2], given[3])
        store_dual(found[6:8], -(one * other - one) / (one + other))
        found[8], found[9] = lanes_of(one - other)

    given, found = np.arange(1.0, 9.0), np.zeros((2, 12))
    mix(given, found[0])
    mix.function(given, found[1])
    assert found[0, :10].all()
    assert found[0].tolist() == found[1].tolist()

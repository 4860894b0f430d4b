"""Jobs on the other cores."""

import os
import sys
from functools import partial

import pytest

from hamsolver import InputError
from hamsolver.cores import side_by_side


@pytest.mark.parametrize("helpers", [0, 1, 2])
def test_jobs_need_no_pickling_and_keep_their_order(helpers):
    jobs = [partial(lambda number: (number**2, os.getpid()), number) for number in range(5)]
    with side_by_side(jobs, helpers) as found:
        squares, processes = zip(*found, strict=True)
    assert squares == (0, 1, 4, 9, 16)
    assert (os.getpid() in processes) == (helpers == 0 or sys.platform != "linux")


def test_a_jobs_error_reaches_the_caller():
    def refuse():
        raise InputError("is too thick", key="layers")

    with pytest.raises(InputError, match="is too thick"), side_by_side([int, refuse], 2) as found:
        list(found)

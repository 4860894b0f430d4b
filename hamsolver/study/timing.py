"""Timing a case's stepping on a machine that is doing other work."""

from __future__ import annotations

import math
import time
from typing import TYPE_CHECKING

import numpy as np

from hamsolver.case.common import Case
from hamsolver.case.loading import changed_case
from hamsolver.schemes.driver import start_run, stretches
from hamsolver.simulation import discretise, simulate
from hamsolver.study.schema import Overrides

if TYPE_CHECKING:
    import xarray as xr

LONG_RUN = 1.0  # s of stepping, which needs no repeat
STEADY_SPREAD = 0.02  # between the three fastest runs
BUDGET = 2.0  # s per case
FEWEST_RACES, MOST_RACES, RACES_BUDGET = 3, 41, 0.6  # the last in s per case


def simulate_timed(case: Case, yardstick: Overrides | None = None) -> xr.Dataset:
    """A result whose `cpu_seconds` is the least of several runs. Other load on a machine only ever
    adds time, so the least is the best estimate."""
    if yardstick:
        return _in_turns(case, changed_case(case, yardstick))
    deadline = time.process_time() + BUDGET
    result = simulate(case)
    timings = [result.attrs["cpu_seconds"]]
    while min(timings) < LONG_RUN:
        timings.append(_seconds(case))
        late = len(timings) >= 3 and time.process_time() > deadline
        if late or _spread(timings) <= STEADY_SPREAD:
            break
    return _with_timings(result, timings)


def _in_turns(case: Case, yardstick: Case) -> xr.Dataset:
    """Load and clock speed change within a second, and from node to node, so a ratio of two runs'
    times is not repeatable. Here the two take turns, every few milliseconds."""
    if yardstick == case:
        return simulate_timed(case).assign_attrs(
            cpu_ratio=1.0, cpu_ratio_low=1.0, cpu_ratio_high=1.0
        )
    deadline = time.process_time() + RACES_BUDGET
    timings: list[float] = []
    # All are kept, so that no two lie at the same place in memory, which also sets their pace.
    pacers: list[_Pacer] = []
    while len(pacers) < MOST_RACES and (
        len(pacers) < FEWEST_RACES or time.process_time() < deadline
    ):
        pacers.append(_Pacer(yardstick))
        result = simulate(case, pacers[-1].take_turn)
        timings.append(result.attrs["cpu_seconds"])
    by_race = np.divide(timings, [each.whole_seconds for each in pacers])
    low, middle, high = np.quantile(by_race, [0.25, 0.5, 0.75]).tolist()
    ratios = {"cpu_ratio": middle, "cpu_ratio_low": low, "cpu_ratio_high": high}
    return _with_timings(result, timings).assign_attrs(ratios)


class _Pacer:
    """A run of the yardstick, stretch by stretch. Its cost is taken to be even in time."""

    def __init__(self, case: Case) -> None:
        problem = discretise(case)
        scheme, self._run = start_run(problem, np.array([0.0, case.duration]))
        self._stretches, self._seconds = stretches(problem, scheme, self._run), 0.0
        self.take_turn()

    def take_turn(self, _share: float = 0.0) -> None:
        self._seconds += next(self._stretches, 0.0)

    @property
    def whole_seconds(self) -> float:
        return max(self._seconds, 1e-9) * self._run.clock.end / self._run.clock.time


def _seconds(case: Case) -> float:
    return max(simulate(case).attrs["cpu_seconds"], 1e-9)


def _spread(timings: list[float]) -> float:
    fastest = sorted(timings)[:3]
    return fastest[2] / max(fastest[0], 1e-9) - 1 if len(fastest) == 3 else math.nan


def _with_timings(result: xr.Dataset, timings: list[float]) -> xr.Dataset:
    return result.assign_attrs(
        cpu_seconds=min(timings), cpu_runs=len(timings), cpu_spread=_spread(timings)
    )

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
FEWEST_RACES, MOST_RACES, RACES_BUDGET = 3, 21, 0.7  # the last in s per case
SHORTEST_TURN, MOST_IN_A_ROW = 0.002, 7  # the first in s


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
    deadline, result = time.process_time() + RACES_BUDGET, simulate(case)
    end, first = float(result["time"][-1]), max(result.attrs["cpu_seconds"], 1e-9)
    # A very short run would mostly wait for its code to come from memory, so several go in a row.
    in_a_row = min(math.ceil(SHORTEST_TURN / first), MOST_IN_A_ROW)
    # All are kept, so that no two lie at the same place in memory, which also sets their pace.
    races: list[tuple[list[_Runner], _Runner]] = []
    while len(races) < MOST_RACES and (len(races) < FEWEST_RACES or time.process_time() < deadline):
        runners = [_Runner(case, end) for _ in range(in_a_row)]
        races.append((runners, pacer := _Runner(yardstick, yardstick.duration)))
        pacer.take_turn()
        while sum(each.take_turn() for each in runners):
            pacer.take_turn()
    timings = [float(np.median([each.seconds for each in runners])) for runners, _ in races]
    by_race = np.divide(timings, [pacer.seconds for _, pacer in races])
    low, middle, high = np.quantile(by_race, [0.25, 0.5, 0.75]).tolist()
    ratios = {"cpu_ratio": middle, "cpu_ratio_low": low, "cpu_ratio_high": high}
    return _with_timings(result, timings).assign_attrs(ratios)


class _Runner:
    """A run without outputs, stretch by stretch."""

    def __init__(self, case: Case, end: float) -> None:
        problem = discretise(case)
        scheme, self._run = start_run(problem, np.array([0.0, end]))
        self._stretches, self._spent = stretches(problem, scheme, self._run), 1e-9

    def take_turn(self) -> bool:
        """False if it had finished."""
        seconds = next(self._stretches, None)
        self._spent += seconds or 0.0
        return seconds is not None

    @property
    def seconds(self) -> float:
        """For the whole run. What is left of it is taken to cost as much as what is done."""
        return self._spent * self._run.clock.end / self._run.clock.time


def _seconds(case: Case) -> float:
    return max(simulate(case).attrs["cpu_seconds"], 1e-9)


def _spread(timings: list[float]) -> float:
    fastest = sorted(timings)[:3]
    return fastest[2] / max(fastest[0], 1e-9) - 1 if len(fastest) == 3 else math.nan


def _with_timings(result: xr.Dataset, timings: list[float]) -> xr.Dataset:
    return result.assign_attrs(
        cpu_seconds=min(timings), cpu_runs=len(timings), cpu_spread=_spread(timings)
    )

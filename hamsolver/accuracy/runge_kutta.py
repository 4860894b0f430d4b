"""A reference on a case's own grid, which isolates the error in time.

It is the classical Runge-Kutta method of fourth order, with steps that land on every corner of
the boundary data and on every time asked for.
"""

import math

import numpy as np

from hamsolver.case.common import Case
from hamsolver.case.numerics import SchemeChoice
from hamsolver.compiler import kernel
from hamsolver.errors import SimulationError
from hamsolver.models.forcing import next_corner
from hamsolver.models.operator import System, compute_rates
from hamsolver.models.wall import Variables
from hamsolver.physics import Array
from hamsolver.schemes.driver import start_run
from hamsolver.simulation import discretise

STABLE_SHARE = 1.25  # of explicit Euler's limit; the method is stable up to 1.39
MOST_HALVINGS = 4

_OFFSETS = (0.0, 0.5, 0.5, 1.0)
_WEIGHTS = (1 / 6, 1 / 3, 1 / 3, 1 / 6)


@kernel
def _advance(system: System, rows: Array, time: float, end: float, longest: float) -> None:
    state, stage, rates, change = rows[0], rows[1], rows[2], rows[3]
    while time < end:
        until = min(next_corner(system.forcing, time), end)
        steps = math.ceil((until - time) / longest)
        step = (until - time) / steps
        for count in range(steps):
            change[:] = 0.0
            for which in range(4):
                ahead, weight = _OFFSETS[which] * step, _WEIGHTS[which] * step
                for i in range(len(state)):
                    stage[i] = state[i] + ahead * rates[i]
                system.impose(min(time + count * step + ahead, until), stage)
                compute_rates(system, stage, rates)
                for i in range(len(state)):
                    change[i] += weight * rates[i]
            for i in range(len(state)):
                state[i] += change[i]
        time = until


def solve_twice(case: Case, times: Array) -> tuple[Variables, Variables]:
    """The outputs at `times` with the longest stable step, and with half of it."""
    wall = discretise(case.model_copy(update={"scheme": SchemeChoice(name="euler")}))
    _, run = start_run(wall, np.array([0.0, case.duration]))
    longest, solutions = min(STABLE_SHARE * run.clock.limit, case.duration / 1000), []
    for halvings in range(MOST_HALVINGS + 1):  # the limit may fall as the wall changes
        rows, states = np.zeros((4, len(wall.initial))), np.empty((len(times), len(wall.initial)))
        rows[0] = wall.initial
        for index, (start, end) in enumerate(zip(np.append(0.0, times), times, strict=False)):
            _advance(wall.system, rows, start, end, longest / 2**halvings)
            states[index] = rows[0]
            if not np.isfinite(rows[0]).all():
                break
        else:
            first = wall.observe_start().items()
            solutions.append({name: np.empty((len(times), *row.shape[1:])) for name, row in first})
            wall.observe_at(times, states, solutions[-1])
        if len(solutions) == 2:
            return solutions[0], solutions[1]
    raise SimulationError("The reference solution diverged. Check the coefficients of the case")

"""A capillary wall as a banded system of ordinary differential equations, for other solvers."""

from functools import partial
from typing import Any

import numba
import numpy as np

from hamsolver.compiler.translation import prepare
from hamsolver.compiler.translation.linking import OPTIONS
from hamsolver.models.capillary.system import CapillarySystem
from hamsolver.models.forcing import Forcing
from hamsolver.models.operator import compute_rates, node_count
from hamsolver.physics import Array

BANDWIDTH = 3  # on either side of the diagonal


@numba.njit(**OPTIONS)
def _rates(parts: Any, time: float, unknowns: Array, rates: Array) -> None:
    work, now, tables, waves, points, table, rows = parts
    system = CapillarySystem(work[0], Forcing(now[0], tables, waves, points), table)
    state, by_variable, n = rows[0], rows[1], node_count(system.work)
    for i in range(n):
        state[i], state[n + i] = unknowns[2 * i], unknowns[2 * i + 1]
    system.impose(time, state)
    compute_rates(system, state, by_variable)
    for i in range(n):
        rates[2 * i], rates[2 * i + 1] = by_variable[i], by_variable[n + i]


@numba.njit(**OPTIONS)
def _linearise(system: CapillarySystem, rows: Array) -> None:
    system.impose(0.0, rows[0])
    compute_rates(system, rows[0], rows[1])
    system.linearise(rows[0])


class BandedProblem:
    """The unknowns are heat and water, node after node."""

    def __init__(self, wall: Any) -> None:
        system, n = wall.system, len(wall.mesh.x)
        rows = np.stack([wall.initial, wall.initial])
        prepare()
        _linearise(system, rows)
        self.initial = wall.initial[: 2 * n].reshape(2, n).T.ravel()
        self.volumes = wall.volumes.sum(axis=1)
        # The scales of hamsolver's own error control.
        weights = [system.work.heat_weight[:n], system.work.water_weight[:n]]
        self.error_scales = 1 / np.column_stack(weights).ravel()
        # Arrays pass into a kernel ten times faster than records, and a direct call skips the
        # look at their types. The other solvers thus pay as little as Python allows.
        state, *signals = system.forcing
        parts = (np.array([system.work]), np.array([state]), *signals, system.table, rows)
        types = tuple(map(numba.typeof, (parts, 0.0, self.initial, self.initial)))
        self.fill_rates = partial(_rates.compile(types), parts)

    def total_water(self, unknowns: Array) -> Array:
        return unknowns[:, 1::2] @ self.volumes

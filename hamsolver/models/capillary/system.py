"""The equations of EN 15026 in conservation form, compiled.

The unknowns are the enthalpy H = (rho c + c_w w) t [J/m3], with t in °C, and the water content
w [kg/m3]. `nodes.py` finds all else from them, and `faces.py` the flows between nodes.
Ice, variable membranes, sources and air flow each amend this in a file of their own.
"""

from typing import NamedTuple

from hamsolver.compiler import compiled, inlined
from hamsolver.models import tridiagonal
from hamsolver.models.capillary.air_flow import carry, derive_carried, weaken_diffusion
from hamsolver.models.capillary.faces import (
    Face,
    face_flows,
    face_gradient,
    frozen_flows,
    frozen_gradient,
)
from hamsolver.models.capillary.ice import freeze, weigh_frozen
from hamsolver.models.capillary.layout import BEFORE, BEHIND
from hamsolver.models.capillary.membranes import adapt_membranes
from hamsolver.models.capillary.newton import restrain_nodes, shorten_leap
from hamsolver.models.capillary.nodes import (
    evaluate_nodes,
    heat_capacity,
    set_error_weights,
)
from hamsolver.models.capillary.sources import (
    add_sources,
    air_exchange,
    pass_through_fixed_surfaces,
)
from hamsolver.models.capillary.surfaces import (
    choose_liquid_curves,
    exchange,
    hold_surface,
)
from hamsolver.models.forcing import Forcing, set_time
from hamsolver.models.operator import (
    EXCHANGE,
    FIXED,
    HEAT_IN,
    INSIDE,
    OUTSIDE,
    WATER_IN,
    Block,
    Record,
    close_surfaces,
    flux_balance,
    flux_gradient,
    node_count,
    set_inflow_gradient,
    surface_node,
)
from hamsolver.physics import (
    Array,
)

POSSIBLE_CELSIUS = (-150.0, 300.0)
NOTABLE_OVERFILL = 0.05  # as a share of saturation
OVERFILL_WEIGHT = 3000.0  # set on the random walls of `benchmarks.walls` from seed 1000 on
STALE = 0.02  # the change of a derivative at a surface that calls for new factors
LEAST_WATER = -1e-4  # kg/m3; a scheme that cannot take a step again is allowed to undershoot more


class CapillarySystem(NamedTuple):
    """Implements `operator.System`."""

    work: Record
    forcing: Forcing
    table: Array

    def impose(self, time: float, state: Array) -> None:
        set_time(self.forcing, time)
        for side in range(2):
            now = self.forcing.state.now[side]
            choose_liquid_curves(self.work, now, side)
            if self.work.surface[side] == FIXED:
                hold_surface(self.work, self.table, now, surface_node(self.work, side), state)

    def compute_fluxes(self, state: Array) -> None:
        _compute_fluxes(self.work, self.table, self.forcing.state.now, state)

    def node_rates(self, node: int, water: float) -> tuple[float, float]:
        heat_in, water_in = _net_inflow(self.work, node)
        return heat_in * self.work.heat_mobility[node], water_in * self.work.water_mobility[node]

    def net_inflow(self, node: int) -> tuple[float, float]:
        return _net_inflow(self.work, node)

    def own_gradient(self, node: int) -> Block:
        (a, b, c, d), by = flux_gradient(self.work, node), self.work.source_gradient
        return a + by[0, node], b + by[1, node], c + by[2, node], d + by[3, node]

    def linearise(self, state: Array) -> None:
        _derive_fluxes(self.work, state)

    def refresh(self, state: Array) -> bool:
        work = self.work
        held = work.surface[OUTSIDE] == FIXED or work.surface[INSIDE] == FIXED
        if held or work.curves_switched or work.air[0].permeance:
            return False
        for node in range(node_count(work) if work.freezes else 0):
            if work.ice[node] > 0:  # pores that it has all but filled need the step's very end
                return False
        _refresh(work, self.forcing.state.now, state)
        return True

    def restrain(self, state: Array, change: Array) -> bool:
        at_corner = restrain_nodes(self.work, self.table, state, change)
        # In a wall, only the node that the weather reaches moves fast enough to leap.
        return shorten_leap(self.work, self.table, 0, state, change) or at_corner

    def faulty_node(self, state: Array) -> int:
        return impossible_node(self.work, state)

    def solve(self, factor: float, vector: Array) -> None:
        if factor == self.work.factorised:
            tridiagonal.solve_again(self.work, factor, vector)
        else:
            tridiagonal.solve(self, factor, vector)
            self.work.factorised = factor

    def solve_again(self, factor: float, vector: Array) -> None:
        tridiagonal.solve_again(self.work, factor, vector)

    def multiply_absolute(self, vector: Array, product: Array) -> None:
        tridiagonal.multiply_absolute(self, vector, product)


@inlined
def impossible_node(work: Record, state: Array) -> int:
    n, faulty = node_count(work), -1
    for node in range(n):
        heat, water = state[node], state[n + node]
        capacity = heat_capacity(work, node, water)
        warm = (POSSIBLE_CELSIUS[0] * capacity < heat) & (heat < POSSIBLE_CELSIUS[1] * capacity)
        least = LEAST_WATER if work.retakes_steps else -0.01 * work.saturation[node] - 0.1
        possible = warm & (water > least)
        faulty = faulty if possible else node
    return faulty


@inlined
def _net_inflow(work: Record, node: int) -> tuple[float, float]:
    heat, water = flux_balance(work, node)
    return heat + work.heat_source[node], water + work.water_source[node]


@inlined
def _face_after(work: Record, i: int) -> Face:
    return i, BEHIND, i + 1, BEFORE, work.inverse_width[i]


@inlined
def _follow_climate(work: Record, now: Array) -> None:
    if work.stack_count:
        adapt_membranes(work, now)
    if work.source_count:
        add_sources(work, now)


@compiled
def _pass_surfaces(work: Record, now: Array, state: Array) -> None:
    n = node_count(work)
    for side in range(2):
        gradient = (0.0, 0.0, 0.0, 0.0)
        if work.surface[side] == EXCHANGE:
            gradient = exchange(work, now[side], side, state[n + surface_node(work, side)])
        for entry in range(4):
            work.inflow_gradient[side, entry] = gradient[entry]
    if work.air[0].permeance:
        carry(work, now)
    close_surfaces(work)
    pass_through_fixed_surfaces(work)


@inlined
def _derive_surfaces(work: Record) -> None:
    work.factorised = 0.0
    for side in range(2):
        stored = work.inflow_gradient[side]
        set_inflow_gradient(work, side, (stored[0], stored[1], stored[2], stored[3]))


@compiled
def _compute_fluxes(work: Record, table: Array, now: Array, state: Array) -> None:
    work.curves_switched = False
    evaluate_nodes(work, table, state)
    if work.freezes:
        freeze(work, table, state)
    _follow_climate(work, now)
    if work.air[0].permeance:
        weaken_diffusion(work, now)
    for i in range(node_count(work)):  # one cell too many, which conducts nothing, so vectors fit
        work.heat_flux[i + 1], work.water_flux[i + 1] = face_flows(work, _face_after(work, i), -0.0)
    if work.freezes:
        _hinder(work)
    _pass_surfaces(work, now, state)


@inlined
def _refresh(work: Record, now: Array, state: Array) -> None:
    """The nodes, and the flows between them, do not depend on the boundary data. The derivatives
    at the surfaces hardly do, and are then left as they are, so that the factors still hold."""
    airing = air_exchange(work)
    _follow_climate(work, now)
    _pass_surfaces(work, now, state)
    if airing != air_exchange(work) or _is_outdated(work, OUTSIDE) or _is_outdated(work, INSIDE):
        _derive_surfaces(work)


@inlined
def _is_outdated(work: Record, side: int) -> bool:
    heat, water = work.tally_gradient[HEAT_IN + side, 0], work.tally_gradient[WATER_IN + side, 1]
    present = work.inflow_gradient[side]
    heat_moved = abs(present[0] - heat) > STALE * abs(heat)
    return heat_moved or abs(present[3] - water) > STALE * abs(water)


@inlined
def _store(by: Array, face: int, sign: float, gradient: Block) -> None:
    by[0, face], by[1, face] = sign * gradient[0], sign * gradient[1]
    by[2, face], by[3, face] = sign * gradient[2], sign * gradient[3]


@inlined
def _is_icy(work: Record, i: int) -> bool:
    return work.ice[i] > 0 or work.ice[i + 1] > 0


@compiled
def _hinder(work: Record) -> None:
    for i in range(node_count(work) - 1):
        if _is_icy(work, i):
            heat, water = frozen_flows(work, _face_after(work, i), -0.0, 1 / work.inverse_width[i])
            work.heat_flux[i + 1] += heat
            work.water_flux[i + 1] += water


@compiled
def _derive_frozen(work: Record) -> None:
    for i in range(node_count(work) - 1):
        if not _is_icy(work, i):
            continue
        face, distance = _face_after(work, i), 1 / work.inverse_width[i]
        by_before = frozen_gradient(work, face, -0.0, distance, i, BEHIND)
        by_after = frozen_gradient(work, face, -0.0, distance, i + 1, BEFORE)
        for entry in range(4):
            work.by_before[entry, i + 1] += by_before[entry]
            work.by_after[entry, i + 1] -= by_after[entry]


@inlined
def _weigh_overfilled(work: Record, state: Array) -> None:
    """A step in which rain fills a layer can carry on past saturation. That water has no way back
    to the surface, where it should have run off, so errors count for more where there is some."""
    n = node_count(work)
    for i in range(1, n - 1):
        per_saturation = 1 / work.saturation[i]
        excess = min(max(state[n + i] * per_saturation - 1, 0.0), NOTABLE_OVERFILL)
        soaked = work.in_suction[BEFORE, i] | work.in_suction[BEHIND, i]
        work.water_weight[i] += soaked * excess * per_saturation * OVERFILL_WEIGHT


@compiled
def _derive_fluxes(work: Record, state: Array) -> None:
    for i in range(node_count(work)):
        _store(work.by_before, i + 1, 1.0, face_gradient(work, _face_after(work, i), i, BEHIND))
    for i in range(node_count(work)):  # one loop for both is too large to be vectorised
        _store(work.by_after, i + 1, -1.0, face_gradient(work, _face_after(work, i), i + 1, BEFORE))
    set_error_weights(work, state)
    if work.wetted[OUTSIDE] > 0 or work.wetted[INSIDE] < node_count(work) - 1:
        _weigh_overfilled(work, state)
    if work.freezes:
        _derive_frozen(work)
        weigh_frozen(work, state, node_count(work))
    if work.air[0].permeance:
        derive_carried(work)
    _derive_surfaces(work)

"""The capillary model on a detail's nodes and links, compiled. The physics is that of
`models.capillary`; this file only walks the mesh."""

import math
from typing import NamedTuple

import numpy as np

from hamsolver.compiler import compiled, inlined
from hamsolver.compiler.vectors import load_two
from hamsolver.models.blocks import scaled, times
from hamsolver.models.capillary.faces import (
    Face,
    carried_enthalpy,
    face_flows,
    face_gradient,
    frozen_flows,
    frozen_gradient,
)
from hamsolver.models.capillary.ice import freeze, weigh_frozen
from hamsolver.models.capillary.membranes import adapt_face, covering_sd
from hamsolver.models.capillary.newton import restrain_nodes, shorten_leaps
from hamsolver.models.capillary.nodes import evaluate_nodes, forget_lines, set_error_weights
from hamsolver.models.capillary.sources import ROOM_AIR, VENTILATION, joined, supplied, ventilated
from hamsolver.models.capillary.surfaces import (
    RAINFALL,
    VAPOUR_TRANSFER,
    hold_surface,
    is_wet,
    surface_flows,
)
from hamsolver.models.capillary.system import impossible_node
from hamsolver.models.detail.gravity import lift_potentials
from hamsolver.models.detail.layout import (
    HEAT_IN,
    RAIN,
    RUNOFF,
    SURFACE_TALLIES,
    WATER_IN,
    Network,
)
from hamsolver.models.detail.linear import (
    RESIDUAL,
    SOLUTION,
    Matrix,
    add_block,
    block_at,
    enter_link,
    factorise,
    iterate,
    link_change,
    solve_closer,
)
from hamsolver.models.forcing import WITHIN, Forcing, set_time
from hamsolver.models.operator import (
    HEAT,
    WATER,
    Block,
    Pair,
    Record,
    absolute_times,
    error_norm,
    node_count,
)
from hamsolver.physics import Array

# As a share of the tolerance. Where hundreds of nodes are saturated, one of them crosses that
# corner in every Newton update, so one as small as this is taken whole.
SLIGHT_UPDATE = 0.01


class DetailSystem(NamedTuple):
    """Implements `operator.System`. All that a node gains is summed in its sources."""

    work: Record
    forcing: Forcing
    table: Array
    network: Network
    matrix: Matrix

    def impose(self, time: float, state: Array) -> None:
        set_time(self.forcing, time)
        _impose(self.work, self.table, self.network, self.forcing.state.now, state)

    def compute_fluxes(self, state: Array) -> None:
        _compute_fluxes(self, state)

    def node_rates(self, node: int, water: float) -> Pair:
        per_volume = self.work.water_mobility[node]
        return self.work.heat_source[node] * per_volume, self.work.water_source[node] * per_volume

    def net_inflow(self, node: int) -> Pair:
        return self.work.heat_source[node], self.work.water_source[node]

    def own_gradient(self, node: int) -> Block:
        (a, b, c, d), own = block_at(self.matrix.factors, node), block_at(self.matrix.own, node)
        return -a - own[0], -b - own[1], -c - own[2], -d - own[3]

    def linearise(self, state: Array) -> None:
        _linearise(self, state)

    def refresh(self, state: Array) -> bool:
        return False

    def restrain(self, state: Array, change: Array) -> bool:
        if error_norm(self.work, change) < SLIGHT_UPDATE * self.matrix.progress.tolerance:
            return False
        at_corner = restrain_nodes(self.work, self.table, state, change)
        if at_corner:
            solve_closer(self.matrix)
        return shorten_leaps(self.work, self.table, state, change) or at_corner

    def faulty_node(self, state: Array) -> int:
        n, faulty = node_count(self.work), impossible_node(self.work, state)
        for node in range(n):
            faulty = node if state[n + node] < self.work.least_water else faulty
        return faulty

    def solve(self, factor: float, vector: Array) -> None:
        factorise(self.matrix, self.work, factor)
        _solve(self, factor, vector)

    def solve_again(self, factor: float, vector: Array) -> None:
        _solve(self, factor, vector)

    def multiply_absolute(self, vector: Array, product: Array) -> None:
        _multiply_absolute(self, vector, product)


@compiled
def _impose(work: Record, table: Array, network: Network, now: Array, state: Array) -> None:
    """Suction acts as far as liquid can reach from a wet surface; redistribution elsewhere."""
    wet = 0
    for index in range(len(network.climates)):
        climate = network.climates[index]
        wet |= climate.bit if is_wet(climate.kind, 1.0, now[climate.channels]) else 0
    for node in range(node_count(work) if wet != work.wet else 0):
        for medium in range(2):
            in_suction = work.wetted_by[medium, node] & wet != 0
            if in_suction != work.in_suction[medium, node]:
                work.in_suction[medium, node] = in_suction
                forget_lines(work, node, node)
    work.wet = wet
    for index in range(len(network.holds)):
        hold = network.holds[index]
        hold_surface(work, table, now[hold.channels], hold.node, state)


@inlined
def _face(link: Record) -> Face:
    return link.first, link.own, link.second, link.other, link.shape


@inlined
def _is_icy(work: Record, link: Record) -> bool:
    return work.ice[link.first] > 0 or work.ice[link.second] > 0


@inlined
def _gain(work: Record, node: int, scale: float, flows: Pair) -> None:
    work.heat_source[node] += scale * flows[HEAT]
    work.water_source[node] += scale * flows[WATER]


@inlined
def _tally_side(tallies: Array, side: int, scale: float, flows: Pair) -> None:
    tallies[HEAT_IN + side] += scale * flows[HEAT]
    tallies[WATER_IN + side] += scale * flows[WATER]


@inlined
def _tally_source(tallies: Array, source: int, scale: float, flows: Pair) -> None:
    tallies[SURFACE_TALLIES + 2 * source + HEAT] += scale * flows[HEAT]
    tallies[SURFACE_TALLIES + 2 * source + WATER] += scale * flows[WATER]


@inlined
def _kept(gradient: Array) -> Block:
    return gradient[0], gradient[1], gradient[2], gradient[3]


@inlined
def _keep(gradient: Array, block: Block) -> None:
    gradient[0], gradient[1], gradient[2], gradient[3] = block


@compiled
def _compute_fluxes(system: DetailSystem, state: Array) -> None:
    work, network, now = system.work, system.network, system.forcing.state.now
    n, links, ends = node_count(work), network.links, system.matrix.ends
    for index in range(len(network.twins)):
        node, twin = network.twins[index].node, network.twins[index].twin
        state[twin], state[n + twin] = state[node], state[n + node]
    evaluate_nodes(work, system.table, state)
    if work.freezes:
        freeze(work, system.table, state)
    for index in range(len(network.crossings)):
        crossing = network.crossings[index]
        adapt_face(work, work.stacks[crossing.stack], _face(links[crossing.link]))
    lift_potentials(work, system.table, links, network.falls, state)
    work.heat_source[:n] = 0.0
    work.water_source[:n] = 0.0
    work.tally_rate[:] = 0.0
    for index in range(len(links)):
        flows = face_flows(work, _face(links[index]), links[index].lift)
        _gain(work, ends[2 * index], -1.0, flows)
        _gain(work, ends[2 * index + 1], 1.0, flows)
    for index in range(len(links) if work.freezes else 0):
        link = links[index]
        if _is_icy(work, link):
            flows = frozen_flows(work, _face(link), link.lift, link.distance)
            _gain(work, ends[2 * index], -1.0, flows)
            _gain(work, ends[2 * index + 1], 1.0, flows)
    _exchange(work, network, now, state)
    _feed(work, network, now)
    for index in range(len(network.holds)):  # a fixed surface supplies what its node loses
        hold = network.holds[index]
        _tally_side(work.tally_rate, hold.side, -1.0, system.net_inflow(hold.node))


@inlined
def _exchange(work: Record, network: Network, now: Array, state: Array) -> None:
    for index in range(len(network.patches)):
        patch = network.patches[index]
        node, climate, area = patch.node, now[patch.channels], patch.area
        if patch.stack and climate[VAPOUR_TRANSFER] > 0:
            patch.coating = covering_sd(work, work.stacks[patch.stack - 1], climate, node)
        finish = patch.coating, patch.emissivity, patch.open_to_liquid
        water = state[node_count(work) + node]
        flows, gradient, runoff, by = surface_flows(work, climate, node, water, finish, patch.depth)
        _gain(work, node, area, flows)
        _tally_side(work.tally_rate, patch.side, area, flows)
        work.tally_rate[RAIN + patch.side] += area * climate[RAINFALL]
        work.tally_rate[RUNOFF + patch.side] += area * runoff
        _keep(patch.gradient, scaled(gradient, area))
        patch.runoff_gradient[0], patch.runoff_gradient[1] = area * by[0], area * by[1]


@inlined
def _feed(work: Record, network: Network, now: Array) -> None:
    for index in range(len(network.feeds)):
        feed = network.feeds[index]
        strength = feed.scale * now[WITHIN, feed.source]
        if feed.kind == VENTILATION:
            flows, gradient = ventilated(work, now, feed.node, strength)
            _keep(feed.gradient, gradient)
        elif feed.kind == ROOM_AIR:
            flows, gradient = joined(work, now, feed.node, strength)
            _keep(feed.gradient, gradient)
        else:
            flows = supplied(work, now, feed.kind, feed.node, strength)
        _gain(work, feed.node, 1.0, flows)
        _tally_source(work.tally_rate, feed.source, 1.0, flows)


@inlined
def _enter_more(matrix: Matrix, link: int, end: int, gradient: Block) -> None:
    add_block(matrix.by_end, 2 * link + end, 1.0, gradient)
    add_block(matrix.factors, matrix.ends[2 * link + end], 1.0, gradient)
    add_block(matrix.factors, matrix.slots[2 * link + end], -1.0, gradient)


@compiled
def _linearise(system: DetailSystem, state: Array) -> None:
    work, network, matrix, links = system.work, system.network, system.matrix, system.network.links
    matrix.factors[:] = 0.0
    matrix.own[:] = 0.0
    for index in range(len(links)):
        face = _face(links[index])
        first = face_gradient(work, face, face[0], face[1])
        second = face_gradient(work, face, face[2], face[3])
        enter_link(matrix, index, 0, first)
        enter_link(matrix, index, 1, second)
    for index in range(len(network.falls)):
        fall = network.falls[index]
        if fall.steepening and not _is_icy(work, links[fall.link]):
            face = _face(links[fall.link])
            by_water = face[4] * fall.steepening
            gradient = 0.0, carried_enthalpy(work, face) * by_water, 0.0, by_water
            _enter_more(matrix, fall.link, 0, gradient)
    for index in range(len(network.patches)):
        patch = network.patches[index]
        add_block(matrix.own, patch.node, -1.0, _kept(patch.gradient))
    for index in range(len(network.feeds)):
        add_block(matrix.own, network.feeds[index].node, -1.0, _kept(network.feeds[index].gradient))
    set_error_weights(work, state)
    if work.freezes:
        for index in range(len(links)):
            link = links[index]
            if _is_icy(work, link):
                face, lift, distance = _face(link), link.lift, link.distance
                first = frozen_gradient(work, face, lift, distance, face[0], face[1])
                second = frozen_gradient(work, face, lift, distance, face[2], face[3])
                _enter_more(matrix, index, 0, first)
                _enter_more(matrix, index, 1, second)
        weigh_frozen(work, state, work.nodes_across)


@compiled
def _solve(system: DetailSystem, factor: float, vector: Array) -> None:
    work, network, matrix, n = system.work, system.network, system.matrix, node_count(system.work)
    known, change, per_step = matrix.vectors[RESIDUAL], matrix.vectors[SOLUTION], 1 / factor
    for node in range(n):
        inertia = per_step * work.volume[node]
        known[2 * node], known[2 * node + 1] = inertia * vector[node], inertia * vector[n + node]
    if not iterate(matrix, work):
        change[np.argmax(known)] = math.nan
    for node in range(n):
        vector[node], vector[n + node] = change[2 * node], change[2 * node + 1]
    tallies = vector[2 * n :]
    for index in range(len(network.patches)):
        patch = network.patches[index]
        own, by = load_two(change, patch.node), patch.runoff_gradient
        _tally_side(tallies, patch.side, factor, times(_kept(patch.gradient), own))
        tallies[RUNOFF + patch.side] += factor * (by[HEAT] * own[HEAT] + by[WATER] * own[WATER])
    for index in range(len(network.feeds)):
        feed = network.feeds[index]
        flows = times(_kept(feed.gradient), load_two(change, feed.node))
        _tally_source(tallies, feed.source, factor, flows)
    for index in range(len(network.anchors)):
        anchor = network.anchors[index]
        flows = link_change(matrix, anchor.link, change)
        _tally_side(tallies, anchor.side, factor * anchor.sign, flows)


@compiled
def _multiply_absolute(system: DetailSystem, vector: Array, product: Array) -> None:
    work, matrix, n = system.work, system.matrix, node_count(system.work)
    for node in range(n):
        product[node], product[n + node] = absolute_times(
            system.own_gradient(node), vector, n, node
        )
    for end in range(len(matrix.ends)):
        node, other = matrix.ends[end], matrix.ends[end ^ 1]
        heat, water = absolute_times(block_at(matrix.by_end, end), vector, n, node)
        product[other] += heat
        product[n + other] += water
    for node in range(n):
        product[node] *= work.heat_mobility[node]
        product[n + node] *= work.water_mobility[node]

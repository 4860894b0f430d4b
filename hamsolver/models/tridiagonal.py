"""The linear solve of implicit steps: block elimination from both surfaces towards the middle.

Elimination waits for a division at every node. The two sweeps halve that chain, and run side by
side in the lanes of duals. Each node's equations are divided by its mobilities, so that its
neighbours enter by the fluxes' derivatives as they are stored:

    diagonal_i x_i - by_before_i x_{i-1} + by_after_{i+1} x_{i+1} = inertia_i vector_i

An odd number of nodes gets one more behind the inside surface, on which no other depends.
"""

from hamsolver.compiler import compiled, inlined
from hamsolver.compiler.vectors import Dual, dual, lanes_of, store_dual
from hamsolver.models.blocks import affine, less_product, product, scaled, times
from hamsolver.models.operator import (
    HEAT,
    WATER,
    Block,
    Pair,
    Record,
    System,
    absolute_times,
    node_count,
)
from hamsolver.physics import Array

# What is kept of a node, seen from the middle: x = INVERSE (known + outer x_outer) + LINK x_inner.
# The first of the two terms is PARTIAL.
INVERSE, LINK, PARTIAL = 0, 4, 8
LEAST_MOBILITY = 1e-60  # stands for that of a fixed surface


@inlined
def _block(rows: Array, i: int) -> Block:
    return rows[0, i], rows[1, i], rows[2, i], rows[3, i]


@inlined
def _both(left: Block, right: Block) -> Block:
    (a, b, c, d), (e, f, g, h) = left, right
    return dual(a, e), dual(b, f), dual(c, g), dual(d, h)


@inlined
def _swapped(both: Dual) -> Dual:
    left, right = lanes_of(both)
    return dual(right, left)


@inlined
def _kept_pair(work: Record, i: int, at: int) -> Pair:
    kept = work.factors[i]
    return dual(kept[at, 0], kept[at, 1]), dual(kept[at + 1, 0], kept[at + 1, 1])


@inlined
def _kept_block(work: Record, i: int, at: int) -> Block:
    return _kept_pair(work, i, at) + _kept_pair(work, i, at + 2)


@inlined
def _keep_pair(work: Record, i: int, at: int, pair: Pair) -> None:
    store_dual(work.factors[i, at], pair[0])
    store_dual(work.factors[i, at + 1], pair[1])


@inlined
def _keep_block(work: Record, i: int, at: int, block: Block) -> None:
    _keep_pair(work, i, at, block[:2])
    _keep_pair(work, i, at + 2, block[2:])


@inlined
def _inverted(block: Block) -> tuple[Block, Dual]:
    """The adjugate, and the scale that makes it the inverse."""
    a, b, c, d = block
    return (d, -b, -c, a), dual(1.0, 1.0) / (a * d - b * c)


@inlined
def _meet(link: Block, partial: Pair) -> Pair:
    """The solution at the last node of the other sweep, each being the other's inner neighbour."""
    one, zero = dual(1.0, 1.0), dual(0.0, 0.0)
    other = _swapped(link[0]), _swapped(link[1]), _swapped(link[2]), _swapped(link[3])
    adjugate, scale = _inverted(less_product((one, zero, zero, one), other, link))
    heat, water = times(
        adjugate, affine(other, partial, (_swapped(partial[0]), _swapped(partial[1])))
    )
    return heat * scale, water * scale


@inlined
def _sweep(work: Record, factor: float, vector: Array, factorise: bool) -> None:
    n, zero, signs = node_count(work), dual(0.0, 0.0), dual(1.0, -1.0)
    half = (n + 1) // 2
    for i in range(n):
        work.known[HEAT, i] = work.inertia[HEAT, i] * vector[i]
        work.known[WATER, i] = work.inertia[WATER, i] * vector[n + i]

    # The last link is `scale * unscaled`. They stay apart, so that less waits for the division.
    x, unscaled, scale = (zero, zero), (zero, zero, zero, zero), zero
    for i in range(half):
        j = max(2 * half - 1 - i, 0)  # which spares the checks for negative indices
        outer = _both(_block(work.by_before, i), _block(work.by_after, j + 1))  # but for `signs`
        if factorise:
            own = _both(_block(work.diagonal, i), _block(work.diagonal, j))
            inner = _both(_block(work.by_after, i + 1), _block(work.by_before, j))
            a, b, c, d = scaled(product(outer, unscaled), scale)
            adjugate, scale = _inverted((own[0] + a, own[1] + b, own[2] + c, own[3] + d))
            inverse, unscaled = scaled(adjugate, scale), product(adjugate, inner)
            _keep_block(work, i, INVERSE, inverse)
            _keep_block(work, i, LINK, scaled(unscaled, -signs * scale))
        else:
            inverse = _kept_block(work, i, INVERSE)
        heat = dual(work.known[HEAT, i], work.known[HEAT, j])
        water = dual(work.known[WATER, i], work.known[WATER, j])
        x = times(inverse, affine(outer, (signs * x[0], signs * x[1]), (heat, water)))
        _keep_pair(work, i, PARTIAL, x)

    x = _meet(_kept_block(work, half - 1, LINK), x)
    for j in range(half, 2 * half):
        i = max(2 * half - 1 - j, 0)
        x = affine(_kept_block(work, i, LINK), x, _kept_pair(work, i, PARTIAL))
        (vector[i], heat_behind), (vector[n + i], water_behind) = lanes_of(x[0]), lanes_of(x[1])
        if j < n:
            vector[j], vector[n + j] = heat_behind, water_behind

    for tally in range(len(vector) - 2 * n):
        node, gradient = work.tally_node[tally], work.tally_gradient[tally]
        by_heat, by_water = factor * gradient[0], factor * gradient[1]
        vector[2 * n + tally] += by_heat * vector[node] + by_water * vector[n + node]


@inlined
def solve(system: System, factor: float, vector: Array) -> None:
    """Replace `vector` by the solution x of (I - factor J) x = vector, for the Jacobian J last
    stored."""
    work, n = system.work, node_count(system.work)
    for i in range(n):
        heat = 1 / (factor * work.heat_mobility[i] + LEAST_MOBILITY)
        water = 1 / (factor * work.water_mobility[i] + LEAST_MOBILITY)
        a, b, c, d = system.own_gradient(i)
        work.inertia[HEAT, i], work.inertia[WATER, i] = heat, water
        work.diagonal[0, i], work.diagonal[1, i] = heat - a, -b
        work.diagonal[2, i], work.diagonal[3, i] = -c, water - d
    work.diagonal[0, n] = work.diagonal[3, n] = 1.0
    _solve_anew(work, factor, vector)


@compiled
def _solve_anew(work: Record, factor: float, vector: Array) -> None:
    _sweep(work, factor, vector, True)


@compiled
def solve_again(work: Record, factor: float, vector: Array) -> None:
    """The same in less time, after a `solve` with this `factor` and before any new fluxes."""
    _sweep(work, factor, vector, False)


@inlined
def multiply_absolute(system: System, vector: Array, result: Array) -> None:
    work, n = system.work, node_count(system.work)
    for i in range(n):
        before = absolute_times(_block(work.by_before, i), vector, n, max(i - 1, 0))
        own = absolute_times(system.own_gradient(i), vector, n, i)
        after = absolute_times(_block(work.by_after, i + 1), vector, n, min(i + 1, n - 1))
        result[i] = work.heat_mobility[i] * (before[HEAT] + own[HEAT] + after[HEAT])
        result[n + i] = work.water_mobility[i] * (before[WATER] + own[WATER] + after[WATER])

"""The linear solve of a detail's implicit steps: conjugate residuals (GCR), preconditioned by an
incomplete LU factorisation of 2x2 blocks.

Each node's equations are multiplied by its volume, so that a link's entries sum to zero down each
column. Fill that is dropped goes to the diagonal of its column (modified ILU), which keeps those
sums. A solve that ends with one plain use of the factors therefore conserves heat and water to
rounding error, however early it stops.

Vectors hold a node's heat and water side by side, and blocks are stored by column.
"""

import math
from itertools import product as pairs_of
from typing import Any, NamedTuple

import numpy as np

from hamsolver.case.drawing import Indices
from hamsolver.compiler import compiled, inlined, record, summing
from hamsolver.compiler.vectors import add_product, load_four, load_two, store
from hamsolver.models.operator import Block, Pair, Record, node_count
from hamsolver.physics import Array

# A solve ends when its error is below both of these.
SHARE_OF_SOLUTION, SHARE_OF_TOLERANCE = 0.1, 0.05
# Near saturation, an error too small to count can tip a node across that corner. So after a Newton
# update has met it, some solves go this much closer.
CLOSER, CLOSER_SOLVES = 0.1, 4
MOST_DIRECTIONS = 20  # then the search starts anew
MOST_ITERATIONS = 200  # then the step is tried shorter, which makes its matrix easier

Columns = tuple[float, float, float, float]  # a block as it is stored
# Adding a negative zero changes no number, so the compiler leaves it out.
_ZERO, _ZERO_PAIR = (-0.0, -0.0, -0.0, -0.0), (-0.0, -0.0)

SOLUTION, RESIDUAL, DIRECTIONS = 0, 1, 2
IMAGES = DIRECTIONS + MOST_DIRECTIONS

_PROGRESS = np.dtype(
    [
        ("solves", np.int64),
        ("iterations", np.int64),
        ("tolerance", float),
        ("closer_until", np.int64),
        ("squares", float, MOST_DIRECTIONS),
    ]
)


class Matrix(NamedTuple):
    """The derivatives of what each node loses, and their factors.

    Nodes that can change come first. `factors` has a block for each node, a spare one, then the
    lower and the upper block of each of the `pairs`.
    """

    ends: Any  # the two nodes of each link
    by_end: Array  # two blocks for each link: the flows away from each end, derived by that end
    own: Array  # a block for each node: its surfaces, sources and inertia
    slots: Any  # the blocks of `factors` that a link's two enter
    factors: Array
    pairs: Any  # the earlier and the later node of each, sorted by the earlier
    updates: Any  # triples of blocks: the first loses the product of the others
    starts: Any  # for each node that can change, its first pair and its first update
    vectors: Array
    progress: Any


def build_matrix(nodes: int, ends: Indices, later: list[list[int]], tolerance: float) -> Matrix:
    """`later` is the plan of the elimination, for nodes that are numbered in its order."""
    pairs = [(node, other) for node, others in enumerate(later) for other in others]
    spare, lower, upper = nodes, nodes + 1, nodes + 1 + len(pairs)
    slot = {(row, column): lower + index for index, (column, row) in enumerate(pairs)}
    slot |= {pair: upper + index for index, pair in enumerate(pairs)}
    updates = [
        (slot.get((row, column), column), slot[row, node], slot[node, column])
        for node, others in enumerate(later)
        for row, column in pairs_of(others, repeat=2)
    ]
    slots = [(slot.get((b, a), spare), slot.get((a, b), spare)) for a, b in ends.tolist()]
    counts = np.array([0, *map(len, later)])
    progress = record(_PROGRESS)
    progress.tolerance = tolerance

    def packed(indices: Any) -> Any:
        return np.array(indices, np.uint32).ravel()

    return Matrix(
        ends=packed(ends),
        by_end=np.zeros(8 * len(ends)),
        own=np.zeros(4 * nodes),
        slots=packed(slots),
        factors=np.zeros(4 * (upper + len(pairs))),
        pairs=packed(pairs),
        updates=packed(updates),
        starts=packed(np.column_stack([counts, counts**2]).cumsum(axis=0)),
        vectors=np.zeros((IMAGES + MOST_DIRECTIONS, 2 * nodes)),
        progress=progress,
    )


@inlined
def block_at(blocks: Array, index: int) -> Block:
    a, c, b, d = load_four(blocks, index)
    return a, b, c, d


@inlined
def add_block(blocks: Array, index: int, scale: float, block: Block) -> None:
    columns, scales = (block[0], block[2], block[1], block[3]), (scale, scale, scale, scale)
    store(blocks, index, add_product(load_four(blocks, index), scales, columns))


@inlined
def _add_times(base: Pair, sign: float, blocks: Array, index: int, x: Pair) -> Pair:
    """base + sign * block * x"""
    heat, water = add_product(_ZERO_PAIR, (sign, sign), x)
    base = add_product(base, load_two(blocks, 2 * index), (heat, heat))
    return add_product(base, load_two(blocks, 2 * index + 1), (water, water))


@inlined
def _add_block_product(base: Columns, sign: float, left: Columns, right: Columns) -> Columns:
    """base + sign * left * right"""
    (a, c, b, d), (e, g, f, h) = left, add_product(_ZERO, (sign, sign, sign, sign), right)
    return add_product(add_product(base, (a, c, a, c), (e, e, f, f)), (b, d, b, d), (g, g, h, h))


@inlined
def enter_link(matrix: Matrix, link: int, end: int, gradient: Block) -> None:
    """Store the derivatives of the flows away from one end of a link, by that end."""
    at = 2 * link + end
    store(matrix.by_end, at, (gradient[0], gradient[2], gradient[1], gradient[3]))
    add_block(matrix.factors, matrix.ends[at], 1.0, gradient)
    add_block(matrix.factors, matrix.slots[at], -1.0, gradient)


@inlined
def link_change(matrix: Matrix, link: int, change: Array) -> Pair:
    """What a change of the nodes adds to the flows from a link's first end to its second."""
    first, second = (
        load_two(change, matrix.ends[2 * link]),
        load_two(change, matrix.ends[2 * link + 1]),
    )
    away = _add_times(_ZERO_PAIR, 1.0, matrix.by_end, 2 * link, first)
    return _add_times(away, -1.0, matrix.by_end, 2 * link + 1, second)


@compiled
def factorise(matrix: Matrix, work: Record, factor: float) -> None:
    """Add the nodes' inertia over a step of `factor`, and turn the matrix into its factors."""
    factors, starts, updates = matrix.factors, matrix.starts, matrix.updates
    n, changing, per_step = node_count(work), len(starts) // 2 - 1, 1 / factor
    lower, upper = n + 1, n + 1 + len(matrix.pairs) // 2
    for node in range(changing):
        add_block(matrix.own, node, per_step * work.volume[node], (1.0, 0.0, 0.0, 1.0))
        add_block(factors, node, 1.0, block_at(matrix.own, node))
    for node in range(changing):
        a, c, b, d = load_four(factors, node)
        scale = 1 / (a * d - b * c)
        inverse = add_product(_ZERO, (d, c, b, a), (scale, -scale, -scale, scale))
        store(factors, node, inverse)
        first, end = np.int64(starts[2 * node]), np.int64(starts[2 * node + 2])
        for pair in range(lower + first, lower + end):
            store(factors, pair, _add_block_product(_ZERO, 1.0, load_four(factors, pair), inverse))
        for update in range(np.int64(starts[2 * node + 1]), np.int64(starts[2 * node + 3])):
            target = updates[3 * update]
            left = load_four(factors, updates[3 * update + 1])
            right = load_four(factors, updates[3 * update + 2])
            store(
                factors, target, _add_block_product(load_four(factors, target), -1.0, left, right)
            )
        for pair in range(upper + first, upper + end):
            store(factors, pair, _add_block_product(_ZERO, 1.0, inverse, load_four(factors, pair)))
    for node in range(changing, n):
        store(factors, node, _ZERO)


@inlined
def _eliminate(vector: Array, node: int, factors: Array, block: int, known: int) -> None:
    left = _add_times(load_two(vector, node), -1.0, factors, block, load_two(vector, known))
    store(vector, node, left)


@compiled
def _precondition(factors: Array, pairs: Any, vector: Array) -> None:
    n, count = len(vector) // 2, len(pairs) // 2
    for pair in range(count):
        _eliminate(vector, pairs[2 * pair + 1], factors, n + 1 + pair, pairs[2 * pair])
    for node in range(n):
        store(vector, node, _add_times(_ZERO_PAIR, 1.0, factors, node, load_two(vector, node)))
    for back in range(count):
        pair = count - 1 - back
        earlier, later = pairs[np.uint64(2 * pair)], pairs[np.uint64(2 * pair + 1)]
        _eliminate(vector, earlier, factors, n + 1 + count + pair, later)


@compiled
def _multiply(matrix: Matrix, vector: Array, result: Array) -> None:
    for node in range(len(vector) // 2):
        store(result, node, _add_times(_ZERO_PAIR, 1.0, matrix.own, node, load_two(vector, node)))
    for link in range(len(matrix.ends) // 2):
        first, second = matrix.ends[2 * link], matrix.ends[2 * link + 1]
        flows = link_change(matrix, link, vector)
        store(result, first, add_product(load_two(result, first), (1.0, 1.0), flows))
        store(result, second, add_product(load_two(result, second), (-1.0, -1.0), flows))


@inlined
def _weigh(work: Record, vector: Array) -> None:
    """Into the scales in which the scheme measures errors."""
    for node in range(node_count(work)):
        heat, water = vector[2 * node], vector[2 * node + 1]
        vector[2 * node] = work.heat_weight[node] * heat + work.cross_weight[node] * water
        vector[2 * node + 1] = work.water_weight[node] * water


@compiled
def _unweigh(work: Record, weighed: Array, vector: Array) -> None:
    for node in range(node_count(work)):
        both = 1 / (work.heat_weight[node] * work.water_weight[node])
        water = weighed[2 * node + 1] * work.heat_weight[node] * both
        heat = weighed[2 * node] - work.cross_weight[node] * water
        vector[2 * node], vector[2 * node + 1] = heat * work.water_weight[node] * both, water


@summing
def _dot(one: Array, other: Array) -> float:
    total = 0.0
    for i in range(len(one)):
        total += one[i] * other[i]
    return total


@compiled
def _add(vector: Array, scale: float, other: Array) -> None:
    for i in range(len(vector)):
        vector[i] += scale * other[i]


@inlined
def solve_closer(matrix: Matrix) -> None:
    matrix.progress.closer_until = matrix.progress.solves + CLOSER_SOLVES


@compiled
def iterate(matrix: Matrix, work: Record) -> bool:
    """From the right-hand side in the row RESIDUAL to the row SOLUTION. True if it converged."""
    vectors, progress = matrix.vectors, matrix.progress
    solution, residual = vectors[SOLUTION], vectors[RESIDUAL]
    _precondition(matrix.factors, matrix.pairs, residual)
    _weigh(work, residual)
    solution[:] = 0.0
    left = _dot(residual, residual)
    allowed = min(
        SHARE_OF_SOLUTION**2 * left,
        (SHARE_OF_TOLERANCE * progress.tolerance) ** 2 * node_count(work),
    )
    progress.solves += 1
    if progress.solves <= progress.closer_until:
        allowed *= CLOSER**2
    for iteration in range(MOST_ITERATIONS):
        index = iteration % MOST_DIRECTIONS
        direction, image = vectors[DIRECTIONS + index], vectors[IMAGES + index]
        _unweigh(work, residual, direction)
        if not left > allowed:
            _add(solution, 1.0, direction)
            return math.isfinite(left)
        progress.iterations += 1
        _multiply(matrix, direction, image)
        _precondition(matrix.factors, matrix.pairs, image)
        _weigh(work, image)
        for earlier in range(index):
            overlap = _dot(image, vectors[IMAGES + earlier]) / progress.squares[earlier]
            _add(image, -overlap, vectors[IMAGES + earlier])
            _add(direction, -overlap, vectors[DIRECTIONS + earlier])
        progress.squares[index] = _dot(image, image)
        length = _dot(residual, image) / progress.squares[index]
        _add(solution, length, direction)
        _add(residual, -length, image)
        left = _dot(residual, residual)
    return False

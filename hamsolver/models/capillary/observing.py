"""From states to the fields and totals that a result holds."""

from typing import Any, NamedTuple, Self

import numpy as np

from hamsolver.compiler import compiled, inlined, kernel
from hamsolver.models.capillary.nodes import (
    KELVIN_FACTOR,
    exponential,
    heat_capacity,
    interpolate,
    locate,
    skip_towards,
)
from hamsolver.models.capillary.tables import AFTER, OWN_WATER, SUCTION
from hamsolver.models.grid import Indices
from hamsolver.models.operator import Record, node_count
from hamsolver.physics import ZERO_CELSIUS, Array

Fields = tuple[Array, ...]  # temperature, humidity and water content, by moment and point


class Observer(NamedTuple):
    """It looks at each point: a node, as seen from one of its two cells."""

    work: Record
    table: Array
    node: Any  # unsigned, which spares the checks for negative indices
    own_water: Any  # the column of the table

    @classmethod
    def of(cls, work: Record, table: Array, node: Indices, cell: Indices) -> Self:
        return cls(work, table, *np.array([node, OWN_WATER + AFTER * cell], np.uint32))


@inlined
def _skip_all(observer: Observer, state: Array) -> None:
    n = node_count(observer.work)
    for node in range(n):
        skip_towards(observer.work, observer.table, node, state[n + node])


@inlined
def _note(observer: Observer, state: Array, fields: Fields, moment: int, point: int) -> float:
    """Fill the fields at a point, with its suction for the humidity. Returns its water content."""
    work, table, node = observer.work, observer.table, observer.node[point]
    water = state[work.nodes + node]
    row, share = locate(work, table, node, water)
    content = interpolate(table, row, share, observer.own_water[point])
    fields[0][moment, point] = state[node] / heat_capacity(work, node, water) + ZERO_CELSIUS
    fields[1][moment, point] = interpolate(table, row, share, SUCTION)
    fields[2][moment, point] = content
    return content


@compiled
def _suction_to_humidity(fields: Fields) -> None:
    kelvin, humidity = fields[0].flat, fields[1].flat
    for i in range(fields[0].size):
        humidity[i] = exponential(-KELVIN_FACTOR * humidity[i] / kelvin[i])


@kernel
def observe(observer: Observer, states: Array, fields: Fields) -> None:
    """Fill the fields as they would be without ice."""
    for moment in range(len(states)):
        _skip_all(observer, states[moment])
        for point in range(len(observer.node)):
            _note(observer, states[moment], fields, moment, point)
    _suction_to_humidity(fields)


@kernel
def observe_layers(
    observer: Observer,
    states: Array,
    fields: Fields,
    volume: Array,
    starts: Indices,
    totals: tuple[Array, Array, Array],
) -> None:
    """The same for points of some `volume` [m3/m2] in layers that begin at `starts`. Their `totals`
    are the water and the free water by layer, and the enthalpy of all."""
    work, (layer_water, free_water, heat_held) = observer.work, totals
    for moment in range(len(states)):
        state, heat = states[moment], 0.0
        _skip_all(observer, state)
        for layer in range(len(starts) - 1):
            bound = free = 0.0
            for point in range(np.uint32(starts[layer]), np.uint32(starts[layer + 1])):
                node = observer.node[point]
                bound += volume[point] * _note(observer, state, fields, moment, point)
                free += volume[point] * max(state[work.nodes + node] - work.saturation[node], 0.0)
                heat += volume[point] * state[node]
            layer_water[moment, layer], free_water[moment, layer] = bound + free, free
        heat_held[moment] = heat
    _suction_to_humidity(fields)

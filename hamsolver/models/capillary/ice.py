"""Freezing, as a correction to the nodes that the model has evaluated as if all water were liquid.

Below 0 °C, ice holds the liquid at the suction `physics.freezing_suction`. The water above what the
storage curve holds there is frozen. With w_i of the water content w frozen, the enthalpy is

    H = (rho c + c_w w) t - (L_f + (c_w - c_i) t) w_i

Suction, vapour pressure and liquid flow follow the unfrozen water. With Q = w_i / w, the liquid's
conductivity falls by 10^(-impedance Q) (Lundin 1990; Hansson et al. 2004), and the thermal one goes
from its thawed to its frozen value in proportion to Q. Full pores take no more water.
"""

import math

import numpy as np

from hamsolver.compiler import compiled, inlined, kernel
from hamsolver.models.capillary.layout import BEFORE, BEHIND
from hamsolver.models.capillary.nodes import (
    KELVIN_FACTOR,
    TEMPERATURE_SCALE,
    exponential,
    heat_capacity,
    interpolate,
    locate,
    potential_column,
    rise,
    set_vapour,
    water_at_suction,
    water_error_weight,
)
from hamsolver.models.capillary.observing import Fields, Observer
from hamsolver.models.capillary.tables import (
    AFTER,
    COLUMNS,
    FROZEN_CONDUCTIVITY,
    INVERSE_RISE,
    OWN_WATER,
    SUCTION,
    WATER,
    Medium,
)
from hamsolver.models.operator import Record, node_count
from hamsolver.physics import (
    FUSION_HEAT,
    ICE_HEAT_CAPACITY,
    WATER_HEAT_CAPACITY,
    ZERO_CELSIUS,
    Array,
    Real,
    freezing_suction,
)

FREEZING_POINT = COLUMNS  # one more column of the table [°C]
LAST_ROOM = 0.01  # of a node's ice: with this much room left, it takes in half of what it draws
OVERFILL_SCALE = 0.02  # of saturation: an error that counts as 100 % in humidity, in full pores
FRONT_AMONG_NODES = 16

_freezing_suction = inlined(freezing_suction)


def with_freezing_points(table: Array) -> Array:
    """Water held more tightly than ice can draw, at about 75 MPa, never freezes."""
    kelvin = ZERO_CELSIUS - np.append(0, np.geomspace(1e-6, 110, 2000))
    suctions, celsius = freezing_suction(kelvin), kelvin - ZERO_CELSIUS
    points = np.interp(table[:, SUCTION], [*suctions, 2e9], [*celsius, -ZERO_CELSIUS])
    return np.column_stack([table, points])


@inlined
def released_heat(celsius: Real) -> Real:
    """[J/kg], when water freezes at this temperature."""
    return FUSION_HEAT + (WATER_HEAT_CAPACITY - ICE_HEAT_CAPACITY) * celsius


def frozen_water(medium: Medium, water: float, kelvin: float) -> float:
    """[kg/m3] of a water content, at rest at this temperature."""
    if kelvin >= ZERO_CELSIUS:
        return 0.0
    return max(water - medium.water_at(freezing_suction(kelvin)), 0.0)


@compiled
def heat_of_freezing(work: Record, table: Array, node: int, water: float, kelvin: float) -> float:
    """[J/m3] that a node has given off as ice, at rest at this temperature."""
    if kelvin >= ZERO_CELSIUS:
        return 0.0
    liquid = water_at_suction(work, table, node, _freezing_suction(kelvin))
    return max(water - liquid, 0.0) * released_heat(kelvin - ZERO_CELSIUS)


@inlined
def _enthalpy_at(table: Array, row: int, capacity: float, water: float) -> float:
    """Of a node that is frozen down to the water content of this row."""
    celsius = table[row, FREEZING_POINT]
    return capacity * celsius - released_heat(celsius) * (water - table[row, WATER])


@inlined
def _split(
    work: Record, table: Array, node: int, heat: float, water: float
) -> tuple[int, float, float, float, float]:
    """The row of the unfrozen water, that water and the temperature, and the derivatives of these
    two by the enthalpy. The row is -1 where nothing is frozen."""
    if heat >= 0:
        return -1, 0.0, 0.0, 0.0, 0.0
    wettest, share = locate(work, table, node, water)
    capacity = heat_capacity(work, node, water)
    top_water, top_celsius = water, interpolate(table, wettest, share, FREEZING_POINT)
    top_heat = capacity * top_celsius
    if not heat < top_heat or share < 0:
        return -1, 0.0, 0.0, 0.0, 0.0
    row: int = np.int64(min(max(work.frozen_row[node], work.driest_row[node]), wettest))  # type: ignore[assignment]
    while row < wettest and _enthalpy_at(table, row + 1, capacity, water) <= heat:
        row += 1
    while row > work.driest_row[node] and _enthalpy_at(table, row, capacity, water) > heat:
        row -= 1
    work.frozen_row[node] = row
    if row < wettest:
        top_water, top_celsius = table[row + 1, WATER], table[row + 1, FREEZING_POINT]
        top_heat = _enthalpy_at(table, row + 1, capacity, water)
    per_heat = 1 / (top_heat - _enthalpy_at(table, row, capacity, water))
    liquid_slope = (top_water - table[row, WATER]) * per_heat
    celsius_slope = (top_celsius - table[row, FREEZING_POINT]) * per_heat
    liquid = top_water + liquid_slope * (heat - top_heat)
    return row, liquid, top_celsius + celsius_slope * (heat - top_heat), liquid_slope, celsius_slope


@inlined
def _thaw(work: Record, i: int) -> None:
    work.ice[i] = work.ice_by_heat[i] = work.ice_by_water[i] = 0.0
    work.intake[i], work.intake_by_heat[i], work.intake_by_water[i] = 1.0, 0.0, 0.0
    for cell in (BEFORE, BEHIND):
        work.passage[cell, i], work.potential_by_heat[cell, i] = 1.0, 0.0
        work.passage_by_heat[cell, i] = work.passage_by_water[cell, i] = 0.0


@inlined
def _set_intake(work: Record, i: int, water: float) -> None:
    """It fades over the last of the room, so that the pores fill up without a jump."""
    room, last_room = work.saturation[i] - water, LAST_ROOM * work.ice[i]
    per_room = 1 / (room + last_room) if room > 0 else 0.0
    by_ice = -LAST_ROOM * room * per_room**2
    work.intake[i] = room * per_room
    work.intake_by_heat[i] = by_ice * work.ice_by_heat[i]
    work.intake_by_water[i] = by_ice * work.ice_by_water[i] - last_room * per_room**2


@inlined
def _obstruct(
    work: Record, table: Array, i: int, cell: int, water: float, liquid: tuple[float, float, float]
) -> None:
    """What ice does to the transport in one of a node's media. `liquid` is the unfrozen water of
    that medium, and its derivatives by the node's enthalpy and water."""
    (row, share), shift = locate(work, table, i, water), cell * AFTER
    per_water = 1 / max(interpolate(table, row, share, OWN_WATER + shift), 1e-30)
    frozen = max(1 - liquid[0] * per_water, 0.0)
    if_frozen = interpolate(table, row, share, FROZEN_CONDUCTIVITY + shift)
    work.conductivity[cell, i] += frozen * (if_frozen - work.conductivity[cell, i])
    exponent = math.log(10) / 2 * work.impedance[cell, i]
    work.passage[cell, i] = passage = exponential(-exponent * frozen)
    by_liquid = exponent * passage * per_water
    own_rise = rise(table, row, OWN_WATER + shift) * table[row, INVERSE_RISE]
    work.passage_by_heat[cell, i] = by_liquid * liquid[1]
    work.passage_by_water[cell, i] = by_liquid * (liquid[2] - (1 - frozen) * own_rise)


@compiled
def freeze(work: Record, table: Array, state: Array) -> None:
    n = node_count(work)
    for i in range(n):
        water = state[n + i]
        row, liquid, celsius, liquid_by_heat, by_heat = _split(work, table, i, state[i], water)
        if row < 0:
            _thaw(work, i)
            continue
        # More water at the same enthalpy is more ice, and so as good as this much more heat.
        warming = FUSION_HEAT - ICE_HEAT_CAPACITY * celsius
        work.ice[i], work.ice_by_heat[i] = water - liquid, -liquid_by_heat
        work.ice_by_water[i] = 1 - liquid_by_heat * warming
        _set_intake(work, i, water)
        share = (liquid - table[row, WATER]) * table[row, INVERSE_RISE]
        share_by_heat = liquid_by_heat * table[row, INVERSE_RISE]
        suction_by_heat = share_by_heat * rise(table, row, SUCTION)
        work.suction[i] = interpolate(table, row, share, SUCTION)
        work.suction_slope[i] = suction_by_heat * warming
        set_vapour(work, i, celsius, by_heat, by_heat * warming, suction_by_heat)
        for cell in (BEFORE, BEHIND):
            column = potential_column(work, i, cell)
            work.potential[cell, i] = interpolate(table, row, share, column)
            work.potential_by_heat[cell, i] = share_by_heat * rise(table, row, column)
            work.potential_slope[cell, i] = work.potential_by_heat[cell, i] * warming
            column = OWN_WATER + cell * AFTER
            own, own_by_heat = (
                interpolate(table, row, share, column),
                share_by_heat * rise(table, row, column),
            )
            _obstruct(work, table, i, cell, water, (own, own_by_heat, own_by_heat * warming))


@compiled
def weigh_frozen(work: Record, state: Array, nodes_across: int) -> None:
    """An error in a node's ice counts as the change of temperature that the same heat would
    cause. A front is one of the `nodes_across` on any grid, and must not vanish in their mean."""
    n, emphasis = node_count(work), math.sqrt(max(nodes_across / FRONT_AMONG_NODES, 1.0))
    for i in range(n):
        if work.ice[i] > 0:
            per_ice = FUSION_HEAT / (TEMPERATURE_SCALE * heat_capacity(work, i, state[n + i]))
            work.heat_weight[i] -= emphasis * per_ice * work.ice_by_heat[i]
            work.cross_weight[i] = work.heat_weight[i] * FUSION_HEAT
            work.water_weight[i] = water_error_weight(work, i, state[n + i])
            if work.clogs[BEFORE, i] and work.clogs[BEHIND, i]:  # what overfills it stays there
                full = 1 - work.intake[i]
                work.water_weight[i] += emphasis * full / (OVERFILL_SCALE * work.saturation[i])


@kernel
def observe_ice(observer: Observer, states: Array, fields: Fields) -> None:
    """Correct the observed temperature and humidity, and fill a fourth field with the ice."""
    work, table, n = observer.work, observer.table, node_count(observer.work)
    temperature, humidity, water_content, ice_content = fields
    for moment in range(len(states)):
        for point in range(len(observer.node)):
            node, ice = observer.node[point], 0.0
            heat, water = states[moment, node], states[moment, n + node]
            row, liquid, celsius, _, _ = _split(work, table, node, heat, water)
            if row >= 0:
                share = (liquid - table[row, WATER]) * table[row, INVERSE_RISE]
                suction, kelvin = interpolate(table, row, share, SUCTION), celsius + ZERO_CELSIUS
                temperature[moment, point] = kelvin
                humidity[moment, point] = math.exp(-KELVIN_FACTOR * suction / kelvin)
                unfrozen = interpolate(table, row, share, observer.own_water[point])
                ice = max(water_content[moment, point] - unfrozen, 0.0)
            ice_content[moment, point] = ice

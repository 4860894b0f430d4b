"""The capillary model at its nodes: from enthalpy and water content to everything else."""

import math

import numpy as np

from hamsolver.compiler import compiled, inlined
from hamsolver.models.capillary.layout import (
    BEFORE,
    BEHIND,
    CONDUCTIVITY_LINE,
    DIFFUSIVITY_LINE,
    POTENTIAL_LINE,
    SUCTION_LINE,
)
from hamsolver.models.capillary.tables import (
    AFTER,
    CONDUCTIVITY,
    DIFFUSIVITY,
    INVERSE_RISE,
    POTENTIAL,
    REDISTRIBUTION,
    SUCTION,
    WATER,
)
from hamsolver.models.operator import Record, node_count
from hamsolver.physics import (
    MAGNUS_OFFSET,
    MAGNUS_PRESSURE,
    MAGNUS_SLOPE,
    VAPOUR_GAS_CONSTANT,
    WATER_DENSITY,
    WATER_HEAT_CAPACITY,
    ZERO_CELSIUS,
    Array,
)

KELVIN_FACTOR = 1 / (WATER_DENSITY * VAPOUR_GAS_CONSTANT)  # ln(humidity) = -this * suction / T
# The errors that count as much as 100 % in relative humidity.
TEMPERATURE_SCALE = 10.0  # K
WATER_SCALE = 0.5  # as a share of the water content

LONGEST_SKIP = 24.0  # rows of a table

_TAYLOR = tuple(1 / math.factorial(power) for power in range(7, -1, -1))


@inlined
def exponential(x: float) -> float:
    """exp(x) in arithmetic that vectorises: within 1e-13 for |x| < 4, and 1e-6 down to -30."""
    reduced, result = max(x, -100.0) / 128, 0.0
    for coefficient in _TAYLOR:
        result = result * reduced + coefficient
    for _ in range(7):
        result *= result
    return result


@inlined
def saturation_pressure(kelvin: float) -> float:
    celsius = kelvin - ZERO_CELSIUS
    return MAGNUS_PRESSURE * exponential(MAGNUS_SLOPE * celsius / (MAGNUS_OFFSET + celsius))


@inlined
def _skip_rows(work: Record, node: int, row: int, rows: float) -> None:
    rows = rows if rows < LONGEST_SKIP else LONGEST_SKIP  # unlike min and max, these stop a NaN
    rows = rows if rows > -LONGEST_SKIP else -LONGEST_SKIP
    # In 32 bits, for which AVX2 has the instructions.
    aim = np.int32(np.int32(row) + np.int32(rows + LONGEST_SKIP) - np.int32(LONGEST_SKIP))
    driest, wettest = np.int32(work.driest_row[node]), np.int32(work.wettest_row[node])
    work.row[node] = min(max(aim, driest), wettest)


@inlined
def skip_towards(work: Record, table: Array, node: int, water: float) -> None:
    """Move a node's row to where even spacing would put a water content. `locate` then mostly has
    no walk left, whose end the processor could not foresee."""
    row = work.row[node]
    _skip_rows(work, node, row, (water - table[row, WATER]) * table[row, INVERSE_RISE])


@inlined
def locate(work: Record, table: Array, node: int, water: float) -> tuple[int, float]:
    """The table row below a water content, and the share of the way to the next row."""
    row = work.row[node]
    while water >= table[row + 1, WATER] and table[row, INVERSE_RISE] != 0:
        row = np.uint32(row + 1)  # unsigned, which spares the checks for negative indices
    while water < table[row, WATER] and row > work.driest_row[node]:
        row = np.uint32(row - 1)
    work.row[node] = row
    return row, (water - table[row, WATER]) * table[row, INVERSE_RISE]


@inlined
def rise(table: Array, row: int, column: int) -> float:
    return table[row + 1, column] - table[row, column]


@inlined
def interpolate(table: Array, row: int, share: float, column: int) -> float:
    return table[row, column] + share * rise(table, row, column)


@compiled
def water_at_suction(work: Record, table: Array, node: int, suction: float) -> float:
    row = work.row[node]
    while suction <= table[row + 1, SUCTION] and table[row, INVERSE_RISE] != 0:
        row += 1
    while suction > table[row, SUCTION] and row > work.driest_row[node]:
        row -= 1
    if table[row, INVERSE_RISE] == 0:
        return table[row, WATER]
    share = max((suction - table[row, SUCTION]) / rise(table, row, SUCTION), 0.0)
    return interpolate(table, row, share, WATER)


@inlined
def heat_capacity(work: Record, node: int, water: float) -> float:
    return work.dry_capacity[node] + WATER_HEAT_CAPACITY * water


@inlined
def potential_column(work: Record, node: int, side: int) -> int:
    """The liquid potential in force in the cell before or behind a node."""
    return (POTENTIAL if work.in_suction[side, node] else REDISTRIBUTION) + side * AFTER


@inlined
def humidity_at(work: Record, node: int) -> float:
    return exponential(-KELVIN_FACTOR * work.suction[node] * work.inverse_kelvin[node])


@inlined
def set_vapour(
    work: Record, i: int, celsius: float, by_heat: float, by_water: float, suction_by_heat: float
) -> None:
    """Store a node's temperature with its derivatives, and from its suction the vapour's."""
    inverse_kelvin, inverse_magnus = 1 / (ZERO_CELSIUS + celsius), 1 / (MAGNUS_OFFSET + celsius)
    per_suction = -KELVIN_FACTOR * inverse_kelvin
    log_humidity = per_suction * work.suction[i]
    pressure = MAGNUS_PRESSURE * exponential(MAGNUS_SLOPE * celsius * inverse_magnus + log_humidity)
    by_celsius = MAGNUS_SLOPE * MAGNUS_OFFSET * inverse_magnus**2 - log_humidity * inverse_kelvin
    work.celsius[i], work.inverse_kelvin[i], work.pressure[i] = celsius, inverse_kelvin, pressure
    work.celsius_by_heat[i], work.celsius_by_water[i] = by_heat, by_water
    work.pressure_by_heat[i] = pressure * (by_celsius * by_heat + per_suction * suction_by_heat)
    work.pressure_by_water[i] = pressure * (
        by_celsius * by_water + per_suction * work.suction_slope[i]
    )


@inlined
def _keep_line(
    work: Record, table: Array, node: int, row: int, per_water: float, line: int, column: int
) -> None:
    work.line_value[line, node], work.line_slope[line, node] = (
        table[row, column],
        rise(table, row, column) * per_water,
    )


@compiled
def _renew_lines(work: Record, table: Array, state: Array) -> None:
    """Each node keeps its current piece of every curve, and looks up another only on leaving it."""
    n, count = node_count(work), np.uint32(0)
    for i in range(n):
        beyond = state[n + i] - work.segment[0, i]
        work.has_strayed[i] = (beyond < 0) | (state[n + i] >= work.segment[1, i])
        _skip_rows(work, i, work.line_row[i], beyond * work.rows_per_water[i])
    for i in range(n):  # without a branch, which would often be mispredicted
        work.strayed[count] = i
        count = np.uint32(count + work.has_strayed[i])
    for index in range(count):  # the rows are not evenly spaced, so a long skip misses by a few
        skip_towards(work, table, work.strayed[index], state[n + work.strayed[index]])
    for index in range(count):
        i = work.strayed[index]
        row, _ = locate(work, table, i, state[n + i])
        per_water = work.rows_per_water[i] = table[row, INVERSE_RISE]
        work.line_row[i] = row
        work.segment[0, i], work.segment[1, i] = table[row, WATER], table[row + 1, WATER]
        _keep_line(work, table, i, row, per_water, SUCTION_LINE, SUCTION)
        for cell in range(2):
            shift, potential = cell * AFTER, potential_column(work, i, cell)
            _keep_line(work, table, i, row, per_water, POTENTIAL_LINE + cell, potential)
            _keep_line(
                work, table, i, row, per_water, CONDUCTIVITY_LINE + cell, CONDUCTIVITY + shift
            )
            _keep_line(work, table, i, row, per_water, DIFFUSIVITY_LINE + cell, DIFFUSIVITY + shift)


@inlined
def forget_lines(work: Record, first: int, last: int) -> None:
    for node in range(first, last + 1):
        work.segment[1, node] = -math.inf


@inlined
def _on_line(work: Record, line: int, node: int, beyond: float) -> float:
    return work.line_value[line, node] + work.line_slope[line, node] * beyond


@inlined
def _set_transport(work: Record, i: int, cell: int, beyond: float) -> None:
    work.potential[cell, i] = _on_line(work, POTENTIAL_LINE + cell, i, beyond)
    work.potential_slope[cell, i] = work.line_slope[POTENTIAL_LINE + cell, i]
    work.conductivity[cell, i] = _on_line(work, CONDUCTIVITY_LINE + cell, i, beyond)
    work.diffusivity[cell, i] = _on_line(work, DIFFUSIVITY_LINE + cell, i, beyond)


@compiled
def evaluate_nodes(work: Record, table: Array, state: Array) -> None:
    n = node_count(work)
    _renew_lines(work, table, state)
    for i in range(n):
        beyond = state[n + i] - work.segment[0, i]
        # Below the table the suction goes on rising, but the transport properties are held.
        work.suction[i] = _on_line(work, SUCTION_LINE, i, beyond)
        work.suction_slope[i] = work.line_slope[SUCTION_LINE, i]
        _set_transport(work, i, BEFORE, max(beyond, 0.0))
        _set_transport(work, i, BEHIND, max(beyond, 0.0))
        by_heat = 1 / heat_capacity(work, i, state[n + i])
        celsius = state[i] * by_heat
        set_vapour(work, i, celsius, by_heat, -WATER_HEAT_CAPACITY * celsius * by_heat, 0.0)


@inlined
def water_error_weight(work: Record, node: int, water: float) -> float:
    return 1 / (WATER_SCALE * (abs(water) + 0.05 * work.saturation[node]))


@inlined
def set_error_weights(work: Record, state: Array) -> None:
    """Errors count in temperature, in relative humidity and relative to the water content."""
    n = node_count(work)
    for i in range(n):
        work.heat_weight[i] = work.celsius_by_heat[i] * (1 / TEMPERATURE_SCALE)
        work.cross_weight[i] = work.celsius_by_water[i] * (1 / TEMPERATURE_SCALE)
        scale = KELVIN_FACTOR * work.inverse_kelvin[i]
        # 1 / (1 + x + x^2) stands in for the humidity exp(-x).
        dryness = scale * work.suction[i]
        by_humidity = -scale * work.suction_slope[i] / (1 + dryness * (1 + dryness))
        work.water_weight[i] = by_humidity + water_error_weight(work, i, state[n + i])

"""Boundary data inside compiled code.

Each side has numbered channels, and `state.now[side, channel]` is their value at the time last
set. Tables keep their current straight piece, so that most calls search nothing.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hamsolver.compiler import compiled, inlined, record
from hamsolver.physics import Array
from hamsolver.records.series import Series, Signal, Wave

CHANNELS = 24
WITHIN = 2  # after the two sides, a third set of channels serves the inside of the wall
MOST_SETS = 160  # a detail has a further set for each direction and depth of its surfaces
STEPS_PER_WAVE = 16

_TABLE = np.dtype(
    [
        *((name, np.int64) for name in ("first", "last", "row", "held")),
        *((name, float) for name in ("period", "shift", "begins", "ends", "value", "slope")),
        ("side", np.uint32),
        ("channel", np.uint32),
    ]
)
_WAVE = np.dtype(
    [
        *((name, float) for name in ("mean", "amplitude", "frequency", "peak")),
        ("side", np.uint32),
        ("channel", np.uint32),
    ]
)
_STATE = np.dtype(
    [
        ("now", float, (MOST_SETS, CHANNELS)),
        ("begins", float),  # no table has a corner between these two times
        ("ends", float),
        ("longest_step", float),  # that still resolves every wave
    ]
)


class Forcing(NamedTuple):
    state: Any
    tables: Any
    waves: Any
    points: Array  # rows of time and value, table after table

    def shortest_piece(self) -> float:
        times = (self.points[each["first"] : each["last"] + 1, 0] for each in self.tables)
        return min((np.diff(each).min() for each in times), default=math.inf)

    def repeats_every(self, span: float) -> bool:
        periods = np.append(self.tables["period"], 2 * math.pi / self.waves["frequency"])
        return bool(
            periods.all() and np.allclose(span / periods, np.round(span / periods), 0, 1e-6)
        )

    def shortest_period(self) -> float:
        return min(2 * math.pi / self.waves["frequency"], default=math.inf)


def build_forcing(sides: Sequence[Mapping[int, Signal]]) -> Forcing:
    state = record(_STATE)
    state.begins, state.ends, state.longest_step = math.inf, -math.inf, math.inf
    tables, waves, points = [], [], [np.empty((0, 2))]
    for side, signals in enumerate(sides):
        for channel, signal in signals.items():
            if isinstance(signal, Series):
                first = sum(map(len, points))
                points.append(signal.corners)  # other rows would only shorten the steps
                rows = (first, first + len(points[-1]) - 1, first, signal.held)
                piece = (0, math.inf, -math.inf, 0, 0)
                tables.append((*rows, signal.period or 0, *piece, side, channel))
            elif isinstance(signal, Wave):
                frequency = 2 * math.pi / signal.period
                waves.append((signal.mean, signal.amplitude, frequency, signal.peak, side, channel))
                state.longest_step = min(state.longest_step, signal.period / STEPS_PER_WAVE)
            else:
                state.now[side, channel] = signal
    return Forcing(state, np.array(tables, _TABLE), np.array(waves, _WAVE), np.concatenate(points))


@inlined
def _find_piece(table: Any, points: Array, time: float) -> None:
    """Make the piece that begins at or before `time`, and ends after it, the current one."""
    shift = 0.0
    if table.period > 0:
        cycle = math.floor((time - points[table.first, 0]) / table.period)
        if points[table.last, 0] + cycle * table.period <= time:  # rounding, at the seam
            cycle += 1
        shift = cycle * table.period
    elif not points[table.first, 0] <= time < points[table.last, 0]:
        # Beyond its ends, which a run passes by rounding only, a table is constant.
        early = time < points[table.first, 0]
        table.begins = time if early else points[table.last, 0]
        table.ends = points[table.first, 0] if early else math.inf
        table.value, table.slope = points[table.first if early else table.last, 1], 0.0
        return
    row = table.row
    while row > table.first and points[row, 0] + shift > time:
        row -= 1
    while row < table.last - 1 and points[row + 1, 0] + shift <= time:
        row += 1
    _enter_piece(table, points, row, shift)


@inlined
def _enter_piece(table: Any, points: Array, row: int, shift: float) -> None:
    table.row, table.shift, table.value = row, shift, points[row, 1]
    table.begins, table.ends = points[row, 0] + shift, points[row + 1, 0] + shift
    rise = 0.0 if table.held else points[row + 1, 1] - points[row, 1]
    table.slope = rise / (points[row + 1, 0] - points[row, 0])


@compiled
def next_corner(forcing: Forcing, time: float) -> float:
    """The first corner or jump of any table after `time`.

    Up to and including that corner, `set_time` gives the values of the pieces before it.
    """
    begins, ends = -math.inf, math.inf
    for index in range(len(forcing.tables)):
        table = forcing.tables[index]
        if time == table.ends and table.begins < time and table.row < table.last - 1:
            _enter_piece(table, forcing.points, table.row + 1, table.shift)
        if not table.begins <= time < table.ends:
            _find_piece(table, forcing.points, time)
        begins, ends = max(begins, table.begins), min(ends, table.ends)
    forcing.state.begins, forcing.state.ends = begins, ends
    return ends


@inlined
def pass_corner(forcing: Forcing, time: float) -> None:
    """Where `time` is a jump, make `set_time` give the values after it."""
    if time >= forcing.state.ends:
        next_corner(forcing, time)


@inlined
def set_time(forcing: Forcing, time: float) -> None:
    state = forcing.state
    if not state.begins <= time <= state.ends:
        next_corner(forcing, time)
    for index in range(len(forcing.tables)):
        table = forcing.tables[index]
        state.now[table.side, table.channel] = table.value + table.slope * (time - table.begins)
    for index in range(len(forcing.waves)):
        wave = forcing.waves[index]
        swing = math.cos(wave.frequency * (time - wave.peak))
        state.now[wave.side, wave.channel] = wave.mean + wave.amplitude * swing

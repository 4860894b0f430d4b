"""The state of a run in progress, and the bookkeeping that all schemes share.

A scheme's kernel is a loop `while proceed(run): ...` that covers one stretch of the run. All it
must remember lives in the `Run`, so the steps do not depend on where stretches end.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hamsolver.case.numerics import SchemeChoice
from hamsolver.compiler import Kernel, inlined
from hamsolver.physics import Array

RUNNING, FINISHED, DIVERGED, UNSTABLE, TOO_STIFF, STALLED = range(6)

CLOCK = np.dtype(
    [
        ("time", float),
        ("steps", np.int64),
        ("saved", np.int64),  # outputs so far
        ("checked_time", float),  # of the last state known to be sound
        ("checked_steps", np.int64),
        ("end", float),
        ("status", np.int64),
        ("place", np.int64),  # the node that a failure concerns
        ("evaluations", np.int64),  # of the model's rates
        ("most_evaluations", float),
        ("needed_evaluations", float),  # projected to the end of the run
        ("pause_at", np.int64),  # evaluations
        ("rejected", np.int64),
        ("step", float),
        ("last_step", float),
        ("longest_step", float),
        ("origin", float),  # time and count of steps when the step last changed
        ("origin_steps", np.int64),
        ("given_step", float),  # 0 where it is to be derived
        ("limit", float),  # the largest stable step of explicit Euler
        ("check_at", np.int64),  # steps
        ("check_interval", np.int64),
        ("setbacks", np.int64),
        ("tolerance", float),
        ("corner", float),  # the time of the corner in the boundary data that is next
        ("at_corner", np.int64),
        ("step_after_corner", float),  # what the error at the last corner would have allowed
        ("contraction", float),  # of Newton's updates, as last measured, and from which size
        ("contracted_from", float),
        ("lag_error", float),
        ("previous_time", float),
        ("next_save", float),
        ("first_buffered", np.int64),  # the output in the buffer's first row
        ("at_steps", np.int64),
    ],
    align=True,
)
SCRATCH_ROWS = 8


class Run(NamedTuple):
    clock: Any
    state: Array
    previous: Array  # the state before the last step, where an output needs it
    scratch: Array  # rows as long as the state, for the scheme's own use
    checkpoint: Array
    mode: Array  # the stiffest mode's shape
    weights: Array  # a table of the scheme's own
    save_times: Array  # ends with infinity
    buffer: Array  # rows of time and state


def _no_weights(choice: SchemeChoice) -> Array:
    return np.zeros((1, 3))


@dataclass(frozen=True)
class Scheme:
    advance: Kernel  # of a system and a run
    order: int
    settings: tuple[str, ...]  # the keys of a case's `scheme` that it reads
    weights: Callable[[SchemeChoice], Array] = _no_weights


@inlined
def copy(source: Array, target: Array) -> None:
    for i in range(len(target)):
        target[i] = source[i]


@inlined
def _save_due_outputs(run: Run) -> None:
    clock = run.clock
    while clock.next_save <= clock.time and clock.saved - clock.first_buffered < len(run.buffer):
        row = run.buffer[clock.saved - clock.first_buffered]
        row[0] = clock.time if clock.at_steps else clock.next_save
        copy(run.state, row[1:])
        if row[0] < clock.time:
            back = (clock.time - row[0]) / (clock.time - clock.previous_time)
            for i in range(len(run.state)):
                row[1 + i] += back * (run.previous[i] - run.state[i])
        clock.saved += 1
        clock.next_save = run.save_times[clock.saved]


@inlined
def proceed(run: Run) -> bool:
    """Save the outputs that the last step has passed. False when the stretch is over."""
    clock = run.clock
    if clock.status != RUNNING:
        return False
    if clock.next_save <= clock.time:
        _save_due_outputs(run)
        if clock.next_save <= clock.time:
            return False  # the buffer is full
        if clock.time >= clock.end:
            clock.status = FINISHED
            return False
    return clock.evaluations < clock.pause_at


@inlined
def begin_step(run: Run, until: float) -> float:
    """Call before the state is overwritten by its value at `until`. Returns the step."""
    clock = run.clock
    if clock.next_save < until:
        copy(run.state, run.previous)
        clock.previous_time = clock.time
    return until - clock.time


@inlined
def end_step(run: Run, until: float) -> None:
    clock = run.clock
    clock.longest_step = max(clock.longest_step, until - clock.time)
    clock.time = until
    clock.steps += 1


@inlined
def fail(run: Run, status: int, node: int) -> None:
    run.clock.status, run.clock.place = status, node

"""First-order super-time-stepping: Runge-Kutta-Chebyshev and Runge-Kutta-Legendre.

Both follow their polynomials' three-term recurrence, which is internally stable at any stage
count. Written for the change that each stage makes, it is

    change_j = carry_j * change_{j-1} + push_j * step * rates(time + offset_j * step)

so the two differ in their weights alone.
"""

import math

import numpy as np

from hamsolver.case.numerics import SchemeChoice
from hamsolver.compiler import inlined, kernel
from hamsolver.compiler.vectors import use_widest_vectors
from hamsolver.models.operator import System, node_count
from hamsolver.physics import Array
from hamsolver.schemes.run import Run, Scheme, begin_step, end_step, proceed
from hamsolver.schemes.stability import check_is_due, check_step, next_time

CARRY, PUSH, OFFSET = range(3)
DAMPING = 0.05  # Verwer's value for first-order RKC: it costs 3 % of the step


def _with_offsets(carry: Array, push: Array) -> Array:
    """The table of weights. `push` is in explicit steps, and becomes a share of the super-step."""
    offsets, change = np.zeros(len(push) + 1), 0.0
    for stage in range(len(push)):
        change = carry[stage] * change + push[stage]
        offsets[stage + 1] = offsets[stage] + change
    gain = offsets[-1]
    return np.vstack([np.column_stack([carry, push / gain, offsets[:-1] / gain]), [0, 0, gain]])


def chebyshev_weights(choice: SchemeChoice) -> Array:
    """Undamped at a given explicit step, for the paper's gain of N_S^2; damped otherwise."""
    stages = choice.stages or 10
    shift = 1 + (0 if choice.explicit_step else DAMPING) / stages**2
    chebyshev = np.cosh(np.arange(stages + 1) * math.acosh(shift))
    carry = np.concatenate([[0], chebyshev[:-2] / chebyshev[2:]])
    push = 2 * chebyshev[:-1] / chebyshev[1:]
    push[0] /= 2
    return _with_offsets(carry, push)


def legendre_weights(choice: SchemeChoice) -> Array:
    """Meyer, Balsara and Aslam's RKL1, with a gain of (N_S^2 + N_S) / 2."""
    stage = np.arange(1, (choice.stages or 20) + 1)
    return _with_offsets((stage - 1) / stage, (2 * stage - 1) / stage)


@inlined
def _recur(state: Array, change: Array, i: int, carry: float, pushed: float) -> None:
    made = carry * change[i] + pushed
    change[i] = made
    state[i] += made


@kernel
def advance(system: System, run: Run) -> None:
    use_widest_vectors()
    clock, state, change, n = run.clock, run.state, run.scratch[0], node_count(system.work)
    stages = len(run.weights) - 1
    gain = run.weights[stages, OFFSET]  # a super-step's length in explicit steps
    if not clock.step:
        check_step(system, run, gain, stages)
    while proceed(run):
        until = next_time(system, run)
        step = begin_step(run, until)
        change[:] = 0.0
        for stage in range(stages):
            system.impose(clock.time + run.weights[stage, OFFSET] * step, state)
            system.compute_fluxes(state)
            carry, push = run.weights[stage, CARRY], run.weights[stage, PUSH] * step
            for i in range(n):
                heat, water = system.node_rates(i, state[n + i])
                _recur(state, change, i, carry, push * heat)
                _recur(state, change, n + i, carry, push * water)
            for tally in range(len(state) - 2 * n):
                _recur(state, change, 2 * n + tally, carry, push * system.work.tally_rate[tally])
        clock.evaluations += stages
        end_step(run, until)
        if check_is_due(run):
            check_step(system, run, gain, stages)


RKC = Scheme(advance, order=1, settings=("stages", "explicit_step"), weights=chebyshev_weights)
RKL = Scheme(advance, order=1, settings=("stages", "explicit_step"), weights=legendre_weights)

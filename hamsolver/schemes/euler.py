"""Explicit Euler."""

from hamsolver.compiler import kernel
from hamsolver.compiler.vectors import use_widest_vectors
from hamsolver.models.operator import System, node_count
from hamsolver.schemes.run import Run, Scheme, begin_step, end_step, proceed
from hamsolver.schemes.stability import check_is_due, check_step, next_time


@kernel
def advance(system: System, run: Run) -> None:
    use_widest_vectors()
    clock, state, n = run.clock, run.state, node_count(system.work)
    if not clock.step:
        check_step(system, run, 1.0, 1)
    while proceed(run):
        until = next_time(system, run)
        step = begin_step(run, until)
        system.impose(clock.time, state)
        system.compute_fluxes(state)
        for i in range(n):
            heat, water = system.node_rates(i, state[n + i])
            state[i] += step * heat
            state[n + i] += step * water
        for tally in range(len(state) - 2 * n):
            state[2 * n + tally] += step * system.work.tally_rate[tally]
        clock.evaluations += 1
        end_step(run, until)
        if check_is_due(run):
            check_step(system, run, 1.0, 1)


SCHEME = Scheme(advance, order=1, settings=("explicit_step",))

"""The time loop. Python goes from stretch to stretch; a scheme's kernel covers each of them."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any

import numpy as np

from hamsolver.compiler import record
from hamsolver.errors import InputError, SimulationError
from hamsolver.models.wall import Problem, Variables
from hamsolver.physics import Array
from hamsolver.registry import SCHEMES
from hamsolver.schemes import run as status
from hamsolver.schemes.run import CLOCK, SCRATCH_ROWS, Run, Scheme
from hamsolver.schemes.stability import SAFETY

STRETCH = 2_000_000  # node evaluations: a tenth of a second at most, so that Ctrl-C is prompt
BUFFERED_VALUES = 200_000
NOTABLE_LAG = 1e-2  # in the model's error scales
FIXED_STEPS_PER_WAVE = 40  # with fewer, a first-order scheme misses by a tenth of the amplitude

Progress = Callable[[float], None]
Watch = Callable[[slice, Variables], int | None]  # from the newest rows to the row to end on


@dataclass(frozen=True)
class Solution:
    times: Array
    observed: Variables
    statistics: dict[str, Any]
    ended_early: bool


def start_run(problem: Problem, times: Array) -> tuple[Scheme, Run]:
    """A run at time zero that will save at `times[1:]`. Refuses a step that cannot work."""
    choice = problem.case.scheme
    scheme: Scheme = resolve_name(SCHEMES[choice.name])
    for key in ("stages", "explicit_step", "step", "tolerance"):
        if getattr(choice, key) and key not in scheme.settings:
            problem.findings.note(
                "unused_key", f"scheme.{key} has no effect on {choice.name}.", f"scheme.{key}"
            )
    clock, size = record(CLOCK), len(problem.initial)
    clock.end, clock.next_save, clock.at_steps = times[-1], times[1], problem.case.output.at_steps
    clock.saved = clock.first_buffered = clock.check_interval = 1
    steps = [getattr(choice, key) for key in scheme.settings if key.endswith("step")]
    clock.given_step = (steps[0] or 0.0) if steps else 0.0
    clock.tolerance = choice.tolerance or problem.default_tolerance
    clock.most_evaluations = choice.max_evaluations
    # In one record, since their places on the heap would change the speed from run to run.
    states = [(name, float, (size,)) for name in ("state", "previous", "checkpoint", "mode")]
    held = record(np.dtype([("scratch", float, (SCRATCH_ROWS, size)), *states]))
    held.state[:], held.mode[:] = problem.initial, 1.0
    run = Run(
        clock=clock,
        state=held.state,
        previous=held.previous,
        scratch=held.scratch,
        checkpoint=held.checkpoint,
        mode=held.mode,
        weights=scheme.weights(choice),
        save_times=np.append(times, np.inf),
        buffer=np.empty((min(len(times), BUFFERED_VALUES // size + 1), size + 1)),
    )
    scheme.advance(problem.system, run)  # an empty stretch: it compiles, and checks the first step
    if clock.status != status.RUNNING:
        raise InputError(_explain_failure(problem, clock))
    return scheme, run


def stretches(problem: Problem, scheme: Scheme, run: Run) -> Iterator[float]:
    """Carry the run on, and give the processor's seconds for each stretch. One that has filled the
    buffer goes no further until that is emptied."""
    clock, advance = run.clock, scheme.advance.bound(problem.system, run)
    evaluations = STRETCH // int(problem.system.work.nodes)
    while clock.status == status.RUNNING:
        clock.pause_at = clock.evaluations + evaluations
        began = time.thread_time()
        advance()
        seconds = time.thread_time() - began
        if clock.status not in (status.RUNNING, status.FINISHED):
            raise SimulationError(_explain_failure(problem, clock))
        yield seconds


def integrate(
    problem: Problem, times: Array, progress: Progress | None = None, watch: Watch | None = None
) -> Solution:
    scheme, run = start_run(problem, times)
    clock, times, cpu_seconds = run.clock, times.copy(), 0.0
    observed, last_row = _allocate(problem, len(times)), None
    for seconds in stretches(problem, scheme, run):
        cpu_seconds += seconds
        buffered = clock.saved - clock.first_buffered
        if buffered == len(run.buffer) or clock.status == status.FINISHED:
            rows = slice(clock.first_buffered, clock.saved)
            times[rows] = run.buffer[:buffered, 0]
            newest = {name: values[rows] for name, values in observed.items()}
            with np.errstate(all="ignore"):  # rows of steps that are taken back get overwritten
                problem.observe_at(times[rows], run.buffer[:buffered, 1:], newest)
            clock.first_buffered = clock.saved
            last_row = watch(rows, observed) if watch else None
        if progress:
            progress(clock.time / clock.end)
        if last_row:
            break
    if last_row:
        times = times[: last_row + 1]  # rows that were never written take up no memory
        observed = {name: values[: last_row + 1] for name, values in observed.items()}
    if "tolerance" not in scheme.settings:
        _warn_of_fixed_steps(problem, run, observed)
    if clock.at_steps:
        times, distinct = np.unique(times, return_index=True)
        observed = {name: values[distinct] for name, values in observed.items()}
    statistics = {
        "scheme": problem.case.scheme.name,
        "steps": int(clock.steps),
        "rejected_steps": int(clock.rejected),
        "evaluations": int(clock.evaluations),
        "longest_step": float(clock.longest_step),
        "cpu_seconds": cpu_seconds,
    }
    return Solution(times, observed, statistics, ended_early=bool(last_row))


def _allocate(problem: Problem, rows: int) -> Variables:
    observed = {}
    for name, first in problem.observe_start().items():
        single = name in problem.field_names and rows * first.size > problem.LARGEST_DOUBLE_FIELD
        observed[name] = np.empty((rows, *first.shape[1:]), np.float32 if single else float)
        observed[name][:1] = first
    return observed


def _explain_failure(problem: Problem, clock: Any) -> str:
    name, place = problem.case.scheme.name, problem.format_place(clock.place)
    when = f"at t = {problem.format_time(clock.time)}"
    unit = " s" if problem.case.kind.dimensional else ""
    if clock.status == status.UNSTABLE:
        return (
            f"scheme.explicit_step: {clock.given_step:.4g}{unit} is unstable {when}, at {place}, "
            f"where the limit is {clock.limit:.4g}{unit}. A safe step is "
            f"{SAFETY * clock.limit:.3g}{unit}; leave the key out to have it derived and kept safe"
        )
    if clock.status == status.TOO_STIFF:
        return (
            f"scheme.name: {name} would need {clock.needed_evaluations:.1e} evaluations. The "
            f"explicit limit {when} is {clock.limit:.2g}{unit}, set at {place}. Use the scheme "
            f"implicit, or raise scheme.max_evaluations from {clock.most_evaluations:.0e}"
        )
    if clock.status == status.STALLED:
        return (
            f"The run stalled {when}, at {place}, with steps of {clock.step:.2g}{unit} after "
            f"{clock.evaluations:,} evaluations (see scheme.max_evaluations). Check the material "
            "and boundary data there, or try another scheme.tolerance or grid"
        )
    cure = "" if name == "implicit" else ", or use a shorter step or the scheme implicit"
    return f"The run diverged {when}, at {place}. Check the coefficients and surface fluxes{cure}"


def _warn_of_fixed_steps(problem: Problem, run: Run, observed: Variables) -> None:
    clock, forcing, name = run.clock, problem.system.forcing, problem.case.scheme.name
    if clock.lag_error > NOTABLE_LAG:
        accurate = clock.step * (NOTABLE_LAG / 10 / clock.lag_error) ** 0.5
        problem.findings.warn(
            "long_step",
            f"{name} is stable but inaccurate at a step of {problem.format_time(clock.step)}: its "
            f"solution lags. Use scheme.step: {accurate:.2g} or less, or the scheme implicit.",
            "scheme.step",
        )
    if problem.changed_abruptly(observed):
        problem.findings.warn(
            "no_error_control",
            f"{name} has no error control, and can miss by several kelvin under rain or at "
            "saturation. Check the result with the scheme implicit.",
            "scheme.name",
        )
    steps = f"Steps of {problem.format_time(clock.longest_step)}"
    cure = "Use shorter steps, fewer stages or the scheme implicit."
    if clock.longest_step > 1.001 * (finest := forcing.shortest_piece()):
        features = f"features of the boundary data as short as {problem.format_time(finest)}"
        problem.findings.warn("long_step", f"{steps} pass over {features}. {cure}", "scheme")
    if clock.longest_step > (period := forcing.shortest_period()) / FIXED_STEPS_PER_WAVE:
        wave = f"boundary data with a period of {problem.format_time(period)}"
        problem.findings.warn(
            "long_step", f"{steps} are too long to follow {wave}. {cure}", "scheme"
        )

"""From a case to its result."""

from __future__ import annotations

import math
from importlib import import_module
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

import numpy as np

from hamsolver.case.common import Case
from hamsolver.case.numerics import Grid
from hamsolver.case.plausibility import likely_slips
from hamsolver.draft import Draft
from hamsolver.errors import InputError
from hamsolver.models.grid import check_named_layers
from hamsolver.models.wall import Problem, Variables, Wall
from hamsolver.physics import DAY, HOUR, Array
from hamsolver.schemes.driver import Progress, integrate, start_run
from hamsolver.simulation.dataset import draft_of
from hamsolver.simulation.rounding import round_off
from hamsolver.simulation.sensors import read_sensors, with_sensors
from hamsolver.simulation.settling import settling_watch

if TYPE_CHECKING:  # xarray is imported once the run is solved, or by the command meanwhile
    import xarray as xr

MOST_OUTPUT_VALUES = 50_000_000  # per field
MOST_DEFAULT_OUTPUTS = 270_000  # thirty years by the hour
NOTABLE_IMBALANCE = 0.01
_DEFAULT_INTERVALS = (HOUR, 3 * HOUR, 6 * HOUR, DAY)


def simulate(case: Case, progress: Progress | None = None) -> xr.Dataset:
    """Run a case. `progress` is called now and then with the share of the run that is done.

    Raises InputError before solving, and SimulationError if the run cannot be finished.
    """
    return draft(case, progress).dataset


def draft(case: Case, progress: Progress | None = None) -> Draft:
    """The same, for a caller that may need no Dataset."""
    if case.kind.runner:
        return Draft.of(import_module(case.kind.runner).simulate(case, progress))
    wall = discretise(case)
    result = draft_of(wall, *solve(wall, output_times(wall), progress))
    if case.sensors:
        result = Draft.of(with_sensors(result.dataset, case))
    round_off(result.arrays)
    return result


def solve(
    problem: Problem, times: Array, progress: Progress | None
) -> tuple[Array, Variables, dict[str, Any]]:
    """The times that the run reached, and the variables and attributes of its result."""
    solution = integrate(problem, times, progress, settling_watch(problem, times))
    variables, attributes = problem.conclude(solution.times, solution.observed)
    if not (error := attributes["water_balance_error"]) <= NOTABLE_IMBALANCE:
        problem.findings.warn(
            "water_balance",
            f"The water balance misses by {error:.1%}. Check the coefficients or shorten the step.",
        )
    if solution.ended_early:
        attributes["settled_after"] = float(solution.times[-1])
    return solution.times, variables, solution.statistics | attributes


def check(case: Case) -> Any:
    """Do all that `simulate` does before the first step, and return what `discretise` made."""
    if case.kind.runner:
        return import_module(case.kind.runner).check(case)
    wall = discretise(case)
    times = output_times(wall)
    settling_watch(wall, times)
    start_run(wall, times)
    return wall


def discretise(case: Case) -> Any:
    """The case on its grid, with its `findings`: a `Wall`, or its like in two dimensions."""
    check_named_layers(case)
    problem = resolve_name(case.kind.discretise)(case)
    problem.findings.extend(likely_slips(case))
    read_sensors(case, problem.findings)  # so that a fault in their files shows before solving
    return problem


def with_fixed_grid(case: Case) -> Case:
    """The case with its cells spelt out, so that they stay as they are when a material changes."""
    mesh = discretise(
        case.model_copy(update={"grid": case.grid.model_copy(update={"refine": 1})})
    ).mesh
    cells = {
        layer.name: tuple(widths / widths.sum())
        for index, layer in enumerate(case.layers)
        if len(widths := mesh.widths[mesh.cell_layer == index]) > 1
    }
    fixed = Grid.model_validate({**dict(case.grid), "cells": cells})
    return case.model_copy(update={"grid": fixed})


def output_times(wall: Wall) -> Array:
    duration = wall.case.duration
    every = wall.case.output.every or _default_interval(wall.case)
    if duration / every * len(wall.points.x) > MOST_OUTPUT_VALUES:
        raise InputError(
            f"{duration / every:.3g} outputs at {len(wall.points.x)} points exceed "
            f"the limit of {MOST_OUTPUT_VALUES:,} values per field. Save less often; a bare number "
            "is in seconds",
            key="output.every",
        )
    return spaced(every, duration)


def spaced(interval: float, duration: float) -> Array:
    return np.append(interval * np.arange(max(math.ceil(duration / interval - 1e-9), 1)), duration)


def _default_interval(case: Case) -> float:
    """Hourly, as the verdict wants it, unless the run is very short or very long."""
    if not case.kind.dimensional or case.duration < 2 * DAY:
        return case.duration / 100
    fitting = (each for each in _DEFAULT_INTERVALS if case.duration / each <= MOST_DEFAULT_OUTPUTS)
    return next(fitting, case.duration / MOST_DEFAULT_OUTPUTS)

"""The paper's four schemes on its insulated wall, against plain NumPy and bare compiled loops."""

import re
from collections.abc import Callable, Iterator
from pkgutil import resolve_name
from typing import Any

import numpy as np
import pandas as pd

import hamsolver
from benchmarks import yardsticks
from benchmarks.released import timed_in_turns
from benchmarks.timing import CASES, fastest, seconds_of, table
from hamsolver.case.common import Case
from hamsolver.compiler.arguments import flatten
from hamsolver.compiler.translation import assembly
from hamsolver.paper.schema import DUFORT_FRANKEL_GAIN
from hamsolver.physics import HOUR, YEAR, Array
from hamsolver.registry import SCHEMES
from hamsolver.schemes.driver import start_run
from hamsolver.simulation import discretise

EXPLICIT_STEP = YEAR / 15_629_624
COMPILED_STAGES, NUMPY_STAGES = 200_000, 2_000
ROUNDS = 15

# By label: the scheme, its step in explicit steps, and its NumPy and bare versions.
_RUNS: dict[str, tuple[dict[str, Any], int, Callable[..., None], Callable[..., None]]] = {
    "Euler": ({"name": "euler"}, 1, yardsticks.numpy_stages, yardsticks.bare_euler),
    "DF": (
        {"name": "dufort_frankel", "step": DUFORT_FRANKEL_GAIN * EXPLICIT_STEP},
        DUFORT_FRANKEL_GAIN,
        yardsticks.numpy_dufort_frankel,
        yardsticks.bare_dufort_frankel,
    ),
    "RKC 10": ({"name": "rkc", "stages": 10}, 100, yardsticks.numpy_stages, yardsticks.bare_stages),
    "RKL 20": ({"name": "rkl", "stages": 20}, 210, yardsticks.numpy_stages, yardsticks.bare_stages),
}


def _case(scheme: dict[str, Any], duration: float = YEAR) -> Case:
    changes = {"scheme": {"explicit_step": EXPLICIT_STEP, **scheme}, "duration": duration}
    return hamsolver.load_case(CASES / "paper_wall.yaml", changes)


def _schedule(case: Case, step: float) -> tuple[Array, Array]:
    """For each stage: the values at both faces, and its carry and push."""
    weights = np.array([[0.0, 1.0, 0.0]])
    if case.scheme.stages:
        weights = resolve_name(SCHEMES[case.scheme.name]).weights(case.scheme)[:-1]
    steps = round(case.duration / step)
    times = step * (np.arange(steps)[:, None] + weights[:, 2]).ravel()
    record = pd.read_csv(CASES / "stand_in_record.csv").to_numpy().T
    faces = np.array(
        [np.interp(times, record[0] * HOUR, record[column]) for column in (1, 3, 2, 4)]
    )
    return faces.T.reshape(-1, 2, 2).copy(), np.tile(weights[:, :2] * [1, step], (steps, 1))


def _vector_share(case: Case) -> str:
    """Compiled anew, as cached kernels keep no assembly."""
    wall = discretise(case)
    scheme, run = start_run(wall, np.array([0.0, case.duration]))
    form = flatten((wall.system, run), [])
    code = assembly(scheme.advance.function, form)
    packed = re.findall(
        r"(?:add|sub|mul|div)\w*pd\s.*%([xyz]mm)|f(?:mla|mul|div)\s+v\d+\.(2d)", code
    )
    registers = [x86 or arm for x86, arm in packed]
    return f"{len(registers)} ({max(registers, default='none')})"


def _compare(label: str) -> list[Any]:
    scheme, gain, in_numpy, bare = _RUNS[label]
    step = gain * EXPLICIT_STEP
    case = _case(scheme, step * COMPILED_STAGES / scheme.get("stages", 1))
    faces, weights = _schedule(case, step)
    coefficients, start = yardsticks.paper_wall()

    def solved(yardstick: Callable[..., None], stages: int) -> Array:
        state = start.copy()
        yardstick(coefficients, state, faces[:stages], weights[:stages])
        return state

    ours = hamsolver.simulate(case)["temperature"].isel(time=-1).sel(x=0.4).item()
    gap = abs(solved(bare, COMPILED_STAGES)[0, 80] - ours)
    if gap > 1e-3 or not np.allclose(solved(bare, NUMPY_STAGES), solved(in_numpy, NUMPY_STAGES)):
        raise RuntimeError(f"{label}: the yardsticks do not solve the same problem ({gap:.1g} K)")
    contenders = {
        "ours": lambda: hamsolver.simulate(case).attrs["cpu_seconds"] / COMPILED_STAGES,
        "bare": lambda: seconds_of(solved, bare, COMPILED_STAGES) / COMPILED_STAGES,
        "numpy": lambda: seconds_of(solved, in_numpy, NUMPY_STAGES) / NUMPY_STAGES,
    }
    best = fastest(contenders, ROUNDS)
    per_node = [1e9 * seconds / start.shape[1] for seconds in best.values()]
    ratios = [best["ours"] / best["bare"], best["numpy"] / best["ours"]]
    return [label, *per_node, *ratios, _vector_share(case)]


def report() -> Iterator[str]:
    yield "## Explicit stages\n\nIn ns per node and stage, on the paper's insulated wall."
    header = ["Scheme", "hamsolver", "Bare loop", "NumPy", "Over bare", "NumPy over ours"]
    yield table([*header, "Vector operations"], [_compare(label) for label in _RUNS])

    year = [_case(run[0]).model_dump(mode="json", exclude_unset=True) for run in _RUNS.values()]
    released, present = timed_in_turns(year, rounds=5)[..., 0]
    rows = zip(_RUNS, present, 100 * present / present[0], present / released, strict=True)
    yield table(["The whole year", "Stepping [s]", "ρ_CPU [%]", "Over the released"], list(rows))

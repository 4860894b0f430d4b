"""The work of a batch's job."""

import json
import logging
from pathlib import Path
from typing import Any

import numpy as np

from hamsolver.analysis.verdict import Verdict, judge
from hamsolver.case.common import Case
from hamsolver.case.loading import build_case
from hamsolver.errors import InputError, SimulationError
from hamsolver.files import write_text
from hamsolver.physics import row_sums
from hamsolver.simulation import draft
from hamsolver.study.batch import Batch, CaseOutcome, result_file
from hamsolver.study.expansion import without_spare_materials
from hamsolver.study.identity import as_json, identify
from hamsolver.study.schema import Timed
from hamsolver.study.search import Search, narrowed
from hamsolver.study.timing import simulate_timed
from hamsolver.study.verdicts import UNSOLVED, failing_criterion, verdict_of
from hamsolver.study.water import sketch_water

STATISTICS = ("steps", "cpu_seconds", "cpu_ratio", "water_balance_error", "processor")
LARGEST_REUSED_BLOCK = 30_000_000  # bytes; see M_MMAP_THRESHOLD in mallopt(3)
_CHANGED = "the case, a data file or the solver has changed since the run began; start again"

log = logging.getLogger(__name__)


def solve_batch(batch: Batch) -> None:
    # glibc returns each case's memory to the system, and faulting it in again costs a sixth of a
    # one-year case. Once it has freed a block of some size, it keeps twice that for reuse.
    np.empty(LARGEST_REUSED_BLOCK, np.uint8)
    # Those that follow each other under one climate share the work of reading it.
    cases = sorted(batch.cases.items(), key=lambda each: each[1].partition('"outside":')[2])
    outcomes = {name: _solve(batch, name, text) for name, text in cases}
    for name, search in batch.searches.items():
        outcomes[name] = _search(search, outcomes, batch)
    write_text(Path(batch.record), json.dumps(outcomes))


def _solve(batch: Batch, identity: str, text: str) -> CaseOutcome:
    case = build_case(json.loads(text))
    if identify(case, text, batch.timed, batch.trials) != identity:
        raise InputError(_CHANGED)
    file = result_file(batch.folder, identity) if batch.keep_fields else None
    return _outcome(case, identity, batch.timed, file, batch.trials)


def _search(search: Search, outcomes: dict[str, CaseOutcome], batch: Batch) -> CaseOutcome:
    causes: dict[float, str] = {}

    def verdict(value: float, outcome: CaseOutcome) -> str:
        metrics = outcome.get("metrics", {})
        causes[value] = failing_criterion(metrics)
        return verdict_of(outcome["status"], metrics)

    def verdict_at(value: float) -> str:
        name = f"{search.key} = {value:g}"
        try:
            case = search.case_at(value)
        except InputError as error:
            log.error("%s is refused: %s", name, error)
            return UNSOLVED
        return verdict(value, _outcome(case, name))

    # The attempts are built from the case file, which must still be that of the scan.
    first = without_spare_materials(search.case_with({}))
    if identify(first, as_json(first), batch.timed, batch.trials) != search.scan[0][0]:
        raise InputError(_CHANGED)
    scan = [(value, verdict(value, outcomes[name])) for name, value in search.scan]
    attempts = narrowed(scan, verdict_at, search.within)
    return {
        "status": "searched",
        "attempts": attempts,
        "causes": [causes.get(v, "") for v, _ in attempts],
    }


def _outcome(
    case: Case, name: str, timed: Timed = False, file: Path | None = None, trials: bool = False
) -> CaseOutcome:
    """A fault of the case goes into its outcome. One of the machine, such as a full disk, fails
    the job, so that the next run tries again."""
    try:
        yardstick = timed if isinstance(timed, dict) else None
        result = simulate_timed(case, yardstick) if timed else draft(case)
        verdict = judge(result, case)
        if trials and verdict.outcomes:
            verdict = _with_trials(verdict)
    except (MemoryError, OSError):
        raise
    except Exception as error:
        expected = isinstance(error, InputError | SimulationError)
        log.error("%s failed: %s", name, error, exc_info=not expected)
        reason = str(error) if expected else f"fault in hamsolver, please report it: {error!r}"
        return {"status": "failed", "reason": reason}
    if file:
        from hamsolver.results import write_result

        write_result(verdict.result, file)
    log.info("%s took %.3g s of stepping", name, result.attrs["cpu_seconds"])
    statistics: dict[str, Any] = {
        key: result.attrs[key] for key in STATISTICS if key in result.attrs
    }
    turning = (
        each.in_words()
        for each in verdict.trials or ()
        if not each.status or each in verdict.turning
    )
    texts = {
        "warnings": "\n".join(verdict.findings.warnings),
        "caveats": "\n".join([*turning, *(each.text for each in verdict.reservations)]),
    }
    sketch: dict[str, Any] = {}
    if not case.kind.steady:
        times, water = (verdict.courses.arrays[name] for name in ("time", "layer_water"))
        sketch = sketch_water(times, row_sums(water))
    return {"status": "ok", **texts, **statistics, **sketch, "metrics": verdict.flat_metrics()}


def _with_trials(verdict: Verdict) -> Verdict:
    """One after another, since a job has one core."""
    from hamsolver.trials import solve_trial, trials_for

    return verdict.with_trials(solve_trial(each, verdict.case) for each in trials_for(verdict))

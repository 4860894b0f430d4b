"""A solved case as the page shows it. All the editor's calls into the verdict are here."""

from dataclasses import asdict
from functools import cached_property
from pathlib import Path

import numpy as np

from hamsolver.analysis.tried import Tried
from hamsolver.analysis.verdict import judge
from hamsolver.case.common import Case
from hamsolver.case.compliance import compliance
from hamsolver.case.steady import SteadyCase
from hamsolver.criteria.criterion import Outcome, Status
from hamsolver.editor.courses import Frames, courses_of, listed
from hamsolver.editor.messages import Message
from hamsolver.findings import Finding
from hamsolver.physics import DAY
from hamsolver.report import wording
from hamsolver.report.bridge import bridge_headline, bridge_statements
from hamsolver.report.bridge_page import temperature_map
from hamsolver.report.criteria import row_of
from hamsolver.report.detail import detail_of, telling_map
from hamsolver.report.headline import headline
from hamsolver.report.page import write_report
from hamsolver.report.reading import Reading
from hamsolver.report.retrofit import retrofit_sentences
from hamsolver.report.trials import trial_sentences
from hamsolver.schemes.driver import Progress
from hamsolver.simulation import simulate
from hamsolver.study.verdicts import FAILS, PASSES, UNDECIDED, UNSOLVED
from hamsolver.trials import solve_trial, trials_for
from hamsolver.trials.trial import Trial

_WORDS = {
    Status.PASS: PASSES,
    Status.FAIL: FAILS,
    Status.UNDECIDED: UNDECIDED,
    Status.NOT_APPLICABLE: "skipped",
    None: UNSOLVED,
}


class Solved:
    """A case's result and verdict, and the trials that are still to be solved."""

    def __init__(self, case: Case, progress: Progress) -> None:
        self._verdict = judge(simulate(case, progress), case)

    @cached_property
    def _waiting(self) -> list[Trial]:
        return trials_for(self._verdict)

    def outcome(self) -> tuple[str, str]:
        """In a word, and the title of the criterion that limits."""
        limiting = self._verdict.limiting
        return _WORDS[self._verdict.status], limiting.criterion.title if limiting else ""

    def verdict(self) -> Message:
        verdict, run = self._verdict, Reading(self._verdict)
        told = bridge_headline(verdict) if verdict.case.kind.steady else headline(run)
        doubts = [*(each.text for each in verdict.reservations), verdict.case.note]
        findings = [_finding(each) for each in verdict.findings]
        outcomes = sorted(verdict.outcomes, key=lambda each: each is not verdict.limiting)
        trials = [_trial(each, _WORDS[each.status]) for each in verdict.trials or ()]
        return {
            "outcome": _WORDS[verdict.status],
            "level": told.level,
            "headline": told.outcome,
            "sentences": [
                told.reasons,
                *_further(run),
                " ".join(filter(None, doubts)),
                _closing(run, findings),
            ],
            "of_trials": " ".join(trial_sentences(run)),
            "criteria": [_criterion(each) for each in outcomes],
            "trials": trials + [_trial(each, "waits") for each in self._waiting],
            "trials_left": len(self._waiting),
            "findings": findings,
        }

    def charts(self) -> Message:
        verdict, run, case = self._verdict, Reading(self._verdict), self._verdict.case
        if not case.kind.dimensional:
            return {}
        if isinstance(case, SteadyCase):
            return {"map": asdict(temperature_map(run, case))}
        charted = [_course(each, run) for each in verdict.outcomes if each.course]
        courses = courses_of(verdict.courses.dataset, case.parts, case.materials)
        courses |= {"criteria": charted}
        told: Message = {"courses": courses}
        return told | (
            {"map": asdict(telling_map(run, detail))} if (detail := detail_of(run)) else {}
        )

    def solve_next_trial(self, progress: Progress) -> bool:
        """Whether there was one."""
        if not self._waiting:
            return False
        tried = solve_trial(self._waiting[0], self._verdict.case, progress)
        self._verdict = self._verdict.with_trials([*(self._verdict.trials or ()), tried])
        del self._waiting[0]
        return True

    def write_report(self, path: Path) -> None:
        write_report(self._verdict.result, path)


def _further(run: Reading) -> list[str]:
    if run.case.kind.steady:
        return [f"{topic}: {text}" for topic, text in bridge_statements(run.verdict).items()]
    return [" ".join(retrofit_sentences(run))]


def _closing(run: Reading, findings: list[Message]) -> str:
    said = []
    if run.evidence and (followed := compliance(run.evidence.assembly.case)):
        said.append(followed.summary())
    if run.assumed:
        said.append(f"Some properties of {wording.listed(run.assumed)} are assumed.")
    if warnings := sum(each["warns"] for each in findings):
        said.append(f"See {wording.count(warnings, 'warning')} below the charts.")
    return " ".join(said)


def _finding(finding: Finding) -> Message:
    """Water beyond saturation is for the criteria to judge, so it is only noted."""
    return asdict(finding) | {"warns": finding.warns and finding.code != "free_water"}


def _trial(trial: Trial | Tried, outcome: str) -> Message:
    return {"title": trial.phrase, "kind": trial.kind.value, "outcome": outcome}


def _criterion(outcome: Outcome) -> Message:
    row = row_of(outcome)
    return {
        "name": outcome.criterion.key,
        "title": row.title,
        "outcome": _WORDS[outcome.status],
        "value": row.value,
        "limit": row.limit,
        "finding": row.finding(),
        "basis": row.basis,
    }


def _course(outcome: Outcome, run: Reading) -> Message:
    assert outcome.course
    (times, values), measure = outcome.course, outcome.measure
    sign, scale = (-1 if measure.bound == "at least" else 1), (100 if measure.unit == "%" else 1)
    rows = Frames(times).peaks(sign * values) if len(times) > 1 else np.arange(len(times))
    beyond = ""
    if run.carried and sign * outcome.value > np.nanmax(sign * values) + 0.01 * abs(outcome.limit):
        later = f"{row_of(outcome).value} within {run.time(run.duration)}"
        beyond = f"From here on the year repeats, and this reaches {later}."
    return {
        "name": outcome.criterion.key,
        "beyond": beyond,
        "title": measure.label + (f" ({measure.unit})" if measure.unit else ""),
        "place": outcome.place.words,
        "days": listed(times[rows] / DAY, 4),
        "values": listed(scale * values[rows], 4),
        "limit": listed(scale * outcome.limit, 4),
    }

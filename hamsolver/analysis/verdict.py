"""From a result to its verdict.

The result's case is validated again. Its geometry becomes an `Assembly` of points, `Evidence`
works out what they show, and each criterion judges that. `docs/verdict.md` has the glossary.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Self

import numpy as np

from hamsolver.analysis.drying import Water, water_of
from hamsolver.analysis.sensors import Comparison, comparisons, sensor_findings, sensor_metrics
from hamsolver.analysis.trends import trend_reader
from hamsolver.analysis.tried import Kind, Tried, as_attribute, from_attributes
from hamsolver.case.common import Case
from hamsolver.case.loading import stored_case
from hamsolver.criteria import ALWAYS_CHECKED, DEFAULT_CRITERIA
from hamsolver.criteria.criterion import Outcome, Status
from hamsolver.draft import Draft
from hamsolver.errors import InputError
from hamsolver.findings import Finding, Findings
from hamsolver.metrics import METRICS, Values, flattened

if TYPE_CHECKING:
    import xarray as xr

    from hamsolver.analysis.evidence import Evidence

NO_WATER = water_of(np.arange(2.0), np.zeros((2, 0)), None)


@dataclass(frozen=True)
class Verdict:
    """The paper's models and steady heat have no criteria, and so neither evidence nor outcomes."""

    draft: Draft
    case: Case
    water: Water
    sensors: list[Comparison]
    metrics: dict[str, Values]
    findings: Findings  # of the run and of judging it
    evidence: Evidence | None = None
    outcomes: tuple[Outcome, ...] = ()
    unasked_failures: tuple[Outcome, ...] = ()  # of usual criteria that the case leaves out
    trials: tuple[Tried, ...] | None = None  # None if none were asked for

    @property
    def result(self) -> xr.Dataset:
        return self.draft.dataset

    @property
    def courses(self) -> Draft:
        """Water and heat through the run, for a square metre. For a wall this is its result."""
        return self.evidence.assembly.courses if self.evidence else self.draft

    @property
    def status(self) -> Status:
        return Status.of_all(each.status for each in self.outcomes)

    @property
    def margin(self) -> float:
        """The least of the criteria's, and NaN where the run cannot tell."""
        margins = (each.margin for each in self.outcomes if each.status is self.status)
        return min(margins, default=math.nan)

    @property
    def limiting(self) -> Outcome | None:
        """The criterion that fails by most, or else that passes by least."""
        decided = [each for each in self.outcomes if each.status in (Status.PASS, Status.FAIL)]
        return min(decided, key=Outcome.severity, default=None)

    @property
    def turning(self) -> list[Tried]:
        """The trials with another outcome than the case's own."""
        return [each for each in self.trials or () if each.turns(self.status)]

    def with_trials(self, tried: Iterable[Tried]) -> Self:
        """Its result then keeps them too."""
        trials = tuple(tried)
        doubts = [each.margin for each in trials if each.kind is Kind.DOUBT]
        tested = {
            "tested_margin": Values(
                float(np.minimum(self.margin, np.fmin.reduce(doubts, initial=np.inf)))
            )
        }
        draft = Draft.of(self.result.assign_attrs(trials=as_attribute(trials)))
        return replace(self, draft=draft, trials=trials, metrics=self.metrics | tested)

    @property
    def reservations(self) -> list[Finding]:
        """What could turn the verdict, and no further solve would settle."""
        key, found = "assessment.criteria", []
        for each in self.unasked_failures if self.status is not Status.FAIL else ():
            text = f"It would fail on {each.criterion.title}, which the case does not ask about."
            found.append(Finding("not_asked", text, key))
        for each in self.outcomes if self.status is Status.PASS else ():
            if each.left_out and each.criterion not in DEFAULT_CRITERIA:
                text = f"The case asks about {each.criterion.title}, but {each.remark}."
                found.append(Finding("not_judged", text, key))
        if self.outcomes and any(each.code == "bundled_weather" for each in self.findings):
            text = "The weather is a bundled example year, not that of your site."
            found.append(Finding("bundled_weather", text, "outside.file"))
        wicks = self.evidence and any(part.draws_water for part in self.evidence.assembly.parts)
        if wicks and self.draft.attrs.get("source") == "hamsolver 1.0.0":
            text = "Version 1.0 solved this, in which wet layers dry too fast. Run the case again."
            found.append(Finding("earlier_version", text))
        return found

    def flat_metrics(self) -> dict[str, float]:
        """Every metric of the model, those of a part as `<metric>.<its name>`. One that this run
        leaves undefined is NaN. Yes and no are 1 and 0."""
        return flattened(self.metrics, self.case)


def judge(given: xr.Dataset | Draft, case: Case | None = None) -> Verdict:
    """`case` is the result's own, for a caller who has it at hand."""
    result = Draft.of(given)
    case, arrays = case or stored_case(result.attrs["case"]), result.arrays
    if case.kind.steady:
        rated = {name: Values(float(arrays[name])) for name in METRICS if name in arrays}
        return Verdict(result, case, NO_WATER, [], rated, Findings.from_attributes(result.attrs))
    if (times := arrays["time"]).size < 2:
        raise InputError("a verdict needs a result with two times or more; select a longer span")
    sensors, findings = comparisons(result), Findings.from_attributes(result.attrs)
    findings.extend(sensor_findings(case, sensors))
    if not case.kind.assembly:
        trend = None
        if case.kind.dimensional:
            trend = trend_reader(times, arrays["temperature"][:, 0])
        water = water_of(times, arrays["layer_water"], trend)
        metrics = water.metrics() | sensor_metrics(sensors)
        return Verdict(result, case, water, sensors, metrics, findings)

    from hamsolver.analysis.evidence import Evidence  # which loads the kernels

    evidence = Evidence(resolve_name(case.kind.assembly)(result, case), sensor_metrics(sensors))
    findings.extend(evidence.findings())
    outcomes = tuple(each.judge(evidence) for each in case.criteria)
    asked = {each.name for each in case.criteria}
    unasked = (each.judge(evidence) for each in ALWAYS_CHECKED if each.name not in asked)
    failures = tuple(each for each in unasked if each.status is Status.FAIL)
    verdict = Verdict(
        result, case, evidence.water, sensors, {}, findings, evidence, outcomes, failures
    )
    overall = {
        "passes": Values(float(verdict.status is Status.PASS)),
        "margin": Values(verdict.margin, [each.margin for each in outcomes]),
        "tested_margin": Values(math.nan),
    }
    verdict = replace(verdict, metrics=overall | evidence.metrics)
    tried = from_attributes(result.attrs)
    return verdict if tried is None else verdict.with_trials(tried)


def flat_metrics(result: xr.Dataset | Draft) -> dict[str, float]:
    return judge(result).flat_metrics()

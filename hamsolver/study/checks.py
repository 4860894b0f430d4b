"""What can be wrong with a study whose cases are each valid."""

from collections.abc import Hashable, Iterable
from typing import Any

from hamsolver.case.common import Case
from hamsolver.case.plausibility import likely_slips
from hamsolver.case.signals import Table
from hamsolver.errors import InputError, naming, suggest
from hamsolver.findings import Finding, Findings
from hamsolver.fit.caveats import caveats_of
from hamsolver.metrics import METRICS
from hamsolver.records.schema import Record
from hamsolver.schema.fields import Section
from hamsolver.study.expansion import Point, describe
from hamsolver.study.schema import FAILURE_PROBABILITY, Study, split_metric

MOST_SLIPS = 10


class Survey:
    """Gathers what the checks need as the cases go by, so that they need not all be kept."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._parts: dict[str, set[str]] = {
            split_metric(n)[0]: set() for n in study.named_metrics()
        }
        self.models: set[str] = set()
        self.criteria: dict[str, str] = {}
        self.materials: set[str] = set()
        self._assumed: set[str] = set()
        self._notes: dict[str, None] = {}
        self._slips: dict[Finding, None] = {}
        self._longest_by_data: dict[Hashable, Point] = {}

    def add(self, point: Point, reads_data: bool) -> None:
        case = point.case
        self.models.add(case.model)
        self.criteria |= {each.key: each.title for each in case.criteria}
        for metric, parts in self._parts.items():
            parts.update(case.part_names(METRICS[metric].parts))
        self.materials.update(case.materials)
        self._notes[case.note or ""] = None
        if case.fitted:
            self._notes[f"Fitted to measurements: {', '.join(case.fitted)}."] = None
        self._assumed.update(n for n, m in case.materials.items() if getattr(m, "assumed", ()))
        if len(self._slips) < MOST_SLIPS:
            self._slips |= dict.fromkeys(likely_slips(case))
        if reads_data:
            use = _data_in_use(case)
            longest = self._longest_by_data.setdefault(use, point)
            if case.duration and case.duration > longest.case.duration:
                self._longest_by_data[use] = point

    def notes(self) -> list[str]:
        """What must be said wherever the results are shown."""
        names = ", ".join(sorted(self._assumed))
        file = self._study.sample and self._study.sample.file
        return [
            *dict.fromkeys([*self._notes, *(caveats_of(file) if file else [])]),
            f"Some properties of {names} are assumed." if names else "",
            f"Samples are drawn from {file.as_posix()}." if file else "",
        ]

    def check(self, varied: Iterable[str]) -> None:
        self._check_metrics(self._study)
        for key in varied:
            used = any(f"{key}.".startswith(f"materials.{name}.") for name in self.materials)
            if key.startswith("materials.") and not used:
                raise InputError(
                    f"{key}: no layer is made of this material, so varying it changes nothing. "
                    + suggest(key.split(".")[1], self.materials)
                )

    def read_data(self) -> list[str]:
        """Read the boundary data once for each way in which it is used. Returns what was found."""
        found = Findings(self._slips)
        file = self._study.case
        for labels, _, case in self._longest_by_data.values():
            from hamsolver.simulation import discretise  # slow to import, and often not needed

            with naming(f"{file} with {describe(labels)}" if labels else file):
                found.extend(discretise(case).findings)
        return [*found.notes, *(f"Warning: {warning}" for warning in found.warnings)]

    def _check_metrics(self, study: Study) -> None:
        needs_verdict = study.limit or FAILURE_PROBABILITY in study.rank_by
        if needs_verdict and not self.models.issubset(METRICS["passes"].models):
            raise InputError("a limit or a failure probability needs the model capillary")
        for name in study.named_metrics():
            metric, part = split_metric(name)
            if self.models.isdisjoint(METRICS[metric].models):
                raise InputError(f"{name}: needs the model {' or '.join(METRICS[metric].models)}")
            if part and part not in (known := self._parts[metric]):
                kind = METRICS[metric].parts
                raise InputError(f"{name}: no {kind} has this name. {suggest(part, known)}")


def _data_in_use(case: Case) -> Hashable:
    """The same for cases that read the same data in the same way."""
    sheds_rain = case.parts[0].material is None
    unread = ("materials", "layers", "initial", "assessment", "hand_checks")
    parts = (part for name, part in vars(case).items() if name not in unread)
    return (sheds_rain, *map(_without_numbers, parts))


def _without_numbers(value: Any) -> Hashable:
    if value is None or isinstance(value, float | str):  # first, as most are, and models are slow
        return float if isinstance(value, float) else value
    if isinstance(value, Record | Table):
        return value
    if isinstance(value, Section):
        value = vars(value)
    if isinstance(value, dict | tuple | list):
        return tuple(map(_without_numbers, value.values() if isinstance(value, dict) else value))
    return value

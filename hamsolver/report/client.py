"""The report's first two pages, which stand alone and name no key, flag or command."""

import re
import textwrap
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from hamsolver.case.report_details import ReportDetails, logo_address
from hamsolver.criteria import BUILT_IN
from hamsolver.criteria.criterion import Outcome, Status
from hamsolver.errors import within
from hamsolver.hand_checks import Row as Check
from hamsolver.materials.library import library_membranes, library_names
from hamsolver.report.assumptions import assumptions
from hamsolver.report.criteria import Row, criterion_rows
from hamsolver.report.detail import detail_of, drawing_picture, telling_map
from hamsolver.report.drawing import Drawing, drawings
from hamsolver.report.galleries import telling_picture
from hamsolver.report.headline import Headline, headline
from hamsolver.report.pictures import Picture
from hamsolver.report.reading import Reading
from hamsolver.report.retrofit import Retrofit
from hamsolver.report.trials import trial_sentences
from hamsolver.report.wording import UNDEFINED, count, listed, number

LONGEST_TEXT = 400  # characters of a title or note; the annex has the whole


class Judged(NamedTuple):
    row: Row
    before: tuple[str, str] | None  # the result as it stands, and the look of its mark


@dataclass(frozen=True)
class ClientPages:
    title: str
    note: str
    letterhead: dict[str, str]
    logo: str
    headline: Headline
    paragraphs: list[str]  # under the headline
    sides: tuple[str, str]
    drawings: list[Drawing]
    regions: Picture | None  # in their place, for a detail that has no layers
    criteria: list[Judged]
    checks: list[tuple[Check, str]]  # each with its value as the construction stands
    picture: Picture
    assumptions: dict[str, str]


def client_pages(run: Reading) -> ClientPages:
    details = getattr(run.case, "report", None) or ReportDetails()
    logo = _logo(details.logo) if details.logo else ""
    retrofit, detail = Retrofit.of(run), detail_of(run)
    letterhead = {
        "Project": details.project,
        "Client": details.client,
        "Author": details.author,
        "Date": f"{date.today():%d %B %Y}".lstrip("0"),
    }
    paragraphs = [_trials(run), _reservations(run), retrofit.sentences() if retrofit else []]
    in_soil = run.evidence and run.evidence.assembly.case.outside.type == "ground"
    return ClientPages(
        title=_shortened(run.case.title or f"Moisture safety of a {run.noun}"),
        note=_shortened(run.case.note or ""),
        letterhead={label: text for label, text in letterhead.items() if text},
        logo=logo,
        headline=_headline(run),
        paragraphs=[" ".join(each) for each in paragraphs if each],
        sides=("Soil" if in_soil else "Outside", "Inside"),
        drawings=drawings(run.case, retrofit=bool(retrofit)) if run.case.layers else [],
        regions=drawing_picture(detail) if detail and not run.case.layers else None,
        criteria=[
            Judged(row, retrofit.result_before(each) if retrofit and retrofit.before else None)
            for each in run.verdict.outcomes
            for row in criterion_rows([_without_advice(each)])
        ],
        checks=_checks(run, retrofit),
        picture=telling_map(run, detail) if detail else telling_picture(run),
        assumptions=assumptions(run),
    )


def in_words(text: str) -> str:
    """The library's names, which a layer takes unless it has its own, as words."""
    return _built_in_names().sub(lambda name: name[0].replace("_", " "), text)


@cache
def _built_in_names() -> re.Pattern[str]:
    names = "|".join([*library_names(), *library_membranes(), *BUILT_IN, "air", "membrane"])
    return re.compile(rf"\b({names})(_\d+)?\b")


def _shortened(text: str) -> str:
    return textwrap.shorten(text, LONGEST_TEXT, placeholder=" …")


def _logo(path: Path) -> str:
    """A result may have been made elsewhere, so the working directory serves too."""
    here = Path(PureWindowsPath(path).name)
    with within("report.logo"):
        return logo_address(here if here.is_file() and not path.is_file() else path)


def _without_advice(outcome: Outcome) -> Outcome:
    """What to do about an undecided criterion is the operator's business."""
    if outcome.status is not Status.UNDECIDED:
        return outcome
    return replace(outcome, remark="this calculation cannot tell; the annex says why")


def _headline(run: Reading) -> Headline:
    told, verdict = headline(run), run.verdict
    if verdict.status is not Status.UNDECIDED:
        return told
    titles = listed(e.criterion.title for e in verdict.outcomes if e.status is Status.UNDECIDED)
    return told._replace(reasons=f"No criterion fails, but it leaves open {titles}.")


def _trials(run: Reading) -> list[str]:
    trials = run.verdict.trials or ()
    solved = tuple(each for each in trials if each.status)
    said = trial_sentences(Reading(replace(run.verdict, trials=solved)))
    if said:
        said.append("A trial is the same calculation with one thing changed.")
    if unsolved := len(trials) - len(solved):
        said.append(f"{count(unsolved, 'trial')} could not be calculated.")
    return said


def _reservations(run: Reading) -> list[str]:
    said = [each.text for each in run.verdict.reservations]
    if warnings := run.verdict.findings.warnings:
        said.append(f"The annex lists {count(len(warnings), 'warning')} on the calculation.")
    return said


def _checks(run: Reading, retrofit: Retrofit | None) -> list[tuple[Check, str]]:
    if not (run.evidence and run.evidence.hand_checks):
        return []
    standing = retrofit.checks.rows() if retrofit and retrofit.checks else []
    before = {each.metric: each.value for each in standing}
    rows = run.evidence.hand_checks.rows()
    if not isinstance(glaser := run.evidence.glaser, str):
        peak, left = (number(1000 * e, decimals=0) for e in (glaser.peak, float(glaser.left.sum())))
        fate = f"{left} g/m² more is left each year" if glaser.left.any() else "all of it dries"
        label = "Peak condensate by the month (Glaser)"
        rows += [Check("", label, "ISO 13788", f"{peak} g/m²", fate if glaser.peak else "")]
    return [(each, before.get(each.metric, UNDEFINED) if before else "") for each in rows]

"""The report, as one HTML file that needs no other: two pages for the client, and an annex."""

from collections.abc import Callable, Iterable
from functools import partial
from os import PathLike
from pathlib import Path

import xarray as xr

from hamsolver.analysis.verdict import judge
from hamsolver.case.compliance import compliance
from hamsolver.case.steady import SteadyCase
from hamsolver.climate.standards import UNCHECKED
from hamsolver.cores import side_by_side
from hamsolver.errors import InputError
from hamsolver.files import write_text
from hamsolver.report import basis, tables, wording
from hamsolver.report.bridge_page import render_bridge
from hamsolver.report.client import client_pages, in_words
from hamsolver.report.criteria import criterion_rows
from hamsolver.report.detail import detail_galleries, detail_of
from hamsolver.report.glaser import glaser_gallery
from hamsolver.report.inputs import case_address, input_groups
from hamsolver.report.pictures import GALLERIES, Gallery
from hamsolver.report.reading import Reading
from hamsolver.report.sensors import describe_fitted
from hamsolver.report.statements import statements
from hamsolver.report.summary import describe_run
from hamsolver.report.templating import TEMPLATES
from hamsolver.report.trials import trial_table
from hamsolver.report.verification import verification_table, verification_text


def write_report(result: xr.Dataset, path: str | PathLike[str], cores: int = 1) -> None:
    """Write the page. A file already there stays whole until the new one is complete."""
    page = render_report(result, cores)
    try:
        write_text(Path(path), page)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}); choose another place"
        ) from None


def render_report(result: xr.Dataset, cores: int = 1) -> str:
    run = Reading(verdict := judge(result))
    if isinstance(verdict.case, SteadyCase):
        return render_bridge(run, verdict.case)
    if detail := detail_of(run):
        return _render(run, detail_galleries(run, detail))
    with side_by_side(_gallery_jobs(run), cores) as galleries:
        return _render(run, filter(None, galleries))


def _render(run: Reading, galleries: Iterable[Gallery]) -> str:
    verdict, verification = run.verdict, verification_text(run)
    return TEMPLATES.get_template("page.html").render(
        run=run,
        client=client_pages(run),
        words=in_words,
        criteria=criterion_rows(verdict.outcomes),
        protocol=compliance(run.evidence.assembly.case) if run.evidence else None,
        unsolved=[each.in_words() for each in verdict.trials or () if not each.status],
        trial_table=trial_table(run),
        warnings=verdict.findings.warnings,
        fitted=describe_fitted(run.case),
        statements=statements(run),
        sources=[f"{each.name}: {each.describe()}" for each in getattr(run.case, "sources", ())],
        layer_table=tables.layer_table(run, tables.FULL),
        galleries=galleries,
        verification=verification,
        verification_table=verification and verification_table(run),
        balances=tables.balance_table(run),
        rain=_rain(run),
        numerics=describe_run(run),
        rests_on=basis.rests_on(run),
        not_modelled=basis.not_modelled(run),
        inputs=input_groups(run),
        case_file=case_address(run),
        notes=_notes(run),
    )


def _gallery_jobs(run: Reading) -> list[Callable[[], Gallery | None]]:
    def with_pictures(make: Callable[[Reading], Gallery]) -> Gallery | None:
        return gallery if (gallery := make(run)).pictures else None

    jobs: list[Callable[[], Gallery | None]] = [partial(with_pictures, make) for make in GALLERIES]
    return [*jobs, partial(glaser_gallery, run.evidence)] if run.evidence else jobs


def _notes(run: Reading) -> list[str]:
    """What is assumed is marked among the inputs. What is unconfirmed is said once, in front."""
    kept = (e for e in run.verdict.findings if not e.warns and e.code != "assumed_property")
    return [each.text.replace(f", {UNCHECKED}", "") for each in kept]


def _rain(run: Reading) -> str:
    if "rain" not in run.result:
        return ""
    rain, runoff = (run.result[name].values for name in ("rain", "runoff"))
    fell, ran_off = (rain[-1] - rain[0]).sum(), (runoff[-1] - runoff[0]).sum()
    if not (fell or ran_off):
        return ""
    return (
        f"{wording.amount(fell)} kg/m² of rain reached the {run.noun}, and "
        f"{wording.amount(ran_off)} kg/m² of rain and condensate ran off."
    )

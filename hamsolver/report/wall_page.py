"""The report on a wall or a detail: two pages for the client, and an annex."""

from collections.abc import Iterable
from functools import partial

from hamsolver.case.compliance import compliance
from hamsolver.climate.standards import UNCHECKED
from hamsolver.cores import side_by_side
from hamsolver.report import basis, tables, wording
from hamsolver.report.client import client_pages, in_words
from hamsolver.report.criteria import criterion_rows
from hamsolver.report.detail import detail_galleries, detail_of
from hamsolver.report.galleries import Gallery, gallery_jobs
from hamsolver.report.glaser import glaser_gallery
from hamsolver.report.inputs import case_address, input_groups
from hamsolver.report.pictures import Picture
from hamsolver.report.reading import Reading
from hamsolver.report.sensors import describe_fitted
from hamsolver.report.statements import statements
from hamsolver.report.summary import describe_run
from hamsolver.report.templating import TEMPLATES
from hamsolver.report.trials import trial_table
from hamsolver.report.verification import verification_table, verification_text


def render_wall(run: Reading, maps: list[Picture], profiles: list[Picture], *, cores: int) -> str:
    jobs = gallery_jobs(run, profiles, maps)
    jobs += [partial(glaser_gallery, run.evidence)] if run.evidence else []
    with side_by_side(jobs, cores if cores > 1 else 0) as galleries:
        return _render(run, filter(None, galleries))


def render_detail(run: Reading) -> str:
    detail = detail_of(run)
    assert detail
    return _render(run, detail_galleries(run, detail))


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

"""`hamsolver run`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from hamsolver.cli.arguments import FILE, set_option, writable

if TYPE_CHECKING:
    import xarray as xr

    from hamsolver.analysis.verdict import Verdict
    from hamsolver.case.common import Case


@click.command()
@click.argument("case_file", type=FILE)
@click.option("-o", "--output", type=FILE, help="The result. [default: CASE_FILE's name, .nc]")
@click.option("--details", is_flag=True, help="Print every criterion, layer and trial.")
@click.option("--no-trials", is_flag=True, help="Do not try what could turn the verdict.")
@click.option("--verify", is_flag=True, help="Solve again, finer, and show what moves.")
@set_option
def run(
    case_file: Path,
    output: Path | None,
    details: bool,
    no_trials: bool,
    verify: bool,
    assignments: tuple[str, ...],
) -> None:
    """Simulate one case, tell whether it passes, and try what could turn that."""
    from hamsolver.cli.terminal import load_with_assignments, showing_progress
    from hamsolver.errors import naming

    case = load_with_assignments(case_file, assignments)
    output = writable(output or Path(f"{case_file.stem}.nc"), ".nc")

    with naming(case_file):
        result = _simulate(case)

    from concurrent.futures import ThreadPoolExecutor

    from hamsolver.analysis.verdict import judge
    from hamsolver.report.reading import Reading
    from hamsolver.report.summary import outcome_text, verification_summary
    from hamsolver.results import write_result

    with ThreadPoolExecutor(1) as meanwhile, showing_progress():
        writing = meanwhile.submit(write_result, result, output)
        verdict = judge(result, case)
        writing.result()
    click.echo(outcome_text(Reading(verdict), details=details))
    if verify:
        from hamsolver.trials.verification import verified

        with showing_progress() as progress, naming(f"{output} is written, but --verify failed"):
            verdict = judge(verified(result, case, progress), case)
        write_result(verdict.result, output)
        click.echo(f"\n{verification_summary(Reading(verdict))}")
    if verdict.outcomes and not no_trials:
        _try(verdict, output, details)
    click.echo(f"\nWrote {output}")


def _simulate(case: "Case") -> "xr.Dataset":
    """What writes and judges the result is imported meanwhile."""
    from hamsolver.cli.importing import Imports
    from hamsolver.cli.terminal import showing_progress
    from hamsolver.simulation import simulate

    imports = Imports("xarray", "netCDF4", "hamsolver.deflating", "hamsolver.report.summary")
    with showing_progress() as show:

        def progress(share: float) -> None:
            imports.begin()
            show(share)

        try:
            return simulate(case, progress)
        finally:
            imports.finish()


def _try(verdict: "Verdict", output: Path, details: bool) -> None:
    """Whatever ends the trials, those that have finished are saved and told."""
    from hamsolver.cli.terminal import showing_progress
    from hamsolver.report.reading import Reading
    from hamsolver.report.summary import trials_text
    from hamsolver.results import write_result
    from hamsolver.trials import Trials

    if not (trials := Trials(verdict)).tried:
        return
    try:
        with showing_progress(f"Solving {len(trials.tried)} trials") as progress:
            trials.solve(progress)
    finally:
        verdict = verdict.with_trials(trials.tried)
        write_result(verdict.result, output)
        click.echo(f"\n{trials_text(Reading(verdict), details=details)}")

"""The report on a result, as one HTML file that needs no other."""

from functools import partial
from os import PathLike
from pathlib import Path

import xarray as xr

from hamsolver.cores import side_by_side
from hamsolver.errors import InputError
from hamsolver.files import write_text
from hamsolver.report.pictures import map_pictures, profile_pictures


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
    """The other cores draw a wall's fields while this one imports the rest, and judges."""
    is_wall = "x_layer" in result.variables
    jobs = [partial(draw, result) for draw in (map_pictures, profile_pictures) if is_wall]
    with side_by_side(jobs, cores - 1) as drawn:
        from hamsolver.analysis.verdict import judge
        from hamsolver.case.steady import SteadyCase
        from hamsolver.report.bridge_page import render_bridge
        from hamsolver.report.reading import Reading
        from hamsolver.report.wall_page import render_detail, render_wall

        run, fields = Reading(judge(result)), list(drawn)
    if isinstance(run.case, SteadyCase):
        return render_bridge(run, run.case)
    return render_wall(run, *fields, cores=cores) if is_wall else render_detail(run)

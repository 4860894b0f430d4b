"""The figures of a detail's page: its maps, with the places that the verdict names."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

import numpy as np

from hamsolver.case.drawing import NOTHING
from hamsolver.criteria.criterion import FAR, Outcome, Status
from hamsolver.physics import YEAR, Array
from hamsolver.plots.courses import plot_course
from hamsolver.plots.detail import (
    ON_A_FRONT_PAGE,
    PANEL,
    Position,
    Size,
    plot_drawing,
    plot_field,
    plot_mould,
)
from hamsolver.plots.maps import SHADINGS
from hamsolver.registry import DETAIL
from hamsolver.report.galleries import Gallery, criteria_gallery, water_gallery
from hamsolver.report.pictures import Picture, picture
from hamsolver.report.reading import Reading
from hamsolver.report.wording import mould_index

if TYPE_CHECKING:  # it would bring in the solver, which a wall's page does not need
    from hamsolver.analysis.regions import Regions

MONTH = 30  # days
MOST_PROBES = 8
DRAWING_HEIGHT = 2.8  # inches, so that the client's pages stay two
_COURSES = ("temperature", "relative_humidity")


def detail_of(run: Reading) -> Regions | None:
    evidence = run.evidence
    return cast("Regions", evidence.assembly) if evidence and run.case.kind is DETAIL else None


def drawing_picture(detail: Regions) -> Picture:
    view = "a section" if detail.case.is_section else "a plan"
    return picture(f"{view}, to scale", plot_drawing(detail.case, DRAWING_HEIGHT))


def telling_map(run: Reading, detail: Regions) -> Picture:
    """The humidity, with the place that decides."""
    marked = _marked(run)[:1]
    shown = _wettest(run, detail, "relative_humidity", marked, ON_A_FRONT_PAGE)
    decides = "".join(
        f". A marks the place that decides on {each.criterion.title}" for each in marked
    )
    return Picture(shown.caption + decides, shown.png)


def detail_galleries(run: Reading, detail: Regions) -> list[Gallery]:
    marked = _marked(run)
    found = [_maps(run, detail, marked), criteria_gallery(run), _courses(run, detail, marked)]
    return [each for each in (*found, water_gallery(run)) if each.pictures]


def _marked(run: Reading) -> list[Outcome]:
    """Those that have a place and are not far from their limit, the worst first."""
    decided = (each for each in run.verdict.outcomes if each.status in (Status.PASS, Status.FAIL))
    near = (each for each in decided if each.margin < FAR and each.place.position)
    return sorted(near, key=Outcome.severity)


def _marks(marked: list[Outcome]) -> list[Position]:
    return [each.place.position for each in marked if each.place.position]


def _last_year(detail: Regions) -> slice:
    return slice(int(np.searchsorted(detail.times, detail.times[-1] - YEAR)), None)


def _mapped(
    detail: Regions,
    name: str,
    when: str,
    values: Array,
    marked: list[Outcome],
    size: Size = PANEL,
) -> Picture:
    x, y, point = detail.mesh.raster
    field = np.where(point == NOTHING, np.nan, values[point])
    figure = plot_field(detail.drawing, x, y, field, SHADINGS[name], _marks(marked), size)
    return picture(f"{SHADINGS[name].title} {when}", figure)


def _wettest(
    run: Reading, detail: Regions, name: str, marked: list[Outcome], size: Size = PANEL
) -> Picture:
    daily = detail.daily_means(detail.field(name), _last_year(detail))
    months = np.array_split(daily, max(len(daily) // MONTH, 1))
    when = "in each point's wettest month" if len(months) > 1 else "on average"
    return _mapped(
        detail, name, when, np.max([each.mean(axis=0) for each in months], 0), marked, size
    )


def _maps(run: Reading, detail: Regions, marked: list[Outcome]) -> Gallery:
    assert run.evidence
    kelvin, inside = (
        detail.field("temperature")[_last_year(detail)],
        detail.points.on_inside_surface,
    )
    coldest = (kelvin[:, inside] if inside.any() else kelvin).min(axis=1).argmin()
    pictures = [
        _mapped(detail, "temperature", "when the inside is coldest", kelvin[coldest], marked)
    ]
    pictures += [
        _wettest(run, detail, name, marked) for name in ("relative_humidity", "water_content")
    ]
    if (peak := run.evidence.mould.mould_index.whole) >= 0:
        index = np.where(detail.room_for_mould, run.evidence.mould.profile, 0)
        figure = plot_mould(detail.drawing, detail.mesh.x, detail.mesh.y, index, _marks(marked))
        caption = f"Mould at its peak, harmful or not: up to {mould_index(peak)} of 6"
        pictures.append(picture(caption, figure))
    places = (
        f"{chr(ord('A') + number)}: {each.criterion.title}, {each.place.words}."
        for number, each in enumerate(marked)
    )
    return Gallery(
        f"Maps of {'the last year' if run.years else 'the run'}", pictures, " ".join(places)
    )


def _courses(run: Reading, detail: Regions, marked: list[Outcome]) -> Gallery:
    pictures = []
    for outcome in marked[:1]:
        assert outcome.place.position
        x, y = outcome.place.position
        distance = np.hypot(detail.mesh.x - x, detail.mesh.y - y)
        point = int(np.where(detail.points.part == outcome.place.part, distance, np.inf).argmin())
        for name in _COURSES:
            figure = plot_course(run.result, name, detail.field(name)[:, point])
            pictures.append(picture(f"{SHADINGS[name].title} {detail.at(point).words}", figure))
    saved = run.verdict.result
    for column, (x, y) in enumerate(detail.case.output.probes[:MOST_PROBES]):
        for name in _COURSES:
            figure = plot_course(saved, name, saved[f"probe_{name}"].values[:, column])
            where = f"x = {run.length(x)}, y = {run.length(y)}"
            pictures.append(picture(f"{SHADINGS[name].title} at the probe, {where}", figure))
    return Gallery("The deciding place and the probes", pictures)

"""The page's figures, in galleries."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from hamsolver.criteria.criterion import FAR, Outcome
from hamsolver.plots import verdict as plots
from hamsolver.plots.courses import course_span, plot_course
from hamsolver.plots.maps import SHADINGS, averaging_span
from hamsolver.plots.style import FULL_WIDTH
from hamsolver.report.criteria import row_of
from hamsolver.report.pictures import Picture, picture, smooth_fields
from hamsolver.report.reading import Reading
from hamsolver.report.sensors import sensor_figures, sensor_table
from hamsolver.report.tables import Table

MOST_PROBES = 8
UNSEEN = 0.03  # of a value: a difference that a chart does not show
NOTABLE_WATER = 0.01  # kg/m2: a foil or an air layer holds less, and gets no chart


@dataclass(frozen=True)
class Gallery:
    title: str
    pictures: list[Picture]
    text: str = ""
    table: Table | None = None


def telling_picture(run: Reading) -> Picture:
    """The criterion that is nearest to its limit, or furthest beyond it. Without one, the water."""
    outcomes = (*run.verdict.outcomes, *run.verdict.unasked_failures)
    near = [each for each in outcomes if each.course and each.margin < 1]
    if near:
        row = row_of(worst := min(near, key=Outcome.severity))
        caption = f"{row.title} over time: the {row.measure} {row.place}"
        assert worst.course
        if run.carried and np.nanmax(worst.course.values) < (1 - UNSEEN) * worst.value:
            caption += f". In later years it rises to {row.value}"
        figure = plots.plot_outcome(run.result, worst)
    else:
        caption, figure = f"The water in the {run.noun} over time", plots.plot_water(run.result)
    figure.set_size_inches(FULL_WIDTH, 2.2)
    return picture(caption, figure)


def _course_at(run: Reading, field: str, depth: float) -> Figure:
    point = np.abs(run.result["x"].values - depth).argmin()
    return plot_course(run.result, field, run.result[field].values[:, point])


def criteria_gallery(run: Reading) -> Gallery:
    pictures = [
        picture(f"{(row := row_of(each)).title} {row.place}", plots.plot_outcome(run.result, each))
        for each in run.verdict.outcomes
        if each.course and each.margin < FAR
    ]
    return Gallery("The criteria against their limits", pictures)


def _sensors(run: Reading) -> Gallery:
    pictures = [picture(*each) for each in sensor_figures(run.verdict)]
    table = sensor_table(run.verdict)
    return Gallery("Sensors", pictures, "Bias is simulated less measured.", table)


def _critical_depth(run: Reading) -> tuple[float, str]:
    limiting = run.verdict.limiting
    if limiting and limiting.margin < FAR and not math.isnan(limiting.place.depth):
        return limiting.place.depth, f"the place that decides on {limiting.criterion.title}"
    depth = run.evidence.humidity.critical_depth if run.evidence else math.nan
    return depth, "the sheltered interface that is humid longest"


def _courses(run: Reading) -> Gallery:
    result, pictures = run.result, []
    names = smooth_fields(result)
    depth, reason = _critical_depth(run)
    if run.evidence and not math.isnan(depth):
        where = run.evidence.assembly.at_depth(depth).words
        for name in names:
            pictures += [picture(f"{SHADINGS[name].title} {where}", _course_at(run, name, depth))]
    text = [f"The first pair is {reason}."] if pictures else []
    probes = result["probe"].values.tolist() if "probe" in result.dims else []
    for column, depth in enumerate(probes[:MOST_PROBES]):
        for name in names:
            figure = plot_course(result, name, result[f"probe_{name}"].values[:, column])
            caption = f"{SHADINGS[name].title} at the probe, {run.length(depth)} deep"
            pictures += [picture(caption, figure)]
    if span := course_span(result):
        text += [f"Lines are means over {run.time(span)}, and bands the range within it."]
    if len(probes) > MOST_PROBES:
        text += [f"The result holds {len(probes)} probes; these are the first {MOST_PROBES}."]
    return Gallery("Critical interface and probes", pictures, " ".join(text))


def water_gallery(run: Reading) -> Gallery:
    pictures = [picture(f"The whole {run.noun}", plots.plot_water(run.result))]
    if run.years >= 2:
        gains = run.verdict.water.whole.yearly_accumulation
        pictures += [picture("Gain in each year", plots.plot_accumulation(gains))]
    most = run.result["layer_water"].values.max(axis=0)
    holding = [index for index, each in enumerate(most) if each >= NOTABLE_WATER]
    if len(holding) > 1:
        pictures += [
            picture(f"{index + 1}. {run.layers[index]}", plots.plot_water(run.result, index))
            for index in holding
        ]
    return Gallery("Water", pictures)


def _mould(run: Reading) -> Gallery:
    if not (run.evidence and run.evidence.mould.mould_index.whole > 0):
        return Gallery("Mould", [])
    mould, assembly = run.evidence.mould, run.evidence.assembly
    shaded = "" if assembly.points.sheltered.all() else "; the exposed part is shaded"
    along = np.where(assembly.room_for_mould, mould.profile, np.nan)
    profile = plots.plot_mould_profile(run.result, along, assembly.points.sheltered)
    pictures = [
        picture(f"Peak wherever it can grow{shaded}", profile),
        picture("The worst point of each zone", plots.plot_mould_history(run.result, mould)),
    ]
    text = "Growth shows under a microscope from an index of 1, and to the eye from 3."
    return Gallery("Mould at all places, harmful or not", pictures, text)


def gallery_jobs(
    run: Reading, profiles: list[Picture], maps: list[Picture]
) -> list[Callable[[], Gallery | None]]:
    """What makes each of a wall's galleries, in the order of the page."""
    span = averaging_span(run.result)
    means = f"Means over {run.time(span)}." if span else ""
    jobs = [
        *(partial(make, run) for make in (criteria_gallery, _mould, _sensors, _courses)),
        partial(Gallery, f"Profiles over {'the last year' if run.years else 'the run'}", profiles),
        partial(water_gallery, run),
        partial(Gallery, "Depth and time", maps, means),
    ]
    return [partial(_if_drawn, job) for job in jobs]


def _if_drawn(make: Callable[[], Gallery]) -> Gallery | None:
    return gallery if (gallery := make()).pictures else None

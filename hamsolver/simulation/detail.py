"""From a case of the capillary model in two dimensions to its result.

The result has two axes of time. `time` is that of `output.every`, and holds whole fields.
`point_time` is hourly, and holds what the verdict needs.
"""

from typing import Any

import numpy as np
import xarray as xr

from hamsolver.case.detail import DetailCase
from hamsolver.case.regions import SIDES
from hamsolver.errors import InputError
from hamsolver.models.capillary.tables import CONDUCTIVITY, WET_SUCTION
from hamsolver.models.detail.transient import Detail
from hamsolver.models.wall import Variables
from hamsolver.physics import DAY, HOUR, YEAR, Array
from hamsolver.schemes.driver import Progress, start_run
from hamsolver.simulation import MOST_OUTPUT_VALUES, discretise, solve, spaced
from hamsolver.simulation.dataset import GLOSSARY, Described, assembled
from hamsolver.simulation.raster import on_raster
from hamsolver.simulation.settling import settling_watch

USUAL_OUTPUT_VALUES = 1_000_000  # per field, where `output.every` is left open
_SAVED_INTERVALS = (HOUR, 6 * HOUR, DAY, 5 * DAY, YEAR / 12, YEAR)
_WATCHED_INTERVALS = (HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, DAY)

_BY_REGION = ("point_time", "region")
# Name: dimensions, units and meaning.
_GLOSSARY = {
    "point_time": (("point_time",), "s", "time since the start, of what the verdict reads"),
    "point_x": (("point",), "m", "x of a point that the verdict reads"),
    "point_y": (("point",), "m", "y of a point that the verdict reads"),
    "point_region": (("point",), "1", "position in `region` of the point's region"),
    "region_water": (("time", "region"), "kg m-1", "water in the region"),
    "free_water": (("time", "region"), "kg m-1", "part of region_water above free saturation"),
    "hourly_water": (_BY_REGION, "kg m-1", "water in the region"),
    "wettest_water": (_BY_REGION, "kg m-3", "mean water content of the region's wettest piece"),
    "most_condensate": (_BY_REGION, "kg m-2", "most water above hygroscopic_limit in any piece"),
    "saturation": (("region",), *GLOSSARY["saturation"][1:]),
    "hygroscopic_limit": (("region",), *GLOSSARY["hygroscopic_limit"][1:]),
    "wettest_x": (("region",), "m", "x of the middle of the piece that was ever wettest"),
    "wettest_y": (("region",), "m", "y of the middle of the piece that was ever wettest"),
}
_HOURLY = ("wettest_water", "most_condensate", "air_temperature", "air_vapour_pressure")


def simulate(case: DetailCase, progress: Progress | None = None) -> xr.Dataset:
    detail, watched_times = _prepared(case)
    saved_times, times = _saved_times(detail), detail.saved_times
    times, variables, attributes = solve(detail, np.union1d(times, watched_times), progress)
    saved, watched = (np.isin(times, [*each, times[-1]]) for each in (saved_times, watched_times))

    fields = np.stack([detail.saved[time] for time in times[saved]], axis=1)
    data, coordinates = on_raster(
        case, detail.mesh, dict(zip(detail.field_names, fields, strict=True))
    )
    rows = slice(None) if watched.all() else watched  # which spares a copy
    for name in detail.field_names:
        data[f"point_{name}"] = _like(name, ("point_time", "point"), variables.pop(name)[rows])
    hourly = {name: variables.pop(name)[rows] for name in _HOURLY}
    water = variables.pop("layer_water")
    totals = {name: values[saved] for name, values in variables.items()}
    own = {"region_water": water[saved], "hourly_water": water[rows], **_by_region(detail)}
    data |= {name: _described(name, values) for name, values in (own | hourly | totals).items()}

    points = detail.watched.points
    places = {
        "point_time": times[watched],
        "point_x": detail.watched.x,
        "point_y": detail.watched.y,
        "point_region": np.searchsorted(detail.parts, points.region).astype(np.int32),
    }
    coordinates |= {name: _described(name, values) for name, values in places.items()}
    coordinates["time"] = _like("time", ("time",), times[saved])
    coordinates["side"] = (("side",), list(SIDES), {"long_name": "surface"})
    if detail.sources:
        coordinates["source"] = (("source",), detail.sources, {"long_name": "source"})
    return assembled(case, detail.findings, data, coordinates, attributes).dataset


def check(case: DetailCase) -> Detail:
    detail, watched_times = _prepared(case)
    settling_watch(detail, watched_times)
    start_run(detail, watched_times)
    return detail


def _prepared(case: DetailCase) -> tuple[Detail, Array]:
    """The detail, and the times of its watched points."""
    detail = discretise(case)
    may_end = spaced(YEAR, case.duration) if case.until else np.zeros(1)
    detail.saved_times = np.union1d(_saved_times(detail), may_end)
    most = MOST_OUTPUT_VALUES / len(detail.watched.points.node)
    if case.duration / _WATCHED_INTERVALS[-1] > most:
        raise InputError(
            f"can be {most * _WATCHED_INTERVALS[-1] / YEAR:.0f} years at most for this detail",
            key="duration",
        )
    # A run that settles is likely to need few of its years, and takes memory only for those.
    interval = HOUR if case.until else _fitting(_WATCHED_INTERVALS, case.duration, most)
    return detail, spaced(min(interval, case.duration / 100), case.duration)


def _saved_times(detail: Detail) -> Array:
    case, size = detail.case, detail.mesh.raster[2].size
    usual = _fitting(_SAVED_INTERVALS, case.duration, USUAL_OUTPUT_VALUES / size)
    interval = case.output.every or (usual if case.duration >= 2 * DAY else case.duration / 20)
    if case.duration / interval * size > MOST_OUTPUT_VALUES:
        raise InputError(
            f"{case.duration / interval:.3g} outputs at {size:,} points exceed the limit of "
            f"{MOST_OUTPUT_VALUES:,} values per field. Save less often: the verdict on a detail "
            "has every hour anyway. A bare number is in seconds",
            key="output.every",
        )
    return spaced(interval, case.duration)


def _fitting(intervals: tuple[float, ...], duration: float, most: float) -> float:
    return next((each for each in intervals if duration / each <= most), intervals[-1])


def _by_region(detail: Detail) -> Variables:
    """NaN for a membrane."""
    found = np.full((5, len(detail.parts)), np.nan)
    for column, region in enumerate(detail.parts):
        if medium := detail.media.get(region):
            wettest = np.where(detail.pieces.region == region, detail.piece_peaks, -1).argmax()
            limits = medium.water[-1], medium.water_at(WET_SUCTION)
            properties = *limits, medium.column(CONDUCTIVITY)[0]
            found[:, column] = *properties, *detail.pieces.boxes[wettest].mean(axis=1)
    names = ("saturation", "hygroscopic_limit", "dry_conductivity", "wettest_x", "wettest_y")
    return dict(zip(names, found, strict=True))


def _like(name: str, dimensions: tuple[str, ...], values: Any) -> Described:
    _, units, meaning = GLOSSARY[name]
    return dimensions, values, {"units": units, "long_name": meaning}


def _described(name: str, values: Any) -> Described:
    """What a wall has too is per metre here, and not per square metre."""
    if name in _GLOSSARY:
        dimensions, units, meaning = _GLOSSARY[name]
    else:
        dimensions, units, meaning = GLOSSARY[name]
        units = units.replace("m-2", "m-1")
        dimensions = ("point_time", "side") if name in _HOURLY else dimensions
    return dimensions, values, {"units": units, "long_name": meaning}

"""How long and how wet: humidity, condensate, and frost on wet material."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hamsolver.analysis.assembly import Assembly, Indices, Mask, largest
from hamsolver.compiler import kernel
from hamsolver.criteria.wta_6_5 import CRITICAL_SATURATION
from hamsolver.metrics import Values
from hamsolver.physics import ZERO_CELSIUS, Array

# A wall that rests exactly on a threshold must not cross it by rounding.
HUMIDITY_MARGIN = 1e-6
FREEZING = ZERO_CELSIUS - 5e-3  # K
LEAST_ICE = 1e-3  # kg/m3


class Tally(NamedTuple):
    """Sums and peaks over the hours, from one pass over the fields. They are by year and point,
    but for the condensate [kg/m2], which is by part, and last for the whole."""

    humid_hours: Array
    peak_humidity: Array
    frozen_water: Array  # kg/m3, the most in the slice around a point while that is frozen
    wet_frosts: Array  # above the hygroscopic limit
    saturated_frosts: Array  # above the critical saturation as well
    peak_condensate: Array  # by year too
    final_condensate: Array


@dataclass(frozen=True)
class Humidity:
    humid_hours: Values
    sheltered_humid_hours: Values
    interface_humidity: Values
    profile: Array  # the humid hours by point
    critical_depth: float  # m, of the sheltered interface that is humid longest in the last year


@dataclass(frozen=True)
class Condensate:
    """Water [kg/m2] above the hygroscopic limit, whether it condensed, rained or was built in."""

    condensate: Values
    final_condensate: Values


@dataclass(frozen=True)
class Frost:
    freeze_thaw: Values
    frost_cycles: Values
    frozen_saturation: Values
    profile: Array  # the frosts on wet material, by point
    yearly_saturation: Array  # by year and point


def humidity(assembly: Assembly, counted: Tally) -> Humidity:
    points = assembly.points
    hours, peak = counted.humid_hours.sum(axis=0), counted.peak_humidity.max(axis=0)
    interface = points.on_interface & assembly.solid & points.sheltered
    year = max(assembly.years.whole - 1, 0)
    # The time spent humid tells more than a peak, which only breaks ties.
    late = np.where(interface, counted.humid_hours[year] + counted.peak_humidity[year], -1)
    at_faces = assembly.worst_by_part(np.where(points.on_outer_face, peak, np.nan))
    return Humidity(
        humid_hours=Values(largest(hours), assembly.worst_by_part(hours)),
        sheltered_humid_hours=Values(largest(hours[points.sheltered])),
        interface_humidity=Values(largest(peak[interface]), at_faces),
        profile=hours,
        critical_depth=assembly.at(int(late.argmax())).depth if interface.any() else math.nan,
    )


def condensate(counted: Tally) -> Condensate:
    peak, final = counted.peak_condensate.max(axis=0), counted.final_condensate
    return Condensate(Values(peak[-1], peak[:-1]), Values(final[-1], final[:-1]))


def frost(assembly: Assembly, counted: Tally) -> Frost:
    """For the whole construction, cycles and saturation count only what frost can break."""
    solid = np.where(assembly.solid, 1.0, np.nan)
    brittle = assembly.by_point([part.brittle for part in assembly.parts])
    wet = solid * counted.wet_frosts.sum(axis=0)
    saturated = solid * counted.saturated_frosts.max(axis=0)
    full = solid * assembly.by_point([part.saturation for part in assembly.parts])
    peak = (counted.frozen_water / full).max(axis=0)
    return Frost(
        freeze_thaw=Values(largest(wet), assembly.worst_by_part(wet)),
        frost_cycles=Values(largest(saturated[brittle]), assembly.worst_by_part(saturated)),
        frozen_saturation=Values(largest(peak[brittle]), assembly.worst_by_part(peak)),
        profile=wet,
        yearly_saturation=counted.frozen_water / full,
    )


def tally(assembly: Assembly) -> Tally:
    parts, points, years = assembly.parts, assembly.points, assembly.years
    hygroscopic, saturation = assembly.by_point(
        [(e.hygroscopic_limit, e.saturation) for e in parts]
    ).T
    limits = np.array([hygroscopic, np.maximum(hygroscopic, CRITICAL_SATURATION * saturation)])
    threshold = assembly.case.assessment.humidity_threshold + HUMIDITY_MARGIN
    # Frozen is where sign * field < bound.
    cold_field, sign, bound = ("temperature", 1.0, FREEZING)
    if assembly.has("ice_content"):
        cold_field, sign, bound = ("ice_content", -1.0, -LEAST_ICE)
    yearly = np.zeros((len(years), 5, len(points.part)))
    held = np.zeros((len(years), 2, len(parts) + 1))
    slices = assembly.slices(assembly.case.assessment.frost_depth)[:3]
    was_frozen = np.ones(len(points.part), bool)
    for year, rows in enumerate(years.rows):
        if years.repeats(year):
            yearly[year], held[year] = yearly[year - 1], held[year - 1]
            continue
        humid, water, cold = assembly.during(rows, "relative_humidity", "water_content", cold_field)
        _add_humidity(assembly.hours[rows], humid, threshold, yearly[year])
        _add_frost(cold, sign, bound, water, limits, slices, was_frozen, yearly[year])
        by_part = np.ascontiguousarray(assembly.condensate(rows).T)
        course = np.vstack([by_part, by_part.sum(axis=0)])
        held[year] = course.max(axis=1), course[:, -1]
    return Tally._make([*yearly.swapaxes(0, 1), held[:, 0], held[-1, 1]])


@kernel
def _add_humidity(hours: Array, humidity: Array, threshold: float, sums: Array) -> None:
    humid, peak = sums[0], sums[1]
    for row in range(len(hours)):
        now, lasting = humidity[row], hours[row]
        for point in range(len(now)):
            humid[point] += lasting if now[point] > threshold else 0.0
            peak[point] = now[point] if now[point] > peak[point] else peak[point]


@kernel
def _add_frost(
    cold: Array,
    sign: float,
    bound: float,
    water: Array,
    limits: Array,
    slices: tuple[Indices, Indices, Array],
    was: Mask,
    sums: Array,
) -> None:
    """The first loop has no branch, and so runs on vectors; only frosts need the second."""
    most, wet, saturated = sums[2], sums[3], sums[4]
    wet_from, saturated_from = limits[0], limits[1]
    starts, members, weights = slices
    for row in range(len(cold)):
        now, held, frosty = cold[row], water[row], 0
        for point in range(len(was)):
            frosty += (sign * now[point] < bound) | was[point]
        for point in range(len(was) if frosty else 0):
            frozen = sign * now[point] < bound
            if frozen:
                mean = 0.0
                for entry in range(starts[point], starts[point + 1]):
                    mean += weights[entry] * held[members[entry]]
                most[point] = max(most[point], mean)
            if frozen and not was[point]:
                wet[point] += held[point] > wet_from[point]
                saturated[point] += held[point] > saturated_from[point]
            was[point] = frozen

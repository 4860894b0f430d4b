"""A solved construction as criteria see it: parts, and points with their fields through time.

Nothing here knows of layers or regions. A subclass for each geometry says where its points lie.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hamsolver.analysis.trends import TrendReader, last_step, trend_reader
from hamsolver.analysis.years import Years
from hamsolver.case.capillary import CapillaryCase
from hamsolver.criteria.criterion import Place
from hamsolver.draft import Draft
from hamsolver.hand_checks.construction import element_of
from hamsolver.materials.curves import curves
from hamsolver.materials.schema import Material
from hamsolver.materials.storage import DRIEST_SUCTION
from hamsolver.materials.susceptibility import WOOD_HEAT_CAPACITY, susceptibility
from hamsolver.materials.values import Rows
from hamsolver.physics import DAY, HOUR, VAPOUR_DIFFUSIVITY, Array, kelvin_suction

HYGROSCOPIC_HUMIDITY = 0.95
LIGHTEST_BRITTLE = 200.0  # kg/m3: lighter materials are fibres or foams, which yield to ice
HEAVIEST_FILL = 150.0  # kg/m3; denser fibres are boards
LIGHTEST_AIRTIGHT = 30.0  # kg/m2
PLANT_SORPTION = 0.06  # kg/kg at 80 % RH; foams hold less
NOURISHING = ("very_sensitive", "sensitive")

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_susceptibility = lru_cache(maxsize=256)(susceptibility)


@dataclass(frozen=True)
class Part:
    """A layer or a region. Amounts are per square metre of the construction."""

    name: str
    volume: float  # m3/m2; 0 for a membrane
    material: Material | None = None  # None for air and membranes
    ventilated: bool = False
    mould_class: str = "none"
    saturation: float = 0.0  # kg/m3
    hygroscopic_limit: float = 0.0  # kg/m3, at HYGROSCOPIC_HUMIDITY
    membrane_sd: float | Rows | None = None

    @property
    def sd(self) -> float:
        """[m] when dry."""
        if self.material:
            diffusivity = float(curves(self.material).vapour_diffusivity(DRIEST_SUCTION))
            return self.volume * VAPOUR_DIFFUSIVITY / diffusivity
        return (
            self.membrane_sd[0][1]
            if isinstance(self.membrane_sd, tuple)
            else self.membrane_sd or 0.0
        )

    @property
    def density(self) -> float:
        """[kg/m3], dry; NaN without a material."""
        return self.material.density if self.material else math.nan

    @property
    def mass(self) -> float:
        """[kg/m2], dry."""
        return self.density * self.volume

    @property
    def wood(self) -> str | None:
        """`solid` or `product`, if it is wood."""
        return _susceptibility(self.material).wood if self.material else None

    @property
    def mould_within(self) -> bool:
        return bool(self.material and _susceptibility(self.material).mould_within)

    @property
    def feeds_mould(self) -> bool:
        """Wood, paper and plant fibre do. Of a material that states no class, its sorption and its
        heat capacity tell whether it comes from plants."""
        if self.mould_class == "none" or not self.material:
            return False
        if self.wood or self.material.mould_class:
            return bool(self.wood) or self.mould_class in NOURISHING
        from_plants = self.material.heat_capacity >= WOOD_HEAT_CAPACITY
        from_plants &= self.water_at(0.8) >= PLANT_SORPTION * self.density
        return self.mould_class in NOURISHING and from_plants

    @property
    def is_open(self) -> bool:
        """Whether air can move in it: an air layer, or a fill of loose fibres."""
        if not self.material:
            return self.volume > 0
        return self.mould_within and self.density < HEAVIEST_FILL

    @property
    def airtight(self) -> bool:
        """Whether it is masonry, concrete or solid timber, and no board with joints."""
        return not self.is_open and self.mass >= LIGHTEST_AIRTIGHT

    @property
    def draws_water(self) -> bool:
        return bool(self.material and (self.material.A or self.material.liquid))

    @property
    def brittle(self) -> bool:
        """Whether frost can break it."""
        return not self.wood and self.density >= LIGHTEST_BRITTLE

    def water_at(self, humidity: float) -> float:
        """[kg/m3]."""
        if humidity == HYGROSCOPIC_HUMIDITY or not self.material:
            return self.hygroscopic_limit
        return float(curves(self.material).water_content(kelvin_suction(humidity)))


class Points(NamedTuple):
    """Sorted by part. An interface has a point for each part that meets there."""

    part: Indices
    volume: Array  # m3/m2, of its own part
    sheltered: Mask  # from sun and rain, and not in the outdoor air
    in_room_air: Mask  # on the inside surface, or in or beside a void that room air gets into
    on_bare_masonry: Mask  # of those, behind a loose fill that no retarder covers
    on_face: Mask  # of its part
    on_outer_face: Mask  # the one that looks to the outside
    on_interface: Mask  # between two parts
    on_inside_surface: Mask


class Slices(NamedTuple):
    """For each point, the weights of the points in a mean around it, within its own part."""

    starts: Indices  # of each point's entries in the next two, and their end
    points: Indices
    weights: Array
    middles: Array  # m, as depths

    def means(self, field: Array) -> Array:
        return np.add.reduceat(field[:, self.points] * self.weights, self.starts[:-1], axis=1)


class Assembly(ABC):
    """`part_water` [kg/m2] is by time and part. `courses` has that as `layer_water`, and the totals
    by side, as a wall's result has them."""

    case: CapillaryCase
    parts: Sequence[Part]
    points: Points
    times: Array  # s
    start: datetime | None  # time zero on the local clock
    years: Years
    part_water: Array
    courses: Draft

    @abstractmethod
    def water_and_mass(self) -> tuple[Array, Array]:
        """Through each part's thickness, where it is wettest: the water by time and part, and the
        dry mass by part in the same unit."""

    @abstractmethod
    def condensate(self, rows: slice) -> Array:
        """[kg/m2] by row and part: the water above its hygroscopic limit, where that is most."""

    @abstractmethod
    def field(self, name: str) -> Array:
        """Such as `temperature`, by time and point."""

    @abstractmethod
    def by_side(self, name: str) -> Array:
        """Such as `air_temperature`, by time, for the outside and the inside."""

    @abstractmethod
    def has(self, name: str) -> bool:
        """Whether the result holds this."""

    @abstractmethod
    def at(self, point: int) -> Place: ...

    @abstractmethod
    def slices(self, depth: float) -> Slices:
        """Of this depth [m], or of a whole part where that is thinner."""

    def surface_cooling(self, share: Array, own: float, resistance: float) -> Array:
        """By point of the inside surface: how many times further it falls below the room's air
        behind a higher `resistance` [m2 K/W]. Its `own` has this `share` of the whole."""
        times = resistance / own
        return times / (1 + share * (times - 1))

    def at_slice(self, slices: Slices, point: int) -> Place:
        return self.at(point)

    def at_depth(self, depth: float) -> Place:
        """Only layers have depths."""
        return Place(depth=depth)

    def within(self, part: int) -> Place:
        return Place(f"in {self.parts[part].name}", part)

    @property
    def element(self) -> str:
        """Wall, roof or floor."""
        return element_of(self.case)

    @cached_property
    def hours(self) -> Array:
        """That each time stands for."""
        return np.diff(self.times, prepend=self.times[0]) / HOUR

    @cached_property
    def interval(self) -> float:
        """[s], the longest between two times."""
        return round(HOUR * float(self.hours.max()), 3)

    @cached_property
    def trend(self) -> TrendReader:
        return trend_reader(self.times, self.field("temperature")[:, 0])

    @property
    def weather_repeats(self) -> bool:
        """From year to year."""
        return self.trend is last_step

    @cached_property
    def solid(self) -> Mask:
        """By point."""
        return self.by_point([bool(part.material) for part in self.parts])

    @cached_property
    def room_for_mould(self) -> Mask:
        """Where it can grow at all: on faces, and within wood and fibres."""
        can, within = self.by_point(
            [(e.mould_class != "none", e.mould_within) for e in self.parts]
        ).T
        return can & (within | self.points.on_face)

    @cached_property
    def sheltered_wood(self) -> list[int]:
        return [i for i, part in enumerate(self.parts) if part.wood and self.is_sheltered(i)]

    def is_sheltered(self, part: int) -> bool:
        """Whether all of it is."""
        return bool(self.points.sheltered[self.points.part == part].all())

    def is_facade(self, part: int) -> bool:
        """Whether it takes the weather."""
        return not self.is_sheltered(part)

    def lines_a_cavity(self, part: int) -> bool:
        """Whether it faces a ventilated air layer."""
        return False

    def by_point(self, by_part: Sequence[object]) -> NDArray:
        return np.array(by_part)[self.points.part]

    def worst_by_part(self, by_point: Array) -> Array:
        worst = np.full(len(self.parts), np.nan)
        np.fmax.at(worst, self.points.part, by_point)
        return worst

    def during(self, rows: slice, *names: str) -> list[Array]:
        """These rows of the named fields, laid out for a kernel, in their own precision."""
        return [np.require(self.field(name)[rows], requirements=["C", "W"]) for name in names]

    @cached_property
    def _day(self) -> Array:
        return np.ceil((self.times - self.times[0]) / DAY - 1e-9)

    @cached_property
    def day_ends(self) -> Array:
        """The last time [s] of each day that has one."""
        return self.times[np.diff(self._day, append=np.inf) > 0][1:]

    def daily_means(self, values: Array, rows: slice) -> Array:
        """Of these rows of values by time and anything else. The start has no duration."""
        rows = slice(max(rows.start, 1), rows.stop)
        starts, hours = np.flatnonzero(np.diff(self._day[rows], prepend=-1)), self.hours[rows, None]
        return np.add.reduceat(hours * values[rows], starts) / np.add.reduceat(hours, starts)


def largest(values: Array) -> float:
    """The largest value that is not NaN, or NaN if there is none."""
    return float(np.fmax.reduce(values, axis=None, initial=np.nan))

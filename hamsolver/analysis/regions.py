"""The points of a detail: where they lie, and which air meets them.

A wall's rules for shelter and for room air hold along each straight line from a surface.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
import xarray as xr

from hamsolver.analysis.assembly import Assembly, Indices, Mask, Part, Points, Slices
from hamsolver.analysis.dates import start_date
from hamsolver.analysis.paths import Path
from hamsolver.analysis.trends import TrendReader, trend_reader
from hamsolver.analysis.years import Years
from hamsolver.case.detail import DetailCase
from hamsolver.case.drawing import NOTHING, X, Y, along
from hamsolver.case.regions import SIDES
from hamsolver.criteria.criterion import Place
from hamsolver.draft import Draft
from hamsolver.hand_checks.construction import OUTER_RESISTANCE
from hamsolver.models.detail.mesh import DIRECTIONS, Box, build_mesh, turned
from hamsolver.models.detail.steady import conduct
from hamsolver.physics import Array

_TOTALS = ("water_in", "heat_in", "rain", "runoff", "heat_held", "source_water", "source_heat")


class _Line(NamedTuple):
    """Straight in from a surface. For each part on the way: its cells as (row, column) of the
    grid, and the points by which the line enters it. A membrane has neither."""

    path: Path
    cells: list[list[tuple[int, int]]]
    entries: list[Indices]
    depths: list[Array]  # m from the surface to the near edge of each cell


class Regions(Assembly):
    """Amounts are per square metre of the outside surface, or else of the largest."""

    case: DetailCase

    def __init__(self, whole: Draft, case: DetailCase) -> None:
        first, last = whole.arrays["time"][[0, -1]]
        self.result = result = whole.dataset.sel(point_time=slice(first, last))
        self.case, self._values = case, Draft.of(result).arrays
        self.times, self.start = self._values["point_time"], start_date(result)
        self.years = Years.of(self.times, case.duration, result.attrs.get("settled_after"))
        self.drawing = drawing = case.drawing
        lines = np.unique(self._values["point_x"]), np.unique(self._values["point_y"])
        self.mesh = mesh = build_mesh(drawing, lines)
        # The drawing's rectangle that each column and each row of cells lies in.
        self._drawn = [np.searchsorted(drawing.lines[a], lines[a][:-1], "right") for a in (X, Y)]
        self._regions = [index for index, each in enumerate(drawing.regions) if not each.side]
        areas = np.bincount(mesh.patches.side, mesh.patches.area, len(SIDES))
        self.area = areas[0] or areas.max() or float(np.ptp(lines[Y]))  # m2 for each metre
        self.part_water = self._values["hourly_water"] / self.area
        self.parts = [self._part(index) for index in range(len(self._regions))]
        self.points, self.courses = self._points(), Draft.of(self._courses())

    def _part(self, index: int) -> Part:
        region = self.case.parts[index]
        material = self.case.materials.get(region.material or "")
        volume = self.mesh.points.volume[self.mesh.points.region == self._regions[index]].sum()
        return Part(
            name=region.name,
            volume=volume / self.area,
            material=material,
            ventilated=bool(region.air_changes_per_hour),
            mould_class=self.case.assessment.mould_class_of(material),
            saturation=np.nan_to_num(self._values["saturation"][index]),
            hygroscopic_limit=np.nan_to_num(self._values["hygroscopic_limit"][index]),
            membrane_sd=region.sd,
        )

    def _points(self) -> Points:
        mesh, node, patches = self.mesh, self.mesh.points.node, self.mesh.patches
        covered, crossing = patches.stack != NOTHING, mesh.links.stack != NOTHING
        at_membrane = [
            patches.point[covered],
            mesh.links.first[crossing],
            mesh.links.second[crossing],
        ]
        on_interface = (np.bincount(node)[node] > 1) | self._among(np.concatenate(at_membrane))
        entries = [each for line in self._lines("outside") for each in line.entries]
        return Points(
            part=self._values["point_region"].astype(np.intp),
            volume=mesh.points.volume / self.area,
            sheltered=~self._exposed(),
            in_room_air=self._in_room_air(),
            on_bare_masonry=self._bare_masonry(),
            on_face=on_interface | self._among(patches.point),
            on_outer_face=self._among(np.concatenate([np.zeros(0, np.intp), *entries])),
            on_interface=on_interface,
            on_inside_surface=self._on("inside"),
        )

    def _among(self, points: Indices) -> Mask:
        return np.isin(np.arange(len(self.mesh.points.node)), points)

    def _on(self, *sides: str) -> Mask:
        patches = self.mesh.patches
        return self._among(patches.point[np.isin(patches.side, [SIDES.index(s) for s in sides])])

    def _corners(self, cells: Mask) -> Mask:
        return self._among(self.mesh.corners[:, :, cells])

    def _sharing_a_node(self, points: Mask) -> Mask:
        return np.isin(self.mesh.points.node, self.mesh.points.node[points])

    def _lines(self, side: str) -> Iterator[_Line]:
        drawing = self.drawing
        for direction in range(len(DIRECTIONS)):
            axis, far = divmod(direction, 2)
            beyond = np.roll(along(axis, drawing.side), 1 - 2 * far, axis=1)
            faces = (along(axis, drawing.solid) & (beyond == SIDES.index(side)))[
                self._drawn[1 - axis]
            ]
            for row, strip in np.argwhere(faces).tolist():
                yield self._line(axis, row, strip, far)

    def _line(self, axis: int, row: int, strip: int, far: int) -> _Line:
        drawing, drawn_row, step = self.drawing, self._drawn[1 - axis][row], 1 - 2 * far
        lines, corners = self.mesh.lines[axis], turned(axis, self.mesh.corners)
        surface = drawing.lines[axis][strip - 1 + far]
        passed: list[tuple[int, int]] = []  # regions, each with a cell or with NOTHING
        while True:
            sheets = drawing.membranes.get((axis, drawn_row, strip - 1 + far), ())
            passed += [(index, NOTHING) for index in sheets[::step]]
            if not along(axis, drawing.solid)[drawn_row, strip]:
                break
            owner = along(axis, drawing.owner)[drawn_row, strip]
            passed += [(owner, cell) for cell in np.flatnonzero(self._drawn[axis] == strip)[::step]]
            strip += step
        parts, resistances, cells, entries, depths = [], [], [], [], []
        for region, run in groupby(passed, lambda each: each[0]):
            own = np.array([cell for _, cell in run if cell != NOTHING], np.intp)
            part, length = self._regions.index(region), np.diff(lines)[own].sum()
            parts.append(replace(self.parts[part], volume=length))
            resistances.append(length and length / self._values["dry_conductivity"][part])
            cells.append([(row, cell) if axis == X else (cell, row) for cell in own.tolist()])
            entries.append(corners[:, far, row, own[:1]].ravel())
            depths.append(np.abs(lines[own + far] - surface))
        return _Line(Path(parts, np.array(resistances), self.element), cells, entries, depths)

    def _exposed(self) -> Mask:
        """A bare region is exposed as deep as it is thick, but not where it meets what is not."""
        case = self.case
        sides = [
            s for s in ("outside", "ground") if getattr(case, s).type not in ("indoor", "sealed")
        ]
        sides += ["inside"] * (case.inside.type == "weather")
        clad, bare = np.zeros((2, *self.mesh.corners.shape[2:]), bool)
        for line in (each for side in sides for each in self._lines(side)):
            if cladding := line.path.cladding():
                for cell in (cell for position in cladding for cell in line.cells[position]):
                    clad[cell] = True
                continue
            for (row, column), depth in zip(line.cells[0], line.depths[0], strict=True):
                thickness = self.drawing.thickness(self._drawn[Y][row], self._drawn[X][column])
                bare[row, column] |= depth < thickness
        behind = self._corners((self.mesh.corners[0, 0] != NOTHING) & ~bare & ~clad)
        across = self.mesh.links.stack != NOTHING
        backs = self._sharing_a_node(behind) | self._on(*{*SIDES} - {*sides})
        backs |= self._among(
            np.append(self.mesh.links.first[across], self.mesh.links.second[across])
        )
        return self._corners(clad) | (self._corners(bare) & (~backs | self._on(*sides)))

    def _in_room_air(self) -> Mask:
        rooms = ["inside"] * (self.case.inside.type in ("indoor", "exchange", "fixed"))
        rooms += ["outside"] * (self.case.outside.type == "indoor")
        voids = np.zeros(self.mesh.corners.shape[2:], bool)
        for line in (each for side in rooms for each in self._lines(side)):
            for cell in (cell for position in line.path.voids() for cell in line.cells[position]):
                voids[cell] = True
        return self._sharing_a_node(self._corners(voids)) | self._on(*rooms)

    def _bare_masonry(self) -> Mask:
        found = ((line, line.path.bare_masonry()) for line in self._lines("inside"))
        faces = [line.entries[position] for line, position in found if position is not None]
        return self._among(np.concatenate([np.zeros(0, np.intp), *faces]))

    def _courses(self) -> xr.Dataset:
        totals = self.result[[name for name in _TOTALS if name in self.result]]
        totals = totals.drop_vars("date", errors="ignore").interp(time=self.times) / self.area
        water = {
            "layer_water": (("time", "layer"), self.part_water),
            "air_temperature": (("time", "side"), self._values["air_temperature"]),
        }
        named = {"layer": [part.name for part in self.parts]}
        return totals.assign(water).assign_coords(named).assign_attrs(self.result.attrs)

    @property
    def element(self) -> str:
        return super().element if self.case.layers else "detail"

    @cached_property
    def trend(self) -> TrendReader:
        return trend_reader(self.times, self.field("temperature")[:, self._on("outside").argmax()])

    def water_and_mass(self) -> tuple[Array, Array]:
        return self._values["wettest_water"], np.array([part.density for part in self.parts])

    def condensate(self, rows: slice) -> Array:
        return self._values["most_condensate"][rows]

    def field(self, name: str) -> Array:
        return self._values[f"point_{name}"]

    def by_side(self, name: str) -> Array:
        return (self.courses.arrays if name in _TOTALS else self._values)[name][:, :2]

    def has(self, name: str) -> bool:
        return name in self._values

    def at(self, point: int) -> Place:
        part, node = int(self.points.part[point]), self.mesh.points.node
        name, others = self.parts[part].name, self.points.part[node == node[point]]
        touched = " and ".join(self.parts[each].name for each in others if each != part)
        if side := next((side for side in SIDES if self._on(side)[point]), None):
            words = (
                f"on {name}, at the ground"
                if side == "ground"
                else f"on the {side} surface of {name}"
            )
        elif touched:
            words = f"on {name} where it meets {touched}"
        else:
            words = f"on a face of {name}" if self.points.on_face[point] else f"in {name}"
        return _place(words, part, self.mesh.x[point], self.mesh.y[point])

    def within(self, part: int) -> Place:
        x, y = self._values["wettest_x"][part], self._values["wettest_y"][part]
        return _place(f"in {self.parts[part].name}", part, x, y, "wettest around")

    def surface_cooling(self, share: Array, own: float, resistance: float) -> Array:
        """From two steady solves, since heat also comes to a corner from the side."""
        conductivity = np.zeros(len(self.drawing.regions))
        conductivity[self._regions] = self._values["dry_conductivity"]
        beyond = np.array([float(side != "inside") for side in SIDES])  # below the room's air
        drops = []
        for inside in (own, resistance):
            films = [inside if s == "inside" else _film(getattr(self.case, s).type) for s in SIDES]
            by_direction = np.repeat(films, len(DIRECTIONS)).reshape(len(SIDES), -1)
            field = conduct(self.mesh, conductivity, by_direction, beyond)
            drops.append(field.temperature[self.points.on_inside_surface])
        return np.clip(drops[1] / np.maximum(drops[0], 1e-12), 1, resistance / own)

    def slices(self, depth: float) -> Slices:
        """Squares, each moved to lie within its region."""
        mesh = self.mesh
        *_, rows, columns = at = np.nonzero(mesh.corners != NOTHING)
        cell = np.unique(mesh.corners[at], return_index=True)[1]
        drawn = zip(self._drawn[Y][rows[cell]], self._drawn[X][columns[cell]], strict=True)
        means = [
            mesh.mean_over(mesh.points.region[point], self._square(point, *rectangle, depth))
            for point, rectangle in enumerate(drawn)
        ]
        points, weights = zip(*means, strict=True)
        starts = np.cumsum([0, *map(len, points)])
        return Slices(starts, np.concatenate(points), np.concatenate(weights), mesh.x)

    def _square(self, point: int, row: int, column: int, size: float) -> Box:
        def span(middle: float, begin: float, end: float) -> tuple[float, float]:
            first = max(min(middle - size / 2, end - size), begin)
            return first, min(first + size, end)

        return (
            span(self.mesh.x[point], *self.drawing.run(X, row, column)),
            span(self.mesh.y[point], *self.drawing.run(Y, column, row)),
        )


def _film(kind: str) -> float:
    """[m2 K/W] of a surface of this type that faces no room."""
    return {"sealed": np.inf, "fixed": 0.0, "ground": 0.0}.get(kind, OUTER_RESISTANCE)


def _place(words: str, part: int, x: float, y: float, relation: str = "at") -> Place:
    where = f"x = {round(1000 * x, 1) + 0:g} mm, y = {round(1000 * y, 1) + 0:g} mm"
    return Place(f"{words}, {relation} {where}", part, position=(float(x), float(y)))

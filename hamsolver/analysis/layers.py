"""The points of a construction of layers: where they lie, and which air meets them."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from hamsolver.analysis.assembly import Assembly, Indices, Mask, Part, Points, Slices
from hamsolver.analysis.dates import start_date
from hamsolver.analysis.paths import Path
from hamsolver.analysis.years import Years
from hamsolver.case.capillary import CapillaryCase
from hamsolver.compiler import kernel
from hamsolver.criteria.criterion import Place
from hamsolver.draft import Draft
from hamsolver.physics import Array

THICKEST_COAT = 0.03  # m
ON_A_POINT = 1e-6  # m


class Layers(Assembly):
    def __init__(self, result: Draft, case: CapillaryCase) -> None:
        self.case, self._values = case, result.arrays
        self.times, self.x = self._values["time"], self._values["x"]
        self.courses, self.part_water = result, self._values["layer_water"]
        self.resistance: Array = self._values["dry_resistance"]  # m2 K/W, by layer
        self.years = Years.of(self.times, case.duration, result.attrs.get("settled_after"))
        self.start = start_date(result)
        self.parts = [self._part(index) for index in range(len(case.layers))]
        self._layer = layer = self._values["x_layer"].astype(np.intp)
        changes = np.diff(layer) != 0
        outer_face, inner_face = np.append(True, changes), np.append(changes, True)
        halves = np.diff(self.x) / 2 * ~changes
        on_face = outer_face | inner_face
        on_interface = on_face.copy()
        on_interface[[0, -1]] = [not self.parts[end].volume for end in (0, -1)]
        self.points = Points(
            part=layer,
            volume=np.append(halves, 0) + np.append(0, halves),
            sheltered=~self._exposed(),
            in_room_air=self._in_room_air(),
            on_bare_masonry=self._bare_masonry(),
            on_face=on_face,
            on_outer_face=outer_face,
            on_interface=on_interface,
            on_inside_surface=np.arange(len(layer)) == len(layer) - 1,
        )

    def _part(self, index: int) -> Part:
        layers, layer = self.case.layers, self.case.layers[index]
        material = self.case.materials.get(layer.material or "")
        part = Part(
            name=layer.name,
            volume=layer.thickness or 0.0,
            material=material,
            ventilated=bool(layer.air_changes_per_hour),
            mould_class=self.case.assessment.mould_class_of(material),
            saturation=self._values["saturation"][index],
            hygroscopic_limit=self._values["hygroscopic_limit"][index],
            membrane_sd=layer.sd,
        )
        neighbours = (*layers[max(index - 1, 0) : index], *layers[index + 1 : index + 2])
        if not part.mould_within and sum(not each.thickness for each in neighbours) == 2:
            return replace(part, mould_class="none")  # a closed board between foils has no face
        return part

    def _exposed(self) -> Mask:
        exposed = np.zeros(len(self.x), bool)
        if self.case.outside.type not in ("indoor", "sealed"):
            exposed |= self._exposed_from(1)
        if self.case.inside.type == "weather":
            exposed |= self._exposed_from(-1)
        return exposed

    def _exposed_from(self, direction: int) -> Mask:
        """A cladding is exposed with its cavity, and any other outer layer all but its back."""
        order = np.arange(len(self.parts))[::direction]
        if cladding := self._path(direction).cladding():
            return np.isin(self._layer, order[cladding])
        exposed = np.zeros(len(self.x), bool)
        exposed[np.flatnonzero(self._layer == order[0])[::direction][:-1]] = True
        return exposed

    def _in_room_air(self) -> Mask:
        voids = self.voids_in_room_air
        beside = np.isin(self._layer, [each + step for each in voids for step in (-1, 0, 1)])
        touching = np.convolve(np.isin(self._layer, voids), [1, 1, 1], "full")[1:-1] > 0
        reached = beside & touching
        reached[[min(direction, 0) for direction in self._from_rooms]] = True
        return reached

    def _bare_masonry(self) -> Mask:
        bare, order = np.zeros(len(self.x), bool), range(len(self.parts))
        for way in self._from_rooms:
            if (position := self._path(way).bare_masonry()) is not None:
                bare[np.flatnonzero(self._layer == order[::way][position])[::way][0]] = True
        return bare

    @property
    def _from_rooms(self) -> list[int]:
        """The directions in which one walks through the layers from a room."""
        inside = self.case.inside.type in ("indoor", "exchange", "fixed")
        return [-1] * inside + [1] * (self.case.outside.type == "indoor")

    @cached_property
    def voids_in_room_air(self) -> list[int]:
        order = range(len(self.parts))
        return [order[::way][each] for way in self._from_rooms for each in self._path(way).voids()]

    def _path(self, direction: int) -> Path:
        return Path(self.parts[::direction], self.resistance[::direction], self.element)

    def water_and_mass(self) -> tuple[Array, Array]:
        return self.part_water, np.array([part.mass for part in self.parts])

    def condensate(self, rows: slice) -> Array:
        limits = self.by_point([part.hygroscopic_limit for part in self.parts])
        held = np.array(self._values["free_water"][rows], float, order="C")
        starts = np.searchsorted(self._layer, np.arange(len(self.parts) + 1))
        (water,) = self.during(rows, "water_content")
        _add_condensate(water, limits, self.points.volume, starts, held)
        return held

    def is_facade(self, part: int) -> bool:
        """Masonry under a render takes the weather as bare masonry does."""
        coats = self.parts[:part]
        rendered = all(each.brittle and each.volume <= THICKEST_COAT for each in coats)
        return not self.is_sheltered(part) or (rendered and not self.points.sheltered[0])

    def lines_a_cavity(self, part: int) -> bool:
        return any(each.ventilated for each in self.parts[max(part - 1, 0) : part + 2])

    def field(self, name: str) -> Array:
        return self._values[name]

    def by_side(self, name: str) -> Array:
        return self._values[name]

    def has(self, name: str) -> bool:
        return name in self._values

    def at(self, point: int) -> Place:
        layer, depth = self._layer, float(self.x[point])
        name, deep = self.parts[layer[point]].name, f"{round(1000 * depth, 1):g} mm deep"
        if point in (0, len(layer) - 1):
            cover = self.parts[-1 if point else 0]
            surface = f"on the {'inside' if point else 'outside'} surface"
            words = surface if cover.volume else f"on {name}, under {cover.name}"
        elif self.points.on_face[point]:
            face = "outer" if self.points.on_outer_face[point] else "inner"
            words = f"on the {face} face of {name}, {deep}"
        else:
            words = f"in {name}, {deep}"
        return Place(words, int(layer[point]), depth)

    def at_depth(self, depth: float) -> Place:
        point = int(np.abs(self.x - depth).argmin())
        if abs(self.x[point] - depth) <= ON_A_POINT:
            return self.at(point)
        part = int(self._layer[np.searchsorted(self.x[:-1], depth)])
        return Place(f"in {self.parts[part].name}, {round(1000 * depth, 1):g} mm deep", part, depth)

    def at_slice(self, slices: Slices, point: int) -> Place:
        return self.at_depth(float(slices.middles[point]))

    def slices(self, depth: float) -> Slices:
        """A field is linear from point to point. A slice that would cross a face ends on it."""
        x, layer = self.x, self._layer
        outer, inner = x[layer.searchsorted(layer)], x[layer.searchsorted(layer, "right") - 1]
        half = np.minimum(depth, inner - outer) / 2
        middles = np.clip(x, outer + half, inner - half)
        # The cells that each slice overlaps, by their outer point, in one row for all slices.
        first = x.searchsorted(middles - half, "right") - 1
        first = np.clip(first, layer.searchsorted(layer), layer.searchsorted(layer, "right") - 2)
        last = np.minimum(x.searchsorted(middles + half), layer.searchsorted(layer, "right") - 1)
        starts = np.append(0, np.cumsum(last - first))
        owner = np.repeat(np.arange(len(x)), last - first)
        cell = first[owner] + np.arange(starts[-1]) - starts[owner]
        begin = np.maximum(x[cell], (middles - half)[owner])
        end = np.minimum(x[cell + 1], (middles + half)[owner])
        share = (end - begin) / (2 * half[owner])
        towards_next = ((begin + end) / 2 - x[cell]) / (x[cell + 1] - x[cell])
        weights = np.column_stack([share * (1 - towards_next), share * towards_next])
        return Slices(2 * starts, (cell[:, None] + [0, 1]).ravel(), weights.ravel(), middles)


@kernel
def _add_condensate(
    water: Array, limit: Array, widths: Array, starts: Indices, held: Array
) -> None:
    for row in range(len(water)):
        now = water[row]
        for layer in range(len(starts) - 1):
            excess = 0.0
            for point in range(starts[layer], starts[layer + 1]):
                above = now[np.uint64(point)] - limit[np.uint64(point)]  # unsigned, or it may wrap
                excess += (above if above > 0 else 0.0) * widths[np.uint64(point)]
            held[row, layer] += excess

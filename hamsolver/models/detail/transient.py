"""A case of the capillary model in two dimensions, as the time loop sees it."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from hamsolver.case.detail import DetailCase
from hamsolver.case.drawing import along
from hamsolver.case.layers import AIR
from hamsolver.case.regions import SIDES
from hamsolver.findings import Findings
from hamsolver.models.capillary import spacing, tables, wall
from hamsolver.models.capillary.boundary import calendar_start
from hamsolver.models.capillary.ice import observe_ice
from hamsolver.models.capillary.observing import Observer, observe
from hamsolver.models.capillary.tables import Medium
from hamsolver.models.detail import layout
from hamsolver.models.detail.air import air_space
from hamsolver.models.detail.assembling import Assembler, Seats
from hamsolver.models.detail.climates import Climates
from hamsolver.models.detail.grid import Lines, place_lines
from hamsolver.models.detail.mesh import Mesh, build_mesh
from hamsolver.models.detail.system import DetailSystem
from hamsolver.models.detail.watched import Pieces, thinned
from hamsolver.models.detail.wetting import distances_from_liquid
from hamsolver.models.operator import HEAT, WATER
from hamsolver.models.wall import Problem, Variables, fill, impose_on_each
from hamsolver.physics import YEAR, Array

# Runs that are not long and hourly take few steps, and can afford a finer grid.
FINE_GROWTH, FINE_FACE = 1.25, 1e-3  # m
_TALLIES = {
    "water_in": layout.WATER_IN,
    "heat_in": layout.HEAT_IN,
    "rain": layout.RAIN,
    "runoff": layout.RUNOFF,
}


@dataclass
class Detail(Problem):
    """It observes what the verdict needs. Whole fields go to `saved`, and only at the
    `saved_times`. Amounts are for a metre of its length."""

    LARGEST_DOUBLE_FIELD = 0

    case: DetailCase
    system: DetailSystem
    mesh: Mesh
    media: dict[int, Medium]  # by region
    seats: Seats
    start: Array  # by field and point
    climates: Climates
    sources: list[str]
    saved_times: Array = field(default_factory=lambda: np.zeros(1))
    saved: dict[float, Array] = field(default_factory=dict)  # by field and point

    def __post_init__(self) -> None:
        points, regions = self.mesh.points, self.mesh.drawing.regions
        self.parts = [index for index, region in enumerate(regions) if not region.side]
        at = np.arange(len(points.node)), np.searchsorted(self.parts, points.region)
        self._volumes = csr_array((points.volume, at), (len(points.node), len(self.parts)))
        limits = {i: medium.water_at(tables.WET_SUCTION) for i, medium in self.media.items()}
        self._hygroscopic = np.array([limits[region] for region in points.region.tolist()])
        self.watched, self._watched_points = thinned(self.mesh)
        self._observer = Observer.of(self.system.work, self.system.table, *self.seats[1:])
        self._late = min(self.case.duration / 2, YEAR)
        self.pieces = Pieces.of(self.mesh)
        self.piece_peaks = np.zeros(len(self.pieces.region))  # kg/m3

    def source_names(self) -> list[str]:
        return self.sources

    def observe_start(self) -> Variables:
        return self._observed(np.zeros(1), self.initial[None], self.start[:, None])

    def observe_at(self, times: Array, states: Array, rows: Variables) -> None:
        system, n = self.system, int(self.system.work.nodes)
        if len(system.network.holds):
            impose_on_each(system, times, states)
        for offset in (0, n):
            twins = system.network.twins
            states[:, offset + twins["twin"]] = states[:, offset + twins["node"]]
        fields = np.empty((len(self.field_names), len(states), len(self.seats.site)))
        observe(self._observer, states, tuple(fields[:3]))
        if system.work.freezes:
            observe_ice(self._observer, states, tuple(fields))
        fill(rows, self._observed(times, states, fields))

    def _observed(self, times: Array, states: Array, fields: Array) -> Variables:
        work, n, node = self.system.work, int(self.system.work.nodes), self.seats.node
        for row in np.flatnonzero(np.isin(times, self.saved_times)):
            self.saved[times[row]] = fields[:, row].copy()
        free = np.maximum(states[:, n + node] - work.saturation[node], 0)
        by_piece = (fields[2] + free) @ self.pieces.means
        condensate = (np.maximum(fields[2] - self._hygroscopic, 0) + free) @ self.pieces.means
        # Built-in water is the same everywhere, so the start tells no place.
        self.piece_peaks = np.fmax.reduce([self.piece_peaks, *by_piece[times >= self._late]])
        tallies = states[:, 2 * n :]
        totals = {name: tallies[:, at : at + len(SIDES)] for name, at in _TALLIES.items()}
        holds = self.system.network.holds
        held = work.volume[holds["node"], None] * np.eye(len(SIDES))[holds["side"]]
        for name, variable in (("heat", HEAT), ("water", WATER)):
            columns = variable * n + holds["node"]  # the tallies count behind a fixed surface
            gain = (states[:, columns] - self.initial[columns]) @ held
            totals[f"{name}_in"] = totals[f"{name}_in"] + gain
            if self.sources:
                totals[f"source_{name}"] = tallies[:, layout.SURFACE_TALLIES + variable :: 2]
        return {
            **dict(zip(self.field_names, fields[:, :, self._watched_points], strict=True)),
            "layer_water": (fields[2] + free) @ self._volumes,
            "free_water": free @ self._volumes,
            "wettest_water": self._worst_piece(by_piece),
            "most_condensate": self._worst_piece(condensate * self.pieces.thickness),
            "heat_held": states[:, :n] @ work.volume[:n],
            **totals,
        }

    def _worst_piece(self, by_piece: Array) -> Array:
        """By time and part."""
        regions, starts = np.unique(self.pieces.region, return_index=True)
        worst = np.zeros((len(by_piece), len(self.parts)))
        worst[:, np.searchsorted(self.parts, regions)] = np.maximum.reduceat(
            by_piece, starts, axis=1
        )
        return worst

    def conclude(self, times: Array, observed: Variables) -> tuple[Variables, dict[str, Any]]:
        work, n = self.system.work, int(self.system.work.nodes)
        residuals, attributes = wall.balances(observed, work.dry_capacity[:n] @ work.volume[:n])
        most_free = observed["free_water"].max(axis=0)
        for region, most in zip(self.case.parts, most_free, strict=True):
            if most > wall.NOTABLE_FREE_WATER * max(region.size):
                self.findings.warn(
                    "free_water",
                    f"'{region.name}' holds up to {most:.2g} kg/m of water above free saturation. "
                    "It is counted as free_water and stays in place; real water drains.",
                    self.case.key_of(region),
                )
        air: Any = np.array([self.climates.by_side[side].air(times) for side in SIDES], np.float32)
        derived = {"air_temperature": air[:, 0].T, "air_vapour_pressure": air[:, 1].T}
        attributes["nodes"] = self.mesh.nodes
        if start := calendar_start(self.case):
            attributes["calendar_start"] = start.isoformat()
        return observed | derived | residuals, attributes

    def format_place(self, node: int) -> str:
        point = np.argmax((self.seats.node == node) | (self.seats.site == node))
        name = self.mesh.drawing.regions[self.mesh.points.region[point]].name
        return f"x = {self.mesh.x[point]:.4g} m, y = {self.mesh.y[point]:.4g} m (region '{name}')"


def discretise(case: DetailCase) -> Detail:
    findings, drawing = Findings(), case.drawing
    drawing.check(findings)
    climates = Climates(case, findings)
    wall.note_assumptions(case, case.parts, case.parts_key, findings)
    media = {i: _medium(case, i) for i, each in enumerate(drawing.regions) if each.material}
    lines, tolerance = _numerics(case, media, climates)
    mesh = build_mesh(drawing, lines)
    assembler = Assembler(case, mesh, media, climates)
    system, sources = assembler.system(case.scheme.tolerance or tolerance, findings)

    by_region, dry_capacity = np.zeros((len(drawing.regions), 4)), np.zeros(len(drawing.regions))
    for index, medium in media.items():
        state = case.initial_state(drawing.regions[index].as_layer())
        by_region[index] = wall.initial_fields(case, state, medium)
        dry_capacity[index] = medium.heat_capacity
    start = by_region[mesh.points.region]
    enthalpy, water = wall.enthalpy_of(by_region, dry_capacity)[mesh.points.region], start[:, 2]
    node, host = assembler.seats.node, np.append(range(mesh.nodes), system.network.twins["node"])
    share = mesh.points.volume / system.work.volume[node]
    initial = [np.bincount(node, share * each)[host] for each in (enthalpy, water)]
    field_names = wall.FIELDS if case.ice else wall.FIELDS[:-1]
    return Detail(
        case=case,
        system=system,
        initial=np.concatenate([*initial, np.zeros(layout.SURFACE_TALLIES + 2 * len(sources))]),
        findings=findings,
        default_tolerance=tolerance,
        field_names=field_names,
        mesh=mesh,
        media=media,
        seats=assembler.seats,
        start=start.T[: len(field_names)],
        climates=climates,
        sources=sources,
    )


def _medium(case: DetailCase, region: int) -> Medium:
    if (material := case.drawing.regions[region].material) in case.materials:
        return tables.porous_medium(case.materials[material])
    return air_space(case, case.drawing, region, getattr(case.outside, "tilt", 90))


def _numerics(
    case: DetailCase, media: dict[int, Medium], climates: Climates
) -> tuple[Lines, float]:
    """The grid and the tolerance that suits it, by the rules for a wall along each axis. The
    cells at a wet face would be too narrow for an explicit scheme."""
    drawing, grid, implicit = case.drawing, case.grid, case.scheme.name == "implicit"
    air = climates.by_side["outside"], climates.by_side["inside"]
    hourly = implicit and spacing.is_long_and_hourly(case, air)
    distances = distances_from_liquid(case, media, climates.by_direction)

    def face_width(axis: int, row: int, strip: int, far: int) -> float:
        owner = along(axis, drawing.owner)[row, strip]
        if not hourly or drawing.regions[owner].material == AIR:
            return math.inf if hourly else FINE_FACE
        return spacing.face_width(media[owner], distances[axis][row, strip - 1 + far])

    growth = spacing.GROWTH if hourly and not case.ice else FINE_GROWTH
    lines = place_lines(drawing, grid, face_width, growth, layout.MOST_NODES)
    is_placed = hourly and not (grid.spacing or grid.first or grid.growth)
    return lines, wall.HOURLY_TOLERANCE if is_placed else wall.TOLERANCE

"""A case of the capillary model as a discrete wall."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Any

import numpy as np

from hamsolver.case.capillary import CapillaryCase
from hamsolver.case.layers import State
from hamsolver.case.numerics import Grid
from hamsolver.compiler import record
from hamsolver.findings import Findings
from hamsolver.models.capillary import tables
from hamsolver.models.capillary.air_flow import air_permeance, install_air_flow
from hamsolver.models.capillary.boundary import Boundary, calendar_start, read_boundaries
from hamsolver.models.capillary.ice import (
    frozen_water,
    observe_ice,
    released_heat,
    with_freezing_points,
)
from hamsolver.models.capillary.layout import BEFORE, BEHIND, LAYOUT
from hamsolver.models.capillary.membranes import install_membranes, mean_sd
from hamsolver.models.capillary.observing import Observer, observe_layers
from hamsolver.models.capillary.placing import Supply, install_supplies, membership, read_supplies
from hamsolver.models.capillary.spacing import is_long_and_hourly, place_cells
from hamsolver.models.capillary.surfaces import SEASON
from hamsolver.models.capillary.system import CapillarySystem
from hamsolver.models.capillary.tables import Medium
from hamsolver.models.forcing import build_forcing
from hamsolver.models.grid import Mesh, layer_cells
from hamsolver.models.operator import (
    FIXED,
    HEAT,
    HEAT_IN,
    RAIN,
    RUNOFF,
    SEALED,
    SURFACE_TALLIES,
    WATER,
    WATER_IN,
    Record,
)
from hamsolver.models.wall import Variables, Wall, balance, fill, mean_rate
from hamsolver.physics import (
    WATER_HEAT_CAPACITY,
    YEAR,
    ZERO_CELSIUS,
    Array,
    freezing_suction,
    kelvin_humidity,
    row_sums,
)
from hamsolver.records.series import Series

_TALLIES = {"water_in": WATER_IN, "heat_in": HEAT_IN, "rain": RAIN, "runoff": RUNOFF}
FIELDS = ("temperature", "relative_humidity", "water_content", "ice_content")  # the last with ice
NOTABLE_FREE_WATER = 0.05  # kg/m2
TOLERANCE = 5e-3
HOURLY_TOLERANCE = 6e-2  # where no step is longer than the data's interval anyway
ICE_FRONT_GROWTH = 1.04  # the temperature at a sharp front is as good as the cell is narrow

# Steps land on corners, and so on the end of each year. Years that repeat then take the same steps,
# and the steps' error does not pass for a gain or loss of water.
SAWTOOTH = Series(np.array([0, YEAR]), np.array([0.0, 1.0]), period=YEAR)


@dataclass
class CapillaryWall(Wall):
    LARGEST_DOUBLE_FIELD = 300_000  # less than an hourly year on the default grid

    system: CapillarySystem
    media: dict[int, Medium]  # by layer
    start: Array  # per layer, its initial values of the fields
    volumes: Array  # by node and layer
    supplies: list[Supply]
    boundaries: tuple[Boundary, Boundary]
    calendar_start: datetime | None

    def __post_init__(self) -> None:
        node, layer = self.points.node, self.points.layer
        cell = np.where(self.mesh.cell_layer[np.maximum(node - 1, 0)] == layer, BEFORE, BEHIND)
        self._observer = Observer.of(self.system.work, self.system.table, node, cell)
        self._point_volume = self.volumes[node, layer]
        self._starts = np.searchsorted(layer, np.arange(len(self.start) + 1))

    def source_names(self) -> list[str]:
        return [supply.name for supply in self.supplies]

    def observe_start(self) -> Variables:
        fields = self.start[self.points.layer].T[:, None]
        return {
            **dict(zip(self.field_names, fields, strict=False)),
            "layer_water": (self.volumes.sum(axis=0) * self.start[:, 2])[None],
            "free_water": np.zeros((1, len(self.start))),
            **self._flows(self.initial[None]),
            "heat_held": self.initial[None, : len(self.volumes)] @ self.volumes.sum(axis=1),
        }

    def observe(self, states: Array, rows: Variables) -> None:
        fields = tuple(rows[name] for name in self.field_names)
        totals = rows["layer_water"], rows["free_water"], rows["heat_held"]
        observe_layers(self._observer, states, fields[:3], self._point_volume, self._starts, totals)
        if self.system.work.freezes:
            observe_ice(self._observer, states, fields)
        fill(rows, self._flows(states))

    def _flows(self, states: Array) -> Variables:
        tallies = states[:, 2 * len(self.volumes) :]
        totals = {name: tallies[:, at : at + 2] for name, at in _TALLIES.items()}
        for name, variable in (("heat", HEAT), ("water", WATER)):
            if any(side.kind == FIXED for side in self.boundaries):
                gain = self.fixed_gain(states, variable, self.volumes)
                totals[f"{name}_in"] = totals[f"{name}_in"] + gain
            if self.supplies:
                entries = tallies[:, SURFACE_TALLIES + variable :: 2]
                totals[f"source_{name}"] = entries @ membership(self.supplies)
        return totals

    def conclude(self, times: Array, observed: Variables) -> tuple[Variables, dict[str, Any]]:
        real = "real water drains" + ", and real ice heaves" * bool(self.system.work.freezes)
        for layer, free in zip(self.case.layers, observed["free_water"].T, strict=True):
            if (most := free.max()) > NOTABLE_FREE_WATER:
                self.findings.warn(
                    "free_water",
                    f"Layer '{layer.name}' holds up to {most:.2g} kg/m2 of water above free "
                    f"saturation. It is counted as free_water and stays in place; {real}.",
                    f"layers.{layer.name}",
                )
        air: Any = np.array([side.air(times) for side in self.boundaries], np.float32)
        derived: Variables = {
            "air_temperature": air[:, 0].T,
            "air_vapour_pressure": air[:, 1].T,
            "drying_rate": -mean_rate(times, observed["layer_water"]),
            "heat_flux": mean_rate(times, observed["heat_in"]),
            "moisture_flux": mean_rate(times, observed["water_in"]),
        }
        one_kelvin = self.system.work.dry_capacity[: len(self.volumes)] @ self.volumes.sum(axis=1)
        residuals, errors = balances(observed, one_kelvin)
        dates = {"calendar_start": self.calendar_start.isoformat()} if self.calendar_start else {}
        return observed | derived | residuals | self._layer_properties(), errors | dates

    def _layer_properties(self) -> Variables:
        resistance, saturation, hygroscopic = np.zeros((3, len(self.start)))
        for index, medium in self.media.items():
            if thickness := self.case.layers[index].thickness:
                resistance[index] = thickness / medium.column(tables.CONDUCTIVITY)[0]
                saturation[index] = medium.water[-1]
                hygroscopic[index] = medium.water_at(tables.WET_SUCTION)
        return {
            "dry_resistance": resistance,
            "saturation": saturation,
            "hygroscopic_limit": hygroscopic,
        }


def balances(observed: Variables, one_kelvin: float) -> tuple[Variables, dict[str, Any]]:
    """The residuals of water and heat, and their errors. `one_kelvin` is the heat for 1 K."""

    def entered(name: str) -> list[Array]:
        keys = (f"{name}_in", f"source_{name}")
        return [total for key in keys if key in observed for total in observed[key].T]

    water, water_error = balance(row_sums(observed["layer_water"]), entered("water"))
    heat, heat_error = balance(observed["heat_held"], entered("heat"), one_kelvin)
    errors = {"water_balance_error": water_error, "energy_balance_error": heat_error}
    return {"water_residual": water, "heat_residual": heat}, errors


def enthalpy_of(fields: Array, dry_capacity: Array) -> Array:
    """[J/m3] of rows of `initial_fields`."""
    celsius, water, ice = fields[:, 0] - ZERO_CELSIUS, fields[:, 2], fields[:, 3]
    return (dry_capacity + WATER_HEAT_CAPACITY * water) * celsius - released_heat(celsius) * ice


def discretise(case: CapillaryCase) -> CapillaryWall:
    findings = Findings()
    boundaries = read_boundaries(case, findings)
    supplies = read_supplies(case, boundaries[0].striking_rain, findings)
    permeance = air_permeance(case, findings)
    note_assumptions(case, case.layers, "layers", findings)
    media = _media(case)
    grid, tolerance = _numerics(case, media, boundaries)
    mesh = _mesh(case, grid, media, boundaries)
    volumes = mesh.volumes(len(case.layers))
    start, dry_capacity = np.zeros((len(case.layers), len(FIELDS))), np.zeros(len(case.layers))
    for index, medium in media.items():
        if case.layers[index].material:
            start[index] = initial_fields(case, case.initial_state(case.layers[index]), medium)
            dry_capacity[index] = medium.heat_capacity
    shares = volumes / volumes.sum(axis=1, keepdims=True)
    enthalpy, water = enthalpy_of(start, dry_capacity), start[:, 2]

    work = _build_work(mesh, boundaries, volumes.sum(axis=1), shares @ dry_capacity)
    work.freezes, work.reach = case.ice, _liquid_reach(media, mesh)
    work.retakes_steps = case.scheme.name == "implicit"
    table = tables.install_tables(work, _node_kinds(mesh, media, work.volume))
    install_membranes(work, case.layers, mesh, case.coatings)
    install_supplies(work, supplies, mesh)
    install_air_flow(work, case, permeance)
    within = dict(enumerate(supply.signal for supply in supplies))
    outside, inside = (boundary.channels() for boundary in boundaries)
    forcing = build_forcing([outside | {SEASON: SAWTOOTH}, inside, within])
    tallies = np.zeros(SURFACE_TALLIES + 2 * work.source_count)
    return CapillaryWall(
        case=case,
        system=CapillarySystem(work, forcing, with_freezing_points(table) if case.ice else table),
        initial=np.concatenate([shares @ enthalpy, shares @ water, tallies]),
        mesh=mesh,
        points=mesh.points(jumps_before=media),
        findings=findings,
        default_tolerance=tolerance,
        field_names=FIELDS if case.ice else FIELDS[:-1],
        media=media,
        start=start,
        volumes=volumes,
        supplies=supplies,
        boundaries=boundaries,
        calendar_start=calendar_start(case),
    )


def note_assumptions(
    case: CapillaryCase, layers: Iterable[Any], key: str, findings: Findings
) -> None:
    for layer in layers:
        material = case.materials.get(layer.material or "")
        if material and material.assumed:
            findings.note(
                "assumed_property",
                f"Assumed for {layer.material}: {', '.join(material.assumed)}.",
                f"materials.{layer.material}",
            )
        elif layer.assumed:
            findings.note(
                "assumed_property", f"Assumed for {layer.name}: sd.", f"{key}.{layer.name}.sd"
            )


def _media(case: CapillaryCase) -> dict[int, Medium]:
    """By layer. Membranes that touch act as one, and those on a surface are part of it."""
    solid = [index for index, layer in enumerate(case.layers) if layer.material]
    media, sd = {}, 0.0
    for index in range(solid[0], solid[-1] + 1):
        layer = case.layers[index]
        if layer.material is None or layer.thickness is None:
            sd += mean_sd(layer)
            if index + 1 in solid:
                media[index], sd = tables.membrane_medium(sd), 0.0
        else:
            media[index] = tables.layer_medium(case, layer)
    return media


def _numerics(
    case: CapillaryCase, media: dict[int, Medium], boundaries: tuple[Boundary, Boundary]
) -> tuple[Grid, float]:
    """The grid, with what the case leaves open filled in, and the tolerance that suits it.

    The cells at a wet face would be too narrow for an explicit scheme, and those within a layer
    too wide for the fronts that air flow drives through it.
    """
    grid = case.grid
    if grid.spacing or grid.first or grid.growth or case.scheme.name != "implicit":
        return grid, TOLERANCE
    if case.air_flow or not is_long_and_hourly(case, boundaries):
        return grid.model_copy(update={"growth": ICE_FRONT_GROWTH if case.ice else None}), TOLERANCE
    placed = {name: tuple(each) for name, each in place_cells(case, media, boundaries).items()}
    return grid.model_copy(update={"cells": placed | (grid.cells or {})}), HOURLY_TOLERANCE


def _mesh(
    case: CapillaryCase, grid: Grid, media: dict[int, Medium], boundaries: tuple[Boundary, Boundary]
) -> Mesh:
    cells = {}
    for index in media:
        layer = case.layers[index]
        if layer.material in case.materials:
            # Nothing steep happens at a sealed surface.
            outer = index > min(media) or boundaries[0].kind != SEALED
            inner = index < max(media) or boundaries[1].kind != SEALED
            cells[index] = layer_cells(layer, grid, (outer, inner))
        elif layer.is_space and layer.thickness:  # its air is the node between the two
            cells[index] = np.full(2, layer.thickness / 2)
        else:
            cells[index] = np.full(1, layer.thickness if layer.material else 0.0)
    return Mesh.of(cells)


def initial_fields(
    case: CapillaryCase, state: State, medium: Medium
) -> tuple[float, float, float, float]:
    """Temperature, humidity, water content and ice."""
    kelvin, suction = state.temperature or 0.0, medium.suction_in(state)
    water = medium.water_at(suction)
    ice = frozen_water(medium, water, kelvin) if case.ice else 0.0
    return kelvin, kelvin_humidity(freezing_suction(kelvin) if ice else suction, kelvin), water, ice


def _liquid_reach(media: dict[int, Medium], mesh: Mesh) -> tuple[int, int]:
    """From each surface, the far face of the first layer that passes no liquid on."""
    stops = [index for index, medium in media.items() if not medium.passes_liquid]
    if not stops:
        return len(mesh.widths), 0
    return mesh.faces_of(stops[0])[1], mesh.faces_of(stops[-1])[0]


def _build_work(
    mesh: Mesh, boundaries: tuple[Boundary, Boundary], volume: Array, dry_capacity: Array
) -> Record:
    work, n = record(LAYOUT), len(volume)
    work.nodes, work.volume[:n], work.dry_capacity[:n] = n, volume, dry_capacity
    work.wetted = 0, n - 1
    work.heat_mobility[:n] = work.water_mobility[:n] = 1 / volume
    work.inverse_width[: n - 1] = 1 / np.where(mesh.widths > 0, mesh.widths, 1)
    for side, boundary in enumerate(boundaries):
        work.surface[side], work.coating[side] = boundary.kind, boundary.coating
        work.emissivity[side] = boundary.emissivity
        work.open_to_liquid[side] = boundary.open_to_liquid
        work.tally_node[RUNOFF + side] = side * (n - 1)
        if boundary.kind == FIXED:
            work.heat_mobility[side * (n - 1)] = work.water_mobility[side * (n - 1)] = 0
    return work


def _node_kinds(mesh: Mesh, media: dict[int, Medium], volume: Array) -> list[tables.NodeKind]:
    kinds = []
    for node, (first, second) in enumerate(pairwise(np.pad(mesh.cell_layer, 1, mode="edge"))):
        share = 0.5 if first == second else mesh.widths[node] / 2 / volume[node]
        before, after = media[first], media[second]
        kinds.append(tables.NodeKind(before, after, ((before, 1 - share), (after, share))))
    return kinds

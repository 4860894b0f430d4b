"""A case of the paper's model as a discrete wall."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from hamsolver.case.paper import DimensionlessCase, MoistureContentCase, PaperCase, initial_values
from hamsolver.case.quantities import check_records_agree, read_signal
from hamsolver.compiler import record
from hamsolver.errors import InputError
from hamsolver.findings import Findings
from hamsolver.models.forcing import build_forcing
from hamsolver.models.grid import Mesh, layer_cells
from hamsolver.models.operator import FIXED, SURFACE_TYPES, WATER, Record
from hamsolver.models.paper import system
from hamsolver.models.paper.curves import Curve, pack
from hamsolver.models.paper.scaling import (
    Scaling,
    characteristic_numbers,
    dimensional_scaling,
    dimensionless_scaling,
)
from hamsolver.models.wall import SIDES, Variables, Wall, balance, fill, mean_rate
from hamsolver.physics import Array, row_sums
from hamsolver.records.series import Signal, extremes

DEFAULT_CELLS = 100
TOLERANCE = 1e-4
_CURVE_KEYS = ("k_t", "k_tm", "d_t", "d_theta", "c_t", "isotherm")
_CHANNELS = {
    "u": system.U,
    "temperature": system.U,
    "v": system.V,
    "moisture_content": system.V,
    "relative_humidity": system.HUMIDITY,
    "heat_transfer": system.HEAT_TRANSFER,
    "mass_transfer": system.MASS_TRANSFER,
    "sun": system.SUN,
    "g_m": system.G_M,
    "g_t": system.G_T,
}


@dataclass
class PaperWall(Wall):
    scaling: Scaling
    start: Array  # per layer, its initial temperature and moisture
    volumes: Array  # by node and layer
    reached: Array  # the part of `volumes` that moisture can reach

    def observe_start(self) -> Variables:
        return {
            **dict(zip(self.field_names, self.start[self.points.layer].T[:, None], strict=True)),
            "layer_water": (self.volumes.sum(axis=0) * self.start[:, 1])[None],
            "water_in": np.zeros((1, 2)),
        }

    def observe(self, states: Array, rows: Variables) -> None:
        n, node, layer = len(self.mesh.x), self.points.node, self.points.layer
        share = self.reached[node, layer] / self.volumes[node, layer]
        share[[0, -1]] = 1  # a surface shows its own value
        untouched = (self.volumes - self.reached).sum(axis=0) * self.start[:, 1]
        heat, moisture = self.field_names
        observed = {
            heat: states[:, node],
            moisture: share * states[:, n + node] + (1 - share) * self.start[layer, 1],
            "layer_water": states[:, n : 2 * n] @ self.reached + untouched,
            "water_in": states[:, 2 * n :] + self.fixed_gain(states, WATER, self.reached),
        }
        fill(rows, observed)

    def conclude(self, times: Array, observed: Variables) -> tuple[Variables, dict[str, Any]]:
        heat, moisture = (observed[name] for name in self.field_names)
        self._warn_beyond_tables(heat, moisture)
        water, entered = observed["layer_water"], observed["water_in"]
        residual, error = balance(row_sums(water), list(entered.T))
        attributes = {"water_balance_error": error}
        totals = {
            "layer_water": water,
            "drying_rate": -mean_rate(times, water),
            "water_in": entered,
            "water_residual": residual,
        }
        if isinstance(self.case, MoistureContentCase):
            attributes |= characteristic_numbers(self.case, self.scaling)
            if moisture.min() < -1e-6 or moisture.max() > 1 + 1e-6:
                self.findings.warn(
                    "impossible_moisture",
                    f"The moisture content ranges from {moisture.min():.3g} to "
                    f"{moisture.max():.3g}, outside 0 to 1. Check d_t and the surface fluxes.",
                )
        density = self.scaling.water_density
        return observed | {name: density * each for name, each in totals.items()}, attributes

    def _warn_beyond_tables(self, heat: Array, moisture: Array) -> None:
        for index, curves in enumerate(self.scaling.curves):
            for key, curve in zip(_CURVE_KEYS, curves, strict=True):
                for axis, field in ((curve.moisture, moisture), (curve.temperature, heat)):
                    if len(axis) < 2:
                        continue
                    met = field[:, self.points.layer == index]
                    margin = 1e-6 * (axis[-1] - axis[0])
                    if met.min() < axis[0] - margin or met.max() > axis[-1] + margin:
                        self.findings.warn(
                            "beyond_table",
                            f"materials.{self.case.layers[index].material}.{key}: the run spans "
                            f"{met.min():.4g} to {met.max():.4g}, the table {axis[0]:g} to "
                            f"{axis[-1]:g}. Its end values were held; extend it.",
                        )


def discretise_dimensionless(case: DimensionlessCase) -> PaperWall:
    return _discretise(case, dimensionless_scaling(case))


def discretise_dimensional(case: MoistureContentCase) -> PaperWall:
    return _discretise(case, dimensional_scaling(case))


def _discretise(case: PaperCase, scaling: Scaling) -> PaperWall:
    findings = Findings()
    check_records_agree(case, (case.outside, case.inside), findings)
    signals = [_signals(case, side, findings) for side in SIDES]
    spacing = case.thickness / DEFAULT_CELLS
    cells = [layer_cells(each, case.grid, (True, True), spacing) for each in case.layers]
    mesh = Mesh.of(dict(enumerate(cells)))
    start = np.array([initial_values(case, layer) for layer in case.layers])
    _check_signs(case, scaling, start, signals)
    _check_isotherms(case, scaling, start)

    volumes = mesh.volumes(len(case.layers))
    reached = _reached(volumes, scaling.curves, case.duration)
    tight = np.count_nonzero(reached < volumes, axis=0) > 0
    jumps = np.flatnonzero(tight[:-1] | tight[1:] | np.diff(start, axis=0).any(axis=1)) + 1

    work = _fill_work(case, scaling, mesh, volumes, reached.sum(axis=1))
    capacities = volumes * [
        c[system.CAPACITY](*s) for c, s in zip(scaling.curves, start, strict=True)
    ]
    heat = capacities @ start[:, 0] / capacities.sum(axis=1)
    moisture = reached @ start[:, 1] / reached.sum(axis=1)
    curves = pack([curve for layer in scaling.curves for curve in layer])
    return PaperWall(
        case=case,
        system=system.PaperSystem(work, build_forcing(signals), curves),
        initial=np.concatenate([heat, moisture, np.zeros(2)]),
        mesh=mesh,
        points=mesh.points(jumps),
        findings=findings,
        default_tolerance=TOLERANCE,
        field_names=scaling.fields,
        scaling=scaling,
        start=start,
        volumes=volumes,
        reached=reached,
    )


def _signals(case: PaperCase, side: str, findings: Findings) -> dict[int, Signal]:
    signals: dict[int, Signal] = {system.HEAT_TRANSFER: 1.0, system.MASS_TRANSFER: 1.0}
    for key, value in getattr(case, side):
        if key in _CHANNELS and value is not None:
            signals[_CHANNELS[key]] = read_signal(case, side, key, findings)
    return signals


def _check_signs(
    case: PaperCase, scaling: Scaling, start: Array, signals: list[dict[int, Signal]]
) -> None:
    """Refuse negative diffusion, at each layer's initial state and at the fixed surfaces' data."""
    states = [[tuple(each)] for each in start]
    for end, surface in ((0, case.outside), (-1, case.inside)):
        if surface.type == "fixed":
            states[end] += product(
                extremes(signals[end][system.U]), extremes(signals[end][system.V])
            )
    materials = [layer.material for layer in case.layers]
    for material, curves, met in zip(materials, scaling.curves, states, strict=True):
        for which, state in product((system.K_T, system.D_THETA, system.CAPACITY), met):
            value = curves[which](*state)
            if value < 0 or (value == 0 and which == system.CAPACITY):
                raise InputError(
                    f"is not positive at "
                    f"temperature {state[0]:g} and moisture {state[1]:g}. Check its signs; a "
                    "polynomial begins with its constant term",
                    key=f"materials.{material}.{_CURVE_KEYS[which]}",
                )


def _check_isotherms(case: PaperCase, scaling: Scaling, start: Array) -> None:
    """Tables are checked as they are loaded. A formula need hold only where the run begins."""
    for end, surface in ((0, case.outside), (-1, case.inside)):
        if surface.type != "exchange" or not surface.needs_isotherm:
            continue
        isotherm, (heat, moisture) = scaling.curves[end][system.ISOTHERM], start[end]
        humidity = isotherm(heat, moisture)
        field = f"materials.{case.layers[end].material}.isotherm"
        if not 0 <= humidity <= 1 + 1e-9:
            raise InputError(
                f"gives {humidity:.3g} at the initial moisture {moisture:g}; a relative "
                "humidity is a fraction from 0 to 1",
                key=field,
            )
        if isotherm(heat, moisture + 1e-6) < humidity - 1e-12:
            raise InputError(
                f"falls at the initial moisture {moisture:g}. Check its signs; a "
                "polynomial begins with its constant term",
                key=field,
            )


def _reached(volumes: Array, curves: list[list[Curve]], duration: float) -> Array:
    """The volumes, less the parts of tight layers that moisture cannot enter during the run.

    A node on a surface or interface would otherwise wet or dry half a cell of a tight layer.
    A step at its face enters a layer as if it had filled the depth 2 sqrt(D t / pi).
    """
    reached = volumes.copy()
    for index, layer in enumerate(curves):
        d_theta = layer[system.D_THETA]
        if d_theta.values.size == 1 and not layer[system.D_T].values.any():
            depth = 2 * math.sqrt(d_theta.values.item() * duration / math.pi)
            ends = np.flatnonzero(volumes[:, index])[[0, -1]]
            reached[ends, index] = np.clip(depth, 1e-6 * volumes[ends, index], volumes[ends, index])
    return reached


def _fill_work(
    case: PaperCase, scaling: Scaling, mesh: Mesh, volumes: Array, reached: Array
) -> Record:
    work, n = record(system.LAYOUT), len(mesh.x)
    work.nodes, work.kelvin, work.vapour_scale = n, scaling.kelvin, scaling.vapour_scale
    work.bounds[:] = scaling.bounds
    work.inverse_width[: n - 1], work.layer_count = 1 / mesh.widths, len(case.layers)
    work.water_mobility[:n] = 1 / reached
    work.heat_weight[:n], work.water_weight[:n] = (1 / scale for scale in scaling.error_scales)
    for index, curves in enumerate(scaling.curves):
        layer = work.layers[index]
        layer["first_cell"], layer["end_cell"] = np.searchsorted(
            mesh.cell_layer, [index, index + 1]
        )
        *fluxes, capacity = (curve.as_line() for curve in curves[: system.ISOTHERM])
        if None not in fluxes:
            layer["intercept"], layer["slope"] = np.array(fluxes).T
            layer["straight"] = not layer["slope"][[system.K_TM, system.D_T]].any()
            cells = np.flatnonzero(mesh.cell_layer == index)
            for which in (system.K_TM, system.D_T):
                system.set_derivative(work, which, cells, layer["intercept"][which])
        if capacity is None:
            work.any_curved_capacity = 1
        else:
            layer["straight_capacity"] = 1
            work.straight_capacity[:n] += capacity[0] * volumes[:, index]
            work.capacity_slope[:n] += capacity[1] * volumes[:, index]
    work.capacity_intercept[:n] = work.straight_capacity[:n]
    for side, surface in enumerate((case.outside, case.inside)):
        work.surface[side] = SURFACE_TYPES[surface.type]
        if work.surface[side] == FIXED:
            work.water_mobility[side * (n - 1)] = 0
        for term, factor in scaling.exchange[side].items():
            work.exchange[term][side] = factor
    return work

"""From a case of steady heat to its result, which has no time."""

import time
from math import nan

import xarray as xr

from hamsolver.case.regions import SIDES
from hamsolver.case.steady import SteadyCase
from hamsolver.models.detail.steady import Conduction, rate
from hamsolver.schemes.driver import Progress
from hamsolver.simulation import discretise
from hamsolver.simulation.dataset import assembled, described
from hamsolver.simulation.raster import on_raster

# Name: units and meaning.
_NUMBERS = {
    "heat_flow": ("W m-1", "heat flow from the inside"),
    "coupling": ("W m-1 K-1", "thermal coupling coefficient L2D"),
    "psi": ("W m-1 K-1", "linear thermal transmittance, by external lengths"),
    "psi_internal": ("W m-1 K-1", "linear thermal transmittance, by internal lengths"),
    "u_value": ("W m-2 K-1", "mean thermal transmittance, over the external length"),
    "surface_factor": ("1", "least temperature factor fRsi, behind 0.25 m2 K/W"),
    "coldest_x": ("m", "x of the least temperature factor"),
    "coldest_y": ("m", "y of the least temperature factor"),
    "grid_change": ("1", "relative change of the heat flow when the cells were last halved"),
}


def simulate(case: SteadyCase, progress: Progress | None = None) -> xr.Dataset:
    problem, began = check(case), time.thread_time()
    bridge = rate(problem)
    inflow = bridge.field.inflow
    attributes = {
        "nodes": bridge.mesh.nodes,
        "steps": 0,
        "cpu_seconds": time.thread_time() - began,
        "water_balance_error": 0.0,
        "energy_balance_error": abs(inflow.sum()) / max(abs(inflow).sum(), 1e-3),
    }
    data, coordinates = on_raster(case, bridge.mesh, {"temperature": bridge.field.temperature})
    for name, (units, meaning) in _NUMBERS.items():
        data[name] = ((), bridge.numbers[name], {"units": units, "long_name": meaning})
    data["side_heat_flow"] = (("side",), inflow, {"units": "W m-1", "long_name": "heat taken in"})
    dry = dict(zip(problem.drawing.regions, problem.conductivity, strict=True))
    data["dry_conductivity"] = described("dry_conductivity", [dry.get(e, nan) for e in case.parts])
    coordinates["side"] = (("side",), list(SIDES), {"long_name": "surface"})
    return assembled(case, problem.findings, data, coordinates, attributes).dataset


def check(case: SteadyCase) -> Conduction:
    return discretise(case)

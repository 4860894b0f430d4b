"""A finished run as a Dataset that follows the CF conventions."""

from __future__ import annotations

import platform
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from hamsolver.case.common import Case
from hamsolver.cf import CONVENTIONS, date_coordinate
from hamsolver.draft import Draft
from hamsolver.findings import Findings
from hamsolver.models.wall import SIDES, Variables, Wall
from hamsolver.physics import Array
from hamsolver.version import FORMAT_VERSION, __version__

if TYPE_CHECKING:
    import xarray as xr

Described = tuple[tuple[str, ...], Any, dict[str, str]]  # dimensions, values and attributes

_FIELD, _BY_LAYER, _BY_SIDE = ("time", "x"), ("time", "layer"), ("time", "side")
_BY_SOURCE = ("time", "source")
_MEAN = "mean since the previous time"

# Name: dimensions, units and meaning.
GLOSSARY: dict[str, tuple[tuple[str, ...], str, str]] = {
    "time": (("time",), "s", "time since the start"),
    "x": (("x",), "m", "depth from the outside surface"),
    "x_layer": (("x",), "1", "position in `layer` of the layer that a point belongs to"),
    "probe": (("probe",), "m", "depth of a probe"),
    "thickness": (("layer",), "m", "thickness of the layer"),
    "dry_resistance": (("layer",), "m2 K W-1", "thermal resistance of the dry layer"),
    "dry_conductivity": (("region",), "W m-1 K-1", "thermal conductivity of the dry region"),
    "saturation": (("layer",), "kg m-3", "water content at free saturation"),
    "hygroscopic_limit": (("layer",), "kg m-3", "water content at 95 % relative humidity"),
    "u": (_FIELD, "1", "dimensionless temperature"),
    "v": (_FIELD, "1", "dimensionless moisture content"),
    "temperature": (_FIELD, "K", "temperature"),
    "moisture_content": (_FIELD, "m3 m-3", "volumetric moisture content"),
    "relative_humidity": (_FIELD, "1", "relative humidity over liquid water"),
    "water_content": (_FIELD, "kg m-3", "water content, up to free saturation"),
    "layer_water": (_BY_LAYER, "kg m-2", "water in the layer"),
    "free_water": (_BY_LAYER, "kg m-2", "part of layer_water that is above free saturation"),
    "drying_rate": (_BY_LAYER, "kg m-2 s-1", f"loss of water from the layer, {_MEAN}"),
    "water_in": (_BY_SIDE, "kg m-2", "net water taken in since the start"),
    "heat_in": (_BY_SIDE, "J m-2", "net heat taken in since the start, latent heat included"),
    "rain": (_BY_SIDE, "kg m-2", "rain that has reached the surface since the start"),
    "runoff": (_BY_SIDE, "kg m-2", "rain and condensate that have run off since the start"),
    "heat_flux": (_BY_SIDE, "W m-2", f"heat flow into the wall, latent heat included, {_MEAN}"),
    "moisture_flux": (_BY_SIDE, "kg m-2 s-1", f"moisture flow into the wall, {_MEAN}"),
    "ice_content": (_FIELD, "kg m-3", "part of water_content that is frozen"),
    "source_water": (_BY_SOURCE, "kg m-2", "net water that a source has added since the start"),
    "source_heat": (_BY_SOURCE, "J m-2", "net heat that a source has added since the start"),
    "air_temperature": (_BY_SIDE, "K", "temperature of the air"),
    "air_vapour_pressure": (_BY_SIDE, "Pa", "vapour pressure of the air"),
    "heat_held": (("time",), "J m-2", "enthalpy of the wall above 0 degC"),
    "water_residual": (("time",), "kg m-2", "gain in water less the water taken in"),
    "heat_residual": (("time",), "J m-2", "gain in enthalpy less the heat taken in"),
}


@cache
def processor_name() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def described(name: str, values: Any) -> Described:
    dimensions, units, meaning = GLOSSARY[name]
    return dimensions, values, {"units": units, "long_name": meaning}


def draft_of(wall: Wall, times: Array, variables: Variables, attributes: dict[str, Any]) -> Draft:
    case = wall.case
    data = {name: described(name, values) for name, values in variables.items()}
    coordinates: dict[str, Any] = {
        "time": described("time", times),
        "x": described("x", wall.points.x),
        "x_layer": described("x_layer", wall.points.layer.astype(np.int32)),
        "layer": ("layer", [layer.name for layer in case.layers], {"long_name": "layer"}),
        "thickness": described("thickness", [layer.thickness or 0.0 for layer in case.layers]),
        "side": ("side", list(SIDES), {"long_name": "surface"}),
    }
    if sources := wall.source_names():
        coordinates["source"] = ("source", sources, {"long_name": "source"})
    if probes := case.output.probes:
        coordinates["probe"] = described("probe", list(probes))
        for name in wall.field_names:
            _, _, description = data[name]
            values = _at_depths(variables[name], wall.points.x, probes)
            data[f"probe_{name}"] = (("time", "probe"), values, description)
    if not case.kind.dimensional:
        for *_, description in (*data.values(), *coordinates.values()):
            description |= {"units": "1"} if "units" in description else {}
    return assembled(case, wall.findings, data, coordinates, attributes)


def assembled(
    case: Case,
    findings: Findings,
    data: dict[str, Described],
    coordinates: dict[str, Any],
    attributes: dict[str, Any],
) -> Draft:
    """With the attributes that every result has."""
    labels = {"title": case.title, "comment": case.note, "start": case.start}
    attributes = {
        "Conventions": CONVENTIONS,
        "format_version": FORMAT_VERSION,
        "source": f"hamsolver {__version__}",
        "history": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ} simulated by hamsolver",
        **{key: str(value) for key, value in labels.items() if value},
        "model": case.model,
        "case": case.model_dump_json(exclude_none=True),
        **attributes,
        "processor": processor_name(),
        **findings.as_attributes(),
    }
    arrays = {name: np.asarray(values) for name, (_, values, *_) in (data | coordinates).items()}
    label = partial(_labelled, data, coordinates, attributes, case.output.compress)
    return Draft(arrays, attributes, label)


def _labelled(
    data: dict[str, Described],
    coordinates: dict[str, Any],
    attributes: dict[str, Any],
    compress: bool,
) -> xr.Dataset:
    """With dates, where it has a calendar."""
    import xarray as xr

    from hamsolver.results import compressed

    if "time" in coordinates:
        coordinates = coordinates | date_coordinate(xr.Variable(*coordinates["time"]), attributes)
    result = xr.Dataset(data, coordinates, attributes)
    return compressed(result) if compress else result


def _at_depths(field: Array, x: Array, depths: tuple[float, ...]) -> Array:
    position = np.interp(depths, x, np.arange(len(x)))
    before = np.minimum(position.astype(int), len(x) - 2)
    return field[:, before] + (position - before) * (field[:, before + 1] - field[:, before])

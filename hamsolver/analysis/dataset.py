"""A verdict as a Dataset, for users' programs."""

from typing import Any

import numpy as np
import xarray as xr

from hamsolver.analysis.verdict import Verdict, judge
from hamsolver.metrics import METRICS

# What it holds besides the metrics. Name: dimension, unit and meaning.
_DETAILS = {
    "criterion_status": ("criterion", "", "pass, fail, undecided or not applicable"),
    "criterion_value": ("criterion", "", "The value that comes closest to its limit"),
    "criterion_limit": ("criterion", "", "The limit on that value"),
    "criterion_depth": ("criterion", "m", "The depth of that value, if it is a point's"),
    "criterion_x": ("criterion", "m", "In a detail, the x of that value's place"),
    "criterion_y": ("criterion", "m", "In a detail, the y of that value's place"),
    "trial_passes": ("trial", "", "The case passes with this one thing changed"),
    "trial_margin": ("trial", "", "Its margin then"),
    "critical_depth": ("", "m", "The sheltered interface that is humid longest in the last year"),
    "still_drying": ("", "", "The wall has lost water and has not levelled off"),
    "layer_still_drying": ("layer", "", "The layer has lost water and has not levelled off"),
    "yearly_accumulation": ("year", "kg/m²", "Water gained in each whole year"),
    "sheltered": ("x", "", "The point lies behind the layer that faces the outdoors"),
    "mould_profile": ("x", "", "Largest mould index of the run"),
    "humid_profile": ("x", "h", "Time above the humidity threshold"),
    "freeze_thaw_profile": ("x", "", "Freeze-thaw cycles while wet"),
    "exposed_mould_history": ("time", "", "Largest mould index of the exposed points"),
    "sheltered_mould_history": ("time", "", "Largest mould index of the sheltered points"),
    "inside_mould_history": ("time", "", "Mould index of the inside surface"),
}


def assess(result: xr.Dataset) -> xr.Dataset:
    """Judge a wall by its result: its criteria, drying, mould, wood, frost and heat loss.

    Each metric of the whole wall is a scalar; `layer_<metric>` holds it by layer, and
    `criterion_margin` the margin by criterion. After trials, there are `trial_passes` and
    `trial_margin`. What the run cannot tell is NaN. The attribute `warnings` says where the output
    is too coarse. Of a detail, the layers are its regions, and the profiles lie along `point`.
    """
    return as_dataset(judge(result))


def as_dataset(verdict: Verdict) -> xr.Dataset:
    case, variables = verdict.case, {}

    def add(name: str, values: Any, dimension: str, unit: str, meaning: str) -> None:
        units = unit if unit and case.kind.dimensional else "1"
        variables[name] = (dimension or (), values, {"units": units, "long_name": meaning})

    for name, metric in METRICS.items():
        if case.model in metric.models and (values := verdict.metrics.get(name)):
            if metric.parts != "sensor":
                add(name, values.whole, "", metric.unit, metric.label)
            if metric.parts:
                add(f"{metric.parts}_{name}", values.parts, metric.parts, metric.unit, metric.label)
    if case.kind.steady:
        return xr.Dataset(variables, attrs={"model": case.model, "warnings": ""})
    along, places = (
        ("point", ("point_x", "point_y")) if "point" in verdict.result.dims else ("x", ("x",))
    )
    for name, found in _details(verdict).items():
        dimension, *description = _DETAILS[name]
        add(name, found, along if dimension == "x" else dimension, *description)
    coordinates: dict[str, Any] = {n: verdict.result.variables[n] for n in places}
    coordinates |= {n: verdict.courses.dataset.variables[n] for n in ("time", "layer")}
    coordinates |= {n: names for n in ("criterion", "sensor") if (names := case.part_names(n))}
    if verdict.trials:
        coordinates["trial"] = [each.name for each in verdict.trials]
        coordinates["trial_kind"] = ("trial", [str(each.kind) for each in verdict.trials])
    coordinates["year"] = 1 + np.arange(len(verdict.water.whole.yearly_accumulation))
    coarse = [each.text for each in verdict.findings if each.code == "coarse_output"]
    return xr.Dataset(variables, coordinates, {"model": case.model, "warnings": "".join(coarse)})


def _details(verdict: Verdict) -> dict[str, Any]:
    water, evidence, outcomes = verdict.water, verdict.evidence, verdict.outcomes
    details = {
        "still_drying": water.whole.still_drying,
        "layer_still_drying": [each.still_drying for each in water.parts],
        "yearly_accumulation": water.whole.yearly_accumulation,
    }
    if not evidence:
        return details
    if verdict.trials:
        details["trial_passes"] = [each.passes for each in verdict.trials]
        details["trial_margin"] = [each.margin for each in verdict.trials]
    if "point" in verdict.result.dims:
        positions = [each.place.position or (np.nan, np.nan) for each in outcomes]
        details["criterion_x"], details["criterion_y"] = np.transpose(positions)
    return details | {
        "criterion_status": [str(each.status) for each in outcomes],
        "criterion_value": [each.value for each in outcomes],
        "criterion_limit": [each.limit for each in outcomes],
        "criterion_depth": [each.place.depth for each in outcomes],
        "critical_depth": evidence.humidity.critical_depth,
        "sheltered": evidence.assembly.points.sheltered,
        "mould_profile": evidence.mould.profile,
        "humid_profile": evidence.humidity.profile,
        "freeze_thaw_profile": evidence.frost.profile,
        "exposed_mould_history": evidence.mould.exposed_history,
        "sheltered_mould_history": evidence.mould.sheltered_history,
        "inside_mould_history": evidence.mould.inside_history,
    }

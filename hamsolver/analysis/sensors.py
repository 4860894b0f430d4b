"""A result beside the readings of its sensors."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from hamsolver.case.common import Case
from hamsolver.case.fitting import FittedValue
from hamsolver.case.lookup import look_up
from hamsolver.case.sensors import FIELDS
from hamsolver.draft import Draft
from hamsolver.findings import Finding
from hamsolver.metrics import Values
from hamsolver.physics import Array

if TYPE_CHECKING:
    import xarray as xr

POOR_MATCH = 3.0  # times a sensor's accuracy, as RMSE


@dataclass(frozen=True)
class Comparison:
    """One record of one sensor, and the simulation at the times of its readings. SI units."""

    sensor: str
    field: str
    depth: float
    accuracy: float
    times: Array
    measured: Array
    simulated: Array

    @property
    def name(self) -> str:
        return f"{self.sensor}.{self.field}"

    @property
    def title(self) -> str:
        return f"{self.sensor}, {FIELDS[self.field].label.lower()}"

    @property
    def errors(self) -> Array:
        return self.simulated - self.measured

    @property
    def rmse(self) -> float:
        return math.sqrt(_mean(self.errors**2))

    @property
    def bias(self) -> float:
        """Simulated less measured."""
        return _mean(self.errors)

    @property
    def is_poor(self) -> bool:
        return self.rmse > POOR_MATCH * self.accuracy

    def during(self, begin: float, end: float) -> Self:
        """Only the readings from `begin` on, and before `end`."""
        kept = (begin <= self.times) & (self.times < end)
        parts = {name: getattr(self, name)[kept] for name in ("times", "measured", "simulated")}
        return replace(self, **parts)


def _mean(values: Array) -> float:
    return float(values.mean()) if len(values) else math.nan


def comparisons(result: xr.Dataset | Draft) -> list[Comparison]:
    """One for each record of the result's sensors; none if it has no sensors."""
    if "sensor" not in (data := Draft.of(result).arrays):
        return []
    times, read_at = data["time"], data["reading_time"]
    within = (times[0] <= read_at) & (read_at <= times[-1])
    found = []
    for column, sensor in enumerate(data["sensor"]):
        for field in (name for name in FIELDS if f"measured_{name}" in data):
            if np.isnan(accuracy := float(data[f"accuracy_{field}"][column])):
                continue
            measured = data[f"measured_{field}"][:, column]
            read = within & ~np.isnan(measured)
            simulated = np.interp(read_at[read], times, data[f"sensor_{field}"][:, column])
            place = str(sensor), field, float(data["sensor_depth"][column])
            found.append(Comparison(*place, accuracy, read_at[read], measured[read], simulated))
    return found


def misfit_during(result: xr.Dataset, begin: float, end: float) -> float:
    return misfit([each.during(begin, end) for each in comparisons(result)])


def misfit(compared: Sequence[Comparison]) -> float:
    """The root mean square of the records' RMSE, each in units of its sensor's accuracy."""
    ratios = np.array([each.rmse / each.accuracy for each in compared if len(each.times)])
    return math.sqrt(_mean(ratios**2))


def sensor_metrics(compared: Sequence[Comparison]) -> dict[str, Values]:
    if not compared:
        return {}
    return {
        "misfit": Values(misfit(compared)),
        "rmse": Values(math.nan, [each.rmse for each in compared]),
        "bias": Values(math.nan, [each.bias for each in compared]),
    }


def fitted_values(case: Case) -> dict[str, FittedValue]:
    """The entries of `fitted`, but for keys that have since been changed."""

    def holds(key: str, entry: FittedValue) -> bool:
        # A material's curves absorb some of its keys, which then cannot be looked up.
        absorbed = key.startswith("materials.") and look_up(case, key.rpartition(".")[0])
        found = look_up(case, key)
        return bool(absorbed) if found is None else found == entry.value

    return {key: entry for key, entry in (case.fitted or {}).items() if holds(key, entry)}


def sensor_findings(case: Case, compared: Sequence[Comparison]) -> list[Finding]:
    """Why the sensors, or the fit that was made to them, put the verdict in doubt.

    A fitted case is meant to be run under other weather, where its readings no longer apply. How
    well it matched them is among the doubts that its fit has left.
    """
    fitted = fitted_values(case)
    findings = [
        Finding(
            "doubtful_fit", f"The fitted {key} {each.doubt}, and the verdict may depend on it.", key
        )
        for key, each in fitted.items()
        if each.doubt
    ]
    if not fitted and (poor := [each.title for each in compared if each.is_poor]):
        text = (
            f"The simulation misses these sensors by over {POOR_MATCH:g} times their accuracy, so "
            f"the verdict may not be that of the real wall: {'; '.join(poor)}."
        )
        findings.append(Finding("poor_match", text, "sensors"))
    return findings

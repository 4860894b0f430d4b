"""A study's summary: a row per case, built from the batches' records and no result file."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

from hamsolver.metrics import METRICS
from hamsolver.study.batch import result_file
from hamsolver.study.plan import RESULTS, Plan
from hamsolver.study.schema import split_metric
from hamsolver.tables import write_csv
from hamsolver.units import find_unit, si_unit
from hamsolver.version import FORMAT_VERSION, __version__

_USUAL_METRICS = ("sheltered_mould_index", "heat_loss", "margin", "mean_water")
_USUAL_FOR_THE_PAPER = ("final_water", "mean_drying_rate")
_STATUS = ("status", "reason", "result")
_REMARKS = ("processor", "warnings", "caveats", "note")
_TRAILING = ("steps", "cpu_seconds", "water_balance_error", *_REMARKS)
_TEXTS = (*_STATUS, *_REMARKS)


def varied_keys(plan: Plan) -> list[str]:
    return list(dict.fromkeys(key for row in plan.rows for key in row.cells))


def chosen_metrics(plan: Plan) -> list[str]:
    named = plan.study.named_metrics()
    usual = _USUAL_METRICS if plan.criteria else _USUAL_FOR_THE_PAPER
    return list(dict.fromkeys(named if plan.study.metrics else [*named, *usual]))


def metric_unit(plan: Plan, name: str) -> str:
    return "" if plan.dimensionless else METRICS[split_metric(name)[0]].unit


def as_typed(plan: Plan, table: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, str]]:
    """For people: the varied keys in the units of the config, fractions in percent, and a
    heading for each column."""
    headings, converted = {name: name for name in table.columns}, {}
    for name in table.columns:
        metric, layer = split_metric(name.removeprefix("worst_"))
        if name in plan.units and pd.api.types.is_numeric_dtype(table[name]):
            converted[name] = find_unit(*plan.units[name]).from_si(table[name]).round(10)
            headings[name] = f"{name} [{plan.units[name][0]}]"
        elif metric in METRICS:
            label, unit = METRICS[metric].label, metric_unit(plan, metric)
            if METRICS[metric].percent:
                converted[name], unit = 100 * table[name], "%"
            headings[name] = f"{label}{f', {layer}' if layer else ''}{f' [{unit}]' if unit else ''}"
    return table.assign(**converted), headings


def summarise(plan: Plan) -> pd.DataFrame:
    outcomes, lines = plan.outcomes(), []
    for identity, cells in plan.rows:
        outcome = outcomes[identity]
        has_file = outcome["status"] == "ok" and plan.study.keep == "fields"
        result = result_file(RESULTS / plan.folder, identity).as_posix() if has_file else ""
        lines.append(
            {**cells, **outcome, **outcome.get("metrics", {}), "result": result, "note": plan.notes}
        )
    table = pd.DataFrame(lines)
    metrics = [name for name in table.columns if split_metric(name)[0] in METRICS]
    order = [*varied_keys(plan), *_STATUS, *chosen_metrics(plan), *metrics]
    ratio = ["cpu_ratio"] * ("cpu_ratio" in table)
    table = table.reindex(columns=list(dict.fromkeys([*order, *ratio, *_TRAILING])))
    return table.assign(**{name: table[name].astype(object).fillna("") for name in _TEXTS})


def write_summary(plan: Plan, csv: str | Path, netcdf: str | Path) -> None:
    table = summarise(plan)
    write_csv(table, csv)
    _write_labelled(plan, table, netcdf)


def _write_labelled(plan: Plan, table: pd.DataFrame, path: str | Path) -> None:
    import xarray as xr

    from hamsolver.results import write_result

    varied = varied_keys(plan)
    attributes = {"title": plan.folder, "comment": plan.notes, "source": f"hamsolver {__version__}"}
    variables: dict[str, Any] = {}
    coordinates: dict[str, Any] = {"case": table.index.to_numpy() + 1}
    for name, column in table.items():
        described = {"long_name": name}
        if name in plan.units:
            described["units"] = si_unit(plan.units[name][1])
        elif split_metric(name)[0] in METRICS:
            described["units"] = metric_unit(plan, name) or "1"
        if not pd.api.types.is_numeric_dtype(column):
            column = column.fillna("").map(str)
        values = column.to_numpy(None if pd.api.types.is_numeric_dtype(column) else object)
        allowed = re.sub(r"[/\x00-\x1f\x7f]|\s$", "_", name)  # as netCDF has it
        (coordinates if name in varied else variables)[allowed] = ("case", values, described)
    labelled = xr.Dataset(variables, coordinates, attributes | {"format_version": FORMAT_VERSION})
    write_result(labelled, path)

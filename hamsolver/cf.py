"""What the CF conventions ask of a result, in a form that leaves `time` a plain number.

In memory, `time` is in seconds from the start. CF wants a time axis to count from a date, and
xarray would then turn it into dates. So a file spells the units "seconds SINCE <date>": UDUNITS
and cftime, and with them CF tools, ignore case, whereas xarray decodes only "since". xarray gets
its dates from the coordinate `date`.
"""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import xarray as xr

CONVENTIONS = "CF-1.10"
_SINCE = "seconds SINCE "
_UNTITLED = "Heat and moisture in a construction"
_NOMINAL_START = datetime(1970, 1, 1)
_UNDATED = "The run has no date, so the reference date is nominal."
_DIMENSIONLESS = "Time is dimensionless, so the unit and the reference date are nominal."
_TIME_AXIS = {"standard_name": "time", "axis": "T", "calendar": "proleptic_gregorian"}


def time_zero(attributes: Mapping[Any, Any]) -> datetime | None:
    """The date at which a run begins, if it has one, with a zone if the case gave one."""
    text = attributes.get("start") or attributes.get("calendar_start")
    return datetime.fromisoformat(text) if text else None


def date_coordinate(time: xr.Variable, attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """`date`, on the clock of the run's start; or nothing, if the result's attributes name none."""
    start = time_zero(attributes)
    if not start or time.attrs.get("units") != "s":
        return {}
    elapsed = np.round(time.values * 1e3).astype("timedelta64[ms]")
    dates = np.datetime64(start.replace(tzinfo=None), "us") + elapsed
    return {"date": (time.dims, dates, {"long_name": "local date and time"})}


def as_stored(result: xr.Dataset) -> xr.Dataset:
    """A result as its file holds it. `as_in_memory` undoes this."""
    stored = result.copy()
    stored.attrs.setdefault("title", _UNTITLED)
    stored.attrs.setdefault("history", f"simulated by {result.attrs.get('source', 'hamsolver')}")
    if (unit := _time_unit(result)) in ("s", "1"):
        start = time_zero(result.attrs) if unit == "s" else None
        described = stored["time"].attrs
        described |= _TIME_AXIS | {"units": f"{_SINCE}{start or _NOMINAL_START}"}
        if not start:
            described["comment"] = _UNDATED if unit == "s" else _DIMENSIONLESS
    # To CF, a variable with its dimension's name is numeric, unless it is an array of characters.
    for name in stored.indexes:
        if stored[name].dtype.kind in "OUT":
            stored[name].encoding = {"dtype": "S1", "char_dim_name": f"{name}_letters"}
    return stored


def as_in_memory(stored: xr.Dataset) -> xr.Dataset:
    """A file's content as `simulate` returns it, whichever version wrote the file."""
    labels = {
        name: (name, stored[name].values.astype(str), stored[name].attrs)
        for name in stored.indexes
        if stored[name].dtype.kind in "OT"
    }
    result = stored.assign_coords(labels)
    if result.attrs.get("title") == _UNTITLED:
        del result.attrs["title"]
    if _time_unit(result).startswith(_SINCE):
        described = result["time"].attrs
        described["units"] = "1" if described.pop("comment", "") == _DIMENSIONLESS else "s"
        for key in _TIME_AXIS:
            described.pop(key, None)
    if "date" in result.variables or "time" not in result.variables:
        return result
    return result.assign_coords(date_coordinate(result.variables["time"], result.attrs))


def _time_unit(result: xr.Dataset) -> str:
    return result["time"].attrs.get("units", "") if "time" in result.variables else ""

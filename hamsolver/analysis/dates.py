"""The date at which a run begins."""

from __future__ import annotations

import calendar
import json
from datetime import datetime
from typing import TYPE_CHECKING

from hamsolver.cf import time_zero
from hamsolver.draft import Draft
from hamsolver.physics import DAY

if TYPE_CHECKING:
    import xarray as xr


def start_date(result: xr.Dataset | Draft) -> datetime | None:
    """Time zero on the local clock, if the result has a date for it."""
    start = time_zero(result.attrs)
    return start and start.replace(tzinfo=None)


def since_new_year(date: datetime) -> float:
    """[s] in a year of 365 days, which is how weather repeats."""
    leap_day = calendar.isleap(date.year) and date.month > 2
    return (date - datetime(date.year, 1, 1)).total_seconds() - DAY * leap_day


def has_real_years(result: xr.Dataset) -> bool:
    """Weather that begins at its own first row is a typical year, whose number means nothing."""
    # Not validated, so that charts can be drawn before the schemas are loaded.
    case = json.loads(result.attrs["case"])
    types = [each.get("type") for each in case.values() if isinstance(each, dict)]
    return "start" in case or "weather" not in types

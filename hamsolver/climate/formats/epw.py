"""EnergyPlus weather files.

pvlib reads them too, but not as spreadsheets save them, and without the line numbers that
messages need.
"""

import re
from dataclasses import replace

import numpy as np

from hamsolver.climate.formats.cells import (
    as_columns,
    count_numbers,
    letters,
    read_dated,
    station_numbers,
)
from hamsolver.climate.formats.rows import Rows, Station
from hamsolver.errors import InputError
from hamsolver.findings import Findings
from hamsolver.physics import DAY, HOUR, Array
from hamsolver.records.sheet import Row, Text

_POSITIONS = {
    "year": 0,
    "month": 1,
    "day": 2,
    "hour": 3,
    "minute": 4,
    "temperature": 6,
    "relative humidity": 8,
    "infrared": 12,
    "global radiation": 13,
    "direct radiation": 14,
    "diffuse radiation": 15,
    "wind direction": 20,
    "wind speed": 21,
    "total sky cover": 22,
    "opaque sky cover": 23,
    "rain": 33,
    "rain period": 34,
}
_SHORTEST_ROW = 22
_DAYS_IN_MONTH = np.array([31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_PVGIS_OFFSET = re.compile(r"Irradiance Time Offset \(h\):\s*(-?\d+(?:[.,]\d+)?)", re.IGNORECASE)


def is_header(cells: list[str]) -> bool:
    return letters(cells[0]) == "location" and count_numbers(cells[6:]) > 2


def read(text: Text, head: list[Row], index: int) -> Rows:
    line, cells = head[index]
    site = station_numbers(text, line, cells[6:], "latitude longitude zone altitude")
    station = Station(cells[1].strip(), site["latitude"], site["longitude"], site["zone"])
    numbers, findings = read_dated(text, line, _POSITIONS, _SHORTEST_ROW, (0,))[0], Findings()
    hours = _hours(text, numbers)
    stamps, units = hours + HOUR, {}
    minutes = numbers["minute"]
    if 2 * np.count_nonzero((np.diff(hours) == 0) & (np.diff(minutes) != 0)) >= len(hours) > 0:
        stamps = hours + 60 * _last_minutes(minutes)
        units["rain"] = _rain_unit(text, numbers, findings)
    rows = Rows(
        "EPW", station, numbers["line"], numbers["year"], stamps, as_columns(numbers, units),
        findings=findings,
    )  # fmt: skip
    if offset := _PVGIS_OFFSET.search(" ".join(text.lines[: head[-1][0]])):
        # PVGIS's hour 1 is 00:00 UTC, whatever zone it names. Its offset is from the hour's end.
        station = replace(station, utc_offset=0.0, sun_delay=1 + float(offset[1].replace(",", ".")))
        return replace(
            rows, kind="PVGIS EPW", station=station, stamps=hours, stamps_begin=True, instants=True
        )
    return rows


def _hours(text: Text, numbers: dict[str, Array]) -> Array:
    """When each row's hour begins."""
    month, day, hour = (numbers[name] for name in ("month", "day", "hour"))
    months = np.where(np.isin(month, range(1, 13)), month - 1, 0).astype(int)
    valid = (months == month - 1) & np.isin(day, range(1, 32)) & (day <= _DAYS_IN_MONTH[months])
    valid &= np.isin(hour, range(1, 25))
    if not valid.all():
        row = valid.argmin()
        raise InputError(
            f"{text.path}, line {numbers['line'][row]:.0f}: month {month[row]:g}, day "
            f"{day[row]:g}, hour {hour[row]:g} is no date with an hour from 1 to 24; correct it"
        )
    days_before = np.cumsum(_DAYS_IN_MONTH) - _DAYS_IN_MONTH
    return DAY * (days_before[months] + day - 1) + HOUR * (hour - 1)


def _last_minutes(minutes: Array) -> Array:
    """The minute at which each row ends. Files count 30, 60, or 30, 0, or 0, 30."""
    minutes = np.nan_to_num(minutes)
    if minutes[0] == 0:
        return minutes + minutes[minutes > 0].min(initial=60)
    return np.where(minutes == 0, 60, minutes)


def _rain_unit(text: Text, numbers: dict[str, Array], findings: Findings) -> str:
    """Of rows shorter than an hour: their own depth, unless they say that it took an hour."""
    depth, period = numbers["rain"], numbers["rain period"]
    wet = (depth > 0) & (depth < 999)
    hourly = bool((period[wet] == 1).all())
    if wet.any():
        reading = "the whole hour, as its period says" if hourly else "that row alone"
        findings.note(
            "rain_depth",
            f"{text.path.name}: each row's rain was read as the depth of {reading}; "
            "if it is not, correct it with the rain's 'scale'",
        )
    return "mm/h" if hourly else "mm"

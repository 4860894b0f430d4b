"""The typical years of the United States, in their third edition."""

from hamsolver.climate.formats.cells import (
    as_columns,
    count_numbers,
    letters,
    read_dated,
    read_stamps,
    station_numbers,
)
from hamsolver.climate.formats.rows import Rows, Station, split_dates
from hamsolver.errors import InputError
from hamsolver.physics import HOUR
from hamsolver.records.headings import tidy
from hamsolver.records.sheet import Row, Text

_QUANTITIES = {  # by the letters of their headings
    "drybulb": "temperature",
    "rhum": "relative humidity",
    "ghi": "global radiation",
    "dni": "direct radiation",
    "dhi": "diffuse radiation",
    "wdir": "wind direction",
    "wspd": "wind speed",
    "totcld": "total sky cover",
    "opqcld": "opaque sky cover",
    "lprecipdepth": "rain",
    "lprecipquantity": "rain period",
}


def is_header(cells: list[str]) -> bool:
    return {"datemmddyyyy", "ghisource"} <= set(map(letters, cells))


def read(text: Text, head: list[Row], index: int) -> Rows:
    header_line, header = head[index]
    line, cells = max(head[:index] or head[:1], key=lambda row: count_numbers(row[1]))
    site = station_numbers(text, line, cells[3:], "zone latitude longitude altitude")
    station = Station(cells[1].strip().title(), site["latitude"], site["longitude"], site["zone"])
    names = [letters(tidy(cell).partition("(")[0]) for cell in header]
    positions = {_QUANTITIES[name]: names.index(name) for name in _QUANTITIES if name in names}
    if not {"date", "time", "drybulb"} <= set(names):
        raise InputError(
            f"{text.path}, line {header_line}: restore the columns "
            "'Date (MM/DD/YYYY)', 'Time (HH:MM)' and 'Dry-bulb (C)'"
        )
    time = names.index("date"), names.index("time")
    shortest = max(*time, *positions.values()) + 1
    numbers, stamps = read_dated(text, header_line, positions, shortest, time)
    years, begins = split_dates(read_stamps(text, stamps, numbers["line"], "month_first") - HOUR)
    return Rows("TMY3", station, numbers["line"], years, begins + HOUR, as_columns(numbers, {}))

"""The cells of weather files as numbers, however a spreadsheet has saved them again."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from hamsolver.climate.quantities import QUANTITIES, Written
from hamsolver.errors import InputError
from hamsolver.physics import DAY, HOUR, Array
from hamsolver.records.dates import DATE_ORDERS, detect_dates, possible_orders
from hamsolver.records.numbers import parse_numbers, split_number
from hamsolver.records.schema import DateOrder, DecimalMark
from hamsolver.records.sheet import Row, Text, spread

_ROWS_AT_ONCE = 10_000  # as text, cells take twenty times the memory of numbers
_STATION_LIMITS = {"latitude": 90, "longitude": 180, "zone": 14}


def letters(cell: str) -> str:
    return re.sub(r"[^a-z]", "", cell.lower())


def count_numbers(cells: list[str]) -> int:
    return sum(bool(split_number(cell)) for cell in cells)


def _decimal_mark(cells: Iterable[str]) -> DecimalMark:
    """The first mark in the cells: weather is seldom in the thousands, so `1,125` is decimal."""
    marked = next((cell for cell in cells if "," in cell or "." in cell), ".")
    return "point" if "." in marked else "comma"


def station_numbers(text: Text, line: int, cells: list[str], names: str) -> dict[str, float]:
    """The last numbers among the cells, by the `names` that they have in this order."""
    order = names.split()
    written = [cell for cell in cells if split_number(cell)][-len(order) :]
    mark = _decimal_mark(written)
    numbers = parse_numbers(written, lambda _: f"{text.path}, line {line}", decimal=mark)[0]
    found = dict(zip(order, numbers.tolist(), strict=False))
    if len(found) < len(order) or any(abs(found[n]) > most for n, most in _STATION_LIMITS.items()):
        raise InputError(
            f"{text.path}, line {line}: the station needs its {', '.join(order)} in this order, "
            "in degrees and hours; correct them"
        )
    return found


def data_rows(text: Text, rows: Iterator[Row], shortest: int) -> Iterator[Row]:
    """The rows, which must have at least `shortest` cells and no more than the first."""
    first = next(rows, None)
    if first is None:
        raise InputError(f"{text.path}: there are no hourly rows under the header; check the file")
    width = len(first[1])
    for line, cells in chain([first], rows):
        if len(cells) < shortest or "".join(cells[width:]).strip():
            raise InputError(
                f"{text.path}, line {line}: {len(cells)} cells where "
                f"{max(width, shortest)} are expected; correct or remove the line"
            )
        yield line, cells


def read_dated(
    text: Text, header_line: int, positions: dict[str, int], shortest: int, time: tuple[int, ...]
) -> tuple[dict[str, Array], list[str]]:
    """As `read_cells`, of the rows under the header that have a digit first in the first column of
    their `time`. With that comes the text of each row's time."""
    dated = (row for row in text.rows() if row[0] > header_line and _is_dated(row[1][time[0] :]))
    rows = data_rows(text, dated, shortest)
    first = next(rows)
    if plain := _read_plain(text, first[0], positions, time):
        return plain
    stamps: list[str] = []

    def noting_times() -> Iterator[Row]:
        for row in chain([first], rows):
            stamps.append(" ".join(row[1][each].strip() for each in time))
            yield row

    return read_cells(text, noting_times(), positions), stamps


def _is_dated(cells: list[str]) -> bool:
    return bool(cells) and cells[0].strip()[:1].isdigit()


def _read_plain(
    text: Text, first_line: int, positions: dict[str, int], time: tuple[int, ...]
) -> tuple[dict[str, Array], list[str]] | None:
    """The same in a quarter of the time, if every line is a whole row of plain numbers."""
    lines = text.lines[first_line - 1 :]
    while not lines[-1]:
        lines.pop()
    widths = {line.count(text.separator) for line in lines}
    if text.separator == " " or len(widths) > 1 or any('"' in line for line in lines):
        return None
    layout = [("time", object, (len(time),)), *((name, float) for name in positions)]
    columns = (*time, *positions.values())
    try:
        table = np.loadtxt(lines, layout, None, text.separator, usecols=columns, ndmin=1)
    except ValueError:
        return None
    stamps = [" ".join(map(str.strip, cells)) for cells in table["time"].tolist()]
    if not all(stamp[:1].isdigit() for stamp in stamps):
        return None
    numbers = {name: np.where(np.isinf(table[name]), np.nan, table[name]) for name in positions}
    return {"line": first_line + np.arange(len(lines), dtype=float)} | numbers, stamps


def read_cells(text: Text, rows: Iterator[Row], positions: dict[str, int]) -> dict[str, Array]:
    """The numbers at each named position, and under `line` the rows' lines."""
    batches = iter(lambda: list(islice(rows, _ROWS_AT_ONCE)), [])
    parts = [_read_batch(text, batch, positions) for batch in batches]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _read_batch(text: Text, rows: list[Row], positions: dict[str, int]) -> dict[str, Array]:
    width = max(positions.values()) + 1
    padded = [cells + [""] * (width - len(cells)) for _, cells in rows]
    mark = _decimal_mark(cells[i] for cells in padded for i in positions.values())

    def column(name: str) -> Array:
        def place(row: int) -> str:
            return f"{text.path}, line {rows[row][0]}, {name}"

        return parse_numbers([cells[positions[name]] for cells in padded], place, decimal=mark)[0]

    lines = np.array([line for line, _ in rows], dtype=float)
    return {"line": lines} | {name: column(name) for name in positions}


def as_columns(numbers: dict[str, Array], units: dict[str, str]) -> dict[str, Written]:
    """The quantities among the numbers, in their usual units but for `units`."""
    return {
        name: Written(
            values, units.get(name, QUANTITIES[name].unit), codes=(0,) * (name == "infrared")
        )
        for name, values in numbers.items()
        if name in QUANTITIES
    }


def read_stamps(text: Text, stamps: list[str], lines: Array, usual: DateOrder) -> Array:
    """Seconds since 1970. A spreadsheet may have respelt the dates from their `usual` order."""

    def place(row: int) -> str:
        return f"{text.path}, line {lines[row]:.0f}"

    try:
        times = detect_dates(stamps, place, possible_orders(spread(stamps))).clock
    except InputError:
        times = detect_dates(stamps, place, {usual: DATE_ORDERS[usual]}).clock
    # Spreadsheets also turn 24:00 into 0:00 without moving the date.
    times[1:] += DAY * (np.diff(times) == HOUR - DAY)
    return times

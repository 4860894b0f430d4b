"""Proposing a `time_format` for dates as loggers and spreadsheets spell them."""

import heapq
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hamsolver.errors import InputError
from hamsolver.physics import DAY, HOUR, Array
from hamsolver.records.time_format import HALF_OF_DAY, ZONE, Stamps, month_number

EPOCH = datetime(1970, 1, 1)
DATE_ORDERS = {"day_first": "dmY", "month_first": "mdY", "year_first": "Ymd"}

_MOST_SPELLINGS = 8  # in one column
_WEEKDAY = re.compile(r"mon|tue|wed|thu|fri|sat|sun", re.IGNORECASE)
_FILLERS = ("t", "at", "年", "月", "日")
_TOKEN = re.compile(r"\d+|[^\W\d_]+|.", re.DOTALL)
_COMPACT = re.compile(r"(?:19|20)\d\d(?:0\d|1[0-2])[0-3]\d")
_CLOCK_START = re.compile(rf"\d\d?(?:[:h]\d\d| ?{HALF_OF_DAY})", re.IGNORECASE)
_CLOCK = re.compile(
    r"(?P<H>\d+)(?:(?:(?P<apart>\t)|[:.h])(?P<M>\d\d?)"
    r"(?:(?(apart)\t|[:.])(?P<S>\d\d?(?:[.,]\d+)?))?)?"
    rf"(?:\s*(?P<p>{HALF_OF_DAY}))?(?:\s*(?P<z>{ZONE}))?",
    re.IGNORECASE,
)
_HOUR_BY_DIGITS = {1: "%H", 2: "%H", 3: "%H%M", 4: "%H%M", 6: "%H%M%S"}
_LONE_CLOCK = re.compile(
    rf"(\d{{1,5}}):(\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?\s*({HALF_OF_DAY})?\s*(?:{ZONE})?",
    re.IGNORECASE,
)

Place = Callable[[int], str]  # names a cell by its row, for messages


class Dates(NamedTuple):
    clock: Array  # s since 1970, as the clock showed them
    offsets: Array  # s from UTC; NaN where no zone is written
    formats: list[str]
    year_known: bool = True


def to_datetime(seconds: float) -> datetime:
    return EPOCH + timedelta(seconds=float(seconds))


def is_clock(cell: str) -> bool:
    return bool(_LONE_CLOCK.fullmatch(cell.strip()))


def parse_clock(text: str, most_hours: float = 24) -> float | None:
    """The seconds of a time without a date, such as 36:15:00."""
    if not (match := _LONE_CLOCK.fullmatch(text.strip())):
        return None
    hours, minutes, seconds = (float(n.replace(",", ".")) for n in match.groups("0")[:3])
    if minutes >= 60 or seconds > 60 or hours > (12 if match[4] else most_hours):
        return None
    if match[4]:
        hours = hours % 12 + 12 * (match[4][0] in "pP")
    return hours * HOUR + minutes * 60 + seconds


def is_compact_date(cell: str) -> bool:
    """Whether a cell that reads as a number also reads as a date, like 202401311200."""
    return bool(_COMPACT.match(cell) and propose_format(cell, "Ymd"))


def _proposals(cell: str) -> Iterator[str]:
    return filter(None, (propose_format(cell.strip(), parts) for parts in DATE_ORDERS.values()))


@lru_cache(maxsize=1024)
def is_date(cell: str) -> bool:
    return any(np.isfinite(Stamps([cell.strip()]).read(each).clock()) for each in _proposals(cell))


def has_clock(cell: str) -> bool:
    return any(re.search("%[HI]", pattern) for pattern in _proposals(cell))


def propose_format(cell: str, date_parts: str) -> str | None:
    """The pattern that spells this cell, if its date has these parts in turn, such as `dmY`."""
    pattern, position, parts, timed = "", 0, list(date_parts), False
    piece: str | None
    if len(cell) > 80:
        return None
    while match := _TOKEN.match(cell, position):
        token, part = match[0], "".join(parts[:1])
        if parts == [*"Ymd"] and (compact := _COMPACT.match(cell, position)):
            match, piece, parts = compact, "%Y%m%d", []
        elif token.isdecimal() and not timed and (not part or _CLOCK_START.match(cell, position)):
            match, timed = _CLOCK.match(cell, position) or match, True
            piece = _clock_pattern(match)
        elif token.isdecimal():
            piece = _date_directive(token, parts.pop(0)) if parts else None
        elif part == "m" and month_number(token) > 0:
            piece, parts = "%b", parts[1:]
        elif token.isalpha() and token.lower() not in _FILLERS:
            piece = "%a" if _WEEKDAY.match(token) and "%a" not in pattern else None
        else:
            piece = token.replace("%", "%%")
        if piece is None:
            return None
        pattern, position = pattern + piece, match.end()
    return None if parts else " ".join(pattern.split())


def _date_directive(digits: str, part: str) -> str | None:
    if part == "Y":
        return {4: "%Y", 2: "%y"}.get(len(digits))
    return f"%{part}" if len(digits) <= 2 + (part == "j") else None


def _clock_pattern(match: re.Match[str]) -> str | None:
    hour = _HOUR_BY_DIGITS.get(len(match["H"]))
    if not hour or (match["M"] and hour != "%H"):
        return None
    pattern, position = hour.replace("H", "I" if match["p"] else "H"), match.end("H")
    for part in filter(match.group, "MSpz"):
        pattern += f"{match.string[position : match.start(part)]}%{part}"
        position = match.end(part)
    return pattern


def _read_as_proposed(cells: Sequence[str], date_parts: str) -> Stamps:
    """The longest cells come first, as the others may have lost their zeros."""
    stamps = Stamps(cells)
    while stamps.unmatched and len(stamps.patterns) < _MOST_SPELLINGS:
        left = [cells[row] for row in stamps.unmatched]
        examples = [*heapq.nlargest(10, left, key=len), left[0]]
        proposed = (propose_format(example, date_parts) for example in examples)
        if not (pattern := next((p for p in proposed if p and p not in stamps.patterns), None)):
            break
        stamps.read(pattern)
    return stamps


def show_formats(formats: Sequence[str]) -> str:
    """As a case would state them."""
    return f"time_format: {formats[0] if len(formats) == 1 else list(formats)!r}"


def _dates(stamps: Stamps) -> Dates:
    return Dates(stamps.clock(), stamps.offsets, stamps.patterns, stamps.year_known)


def _shown(cell: str) -> str:
    return " ".join(cell.split())[:40]


def read_dates(cells: Sequence[str], place: Place, formats: Sequence[str]) -> Dates:
    """The dates of cells in stated formats."""
    stamps = Stamps(cells)
    for pattern in formats:
        stamps.read(pattern)
    dates = _dates(stamps)
    if (wrong := np.isnan(dates.clock)).any():
        row = int(wrong.argmax())
        raise InputError(
            f"{place(row)}: '{_shown(cells[row])}' is no date and time in the "
            f"{show_formats(formats)}; correct one or the other, or 'time_column'",
            code="unreadable_time",
        )
    return dates


def detect_dates(cells: Sequence[str], place: Place, orders: Mapping[str, str]) -> Dates:
    """The dates of cells, if just one of the `orders` of a date's parts makes sense of them."""
    readings = {name: _dates(_read_as_proposed(cells, parts)) for name, parts in orders.items()}
    whole = {name: dates for name, dates in readings.items() if not np.isnan(dates.clock).any()}
    if whole:
        return _only_plausible(whole, cells[0], place(0))
    best = min(readings.values(), key=lambda dates: np.isnan(dates.clock).sum())
    row = int(np.isnan(best.clock).argmax())
    like = f" like the others ({show_formats(best.formats[:1])})" if row else ""
    raise InputError(
        f"{place(row)}: '{_shown(cells[row])}' is not a date and time{like}; correct it, "
        "for example as 2024-01-31 13:00, or state how times are written, as in "
        "time_format: '%d/%m/%Y %H:%M'",
        code="unreadable_time",
    )


def possible_orders(sample: Sequence[str]) -> dict[str, str]:
    """Those of the `DATE_ORDERS` that make sense of these cells, or else all."""
    clocks = {name: _read_as_proposed(sample, parts).clock() for name, parts in DATE_ORDERS.items()}
    return {n: DATE_ORDERS[n] for n in clocks if not np.isnan(clocks[n]).any()} or DATE_ORDERS


def _only_plausible(readings: dict[str, Dates], example: str, place: str) -> Dates:
    """A wrong order turns days into months or years, so a rare one counts only if it spans less."""
    orders = list(readings)
    days = {order: dates.clock // DAY for order, dates in readings.items()}
    spans = {order: np.ptp(days[order]) for order in orders}
    if "year_first" in orders and spans["year_first"] > min(spans.values()):
        orders.remove("year_first")
    if {"day_first", "month_first"} <= set(orders) and "%d." in readings["day_first"].formats[0]:
        # Only some loggers write month.day.year, and they write more than a row a day.
        logged = len(days["day_first"]) > len(np.unique(days["day_first"]))
        if not logged or spans["month_first"] >= spans["day_first"]:
            orders.remove("month_first")
    if any((days[order] != days[orders[0]]).any() for order in orders):
        choices = " or ".join(
            f"'date_order: {order}' ({to_datetime(readings[order].clock[0]):%d %B %Y})"
            for order in orders
        )
        raise InputError(
            f"{place}: the date in '{_shown(example)}' is ambiguous; choose {choices}, or state "
            f"it in full, as in {show_formats(readings[orders[0]].formats)}",
            code="ambiguous_time",
        )
    return readings[orders[0]]


def lagging_dates(clock: Array) -> NDArray[np.bool_]:
    """The rows of a regular record whose time has passed midnight, but whose date has not yet."""
    steps, lagging = np.diff(clock), np.full(len(clock), False)
    step = np.median(steps)
    breaks = [*np.flatnonzero(steps != step) + 1, len(clock)]
    for begin, end in pairwise(breaks):
        falls_back = steps[begin - 1] == step - DAY and clock[begin] % DAY < step
        catches_up = steps[end - 1] == step + DAY if end < len(clock) else end == begin + 1
        lagging[begin:end] = falls_back and catches_up and (end - begin) * step < DAY
    return lagging

"""Units as people write them, and their conversion to SI.

A table in place of a units library: the set is small and closed, and start-up time counts.
"""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from hamsolver.errors import InputError
from hamsolver.physics import DAY, HOUR, YEAR, ZERO_CELSIUS, Real, air_permeability

_INCH = 0.0254  # m
_PERM = 57.2135e-12  # kg/(m2 s Pa): a grain an hour, per square foot and inch of mercury
_STILL_AIR = air_permeability(ZERO_CELSIUS + 20)


class Unit(NamedTuple):
    """The SI value is `scale * value + offset`."""

    scale: float
    offset: float = 0.0

    def to_si(self, value: Real) -> Real:
        return value * self.scale + self.offset

    def from_si(self, value: Real) -> Real:
        return (value - self.offset) / self.scale


def _spellings(scales: dict[str, float | Unit]) -> dict[str, Unit]:
    return {
        name: unit if isinstance(unit, Unit) else Unit(unit)
        for names, unit in scales.items()
        for name in names.split(", ")
    }


# The first spelling of each dimension is its SI unit.
UNITS: dict[str, dict[str, Unit]] = {
    "number": _spellings({"1, -": 1}),
    "length": _spellings(
        {
            "m": 1,
            "cm": 1e-2,
            "mm": 1e-3,
            "um, μm": 1e-6,
            'in, inch, inches, ", ″': _INCH,
            "ft, foot, feet": 12 * _INCH,
            "mil, mils": _INCH / 1000,
        }
    ),
    "time": _spellings(
        {
            "s, sec, secs, second, seconds, Sekunden": 1,
            "min, mins, minute, minutes, Minuten": 60,
            "h, hr, hrs, hour, hours, Stunden, heures": HOUR,
            "d, day, days, Tage, jours": DAY,
            "week, weeks": 7 * DAY,
            "a, y, yr, year, years": YEAR,
            "ms, msec, millis, milliseconds": 1e-3,
            "us, μs, microseconds": 1e-6,
            "ns, nanoseconds": 1e-9,
        }
    ),
    "temperature": _spellings(
        {
            "K, kelvin": 1,
            "degC, C, oC, celsius, GradC": Unit(1, ZERO_CELSIUS),
            "degF, F, oF, fahrenheit": Unit(5 / 9, ZERO_CELSIUS - 160 / 9),
        }
    ),
    "temperature difference": _spellings({"K, degC, C": 1, "degF, F": 5 / 9}),
    "fraction": _spellings(
        {
            "1, -, m3/m3, fraction": 1,
            "%, %RH, RH%, %H, %HR, %rF, %rL, %RV, %UR, %rel, pct, percent, Prozent, vol%": 1e-2,
        }
    ),
    "pressure": _spellings(
        {
            "Pa": 1,
            "hPa, mbar": 1e2,
            "kPa": 1e3,
            "MPa": 1e6,
            "bar": 1e5,
            "mmHg, Torr": 133.322,
            "inHg": 3386.39,
        }
    ),
    "pressure difference": _spellings({"Pa": 1, "hPa, mbar": 1e2, "kPa": 1e3}),
    "density": _spellings({"kg/m3": 1, "g/cm3": 1e3, "lb/ft3, pcf": 16.018463}),
    "heat capacity": _spellings({"J/(kg K)": 1, "kJ/(kg K)": 1e3}),
    "conductivity": _spellings({"W/(m K)": 1, "mW/(m K)": 1e-3}),
    "heat transfer": _spellings({"W/(m2 K)": 1}),
    "thermal resistance": _spellings({"m2 K/W": 1}),
    "vapour transfer": _spellings({"s/m, kg/(m2 s Pa)": 1}),
    "vapour permeance": _spellings(
        {"kg/(m2 s Pa)": 1, "ng/(m2 s Pa), ng/(Pa s m2), ng/(s m2 Pa)": 1e-12, "perm, perms": _PERM}
    ),
    "vapour resistance": _spellings({"m2 s Pa/kg": 1, "MN s/g, GPa m2 s/kg": 1e9}),
    "heat flux": _spellings({"W/m2, W m-2": 1, "kW/m2": 1e3}),
    "water flux": _spellings(
        {
            "kg/(m2 s), mm/s, l/(m2 s)": 1,
            "mm/h, mm/hr, kg/(m2 h), l/(m2 h)": 1 / HOUR,
            "mm/d, mm/day": 1 / DAY,
            "in/h, in/hr": 25.4 / HOUR,
        }
    ),
    "absorption": _spellings({"kg/(m2 s^0.5)": 1, "kg/(m2 h^0.5)": 1 / 60}),
    "diffusivity": _spellings({"m2/s": 1}),
    "permeability": _spellings(
        {"s, kg/(m s Pa)": 1, "ng/(m s Pa)": 1e-12, "perm in": _PERM * _INCH}
    ),
    "air changes": _spellings({"1/h, /h, h-1, ACH, 1, -": 1}),  # per hour, as their key says
    "air permeance": _spellings({"m/(s Pa), m3/(m2 s Pa)": 1, "m3/(m2 h Pa)": 1 / HOUR}),
    "area": _spellings({"m2": 1}),
    "speed": _spellings(
        {
            "m/s, m s-1, m/sec": 1,
            "km/h, km/hr, kph": 1 / 3.6,
            "kn, kt, kts, knots": 1852 / HOUR,
            "mph, mp/h": 0.44704,
            "ft/s": 12 * _INCH,
            "cm/s": 1e-2,
        }
    ),
    "radiant energy": _spellings(
        {
            "J/m2, J m-2": 1,
            "kJ/m2": 1e3,
            "J/cm2": 1e4,
            "MJ/m2": 1e6,
            "Wh/m2": HOUR,
            "kWh/m2": 1e3 * HOUR,
        }
    ),
    "precipitation": _spellings(
        {"kg/m2, mm, l/m2": 1, "cm": 10, "m": 1e3, "in, inch, inches": 25.4}
    ),
    "cloud cover": _spellings(
        {
            "1, -, fraction": 1,
            "%, percent": 1e-2,
            "tenths": 0.1,
            "oktas, okta, eighths, Achtel": 1 / 8,
        }
    ),
    "angle": _spellings(  # the exception: angles stay in degrees
        {
            "deg, degree, degrees, Grad, graden, grader, gradi, grados, degrés, astetta": 1,
            "rad, radians": 180 / math.pi,
            "gon": 0.9,
        }
    ),
}

_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)")
_FRACTION = re.compile(r"(?:(\d{1,9})[ -]+)?(\d{1,9})[/⁄]([1-9]\d{0,8})\s*([^\d\s.,/].*)")
_VULGAR = re.compile(r"[¼-¾⅛-⅞]")


def _plain(spelling: str) -> str:
    """The spelling without its typography: `W/(m²·K)` and `w/m2K` are the same."""
    text = unicodedata.normalize("NFKC", spelling.replace("º", "°")).replace("°", "deg")
    return re.sub(r"[\s()·*^_.]", "", text).lower()


_BY_PLAIN_SPELLING = {
    dimension: {_plain(name): unit for name, unit in units.items()}
    for dimension, units in UNITS.items()
}


# Letter case is free, except where it is all that tells milli from mega, as in mPa and MPa.
_MISTAKEN_PREFIXES = {
    name[0].swapcase() + name[1]
    for units in UNITS.values()
    for name in units
    if re.match(r"[mM][A-Z]", name)
}


def si_unit(dimension: str) -> str:
    return next(iter(UNITS[dimension]))


def is_unit(spelling: str, dimension: str) -> bool:
    mistaken = spelling.strip()[:2] in _MISTAKEN_PREFIXES
    return not mistaken and _plain(spelling) in _BY_PLAIN_SPELLING[dimension]


def list_units(*dimensions: str) -> str:
    """`one of` the first spelling of each unit."""
    firsts = ({unit: name for name, unit in reversed(UNITS[each].items())} for each in dimensions)
    return "one of " + ", ".join(name for names in firsts for name in reversed(names.values()))


def find_unit(spelling: str, dimension: str) -> Unit:
    if not is_unit(spelling, dimension):
        if dimension == "number":
            raise InputError(f"this value takes no unit; remove '{spelling}'")
        raise InputError(f"'{spelling}' is not a unit of {dimension}; use {list_units(dimension)}")
    return _BY_PLAIN_SPELLING[dimension][_plain(spelling)]


def parse_quantity(value: object, dimension: str) -> float:
    """The SI value of a bare number or of text such as `5 mm`.

    Converted values are rounded to 15 digits, so that `10 cm` and `0.1` are the same number.
    """
    if isinstance(value, str):
        number = _parse_text(value, dimension)
    elif isinstance(value, bool) or not hasattr(value, "__float__"):
        raise InputError(f"expected a number in {si_unit(dimension)}, found {_kind_of(value)}")
    else:
        try:
            number = float(value)
        except (OverflowError, TypeError):
            number = math.nan
    if not math.isfinite(number):
        raise InputError("expected a finite number")
    return number


def parse_sd(value: object) -> float:
    """An equivalent air layer thickness [m]. A permeance such as `1 perm`, or a resistance such
    as `250 MN s/g`, gives that of still air at 20 degC."""
    spelling = split_quantity(value)[1] if isinstance(value, str) else ""
    if is_unit(spelling, "vapour resistance"):
        return _STILL_AIR * parse_quantity(value, "vapour resistance")
    if not is_unit(spelling, "vapour permeance"):
        return parse_quantity(value, "length")
    if (permeance := parse_quantity(value, "vapour permeance")) <= 0:
        raise InputError("a permeance must be above zero; for a tight foil, write 1500 m")
    return _STILL_AIR / permeance


def _kind_of(value: object) -> str:
    kinds = {dict: "a mapping", list: "a list", type(None): "nothing"}
    return kinds.get(type(value)) or f"'{value}'"


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit, if any, of text such as `5 mm` or `1 5/8 in`."""
    spelt_out = _VULGAR.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    if fraction := _FRACTION.fullmatch(spelt_out.strip()):
        whole, above, below = map(int, fraction.groups("0")[:3])
        return whole + above / below, fraction[4]
    match = _QUANTITY.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
    if not match:
        raise InputError(f"'{text}' is not a number; write a number, then its unit if it has one")
    number, spelling = match.groups()
    if re.match(r",\d", spelling):
        raise InputError(f"'{text}' has a comma; use a decimal point and no thousands separator")
    return float(number), spelling


@lru_cache(maxsize=4096)
def _parse_text(text: str, dimension: str) -> float:
    number, spelling = split_quantity(text)
    if not spelling:
        return number
    return float(f"{find_unit(spelling, dimension).to_si(number):.15g}")


def format_duration(seconds: float) -> str:
    """A span of time in the largest unit that leaves at least two of it."""
    for name, size in (("d", DAY), ("h", HOUR), ("min", 60.0)):
        if abs(seconds) >= 2 * size:
            return f"{seconds / size:.5g} {name}"
    return f"{seconds:.4g} s"

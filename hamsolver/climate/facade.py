"""What the weather does to one surface: air, sun, long-wave radiation and driving rain."""

from collections.abc import Hashable
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import Any

import numpy as np

from hamsolver.climate.checks import Wind, check_column, interpolate, read_air, read_wind
from hamsolver.climate.exposure import Exposure
from hamsolver.climate.rain import (
    describe_rain,
    describe_rule,
    driving_rain,
    read_rainfall,
    show_total,
)
from hamsolver.climate.schema import DEFAULT_SITE, Rain, Sun, WeatherSurface
from hamsolver.climate.sky import read_surroundings
from hamsolver.climate.sun import read_sunlight
from hamsolver.climate.weather import load_gauge, load_weather, summarise
from hamsolver.findings import Findings
from hamsolver.physics import HOUR, ZERO_CELSIUS, Array
from hamsolver.records.gaps import LONGEST_GAP
from hamsolver.records.series import Series, Signal
from hamsolver.records.sheet import FileVersion

# Together the 25 W/(m2 K) of the HAMSTAD benchmarks.
CONVECTION = 20.0  # W/(m2 K)
RADIATION = 5.0  # W/(m2 K), which stands in for long-wave exchange where that is off
VAPOUR_PER_CONVECTION = 7e-9  # s/m per W/(m2 K), as in WUFI

# Greensboro's rain adds up to 8,345 mm, in steps of 3, 5, 8, 10: hundredths of an inch in 0.1 mm.
_GREENSBORO_RAIN_SCALE = 0.1


def wind_convection(wind: Wind, azimuth: float, tilt: float) -> Array:
    """The convective coefficient [W/(m2 K)] for wind at 10 m, after WUFI's documentation."""
    in_lee = (wind.onto(azimuth) < 0) & (tilt > 10)
    return 4.5 + np.where(in_lee, 0.33, 1.6) * wind.speed


def weather_exposure(
    surface: WeatherSurface, *, start: datetime | None, findings: Findings, needs_rain: bool = True
) -> Exposure:
    """The surface's exposure from `start`, or from the file's first hour, repeated for ever.

    Without `needs_rain`, as where a membrane sheds it all, the rain is neither read nor checked.
    """
    rain_file = surface.rain and surface.rain.file
    files = load_weather(surface), rain_file and FileVersion.of(rain_file)
    last = _last_exposure(surface.model_dump_json(), str(start), needs_rain, files)
    if not last:
        findings_of_it = Findings()
        last += _exposure(_Facade(surface, start, findings_of_it), needs_rain), findings_of_it
    exposure, found = last[:2]
    # The quirks of the bundled years are known, and `bundled_weather` stands for them all.
    is_own = bool(surface.file or rain_file)
    findings.extend(
        replace(each, key=f"outside.{each.key or 'file'}", warns=each.warns and is_own)
        for each in found
    )
    return exposure


@lru_cache(maxsize=1)
def _last_exposure(*_all_it_depends_on: Hashable) -> list[Any]:
    """With its findings, or empty. The cases of a study or a fit often have the same."""
    return []


def _exposure(facade: "_Facade", needs_rain: bool) -> Exposure:
    surface, air = facade.surface, read_air(facade.weather, facade.longest_gap)
    facade.findings.extend(air.findings)
    heat_transfer, vapour_transfer = facade.transfer_coefficients()
    emissivity = surface.long_wave.emissivity if surface.long_wave else 0.0
    exposure = Exposure(
        temperature=facade.instants(air.temperature),
        relative_humidity=facade.instants(air.relative_humidity),
        heat_transfer=heat_transfer,
        vapour_transfer=vapour_transfer,
        sun=facade.sun(surface.sun) if surface.sun else 0.0,
        long_wave=facade.long_wave(emissivity) if emissivity else 0.0,
        emissivity=emissivity,
    )
    if not (surface.rain and needs_rain):
        return exposure
    striking = facade.rain(surface.rain)
    adhering = replace(striking, values=surface.rain.adhering * striking.values)
    return replace(exposure, rain=adhering, striking_rain=striking)


def wettest_azimuth(surface: WeatherSurface) -> float:
    """The direction [degrees, in tens] in which a wall gets the most driving rain of this weather.

    It is refused as in a run, where the file has no usable rain or wind.
    """
    facade, settings = _Facade(surface, None, Findings()), surface.rain or Rain()
    depth, wind = facade.rainfall(settings)[0], facade.wind()
    settings = settings.model_copy(update={"exposure": 1.0})  # a sheltered wall has a wet side too
    return max(
        map(float, range(0, 360, 10)),
        key=lambda azimuth: driving_rain(depth, wind.onto(azimuth), 90, settings).sum(),
    )


def precipitation(surface: WeatherSurface, settings: Rain, findings: Findings) -> Array:
    """Rain and snow together [mm] in each hour of the weather, on the horizontal."""
    return np.add(*_Facade(surface, None, findings).rainfall(settings))


def wind_speed(surface: WeatherSurface, *, start: datetime | None, findings: Findings) -> Series:
    """[m/s] as the weather gives it, from `start`. It needs no direction."""
    facade = _Facade(surface, start, findings)
    speed, without = facade.weather.values("wind speed"), "removing 'air_changes_per_wind'"
    check_column(facade.weather, "wind speed", speed, facade.longest_gap, findings, without=without)
    return facade.instants(interpolate(speed))


class _Facade:
    def __init__(self, surface: WeatherSurface, start: datetime | None, findings: Findings) -> None:
        self.surface, self.findings = surface, findings
        self.weather = weather = load_weather(surface)
        self.longest_gap = surface.longest_gap or LONGEST_GAP
        self.period = len(weather) * HOUR
        zero = weather.seconds_until(start, findings) if start else 0.0
        self.times = HOUR * np.arange(len(weather) + 1) - zero
        self.is_greensboro = not surface.file and (surface.site or DEFAULT_SITE) == "greensboro"
        own_rain = surface.rain if surface.rain and not surface.rain.file else None
        self.rain_scale = (own_rain.scale if own_rain else 1.0) * (
            _GREENSBORO_RAIN_SCALE if self.is_greensboro else 1.0
        )
        findings.note(
            "weather_read", f"{summarise(weather)}; {describe_rain(weather, self.rain_scale)}"
        )
        findings.extend(weather.rows.findings)
        if not surface.file:
            findings.note(
                "bundled_weather",
                f"{weather.name}: a bundled example year; for another place, fetch a 'file' with "
                "`hamsolver weather`",
            )
        self._report_repetition()

    def _report_repetition(self) -> None:
        name, hours = self.weather.name, len(self.weather)
        years, left_over = divmod(hours, 8760)
        if not self.weather.is_whole_years:
            length = "not whole years" if years else "under a year"
            self.findings.warn(
                "off_season",
                f"{name}: its {hours:,} hours are {length}; "
                "a longer run repeats them, and so does not follow the seasons"
                + " or the time of day"
                * bool(hours % 24),
            )
        elif left_over:
            self.findings.note(
                "leap_year", f"{name}: with 29 February, it repeats every {hours // 24} d"
            )

    def instants(self, values: Array) -> Series:
        """A series of values that hold at the end of each hour."""
        return Series(self.times, np.append(values[-1], values), period=self.period)

    def _means(self, values: Array) -> Series:
        """A series of values that hold throughout each hour."""
        return Series(self.times, np.append(values, values[0]), held=True, period=self.period)

    def wind(self) -> Wind:
        wind = read_wind(self.weather, self.longest_gap)
        self.findings.extend(wind.findings)
        return wind

    def transfer_coefficients(self) -> tuple[Signal, Signal]:
        surface = self.surface
        radiation = 0.0 if surface.long_wave else RADIATION
        heat: Signal
        vapour: Signal
        if isinstance(surface.heat_transfer, str):
            convection = wind_convection(self.wind(), surface.azimuth, surface.tilt)
            heat = self.instants(convection + radiation)
            vapour = self.instants(VAPOUR_PER_CONVECTION * convection)
        else:
            usual = CONVECTION + radiation
            heat = usual if surface.heat_transfer is None else surface.heat_transfer
            vapour = VAPOUR_PER_CONVECTION * heat * CONVECTION / usual
        return heat, vapour if surface.vapour_transfer is None else surface.vapour_transfer

    def sun(self, settings: Sun) -> Series:
        sunlight = read_sunlight(self.weather, self.longest_gap)
        self.findings.extend(sunlight.findings, "sun")
        incident = sunlight.onto(self.surface.azimuth, self.surface.tilt, settings.albedo)
        if sunlight.late:  # the light came when its sun stood there, not when the rows say
            hours = np.arange(len(incident))
            incident = np.interp(hours - sunlight.late / HOUR, hours, incident, period=len(hours))
        return self._means(settings.absorptance * incident)

    def long_wave(self, emissivity: float) -> Series:
        surroundings = read_surroundings(self.weather, self.longest_gap)
        self.findings.extend(surroundings.findings, "long_wave")
        return self.instants(emissivity * surroundings.onto(self.surface.tilt))

    def rainfall(self, settings: Rain) -> tuple[Array, Array]:
        """The rain and the snow [mm] of each hour, on the horizontal."""
        name = self.weather.name
        gauge, scale = load_gauge(settings, self.weather), self.rain_scale
        if settings.file:
            scale = settings.scale
            self.findings.note(
                "rain_read", f"{gauge.name}: {describe_rain(gauge, scale)}, used for {name}"
            )
            self.findings.extend(gauge.rows.findings, "rain.file")
        rainfall = read_rainfall(gauge, self.weather, scale, self.longest_gap)
        self.findings.extend(rainfall.findings, "rain")
        if self.is_greensboro and not settings.file:
            self.findings.note(
                "bundled_rain",
                f"{name}: the file's rain of 8,345 mm a year was read as tenths of a millimetre, "
                "and its February has none; fit for comparing walls, not for judging a site",
            )
        frost = read_air(self.weather, self.longest_gap).temperature < ZERO_CELSIUS
        return rainfall.depth * ~frost, rainfall.depth * frost

    def rain(self, settings: Rain) -> Series:
        surface, name = self.surface, self.weather.name
        depth, snow = self.rainfall(settings)
        incident = driving_rain(depth, self.wind().onto(surface.azimuth), surface.tilt, settings)
        if rule := describe_rule(settings):
            self.findings.note("rain_rule", rule)
        self.findings.note(
            "driving_rain",
            f"{name}: rain of {show_total(incident)} strikes the surface facing "
            f"{surface.azimuth:g} degrees, and {settings.adhering:.0%} of it adheres"
            + f"; {show_total(snow)} falls below 0 degC and is left out as snow"
            * bool(snow.any()),
        )
        return self._means(incident / HOUR)

"""The air of a room: from the air outdoors by a standard's rule, or by the seasons."""

import math
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache

import numpy as np

from hamsolver.climate.exposure import Exposure
from hamsolver.climate.schema import IndoorSurface, SeasonalHumidity, SeasonalTemperature
from hamsolver.climate.standards import (
    EN_15026_LOADS,
    UNCHECKED,
    Ashrae160Room,
    Iso13788Room,
    en15026_room,
)
from hamsolver.errors import InputError
from hamsolver.findings import Findings
from hamsolver.physics import DAY, HOUR, YEAR, ZERO_CELSIUS, Array, saturation_pressure
from hamsolver.records.series import Series, Signal, Wave, extremes, sample

_MOST_SAMPLES = 500_000  # hourly for 57 years
_MOULDY_ROOM = 0.8  # relative humidity


def indoor_exposure(
    surface: IndoorSurface,
    outdoor_temperature: Signal,
    *,
    start: datetime | None,
    findings: Findings,
    outdoor_humidity: Signal | None = None,
    outdoor_pressure: Signal | None = None,
    duration: float = YEAR,
) -> Exposure:
    """The room's air. Without a `start`, the seasons begin on 1 January.

    Only ISO 13788 needs the relative humidity [1] or the vapour pressure [Pa] outdoors, and the
    run's `duration` [s] where that does not repeat in step with the temperature.
    """
    air: Sequence[Signal]
    if seasons := surface.seasonal:
        air = [
            yearly_wave(seasons.temperature, start),
            yearly_wave(seasons.relative_humidity, start),
        ]
        rule = f"seasonal from {f'{start:%d %B}' if start else '1 January'}"
    elif room := surface.iso_13788:
        pressure = _pressure(outdoor_temperature, outdoor_humidity, outdoor_pressure, duration)
        humidity = _above_outdoors(room, outdoor_temperature, pressure, duration, findings)
        air = [room.temperature, humidity]
        load = (
            f"humidity class {room.humidity_class}" if room.humidity_class else "the given excess"
        )
        rule = f"after ISO 13788:{room.edition}, {UNCHECKED}, for {load}"
    elif ashrae := surface.ashrae_160:
        air = _following(outdoor_temperature, ashrae)
        rule = f"after ASHRAE 160, {UNCHECKED}, {'with' if ashrae.cooling else 'without'} cooling"
    else:
        load, points = EN_15026_LOADS[surface.load or "normal"]
        air = _following(outdoor_temperature, points)
        rule = f"after EN 15026 for {load}"
    (coldest, warmest), (driest, dampest) = map(extremes, air)
    findings.note(
        "room",
        f"indoor air {rule}: {coldest - ZERO_CELSIUS:.1f} to {warmest - ZERO_CELSIUS:.1f} degC, "
        f"{100 * driest:.0f} to {100 * dampest:.0f} % relative humidity",
    )
    return Exposure(air[0], air[1], surface.heat_transfer, surface.vapour_transfer)


def yearly_wave(season: SeasonalTemperature | SeasonalHumidity, start: datetime | None) -> Wave:
    since_new_year = 0.0
    if start:
        since_new_year = (start - datetime(start.year, 1, 1, tzinfo=start.tzinfo)).total_seconds()
    return Wave(season.mean, season.amplitude, YEAR, season.peak - since_new_year)


class _Samples:
    """Hourly times that cover some signals: one period of them, or the whole run."""

    def __init__(self, *signals: Signal, duration: float = 0.0) -> None:
        varying = [signal for signal in signals if isinstance(signal, Series | Wave)]
        self.period, self.times = None, np.zeros(1)
        if not varying:
            return
        first, begin, end = varying[0], 0.0, duration
        if len(varying) == 1 or (first.period and first.period == varying[1].period):
            self.period = first.period
            begin, end = (0.0, first.period) if isinstance(first, Wave) else first.times[[0, -1]]
        steps = min(max(math.ceil((end - begin) / HOUR), 24), _MOST_SAMPLES)
        self.times = np.linspace(begin, end, steps + 1)

    def signal(self, values: Array) -> Signal:
        if len(self.times) == 1:
            return float(values[0])
        return Series(self.times, values, period=self.period)


@lru_cache(maxsize=1)
def _following(outdoor: Signal, room: Ashrae160Room | float) -> tuple[Signal, ...]:
    """After ASHRAE 160, or else after EN 15026 with so many more points of humidity."""
    samples = _Samples(outdoor)
    daily = _mean(outdoor, samples.times, DAY)
    air = room.air(daily) if isinstance(room, Ashrae160Room) else en15026_room(daily, room)
    return tuple(map(samples.signal, air))


def _pressure(
    temperature: Signal, humidity: Signal | None, pressure: Signal | None, duration: float
) -> Signal:
    if pressure is not None:
        return pressure
    if humidity is None:
        raise InputError("iso_13788 needs the humidity of the air on the other side; give it there")
    samples = _Samples(temperature, humidity, duration=duration)
    saturated = saturation_pressure(sample(temperature, samples.times))
    return samples.signal(sample(humidity, samples.times) * saturated)


def _above_outdoors(
    room: Iso13788Room, temperature: Signal, pressure: Signal, duration: float, findings: Findings
) -> Signal:
    """The room's relative humidity."""
    samples = _Samples(temperature, pressure, duration=duration)
    excess = room.excess_pressure(_mean(temperature, samples.times, room.averaging))
    indoors = _mean(pressure, samples.times, room.averaging) + excess
    humidity = indoors / saturation_pressure(room.temperature)
    if (peak := humidity.max()) > _MOULDY_ROOM:
        outcome = "and was taken as saturated" if peak > 1 else "where mould can grow on any wall"
        findings.warn(
            "damp_room",
            f"the room after ISO 13788 would reach {peak:.0%} relative humidity, {outcome}. The "
            "classes suit cool summers; raise its 'temperature', or use 'ashrae_160' or 'load'",
        )
    return samples.signal(np.minimum(humidity, 1))


def _mean(signal: Signal, times: Array, window: float) -> Array:
    """The mean over the `window` [s] around each time, or the nearest that a series covers."""
    if isinstance(signal, Wave):
        return signal.mean + (signal.at(times) - signal.mean) * np.sinc(window / signal.period)
    if not isinstance(signal, Series):
        return sample(signal, times)
    begins = times - window / 2
    if not signal.period:
        window = min(window, signal.times[-1] - signal.times[0])
        begins = np.clip(begins, signal.times[0], signal.times[-1] - window)
    before, after = _integral(signal, np.array([begins, begins + window]))
    return (after - before) / window


def _integral(series: Series, ends: Array) -> Array:
    """The exact integral from the series' first time to each of `ends`."""
    times, values = series.times, series.values
    means = values[:-1] if series.held else (values[:-1] + values[1:]) / 2
    totals = np.append(0.0, np.cumsum(means * np.diff(times)))
    periods = np.floor((ends - times[0]) / series.period) if series.period else 0.0
    ends = ends - periods * (series.period or 0.0)
    # Unlike a search, interpolation makes use of the order of `ends`, and so is faster.
    row = np.interp(ends, times[:-1], np.arange(len(times) - 1.0)).astype(int)
    mean = values[row] if series.held else (values[row] + np.interp(ends, times, values)) / 2
    return periods * totals[-1] + totals[row] + mean * (ends - times[row])

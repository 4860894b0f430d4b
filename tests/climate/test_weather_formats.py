"""WUFI's files, rows shorter than an hour, mapped tables and rain from a second file."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from sound_year import ERA5_COLUMNS, SITE, as_epw, as_era5, as_wac, sound_year, write
from support import shared
from weather_files import epw_text, expose, warned, write_epw

import hamsolver
from hamsolver.climate.formats import cells, read_rows
from hamsolver.climate.schema import WeatherSurface
from hamsolver.climate.table_keys import Layout
from hamsolver.climate.weather import describe_weather, is_weather_file, load_weather, weather_start
from hamsolver.climate.weather_hours import bundled_file
from hamsolver.errors import InputError
from hamsolver.physics import DAY, HOUR
from hamsolver.plots.weather import plot_weather
from hamsolver.records.sheet import FileVersion

AIR_ONLY = {"sun": False, "long_wave": False, "rain": False}
AIR = {"temperature": "T", "relative_humidity": "RH"}
ROOF = {"tilt": 0, "sun": False, "long_wave": False}
NEW_YEAR = datetime(2002, 1, 1, 5, tzinfo=UTC)  # in Greensboro


def unit(column, name, **keys):
    return {"column": column, "unit": name, **keys}


def hourly(exposure, hours=48):
    """Air at the end of each hour, and sun and rain in its middle."""
    ends = HOUR * np.arange(1, hours + 1)
    states = (exposure.temperature, exposure.relative_humidity, exposure.long_wave)
    means = (exposure.sun, exposure.rain)
    return [*(each.at(ends) for each in states), *(each.at(ends - HOUR / 2) for each in means)]


def assert_alike(one, other):
    for ours, theirs, slack in zip(
        hourly(one), hourly(other), (1e-6, 1e-6, 1e-6, 12, 1e-12), strict=True
    ):
        assert ours == pytest.approx(theirs, abs=slack)


def station(folder, first="2021-03-01 01:00", step="h", rows=48, **columns):
    """A table whose temperature counts its rows, with 1 mm of rain in the fourth."""
    table = {"T [degC]": np.arange(rows) / 10, "RH [%]": 80, "v [m/s]": 2, "from": 270}
    table["P [mm]"] = 1.0 * (np.arange(rows) == 3)
    times = pd.date_range(first, periods=rows, freq=step, name="time")
    return write(folder, ".csv", pd.DataFrame(table | columns, times))


def on_roof(path, start=None, **keys):
    columns = (
        AIR | {"wind_speed": "v", "wind_direction": "from", "rain": "P"} | keys.pop("columns", {})
    )
    return expose(path, start, columns=columns, **ROOF | keys)


def wet_hours(exposure):
    depths = HOUR * exposure.striking_rain.values[:-1]
    return {int(hour): round(depths[hour], 9) for hour in np.flatnonzero(depths)}


def brick_wall(outside, duration, **keys):
    case = {
        "model": "capillary",
        "duration": duration,
        "layers": [{"material": "brick", "thickness": "240 mm"}],
        "initial": {"temperature": "10 degC", "relative_humidity": 0.8},
        "outside": {"type": "weather", "azimuth": 225} | outside,
        "inside": {"type": "indoor"},
        "output": {"every": "1 d"},
    }
    return hamsolver.simulate(hamsolver.build_case(case | keys)).layer_water.sum("layer").values


def test_one_year_in_three_formats_gives_the_same_water(tmp_path):
    year = sound_year()
    table = {"file": write(tmp_path, ".csv", as_era5(year)), "columns": ERA5_COLUMNS, **SITE}
    epw, *others = (
        brick_wall(outside, "365 d", start=NEW_YEAR)
        for outside in (
            {"file": write(tmp_path, ".epw", as_epw(year))},
            {"file": write(tmp_path, ".wac", as_wac(year), "latin-1")},
            table | {"time_zone": "UTC"},
        )
    )
    assert epw.max() > 2 * epw.min()
    for water in others:
        assert water == pytest.approx(epw, rel=0.01)


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize(
    ("respell", "encoding"),
    [
        (str, "latin-1"),
        (lambda text: text.replace("®", ""), "utf-16"),
        (lambda text: text.replace("\t", " "), "utf-8"),
        (lambda text: text.replace("\t", ";").replace(".", ","), "cp1252"),
        (lambda text: text.replace("\t", ",").replace("\n", ",,\r\n"), "utf-8-sig"),
        (lambda text: text.replace("\n\n", "\n"), "latin-1"),
    ],
)
def test_wac_saved_again_gives_the_loads_of_the_epw(tmp_path, respell, encoding, timed):
    year = sound_year(2)
    path = write(tmp_path, ".txt", respell(as_wac(year, timed)), encoding)
    assert is_weather_file(path)
    exposure, findings = expose(path, azimuth=200)
    assert_alike(exposure, expose(write_epw(tmp_path, as_epw(year)), azimuth=200)[0])
    assert "of Greensboro (latitude 36.1, longitude -79.95, UTC-5)" in findings.notes[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\tHREL", "\tRH", "with TA and HREL"),
        ("36.1\t", "136.1\t", "line 5: the station needs"),
        ("1\tTime Step", "24\tTime Step", "time step of 24 h"),
        ("\tPSTA", "", "9 cells under 8 names"),
        ("\t0.77\t", "\t77\t", "relative humidity of 7700"),
    ],
)
def test_wac_refusals(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        expose(write(tmp_path, ".wac", as_wac(sound_year(2)).replace(old, new)))


def test_wac_tells_of_a_wrong_count_and_of_columns_left_out(tmp_path):
    text = as_wac(sound_year(2)).replace("48\tNumber", "8760\tNumber").replace("PSTA", "RM")
    exposure, findings = expose(write(tmp_path, ".wac", text))
    assert exposure.temperature.period == 2 * DAY
    assert warned(findings, "announces 8,760 rows, but it has 48")
    assert warned(findings, "RM, measured on a surface")


@pytest.mark.parametrize("rows", [8784, 17520])
def test_undated_rows_count_from_new_year(tmp_path, rows):
    head = as_wac(sound_year(1)).partition("TA\t")[0]
    path = write(tmp_path, ".wac", head + "TA\tHREL\n" + "5\t0.5\n" * rows)
    weather = load_weather(WeatherSurface(file=path, azimuth=0))
    assert len(weather) == rows
    assert weather.show(-1, HOUR) == "01 Jan 00:00"
    assert weather.show(59 * 24).startswith("29 Feb" if rows == 8784 else "01 Mar")


@pytest.mark.parametrize("minutes", [(20, 40, 60), (20, 40, 0), (0, 20, 40)])
@pytest.mark.parametrize(("period", "depth"), [(1, 2), (0, 6)])
def test_epw_rows_shorter_than_an_hour_are_joined(tmp_path, minutes, period, depth):
    text = epw_text(
        hours=72, day=20, hour=lambda row: row // 3 + 1, minute=lambda row: minutes[row % 3],
        temperature=lambda row: (row + 1) / 3, rain={9: 1, 10: 2, 11: 3}, period=period,
        total={36: 100, 37: 200, 38: 600}, diffuse={36: 100, 37: 200, 38: 600},
    )  # fmt: skip
    roof, findings = expose(write_epw(tmp_path, text), tilt=0, sun={"absorptance": 1})
    assert roof.temperature.values[1:] - 273.15 == pytest.approx(np.arange(1, 25))
    assert wet_hours(roof) == {3: depth}
    assert roof.sun.values[12] == pytest.approx(300)
    assert (
        "24 hours from 20 Mar 00:00 to 21 Mar 00:00, joined from a row every 20 min"
        in findings.notes[0]
    )


@pytest.mark.parametrize(
    ("first", "stamps", "wet", "air_at_six"),
    [
        ("01:00", "end", 3, 0.5),
        ("00:00", "end", 2, 0.6),
        ("00:00", "begin", 3, 0.6),
    ],
)
def test_a_stamp_ends_or_begins_the_rain_and_is_the_moment_of_the_air(
    tmp_path, first, stamps, wet, air_at_six
):
    path = station(tmp_path, f"2021-03-01 {first}")
    exposure, _ = on_roof(path, stamps=stamps)
    assert weather_start(
        WeatherSurface(file=path, columns=AIR, stamps=stamps, azimuth=0)
    ) == datetime(2002, 3, 1)
    assert exposure.temperature.period == 2 * DAY
    assert wet_hours(exposure) == {wet: 1}
    assert exposure.temperature.at(np.array([6 * HOUR])) == pytest.approx(273.15 + air_at_six)


@pytest.mark.parametrize(
    ("first", "rows", "hours"), [("00:00", 49, 48), ("00:30", 48, 48), ("07:50", 30, 30)]
)
def test_a_table_may_close_its_last_day_or_keep_any_minute(tmp_path, first, rows, hours):
    exposure, _ = on_roof(station(tmp_path, f"2021-03-01 {first}", rows=rows), datetime(2021, 3, 2))
    since_first = (
        pd.Timestamp("2021-03-02") - pd.Timestamp(f"2021-03-01 {first}")
    ).seconds / HOUR or 24
    assert exposure.temperature.period == hours * HOUR
    assert exposure.temperature.at(np.zeros(1)) == pytest.approx(273.15 + since_first / 10)


def test_ten_minute_rows_keep_their_rain_and_tell_of_missing_ones(tmp_path):
    rain = np.zeros(300)
    rain[[4, 9, 10, 20, 21]] = 0.25, 0.5, 0.2, 1, np.nan
    exposure, findings = on_roof(
        station(tmp_path, "2021-03-01 12:30", "10min", 300, **{"P [mm]": rain})
    )
    assert "49 hours from 01 Mar 13:00" in findings.notes[0]
    assert wet_hours(exposure) == {0: 0.75, 1: 0.2, 2: 1.2}
    assert warned(findings, "1 hour(s) lack the rain of some rows")


def test_daylight_saving_is_taken_out(tmp_path):
    times = pd.date_range("2021-03-27 01:00", periods=72, freq="h", tz="Europe/Berlin")
    table = pd.DataFrame({"T [degC]": np.arange(1, 73) / 10, "RH [%]": 50}, times.tz_localize(None))
    path = write(tmp_path, ".csv", table.rename_axis("time"))
    exposure, findings = expose(path, columns=AIR, time_zone="Europe/Berlin", **AIR_ONLY)
    assert exposure.temperature.values[1:] - 273.15 == pytest.approx(np.arange(1, 73) / 10)
    assert "(UTC+1)" in findings.notes[0]


def test_a_typical_year_in_a_table_keeps_its_order(tmp_path):
    times = pd.date_range("2021-01-31", periods=24 * 31, freq="h")
    years = times.month.map({1: "2018", 2: "2008", 3: "2012"})
    table = pd.DataFrame({"T [degC]": np.arange(len(times)) / 100, "RH [%]": 50})
    path = write(
        tmp_path, ".csv", table.set_index((years + times.strftime("-%m-%d %H:%M")).rename("time"))
    )
    exposure, findings = expose(path, columns=AIR, **AIR_ONLY)
    assert exposure.temperature.values[:-1] - 273.15 == pytest.approx(table["T [degC]"])
    assert not warned(findings, "sorted")


def test_elapsed_hours_count_from_new_year(tmp_path):
    path = write(
        tmp_path, ".csv", "t [h],T [degC],RH [%]\n" + "".join(f"{h},{h},50\n" for h in range(24))
    )
    exposure, _ = expose(path, datetime(2020, 1, 1, 5), columns=AIR, **AIR_ONLY)
    assert exposure.temperature.at(np.zeros(1)) == pytest.approx(278.15)


@pytest.mark.parametrize(
    ("key", "quantity", "written", "column", "expected"),
    [
        ("temperature", "temperature", 50, {"unit": "degF"}, 10),
        ("temperature", "temperature", 123, {"unit": "degC", "scale": 0.1}, 12.3),
        ("wind_speed", "wind speed", 10, {"unit": "kn"}, 5.14444),
        ("wind_direction", "wind direction", 990, {"missing": 990}, np.nan),
        ("global_radiation", "global radiation", 90, {"unit": "J/cm2"}, 250),
        ("global_radiation", "global radiation", 1.8e6, {"unit": "J/m2"}, 500),
        ("sky_cover", "total sky cover", 4, {"unit": "oktas"}, 5),
        ("sky_cover", "total sky cover", 9, {"unit": "oktas"}, np.nan),
        ("rain", "rain", 0.1, {"unit": "in"}, 2.54),
        ("rain", "rain", -999, {"unit": "mm"}, np.nan),
    ],
)
def test_units_and_codes_of_a_column(tmp_path, key, quantity, written, column, expected):
    columns = AIR | {key: {"column": "x", **column}}
    weather = load_weather(
        WeatherSurface(file=station(tmp_path, x=written), columns=columns, azimuth=0)
    )
    assert weather.values(quantity) == pytest.approx(expected, rel=1e-5, nan_ok=True)


@pytest.mark.parametrize("accumulated", ["daily", True])
def test_running_totals_are_refused_until_declared(tmp_path, accumulated):
    depth = np.random.default_rng(0).uniform(0.1, 1, (4, 24)).round(1)
    path = station(tmp_path, rows=96, **{"P [mm]": depth.cumsum(axis=1).ravel()})
    with pytest.raises(InputError, match="as a running total does"):
        on_roof(path)
    exposure, _ = on_roof(path, columns={"rain": {"column": "P", "accumulated": accumulated}})
    assert HOUR * exposure.striking_rain.values[1:-1] == pytest.approx(depth.ravel()[1:])


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ({"x": 5}, {"columns": {"temperature": "x"}}, "gives no unit.*K, degC, degF"),
        (
            {"x": 280},
            {"columns": {"temperature": unit("x", "degC")}},
            "check the 'unit' of column 'x'",
        ),
        ({"x": 0.8}, {"columns": {"relative_humidity": unit("x", "%")}}, "'unit: fraction'"),
        (
            {"x": 30},
            {"columns": {"relative_humidity": None, "dew_point": unit("x", "degC")}},
            "the dew point",
        ),
        ({}, {"columns": {"rain": None}}, "name its column under 'columns'"),
        ({}, {"columns": {"rain": unit("P", "mm/h", accumulated=True)}}, "is a rate"),
        ({"x": 0}, {"sun": True, "columns": {"global_radiation": unit("x", "W/m2")}}, "'latitude'"),
        ({"step": "3h"}, {}, "a row every 3 h"),
        ({"step": "25min"}, {}, "a row every 25 min"),
        ({"step": "10min", "rows": 3}, {}, "less than a whole hour"),
    ],
)
def test_table_refusals(tmp_path, table, keys, message):
    with pytest.raises(InputError, match=message):
        on_roof(station(tmp_path, **table), **keys)


def test_a_table_needs_its_columns_named_and_a_weather_file_does_not(tmp_path):
    with pytest.raises(InputError, match="name its 'columns'"):
        expose(station(tmp_path))
    with pytest.raises(InputError, match="tells its own columns"):
        expose(write_epw(tmp_path), columns=AIR)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"columns": {"temperature": "T"}}, "exactly one of: relative_humidity, dew_point"),
        ({"columns": AIR | {"windspeed": "v"}}, "Did you mean 'wind_speed'"),
        ({"columns": AIR | {"eastward_wind": "u"}}, "or as both"),
        ({"columns": AIR | {"rain": unit("P", "W/m2")}}, "not a unit of rain; use one of .*mm/h"),
        ({"columns": AIR | {"wind_speed": unit("v", "m/s", accumulated=True)}}, "does not add up"),
        ({"stamps": "begin"}, "no effect without 'columns'"),
        ({"site": {"latitude": 50}}, "beside 'file'"),
        ({"rain": {"column": "P"}}, "no effect without 'file'"),
        ({"rain": {"file": __file__, "unit": "mm"}}, "no effect without 'column'"),
    ],
)
def test_bad_keys_are_refused_with_the_cure(keys, message):
    with pytest.raises(ValidationError, match=message):
        WeatherSurface(file=__file__, azimuth=0, **keys)


def test_the_keys_of_a_table_round_trip():
    rain = {"file": __file__, "column": "P", "unit": "mm", "accumulated": "daily"}
    surface = WeatherSurface(file=__file__, azimuth=0, columns=ERA5_COLUMNS, rain=rain, **SITE)
    assert WeatherSurface(**surface.model_dump(mode="json", exclude_none=True)) == surface


@pytest.mark.parametrize(
    ("first", "keys", "wet", "doubted"),
    [
        ("2021-03-20 01:00", {"time_zone": "UTC+2"}, 3, False),
        ("2021-03-19 23:00", {"time_zone": "UTC"}, 3, False),
        ("2021-03-19 22:00", {"time_zone": "UTC", "stamps": "begin"}, 3, False),
        ("2021-03-20 01:00", {}, 3, False),
        ("1999-03-20 01:00", {"time_zone": "UTC+2"}, 3, True),
    ],
)
def test_rain_from_a_second_file_falls_in_its_own_hour(tmp_path, first, keys, wet, doubted):
    rain = {"file": station(tmp_path, first, rows=24), "column": "P", "scale": 2, **keys}
    exposure, findings = expose(write_epw(tmp_path, place="45,30,2", rain=999), rain=rain, **ROOF)
    assert wet_hours(exposure) == {wet: 2}
    assert warned(findings, "another year's wind") == doubted
    assert not warned(findings, "missing")


def test_a_second_file_of_several_years_gives_the_year_of_the_weather(tmp_path):
    times = pd.date_range("2020-03-19", "2021-03-22", freq="h", name="time")
    gauge = write(
        tmp_path, ".csv", pd.DataFrame({"P [mm]": (times.hour == 5) * (times.year - 2019)}, times)
    )
    exposure, _ = expose(write_epw(tmp_path), rain={"file": gauge, "column": "P"}, **ROOF)
    assert wet_hours(exposure) == {4: 2}


def test_a_whole_year_of_rain_in_another_zone_loses_no_hour(tmp_path):
    year = sound_year()
    rain = {"file": write(tmp_path, ".csv", as_era5(year).tp.shift(freq="-5h").to_frame())}
    rain |= {"column": "tp", "unit": "m", "time_zone": "UTC+4"}
    exposure, findings = expose(write_epw(tmp_path, as_epw(year)), rain=rain, **ROOF)
    expected = np.roll(year.rain, -9) * (year.temperature >= 0)
    assert HOUR * exposure.striking_rain.values[:-1] == pytest.approx(expected.to_numpy())
    assert not findings.warnings


def test_a_second_file_may_be_weather_but_must_cover_the_days(tmp_path):
    dry, wet = write_epw(tmp_path, hours=48), write_epw(tmp_path, hours=48, rain={30: 4})
    assert wet_hours(expose(dry, rain={"file": wet}, **ROOF)[0]) == {30: 4}
    with pytest.raises(InputError, match="rain is missing in 24 of 48 hours"):
        expose(dry, rain={"file": write_epw(tmp_path, rain=1)})
    with pytest.raises(InputError, match="covers none of the days"):
        expose(dry, rain={"file": station(tmp_path), "column": "P"})


def test_too_much_weather_is_refused(tmp_path):
    head = as_wac(sound_year(1)).partition("TA\t")[0] + "TA\tHREL\tRN\tWS\tWD\n"
    with pytest.raises(InputError, match="exceed the limit"):
        expose(write(tmp_path, ".wac", head + "1\t1\t1\t1\t1\n" * 801_000))
    text = epw_text(hours=120, month=lambda row: 1 + 11 * (row % 2), day=1)
    with pytest.raises(InputError, match="limit of 50 years"):
        expose(write_epw(tmp_path, text))


SUN = {"global radiation": 9, "diffuse radiation": 10, "direct radiation": 11}
PUBLISHED = {
    "Jokioinen_2011_RCP85-2080.wac": (
        {},
        12,
        {"temperature": 0, "relative humidity": 1, "wind speed": 2, "wind direction": 3, "rain": 4,
         "direct horizontal radiation": 5, "diffuse radiation": 6, "infrared": 7},
    ),
    "Vantaa-07.prn": (
        {"latitude": 60.33, "longitude": 24.96, "time_zone": "UTC+2", "columns": {
            "temperature": "Temperature", "relative_humidity": "Relative_humidity",
            "wind_speed": "Wind_speed", "wind_direction": "Wind_direction", "rain": "Precipitation",
            "global_radiation": 10, "diffuse_radiation": 11, "direct_normal": 12}},
        4,
        {"temperature": 5, "relative humidity": 6, "wind speed": 7, "wind direction": 8,
         "rain": 12, **SUN},
    ),
    "TRY2015.dat": (
        {"latitude": 50.8, "longitude": 6.05, "time_zone": "UTC+1", "rain": False, "columns": {
            "temperature": unit("t", "degC"), "relative_humidity": unit("RF", "%"),
            "wind_speed": unit("WG", "m/s"), "wind_direction": "WR", "infrared": unit("A", "W/m2"),
            "direct_horizontal": unit("B", "W/m2"), "diffuse_radiation": unit("D", "W/m2")}},
        34,
        {"temperature": 5, "wind direction": 7, "wind speed": 8, "relative humidity": 11,
         "direct horizontal radiation": 12, "diffuse radiation": 13, "infrared": 14},
    ),
    "Shanghai-Hongqiao_1956_2023_TMYx.epw": (
        {},
        8,
        {"temperature": 6, "relative humidity": 8, "infrared": 12, "global radiation": 13,
         "direct radiation": 14, "diffuse radiation": 15, "wind direction": 20, "wind speed": 21,
         "rain": 33},
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_files_equal_a_separate_parse_and_drive_a_run(name):
    keys, skipped, positions = PUBLISHED[name]
    outside = {"file": shared(f"data/other_formats/{name}"), **keys}
    weather = load_weather(WeatherSurface(azimuth=0, **outside))
    plain = np.loadtxt(
        outside["file"], delimiter="," if name.endswith("epw") else None, skiprows=skipped,
        usecols=list(positions.values()), encoding="latin-1",
    )  # fmt: skip
    plain = np.roll(plain, -name.startswith("Vantaa"), axis=0)  # its first row ends the year
    for quantity, column in zip(positions, plain.T, strict=True):
        percent = quantity == "relative humidity" and name.endswith("wac")
        assert weather.values(quantity) == pytest.approx(column * (100 if percent else 1), abs=1e-9)
    assert np.ptp(brick_wall(outside, "30 d")) > 0


@pytest.mark.parametrize("name", ["german.dat", "mon.csv"])
def test_the_small_tables_are_two_days_of_january(name):
    columns = {"temperature": unit(4 + name.endswith("csv"), "degC")}
    columns["relative_humidity"] = unit(5 + name.endswith("csv"), "%")
    _, findings = expose(shared(f"faults/files/{name}"), columns=columns, **AIR_ONLY)
    assert "48 hours from 01 Jan 00:00 to 03 Jan 00:00" in findings.notes[0]


@pytest.mark.parametrize(
    ("name", "hours", "celsius"),
    [("half_hourly.epw", 24, "15 to 15"), ("site.wac", 8, "-3 to 4.8")],
)
def test_the_small_weather_files_are_described(name, hours, celsius):
    summary, _, temperature, *_ = describe_weather(shared(f"faults/files/{name}"))
    assert f" {hours} hours from" in summary
    assert celsius in temperature


def test_the_figure_shows_the_worst_orientation_and_what_is_missing(tmp_path):
    path = write_epw(tmp_path, hours=48, rain=5, speed=4, direction=250, total=9999, direct=9999)
    page = plot_weather(WeatherSurface(file=path, azimuth=190))
    assert "most facing 250°: 67.2; at the case's 190°: 33.6" in page.axes[-2].get_title()
    assert [text.get_text() for text in page.axes[3].texts] == ["Missing or unusable"]
    assert "case" not in plot_weather(path).axes[-2].get_title()


@pytest.mark.parametrize("kind", ["epw", "tmy3"])
def test_a_plain_file_is_read_the_short_way_with_the_same_result(tmp_path, monkeypatch, kind):
    path = bundled_file("sand_point")
    if kind == "epw":
        path = write(tmp_path, ".epw", as_epw(sound_year()))
    with monkeypatch.context() as patch:
        patch.delattr(cells, "read_cells")
        short = read_rows(FileVersion.of(path), Layout())
    monkeypatch.setattr(cells, "_read_plain", lambda *_: None)
    long = read_rows(FileVersion.of(path), Layout())
    assert short.columns.keys() == long.columns.keys()
    for name, column in long.columns.items():
        np.testing.assert_array_equal(short.columns[name].numbers, column.numbers)
    for name in ("lines", "years", "stamps"):
        np.testing.assert_array_equal(getattr(short, name), getattr(long, name))


def test_the_last_exposure_serves_only_where_nothing_has_changed(tmp_path):
    path, gauge = write_epw(tmp_path, hours=48), tmp_path / "rain.csv"
    times = pd.date_range("2021-03-20 01:00", periods=48, freq="h", name="time")
    keys = {**ROOF, "rain": {"file": gauge, "column": "P"}}

    def found(start=None, **changes):
        exposure = expose(path, start, **keys | changes)[0]
        return exposure.temperature.values.max(), exposure.rain.values.max(), exposure.rain.times[0]

    pd.DataFrame({"P [mm]": 1.0}, times).to_csv(gauge)
    seen = [found(), found(tilt=45), found(), found(datetime(2021, 3, 20, 6)), found()]
    assert seen[0] == seen[2] == seen[4]
    pd.DataFrame({"P [mm]": 2.25}, times).to_csv(gauge)
    seen.append(found())
    path.write_text(epw_text(hours=48, temperature=11.25), encoding="utf-8")
    seen.append(found())
    assert len(set(seen)) == 5

"""The summary and the page: what they say, and that users' text stays text."""

import base64
from datetime import datetime
from html.parser import HTMLParser

import numpy as np
import pytest
from support import ROOT
from verdict_results import in_time, made_result

from hamsolver import InputError, build_case, load_case, open_result, simulate, write_result
from hamsolver.analysis.verdict import judge
from hamsolver.plots.dates import date_ticks
from hamsolver.plots.maps import MOST_COLUMNS, plot_map
from hamsolver.plots.panels import outline
from hamsolver.report.basis import not_modelled
from hamsolver.report.inputs import input_groups
from hamsolver.report.page import write_report
from hamsolver.report.reading import Reading
from hamsolver.report.summary import summarise
from hamsolver.report.tables import balance_table
from hamsolver.report.wording import number

ODD_NAME = '<script>砖 $\\x$ "q" {{ 1 }}'
NOTE = "SYNTHETIC <b>data</b>"
HOURS = np.arange(3 * 8760 + 1)


def said(result):
    return " ".join(summarise(result).split())


class Page(HTMLParser):
    def __init__(self, result, folder):
        super().__init__()
        self.tags, self.text = [], ""
        write_report(result, folder / "page.html")
        self.feed((folder / "page.html").read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def attributes(self, *names):
        return [found[name] for _, found in self.tags for name in names if name in found]


@pytest.fixture(scope="module")
def wall(tmp_path_factory):
    """A result whose boundary record has been deleted since."""
    folder = tmp_path_factory.mktemp("private")
    (record := folder / "air.csv").write_text("time [h],T [degC]\n0,5\n240,10\n")
    case = {
        "model": "capillary",
        "note": NOTE,
        "duration": "10 d",
        "layers": [
            {"name": ODD_NAME, "material": "rammed_earth", "thickness": "300 mm"},
            {"material": "air", "thickness": "20 mm"},
            {"sd": "2 m"},
            {"material": "wood_fibre", "thickness": "80 mm"},
        ],
        "initial": {"temperature": "20 degC", "relative_humidity": "60 %"},
        "outside": {
            "type": "fixed",
            "temperature": {"file": str(record), "column": "T"},
            "relative_humidity": "85 %",
        },
        "inside": {"type": "sealed"},
        "output": {"every": "3 h"},
    }
    write_result(simulate(build_case(case)), folder / "wall.nc")
    record.unlink()
    return open_result(folder / "wall.nc").assign_attrs(warnings="First doubt\nSecond doubt")


@pytest.fixture(scope="module")
def page(wall, tmp_path_factory):
    return Page(wall, tmp_path_factory.mktemp("page"))


@pytest.fixture(scope="module")
def dimensionless():
    return simulate(load_case(ROOT / "config/cases/verification.yaml"))


@pytest.mark.parametrize(
    ("water", "headline"),
    [
        (1 + 9 * np.exp(-HOURS / 720), "No limit is near. The wall dries in 69.1 d."),
        (9 - HOURS / 8760, "The wall is still drying after 3 years."),
        (1 + HOURS / 8760, "Not settled: a gains 1 kg/m² a year"),
        (0 * HOURS, "Settled: the last year changed the water by 0 kg/m²"),
    ],
)
def test_the_headline_tells_how_the_water_develops(water, headline):
    assert headline in said(made_result(HOURS, layer_water=in_time(water)))


def test_a_layer_that_gathers_water_shows_though_the_total_barely_moves():
    text = said(made_result(HOURS, layer_water=[100, 1] + in_time(HOURS / 8760) * [0, 0.2]))
    assert "Not settled: b gains 0.2 kg/m² a year, and is not slowing" in text


@pytest.mark.parametrize("peak_day", [0, 180, 270])
def test_the_water_is_described_whatever_the_season_of_the_start(peak_day):
    water = 2 + np.cos(2 * np.pi * (HOURS / 24 - peak_day) / 365)
    text = said(made_result(HOURS, layer_water=in_time(water * (HOURS > 0))))
    assert "holds 2 to 6 kg/m² of water, 4 on average" in text
    assert "takes up" not in text


@pytest.mark.parametrize(
    ("humidity", "fails", "place"),
    [
        ([1, 0.5, 0.5, 0.5, 0.5, 0.5], False, "on the outside surface"),
        ([1, 1, 0.5, 0.95, 0.5, 0.5], True, "on the outer face of b, 100 mm deep"),
        ([0.5, 0.5, 0.5, 0.5, 0.5, 0.97], True, "on the inside surface"),
        ([0.5, 0.5, 0.5, 0.5, 0.85, 0.5], False, "in b, 150 mm deep"),
    ],
)
def test_mould_is_told_with_its_place_and_fails_only_where_it_counts(humidity, fails, place):
    text = said(made_result(HOURS[:8761], humidity=humidity, materials=("paper", "paper")))
    assert ("The wall fails on mould. The mould index is" in text) == fails
    assert place in text.partition("Harmful or not")[2].partition(" Humidity ")[0]


def test_a_short_or_coarse_run_gives_no_all_clear():
    short = said(made_result(np.arange(241)))
    assert "the run does not cover all seasons" in short
    assert "Settling Not judged" in short
    assert "This run cannot tell whether the wall is safe." in short
    assert "On mould, water build-up, frost and condensate: the output is too coarse" in said(
        made_result(HOURS[::240])
    )


def test_summary_and_page_show_warnings_notes_and_assumptions(wall, page):
    expected = ["First doubt", "Second doubt", "output every 3 h", NOTE, "rammed_earth: mu, w80"]
    for text in (said(wall), page.text.partition("The wall\n")[0]):
        assert [phrase for phrase in expected if phrase not in text] == []


def test_a_mould_class_that_stands_in_counts_as_assumed():
    text = said(made_result([0, 1], materials=("board", "pine")))
    assert text.endswith("Assumed board: mould_class")


def test_users_text_stays_text(wall, page):
    assert ODD_NAME in summarise(wall)
    assert ODD_NAME in page.text
    assert f"{ODD_NAME} 300 mm rammed earth" in page.text
    assert "script" not in [tag for tag, _ in page.tags]


def test_the_page_holds_its_pictures_and_refers_to_no_other_file(page):
    assert all(link.startswith("data:") for link in page.attributes("src", "href"))
    pictures = [base64.b64decode(source.partition(",")[2]) for source in page.attributes("src")]
    assert {picture[1:4] for picture in pictures} == {b"PNG"}
    assert "air.csv" in page.text
    assert "private" not in page.text


def test_the_wall_is_drawn_to_scale(page):
    layers = [found for tag, found in page.tags if tag == "rect" and "x" in found]
    earth, air, membrane, fibre = (float(each["width"]) for each in layers)
    assert (earth / fibre, air / fibre) == pytest.approx((300 / 80, 20 / 80), rel=1e-2)
    assert 0 < membrane < air / 5


def test_the_dimensionless_model_is_reported_without_units(dimensionless, tmp_path):
    for text in (said(dimensionless), Page(dimensionless, tmp_path).text):
        assert "Water goes from 1 to 1.08" in text
        assert "kg/" not in text


def test_the_moisture_content_model_is_reported_without_mould(tmp_path):
    state = {"temperature": "20 degC", "moisture_content": 0.1}
    earth = {"density": 1700, "heat_capacity": 650, "d_theta": 1e-7, "d_t": 0, "k_t": 1, "k_tm": 0}
    case = {
        "model": "moisture_content",
        "duration": "10 d",
        "materials": {"earth": earth},
        "layers": [{"material": "earth", "thickness": 0.1}],
        "initial": state | {"moisture_content": 0.3},
        "outside": {"type": "fixed", **state},
        "inside": {"type": "sealed"},
    }
    result = simulate(build_case(case))
    # The slowest mode leaves a tenth at 4 L² / (π² D) ln(80 / π²) = 0.98 d, or 23.6 h.
    for text in (said(result), Page(result, tmp_path).text):
        assert "The wall dries in 23.5" in text
        assert "Mould" not in text


def test_a_long_map_shows_means_over_whole_days():
    hours = np.arange(30 * 8760 + 1)
    result = made_result(hours, celsius=in_time(10 + 8 * np.sin(2 * np.pi * hours / 24)))
    shown = plot_map(result, "temperature").axes[0].images[0].get_array()
    assert shown.shape[1] <= MOST_COLUMNS
    np.testing.assert_allclose(shown, 10, atol=1e-5)


def test_a_page_that_cannot_be_written_is_refused_by_name(dimensionless, tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(InputError, match=r"page\.html: cannot be written"):
        write_report(dimensionless, tmp_path / "taken" / "page.html")


def test_the_page_is_true_to_what_the_case_includes(page):
    case = {
        "model": "capillary",
        "duration": "10 d",
        "layers": [
            {"material": "brick", "thickness": 0.1},
            {"name": "gap", "material": "air", "thickness": 0.03, "air_changes_per_hour": 5},
            {"material": "wood_fibre", "thickness": 0.1},
            {"material": "variable_retarder"},
        ],
        "sources": [{"type": "moisture", "layer": "wood_fibre", "rate": "0.1 mm/d"}],
        "ice": True,
        "initial": {"temperature": 293, "relative_humidity": 0.6},
        "outside": {"type": "weather", "azimuth": 0},
        "inside": {"type": "indoor"},
    }
    run = Reading(judge(simulate(build_case(case))))
    rows = {name: amounts for name, *amounts in balance_table(run)}
    assert rows["In by moisture"][0] == "+1"
    assert rows["Unexplained"] == ["0", "0"]
    assert "In by gap" in rows
    for left_out in ("water stays liquid", "Ventilation of the air layer"):
        assert left_out in page.text
        assert left_out not in " ".join(not_modelled(run))
    entries = {(group.title, e.key): e.value for group in input_groups(run) for e in group.entries}
    assert entries["Source moisture", "rate"] == "0.1 mm/d"
    assert entries["Assessment", "din_68800.product"] == "18 %"


def test_a_check_that_a_result_cannot_have_is_named(page):
    assert "Not made: it needs air on both sides." in page.text
    assert "not checked against the text of the standards" in page.text


@pytest.mark.parametrize(
    ("value", "text"),
    [(-1.73e-8, "0"), (0.000123456, "0.000123"), (9.9996, "10"), (100, "100"), (12345.6, "12,346")],
)
def test_numbers_have_sensible_digits(value, text):
    assert number(value) == text


@pytest.mark.parametrize(
    ("days", "real_years", "day", "label"),
    [(1825, True, 457, "Jan\n2022"), (365, False, 92, "Jan\nyear 2"), (10, True, 2, "3 Oct")],
)
def test_dates_stand_where_they_belong(days, real_years, day, label):
    assert date_ticks(datetime(2020, 10, 1), 0, days, real_years=real_years)[day] == label


@pytest.mark.parametrize("count", [5, 8_000, 87_601, 262_799])
def test_the_outline_of_a_long_line_keeps_its_ends_and_its_spikes(count):
    generator, times = np.random.default_rng(count), np.arange(float(count))
    values = generator.random(count)
    spikes = np.arange(3, count, max(count // 100, 1))
    values[spikes] = generator.choice([-5, 5], len(spikes))
    kept, shown = outline(times, values)
    assert len(kept) < 5000
    assert (np.diff(kept) > 0).all()
    assert {0, *spikes, count - 1} <= set(kept)
    assert (shown == values[kept.astype(int)]).all()

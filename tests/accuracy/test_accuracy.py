"""The references and measures behind the paper's tables."""

import itertools

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from solver_cases import DAY, reference, run_example
from support import ROOT

import hamsolver
from hamsolver.accuracy import runge_kutta, spectral
from hamsolver.accuracy.errors import correct_digits, error_along_x, uniform_error
from hamsolver.case.loading import changed_case
from hamsolver.paper.measurement import compare
from hamsolver.paper.sweep import combine
from hamsolver.records.schema import Record
from hamsolver.schemes import driver
from hamsolver.study import timing

CASES = ROOT / "config/cases"


def test_the_measures_of_error():
    error = np.array([[3.0, 1.0], [-4.0, 1.0]])
    assert error_along_x(error) == pytest.approx([12.5**0.5, 1])
    assert uniform_error(error) == pytest.approx(12.5**0.5)
    assert correct_digits(np.array([[9, 9], [2.002, 1.0001]]), np.array([[1, 1], [2, 1]])) == (
        pytest.approx(3)
    )


def test_the_spectral_reference_matches_an_independent_one():
    case = hamsolver.load_case(CASES / "verification.yaml")
    known = reference("verification").query("time > 0").pivot(index="time", columns="x")
    found = spectral.solve(case, known.index.values, known.u.columns.values, *spectral.COARSE)
    assert spectral.applies_to(case)
    assert np.abs([found["u"] - known.u, found["v"] - known.v]).max() < 1e-8


@pytest.mark.parametrize(
    "changes", [{"materials.mat1.k_t": {"polynomial": [1, 1]}}, {"inside": {"type": "sealed"}}]
)
def test_the_spectral_reference_declines_other_cases(changes):
    assert not spectral.applies_to(hamsolver.load_case(CASES / "verification.yaml", changes))


def test_the_runge_kutta_reference_is_what_euler_converges_to():
    changes = {"duration": "1 d", "output.every": "6 h"}
    case = hamsolver.load_case(CASES / "paper_wall.yaml", changes)
    coarse, fine = (each["temperature"] for each in runge_kutta.solve_twice(case, np.array([DAY])))
    euler = [
        run_example("paper_wall", changes | {"scheme": {"name": "euler", "explicit_step": step}})
        .temperature[-1]
        .values
        for step in (2, 1)
    ]
    error = np.abs(euler[1] - fine).max()
    assert np.abs(2 * euler[1] - euler[0] - fine).max() < error / 100
    assert np.abs(coarse - fine).max() < error / 10


def test_ratios_to_euler_and_their_warnings():
    table = pd.DataFrame(
        {
            "scheme": ["euler", "rkl", "rkc"],
            "steps": [1000, 5, 10],
            "cpu_seconds": [4.0, 0.4, 0.5],
            "cpu_ratio": [1, 0.11, 0.12],
            "eps_inf_heat": [1, 1, 0.09],
        }
    ).assign(duration=2 * DAY, model="moisture_content", stages=None, eps_inf_moisture=1)
    table = table.assign(step=1, scd_heat=1, scd_moisture=1)
    table = table.assign(reference_uncertainty_heat=0.01, reference_uncertainty_moisture=0.01)
    sweep = combine({"RE": table.assign(cpu_ratio_low=0.1, cpu_ratio_high=1)})
    assert list(sweep.rho_cpu) == pytest.approx([100, 11, 12])
    assert list(sweep.rho_steps) == pytest.approx([100, 0.5, 1])
    assert list(sweep.cpu_seconds_per_day) == pytest.approx([2, 0.2, 0.25])
    assert ["reference" in each for each in sweep.warning] == [False, False, True]


@pytest.mark.parametrize(
    ("timings", "runs"), [([1.5], 1), ([0.3, 0.2, 0.1, 0.101, 0.15, 0.1015, 0.01], 6)]
)
def test_short_runs_are_repeated_until_three_agree(monkeypatch, timings, runs):
    results = (xr.Dataset(attrs={"cpu_seconds": each}) for each in timings)
    monkeypatch.setattr(timing, "simulate", lambda _: next(results))
    timed = timing.simulate_timed(None)
    assert (timed.cpu_runs, timed.cpu_seconds) == (runs, min(timings[:runs]))


def test_a_ratio_taken_in_turns_does_not_feel_a_load_that_comes_and_goes(monkeypatch):
    """Here an evaluation costs what the load of the moment makes it, from one to three units."""
    case = hamsolver.load_case(CASES / "verification.yaml", {"scheme.name": "rkl"})
    yardstick = {"scheme.name": "euler"}
    loads, real = (2 + np.sin(turn / 15) for turn in itertools.count()), driver.stretches

    def under_load(problem, scheme, run):
        done = 0
        for _ in real(problem, scheme, run):
            yield (run.clock.evaluations - done) * next(loads)
            done = run.clock.evaluations

    own, other = (
        hamsolver.simulate(changed_case(case, each)).evaluations for each in ({}, yardstick)
    )
    monkeypatch.setattr(driver, "STRETCH", 10_000)
    for module in (driver, timing):
        monkeypatch.setattr(module, "stretches", under_load)
    timed = timing.simulate_timed(case, yardstick)
    assert timed.cpu_ratio_low <= timed.cpu_ratio <= timed.cpu_ratio_high
    assert [timed.cpu_ratio_low, timed.cpu_ratio_high] == pytest.approx([own / other] * 2, rel=0.02)


def test_a_sensor_with_a_known_offset_gives_that_bias(tmp_path):
    result = run_example("mid_wall", {"duration": "2 d", "output.probes": [0.15]})
    celsius = result.probe_temperature[:, 0] - 273.15 - 0.5
    pd.DataFrame({"t [h]": result.time / 3600, "T [degC]": celsius}).to_csv(
        tmp_path / "sensor.csv", index=False
    )
    errors, _ = compare(
        {"a": result}, {"temperature": Record(file=tmp_path / "sensor.csv", column="T")}
    )
    assert (errors.rmse[0], errors.bias[0]) == pytest.approx((0.5, 0.5))

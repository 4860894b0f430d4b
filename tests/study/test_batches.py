"""What a batch's job saves itself, and that this changes nothing."""

import subprocess
import sys

import numpy as np
import pytest
from support import ROOT

import hamsolver
from hamsolver.analysis.verdict import judge
from hamsolver.compiler import Kernel
from hamsolver.compiler.arguments import flatten
from hamsolver.simulation import draft
from hamsolver.study.kernels import compile_group

WALL = ROOT / "config/cases/brick_wall.yaml"


def wall(**changes):
    return hamsolver.load_case(WALL, {"duration": "1 year", **changes})


def test_a_draft_gets_the_verdict_of_the_file(tmp_path):
    drafted = draft(case := wall())
    metrics = judge(drafted, case).flat_metrics()
    hamsolver.write_result(drafted.dataset, tmp_path / "wall.nc")
    stored = judge(hamsolver.open_result(tmp_path / "wall.nc")).flat_metrics()
    assert len(metrics) > 50
    np.testing.assert_equal(metrics, stored)


def test_a_case_that_keeps_only_metrics_needs_no_xarray():
    script = f"""
import sys; sys.modules["xarray"] = sys.modules["pandas"] = None
import hamsolver
from hamsolver.study.solving import _outcome
print(_outcome(hamsolver.load_case({str(WALL)!r}, {{"duration": "1 year"}}), "wall")["status"])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "ok\n"


@pytest.mark.parametrize("duration", ["20 d", "1 year"])
def test_the_job_that_compiles_leaves_nothing_to_the_batches(monkeypatch, duration):
    called, bound = [], Kernel.bound

    def noting(kernel, *arguments):
        called.append((kernel.function.__qualname__, flatten(arguments, [])))
        return bound(kernel, *arguments)

    monkeypatch.setattr(Kernel, "bound", noting)
    compile_group("capillary_implicit")
    ahead = set(called)
    judge(draft(wall(duration=duration, **{"initial.relative_humidity": 0.97})))
    assert not [name for name, form in called if (name, form) not in ahead]


def test_cases_share_their_materials_only_while_those_are_alike():
    first, second = wall(), wall(**{"outside.azimuth": 90})
    assert first.materials["brick"] is second.materials["brick"]
    assert first.materials is not second.materials
    assert wall(**{"materials.brick.density": 1234}).materials["brick"].density == 1234
    for _ in range(2):
        with pytest.raises(hamsolver.InputError, match=r"materials\.brick\.density"):
            wall(**{"materials.brick.density": -1})

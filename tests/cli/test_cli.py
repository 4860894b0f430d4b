"""The command line."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest
from workflow_runs import call, environment, retrofit, write_studies, write_weather

from hamsolver import cli, open_result

HAMSTAD5 = "config/cases/hamstad5.yaml"


@pytest.fixture
def hamsolver(project, monkeypatch, capsys):
    def command(*arguments, status=0):
        monkeypatch.setattr(sys, "argv", ["hamsolver", *arguments])
        found, shown = cli.exit_status(), capsys.readouterr()
        assert found == status, shown.err
        return shown.err if status else shown.out

    return command


def test_run_applies_its_changes_and_ends_with_a_verdict(hamsolver):
    shown = hamsolver(
        "run", HAMSTAD5, "-o", "new/a b.nc", "--set", "layers.insulation.thickness=8cm"
    )
    assert "mould" in shown.lower()
    assert open_result("new/a b.nc").thickness[-1] == 0.08
    hamsolver("report", "new/a b.nc")
    assert "insulation" in Path("new/a b.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "absent.yaml"], "absent.yaml: cannot be read"),
        (["run", HAMSTAD5, "--set", "duratoin=1 d"], "Did you mean 'duration'?"),
        (["run", HAMSTAD5, "--set", "scheme={name: euler, explicit_step: 1 h}"], "A safe step is"),
        (["run", HAMSTAD5, "-o", HAMSTAD5], "give a name ending in .nc"),
        (["run", HAMSTAD5, "-o", "Snakefile/out.nc"], "cannot be written"),
        (["run", "config/config.yaml"], "snakemake --configfile"),
        (["report", HAMSTAD5], "give a file from hamsolver run"),
        (["check", "config/config.yaml", "--set", "a=1"], "--set changes a case"),
        (["materials", "brik"], "Did you mean 'brick'?"),
        (["materials", "--plot", "curves.doc"], "ending in .png"),
        (["solve"], "No such command"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(hamsolver, project, arguments, message):
    before = {path: path.stat().st_mtime_ns for path in project.rglob("*")}
    assert message in hamsolver(*arguments, status=2)
    assert {path: path.stat().st_mtime_ns for path in project.rglob("*")} == before


def test_a_failed_simulation_exits_with_1_and_leaves_no_result(hamsolver):
    assert "stalled at t =" in hamsolver(
        "run", HAMSTAD5, "--set", "scheme.max_evaluations=20", status=1
    )
    assert not Path("hamstad5.nc").exists()


def test_check_tells_how_each_kind_of_file_is_read(hamsolver, project):
    write_weather(project / "site.epw")
    write_studies(project, s=retrofit(), t={"case": "config/cases/paper_wall.yaml"})
    assert "8,760" in hamsolver("check", "site.epw")
    assert "T outside" in hamsolver("check", "config/cases/stand_in_record.csv")
    shown = hamsolver("check", "config/cases/brick_wall.yaml", "--set", "outside.file=site.epw")
    assert "insulation: 60 mm of wood_fibre" in shown
    assert "site.epw" in shown
    shown = hamsolver("check", "mine.yaml")
    assert "s: 2 cases, 2 to solve; varies layers.insulation.thickness" in shown
    assert "stand_in_record.csv" in shown
    assert not (project / "results").exists()


def test_materials_are_listed_with_their_sources_and_drawn(hamsolver):
    assert "calcium_silicate" in hamsolver("materials")
    assert "assumed" in hamsolver("materials", "rammed_earth", "--plot", "curves.svg")
    assert "<svg" in Path("curves.svg").read_text(encoding="utf-8")


def test_init_never_replaces_a_changed_file(hamsolver, project):
    hamsolver("init", ".")
    (project / "Snakefile").unlink()
    (project / "config/config.yaml").write_text("mine")
    assert "nothing was written" in hamsolver("init", ".", status=2)
    assert (project / "config/config.yaml").read_text() == "mine"
    assert not (project / "Snakefile").exists()


def test_help_imports_no_numerical_library(project):
    imported = call(project, sys.executable, "-X", "importtime", "-m", "hamsolver", "--help")
    assert "click" in imported
    assert not any(name in imported for name in ("numpy", "pydantic", "numba"))


def test_a_long_run_shows_progress_and_stops_on_ctrl_c(project):
    slow = ["--set", "scheme={name: euler, explicit_step: 0.4}"]
    command = ["hamsolver", "run", "config/cases/paper_wall.yaml", *slow]
    with subprocess.Popen(
        command,
        env=environment(),
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell may ignore it
    ) as running:
        assert any(line.startswith("Solving") for line in running.stderr)
        running.send_signal(signal.SIGINT)
        rest = running.stderr.read()
    assert running.returncode == 130
    assert "Traceback" not in rest
    assert not list(project.glob("*.nc"))

"""The released version, as a yardstick within the same run."""

import compileall
import io
import json
import os
import subprocess
import sys
import tarfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks.timing import ROOT

RELEASED = "a1377fe"  # 1.1.0

_TIMER = """
import json, sys, time
import hamsolver
cases = [hamsolver.build_case(case) for case in json.load(sys.stdin)]
hamsolver.simulate(cases[0])
for case in cases:
    began = time.thread_time()
    stepping = hamsolver.simulate(case).attrs["cpu_seconds"]
    print(stepping, time.thread_time() - began)
"""


@cache
def released_tree() -> Path:
    """Its files, from git's history. Put the folder on PYTHONPATH to run it."""
    folder = ROOT / "results/_work/released" / RELEASED
    if not (folder / "pyproject.toml").exists():
        archive = subprocess.run(
            ["git", "archive", RELEASED], cwd=ROOT, capture_output=True, check=True
        )
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
    for tree in (folder, ROOT):  # as an install does, and Python may have been told not to
        compileall.compile_dir(tree / "hamsolver", quiet=1)
    return folder


def run_alone(tree: Path) -> tuple[str, ...]:
    """The command that solves and judges one case. The released version has no trials."""
    return ("run", "--no-trials") if tree == ROOT else ("run",)


def timed_in_turns(cases: Sequence[dict[str, Any]], rounds: int) -> np.ndarray:
    """By version and case, the least seconds of stepping and of all of `simulate`."""
    trees = (released_tree(), ROOT)
    return np.min([[_timed(tree, cases) for tree in trees] for _ in range(rounds)], axis=0)


def _timed(tree: Path, cases: Sequence[dict[str, Any]]) -> np.ndarray:
    with TemporaryDirectory() as elsewhere:
        lines = subprocess.check_output(
            [sys.executable, "-c", _TIMER],
            input=json.dumps(cases),
            cwd=elsewhere,
            env=os.environ | {"PYTHONPATH": str(tree)},
            text=True,
        )
    return np.loadtxt(lines.splitlines(), ndmin=2)

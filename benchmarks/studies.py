"""Whole studies through Snakemake on two cores, against the released version.

`python -m benchmarks.studies CASES` runs one size alone, a multiple of ten from 20 on.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
import yaml

from benchmarks.released import released_tree
from benchmarks.timing import ROOT, Usage, table, usage_of

CORES, ROUNDS = 2, 3
HEADER = ["Cases", "Time [s]", "Of the released [%]", "Largest process [MB]", "Stepping a core [s]"]


def _run(
    tree: Path, cases: int, *options: str, keep: str = "metrics"
) -> tuple[Usage, float | None]:
    """In a new project of that version: the usage, and the seconds of stepping on each core."""
    study = {
        "case": str(released_tree() / "config/cases/brick_wall.yaml"),
        "set": {"duration": "1 year"},
        "vary": {
            "layers.insulation.thickness": {"start": "20 mm", "stop": "120 mm", "count": 10},
            "outside.azimuth": {"start": 0, "stop": 350, "count": cases // 10},
        },
        "keep": keep,
    }
    with TemporaryDirectory() as name:
        folder, version = Path(name), {"PYTHONPATH": str(tree)}
        usage_of("hamsolver", "init", ".", cwd=folder, **version)
        (folder / "study.yaml").write_text(yaml.safe_dump({"studies": {"bench": study}}))
        arguments = (*options, "-c", CORES, "--configfile", "study.yaml")
        usage = usage_of("snakemake", *arguments, cwd=folder, **version)
        if "--dry-run" in options:
            return usage, None
        solved = pd.read_csv(folder / "results/bench/summary.csv").query("status == 'ok'")
        assert len(solved) == cases, "a case that fails would save time"
        return usage, solved["cpu_seconds"].sum() / CORES


def _compared(cases: int) -> Iterator[list[object]]:
    trees = {"released": released_tree(), "keeping metrics": ROOT}
    for tree in trees.values():
        _run(tree, 20)  # so that both have their kernels and their bytecode
    rounds = [{name: _run(tree, cases) for name, tree in trees.items()} for _ in range(ROUNDS)]
    runs = {name: min(each[name] for each in rounds) for name in trees}
    for name, (usage, stepping) in runs.items():
        share = 100 * usage.seconds / runs["released"][0].seconds
        yield [f"{cases:,}, {name}", usage.seconds, share, usage.megabytes, stepping]


def report() -> Iterator[str]:
    yield f"## Studies\n\nOne-year cases under sun and rain, on {CORES} cores."
    rows = list(_compared(1000))
    usage, stepping = _run(ROOT, 1000, keep="fields")
    rows.append(["1,000, keeping fields", usage.seconds, None, usage.megabytes, stepping])
    released, present = (_run(tree, 10_000, "--dry-run")[0] for tree in (released_tree(), ROOT))
    share = 100 * present.seconds / released.seconds
    rows.append(["10,000, dry run", present.seconds, share, present.megabytes, None])
    yield table(HEADER, rows)


if __name__ == "__main__":
    print(table(HEADER, list(_compared(int(sys.argv[1])))))

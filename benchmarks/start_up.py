"""How long the command takes, from the shell."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.released import released_tree, run_alone
from benchmarks.timing import CASES, ROOT, Usage, fastest, table, usage_of


def _against_the_released(folder: Path) -> str:
    trees = {"released.nc": released_tree(), "now.nc": ROOT}

    def usage(name: str, *arguments: object) -> Usage:
        return usage_of("hamsolver", *arguments, cwd=folder, PYTHONPATH=str(trees[name]))

    def run(name: str) -> Usage:
        return usage(name, *run_alone(trees[name]), CASES / "brick_wall.yaml", "-o", name)

    def draw(name: str) -> Usage:
        return usage(name, "report", name)

    found = {}
    for label, command in {"`run --no-trials`": run, "`report`": draw}.items():
        least = np.min([[command(name) for name in trees] for _ in range(12)], axis=0)
        found |= {f"{label} [s]": least[:, 0], f"{label}, memory [MB]": least[:, 1]}
    found["The result [MB]"] = np.array([(folder / name).stat().st_size / 1e6 for name in trees])
    rows = [(label, *both, 100 * both[1] / both[0]) for label, both in found.items()]
    return table(["The brick wall", "Released", "Now", "Of the released [%]"], rows)


def report() -> Iterator[str]:
    with TemporaryDirectory() as folder:

        def seconds(*arguments: object) -> float:
            return usage_of(
                "hamsolver", *arguments, cwd=Path(folder), HAMSOLVER_CACHE=folder
            ).seconds

        wall = CASES / "brick_wall.yaml"
        cold = seconds("run", CASES / "hamstad5.yaml")
        commands = {
            "`--help`": lambda: seconds("--help"),
            "`run`, HAMSTAD 5": lambda: seconds("run", CASES / "hamstad5.yaml"),
            "`run`, the brick wall until settled": lambda: seconds("run", wall, "--no-trials"),
            "The same, with its trials": lambda: seconds("run", wall),
        }
        warm = fastest(commands, 5)
        compared = _against_the_released(Path(folder))
    yield "## Start-up"
    yield table(["Command", "Time [s]"], [*warm.items(), ("The first `run`, which compiles", cold)])
    *_, without, with_trials = warm.values()
    yield f"Trials make the brick wall take {with_trials / without:.1f} times as long."
    yield compared

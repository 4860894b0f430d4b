"""The kernel cache, seen from separate processes that run a copy of the package."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT

KERNEL = """
from hamsolver.compiler import kernel
from hamsolver.models.factor import scaled

@kernel
def answer(x, found):
    found[0] = scaled(x) + 1
"""
HELPER = """
from hamsolver.compiler import inlined

@inlined
def scaled(x):
    return 2 * x
"""
LOGGED = "import logging, sys; logging.basicConfig(level='INFO', stream=sys.stdout)\n"
IMPORT = "import numpy; from hamsolver.tiny import answer\n"
CALL = "found = numpy.zeros(1, int); answer(10, found); print(found[0])\n"
SIMULATE = f"""
import hamsolver
case = hamsolver.load_case({str(ROOT / "config/cases/hamstad5.yaml")!r})
print(hamsolver.assess(hamsolver.simulate(case)).margin.item())
"""


def start(script, folder, **environment):
    return subprocess.Popen(
        [sys.executable, "-B", "-c", LOGGED + script],
        cwd=folder,
        env=os.environ | {name: str(value) for name, value in environment.items()},
        stdout=subprocess.PIPE,
        text=True,
    )


def outcome(process):
    """What the process printed last, and whether it compiled."""
    printed = process.communicate()[0]
    assert process.returncode == 0
    return printed.split()[-1], "Compiling" in printed


class Install:
    def __init__(self, folder):
        self.folder, self.cache = folder, folder / "cache"
        shutil.copytree(
            ROOT / "hamsolver", folder / "hamsolver", ignore=shutil.ignore_patterns("__pycache__")
        )
        self.kernel, self.helper = (
            folder / "hamsolver/tiny.py",
            folder / "hamsolver/models/factor.py",
        )
        self.kernel.write_text(KERNEL)
        self.helper.write_text(HELPER)

    def start(self, script=IMPORT + CALL, **environment):
        return start(script, self.folder, **{"HAMSOLVER_CACHE": self.cache, **environment})

    def run(self, script=IMPORT + CALL, **environment):
        return outcome(self.start(script, **environment))


@pytest.fixture
def install(tmp_path):
    return Install(tmp_path / "Wände 墙")


def test_four_processes_share_an_empty_cache_and_a_fifth_compiles_nothing(install):
    outcomes = [outcome(each) for each in [install.start() for _ in range(4)]]
    assert {answer for answer, _ in outcomes} == {"21"}
    assert any(compiled for _, compiled in outcomes)
    assert [path.suffix for path in install.cache.iterdir()] == [".kernel"]
    assert install.run() == ("21", False)


def test_a_second_simulation_compiles_nothing_and_does_without_numba():
    first, _ = outcome(start(SIMULATE, ROOT))
    without_numba = "sys.modules['numba'] = None\n"
    assert outcome(start(without_numba + SIMULATE, ROOT)) == (first, False)


def test_cached_code_that_calls_a_helper_of_numba_finds_it(install):
    helped = KERNEL.replace("scaled(x) + 1", "math.gamma(x / 2) + 0.5")
    install.kernel.write_text("import math\n" + helped)
    assert install.run() == ("24", True)
    (entry,) = install.cache.iterdir()
    assert b" numba_gamma" in entry.read_bytes().split(b"\n")[1]
    assert install.run() == ("24", False)


def test_an_edit_to_a_kernel_or_to_what_it_calls_takes_effect(install):
    install.run()
    install.helper.write_text(HELPER.replace("2 * x", "3 * x"))
    assert install.run() == ("31", True)
    install.kernel.write_text(KERNEL.replace("+ 1", "+ 2"))
    assert install.run() == ("32", True)


def test_an_edit_during_a_process_leaves_no_stale_code(install):
    edit = f"open('hamsolver/models/factor.py', 'w').write({HELPER.replace('2 * x', '3 * x')!r})\n"
    assert install.run(IMPORT + edit + CALL) == ("21", True)
    assert install.run() == ("31", True)


def test_a_damaged_entry_is_compiled_anew(install):
    install.run()
    (entry,) = install.cache.iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(whole[:-200] + bytes(200))
    assert install.run() == ("21", True)
    assert entry.read_bytes() == whole


def test_with_an_unwritable_install_and_home_a_temporary_folder_serves(install, tmp_path):
    # Not even root can make a folder where a file is, or below one.
    blocked = tmp_path / "file"
    blocked.touch()
    for package in install.folder.rglob("__init__.py"):
        package.with_name("__pycache__").touch()
    before = sorted(install.folder.rglob("*"))
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "HAMSOLVER_CACHE"), blocked / "home")
    assert install.run(TMPDIR=tmp_path, **homes) == ("21", True)
    assert install.run(TMPDIR=tmp_path, **homes) == ("21", False)
    assert sorted(install.folder.rglob("*")) == before

    (private,) = tmp_path.glob("hamsolver-*")
    assert private.stat().st_mode & 0o077 == 0
    shutil.rmtree(private)
    private.touch()
    assert install.run(TMPDIR=tmp_path, **homes) == ("21", True)

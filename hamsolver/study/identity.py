"""What makes two cases the same: their content, their data files and the solver's code."""

import hashlib
import json
from functools import cache, lru_cache
from pathlib import Path

from pydantic import BaseModel

from hamsolver.case.assessment import Assessment
from hamsolver.case.common import Case
from hamsolver.materials.schema import Material
from hamsolver.records.sheet import FileVersion

# All that a case passes through on its way to a result and its metrics. The material library is
# not among it, since a case holds the values that it took from there.
SOLVER_SOURCES = (
    *(f"{part}/**/*.py" for part in ("schema", "materials", "records", "climate", "case")),
    *(f"{part}/**/*.py" for part in ("compiler", "models", "schemes", "simulation")),
    *(f"{part}/**/*.py" for part in ("criteria", "hand_checks", "analysis", "trials")),
    "climate/**/*.toml",
    *("study/solving.py", "study/timing.py", "study/water.py"),
    *("draft.py", "metrics.py", "physics.py", "registry.py", "results.py", "units.py"),
    "version.py",
)
_NO_FILES = {float, int, bool, str, Material, Assessment}
_PACKAGE = Path(__file__).parent.parent


def digest(*parts: str | bytes) -> str:
    content = b"\0".join(part.encode() if isinstance(part, str) else part for part in parts)
    return hashlib.sha256(content).hexdigest()[:16]


@cache
def code_digest(*patterns: str) -> str:
    """Of the package's files that match these patterns."""
    files = sorted(path for pattern in patterns for path in _PACKAGE.glob(pattern))
    if not files:
        raise ValueError(f"no source file matches {patterns}")
    return digest(*(path.read_bytes() for path in files))


@lru_cache(maxsize=4096)
def _content_digest(version: FileVersion) -> str:
    return digest(version.path.read_bytes())


def file_digest(path: Path) -> str:
    return _content_digest(FileVersion.of(path))


def data_files(node: object) -> set[Path]:
    """Every file that a case, or a part of one, names at any depth."""
    files, waiting = set(), [node]
    while waiting:
        node = waiting.pop()
        if node is None or type(node) in _NO_FILES:  # as most are
            continue
        if isinstance(node, (tuple, list)):
            waiting += node
        elif isinstance(node, Path):
            files.add(node)
        elif isinstance(node, (dict, BaseModel)):
            waiting += (node if isinstance(node, dict) else vars(node)).values()
    return files


def as_json(case: Case) -> str:
    return case.model_dump_json(exclude_none=True)


def identify(case: Case, text: str, timed: object, trials: bool = False) -> str:
    """The name of a case's result, from its JSON `text`. Moving a project changes no name."""
    for path in data_files(case):
        text = text.replace(json.dumps(str(path), ensure_ascii=False), file_digest(path))
    return digest(text, code_digest(*SOLVER_SOURCES), str(timed or "") + "trials" * trials)

"""Compiling kernels ahead of the jobs that need them."""

from typing import Any

from hamsolver.case.common import Case
from hamsolver.case.loading import build_case
from hamsolver.registry import SCHEMES

_FAMILIES = {"implicit": ["implicit"], "explicit": [name for name in SCHEMES if name != "implicit"]}
_WALLS: dict[str, dict[str, Any]] = {
    "paper": {
        "model": "dimensionless",
        "numbers": {"fourier_heat": 1e-3, "fourier_moisture": 1e-3},
        "materials": {"brick": {"d_theta": 1, "k_t": 1, "c_t": 1}},
        "initial": {"u": 1, "v": 1},
    },
    "capillary": {
        "model": "capillary",
        # Damp wood, so that the verdict needs its kernels for mould and decay.
        "layers": [{"material": "osb", "thickness": 0.1}],
        "initial": {"temperature": 293, "relative_humidity": 0.98},
    },
}
_WALLS["detail"] = _WALLS["capillary"] | {"dimensions": 2}
_WALLS["steady"] = {"model": "steady_heat", "inside": {"type": "indoor"}}  # it has no kernel
_COMMON = {
    "duration": 1,
    "layers": [{"material": "brick", "thickness": 0.1}],
    "outside": {"type": "sealed"},
    "inside": {"type": "sealed"},
}


def kernel_group(case: Case) -> str:
    """Most studies need one scheme of one model, and should not wait for the others."""
    family = next(name for name, schemes in _FAMILIES.items() if case.scheme.name in schemes)
    return f"{case.kind.operator}_{family}"


def compile_group(group: str) -> None:
    from hamsolver.analysis.verdict import flat_metrics
    from hamsolver.simulation import draft

    operator, family = group.split("_")
    for scheme in _FAMILIES[family]:
        flat_metrics(draft(build_case(_COMMON | _WALLS[operator], {"scheme.name": scheme})))
    if operator == "capillary":  # a long result is in single precision, which has its own kernels
        long = {"scheme.name": _FAMILIES[family][0], "output.every": 1e-3, "grid.spacing": 3e-4}
        flat_metrics(draft(build_case(_COMMON | _WALLS[operator], long)))

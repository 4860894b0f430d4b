"""A verdict, with the words that the summary and the page use for its quantities."""

from functools import cached_property
from typing import Any

from hamsolver.analysis.verdict import Verdict
from hamsolver.materials.assumptions import assumed_keys
from hamsolver.report import wording


class Reading:
    def __init__(self, verdict: Verdict) -> None:
        self.verdict, self.result, self.case = verdict, verdict.courses.dataset, verdict.case
        self.evidence, self.dimensional = verdict.evidence, verdict.case.kind.dimensional
        self.layers = self.case.part_names("layer")
        times = [0.0] if self.case.kind.steady else self.result["time"].values
        self.solved = float(times[-1] - times[0])
        self.duration = self.evidence.assembly.years.duration if self.evidence else self.solved
        self.years = len(verdict.water.whole.yearly_accumulation)

    @property
    def carried(self) -> bool:
        return self.duration > self.solved

    @property
    def noun(self) -> str:
        return self.evidence.assembly.element if self.evidence else "wall"

    @property
    def title(self) -> str:
        return self.case.title or " | ".join(self.layers)

    @property
    def materials(self) -> dict[str, Any]:
        """Those that the wall is made of, from the outside in."""
        names = (layer.material for layer in self.case.parts)
        return {name: self.case.materials[name] for name in names if name in self.case.materials}

    @cached_property
    def assumed(self) -> dict[str, list[str]]:
        """The assumed properties of each material and membrane that has any."""
        if not self.evidence:
            return {}
        case = self.evidence.assembly.case
        listed = {name: assumed_keys(each) for name, each in self.materials.items()}
        for keys in listed.values() if not case.air_flow else ():
            keys[:] = [key for key in keys if key != "air_permeability"]
        listed |= {layer.name: list(layer.assumed) for layer in case.parts if layer.assumed}
        return {name: keys for name, keys in listed.items() if keys}

    def water(self, amount: float, *, signed: bool = False) -> str:
        return wording.amount(amount, signed=signed) + (" kg/m²" if self.dimensional else "")

    def time(self, value: float) -> str:
        return wording.span(value) if self.dimensional else f"a time of {value:.3g}"

    def length(self, value: float) -> str:
        return wording.millimetres(value) if self.dimensional else f"{value:g}"

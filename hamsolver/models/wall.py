"""A discretised wall, as the time loop and the result writer see it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from hamsolver.case.common import Case
from hamsolver.compiler import kernel
from hamsolver.findings import Findings
from hamsolver.models.forcing import pass_corner
from hamsolver.models.grid import Mesh, Points
from hamsolver.models.operator import FIXED, System
from hamsolver.physics import Array
from hamsolver.units import format_duration

SIDES = ("outside", "inside")

Variables = dict[str, Array]


@dataclass
class Problem(ABC):
    """A case on its grid, in one dimension or two."""

    LARGEST_DOUBLE_FIELD: ClassVar[int] = 500_000  # values; larger ones are in single precision

    case: Case
    system: System
    initial: Array
    findings: Findings
    default_tolerance: float
    field_names: tuple[str, ...]  # of the outputs that have a value at each point

    @abstractmethod
    def observe_start(self) -> Variables:
        """The outputs at time zero, exactly as the case gives them, in one row."""

    @abstractmethod
    def observe_at(self, times: Array, states: Array, rows: Variables) -> None:
        """Fill a row of each output for each of the states at these times."""

    @abstractmethod
    def conclude(self, times: Array, observed: Variables) -> tuple[Variables, dict[str, Any]]:
        """The result's variables and attributes. Doubts about the run go to `findings`."""

    @abstractmethod
    def format_place(self, node: int) -> str: ...

    def source_names(self) -> list[str]:
        """Of what adds heat or water within the wall, in the order of the outputs."""
        return []

    def changed_abruptly(self, observed: Variables) -> bool:
        """Whether the run met events that only a scheme with error control follows reliably."""
        events = ("rain", "runoff", "free_water", "ice_content")
        return any(observed[name].any() for name in events if name in observed)

    def format_time(self, time: float) -> str:
        return format_duration(time) if self.case.kind.dimensional else f"{time:.4g}"


@dataclass
class Wall(Problem):
    mesh: Mesh
    points: Points

    @abstractmethod
    def observe(self, states: Array, rows: Variables) -> None:
        """The same, once the fixed surfaces have their values."""

    def observe_at(self, times: Array, states: Array, rows: Variables) -> None:
        if FIXED in self.system.work.surface:
            impose_on_each(self.system, times, states)
        self.observe(states, rows)

    def fixed_gain(self, states: Array, variable: int, volumes: Array) -> Array:
        """Per side, what the node of a fixed surface has gained: the tallies count behind it."""
        ends = np.array([0, len(volumes) - 1])
        columns = variable * len(volumes) + ends
        fixed = self.system.work.surface == FIXED
        return (states[:, columns] - self.initial[columns]) * volumes[ends].sum(axis=1) * fixed

    def format_place(self, node: int) -> str:
        layer = self.case.layers[self.mesh.cell_layer[max(node - 1, 0)]]
        unit = " m" if self.case.kind.dimensional else ""
        return f"x = {self.mesh.x[node]:.4g}{unit} (layer '{layer.name}')"


@kernel
def impose_on_each(system: System, times: Array, states: Array) -> None:
    for row in range(len(times)):
        pass_corner(system.forcing, times[row])
        system.impose(times[row], states[row])


def fill(rows: Variables, observed: Variables) -> None:
    for name, values in observed.items():
        rows[name][:] = values


def balance(held: Array, entered: Sequence[Array], least_held: float = 0.0) -> tuple[Array, float]:
    """The stock that the flows do not explain, and its largest value relative to the larger of
    what is held and what is exchanged. `entered` has a running total per side."""
    residual = held - held[0] - sum(entered)
    exchanged = sum(np.abs(np.diff(total)).sum() for total in entered)
    scale = max(np.abs(held).max(), exchanged, least_held)
    return residual, float(np.abs(residual).max() / scale) if scale else 0.0


def mean_rate(times: Array, totals: Array) -> Array:
    """The rate of running totals over the interval before each time; the first repeats the next."""
    rate, intervals = np.empty(totals.shape), np.diff(times)
    for total, own in zip(totals.T, rate.T, strict=True):  # NumPy is slow along short rows
        own[1:] = np.diff(total) / intervals
    rate[0] = rate[1]
    return rate

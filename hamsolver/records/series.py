"""Boundary data as the solver takes it: SI values against seconds from the start of the run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hamsolver.physics import Array


@dataclass(frozen=True, eq=False)
class Series:
    """Values at strictly rising times, which cover the run or one `period` of it.

    Between two times the value is linear or, if `held`, stays at the earlier one: that keeps the
    totals of sun and rain. A periodic series has `times[-1] == times[0] + period`, and continues
    both ways, so `times[0]` may be any time.
    """

    times: Array
    values: Array
    held: bool = False
    period: float | None = None

    def at(self, times: Array) -> Array:
        if self.period:  # without `%`, which is ten times slower
            times = times - self.period * np.floor((times - self.times[0]) / self.period)
        if self.held:
            return self.values[np.maximum(np.searchsorted(self.times, times, "right") - 1, 0)]
        return np.interp(times, self.times, self.values)

    @cached_property
    def corners(self) -> Array:
        """Rows of time and value, without those inside constant stretches."""
        changes = self.values[1:] != self.values[:-1]
        keep = np.ones(len(self.times), bool)
        keep[1:-1] = changes[:-1] if self.held else changes[:-1] | changes[1:]
        rows = keep.nonzero()[0]  # a mask as index is slow where it often changes
        return np.column_stack([self.times[rows], self.values[rows]])


@dataclass(frozen=True)
class Wave:
    """`mean + amplitude * cos(2 pi (t - peak) / period)`."""

    mean: float
    amplitude: float
    period: float
    peak: float = 0.0

    def at(self, times: Array) -> Array:
        return self.mean + self.amplitude * np.cos(2 * np.pi * (times - self.peak) / self.period)


Signal = float | Series | Wave


def sample(signal: Signal, times: Array) -> Array:
    return signal.at(times) if isinstance(signal, Series | Wave) else np.full(len(times), signal)


def extremes(signal: Signal) -> tuple[float, float]:
    if isinstance(signal, Series):
        return float(signal.values.min()), float(signal.values.max())
    if isinstance(signal, Wave):
        return signal.mean - abs(signal.amplitude), signal.mean + abs(signal.amplitude)
    return signal, signal

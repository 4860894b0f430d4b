"""A result thinned out for the page's charts."""

import math
from collections.abc import Container, Sequence
from typing import Any

import numpy as np
import xarray as xr

from hamsolver.cf import time_zero
from hamsolver.editor.messages import Message
from hamsolver.physics import DAY, ZERO_CELSIUS, Array

MOST_FRAMES = 800
MOST_POINTS = 150  # through the wall


class Frames:
    """Equal spans of a run: single rows of a short one, and else whole days."""

    def __init__(self, times: Array) -> None:
        rows, span = len(times), times[-1] - times[0]
        per_day = max(round(DAY * (rows - 1) / span), 1)
        self.rows = math.ceil(rows / MOST_FRAMES)
        if 2 * self.rows > per_day:
            self.rows = per_day * math.ceil(self.rows / per_day)
        self.length = self.rows * span / (rows - 1) / DAY if self.rows > 1 else 0.0
        self._starts = np.arange(0, max(rows - 1, 1) if self.rows > 1 else rows, self.rows)
        self._counts = np.diff(self._starts, append=rows)
        self.days = self.means(times) / DAY

    def means(self, values: Array) -> Array:
        sums = np.add.reduceat(values, self._starts, dtype=float)
        return (sums.T / self._counts).T

    def peaks(self, values: Array) -> list[int]:
        """The row of each frame's highest value, for where a mean would hide it."""
        parts = np.split(np.nan_to_num(values, nan=-np.inf), self._starts[1:])
        return [int(start + part.argmax()) for start, part in zip(self._starts, parts, strict=True)]


def listed(values: Any, decimals: int) -> Any:
    """For JSON, which has no NaN."""
    rounded = np.round(np.asarray(values, float), decimals)
    is_number = np.isfinite(rounded)
    return (rounded if is_number.all() else np.where(is_number, rounded, np.array(None))).tolist()


def courses_of(result: xr.Dataset, parts: Sequence[Any], solids: Container[str]) -> Message:
    """`parts` are the layers or regions, of which those with a solid material hold water."""
    start, frames = time_zero(result.attrs), Frames(result["time"].values)
    courses: Message = {
        "days": listed(frames.days, 4),
        "frame_days": frames.length,
        "start": start and start.replace(tzinfo=None).isoformat(),
        "profiles": None,
        "water": [],
    }
    if "layer_water" in result:
        water = frames.means(result["layer_water"].values).T
        courses["water"] = [
            {"name": layer.name, "values": listed(values, 5)}
            for layer, values in zip(parts, water, strict=True)
            if layer.material in solids
        ]
    if "relative_humidity" in result and result["relative_humidity"].dims == ("time", "x"):
        x = result["x"].values
        points = np.unique(np.linspace(0, len(x) - 1, MOST_POINTS).round().astype(int))
        temperature, humidity = (
            frames.means(result[name].values)[:, points]
            for name in ("temperature", "relative_humidity")
        )
        courses["profiles"] = {
            "depths": listed(1000 * x[points], 2),
            "temperature": listed(temperature - ZERO_CELSIUS, 1),
            "humidity": listed(100 * humidity, 1),
        }
    return courses

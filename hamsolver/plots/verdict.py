"""The figures behind a verdict: its criteria, water and mould."""

import textwrap
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from hamsolver.analysis.mould_scale import HIGHEST, MICROSCOPIC, VISIBLE
from hamsolver.criteria.criterion import Outcome
from hamsolver.physics import YEAR, Array, row_sums
from hamsolver.plots.panels import (
    depth_axis,
    draw_limit,
    is_dimensional,
    legend,
    outline,
    panel,
    time_axis,
)
from hamsolver.plots.style import PALETTE

if TYPE_CHECKING:
    from hamsolver.analysis.mould import Mould

LONGEST_LABEL = 22  # characters along a panel's height


def plot_water(result: xr.Dataset, layer: int | None = None) -> Figure:
    """The water of the layer at this position, or of the whole wall."""
    by_layer = result["layer_water"].values
    water = row_sums(by_layer) if layer is None else by_layer[:, layer]
    with panel(height=1.7) as (page, axes):
        axes.plot(*outline(result["time"].values / time_axis(axes, result), water), linewidth=1)
        axes.set_ylabel("Water [kg/m²]" if is_dimensional(result) else "Water")
        axes.set_ylim(min(water.min(), 0), 1.08 * water.max() if water.max() > 0 else None)
    return page


def plot_outcome(result: xr.Dataset, outcome: Outcome) -> Figure:
    """What a criterion limits, at the place that decides, through the run."""
    assert outcome.course is not None
    label, unit = outcome.measure.label, outcome.measure.unit
    times, values = outcome.course
    scale = 100 if unit == "%" else 1
    with panel(height=2.1) as (page, axes):
        if len(times) < 2 or times[1] - times[0] > YEAR / 2:
            _yearly_bars(axes, scale * values)
        else:
            axes.plot(*outline(times / time_axis(axes, result), scale * values), linewidth=1)
        limit = scale * outcome.limit
        draw_limit(axes, limit, f"Limit, {limit:.3g} {unit}".strip())
        named = label[0].upper() + label[1:] + f" [{unit}]" * bool(unit)
        axes.set_ylabel(textwrap.fill(named, LONGEST_LABEL))
        axes.set_ylim(0, 1.15 * max(scale * np.nanmax(values), limit))
        legend(page)
    return page


def plot_accumulation(gains: Array) -> Figure:
    with panel(height=1.7) as (page, axes):
        _yearly_bars(axes, gains.round(3))
        axes.axhline(0, color="0.25", linewidth=0.5)
        axes.set_ylabel("Gain [kg/m²]")
        axes.ticklabel_format(axis="y", style="plain", useOffset=False)
    return page


def _yearly_bars(axes: Axes, values: Array) -> None:
    axes.bar(1 + np.arange(len(values)), values, zorder=2)
    axes.set(xlabel="Year", xlim=(0.4, len(values) + 0.6))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def plot_mould_profile(result: xr.Dataset, index: Array, sheltered: ArrayLike) -> Figure:
    """The largest index of the run by point, with the exposed part shaded."""
    with panel() as (page, axes):
        depths = depth_axis(axes, result, vertical=False)
        # The shade reaches the first sheltered point, so that it ends on the interface.
        shaded = np.convolve(np.logical_not(sheltered), [1, 1, 1], "full")[1:-1] > 0
        axes.fill_between(depths, 0, HIGHEST, shaded, color="0.9", lw=0)
        axes.plot(depths, index, ".-", color=PALETTE[3], clip_on=False, zorder=3)
        _mould_axis(axes)
    return page


def plot_mould_history(result: xr.Dataset, mould: "Mould") -> Figure:
    zones = [
        (mould.exposed_history, "Exposed part", "0.6"),
        (mould.sheltered_history, "Sheltered part", PALETTE[3]),
        (mould.inside_history, "Inside surface", PALETTE[0]),
    ]
    with panel() as (page, axes):
        times = result["time"].values / time_axis(axes, result)
        for index, label, colour in zones:
            if np.isfinite(index).any():
                line = outline(times, index)
                axes.plot(*line, color=colour, label=label, clip_on=False, zorder=3)
        _mould_axis(axes)
        legend(page)
    return page


def _mould_axis(axes: Axes) -> None:
    axes.set(ylabel="Mould index", ylim=(0, HIGHEST))
    for level in (MICROSCOPIC, VISIBLE):
        draw_limit(axes, level)

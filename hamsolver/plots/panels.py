"""What the report's figures share: their size, and their axes of time and depth.

Layers appear by number. Their names are left to the page, whose fonts cover every script.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure

from hamsolver.analysis.dates import has_real_years, start_date
from hamsolver.physics import DAY, HOUR, YEAR, Array
from hamsolver.plots.dates import date_ticks
from hamsolver.plots.style import styled
from hamsolver.registry import MODELS

PANEL_WIDTH = 4.4  # inches: two abreast on a desk, and still legible alone on a telephone
LINE, LETTER, TICKS, PAD = 0.17, 0.078, 0.19, 0.05  # inches
LEGEND_COLUMNS = 3
THINNEST_NUMBERED = 0.02  # of the wall
OUTLINE_PIECES = 2000


def is_dimensional(result: xr.Dataset) -> bool:
    return MODELS[result.attrs["model"]].dimensional


class Panel(Figure):
    """One chart. Its margins follow from counting lines and letters, in a third of the time that
    matplotlib's own layout takes to measure them."""

    right_margin = 0.3  # inches, for half of the last date
    lines_above = 0  # of text

    def draw(self, renderer: RendererBase) -> None:
        axes, (width, height) = self.axes[0], self.get_size_inches()
        digits = max((len(each.get_text()) for each in axes.get_yticklabels()), default=0)
        tick_lines = max((_lines(each.get_text()) for each in axes.get_xticklabels()), default=0)
        legend_rows = sum(math.ceil(len(each.texts) / LEGEND_COLUMNS) for each in self.legends)
        left = TICKS + LINE * _lines(axes.get_ylabel()) + LETTER * digits
        bottom = TICKS + LINE * (_lines(axes.get_xlabel()) + tick_lines)
        top = LINE * (0.6 + self.lines_above + 1.3 * legend_rows)
        self.subplots_adjust(
            left / width, bottom / height, 1 - self.right_margin / width, 1 - top / height
        )
        # Placed outright, or matplotlib would measure every tick's label again.
        across, up = width - left - self.right_margin, height - bottom - top
        axes.yaxis.set_label_coords(-(TICKS - PAD + LETTER * digits) / across, 0.5)
        axes.xaxis.set_label_coords(0.5, -(TICKS - PAD + LINE * tick_lines) / up)
        axes.set_title("", y=1)
        super().draw(renderer)


def _lines(text: str) -> int:
    return len(text.splitlines())


@contextmanager
def panel(height: float = 2.7) -> Iterator[tuple[Panel, Axes]]:
    with styled():
        page = Panel(figsize=(PANEL_WIDTH, height))
        yield page, page.subplots()


def time_axis(axes: Axes, data: xr.Dataset) -> float:
    """Make time the horizontal axis, and return its unit in the units of the data."""
    first, last = data["time"].values[[0, -1]]
    if (start := start_date(data)) and last - first > 3 * DAY:
        ticks = date_ticks(start, first / DAY, last / DAY, real_years=has_real_years(data))
        axes.set_xticks(list(ticks), list(ticks.values()))
        label, unit = "", DAY
    elif not is_dimensional(data):
        label, unit = "Time", 1.0
    elif last >= 2 * YEAR:
        label, unit = "Time [years]", YEAR
    else:
        label, unit = ("Time [d]", DAY) if last > 3 * DAY else ("Time [h]", HOUR)
    axes.set(xlabel=label, xlim=(first / unit, last / unit))
    return unit


def legend(page: Figure) -> None:
    page.legend(
        loc="upper center",
        ncols=LEGEND_COLUMNS,
        borderaxespad=0,
        handlelength=1.4,
        columnspacing=1.2,
    )


def draw_limit(axes: Axes, level: float, label: str = "") -> None:
    axes.axhline(level, color="0.3", linewidth=0.8, linestyle="--", label=label)


def depth_axis(axes: Axes, result: xr.Dataset, *, vertical: bool) -> Array:
    """Make depth an axis, mark and number the layers, and return the points' places on it."""
    dimensional = is_dimensional(result)
    label, scale = ("Depth from outside [mm]", 1000) if dimensional else ("Depth from outside", 1)
    thickness = scale * result["thickness"].values
    ends = np.cumsum(thickness)
    if vertical:
        axes.set(ylabel=label, ylim=(ends[-1], 0))
    else:
        axes.set(xlabel=label, xlim=(0, ends[-1]))
    for interface in ends[:-1]:
        (axes.axhline if vertical else axes.axvline)(interface, color="0.25", linewidth=0.5)
    numbered = np.flatnonzero(thickness >= THINNEST_NUMBERED * ends[-1]).tolist()
    number_layers(axes, {(ends - thickness / 2)[index]: index for index in numbered}, vertical)
    return scale * result["x"].values


def number_layers(axes: Axes, layers: Mapping[float, int], vertical: bool = False) -> None:
    """By their middles, along the top or the right. A second axis would take as long to draw as
    the chart."""
    page: Any = axes.figure
    axes.spines["right" if vertical else "top"].set_visible(True)
    page.lines_above = int(not vertical)
    style: Any = {"textcoords": "offset points", "color": "0.35", "fontsize": 8.8}
    for middle, layer in layers.items():
        if vertical:
            beside = (1, middle), (3.5, 0), axes.get_yaxis_transform()
            axes.annotate(str(layer + 1), *beside, va="center_baseline", **style)
        else:
            above = (middle, 1), (0, 3.5), axes.get_xaxis_transform()
            axes.annotate(str(layer + 1), *above, ha="center", va="bottom", **style)


def outline(times: Array, values: Array) -> tuple[Array, Array]:
    """Of a long line, the lowest and the highest point in each half of a pixel or so."""
    if (size := len(values) // OUTLINE_PIECES) < 4:
        return times, values
    pieces = values[: len(values) // size * size].reshape(-1, size)
    extremes = np.array([pieces.argmin(axis=1), pieces.argmax(axis=1)])
    ends = [0, *range(pieces.size - 1, len(values))]
    kept = np.union1d(extremes + size * np.arange(len(pieces)), ends)
    return times[kept], values[kept]

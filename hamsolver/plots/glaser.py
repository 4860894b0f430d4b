"""Glaser's diagram, and the condensate month by month."""

from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure

from hamsolver.hand_checks.glaser import Glaser
from hamsolver.plots.panels import legend, number_layers, panel
from hamsolver.plots.style import PALETTE

THINNEST_NUMBERED = 0.03  # of the axis


def plot_diagram(check: Glaser, *, to_scale: bool = False) -> Figure:
    """Vapour pressure in the worst month, against sd or `to_scale` against depth."""
    planes, sheets = check.planes, check.construction.sheets
    x, label = (1000 * planes.depth, "Depth [mm]") if to_scale else (planes.sd, "sd [m]")
    month, faces = check.worst_month, x[planes.faces]
    with panel() as (page, axes):
        for face in faces:
            axes.axvline(face, color="0.25", linewidth=0.5)
        axes.plot(x, check.saturation[month], color=PALETTE[3], label="Saturation")
        axes.plot(x, check.pressure[month], color=PALETTE[0], label="Vapour")
        if (wet := check.held[month] > 0).any():
            points = x[wet], check.saturation[month, wet]
            axes.plot(*points, "o", color="0.15", label="Condensation")
        axes.set(xlabel=label, ylabel="Pressure [Pa]", ylim=(0, None))
        axes.grid(False, axis="x")
        numbers = {
            (outer + inner) / 2: sheet.layer
            for sheet, (outer, inner) in zip(sheets, pairwise(faces), strict=True)
            if sheet.layer is not None and inner - outer >= THINNEST_NUMBERED * faces[-1]
        }
        number_layers(axes, numbers)
        legend(page)
    return page


def plot_condensate(check: Glaser) -> Figure:
    with panel() as (page, axes):
        positions = np.arange(len(check.months))
        axes.bar(positions, 1000 * check.held.sum(axis=1), zorder=2)
        axes.set_xticks(positions, [month.name for month in check.months], fontsize="small")
        axes.set_ylabel("Condensate [g/m²]")
        axes.grid(False, axis="x")
    return page

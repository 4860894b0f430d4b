"""The look that all figures share."""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.rcsetup import cycler

from hamsolver.files import replacing

FULL_WIDTH = 7.2  # inches: two journal columns
# seaborn's "colorblind" palette and its "ticks" style for papers, which spares its slow import.
PALETTE: Any = [
    *("#0173b2", "#de8f05", "#029e73", "#d55e00", "#cc78bc"),
    *("#ca9161", "#fbafe4", "#949494", "#ece133", "#56b4e9"),
]

_SETTINGS: Any = {
    **dict.fromkeys(("text.color", "axes.labelcolor", "axes.edgecolor"), "0.15"),
    **dict.fromkeys(("xtick.color", "ytick.color"), "0.15"),
    **dict.fromkeys(("font.size", "axes.labelsize", "axes.titlesize"), 9.6),
    **dict.fromkeys(("xtick.labelsize", "ytick.labelsize", "legend.fontsize"), 8.8),
    **dict.fromkeys(("axes.linewidth", "xtick.major.width", "ytick.major.width"), 1.0),
    **dict.fromkeys(("lines.markersize", "xtick.major.size", "ytick.major.size"), 4.8),
    "font.sans-serif": ["Arial", "DejaVu Sans"],
    "lines.linewidth": 1.2,
    "lines.solid_capstyle": "round",
    "patch.edgecolor": "white",
    "patch.force_edgecolor": True,
    "patch.linewidth": 0.8,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "0.92",
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "text.hinting": "no_hinting",  # which takes time, and does nothing at these resolutions
}


def styled() -> AbstractContextManager[None]:
    return mpl.rc_context(_SETTINGS)


def literal(text: object) -> str:
    """Users' text as a label: matplotlib would read `$...$` as mathematics."""
    return str(text).replace("$", r"\$")


@contextmanager
def figure(
    rows: int = 1,
    columns: int = 1,
    *,
    height: float = 2.9,
    width: float = FULL_WIDTH,
    note: str = "",
    **options: Any,
) -> Iterator[tuple[Figure, Any]]:
    """A figure and its axes. `note` goes underneath, to label synthetic inputs."""
    with styled():
        page = Figure(figsize=(width, height), layout="constrained")
        yield page, page.subplots(rows, columns, **options)
        if note:
            page.supxlabel(literal(note), fontsize="small", color="0.35", wrap=True)


def legend_above(page: Figure, colours: Mapping[str, Any], title: str = "") -> None:
    handles = [Line2D([], [], color=colour, linewidth=3) for colour in colours.values()]
    longest = max(map(len, colours))
    columns = max(min(int(page.get_figwidth() / (0.6 + 0.075 * longest)), len(colours)), 1)
    page.legend(handles, list(colours), title=title, loc="outside upper center", ncols=columns)


def save(page: Figure, *paths: str | Path) -> None:
    """Write the figure to each path, in the format that its suffix names."""
    with styled():
        page.set_dpi(200)
        if engine := page.get_layout_engine():  # now, or `savefig` would draw the page twice
            engine.execute(page)
            page.set_layout_engine(None)
        for path in map(Path, paths):
            with replacing(path) as temporary:
                page.savefig(temporary, format=path.suffix[1:], dpi=page.dpi)

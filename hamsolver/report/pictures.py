"""Figures as a page holds them, and those of a wall's fields, which need no verdict."""

import base64
import io
import zlib
from dataclasses import dataclass

import xarray as xr
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from hamsolver.plots.courses import plot_profile
from hamsolver.plots.maps import SHADINGS, plot_map
from hamsolver.plots.style import styled

DOTS_PER_INCH = 170
_CONTENTS = ("water_content", "ice_content")


@dataclass(frozen=True)
class Picture:
    caption: str
    png: str  # in base 64


def picture(caption: str, figure: Figure) -> Picture:
    """As pixels, so that the page's size does not grow with the length of the run."""
    figure.set_dpi(DOTS_PER_INCH)
    with styled():
        pixels, size = FigureCanvasAgg(figure).print_to_buffer()
    image = Image.frombytes("RGB", size, pixels, "raw", "RGBX")
    image.save(png := io.BytesIO(), "png", compress_type=zlib.Z_RLE)  # fast, and as small
    return Picture(caption, base64.b64encode(png.getvalue()).decode())


def smooth_fields(result: xr.Dataset) -> list[str]:
    """Those that do not jump from layer to layer."""
    return [name for name in SHADINGS if name in result and name not in _CONTENTS]


def profile_pictures(result: xr.Dataset) -> list[Picture]:
    names = (name for name in SHADINGS if name in result)
    return [picture(SHADINGS[name].title, plot_profile(result, name)) for name in names]


def map_pictures(result: xr.Dataset) -> list[Picture]:
    return [picture(SHADINGS[name].title, plot_map(result, name)) for name in smooth_fields(result)]

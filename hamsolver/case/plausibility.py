"""Values that can be simulated, but are more likely a slip of unit or a misunderstanding."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from hamsolver.case.common import Case, if_millimetres
from hamsolver.case.layers import AIR
from hamsolver.findings import Finding
from hamsolver.materials.schema import Material
from hamsolver.materials.storage import storage_curve
from hamsolver.physics import kelvin_suction

THICK_LAYER = 2.0  # m
DEEP_SPACE = 4.0  # m, of air, as in an attic
THICK_BOARD = 0.4  # m, beyond any board, render or plaster
# Of the library. What a name of the user's own stands for, nobody can tell.
INDOOR_PRODUCTS = {"gypsum_board", "gypsum_plaster", "clay_plaster", "calcium_silicate"}
THIN_PRODUCTS = {
    *("gypsum_board", "gypsum_sheathing", "osb", "plywood", "wood_fibre_board", "fibre_cement"),
    *("lime_render", "absorbent_render", "cement_render", "thin_render", "etics_render"),
    *("gypsum_plaster", "clay_plaster", "adhesive_mortar"),
}
LIGHTEST_FACADE = 200.0  # kg/m3
OPEN_BARRIER = 1.0  # m of sd
TIGHT_COATING = 2.0  # m of sd, beyond that of facade paints
LOW_HEAT_TRANSFER = 1.0  # W/(m2 K), below free convection
HIGH_VAPOUR_TRANSFER = 1e-5  # s/m, tens of times that in a storm
LIGHTEST_METAL = 2500.0  # kg/m3
LOW_W80 = 0.1  # kg/m3, for a material that conducts liquid


Slip = tuple[str, str]  # a dotted key, and the rest of a sentence that begins with it


def likely_slips(case: Case) -> list[Finding]:
    """A warning for each such value."""
    return [Finding("likely_slip", f"{key} {text}", key) for key, text in _of_case(case)]


def _of_case(case: Case) -> Iterator[Slip]:
    for name, material in case.materials.items():
        if name not in case.used_materials:
            yield f"materials.{name}", "is used by no layer, and has no effect."
        elif isinstance(material, Material):
            yield from ((f"materials.{name}.{key}", text) for key, text in _of_material(material))
    if not case.kind.dimensional:
        return
    surfaces = {side: getattr(case, side) for side in ("outside", "inside")}
    for side, surface in surfaces.items():
        yield from ((f"{side}.{key}", text) for key, text in _of_surface(surface))
    if all(surface.type != "sealed" for surface in surfaces.values()):  # no half-space
        for layer in case.layers:
            if (size := layer.thickness or 0) > (
                DEEP_SPACE if layer.material == AIR else THICK_LAYER
            ):
                yield f"layers.{layer.name}", f"is {size:g} m thick. {if_millimetres(size)}."
    if case.criteria and case.layers:
        yield from _of_build_up(case)


def _of_build_up(case: Any) -> Iterator[Slip]:
    outside, first = case.outside, case.layers[0]
    if case.inside.type == "sealed" or outside.type == "sealed":
        return
    for layer in case.layers:
        if layer.material in THIN_PRODUCTS and THICK_BOARD < layer.thickness <= THICK_LAYER:
            yield (
                f"layers.{layer.name}",
                f"is {layer.thickness:g} m thick, which is much for {layer.material}. "
                "Check the number and its unit; a bare number is in metres.",
            )
    if outside.type != "weather":
        return
    if first.material and outside.rain and _is_for_indoors(first.material, case.materials):
        yield (
            f"layers.{first.name}",
            f"stands in the rain, which {first.material} is not made for. "
            "Layers run from the outside in: are they reversed, or is a cladding missing?",
        )
    if isinstance(first.sd, float) and first.sd < OPEN_BARRIER and outside.sun:
        yield (
            f"layers.{first.name}",
            "is open to vapour like a weather barrier, but has the sun on it. "
            "Behind a cladding it stays colder and damper: add the cladding, and an air layer with "
            "air_changes_per_hour.",
        )


def _is_for_indoors(name: str, materials: Mapping[str, Material]) -> bool:
    """Gypsum dissolves and insulation needs a cover."""
    return name in INDOOR_PRODUCTS or materials[name].density < LIGHTEST_FACADE


@lru_cache(maxsize=256)
def _w80(material: Material) -> float:
    return float(storage_curve(material)(np.asarray(kelvin_suction(0.8))))


def _of_material(material: Material) -> Iterator[Slip]:
    conductivity, density = material.conductivity, material.density
    if density < 5:
        yield "density", f"is {density:g} kg/m3. Did you mean '{density:g} g/cm3'?"
    if isinstance(conductivity, float) and conductivity > 10 and density < LIGHTEST_METAL:
        yield "conductivity", f"is that of a metal. Did you mean '{conductivity:g} mW/(m K)'?"
    if material.mu is not None and material.mu < 1:
        yield "mu", f"is {material.mu:g}, below that of still air. mu is sd over the thickness."
    if (material.A or material.liquid) and 0 < (w80 := _w80(material)) < LOW_W80:
        yield "w80", f"is only {w80:.2g} kg/m3. Multiply a mass fraction by the density."


def _of_surface(surface: Any) -> Iterator[Slip]:
    values = vars(surface)
    heat, vapour, sd = (values.get(key) for key in ("heat_transfer", "vapour_transfer", "sd"))
    if isinstance(heat, float) and 0 < heat < LOW_HEAT_TRANSFER:
        yield (
            "heat_transfer",
            f"is only {heat:g} W/(m2 K). If that is a surface resistance, give its "
            f"inverse, {1 / heat:.3g}.",
        )
    # Benchmarks use an exchange surface with no resistance.
    if surface.type != "exchange" and vapour and vapour > HIGH_VAPOUR_TRANSFER:
        yield "vapour_transfer", f"is {vapour:g} s/m, where 3e-8 to 2e-7 is usual. Is it in m/s?"
    if sd and sd > TIGHT_COATING and values.get("rain"):
        yield (
            "sd",
            "is a coating, which lets rain through. For roofing or a foil, "
            f"make {{sd: {sd:g} m}} a layer instead.",
        )

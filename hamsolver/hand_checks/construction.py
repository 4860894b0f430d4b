"""A case's layers as the hand checks see them: each with fixed resistances, after ISO 6946."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, Self

import numpy as np

from hamsolver.case.capillary import CapillaryCase
from hamsolver.case.layers import AIR, Emissivity, Layer
from hamsolver.case.quantities import read_quantity
from hamsolver.findings import Findings
from hamsolver.materials.curves import curves
from hamsolver.materials.schema import Material
from hamsolver.materials.storage import DRIEST_SUCTION
from hamsolver.physics import VAPOUR_DIFFUSIVITY, kelvin_suction
from hamsolver.records.schema import Record
from hamsolver.records.series import sample

Element = Literal["roof", "wall", "floor"]

OUTER_RESISTANCE = 0.04  # m2 K/W
INNER_RESISTANCE = {"roof": 0.10, "wall": 0.13, "floor": 0.17}  # m2 K/W
RATED_HUMIDITY = 0.5  # at which a vapour resistance that varies is taken
AIR_LAYER_SD = 0.01  # m, whatever its thickness

# A cavity is still air up to the first figure, and well ventilated from the second.
VENT_AREAS = (500.0, 1500.0)  # mm2 per m of wall or per m2 of roof
AIR_CHANGES = (5.0, 10.0)  # an hour: the most behind masonry with weep holes, and siding's
USUAL_WIND = 3.0  # m/s
DEEPEST_CAVITY = 0.05  # m; a deeper space counts as this, with the same flow of air


@dataclass(frozen=True)
class Sheet:
    """A layer between its studs, or the coating of a surface, which has no `layer`."""

    thickness: float  # m
    resistance: float  # m2 K/W, dry
    sd: float  # m
    layer: int | None = None  # its position in the case
    material: Material | None = None
    ventilation: float = 0.0  # from 0 for still air to 1 for a well-ventilated cavity


@dataclass(frozen=True)
class Construction:
    """Sheets from the outside in. The first begins `depth` [m] below the outside surface."""

    sheets: tuple[Sheet, ...]
    element: Element = "wall"
    outer_resistance: float = OUTER_RESISTANCE
    depth: float = 0.0

    @property
    def inner_resistance(self) -> float:
        return INNER_RESISTANCE[self.element]

    def behind(self, cavity: int) -> Self:
        """What lies inside that sheet. The cladding before it leaves still outdoor air."""
        return replace(
            self,
            sheets=self.sheets[cavity + 1 :],
            outer_resistance=self.inner_resistance,
            depth=self.depth + sum(sheet.thickness for sheet in self.sheets[: cavity + 1]),
        )


def construction_of(case: CapillaryCase) -> Construction:
    """The layers and coatings, without a well-ventilated cavity and all that lies outside it."""
    element = element_of(case)
    outer, inner = ([Sheet(0.0, 0.0, sd)] if sd else [] for sd in case.coatings)
    sheets = (*outer, *(_sheet(case, index, element) for index in range(len(case.layers))), *inner)
    in_soil = case.outside.type == "ground"
    whole = Construction(sheets, element, 0.0 if in_soil else OUTER_RESISTANCE)
    open_ = [index for index, sheet in enumerate(sheets) if sheet.ventilation == 1]
    return whole.behind(open_[-1]) if open_ else whole


def element_of(case: CapillaryCase) -> Element:
    return element_at(getattr(case.outside, "tilt", 90))


def element_at(tilt: float) -> Element:
    """With the bounds [degrees] that ISO 6946 sets for horizontal heat flow."""
    return "roof" if tilt < 60 else "floor" if tilt > 120 else "wall"


@lru_cache(maxsize=256)
def dry_conductivity(material: Material) -> float:
    """[W/(m K)]."""
    return float(curves(material).conductivity(DRIEST_SUCTION))


@lru_cache(maxsize=256)
def _rated_diffusivity(material: Material) -> float:
    return float(curves(material).vapour_diffusivity(kelvin_suction(RATED_HUMIDITY)))


def still_air_resistance(thickness: float, faces: Emissivity, element: Element) -> float:
    """[m2 K/W] of a closed air layer at 10 °C."""
    convection = {"roof": 1.95, "wall": 1.25, "floor": 0.12 * thickness**-0.44}[element]
    return 1 / (max(convection, 0.025 / thickness) + 5.1 * faces.between)


def ventilation(case: CapillaryCase, layer: Layer) -> float:
    """From 0 for still air to 1 for a well-ventilated cavity: by its openings where the case
    gives them, else by its mean air change. One whose air change was logged counts as 1."""
    if layer.vent_area_mm2 is not None:
        return float(np.interp(layer.vent_area_mm2, VENT_AREAS, (0, 1)))
    given = layer.air_changes_per_hour
    if given is None or isinstance(given, Record):
        return float(given is not None)
    rate = read_quantity(case, given, f"layers.{layer.name}.air_changes_per_hour", Findings())
    mean = sample(rate, np.linspace(0, case.duration, 1009)).mean()
    mean += USUAL_WIND * (layer.air_changes_per_wind or 0)
    depth = max((layer.thickness or 0) / DEEPEST_CAVITY, 1)
    return float(np.interp(round(mean * depth, 9), AIR_CHANGES, (0, 1)))


def _sheet(case: CapillaryCase, index: int, element: Element) -> Sheet:
    layer = case.layers[index]
    if layer.material is None or layer.thickness is None:
        rows = layer.sd if isinstance(layer.sd, tuple) else [(0.0, layer.sd or 0.0)]
        humidities, values = np.transpose(rows)
        return Sheet(0.0, 0.0, float(np.interp(RATED_HUMIDITY, humidities, values)), index)
    thickness = layer.thickness
    if layer.material == AIR:
        resistance = still_air_resistance(thickness, layer.emissivity or Emissivity(), element)
        return Sheet(thickness, resistance, AIR_LAYER_SD, index, None, ventilation(case, layer))
    material = case.materials[layer.material]
    sd = thickness * VAPOUR_DIFFUSIVITY / _rated_diffusivity(material)
    return Sheet(thickness, thickness / dry_conductivity(material), sd, index, material)

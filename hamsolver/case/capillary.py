"""Cases of the capillary model (EN 15026)."""

import pickle
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from hamsolver.case.air_flow import AirFlow
from hamsolver.case.assessment import Assessment
from hamsolver.case.common import Case, Sealed
from hamsolver.case.hand_checks import HandCheckSettings
from hamsolver.case.layers import (
    AIR,
    MOISTURE_KEYS,
    Layer,
    State,
    as_library_membrane,
    check_enclosed,
)
from hamsolver.case.protocols.supplying import supplied
from hamsolver.case.report_details import ReportDetails
from hamsolver.case.signals import (
    FractionSignal,
    HeatFluxSignal,
    HeatTransferSignal,
    PressureSignal,
    RainSignal,
    TemperatureSignal,
    VapourTransferSignal,
)
from hamsolver.case.sources import Source, check_sources, name_sources
from hamsolver.case.start import Start
from hamsolver.climate.ground import GroundSurface
from hamsolver.climate.schema import IndoorSurface, Sd, WeatherSurface
from hamsolver.errors import InputError, suggest, within
from hamsolver.materials.curves import curves
from hamsolver.materials.library import library_names, membrane_names, resolve_material
from hamsolver.materials.schema import Material
from hamsolver.schema.fields import (
    Fraction,
    Section,
)

MOST_FRAMED_LAYERS = 8  # each can double the paths of the U-value


class Ambient(Section):
    temperature: TemperatureSignal
    relative_humidity: FractionSignal | None = None
    vapour_pressure: PressureSignal | None = None
    sd: Sd = 0.0

    @model_validator(mode="after")
    def _has_one_humidity(self) -> Self:
        self.require_one_of("relative_humidity", "vapour_pressure")
        return self


class Fixed(Ambient):
    type: Literal["fixed"]


class Exchange(Ambient):
    """`equivalent_temperature` replaces the air's in the sensible heat flux alone."""

    type: Literal["exchange"]
    heat_transfer: HeatTransferSignal
    vapour_transfer: VapourTransferSignal
    equivalent_temperature: TemperatureSignal | None = None
    sun: HeatFluxSignal = 0.0
    absorptance: Fraction = 1.0
    rain: RainSignal = 0.0
    rain_temperature: TemperatureSignal | None = None


Surface = Annotated[
    Fixed | Exchange | Sealed | WeatherSurface | IndoorSurface | GroundSurface,
    Field(discriminator="type"),
]


def _named_materials(layers: list[Any], section: str) -> Iterator[tuple[str, str]]:
    """The dotted key and the name of each material that raw layers and their studs use."""
    for layer in layers:
        if isinstance(layer, dict):
            for key, part in (("material", layer), ("studs.material", layer.get("studs"))):
                if isinstance(part, dict) and part.get("material") is not None:
                    yield f"{section}.{layer['name']}.{key}", str(part["material"])


def with_materials(
    data: dict[str, Any],
    section: str,
    folder: Path,
    is_complete: Callable[[Any], bool] | None = None,
) -> dict[str, Any]:
    """The raw case with the definition of each material and membrane that its `section` names:
    its layers, or its regions."""
    given, layers = data.get("materials") or {}, data.get(section)
    if not isinstance(given, dict) or not isinstance(layers, list):
        return data
    entries = {str(name): entry for name, entry in given.items()}
    if AIR in entries:
        raise InputError("this name is kept for air layers; choose another", key=f"materials.{AIR}")
    membranes = [name for name in membrane_names() if name not in entries]
    layers = [
        as_library_membrane(layer)
        if isinstance(layer, dict) and layer.get("material") in membranes
        else layer
        for layer in layers
    ]
    for key, name in _named_materials(layers, section):
        if name not in (*entries, AIR):
            if name not in library_names():
                known = [*entries, *library_names(), *membranes, AIR]
                raise InputError(
                    f"'{name}' is neither under materials "
                    f"nor in the library. {suggest(name, known)}",
                    key=key,
                )
            entries[name] = name
    for name, entry in entries.items():
        with within(f"materials.{name}"):
            partial = isinstance(entry, dict) and not {"library", "file", "density"} & {*entry}
            if partial and name in library_names() and not (is_complete and is_complete(entry)):
                raise InputError(
                    f"is incomplete. To change the library's values, add 'library: {name}'; "
                    "for a material of your own, give its density and the rest"
                )
            entries[name] = resolve_material(entry, folder)
    return {**data, "materials": entries, section: layers}


@lru_cache(maxsize=16)
def _known_materials(_definitions: bytes) -> dict[str, Material]:
    """Empty until they are validated."""
    return {}


class CapillaryCase(Case):
    BUILT_IN_MATERIALS = (AIR, None)

    model: Literal["capillary"]
    dimensions: Literal[1] | None = None
    protocol: str | None = None
    materials: dict[str, Material]
    layers: tuple[Layer, ...]
    initial: Start = Field(default_factory=Start)
    outside: Surface
    inside: Surface
    sources: tuple[Source, ...] = ()
    until: Literal["settled"] | None = None
    ice: StrictBool = False
    air_flow: AirFlow | None = None
    assessment: Assessment = Field(default_factory=Assessment)
    hand_checks: HandCheckSettings = Field(default_factory=HandCheckSettings)
    report: ReportDetails | None = None

    @classmethod
    def complete(cls, data: dict[str, Any], folder: Path) -> dict[str, Any]:
        data = with_materials(super().complete(data, folder), "layers", folder)
        if data.get("protocol") is not None and isinstance(data.get("layers"), list):
            data = supplied(data)
        if isinstance(data.get("sources"), list | tuple):
            data = {**data, "sources": name_sources(data["sources"])}
        return data

    @field_validator("materials", mode="wrap")
    @classmethod
    def _validate_once(cls, given: Any, validate: Callable[[Any], Any]) -> Any:
        """Most cases of a study share their materials, which are half of the work."""
        try:
            known = _known_materials(pickle.dumps(given))
        except (pickle.PicklingError, TypeError, AttributeError):  # no file could hold such a value
            known = {}
        known |= known or validate(given)
        return dict(known)

    @property
    def coatings(self) -> tuple[float, float]:
        """The sd [m] of the outside and the inside surface."""
        return getattr(self.outside, "sd", 0.0), getattr(self.inside, "sd", 0.0)

    def initial_state(self, layer: Layer) -> State:
        """A layer's initial state: its own values where it has them, else the wall's."""
        own = layer.initial or self.initial
        of_the_wall = self.initial.of(self.materials.get(layer.material or ""))
        moisture = layer.initial if layer.initial and layer.initial.has_moisture else of_the_wall
        return moisture.model_copy(
            update={"temperature": own.temperature or self.initial.temperature}
        )

    @property
    def parts_key(self) -> str:
        """The key under which its layers or regions stand."""
        return "layers"

    @model_validator(mode="after")
    def _check_wall(self) -> Self:
        self.check_construction()
        if self.outside.type == "indoor" and self.inside.type == "indoor":
            raise InputError(
                "only one side can be indoor; use weather or exchange", key="outside.type"
            )
        self.assessment.check_names(self)
        return self

    def check_construction(self) -> None:
        check_enclosed(self.layers)
        for layer in filter(lambda layer: layer.material, self.layers):
            self._check_initial_state(layer)
        self._check_studs()
        check_sources(self.sources, self.layers, self.outside, self.inside)

    def _check_studs(self) -> None:
        framed = [(layer.name, layer.studs) for layer in self.layers if layer.studs]
        if len(framed) > MOST_FRAMED_LAYERS:
            raise InputError(f"at most {MOST_FRAMED_LAYERS} can have studs", key="layers")
        for name, studs in framed:
            if studs.material not in self.materials:
                raise InputError(
                    f"'{studs.material}' is not under materials. "
                    + suggest(studs.material, self.materials),
                    key=f"layers.{name}.studs.material",
                )

    def _check_initial_state(self, layer: Layer) -> None:
        state = self.initial_state(layer)
        if state.temperature is None or not state.has_moisture:
            raise InputError(
                f"{self.parts_key[:-1]} '{layer.name}' needs a temperature and one of "
                f"{', '.join(MOISTURE_KEYS)}; give them for the wall or for the layer",
                key="initial",
            )
        if state.water_content is None:
            return
        own = layer.initial and layer.initial.has_moisture
        field = f"{self.parts_key}.{layer.name}." * bool(own) + "initial.water_content"
        if layer.material == AIR:
            raise InputError(
                f"give air layer '{layer.name}' a relative_humidity instead", key=field
            )
        saturation = curves(self.materials[str(layer.material)]).saturation
        if state.water_content > saturation:
            cure = (
                f"Give at most {saturation:g}, or raise materials.{layer.material}.free_saturation"
                if own
                else "If it was meant for one layer only, put it in that layer's initial"
            )
            raise InputError(
                f"{state.water_content:g} kg/m3 is above the saturation of "
                f"{layer.material}, {saturation:g} kg/m3. {cure}",
                key=field,
            )

"""The base of every section of a case file, and the quantities that sections hold."""

from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    model_validator,
)
from pydantic_core import PydanticCustomError

from hamsolver.errors import InputError, suggest
from hamsolver.units import parse_quantity

COLDEST = 173.15  # K
HOTTEST = 473.15  # K

# Not pydantic's context, which a validator that calls another does not pass on.
FILES_MUST_EXIST = ContextVar("files_must_exist", default=True)


class Section(BaseModel):
    """An immutable mapping that refuses unknown keys. Dumped, it loads again unchanged."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, coerce_numbers_to_str=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                # In braces, YAML reads `a: 0,5 m` as `a: 0` and a key `5 m` without a value.
                after_comma = str(key)[:1].isdigit() and data[key] is None
                advice = "Write a decimal point, not a comma" if after_comma else None
                advice = "Put a space after the colon" if ":" in str(key) else advice
                raise PydanticCustomError(
                    "unknown_key",
                    "unknown key '{key}'. {advice}",
                    {"key": str(key), "advice": advice or suggest(key, cls.model_fields)},
                )
        return data

    def require_one_of(self, *names: str) -> None:
        if sum(getattr(self, name) is not None for name in names) != 1:
            raise InputError(f"give exactly one of: {', '.join(names)}")


@dataclass(frozen=True)
class InSi(BeforeValidator):
    dimension: str = "number"


def in_si(dimension: str) -> InSi:
    """Annotation for a number of this dimension, which may carry a unit."""
    # No `partial`, whose signature pydantic is slow to read, for each of hundreds of fields.
    return InSi(lambda value: parse_quantity(value, dimension), dimension=dimension)


def check_temperature(kelvin: float) -> float:
    if not COLDEST <= kelvin <= HOTTEST:
        likely = f"; for Celsius write '{kelvin:g} degC'" if kelvin < COLDEST else ""
        raise InputError(
            f"{kelvin:g} K is outside {COLDEST:g} to {HOTTEST:g} K. "
            f"A bare number is in kelvin{likely}"
        )
    return kelvin


def check_fraction(fraction: float) -> float:
    if not 0 <= fraction <= 1:
        likely = f"; for percent write '{fraction:g} %'" if 1 < fraction <= 100 else ""
        raise InputError(f"{fraction:g} is outside 0 to 1. A bare number is a fraction{likely}")
    return fraction


def _locate(path: Path, info: ValidationInfo) -> Path:
    """Resolve a path against the validation context's `folder`, that of the case file."""
    if not FILES_MUST_EXIST.get():
        return path
    folder = Path((info.context or {}).get("folder", "."))
    located = (folder / path.expanduser()).resolve()
    if not located.is_file():
        with_slashes = (folder / str(path).replace("\\", "/")).resolve()
        if with_slashes.is_file():
            return with_slashes
        raise InputError(f"there is no file {located}. Paths are relative to the case file")
    return located


Number = Annotated[float, in_si("number")]
Count = Annotated[int, in_si("number"), Field(ge=1)]
Positive = Annotated[float, in_si("number"), Field(gt=0)]
NonNegative = Annotated[float, in_si("number"), Field(ge=0)]
Length = Annotated[float, in_si("length"), Field(gt=0)]
Depth = Annotated[float, in_si("length"), Field(ge=0)]
Time = Annotated[float, in_si("time")]
Duration = Annotated[float, in_si("time"), Field(gt=0)]
Temperature = Annotated[float, in_si("temperature"), AfterValidator(check_temperature)]
Fraction = Annotated[float, in_si("fraction"), AfterValidator(check_fraction)]
Density = Annotated[float, in_si("density"), Field(gt=0)]
WaterContent = Annotated[float, in_si("density"), Field(ge=0)]
HeatCapacity = Annotated[float, in_si("heat capacity"), Field(gt=0)]
HeatTransfer = Annotated[float, in_si("heat transfer"), Field(ge=0)]
VapourTransfer = Annotated[float, in_si("vapour transfer"), Field(ge=0)]
DataFile = Annotated[Path, AfterValidator(_locate)]

"""What a key of the package's schema can hold, read from its annotation."""

from dataclasses import dataclass, field
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from hamsolver.schema.fields import InSi

Schema = type[BaseModel]


@dataclass
class Shape:
    types: set[Any] = field(default_factory=set)  # such as float, str, Path or tuple
    literals: list[Any] = field(default_factory=list)
    sections: list[Schema] = field(default_factory=list)
    items: list[Schema] = field(default_factory=list)  # where it is a list of sections
    dimension: str | None = None
    default: Any = None

    def _add(self, annotation: Any) -> None:
        origin, parts = get_origin(annotation), get_args(annotation)
        if origin in (Annotated, Union, UnionType):
            for part in parts:
                self._add(part)
        elif origin is Literal:
            self.literals += parts
        elif origin is tuple and parts[1:] == (...,) and (items := _shape(parts[0]).sections):
            self.items += items
        elif origin:
            self.types.add(origin)
        elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
            self.sections.append(annotation)
        elif isinstance(annotation, type):
            self.types.add(annotation)
        elif isinstance(annotation, InSi):
            self.dimension = annotation.dimension


def _shape(*annotations: Any) -> Shape:
    shape = Shape()
    for annotation in annotations:
        shape._add(annotation)
    return shape


@cache
def shape_of(schema: Schema, name: str) -> Shape:
    declared = schema.model_fields[name]
    shape = _shape(declared.annotation, *declared.metadata)
    if not declared.is_required():
        shape.default = declared.get_default(call_default_factory=True)
    return shape


def by_tag(schemas: list[Schema], tag: str) -> dict[str, Schema]:
    """Those of a union's members that a key such as `type` tells apart."""
    tagged = (each for each in schemas if tag in each.model_fields)
    return {value: each for each in tagged for value in shape_of(each, tag).literals}

"""A result before it is a Dataset. Importing xarray takes as long as seven one-year cases, and
labelling a result a twentieth of each, so a study that keeps only metrics does neither."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from numpy.typing import NDArray

if TYPE_CHECKING:
    import xarray as xr


@dataclass(frozen=True)
class Draft:
    arrays: Mapping[Any, NDArray]  # by name; the Dataset holds these very ones
    attrs: Mapping[Any, Any]
    label: Callable[[], "xr.Dataset"]

    @classmethod
    def of(cls, result: "xr.Dataset | Self") -> Self:
        if isinstance(result, Draft):
            return result
        arrays = {name: variable.values for name, variable in result.variables.items()}
        return cls(arrays, result.attrs, lambda: result)

    @cached_property
    def dataset(self) -> "xr.Dataset":
        return self.label()

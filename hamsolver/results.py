"""Result files: netCDF4, whole under their final name or absent."""

import math
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from hamsolver import cf
from hamsolver.errors import InputError
from hamsolver.files import is_beyond_netcdf, replacing
from hamsolver.version import FORMAT_VERSION

_LARGEST_CHUNK = 2**20  # bytes
_SMALLEST_DEFLATED = 2**14  # bytes, where a case asks for it
_ALWAYS_DEFLATED = 2**18  # bytes
_DEFLATED = {"zlib": True, "complevel": 1, "shuffle": True}


class _Postponed(list[tuple[Any, Any]]):
    """Takes the place of xarray's array writer."""

    def add(self, values: Any, variable: Any) -> None:
        self.append((values, variable))


def compressed(dataset: xr.Dataset) -> xr.Dataset:
    """The dataset, marked so that its small variables are deflated too. That loses nothing."""
    marked = dataset.copy()
    for variable in marked.variables.values():
        if variable.nbytes > _SMALLEST_DEFLATED and variable.dtype.kind in "fiM":
            variable.encoding |= _DEFLATED
    return marked


def _chunk_by_rows(variable: xr.Variable) -> None:
    """In few chunks, for speed, and equal ones, since the last takes its whole size on disk."""
    rows = math.ceil(len(variable) / math.ceil(variable.nbytes / _LARGEST_CHUNK))
    variable.encoding |= {"contiguous": False, "chunksizes": (rows, *variable.shape[1:])}
    variable.encoding.pop("original_shape", None)


@contextmanager
def _no_chunk_cache() -> Iterator[None]:
    """Each chunk passes once, so netCDF's cache would only hold a second copy of the result."""
    import netCDF4

    usual = netCDF4.get_chunk_cache()
    netCDF4.set_chunk_cache(size=1)
    try:
        yield
    finally:
        netCDF4.set_chunk_cache(*usual)


def _write_netcdf(dataset: xr.Dataset, path: Path) -> None:
    """Like `to_netcdf`, in half the time: netCDF rewrites its header whenever it turns from
    defining variables to filling them, so here all are defined first."""
    follows_cf = dataset.attrs.get("Conventions") == cf.CONVENTIONS
    stored = cf.as_stored(dataset) if follows_cf else dataset.copy()
    # CF lets time precede the layers and sides only as the record dimension.
    records = ["time"] if follows_cf and "time" in stored.dims else []
    large = set()
    for name, variable in stored.variables.items():
        if name in stored.coords:
            variable.encoding["_FillValue"] = None  # as CF asks
        if records and variable.nbytes > _ALWAYS_DEFLATED and variable.dtype.kind in "fM":
            variable.encoding |= _DEFLATED
            _chunk_by_rows(variable)
            large |= {name} - {*stored.dims}
        elif variable.size and variable.dims[:1] == tuple(records) != ():
            _chunk_by_rows(variable)
    with xr.backends.NetCDF4DataStore.open(str(path), mode="w") as store:
        store.ds.set_fill_off()
        arrays = _Postponed()
        stored.dump_to_store(store, writer=arrays, unlimited_dims=records)
        for values, variable in arrays:
            if variable.variable_name not in large:
                variable[...] = values
    if large:
        from hamsolver.deflating import fill_deflated

        named = ((variable.variable_name, values) for values, variable in arrays)
        fill_deflated(path, {name: values for name, values in named if name in large})


def write_result(result: xr.Dataset, path: str | PathLike[str]) -> None:
    """Write a result. A file already there stays whole until the new one is complete."""
    if Path(path).is_dir():
        raise InputError(f"{path}: cannot be written, as it is a folder; add a file name")
    try:
        with replacing(Path(path)) as temporary, _no_chunk_cache():
            if is_beyond_netcdf(temporary):
                with chdir(temporary.parent):
                    _write_netcdf(result, Path(temporary.name))
            else:
                _write_netcdf(result, temporary)
    except (OSError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be written ({reason}); choose another place") from None


def _source(path: str | PathLike[str]) -> dict[str, Any]:
    if not is_beyond_netcdf(Path(path)):
        return {"filename_or_obj": path, "engine": "netcdf4"}
    import netCDF4

    in_memory = netCDF4.Dataset("result.nc", memory=Path(path).read_bytes())
    return {"filename_or_obj": xr.backends.NetCDF4DataStore(in_memory)}


def open_result(path: str | PathLike[str]) -> xr.Dataset:
    """A result file, read whole into memory."""
    dates = xr.coders.CFDatetimeCoder(time_unit="us")  # nanoseconds end in the year 2262
    try:
        with _no_chunk_cache():
            result = xr.load_dataset(**_source(path), decode_times=dates, decode_timedelta=False)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"{path}: cannot be read ({reason}); give a file from hamsolver run"
        ) from None
    version = result.attrs.get("format_version")
    if not isinstance(version, Integral) or "case" not in result.attrs:
        raise InputError(f"{path}: not a hamsolver result; give a file from hamsolver run")
    if int(version) > FORMAT_VERSION:
        raise InputError(f"{path}: has format version {version}; upgrade hamsolver to read it")
    return cf.as_in_memory(result)

"""Materials by name or by file, turned into definitions that stand on their own."""

import pickle
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from hamsolver.errors import InputError, suggest
from hamsolver.materials.delphin import read_m6
from hamsolver.materials.overrides import Definition, overridden
from hamsolver.materials.schema import with_short_names


def library() -> dict[str, Definition]:
    """The built-in materials by name, as raw definitions that the caller may change."""
    return _copied(_built_in())


def library_names() -> list[str]:
    return list(_built_in())


def membrane_names() -> list[str]:
    return list(_read("membranes.toml"))


def library_membranes() -> dict[str, Definition]:
    """The built-in membranes by name: `sd` [m] or rows of [RH, sd], `source`, maybe `assumed`."""
    return _copied(_read("membranes.toml"))


def resolve_material(entry: Any, folder: Path) -> Any:
    """An entry of a case's `materials` as a complete definition for `Material`.

    The entry is a library name, or a mapping with `library` or `file` and values that override
    that base. Anything else is returned as it is. A file's path is relative to `folder`.
    """
    if isinstance(entry, str):
        return _copied(_from_library(entry))
    if not isinstance(entry, dict) or entry.keys().isdisjoint({"library", "file"}):
        return entry
    if entry.keys() >= {"library", "file"}:
        raise InputError("give library or file, not both")
    changes = with_short_names(entry)
    if "library" in changes:
        base = _from_library(changes.pop("library"))
    else:
        base = _from_file(changes.pop("file"), folder)
    return overridden(_copied(base), changes)


def _copied(definitions: Any) -> Any:
    """Faster than `deepcopy`, which counts since every case of a study copies its materials."""
    return pickle.loads(pickle.dumps(definitions))


def _built_in() -> dict[str, Definition]:
    return _read("library.toml")


@cache
def _read(name: str) -> dict[str, Definition]:
    return tomllib.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


def _from_library(name: object) -> Definition:
    if str(name).lower().endswith(".m6"):
        raise InputError(f"to read a material from a file, write {{file: {name}}}")
    if str(name) in _read("membranes.toml"):
        raise InputError(
            f"{name} is a membrane. Make it a layer, {{material: {name}}}, "
            "or give that layer an sd of your own"
        )
    if str(name) not in _built_in():
        raise InputError(f"the library has no material '{name}'. {suggest(name, _built_in())}")
    return _built_in()[str(name)]


def _from_file(name: object, folder: Path) -> Definition:
    # A case written on Windows may have backslashes.
    paths = [folder / Path(text).expanduser() for text in (str(name), str(name).replace("\\", "/"))]
    for path in paths:
        if path.is_file():
            status = path.stat()
            return _read_once(path.resolve(), status.st_mtime_ns, status.st_size)
    raise InputError(f"there is no file {paths[0].resolve()}. Paths are relative to the case file")


@lru_cache(maxsize=64)
def _read_once(path: Path, _modified: int, _size: int) -> Definition:
    """The time and size are there to make an edited file miss the cache."""
    return read_m6(path)

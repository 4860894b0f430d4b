"""Keeping machine code between processes.

numba's own cache misses edits in other files, needs a writable folder, and can mix up entries
that two processes write at once. Here each compiled kernel is one file, written atomically and
named by all that it depends on: the kernel sources, the arguments' forms, LLVM and the processor.
"""

import getpass
import hashlib
import os
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from platformdirs import user_cache_path

from hamsolver.compiler.arguments import Form
from hamsolver.files import replacing

# What any kernel may call. A kernel elsewhere may call these and its own file.
KERNEL_SOURCES = ("compiler/**/*.py", "models/**/*.py", "schemes/*.py", "physics.py")
_PACKAGE = Path(__file__).parent.parent


class MachineCode(NamedTuple):
    entry: str  # the function to call
    imports: list[str]  # the functions that it needs from the process
    object_file: bytes


def _digest(files: Iterable[Path]) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def _shared_digest() -> str:
    return _digest(sorted(path for pattern in KERNEL_SOURCES for path in _PACKAGE.glob(pattern)))


_SHARED_DIGEST_AT_IMPORT = _shared_digest()


@cache
def cache_folder() -> Path | None:
    """The first writable of $HAMSOLVER_CACHE, the user's cache and a private temporary folder."""
    for folder in (os.environ.get("HAMSOLVER_CACHE"), user_cache_path("hamsolver")):
        with suppress(OSError):
            if folder:
                Path(folder).mkdir(parents=True, exist_ok=True)
                if os.access(folder, os.W_OK):
                    return Path(folder)
    with suppress(OSError, KeyError):
        private = Path(tempfile.gettempdir(), f"hamsolver-{getpass.getuser()}")
        private.mkdir(mode=0o700, exist_ok=True)
        # The files are code, so a folder that another user made is not to be trusted.
        if not hasattr(os, "getuid") or private.lstat().st_uid == os.getuid():
            return private
    return None


@cache
def _target() -> tuple[Any, ...]:
    """All that shapes the code besides its source. Each minor numba has its own llvmlite."""
    import llvmlite
    import llvmlite.binding as llvm

    features = ""
    with suppress(RuntimeError):  # LLVM cannot tell them on every system
        features = llvm.get_host_cpu_features().flatten()
    settings = sorted(each for each in os.environ.items() if each[0].startswith("NUMBA_"))
    processor = llvm.get_process_triple(), llvm.get_host_cpu_name(), features
    return llvmlite.__version__, processor, settings


class KernelCache:
    """A file has a checksum, a line with the names of the entry and the imports, and the code."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.name = f"{function.__module__}.{function.__name__}"
        self._file = Path(function.__code__.co_filename)
        self._sources = (_SHARED_DIGEST_AT_IMPORT, _digest([self._file]))

    def _path(self, form: Form) -> Path | None:
        digest = hashlib.sha256(repr((self._sources, form, _target())).encode()).hexdigest()[:32]
        folder = cache_folder()
        return folder / f"{self.name}-{digest}.kernel" if folder else None

    def load(self, form: Form) -> MachineCode | None:
        """None also for a damaged file, which would end the process if it were run."""
        with suppress(OSError):
            if path := self._path(form):
                checksum, _, content = path.read_bytes().partition(b"\n")
                if checksum == _checksum(content):
                    names, _, object_file = content.partition(b"\n")
                    entry, *imports = names.decode().split()
                    return MachineCode(entry, imports, object_file)
        return None

    def save(self, form: Form, code: MachineCode) -> None:
        content = " ".join([code.entry, *code.imports]).encode() + b"\n" + code.object_file
        with suppress(OSError):
            # After an edit during this process, the code may be of either version.
            unedited = self._sources == (_shared_digest(), _digest([self._file]))
            if unedited and (path := self._path(form)):
                with replacing(path) as temporary:
                    temporary.write_bytes(_checksum(content) + b"\n" + content)


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()

"""Calling a kernel's machine code from Python."""

import ctypes
import logging
import struct
import threading
from collections.abc import Callable
from importlib import import_module
from typing import Any

from hamsolver.compiler.arguments import Form, flatten
from hamsolver.compiler.cache import KernelCache, MachineCode

# numba's convention: a status from the places for the result and an exception, and the argument.
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p)
_RETURNED = (0, -2)

_loading = threading.Lock()

log = logging.getLogger(__name__)


class Kernel:
    def __init__(self, function: Callable[..., None]) -> None:
        self.function, self._cache = function, KernelCache(function)
        self._entries: dict[Form, Callable[..., int]] = {}

    def __call__(self, *arguments: Any) -> None:
        self.bound(*arguments)()

    def bound(self, *arguments: Any) -> Callable[[], None]:
        """A call with these arguments, which costs next to nothing each time that it is made."""
        words: list[int] = []
        form = flatten(arguments, words)
        entry = self._entries.get(form) or self._entry(form)
        unread, packed = (ctypes.c_void_p * 1)(), struct.pack(f"{len(words)}q", *words)

        def call(_kept_alive: Any = arguments) -> None:
            if entry(unread, unread, packed) not in _RETURNED:
                raise RuntimeError(f"the kernel {self._cache.name} raised an exception")

        return call

    def _entry(self, form: Form) -> Callable[..., int]:
        with _loading:
            if form not in self._entries:
                self._entries[form] = _loaded(self._cache.load(form) or self._compile(form))
        return self._entries[form]

    def _compile(self, form: Form) -> MachineCode:
        log.info("Compiling %s for this processor; later runs reuse it.", self._cache.name)
        from hamsolver.compiler.translation import machine_code

        code = machine_code(self.function, form)
        self._cache.save(form, code)
        return code


def _loaded(code: MachineCode) -> Callable[..., int]:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    if not all(map(llvm.address_of_symbol, code.imports)):  # beyond C's library, they are numba's
        import_module("hamsolver.compiler.translation").prepare()
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
    engine.finalize_object()
    entry = _ENTRY(engine.get_function_address(code.entry))
    entry.engine = engine  # type: ignore[attr-defined]  # which owns the code's memory
    return entry

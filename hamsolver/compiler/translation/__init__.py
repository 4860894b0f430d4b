"""From a Python function to machine code. The only part of the package that touches numba."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

from hamsolver.compiler.arguments import ArrayForm, Form, TupleForm
from hamsolver.compiler.cache import MachineCode
from hamsolver.compiler.marks import FUNCTIONS, METHODS
from hamsolver.compiler.translation import vectors  # noqa: F401  (it registers its operations)
from hamsolver.compiler.translation.linking import (
    Optimised,
    expose_function,
    expose_method,
    translate,
)


@global_compiler_lock
def prepare() -> None:
    """Tell numba of all that has been marked for kernels."""
    while FUNCTIONS:
        expose_function(*FUNCTIONS.pop())
    while METHODS:
        expose_method(METHODS.pop())
    cpu_target.target_context.refresh()


@global_compiler_lock
def machine_code(function: Callable[..., None], form: Form) -> MachineCode:
    module, entry = _optimised(function, form)
    declared = (each.name for each in module.functions if each.is_declaration)
    imports = [name for name in declared if not name.startswith("llvm.")]
    return MachineCode(entry, imports, _target_machine().emit_object(module))


@global_compiler_lock
def assembly(function: Callable[..., None], form: Form) -> str:
    return _target_machine().emit_assembly(_optimised(function, form)[0])


def _target_machine() -> Any:
    return cpu_target.target_context.codegen()._tm


def _optimised(function: Callable[..., None], form: Form) -> tuple[Any, str]:
    """LLVM's module, and the name of its function that takes the words of `arguments.flatten`."""
    prepare()
    taken = _type_of(form)

    @intrinsic
    def unflatten(_: Any, words: Any) -> Any:
        def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
            places = (builder.gep(values[0], [ir.IntType(32)(each)]) for each in count())
            return _read(context, builder, taken, places)

        return taken(words), emit

    def entry(words: Any) -> None:
        function(*unflatten(words))

    result = translate(entry, (types.CPointer(types.int64),), Optimised)
    result.library.finalize()
    if result.library.has_dynamic_globals:
        raise TypeError(f"{function.__name__} holds an address that no other process shares")
    return result.library._final_module, result.fndesc.llvm_func_name


def _type_of(form: Form) -> Any:
    if isinstance(form, ArrayForm):
        layout = "C" if form.contiguous else "A"
        return types.Array(from_dtype(form.dtype), form.ndim, layout, readonly=not form.writeable)
    if isinstance(form, TupleForm):
        return types.BaseTuple.from_types([_type_of(each) for each in form.members], form.kind)
    return from_dtype(np.dtype(form))


def _read(context: Any, builder: Any, kind: Any, places: Iterator[Any]) -> Any:
    """A value of this type, from the next words."""

    def word(of: Any) -> Any:
        return builder.load(builder.bitcast(next(places), context.get_value_type(of).as_pointer()))

    if isinstance(kind, types.BaseTuple):
        members = [_read(context, builder, each, places) for each in kind]
        return context.make_tuple(builder, kind, members)
    if not isinstance(kind, types.Array):
        return word(kind)
    array, data = context.make_array(kind)(context, builder), word(types.CPointer(kind.dtype))
    shape, strides = ([word(types.intp) for _ in range(kind.ndim)] for _ in range(2))
    itemsize = context.get_abi_sizeof(context.get_data_type(kind.dtype))
    populate_array(array, data, shape, strides, itemsize, meminfo=None)
    return array._getvalue()

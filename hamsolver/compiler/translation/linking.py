"""Functions that only kernels call, optimised once as part of each kernel.

With plain `njit`, every function is optimised and turned into machine code together with all that
it calls, so the innermost ones pass through LLVM once per level. Small functions would then cost
minutes of compiling. Here they are only translated, and linked into the kernel as they are.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Flags, compile_extra
from numba.core.registry import cpu_target
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    infer_getattr,
    infer_global,
    signature,
)
from numba.extending import lower_builtin

# Kernels allocate nothing, so they need no reference counting. Of the fast-math flags only fused
# multiply-add is on: the others would remove NaN checks or reorder sums.
OPTIONS = {
    "_nrt": False,
    "fastmath": {"contract"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


class Optimised(JITCodeLibrary):
    """It stays out of numba's engine: a kernel's code is loaded as that from the cache is."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Unoptimised(Optimised):
    def _optimize_final_module(self) -> None:
        pass


def translate(
    function: Callable[..., Any], arguments: tuple[Any, ...], kind: type, inline: bool = False
) -> Any:
    """Into a new library of this kind."""
    flags = Flags()
    options = {**OPTIONS, "nopython": True, "no_cpython_wrapper": True, "forceinline": inline}
    options |= getattr(function, "compiler_options", {})
    cpu_target.options.parse_as_flags(flags, options)
    flags.no_compile = True
    typing, target = cpu_target.typing_context, cpu_target.target_context
    library = kind(target.codegen(), function.__qualname__)
    return compile_extra(typing, target, function, arguments, None, flags, {}, library)


@cache
def _translate(function: Callable[..., Any], arguments: tuple[Any, ...], inline: bool) -> Any:
    result = translate(function, arguments, _Unoptimised, inline)
    if not inline:
        result.library.get_function(result.fndesc.llvm_func_name).add_function_attribute("noinline")
    return result


def _call_template(name: Any, choose: Callable[..., Any], inline: bool) -> type:
    """Teach numba to type and emit calls of `name`, as calls of `choose(*argument types)`."""

    class Call(AbstractTemplate):
        key = name
        this = None  # the receiver, where numba binds this template as a method

        def generic(self, given: tuple[Any, ...], _: Any) -> Any:
            receiver = (self.this,) if self.this else ()
            arguments = (*receiver, *map(types.unliteral, given))
            returned = _translate(choose(*arguments), arguments, inline).signature.return_type
            return signature(returned, *arguments[len(receiver) :], recvr=self.this)

    @lower_builtin(name, types.VarArg(types.Any))
    def emit(context: Any, builder: Any, call: Any, values: Any) -> Any:
        result = _translate(choose(*call.args), call.args, inline)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, call, values)

    return Call


def expose_function(function: Callable[..., Any], inline: bool) -> None:
    infer_global(function, types.Function(_call_template(function, lambda *_: function, inline)))


def expose_method(name: str) -> None:
    call = _call_template(
        f"hamsolver.{name}",
        lambda receiver, *_: getattr(receiver.instance_class, name),
        inline=True,
    )

    @infer_getattr
    class Method(AttributeTemplate):
        key = types.BaseNamedTuple

        def generic_resolve(self, receiver: Any, attribute: str) -> Any:
            defined = attribute == name and hasattr(receiver.instance_class, name)
            return types.BoundFunction(call, receiver) if defined else None

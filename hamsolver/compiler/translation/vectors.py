"""The machine code of `compiler/vectors.py`.

Operations on lanes pack their tuples and unpack their results; between two of them, LLVM removes
that again. A dual is a type of its own, so that a function of floats serves it too.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin, models, register_model

from hamsolver.compiler import vectors


class _DualType(types.Type):
    pass


_DUAL = _DualType("dual")
_PAIR, _FOUR = (types.UniTuple(types.float64, width) for width in (2, 4))


@register_model(_DualType)
class _DualModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.DoubleType(), 2))


def _emits(function: Any, returned: Any, *taken: Any) -> Callable[[Any], Any]:
    """Give a function its code for arguments of these classes of type. It returns the given type,
    or for None that of its first argument."""

    @infer_global(function)
    class Typing(AbstractTemplate):
        def generic(self, given: tuple[Any, ...], _: Any) -> Any:
            fits = len(given) == len(taken) and all(map(isinstance, given, taken))
            return signature(returned or given[0], *map(types.unliteral, given)) if fits else None

    return lower_builtin(function, *taken)


def _vector(builder: Any, values: list[Any]) -> Any:
    vector = ir.Constant(ir.VectorType(ir.DoubleType(), len(values)), None)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, value, cgutils.int32_t(lane))
    return vector


def _packed(builder: Any, lanes: Any) -> Any:
    return _vector(builder, cgutils.unpack_tuple(builder, lanes))


def _unpacked(builder: Any, vector: Any) -> Any:
    lanes = map(cgutils.int32_t, range(vector.type.count))
    return cgutils.pack_array(builder, [builder.extract_element(vector, lane) for lane in lanes])


def _start(context: Any, builder: Any, call: Any, values: Any, width: int) -> Any:
    """Of the array that is the first argument, as one of vectors."""
    data = context.make_array(call.args[0])(context, builder, values[0]).data
    return builder.bitcast(data, ir.VectorType(ir.DoubleType(), width).as_pointer())


def _address(context: Any, builder: Any, call: Any, values: Any, width: int) -> Any:
    index = context.cast(builder, values[1], call.args[1], types.intp)
    return builder.gep(_start(context, builder, call, values, width), [index])


@_emits(vectors.load_two, _PAIR, types.Array, types.Integer)
@_emits(vectors.load_four, _FOUR, types.Array, types.Integer)
def _load(context: Any, builder: Any, call: Any, values: Any) -> Any:
    address = _address(context, builder, call, values, call.return_type.count)
    return _unpacked(builder, builder.load(address, align=8))


@_emits(vectors.store, types.void, types.Array, types.Integer, types.UniTuple)
def _store(context: Any, builder: Any, call: Any, values: Any) -> Any:
    address = _address(context, builder, call, values, call.args[2].count)
    builder.store(_packed(builder, values[2]), address, align=8)
    return context.get_dummy_value()


@_emits(vectors.add_product, None, *[types.UniTuple] * 3)
def _add_product(context: Any, builder: Any, call: Any, values: Any) -> Any:
    base, one, other = (_packed(builder, each) for each in values)
    product = builder.fmul(one, other, flags=("contract",))
    return _unpacked(builder, builder.fadd(base, product, flags=("contract",)))


@_emits(vectors.dual, _DUAL, types.Float, types.Float)
def _dual(context: Any, builder: Any, call: Any, values: Any) -> Any:
    return _vector(builder, values)


@_emits(vectors.lanes_of, _PAIR, _DualType)
def _lanes_of(context: Any, builder: Any, call: Any, values: Any) -> Any:
    return _unpacked(builder, values[0])


@_emits(vectors.store_dual, types.void, types.Array, _DualType)
def _store_dual(context: Any, builder: Any, call: Any, values: Any) -> Any:
    builder.store(values[1], _start(context, builder, call, values, 2), align=8)
    return context.get_dummy_value()


@_emits(vectors.use_widest_vectors, types.void)
def _widen(context: Any, builder: Any, *_: Any) -> Any:
    # llvmlite's own `add` knows no attributes with a value.
    set.add(builder.function.attributes, '"prefer-vector-width"="512"')
    return context.get_dummy_value()


def _define(operation: Any, instruction: str, operands: int = 2) -> None:
    @_emits(operation, _DUAL, *[_DualType] * operands)
    def emit(context: Any, builder: Any, call: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*values, flags=("contract",))


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
_define(operator.neg, "fneg", operands=1)

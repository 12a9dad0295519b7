"""Short vectors for kernels, so that one instruction serves many points at once.

numba vectorises only simple loops, and a tree search is not one. This module gives it a type that
holds WIDTH numbers, which LLVM maps to whatever vector registers the processor has. Operators work
lane by lane, and a plain number on their right stands for all lanes. Each function below states
its meaning in NumPy, and is followed by the code that kernels use in its place.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

WIDTH = 16

Lanes: TypeAlias = Any
_Emitter: TypeAlias = Callable[..., ir.Value]


class _LanesType(types.Type):
    def __init__(self, dtype: types.Type) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


def _vector(element: ir.Type) -> ir.VectorType:
    return ir.VectorType(element, WIDTH)


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _LanesType) -> None:
        super().__init__(manager, lanes, _vector(manager.lookup(lanes.dtype).get_value_type()))


def _repeated(builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
    blank = _vector(value.type)(ir.Undefined)
    first = builder.insert_element(blank, value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, blank, _vector(ir.IntType(32))(None))


def _define(function: Any, emit: _Emitter, result: types.Type | None = None) -> None:
    """Make ``function(lanes, ...)`` compile to ``emit(builder, vector, ...)``."""

    def type_of(a, b=None, c=None):  # type: ignore[no-untyped-def]
        return (result or a) if isinstance(a, _LanesType) else None

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        dtype = signature.args[0].dtype
        vectors = [
            value
            if isinstance(kind, _LanesType)
            else _repeated(builder, context.cast(builder, value, kind, dtype))
            for kind, value in zip(signature.args, values, strict=True)
        ]
        return emit(builder, *vectors)

    type_callable(function)(lambda context: type_of)
    lower_builtin(function, _LanesType, types.VarArg(types.Any))(lower)


def _is_whole(vector: ir.Value) -> bool:
    return isinstance(vector.type.element, ir.IntType)


def _arithmetic(name: str) -> _Emitter:
    return lambda builder, a, b: getattr(builder, name if _is_whole(a) else f"f{name}")(a, b)


def _comparison(sign: str) -> _Emitter:
    return lambda builder, a, b: (builder.icmp_signed if _is_whole(a) else builder.fcmp_ordered)(
        sign, a, b
    )


def _choice(sign: str) -> _Emitter:
    return lambda builder, a, b: builder.select(_comparison(sign)(builder, a, b), a, b)


def _call(builder: ir.IRBuilder, name: str, result: ir.Type, *values: ir.Value) -> ir.Value:
    signature = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values)


_MASK = _LanesType(types.boolean)

_define(operator.add, _arithmetic("add"))
_define(operator.sub, _arithmetic("sub"))
_define(operator.mul, _arithmetic("mul"))
_define(operator.and_, ir.IRBuilder.and_)
_define(operator.or_, ir.IRBuilder.or_)
_define(operator.lt, _comparison("<"), _MASK)
_define(operator.le, _comparison("<="), _MASK)
_define(operator.eq, _comparison("=="), _MASK)
_define(operator.ne, _comparison("!="), _MASK)


def lesser(a: Lanes, b: Lanes) -> Lanes:
    return np.minimum(a, b)


def greater(a: Lanes, b: Lanes) -> Lanes:
    return np.maximum(a, b)


def replaced(a: Lanes, where: Lanes, b: Lanes) -> Lanes:
    return np.where(where, b, a)


def any_lane(mask: Lanes) -> bool:
    return bool(mask.any())


def least(whole: Lanes) -> int:
    return int(whole.min())


def lane_sum(a: Lanes) -> float:
    """For float32. The second half of the lanes is added to the first, again and again."""
    return a[0] if len(a) == 1 else lane_sum(np.add(*np.split(a, 2)))


def multiply_add(a: Lanes, b: Lanes, c: Lanes) -> Lanes:
    """For float32. The product may or may not be rounded before the sum."""
    return a * b + c


def root(a: Lanes) -> Lanes:
    return np.sqrt(a)


def narrowed(a: Lanes) -> Lanes:
    return a.astype(np.float32)


def as_bits(a: Lanes) -> Lanes:
    return a.view(np.int64)


def from_bits(a: Lanes) -> Lanes:
    return a.view(np.float64)


def _any_lane(builder: ir.IRBuilder, mask: ir.Value) -> ir.Value:
    return _call(builder, f"llvm.vector.reduce.or.v{WIDTH}i1", mask.type.element, mask)


def _least(builder: ir.IRBuilder, whole: ir.Value) -> ir.Value:
    return _call(builder, f"llvm.vector.reduce.smin.v{WIDTH}i64", whole.type.element, whole)


def _lane_sum(builder: ir.IRBuilder, a: ir.Value) -> ir.Value:
    while (half := a.type.count // 2) > 0:
        picks = ir.VectorType(ir.IntType(32), half)
        low, high = (picks(list(range(first, first + half))) for first in (0, half))
        a = builder.fadd(builder.shuffle_vector(a, a, low), builder.shuffle_vector(a, a, high))
    return builder.extract_element(a, ir.IntType(32)(0))


def _multiply_add(builder: ir.IRBuilder, *vectors: ir.Value) -> ir.Value:
    return _call(builder, f"llvm.fmuladd.v{WIDTH}f32", vectors[0].type, *vectors)


def _conversion(instruction: str, element: ir.Type) -> _Emitter:
    return lambda builder, a: getattr(builder, instruction)(a, _vector(element))


_define(lesser, _choice("<"))
_define(greater, _choice(">"))
_define(replaced, lambda builder, a, where, b: builder.select(where, b, a))
_define(any_lane, _any_lane, types.boolean)
_define(least, _least, types.int64)
_define(lane_sum, _lane_sum, types.float32)
_define(multiply_add, _multiply_add)
_define(root, lambda builder, a: _call(builder, f"llvm.sqrt.v{WIDTH}f64", a.type, a))
_define(narrowed, _conversion("fptrunc", ir.FloatType()), _LanesType(types.float32))
_define(as_bits, _conversion("bitcast", ir.IntType(64)), _LanesType(types.int64))
_define(from_bits, _conversion("bitcast", ir.DoubleType()), _LanesType(types.float64))


def spread(value: Any) -> Lanes:
    return np.full(WIDTH, value)


def load(table: NDArray[Any], row: int) -> Lanes:
    """A row of a contiguous table with WIDTH columns."""
    return table[row].copy()


def store(table: NDArray[Any], row: int, lanes: Lanes) -> None:
    table[row] = lanes


type_callable(spread)(lambda context: lambda value: _LanesType(types.unliteral(value)))
type_callable(load)(lambda context: lambda table, row: _LanesType(table.dtype))
type_callable(store)(lambda context: lambda table, row, lanes: types.none)


def _row_address(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
    table = context.make_array(signature.args[0])(context, builder, values[0])
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    vector = context.get_value_type(_LanesType(signature.args[0].dtype))
    return builder.gep(builder.bitcast(table.data, vector.as_pointer()), [row])


@lower_builtin(spread, types.Number)
def _spread(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
    return _repeated(builder, values[0])


@lower_builtin(load, types.Array, types.Integer)
def _load(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
    return builder.load(_row_address(context, builder, signature, values), align=4)


@lower_builtin(store, types.Array, types.Integer, _LanesType)
def _store(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
    builder.store(values[2], _row_address(context, builder, signature, values), align=4)
    return context.get_dummy_value()


def lane_table(n_rows: int, dtype: type) -> NDArray[Any]:
    """A table for `load` and `store` whose rows do not straddle cache lines."""
    size = n_rows * WIDTH * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    skip = -memory.__array_interface__["data"][0] % 64
    return memory[skip : skip + size].view(dtype).reshape(n_rows, WIDTH)

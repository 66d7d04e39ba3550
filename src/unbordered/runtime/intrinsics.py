"""LLVM code for the operations of `machine`. LLVM lowers its vectors to what the CPU has."""

from collections.abc import Callable
from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from unbordered.runtime.machine import LANES

_WORD = ir.IntType(64)
_MASK = ir.IntType(LANES)
_LANE_INDEX = ir.IntType(32)
_DEFINED_AT_ZERO = ir.Constant(ir.IntType(1), 0)
_OPAQUE_POINTERS = binding.llvm_version_info >= (17,)


def _on_word(emit: Callable[[Any, Any], Any]) -> Any:
    def typed(typing: Any, mask: Any) -> Any:
        return types.int64(types.int64), lambda _, builder, __, values: emit(builder, values[0])

    return intrinsic(typed)


wide = _on_word(lambda builder, word: word)
lowest_bit = _on_word(lambda builder, word: builder.cttz(word, _DEFINED_AT_ZERO))
highest_bit = _on_word(
    lambda builder, word: builder.sub(_WORD(63), builder.ctlz(word, _DEFINED_AT_ZERO))
)
count_bits = _on_word(lambda builder, word: builder.ctpop(word))
reverse_lanes = _on_word(
    lambda builder, word: builder.zext(builder.bitreverse(builder.trunc(word, _MASK)), _WORD)
)


@intrinsic(prefer_literal=True)  # type: ignore[untyped-decorator]
def on_stack(typing: Any, size: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array = context.make_array(signature.return_type)(context, builder)
        data = cgutils.alloca_once(builder, _WORD, size.literal_value)
        layout = {"shape": [_WORD(size.literal_value)], "strides": [_WORD(8)], "itemsize": 8}
        context.populate_array(array, data=data, meminfo=None, **layout)
        return array._getvalue()

    return (types.int64[::1](size), emit) if isinstance(size, types.IntegerLiteral) else None


def _extreme(how: str) -> Any:
    """`min` or `max` of two integers. Numba would compile and link a function for each of those."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(builder.icmp_signed(how, *values), *values)

    def typed(typing: Any, one: Any, other: Any) -> Any:
        exact = all(isinstance(x, types.Integer) and x != types.uint64 for x in (one, other))
        return (types.int64(types.int64, types.int64), emit) if exact else None

    return intrinsic(typed)


least, greatest = _extreme("<"), _extreme(">")


def _load_lanes(context: Any, builder: Any, array_type: Any, value: Any, at: Any) -> Any:
    array = context.make_array(array_type)(context, builder, value)
    if context.enable_boundscheck:
        for index in (at, builder.add(at, _WORD(LANES - 1))):
            cgutils.do_boundscheck(context, builder, index, array.nitems)
    element = context.get_data_type(array_type.dtype)
    vector = ir.VectorType(element, LANES)
    if _OPAQUE_POINTERS:
        return builder.load(builder.gep(array.data, [at], source_etype=element), "", 1, vector)
    return builder.load(builder.bitcast(builder.gep(array.data, [at]), vector.as_pointer()), "", 1)


def _repeat(builder: Any, vector_type: Any, value: Any) -> Any:
    first = builder.insert_element(ir.Constant(vector_type, None), value, _LANE_INDEX(0))
    return builder.shuffle_vector(
        first, first, ir.Constant(ir.VectorType(_LANE_INDEX, LANES), None)
    )


def _comparison(how: str, with_value: bool) -> Any:
    """Compares lanes with one value, or with the lanes at another place."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array_type, (array, at, other) = signature.args[0], values
        lanes = _load_lanes(context, builder, array_type, array, at)
        if with_value:
            other = _repeat(builder, lanes.type, other)
        else:
            other = _load_lanes(context, builder, array_type, array, other)
        return builder.zext(builder.bitcast(builder.icmp_signed(how, lanes, other), _MASK), _WORD)

    def typed(typing: Any, array: Any, at: Any, other: Any) -> Any:
        signature = types.int64(array, types.int64, array.dtype if with_value else types.int64)
        return (signature, emit) if array.layout == "C" else None

    return intrinsic(typed)


lanes_equal = _comparison("==", with_value=True)
lanes_at_least = _comparison(">=", with_value=True)
lanes_differ = _comparison("!=", with_value=False)
lanes_not_below = _comparison(">=", with_value=False)

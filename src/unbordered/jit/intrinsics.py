"""LLVM code for the operations of `machine`. LLVM lowers its vectors to what the CPU has."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from unbordered.jit import machine

_WORD = ir.IntType(64)
_MASK = ir.IntType(machine.LANES)
_LANE_INDEX = ir.IntType(32)
_DEFINED_AT_ZERO = ir.Constant(ir.IntType(1), 0)
_STORAGE = types.UniTuple(types.int64, 2)


def _word(context: Any, builder: Any, signature: Any, arguments: Any, which: int) -> Any:
    return context.cast(builder, arguments[which], signature.args[which], types.int64)


def _wide(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _word(context, builder, signature, arguments, 0)


def _lowest_bit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.cttz(_word(context, builder, signature, arguments, 0), _DEFINED_AT_ZERO)


def _highest_bit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    word = _word(context, builder, signature, arguments, 0)
    return builder.sub(_WORD(63), builder.ctlz(word, _DEFINED_AT_ZERO))


def _count_bits(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.ctpop(_word(context, builder, signature, arguments, 0))


def _reverse_lanes(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    mask = builder.trunc(_word(context, builder, signature, arguments, 0), _MASK)
    return builder.zext(builder.bitreverse(mask), _WORD)


def _load_lanes(context: Any, builder: Any, signature: Any, arguments: Any, which: int) -> Any:
    """The vector of the first argument's elements from the position in argument `which`."""
    array_type = signature.args[0]
    array = context.make_array(array_type)(context, builder, arguments[0])
    at = _word(context, builder, signature, arguments, which)
    if context.enable_boundscheck:
        for index in (at, builder.add(at, _WORD(machine.LANES - 1))):
            cgutils.do_boundscheck(context, builder, index, array.nitems)
    vector = ir.VectorType(context.get_data_type(array_type.dtype), machine.LANES)
    address = builder.bitcast(builder.gep(array.data, [at]), vector.as_pointer())
    return builder.load(address, align=1)


def _mask(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, _MASK), _WORD)


def _compare_lanes(how: str, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    lanes = _load_lanes(context, builder, signature, arguments, 1)
    value = context.cast(builder, arguments[2], signature.args[2], signature.args[0].dtype)
    first = builder.insert_element(ir.Constant(lanes.type, None), value, _LANE_INDEX(0))
    all_first = ir.Constant(ir.VectorType(_LANE_INDEX, machine.LANES), None)
    repeated = builder.shuffle_vector(first, first, all_first)
    return _mask(builder, builder.icmp_signed(how, lanes, repeated))


def _lanes_differ(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    left = _load_lanes(context, builder, signature, arguments, 1)
    right = _load_lanes(context, builder, signature, arguments, 2)
    return _mask(builder, builder.icmp_unsigned("!=", left, right))


def _storage(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    text = cgutils.create_struct_proxy(types.unicode_type)(context, builder, value=arguments[0])
    fields = builder.ptrtoint(text.data, _WORD), builder.zext(text.kind, _WORD)
    return context.make_tuple(builder, _STORAGE, fields)


def _type_bit_operation(context: Any) -> Any:
    return lambda mask: types.int64


def _type_comparison(context: Any) -> Any:
    return lambda array, at, other: types.int64 if array.layout == "C" else None


def register() -> None:
    """Teach Numba the operations."""
    for operation, code in (
        (machine.wide, _wide),
        (machine.lowest_bit, _lowest_bit),
        (machine.highest_bit, _highest_bit),
        (machine.count_bits, _count_bits),
        (machine.reverse_lanes, _reverse_lanes),
    ):
        type_callable(operation)(_type_bit_operation)
        lower_builtin(operation, types.Integer)(code)
    for comparison, code in (
        (machine.lanes_equal, lambda *call: _compare_lanes("==", *call)),
        (machine.lanes_at_least, lambda *call: _compare_lanes(">=", *call)),
        (machine.lanes_differ, _lanes_differ),
    ):
        type_callable(comparison)(_type_comparison)
        lower_builtin(comparison, types.Array, types.Integer, types.Integer)(code)
    type_callable(machine.storage)(lambda context: lambda text: _STORAGE)
    lower_builtin(machine.storage, types.unicode_type)(_storage)

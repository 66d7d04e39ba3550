"""A tiny kernel that takes every operation of `machine`, and every kind of call, through Numba."""

import numpy as np

from unbordered.runtime.arrays import Array, frozen
from unbordered.runtime.machine import (
    LANES,
    count_bits,
    highest_bit,
    lanes_at_least,
    lanes_differ,
    lanes_equal,
    lanes_not_below,
    lowest_bit,
    on_stack,
    reverse_lanes,
    wide,
)
from unbordered.runtime.source import KernelSource


def _probe(table: Array, array: Array, value: int) -> tuple[int, int, int, int]:
    stack = on_stack(2)
    stack[value - 4] = max(wide(table[value - 5, value]), 0)
    rising = lanes_differ(array, 0, 1) & lanes_not_below(array, 1, 0)
    larger = count_bits(lanes_at_least(array, 0, value) & rising)
    return stack[1], larger, highest_bit(reverse_lanes(value)), min(_outer(array, value), LANES)


def _outer(array: Array, value: int) -> int:
    return _inner(array, value)


def _inner(array: Array, value: int) -> int:
    return lowest_bit(lanes_equal(array, 0, value))


# Marked as kernels by hand, since the decorators are built on the compiler.
_outer.kernel_source = KernelSource(_outer)  # type: ignore[attr-defined]
_inner.kernel_source = KernelSource(_inner, inline=True)  # type: ignore[attr-defined]

_NUMBERS = frozen(np.arange(LANES + 1, dtype=np.int64))

SOURCE = KernelSource(_probe)
ARGUMENTS = _NUMBERS[None], _NUMBERS, 5
EXPECTED = 5, LANES - 5, LANES - 1, 5

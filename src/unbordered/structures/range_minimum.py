"""Range minimum and maximum: O(N) space and building time, O(1) a query (the paper's Lemma 1).

A sparse table covers blocks of 32 values. Inside a block, a bit mask at each position marks the
values that are smaller than all after them up to that position.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Array, Int32Array
from unbordered.runtime.kernels import allocating_kernel, inline_kernel, kernel
from unbordered.runtime.machine import highest_bit, lowest_bit, wide

_SHIFT = 5
_LOW = (1 << _SHIFT) - 1


class RangeMinimum(NamedTuple):
    """Answers `position_of_minimum` on `values`."""

    values: Int32Array
    masks: Array  # position -> the suffix minima of its block up to it
    table: Int32Array  # level, block -> position of the minimum of 2^level blocks from it


def range_minimum(values: Int32Array) -> RangeMinimum:
    """Index `values`, which are kept and must not change."""
    index = RangeMinimum(values, *room_for_minima(len(values)))
    fill_minima(index)
    return index


@allocating_kernel
def room_for_minima(size: int) -> tuple[Array, Int32Array]:
    """The masks and the table for so many values, not yet filled."""
    blocks = (size + _LOW) >> _SHIFT
    return np.empty(size, np.uint32), np.empty((highest_bit(blocks | 1) + 1, blocks), np.int32)


@kernel
def fill_minima(index: RangeMinimum) -> None:
    """Fill the masks and the table. O(N)."""
    values, masks, table = index
    blocks = table.shape[1]
    for block in range(blocks):
        base = block << _SHIFT
        mask = 0
        for at in range(base, min(base + _LOW + 1, len(values))):
            while mask and values[base + highest_bit(mask)] > values[at]:
                mask ^= 1 << highest_bit(mask)
            mask |= 1 << (at - base)
            masks[at] = mask
        table[0, block] = base + lowest_bit(mask)
    for level in range(1, len(table)):
        half = 1 << (level - 1)
        for block in range(blocks - 2 * half + 1):
            left, right = table[level - 1, block], table[level - 1, block + half]
            table[level, block] = right if values[right] < values[left] else left


def range_maximum(values: Int32Array) -> RangeMinimum:
    """An index on which `position_of_minimum` gives the position of the maximum of `values`."""
    return range_minimum(~values)


@inline_kernel
def _within_block(index: RangeMinimum, first: int, last: int) -> int:
    return first + lowest_bit(wide(index.masks[last]) >> (first & _LOW))


@inline_kernel
def _smaller(index: RangeMinimum, left: int, right: int) -> int:
    return right if index.values[right] < index.values[left] else left


@inline_kernel
def position_of_minimum(index: RangeMinimum, start: int, stop: int) -> int:
    """The leftmost position of the minimum of values[start:stop], which is not empty."""
    last = stop - 1
    low, high = (start >> _SHIFT) + 1, last >> _SHIFT
    if low > high:
        return _within_block(index, start, last)
    found = _within_block(index, start, start | _LOW)
    if low < high:
        level = highest_bit(high - low)
        found = _smaller(index, found, wide(index.table[level, low]))
        found = _smaller(index, found, wide(index.table[level, high - (1 << level)]))
    return _smaller(index, found, _within_block(index, last & ~_LOW, last))

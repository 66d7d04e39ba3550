"""Compares stretches of one array, a vector at a time."""

import numpy as np

from unbordered.runtime.arrays import Array
from unbordered.runtime.kernels import bulk_kernel, inline_kernel, kernel
from unbordered.runtime.machine import (
    LANES,
    highest_bit,
    lanes_differ,
    lanes_equal,
    lowest_bit,
    mask_of,
)

_ALL_LANES = (1 << LANES) - 1
_FIRST_SLICE = 1 << 8
_LARGEST_SLICE = 1 << 18


def _matches_in_python(array: Array, at: int, value: int) -> int:
    return mask_of(np.asarray(array)[max(at, 0) : max(at + LANES, 0)] == value) << max(-at, 0)


@bulk_kernel(_matches_in_python)
def matches(array: Array, at: int, value: int) -> int:
    """`lanes_equal`, for lanes that may lie outside the array: those do not match."""
    if 0 <= at <= len(array) - LANES:
        return lanes_equal(array, at, value)
    return _matches_at_edge(array, at, value)


@kernel
def _matches_at_edge(array: Array, at: int, value: int) -> int:
    if len(array) >= LANES and -LANES < at < len(array):
        inside = max(min(at, len(array) - LANES), 0)
        return (
            lanes_equal(array, inside, value) << max(inside - at, 0) >> max(at - inside, 0)
        ) & _ALL_LANES
    mask = 0
    for position in range(max(at, 0), min(at + LANES, len(array))):
        mask |= (array[position] == value) << (position - at)
    return mask


def _agreeing_in_python(array: Array, left: int, right: int, count: int) -> int:
    array = np.asarray(array)
    return mask_of(array[left : left + count] == array[right : right + count])


@bulk_kernel(_agreeing_in_python)
def agreeing(array: Array, left: int, right: int, count: int) -> int:
    """Bit b says that array[left + b] == array[right + b], for b below `count`, at most 62."""
    differing = 0
    if max(left, right) + LANES <= len(array):
        second = max(count - LANES, 0)  # The second vector may overlap the first.
        differing = lanes_differ(array, left, right)
        differing |= lanes_differ(array, left + second, right + second) << second
    elif min(left, right) + count >= LANES:
        back = LANES - count
        differing = lanes_differ(array, left - back, right - back) >> back
    else:
        for at in range(count):
            differing |= (array[left + at] != array[right + at]) << at
    return ~differing & ((1 << count) - 1)


@inline_kernel
def ones_in_a_row(mask: int, count: int) -> int:
    """Bit b says that `count` bits of `mask` are set from bit b on."""
    done = 1
    while 2 * done <= count:
        mask &= mask >> done
        done *= 2
    return mask & mask >> (count - done) if count else -1


def _common_after_in_python(array: Array, left: int, right: int, limit: int) -> int:
    array, limit = np.asarray(array), min(limit, len(array) - max(left, right))
    size, step = 0, _FIRST_SLICE
    while size < limit:
        step = min(step, limit - size)
        differ = array[left + size : left + size + step] != array[right + size :][:step]
        if differ[first := int(differ.argmax())]:
            return size + first
        size, step = size + step, min(4 * step, _LARGEST_SLICE)
    return limit


@bulk_kernel(_common_after_in_python)
def common_after(array: Array, left: int, right: int, limit: int) -> int:
    """How many elements agree from two positions on, up to `limit` and the array's end."""
    available = len(array) - max(left, right)
    limit = min(limit, available)
    size = 0
    while size < limit and size + LANES <= available:
        differ = lanes_differ(array, left + size, right + size)
        if differ:
            return min(size + lowest_bit(differ), limit)
        size += LANES
    while size < limit and array[left + size] == array[right + size]:
        size += 1
    return min(size, limit)


def _common_before_in_python(array: Array, left: int, right: int, limit: int) -> int:
    return _common_after_in_python(array[::-1], len(array) - left, len(array) - right, limit)


@bulk_kernel(_common_before_in_python)
def common_before(array: Array, left: int, right: int, limit: int) -> int:
    """How many elements agree just before two positions, up to `limit` and the array's start."""
    available = min(left, right)
    limit = min(limit, available)
    size = 0
    while size < limit and size + LANES <= available:
        size += LANES
        differ = lanes_differ(array, left - size, right - size)
        if differ:
            return min(size - 1 - highest_bit(differ), limit)
    while size < limit and array[left - size - 1] == array[right - size - 1]:
        size += 1
    return min(size, limit)

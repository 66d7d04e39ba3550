"""Vectorised comparison of stretches of one array."""

from unbordered.jit import Array, inline_kernel
from unbordered.jit.machine import LANES, highest_bit, lanes_differ, lanes_equal, lowest_bit


@inline_kernel
def matches(array: Array, at: int, value: int) -> int:
    """`lanes_equal`, for lanes that may lie outside the array: those do not match."""
    if 0 <= at <= len(array) - LANES:
        return lanes_equal(array, at, value)
    mask = 0
    for position in range(max(at, 0), min(at + LANES, len(array))):
        mask |= int(array[position] == value) << (position - at)
    return mask


@inline_kernel
def common_after(array: Array, left: int, right: int, limit: int) -> int:
    """How many elements agree from two positions on, up to `limit` and the array's end."""
    room = len(array) - max(left, right)
    limit = min(limit, room)
    size = 0
    while size < limit and size + LANES <= room:
        differ = lanes_differ(array, left + size, right + size)
        if differ:
            return min(size + lowest_bit(differ), limit)
        size += LANES
    while size < limit and array[left + size] == array[right + size]:
        size += 1
    return min(size, limit)


@inline_kernel
def common_before(array: Array, left: int, right: int, limit: int) -> int:
    """How many elements agree just before two positions, up to `limit` and the array's start."""
    room = min(left, right)
    limit = min(limit, room)
    size = 0
    while size < limit and size + LANES <= room:
        size += LANES
        differ = lanes_differ(array, left - size, right - size)
        if differ:
            return min(size - 1 - highest_bit(differ), limit)
    while size < limit and array[left - size - 1] == array[right - size - 1]:
        size += 1
    return min(size, limit)

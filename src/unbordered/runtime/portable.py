"""The operations of `machine` as plain loops, for a Numba on which `intrinsics` does not work."""

import numpy as np

from unbordered.runtime.arrays import Array
from unbordered.runtime.machine import LANES


def wide(number: int) -> int:
    return int(np.int64(number))


def on_stack(size: int) -> Array:
    return np.empty(size, np.int64)


def lowest_bit(mask: int) -> int:
    bit = 0
    while not (mask >> bit) & 1:
        bit += 1
    return bit


def highest_bit(mask: int) -> int:
    bit = 63
    while not (mask >> bit) & 1:
        bit -= 1
    return bit


def count_bits(mask: int) -> int:
    count = 0
    for bit in range(64):
        count += (mask >> bit) & 1
    return count


def reverse_lanes(mask: int) -> int:
    result = 0
    for lane in range(LANES):
        result |= ((mask >> lane) & 1) << (LANES - 1 - lane)
    return result


def lanes_equal(array: Array, at: int, value: int) -> int:
    mask = 0
    for lane in range(LANES):
        mask |= int(array[at + lane] == value) << lane
    return mask


def lanes_at_least(array: Array, at: int, value: int) -> int:
    mask = 0
    for lane in range(LANES):
        mask |= int(array[at + lane] >= value) << lane
    return mask


def lanes_differ(array: Array, left: int, right: int) -> int:
    mask = 0
    for lane in range(LANES):
        mask |= int(array[left + lane] != array[right + lane]) << lane
    return mask


def lanes_not_below(array: Array, left: int, right: int) -> int:
    mask = 0
    for lane in range(LANES):
        mask |= int(array[left + lane] >= array[right + lane]) << lane
    return mask

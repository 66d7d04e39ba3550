"""Operations that kernels get as single machine or vector instructions.

The bodies here say what each one means, and serve kernels that run as Python. `intrinsics` holds
the machine code that replaces them.
"""

import numpy as np

from unbordered.runtime.arrays import Array

#: Elements that one vector comparison covers.
LANES = 32


def wide(number: int) -> int:
    """`number` in 64 bits. In a kernel, `int` would leave an array's element as narrow as it is."""
    return int(number)


def on_stack(size: int) -> Array:
    """An array of a constant number of integers, which lasts until the calling kernel returns.

    An `allocating_kernel` would do too, but calling one from Python takes a third longer.
    """
    return np.zeros(size, object)


def lowest_bit(mask: int) -> int:
    """Index of the lowest set bit of a non-zero 64-bit word."""
    return (mask & -mask).bit_length() - 1


def highest_bit(mask: int) -> int:
    """Index of the highest set bit of a non-zero 64-bit word."""
    return (mask % 2**64).bit_length() - 1


def count_bits(mask: int) -> int:
    """The number of set bits of a 64-bit word."""
    return (mask % 2**64).bit_count()


def reverse_lanes(mask: int) -> int:
    """A mask of lanes in the opposite order."""
    return int(f"{mask:0{LANES}b}"[::-1], 2)


def mask_of(flags: Array) -> int:
    """Bit b is flags[b]. For Python bodies only."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _lanes(array: Array, at: int) -> Array:
    if not 0 <= at <= len(array) - LANES:
        raise IndexError(f"the lanes from {at} do not lie in an array of {len(array)}")
    return np.asarray(array)[at : at + LANES]


def lanes_equal(array: Array, at: int, value: int) -> int:
    """Bit b says that array[at + b] == value. All the lanes must lie in the array."""
    return mask_of(_lanes(array, at) == value)


def lanes_at_least(array: Array, at: int, value: int) -> int:
    """Bit b says that array[at + b] >= value, for a signed array that holds all the lanes."""
    return mask_of(_lanes(array, at) >= value)


def lanes_differ(array: Array, left: int, right: int) -> int:
    """Bit b says that array[left + b] != array[right + b]. All the lanes must lie in the array."""
    return mask_of(_lanes(array, left) != _lanes(array, right))


def lanes_not_below(array: Array, left: int, right: int) -> int:
    """Bit b says that array[left + b] >= array[right + b], for a signed array that holds them."""
    return mask_of(_lanes(array, left) >= _lanes(array, right))

"""Operations that kernels get as single machine or vector instructions.

The bodies here say what each one means. `intrinsics` holds the code that replaces them.
"""

from unbordered.jit import Array

#: Elements that one vector comparison covers.
LANES = 32


def wide(number: int) -> int:
    """`number` in 64 bits. In a kernel, `int` would leave an array's element as narrow as it is."""
    return int(number)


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


def lanes_equal(array: Array, at: int, value: int) -> int:
    """Bit b says that array[at + b] == value. All the lanes must lie in the array."""
    return sum(int(array[at + lane] == value) << lane for lane in range(LANES))


def lanes_at_least(array: Array, at: int, value: int) -> int:
    """Bit b says that array[at + b] >= value, for a signed array that holds all the lanes."""
    return sum(int(array[at + lane] >= value) << lane for lane in range(LANES))


def lanes_differ(array: Array, left: int, right: int) -> int:
    """Bit b says that array[left + b] != array[right + b]. All the lanes must lie in the array."""
    return sum(int(array[left + lane] != array[right + lane]) << lane for lane in range(LANES))


def storage(text: str) -> tuple[int, int]:
    """The address of a str's code points, and the bytes that each takes. For kernels only."""
    raise TypeError("the storage of a str can be read from compiled code only")

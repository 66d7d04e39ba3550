"""A set of positions as bits: bit b of word w stands for the position LANES * w + b."""

from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import LANES, highest_bit, lowest_bit


@inline_kernel
def next_marked(marks: Int64Array, start: int, stop: int) -> int:
    """The first position from `start` on; or `stop` or more, if there is none before that."""
    while start < stop:
        later = marks[start // LANES] >> start % LANES
        if later:
            return start + lowest_bit(later)
        start += LANES - start % LANES
    return start


@inline_kernel
def last_marked(marks: Int64Array, start: int) -> int:
    """The last position up to `start`. There is one."""
    word = start // LANES
    bits = marks[word] & ((2 << start % LANES) - 1)
    while not bits:
        word -= 1
        bits = marks[word]
    return LANES * word + highest_bit(bits)


@inline_kernel
def strike_out(marks: Int64Array, start: int, stop: int) -> None:
    """Take out the positions from `start` up to `stop`."""
    while start < stop:
        count = min(stop - start, LANES - start % LANES)
        marks[start // LANES] &= ~(((1 << count) - 1) << start % LANES)
        start += count

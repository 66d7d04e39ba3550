"""The array of a text of few symbols: quadratic, but in one call and a vector at a time.

For each shift, it keeps a *reach*: the shift, plus the symbols for which the text from the current
start agrees with itself moved by that shift. A factor from that start has a border if its length is
above some shift and within that shift's reach. In abaabb, the shift 3 has the reach 5, so abaa and
abaab are bordered. Going back to the start before, each reach grows by one or falls to its shift.
"""

import numpy as np

from unbordered.runtime.arrays import Array, Int64Array, frozen
from unbordered.runtime.kernels import bulk_kernel, inline_kernel, priced_kernel
from unbordered.runtime.machine import LANES, lanes_at_least, lowest_bit, wide
from unbordered.structures.raw_text import RawArrays, has_long_runs, length_of

#: Up to so many symbols this is quicker than setting up any other way. Reaches have 16 bits.
MOST_SYMBOLS = 2048
_MOST_IN_LONG_RUNS = 512
_SHIFTS = frozen(np.arange(MOST_SYMBOLS + LANES, dtype=np.int16))


def suits_diagonals(raw: RawArrays) -> bool:
    """Whether a text has few symbols. Long runs are slow here, and quick in the other ways."""
    length = length_of(raw)
    return length <= _MOST_IN_LONG_RUNS or (length <= MOST_SYMBOLS and not has_long_runs(raw))


def diagonal_array(codes: Array) -> Int64Array:
    """The length from each position. O(n^2)."""
    sizes = np.empty(len(codes), np.int64)
    _fill(codes, _SHIFTS, _SHIFTS.copy(), sizes)
    return sizes


@priced_kernel(lambda codes, *others: 1e-5 * len(codes) + 3e-8 * len(codes) ** 2)
def _fill(codes: Array, shifts: Array, reaches: Array, sizes: Int64Array) -> None:
    for start in range(len(codes) - 1, -1, -1):
        _step_back(codes[start:], shifts, reaches)
        sizes[start] = _peeled(len(codes) - start, reaches)


def _step_back_in_python(rest: Array, shifts: Array, reaches: Array) -> None:
    size = len(rest)
    reaches[:size] = np.where(rest == rest[0], reaches[:size] + 1, shifts[:size])


@bulk_kernel(_step_back_in_python)
def _step_back(rest: Array, shifts: Array, reaches: Array) -> None:
    """The shifts come from an array, since counting them in 64 bits makes the vectors narrow."""
    first = rest[0]
    for shift in range(len(rest)):
        grown, fallen = reaches[shift] + 1, wide(shifts[shift])
        reaches[shift] = grown if rest[shift] == first else fallen


@inline_kernel
def _peeled(size: int, reaches: Array) -> int:
    """Cut borders off a factor of `size` symbols from the start, and return how many are left."""
    while True:
        at = max(size - LANES, 1)
        bordering = lanes_at_least(reaches, at, size) & ((1 << size - at) - 1)
        while not bordering and at > size + 1 >> 1:  # A shortest border is at most half its factor.
            at = max(at - LANES, 1)
            bordering = lanes_at_least(reaches, at, size) & ((1 << min(size - at, LANES)) - 1)
        if not bordering:
            return size
        size = at + lowest_bit(bordering)

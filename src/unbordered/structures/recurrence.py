"""Whether a stretch of an array occurs again: one vectorised pass, with no index and no copy."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from unbordered.jit import Array, ByteArray, Int64Array, frozen, inline_kernel, kernel, numba_loaded
from unbordered.jit.machine import LANES, lanes_equal, lowest_bit
from unbordered.structures.comparing import common_after

_COMPILE_FROM = 1 << 23  # Below so many bytes, bytes.find is done before Numba has loaded.
_KERNEL_FROM = 1 << 14
_SLICE = 1 << 23
_STRIDE = 4 * LANES
_GROUP = 4
_MOST_PROBES = 24
_RARE_ENOUGH = 2.0**-11.5
_SAMPLE = 2048


class Anchor(NamedTuple):
    """The bytes to look for."""

    start: int
    size: int
    probes: Int64Array  # offsets of a few rare bytes, which are compared first


def may_recur(
    array: Array,
    bounds: Int64Array,
    each: Callable[[Callable[[int], bool], range], Iterable[bool]] = map,
) -> bool:
    """False only if array[bounds[0]:bounds[-1]] starts nowhere later. O(n).

    The elements at `bounds` should tell the most, as the first of each run do. True may also
    mean too many near misses, or a match across elements. `each` maps a function over slices.
    """
    data = frozen(array.view(np.uint8))
    start, stop = int(bounds[0]) * array.itemsize, int(bounds[-1]) * array.itemsize
    if len(data) < (_KERNEL_FROM if numba_loaded() else _COMPILE_FROM):
        return data.tobytes().find(data[start:stop].tobytes(), start + 1) >= 0
    telling = (bounds[-257:-1, None] * array.itemsize + np.arange(array.itemsize)).ravel()
    probes = np.fromiter(_probes(data, telling), np.int64) - start
    anchor, end = Anchor(start, stop - start, probes), len(data) - (stop - start) + 1

    def search(first: int) -> bool:
        return _occurs(data, anchor, first, min(first + _SLICE, end))

    return any(each(search, range(start + 1, end, _SLICE)))


def _probes(data: ByteArray, places: Int64Array) -> Iterator[int]:
    """The rarest bytes, until few positions of a random text would match them all."""
    sample = data[:: len(data) // _SAMPLE | 1]
    shares = ((np.bincount(sample, minlength=256) + 1) / (len(sample) + 1))[data[places]]
    # Neighbouring runs differ by definition, so spread the probes among equally rare bytes.
    spread = np.arange(len(places)) * 37 % len(places)
    chance = 1.0
    rarest = np.resize(np.lexsort((spread, np.round(np.log2(shares)))), _MOST_PROBES)
    for group in rarest.reshape(-1, _GROUP):
        yield from places[group].tolist()
        chance *= shares[group].prod()
        if chance < _RARE_ENOUGH:
            return


@inline_kernel
def _probe(data: ByteArray, anchor: Anchor, at: int) -> tuple[int, int]:
    """Which of the next _STRIDE positions pass every probe, as two words."""
    low = high = -1
    for group in range(0, len(anchor.probes), _GROUP):
        first = second = third = fourth = -1
        for probe in range(_GROUP):  # Unrolled, so that the masks combine in vector registers.
            offset = anchor.probes[group + probe]
            value, base = data[anchor.start + offset], at + offset
            first &= lanes_equal(data, base, value)
            second &= lanes_equal(data, base + LANES, value)
            third &= lanes_equal(data, base + 2 * LANES, value)
            fourth &= lanes_equal(data, base + 3 * LANES, value)
        low &= first | second << LANES
        high &= third | fourth << LANES
    return low, high


@kernel
def _occurs(data: ByteArray, anchor: Anchor, first: int, stop: int) -> bool:
    patience = 4 * (stop - first) + _STRIDE * (anchor.size + LANES)
    for at in range(first, stop, _STRIDE):
        low, high = _probe(data, anchor, at) if at + _STRIDE <= stop else (-1, -1)
        if not low | high:
            continue
        for base, places in ((at, low), (at + 2 * LANES, high)):
            while places and base + lowest_bit(places) < stop:
                common = common_after(data, anchor.start, base + lowest_bit(places), anchor.size)
                patience -= common + LANES
                if common == anchor.size or patience < 0:
                    return True
                places &= places - 1
    return False

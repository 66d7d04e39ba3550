"""Settles windows of a plain text from their last 32 symbols, as ordinary texts mostly allow."""

from unbordered.raw_search.budget import GAVE_UP
from unbordered.raw_search.short_borders import TOGETHER, bordered_ends, last_unmarked
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import LANES, lanes_equal

_FEWEST_STARTS, _MOST_STARTS = 12, 24


@inline_kernel
def longest_in_repeat(size: int) -> int:
    """The greatest answer after which the next window is left to the anchor step, which may be 0.

    `quick_lengths` tries a start for each symbol that the answer lacks. The anchor step costs as
    much as 12 of those, and three more for five symbols of the answer, up to 24 in all. Choosing it
    pays on the family `split-period`.
    """
    return max(5 * max(size - _FEWEST_STARTS, 0) // 8, size - _MOST_STARTS)


@kernel
def quick_lengths(codes: Array, first: int, size: int, step: int, found: Int64Array) -> int:
    """Fill `found` for the windows from `first` on, until one is too hard. Returns how many it did.

    It also stops after one that lies in a run or a repeat. Each takes O(size).
    """
    if first + size < LANES:
        return 0
    latest = len(codes) - size - LANES - TOGETHER  # Beyond it, a vector could leave the text.
    shortest = max(longest_in_repeat(size), 1)
    for number in range(len(found)):
        at = first + number * step
        length = _length(codes, at, at + size) if at <= latest else GAVE_UP
        if length == GAVE_UP:
            return number
        found[number] = length
        if length <= shortest:
            return number + 1
    return len(found)


@inline_kernel
def _length(codes: Array, first: int, stop: int) -> int:
    """The longest unbordered factor's length in codes[first:stop], or GAVE_UP.

    Each start gets its last end that has no border within the vector, and no factor from it is
    longer. So if the longest of those has no other border either, it is the answer.
    """
    at = stop - LANES
    most = min((stop - first) >> 1, LANES)  # A shortest border is at most half its factor.
    best = last_unmarked(bordered_ends(codes, first, at, most), at, stop - 1) + 1 - first
    if first + best <= at:  # The vector does not show where that factor ends.
        return GAVE_UP
    winner, start = first, first + 1
    while stop - start > best:
        size = last_unmarked(bordered_ends(codes, start, at, most), at, stop - 1) + 1 - start
        if size > best:
            winner, best = start, size
        start += 1
    if winner + (best + 1 >> 1) < at and _may_have_long_border(codes, winner, winner + best, at):
        return GAVE_UP
    return best


@inline_kernel
def _may_have_long_border(codes: Array, first: int, stop: int, at: int) -> bool:
    """Whether codes[first:stop] may have a border whose second copy begins before `at`.

    Such a copy has at least stop - at + 1 symbols, so a place is ruled out by any of those.
    """
    probes = (stop - at + 1) // TOGETHER * TOGETHER
    for base in range(stop - (stop - first >> 1), at, LANES):
        places = (1 << min(at - base, LANES)) - 1
        for done in range(0, probes, TOGETHER):
            for more in range(TOGETHER):
                places &= lanes_equal(codes, base + done + more, codes[first + done + more])
            if not places:
                break
        if places:
            return True
    return False

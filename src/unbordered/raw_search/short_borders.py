"""Finds the ends at which one start has a short border, 32 ends at once.

Compare 32 places with the start's first symbol: that marks the copies of its prefix of one symbol.
Move the marks on by one place, and keep those that hold the second symbol: the copies of two. And
so on. A place that was ever marked ends a border, and a place that never was ends no short one.

    the start's prefix   abc
    the places           cabbabcca
    marks for a           ^  ^   ^
    marks for ab           ^  ^
    marks for abc              ^
    never marked         ^  ^   ^
"""

from unbordered.raw_search.budget import Search, charge, ran_out
from unbordered.runtime.arrays import Array
from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import LANES, highest_bit, lanes_at_least, lanes_equal
from unbordered.structures.raw_text import RawText, Start, is_encoded

#: So many symbols are compared before asking whether any mark is left, which is hard to predict.
TOGETHER = 4


@inline_kernel
def _lanes_after(item: int, at: int) -> int:
    """Those of the 32 places from `at` that come after `item`."""
    return -1 << max(item + 1 - at, 0)


@inline_kernel
def bordered_ends(codes: Array, start: int, at: int, most: int) -> int:
    """Bit b says that at + b ends a copy of a prefix from `start`, which begins at `at` or later.

    It follows copies for `most` symbols, rounded up to a multiple of TOGETHER. So many must lie in
    the text.
    """
    marks, ends = _lanes_after(start, at), 0
    for done in range(start, start + most, TOGETHER):
        for more in range(TOGETHER):
            marks &= lanes_equal(codes, at, codes[done + more])
            ends |= marks
            marks <<= 1
        if not marks:
            break
    return ends


@inline_kernel
def _bordered_item_ends(text: RawText, search: Search, start: Start, at: int, most: int) -> int:
    """The same for any start of any text, an item at a time.

    A copy's first run may be longer than the prefix's, and its last run shorter.
    """
    codes, lengths = text.codes, text.lengths
    marks = ends = lanes_equal(codes, at, codes[start.item]) & _lanes_after(start.item, at)
    if is_encoded(text):
        marks &= lanes_at_least(lengths, at, lengths[start.item] - start.skipped)
    for item in range(start.item + 1, min(start.item + most, len(codes))):
        marks = fitting = marks << 1 & lanes_equal(codes, at, codes[item])
        if not marks:
            break
        if is_encoded(text):
            fitting &= ~lanes_at_least(lengths, at, lengths[item] + 1)
            marks &= lanes_equal(lengths, at, lengths[item])
        ends |= fitting
        charge(search, 2)
    return ends


@inline_kernel
def last_unmarked(ends: int, at: int, last: int) -> int:
    """The last place up to `last` that `ends` does not mark; at - 1 if it marks them all."""
    unmarked = ~ends & ((2 << (last - at)) - 1)
    return at - 1 + highest_bit(unmarked << 1 | 1)


@inline_kernel
def _look_back(text: RawText, search: Search, start: Start, last: int, most: int) -> int:
    """Go back from item `last`, by one vector at most, past ends that have a short border."""
    at = max(last + 1 - LANES, 0)
    charge(search, 2)
    if is_encoded(text) or start.item + most > len(text.codes):
        return last_unmarked(_bordered_item_ends(text, search, start, at, most), at, last)
    charge(search, 2)
    return last_unmarked(bordered_ends(text.codes, start.item, at, most), at, last)


@inline_kernel
def is_in_view(found: int, last: int, most: int) -> bool:
    """Whether the vector that ends at `last` holds every border of `most` items at `found`."""
    return last - found <= LANES - most


@inline_kernel
def walk_back(text: RawText, search: Search, start: Start, last: int, most: int) -> int:
    """The last item up to `last` at which the start has no border of up to `most` items."""
    while True:
        found = _look_back(text, search, start, last, most)
        if is_in_view(found, last, most) or ran_out(search):
            return found
        last = found

"""Finds the few starts that may have a long border where their guess ends, and peels them.

A long border at an end is an earlier copy of the text just before that end. So one pass over the
text for each different end finds every such start, a *suspect*.
"""

import numpy as np

from unbordered.methods.arrays.first_guess import SHORT_BORDER
from unbordered.raw_search.budget import (
    GAVE_UP,
    SEARCH_SIZE,
    Search,
    compare_before,
    new_search,
    ran_out,
    steps_left,
)
from unbordered.raw_search.copies import NOWHERE, find_copy
from unbordered.raw_search.factors import near_cut
from unbordered.raw_search.probes import Stretch
from unbordered.raw_search.short_borders import walk_back
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel
from unbordered.runtime.machine import LANES, highest_bit, on_stack
from unbordered.structures.raw_text import RawText, Start, is_encoded

_ANCHOR_SIZE = 32


@kernel
def _common_suffix(text: RawText, search: Search, last: int, other: int) -> int:
    """How many items up to `last` also end at the earlier item `other`, which may be longer."""
    if text.codes[other] != text.codes[last]:
        return 0
    if is_encoded(text) and text.lengths[other] < text.lengths[last]:
        return 0
    return 1 + compare_before(text, search, other, last)


@inline_kernel
def _earliest_start(text: RawText, search: Search, last: int, other: int) -> int:
    """The first item in which a factor can start that ends both at `last` and in item `other`."""
    common = _common_suffix(text, search, last, other)
    shares_part = common <= other and text.codes[other - common] == text.codes[last - common]
    return other + 1 - common - shares_part


@priced_kernel(lambda text, ends, *others: 1e-4 * len(ends))
def least_long_borders(text: RawText, ends: Int64Array, sizes: Int64Array, steps: int) -> int:
    """Enter for each end the fewest items that a long border has there, if it is a shortest one.

    A shortest border is unbordered, so it reaches back beyond any stretch with a short period,
    such as padding. Returns what is left of `steps`.
    """
    search = new_search(on_stack(SEARCH_SIZE), steps)
    for number in range(len(ends)):
        last, periodic = ends[number], SHORT_BORDER
        for period in range(1, min(SHORT_BORDER, last) + 1):
            periodic = max(periodic, period + _common_suffix(text, search, last, last - period))
        sizes[number] = periodic + 1
    return steps_left(search)


@priced_kernel(
    lambda text, prints, ends, sizes, first, stop, *others: 1e-8 * len(ends) * (stop - first)
)
def find_suspects(
    text: RawText,
    prints: RawText,
    ends: Int64Array,
    sizes: Int64Array,
    first: int,
    stop: int,
    found: Int64Array,
    steps: int,
) -> int:
    """Look for copies of the `sizes` items up to `ends` that begin from item `first` up to `stop`.

    Each fills a row of `found` with the bounds of its suspects: the items from which it could be
    the first copy of a border. `prints` is a plain text that is equal where the items are, and is
    searched in their place. Returns what is left of `steps`.
    """
    search, count = new_search(on_stack(SEARCH_SIZE), steps), 0
    outer = int(is_encoded(text))  # A border's outer runs need only fit.
    for number in range(len(ends)):
        last, size = ends[number], sizes[number]
        inner = Stretch(last + 1 - size + outer, size - 2 * outer, len(text.codes))
        at, latest = first, min(stop, last + 1 - size)
        while at < latest:
            copy = find_copy(prints, search, inner, at + outer, latest + outer)
            if copy == NOWHERE:
                break
            at = copy - outer + 1
            earliest = _earliest_start(text, search, last, copy - outer + size - 1)
            if earliest < at:
                if count == len(found):
                    return GAVE_UP
                found[count, 0], found[count, 1] = earliest, at
                count += 1
    return steps_left(search)


@inline_kernel
def _anchor_before(text: RawText, search: Search, stop: int) -> int:
    """The first item of a stretch that ends before `stop` and has no earlier copy; or 0.

    This is the anchor of `raw_search.anchors` in a mirror. The second copy of a border cannot hold
    the stretch. So if it ends at `stop` or later, it begins no earlier than the stretch does.
    """
    size, at = _ANCHOR_SIZE, 0
    while size < stop and not ran_out(search):
        stretch = Stretch(stop - size, size, len(text.codes))
        copy = find_copy(text, search, stretch, at, stop - size)
        if copy == NOWHERE:
            return stop - size
        longer = 2 * (size + compare_before(text, search, copy, stop - size))
        size, at = longer, max(copy + size + 1 - longer, 0)
    return 0


def no_anchors() -> Int64Array:
    """For `peel_suspects`. Entry k will be for the ends among the text's last 2^k items."""
    return np.full(64, NOWHERE, np.int64)


@priced_kernel(lambda text, items, *others: 1e-3 * len(items) + 4e-9 * len(text.codes))
def peel_suspects(
    text: RawText,
    items: Int64Array,
    skipped: Int64Array,
    lasts: Int64Array,
    anchors: Int64Array,
    steps: int,
) -> int:
    """Move each of `lasts` back to where its start's factor ends. Returns the steps left."""
    search = new_search(on_stack(SEARCH_SIZE), steps)
    for number in range(len(items)):
        start, last = Start(items[number], skipped[number]), lasts[number]
        while last - start.item > SHORT_BORDER and not ran_out(search):
            level = highest_bit(len(text.codes) - last | _ANCHOR_SIZE) + 1
            if anchors[level] == NOWHERE:
                anchors[level] = _anchor_before(text, search, len(text.codes) - (1 << level))
            cut = near_cut(text, search, start, last, max(anchors[level], start.item + 1), LANES)
            if cut == NOWHERE:
                break
            last = walk_back(text, search, start, cut - 1, SHORT_BORDER)
        lasts[number] = last
    return steps_left(search)

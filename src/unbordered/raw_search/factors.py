"""Asks whether a factor of a raw text has a border: one factor, or 32 neighbours at once.

As in `border_search`, a border is named by its *cut*, the item at which its second copy starts.
Only a factor's shortest border need be found, and the two copies of that never overlap.
"""

from unbordered.raw_search.anchors import border_limit
from unbordered.raw_search.budget import Search, charge, run_start
from unbordered.raw_search.copies import NOWHERE, find_copy, first_cut
from unbordered.raw_search.probes import Stretch
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import LANES, count_bits, lowest_bit
from unbordered.structures.comparing import ones_in_a_row
from unbordered.structures.raw_text import (
    RawText,
    Start,
    is_encoded,
    outer_runs_fit,
    same_items,
    start_of,
)

_WIDER = 8


@kernel
def some_cut(text: RawText, search: Search, first: int, last: int, reach: int) -> int:
    """The cut of some border of items `first` to `last`, or NOWHERE. first < last.

    It looks for the longest border of up to `reach` items, and then ever farther. So from a small
    reach it takes O(b^2) at worst, if the shortest border has b items. If the first and the last
    symbol are equal, every end in the last run has a border, and the cut is where that run starts.
    """
    if text.codes[first] == text.codes[last]:
        return run_start(text, search, last, first + 1)
    most = min(border_limit(text, search, first), (last - first) // 2 + 1)
    earliest = max(last + 1 - most, first + 1)
    return near_cut(text, search, start_of(first), last, earliest, reach)


@inline_kernel
def near_cut(
    text: RawText, search: Search, start: Start, last: int, earliest: int, reach: int
) -> int:
    """A cut from `earliest` up to `last`, or NOWHERE. It looks `reach` items back, then farther."""
    stop = last
    while stop > earliest:
        at = max(last - reach, earliest)
        cut = first_cut(text, search, start, last, at, stop)
        if cut != NOWHERE:
            return cut
        stop, reach = at, _WIDER * reach
    return NOWHERE


@kernel
def unbordered_among(text: RawText, search: Search, first: int, count: int, size: int) -> int:
    """Which of `count` <= 32 factors of `size` items are unbordered. Bit b is the one at first + b.

    If the text is encoded, no factor may end with the symbol that it starts with. Its first and its
    last run need only fit, so the sizes of borders count the *inner* items between those.
    """
    outer = int(is_encoded(text))
    longest = size // 2 - 2 * outer  # A shortest border is at most half its factor.
    alive = without_short_border(text, search, first, count, size, min(count - 1, longest))
    if not alive or longest < count:
        return alive
    return _without_long_border(text, search, first, count, size, longest, alive)


@inline_kernel
def without_short_border(
    text: RawText, search: Search, first: int, count: int, size: int, longest: int
) -> int:
    """Those with no border of up to `longest` inner items. Each size is tried on all at once."""
    outer, alive = int(is_encoded(text)), (1 << count) - 1
    for border in range(1 - outer, longest + 1):
        shift = size - 2 * outer - border
        equal = same_items(text, first + outer, first + outer + shift, count - 1 + border)
        alive = _survivors(text, first, size, shift, alive, ones_in_a_row(equal, border))
        charge(search, 1 + outer)
        if not alive:
            break
    return alive


@inline_kernel
def _without_long_border(
    text: RawText, search: Search, first: int, count: int, size: int, longest: int, alive: int
) -> int:
    """Those of `alive` with no border of `count` to `longest` inner items.

    The *core* is the stretch that lies in all the factors. Of abcdab, bcdabc and cdabcd, that is
    cdab. Such a border of any factor gives a border of the core, so one search serves them all.
    """
    outer, margin = int(is_encoded(text)), count - 1  # Factors have `margin` items beside the core.
    start, end = first + outer + margin, first + size - outer
    at = end - min(border_limit(text, search, start), longest - margin)
    for _ in range(count_bits(alive)):
        copy = find_copy(text, search, Stretch(start, end - at, end), at, end)
        if copy == NOWHERE:
            return alive
        # The core's border extends to each factor whose items beside the core agree too.
        shift = copy - start
        before = same_items(text, start - margin, copy - margin, margin)
        after = same_items(text, end - shift, end, margin)
        agreeing = ones_in_a_row(before | after << margin, margin)
        alive = _survivors(text, first, size, shift, alive, agreeing)
        if not alive:
            return 0
        at = copy + 1
    # The core has more borders than there were factors left, as one inside a long run has.
    return _one_by_one(text, search, first, size, alive)


@inline_kernel
def _survivors(text: RawText, first: int, size: int, shift: int, alive: int, agreeing: int) -> int:
    """Those of `alive` with no border at `shift`, given those whose inner items agree at it."""
    if not is_encoded(text):
        return alive & ~agreeing
    suspects = alive & agreeing
    while suspects:
        start = first + lowest_bit(suspects)
        if outer_runs_fit(text, start_of(start), start + size - 1, start + shift):
            alive ^= 1 << (start - first)
        suspects &= suspects - 1
    return alive


@inline_kernel
def _one_by_one(text: RawText, search: Search, first: int, size: int, alive: int) -> int:
    unasked = alive
    while unasked:
        start = first + lowest_bit(unasked)
        if some_cut(text, search, start, start + size - 1, LANES) != NOWHERE:
            alive ^= 1 << (start - first)
        unasked &= unasked - 1
    return alive

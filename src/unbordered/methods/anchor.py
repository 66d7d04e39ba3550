"""The step for short texts, and for those whose answer is nearly all of them. It builds nothing.

It works as the later steps do, but on the raw text. It finds the period and tests the factors of
that length. If all are bordered, it cuts borders off the end from each start in turn. In a long
text each of those questions would take a pass, but an anchor (see `raw_search.anchors`) confines
them to the text's end.
"""

from typing import NamedTuple

import numpy as np

from unbordered.methods.answer import Found
from unbordered.raw_search.anchors import HUGE, border_limit, huge_anchor, set_anchor
from unbordered.raw_search.budget import (
    GAVE_UP,
    SEARCH_SIZE,
    SHORT,
    STRIDE,
    Search,
    charge,
    give_up,
    new_search,
    ran_out,
    run_stop,
    scanning_price,
    step_budget,
    steps_left,
)
from unbordered.raw_search.copies import NOWHERE, first_cut
from unbordered.raw_search.factors import some_cut, unbordered_among
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel
from unbordered.runtime.machine import LANES, lowest_bit, on_stack, wide
from unbordered.structures.raw_text import RawArrays, RawText, position, start_of

_MOST_STARTS = 8 * SHORT  # A text with more longest factors is left to the next step.
_spare_buffers: list[Int64Array] = []  # Making one is a tenth of the time for a short text.


class Longest(NamedTuple):
    """The longest unbordered factors found so far."""

    length: int  # in symbols
    occurrences: int


def anchored(raw: RawArrays, effort: Effort) -> Found | None:
    """The answer and the step's name, or None. O(items).

    A short text is always answered, in O(items^3) at worst.
    """
    codes, lengths, offsets = raw
    items = len(codes)
    anchor, stop = huge_anchor(raw, effort) if items >= HUGE else (0, 0)
    try:
        buffer = _spare_buffers.pop()
    except IndexError:
        buffer = np.empty(_MOST_STARTS, np.int64)
    length, count = _settle_one(codes, lengths, offsets, anchor, stop, buffer)
    starts = buffer[:count].tolist()
    _spare_buffers.append(buffer)
    if length == GAVE_UP or count > _MOST_STARTS:
        return None
    if length <= 1:
        starts = range(offsets[-1] if len(offsets) else items)
    return length, starts, step_name(items)


def step_name(items: int) -> str:
    """What a result calls this step. A short text needs no anchor."""
    return "short" if items <= SHORT else "anchor"


@priced_kernel(lambda codes, *others: scanning_price(codes[:HUGE]))
def _settle_one(
    codes: Array,
    lengths: Int64Array,
    offsets: Int64Array,
    anchor: int,
    stop: int,
    starts: Int64Array,
) -> tuple[int, int]:
    search = new_search(on_stack(SEARCH_SIZE), step_budget(len(codes)))
    set_anchor(search, anchor, stop)
    length, count = settle(RawText(codes, lengths, offsets), search, starts)
    return length, count  # A plain tuple is much quicker to hand to Python.


@kernel
def settle(text: RawText, search: Search, starts: Int64Array) -> Longest:
    """The length of the longest unbordered factors, or GAVE_UP; and how many there are.

    As many of their starts as fit go into `starts`. If that is empty, only the length is worked
    out. In a text of one run every position is a start, and none is listed or counted.
    """
    items = len(text.codes)
    found = Longest(min(items, 1), wide(0))
    if run_stop(text, search, 0, items) < items:
        period = _period(text, search)
        found = _as_long_as_period(text, search, period, starts)
        least = _hoped_length(text, found.length)
        while not found.occurrences and not ran_out(search):
            found = _peel_each_start(text, search, period, least, starts)
            least = 0
    return Longest(wide(GAVE_UP), wide(0)) if ran_out(search) else found


@inline_kernel
def _hoped_length(text: RawText, period: int) -> int:
    """A length below which a first round of peeling drops its starts; or 0 for no such round.

    A gap is mostly narrow, and knowing so keeps a text that is just too long to be short within
    its budget. The round is wasted if the gap is wide, so it is made only if it has few starts.
    That pays on factors of the family `period-doubling`.
    """
    length, least = position(text, len(text.codes)), period - period // 8
    has_few_starts = length - least <= length // 3
    return least if has_few_starts and SHORT < len(text.codes) <= 2 * SHORT else 0


@inline_kernel
def _period(text: RawText, search: Search) -> int:
    """The text's period in items: where the second copy of its longest border starts."""
    last = len(text.codes) - 1
    earliest = max(last + 1 - border_limit(text, search, 0), 1)
    cut = first_cut(text, search, start_of(0), last, earliest, last)
    if cut != NOWHERE:
        return cut
    return last if text.codes[0] == text.codes[last] else last + 1


@inline_kernel
def _as_long_as_period(text: RawText, search: Search, period: int, starts: Int64Array) -> Longest:
    """The unbordered factors that are as long as the period. If there are any, none is longer."""
    items = len(text.codes)
    if period == items:
        return _noted(Longest(wide(0), wide(0)), 0, position(text, items), starts)
    # In symbols. The outer runs of an encoded text may be shorter than those a period away.
    length = max(position(text, period), position(text, period + 1) - position(text, 1))
    found, first, stop = Longest(length, wide(0)), 0, items - period + 1
    if not len(starts):  # Those of later periods are the same words again.
        stop = min(stop, period + 1)
    while first < stop and not ran_out(search):
        count = min(stop - first, LANES)
        following = run_stop(text, search, first + count - 1, stop)
        _weigh_up(text, search, first, stop - following, LANES)
        unbordered = unbordered_among(text, search, first, count, period)
        while unbordered:
            start = first + lowest_bit(unbordered)
            size = position(text, start + period) - position(text, start)
            found = _noted(found, position(text, start), size, starts)
            unbordered &= unbordered - 1
        if found.occurrences and not len(starts):
            break
        first = following
    return found


@inline_kernel
def _peel_each_start(
    text: RawText, search: Search, period: int, least: int, starts: Int64Array
) -> Longest:
    """The longest unbordered factors, if they have at least `least` symbols."""
    items, found, start = len(text.codes), Longest(least, wide(0)), 0
    border = 0  # The size of the latest one, which is a guess at the next.
    shortfall = 0  # The items after the longest factor. About so many starts can still match it.
    while position(text, items) - position(text, start) >= found.length and not ran_out(search):
        _weigh_up(text, search, start, shortfall, 1)
        last = min(start + period, items) - 1
        last, border = _peel(text, search, start, last, found.length, border)
        size = position(text, last + 1) - position(text, start)
        if size > found.length:
            shortfall = items - 1 - last
        found = _noted(found, position(text, start), size, starts)
        following = run_stop(text, search, start, items)
        shortfall, start = shortfall - (following - start), following
    return found


@inline_kernel
def _peel(
    text: RawText, search: Search, start: int, last: int, least: int, border: int
) -> tuple[int, int]:
    """Cut borders off items `start` to `last`, and return the last item left and the last size.

    It stops at an unbordered factor, or at one of fewer than `least` symbols.
    """
    while position(text, last + 1) - position(text, start) >= least and not ran_out(search):
        charge(search, 1)
        cut = some_cut(text, search, start, last, border)
        if cut == NOWHERE:
            break
        border, last = last - cut, cut - 1
    return last, border


@inline_kernel
def _noted(found: Longest, start: int, length: int, starts: Int64Array) -> Longest:
    """Add an unbordered factor, unless longer ones are known."""
    if length < found.length:
        return found
    count = found.occurrences if length == found.length else 0
    if count < len(starts):
        starts[count] = start
    return Longest(length, count + 1)


@inline_kernel
def _weigh_up(text: RawText, search: Search, start: int, remaining: int, together: int) -> None:
    """Give up now if the `remaining` starts from `start` would spend the budget.

    Each costs a step or more, and so many `together` need a search as long as a border can be.
    Giving up early pays on the family `column`, at a few thousand runs.
    """
    if remaining > 0:
        price = 1 + border_limit(text, search, start) // (together * STRIDE)
        if remaining > steps_left(search) // price:
            give_up(search)

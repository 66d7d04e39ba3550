"""The step for short texts, and for those whose answer is nearly all of them. It builds nothing.

It works as the later steps do, but on the raw text. It finds the period, and then cuts borders off
the end from each start in turn. In a long text each of those questions would take a pass, but an
anchor (see `raw_search.anchors`) confines them to the text's end.
"""

from typing import NamedTuple

import numpy as np

from unbordered.methods.answer import Found, Recurring
from unbordered.raw_search.anchors import HUGE, border_limit, huge_anchor, set_anchor
from unbordered.raw_search.budget import (
    GAVE_UP,
    MEDIUM,
    SEARCH_SIZE,
    SHORT,
    Search,
    new_search,
    ran_out,
    run_stop,
    scanning_price,
    step_budget,
)
from unbordered.raw_search.copies import NOWHERE, first_cut
from unbordered.raw_search.sweep import sweep, weigh_up
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel
from unbordered.runtime.machine import on_stack, wide
from unbordered.structures.raw_text import RawArrays, RawText, position, start_of

_MOST_STARTS = 8 * SHORT  # A text with more longest factors in a period is left to the next step.
_spare_buffers: list[Int64Array] = []  # Making one is a tenth of the time for a short text.


class Settled(NamedTuple):
    """The longest unbordered factors that start in a text's first period. Others repeat them."""

    length: int  # in symbols, or GAVE_UP
    occurrences: int  # In a text of one run every position is a start, and none is counted.
    latest: int  # the position of the last of them
    period: int  # in symbols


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
    length, count, period, latest = _settle_one(codes, lengths, offsets, anchor, stop, buffer)
    starts = buffer[:count].tolist()
    _spare_buffers.append(buffer)
    if length == GAVE_UP or count > _MOST_STARTS:
        return None
    if length <= 1:
        starts = range(latest + length)
    elif latest >= period:
        starts = Recurring(starts, period, latest)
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
) -> tuple[int, int, int, int]:
    """Also returns the last position at which a factor of that length can start."""
    text = RawText(codes, lengths, offsets)
    search = new_search(on_stack(SEARCH_SIZE), step_budget(len(codes)))
    set_anchor(search, anchor, stop)
    found = settle(text, search, starts)
    return found.length, found.occurrences, found.period, position(text, len(codes)) - found.length


@kernel
def settle(text: RawText, search: Search, starts: Int64Array) -> Settled:
    """As many starts as fit go into `starts`. If that is empty, only one is looked for."""
    items = len(text.codes)
    first_run = run_stop(text, search, 0, items)
    if first_run == items:
        return Settled(min(items, 1), wide(0), wide(0), wide(1))
    period, size = _period(text, search), position(text, items)
    if period == items and not ran_out(search):
        if len(starts):
            starts[0] = 0
        return Settled(size, wide(1), wide(0), size)
    if items >= MEDIUM:
        weigh_up(text, search, 0, min(items - period, period) - first_run)
    if ran_out(search):
        return Settled(wide(GAVE_UP), wide(0), wide(0), size)
    found = sweep(text, search, period, starts)
    # The outer runs of an encoded text may be shorter than those a period away.
    shift = max(position(text, period), position(text, period + 1) - position(text, 1))
    is_repeat = int(found.latest >= shift)  # Then the first run is whole, and has come again.
    length = GAVE_UP if ran_out(search) else found.length
    return Settled(wide(length), found.occurrences - is_repeat, found.latest, shift)


@inline_kernel
def _period(text: RawText, search: Search) -> int:
    """The text's period in items: where the second copy of its longest border starts."""
    last = len(text.codes) - 1
    earliest = max(last + 1 - border_limit(text, search, 0), 1)
    cut = first_cut(text, search, start_of(0), last, earliest, last)
    if cut != NOWHERE:
        return cut
    return last if text.codes[0] == text.codes[last] else last + 1

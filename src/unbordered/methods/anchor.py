"""The step for short texts, and for those whose answer is nearly all of them. It builds nothing.

From each start in turn, it cuts borders off the end until none is left. Showing that none is left
would take a pass over a long text each time. Instead, one pass finds an anchor (see
`border_search.anchors`), after which only the text's end is searched.
"""

import numpy as np

from unbordered.border_search.anchors import HUGE, RUNS_BEFORE, find_anchor, huge_anchor
from unbordered.border_search.copies import (
    GAVE_UP,
    NOWHERE,
    SEARCH_ROOM,
    SHORT,
    STEPS_LEFT,
    first_cut,
    scanning_price,
    step_budget,
)
from unbordered.methods.answer import Found
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel
from unbordered.runtime.machine import LANES
from unbordered.runtime.threads import Effort
from unbordered.structures.raw_text import (
    RawArrays,
    RawText,
    position,
    run_start,
    run_stop,
)

#: The size of the array that `settle` works in. The starts that it finds follow SEARCH_ROOM.
ROOM = SEARCH_ROOM + SHORT

_USELESS = 16  # An anchor of more than one in so many items saves little.
_spare_rooms: list[Int64Array] = []  # Allocating one is a tenth of the time for a short text.


def anchored(raw: RawArrays, effort: Effort) -> Found | None:
    """The answer and the step's name, or None. O(items).

    A short text is always answered, in O(items^3) at worst.
    """
    codes, lengths, offsets = raw
    try:
        room = _spare_rooms.pop()
    except IndexError:
        room = np.empty(ROOM, np.int64)
    items = len(codes)
    anchor, stop = huge_anchor(raw, effort) if items >= HUGE else (0, 0)
    length, count = _settle_one(codes, lengths, offsets, anchor, stop, room)
    starts = room[SEARCH_ROOM : SEARCH_ROOM + count].tolist() if length > 1 else range(count)
    _spare_rooms.append(room)
    return None if length == GAVE_UP else (length, starts, step_name(items))


def step_name(items: int) -> str:
    """What a result calls this step. A short text needs no anchor."""
    return "short" if items <= SHORT else "anchor"


@priced_kernel(lambda codes, *others: scanning_price(codes[:HUGE]))
def _settle_one(
    codes: Array, lengths: Int64Array, offsets: Int64Array, anchor: int, stop: int, room: Int64Array
) -> tuple[int, int]:
    room[STEPS_LEFT] = step_budget(len(codes))
    return settle(RawText(codes, lengths, offsets), anchor, stop, room)


@inline_kernel
def _some_cut(
    text: RawText, first: int, last: int, earliest: int, near: bool, room: Int64Array
) -> int:
    """The cut of the longest border, or with `near` of a short one if there is one."""
    late = max(last - LANES, earliest) if near else last
    cut = first_cut(text, first, last, late, last, room)
    if cut == NOWHERE:
        cut = first_cut(text, first, last, earliest, late, room)
    return last if cut == NOWHERE and text.codes[first] == text.codes[last] else cut


@kernel
def settle(text: RawText, anchor: int, anchor_stop: int, room: Int64Array) -> tuple[int, int]:
    """The length of the longest unbordered factors, or GAVE_UP; and how many there are.

    Their starts go into `room`, unless the length is below 2 and so every position is one. The
    anchor is the first one, or 0 to 0 if that is still to be found.
    """
    codes, items = text.codes, len(text.codes)
    if items == 0 or run_stop(text, 0) == items:
        return min(items, 1), position(text, items)
    best = count = start = shortfall = 0
    period, runs = items, RUNS_BEFORE
    if items <= SHORT:
        anchor = anchor_stop = items
    while start < items and position(text, items) - position(text, start) >= best:
        if start >= anchor:
            if shortfall > room[STEPS_LEFT]:
                return GAVE_UP, 0
            runs *= 8 if start else 1
            anchor, anchor_stop = find_anchor(text, start, runs, 0, items, room)
        repetitive = SHORT < items < _USELESS * anchor_stop
        if repetitive and start == 0:  # Then the next step is likely to be quicker.
            room[STEPS_LEFT] = min(room[STEPS_LEFT], step_budget(max(items // 8, SHORT + 1)))
        last = min(start + period, items) - 1
        near = start > 0  # Any border will do at first, but the text's longest gives its period.
        while position(text, last + 1) - position(text, start) >= best:
            earliest = max(last - (anchor_stop - start), start + 1)
            whole = last + 1 - start == items
            if codes[start] == codes[last] and not whole:
                cut = max(run_start(text, last), start + 1) if last > start else NOWHERE
            else:
                cut, near = _some_cut(text, start, last, earliest, near, room), False
            room[STEPS_LEFT] -= 1
            # With no good anchor, each of the starts still to come would be costly.
            needed = max(shortfall, items - period) if repetitive else 0
            if room[STEPS_LEFT] < needed or SEARCH_ROOM + count == len(room):
                return GAVE_UP, 0
            if cut == NOWHERE:
                size = position(text, last + 1) - position(text, start)
                if size > best:
                    best, count, shortfall = size, 0, items - 1 - last
                room[SEARCH_ROOM + count] = position(text, start)
                count += 1
                break
            period, last = cut if whole else period, cut - 1
        start = run_stop(text, start)
    return best, count

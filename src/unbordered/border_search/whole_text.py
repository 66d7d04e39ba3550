"""Every border of a whole text, as ranges of lengths."""

from collections.abc import Callable

import numpy as np

from unbordered.border_search.anchors import HUGE, huge_anchor
from unbordered.border_search.copies import (
    GAVE_UP,
    SEARCH_ROOM,
    STEPS_LEFT,
    first_cut,
    scanning_price,
    step_budget,
)
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel
from unbordered.runtime.threads import Effort
from unbordered.structures.border_arrays import border_arrays, list_borders
from unbordered.structures.raw_text import RawArrays, RawText, position, run_start, run_stop
from unbordered.structures.run_text import RunText

# Border lengths form fewer than 2 log n progressions, and a few of each are found one by one.
_MOST_RANGES = 256
_FOUND = SEARCH_ROOM + 3 * _MOST_RANGES
_ROOM = _FOUND + 3 * _MOST_RANGES


def border_ranges(
    raw: RawArrays, encode: Callable[[], RunText], effort: Effort, every: bool
) -> list[int]:
    """The least length, the greatest and the step of each range, end to end and ascending.

    The borders of one run are a range of their own. Unless `every` is asked for, only the longest
    is sure to be there. `encode` gives the same text with keys, and is called only if searching
    for copies gives up. O(items), and that call.
    """
    codes, lengths, offsets = raw
    room, items = np.empty(_ROOM, np.int64), len(codes)
    earliest = max(items - 1 - huge_anchor(raw, effort)[1], 1) if items >= HUGE else 1
    stop = _search(codes, lengths, offsets, earliest, every, room)
    return ranges_by_border_array(encode()) if stop == GAVE_UP else room[SEARCH_ROOM:stop].tolist()


def ranges_by_border_array(text: RunText) -> list[int]:
    """The same for two or more runs, in O(m) whatever they are."""
    last, lengths = len(text.codes) - 1, text.lengths
    ranges = [1, int(min(lengths[0], lengths[last])), 1] * int(text.codes[0] == text.codes[last])
    arrays = border_arrays(last + 1)
    cuts = arrays.found[: list_borders(text, 0, last, arrays)]
    room = np.empty(_ROOM, np.int64)
    stop = _add_sizes(text.offsets[-1] - text.offsets[cuts[::-1] + 1] + lengths[0], room)
    return ranges + room[:stop].tolist()


@inline_kernel
def _add_size(room: Int64Array, opened: int, stop: int, size: int) -> int:
    """Extend the last range if it lies past `opened` and `size` continues it, or start one."""
    if stop > opened and (
        room[stop - 3] == room[stop - 2] or size - room[stop - 2] == room[stop - 1]
    ):
        room[stop - 1], room[stop - 2] = size - room[stop - 2], size
        return stop
    room[stop], room[stop + 1], room[stop + 2] = size, size, 1
    return stop + 3


@kernel
def _add_sizes(sizes: Int64Array, room: Int64Array) -> int:
    stop = 0
    for size in sizes:
        stop = _add_size(room, 0, stop, size)
    return stop


@priced_kernel(lambda codes, lengths, offsets, earliest, *others: scanning_price(codes[earliest:]))
def _search(
    codes: Array,
    lengths: Int64Array,
    offsets: Int64Array,
    earliest: int,
    every: bool,
    room: Int64Array,
) -> int:
    """Write the ranges from SEARCH_ROOM on, and return where they stop; or GAVE_UP."""
    text, last, opened = RawText(codes, lengths, offsets), len(codes) - 1, SEARCH_ROOM
    if last < 0:
        return opened
    size, final = position(text, last + 1), run_start(text, last)
    if codes[0] == codes[last] and size > 1:
        longest = min(position(text, run_stop(text, 0)), size - max(position(text, final), 1))
        opened = _add_size(room, opened, opened, 1)
        room[opened - 2] = longest
    room[STEPS_LEFT] = step_budget(last + 1)
    found, previous, cut = _FOUND, 0, 0
    while every or found == _FOUND:  # From the longest border down, as (length, step, how many).
        cut = first_cut(text, 0, last, max(cut + 1, earliest), final, room)
        if cut < 0:
            break
        length = size - position(text, cut + 1) + position(text, 1)
        # After two cuts, more follow at the same distance while a few periods remain.
        shift = cut - previous
        more = max((final - 1 - cut) // shift - 2, 0) if previous else 0
        step = position(text, cut + 1) - position(text, previous + 1)
        room[found], room[found + 1], room[found + 2] = length - more * step, step, more + 1
        found, cut = found + 3, cut + more * shift
        previous = cut
        if found == _ROOM:
            return GAVE_UP
    if cut == GAVE_UP:
        return GAVE_UP
    stop = opened
    for at in range(found - 3, _FOUND - 3, -3):
        least, step, count = room[at], room[at + 1], room[at + 2]
        for number in range(min(count, 3)):  # By the third, the last range has this step.
            stop = _add_size(room, opened, stop, least + number * step)
        room[stop - 2] = least + (count - 1) * step
    return stop

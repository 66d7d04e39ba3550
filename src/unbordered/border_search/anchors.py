"""Finds an *anchor*: a stretch near a raw text's start that never occurs again later.

A border whose first copy held the anchor would repeat it. So from any start before the anchor,
every border ends before the anchor does, and only the last few items need searching for one. In
abcabxyzab, with the anchor ca, no border from the first a is longer than abc.
"""

from contextlib import closing

import numpy as np

from unbordered.border_search.copies import (
    GAVE_UP,
    NOWHERE,
    SEARCH_ROOM,
    STEPS_LEFT,
    find_copy,
    step_budget,
)
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, priced_kernel
from unbordered.runtime.threads import Effort, ordered_map
from unbordered.structures.raw_text import RawArrays, RawText, common_items, run_stop

#: From so many items on, the search is spread over threads and reports its progress.
HUGE = 1 << 23
#: The first anchor lies after so many runs, and so serves the starts of those.
RUNS_BEFORE = 16

_FIRST_SIZE = 32


@inline_kernel
def find_anchor(
    text: RawText, start: int, runs: int, first: int, stop: int, room: Int64Array
) -> tuple[int, int]:
    """An anchor so many runs after `start`, with no copy at the items from `first` up to `stop`.

    Gives its first item and the item after its last; or the number of items twice, if it fails.
    """
    items, origin, size = len(text.codes), start, _FIRST_SIZE
    for _ in range(runs):
        origin = run_stop(text, origin) if origin < items else items
    copy = max(origin, first - 1)
    while origin + size < items // 2:
        copy = find_copy(text, origin, size, copy + 1, min(stop, items - size + 1), items, room)
        if copy == NOWHERE:
            return origin, origin + size
        if copy == GAVE_UP:
            break
        size = 2 * common_items(text, origin, copy, items)
    return items, items


def huge_anchor(raw: RawArrays, effort: Effort) -> tuple[int, int]:
    """The first anchor of a huge text, searched for a slice at a time."""
    items = len(raw[0])

    def search(first: int) -> tuple[int, int]:
        return _in_slice(*raw, first, first + HUGE, np.empty(SEARCH_ROOM, np.int64))

    firsts, anchor = range(0, items, HUGE), (0, 0)
    with closing(ordered_map(search, firsts, min(effort.workers, len(firsts)))) as found:
        for done, each in enumerate(found, 1):
            anchor = max(anchor, each)  # They start together, so the longest holds the others.
            if anchor[0] == items:
                break
            effort.progress(done / len(firsts))
    return anchor


@priced_kernel(lambda codes, *others: 2e-9 * len(codes))
def _in_slice(
    codes: Array, lengths: Int64Array, offsets: Int64Array, first: int, stop: int, room: Int64Array
) -> tuple[int, int]:
    room[STEPS_LEFT] = step_budget(stop - first)
    return find_anchor(RawText(codes, lengths, offsets), 0, RUNS_BEFORE, first, stop, room)

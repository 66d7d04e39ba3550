"""Finds an *anchor*: a stretch near a raw text's start that never occurs again later.

A border whose first copy held the anchor would repeat it. So from any start before the anchor,
every border ends before the anchor does, and only the last few items need searching for one. In
abcabxyzab, with the anchor ca, no border from the first a is longer than abc.
"""

from contextlib import closing

from unbordered.raw_search.budget import (
    SEARCH_SIZE,
    SHORT,
    Search,
    compare,
    new_search,
    ran_out,
    run_stop,
    step_budget,
)
from unbordered.raw_search.copies import NOWHERE, find_copy
from unbordered.raw_search.probes import Stretch
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel
from unbordered.runtime.machine import on_stack
from unbordered.runtime.threads import ordered_map
from unbordered.structures.encoding import outer_offsets
from unbordered.structures.raw_text import RawArrays, RawText, codes_of

#: From so many items on, the search is spread over threads and reports its progress.
HUGE = 1 << 23

_RUNS_BEFORE = 16  # The first anchor lies after so many runs, and so serves the starts of those.
_FIRST_SIZE = 32

# The fields of `Search.anchor`: its first item, the item after its last, and how many times a
# further one was needed. A text with no anchor has its number of items in the first two.
_FIRST, _STOP, _RENEWED = range(3)


@inline_kernel
def set_anchor(search: Search, first: int, stop: int) -> None:
    """Use this anchor from now on."""
    search.anchor[_FIRST], search.anchor[_STOP] = first, stop


@inline_kernel
def border_limit(text: RawText, search: Search, start: int) -> int:
    """A number of items that no border from `start` exceeds. It finds an anchor if need be."""
    if len(text.codes) <= SHORT:
        return len(text.codes)
    if start >= search.anchor[_FIRST]:
        _renew(text, search, start)
    return search.anchor[_STOP] - start


@kernel
def _renew(text: RawText, search: Search, start: int) -> None:
    """Each anchor costs a pass over the text, so each serves eight times as many starts."""
    items, origin = len(text.codes), start
    search.anchor[_RENEWED] += start > 0
    for _ in range(_RUNS_BEFORE << 3 * search.anchor[_RENEWED]):
        if origin == items or ran_out(search):
            break
        origin = run_stop(text, search, origin, items)
    stop = _lengthen(text, search, origin, origin + 1, items)
    set_anchor(search, origin if stop < items else items, stop)


@inline_kernel
def _lengthen(text: RawText, search: Search, origin: int, at: int, stop: int) -> int:
    """The end of a stretch from `origin` that has no copy at the items from `at` up to `stop`.

    Or the number of items, if none in the text's first half is found.
    """
    items, size = len(text.codes), _FIRST_SIZE
    while origin + size < items // 2:
        stretch = Stretch(origin, size, items)
        copy = find_copy(text, search, stretch, at, min(stop, items - size + 1))
        if copy == NOWHERE:
            return items if ran_out(search) else origin + size
        size, at = 2 * compare(text, search, origin, copy, items - copy), copy + 1
    return items


def huge_anchor(raw: RawArrays, effort: Effort) -> tuple[int, int]:
    """The arguments of `set_anchor` for a huge text, which is searched a slice at a time.

    Each slice has a budget of its own, so this takes O(items).
    """
    codes = codes_of(raw)
    items, offsets = len(codes), outer_offsets(codes, _RUNS_BEFORE, backwards=False)
    if len(offsets) <= _RUNS_BEFORE:
        return items, items
    origin = int(offsets[-1])

    def search(at: int) -> int:
        return _in_slice(*raw, origin, at, at + HUGE)

    slices, longest = range(origin + 1, items + 1, HUGE), origin
    with closing(ordered_map(search, slices, min(effort.workers, len(slices)))) as stops:
        for done, stop in enumerate(stops, 1):
            if stop == items:
                return items, items
            longest = max(longest, stop)  # They start together, so the longest holds the others.
            effort.progress(done / len(slices))
    return origin, longest


@priced_kernel(lambda codes, *others: 2e-9 * len(codes))
def _in_slice(
    codes: Array, lengths: Int64Array, offsets: Int64Array, origin: int, at: int, stop: int
) -> int:
    search = new_search(on_stack(SEARCH_SIZE), step_budget(stop - at))
    return _lengthen(RawText(codes, lengths, offsets), search, origin, at, stop)

"""Every border of a whole text, as ranges of lengths."""

import numpy as np

from unbordered.raw_search.anchors import HUGE, huge_anchor
from unbordered.raw_search.budget import (
    GAVE_UP,
    SEARCH_SIZE,
    Search,
    new_search,
    ran_out,
    run_start,
    run_stop,
    scanning_price,
    step_budget,
)
from unbordered.raw_search.copies import NOWHERE, first_cut
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel
from unbordered.runtime.machine import on_stack
from unbordered.structures.border_arrays import border_arrays, list_borders
from unbordered.structures.raw_text import RawArrays, RawText, length_of, position, start_of
from unbordered.structures.run_text import RunText, run_text

# Border lengths form fewer than 2 log n progressions, and a few of each are found one by one.
_MOST_RANGES = 256
_LEAST, _GREATEST, _STEP, _FIELDS = range(4)  # A row of a table of ranges.
_FOUND_SIZE = _MOST_RANGES * _FIELDS


def border_ranges(raw: RawArrays, effort: Effort, every: bool) -> list[list[int]]:
    """The least length, the greatest and the step of each range, ascending.

    The borders of one run are a range of their own. Unless `every` is asked for, only the longest
    is sure to be there. O(items). The text is encoded only if searching for copies gives up.
    """
    codes, lengths, offsets = raw
    ranges, items = np.empty((_MOST_RANGES + 1, _FIELDS), np.int64), len(codes)
    earliest = max(items - huge_anchor(raw, effort)[1], 1) if items >= HUGE else 1
    count = _search(codes, lengths, offsets, earliest, every, ranges)
    return ranges_by_border_array(run_text(raw)) if count == GAVE_UP else ranges[:count].tolist()


def period_of(raw: RawArrays, effort: Effort) -> int:
    """The length less that of the longest border. O(items)."""
    found = border_ranges(raw, effort, every=False)
    return length_of(raw) - (found[-1][1] if found else 0)


def ranges_by_border_array(text: RunText) -> list[list[int]]:
    """The same for two or more runs, in O(m) whatever they are."""
    last, lengths = len(text.codes) - 1, text.lengths
    of_one_run = [[1, int(min(lengths[0], lengths[last])), 1]]
    arrays = border_arrays(last + 1)
    cuts = arrays.found[: list_borders(text, 0, last, arrays)]
    ranges = np.empty((_MOST_RANGES, _FIELDS), np.int64)
    count = _add_sizes(text.offsets[-1] - text.offsets[cuts[::-1] + 1] + lengths[0], ranges)
    return of_one_run * int(text.codes[0] == text.codes[last]) + ranges[:count].tolist()


@inline_kernel
def _add_size(ranges: Int64Array, count: int, size: int) -> int:
    """Extend the last of `count` ranges if `size` continues it, or start one. Returns the count."""
    if count:
        last = ranges[count - 1]
        if last[_LEAST] == last[_GREATEST] or size - last[_GREATEST] == last[_STEP]:
            last[_STEP], last[_GREATEST] = size - last[_GREATEST], size
            return count
    ranges[count, _LEAST], ranges[count, _GREATEST], ranges[count, _STEP] = size, size, 1
    return count + 1


@kernel
def _add_sizes(sizes: Int64Array, ranges: Int64Array) -> int:
    count = 0
    for size in sizes:
        count = _add_size(ranges, count, size)
    return count


@priced_kernel(lambda codes, lengths, offsets, earliest, *others: scanning_price(codes[earliest:]))
def _search(
    codes: Array,
    lengths: Int64Array,
    offsets: Int64Array,
    earliest: int,
    every: bool,
    ranges: Int64Array,
) -> int:
    """Fill `ranges`, and return their number; or GAVE_UP. No cut lies before item `earliest`."""
    if not len(codes):
        return 0
    text, last = RawText(codes, lengths, offsets), len(codes) - 1
    search = new_search(on_stack(SEARCH_SIZE), step_budget(len(codes)))
    size, final = position(text, last + 1), run_start(text, search, last, 0)
    of_one_run = int(codes[0] == codes[last] and size > 1)
    if of_one_run:
        first_run = position(text, run_stop(text, search, 0, last + 1))
        _add_size(ranges, 0, 1)
        ranges[0, _GREATEST] = min(first_run, size - max(position(text, final), 1))
    found = on_stack(_FOUND_SIZE)
    count = _longest_first(text, search, earliest, final, found if every else found[:_FIELDS])
    if ran_out(search) or count * _FIELDS == len(found):
        return GAVE_UP
    return of_one_run + merge_ranges(found, count, ranges[of_one_run:])


@inline_kernel
def _longest_first(text: RawText, search: Search, at: int, stop: int, found: Int64Array) -> int:
    """List ranges of the borders with cuts from `at` up to `stop`, end to end while they fit."""
    last, previous = len(text.codes) - 1, 0
    for count in range(len(found) // _FIELDS):
        cut = first_cut(text, search, start_of(0), last, at, stop)
        if cut == NOWHERE:
            return count
        # After two cuts, more follow at the same distance while a few periods remain.
        shift = cut - previous
        more = max((stop - 1 - cut) // shift - 2, 0) if previous else 0
        length = position(text, last + 1) - position(text, cut + 1) + position(text, 1)
        step = position(text, cut + 1) - position(text, previous + 1)
        row = found[count * _FIELDS :]
        row[_LEAST], row[_GREATEST], row[_STEP] = length - more * step, length, step
        previous = cut + more * shift
        at = previous + 1
    return len(found) // _FIELDS


@inline_kernel
def merge_ranges(found: Int64Array, count: int, ranges: Int64Array) -> int:
    """Turn `count` descending ranges round, make each as long as it will go, and count them."""
    merged = 0
    for at in range(count - 1, -1, -1):
        row = found[at * _FIELDS :]
        least, greatest, step = row[_LEAST], row[_GREATEST], row[_STEP]
        # By the third length, the last range has this step.
        for number in range(min((greatest - least) // step + 1, 3)):
            merged = _add_size(ranges, merged, least + number * step)
        ranges[merged - 1, _GREATEST] = greatest
    return merged

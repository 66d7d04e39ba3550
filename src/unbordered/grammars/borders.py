"""The borders of a factor of a `Tree`.

A border starts and ends as its factor does, so each level takes the same blocks off both (see
`cores`), until the border is used up. That leaves at most two lengths to try for each level.
"""

import numpy as np

from unbordered.grammars.cores import END_SIZE, set_ends, take_block
from unbordered.grammars.cursors import agreement, stretch
from unbordered.grammars.rules import BACKWARDS, FORWARDS, Rules, outer_length
from unbordered.grammars.tree import LENGTH, LEVEL, Tree, price_of_one
from unbordered.raw_search.whole_text import merge_ranges
from unbordered.runtime.arrays import Array
from unbordered.runtime.kernels import kernel, priced_kernel
from unbordered.runtime.machine import on_stack


@priced_kernel(price_of_one)
def least_period(table: Array, root: int, start: int, stop: int) -> int:
    """That of a factor that is not empty: its length less its longest border's. O(levels^2)."""
    head, tail = on_stack(END_SIZE), on_stack(END_SIZE)
    set_ends(table, head, tail, root, start, stop)
    period, low, high = stop - start, start, stop
    for level in range(1, table[root + LEVEL] + 1):
        first, from_head = take_block(table, head, level, FORWARDS, high - low)
        last, from_tail = take_block(table, tail, level, BACKWARDS, high - low - from_head)
        if from_head and first == last and level % 2:
            shift = _shift_within_runs(table, root, start, stop, low, high, first)
            period = _shorter(table, root, start, stop, period, shift)
        low, high = low + from_head, high - from_tail
        if low == high:
            break
        period = _shorter(table, root, start, stop, period, high - low)
    return period


@kernel
def _shift_within_runs(
    table: Array, root: int, start: int, stop: int, low: int, high: int, phrase: int
) -> int:
    """The shift to try if the core starts and ends with runs of `phrase`, and a border's is one.

    Each run lies in a stretch with the phrase's length for its period. A shorter shift would carry
    a break of that period into the other stretch. A longer one would leave both breaks outside the
    border, and then this gives a border too.
    """
    each = table[phrase + LENGTH]
    first_start, first_stop = stretch(table, root, low, each)
    last_start, last_stop = stretch(table, root, high - each, each)
    by_starts = max(last_start, start) - max(first_start, start)
    by_stops = min(last_stop, stop) - min(first_stop, stop)
    least = max(max(by_starts, by_stops), 1)
    return least + (high - low - least) % each


@kernel
def _shorter(table: Array, root: int, start: int, stop: int, period: int, shift: int) -> int:
    """`shift` if it is a shorter period of the factor than `period`; or else that."""
    if not 0 < shift < period:
        return period
    overlap = stop - start - shift
    return shift if agreement(table, root, start, start + shift, FORWARDS) >= overlap else period


def every_border(rules: Rules, tree: Tree) -> list[list[int]]:
    """The least length, the greatest and the step of each range, as `border_ranges` gives them."""
    text, within_a_run = rules[-1], 0
    if text.first == text.last:
        outer_runs = [outer_length(rules, 1, way) for way in (FORWARDS, BACKWARDS)]
        within_a_run = min(*outer_runs, text.length - 1)
    found, length = [], text.length
    while length - (period := least_period(tree.table, tree.root, 0, length)) > within_a_run:
        # The borders of a period's length or more lie whole periods apart.
        least = min(period + length % period, length - period)
        found += [least, length - period, period]
        length = least
    count = len(found) // 3
    ranges = np.empty((3 * count, 3), tree.table.dtype)
    merged = merge_ranges(np.array(found, tree.table.dtype), count, ranges)
    return [[1, within_a_run, 1]] * (within_a_run > 0) + ranges[:merged].tolist()

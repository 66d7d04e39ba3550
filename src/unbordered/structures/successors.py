"""Finds each run's *successor*: the later run from which the text repeats its own for longest.

If several tie, it is the last. In aabbaaba, the successor of the first run is the run at 4, which
shares aab with it.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.comparing import common_after
from unbordered.structures.run_text import NO_RUN, RunText, prefix_size


class Successors(NamedTuple):
    """12 bytes a run."""

    run: Int32Array  # run -> the last of the later runs that share most, or NO_RUN if none shares
    shared: Int64Array  # run -> the `prefix_size` of what it shares with that one


def successors(text: RunText, order: Int32Array) -> Successors:
    """Find them all from `order`, the suffix array of the keys. O(m)."""
    count = len(order)
    found = Successors(np.empty(count, np.int32), np.empty(count, np.int64))
    _share_with_neighbours(text, order, found.run, found.shared)
    _link(order, found.shared[order], found, np.empty(count, np.int32))
    return found


@kernel
def _share_with_neighbours(
    text: RunText, order: Int32Array, before: Int32Array, shared: Int64Array
) -> None:
    """For each suffix, the prefix that it shares with the one before it in `order`."""
    count = len(order)
    before[order[0]] = count
    for rank in range(1, count):
        before[order[rank]] = order[rank - 1]
    whole = 0
    for run in range(count):
        other = wide(before[run])
        whole = max(whole - 1, 0) if other < count else 0
        whole, shared[run] = shared_prefix(text, run, other, whole)


@inline_kernel
def shared_prefix(text: RunText, run: int, other: int, whole: int) -> tuple[int, int]:
    """What two suffixes share: so many whole runs, and a `prefix_size`. O(the runs beyond `whole`).

    The suffix from `other` is the lesser, and the first `whole` runs are known to be equal.
    """
    keys, most = text.keys, len(text.keys) - max(run, other)
    if whole < most and keys[run + whole] == keys[other + whole]:
        whole += common_after(keys, run + whole, other + whole, most)
    if whole < most and text.codes[run + whole] == text.codes[other + whole]:
        return whole, prefix_size(whole + 1, keys[other + whole])  # The shorter run's.
    return whole, prefix_size(whole, keys[run + whole - 1]) if whole else 0


@kernel
def _link(order: Int32Array, common: Int64Array, found: Successors, stack: Int32Array) -> None:
    """Merge neighbouring groups of suffixes, those that share most first.

    Each group is known by its last start. When all the groups that share one prefix have met, the
    last start of all becomes the successor of the others. The stack holds the waiting groups, and
    the front of `common` what each shares with the next.
    """
    count, top = len(order), 0
    for rank in range(count):
        last, onward = wide(order[rank]), common[rank + 1] if rank + 1 < count else -1
        while top and common[top - 1] > onward:
            depth, bottom, latest = common[top - 1], top, last
            while bottom and common[bottom - 1] == depth:
                bottom -= 1
                latest = max(latest, wide(stack[bottom]))
            stack[top] = last
            for place in range(bottom, top + 1):
                found.run[stack[place]] = latest if depth else NO_RUN
                found.shared[stack[place]] = depth
            top, last = bottom, latest
        stack[top], common[top] = last, onward
        top += 1
    found.run[count - 1], found.shared[count - 1] = NO_RUN, 0

"""The successor method: O(m log^2 m) on any text. docs/successor.md has the rule and its proof.

The *successor* of a run is the later run whose suffix of the text starts with the longest prefix
of its own; among equals, the last. From it each start gets one candidate end, and a pass in each
direction meets every longest unbordered factor among the candidates.
"""

from collections.abc import Callable

import numpy as np

from unbordered.border_search import BorderCache, BorderSearch, find_border, work_done
from unbordered.border_search.index import BorderIndex
from unbordered.methods.answer import Answer
from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import kernel
from unbordered.runtime.machine import wide
from unbordered.runtime.threads import ordered_map, stop_if_abandoned
from unbordered.structures.run_text import NO_RUN, RunText, mirrored, prefix_parts, whole_runs
from unbordered.structures.successors import Successors, successors
from unbordered.structures.suffix_array import suffix_array
from unbordered.structures.suffix_index import suffix_index

_QUERIES_IN_SLICE = 1 << 20
_THREADS_FROM = 1 << 13  # runs
_SORTING_SHARE = 0.4  # of the progress bar


def successor(text: RunText, effort: Effort) -> Answer:
    """Every longest unbordered factor. O(m log^2 m) time, O(m log m) space."""
    shares = [0.0, 0.0]

    def direction(backwards: bool) -> Answer:
        def progress(share: float) -> None:
            stop_if_abandoned()
            shares[backwards] = share
            effort.progress(sum(shares) / 2)

        own_effort = effort._replace(progress=progress)
        return one_direction(mirrored(text) if backwards else text, own_effort)

    workers = min(effort.workers, 2) if len(text.codes) >= _THREADS_FROM else 1
    forward, backward = ordered_map(direction, (False, True), workers)
    if forward.length > backward.length:
        return forward
    early = int(text.offsets[-1]) - backward.length - backward.starts[::-1]
    # Only a factor in the very middle of the text is met in both directions.
    late = forward.starts[(forward.starts > early[-1]) & (forward.length == backward.length)]
    return Answer(backward.length, np.concatenate([early, late]))


def one_direction(text: RunText, effort: Effort) -> Answer:
    """The longest unbordered candidates among those with no less text before them than after."""
    progress = effort.progress
    progress(0)
    order = suffix_array(text.keys)
    progress(_SORTING_SHARE)
    search = BorderSearch(text, lambda: suffix_index(text, order), effort.index_at_once)
    each = (1 - _SORTING_SHARE) / 2
    lasts = candidates(text, order, search, lambda done: progress(_SORTING_SHARE + each * done))
    return _longest_of(text, lasts, search, lambda done: progress(1 - each + each * done))


def candidates(
    text: RunText, order: Int32Array, search: BorderSearch, progress: Callable[[float], None]
) -> Int32Array:
    """The first pass, from right to left: the last run of each start's candidate."""
    links, runs = successors(text, order), len(text.codes)
    lasts, left = np.empty(runs, np.int32), runs
    while left:
        left = _choose(text, search.cache, search.index(), links, lasts, left, _QUERIES_IN_SLICE)
        progress(1 - left / runs)
    return lasts


def _longest_of(
    text: RunText, lasts: Int32Array, search: BorderSearch, progress: Callable[[float], None]
) -> Answer:
    """The second pass, from left to right: the longest candidates that count. It spoils `lasts`."""
    done = best = 0
    while done < len(lasts):
        done, best = _test(text, search.cache, search.index(), lasts, done, best, _QUERIES_IN_SLICE)
        progress(done / len(lasts))
    found = np.flatnonzero(lasts != NO_RUN)
    starts = text.offsets[found]
    return Answer(best, starts[text.offsets[lasts[found] + 1] - starts == best])


@kernel
def _choose(
    text: RunText,
    cache: BorderCache,
    index: BorderIndex | None,
    links: Successors,
    lasts: Int32Array,
    left: int,
    queries: int,
) -> int:
    """Apply the rule to the starts before run `left`, for about so many queries' work.

    Returns how many starts are left.
    """
    pause = work_done(cache) + queries
    for start in range(left - 1, max(left - queries, 0) - 1, -1):
        if work_done(cache) >= pause:
            return start + 1
        follower = wide(links.run[start])
        if follower == NO_RUN:
            lasts[start] = len(lasts) - 1
            continue
        last = wide(lasts[follower])
        # A border counts if it is no longer than the prefix shared with the successor.
        shared, last_key = prefix_parts(links.shared[start])
        earliest = min(last - shared + 1 + (text.keys[last] > last_key), last)
        bordered = earliest <= follower  # Then the successor's own candidate is such a border.
        if not bordered:
            factor = whole_runs(text, start, last)
            bordered = find_border(text, cache, index, factor, earliest) != NO_RUN
        lasts[start] = follower - 1 if bordered else last
    return max(left - queries, 0)


@kernel
def _test(
    text: RunText,
    cache: BorderCache,
    index: BorderIndex | None,
    lasts: Int32Array,
    done: int,
    best: int,
    queries: int,
) -> tuple[int, int]:
    """Test the candidates from run `done` on, for about so many queries' work.

    One that is bordered, shorter than `best`, or left to the other direction becomes NO_RUN.
    Returns `done` and `best` as they now stand.
    """
    offsets, pause = text.offsets, work_done(cache) + queries
    stop = min(done + queries, len(lasts))
    for start in range(done, stop):
        if work_done(cache) >= pause:
            return start, best
        last = wide(lasts[start])
        size, after = offsets[last + 1] - offsets[start], offsets[len(lasts)] - offsets[last + 1]
        counts = size >= best and offsets[start] >= after and last > start
        if counts:
            factor = whole_runs(text, start, last)
            counts = find_border(text, cache, index, factor, start + 1) == NO_RUN
        if counts:
            best = size
        else:
            lasts[start] = NO_RUN
    return stop, best

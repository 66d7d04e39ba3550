"""The successor method: O(m log^2 m) on any text. docs/algorithm.md has the rule and its proof.

The *successor* of a run is the later run whose suffix of the text starts with the longest prefix
of its own; among equals, the last. From it each start gets one candidate end, and a pass in each
direction meets every longest unbordered factor among the candidates.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from unbordered.border_search import BorderCache, BorderSearch, find_border
from unbordered.border_search.index import BorderIndex
from unbordered.border_search.search import searching_done
from unbordered.methods.answer import Answer
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import kernel
from unbordered.runtime.machine import wide
from unbordered.runtime.threads import Effort, ordered_map
from unbordered.structures.run_text import NO_RUN, RunText, mirrored, prefix_parts, whole_runs
from unbordered.structures.successors import Successors, successors
from unbordered.structures.suffix_array import suffix_array
from unbordered.structures.suffix_index import suffix_index

_QUERIES_IN_SLICE = 1 << 20
_THREADS_FROM = 1 << 13  # runs
_SORTING_SHARE = 0.4  # of the progress bar

#: The entries of a tally: steps done, and the longest unbordered candidate so far.
_DONE, _BEST = range(2)


def successor(text: RunText, effort: Effort) -> Answer:
    """Every longest unbordered factor. O(m log^2 m) time, O(m log m) space."""
    shares = [0.0, 0.0]
    faults: list[BaseException] = []  # Whatever stops one thread, such as Ctrl-C, stops all.

    def direction(backwards: bool) -> Answer:
        def progress(share: float) -> None:
            if faults:
                raise faults[0]
            shares[backwards] = share
            effort.progress(sum(shares) / 2)

        with _noting(faults):
            return one_direction(mirrored(text) if backwards else text, progress)

    workers = min(effort.workers, 2) if len(text.codes) >= _THREADS_FROM else 1
    with _noting(faults):
        forward, backward = ordered_map(direction, (False, True), workers)
    if forward.length > backward.length:
        return forward
    early = int(text.offsets[-1]) - backward.length - backward.starts[::-1]
    # Only a factor in the very middle of the text is met in both directions.
    late = forward.starts[(forward.starts > early[-1]) & (forward.length == backward.length)]
    return Answer(backward.length, np.concatenate([early, late]))


@contextmanager
def _noting(faults: list[BaseException]) -> Iterator[None]:
    try:
        yield
    except BaseException as fault:
        faults.append(fault)
        raise


def one_direction(text: RunText, progress: Callable[[float], None]) -> Answer:
    """The longest unbordered candidates among those with no less text before them than after."""
    progress(0)
    runs, order = len(text.codes), suffix_array(text.keys)
    progress(_SORTING_SHARE)
    links = successors(text, order)
    search = BorderSearch(text, lambda: suffix_index(text, order))
    lasts, tally = np.empty(runs, np.int32), np.zeros(2, np.int64)
    while tally[_DONE] < 2 * runs:
        _advance(text, search.cache, search.index(), links, lasts, tally, _QUERIES_IN_SLICE)
        progress(_SORTING_SHARE + (1 - _SORTING_SHARE) * int(tally[_DONE]) / (2 * runs))
    found = np.flatnonzero(lasts != NO_RUN)
    starts, length = text.offsets[found], int(tally[_BEST])
    return Answer(length, starts[text.offsets[lasts[found] + 1] - starts == length])


@kernel
def _advance(
    text: RunText,
    cache: BorderCache,
    index: BorderIndex | None,
    links: Successors,
    lasts: Int32Array,
    tally: Int64Array,
    queries: int,
) -> None:
    """Go on with the 2m steps, for about so many queries' work.

    The first m steps, from right to left, put each start's candidate in `lasts`. The others, from
    left to right, replace by NO_RUN those that are bordered or need no test. One loop does both,
    so that the search for a border is compiled once.
    """
    runs, offsets = len(lasts), text.offsets
    step, pause = tally[_DONE], searching_done(cache) + queries
    while step < 2 * runs and searching_done(cache) < pause:
        choosing = step < runs
        start = runs - 1 - step if choosing else step - runs
        step, pause = step + 1, pause - 1
        if choosing:
            follower = wide(links.run[start])
            if follower == NO_RUN:
                lasts[start] = runs - 1
                continue
            last = wide(lasts[follower])
            # A border counts if it is no longer than the prefix shared with the successor.
            shared, last_key = prefix_parts(links.shared[start])
            earliest = min(last - shared + 1 + (text.keys[last] > last_key), last)
            if earliest <= follower:
                lasts[start] = follower - 1
                continue
        else:
            last, earliest = wide(lasts[start]), start + 1
            size, after = offsets[last + 1] - offsets[start], offsets[runs] - offsets[last + 1]
            if size < tally[_BEST] or offsets[start] < after or last == start:
                lasts[start] = NO_RUN
                continue
        factor = whole_runs(text, start, last)
        if find_border(text, cache, index, factor, earliest, 0) != NO_RUN:
            lasts[start] = links.run[start] - 1 if choosing else NO_RUN
        elif choosing:
            lasts[start] = last
        else:
            tally[_BEST] = offsets[last + 1] - offsets[start]
    tally[_DONE] = step

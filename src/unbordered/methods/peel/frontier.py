"""The peeling loop."""

from typing import NamedTuple

from unbordered.jit import Int32Array, Int64Array, inline_kernel, kernel
from unbordered.jit.machine import wide
from unbordered.methods.peel.jumps import Jumps, remember_path, take_step
from unbordered.structures.border_index import BorderIndex, indexed_long_border
from unbordered.structures.run_text import NO_RUN, Factor, RunText
from unbordered.structures.short_borders import short_border
from unbordered.structures.tiles import Tiles, long_border

#: The entries of a tally: jobs done, border queries made, and the longest factor found.
DONE, QUERIES, BEST = range(3)

#: Searching this many runs for a tile costs about as much as one query.
SEARCHED_PER_QUERY = 64


class Jobs(NamedTuple):
    """Starts to peel, best in ascending order."""

    starts: Int32Array  # the first run
    likes: Int32Array  # a run of the same symbol, as long as the part of the first run to use
    frontiers: Int32Array  # the last run to consider; then the result, or NO_RUN if given up
    give_up: bool  # whether to drop a start once it cannot reach the best


@inline_kernel
def _peel_start(
    text: RunText,
    cache: Tiles,
    index: BorderIndex | None,
    memory: Jumps,
    factor: Factor,
    key: int,
    tally: Int64Array,
) -> int:
    """The last run of the longest unbordered prefix of `factor`; NO_RUN if below the best."""
    start, last, steps = factor.first, factor.last, 0
    while True:
        if text.offsets[last + 1] - text.offsets[start] < tally[BEST]:
            last = NO_RUN
            break
        tally[QUERIES] += 1
        factor = Factor(start, last, factor.first_length, text.lengths[last])
        cut = short_border(text, factor)
        if cut == NO_RUN:
            if index is None:
                cut = long_border(text, cache, factor)
            else:
                cut = indexed_long_border(text, index, factor)
            if cut == NO_RUN:
                break
        if cut == last:
            last -= 1
        else:
            last = take_step(text, memory, steps, start, key, cut, last)
            steps += 1
    if steps > 1:
        remember_path(text, memory, steps)
    return last


@inline_kernel
def _peel_jobs(
    text: RunText,
    cache: Tiles,
    index: BorderIndex | None,
    memory: Jumps,
    jobs: Jobs,
    tally: Int64Array,
    pause: int,
) -> None:
    while tally[DONE] < len(jobs.starts):
        if tally[QUERIES] + cache.searched[0] // SEARCHED_PER_QUERY >= pause:
            return
        job = tally[DONE]
        start, like = wide(jobs.starts[job]), jobs.likes[job]
        factor = Factor(start, wide(jobs.frontiers[job]), text.lengths[like], wide(0))
        last = _peel_start(text, cache, index, memory, factor, wide(text.keys[like]), tally)
        if jobs.give_up and last != NO_RUN:
            tally[BEST] = text.offsets[last + 1] - text.offsets[start]
        jobs.frontiers[job] = last
        tally[DONE] += 1


@kernel
def peel_with_tiles(
    text: RunText, cache: Tiles, memory: Jumps, jobs: Jobs, tally: Int64Array, pause: int
) -> None:
    """Do jobs until none is left or the work, counted in queries, reaches `pause`."""
    _peel_jobs(text, cache, None, memory, jobs, tally, pause)


@kernel
def peel_with_index(
    text: RunText,
    cache: Tiles,
    index: BorderIndex,
    memory: Jumps,
    jobs: Jobs,
    tally: Int64Array,
    pause: int,
) -> None:
    """`peel_with_tiles`, with long borders from the index. Few texts need it compiled."""
    _peel_jobs(text, cache, index, memory, jobs, tally, pause)

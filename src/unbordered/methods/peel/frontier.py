"""The peeling loop."""

from typing import NamedTuple

from unbordered.jit import Int32Array, Int64Array, inline_kernel, kernel
from unbordered.jit.machine import wide
from unbordered.methods.peel.jumps import Jump, Jumps, border_jump, chain, kept_jump, note_step, remember_path
from unbordered.methods.peel.trails import extend_trail, join_trail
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
    keys: Int32Array  # how much of that run to use, as in `Factor`
    frontiers: Int32Array  # the last run to consider; then the result, or NO_RUN if given up
    give_up: bool  # whether to drop a start once it cannot reach the best


@inline_kernel
def _peel_start(
    text: RunText,
    cache: Tiles,
    index: BorderIndex | None,
    memory: Jumps,
    factor: Factor,
    tally: Int64Array,
) -> int:
    """The last run of the longest unbordered prefix of `factor`; NO_RUN if below the best."""
    start, last, steps = factor.first, factor.last, 0
    origin, longest, walked = 0, 0, border_jump(text, start, last)
    while True:
        if text.offsets[last + 1] - text.offsets[start] < tally[BEST]:
            last = NO_RUN
            break
        tally[QUERIES] += 1
        factor = Factor(start, last, factor.first_key, wide(text.keys[last]))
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
            jump = kept_jump(text, memory, factor, cut)
            if last - cut > longest:
                origin, longest = cut, last - cut
                jump = walked = join_trail(text, memory.trails, factor, cut, jump)
            else:
                walked = chain(chain(walked, border_jump(text, cut, last)), jump)
                extend_trail(memory.trails, origin, walked)
            note_step(memory, steps, cut, last, jump)
            # Borders that begin at or before the start are none of its own.
            last = max(jump.target, min(start + jump.runs, cut) - 1)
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
        start = wide(jobs.starts[job])
        factor = Factor(start, wide(jobs.frontiers[job]), wide(jobs.keys[job]), wide(0))
        last = _peel_start(text, cache, index, memory, factor, tally)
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

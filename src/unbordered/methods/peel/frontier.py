"""The peeling loop."""

from typing import NamedTuple

from unbordered.jit import Int32Array, Int64Array, inline_kernel, kernel
from unbordered.jit.machine import wide
from unbordered.methods.peel.jumps import (
    Jumps,
    border_jump,
    chain,
    kept_jump,
    note_step,
    remember_path,
)
from unbordered.methods.peel.trails import extend_trail, join_trail
from unbordered.structures.border_index import BorderIndex, indexed_long_border
from unbordered.structures.long_borders import BorderCache, hinted_border, long_border
from unbordered.structures.run_text import NO_RUN, Factor, RunText
from unbordered.structures.short_borders import short_border, tiny_border

#: The entries of a tally: jobs done, border queries made, and the length below which to give up.
DONE, QUERIES, BEST = range(3)

#: Searching this many runs for a tile costs about as much as one query.
SEARCHED_PER_QUERY = 64


class Jobs(NamedTuple):
    """Starts to peel, best in ascending order."""

    starts: Int32Array  # the first run
    keys: Int32Array  # how much of that run to use, as in `Factor`
    frontiers: Int32Array  # the last run to consider; then the result, or NO_RUN if given up
    give_up: bool  # whether to drop a start once it cannot reach the best


class Memory(NamedTuple):
    """All that one thread remembers from start to start."""

    borders: BorderCache
    jumps: Jumps
    trails: Int32Array
    tally: Int64Array


@inline_kernel
def _some_border(
    text: RunText, cache: BorderCache, index: BorderIndex | None, factor: Factor
) -> int:
    cut = tiny_border(text, factor)
    if cut == NO_RUN:
        cut = hinted_border(text, cache, factor)
    if cut == NO_RUN:
        cut = short_border(text, factor)
    if cut != NO_RUN:
        return cut
    if index is None:
        return long_border(text, cache, factor)
    return indexed_long_border(text, index, factor)


@inline_kernel
def _peel_start(
    text: RunText, index: BorderIndex | None, memory: Memory, start: int, key: int, last: int
) -> int:
    """The last run of the longest unbordered factor up to run `last`; NO_RUN if below the best."""
    steps, trail, longest = 0, 0, 0
    walked = border_jump(text, start, last)  # From the cut `trail`, once there is one.
    while True:
        if text.offsets[last + 1] - text.offsets[start] < memory.tally[BEST]:
            last = NO_RUN
            break
        memory.tally[QUERIES] += 1
        factor = Factor(start, last, key, wide(text.keys[last]))
        cut = _some_border(text, memory.borders, index, factor)
        if cut == NO_RUN:
            break
        if cut == last:
            last -= 1
            continue
        jump = kept_jump(text, memory.jumps, factor, cut)
        if last - cut > longest:
            trail, longest = cut, last - cut
            jump = walked = join_trail(text, memory.trails, factor, cut, jump)
        else:
            walked = chain(chain(walked, border_jump(text, cut, last)), jump)
            extend_trail(memory.trails, trail, walked)
        note_step(memory.jumps, steps, cut, last, jump)
        steps += 1
        # Borders of the jump that begin at or before the start are none of its own.
        last = max(jump.target, min(start + jump.runs, cut) - 1)
    if steps > 1:
        remember_path(text, memory.jumps, steps)
    return last


@inline_kernel
def _peel_jobs(
    text: RunText, index: BorderIndex | None, memory: Memory, jobs: Jobs, pause: int
) -> None:
    tally, searched = memory.tally, memory.borders.tiles.searched
    while tally[DONE] < len(jobs.starts):
        if tally[QUERIES] + searched[0] // SEARCHED_PER_QUERY >= pause:
            return
        job = tally[DONE]
        start = jobs.starts[job]
        last = _peel_start(text, index, memory, start, jobs.keys[job], jobs.frontiers[job])
        if jobs.give_up and last != NO_RUN:
            tally[BEST] = text.offsets[last + 1] - text.offsets[start]
        jobs.frontiers[job] = last
        tally[DONE] += 1


@kernel
def peel_with_tiles(text: RunText, memory: Memory, jobs: Jobs, pause: int) -> None:
    """Do jobs until none is left or the work, counted in queries, reaches `pause`."""
    _peel_jobs(text, None, memory, jobs, pause)


@kernel
def peel_with_index(
    text: RunText, index: BorderIndex, memory: Memory, jobs: Jobs, pause: int
) -> None:
    """`peel_with_tiles`, with long borders from the index. Few texts need it compiled."""
    _peel_jobs(text, index, memory, jobs, pause)

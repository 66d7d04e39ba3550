"""The peeling loop, which moves the frontier of one start after another."""

from typing import NamedTuple

from unbordered.border_search import BorderCache, find_border, work_done
from unbordered.border_search.index import BorderIndex
from unbordered.methods.peel.jumps import Jumps, kept_jump, note_step, remember_path
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.run_text import MAX_RUNS, NO_RUN, Factor, RunText, prefix_size

#: The entries of a tally: jobs done, and the length below which to give up.
DONE, BEST = range(2)
#: More queries than any start needs.
ENOUGH = MAX_RUNS + 1
_UNFINISHED = -1


class Jobs(NamedTuple):
    """Starts to peel, best in ascending order."""

    starts: Int32Array  # the first run
    keys: Int32Array  # how much of that run to use, as in `Factor`
    frontiers: Int32Array  # the last run to consider; then the result, or NO_RUN if given up
    give_up: bool  # whether to drop a start once it cannot reach the best
    most: int  # the queries after which a start is left at the frontier that it has reached


class Memory(NamedTuple):
    """All that one thread remembers from start to start."""

    borders: BorderCache
    jumps: Jumps
    tally: Int64Array


@inline_kernel
def peel_start(
    text: RunText, index: BorderIndex | None, memory: Memory, factor: Factor, least: int, most: int
) -> tuple[int, int]:
    """Peel a factor to its longest unbordered prefix, and return the last run of that.

    That is NO_RUN if the prefix would have fewer than `least` symbols. The second result is the
    `prefix_size` of the longest border used on the way. If `most` queries do not settle it, the
    results are the frontier reached and _UNFINISHED.
    """
    start, key, last = factor.first, factor.first_key, factor.last
    steps = used = 0
    while True:
        if text.offsets[last + 1] - text.offsets[start] < least:
            last = NO_RUN
            break
        if not most:
            used = _UNFINISHED
            break
        most -= 1
        factor = Factor(start, last, key, wide(text.keys[last]))
        cut = find_border(text, memory.borders, index, factor, start + 1)
        if cut == NO_RUN:
            break
        if cut == last:
            last -= 1
            continue
        jump = kept_jump(text, memory.jumps, factor, cut)
        used = max(used, prefix_size(last - cut + 1, factor.last_key))
        used = max(used, prefix_size(jump.runs, jump.last_key))
        note_step(memory.jumps, steps, cut, last, jump)
        steps += 1
        # Borders of the jump that begin at or before the start are none of its own.
        last = max(jump.target, min(start + jump.runs, cut) - 1)
    if steps > 1:
        remember_path(text, memory.jumps, steps)
    return last, used


@kernel
def peel_jobs(
    text: RunText, index: BorderIndex | None, memory: Memory, jobs: Jobs, pause: int
) -> int:
    """Do jobs until none is left or `work_done` reaches `pause`, and return the latter."""
    tally = memory.tally
    while tally[DONE] < len(jobs.starts) and work_done(memory.borders) < pause:
        job = tally[DONE]
        start, last = wide(jobs.starts[job]), wide(jobs.frontiers[job])
        factor = Factor(start, last, wide(jobs.keys[job]), wide(text.keys[last]))
        last, used = peel_start(text, index, memory, factor, tally[BEST], jobs.most)
        if jobs.give_up and last != NO_RUN and used != _UNFINISHED:
            tally[BEST] = text.offsets[last + 1] - text.offsets[start]
        jobs.frontiers[job] = last
        tally[DONE] += 1
    return work_done(memory.borders)

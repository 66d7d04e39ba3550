"""The array's peeling loop, which moves the frontier of one start after another."""

from typing import NamedTuple

from unbordered.border_search import BorderCache, find_border, work_done
from unbordered.border_search.index import BorderIndex
from unbordered.methods.peel.jumps import Jumps, kept_jump, note_step, remember_path
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.run_text import NO_RUN, Factor, RunText, prefix_size


class Jobs(NamedTuple):
    """Starts to peel, best in ascending order."""

    starts: Int32Array  # the first run
    keys: Int32Array  # how much of that run to use, as in `Factor`
    frontiers: Int32Array  # the last run to consider; then the result


class Memory(NamedTuple):
    """All that one thread remembers from start to start."""

    borders: BorderCache
    jumps: Jumps
    done: Int64Array  # one counter: the jobs that are finished


@inline_kernel
def peel_start(
    text: RunText, index: BorderIndex | None, memory: Memory, factor: Factor, least: int
) -> tuple[int, int]:
    """Peel a factor to its longest unbordered prefix, and return the last run of that.

    That is NO_RUN if the prefix would have fewer than `least` symbols. The second result is the
    `prefix_size` of the longest border used on the way.
    """
    start, key, last = factor.first, factor.first_key, factor.last
    steps = used = 0
    while True:
        if text.offsets[last + 1] - text.offsets[start] < least:
            last = NO_RUN
            break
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
    while memory.done[0] < len(jobs.starts) and work_done(memory.borders) < pause:
        job = memory.done[0]
        start, last = wide(jobs.starts[job]), wide(jobs.frontiers[job])
        factor = Factor(start, last, wide(jobs.keys[job]), wide(text.keys[last]))
        jobs.frontiers[job] = peel_start(text, index, memory, factor, 0)[0]
        memory.done[0] += 1
    return work_done(memory.borders)

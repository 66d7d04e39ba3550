"""Peels every run's start from right to left, each taking over what its successor has found.

A start shares a prefix with its successor, so whatever the successor showed by borders inside that
prefix holds for the start too. The idea is that of Kociumaka, Kundu, Mohamed and Pissis.
Taking over a length pays on the family `ramp`, and taking over an end on `stairs`.
"""

from typing import NamedTuple

from unbordered.border_search import work_done
from unbordered.border_search.index import BorderIndex
from unbordered.methods.peel.frontier import Memory, peel_start
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.run_text import NO_RUN, RunText, prefix_parts, prefix_size, whole_runs
from unbordered.structures.successors import Successors


class Heirs(NamedTuple):
    """Every start of a text but the last."""

    frontiers: Int32Array  # start -> the last run of its longest unbordered factor
    links: Successors
    used: Int64Array  # start -> a `prefix_size` within which every later end has a border


@inline_kernel
def _inherit(text: RunText, heirs: Heirs, start: int) -> tuple[int, int, int]:
    """What the successor's result tells of a start.

    That is the run at which its peeling can begin; the `used` that holds for the ends after that
    run; and a length below which the start has as many runs as its successor, or 0.
    """
    last, used = len(heirs.frontiers), wide(0)  # The text's last run, after which is no end.
    follower, shared = wide(heirs.links.run[start]), heirs.links.shared[start]
    if not NO_RUN < follower < last:
        return last, used, 0
    reach = wide(heirs.frontiers[follower])
    if prefix_size(reach - follower + 1, text.keys[reach]) <= shared:
        # The successor's factor lies in the shared prefix. So each end from the successor on has a
        # border, which is an unbordered prefix of it. And a frontier that comes down into the
        # shared prefix leads to the successor's own length.
        last_shared = start + prefix_parts(shared)[0] - 1
        least = text.offsets[last_shared] - text.offsets[start] + 1
        return follower - 1, shared, least
    if heirs.used[follower] <= shared:  # The start has the same borders.
        return reach, heirs.used[follower], 0
    return last, used, 0


@kernel
def peel_heirs(
    text: RunText, index: BorderIndex | None, memory: Memory, heirs: Heirs, pause: int
) -> int:
    """Do starts until none is left or `work_done` reaches `pause`, and return the latter."""
    lasts, count = heirs.frontiers, len(heirs.frontiers)
    while memory.done[0] < count and work_done(memory.borders) < pause:
        start = count - 1 - memory.done[0]
        last, used, least = _inherit(text, heirs, start)
        last, walked = peel_start(text, index, memory, whole_runs(text, start, last), least)
        if last == NO_RUN:  # It fell below `least`.
            follower = heirs.links.run[start]
            last = start + lasts[follower] - follower
        lasts[start] = last
        heirs.used[start] = max(used, walked)
        memory.done[0] += 1
    return work_done(memory.borders)

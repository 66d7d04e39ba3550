"""Peels every run's start from right to left, each taking over what its successor has found.

A start shares a prefix with its successor, so whatever the successor showed by borders inside that
prefix holds for the start too. The idea is that of Kociumaka, Kundu, Mohamed and Pissis.
Taking over a length pays on the family `nested`, and taking over an end on `tangled` reversed.
"""

from typing import NamedTuple

from unbordered.border_search import work_done
from unbordered.border_search.index import BorderIndex
from unbordered.methods.peel.frontier import DONE, ENOUGH, Memory, peel_start
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import kernel
from unbordered.runtime.machine import wide
from unbordered.structures.run_text import NO_RUN, RunText, prefix_parts, prefix_size, whole_runs
from unbordered.structures.successors import Successors


class Heirs(NamedTuple):
    """Every start of a text but the last."""

    frontiers: Int32Array  # start -> the last run to consider; then the result
    links: Successors
    used: Int64Array  # start -> a `prefix_size` within which every later end has a border


@kernel
def peel_heirs(
    text: RunText, index: BorderIndex | None, memory: Memory, heirs: Heirs, pause: int
) -> int:
    """Do starts until none is left or `work_done` reaches `pause`, and return the latter."""
    lasts, keys, count = heirs.frontiers, text.keys, len(heirs.frontiers)
    while memory.tally[DONE] < count and work_done(memory.borders) < pause:
        start = count - 1 - memory.tally[DONE]
        follower, shared = wide(heirs.links.run[start]), heirs.links.shared[start]
        last, least = wide(lasts[start]), 0
        used = prefix_size(count - last, keys[count])  # The suffix's longest border.
        if NO_RUN < follower < count:
            reach = wide(lasts[follower])
            if prefix_size(reach - follower + 1, keys[reach]) <= shared:
                # All ends from the successor on are bordered, by unbordered prefixes of it. And
                # a frontier inside the shared prefix would lead to the successor's own length.
                least = text.offsets[start + prefix_parts(shared)[0] - 1] - text.offsets[start] + 1
                if follower - 1 <= last:
                    last, used = follower - 1, shared
            elif heirs.used[follower] <= shared and reach <= last:
                last, used = reach, heirs.used[follower]
        last, walked = peel_start(text, index, memory, whole_runs(text, start, last), least, ENOUGH)
        lasts[start] = start + lasts[follower] - follower if last == NO_RUN else last
        heirs.used[start] = max(used, walked)
        memory.tally[DONE] += 1
    return work_done(memory.borders)

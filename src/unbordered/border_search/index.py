"""Finds the shortest border of any factor in O(log^2 m), in any order, after O(m log m) work.

A level of size L looks for borders of L to 4L inner runs. A run's *opening* is its symbol and the L
runs after it: with L = 2, the first run of aabccdabcc has the opening abcc, and so has the run at
6. A border's second copy starts with the opening of the factor's first run, so the index lists the
runs that have each opening. Where those overlap they form a chain (see `tiles`), in which only two
can start a shortest border.
"""

from typing import NamedTuple

import numpy as np

from unbordered.border_search.lanes import LANE_INNER
from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.encoding import first_above
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit
from unbordered.structures.suffix_index import SuffixIndex, common_runs

_GROWTH = 4


class BorderIndex(NamedTuple):
    """12 bytes a run for each level; there is none beyond the text's longest repeat."""

    suffixes: SuffixIndex
    members: Int32Array  # level, place -> run; runs of one opening stand together, ascending
    places: Int32Array  # level, run -> its place, and the end of its opening's places


def border_index(suffixes: SuffixIndex) -> BorderIndex:
    """Group the runs by opening at each level. O(m log m)."""
    runs, longest = len(suffixes.order), int(suffixes.common.values.max())
    levels = 0
    while LANE_INNER * _GROWTH**levels < longest:
        levels += 1
    members, places = np.empty((levels, runs), np.int32), np.empty((levels, runs, 2), np.int32)
    for level in range(levels):
        size = LANE_INNER * _GROWTH**level
        _group(suffixes, size, members[level], places[level], np.empty(runs, np.int32))
    return BorderIndex(suffixes, members, places)


@kernel
def _group(
    suffixes: SuffixIndex, size: int, members: Int32Array, places: Int32Array, free: Int32Array
) -> None:
    end = len(members)
    for rank in range(len(members) - 1, -1, -1):
        places[suffixes.order[rank], 1] = end
        if suffixes.common.values[rank] <= size:
            free[end - 1], end = rank, rank
    for run in range(len(members)):
        opening = places[run, 1] - 1
        places[run, 0], members[free[opening]] = free[opening], run
        free[opening] += 1


@kernel
def _is_border(text: RunText, suffixes: SuffixIndex, factor: Factor, cut: int) -> bool:
    return (
        factor.first < cut < factor.last
        and ends_fit(text, factor, cut)
        and common_runs(suffixes, factor.first, cut) >= factor.last - cut
    )


@inline_kernel
def _at_level(text: RunText, index: BorderIndex, factor: Factor, level: int, size: int) -> int:
    """Look for a border in one level's size range, and return its cut or NO_RUN.

    It may miss other borders, but never the factor's shortest one if that is in range.
    """
    first, members = factor.first, index.members[level]
    place, end = index.places[level, first, 0] + 1, wide(index.places[level, first, 1])
    lowest, highest = factor.last - _GROWTH * size, factor.last - size - 1
    found, wanted = NO_RUN, lowest
    while True:
        place = first_above(members, place, end, wanted - 1)
        if place == end or members[place] > highest:
            return found
        cut = wide(members[place])
        if _is_border(text, index.suffixes, factor, cut):
            found = max(found, cut)
        place, wanted = place + 1, cut + 1
        period = members[place] - cut if place < end else size
        if 2 * period <= size:
            # Besides the chain's first, try where its stretch and the start's stop together.
            stretch = common_runs(index.suffixes, cut, cut + period)
            aligned = cut + stretch - common_runs(index.suffixes, first, first + period)
            if aligned >= lowest and _is_border(text, index.suffixes, factor, aligned):
                found = max(found, aligned)
            wanted = cut + period + stretch - size


@kernel
def indexed_border(text: RunText, index: BorderIndex, factor: Factor) -> int:
    """The cut of the shortest border, or NO_RUN. The factor must have none that lanes can find."""
    size = LANE_INNER
    for level in range(len(index.members)):
        if size > factor.last - factor.first - 2:
            break
        cut = _at_level(text, index, factor, level, size)
        if cut != NO_RUN:
            return cut
        size *= _GROWTH
    return NO_RUN

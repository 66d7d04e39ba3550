"""Finds each start's *candidate*: its longest factor into one block that has no short border.

Each start is first mapped to a table and a row. Starts are then answered table by table, so a table
is built only if some start asks for it, which pays on the family `split-period`, and only one is
held at a time. The paper's candidate_k.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from unbordered.methods.blocks.tables import Block, table_segments
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import allocating_kernel, inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.runtime.threads import stop_if_abandoned
from unbordered.structures.border_arrays import BorderArrays, border_arrays
from unbordered.structures.range_matcher import (
    NO_LIMIT,
    RangeMatcher,
    best_match,
    common_clipped_tail,
    range_matcher,
)
from unbordered.structures.run_text import NO_RUN, RunText
from unbordered.structures.stabbing import HEIGHT, NO_SEGMENT, lowest_stabbed, stabbing
from unbordered.structures.suffix_index import SuffixIndex

_STARTS_IN_SLICE = 1 << 18
_TABLES_IN_SLICE = 256


class Candidates(NamedTuple):
    """The candidates of one stage, and where they were looked up. Indexed by start run."""

    tables: Int32Array  # the model run of its table, or NO_RUN if it needs none
    rows: Int32Array  # its row of that table
    ends: Int32Array  # its candidate's last run, or NO_RUN if it has none


def candidates(text: RunText, index: SuffixIndex, block: Block, starts: int) -> Candidates:
    """The candidates of the first `starts` runs. O(log m) a start, O(size * log^2 m) a table."""
    reach = block.first - block.size
    matcher = range_matcher(text, index, reach, block.last)
    found = Candidates(*np.empty((3, starts), np.int32))
    for first in range(0, starts, _STARTS_IN_SLICE):
        stop_if_abandoned()
        stop = min(first + _STARTS_IN_SLICE, starts)
        _choose_tables(text, index, matcher, block, first, stop, found)
    asking = np.flatnonzero(found.tables != NO_RUN)
    narrow = (found.tables[asking] - reach).astype(np.min_scalar_type(2 * block.size))
    asking = asking[np.argsort(narrow, kind="stable")]
    bounds = np.cumsum(np.bincount(narrow))[_TABLES_IN_SLICE::_TABLES_IN_SLICE]
    cuts = {*range(0, len(asking), _STARTS_IN_SLICE), *bounds.tolist(), len(asking)}
    arrays = border_arrays(block.size)
    for first, stop in pairwise(sorted(cuts)):
        stop_if_abandoned()
        _ask_tables(text, block, asking[first:stop], found, arrays)
    return found


@inline_kernel
def table_and_row(
    text: RunText, index: SuffixIndex, matcher: RangeMatcher, start: int
) -> tuple[int, int]:
    """Choose the model run whose table has the short borders of `start`, and the row to read.

    The model is NO_RUN if no border of two runs is possible. The paper's t and p'.
    """
    closest = best_match(text, index, matcher, start, NO_LIMIT)
    size, runs = common_clipped_tail(text, index, start, closest, matcher.last)
    if runs < 2:
        return NO_RUN, runs
    before_last = text.offsets[closest + runs - 1] - text.offsets[closest + 1] + 1
    if text.lengths[closest + runs - 1] == size - before_last:
        return closest, runs
    # The last shared run is longer here than after `start`: find the longest one that is not.
    other = best_match(text, index, matcher, closest, size)
    if other != NO_RUN and (
        common_clipped_tail(text, index, start, other, matcher.last)[0] > before_last
    ):
        return other, runs
    return closest, runs - 1


@kernel
def _choose_tables(
    text: RunText,
    index: SuffixIndex,
    matcher: RangeMatcher,
    block: Block,
    first: int,
    stop: int,
    found: Candidates,
) -> None:
    """Give each start its table and row, or its candidate at once if it needs no table."""
    tables, rows, ends = found
    for start in range(first, stop):
        tables[start], runs = table_and_row(text, index, matcher, start)
        rows[start] = min(runs, block.size)
        if tables[start] == NO_RUN:
            end = block.last - (text.codes[start] == text.codes[block.last])
            ends[start] = end if end >= block.first else NO_RUN


@allocating_kernel
def _ask_tables(
    text: RunText, block: Block, asking: Int64Array, found: Candidates, arrays: BorderArrays
) -> None:
    """Look up the candidates of the starts in `asking`, which are sorted by their table."""
    tables, rows, ends = found
    at = 0
    while at < len(asking):
        table = wide(tables[asking[at]])
        segments = table_segments(text, block, table, arrays)
        index = stabbing(segments, block.size + 1)
        while at < len(asking) and tables[asking[at]] == table:
            start = asking[at]
            hit = lowest_stabbed(index, wide(rows[start]), 0, text.lengths[start] - 1)
            ends[start] = NO_RUN if hit == NO_SEGMENT else block.last - segments[hit, HEIGHT]
            at += 1

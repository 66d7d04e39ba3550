"""Tabulates the short borders that factors ending in one block can have (the paper's M_tau).

A table is for the factors that start as one model run, tau, does. Its column is the factor's last
run, and its row the most runs that a border may have. The entry is the longest run in which such a
border's second copy starts: 0 if there is none, and infinite if the two runs have one symbol. A
factor whose first run is longer than the entry has none of those borders. Columns are stored as
segments of equal entries.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import allocating_kernel, inline_kernel, kernel
from unbordered.runtime.machine import highest_bit, wide
from unbordered.structures.border_arrays import BorderArrays, advance, fill_borders, next_distinct
from unbordered.structures.run_text import Factor, RunText, ends_fit
from unbordered.structures.stabbing import HEIGHT, LEFT, RIGHT, WEIGHT


class Block(NamedTuple):
    """The end runs of one stage (J_k). Short borders lie in it and the block before (D_k)."""

    first: int
    last: int
    size: int  # runs in a full block, and in the longest short border


@kernel
def _match_columns(
    text: RunText, block: Block, table: int, arrays: BorderArrays, matches: Int32Array
) -> None:
    """matches[c]: the most runs after run `table` that also come just before column c."""
    most = min(block.size - 2, block.last - table - 1)
    fill_borders(text.keys, table + 1, most, arrays)
    matched = 0
    for run in range(block.first - max(most, 0), block.last + 1):
        if run >= block.first:
            matches[run - block.first] = min(matched, most)
        if most > 0:
            if matched == most:
                matched = arrays.border[matched]
            matched = advance(text.keys, table + 1, arrays.border, matched, text.keys[run])


@inline_kernel
def _put(segments: Int64Array, at: int, left: int, right: int, height: int, weight: int) -> None:
    segments[at, LEFT], segments[at, RIGHT] = left, right
    segments[at, HEIGHT], segments[at, WEIGHT] = height, weight


@allocating_kernel
def table_segments(text: RunText, block: Block, table: int, arrays: BorderArrays) -> Int64Array:
    """The stretches of equal finite entries in the columns of M_`table`. O(size * log m).

    x is the row and the height counts columns from the right. Columns to the left of one that
    is all 0 are left out, since no query gets past it. That pays on the family `half-again`.
    """
    columns = block.last - block.first + 1
    matches = np.empty(columns, np.int32)
    _match_columns(text, block, table, arrays, matches)
    # Two borders of each group are tried, and every second group is at most half as long.
    segments = np.empty((columns * (4 * highest_bit(block.size) + 6), 4), np.int64)
    count = 0
    for height in range(columns):
        last = block.last - height
        if text.codes[last] == text.codes[table]:
            continue
        borders, inner = 0, wide(matches[last - block.first])
        while inner >= 0:
            # The factor that starts as run `table` does, with this border if the ends fit.
            cut = last - inner - 1
            if ends_fit(text, Factor(table, last, wide(0), wide(text.keys[last])), cut):
                arrays.found[borders] = cut
                borders += 1
            inner = next_distinct(arrays, inner)
        row, weight = 0, 0
        for at in range(borders - 1, -1, -1):
            cut = arrays.found[at]
            if text.lengths[cut] > weight:
                _put(segments, count, row, last - cut + 1, height, weight)
                count, row, weight = count + 1, last - cut + 1, text.lengths[cut]
        _put(segments, count, row, block.size + 1, height, weight)
        count += 1
        if weight == 0:
            break
    return segments[:count]

"""Among horizontal segments over a point, finds the lowest whose weight is in a given range.

This is the paper's weighted lowest stabbing query (Lemma 9). Each node of a segment tree lists, by
weight, the segments that are stored in it or pass through it. An entry points to where its weight
falls in both children's lists (fractional cascading), so one binary search at the root serves the
whole path, and a range minimum finds the lowest.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import allocating_kernel, kernel
from unbordered.runtime.machine import highest_bit
from unbordered.structures.encoding import first_above
from unbordered.structures.range_minimum import (
    RangeMinimum,
    fill_minima,
    position_of_minimum,
    room_for_minima,
)

#: The columns of an array of horizontal segments. One covers LEFT <= x < RIGHT.
LEFT, RIGHT, HEIGHT, WEIGHT = range(4)
NO_SEGMENT = -1
_PASSING = 2**31 - 1


class Stabbing(NamedTuple):
    """O(S log S) space. Entries are the nodes' lists end to end, each closed by a spare one."""

    cells: Int32Array  # x -> its leaf; a leaf is a stretch of x between ends of segments
    depth: int
    weights: Int64Array  # entry of the root -> weight
    segment: Int32Array  # entry -> segment
    below: Int32Array  # entry, side -> the first entry of that child that is not before it
    heights: RangeMinimum  # entry -> height if the segment is stored in the node, else _PASSING


@allocating_kernel
def _leaves(segments: Int64Array, width: int) -> Int32Array:
    cells = np.zeros(width + 1, np.int32)
    for at in range(len(segments)):
        cells[segments[at, LEFT]] = cells[segments[at, RIGHT]] = 1
    cells[0], cells[width] = 0, 1
    for x in range(width):
        cells[x + 1] += cells[x]
    return cells


@allocating_kernel
def stabbing(segments: Int64Array, width: int) -> Stabbing:
    """Index non-empty segments that lie in 0 <= x < `width`. O(width + S log S)."""
    count, cells = len(segments), _leaves(segments, width)
    depth = highest_bit(2 * cells[width] - 1)
    capacity = count * (4 * depth + 1) + (2 << depth)
    segment, heights = np.empty(capacity, np.int32), np.empty(capacity, np.int32)
    below = np.empty((capacity, 2), np.int32)
    weights = np.empty(count, np.int64)
    for at in range(count):  # A column as it lies would make Numba compile the sort once more.
        weights[at] = segments[at, WEIGHT]
    for entry, at in enumerate(np.argsort(weights, kind="mergesort")):
        segment[entry], weights[entry] = at, segments[at, WEIGHT]
    segment[count] = NO_SEGMENT
    start, used = 0, count + 1
    for node in range(1, 2 << depth):  # Breadth first, which is also the order of the lists.
        size = 1 << (depth - highest_bit(node))
        low = node * size - (1 << depth)
        stop = start
        while segment[stop] != NO_SEGMENT:
            at = segment[stop]
            covers = cells[segments[at, LEFT]] <= low and low + size <= cells[segments[at, RIGHT]]
            heights[stop] = segments[at, HEIGHT] if covers else _PASSING
            stop += 1
        heights[stop] = _PASSING
        for side in range(2 if size > 1 else 0):
            half = low + side * size // 2
            for entry in range(start, stop):
                at = segment[entry]
                below[entry, side], segment[used] = used, at
                left, right = cells[segments[at, LEFT]], cells[segments[at, RIGHT]]
                used += (heights[entry] == _PASSING) & (left < half + size // 2) & (half < right)
            below[stop, side], segment[used] = used, NO_SEGMENT
            used += 1
        start = stop + 1
    masks, table = room_for_minima(used)
    minima = RangeMinimum(heights[:used], masks, table)
    fill_minima(minima)
    return Stabbing(cells, depth, weights, segment, below, minima)


@kernel
def lowest_stabbed(index: Stabbing, x: int, least: int, most: int) -> int:
    """A lowest segment over `x` with least <= weight <= most, or NO_SEGMENT. O(log S)."""
    start = first_above(index.weights, 0, len(index.weights), least - 1)
    stop = first_above(index.weights, 0, len(index.weights), most)
    found, lowest = NO_SEGMENT, _PASSING
    level = index.depth
    while start < stop:
        entry = position_of_minimum(index.heights, start, stop)
        if index.heights.values[entry] < lowest:
            found, lowest = index.segment[entry], index.heights.values[entry]
        if level == 0:
            break
        level -= 1
        side = (index.cells[x] >> level) & 1
        start, stop = index.below[start, side], index.below[stop, side]
    return found

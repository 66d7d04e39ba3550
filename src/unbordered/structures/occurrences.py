"""The occurrences of a factor, in O(log m + occurrences) once its tail is located.

An occurrence starts in a run whose tail begins with the factor's own tail and which is at least
as long as the factor's first run. The first condition is a range of ranks; range maxima then
pick out the long runs without visiting the others.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import allocating_kernel, kernel
from unbordered.structures.range_minimum import RangeMinimum, position_of_minimum, range_maximum
from unbordered.structures.run_text import RunText
from unbordered.structures.suffix_index import SuffixIndex, farthest_rank, suffix_index


class OccurrenceIndex(NamedTuple):
    """A text with all that finding its factors takes. O(m) space."""

    text: RunText
    suffixes: SuffixIndex
    longest: RangeMinimum  # maxima of: rank -> key of the run


def occurrence_index(text: RunText, suffixes: SuffixIndex | None = None) -> OccurrenceIndex:
    """Index a non-empty text, or add to its suffix index. O(m log m)."""
    suffixes = suffixes or suffix_index(text)
    return OccurrenceIndex(text, suffixes, range_maximum(text.keys[suffixes.order]))


@allocating_kernel
def _long_runs(index: OccurrenceIndex, low: int, high: int, least: int, found: Int64Array) -> int:
    """List and count the runs of at least `least` symbols among ranks `low` up to `high`.

    Those share one symbol.
    """
    ranges = np.empty((high - low + 2, 2), np.int64)
    ranges[0, 0], ranges[0, 1] = low, high
    count, waiting = 0, 1
    while waiting:
        waiting -= 1
        low, high = ranges[waiting, 0], ranges[waiting, 1]
        if low == high:
            continue
        place = position_of_minimum(index.longest, low, high)
        if index.text.lengths[index.suffixes.order[place]] >= least:
            found[count] = index.suffixes.order[place]
            count += 1
            ranges[waiting, 1] = place
            ranges[waiting + 1, 0], ranges[waiting + 1, 1] = place + 1, high
            waiting += 2
    return count


@allocating_kernel
def factor_occurrences(index: OccurrenceIndex, run: int, size: int) -> Int64Array:
    """The runs, unsorted, in which the `size` symbols from the start of `run` occur.

    `size` is at least the run's length.
    """
    first_length = index.text.lengths[run]
    tail = size - first_length + 1
    low = farthest_rank(index.text, index.suffixes, run, tail, -1)
    high = farthest_rank(index.text, index.suffixes, run, tail, 1) + 1
    found = np.empty(high - low, np.int64)
    return found[: _long_runs(index, low, high, first_length, found)]


@kernel
def _compare(text: RunText, run: int, codes: Int32Array, lengths: Int64Array) -> int:
    """-1 or 1 as the tail of `run` sorts before or after a pattern's; 0 if it starts with it."""
    for at in range(len(codes)):
        if run + at == len(text.codes):
            return -1
        if text.codes[run + at] != codes[at]:
            return -1 if text.codes[run + at] < codes[at] else 1
        if at and text.lengths[run + at] < lengths[at]:
            return -1
        if 0 < at < len(codes) - 1 and text.lengths[run + at] > lengths[at]:
            return 1
    return 0


@kernel
def _ranks_below(index: OccurrenceIndex, codes: Int32Array, lengths: Int64Array, sign: int) -> int:
    low, high = 0, len(index.text.codes)
    while low < high:
        middle = (low + high) // 2
        if _compare(index.text, index.suffixes.order[middle], codes, lengths) < sign:
            low = middle + 1
        else:
            high = middle
    return low


def pattern_occurrences(
    index: OccurrenceIndex, codes: Int32Array, lengths: Int64Array
) -> Int64Array:
    """The runs, unsorted, in which a pattern of p runs starts. O(p log m + occurrences)."""
    low, high = _ranks_below(index, codes, lengths, 0), _ranks_below(index, codes, lengths, 1)
    found = np.empty(high - low, np.int64)
    return found[: _long_runs(index, low, high, int(lengths[0]), found)]

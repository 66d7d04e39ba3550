"""Drops the candidates that have a long border (the paper's rm-long-bordered).

Every long shortest border that ends at one run ends with the same rare suffix, so only that
suffix's occurrences need trying. Suffixes are handled as prefixes of the mirrored text, which
`mirror` indexes.
"""

import numpy as np

from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import allocating_kernel, kernel
from unbordered.structures.border_arrays import BorderArrays, border_arrays
from unbordered.structures.encoding import run_offsets
from unbordered.structures.occurrences import OccurrenceIndex, factor_occurrences
from unbordered.structures.periods import periods
from unbordered.structures.run_text import NO_RUN, RunText
from unbordered.structures.suffix_index import common_tail

#: The size of an S_j that starts with the paper's $, and so occurs nowhere else.
NO_SUFFIX = 0


def remove_long_bordered(
    text: RunText, mirror: OccurrenceIndex, block: int, starts: Int64Array, ends: Int32Array
) -> tuple[Int64Array, Int64Array]:
    """For each end, the longest unbordered of its candidates: their starts and ends.

    `starts` ascend, and no candidate has a short border. O(candidates + block * log m) an end.
    """
    by_end = np.argsort(ends, kind="stable")
    starts, ends = starts[by_end], ends[by_end]
    groups = run_offsets(ends)
    group_ends = ends[groups[:-1]].astype(np.int64)
    kept = _survivors(text, mirror, block, starts, groups, group_ends, border_arrays(block))
    return kept[kept != NO_RUN], group_ends[kept != NO_RUN]


@kernel
def telling_suffix(
    text: RunText, mirror: OccurrenceIndex, block: int, last: int, arrays: BorderArrays
) -> int:
    """The length of that rare suffix for the factors that end with run `last`. O(block).

    It is too aperiodic to occur more than O(m / block) times. The paper's S_j (Lemmas 10 to 12).
    """
    first = last - block + 1
    period, pseudo_period = periods(text, first, last, arrays)
    if 2 * (pseudo_period + 1) > block:
        return text.offsets[last + 1] - text.offsets[first]
    # One period back, the last run's symbols begin run `earlier`.
    runs = len(text.codes)
    earlier = last - pseudo_period
    common = common_tail(mirror.text, mirror.suffixes, runs - 1 - last, runs - 1 - earlier)[0]
    periodic = period + text.lengths[last] - 1 + common
    return periodic + 1 if periodic < text.offsets[last + 1] else NO_SUFFIX


@kernel
def _first_unbordered(
    text: RunText, mirror: OccurrenceIndex, last: int, starts: Int64Array, mirrored: Int64Array
) -> int:
    """The first of `starts` from which no occurrence of the rare suffix completes a border.

    `mirrored` holds the runs of the mirrored text in which the occurrences end, ascending.
    """
    runs, at = len(text.codes), 0
    for place in range(len(mirrored) - 1, -1, -1):
        end = runs - 1 - mirrored[place]
        if end >= last:
            break
        if end < starts[at]:
            continue
        common = common_tail(mirror.text, mirror.suffixes, runs - 1 - last, mirrored[place])[0]
        if text.offsets[end] + 1 - common <= text.offsets[starts[at]]:
            while at < len(starts) and starts[at] <= end:
                at += 1
            if at == len(starts):
                return NO_RUN
    return starts[at]


@allocating_kernel
def _survivors(
    text: RunText,
    mirror: OccurrenceIndex,
    block: int,
    starts: Int64Array,
    groups: Int64Array,
    ends: Int64Array,
    arrays: BorderArrays,
) -> Int64Array:
    kept = np.empty(len(ends), np.int64)
    for group, last in enumerate(ends):
        own = starts[groups[group] : groups[group + 1]]
        size = telling_suffix(text, mirror, block, last, arrays)
        if size == NO_SUFFIX:
            kept[group] = own[0]
        else:
            found = factor_occurrences(mirror, len(text.codes) - 1 - last, size)
            found = found[np.argsort(found, kind="mergesort")]
            kept[group] = _first_unbordered(text, mirror, last, own, found)
    return kept

"""Drops the candidates that have a long border (the paper's rm-long-bordered).

Every long shortest border that ends at one run ends with the same rare suffix, so only that
suffix's occurrences need trying. Suffixes are handled as prefixes of the mirrored text, which
`mirror` indexes.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import allocating_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.runtime.threads import stop_if_abandoned
from unbordered.structures.border_arrays import BorderArrays, border_arrays
from unbordered.structures.encoding import run_offsets
from unbordered.structures.occurrences import OccurrenceIndex, factor_occurrences
from unbordered.structures.periods import periods
from unbordered.structures.run_text import RunText
from unbordered.structures.suffix_index import common_tail

#: The size of an S_j that starts with the paper's $. No candidate has one: the text would be
#: periodic up to its end, and that would give it a short border.
NO_SUFFIX = 0
#: The fates of a candidate that does not fall: it is unbordered, or a longer one with its end is.
SURVIVED, UNTESTED = -1, -2

_ENDS_IN_SLICE = 256


class Verdicts(NamedTuple):
    """What became of each candidate. They are sorted by end, and then by start."""

    starts: Int64Array  # its first run
    ends: Int32Array  # its last run
    fates: Int32Array  # SURVIVED, UNTESTED, or the run in which a border's first copy ends


def remove_long_bordered(
    text: RunText, mirror: OccurrenceIndex, block: int, starts: Int64Array, ends: Int32Array
) -> Verdicts:
    """For each end, try its candidates from the longest on, until one is unbordered.

    `starts` ascend, and no candidate has a short border. O(candidates + block * log m) an end.
    """
    by_end = np.argsort(ends, kind="stable")
    verdicts = Verdicts(starts[by_end], ends[by_end], np.full(len(ends), UNTESTED, np.int32))
    groups, arrays = run_offsets(verdicts.ends), border_arrays(block)
    for first in range(0, len(groups) - 1, _ENDS_IN_SLICE):
        stop_if_abandoned()
        some = groups[first : first + _ENDS_IN_SLICE + 1]
        _judge_groups(text, mirror, block, verdicts, some, arrays)
    return verdicts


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


@allocating_kernel
def suffix_occurrences(mirror: OccurrenceIndex, last: int, size: int) -> Int64Array:
    """The runs, ascending, in which copies of the last `size` symbols up to run `last` end.

    Run `last` is one of them. The paper's L_j.
    """
    final = len(mirror.text.codes) - 1
    found = factor_occurrences(mirror, final - last, size)
    for at in range(len(found)):
        found[at] = final - found[at]
    return found[np.argsort(found, kind="mergesort")]


@kernel
def _judge(
    text: RunText,
    mirror: OccurrenceIndex,
    last: int,
    occurrences: Int64Array,
    starts: Int64Array,
    fates: Int32Array,
) -> None:
    """Enter the fates of the candidates that end with run `last`, up to the first survivor.

    An occurrence of the rare suffix ends a border of each candidate whose start it *reaches*: the
    text before it equals the text before the candidate's end, as far back as that start.
    """
    final, at = len(text.codes) - 1, 0
    for end in occurrences:
        if not starts[at] <= end < last:
            continue
        common = common_tail(mirror.text, mirror.suffixes, final - last, final - end)[0]
        if text.offsets[end] + 1 - common <= text.offsets[starts[at]]:
            while at < len(starts) and starts[at] <= end:
                fates[at] = end
                at += 1
            if at == len(starts):
                return
    fates[at] = SURVIVED


@allocating_kernel
def _judge_groups(
    text: RunText,
    mirror: OccurrenceIndex,
    block: int,
    verdicts: Verdicts,
    groups: Int64Array,
    arrays: BorderArrays,
) -> None:
    """`groups` holds the bounds between candidates with different ends (the paper's C_j)."""
    for group in range(len(groups) - 1):
        first, stop = groups[group], groups[group + 1]
        last = wide(verdicts.ends[first])
        size = telling_suffix(text, mirror, block, last, arrays)
        found = suffix_occurrences(mirror, last, size)
        _judge(text, mirror, last, found, verdicts.starts[first:stop], verdicts.fates[first:stop])

"""A suffix array over runs, which gives the common prefix of any two places in O(1).

The *tail* of a run is the rest of the text from the run's last symbol: in aaabbaab, the first run's
is abbaab. Tails are sorted by that symbol and then by the keys of the runs after it. That is not
quite lexicographic, but tails with a common prefix are neighbours, which is all that the queries
use. The paper calls this the truncated RLE suffix array.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.range_minimum import RangeMinimum, position_of_minimum, range_minimum
from unbordered.structures.run_text import RunText
from unbordered.structures.suffix_array import suffix_array


class SuffixIndex(NamedTuple):
    """The paper's tRLESA, tRLEISA and tRLELCP. O(m) space."""

    order: Int32Array  # rank -> run
    rank: Int32Array  # run -> rank
    common: RangeMinimum  # rank -> `common_runs` with the rank before; 0 for the first


def suffix_index(text: RunText, suffixes: Int32Array | None = None) -> SuffixIndex:
    """Index a non-empty text, from the suffix array of its keys if that is at hand. O(m log m)."""
    keys = text.keys
    suffixes = suffix_array(keys) if suffixes is None else suffixes
    by_rest = np.concatenate([[len(keys) - 1], suffixes[suffixes > 0] - 1], dtype=np.int32)
    heads = text.codes[by_rest]
    order = by_rest[np.argsort(heads.astype(np.min_scalar_type(heads.max())), kind="stable")]
    rank, common = np.empty_like(order), np.empty_like(order)
    _kasai(text, order, rank, common)
    return SuffixIndex(order, rank, range_minimum(common))


@kernel
def _kasai(text: RunText, order: Int32Array, rank: Int32Array, common: Int32Array) -> None:
    runs = len(order)
    for place in range(runs):
        rank[order[place]] = place
    shared = 0
    for run in range(runs):
        other = order[max(rank[run] - 1, 0)]
        if other == run or text.codes[other] != text.codes[run]:
            shared = 0
        else:
            shared = max(shared - 1, 1)
            limit = runs - max(run, other)
            while shared < limit and text.keys[run + shared] == text.keys[other + shared]:
                shared += 1
        common[rank[run]] = shared


@inline_kernel
def common_runs(index: SuffixIndex, left: int, right: int) -> int:
    """0 if two runs' symbols differ, else 1 + the number of equal runs that follow them. O(1)."""
    if left == right:
        return len(index.rank) - left
    one, other = wide(index.rank[left]), wide(index.rank[right])
    at = position_of_minimum(index.common, min(one, other) + 1, max(one, other) + 1)
    return wide(index.common.values[at])


@kernel
def common_tail(text: RunText, index: SuffixIndex, left: int, right: int) -> tuple[int, int]:
    """The longest common prefix of two runs' tails: its symbols and its runs. O(1)."""
    runs = common_runs(index, left, right)
    if runs == 0:
        return 0, 0
    size = 1 + text.offsets[left + runs] - text.offsets[left + 1]
    left, right = left + runs, right + runs
    if max(left, right) < len(text.codes) and text.codes[left] == text.codes[right]:
        return size + min(text.lengths[left], text.lengths[right]), runs + 1
    return size, runs


@inline_kernel
def common_prefix(
    text: RunText, index: SuffixIndex, left: int, left_rest: int, right: int, right_rest: int
) -> int:
    """The common prefix of two places, each given as a run and the symbols left in it. O(1).

    On the mirrored text it gives common suffixes. The paper's rlcp (Lemma 5).
    """
    if text.codes[left] != text.codes[right]:
        return 0
    if left_rest != right_rest:
        return min(left_rest, right_rest)
    return left_rest - 1 + common_tail(text, index, left, right)[0]


@kernel
def farthest_rank(text: RunText, index: SuffixIndex, run: int, size: int, step: int) -> int:
    """One end of the range of ranks whose tails share `size` symbols with `run`'s tail.

    `step` is -1 for the lower end and 1 for the upper. O(log) of the distance.
    """
    good, stride, growing = wide(index.rank[run]), 1, True
    while stride:
        place = good + step * stride
        shares = 0 <= place < len(index.order)
        shares = shares and common_tail(text, index, run, wide(index.order[place]))[0] >= size
        if shares:
            good = place
        growing = growing and shares
        stride = 2 * stride if growing else stride // 2
    return good

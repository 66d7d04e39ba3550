"""Among a range of runs, finds the one whose tail shares most with a given tail.

The range's tails are *clipped*: they stop where the range does. This is the paper's ridx (Lemma 6),
which indexes the text anew for each range. Here the clipped tails are placed in the order of the
one index of the text, in O(log m) each.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.structures.encoding import first_above
from unbordered.structures.run_text import NO_RUN, RunText
from unbordered.structures.suffix_index import SuffixIndex, common_tail, farthest_rank

NO_LIMIT = 2**63 - 1


class RangeMatcher(NamedTuple):
    """The clipped tails of a range of runs, sorted; a prefix comes before its extensions."""

    runs: Int64Array  # place -> run
    ranks: Int64Array  # place -> the first rank whose tail starts with this clipped tail
    last: int  # the range's last run


def range_matcher(text: RunText, index: SuffixIndex, first: int, last: int) -> RangeMatcher:
    """Prepare for runs `first` to `last`. O(log m) a run."""
    runs = np.arange(last, first - 1, -1, dtype=np.int64)
    ranks = np.empty_like(runs)
    _first_ranks(text, index, runs, ranks)
    by_rank = np.argsort(ranks, kind="stable")
    return RangeMatcher(runs[by_rank], ranks[by_rank], last)


@kernel
def _first_ranks(text: RunText, index: SuffixIndex, runs: Int64Array, ranks: Int64Array) -> None:
    for at, run in enumerate(runs):
        size = text.offsets[runs[0] + 1] - text.offsets[run + 1] + 1
        ranks[at] = farthest_rank(text, index, run, size, -1)


@inline_kernel
def common_clipped_tail(
    text: RunText, index: SuffixIndex, run: int, inside: int, last: int
) -> tuple[int, int]:
    """`common_tail`, with the tail of `inside` clipped after run `last`."""
    size, runs = common_tail(text, index, run, inside)
    available = text.offsets[last + 1] - text.offsets[inside + 1] + 1
    return min(size, available), min(runs, last - inside + 1)


@inline_kernel
def _nearest_within(
    text: RunText,
    index: SuffixIndex,
    matcher: RangeMatcher,
    run: int,
    limit: int,
    start: int,
    step: int,
) -> tuple[int, int]:
    """Going from place `start` by `step`, the first tail that shares at most `limit` symbols.

    Gives how many it shares, and its run.
    """
    best = (-1, NO_RUN)
    skipped, stride, growing = start - step, 1, True
    while stride:
        place = skipped + step * stride
        too_long = False
        if 0 <= place < len(matcher.runs):
            inside = matcher.runs[place]
            size = common_clipped_tail(text, index, run, inside, matcher.last)[0]
            too_long = size > limit
            if too_long:
                skipped = place
            else:
                best = (size, inside)
        growing = growing and too_long
        stride = 2 * stride if growing else stride // 2
    return best


@kernel
def best_match(
    text: RunText, index: SuffixIndex, matcher: RangeMatcher, run: int, limit: int
) -> int:
    """The run of the range that shares most with `run`'s tail, but no more than `limit` symbols.

    NO_RUN if all share more. O(log m).
    """
    low = first_above(matcher.ranks, 0, len(matcher.ranks), index.rank[run])
    left = _nearest_within(text, index, matcher, run, limit, low - 1, -1)
    right = _nearest_within(text, index, matcher, run, limit, low, 1)
    return left[1] if left[0] >= right[0] else right[1]

"""Counts the different unbordered factors of each length, without expanding any run.

A factor of two or more runs is some symbols of its first run and then a prefix of that run's tail
(see `suffix_index`). Each is counted at one place only: the longest run whose tail starts so. For
one first and one last run, the choices of how much to take of each form a rectangle, and every
border rules out a corner of it. What is left goes into the counts a rectangle at a time.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.runtime.memory import check_fits
from unbordered.structures.border_arrays import (
    BorderArrays,
    border_arrays,
    fill_borders,
    next_distinct,
)
from unbordered.structures.run_text import Factor, RunText, dense_ranks, ends_fit
from unbordered.structures.suffix_index import SuffixIndex, common_tail, suffix_index

_RUNS_IN_SLICE = 1 << 23


class _Counter(NamedTuple):
    seen: Int64Array  # run -> how much of its tail is counted at another run
    bends: Int64Array  # the second differences of the counts
    arrays: BorderArrays


def count_unbordered(text: RunText, up_to: int, effort: Effort) -> Int64Array:
    """Entry k is for the length k.

    O(m log m), and O(w log^2 w) for each different window of `up_to` symbols in w runs.
    """
    check_fits(f"a list of {up_to + 1:,} counts", 16 * up_to, "count up to a smaller length")
    runs = len(text.codes)
    bends = np.zeros(up_to + 1, np.int64)
    if runs > 1 and up_to > 1:
        seen = np.zeros(runs, np.int64)
        _find_seen(text, suffix_index(text), seen, np.empty((3, runs), np.int64))
        firsts = np.flatnonzero(
            seen[:-1] < np.minimum(up_to, text.offsets[-1] - text.offsets[1:-1] + 1)
        )
        counter = _Counter(seen, bends, border_arrays(min(runs, up_to)))
        step = max(_RUNS_IN_SLICE // min(runs, up_to), 1)
        for at in range(0, len(firsts), step):
            effort.progress(at / len(firsts))
            _count_from(text, firsts[at : at + step], counter)
    counts = np.cumsum(np.cumsum(bends, out=bends), out=bends)
    counts[:2] = [1, dense_ranks(text.codes).max(initial=-1) + 1][: up_to + 1]
    return counts


@kernel
def _find_seen(text: RunText, index: SuffixIndex, seen: Int64Array, scratch: Int64Array) -> None:
    """For each run, the most that its tail shares with that of a longer run, or of one as long
    that sorts earlier. The nearest such on each side shares most, and a stack finds both."""
    stack, lengths, shared = scratch[0], scratch[1], scratch[2]  # `shared`: with the entry below
    top = 0
    for rank in range(len(seen)):
        run = wide(index.order[rank])
        length = text.lengths[run]
        common = common_tail(text, index, run, index.order[rank - 1])[0] if rank else 0
        while top and lengths[top - 1] < length:
            top -= 1
            seen[stack[top]] = max(seen[stack[top]], common)
            common = min(common, shared[top])
        seen[run] = common
        stack[top], lengths[top], shared[top] = run, length, common
        top += 1


@inline_kernel
def _add_strip(bends: Int64Array, least: int, width: int, sign: int) -> None:
    """With the opposite strip, this makes the trapezium of lengths that a rectangle has."""
    if least < len(bends):
        bends[least] += sign
    if least + width < len(bends):
        bends[least + width] -= sign


@inline_kernel
def _add_factors(
    text: RunText, first: int, last: int, taken: int, cuts: Int32Array, bends: Int64Array
) -> None:
    """Count the factors that take more than `taken` symbols of run `last`, and have none of the
    borders that could start at `cuts`."""
    inner = text.offsets[last] - text.offsets[first + 1]
    most_first = min(text.lengths[first], len(bends))
    most_last = min(text.lengths[last], len(bends))
    while taken < most_last:
        # Up to `reach` symbols of the last run, the first run's part must exceed `beaten`.
        beaten, reach = 0, most_last
        for cut in cuts:
            partner = text.lengths[first + last - cut]
            if partner > taken and text.lengths[cut] > beaten:
                beaten, reach = text.lengths[cut], min(partner, most_last)
        if beaten < most_first:
            _add_strip(bends, inner + beaten + taken + 2, most_first - beaten, 1)
            _add_strip(bends, inner + beaten + reach + 2, most_first - beaten, -1)
        taken = reach


@kernel
def _count_from(text: RunText, firsts: Int64Array, counter: _Counter) -> None:
    arrays, offsets, up_to = counter.arrays, text.offsets, len(counter.bends) - 1
    for first in firsts:
        stop = first + 1
        while stop < len(text.codes) and offsets[stop] - offsets[first + 1] <= up_to - 2:
            stop += 1
        fill_borders(text.keys, first + 1, stop - first - 2, arrays)
        for last in range(first + 1, stop):
            taken = max(counter.seen[first] - 1 - (offsets[last] - offsets[first + 1]), 0)
            if taken >= text.lengths[last] or text.codes[first] == text.codes[last]:
                continue
            count, inner = 0, wide(arrays.border[last - first - 1]) if last > first + 1 else -1
            while inner >= 0:
                if ends_fit(text, Factor(first, last, wide(0), wide(0)), last - inner - 1):
                    arrays.found[count] = last - inner - 1
                    count += 1
                inner = next_distinct(arrays, inner)
            _add_factors(text, first, last, taken, arrays.found[:count], counter.bends)

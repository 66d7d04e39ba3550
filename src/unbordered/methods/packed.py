"""Many short texts in one kernel call: peeling on plain bytes, with no memory between starts."""

from typing import NamedTuple

import numpy as np

from unbordered.jit import ByteArray, Int32Array, Int64Array, frozen, inline_kernel, kernel
from unbordered.jit.machine import LANES, count_bits, highest_bit, lanes_differ
from unbordered.structures.comparing import common_after, matches

#: The longest text worth packing. A repetitive one costs its length squared.
PACKED = 1024
_PROBES = 4


class PackAnswers(NamedTuple):
    """The answers for a pack of texts, as columns."""

    runs: Int64Array
    longest: Int64Array
    start_offsets: Int64Array  # text -> where its starts begin in `starts`; then their number
    starts: Int32Array


def longest_in_pack(texts: ByteArray, offsets: Int64Array) -> PackAnswers:
    """Answer each texts[offsets[i]:offsets[i + 1]]."""
    count = len(offsets) - 1
    answers = PackAnswers(
        np.empty(count, np.int64),
        np.empty(count, np.int64),
        np.zeros(count + 1, np.int64),
        np.empty(len(texts), np.int32),
    )
    _solve_all(frozen(texts), frozen(offsets), answers)
    return answers._replace(starts=answers.starts[: answers.start_offsets[-1]].copy())


@inline_kernel
def _count_runs(texts: ByteArray, first: int, stop: int) -> int:
    runs, at = min(stop - first, 1), first + 1
    while at < stop and at + LANES <= len(texts):
        runs += count_bits(lanes_differ(texts, at - 1, at) & ((1 << min(stop - at, LANES)) - 1))
        at += LANES
    for rest in range(at, stop):
        runs += texts[rest] != texts[rest - 1]
    return runs


@inline_kernel
def _border_start(texts: ByteArray, start: int, stop: int) -> int:
    """Where the suffix occurrence of the shortest border starts, or `start` if there is none."""
    if texts[start] == texts[stop - 1]:
        return stop - 1
    for cut in range(stop - 2, max(stop - _PROBES, start), -1):
        if texts[cut] == texts[start] and common_after(texts, start, cut, stop - cut) == stop - cut:
            return cut
    for top in range(stop - _PROBES, start, -LANES):
        base, cuts = top - LANES + 1, -1
        for probe in range(_PROBES):
            cuts &= matches(texts, base + probe, texts[start + probe])
        while cuts:
            cut = base + highest_bit(cuts)
            if cut <= start:
                break
            if common_after(texts, start, cut, stop - cut) == stop - cut:
                return cut
            cuts ^= 1 << (cut - base)
    return start


@kernel
def _solve_all(texts: ByteArray, offsets: Int64Array, answers: PackAnswers) -> None:
    for row in range(len(offsets) - 1):
        first, end = offsets[row], offsets[row + 1]
        runs = _count_runs(texts, first, end)
        best, used = min(runs, 1), answers.start_offsets[row]
        for start in range(first, end):
            if end - start < best:
                break
            if runs > 1 and start > first and texts[start] == texts[start - 1]:
                continue
            stop = end if runs > 1 else start + 1
            while stop - start >= best:
                cut = _border_start(texts, start, stop)
                if cut == start:
                    break
                stop = cut
            if stop - start > best:
                best, used = stop - start, answers.start_offsets[row]
            if stop - start == best:
                answers.starts[used] = start - first
                used += 1
        answers.runs[row], answers.longest[row], answers.start_offsets[row + 1] = runs, best, used

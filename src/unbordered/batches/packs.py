"""Solves many small texts in one kernel call, which saves Python's cost for each."""

from typing import NamedTuple

import numpy as np

from unbordered.methods.anchor import settle
from unbordered.raw_search.budget import (
    SEARCH_SIZE,
    UNLIMITED,
    begin,
    new_search,
    scanning_price,
    step_budget,
)
from unbordered.runtime.arrays import ByteArray, Int64Array, frozen
from unbordered.runtime.kernels import bulk_kernel, priced_kernel
from unbordered.runtime.machine import LANES, count_bits, lanes_differ, on_stack
from unbordered.structures.raw_text import PLAIN, RawText, is_encoded, position


class PackAnswers(NamedTuple):
    """The answers for a pack of texts, as columns."""

    length: Int64Array
    runs: Int64Array
    longest: Int64Array  # GAVE_UP for runs that need a later step of the default
    start_offsets: Int64Array  # text -> where its starts begin in `starts`; then their number
    starts: Int64Array  # none for a text of one run, in which every position is one


def longest_in_pack(
    texts: ByteArray, bounds: Int64Array, lengths: Int64Array = PLAIN, offsets: Int64Array = PLAIN
) -> PackAnswers:
    """Answer each text of a `Pack`, given its last fields. Plain ones must be short, or random."""
    count = len(bounds) - 1
    length, runs, longest = np.empty((3, count), np.int64)
    starts = np.empty(len(texts), np.int64)
    answers = PackAnswers(length, runs, longest, np.zeros(count + 1, np.int64), starts)
    _solve_all(frozen(texts), frozen(bounds), frozen(lengths), frozen(offsets), answers)
    return answers._replace(starts=answers.starts[: answers.start_offsets[-1]].copy())


def _count_runs_in_python(texts: ByteArray, first: int, stop: int) -> int:
    text = np.asarray(texts)[first:stop]
    return min(len(text), 1) + int(np.count_nonzero(text[1:] != text[:-1]))


@bulk_kernel(_count_runs_in_python)
def _count_runs(texts: ByteArray, first: int, stop: int) -> int:
    runs, at = min(stop - first, 1), first + 1
    while at < stop and at + LANES <= len(texts):
        runs += count_bits(lanes_differ(texts, at - 1, at) & ((1 << min(stop - at, LANES)) - 1))
        at += LANES
    for rest in range(at, stop):
        runs += texts[rest] != texts[rest - 1]
    return runs


def pack_price(texts: ByteArray, offsets: Int64Array, *others: object) -> float:
    """The seconds that a kernel which searches each text of a pack takes as Python."""
    return 2e-4 * len(offsets) + scanning_price(texts)


@priced_kernel(pack_price)
def _solve_all(
    texts: ByteArray,
    bounds: Int64Array,
    lengths: Int64Array,
    offsets: Int64Array,
    answers: PackAnswers,
) -> None:
    search = new_search(on_stack(SEARCH_SIZE), 0)
    for row in range(len(bounds) - 1):
        first, stop, used = bounds[row], bounds[row + 1], answers.start_offsets[row]
        # For plain texts the last two slices are empty.
        text = RawText(
            texts[first:stop], lengths[first:stop], offsets[first + row : stop + row + 1]
        )
        begin(search, step_budget(stop - first) if is_encoded(text) else UNLIMITED)
        starts, size = answers.starts[used:], position(text, stop - first)
        found = settle(text, search, starts)
        count = found.occurrences if found.length > 1 else 0
        while count and starts[count - found.occurrences] + found.period + found.length <= size:
            starts[count] = starts[count - found.occurrences] + found.period
            count += 1
        answers.start_offsets[row + 1] = used + count
        answers.length[row], answers.longest[row] = size, found.length
        answers.runs[row] = _count_runs(texts, first, stop)

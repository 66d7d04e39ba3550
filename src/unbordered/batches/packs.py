"""Many plain texts of bytes in one kernel call, which saves Python's cost for each."""

from typing import NamedTuple

import numpy as np

from unbordered.border_search.copies import SEARCH_ROOM, STEPS_LEFT, UNLIMITED, scanning_price
from unbordered.methods.anchor import settle
from unbordered.runtime.arrays import ByteArray, Int32Array, Int64Array, frozen
from unbordered.runtime.kernels import bulk_kernel, priced_kernel
from unbordered.runtime.machine import LANES, count_bits, lanes_differ
from unbordered.structures.raw_text import PLAIN, RawText


class PackAnswers(NamedTuple):
    """The answers for a pack of texts, as columns."""

    runs: Int64Array
    longest: Int64Array
    start_offsets: Int64Array  # text -> where its starts begin in `starts`; then their number
    starts: Int32Array


def longest_in_pack(texts: ByteArray, offsets: Int64Array) -> PackAnswers:
    """Answer each texts[offsets[i]:offsets[i + 1]]. Each must be short, or else random."""
    count = len(offsets) - 1
    answers = PackAnswers(
        np.empty(count, np.int64),
        np.empty(count, np.int64),
        np.zeros(count + 1, np.int64),
        np.empty(len(texts), np.int32),
    )
    room = np.empty(SEARCH_ROOM + int(np.diff(offsets).max(initial=0)), np.int64)
    _solve_all(frozen(texts), frozen(offsets), PLAIN, room, answers)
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
    texts: ByteArray, offsets: Int64Array, plain: Int64Array, room: Int64Array, answers: PackAnswers
) -> None:
    for row in range(len(offsets) - 1):
        first, stop, used = offsets[row], offsets[row + 1], answers.start_offsets[row]
        room[STEPS_LEFT] = UNLIMITED
        length, count = settle(RawText(texts[first:stop], plain, plain), 0, 0, room)
        for at in range(count):
            answers.starts[used + at] = room[SEARCH_ROOM + at] if length > 1 else at
        answers.runs[row], answers.longest[row] = _count_runs(texts, first, stop), length
        answers.start_offsets[row + 1] = used + count

"""A text as its caller holds it, which costs nothing to prepare.

Its *items* are its symbols if it is plain, and its runs if it is run-length encoded.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from unbordered.runtime.arrays import Array, Int64Array, frozen
from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import LANES, wide
from unbordered.structures.comparing import agreeing, common_after, matches
from unbordered.structures.encoding import count_runs, run_at, run_offsets

_SAMPLES = 1 << 10
_LONG_RUN = 4

#: The lengths and the offsets of a plain text.
PLAIN = frozen(np.zeros(0, np.int64))

#: The fields of a `RawText`. Python passes them apart, which is quicker than as a tuple.
RawArrays: TypeAlias = tuple[Array, Int64Array, Int64Array]


class RawText(NamedTuple):
    """Read-only arrays, indexed by item."""

    codes: Array  # its symbol, as an unsigned integer of any width
    lengths: Int64Array
    offsets: Int64Array  # its first position; then n


class Start(NamedTuple):
    """A position in a raw text."""

    item: int
    skipped: int  # the symbols of that item that lie before it; 0 in a plain text


def is_plain(raw: RawArrays) -> bool:
    """Whether the items are symbols. Kernels ask `is_encoded`."""
    _, _, offsets = raw
    return not len(offsets)


def codes_of(raw: RawArrays) -> Array:
    """The symbol of each item."""
    codes, _, _ = raw
    return codes


def length_of(raw: RawArrays) -> int:
    """n, the number of symbols."""
    codes, _, offsets = raw
    return int(offsets[-1]) if len(offsets) else len(codes)


def run_count(raw: RawArrays) -> int:
    """m, the number of runs. O(n) if the text is plain."""
    return count_runs(codes_of(raw)) if is_plain(raw) else len(codes_of(raw))


def has_long_runs(raw: RawArrays) -> bool:
    """Whether the mean run is 4 or more, for two symbols or more. A plain text is sampled: O(1)."""
    codes = codes_of(raw)
    if not is_plain(raw):
        return _LONG_RUN * len(codes) <= length_of(raw)
    step = len(codes) // _SAMPLES | 1
    differs = codes[1::step] != codes[:-1:step]
    return _LONG_RUN * int(np.count_nonzero(differs)) <= len(differs)


def as_plain(raw: RawArrays) -> Array:
    """The code of each symbol. This expands an encoded text, which must fit in memory."""
    codes, lengths, _ = raw
    return codes if is_plain(raw) else frozen(codes.repeat(lengths))


def as_runs(raw: RawArrays) -> RawArrays:
    """The same text, run-length encoded. O(n) if it is plain."""
    if not is_plain(raw):
        return raw
    codes = codes_of(raw)
    offsets = run_offsets(codes)
    return frozen(codes[offsets[:-1]]), frozen(np.diff(offsets)), frozen(offsets)


def stretch_of(raw: RawArrays, start: int, size: int) -> RawArrays:
    """The `size` > 0 symbols from position `start`."""
    codes, _, offsets = raw
    if is_plain(raw):
        return codes[start : start + size], PLAIN, PLAIN
    first, last = run_at(offsets, np.array([start, start + size - 1]))
    offsets = offsets[first : last + 2] - start
    offsets[0], offsets[-1] = 0, size
    return codes[first : last + 1], frozen(offsets[1:] - offsets[:-1]), frozen(offsets)


@inline_kernel
def start_of(item: int) -> Start:
    """An item's first position."""
    return Start(item, wide(0))


@inline_kernel
def is_encoded(text: RawText) -> bool:
    """Whether the items are runs."""
    return len(text.offsets) > 0


@inline_kernel
def position(text: RawText, item: int) -> int:
    """Where an item starts."""
    return text.offsets[item] if is_encoded(text) else item


@inline_kernel
def common_items(text: RawText, left: int, right: int, limit: int) -> int:
    """How many items are equal from two places on, up to `limit`. O(the result).

    Runs go a piece at a time: in a bitmap the symbols agree to the end, whatever the lengths do.
    """
    size, piece = 0, min(LANES, limit) if is_encoded(text) else limit
    while True:
        gained = common_after(text.codes, left + size, right + size, piece)
        if is_encoded(text):
            gained = common_after(text.lengths, left + size, right + size, gained)
        size += gained
        if gained < piece or size == limit:
            return size
        piece = min(2 * piece, limit - size)


@inline_kernel
def same_item(text: RawText, model: int, at: int) -> int:
    """Bit b says that item at + b equals item `model`."""
    mask = matches(text.codes, at, text.codes[model])
    return mask & matches(text.lengths, at, text.lengths[model]) if is_encoded(text) else mask


@inline_kernel
def same_items(text: RawText, left: int, right: int, count: int) -> int:
    """Bit b says that item left + b equals item right + b, for b below `count`, at most 62."""
    mask = agreeing(text.codes, left, right, count)
    return mask & agreeing(text.lengths, left, right, count) if is_encoded(text) else mask


@inline_kernel
def outer_runs_fit(text: RawText, start: Start, last: int, cut: int) -> bool:
    """`run_text.ends_fit`, for the factor of an encoded text from `start` to the end of `last`."""
    codes, lengths, partner = text.codes, text.lengths, start.item + last - cut
    return (
        (codes[cut] == codes[start.item])
        & (lengths[cut] >= lengths[start.item] - start.skipped)
        & (codes[partner] == codes[last])
        & (lengths[partner] >= lengths[last])
    )

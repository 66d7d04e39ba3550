"""Searches tiles, which lets many factors share one search for borders of 32 inner runs or more.

`levels` sorts the factors into tiles. A border in a level's range contains the tile's landmark, so
a copy of the landmark lies shortly before the factor's end. A tile is searched for those copies
once, in O(B), and keeps the few *repeats* (stretches that recur at some shift) that can give any
of its factors the shortest border. `repeats` reads those, and docs/borders.md has the argument.
"""

import math
from typing import NamedTuple

import numpy as np

from unbordered.border_search.grams import Grams
from unbordered.border_search.levels import REACH, Tile, most_levels
from unbordered.border_search.repeats import (
    ENDS,
    FIELDS,
    HIGH,
    LANDMARK,
    LOW,
    REPEATS,
    ROW,
    SHIFT,
    STOP,
)
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import LANES, highest_bit, lanes_equal, lowest_bit, wide
from unbordered.structures.border_arrays import extend_borders
from unbordered.structures.comparing import common_after, common_before, matches

_WORTH_KEEPING = 128  # After a shorter match, it is quicker to search afresh than to shift.
_PATIENCE = 32  # Landmarks' worth of comparing, before a border array is worth building.


class Tiles(NamedTuple):
    """The tiles searched lately. O(m) space, of which only what is used is ever touched."""

    rows: Int32Array  # level, a place given by the tile's ends -> its row
    border: Int32Array  # from 2B on: the border array of that level's latest landmark
    known: Int64Array  # level -> that landmark, and how much of its border array is filled
    searched: Int64Array  # one counter: the runs searched so far


def tiles(runs: int) -> Tiles:
    """An empty cache for a text of so many runs."""
    levels = most_levels(runs)
    windows = 1 << math.isqrt(runs).bit_length()
    return Tiles(
        np.zeros((levels, windows, ROW), np.int32),
        np.empty(2 * runs, np.int32),
        np.zeros((levels, 2), np.int64),
        np.zeros(1, np.int64),
    )


@inline_kernel
def _next_likely(words: Grams, landmark: int, witness: int, older: int, at: int, last: int) -> int:
    """The next place that could hold a copy of the landmark, or one past `last`.

    It compares the landmark's first gram, and the two at which the latest places failed. The
    `witness` pays on the family `striped`, and the `older` one on `fibonacci`.
    """
    grams = words.hashes
    while at <= last:
        found = matches(grams, at + witness, grams[landmark + witness])
        if found:
            found &= matches(grams, at + older, grams[landmark + older])
            found &= matches(grams, at, grams[landmark])
            if found:
                return at + lowest_bit(found)
        at += LANES
    return at


@inline_kernel
def _safe_shift(keys: Int32Array, landmark: int, at: int, matched: int) -> int:
    """How far on the next copy must be, if the one at `at` fails after `matched` runs.

    The run that failed needs its like in the landmark. With abababab for a landmark and ababac at
    `at`, no copy starts before the c. That pays on the family `striped`.
    """
    shift = 0
    while shift + LANES <= matched:
        found = lanes_equal(keys, landmark + matched - shift - LANES, keys[at + matched])
        if found:
            return shift + LANES - highest_bit(found)
        shift += LANES
    return shift + 1


@kernel
def _add_repeat(keys: Int32Array, row: Int32Array, size: int, copy: int) -> None:
    """Extend the match between the landmark and `copy`, and keep it if it is long enough."""
    landmark = wide(row[LANDMARK])
    if not landmark < copy < len(keys):
        return
    low = landmark - common_before(keys, landmark, copy, size)
    high = landmark + common_after(keys, landmark, copy, REACH * size)
    if high - low >= 2 * size:
        at = row[STOP]
        row[at + SHIFT], row[at + LOW], row[at + HIGH] = copy - landmark, low, high
        row[STOP] += FIELDS


@kernel
def _add_chain(
    keys: Int32Array, row: Int32Array, size: int, period: int, at: int, last: int
) -> int:
    """Add the repeats of a *chain*, copies that overlap with one period, and return its last copy.

    A shortest border arises only where the chain's periodic stretch starts or stops in step with
    the landmark's, so two repeats stand for the whole chain.
    """
    landmark = wide(row[LANDMARK])
    before = common_before(keys, landmark, landmark + period, size)
    _add_repeat(keys, row, size, at + before // period * period)
    after = common_after(keys, landmark + size, landmark + size - period, REACH * size)
    at += common_after(keys, at + size, at + size - period, last - at) // period * period
    _add_repeat(keys, row, size, at - after // period * period)
    return at


@kernel
def search_tile(
    keys: Int32Array, words: Grams, cache: Tiles, level: int, tile: Tile, row: Int32Array
) -> None:
    """Put a tile's repeats in `row`. O(B).

    It skips and compares a vector at a time. If that starts to cost too much, it shifts by a
    border array as Knuth-Morris-Pratt search does.
    """
    size, landmark, ends = tile
    row[LANDMARK], row[ENDS], row[STOP] = landmark, ends, REPEATS
    at, last = max(landmark + 1, ends - REACH * size), min(ends + size, len(keys) - size)
    if size >= _WORTH_KEEPING:  # A smaller tile costs O(1), and no more than the index would.
        cache.searched[0] += max(last - at, size)
    witness, older = size - words.span, (size - words.span) // 2
    matched = 0  # the runs of the landmark that are known to stand at `at`
    previous = -size  # the latest copy, unless that ended a chain
    patience = _PATIENCE * size
    while True:
        if not matched:
            at = _next_likely(words, landmark, witness, older, at, last)
        if at > last:
            return
        gained = common_after(keys, landmark + matched, at + matched, size - matched)
        matched += gained
        patience -= gained

        if matched < size:  # No copy. The gram that failed is tried first from now on.
            witness, older = max(matched + 1 - words.span, 0), witness
        elif 2 * (at - previous) > size:  # A copy that stands alone, so far.
            _add_repeat(keys, row, size, at)
            previous = at
        else:  # The second copy of a chain.
            at = _add_chain(keys, row, size, at - previous, previous, last)
            previous = -size

        if patience < 0 and matched >= _WORTH_KEEPING:
            border = _landmark_border(keys, cache, level, tile, matched)
            at += matched - border
            matched = border
        else:
            at += _safe_shift(keys, landmark, at, matched) if matched < size else 1
            matched = 0


@inline_kernel
def _landmark_border(keys: Int32Array, cache: Tiles, level: int, tile: Tile, prefix: int) -> int:
    """The longest border of the landmark's first `prefix` runs. O(B) for all the calls together."""
    border, known = cache.border[2 * tile.size : 4 * tile.size], cache.known[level]
    if known[0] != tile.landmark:
        known[0], known[1] = tile.landmark, 0
    extend_borders(keys, tile.landmark, border, known[1], prefix)
    known[1] = max(known[1], prefix)
    return wide(border[prefix])


@inline_kernel
def searched_place(keys: Int32Array, words: Grams, cache: Tiles, level: int, tile: Tile) -> int:
    """The place of a tile in `rows[level]`. It is searched now if it is not yet there."""
    place = (tile.ends >> lowest_bit(2 * tile.size)) & (cache.rows.shape[1] - 1)
    row = cache.rows[level, place]
    if row[LANDMARK] != tile.landmark or row[ENDS] != tile.ends:
        search_tile(keys, words, cache, level, tile, row)
    return place

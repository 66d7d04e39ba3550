"""Long borders with no index, for queries whose starts move slowly.

A level with anchor size B looks for borders of 2B to 8B inner runs. The prefix occurrence of one
contains the *anchor*: the first aligned block of B runs after the start. The suffix occurrence
contains a copy of it, shortly before the end. A *tile* is one anchor and one window of 2B ends. It
is searched once, in O(B), and keeps the few repeats that can give any of its factors a shortest
border. docs/algorithm.md has the argument.
"""

import math
from typing import NamedTuple

import numpy as np

from unbordered.jit import Int32Array, Int64Array, inline_kernel, kernel
from unbordered.jit.machine import LANES, highest_bit, lowest_bit, wide
from unbordered.structures.border_arrays import extend_borders
from unbordered.structures.grams import MIDDLING_INNER, Grams, agreeing
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit
from unbordered.structures.search import common_after, common_before

_FIRST_BITS = (MIDDLING_INNER // 2).bit_length() - 1
_GROWTH_BITS = 2
_REACH = 2 << _GROWTH_BITS  # The longest inner part at a level, in anchors.
_WORTH_KEEPING = 128  # After a shorter match, it is quicker to search afresh than to shift.

# A tile's row: its anchor, its window, where its repeats stop, then the repeats. The anchor's
# copies start in a range of 9B and form chains more than B/2 apart, each giving two repeats.
_ANCHOR, _WINDOW, _STOP, _REPEATS = range(4)
_SHIFT, _LOW, _HIGH, _FIELDS = range(4)  # A repeat: keys[x] == keys[x + shift], low <= x < high.
_ROW = _REPEATS + _FIELDS * 2 * (2 * (_REACH + 1) + 1)


class Tiles(NamedTuple):
    """A cache of tiles. O(m) space, of which only what is used is ever touched."""

    rows: Int32Array  # level, window modulo a power of two -> tile
    border: Int32Array  # from 2B on: the border array of that level's latest anchor
    known: Int64Array  # level -> that anchor, and how much of its border array is filled
    searched: Int64Array  # one counter: the runs searched so far


def tiles(runs: int) -> Tiles:
    """An empty cache for a text of so many runs."""
    levels = max(runs.bit_length() - _FIRST_BITS, 0) // _GROWTH_BITS
    windows = 1 << min(math.isqrt(runs), runs >> _FIRST_BITS).bit_length()
    return Tiles(
        np.zeros((levels, windows, _ROW), np.int32),
        np.empty(2 * runs, np.int32),
        np.zeros((levels, 2), np.int64),
        np.zeros(1, np.int64),
    )


@inline_kernel
def _next_likely(words: Grams, anchor: int, witness: int, older: int, at: int, last: int) -> int:
    """The first place from `at` that agrees with the anchor in three grams, or one past `last`."""
    while at <= last:
        found = agreeing(words, anchor, at, witness)
        if found:
            found &= agreeing(words, anchor, at, older) & agreeing(words, anchor, at, 0)
            if found:
                return at + lowest_bit(found)
        at += LANES
    return at


@kernel
def _add_repeat(keys: Int32Array, row: Int32Array, size: int, copy: int) -> None:
    """Extend the match between the anchor and `copy`, and keep it if it is long enough."""
    anchor = wide(row[_ANCHOR])
    if not anchor < copy < len(keys):
        return
    low = anchor - common_before(keys, anchor, copy, size)
    high = anchor + common_after(keys, anchor, copy, _REACH * size)
    if high - low >= 2 * size:
        at = row[_STOP]
        row[at + _SHIFT], row[at + _LOW], row[at + _HIGH] = copy - anchor, low, high
        row[_STOP] += _FIELDS


@kernel
def _add_chain(
    keys: Int32Array, row: Int32Array, size: int, period: int, at: int, last: int
) -> int:
    """Add the repeats of a chain of copies that starts at `at`, and return its last copy.

    A shortest border arises only where its periodic stretch starts or stops with the anchor's.
    """
    anchor = wide(row[_ANCHOR])
    before = common_before(keys, anchor, anchor + period, size)
    _add_repeat(keys, row, size, at + before // period * period)
    after = common_after(keys, anchor + size, anchor + size - period, _REACH * size)
    at += common_after(keys, at + size, at + size - period, last - at) // period * period
    _add_repeat(keys, row, size, at - after // period * period)
    return at


@kernel
def _search_tile(keys: Int32Array, words: Grams, cache: Tiles, level: int, row: Int32Array) -> None:
    """Fill a tile by Knuth-Morris-Pratt search, comparing and skipping a vector at a time."""
    size = 1 << (_FIRST_BITS + _GROWTH_BITS * level)
    anchor, ends = wide(row[_ANCHOR]), 2 * size * row[_WINDOW]
    border, known = cache.border[2 * size : 4 * size], cache.known[level]
    if known[0] != anchor:
        known[0], known[1] = anchor, 0
    row[_STOP] = _REPEATS
    at, last = max(anchor + 1, ends - _REACH * size), min(ends + size, len(keys) - size)
    cache.searched[0] += max(last - at, size)
    matched, witness, older = 0, size - words.span, size // 2
    while True:
        if matched < _WORTH_KEEPING:
            at, matched = _next_likely(words, anchor, witness, older, at, last), 0
        if at > last:
            return
        matched += common_after(keys, anchor + matched, at + matched, size - matched)
        if matched < size:
            witness, older = max(matched + 1 - words.span, 0), witness
        period = 1
        if matched >= _WORTH_KEEPING:
            extend_borders(keys, anchor, border, known[1], matched)
            known[1] = max(known[1], matched)
            period = matched - border[matched]
        if matched == size and 2 * period > size:
            _add_repeat(keys, row, size, at)
        elif matched == size:
            at = _add_chain(keys, row, size, period, at, last)
        at, matched = at + period, matched - period


@inline_kernel
def tile_levels(factor: Factor) -> int:
    """How many levels have borders that fit in `factor`."""
    inner = max(factor.last - factor.first - 2, 1)
    return max(highest_bit(inner) - _FIRST_BITS + 1, 0) // _GROWTH_BITS


@inline_kernel
def _place(cache: Tiles, level: int, factor: Factor) -> tuple[int, int, int]:
    """The anchor and the window of a factor's tile, and its row."""
    bits = _FIRST_BITS + _GROWTH_BITS * level
    window = factor.last >> (bits + 1)
    return ((factor.first >> bits) + 1) << bits, window, window & (cache.rows.shape[1] - 1)


@inline_kernel
def has_tile(cache: Tiles, level: int, factor: Factor) -> bool:
    """Whether `border_in_tile` would need no search."""
    anchor, window, row = _place(cache, level, factor)
    return cache.rows[level, row, _ANCHOR] == anchor and cache.rows[level, row, _WINDOW] == window


@inline_kernel
def border_in_tile(text: RunText, words: Grams, cache: Tiles, level: int, factor: Factor) -> int:
    """The cut of some border, or NO_RUN; never that if the shortest border is of this level."""
    anchor, window, place = _place(cache, level, factor)
    row = cache.rows[level, place]
    if not has_tile(cache, level, factor):
        row[_ANCHOR], row[_WINDOW] = anchor, window
        _search_tile(text.keys, words, cache, level, row)
    for at in range(row[_STOP] - _FIELDS, _REPEATS - 1, -_FIELDS):
        cut, partner = factor.first + row[at + _SHIFT], factor.last - row[at + _SHIFT]
        inside = row[at + _LOW] <= factor.first + 1 <= partner <= row[at + _HIGH]
        if inside and ends_fit(text, factor, cut):
            return cut
    return NO_RUN

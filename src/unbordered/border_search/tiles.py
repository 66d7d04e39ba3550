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

from unbordered.border_search.grams import Grams, agreeing
from unbordered.border_search.lanes import LANE_INNER
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import LANES, highest_bit, lowest_bit, wide
from unbordered.structures.border_arrays import extend_borders
from unbordered.structures.comparing import common_after, common_before
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit

_FIRST_BITS = (LANE_INNER // 2).bit_length() - 1
_GROWTH_BITS = 2
_REACH = 2 << _GROWTH_BITS  # The longest inner part at a level, in anchors.
_WORTH_KEEPING = 128  # After a shorter match, it is quicker to search afresh than to shift.
_PATIENCE = 32  # Anchors' worth of comparing, before a border array is worth building.

# A tile's row: its anchor, its window, where its repeats stop, then the repeats. The anchor's
# copies start in a range of 9B and form chains more than B/2 apart, each giving three repeats.
_ANCHOR, _WINDOW, _STOP, _REPEATS = range(4)
_SHIFT, _LOW, _HIGH, _FIELDS = range(4)  # A repeat: keys[x] == keys[x + shift], low <= x < high.
_ROW = _REPEATS + _FIELDS * 3 * (2 * (_REACH + 1) + 1)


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
def search_tile(
    keys: Int32Array, words: Grams, cache: Tiles, level: int, factor: Factor, row: Int32Array
) -> None:
    """Put a factor's tile in `row`. O(B).

    It skips and compares a vector at a time. If that starts to cost too much, it shifts by a
    border array as Knuth-Morris-Pratt search does.
    """
    size = 1 << (_FIRST_BITS + _GROWTH_BITS * level)
    anchor, ends = (factor.first | size - 1) + 1, factor.last & -2 * size
    row[_ANCHOR], row[_WINDOW] = anchor, ends
    border, known = cache.border[2 * size : 4 * size], cache.known[level]
    if known[0] != anchor:
        known[0], known[1] = anchor, 0
    row[_STOP] = _REPEATS
    at, last = max(anchor + 1, ends - _REACH * size), min(ends + size, len(keys) - size)
    if size >= _WORTH_KEEPING:  # A smaller tile costs O(1), and no more than the index would.
        cache.searched[0] += max(last - at, size)
    matched, witness, older = 0, size - words.span, (size - words.span) // 2
    copy, patience = -size, _PATIENCE * size
    while True:
        if not matched:
            at = _next_likely(words, anchor, witness, older, at, last)
        if at > last:
            return
        gained = common_after(keys, anchor + matched, at + matched, size - matched)
        matched, patience = matched + gained, patience - gained
        if matched < size:
            witness, older = max(matched + 1 - words.span, 0), witness
        elif 2 * (at - copy) > size:
            copy = at
            _add_repeat(keys, row, size, at)
        else:
            at, copy = _add_chain(keys, row, size, at - copy, copy, last), -size
        if patience < 0 and matched >= _WORTH_KEEPING:
            extend_borders(keys, anchor, border, known[1], matched)
            known[1] = max(known[1], matched)
            at, matched = at + matched - border[matched], wide(border[matched])
        else:
            at, matched = at + 1, 0


@inline_kernel
def tile_levels(inner: int) -> int:
    """How many levels it takes to cover borders of up to so many inner runs."""
    return max(highest_bit(max(inner, 1)) - _FIRST_BITS + 1, 0) // _GROWTH_BITS


@inline_kernel
def tile_stop(level: int, factor: Factor) -> int:
    """The first start from which a factor of as many runs belongs to another tile."""
    bits = _FIRST_BITS + _GROWTH_BITS * level
    to_anchor, to_window = ~factor.first & ((1 << bits) - 1), ~factor.last & ((2 << bits) - 1)
    return factor.first + 1 + min(to_anchor, to_window)


@inline_kernel
def tile_for(text: RunText, words: Grams, cache: Tiles, level: int, factor: Factor) -> int:
    """The place in `rows[level]` of a factor's tile, searched now if it is not yet there."""
    bits = _FIRST_BITS + _GROWTH_BITS * level
    window = factor.last >> (bits + 1)
    place = window & (cache.rows.shape[1] - 1)
    row = cache.rows[level, place]
    if row[_ANCHOR] != ((factor.first >> bits) + 1) << bits or row[_WINDOW] != window << (bits + 1):
        search_tile(text.keys, words, cache, level, factor, row)
    return place


@inline_kernel
def may_serve(row: Int32Array, factor: Factor, stop: int) -> bool:
    """Whether a repeat could give a border to `factor`, or as it slides to start before `stop`."""
    for at in range(_REPEATS, row[_STOP], _FIELDS):
        latest = row[at + _HIGH] + row[at + _SHIFT] - (factor.last - factor.first)
        if max(row[at + _LOW] - 1, factor.first) <= min(latest, stop - 1):
            return True
    return False


@inline_kernel
def repeat_border(text: RunText, row: Int32Array, factor: Factor, earliest: int) -> int:
    """The cut, at `earliest` or later, of a border that one of the tile's repeats gives.

    It may miss other borders, but not the factor's shortest if that is in the tile's size range.
    """
    for at in range(_REPEATS, row[_STOP], _FIELDS):
        cut, partner = factor.first + row[at + _SHIFT], factor.last - row[at + _SHIFT]
        inside = row[at + _LOW] <= factor.first + 1 <= partner <= row[at + _HIGH]
        if inside and cut >= earliest and ends_fit(text, factor, cut):
            return cut
    return NO_RUN

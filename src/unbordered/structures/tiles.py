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
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit
from unbordered.structures.search import common_after, common_before, matches
from unbordered.structures.grams import MIDDLING_INNER, Grams, agreeing, grams, middling_border

_FIRST_BITS = (MIDDLING_INNER // 2).bit_length() - 1
_GROWTH_BITS = 2
_REACH = 2 << _GROWTH_BITS  # The longest inner part at a level, in anchors.

# A tile's row: its anchor, its window, where its repeats stop, then the repeats. The anchor's
# copies start in a range of 9B and form chains more than B/2 apart, each giving two repeats.
_ANCHOR, _WINDOW, _STOP, _REPEATS = range(4)
_SHIFT, _LOW, _HIGH, _FIELDS = range(4)  # A repeat: keys[x] == keys[x + shift], low <= x < high.
_ROW = _REPEATS + _FIELDS * 2 * (2 * (_REACH + 1) + 1)
_FORGET = 128
_HINTS = 1 << 12


class Tiles(NamedTuple):
    """A cache of tiles. O(m) space, of which only what is used is ever touched."""

    words: Grams
    hints: Int32Array  # last run modulo _HINTS -> the latest border found there: last, first, shift
    rows: Int32Array  # level, window modulo a power of two -> tile
    border: Int32Array  # from 2B on: the border array of that level's latest anchor
    known: Int64Array  # level -> that anchor, and how much of its border array is filled
    searched: Int64Array  # one counter: the runs searched so far


def tiles(words: Grams) -> Tiles:
    """An empty cache for the text that has these grams."""
    runs = len(words.packed)
    levels = max(runs.bit_length() - _FIRST_BITS, 0) // _GROWTH_BITS + 1
    windows = 1 << math.isqrt(runs).bit_length()
    return Tiles(
        words,
        np.zeros((_HINTS, 4), np.int32),
        np.zeros((levels, windows, _ROW), np.int32),
        np.zeros(2 * runs, np.int32),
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


@inline_kernel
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
def _search_tile(keys: Int32Array, cache: Tiles, level: int, row: Int32Array) -> None:
    """Fill a tile by Knuth-Morris-Pratt search, comparing and skipping a vector at a time."""
    size = 1 << (_FIRST_BITS + _GROWTH_BITS * level)
    anchor, ends = wide(row[_ANCHOR]), 2 * size * wide(row[_WINDOW])
    border, known = cache.border[2 * size : 4 * size], cache.known[level]
    if known[0] != anchor:
        known[0], known[1] = anchor, 0
    row[_STOP] = _REPEATS
    at, last = max(anchor + 1, ends - _REACH * size), min(ends + size, len(keys) - size)
    cache.searched[0] += max(last - at, size)
    matched, witness, older = 0, size - cache.words.span, size // 2
    while True:
        if matched < _FORGET:
            at, matched = _next_likely(cache.words, anchor, witness, older, at, last), 0
        if at > last:
            return
        matched += common_after(keys, anchor + matched, at + matched, size - matched)
        if matched < size:
            witness, older = max(matched + 1 - cache.words.span, 0), witness
        if matched < _FORGET:
            at += 1
            continue
        if matched > known[1]:
            extend_borders(keys, anchor, border, known[1], matched)
            known[1] = matched
        period = matched - border[matched]
        if matched == size and 2 * period > size:
            _add_repeat(keys, row, size, at)
        elif matched == size:
            # A chain of copies. Only where its periodic stretch starts or stops together with
            # the anchor's can a shortest border arise.
            before = common_before(keys, anchor, anchor + period, size)
            _add_repeat(keys, row, size, at + before // period * period)
            after = common_after(keys, anchor + size, anchor + size - period, _REACH * size)
            more = common_after(keys, at + size, at + size - period, last - at)
            at += more // period * period
            _add_repeat(keys, row, size, at - after // period * period)
        at, matched = at + period, matched - period


@inline_kernel
def _border_in(text: RunText, row: Int32Array, factor: Factor) -> int:
    for at in range(row[_STOP] - _FIELDS, _REPEATS - 1, -_FIELDS):
        cut, partner = factor.first + row[at + _SHIFT], factor.last - row[at + _SHIFT]
        inside = row[at + _LOW] <= factor.first + 1 <= partner <= row[at + _HIGH]
        if inside and ends_fit(text, factor, cut):
            return cut
    return NO_RUN


@inline_kernel
def _fresh_border(text: RunText, cache: Tiles, factor: Factor) -> int:
    """The run in which some border's suffix occurrence starts, or NO_RUN if there is no border.

    The factor must have no short border. O(log m), plus the tiles that are not in the cache.
    Those are searched last: a long border at hand is cheaper than a shorter one to be found.
    """
    inner = max(factor.last - factor.first - 2, 1)
    levels = (highest_bit(inner) - _FIRST_BITS + 1) // _GROWTH_BITS
    untried = (1 << max(levels, 0)) - 1
    for search in (False, True):
        if search:
            cut = middling_border(text, cache.words, factor)
            if cut != NO_RUN:
                return cut
        waiting = untried
        while waiting:
            level = lowest_bit(waiting)
            waiting &= waiting - 1
            bits = _FIRST_BITS + _GROWTH_BITS * level
            anchor, window = ((factor.first >> bits) + 1) << bits, factor.last >> (bits + 1)
            row = cache.rows[level, window & (cache.rows.shape[1] - 1)]
            if row[_ANCHOR] != anchor or row[_WINDOW] != window:
                if not search:
                    continue
                row[_ANCHOR], row[_WINDOW] = anchor, window
                _search_tile(text.keys, cache, level, row)
            untried ^= 1 << level
            cut = _border_in(text, row, factor)
            if cut != NO_RUN:
                return cut
    return NO_RUN


@inline_kernel
def long_border(text: RunText, cache: Tiles, factor: Factor) -> int:
    hint = cache.hints[factor.last & (_HINTS - 1)]
    cut = factor.first + hint[2]
    if hint[0] == factor.last and hint[1] <= factor.first and cut < factor.last:
        if ends_fit(text, factor, cut):
            return cut
    cut = _fresh_border(text, cache, factor)
    if cut != NO_RUN:
        hint[0], hint[1], hint[2] = factor.last, factor.first, cut - factor.first
    return cut

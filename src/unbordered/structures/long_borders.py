"""Finds a long border with no index, trying the cheapest sources first."""

from typing import NamedTuple

import numpy as np

from unbordered.jit import Int32Array, inline_kernel
from unbordered.jit.machine import lowest_bit
from unbordered.structures.grams import Grams, middling_border
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit
from unbordered.structures.search import common_after
from unbordered.structures.tiles import Tiles, border_in_tile, has_tile, tile_levels, tiles

_HINTS = 1 << 12
_WINDOW_BITS = 4
_WINDOW, _SHIFT, _LOW, _HIGH = range(4)  # keys[x] == keys[x + shift], low <= x < high


class BorderCache(NamedTuple):
    """What one thread has learnt about a text's repeats."""

    words: Grams
    hints: Int32Array  # window of ends -> the latest long border that ended there
    tiles: Tiles


def border_cache(words: Grams) -> BorderCache:
    """An empty cache for the text that has these grams."""
    return BorderCache(words, np.full((_HINTS, 4), NO_RUN, np.int32), tiles(len(words.packed)))


@inline_kernel
def _slot(factor: Factor) -> int:
    window = factor.last >> _WINDOW_BITS
    return (window + 7 * (window // _HINTS)) & (_HINTS - 1)  # Spreads powers of two.


@inline_kernel
def hinted_border(text: RunText, cache: BorderCache, factor: Factor) -> int:
    """The cut of a border in the same repeat as the latest one that ended near here. O(1)."""
    hint = cache.hints[_slot(factor)]
    cut, partner = factor.first + hint[_SHIFT], factor.last - hint[_SHIFT]
    if hint[_WINDOW] != factor.last >> _WINDOW_BITS or not hint[_LOW] <= factor.first + 1 < partner:
        return NO_RUN
    if partner > hint[_HIGH]:
        high = hint[_HIGH]
        hint[_HIGH] += common_after(text.keys, high, high + hint[_SHIFT], 1 << _WINDOW_BITS)
    return cut if partner <= hint[_HIGH] and ends_fit(text, factor, cut) else NO_RUN


@inline_kernel
def _find(text: RunText, cache: BorderCache, factor: Factor) -> int:
    untried = (1 << tile_levels(factor)) - 1
    for search in (False, True):
        if search:
            cut = middling_border(text, cache.words, factor)
            if cut != NO_RUN:
                return cut
        waiting = untried
        while waiting:
            level = lowest_bit(waiting)
            waiting &= waiting - 1
            if search or has_tile(cache.tiles, level, factor):
                untried ^= 1 << level
                cut = border_in_tile(text, cache.words, cache.tiles, level, factor)
                if cut != NO_RUN:
                    return cut
    return NO_RUN


@inline_kernel
def long_border(text: RunText, cache: BorderCache, factor: Factor) -> int:
    """The run in which some border's suffix occurrence starts, or NO_RUN if there is no border.

    The factor must have no short border. O(log m), plus the tiles that are not in the cache.
    """
    cut = _find(text, cache, factor)
    if cut != NO_RUN:
        hint = cache.hints[_slot(factor)]
        hint[_WINDOW], hint[_SHIFT] = factor.last >> _WINDOW_BITS, cut - factor.first
        hint[_LOW], hint[_HIGH] = factor.first + 1, factor.first + factor.last - cut
    return cut

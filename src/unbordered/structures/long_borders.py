"""Finds a long border with no index, trying the cheapest sources first."""

from typing import NamedTuple

import numpy as np

from unbordered.jit import Int32Array, inline_kernel
from unbordered.jit.machine import lowest_bit
from unbordered.structures.grams import Grams, middling_border
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit
from unbordered.structures.tiles import Tiles, border_in_tile, has_tile, tile_levels, tiles

_HINTS = 4093
_LAST, _FIRST, _SHIFT = range(3)


class BorderCache(NamedTuple):
    """What one thread has learnt about a text's repeats."""

    words: Grams
    hints: Int32Array  # last run modulo _HINTS -> the latest long border that ended there
    tiles: Tiles


def border_cache(words: Grams) -> BorderCache:
    """An empty cache for the text that has these grams."""
    return BorderCache(words, np.zeros((_HINTS, 4), np.int32), tiles(len(words.packed)))


@inline_kernel
def hinted_border(text: RunText, cache: BorderCache, factor: Factor) -> int:
    """What is left, from this later start, of the latest border with the same end. O(1)."""
    hint = cache.hints[factor.last % _HINTS]
    if hint[_LAST] == factor.last and hint[_FIRST] <= factor.first:
        cut = factor.first + hint[_SHIFT]
        if cut < factor.last and ends_fit(text, factor, cut):
            return cut
    return NO_RUN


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
        hint = cache.hints[factor.last % _HINTS]
        hint[_LAST], hint[_FIRST], hint[_SHIFT] = factor.last, factor.first, cut - factor.first
    return cut

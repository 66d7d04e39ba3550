"""Finds a border of one factor, by trying lanes, tiles and the index in a fitting order."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from unbordered.border_search.grams import Grams, grams
from unbordered.border_search.index import BorderIndex, border_index, indexed_border
from unbordered.border_search.lanes import lane_border, tiny_border
from unbordered.border_search.levels import BY_LANES, level_to_try, levels_for, tile_of
from unbordered.border_search.repeats import repeat_border
from unbordered.border_search.tiles import Tiles, searched_place, tiles
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import inline_kernel
from unbordered.structures.run_text import NO_RUN, Factor, RunText
from unbordered.structures.suffix_index import SuffixIndex

# Searching this many runs for a tile costs about as much as one call of `find_border`.
_SEARCHED_PER_QUERY = 64


class BorderCache(NamedTuple):
    """What one thread has learnt about a text's repeats, and what that has cost."""

    words: Grams
    tiles: Tiles
    queries: Int64Array  # one counter: the questions asked


def border_cache(keys: Array) -> BorderCache:
    """An empty one, for the text with these keys. O(m)."""
    return BorderCache(grams(keys), tiles(len(keys)), np.zeros(1, np.int64))


def tile_allowance(runs: int) -> int:
    """How many runs tiles may search before an index is built: about what building it costs."""
    return 100 * runs * runs.bit_length()


class BorderSearch:
    """Holds the arguments of `find_border` for one text and one thread.

    Tiles have no good bound for queries in any order. Once they have cost as much as the index
    would, the index takes over, so q queries take O(m log m + q log^2 m) in all.
    """

    def __init__(
        self, text: RunText, suffixes: Callable[[], SuffixIndex], index_at_once: bool = False
    ) -> None:
        self.cache = border_cache(text.keys)
        self._allowance = 0 if index_at_once else tile_allowance(len(text.keys))
        self._suffixes = suffixes
        self._index: BorderIndex | None = None

    def index(self) -> BorderIndex | None:
        """The index if it is time for one. Ask again between slices of work."""
        if self._index is None and self.cache.tiles.searched[0] >= self._allowance:
            self._index = border_index(self._suffixes())
        return self._index


@inline_kernel
def work_done(cache: BorderCache) -> int:
    """Queries and the searching of tiles so far, counted in queries. Budgets and slices use it."""
    return cache.queries[0] + cache.tiles.searched[0] // _SEARCHED_PER_QUERY


@inline_kernel
def _without_index(text: RunText, cache: BorderCache, factor: Factor, earliest: int) -> int:
    """Try the lanes and every level of tiles, until one of them gives a border."""
    levels = levels_for(factor.last - earliest - 1)
    for attempt in range(levels + 1):
        level = level_to_try(attempt, levels)
        if level == BY_LANES:
            cut = lane_border(text, factor)  # The shortest: if it is too long then all are.
        else:
            tile = tile_of(level, factor)
            place = searched_place(text.keys, cache.words, cache.tiles, level, tile)
            cut = repeat_border(text, cache.tiles.rows[level, place], factor, earliest)
        if cut != NO_RUN:
            return cut
    return NO_RUN


@inline_kernel
def shortest_cut(text: RunText, index: BorderIndex, factor: Factor) -> int:
    """The cut of the factor's shortest border, or NO_RUN. O(log^2 m)."""
    cut = short_border(text, factor)
    return indexed_border(text, index, factor) if cut == NO_RUN else cut


@inline_kernel
def find_border(
    text: RunText, cache: BorderCache, index: BorderIndex | None, factor: Factor, earliest: int
) -> int:
    """The cut of some border of `factor` that is at run `earliest` or later; NO_RUN if none is.

    factor.first < earliest <= factor.last.
    """
    cache.queries[0] += 1
    if index is not None:
        cut = shortest_cut(text, index, factor)
    else:
        cut = tiny_border(text, factor)
        if cut == NO_RUN:
            cut = _without_index(text, cache, factor, earliest)
    return cut if cut >= earliest else NO_RUN


@inline_kernel
def short_border(text: RunText, factor: Factor) -> int:
    """The cut of the shortest border if that has at most 32 inner runs, or else NO_RUN. O(1)."""
    cut = tiny_border(text, factor)
    return lane_border(text, factor) if cut == NO_RUN else cut


@inline_kernel
def long_border(text: RunText, cache: BorderCache, factor: Factor) -> int:
    """The cut of a border from the highest level of tiles that gives one, or NO_RUN.

    If neither this nor `short_border` finds one, the factor is unbordered.
    """
    for level in range(levels_for(factor.last - factor.first - 2) - 1, -1, -1):
        place = searched_place(text.keys, cache.words, cache.tiles, level, tile_of(level, factor))
        cut = repeat_border(text, cache.tiles.rows[level, place], factor, factor.first + 1)
        if cut != NO_RUN:
            return cut
    return NO_RUN

"""The one entry point, which tries the ways to find a border in the order that costs least."""

from collections.abc import Callable
from typing import NamedTuple

from unbordered.border_search.grams import Grams, grams
from unbordered.border_search.hints import hinted_border, no_hints, note_border
from unbordered.border_search.index import BorderIndex, border_index, indexed_border
from unbordered.border_search.lanes import lane_border, tiny_border
from unbordered.border_search.tiles import Tiles, repeat_border, tile_for, tile_levels, tiles
from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.kernels import inline_kernel
from unbordered.structures.run_text import NO_RUN, Factor, RunText
from unbordered.structures.suffix_index import SuffixIndex

#: Searching this many runs for a tile costs about as much as one call of `find_border`.
SEARCHED_PER_QUERY = 64

_HIGHEST_FIRST = 3  # So many of the highest levels of tiles are tried before all else,
_NEVER_FIRST = 2  # but never the lowest so many.
_BY_LANES = -1  # In place of a level.


class BorderCache(NamedTuple):
    """What one thread has learnt about a text's repeats."""

    words: Grams
    hints: Int32Array
    tiles: Tiles


def tile_allowance(runs: int) -> int:
    """How many runs tiles may search before an index is built: about what building it costs."""
    return 100 * runs * runs.bit_length()


class BorderSearch:
    """Holds the arguments of `find_border` for one text and one thread.

    Tiles have no good bound for queries in any order. Once they have cost as much as the index
    would, the index takes over, so q queries take O(m log m + q log^2 m) in all.
    """

    def __init__(self, text: RunText, suffixes: Callable[[], SuffixIndex]) -> None:
        self.cache = BorderCache(grams(text.keys), no_hints(), tiles(len(text.keys)))
        self._allowance = tile_allowance(len(text.keys))
        self._suffixes = suffixes
        self._index: BorderIndex | None = None

    def index(self) -> BorderIndex | None:
        """The index if it is time for one. Ask again between slices of work."""
        if self._index is None and self.cache.tiles.searched[0] >= self._allowance:
            self._index = border_index(self._suffixes())
        return self._index


@inline_kernel
def searching_done(cache: BorderCache) -> int:
    """The work spent on tiles so far, counted in queries."""
    return cache.tiles.searched[0] // SEARCHED_PER_QUERY


@inline_kernel
def _without_index(
    text: RunText, cache: BorderCache, factor: Factor, earliest: int, likely: int
) -> int:
    """Try the lanes and every level of tiles, until one of them gives a border.

    The highest levels go first: their few tiles serve many factors, and a long border lets the
    caller skip more. The rest go by size, from the likely one upwards and then round again.
    """
    levels = tile_levels(factor.last - earliest - 1)
    highest = min(max(levels - _NEVER_FIRST, 0), _HIGHEST_FIRST)
    top_of_rest = levels - highest - 1
    following = min(tile_levels(likely) - 1, top_of_rest)
    for attempt in range(levels + 1):
        level = levels - 1 - attempt
        if attempt >= highest:
            level, following = following, following + 1 if following < top_of_rest else _BY_LANES
        if level == _BY_LANES:
            cut = lane_border(text, factor)
            if cut != NO_RUN:
                return cut  # It is the shortest, so if it is too long then all are.
            continue
        tile = cache.tiles.rows[level, tile_for(text, cache.words, cache.tiles, level, factor)]
        cut = repeat_border(text, tile, factor, earliest)
        if cut != NO_RUN:
            note_border(cache.hints, factor, cut)
            return cut
    return NO_RUN


@inline_kernel
def shortest_cut(text: RunText, index: BorderIndex, factor: Factor) -> int:
    """The cut of the factor's shortest border, or NO_RUN. O(log^2 m)."""
    cut = tiny_border(text, factor)
    if cut == NO_RUN:
        cut = lane_border(text, factor)
    return indexed_border(text, index, factor) if cut == NO_RUN else cut


@inline_kernel
def find_border(
    text: RunText,
    cache: BorderCache,
    index: BorderIndex | None,
    factor: Factor,
    earliest: int,
    likely: int,
) -> int:
    """The cut of some border of `factor` that is at run `earliest` or later; NO_RUN if none is.

    factor.first < earliest <= factor.last. `likely` is a guess at the border's inner runs, and
    bears on the time only.
    """
    if index is not None:
        cut = shortest_cut(text, index, factor)
    else:
        cut = tiny_border(text, factor)
        if cut == NO_RUN:
            cut = hinted_border(text, cache.hints, factor)
            if cut < earliest:
                cut = _without_index(text, cache, factor, earliest, likely)
    return cut if cut >= earliest else NO_RUN

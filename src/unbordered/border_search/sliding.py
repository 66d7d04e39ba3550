"""Tests every factor of one number of runs, as a window that slides along the text.

Neighbouring windows share their tiles, so each level of tiles reads the text a constant number
of times. Levels go from short borders to long ones, and each sees only the windows still in play.
"""

import numpy as np

from unbordered.border_search.grams import Grams, grams
from unbordered.border_search.lanes import lane_border, tiny_border
from unbordered.border_search.levels import levels_for, slides_out, tile_of
from unbordered.border_search.tiles import Tiles, repeat_border, search_tile, tiles
from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.kernels import kernel
from unbordered.runtime.machine import wide
from unbordered.runtime.threads import Effort, ordered_map
from unbordered.structures.run_text import NO_RUN, RunText, whole_runs

_STARTS_FOR_A_THREAD = 1 << 14
_STARTS_IN_SLICE = 1 << 22


def unbordered_windows(text: RunText, runs: int, starts: range, effort: Effort) -> Int32Array:
    """Those of `starts` from which `runs` >= 2 whole runs are unbordered. O(m log m)."""
    words = grams(text.keys)
    # Each slice searches the highest tiles anew, so there are as few as will do.
    workers = max(min(effort.workers, len(starts) // _STARTS_FOR_A_THREAD), 1)
    slices = max(workers, min(len(starts) // _STARTS_IN_SLICE, 32))

    def sift(number: int) -> Int32Array:
        part = starts[number * len(starts) // slices : (number + 1) * len(starts) // slices]
        found = np.arange(part.start, part.stop, dtype=np.int32)
        return found[: _sift(text, words, tiles(len(text.keys)), runs, found)]

    parts = []
    for part in ordered_map(sift, range(slices), workers):
        parts.append(part)
        effort.progress(len(parts) / slices)
    return np.concatenate(parts)


@kernel
def _sift(text: RunText, words: Grams, cache: Tiles, runs: int, starts: Int32Array) -> int:
    """Move the starts of unbordered windows to the front, and count them."""
    count = 0
    for at in range(len(starts)):
        factor = whole_runs(text, starts[at], starts[at] + runs - 1)
        starts[count] = factor.first
        count += tiny_border(text, factor) == NO_RUN and lane_border(text, factor) == NO_RUN
    for level in range(levels_for(runs - 3)):
        at = kept = 0
        while at < count:
            factor = whole_runs(text, starts[at], starts[at] + runs - 1)
            tile, row = tile_of(level, factor), cache.rows[level, 0]
            search_tile(text.keys, words, cache, level, tile, row)
            stop = slides_out(tile, factor)
            while at < count and starts[at] < stop:
                start = starts[kept] = wide(starts[at])
                factor = whole_runs(text, start, start + runs - 1)
                kept += repeat_border(text, row, factor, start + 1) == NO_RUN
                at += 1
        count = kept
    return count

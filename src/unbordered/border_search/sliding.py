"""Tests the rotations of a circle of runs all together, as a window that slides along it.

One bit says whether each start is still in play. Borders of under 32 inner runs are tried on 32
starts at once, and longer ones by the levels of `tiles`. All windows have one size, so a repeat
gives a border to a whole interval of starts, which is struck out at once. So after the highest
levels, few starts of a morphic word are left.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from unbordered.border_search.grams import Grams, grams
from unbordered.border_search.lanes import LANE_INNER
from unbordered.border_search.levels import BY_LANES, Tile, landmark_size, level_to_try, most_levels
from unbordered.border_search.repeats import bordered_starts, repeats_in
from unbordered.border_search.tiles import Tiles, search_tile, tiles
from unbordered.runtime.arrays import Array, Int64Array, frozen
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import (
    LANES,
    lanes_differ,
    lanes_not_below,
)
from unbordered.structures.comparing import ones_in_a_row
from unbordered.structures.marks import last_marked, next_marked, strike_out
from unbordered.structures.raw_text import PLAIN
from unbordered.structures.run_text import RunText, dense_ranks

_STARTS_IN_SLICE = 1 << 22  # A power of two, so that a slice begins with a word of `alive`.


class _Windows(NamedTuple):
    """The factors of `runs` runs from each start."""

    runs: int
    alive: Int64Array  # bit b of word w: no border is known from the start LANES * w + b


def unbordered_turns(codes: Array, keys: Array, count: int, effort: Effort) -> Int64Array:
    """Those of the first `count` runs of a circle from which one whole turn is unbordered.

    There are two runs or more, and neighbours may be equal. The keys are ordered as in `RunText`,
    or are the codes again. O(m log m).
    """
    return _set_bits(_marked_turns(codes, keys, count, effort))


def seam_marks(text: RunText, effort: Effort) -> Int64Array:
    """Marks the runs, and the text's end, at whose start no square is centred. O(m log m).

    Close the text into a circle with a new symbol. A border of a turn is then such a square.
    """
    codes, keys = _with_new_symbol(text.codes), _with_new_symbol(text.keys)
    return frozen(_marked_turns(codes, keys, len(codes), effort))


def _with_new_symbol(codes: Array) -> Array:
    if codes.max() == np.iinfo(codes.dtype).max:
        codes = dense_ranks(codes)
    return np.append(codes, codes.max() + codes.dtype.type(1))


def _marked_turns(codes: Array, keys: Array, count: int, effort: Effort) -> Int64Array:
    runs = len(codes)
    reach = runs + count + 2 * LANES  # No vector goes beyond it.
    # Borders are found from codes and keys alone.
    text = RunText(_unrolled(codes, reach), _unrolled(keys, reach), PLAIN, PLAIN)
    windows = _Windows(runs, np.full(count // LANES + 1, (1 << LANES) - 1, np.int64))
    windows.alive[-1] = (1 << count % LANES) - 1

    words, cache = grams(text.keys), tiles(reach)
    levels = most_levels(runs // 2)  # A shortest border is at most half its factor.
    # Each slice searches the highest tiles anew, so there are at most 32.
    firsts = range(0, count, max(_STARTS_IN_SLICE, 1 << count.bit_length() >> 5))
    for attempt, first in product(range(levels + 1), firsts):
        effort.progress((attempt + first / count) / (levels + 1))
        stop = min(first + firsts.step, count)
        _make_attempt(text, windows, words, cache, attempt, levels, first, stop)
    return windows.alive


def _unrolled(circle: Array, size: int) -> Array:
    turns, rest = divmod(size, len(circle))
    return frozen(np.concatenate([*[circle] * turns, circle[:rest]]))


def _set_bits(words: Int64Array) -> Int64Array:
    octets = words.astype("<i8").view(np.uint8).reshape(-1, 8)
    bits = np.unpackbits(octets, axis=1, count=LANES, bitorder="little")
    return np.flatnonzero(bits.view(np.bool_)).astype(np.int64, copy=False)


@kernel
def _make_attempt(
    text: RunText,
    windows: _Windows,
    words: Grams,
    cache: Tiles,
    attempt: int,
    levels: int,
    first: int,
    stop: int,
) -> None:
    """Try one range of sizes of border on the starts from `first` up to `stop`."""
    level = level_to_try(attempt, levels)
    if level == BY_LANES:
        _try_short_borders(text, windows, first, stop)
    else:
        _try_level(text, windows, words, cache, level, first, stop)


@kernel
def _try_short_borders(text: RunText, windows: _Windows, first: int, stop: int) -> None:
    """Strike out the starts from `first` up to `stop` with a border of under 32 inner runs.

    A border's inner runs are equal where so many comparisons in a row succeed.
    """
    keys, runs = text.keys, windows.runs
    for start in range(first, stop, LANES):
        last = start + runs - 1
        alive = windows.alive[start // LANES] & lanes_differ(text.codes, start, last)
        for inner in range(min(LANE_INNER, runs - 2)):
            if not alive:
                break
            cut, partner = last - inner - 1, start + inner + 1
            differing = lanes_differ(keys, start + 1, cut + 1)
            differing |= lanes_differ(keys, start + 1 + LANES, cut + 1 + LANES) << LANES
            agreeing = alive & ones_in_a_row(~differing, inner)
            if agreeing:
                alive ^= agreeing & _holding(text, cut, start) & _holding(text, partner, last)
        windows.alive[start // LANES] = alive


@inline_kernel
def _holding(text: RunText, holder: int, held: int) -> int:
    """Bit b says that run holder + b has the symbol of run held + b, and is no shorter."""
    return lanes_not_below(text.keys, holder, held) & ~lanes_differ(text.codes, holder, held)


@kernel
def _try_level(
    text: RunText,
    windows: _Windows,
    words: Grams,
    cache: Tiles,
    level: int,
    first: int,
    stop: int,
) -> None:
    """Strike out the starts from `first` up to `stop` whose shortest border is of this level.

    Each tile begins at a start that is in play, and its landmark follows the last such start.
    """
    size, row = landmark_size(level), cache.rows[level, 0]
    first = next_marked(windows.alive, first, stop)
    while first < stop:
        last = last_marked(windows.alive, min(first + size, stop) - 1)
        tile = Tile(size, last + 1, first + windows.runs - 1)
        search_tile(text.keys, words, cache, level, tile, row)
        for repeat in range(repeats_in(row)):
            low, high = bordered_starts(text, row, repeat, windows.runs, first, last)
            strike_out(windows.alive, low, high)
        first = next_marked(windows.alive, first + size, stop)

"""Gives each start the last end at which it has no short border, and notes which ends those are."""

from typing import NamedTuple

import numpy as np

from unbordered.raw_search.budget import (
    SEARCH_SIZE,
    Search,
    charge,
    give_up,
    new_search,
    ran_out,
    steps_left,
)
from unbordered.raw_search.short_borders import bordered_ends, is_in_view, last_unmarked, walk_back
from unbordered.runtime.arrays import ByteArray, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel
from unbordered.runtime.machine import LANES, on_stack, wide
from unbordered.structures.raw_text import RawText, Start, is_encoded, start_of

#: A border of up to so many items is *short* here. It is a multiple of TOGETHER.
SHORT_BORDER = 12
#: A text whose factors stop at more different ends is not ordinary.
MOST_ENDS = 256

_OPENING = 8  # Starts that have so many symbols in common share a walk. A multiple of TOGETHER.
_WALKS = 1021  # a prime
# A walk: the opening, the start that took it, and the end that the opening alone leads back to.
_KEY, _WALKER, _ARRIVAL = range(3)


class Notes(NamedTuple):
    """What one thread has learnt. Empty slots hold 0.

    A guess depends only on the start's first SHORT_BORDER symbols. Those that consist of two
    letters are few enough to keep a guess for each, which pays on the family `random-2`.
    """

    ends: Int64Array  # a hash table of those that a guess stops at, if it can have a long border
    filled: Int64Array  # one counter: how many those are
    walks: Int64Array  # a hash table with a row for each opening of a start that had to walk far
    letters: Int64Array  # two symbols, which stand for the bits 0 and 1
    guesses: Int64Array  # first symbols, as bits -> their guess


def new_notes(codes: ByteArray) -> Notes:
    """Nothing is known yet. The letters are taken from the text's end."""
    end = codes[-1024:]
    return Notes(
        ends=np.zeros(2 * MOST_ENDS, np.int64),
        filled=np.zeros(1, np.int64),
        walks=np.zeros((_WALKS, 3), np.int64),
        letters=np.array([end.min(), end.max()], np.int64),
        guesses=np.zeros(1 << SHORT_BORDER, np.int64),
    )


@priced_kernel(lambda text, stop, all_positions, sizes, *others: 4e-5 * len(sizes))
def guess_slice(
    text: RawText, stop: int, all_positions: bool, sizes: Int64Array, notes: Notes, steps: int
) -> int:
    """Fill `sizes` for the last starts before item `stop`. Returns what is left of `steps`."""
    search = new_search(on_stack(SEARCH_SIZE), steps)
    if is_encoded(text) and all_positions:
        _guess_inside_runs(text, search, stop, sizes, notes)
    elif is_encoded(text):
        _guess_at_runs(text, search, stop, sizes, notes)
    else:
        _guess_in_symbols(text, search, stop, all_positions, sizes, notes)
    return steps_left(search)


@kernel
def _guess_in_symbols(
    text: RawText, search: Search, stop: int, all_positions: bool, sizes: Int64Array, notes: Notes
) -> None:
    codes, entry, item = text.codes, len(sizes) - 1, stop - 1
    zero, one = notes.letters[0], notes.letters[1]
    bits = streak = 0  # The symbols from `item` on, and how many in a row are of those two letters.
    while entry >= 0:
        code = codes[item]
        bits = (bits << 1 | (code == one)) & ((1 << SHORT_BORDER) - 1)
        streak = (streak + 1) * ((code == zero) | (code == one))
        last = notes.guesses[bits] if streak >= SHORT_BORDER else 0
        if last <= item + SHORT_BORDER:  # Such a guess depends on where its start is, too.
            last = _guess(text, search, item, notes)
            if ran_out(search):
                return
            if streak >= SHORT_BORDER and last > item + SHORT_BORDER:
                notes.guesses[bits] = last
        sizes[entry] = last + 1 - item
        # A run's symbols all write to one entry, and its first does so last. That needs no branch.
        entry -= all_positions | (item == 0) | (code != codes[max(item - 1, 0)])
        item -= 1


@inline_kernel
def _guess(text: RawText, search: Search, item: int, notes: Notes) -> int:
    at, final, last = len(text.codes) - LANES, len(text.codes) - 1, item
    if item < at:
        last = last_unmarked(bordered_ends(text.codes, item, at, SHORT_BORDER), at, final)
    if item >= at or not is_in_view(last, final, SHORT_BORDER):
        last = _walk_far(text, search, item, notes)
    _note_end(search, notes, item, last)
    return last


@kernel
def _walk_far(text: RawText, search: Search, item: int, notes: Notes) -> int:
    charge(search, 8)  # The call, and the look at the table of walks.
    last = _arrival(text, search, item, notes)
    return walk_back(text, search, start_of(item), last, SHORT_BORDER)


@inline_kernel
def _arrival(text: RawText, search: Search, item: int, notes: Notes) -> int:
    """An end after which all have a short border. Starts that open alike share one walk to it.

    That takes them across a telomere at the text's end, and pays on the family `telomeres`.
    """
    last = len(text.codes) - 1
    if item + _OPENING > last:
        return last
    opening = wide(text.codes[item]) - 128  # With a sign, eight bytes fit in 64 bits.
    for more in range(1, _OPENING):
        opening = opening << 8 | wide(text.codes[item + more])
    walk = notes.walks[opening % _WALKS]
    if walk[_ARRIVAL] and walk[_KEY] == opening:
        last = max(walk[_ARRIVAL], item + _OPENING)  # A copy may begin too early for this start.
        if walk[_ARRIVAL] > walk[_WALKER] + _OPENING:  # Or else that walk ended at its own start.
            return last
    last = walk_back(text, search, start_of(item), last, _OPENING)
    walk[_KEY], walk[_WALKER], walk[_ARRIVAL] = opening, item, last
    return last


@inline_kernel
def _guess_at_runs(
    text: RawText, search: Search, stop: int, sizes: Int64Array, notes: Notes
) -> None:
    first, final = stop - len(sizes), len(text.codes) - 1
    for run in range(first, stop):
        last = walk_back(text, search, start_of(run), final, SHORT_BORDER)
        _note_end(search, notes, run, last)
        sizes[run - first] = text.offsets[last + 1] - text.offsets[run] if run < final else 1
        if ran_out(search):
            return


@inline_kernel
def _guess_inside_runs(
    text: RawText, search: Search, stop: int, sizes: Int64Array, notes: Notes
) -> None:
    entry, run, final = len(sizes), stop - 1, len(text.codes) - 1
    while entry and not ran_out(search):
        entry -= text.lengths[run]
        skipped, last = 0, final
        while skipped < text.lengths[run] and not ran_out(search):
            # From a later position of the same run, the factor ends no later.
            start = Start(run, skipped)
            last = walk_back(text, search, start, last, SHORT_BORDER)
            _note_end(search, notes, run, last)
            alike = _next_change(text, start, last) if text.lengths[run] > 1 else 1
            size = text.offsets[last + 1] - text.offsets[run]
            for place in range(skipped, alike):
                sizes[entry + place] = size - place if run < final else 1
            skipped = alike
        run -= 1


@inline_kernel
def _next_change(text: RawText, start: Start, last: int) -> int:
    """The symbols of the start's run to skip before the rest could begin a short border at `last`.

    The rest must then fit in one of the runs shortly before that end.
    """
    rest, fitting = text.lengths[start.item] - start.skipped, 0
    for run in range(max(last + 1 - SHORT_BORDER, start.item + 1), last):
        if text.codes[run] == text.codes[start.item] and text.lengths[run] < rest:
            fitting = max(fitting, text.lengths[run])
    return text.lengths[start.item] - fitting


@inline_kernel
def _note_end(search: Search, notes: Notes, item: int, last: int) -> None:
    slot = last % (2 * MOST_ENDS)
    while notes.ends[slot] != last and last - item > SHORT_BORDER:
        if notes.ends[slot]:
            slot = (slot + 1) % (2 * MOST_ENDS)
        elif notes.filled[0] < MOST_ENDS:
            notes.ends[slot] = last
            notes.filled[0] += 1
        else:
            give_up(search)
            return

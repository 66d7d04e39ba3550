"""The array of an ordinary text, in three rounds that share one linear budget.

The first guesses each factor from short borders alone. The second finds the starts whose guess
could have a long border, and the third peels those.
"""

from collections.abc import Callable
from contextlib import closing

import numpy as np

from unbordered.methods.arrays.entries import ITEMS_IN_SLICE, Entries
from unbordered.methods.arrays.first_guess import Notes, guess_slice, new_notes
from unbordered.methods.arrays.long_borders import (
    SUSPECT_STEPS,
    find_suspects,
    least_long_borders,
    no_anchors,
    peel_suspects,
)
from unbordered.runtime.arrays import Int64Array, frozen
from unbordered.runtime.threads import Effort, ordered_map
from unbordered.structures.alphabet import as_bytes, fingerprints
from unbordered.structures.encoding import expanded
from unbordered.structures.raw_text import PLAIN, RawArrays, RawText

_THREADS_FROM = 1 << 21  # items
_MOST_COPIES = 1 << 12  # in one slice
_SUSPECTS_IN_SLICE = 1 << 10
_STEPS_IN_CALL = 1 << 27  # A kernel cannot be interrupted.
_GOLDEN_RATIO = 0.618034


class _OutOfStepsError(Exception):
    """The text is not ordinary."""


def earned_steps(items: int, entries: int) -> int:
    """The steps that are added to the budget for guessing so many items and entries."""
    return 12 * items + 3 * entries


def ordinary_array(raw: RawArrays, all_positions: bool, effort: Effort) -> Int64Array | None:
    """The array at every position or at runs; or None. O(items + entries).

    The text has two runs or more, and fills a vector.
    """
    codes = as_bytes(raw[0])
    if codes is None:
        return None
    try:
        return _Attempt(RawText(codes, *raw[1:]), all_positions, effort).run()
    except _OutOfStepsError:
        return None


class _Attempt:
    """Steps are earned slice by slice, so that a repetitive text runs out of them early."""

    def __init__(self, text: RawText, all_positions: bool, effort: Effort) -> None:
        self._text, self._items = text, len(text.codes)
        self._prints = RawText(fingerprints(text.codes, text.lengths), PLAIN, PLAIN)
        self._entries = Entries(text, all_positions)
        self._progress = effort.progress
        self._workers = effort.workers if self._items >= _THREADS_FROM else 1
        self._steps = earned_steps(self._items, 0) // 24

    def run(self) -> Int64Array:
        # Most repetitive texts repeat their own end, which shows before anything is written.
        final = self._items - 1
        suspects = self._suspects(np.array([final], np.int64))
        sizes = np.empty(self._entries.count, np.int64)
        ends = self._guess(sizes)
        self._peel(np.union1d(suspects, self._suspects(ends[ends < final])), sizes)
        return sizes

    def _spend(self, kernel: Callable[..., int], *arguments: object, earned: int = 0) -> None:
        """Call a kernel that takes its steps last, and returns how many of them are left."""
        granted = min(self._steps + earned, _STEPS_IN_CALL)
        left = kernel(self._text, *arguments, granted)
        if left < 0:
            raise _OutOfStepsError
        self._steps += earned - (granted - left)

    def _guess(self, sizes: Int64Array) -> Int64Array:
        """Fill `sizes`, and return the different items at which the factors end."""
        entries, idle = self._entries, list[Notes]()

        def guess(number: int) -> None:
            items, part = entries.slices[number], sizes[entries.of_slice(number)]
            try:
                notes = idle.pop()
            except IndexError:
                notes = new_notes(self._text.codes)
            earned = earned_steps(len(items), len(part))
            self._spend(guess_slice, items.stop, entries.all_positions, part, notes, earned=earned)
            idle.append(notes)

        count = len(entries.slices)
        # Scattered, so that a repetitive part is met early wherever it lies.
        order = sorted(range(count), key=lambda number: number * _GOLDEN_RATIO % 1)
        with closing(ordered_map(guess, order, self._workers)) as guessed:
            for done, _ in enumerate(guessed, 1):
                self._progress(done / count)
        ends = np.concatenate([notes.ends for notes in idle])
        return np.unique(ends[ends > 0])

    def _suspects(self, ends: Int64Array) -> Int64Array:
        """The items from which a factor up to one of `ends` may have a long border."""
        least = np.empty_like(ends)
        self._spend(least_long_borders, frozen(ends), least)
        wanted = self._prints, frozen(ends), frozen(least)

        def search(first: int) -> Int64Array:
            found = np.zeros((_MOST_COPIES, 2), np.int64)
            self._spend(find_suspects, *wanted, first, first + ITEMS_IN_SLICE, found)
            return found[found[:, 1] > 0]

        firsts = range(0, self._items, ITEMS_IN_SLICE)
        workers = min(self._workers, len(firsts))
        bounds = np.concatenate(list(ordered_map(search, firsts, workers)))
        return np.unique(expanded(*bounds.T))

    def _peel(self, suspects: Int64Array, sizes: Int64Array) -> None:
        """Correct the guesses for these items."""
        entries, anchors = self._entries, no_anchors()
        if SUSPECT_STEPS * entries.count_in(suspects) > self._steps:
            raise _OutOfStepsError
        for first in range(0, len(suspects), _SUSPECTS_IN_SLICE):
            starts, places = entries.in_items(suspects[first : first + _SUSPECTS_IN_SLICE])
            items, lasts = entries.item_at(starts), entries.item_at(starts + sizes[places] - 1)
            skipped = starts - entries.position_of(items)
            self._spend(peel_suspects, frozen(items), frozen(skipped), lasts, anchors)
            sizes[places] = entries.position_of(lasts + 1) - starts
            self._progress(1)

"""The array of an ordinary text, in three rounds that share one linear budget.

The first guesses each factor from short borders alone. The second finds the starts whose guess
could have a long border, and the third peels those.
"""

import threading
from collections.abc import Callable
from contextlib import closing

import numpy as np

from unbordered.methods.arrays.entries import ITEMS_IN_SLICE, Entries
from unbordered.methods.arrays.first_guess import SHORT_BORDER, Notes, guess_slice, new_notes
from unbordered.methods.arrays.suspects import (
    find_suspects,
    least_long_borders,
    no_anchors,
    peel_suspects,
)
from unbordered.runtime.arrays import Int64Array, frozen
from unbordered.runtime.effort import Effort
from unbordered.runtime.machine import LANES
from unbordered.runtime.threads import ordered_map
from unbordered.structures.alphabet import as_bytes, fingerprints
from unbordered.structures.encoding import count_runs, expanded
from unbordered.structures.raw_text import (
    PLAIN,
    RawArrays,
    RawText,
    codes_of,
    has_long_runs,
    is_plain,
)

_FEWEST_ITEMS = 1024
_MOST_ENTRIES = 512  # for each run
_THREADS_FROM = 1 << 21  # items
_MOST_COPIES = 1 << 12  # in one slice
_SUSPECTS_IN_SLICE = 1 << 10
_STEPS_IN_CALL = 1 << 26  # A kernel cannot be interrupted.
# A suspect costs about so many steps, and one more for so many items of the copy that it lies in.
_SUSPECT_STEPS, _ITEMS_IN_STEP = 32, 8
# Before any slice has earned steps, this share of what the runs earn is granted: half a step a run.
# That is enough for one pass in search of the text's last end.
_ADVANCE = 1 / 24
_PEELING_SHARE = 1 / 2  # of the budget, since those steps take twice as long
_TAIL_SHARE = 1 / 4  # of the runs
_GOLDEN_RATIO = 0.618034


class _OutOfStepsError(Exception):
    """The text is not ordinary."""


def earned_steps(runs: int, entries: int) -> int:
    """The budget of a text: about a fifth of what peeling takes, which goes by runs too."""
    return 12 * runs + 2 * entries


def is_worth_attempting(raw: RawArrays, runs: int, entries: int) -> bool:
    """Not if peeling is so quick that merely setting up an attempt would add a fifth to it.

    Nor if it takes less time than it takes to write the entries.
    """
    is_quick_to_peel = entries == runs and has_long_runs(raw)
    fewest = 8 * _FEWEST_ITEMS if is_quick_to_peel else _FEWEST_ITEMS
    return len(codes_of(raw)) > max(fewest, LANES) and entries < _MOST_ENTRIES * runs


def ordinary_array(
    raw: RawArrays, runs: int, all_positions: bool, effort: Effort
) -> Int64Array | None:
    """The array at every position or at runs; or None. O(items + entries).

    The text has two runs or more, and fills a vector.
    """
    wide_codes, lengths, offsets = raw
    codes = as_bytes(wide_codes)
    if codes is None:
        return None
    try:
        return _Attempt(RawText(codes, lengths, offsets), runs, all_positions, effort).run()
    except _OutOfStepsError:
        return None


class _Attempt:
    """Steps are earned slice by slice, so that a repetitive text runs out of them early."""

    def __init__(self, text: RawText, runs: int, all_positions: bool, effort: Effort) -> None:
        self._text, self._items, self._runs = text, len(text.codes), runs
        self._prints = RawText(fingerprints(text.codes, text.lengths), PLAIN, PLAIN)
        self._entries = Entries(text, all_positions)
        self._progress = effort.progress
        self._workers = effort.workers if self._items >= _THREADS_FROM else 1
        self._budget = earned_steps(runs, self._entries.count)
        self._steps = int(_ADVANCE * earned_steps(runs, 0))
        self._accounting = threading.Lock()
        self._idle_notes: list[Notes] = []  # One for each thread that has been at work at once.
        self._guessed = 0  # slices

    def run(self) -> Int64Array:
        """The array. Raises `_OutOfStepsError` as soon as the text is seen to be too costly."""
        known_ends, copies = {self._items - 1}, self._copies_of_last_end()
        sizes = np.empty(self._entries.count, np.int64)
        for numbers in self._batches():
            new_ends = self._guess(sizes, numbers) - known_ends
            if new_ends:
                known_ends |= new_ends
                ends = np.array(sorted(new_ends), np.int64)
                copies = np.concatenate([copies, self._copies(ends, self._least_sizes(ends))])
                self._check_price(_disjoint(copies))
        self._steps = min(self._steps, int(_PEELING_SHARE * self._budget))
        suspects = expanded(*_disjoint(copies).T)
        self._peel(suspects, sizes)
        return sizes

    def _copies_of_last_end(self) -> Int64Array:
        """Most repetitive texts repeat their own end, which shows before anything is written."""
        ends = np.array([self._items - 1], np.int64)
        least = self._least_sizes(ends)
        self._check_tail(count_runs(self._text.codes[-least[0] : -SHORT_BORDER]))
        copies = self._copies(ends, least)
        self._check_price(copies)
        return copies

    def _batches(self) -> tuple[list[int], list[int]]:
        """A quarter of the slices, and the rest.

        The quarter shows nearly every end, and so whether the rest is worth guessing. It is
        scattered, so that a repetitive part is met early wherever it lies.
        """
        count = len(self._entries.slices)
        order = sorted(range(count), key=lambda number: number * _GOLDEN_RATIO % 1)
        return order[: count // 4], order[count // 4 :]

    def _spend(self, kernel: Callable[..., int], *arguments: object, earned: int = 0) -> None:
        """Call a kernel that takes its steps last, and returns how many of them are left.

        Threads may be granted the same steps. The debt that this can leave ends the next call.
        """
        granted = min(self._steps + earned, _STEPS_IN_CALL)
        left = kernel(self._text, *arguments, granted)
        if left < 0:
            raise _OutOfStepsError
        with self._accounting:
            self._steps += earned - (granted - left)

    def _guess(self, sizes: Int64Array, numbers: list[int]) -> set[int]:
        """Fill `sizes` for these slices. Returns the items at which any guess so far has ended."""
        entries, idle = self._entries, self._idle_notes

        def guess(number: int) -> None:
            items, part = entries.slices[number], sizes[entries.of_slice(number)]
            try:
                notes = idle.pop()
            except IndexError:
                notes = new_notes(self._text.codes)
            earned = self._budget * len(items) // self._items
            self._spend(guess_slice, items.stop, entries.all_positions, part, notes, earned=earned)
            idle.append(notes)

        with closing(ordered_map(guess, numbers, self._workers)) as guessed:
            for _ in guessed:
                self._guessed += 1
                self._progress(self._guessed / len(entries.slices))
        return {end for notes in idle for end in notes.ends[notes.ends > 0].tolist()}

    def _least_sizes(self, ends: Int64Array) -> Int64Array:
        least = np.empty_like(ends)
        self._spend(least_long_borders, frozen(ends), least)
        return least

    def _copies(self, ends: Int64Array, least: Int64Array) -> Int64Array:
        """Rows that bound the items from which a long border may reach one of `ends`."""
        wanted = self._prints, frozen(ends), frozen(least)

        def search(first: int) -> Int64Array:
            found = np.zeros((_MOST_COPIES, 2), np.int64)
            self._spend(find_suspects, *wanted, first, first + ITEMS_IN_SLICE, found)
            return found[found[:, 1] > 0]

        firsts = range(0, self._items, ITEMS_IN_SLICE)
        workers = min(self._workers, len(firsts))
        return np.concatenate(list(ordered_map(search, firsts, workers)))

    def _check_tail(self, runs: int) -> None:
        """Give up now if the text ends in too many runs of a short period, which peel quickly.

        In an encoded text they share no walk, so each of them crosses all the later ones. That pays
        on the family `periodic-tail`.
        """
        is_encoded = not is_plain(self._text)
        if runs > _TAIL_SHARE * self._runs or (is_encoded and runs * runs > 2 * self._budget):
            raise _OutOfStepsError

    def _check_price(self, copies: Int64Array) -> None:
        """Give up now if peeling the suspects in these copies is likely to take too long.

        That pays on the family `copied-end`.
        """
        firsts, stops = copies.T
        prices = _SUSPECT_STEPS + (stops - firsts) / _ITEMS_IN_STEP
        price = (prices * self._entries.most_between(firsts, stops)).sum()
        if price > _PEELING_SHARE * self._budget:
            raise _OutOfStepsError

    def _peel(self, suspects: Int64Array, sizes: Int64Array) -> None:
        """Correct the guesses for these items."""
        entries, anchors = self._entries, no_anchors()
        for first in range(0, len(suspects), _SUSPECTS_IN_SLICE):
            starts, places = entries.in_items(suspects[first : first + _SUSPECTS_IN_SLICE])
            items, lasts = entries.item_at(starts), entries.item_at(starts + sizes[places] - 1)
            skipped = starts - entries.position_of(items)
            self._spend(peel_suspects, frozen(items), frozen(skipped), lasts, anchors)
            sizes[places] = entries.position_of(lasts + 1) - starts
            self._progress(1)


def _disjoint(bounds: Int64Array) -> Int64Array:
    """Rows that bound the same numbers, but ascend and do not overlap."""
    firsts, stops = bounds[np.argsort(bounds[:, 0])].T
    stops = np.maximum.accumulate(stops)
    firsts[1:] = np.maximum(firsts[1:], stops[:-1])
    return np.column_stack([firsts, stops])

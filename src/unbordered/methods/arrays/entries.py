"""Which entries of the array belong to which items of a raw text."""

import numpy as np

from unbordered.runtime.arrays import Array, Int64Array
from unbordered.structures.encoding import expanded, run_at, starts_a_run
from unbordered.structures.raw_text import RawText, is_plain

ITEMS_IN_SLICE = 1 << 17
_FEWEST_SLICES, _SMALLEST_SLICE = 8, 512


class Entries:
    """There is one for each position, or else one for each run. The items come in slices."""

    def __init__(self, text: RawText, all_positions: bool) -> None:
        self.all_positions = all_positions
        self._text, self._is_encoded = text, not is_plain(text)
        items = range(len(text.codes))
        size = min(ITEMS_IN_SLICE, max(1 + len(items) // _FEWEST_SLICES, _SMALLEST_SLICE))
        self.slices = [items[at : at + size] for at in items[::size]]
        self._firsts = np.cumsum([0, *map(self._count_in_slice, self.slices)], dtype=np.int64)
        self.count = int(self._firsts[-1])

    def of_slice(self, number: int) -> slice:
        """The entries of the starts in a slice."""
        return slice(self._firsts[number], self._firsts[number + 1])

    def item_at(self, positions: Int64Array) -> Int64Array:
        """The item that holds each position."""
        return run_at(self._text.offsets, positions) if self._is_encoded else positions

    def position_of(self, items: Int64Array) -> Int64Array:
        """Where each item starts."""
        return self._text.offsets[items] if self._is_encoded else items

    def most_between(self, firsts: Int64Array, stops: Int64Array) -> Int64Array:
        """For the items from each of `firsts` up to its stop, no fewer than their entries."""
        if self.all_positions:
            return self.position_of(stops) - self.position_of(firsts)
        return stops - firsts

    def in_items(self, items: Int64Array) -> tuple[Int64Array, Int64Array]:
        """The positions in some ascending items that have an entry, and those entries."""
        if not self.all_positions:
            return (self.position_of(items), items) if self._is_encoded else self._of_runs(items)
        if self._is_encoded:
            items = expanded(self.position_of(items), self.position_of(items + 1))
        return items, items

    def _of_runs(self, positions: Int64Array) -> tuple[Int64Array, Int64Array]:
        """The same in a plain text with an entry for each run."""
        starts, entries = [], []
        for number in np.unique(positions // len(self.slices[0])):
            items = self.slices[number]
            inside = positions[(items.start <= positions) & (positions < items.stop)] - items.start
            flags = self._starts_a_run(items)
            inside = inside[flags[inside]]
            between = np.split(flags, inside)[:-1]
            earlier = np.cumsum([np.count_nonzero(part) for part in between], dtype=np.int64)
            starts.append(items.start + inside)
            entries.append(self._firsts[number] + earlier)
        return np.concatenate(starts), np.concatenate(entries)

    def _count_in_slice(self, items: range) -> int:
        if self._is_encoded and self.all_positions:
            return int(self._text.offsets[items.stop] - self._text.offsets[items.start])
        if self.all_positions:
            return len(items)
        return int(np.count_nonzero(self._starts_a_run(items)))

    def _starts_a_run(self, items: range) -> Array:
        before = min(items.start, 1)
        return starts_a_run(self._text.codes[items.start - before : items.stop])[before:]

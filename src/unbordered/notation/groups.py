"""Builds the text that runs and groups, such as ``(ab)^3 c``, stand for.

The text is measured first, and built only if it fits. Each of its runs is then written once,
however deeply the groups are nested.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Array, Int64Array


class Parsed(NamedTuple):
    """Runs as plain arrays. Some may be empty, or equal their neighbours."""

    symbols: Sequence[Hashable]  # One may stand here more than once.
    rows: Array  # run -> where its symbol is in `symbols`
    lengths: Int64Array


class _Opening(NamedTuple):
    """The builder's state at an opening bracket."""

    runs: int
    length: int
    last: Hashable
    written: int
    repeats: int


class _Repeat(NamedTuple):
    """The further copies of a group, which follow its first."""

    first: int  # the run that holds the group's first symbol
    stop: int  # the first run that starts after the first copy
    start: int  # the group's position in the text
    size: int  # its symbols
    copies: int
    merges: bool  # whether it ends with its first symbol, so that a copy starts inside a run


class Builder:
    """Takes runs and brackets in order. `runs` and `length` measure the text so far."""

    def __init__(self) -> None:
        self.runs = self.length = 0
        self._last: Hashable = None  # the symbol of the last run
        # For each run that is no copy: its symbol, its number in the text, and its position.
        self._symbols: list[Hashable] = []
        self._numbers: list[int] = []
        self._starts: list[int] = []
        self._repeats: list[_Repeat] = []
        self._openings: list[_Opening] = []

    def add(self, symbol: Hashable, length: int) -> None:
        """Append a run."""
        if length and symbol != self._last:
            self._symbols.append(symbol)
            self._numbers.append(self.runs)
            self._starts.append(self.length)
            self._last = symbol
            self.runs += 1
        self.length += length

    def open(self) -> None:
        """Start a group."""
        written, repeats = len(self._symbols), len(self._repeats)
        self._openings.append(_Opening(self.runs, self.length, self._last, written, repeats))

    def close(self, times: int) -> None:
        """End the innermost group, which stands so many times."""
        opening = self._openings.pop()
        size = self.length - opening.length
        if times == 0:
            self._go_back(opening)
        elif times > 1:
            if self.runs > opening.runs:
                self._repeat(opening, size, times - 1)
            self.length += (times - 1) * size

    def _go_back(self, opening: _Opening) -> None:
        self.runs, self.length, self._last = opening.runs, opening.length, opening.last
        del self._symbols[opening.written :]
        del self._numbers[opening.written :]
        del self._starts[opening.written :]
        del self._repeats[opening.repeats :]

    def _repeat(self, opening: _Opening, size: int, copies: int) -> None:
        if self._starts[opening.written] == opening.length:
            first, symbol = opening.runs, self._symbols[opening.written]
        else:  # The group starts by lengthening the run before it.
            first, symbol = opening.runs - 1, opening.last
        merges = symbol == self._last
        if runs_in_copy := self.runs - first - merges:
            self._repeats.append(_Repeat(first, self.runs, opening.length, size, copies, merges))
            self.runs += copies * runs_in_copy

    def build(self) -> Parsed:
        """The text, in time linear in its runs. Check first that it fits."""
        rows, offsets = np.empty(self.runs, np.int64), np.empty(self.runs + 1, np.int64)
        rows[self._numbers] = np.arange(len(self._numbers), dtype=np.int64)
        offsets[self._numbers] = self._starts
        offsets[-1] = self.length
        for repeat in self._repeats:  # An inner group comes before the group around it.
            _copy(repeat, rows, offsets)
        return Parsed(self._symbols, rows, np.diff(offsets))


def _copy(repeat: _Repeat, rows: Int64Array, offsets: Int64Array) -> None:
    """Fill in the runs of a group's further copies from those of its first."""
    model = slice(repeat.first + repeat.merges, repeat.stop)
    starts = np.maximum(offsets[model], repeat.start)  # The first run may start before the group.
    copies = slice(repeat.stop, repeat.stop + repeat.copies * len(starts))
    shifts = repeat.size * np.arange(1, repeat.copies + 1, dtype=np.int64)
    rows[copies] = np.tile(rows[model], repeat.copies)
    offsets[copies] = np.add.outer(shifts, starts).ravel()

"""Turns one chromosome's intervals, in any order, into runs."""

import numpy as np

from unbordered.errors import InputError, at_place
from unbordered.formats.scanning.collector import RunCollector, Vocabulary
from unbordered.limits import Limits, check_limit
from unbordered.runs import Runs
from unbordered.runtime.arrays import Int64Array

_START, _STOP, _TOKEN, _LINE = range(4)
_HELD = 1 << 14


class Intervals:
    """32 bytes an interval. After `runs`, `empty` counts those that cover nothing."""

    def __init__(self, name: str, limits: Limits, vocabulary: Vocabulary) -> None:
        self.name = name
        self.count = self.empty = self.first_empty = 0
        self._limits, self._vocabulary = limits, vocabulary
        self._held: list[tuple[int, int, int, int]] = []
        self._parts: list[Int64Array] = []  # each: field, interval -> value

    def add(self, start: int, stop: int, token: int, line: int) -> None:
        """One interval, with the token of its value and its line in the file."""
        self.count += 1
        check_limit(self._limits, "runs", self.count)
        self._held.append((start, stop, token, line))
        if len(self._held) == _HELD:
            self._flush()

    def add_many(self, *fields: Int64Array, line: int) -> None:
        """The starts, stops and tokens of intervals on consecutive lines from `line` on."""
        self._flush()
        self.count += len(fields[0])
        self._parts.append(
            np.array([*fields, np.arange(line, line + len(fields[0]), dtype=np.int64)])
        )

    def _flush(self) -> None:
        self._parts += [np.array(self._held, np.int64).T] if self._held else []
        self._held = []

    def _in_order(self) -> bool:
        reached = 0
        for part in self._parts:
            if part[_START, 0] < reached or np.any(part[_START, 1:] < part[_STOP, :-1]):
                return False
            reached = part[_STOP, -1]
        return True

    def runs(self) -> Runs:
        """The values from position 0 on, with gaps as 0. It can be asked once."""
        self._flush()
        if not self._in_order():
            whole = np.concatenate(self._parts, axis=1)
            self._parts = [whole[:, np.lexsort((whole[_STOP], whole[_START]))]]
        runs = RunCollector(self._limits, self._vocabulary)
        self._parts.reverse()
        while self._parts:
            self._collect(self._parts.pop(), runs)
        return runs.runs()

    def _collect(self, part: Int64Array, runs: RunCollector) -> None:
        starts, stops, tokens, lines = part
        gaps, lengths = starts - np.append(runs.total, stops[:-1]), stops - starts
        if gaps.min() < 0:
            at = int(np.argmax(gaps < 0))
            cause = f"the interval {starts[at]} to {stops[at]} overlaps another"
            raise at_place(f"line {lines[at]}", InputError(cause))
        if not lengths.all():
            self.empty += int(np.count_nonzero(lengths == 0))
            self.first_empty = self.first_empty or int(lines[lengths == 0].min())
        if gaps.any():
            zeros = np.full(len(gaps), self._vocabulary.token(0), dtype=np.int64)
            tokens, lengths = (
                np.column_stack(x).ravel() for x in ((zeros, tokens), (gaps, lengths))
            )
        if not runs.add_many(tokens, lengths):
            try:
                check_limit(self._limits, "runs", self._limits.runs + 1)
            except InputError as error:
                raise at_place(f"by line {lines[-1]}", error) from None

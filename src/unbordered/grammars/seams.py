"""Counts the seams of a `Tree` without listing them: the positions at which no square is centred.

A position is that of the symbol after it, so a phrase's start is one of its seams and its end is
not. A phrase has the seams of its parts, less those that it *loses* to squares across a joint.
"""

from collections.abc import Callable
from itertools import chain

import numpy as np

from unbordered.grammars.squares import Joint, Spans, centres, merged
from unbordered.grammars.tree import (
    FIRST,
    LAST,
    LENGTH,
    LEVEL,
    TIMES,
    Tree,
    price_of_all,
    price_of_one,
)
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel

# The index has these fields for each phrase, where the table has its row: its seams, and where its
# spans of centres start and stop.
_TOTAL, _SPANS, _SPANS_STOP = range(3)
# After those come the spans. Each has the seams before it, and those lost in it and before it.
_START, _STOP, _BEFORE, _LOST, _SPAN_SIZE = range(5)

_NO_SPAN = -1
_IN_CALL = 1 << 12  # phrases or places, since a kernel cannot be interrupted


class Seams:
    """Each question takes O(levels) searches."""

    def __init__(self, tree: Tree, progress: Callable[[float], None]) -> None:
        self._table, self._root, self._length = tree.table, tree.root, tree.length
        self._index = _spans_in_index(tree, centres(tree, progress))
        phrases = np.array(tree.phrases, np.int64)
        for first in range(0, len(phrases), _IN_CALL):
            _count(self._table, self._root, self._index, phrases[first : first + _IN_CALL])

    def before(self, position: int) -> int:
        """How many lie before a position."""
        return _before(self._table, self._root, self._index, position)

    def place(self, number: int) -> int:
        """Where the seam of this number is, from 0. After the last comes the end of the text."""
        if number == self._index[self._root + _TOTAL]:
            return self._length
        return int(self.places(np.array([number]))[0])

    def places(self, numbers: Int64Array) -> Int64Array:
        """Where each of these is."""
        found = np.array(numbers, np.int64)
        for first in range(0, len(found), _IN_CALL):
            _locate(self._table, self._root, self._index, found[first : first + _IN_CALL])
        return found

    def is_like(self, other: "Seams") -> bool:
        """Whether both were found in one tree."""
        return np.array_equal(self._table, other._table)


def _spans_in_index(tree: Tree, across: dict[Joint, Spans]) -> Int64Array:
    """An index that has only the spans, each measured from its phrase's first joint."""
    cells = tree.table.tolist()
    fields = [0] * len(cells)
    spans: Spans = []
    for phrase in tree.phrases:
        fields[phrase + _SPANS] = len(cells) + _SPAN_SIZE * len(spans)
        if cells[phrase + LEVEL]:
            own = across[cells[phrase + FIRST], cells[phrase + LAST]]
            if last_joint := (cells[phrase + TIMES] - 1) * cells[cells[phrase + FIRST] + LENGTH]:
                # In a run, a square of two copies is centred at each position between its joints.
                later = [(last_joint + start, last_joint + stop) for start, stop in own]
                own = merged([*own, (0, last_joint), *later])
            spans += own
        fields[phrase + _SPANS_STOP] = len(cells) + _SPAN_SIZE * len(spans)
    rows = np.zeros((len(spans), _SPAN_SIZE), np.int64)
    rows[:, :_BEFORE] = np.fromiter(chain.from_iterable(spans), np.int64).reshape(-1, _BEFORE)
    return np.concatenate([np.array(fields, np.int64), rows.ravel()])


@priced_kernel(price_of_all)
def _count(table: Int64Array, root: int, index: Int64Array, phrases: Int64Array) -> None:
    """Complete the index for these phrases, whose parts are done. Spans that lose nothing go."""
    for phrase in phrases:
        if not table[phrase + LEVEL]:
            index[phrase + _TOTAL] = 1
            continue
        first, last = table[phrase + FIRST], table[phrase + LAST]
        total = table[phrase + TIMES] * index[first + _TOTAL] + index[last + _TOTAL]
        kept, listed_stop, lost = index[phrase + _SPANS], index[phrase + _SPANS_STOP], 0
        # While it has no spans, `_before` counts the seams of its parts.
        index[phrase + _TOTAL], index[phrase + _SPANS_STOP] = total, kept
        for span in range(kept, listed_stop, _SPAN_SIZE):
            start = table[first + LENGTH] + index[span + _START]
            stop = table[first + LENGTH] + index[span + _STOP]
            before = _before(table, phrase, index, start)
            inside = _before(table, phrase, index, stop) - before
            if inside:
                index[kept + _START], index[kept + _STOP] = start, stop
                index[kept + _BEFORE], index[kept + _LOST] = before - lost, lost + inside
                kept, lost = kept + _SPAN_SIZE, lost + inside
        index[phrase + _TOTAL], index[phrase + _SPANS_STOP] = total - lost, kept


@priced_kernel(price_of_one)
def _before(table: Int64Array, phrase: int, index: Int64Array, position: int) -> int:
    count = 0
    while position:
        if position == table[phrase + LENGTH]:
            return int(count + index[phrase + _TOTAL])
        span = _last_span_below(index, phrase, _START, position)
        if span != _NO_SPAN:
            if position <= index[span + _STOP]:
                return int(count + index[span + _BEFORE])
            count -= index[span + _LOST]
        first, times = table[phrase + FIRST], table[phrase + TIMES]
        passed = _copies_within(position, table[first + LENGTH], times)
        count += passed * index[first + _TOTAL]
        position -= passed * table[first + LENGTH]
        phrase = table[phrase + LAST] if passed else first
    return count


@priced_kernel(lambda table, root, index, numbers: len(numbers) * price_of_one(table, root) / 8)
def _locate(table: Int64Array, root: int, index: Int64Array, numbers: Int64Array) -> None:
    """Put each seam's position in the place of its number."""
    for at in range(len(numbers)):
        phrase, number, position = root, numbers[at], 0
        while number:
            span = _last_span_below(index, phrase, _BEFORE, number + 1)
            if span != _NO_SPAN:
                number += index[span + _LOST]
            first = table[phrase + FIRST]
            passed = _copies_within(number, index[first + _TOTAL], table[phrase + TIMES])
            number -= passed * index[first + _TOTAL]
            position += passed * table[first + LENGTH]
            phrase = table[phrase + LAST] if passed else first
        numbers[at] = position


@inline_kernel
def _copies_within(amount: int, each: int, times: int) -> int:
    """How many of `times` copies fit. Most phrases are pairs, and are spared the division."""
    return min(amount // each, times) if times > 1 else int(amount >= each)


@kernel
def _last_span_below(index: Int64Array, phrase: int, field: int, value: int) -> int:
    first = index[phrase + _SPANS]
    low, high = 0, (index[phrase + _SPANS_STOP] - first) // _SPAN_SIZE
    while low < high:
        middle = (low + high) // 2
        if index[first + middle * _SPAN_SIZE + field] < value:
            low = middle + 1
        else:
            high = middle
    return int(first + (low - 1) * _SPAN_SIZE) if low else _NO_SPAN

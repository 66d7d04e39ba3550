"""A text as a tree of *phrases*, in which equal stretches have equal phrases but near their ends.

A phrase is a letter, a run of one phrase, or a pair of two. Each different one has a row in a
table, and is named by where its row starts.
"""

from typing import NamedTuple

import numpy as np

from unbordered.errors import MAX_LENGTH
from unbordered.grammars.rules import BACKWARDS, FORWARDS
from unbordered.runtime.arrays import Array
from unbordered.runtime.kernels import inline_kernel

# The fields of a row. A phrase is TIMES copies of its FIRST part, and then its LAST. Those differ
# only in a pair, where TIMES is 1; so the same holds backwards. Its *ties* follow their number.
LEVEL, LENGTH, TIMES, FIRST, LAST, TIES = range(6)

#: Two levels take off a quarter of the phrases, and two texts together have under 2^64 symbols.
MOST_LEVELS = 2 * 155 + 1

_A_CELL = 1.5e-6  # seconds as Python, for each cell of a table and each level


class Tree(NamedTuple):
    """The phrases of a text."""

    table: Array  # int64, or Python's integers if the text is too long for that
    phrases: list[int]  # each after its parts

    @property
    def root(self) -> int:
        """The whole text."""
        return self.phrases[-1]

    @property
    def length(self) -> int:
        """n."""
        return int(self.table[self.root + LENGTH])


class Phrases:
    """Numbers phrases as they are made."""

    def __init__(self) -> None:
        self._rows: list[list[int]] = []
        self._ties: list[set[int]] = []
        self._numbers: dict[tuple[int, int, int] | int, int] = {}

    def letter(self, code: int) -> int:
        """The phrase for a letter."""
        if code not in self._numbers:
            self._numbers[code] = self._added([0, 1, 0, 0, 0])
        return self._numbers[code]

    def join(self, level: int, first: int, times: int, last: int) -> int:
        """The phrase with these parts. One level joins all such neighbours in the text."""
        key = first, times, last
        if key not in self._numbers:
            length = times * self._rows[first][LENGTH] + self._rows[last][LENGTH]
            self._numbers[key] = self._added([level, length, times, first, last])
            self._ties[first].add(2 * level + BACKWARDS)
            self._ties[last].add(2 * level + FORWARDS)
        return self._numbers[key]

    def _added(self, row: list[int]) -> int:
        self._rows.append(row)
        self._ties.append(set())
        return len(self._rows) - 1

    def tree(self) -> Tree:
        """The tree whose root is the newest phrase."""
        cells: list[int] = []
        names = []
        for (level, length, times, first, last), ties in zip(self._rows, self._ties, strict=True):
            names.append(len(cells))
            cells += level, length, times, names[first], names[last], len(ties), *ties
        return Tree(np.array(cells, np.int64 if length <= MAX_LENGTH else object), names)


@inline_kernel
def is_tied(table: Array, phrase: int, level: int, way: int) -> bool:
    """Whether this level joins the phrase, anywhere, to one that comes before it on this way."""
    first, found = phrase + TIES + 1, False
    for at in range(first, first + table[phrase + TIES]):
        found |= table[at] == 2 * level + way
    return found


def price_of_one(table: Array, root: int, *others: object) -> float:
    """The seconds as Python for a question that goes down the tree a few times."""
    return 1e-4 * int(table[root + LEVEL])


def price_of_all(table: Array, root: int, *others: object) -> float:
    """The same for one of many such questions about each phrase. They all run in one way."""
    return _A_CELL * len(table) * int(table[root + LEVEL])

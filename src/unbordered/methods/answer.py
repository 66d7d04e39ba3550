"""What every method returns."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from unbordered.runtime.arrays import Int64Array
from unbordered.structures.run_text import RunText


class Recurring:
    """The starts within a text's first period, and those a whole number of periods later.

    It holds only the former, and is as much of a sequence as a result needs.
    """

    __slots__ = ("_latest", "firsts", "period")

    def __init__(self, firsts: Int64Array | list[int], period: int, latest: int) -> None:
        self.firsts = firsts
        self.period = period
        self._latest = latest  # No start is later.

    def __len__(self) -> int:
        rounds, rest = divmod(self._latest, self.period)
        return rounds * len(self.firsts) + bisect_right(self.firsts, rest)

    def __getitem__(self, where: Any) -> Any:
        numbers = range(len(self))[where]
        if isinstance(numbers, range):
            numbers = np.arange(numbers.start, numbers.stop, numbers.step, dtype=np.int64)
        rounds, which = divmod(numbers, len(self.firsts))
        return rounds * self.period + np.asarray(self.firsts, np.int64)[which]

    def __array__(self, dtype: object = None, copy: object = None) -> Int64Array:
        rounds = np.arange(-(-len(self) // len(self.firsts)), dtype=np.int64)
        return np.add.outer(rounds * self.period, self.firsts).ravel()[: len(self)]


Starts: TypeAlias = Int64Array | Sequence[int]
#: A length, its starts, and the name of the method or step that found them.
Found: TypeAlias = tuple[int, Starts | Recurring, str]


class Answer(NamedTuple):
    """The longest unbordered factors of a text of two or more runs."""

    length: int
    starts: Int64Array  # ascending positions


def answer_from(text: RunText, sizes: Int64Array) -> Answer:
    """The answer, given the length of the longest unbordered factor found from each run."""
    length = int(sizes.max())
    return Answer(length, text.offsets[np.flatnonzero(sizes == length)])

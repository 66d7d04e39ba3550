"""What `longest_unbordered` returns."""

import operator
from collections.abc import Iterator

import numpy as np

from unbordered.methods.answer import Starts
from unbordered.runs import Runs, Text, kernel_text
from unbordered.runtime.arrays import Int64Array, frozen
from unbordered.texts import as_symbols

_STARTS_IN_REPR = 6


class LongestUnbordered:
    """Every longest unbordered factor of a text.

    It refers to the text, so an array must stay unchanged while its factors are asked for.
    """

    __slots__ = ("_length", "_method", "_starts", "_text")

    def __init__(self, text: Text, length: int, starts: Starts, method: str) -> None:
        self._text = text
        self._length = length
        self._starts = starts
        self._method = method

    @property
    def length(self) -> int:
        """The length that they share."""
        return self._length

    @property
    def starts(self) -> Int64Array | range:
        """Where each starts, ascending: a read-only int64 array, or a range if there is one run."""
        if self._length == 1:
            return range(self.count)
        self._starts = np.asarray(self._starts, np.int64)
        return frozen(self._starts)

    @property
    def count(self) -> int:
        """The number of occurrences."""
        return len(self._starts)

    @property
    def method(self) -> str:
        """What gave the answer: a method's name, or "short", "anchor" or "period" for a step."""
        return self._method

    def factor(self, index: int = 0) -> Runs:
        """Occurrence number `index`, as runs."""
        if not -self.count <= operator.index(index) < self.count:
            raise IndexError(f"there is no occurrence {index} among {self.count}")
        return self._factor_at(int(self._starts[index]))

    def factors(self) -> Iterator[Runs]:
        """Each different factor, as runs, in the order of its first start."""
        return map(self._factor_at, self.distinct().tolist())

    def _factor_at(self, start: int) -> Runs:
        where = slice(start, start + self._length)
        if isinstance(self._text, Runs):
            return self._text[where]
        return Runs.encode(as_symbols(self._text).take(where))

    def distinct(self) -> Int64Array:
        """The first start of each different factor, ascending. O(m log m) at most.

        These are positions, not the numbers that `factor` takes. `factors` gives the factors.
        """
        starts = np.asarray(self._starts[:1] if self._length == 1 else self._starts, np.int64)
        # Two occurrences of one unbordered word never overlap.
        if len(starts) and starts[-1] - starts[0] >= self._length:
            from unbordered.methods.queries import first_occurrences

            starts = first_occurrences(kernel_text(Runs.encode(self._text)), starts, self._length)
        return frozen(starts)

    def __repr__(self) -> str:
        from unbordered.abridging import abridged

        shown = [str(start) for start in self._starts[:_STARTS_IN_REPR]]
        starts = ", ".join([*shown, "..."] if self.count > len(shown) else shown)
        factor = abridged(self._text, int(self._starts[0]), self._length) if self.count else ""
        return (
            f"LongestUnbordered(length={self._length}, count={self.count}, starts=[{starts}], "
            f"method={self._method!r}, factor=<{factor}>)"
        )

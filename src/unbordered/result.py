"""What `longest_unbordered` returns."""

import operator
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from unbordered.borrowing import Borrowed, ChangedError
from unbordered.coding import Expandable, as_symbols
from unbordered.errors import InputError
from unbordered.methods.answer import Recurring, Starts
from unbordered.runs import Runs, Text
from unbordered.runtime.arrays import Int64Array, frozen
from unbordered.symbols import same, zone_of
from unbordered.texts import grammar_in, kernel_text

if TYPE_CHECKING:
    from unbordered.grammar import Grammar
    from unbordered.grammars.starts import LazyStarts

_STARTS_IN_REPR = 6
_FORMAT_FOR_GRAMMARS = 1


class LongestUnbordered:
    """Every longest unbordered factor of a text.

    Two results are equal if their texts, lengths and starts are, whatever their methods.
    """

    __slots__ = ("_length", "_method", "_starts", "_text")

    def __init__(
        self,
        text: Text | Borrowed,
        length: int,
        starts: "Starts | Recurring | LazyStarts",
        method: str,
    ) -> None:
        self._text = text
        self._length = length
        self._starts: Any = starts
        self._method = method

    @property
    def length(self) -> int:
        """The length that they share."""
        return self._length

    @property
    def starts(self) -> Any:
        """Where each starts, ascending: a read-only int64 array, or a range if there is one run.

        For a `Grammar` it is a sequence that finds them as they are asked for.
        """
        if self._length == 1:
            return range(self.count)
        if isinstance(self._text, Expandable):
            return self._starts
        self._starts = np.asarray(self._starts, np.int64)
        return frozen(self._starts)

    @property
    def count(self) -> int:
        """The number of occurrences."""
        return len(self._starts)

    @property
    def method(self) -> str:
        """What gave the answer: a method's name, "short", "anchor", "period" or "grammar"."""
        return self._method

    def factor(self, index: int = 0) -> Any:
        """Occurrence number `index`: as `Runs`, or as a `Grammar` if the text is one."""
        if not -self.count <= operator.index(index) < self.count:
            raise IndexError(f"there is no occurrence {index} among {self.count}")
        return self._factor_at(int(self._starts[index]))

    def factors(self) -> Iterator[Any]:
        """Each different factor, as `factor` gives it, in the order of its first start."""
        if self._is_lazy():
            return map(self._factor_at, self._starts.first_round())
        return map(self._factor_at, self.distinct().tolist())

    def _factor_at(self, start: int) -> "Runs | Grammar":
        where = slice(start, start + self._length)
        if (grammar := grammar_in(self._text)) is not None:
            return grammar[where]
        if isinstance(self._text, Runs):
            return self._text[where]
        return Runs.encode(as_symbols(self._own_text(where)).take(where))

    def distinct(self) -> Int64Array:
        """The first start of each different factor, ascending. O(m log m) at most.

        These are positions, not the numbers that `factor` takes. `factors` gives the factors.
        """
        if self._is_lazy():
            return frozen(np.asarray(self._starts.first_round()))
        starts = np.asarray(self._starts[:1] if self._length == 1 else self._starts, np.int64)
        # Two occurrences of one unbordered word never overlap.
        if len(starts) and starts[-1] - starts[0] >= self._length:
            from unbordered.methods.queries import first_occurrences

            starts = first_occurrences(kernel_text(self._own_text()), starts, self._length)
        return frozen(starts)

    def _is_lazy(self) -> bool:
        """Whether the starts are `LazyStarts`."""
        return self._length > 1 and isinstance(self._text, Expandable)

    def _own_text(self, where: slice = slice(None)) -> Text:
        """The text, of which this part is as it was. Raises `ChangedError` otherwise."""
        if isinstance(self._text, Borrowed):
            return self._text.unchanged(where, self._length, self._starts)
        return self._text

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LongestUnbordered):
            return NotImplemented
        if self._summary() != other._summary():
            return False
        # Lazy starts may be too many to compare, but equal texts have the same.
        are_listed = self._length > 1 and not (self._is_lazy() or other._is_lazy())
        if are_listed and not np.array_equal(self.starts, other.starts):
            return False
        if self._text is other._text:
            return True
        try:
            ours, theirs = self._own_text(), other._own_text()
        except ChangedError:
            return False
        if (grammar := grammar_in(ours)) is not None:
            return grammar._is_text(theirs)
        if (grammar := grammar_in(theirs)) is not None:
            return grammar._is_text(ours)
        if isinstance(ours, Runs) or isinstance(theirs, Runs):
            return Runs.encode(ours) == Runs.encode(theirs)
        left, right = as_symbols(ours), as_symbols(theirs)
        return same(left, right) and zone_of(left) == zone_of(right)

    def __hash__(self) -> int:
        return hash(self._summary())

    def _summary(self) -> tuple[int, ...]:
        """What equal results share, and what no change to the text can change."""
        return self._length, self.count, *map(int, self._starts[:1]), *map(int, self._starts[-1:])

    def __copy__(self) -> "LongestUnbordered":
        return self

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        if not self._is_lazy():
            return super().__reduce_ex__(protocol)
        fields = self._text, self._length, self._starts.stored(), self._method
        return _unpickle, (_FORMAT_FOR_GRAMMARS, *fields)

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        state = {name: getattr(self, name) for name in self.__slots__}
        if isinstance(self._starts, Recurring):
            state["_starts"] = np.asarray(self._starts)
        return None, state | {"_text": self._own_text()}

    def __repr__(self) -> str:
        from unbordered.abridging import abridged

        shown = [str(start) for start in self._starts[:_STARTS_IN_REPR]]
        starts = ", ".join([*shown, "..."] if self.count > len(shown) else shown)
        fields = f"length={self._length}, count={self.count}, starts=[{starts}]"
        fields += f", method={self._method!r}"
        start = int(self._starts[0]) if self.count else 0
        try:
            text = self._own_text(slice(start, start + self._length))
        except ChangedError:
            return f"LongestUnbordered({fields})"
        factor = abridged(text, start, self._length) if self.count else ""
        return f"LongestUnbordered({fields}, factor=<{factor}>)"


def _unpickle(version: int, *fields: Any) -> LongestUnbordered:
    """Stored results of grammars name this: it keeps its name, its module and every old format."""
    if version != _FORMAT_FOR_GRAMMARS:
        raise InputError(f"this result was pickled in format {version}; upgrade unbordered")
    from unbordered.grammars.starts import restored

    text, length, starts, method = fields
    return LongestUnbordered(text, length, restored(text._rules, starts), method)

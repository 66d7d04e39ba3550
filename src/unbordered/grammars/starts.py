"""The starts of a grammar's longest unbordered factors, of which there can be 10^18."""

import operator
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from copy import copy
from itertools import accumulate
from typing import Any

import numpy as np

from unbordered.grammars.rotations import Counted, Piece, Stretch, are_alike
from unbordered.grammars.rules import Rules
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.memory import check_fits

_IN_SLICE = 1 << 12
_IN_REPR = 6


class LazyStarts(Sequence[int]):
    """Positions that are found as they are asked for. A slice is as lazy.

    The pieces have those of the first *round*, and the others lie whole periods later.
    """

    def __init__(self, pieces: list[Piece], period: int, count: int) -> None:
        self._pieces, self._period = pieces, period
        self._firsts = [0, *accumulate(map(len, pieces))]  # piece -> the number of its first start
        self._numbers = range(count)
        self._origin = 0

    def first_round(self) -> "LazyStarts":
        """The first start of each different factor."""
        return self[: self._firsts[-1]]

    def shifted(self, origin: int) -> "LazyStarts":
        """Each start, so much later."""
        moved = copy(self)
        moved._origin += origin
        return moved

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, where: Any) -> Any:
        if not isinstance(where, slice):
            if not -len(self) <= operator.index(where) < len(self):
                raise IndexError(f"there is no start {where} among {len(self)}")
            return self[where:][:1].tolist()[0]
        part = copy(self)
        part._numbers = self._numbers[where]
        return part

    def __iter__(self) -> Iterator[int]:
        for first in range(0, len(self), _IN_SLICE):
            yield from self[first : first + _IN_SLICE].tolist()

    def __reversed__(self) -> Iterator[int]:
        return iter(self[::-1])

    def __contains__(self, position: Any) -> bool:
        return self._number_of(position) is not None

    def count(self, position: Any) -> int:
        """1 if it is one of these, or else 0."""
        return int(position in self)

    def index(self, position: Any, start: int = 0, stop: int | None = None) -> int:
        """Which of these it is."""
        number = self._number_of(position)
        if number is None or number not in range(len(self))[start:stop]:
            raise ValueError(f"{position!r} is not among the starts")
        return number

    def _number_of(self, position: Any) -> int | None:
        if not isinstance(position, int | float | np.number):
            return None
        sign = 1 if self._numbers.step > 0 else -1
        number = bisect_left(self, sign * position, key=lambda start: sign * start)
        return number if number < len(self) and self[number] == position else None

    def tolist(self) -> list[int]:
        """All of them, if they fit in memory."""
        return np.asarray(self).tolist()

    def __array__(self, dtype: object = None, copy: object = None) -> Int64Array:
        check_fits(f"an array of {len(self):,} starts", 48 * len(self), "take a slice, or iterate")
        step = self._numbers.step if len(self) > 1 else 1  # It must fit in 64 bits.
        numbers = self._numbers.start + step * np.arange(len(self), dtype=np.int64)
        rounds, numbers = np.divmod(numbers, self._firsts[-1])
        found = self._origin + rounds * self._period
        which = np.searchsorted(self._firsts, numbers, side="right") - 1
        for piece in np.unique(which).tolist():
            chosen = which == piece
            found[chosen] += self._pieces[piece].take(numbers[chosen] - self._firsts[piece])
        return found

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        if len(self) != len(other) or [*self[:1], *self[-1:]] != [*other[:1], *other[-1:]]:
            return False
        return self._is_made_like(other) or np.array_equal(self, other)

    def _is_made_like(self, other: object) -> bool:
        if not isinstance(other, LazyStarts) or self._firsts != other._firsts:
            return False
        if (self._numbers, self._period) != (other._numbers, other._period):
            return False
        return all(map(are_alike, self._pieces, other._pieces))

    def __repr__(self) -> str:
        shown = ", ".join([*map(str, self[:_IN_REPR]), *["..."] * (len(self) > _IN_REPR)])
        return f"<{len(self)} starts: {shown}>"

    def stored(self) -> tuple[Any, ...]:
        """Plain values from which `restored` makes all the starts again. Pickles hold them."""
        pieces = [
            tuple(piece.stretch) if isinstance(piece, Counted) else piece.astype("<i8").tobytes()
            for piece in self._pieces
        ]
        return pieces, self._period, len(self)


def restored(rules: Rules, stored: tuple[Any, ...]) -> LazyStarts:
    """The starts of this text that `LazyStarts.stored` has described."""
    described, period, count = stored
    pieces: list[Piece] = [
        np.frombuffer(x, "<i8") if isinstance(x, bytes) else Counted(rules, Stretch(*x), Effort())
        for x in described
    ]
    return LazyStarts(pieces, period, count)

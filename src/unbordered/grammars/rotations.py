"""The unbordered factors of a stretch that are as long as its period: rotations of one word.

Such a rotation has a border exactly if a square is centred at its start, with the word taken as a
circle. So their starts are the seams of a *ring*, a copy that goes half a period beyond them.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from unbordered.grammars.expansion import expanded
from unbordered.grammars.recompression import parse
from unbordered.grammars.routes import runs_are_quicker
from unbordered.grammars.rules import Rules, factors_joined
from unbordered.grammars.seams import Seams
from unbordered.limits import Limits
from unbordered.methods.conjugates import unbordered_rotations
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort


class Stretch(NamedTuple):
    """The factors of `period` symbols from each position from `first` to `last`."""

    first: int
    last: int  # less than a period later
    period: int


class Counted:
    """The starts of a stretch's unbordered factors. It answers as an array of them would."""

    def __init__(self, rules: Rules, stretch: Stretch, effort: Effort) -> None:
        first, last, period = self.stretch = stretch
        margin = period // 2
        ring = factors_joined(
            rules, (first + period - margin, first + period), (first, last + margin)
        )
        self.seams = Seams(parse(ring, _half(effort, 0)), _half(effort, 1))
        self._origin = first - margin  # where the ring would start in the text
        self._skipped = self.seams.before(margin)

    def __len__(self) -> int:
        return self.searchsorted(self.stretch.last + 1)

    def searchsorted(self, position: int) -> int:
        """How many lie before a position of the stretch, or the one after it."""
        return self.seams.before(position - self._origin) - self._skipped

    def take(self, numbers: Int64Array) -> Int64Array:
        """The starts with these numbers."""
        different, which = np.unique(numbers, return_inverse=True)  # Each round asks for the same.
        return self._origin + self.seams.places(self._skipped + different)[which]


#: Ascending starts.
Piece: TypeAlias = Counted | Int64Array


def are_alike(one: Piece, other: Piece) -> bool:
    """Whether two pieces were made in the same way, and so are equal."""
    if isinstance(one, Counted) and isinstance(other, Counted):
        return one.stretch == other.stretch and one.seams.is_like(other.seams)
    if isinstance(one, Counted) or isinstance(other, Counted):
        return False
    return np.array_equal(one, other)


def unbordered_in(rules: Rules, stretch: Stretch, limits: Limits, effort: Effort) -> Piece:
    """The starts of the unbordered ones. The word has two runs or more, and is no power."""
    first, last, period = stretch
    word = factors_joined(rules, (first, first + period))
    if runs_are_quicker(word, limits):
        return first + np.asarray(unbordered_rotations(expanded(word), last - first, effort))
    return Counted(rules, stretch, effort)


def _half(effort: Effort, which: int) -> Callable[[float], None]:
    return lambda share: effort.progress((which + share) / 2)

"""The search in a text with a gap, whose longest unbordered factors start and end at seams.

It keeps *groups* of starts, and always asks about the longest factor that is still in question. One
answer shortens all the starts that it bears on. So the first factor with no border is a longest.
"""

import heapq
from typing import NamedTuple

import numpy as np

from unbordered.grammars.borders import least_period
from unbordered.grammars.cursors import agreement
from unbordered.grammars.rotations import Piece, Stretch, unbordered_in
from unbordered.grammars.rules import FORWARDS, Rules, size_of
from unbordered.grammars.seams import Seams
from unbordered.grammars.tree import Tree
from unbordered.limits import Limits
from unbordered.runtime.effort import Effort


class _Group(NamedTuple):
    """From no start s here does a longest factor end after s + length, or after `latest_end`."""

    first: int
    stop: int
    length: int
    latest_end: int


class GapSearch:
    """The number of its `questions` has no good bound. Each takes O(levels^2)."""

    def __init__(self, rules: Rules, tree: Tree, limits: Limits, effort: Effort) -> None:
        self._rules, self._limits, self._effort = rules, limits, effort
        self._tree, self._seams = tree, Seams(tree, effort.progress)
        self._waiting: list[tuple[int, _Group]] = []  # the longest first, and then the earliest
        self._answered = 0  # All the longest factors that start before this are found.
        self.questions = 0
        self.length = 0
        self.pieces: list[Piece] = []

    def finishes(self, period: int, budget: int) -> bool:
        """Find `length` and `pieces`, unless that takes more than `budget` questions."""
        self._keep(_Group(0, self._tree.length, period - 1, self._tree.length))
        while self._waiting and -self._waiting[0][0] >= self.length:
            if self.questions >= budget:
                return False
            self._effort.progress(self.questions / budget)
            self.questions += 1
            _, group = heapq.heappop(self._waiting)
            if group.first < self._answered:
                self._keep(group)
            else:
                self._ask(group)
        return True

    def _keep(self, group: _Group) -> None:
        """Put a group among the waiting, from its first seam that is not answered."""
        start = max(group.first, self._answered)
        if start < group.stop:
            first = self._seams.place(self._seams.before(start))
            if first < min(group.stop, group.latest_end):
                longest = min(group.length, group.latest_end - first)
                heapq.heappush(self._waiting, (-longest, group._replace(first=first)))

    def _ask(self, group: _Group) -> None:
        """Shorten the first start's factor, by whichever fact serves more of the group."""
        start, table, root = group.first, self._tree.table, self._tree.root
        end = min(start + group.length, group.latest_end)
        period = least_period(table, root, start, end)
        reach = start + period + agreement(table, root, start, start + period, FORWARDS)
        if period == end - start:
            self.length, self._answered = period, reach - period + 1
            self.pieces.append(self._rotations(Stretch(start, reach - period, period)))
            self._keep(group)
            return
        number = self._seams.before(end)
        by_period, by_seam = _served(group, reach), _served(group, self._seams.place(number) - 1)
        shorter = group._replace(stop=max(by_period, by_seam))
        if by_period >= by_seam:
            shorter = shorter._replace(length=period)
        if by_seam >= by_period:
            shorter = shorter._replace(latest_end=self._seams.place(number - 1))
        self._keep(shorter)
        self._keep(group._replace(first=shorter.stop))

    def _rotations(self, stretch: Stretch) -> Piece:
        """Its first factor is unbordered. Often no other starts at a seam."""
        if self._seams.before(stretch.last + 1) == self._seams.before(stretch.first + 1):
            return np.array([stretch.first], np.int64)
        self.questions += size_of(self._rules) // 2  # A ring takes about as long as so many.
        return unbordered_in(self._rules, stretch, self._limits, self._effort)


def _served(group: _Group, reach: int) -> int:
    """The first start of a group whose factor may end after position `reach`."""
    return min(reach - group.length + 1, group.stop) if group.latest_end > reach else group.stop

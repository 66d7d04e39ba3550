"""The longest unbordered factors by peeling, from whichever end of the text is cheaper."""

import math

import numpy as np

from unbordered.jit import Int32Array
from unbordered.methods.answer import Answer
from unbordered.methods.peel.peeler import COSTLY, TRIAL_FROM, TRIAL_SHARE, OverBudgetError, Peeler
from unbordered.methods.workers import Effort
from unbordered.structures.run_text import NO_RUN, RunText, mirrored


class _Search:
    """Peels the starts of one direction from left to right, some at a time."""

    def __init__(self, peeler: Peeler) -> None:
        self.peeler = peeler
        self._done = 0
        self._lasts: list[Int32Array] = []

    def advance(self, count: int) -> int:
        """Peel up to `count` more of the starts that can reach the best. Returns the work."""
        before = self.peeler.work
        stop = max(min(self._done + count, self.peeler.reaching()), self._done)
        self._lasts.append(self.peeler.from_run_starts(self._done, stop, give_up=True))
        self._done = stop
        return self.peeler.work - before

    def trial(self) -> float:
        """The work a start on a sample, once the starts before it have filled the memory."""
        count = len(self.peeler.text.codes) // TRIAL_SHARE + 1
        self.advance(count)
        sample = count // 4 + 1
        return self.advance(sample) / sample

    def finish(self) -> Answer:
        """Peel the remaining starts."""
        offsets = self.peeler.text.offsets
        self.advance(len(offsets))
        lasts, length = np.concatenate(self._lasts), self.peeler.best
        found = np.flatnonzero(lasts != NO_RUN)
        starts = offsets[found]
        return Answer(length, starts[offsets[lasts[found] + 1] - starts == length])


def peel(text: RunText, effort: Effort, budget: float = math.inf) -> Answer:
    """Every longest unbordered factor. Near-linear as measured; O(m^2 log^2 m) as proven.

    Raises `OverBudgetError` once the work in one direction, counted in queries, passes `budget`.
    """
    runs = len(text.codes)
    forward = _Search(Peeler(text, effort, budget))
    if runs < TRIAL_FROM or forward.trial() <= COSTLY:
        return forward.finish()
    backward = _Search(Peeler(mirrored(text), effort, min(budget, forward.peeler.work)))
    backward.peeler.best = forward.peeler.best
    try:
        backward.trial()
    except OverBudgetError:
        pass
    else:
        del forward
        backward.peeler.budget = budget
        length, starts = backward.finish()
        return Answer(length, int(text.offsets[-1]) - length - starts[::-1])
    del backward
    return forward.finish()

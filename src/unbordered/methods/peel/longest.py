"""The longest unbordered factors, by rounds of the sweep."""

import math

import numpy as np

from unbordered.border_search import border_cache
from unbordered.methods.answer import Answer
from unbordered.methods.peel.peeler import OverBudgetError
from unbordered.methods.peel.sweep import (
    BEST,
    CREDIT,
    DONE,
    FOUND,
    LINKS,
    PUT_OFF,
    TALLY_SIZE,
    Round,
    Sweep,
    sweep_starts,
)
from unbordered.runtime.arrays import Array
from unbordered.runtime.effort import Effort
from unbordered.structures.raw_text import PLAIN
from unbordered.structures.run_text import RunText

_UNLIMITED = 1 << 62
_FIRST_CREDIT = 1024  # questions
_EARNED_IN_FIRST_ROUND = 2  # questions for each start
_SYMBOLS_FOR_A_QUESTION = 16
_WORK_FOR_A_QUESTION = 32  # with the tiles that it searches, and the links between two questions
_WORK_IN_SLICE = 1 << 20
_CHECKS = 16  # of a budget, while it is spent


def peel(text: RunText, effort: Effort, budget: float = math.inf) -> Answer:
    """Every longest unbordered factor. Near-linear as measured; O(m^2 log m) as proven.

    A longest factor nearly always lies at the first start, or within a border or two of the ends
    that links cover. So the other starts first get few questions, and are put off if those do not
    settle them. Most then fall short of the best. That pays on the family `doubled`, and
    finishing the first start on `column`, reversed.

    Raises `OverBudgetError` once `sweep_work` passes `budget`, or is on course to.
    """
    runs = len(text.keys)
    sweeper = _Sweeper(text, effort, budget, room=runs, most_put_off=runs)
    tally = sweeper.sweep.tally
    sweeper.run(Round(1, False, 0), _UNLIMITED)
    sweeper.run(Round(runs - 1, False, _EARNED_IN_FIRST_ROUND), _FIRST_CREDIT)
    tally[DONE] = tally[LINKS] = 0
    sweeper.run(Round(int(tally[PUT_OFF]), True, 0), _UNLIMITED)
    return sweeper.answer()


def peel_symbols(codes: Array, effort: Effort) -> Answer | None:
    """The same where symbols pass for runs, in O(n); or None if it takes many questions.

    Fewer are then needed on runs. Giving up so pays on the family `ruler-lengths`.
    """
    questions = _FIRST_CREDIT + len(codes) // _SYMBOLS_FOR_A_QUESTION
    text, budget = RunText(codes, codes, PLAIN, PLAIN), _WORK_FOR_A_QUESTION * questions
    sweeper = _Sweeper(text, effort, budget, room=questions, most_put_off=1)
    try:
        sweeper.run(Round(len(codes) - 1, False, 0), questions)
    except OverBudgetError:
        return None
    return None if sweeper.sweep.tally[PUT_OFF] else sweeper.answer()


class _Sweeper:
    """Runs the sweep in slices, and watches what it costs.

    The budget is checked only between starts, but one start overruns it by O(m log m). Its end only
    moves left, so it asks fewer than m questions, and searches each tile at most once.
    """

    def __init__(
        self, text: RunText, effort: Effort, budget: float, room: int, most_put_off: int
    ) -> None:
        self._text, self._effort, self._budget = text, effort, budget
        self._cache = border_cache(text.keys)
        self.work = 0  # as `sweep_work` counts it
        self.sweep = Sweep(
            links=np.empty((2, room, 2), np.int32),
            found=np.empty(room, np.int32),
            put_off=np.empty((most_put_off, 2), np.int32),
            tally=np.zeros(TALLY_SIZE, np.int64),
        )

    def run(self, plan: Round, credit: int) -> None:
        """Take the rest of a round's starts, beginning with a credit of so many questions."""
        tally, work_before = self.sweep.tally, self.work
        tally[CREDIT] = credit
        while tally[DONE] < plan.stop and tally[PUT_OFF] < len(self.sweep.put_off):
            share = int(tally[DONE]) / plan.stop
            self._effort.progress(share)
            expected = self.work
            if plan.resumes and share:  # The others are likely to cost as much each.
                expected = work_before + int((self.work - work_before) / share)
            if expected >= self._budget:
                raise OverBudgetError
            pause = self.work + math.ceil(min(_WORK_IN_SLICE, self._budget / _CHECKS))
            self.work = sweep_starts(self._text, self._cache, self.sweep, plan, pause)

    def answer(self) -> Answer:
        """The longest unbordered factors that were found."""
        tally, offsets = self.sweep.tally, self._text.offsets
        starts = np.sort(self.sweep.found[: tally[FOUND]]).astype(np.int64)
        return Answer(int(tally[BEST]), offsets[starts] if len(offsets) else starts)

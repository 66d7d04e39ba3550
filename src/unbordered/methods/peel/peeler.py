"""Runs the array's peeling loop in slices, and watches what it costs."""

import math
from collections.abc import Callable

import numpy as np

from unbordered.border_search import BorderSearch
from unbordered.methods.peel.frontier import Jobs, Memory, peel_jobs
from unbordered.methods.peel.inheriting import Heirs, peel_heirs
from unbordered.methods.peel.jumps import jumps
from unbordered.runtime.arrays import Int32Array, frozen
from unbordered.runtime.effort import Effort
from unbordered.structures.run_text import RunText
from unbordered.structures.successors import successors
from unbordered.structures.suffix_array import suffix_array
from unbordered.structures.suffix_index import suffix_index

_QUERIES_IN_SLICE = 1 << 20


class OverBudgetError(Exception):
    """The work passed the budget."""


class Peeler:
    """Peels starts of one text of two or more runs, and keeps what it learns between calls.

    A budget of q allows O((q + m) log m) work, and then `OverBudgetError` is raised. So it buys q
    queries of tiles, but only q / log m of the index, which take O(log^2 m) each.

    It uses one core: a second peeler would have to learn again what the first remembers.
    """

    def __init__(self, text: RunText, effort: Effort, budget: float = math.inf) -> None:
        self.text = text
        self.work = 0  # as `work_done` counts it
        self.search = BorderSearch(text, lambda: suffix_index(text), effort.index_at_once)
        self._budget = budget
        self._effort = effort
        self._memory = Memory(self.search.cache, jumps(len(text.keys)), np.zeros(1, np.int64))

    def peel(self, starts: Int32Array, keys: Int32Array, frontiers: Int32Array) -> Int32Array:
        """The last run of the longest unbordered factor from each start, up to its frontier.

        The arguments are those of `Jobs`.
        """
        return self._run(peel_jobs, Jobs(frozen(starts), frozen(keys), frontiers.copy()))

    def peel_every_start(self) -> Int32Array:
        """The same from the start of every run but the last."""
        links = successors(self.text, suffix_array(self.text.keys))
        count = len(self.text.keys) - 1
        heirs = Heirs(np.empty(count, np.int32), links, np.empty(count, np.int64))
        return self._run(peel_heirs, heirs)

    def _run(self, advance: Callable[..., int], jobs: Jobs | Heirs) -> Int32Array:
        """The budget is checked only between starts, but one start overruns it by O(m log m).

        Its frontier only moves left, so it makes fewer than m queries. Its landmarks stay the
        same, so it searches each tile at most once, and those add up to O(m) at each level.
        """
        offsets, done, count = self.text.offsets, self._memory.done, len(jobs.frontiers)
        done[0] = 0
        while done[0] < count:
            index = self.search.index()
            budget = self._budget if index is None else self._budget / len(offsets).bit_length()
            if self.work >= budget:
                raise OverBudgetError
            self._effort.progress(int(done[0]) / count)
            pause = math.ceil(min(self.work + _QUERIES_IN_SLICE, budget))
            self.work = advance(self.text, index, self._memory, jobs, pause)
        return jobs.frontiers

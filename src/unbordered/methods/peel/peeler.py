"""Runs the peeling loop in slices, and watches what it costs."""

import math

import numpy as np

from unbordered.jit import Int32Array, frozen
from unbordered.methods.peel.frontier import (
    BEST,
    DONE,
    QUERIES,
    SEARCHED_PER_QUERY,
    Jobs,
    Memory,
    peel_with_index,
    peel_with_tiles,
)
from unbordered.methods.peel.jumps import jumps
from unbordered.methods.peel.trails import trails
from unbordered.methods.workers import Effort
from unbordered.structures.border_index import BorderIndex, border_index
from unbordered.structures.grams import grams
from unbordered.structures.long_borders import border_cache
from unbordered.structures.run_text import RunText
from unbordered.structures.suffix_index import suffix_index

_QUERIES_IN_SLICE = 1 << 20

#: From so many runs on, one start in TRIAL_SHARE is peeled first, to see if a start is COSTLY.
TRIAL_FROM = 1 << 14
TRIAL_SHARE = 64
COSTLY = 24


def tile_allowance(runs: int) -> int:
    """How many runs tiles may search before an index is built: about what building it costs."""
    return 100 * runs * runs.bit_length()


class OverBudgetError(Exception):
    """The work passed the budget."""


class Peeler:
    """Peels starts of one text of two or more runs, and keeps what it learns between calls.

    It uses one core: a second peeler would have to learn again what the first remembers.
    """

    def __init__(self, text: RunText, effort: Effort, budget: float = math.inf) -> None:
        self.text = text
        self.best = 0
        self.index: BorderIndex | None = None
        self.budget = budget
        self._effort = effort
        self._memory = Memory(
            border_cache(grams(text.keys)), jumps(len(text.keys)), trails(), np.zeros(3, np.int64)
        )

    @property
    def queries(self) -> int:
        """Border queries made so far."""
        return int(self._memory.tally[QUERIES])

    @property
    def searched(self) -> int:
        """Runs searched for tiles so far."""
        return int(self._memory.borders.tiles.searched[0])

    @property
    def work(self) -> int:
        """Queries and searching so far, counted in queries."""
        return self.queries + self.searched // SEARCHED_PER_QUERY

    def reaching(self) -> int:
        """How many runs, from the first, start early enough to reach `best`."""
        offsets = self.text.offsets
        return int(offsets[:-2].searchsorted(offsets[-1] - self.best, side="right"))

    def from_run_starts(self, first: int, stop: int, give_up: bool) -> Int32Array:
        """The last run of the longest unbordered factor from the start of each of these runs.

        With `give_up`, a start that falls short of `best` gets NO_RUN, and `best` follows along.
        """
        starts = frozen(np.arange(first, stop, dtype=np.int32))
        frontiers = np.full(len(starts), len(self.text.codes) - 1, np.int32)
        return self._run(Jobs(starts, self.text.keys[first:stop], frontiers, give_up))

    def from_inside(
        self, starts: Int32Array, keys: Int32Array, frontiers: Int32Array
    ) -> Int32Array:
        """The same from inside runs; the arguments are those of `Jobs`."""
        return self._run(Jobs(frozen(starts), frozen(keys), frontiers.copy(), False))

    def _run(self, jobs: Jobs) -> Int32Array:
        text, tally = self.text, self._memory.tally
        tally[DONE], tally[BEST] = 0, self.best
        while tally[DONE] < len(jobs.starts):
            if self.work >= self.budget:
                raise OverBudgetError
            self._effort.progress(min(int(jobs.starts[tally[DONE]]) / self.reaching(), 1))
            if self.index is None and self.searched >= tile_allowance(len(text.codes)):
                self.index = border_index(suffix_index(text))
            pause = int(min(self.work + _QUERIES_IN_SLICE, self.budget))
            if self.index is None:
                peel_with_tiles(text, self._memory, jobs, pause)
            else:
                peel_with_index(text, self.index, self._memory, jobs, pause)
            self.best = int(tally[BEST])
        return jobs.frontiers

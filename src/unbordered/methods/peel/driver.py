"""Runs the peeling loop in slices, and watches what it costs."""

import math

import numpy as np

from unbordered.jit import Int32Array, frozen
from unbordered.methods.answer import Answer
from unbordered.methods.peel.frontier import (
    BEST,
    DONE,
    QUERIES,
    SEARCHED_PER_QUERY,
    Jobs,
    peel_with_index,
    peel_with_tiles,
)
from unbordered.methods.peel.jumps import jumps
from unbordered.methods.peel.trails import trails
from unbordered.methods.workers import Effort
from unbordered.structures.border_index import BorderIndex, border_index
from unbordered.structures.grams import grams
from unbordered.structures.run_text import NO_RUN, RunText
from unbordered.structures.suffix_index import suffix_index
from unbordered.structures.tiles import tiles

_QUERIES_IN_SLICE = 1 << 20


def tile_allowance(runs: int) -> int:
    """How many runs tiles may search before an index is built: about what building it costs."""
    return 100 * runs * runs.bit_length()


class Peeler:
    """Peels starts of one text of two or more runs, and keeps what it learns between calls."""

    def __init__(self, text: RunText, effort: Effort, budget: float = math.inf) -> None:
        self.text = text
        self.index: BorderIndex | None = None
        self._effort = effort
        self._budget = budget
        self._tiles = tiles(grams(text.keys))
        self._jumps = jumps(len(text.codes), trails())
        self._tally = np.zeros(3, np.int64)

    @property
    def queries(self) -> int:
        """Border queries made so far."""
        return int(self._tally[QUERIES])

    @property
    def work(self) -> int:
        """Queries and searching so far, counted in queries."""
        return self.queries + int(self._tiles.searched[0]) // SEARCHED_PER_QUERY

    def longest(self) -> Answer | None:
        """Every longest unbordered factor, or None if the budget runs out."""
        jobs = self._from_run_starts(give_up=True)
        if not self._run(jobs):
            return None
        offsets, length = self.text.offsets, int(self._tally[BEST])
        found = np.flatnonzero(jobs.frontiers != NO_RUN)
        starts = offsets[found]
        return Answer(length, starts[offsets[jobs.frontiers[found] + 1] - starts == length])

    def last_runs(self) -> Int32Array:
        """For each run but the last, where the longest unbordered factor from its start ends."""
        jobs = self._from_run_starts(give_up=False)
        self._run(jobs)
        return jobs.frontiers

    def shorten(self, starts: Int32Array, likes: Int32Array, frontiers: Int32Array) -> Int32Array:
        """The same from inside runs; the arguments are those of `Jobs`."""
        jobs = Jobs(frozen(starts), frozen(likes), frontiers.copy(), False)
        self._run(jobs)
        return jobs.frontiers

    def _from_run_starts(self, give_up: bool) -> Jobs:
        last = len(self.text.codes) - 1
        starts = frozen(np.arange(last, dtype=np.int32))
        return Jobs(starts, self.text.keys[:last], np.full(last, last, np.int32), give_up)

    def _run(self, jobs: Jobs) -> bool:
        text, tally = self.text, self._tally
        tally[DONE] = tally[BEST] = 0
        while tally[DONE] < len(jobs.starts):
            if self.work >= self._budget:
                return False
            if self.index is None and self._tiles.searched[0] >= tile_allowance(len(text.codes)):
                self.index = border_index(suffix_index(text))
            pause = int(min(self.work + _QUERIES_IN_SLICE, self._budget))
            if self.index is None:
                peel_with_tiles(text, self._tiles, self._jumps, jobs, tally, pause)
            else:
                peel_with_index(text, self._tiles, self.index, self._jumps, jobs, tally, pause)
            self._effort.progress(tally[DONE] / len(jobs.starts))
        return True


def peel(text: RunText, effort: Effort) -> Answer:
    """Every longest unbordered factor. Near-linear as measured; O(m^2 log^2 m) as proven."""
    answer = Peeler(text, effort).longest()
    assert answer is not None  # There is no budget to run out.
    return answer

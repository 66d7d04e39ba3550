"""Algorithm 1: one stage for each block of end runs, then the short factors."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from unbordered.methods.answer import Answer, answer_from
from unbordered.methods.blocks.candidates import Candidates, candidates
from unbordered.methods.blocks.long_borders import SURVIVED, Verdicts, remove_long_bordered
from unbordered.methods.blocks.short_factors import SHORT_BLOCKS, longest_short_factors
from unbordered.methods.blocks.tables import Block
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.threads import ordered_map
from unbordered.structures.occurrences import OccurrenceIndex, occurrence_index
from unbordered.structures.run_text import NO_RUN, RunText, mirrored
from unbordered.structures.suffix_index import SuffixIndex, suffix_index

_THREADS_FROM = 2000  # runs
_STAGES_SHARE = 0.9  # of the progress bar


class Stage(NamedTuple):
    """What one stage found."""

    candidates: Candidates
    verdicts: Verdicts
    starts: Int64Array  # survivor -> its first run
    sizes: Int64Array  # survivor -> its length

    def enter(self, sizes: Int64Array) -> None:
        """Raise the longest length known from each run to that of its survivor."""
        sizes[self.starts] = np.maximum(sizes[self.starts], self.sizes)


@dataclass
class Stages:
    """The stages of one text. They are independent, but for sharing the best length so far."""

    text: RunText
    size: int
    index: SuffixIndex
    mirror: OccurrenceIndex
    best: int = 1  # while it is 1, nothing is skipped

    @classmethod
    def of(cls, text: RunText, size: int) -> "Stages":
        """Index the text for blocks of `size` runs."""
        return cls(text, size, suffix_index(text), occurrence_index(mirrored(text)))

    def blocks(self) -> Iterator[Block]:
        """The blocks that have a stage, from the right, where the longest factors can end.

        One that ends too early to reach `best` is skipped, which pays on the family `stairs`.
        """
        runs = len(self.text.codes)
        for first in reversed(range(SHORT_BLOCKS * self.size, runs, self.size)):
            last = min(first + self.size, runs) - 1
            if self.text.offsets[last + 1] >= self.best:
                yield Block(first, last, self.size)

    def run(self, block: Block) -> Stage:
        """For each run of `block`, the longest unbordered candidate that ends with it.

        Starts that are too late to reach `best` are skipped, which pays on `split-period`.
        """
        offsets = self.text.offsets
        reaching = int(offsets.searchsorted(offsets[block.last + 1] - self.best, side="right"))
        count = min(reaching, block.first - (SHORT_BLOCKS - 1) * block.size)
        found = candidates(self.text, self.index, block, count)
        firsts = np.flatnonzero(found.ends != NO_RUN)
        ends = found.ends[firsts]
        verdicts = remove_long_bordered(self.text, self.mirror, block.size, firsts, ends)
        kept = np.flatnonzero(verdicts.fates == SURVIVED)
        starts, lasts = verdicts.starts[kept], verdicts.ends[kept]
        return Stage(found, verdicts, starts, offsets[lasts + 1] - offsets[starts])


def blocks(text: RunText, effort: Effort, size: int | None = None, *, skip: bool = True) -> Answer:
    """Every longest unbordered factor. Blocks have `size` runs, by default floor(sqrt(m)).

    Without `skip`, every stage and every start is worked through, as in the paper.
    """
    runs = len(text.codes)
    size = size or math.isqrt(runs)
    sizes = np.zeros(runs, np.int64)
    workers = effort.workers if runs >= _THREADS_FROM else 1
    if runs > SHORT_BLOCKS * size:
        stages = Stages.of(text, size)
        for done, stage in enumerate(ordered_map(stages.run, stages.blocks(), workers)):
            stage.enter(sizes)
            if skip:
                stages.best = int(stage.sizes.max(initial=stages.best))
            left = max(runs - int(text.offsets.searchsorted(stages.best)), 1)
            effort.progress(_STAGES_SHARE * (1 - max(0, 1 - done * size / left) ** 2))

    def progress(share: float) -> None:
        effort.progress(_STAGES_SHARE + (1 - _STAGES_SHARE) * share)

    longest_short_factors(text, size, sizes, Effort(workers, progress), skip=skip)
    return answer_from(text, sizes)

"""The longest unbordered factors by peeling."""

import math

import numpy as np

from unbordered.methods.answer import Answer
from unbordered.methods.peel.first_frontiers import first_frontiers
from unbordered.methods.peel.frontier import ENOUGH
from unbordered.methods.peel.peeler import Peeler
from unbordered.runtime.threads import Effort
from unbordered.structures.run_text import NO_RUN, RunText

_IN_FIRST_ROUND = 2  # queries for each start


def peel(text: RunText, effort: Effort, budget: float = math.inf) -> Answer:
    """Every longest unbordered factor. Near-linear as measured; O(m^2 log^2 m) as proven.

    A longest factor nearly always lies within a border or two of its start's first frontier. So a
    first round of a few queries a start finds a length at which the second can drop most starts.
    That pays on the family `doubled`.

    Raises `OverBudgetError` once the work, counted in queries, passes `budget`.
    """
    peeler, offsets = Peeler(text, effort, budget), text.offsets
    starts, lasts = np.arange(len(text.codes) - 1, dtype=np.int32), first_frontiers(text)
    for most in (_IN_FIRST_ROUND, ENOUGH):
        lasts = peeler.peel(starts, text.keys.take(starts), lasts, give_up=True, most=most)
        kept = np.flatnonzero(lasts != NO_RUN)
        kept = kept[offsets.take(lasts[kept] + 1) - offsets.take(starts[kept]) >= peeler.best]
        starts, lasts = starts[kept], lasts[kept]
    return Answer(peeler.best, offsets[starts])

"""The longest unbordered factors by peeling."""

import math

import numpy as np

from unbordered.methods.answer import Answer
from unbordered.methods.peel.bounds import frontiers
from unbordered.methods.peel.peeler import Peeler
from unbordered.runtime.threads import Effort
from unbordered.structures.run_text import NO_RUN, RunText


def peel(text: RunText, effort: Effort, budget: float = math.inf) -> Answer:
    """Every longest unbordered factor. Near-linear as measured; O(m^2 log^2 m) as proven.

    Raises `OverBudgetError` once the work, counted in queries, passes `budget`.
    """
    peeler, offsets = Peeler(text, effort, budget), text.offsets
    starts = np.arange(len(text.codes) - 1, dtype=np.int32)
    lasts = peeler.peel(starts, text.keys[:-1], frontiers(text), give_up=True)
    found = np.flatnonzero(lasts != NO_RUN)
    places = offsets[found]
    return Answer(peeler.best, places[offsets[lasts[found] + 1] - places == peeler.best])

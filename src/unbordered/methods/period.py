"""Period first: no unbordered factor is longer than the period, and usually one is that long."""

import numpy as np

from unbordered.methods.answer import Answer
from unbordered.methods.conjugates import unbordered_rotations
from unbordered.raw_search.whole_text import period_of
from unbordered.runtime.effort import Effort
from unbordered.structures.raw_text import RawArrays, length_of, stretch_of


def period_first(raw: RawArrays, effort: Effort) -> Answer | None:
    """The answer if some factor as long as the period is unbordered, or else None. O(m log m).

    Each such factor is a rotation of the first. The text has two runs or more.
    """
    period = period_of(raw, effort)
    latest = length_of(raw) - period
    starts = unbordered_rotations(stretch_of(raw, 0, period), latest, effort)
    if not len(starts):
        return None
    # They recur in each later period. Only the last round can be cut short by the text's end.
    rounds = (latest - int(starts[0])) // period
    whole = (starts + period * np.arange(rounds, dtype=np.int64)[:, None]).ravel()
    rest = starts[: starts.searchsorted(latest - period * rounds, side="right")] + period * rounds
    return Answer(period, np.concatenate([whole, rest]))

"""Period first: no unbordered factor is longer than the period, and usually one is that long."""

from unbordered.methods.answer import Recurring, Starts
from unbordered.methods.conjugates import unbordered_rotations
from unbordered.raw_search.whole_text import period_of
from unbordered.runtime.effort import Effort
from unbordered.structures.raw_text import RawArrays, length_of, stretch_of


def period_first(raw: RawArrays, effort: Effort) -> tuple[int, Starts | Recurring] | None:
    """The answer if some factor as long as the period is unbordered, or else None. O(m log m).

    Each such factor is a rotation of the first. The text has two runs or more.
    """
    period = period_of(raw, effort)
    latest = length_of(raw) - period
    starts = unbordered_rotations(stretch_of(raw, 0, period), latest, effort)
    if not len(starts):
        return None
    return period, starts if latest < period else Recurring(starts, period, latest)

"""Period first: no unbordered factor is longer than the period, and usually one is that long."""

import numpy as np

from unbordered.border_search.sliding import unbordered_windows
from unbordered.methods.answer import Answer
from unbordered.runtime.threads import Effort
from unbordered.structures.border_arrays import border_arrays
from unbordered.structures.periods import periods
from unbordered.structures.run_text import RunText


def period_first(text: RunText, effort: Effort) -> Answer | None:
    """The answer if some factor as long as the period is unbordered, or else None. O(m log m).

    Each such factor is a rotation of the first. One that starts with a run and does not end with
    its first symbol also ends with a run, and has as many runs as the period has on a circle.
    """
    count, offsets = len(text.codes), text.offsets
    period, _ = periods(text, 0, count - 1, border_arrays(count))
    touched, latest = int(offsets.searchsorted(period)), int(offsets[-1]) - period
    # If the period ends with its first symbol, run 0 is only the end of a run of the circle.
    first = int(text.codes[touched - 1] == text.codes[0])
    tested = range(first, min(touched, int(offsets.searchsorted(latest, side="right"))))
    starts = offsets[unbordered_windows(text, touched - first, tested, effort)]
    if not len(starts):
        return None
    # They recur in each later period. Only the last round can be cut short by the text's end.
    rounds = (latest - int(starts[0])) // period
    whole = (starts + period * np.arange(rounds, dtype=np.int64)[:, None]).ravel()
    rest = starts[: starts.searchsorted(latest - period * rounds, side="right")] + period * rounds
    return Answer(period, np.concatenate([whole, rest]))

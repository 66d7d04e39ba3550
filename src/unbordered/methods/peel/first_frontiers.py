"""Where peeling can begin: from any start, a factor longer than the rest's period is bordered."""

import numpy as np

from unbordered.runtime.arrays import Int32Array, frozen
from unbordered.structures.periods import prefix_shifts
from unbordered.structures.run_text import RunText


def first_frontiers(text: RunText) -> Int32Array:
    """For each run but the last, the run before the cut of its suffix's longest border. O(m).

    Beginning there, and not at the text's end, pays for peel on the family `fibonacci`.
    """
    codes, keys = frozen(text.codes[::-1].copy()), frozen(text.keys[::-1].copy())
    shifts = prefix_shifts(text._replace(codes=codes, keys=keys))[:0:-1]
    return np.add(shifts, np.arange(-1, len(shifts) - 1, dtype=np.int32))

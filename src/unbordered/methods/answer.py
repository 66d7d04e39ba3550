"""What every method returns."""

from typing import NamedTuple

import numpy as np

from unbordered.jit import Int64Array
from unbordered.structures.run_text import RunText


class Answer(NamedTuple):
    """The longest unbordered factors of a text of two or more runs."""

    length: int
    starts: Int64Array  # ascending positions


def answer_from(text: RunText, sizes: Int64Array) -> Answer:
    """The answer, given for each run the longest unbordered factor found from its start."""
    length = int(sizes.max())
    return Answer(length, text.offsets[np.flatnonzero(sizes == length)])

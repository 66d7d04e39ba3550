"""What every method returns."""

from typing import NamedTuple, TypeAlias

import numpy as np

from unbordered.runtime.arrays import Int64Array
from unbordered.structures.run_text import RunText

Starts: TypeAlias = Int64Array | list[int] | range
#: A length, its starts, and the name of the method or step that found them.
Found: TypeAlias = tuple[int, Starts, str]


class Answer(NamedTuple):
    """The longest unbordered factors of a text of two or more runs."""

    length: int
    starts: Int64Array  # ascending positions


def answer_from(text: RunText, sizes: Int64Array) -> Answer:
    """The answer, given the length of the longest unbordered factor found from each run."""
    length = int(sizes.max())
    return Answer(length, text.offsets[np.flatnonzero(sizes == length)])

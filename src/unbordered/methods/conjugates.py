"""The unbordered rotations of a text."""

import numpy as np

from unbordered.border_search.sliding import unbordered_windows
from unbordered.methods.anchor import anchored
from unbordered.runtime.arrays import Int64Array, frozen
from unbordered.runtime.threads import Effort
from unbordered.structures.raw_text import PLAIN, RawArrays, as_plain, length_of
from unbordered.structures.run_text import RunText, run_text

_MOST_SYMBOLS = 2048
_ONE_THREAD = Effort()


def few_rotations(raw: RawArrays) -> Int64Array | None:
    """Their starts, ascending, by the default's first step; None for a text that is too long.

    The rotations are the factors of n symbols in the text followed by all but its last symbol.
    That has the period n, so no unbordered factor of it is longer.
    """
    length = length_of(raw)
    if length > _MOST_SYMBOLS:
        return None
    codes = as_plain(raw)
    found = anchored((frozen(np.concatenate([codes, codes[:-1]])), PLAIN, PLAIN), _ONE_THREAD)
    if found is None:
        return None
    longest, starts, _ = found
    return np.array(starts if longest == length else [], np.int64)


def unbordered_rotations(text: RunText) -> Int64Array:
    """Their starts, ascending, for a text of two or more runs. O(m log m).

    A rotation from inside a run of the circular text ends as it starts, so only the circle's
    runs are tried: each as a factor of the circle written twice.
    """
    codes, lengths, starts = text.codes, text.lengths.copy(), text.offsets[:-1]
    if codes[0] == codes[-1]:
        lengths[-1] += lengths[0]
        codes, lengths, starts = codes[1:], lengths[1:], starts[1:]
    circle = run_text(codes, lengths, starts)
    # Border queries read codes and keys only; the doubled offsets might not fit in 64 bits.
    twice = circle._replace(codes=frozen(np.tile(codes, 2)), keys=frozen(np.tile(circle.keys, 2)))
    return starts[unbordered_windows(twice, len(codes), range(len(codes)), Effort())]

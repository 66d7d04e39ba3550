"""The unbordered rotations of a text."""

import numpy as np

from unbordered.border_search.sliding import unbordered_turns
from unbordered.methods.anchor import anchored
from unbordered.runtime.arrays import Int64Array, frozen
from unbordered.runtime.effort import Effort
from unbordered.structures.raw_text import (
    PLAIN,
    RawArrays,
    as_plain,
    as_runs,
    length_of,
)
from unbordered.structures.run_text import (
    narrow_codes,
    ordered_keys,
    small_codes,
    symbols_for_runs,
)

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


def unbordered_rotations(raw: RawArrays, latest: int, effort: Effort) -> Int64Array:
    """Their starts up to `latest`, ascending. O(m log m), and O(n) more for a plain text.

    A rotation from inside a run of the circular text ends as it starts, so only the circle's runs
    are tried.
    """
    if (codes := symbols_for_runs(raw)) is not None:
        return unbordered_turns(codes, codes, min(len(codes), latest + 1), effort)
    codes, lengths, offsets = as_runs(raw)
    starts = offsets[:-1]
    if len(codes) < 2:
        return starts[:0]
    if codes[0] == codes[-1]:
        codes, starts = codes[1:], starts[1:]
        lengths = np.append(lengths[1:-1], lengths[-1] + lengths[0])
    codes, count = narrow_codes(small_codes(codes)), int(starts.searchsorted(latest, side="right"))
    return starts[unbordered_turns(codes, ordered_keys(codes, lengths), count, effort)]

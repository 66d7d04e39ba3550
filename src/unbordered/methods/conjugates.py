"""The unbordered rotations of a text."""

import numpy as np

from unbordered.jit import Array, Int64Array, frozen, kernel
from unbordered.structures.grams import grams
from unbordered.structures.long_borders import BorderCache, border_cache, long_border
from unbordered.structures.run_text import NO_RUN, RunText, run_text, whole_runs
from unbordered.structures.short_borders import short_border, tiny_border

_STARTS_IN_SLICE = 1 << 20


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
    cache, unbordered = border_cache(grams(twice.keys)), np.zeros(len(codes), np.bool_)
    for first in range(0, len(codes), _STARTS_IN_SLICE):
        _try_starts(twice, cache, first, min(first + _STARTS_IN_SLICE, len(codes)), unbordered)
    return starts[unbordered]


@kernel
def _try_starts(twice: RunText, cache: BorderCache, first: int, stop: int, found: Array) -> None:
    for start in range(first, stop):
        factor = whole_runs(twice, start, start + len(found) - 1)
        found[start] = (
            tiny_border(twice, factor) == NO_RUN
            and short_border(twice, factor) == NO_RUN
            and long_border(twice, cache, factor) == NO_RUN
        )

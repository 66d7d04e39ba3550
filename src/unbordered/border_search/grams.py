"""Packs the keys of several runs into one word, a *gram*, so that they are compared at once.

In a text with few different runs, comparing one run rules out few places. In abaabababb, the first
run recurs twice, but its gram of four runs, abaab, does not recur at all. That pays on the
family `tribonacci`.
"""

from typing import NamedTuple

import numpy as np

from unbordered.border_search.lanes import LANE_INNER
from unbordered.runtime.arrays import Array, Int32Array, frozen

_SLICE = 1 << 16


class Grams(NamedTuple):
    """4 bytes a run."""

    packed: Array  # run -> the keys of `span` runs from it
    span: int  # a power of two, at most 16


def grams(keys: Int32Array) -> Grams:
    """Pack as many keys as fit. O(m)."""
    bits, span = max(int(keys.max()).bit_length(), 1), 1
    packed = keys.astype(np.uint32)
    while 2 * span * bits <= 32 and span < LANE_INNER // 2:  # It must fit in the smallest landmark.
        for at in range(0, len(packed) - span, _SLICE):  # Slices stay in the processor's cache.
            following = packed[at + span : at + span + _SLICE] << np.uint32(span * bits)
            packed[at : at + len(following)] |= following
        span *= 2
    return Grams(frozen(packed), span)

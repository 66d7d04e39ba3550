"""Hashes the keys of several runs to one small number, a *gram*, so that they are screened at once.

In a text with few different runs, comparing one run rules out few places. In abaabababb, the first
run recurs twice, but its gram of four runs, abaab, does not recur at all. Equal grams prove
nothing, so their runs are then compared. That pays on the family `tribonacci`.
"""

from typing import NamedTuple

import numpy as np

from unbordered.border_search.lanes import LANE_INNER
from unbordered.runtime.arrays import Array, frozen
from unbordered.runtime.kernels import kernel

#: How many values a gram can have.
DIFFERENT_GRAMS = 1 << 16

_BITS = DIFFERENT_GRAMS - 1
_MIXER = 0x9E37  # 2^16 over the golden ratio
_WIDE_MIXER = np.uint32(0x9E3779B1)  # 2^32 over it


class Grams(NamedTuple):
    """2 bytes a run."""

    hashes: Array  # run -> a hash of the keys of `span` runs from it, if there are so many
    span: int  # a power of two, at most 16


def grams(keys: Array) -> Grams:
    """Hash as many keys as the smallest landmark has. O(m)."""
    hashes, span = _in_16_bits(keys), 1
    while span < LANE_INNER // 2:
        halves, hashes = frozen(hashes), np.empty_like(hashes)
        _join(halves, halves[span:], hashes)
        span *= 2
    return Grams(frozen(hashes), span)


def _in_16_bits(keys: Array) -> Array:
    """Every bit of a key counts, since some keys differ only in their high bits."""
    if int(keys.max(initial=0)) >= DIFFERENT_GRAMS:
        keys = keys.astype(np.uint32) * _WIDE_MIXER >> 16
    return keys.astype(np.uint16)


@kernel
def _join(firsts: Array, seconds: Array, hashes: Array) -> None:
    for at in range(len(seconds)):
        mixed = (firsts[at] * _MIXER + seconds[at]) & _BITS
        hashes[at] = mixed ^ mixed >> 7
    for at in range(len(seconds), len(hashes)):
        hashes[at] = 0

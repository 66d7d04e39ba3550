"""Packs the keys of several runs into each word: a *gram*.

In a text with few different runs, comparing one run rules out few places. Comparing a gram
compares up to 16 runs at once, exactly.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Array, Int32Array, frozen
from unbordered.runtime.kernels import inline_kernel
from unbordered.structures.comparing import matches


class Grams(NamedTuple):
    """4 bytes a run."""

    packed: Array  # run -> the keys of `span` runs from it
    span: int  # a power of two, at most 16


def grams(keys: Int32Array) -> Grams:
    """Pack as many keys as fit. O(m)."""
    bits, span = max(int(keys.max()).bit_length(), 1), 1
    packed = keys.astype(np.uint32)
    while 2 * span * bits <= 32 and span < 16:
        packed[:-span] |= packed[span:] << np.uint32(span * bits)
        span *= 2
    return Grams(frozen(packed), span)


@inline_kernel
def agreeing(words: Grams, origin: int, at: int, offset: int) -> int:
    """Bit b says that the grams `offset` runs after `origin` and after at + b are equal."""
    return matches(words.packed, at + offset, words.packed[origin + offset])

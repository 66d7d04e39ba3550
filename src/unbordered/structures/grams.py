"""Several runs packed into each word, and borders of middling size found by looking at those.

In a text with few different runs, comparing one run rules out few places. Comparing a gram
compares up to 32 at once, exactly.
"""

from typing import NamedTuple

import numpy as np

from unbordered.jit import Array, Int32Array, frozen, inline_kernel
from unbordered.jit.machine import LANES, highest_bit, reverse_lanes
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit
from unbordered.structures.search import common_after, common_before, matches
from unbordered.structures.short_borders import SHORT_INNER

#: The most inner runs that a middling border has.
MIDDLING_INNER = 512


class Grams(NamedTuple):
    """4 bytes a run."""

    packed: Array  # run -> the keys of `span` runs from it
    span: int  # a power of two, at most 32


def grams(keys: Int32Array) -> Grams:
    """Pack as many keys as fit. O(m)."""
    bits, span = max(int(keys.max()).bit_length(), 1), 1
    packed = keys.astype(np.uint32)
    while 2 * span * bits <= 32:
        packed[:-span] |= packed[span:] << np.uint32(span * bits)
        span *= 2
    return Grams(frozen(packed), span)


@inline_kernel
def agreeing(words: Grams, origin: int, at: int, offset: int) -> int:
    """Bit b says that the grams `offset` runs after `origin` and after at + b are equal."""
    return matches(words.packed, at + offset, words.packed[origin + offset])


@inline_kernel
def middling_border(text: RunText, words: Grams, factor: Factor) -> int:
    """The cut of the shortest border that is longer than short but not long, or NO_RUN.

    Each place that fails shows where the start differs, and that gram then screens the rest.
    """
    origin, last = factor.first + 1, factor.last
    lowest = max(origin, last - MIDDLING_INNER - 1)
    witness, back = SHORT_INNER - words.span, last - words.span
    cut, misfit = last - SHORT_INNER - 2, NO_RUN
    while cut >= lowest:
        base = cut - LANES + 1  # Lane b stands for the cut base + b.
        cuts = agreeing(words, origin, base + 1, witness)
        if cuts:
            cuts &= agreeing(words, origin, base + 1, 0)
            cuts &= reverse_lanes(agreeing(words, back, origin + back - cut - 1, 0))
        if not cuts:
            cut -= LANES
            continue
        cut = base + highest_bit(cuts)
        if cut < lowest:
            break
        inner, skip = last - cut - 1, 1
        common = common_after(text.keys, origin, cut + 1, inner)
        if common < inner:
            witness = max(common + 1 - words.span, 0)
            back = min(cut + 1 + common, last - words.span)
        elif ends_fit(text, factor, cut):
            return cut
        else:
            period, misfit = misfit - cut, cut
            if 0 < 2 * period <= inner:
                # While both sides keep this period, the ends go on not fitting.
                skip = common_before(text.keys, cut + 1, cut + 1 + period, cut - lowest + 1)
                skip = common_after(text.keys, origin + inner, origin + inner - period, skip)
                if skip > 1:
                    misfit = NO_RUN
        cut -= max(skip, 1)
    return NO_RUN

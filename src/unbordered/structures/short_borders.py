"""Borders of a few runs, found by looking at all the places at once."""

from unbordered.jit import inline_kernel
from unbordered.jit.machine import LANES, highest_bit
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit
from unbordered.structures.search import common_after, matches

#: The most inner runs that a short border has.
SHORT_INNER = LANES


@inline_kernel
def short_border(text: RunText, factor: Factor) -> int:
    """The run in which the shortest border's suffix occurrence starts, if that border is short.

    Otherwise NO_RUN. O(1).
    """
    first, last = factor.first, factor.last
    if text.codes[first] == text.codes[last]:
        return last
    if last - first < 2:
        return NO_RUN
    if ends_fit(text, factor, last - 1):
        return last - 1
    # Lane b stands for the cut base + b, which has SHORT_INNER - b inner runs.
    base = last - SHORT_INNER - 1
    cuts = matches(text.keys, base + 1, text.keys[first + 1])
    cuts &= matches(text.keys, base + 2, text.keys[first + 2]) | 1 << (LANES - 1)
    while cuts:
        cut = base + highest_bit(cuts)
        if cut <= first:
            break
        inner = last - cut - 1
        if ends_fit(text, factor, cut) and (
            common_after(text.keys, first + 1, cut + 1, inner) == inner
        ):
            return cut
        cuts ^= 1 << (cut - base)
    return NO_RUN

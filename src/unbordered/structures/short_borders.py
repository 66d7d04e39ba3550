"""Borders of a few runs, found by looking at all the places at once."""

from unbordered.jit import inline_kernel
from unbordered.jit.machine import LANES, highest_bit, lanes_at_least, lanes_equal, reverse_lanes
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit
from unbordered.structures.search import common_after, matches

#: The most inner runs that a short border has.
SHORT_INNER = LANES


@inline_kernel
def tiny_border(text: RunText, factor: Factor) -> int:
    """The *cut* of a border of one or two runs: the run in which its suffix occurrence starts.

    NO_RUN if there is none.
    """
    if text.codes[factor.first] == text.codes[factor.last]:
        return factor.last
    if factor.last - factor.first > 1 and ends_fit(text, factor, factor.last - 1):
        return factor.last - 1
    return NO_RUN


@inline_kernel
def _plausible_cuts(text: RunText, factor: Factor, base: int) -> int:
    """The lanes whose border would have a long enough run at each end, and the right one next."""
    keys, first = text.keys, factor.first
    if base < 0 or first + 2 + LANES > len(keys):
        return (1 << LANES) - 1
    from_cut = lanes_at_least(keys, base, factor.first_key)
    from_cut &= lanes_equal(keys, base + 1, keys[first + 1])
    if not from_cut:
        return 0
    from_partner = lanes_at_least(keys, first + 2, factor.last_key)
    from_partner &= lanes_equal(keys, first + 1, keys[factor.last - 1])
    return from_cut & reverse_lanes(from_partner)


@inline_kernel
def short_border(text: RunText, factor: Factor) -> int:
    """The cut of the shortest border that is longer than tiny, if it is short; or NO_RUN. O(1)."""
    first, last = factor.first, factor.last
    base = last - SHORT_INNER - 1  # Lane b stands for the cut base + b.
    cuts = _plausible_cuts(text, factor, base)
    while cuts:
        cut = base + highest_bit(cuts)
        if cut <= first:
            break
        cuts ^= 1 << (cut - base)
        inner = last - cut - 1
        common = common_after(text.keys, first + 1, cut + 1, inner)
        if common < inner:
            cuts &= matches(text.keys, base + 1 + common, text.keys[first + 1 + common])
        elif ends_fit(text, factor, cut):
            return cut
    return NO_RUN

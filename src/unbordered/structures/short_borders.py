"""Borders of a few runs, found by looking at all the places at once."""

from unbordered.jit import inline_kernel
from unbordered.jit.machine import LANES, highest_bit, lanes_at_least, lanes_equal, reverse_lanes
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit
from unbordered.structures.search import common_after, matches

#: The most inner runs that a short border has.
SHORT_INNER = LANES


@inline_kernel
def _plausible_cuts(text: RunText, factor: Factor, base: int) -> int:
    """The lanes whose border would have a long enough run at each end, and the right one next."""
    keys, first = text.keys, factor.first
    from_cut = lanes_at_least(keys, base, factor.first_key)
    from_cut &= lanes_equal(keys, base + 1, keys[first + 1])
    from_partner = lanes_at_least(keys, first + 2, factor.last_key)
    from_partner &= lanes_equal(keys, first + 1, keys[factor.last - 1])
    return from_cut & reverse_lanes(from_partner)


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
    if base < 0 or first + 2 + LANES > len(text.keys):
        cuts = (1 << LANES) - 1
    else:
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

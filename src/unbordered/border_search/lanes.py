"""Finds borders of a few runs by trying 32 cuts at once, one in each *lane* of a vector."""

from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import (
    LANES,
    highest_bit,
    lanes_at_least,
    lanes_equal,
    reverse_lanes,
)
from unbordered.structures.comparing import common_after
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit

#: The most inner runs that a border found by lanes has.
LANE_INNER = LANES


@inline_kernel
def tiny_border(text: RunText, factor: Factor) -> int:
    """The cut of a border of one or two runs, or NO_RUN."""
    if text.codes[factor.first] == text.codes[factor.last]:
        return factor.last
    if factor.last - factor.first > 1 and ends_fit(text, factor, factor.last - 1):
        return factor.last - 1
    return NO_RUN


@inline_kernel
def _plausible_cuts(text: RunText, factor: Factor, base: int) -> int:
    """Screen 32 possible borders at once by their two outer runs at each end.

    Bit b is set if the border with its cut at run base + b survives. The two runs at the
    partner's end pay for the array of the family `stairs`, reversed.
    """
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
def lane_border(text: RunText, factor: Factor) -> int:
    """The cut of the shortest border with 1 to 32 inner runs, or NO_RUN. O(1)."""
    first, last = factor.first, factor.last
    base = last - LANE_INNER - 1  # Lane b stands for the cut base + b.
    cuts = _plausible_cuts(text, factor, base)
    while cuts:
        cut = base + highest_bit(cuts)
        if cut <= first:
            break
        cuts ^= 1 << (cut - base)
        inner = last - cut - 1
        equal = common_after(text.keys, first + 1, cut + 1, inner) == inner
        if equal and ends_fit(text, factor, cut):
            return cut
    return NO_RUN

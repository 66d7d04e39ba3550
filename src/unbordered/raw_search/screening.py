"""Compares the probes of a stretch at many places at once, to rule out most of them."""

import numpy as np

from unbordered.raw_search.budget import STRIDE, Search, charge, steps_left
from unbordered.raw_search.probes import GROUP, Probes, Stretch, in_use
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import bulk_kernel, inline_kernel
from unbordered.runtime.machine import LANES, lanes_equal, lowest_bit, reverse_lanes
from unbordered.structures.raw_text import RawText, is_encoded, same_item

_SPREAD = 8


@inline_kernel
def skip_ahead(
    text: RawText, search: Search, stretch: Stretch, probes: Probes, at: int, stop: int
) -> int:
    """Go on from `at` towards `stop`, 128 places at a time, past places that fail a probe."""
    stop = min(stop, stretch.end - probes.farthest)
    if at + STRIDE > stop:
        return at
    price = in_use(probes) // GROUP << is_encoded(text)
    strides = min(steps_left(search) // price + 1, (stop - at) // STRIDE)
    onward = _skip(text, stretch.origin, search.probes, in_use(probes), at, at + strides * STRIDE)
    charge(search, (onward - at) // STRIDE * price)
    return onward


@inline_kernel
def passing_probes(
    text: RawText, search: Search, stretch: Stretch, probes: Probes, at: int, places: int
) -> int:
    """Those of `places` that pass every probe. Bit b stands for the place at + b."""
    slot = in_use(probes)
    while places and slot:  # The later probes are those that told most.
        slot -= 1
        places &= passing(text, stretch, search.probes[slot], at)
    compared = in_use(probes) - slot
    charge(search, 1 + (2 * compared if is_encoded(text) else compared // 2))
    return places


@inline_kernel
def passing_spread(text: RawText, search: Search, stretch: Stretch, at: int) -> int:
    """Which of 32 places from `at` pass a few probes that are evenly spread."""
    codes, lengths, origin, places = text.codes, text.lengths, stretch.origin, -1
    charge(search, 1 + int(is_encoded(text)))
    farthest = min(stretch.size - 1, stretch.end - at - LANES)  # It is cut off at no place.
    if farthest < _SPREAD - 1:
        for probe in range(min(_SPREAD, stretch.size)):
            places &= passing(text, stretch, probe, at)
        return places
    for number in range(_SPREAD):
        probe = farthest * number // (_SPREAD - 1)
        places &= lanes_equal(codes, at + probe, codes[origin + probe])
    for number in range(0, _SPREAD if is_encoded(text) else 0, 2):
        probe = farthest * number // (_SPREAD - 1)
        places &= lanes_equal(lengths, at + probe, lengths[origin + probe])
    return places


@inline_kernel
def passing(text: RawText, stretch: Stretch, probe: int, at: int) -> int:
    """Which of 32 places from `at` pass one probe. Where the probe is cut off, the place passes."""
    cut_off = -1 << max(min(stretch.end - at - probe, LANES), 0)
    return same_item(text, stretch.origin + probe, at + probe) | cut_off


@inline_kernel
def passing_wall(text: RawText, stretch: Stretch, wall: int, at: int) -> int:
    """Which of 32 places from `at` put an equal item of the stretch on item `wall` of the text.

    The wall is where a long match failed. In a repeat, the places after it fail there too. That
    pays on the family `padded-with-footer`.
    """
    if not at + LANES <= wall < at + stretch.size:
        return -1
    return reverse_lanes(same_item(text, wall, stretch.origin + wall - at - LANES + 1))


@inline_kernel
def _probe_stride(array: Array, origin: int, probes: Int64Array, count: int, at: int) -> int:
    """How far from `at` the first place is that passes every probe in `array`; or 128."""
    low = high = -1
    for group in range(0, count, GROUP):
        first = second = third = fourth = -1
        for probe in range(GROUP):  # Unrolled, so that the masks combine in vector registers.
            offset = probes[group + probe]
            value, base = array[origin + offset], at + offset
            first &= lanes_equal(array, base, value)
            second &= lanes_equal(array, base + LANES, value)
            third &= lanes_equal(array, base + 2 * LANES, value)
            fourth &= lanes_equal(array, base + 3 * LANES, value)
        low &= first | second << LANES
        high &= third | fourth << LANES
    if low | high:
        return lowest_bit(low) if low else 2 * LANES + lowest_bit(high)
    return STRIDE


def _skip_in_python(
    text: RawText, origin: int, probes: Array, count: int, at: int, stop: int
) -> int:
    arrays = [np.asarray(array) for array in (text.codes, text.lengths) if len(array)]
    offsets, step = set(probes[:count].tolist()), 1 << 10
    while at + STRIDE <= stop:
        step = min(2 * step, (stop - at) // STRIDE * STRIDE, 1 << 17)
        passes = [np.ones(step, np.bool_) for _ in arrays]
        for array, passed in zip(arrays, passes, strict=True):
            for offset in offsets:
                passed &= array[at + offset : at + offset + step] == array[origin + offset]
        # Exactly as the compiled loop stops, so that both count the same steps.
        strides = [passed.reshape(-1, STRIDE) for passed in passes]
        if all(passed.any() for passed in passes):
            hit = np.logical_and.reduce([part.any(axis=1) for part in strides])
            if hit[row := int(hit.argmax())]:
                return at + row * STRIDE + max(int(part[row].argmax()) for part in strides)
        at += step
    return at


@bulk_kernel(_skip_in_python)
def _skip(text: RawText, origin: int, probes: Int64Array, count: int, at: int, stop: int) -> int:
    while at + STRIDE <= stop:
        lane = _probe_stride(text.codes, origin, probes, count, at)
        if lane < STRIDE and is_encoded(text):
            lane = max(lane, _probe_stride(text.lengths, origin, probes, count, at))
        if lane < STRIDE:
            return at + lane
        at += STRIDE
    return at

"""Finds a later copy of a stretch of a raw text, and so its borders, with no index and no encoding.

A few items of the stretch, the *probes*, are compared at many places at once, and only places that
pass are compared in full. Where one of those fails, the item that differed becomes a probe too.
So the probes soon suit the text, be it DNA or a bitmap that is nearly all zeros.

That is one pass on ordinary texts, but it has no good bound. So it counts its work in *steps* of a
few nanoseconds, and gives up when none are left.
"""

import numpy as np

from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import bulk_kernel, inline_kernel, kernel
from unbordered.runtime.machine import LANES, lanes_equal, lowest_bit, reverse_lanes
from unbordered.structures.raw_text import RawText, common_items, is_encoded, run_stop, same_item

#: In place of a place: there is none, or the steps ran out.
NOWHERE, GAVE_UP = -1, -2
#: A text of up to so many items is *short*: it has all the steps that it needs.
SHORT = 1024

_GROUP = 4  # Probes are compared so many at a time.
_MOST_PROBES = 24
_STRIDE = 4 * LANES
_OFTEN = 2048  # Misses closer together than this, on average, are worth more probes.

#: A search works in an array that starts with its probes and the steps that it has left.
STEPS_LEFT, SEARCH_ROOM = _MOST_PROBES, _MOST_PROBES + 1
UNLIMITED = 1 << 62


def scanning_price(codes: Array, *others: object) -> float:
    """The seconds that a kernel which searches `codes` once or twice takes as Python."""
    return 4e-9 * len(codes)


@inline_kernel
def step_budget(items: int) -> int:
    """The steps that a text is worth: a small share of what encoding and indexing it costs."""
    return UNLIMITED if items <= SHORT else 16 * SHORT + items // 8


@inline_kernel
def _probe_stride(array: Array, origin: int, probes: Int64Array, count: int, at: int) -> int:
    """How far from `at` the first place is that passes every probe in `array`; or 128."""
    low = high = -1
    for group in range(0, count, _GROUP):
        first = second = third = fourth = -1
        for probe in range(_GROUP):  # Unrolled, so that the masks combine in vector registers.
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
    return _STRIDE


def _skip_in_python(
    text: RawText, origin: int, probes: Array, count: int, at: int, stop: int
) -> int:
    arrays = [np.asarray(array) for array in (text.codes, text.lengths) if len(array)]
    offsets, step = set(probes[:count].tolist()), 1 << 10
    while at + _STRIDE <= stop:
        step = min(2 * step, (stop - at) // _STRIDE * _STRIDE, 1 << 17)
        passes = [np.ones(step, np.bool_) for _ in arrays]
        for array, passed in zip(arrays, passes, strict=True):
            for offset in offsets:
                passed &= array[at + offset : at + offset + step] == array[origin + offset]
        # Exactly as the compiled loop stops, so that both count the same steps.
        strides = [passed.reshape(-1, _STRIDE) for passed in passes]
        if all(passed.any() for passed in passes):
            hit = np.logical_and.reduce([part.any(axis=1) for part in strides])
            if hit[row := int(hit.argmax())]:
                return at + row * _STRIDE + max(int(part[row].argmax()) for part in strides)
        at += step
    return at


@bulk_kernel(_skip_in_python)
def _skip(text: RawText, origin: int, probes: Int64Array, count: int, at: int, stop: int) -> int:
    """Go on from `at` towards `stop`, past places that fail a probe."""
    while at + _STRIDE <= stop:
        lane = _probe_stride(text.codes, origin, probes, count, at)
        if lane < _STRIDE and is_encoded(text):
            lane = max(lane, _probe_stride(text.lengths, origin, probes, count, at))
        if lane < _STRIDE:
            return at + lane
        at += _STRIDE
    return at


@inline_kernel
def _passing(text: RawText, origin: int, probe: int, at: int, end: int) -> int:
    """Which of 32 places from `at` pass a probe. One that would fall at `end` or later passes."""
    return same_item(text, origin + probe, at + probe) | -1 << max(min(end - at - probe, LANES), 0)


@inline_kernel
def _telling(
    text: RawText, origin: int, place: int, common: int, size: int, room: Int64Array
) -> int:
    """A probe that `place` fails, given that `common` is one.

    In a bitmap, the first item of a run rules out far more places than one inside a run.
    """
    offset = max(common - 1, 0)
    for _ in range(_GROUP):
        passed, offset = offset, run_stop(text, origin + offset) - origin
        room[STEPS_LEFT] -= (offset - passed) // _STRIDE
        if offset >= size:
            break
        if offset - passed > _GROUP and text.codes[origin + offset] != text.codes[place + offset]:
            return offset
    return common


@kernel
def find_copy(
    text: RawText, origin: int, size: int, at: int, stop: int, end: int, room: Int64Array
) -> int:
    """The first place from `at` up to `stop` with a copy of the `size` items from `origin`.

    A copy is cut off at `end`, so one that reaches it may be shorter. origin < at, and
    stop <= end + 1.
    """
    if len(text.codes) < LANES or not size:  # There is no vector to fill, or nothing to probe.
        for place in range(at, stop):
            if common_items(text, origin, place, min(size, end - place)) == min(size, end - place):
                return place
        return NOWHERE
    for probe in range(_GROUP):
        room[probe] = max(min(probe, size - 1), 0)
    count, farthest, misses = _GROUP, _GROUP, 0
    # `pressure` rises with each miss and falls with distance. `wall` is the furthest mismatch.
    missed_at, pressure, wall = at, 0, NOWHERE
    while at < stop:
        if at + _STRIDE > end - farthest and at + 2 * _STRIDE <= stop:
            farthest = (end - at) // 2  # Drop the probes that would soon fall past the end.
            for probe in range(count):
                room[probe] = room[probe] if room[probe] <= farthest else 0
        if at + _STRIDE <= min(stop, end - farthest):
            price = count // _GROUP << is_encoded(text)
            strides = min(
                room[STEPS_LEFT] // price + 1, (min(stop, end - farthest) - at) // _STRIDE
            )
            onward = _skip(text, origin, room, count, at, at + strides * _STRIDE)
            room[STEPS_LEFT] -= (onward - at) // _STRIDE * price
            at = onward
        places = (1 << min(stop - at, LANES)) - 1
        if at + LANES <= wall < at + size:
            # The item at which the last long match failed must have its like in the stretch.
            places &= reverse_lanes(same_item(text, wall, origin + wall - at - LANES + 1))
        probe = count
        while places and probe:  # The later probes are those that told most.
            probe -= 1
            places &= _passing(text, origin, room[probe], at, end)
        room[STEPS_LEFT] -= 1 + (count - probe) * (4 if is_encoded(text) else 1) // 2
        while places:
            place = at + lowest_bit(places)
            wanted = min(size, end - place)
            common = common_items(text, origin, place, wanted)
            room[STEPS_LEFT] -= 2 + (common << is_encoded(text)) // _STRIDE
            if common == wanted:
                return place
            wall = max(wall, place + common)
            pressure, missed_at = max(pressure - (place - missed_at), 0) + _OFTEN, place
            if misses % _GROUP or pressure > 2 * _OFTEN:
                slot = _GROUP + misses % (_MOST_PROBES - _GROUP)
                count = max(count, slot + _GROUP - misses % _GROUP)
                common = _telling(text, origin, place, common, wanted, room)
                for probe in range(slot, count if misses < _MOST_PROBES - _GROUP else slot + 1):
                    room[probe] = common
                farthest, misses = max(farthest, common), misses + 1
                pressure = 0
            places &= (places - 1) & _passing(text, origin, common, at, end)
        if room[STEPS_LEFT] < 0:
            return GAVE_UP
        at += LANES
    return NOWHERE


@inline_kernel
def first_cut(text: RawText, first: int, last: int, at: int, stop: int, room: Int64Array) -> int:
    """The cut of the longest border of items `first` to `last` among the cuts from `at` up to
    `stop`.

    Or NOWHERE, or GAVE_UP. first < at; and stop <= last, or last + 1 in a plain text.
    """
    codes, lengths = text.codes, text.lengths
    outer = int(is_encoded(text))  # A border's outer runs need only fit, and are checked apart.
    while at < stop:
        origin, end = first + outer, last + 1 - outer
        cut = find_copy(text, origin, end - at - outer, at + outer, stop + outer, end, room)
        if cut < 0 or not outer:
            return cut
        cut, partner = cut - 1, first + last - cut + 1
        if (
            (codes[cut] == codes[first] and lengths[cut] >= lengths[first])
            and codes[partner] == codes[last]
            and lengths[partner] >= lengths[last]
        ):
            return cut
        at = cut + 1
        if room[STEPS_LEFT] < 0:
            return GAVE_UP
    return NOWHERE

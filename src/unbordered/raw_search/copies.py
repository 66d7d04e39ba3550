"""Finds a later copy of a stretch of a raw text.

Places are screened by a few probes, 32 or 128 at once. Those that pass are compared in full, and
where that fails, the probes learn from it.
"""

from unbordered.raw_search.budget import Search, compare, ran_out
from unbordered.raw_search.probes import Stretch, first_probes, learn
from unbordered.raw_search.screening import (
    passing,
    passing_probes,
    passing_spread,
    passing_wall,
    skip_ahead,
)
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import LANES, lowest_bit
from unbordered.structures.raw_text import RawText, Start, is_encoded, outer_runs_fit

NOWHERE = -1

_NEARBY = 1 << 14  # places
_MISSES_KEPT = 8


@inline_kernel
def _verify(text: RawText, search: Search, stretch: Stretch, place: int) -> tuple[bool, int]:
    """Whether `place` holds a copy, and how many items agree there."""
    size = min(stretch.size, stretch.end - place)
    common = compare(text, search, stretch.origin, place, size)
    return common == size, common


@kernel
def find_copy(text: RawText, search: Search, stretch: Stretch, at: int, stop: int) -> int:
    """The first place from `at` up to `stop` that holds a copy of the stretch, or NOWHERE.

    stretch.origin < at, and stop <= stretch.end + 1.
    """
    if len(text.codes) < LANES or not stretch.size:  # No vector can be filled, or no probe chosen.
        while at < stop and not _verify(text, search, stretch, at)[0]:
            at += 1
        return at if at < stop else NOWHERE
    if stop - at <= min(_NEARBY, stretch.size + 1):  # So it is for a border, but not for an anchor.
        return _copy_nearby(text, search, stretch, at, stop)
    probes, wall = first_probes(search, stretch, at), NOWHERE
    while at < stop and not ran_out(search):
        at = skip_ahead(text, search, stretch, probes, at, stop)
        places = ((1 << min(stop - at, LANES)) - 1) & passing_wall(text, stretch, wall, at)
        places = passing_probes(text, search, stretch, probes, at, places)
        while places:
            place = at + lowest_bit(places)
            is_copy, common = _verify(text, search, stretch, place)
            if is_copy:
                return place
            wall = max(wall, place + common)
            probes, failed = learn(text, search, stretch, probes, place, common)
            places &= (places - 1) & passing(text, stretch, failed, at)
        at += LANES
    return NOWHERE


@inline_kernel
def _copy_nearby(text: RawText, search: Search, stretch: Stretch, at: int, stop: int) -> int:
    """The same for a search that is too short to learn much. It pays on `thue-morse` factors.

    Its probes are spread over the stretch, and the latest misses are tried where those pass.
    """
    misses = 0
    while at < stop and not ran_out(search):
        places = ((1 << min(stop - at, LANES)) - 1) & passing_spread(text, search, stretch, at)
        slot = min(misses, _MISSES_KEPT)
        while places and slot:
            slot -= 1
            places &= passing(text, stretch, search.probes[slot], at)
        while places:
            place = at + lowest_bit(places)
            is_copy, common = _verify(text, search, stretch, place)
            if is_copy:
                return place
            places &= (places - 1) & passing(text, stretch, common, at)
            search.probes[misses % _MISSES_KEPT] = common
            misses += 1
        at += LANES
    return NOWHERE


@inline_kernel
def first_cut(text: RawText, search: Search, start: Start, last: int, at: int, stop: int) -> int:
    """The first item from `at` up to `stop` at which a border's second copy starts, or NOWHERE.

    The border is one of the factor from `start` to the end of item `last`. start.item < at; and
    stop <= last, or last + 1 in a plain text.
    """
    outer = int(is_encoded(text))  # A border's outer runs need only fit, and are checked apart.
    end = last + 1 - outer
    while at < stop and not ran_out(search):
        inner = Stretch(start.item + outer, end - at - outer, end)
        copy = find_copy(text, search, inner, at + outer, stop + outer)
        if copy == NOWHERE:
            break
        cut = copy - outer
        if not outer or outer_runs_fit(text, start, last, cut):
            return cut
        at = cut + 1
    return NOWHERE

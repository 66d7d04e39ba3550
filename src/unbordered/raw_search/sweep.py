"""Finds the longest unbordered factors of a raw text, given its period.

Each start is peeled only while it could beat the best. A start that would only tie is put off,
with the next ones that its links serve: their factors are rotations, and are tested together. Most
are never tested, since a longer factor turns up first.
"""

from typing import NamedTuple

from unbordered.raw_search.anchors import border_limit
from unbordered.raw_search.budget import STRIDE, Search, give_up, ran_out, run_stop, steps_left
from unbordered.raw_search.copies import NOWHERE
from unbordered.raw_search.factors import some_cut, unbordered_among
from unbordered.raw_search.peeling import PEELING_SIZE, new_peeling, peel_start
from unbordered.raw_search.seams import Seams, seam_from
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import LANES, lowest_bit, on_stack, wide
from unbordered.structures.raw_text import RawText, is_encoded, position

_TIE_PRICE = 16  # times the steps of one plain search


class Longest(NamedTuple):
    """The longest unbordered factors found so far."""

    length: int  # in symbols
    occurrences: int
    latest: int  # the position of the last of them


class _Ties(NamedTuple):
    """The factors of `size` items from the starts `first` up to `stop`."""

    first: int
    stop: int
    size: int


@kernel
def sweep(text: RawText, search: Search, period: int, starts: Int64Array) -> Longest:
    """Those that start within the first `period` items, of a text of two runs or more.

    As many of their starts as fit go into `starts`. If that is empty, only one is looked for.
    """
    items, outer = len(text.codes), int(is_encoded(text))
    peeling = new_peeling(on_stack(PEELING_SIZE), items, period)
    found, ties = Longest(wide(1), wide(0), wide(0)), _Ties(wide(0), wide(0), wide(0))
    # The first run of an encoded text may be shorter than the one a period later.
    start, stop = 0, min(period + outer, items)
    while start < stop and _length(text, start, items) >= found.length and not ran_out(search):
        left = peel_start(text, search, peeling, start, min(start + period, items), found.length)
        length, following = _length(text, start, left.stop), min(start + 1 + left.served, stop)
        if left.is_unbordered:
            found = _noted(found, position(text, start), length, starts)
            ties = _Ties(start + 1, following, left.stop - start)
        elif length == found.length:
            found = _tested(text, search, peeling.seams, ties, found, starts)
            ties = _Ties(start, following, left.stop - start)
        start = seam_from(peeling.seams, max(following, run_stop(text, search, start, stop)), stop)
    return _tested(text, search, peeling.seams, ties, found, starts)


@inline_kernel
def _length(text: RawText, start: int, stop: int) -> int:
    return position(text, stop) - position(text, start)


@kernel
def _tested(
    text: RawText, search: Search, seams: Seams, ties: _Ties, found: Longest, starts: Int64Array
) -> Longest:
    """Add the unbordered ones among some ties."""
    stop = min(ties.stop, len(text.codes) + 1 - ties.size) if len(starts) and ties.size > 1 else 0
    first = seam_from(seams, ties.first, stop)
    while first < stop and not ran_out(search):
        count = min(stop - first, LANES)
        following = run_stop(text, search, first + count - 1, stop)
        weigh_up(text, search, first, _TIE_PRICE * (stop - following))
        if count > 1:
            unbordered = unbordered_among(text, search, first, count, ties.size)
        else:
            cut = some_cut(text, search, first, first + ties.size - 1, LANES)
            unbordered = int(cut == NOWHERE)
        while unbordered:
            start = first + lowest_bit(unbordered)
            length = _length(text, start, start + ties.size)
            found = _noted(found, position(text, start), length, starts)
            unbordered &= unbordered - 1
        first = seam_from(seams, following, stop)
    return found


@inline_kernel
def _noted(found: Longest, start: int, length: int, starts: Int64Array) -> Longest:
    """Add an unbordered factor, unless longer ones are known."""
    if length < found.length:
        return found
    count = found.occurrences if length == found.length else 0
    if count < len(starts):
        starts[count] = start
    return Longest(length, count + 1, start)


@inline_kernel
def weigh_up(text: RawText, search: Search, start: int, remaining: int) -> None:
    """Give up now if so many `remaining` starts from `start` would spend the budget.

    Each 32 of them need a search as long as a border can be. Giving up early pays on the family
    `tribonacci`.
    """
    if remaining > LANES:
        price = 1 + border_limit(text, search, start) // STRIDE
        if remaining // LANES > steps_left(search) // price:
            give_up(search)

"""Cuts borders off the factor from one start of a raw text, by the last start's links if it can.

A *link* is a border's shift with its reach, as in `methods.peel.sweep`. Here the reach is the item
after the last that agrees with the one a shift before it.
"""

from typing import NamedTuple

from unbordered.raw_search.budget import Search, charge, compare, ran_out
from unbordered.raw_search.copies import NOWHERE
from unbordered.raw_search.factors import some_cut
from unbordered.raw_search.seams import SEAMS_SIZE, Seams, new_seams, rule_out_more, seam_up_to
from unbordered.raw_search.short_borders import walk_back
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import LANES
from unbordered.structures.raw_text import RawText, is_encoded, position, start_of

_MOST_LINKS = 32  # of one start. To forget one is only slower.
_SHORT_BORDER = 12  # items
_FIRST_CREDIT, _ITEMS_FOR_A_CREDIT = 32, 64
_STEPS_A_TURN = 8
_QUESTION, _WALK = 4, 1  # what each takes from the credit

# The entries of a tally: the two lists of links, and their lengths; and what guides the search.
_SIDE, _OLD_LINKS, _CREDIT, _FAR_SEARCHES, _WALKS_FIRST, _TALLY_SIZE = range(6)

#: The integers in a `Peeling`.
PEELING_SIZE = _TALLY_SIZE + 4 * _MOST_LINKS + SEAMS_SIZE


class Peeling(NamedTuple):
    """All that is carried from start to start."""

    tally: Int64Array
    shifts: Int64Array  # of the last start's links in one half, descending, and of this one's
    reaches: Int64Array
    seams: Seams


class Peeled(NamedTuple):
    """What is left from a start."""

    stop: int  # the item after it
    is_unbordered: bool  # If not, it is no longer than the best, and may have a border.
    served: int  # The same links leave a rotation of it from so many of the next starts.


@inline_kernel
def new_peeling(memory: Int64Array, items: int, period: int) -> Peeling:
    """One with no links, in PEELING_SIZE integers of memory."""
    tally, links = memory[:_TALLY_SIZE], memory[_TALLY_SIZE:]
    tally[_SIDE] = tally[_OLD_LINKS] = tally[_WALKS_FIRST] = 0
    tally[_CREDIT], tally[_FAR_SEARCHES] = _credit(items), items
    shifts, reaches = links[: 2 * _MOST_LINKS], links[2 * _MOST_LINKS : 4 * _MOST_LINKS]
    return Peeling(tally, shifts, reaches, new_seams(links[4 * _MOST_LINKS :], items, period))


@inline_kernel
def _credit(items: int) -> int:
    """What may be spent before each stage of ruling out seams: about what that costs."""
    return _FIRST_CREDIT + items // _ITEMS_FOR_A_CREDIT


@inline_kernel
def peel_start(
    text: RawText, search: Search, peeling: Peeling, start: int, stop: int, best: int
) -> Peeled:
    """Peel items `start` up to `stop`, until they are unbordered or have at most `best` symbols."""
    tally, shifts, reaches = peeling.tally, peeling.shifts, peeling.reaches
    items, outer = len(text.codes), int(is_encoded(text))
    old, first_new = tally[_SIDE], _MOST_LINKS - tally[_SIDE]
    old_stop, new = old + tally[_OLD_LINKS], first_new
    # A first run that is only part of another stands for no later start's.
    served, is_unbordered = items if start >= outer else 0, False
    while position(text, stop) - position(text, start) > best and not ran_out(search):
        charge(search, _STEPS_A_TURN)
        while old < old_stop and start + shifts[old] >= stop:
            old += 1
        if old < old_stop and reaches[old] >= stop:
            shift, reach = shifts[old], reaches[old]
        else:
            earlier = _without_question(text, search, peeling, start, stop)
            if earlier < stop:
                stop, served = earlier, 0
                continue
            cut = _ask(text, search, tally, start, stop - 1)
            if cut == NOWHERE:
                is_unbordered = True
                break
            shift, reach = cut - start, 0
            if text.codes[start] != text.codes[stop - 1]:
                reach = stop - 1 + compare(text, search, stop - 1 - shift, stop - 1, items)
            served *= 1 - outer
        if reach > start + shift + 1 and new < first_new + _MOST_LINKS:
            shifts[new], reaches[new] = shift, reach
            new += 1
        if reach < items:
            served = min(served, max(reach - stop, 0))
        stop = start + shift
    tally[_SIDE], tally[_OLD_LINKS] = first_new, new - first_new
    return Peeled(stop, is_unbordered, served)


@inline_kernel
def _without_question(
    text: RawText, search: Search, peeling: Peeling, start: int, stop: int
) -> int:
    """Go back from `stop` past ends that are no seams, or else past some with a short border.

    That walk comes first only after a search for a long border has found a short one. It pays on
    short texts of the family `column`.
    """
    tally = peeling.tally
    if tally[_CREDIT] < 0:
        rule_out_more(text, search, peeling.seams)
        tally[_CREDIT] = _credit(len(text.codes))
    earlier = max(seam_up_to(peeling.seams, stop), start)
    if earlier == stop and tally[_WALKS_FIRST] and stop - start > LANES:
        tally[_CREDIT] -= _WALK
        earlier = walk_back(text, search, start_of(start), stop - 1, _SHORT_BORDER) + 1
    return earlier


@inline_kernel
def _ask(text: RawText, search: Search, tally: Int64Array, first: int, last: int) -> int:
    """The cut of a border of these items, or NOWHERE.

    A long border makes a link that serves many starts. But a search for one has no good bound, so
    there are at most as many as items.
    """
    tally[_CREDIT] -= _QUESTION
    tally[_FAR_SEARCHES] -= 1
    if first == last:
        return NOWHERE
    cut = some_cut(text, search, first, last, LANES if tally[_FAR_SEARCHES] < 0 else last)
    if cut != NOWHERE:
        tally[_WALKS_FIRST] = last - cut < _SHORT_BORDER
    return cut

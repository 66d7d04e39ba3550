"""Rules out the positions of a raw text at which a square is centred. The rest may be *seams*.

In abaababa, the square aa is centred at 3, abab at 5 and baba at 6. A longest unbordered factor
starts and ends at none of those: docs/algorithm.md has the proof.

A square centred at i is a border of the empty factor at i, with its second copy before it. So the
searches for borders find squares too. They go a stage at a time, each for longer squares, and what
is left after any stage still holds every seam.
"""

from typing import NamedTuple

from unbordered.raw_search.budget import MEDIUM, Search, ran_out
from unbordered.raw_search.copies import NOWHERE, first_cut
from unbordered.raw_search.factors import without_short_border
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import LANES
from unbordered.structures.marks import last_marked, next_marked, strike_out
from unbordered.structures.raw_text import RawText, is_encoded, start_of

#: The integers in `Seams`. A text whose positions they cannot mark gets no stage.
SEAMS_SIZE = 2 + MEDIUM // LANES

_FIRST_HALF = 8  # items in half a square
_GROWTH = 4
_MOST_IN_VAIN = 32  # positions in a row, before longer squares are taken to be rare

# The fields of `Seams.halves`.
_DONE, _MOST = range(2)


class Seams(NamedTuple):
    """What is known of a text's squares."""

    halves: Int64Array  # the greatest half that has been looked for, and that is still to be
    marks: Int64Array  # item -> whether its start may be a seam. They are set by the first stage.


@inline_kernel
def new_seams(memory: Int64Array, items: int, period: int) -> Seams:
    """With nothing ruled out. Squares of the period itself must not count, so those of half do."""
    seams = Seams(memory[:2], memory[2:])
    seams.halves[_DONE] = 0
    seams.halves[_MOST] = period // 2 if items < LANES * len(seams.marks) else 0
    return seams


@inline_kernel
def seam_from(seams: Seams, item: int, stop: int) -> int:
    """The first item from `item` on that may start at a seam; or `stop`."""
    return min(next_marked(seams.marks, item, stop) if seams.halves[_DONE] else item, stop)


@inline_kernel
def seam_up_to(seams: Seams, item: int) -> int:
    """The last such item up to `item`, which may stand for the text's end."""
    return last_marked(seams.marks, item) if seams.halves[_DONE] else item


@kernel
def rule_out_more(text: RawText, search: Search, seams: Seams) -> None:
    """Go through the next stage, if there is one."""
    done, most = seams.halves[_DONE], seams.halves[_MOST]
    if done < most:
        half = seams.halves[_DONE] = min(max(_GROWTH * done, _FIRST_HALF), most)
        if not done:
            _mark_all(text, search, seams.marks, half)
        elif not _strike_squares(text, search, seams.marks, done, half):
            seams.halves[_MOST] = half


@inline_kernel
def _mark_all(text: RawText, search: Search, marks: Int64Array, half: int) -> None:
    """Mark the positions with no square of up to `half` items, and all that near an end."""
    items, inner = len(text.codes), half - 2 * int(is_encoded(text))
    for word in range(items // LANES + 1):
        first = max(word * LANES, half)
        count = min((word + 1) * LANES, items + 1 - half) - first
        marks[word] = (1 << LANES) - 1
        if count > 0:
            kept = without_short_border(text, search, first, count, 0, inner)
            marks[word] ^= (kept ^ ((1 << count) - 1)) << first % LANES


@inline_kernel
def _strike_squares(text: RawText, search: Search, marks: Int64Array, done: int, half: int) -> bool:
    """Strike out the centres of the squares beyond those `done`. Returns False if it gave up."""
    items, in_vain = len(text.codes), 0
    at = next_marked(marks, done, items - done)
    while at < items - done and in_vain < _MOST_IN_VAIN and not ran_out(search):
        earliest = at - min(half, min(at, items - at))
        in_vain += 1
        if first_cut(text, search, start_of(at), at - 1, earliest, at - done) != NOWHERE:
            strike_out(marks, at, at + 1)
            in_vain = 0
        at = next_marked(marks, at + 1, items - done)
    return in_vain < _MOST_IN_VAIN

"""The sweep: peels the starts from left to right, and carries each one's borders over to the next.

A border whose second copy begins `shift` runs after the start is kept as a *link*, with its
*reach*: the last run up to which the text agrees with itself at that shift. It gives every later
start a border at each end up to the reach, and cutting that off leaves `shift` runs. In abcabcab
the border abcab has the shift 3, and the whole text for its reach. So from the second start it
leaves bca.

A question is asked only at an end that no link covers. docs/algorithm.md has the argument.
"""

from typing import NamedTuple

from unbordered.border_search import BorderCache, long_border, short_border, work_done
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.comparing import common_after
from unbordered.structures.marks import last_marked, next_marked
from unbordered.structures.run_text import NO_RUN, RunText, whole_runs

# The entries of a tally.
START = 0  # the next to be peeled
BEST = 1  # the length of the longest unbordered factor so far
FOUND = 2  # how many have that length
_LINKS = 3  # how many the latest start has left
_SIDE = 4  # which of the two lists of links is theirs
_SHORT_FIRST = 5  # for how many more questions short borders are tried first
WALKED = 6  # links gone over
_COMPARED = 7  # runs compared for reaches
TALLY_SIZE = 8

_SHIFT, _REACH = range(2)

#: A reach is followed only as far as the starts of one block need, so that it costs O(1) at a time.
_STARTS_IN_BLOCK = 1 << 12
_AFTER_SHORT_BORDER = 16
# So many of each cost about as much as one question.
_WALKED_PER_QUESTION, _COMPARED_PER_QUESTION = 16, 512


class Sweep(NamedTuple):
    """All that is carried from start to start."""

    links: Int32Array  # side, link -> its shift and its reach. The shifts descend.
    found: Int32Array  # the starts of the longest unbordered factors so far
    seams: Int64Array  # `structures.marks` of runs; or none, if they have not been looked for
    tally: Int64Array


@inline_kernel
def sweep_work(cache: BorderCache, sweep: Sweep) -> int:
    """`work_done`, with the walks along links and the comparisons for their reaches."""
    walks = sweep.tally[WALKED] // _WALKED_PER_QUESTION
    return work_done(cache) + walks + sweep.tally[_COMPARED] // _COMPARED_PER_QUESTION


@kernel
def sweep_starts(
    text: RunText, cache: BorderCache, sweep: Sweep, pause: int, questions: int
) -> int:
    """Go on until the starts end or `sweep_work` reaches `pause`, and return the latter.

    It also pauses once so many `questions` have been asked in all.
    """
    tally, runs = sweep.tally, len(text.keys)
    while tally[START] < runs and sweep_work(cache, sweep) < pause and cache.queries[0] < questions:
        start = tally[START]
        if _length(text, start, runs - start) < tally[BEST]:
            start = runs
        else:
            start += _peel(text, cache, sweep, start)
        while start < runs and text.keys[start] == text.keys[start - 1]:
            start += 1  # Where symbols pass for runs, one that repeats starts no longest factor.
        tally[START] = next_marked(sweep.seams, start, runs) if len(sweep.seams) else start
    return sweep_work(cache, sweep)


@inline_kernel
def _length(text: RunText, start: int, size: int) -> int:
    """The symbols in `size` runs. A text with no offsets is one whose symbols pass for runs."""
    return text.offsets[start + size] - text.offsets[start] if len(text.offsets) else size


@inline_kernel
def _peel(text: RunText, cache: BorderCache, sweep: Sweep, start: int) -> int:
    """Cut borders off from a start, by the last start's links or else by questions.

    Returns how many starts are done: this one, and the next ones that the very same links serve,
    which all fall short.
    """
    tally = sweep.tally
    size = len(text.keys) - start
    old, new = sweep.links[tally[_SIDE], : tally[_LINKS]], sweep.links[1 - tally[_SIDE]]
    at = kept = 0  # in `old`, and in `new`
    served = ahead = _STARTS_IN_BLOCK - start % _STARTS_IN_BLOCK
    while size > 1 and _length(text, start, size) >= tally[BEST]:
        last = start + size - 1
        while at < len(old) and old[at, _SHIFT] >= size:
            at += 1
        shift = reach = 0
        if at < len(old):
            shift, reach = wide(old[at, _SHIFT]), wide(old[at, _REACH])
        if shift and reach < last:
            reach = _followed(text, tally, shift, reach, last + ahead)
        if not (shift and _covers(text, shift, reach, last)):
            served = 0
            stop = last_marked(sweep.seams, last + 1) if len(sweep.seams) else last + 1
            if stop <= last:
                size = stop - start
                continue
            cut = _ask(text, cache, tally, start, last)
            if cut == NO_RUN:
                _note_factor(sweep, start, _length(text, start, size))
                break
            shift = cut - start
            reach = _followed(text, tally, shift, last - 1, last + ahead)
        if reach > start + shift:  # Otherwise no later start has a border of this shift.
            new[kept, _SHIFT], new[kept, _REACH] = shift, reach
            kept += 1
        if reach < len(text.keys) - 1:
            served = min(served, reach - last)
        size = shift
    tally[WALKED] += len(old) + 1
    tally[_SIDE], tally[_LINKS] = 1 - tally[_SIDE], kept
    return 1 + max(served, 0)


@inline_kernel
def _followed(text: RunText, tally: Int64Array, shift: int, reach: int, goal: int) -> int:
    """A link's reach, followed on towards run `goal`; unless that is over two blocks away."""
    keys, after = text.keys, reach + 1
    if (
        goal - reach > 2 * _STARTS_IN_BLOCK
        or after == len(keys)
        or keys[after] != keys[after - shift]
    ):
        return reach
    gained = common_after(keys, after - shift, after, goal - reach)
    tally[_COMPARED] += gained
    return reach + gained


@inline_kernel
def _covers(text: RunText, shift: int, reach: int, last: int) -> bool:
    """Whether a link gives a border that ends with run `last`.

    The run a shift before need only hold that one, which pays on the family `column`.
    """
    if reach != last - 1:
        return reach >= last
    partner = last - shift
    return text.codes[partner] == text.codes[last] and text.keys[partner] >= text.keys[last]


@inline_kernel
def _ask(text: RunText, cache: BorderCache, tally: Int64Array, start: int, last: int) -> int:
    """The cut of some border of these whole runs, or NO_RUN.

    A long border makes a link that serves many starts. But where the search for one has just been
    in vain, a short one will do for a while. That pays on the family `column`.
    """
    cache.queries[0] += 1
    factor, cut = whole_runs(text, start, last), NO_RUN
    is_short_first = tally[_SHORT_FIRST] > 0
    if is_short_first:
        tally[_SHORT_FIRST] -= 1
        cut = short_border(text, factor)
    if cut == NO_RUN:
        cut = long_border(text, cache, factor)
        tally[_SHORT_FIRST] = 0 if cut != NO_RUN else _AFTER_SHORT_BORDER
    if cut == NO_RUN and not is_short_first:
        cut = short_border(text, factor)
    return cut


@inline_kernel
def _note_factor(sweep: Sweep, start: int, length: int) -> None:
    """Add an unbordered factor that is no shorter than the best."""
    tally = sweep.tally
    if length > tally[BEST]:
        tally[BEST], tally[FOUND] = length, 0
    sweep.found[tally[FOUND]] = start
    tally[FOUND] += 1

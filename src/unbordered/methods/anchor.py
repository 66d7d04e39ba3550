"""The index-free path, for texts whose answer is nearly the whole text.

Keep some runs at each end, put one run of a new symbol in place of the middle, and solve that
small text. Its winners could only be spoilt by a border too long for it to show, and such a
border would repeat an *anchor* of runs near the start. One search rules that out.
"""

from collections.abc import Callable, Iterator
from contextlib import closing

import numpy as np

from unbordered.jit import Array, Int64Array
from unbordered.methods.answer import Answer
from unbordered.runtime.threads import Effort, ordered_map
from unbordered.structures.encoding import outer_offsets, run_at
from unbordered.structures.recurrence import may_recur
from unbordered.structures.run_text import RunText, run_text

Solver = Callable[[RunText], Answer]

_FIRST_TRIES = (32, 127, 1016)  # Runs at each end. These rarely need Numba.
_GROWTH = 8
_MOST_SHARE = 128  # Later tries take at most one in so many elements.
_NEARBY = 1 << 16


def anchored_symbols(codes: Array, solve: Solver, effort: Effort) -> Answer | None:
    """The answer for a plain text, or None if its ends do not settle it. O(n) and `solve`."""
    for runs in _tries(len(codes)):
        head = outer_offsets(codes, runs, backwards=False)
        tail = outer_offsets(codes, runs, backwards=True)
        if len(head) <= runs or head[-1] >= tail[0]:
            break
        offsets = np.concatenate([head, tail])
        if answer := _attempt(codes, head, codes[offsets[:-1]], offsets, solve, effort):
            return answer
    return None


def anchored_runs(text: RunText, solve: Solver, effort: Effort) -> Answer | None:
    """The same for runs. O(m) and `solve`."""
    count = len(text.codes)
    for runs in _tries(count):
        if 2 * runs >= count:
            break
        kept = np.r_[: runs + 1, count - runs : count + 1]
        ends = text.codes[kept[:-1]], text.offsets[kept]
        if answer := _attempt(text.keys, kept[: runs + 1], *ends, solve, effort):
            return answer
    return None


def _attempt(
    array: Array, head: Int64Array, codes: Array, offsets: Int64Array, solve: Solver, effort: Effort
) -> Answer | None:
    """Try one small text. `head` says where its first runs lie in `array`, which is searched."""
    # Inside a tandem repeat, such as a telomere, no anchor is likely to be unique.
    late = head[len(head) // 2 :]
    if late[-1] - late[0] < _NEARBY and may_recur(
        array[late[0] : 2 * late[-1] - late[0]], late - late[0]
    ):
        return None
    found = _solve_ends(codes, offsets, solve)
    return found[0] if found and not _recurs(array, head[found[1]], effort) else None


def _tries(size: int) -> Iterator[int]:
    yield from _FIRST_TRIES
    runs = _FIRST_TRIES[-1] * _GROWTH
    while runs * _MOST_SHARE <= size:
        yield runs
        runs *= _GROWTH


def _solve_ends(codes: Array, offsets: Int64Array, solve: Solver) -> tuple[Answer, slice] | None:
    """The small text's answer and which of the head's offsets bound the anchor, if it has one."""
    middle = len(codes) // 2
    ranks = np.unique(codes, return_inverse=True)[1]
    ranks[middle] = len(ranks)
    answer = solve(run_text(ranks, np.diff(offsets), offsets))
    # A factor that starts or stops in the middle must be too short to matter.
    if answer.length <= max(offsets[-1] - offsets[middle], offsets[middle + 1]):
        return None
    firsts = run_at(offsets, answer.starts)
    in_tail = run_at(offsets, answer.starts + (answer.length - 1)) - middle
    # An unseen border runs past the head or the tail, so these runs are among its inner ones.
    first, stop = int(firsts.max()) + 1, min(middle, int((firsts + in_tail).min())) - 1
    return (answer, slice(first, stop + 1)) if first < stop else None


def _recurs(array: Array, bounds: Int64Array, effort: Effort) -> bool:
    def each(search: Callable[[int], bool], slices: range) -> Iterator[bool]:
        workers = max(min(effort.workers, len(slices)), 1)
        with closing(ordered_map(search, slices, workers)) as results:
            for done, found in enumerate(results):
                effort.progress(done / len(slices))
                yield found

    return may_recur(array, bounds, each)

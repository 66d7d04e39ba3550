"""Finds the factors from a^x, for each symbol a and each length x that a run of it has.

The *members* of a^x are the runs of a that have x symbols or more, but for the text's last run.
A round takes one x for every symbol, from the least on. Then the runs of exactly x symbols leave.
"""

from itertools import pairwise, starmap

import numpy as np

from unbordered.methods.splitting.groups import (
    END,
    RANK,
    RUN,
    Groups,
    Scratch,
    new_groups,
    new_scratch,
    split_groups,
)
from unbordered.methods.splitting.roster import (
    Roster,
    close_ranks,
    first_roster,
    symbol_stop,
    take_census,
)
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.runtime.threads import Effort, ordered_map
from unbordered.structures.run_text import RunText

_THREADS_FROM = 1 << 15  # members
_SHARES_FOR_A_THREAD = 4
_SCANNED_IN_CALL = 1 << 22


def split_array(text: RunText, all_positions: bool, effort: Effort) -> Int64Array:
    """The array at every position or at runs, for two runs or more. O(N log m + entries)."""
    census = take_census(text)
    roster = first_roster(text, census)
    count, done = len(roster.runs), 0
    groups, scratch = new_groups(roster.shared), new_scratch(count)
    found = np.zeros(text.offsets[-1] if all_positions else len(text.codes), np.int64)
    while count:
        _form_groups(text, roster, count, groups)
        workers = effort.workers if count >= _THREADS_FROM else 1
        while len(firsts := np.flatnonzero(groups.sizes[:count] != 0)):
            effort.progress(done / census.members)
            _split_some(text, groups, scratch, firsts, count, workers)
        done += count
        count = _end_round(text, roster, count, groups, scratch, all_positions, found)
    last_run = text.offsets[-2] if all_positions else len(found) - 1
    found[last_run:] = 1
    return found


def _split_some(
    text: RunText, groups: Groups, scratch: Scratch, firsts: Array, stop: int, workers: int
) -> None:
    """Work on the groups that begin at `firsts`, all of which end by `stop`.

    Threads take a few shares each, and soon return what is left, to have it shared out anew.
    """
    cuts, most = firsts[:1], max(stop, _SCANNED_IN_CALL)
    if workers > 1:
        even = np.linspace(firsts[0], firsts[-1], _SHARES_FOR_A_THREAD * workers)
        cuts, most = np.unique(firsts[firsts.searchsorted(even)]), stop // 2 + 1

    def split(share: slice) -> None:
        own_groups = Groups._make(array[share] for array in groups)
        # As near the front as can be, since memory that is never touched costs nothing.
        room = slice(share.start - cuts[0], share.stop - cuts[0])
        own_scratch = Scratch._make(array[room] for array in scratch)
        split_groups(text.keys, own_groups, own_scratch, most)

    shares = starmap(slice, pairwise([*cuts.tolist(), stop]))
    list(ordered_map(split, shares, min(workers, len(cuts))))


@kernel
def _form_groups(text: RunText, roster: Roster, count: int, groups: Groups) -> None:
    """A group for each symbol. Every end of a run of another symbol is open."""
    first, final = 0, len(text.codes) - 1
    while first < count:
        stop = symbol_stop(text, roster, first, count)
        last_end = final - (text.codes[final] == text.codes[roster.runs[first]])
        for at in range(first, stop):
            member = groups.members[at]
            member[RUN], member[RANK] = roster.runs[at], roster.ranks[at] - first
            member[END] = roster.runs[at + 1] - 1 if at + 1 < stop else last_end
        groups.sizes[first] = stop - first
        first = stop


@kernel
def _end_round(
    text: RunText,
    roster: Roster,
    count: int,
    groups: Groups,
    scratch: Scratch,
    all_positions: bool,
    found: Int64Array,
) -> int:
    """Enter the round's factors in `found`, and drop the shortest runs. Returns how many stay."""
    lasts, stays = scratch.ends, scratch.part_of
    for at in range(count):  # In a loop with no branch, the waits for memory overlap.
        lasts[at] = groups.lasts[roster.ranks[at]]
    first = kept = 0
    while first < count:
        stop = symbol_stop(text, roster, first, count)
        least = text.lengths[roster.runs[first]]
        for at in range(first, stop):
            least = min(least, text.lengths[roster.runs[at]])
        for at in range(first, stop):
            run, rank = wide(roster.runs[at]), wide(roster.ranks[at])
            _enter(text, run, least, wide(lasts[at]), all_positions, found)
            is_longer = stays[rank] = text.lengths[run] > least
            roster.runs[kept], roster.ranks[kept] = run, rank
            kept += is_longer
        first = stop
    close_ranks(roster, count, kept, stays)
    return kept


@inline_kernel
def _enter(
    text: RunText, run: int, length: int, last: int, all_positions: bool, found: Int64Array
) -> None:
    """The factor from the last `length` symbols of `run` ends with run `last`.

    So do those from later positions, up to the ones that an earlier round has entered.
    """
    stop, start = text.offsets[last + 1], text.offsets[run + 1] - length
    if all_positions:
        while start < text.offsets[run + 1] and not found[start]:
            found[start] = stop - start
            start += 1
    elif start == text.offsets[run]:
        found[run] = stop - start

"""Finds the factors from a^x, for each symbol a and each length x that a run of it has.

The *members* of a^x are the runs of a that have x symbols or more, but for the text's last run.
A round takes one x for every symbol, from the least on. Then the runs of exactly x symbols leave.
"""

from itertools import pairwise, starmap

import numpy as np

from unbordered.methods.splitting.groups import (
    LAST,
    RANK,
    RUN,
    Groups,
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
from unbordered.runtime.arrays import Array, Int32Array, Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.runtime.threads import ordered_map
from unbordered.structures.run_text import RunText, prefix_size

_THREADS_FROM = 1 << 15  # members
_SHARES_FOR_A_THREAD = 4
_SCANNED_IN_CALL = 1 << 22
_IN_SCRATCH = 0.5  # The part of the members for which all threads together may hold room.


def split_array(text: RunText, all_positions: bool, effort: Effort) -> Int64Array:
    """The array at every position or at runs, for two runs or more. O(N log m + entries)."""
    census = take_census(text)
    roster, done = first_roster(text, census), 0
    lasts = np.empty(len(text.codes), np.int32)
    found = np.zeros(text.offsets[-1] if all_positions else len(text.codes), np.int64)
    while count := len(roster.runs):
        _split_round(text, roster, lasts, effort, done / census.members)
        kept = _end_round(text, roster, lasts, np.empty(count, np.int32), all_positions, found)
        roster = Roster._make(array[:kept] for array in roster)
        done += count
    last_run = text.offsets[-2] if all_positions else len(found) - 1
    found[last_run:] = 1
    return found


def _split_round(
    text: RunText, roster: Roster, lasts: Int32Array, effort: Effort, progress: float
) -> None:
    """Enter in `lasts`, for each member's run, the last run of its longest unbordered factor."""
    groups = new_groups(roster.shared)
    _form_groups(text, roster, groups)
    workers = effort.workers if len(roster.runs) >= _THREADS_FROM else 1
    while len(firsts := np.flatnonzero(groups.counts != 0)):
        effort.progress(progress)
        _split_some(groups, firsts, workers)
    _collect(groups.members, lasts)


def _split_some(groups: Groups, firsts: Array, workers: int) -> None:
    """Work on the groups that begin at `firsts`.

    Threads take a few shares each, and soon return what is left, to have it shared out anew.
    """
    stop = len(groups.counts)
    cuts, most = firsts[:1], max(stop, _SCANNED_IN_CALL)
    if workers > 1:
        even = np.linspace(firsts[0], firsts[-1], _SHARES_FOR_A_THREAD * workers)
        cuts, most = np.unique(firsts[firsts.searchsorted(even)]), stop // 2 + 1
        room_for = int(_IN_SCRATCH * stop / groups.counts[firsts].max())
        workers = min(workers, len(cuts), max(room_for, 1))

    def split(share: slice) -> None:
        own = Groups._make(array[share] for array in groups)
        split_groups(own, new_scratch(int(own.counts.max())), most)

    shares = starmap(slice, pairwise([*cuts.tolist(), stop]))
    list(ordered_map(split, shares, workers))


@kernel
def _form_groups(text: RunText, roster: Roster, groups: Groups) -> None:
    """A group for each symbol. Every end of a run of another symbol is open."""
    first, final = 0, len(text.codes) - 1
    while first < len(roster.runs):
        stop = symbol_stop(text, roster, first)
        last_end = final - (text.codes[final] == text.codes[roster.runs[first]])
        for at in range(first, stop):
            member, run = groups.members[at], roster.runs[at]
            member[RUN], member[RANK], member[LAST] = run, roster.ranks[at] - first, run
            end = roster.runs[at + 1] - 1 if at + 1 < stop else last_end
            groups.ends[at] = prefix_size(end, text.keys[end])
        groups.counts[first] = stop - first
        first = stop


@kernel
def _collect(members: Int32Array, lasts: Int32Array) -> None:
    """NumPy's indexing would first widen the runs to a copy of 8 bytes each."""
    for at in range(len(members)):
        lasts[members[at, RUN]] = members[at, LAST]


@kernel
def _end_round(
    text: RunText,
    roster: Roster,
    lasts: Int32Array,
    stays: Int32Array,
    all_positions: bool,
    found: Int64Array,
) -> int:
    """Enter the round's factors in `found`, and drop the shortest runs. Returns how many stay.

    `stays` is room for a number a member.
    """
    first = kept = 0
    while first < len(roster.runs):
        stop = symbol_stop(text, roster, first)
        least = text.lengths[roster.runs[first]]
        for at in range(first, stop):
            least = min(least, text.lengths[roster.runs[at]])
        for at in range(first, stop):
            run, rank = wide(roster.runs[at]), wide(roster.ranks[at])
            _enter(text, run, least, wide(lasts[run]), all_positions, found)
            is_longer = stays[rank] = text.lengths[run] > least
            roster.runs[kept], roster.ranks[kept] = run, rank
            kept += is_longer
        first = stop
    close_ranks(roster, kept, stays)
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

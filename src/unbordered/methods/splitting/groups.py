"""Splits groups of members until each member knows its longest unbordered factor.

A *member* is a run that can begin a border's second copy, and its *tail* is the text after it. A
*group* is a range of members in the order of their tails. An end is *open* for a group if no border
stops there within the prefix that the group's tails share.

A member carries along all that a scan needs of it, since a small group lies scattered over the
text. So an end is held as the `prefix_size` of the text up to it, which has its run and its key.
"""

from typing import NamedTuple

import numpy as np

from unbordered.methods.splitting.roster import ENDLESS
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.run_text import prefix_parts, prefix_size

#: The columns of `Groups.members`: its run, the rank of its tail within its group, and the last
#: run of the longest unbordered factor that it has so far.
RUN, RANK, LAST, _PART = range(4)
_LEAST, _FREE = range(2)  # the columns of `Scratch.parts`
_NO_END = 0  # No `prefix_size` is less.


class Groups(NamedTuple):
    """Each group has a range of indices to itself, so a thread can take a slice of every array."""

    members: Int32Array  # each group's, in the order of the text
    ends: Int64Array  # for each of those, the last open end before the group's next, or _NO_END
    counts: Int32Array  # the first index of a group that is still to be split -> its members; or 0
    shared: Int64Array  # rank -> the `prefix_size` that its tail shares with the one before


def new_groups(shared: Int64Array) -> Groups:
    """Room for as many members as `shared` has, with no group yet."""
    count = len(shared)
    members, ends = np.empty((count, 3), np.int32), np.empty(count, np.int64)
    return Groups(members, ends, np.zeros(count, np.int32), shared)


class Scratch(NamedTuple):
    """Room for splitting one group. Most of it is never touched."""

    members: Int32Array  # a copy of the group's, with the part of each
    ends: Int64Array  # a copy of the group's
    part_of: Int32Array  # rank -> its part
    parts: Int32Array  # part -> its first rank, and the index at which its next member goes
    depths: Int64Array  # part -> the `prefix_size` that its tails share with the pivot's
    copies: Int32Array  # a stack of the members that begin a copy of the pivot's tail
    reaches: Int64Array  # for each of those, the `prefix_size` of the text up to its copy's end
    stacked: Int64Array  # a stack of open ends
    sizes: Int64Array  # for each of those, the `prefix_size` at which it closes; these fall


def new_scratch(count: int) -> Scratch:
    """Room for a group of so many members."""
    members, parts = np.empty((count, 4), np.int32), np.empty((count, 2), np.int32)
    part_of, copies = (np.empty(count, np.int32) for _ in range(2))
    ends, depths, reaches, stacked, sizes = (np.empty(count, np.int64) for _ in range(5))
    return Scratch(members, ends, part_of, parts, depths, copies, reaches, stacked, sizes)


@kernel
def split_groups(groups: Groups, scratch: Scratch, most: int) -> None:
    """Split groups, and their parts in turn, until none is left or `most` members are scanned."""
    first = 0
    while first < len(groups.counts) and most > 0:
        count = wide(groups.counts[first])
        if not count:
            first += 1
            continue
        most -= count
        parts = _find_parts(groups, scratch, first, count)
        _copy_members(groups, scratch, first, count)
        stacked = _scan(groups, scratch, first, count)
        for part in range(parts):
            _finish_part(groups, scratch, first, part, stacked)


@inline_kernel
def _find_parts(groups: Groups, scratch: Scratch, first: int, count: int) -> int:
    """A *part* is the members on one side of the pivot that share equally much with it.

    The pivot is part 0 on its own. Returns the number of parts.
    """
    pivot = count // 2
    part = scratch.part_of[pivot] = 0
    depth = scratch.depths[0] = ENDLESS
    scratch.parts[0, _LEAST] = pivot
    for rank in range(pivot - 1, -1, -1):
        shared = groups.shared[first + rank + 1]
        part, depth = part + (shared < depth), min(depth, shared)
        scratch.part_of[rank], scratch.depths[part] = part, depth
        scratch.parts[part, _LEAST] = rank
    depth = ENDLESS
    for rank in range(pivot + 1, count):
        if groups.shared[first + rank] < depth:
            part, depth = part + 1, groups.shared[first + rank]
            scratch.parts[part, _LEAST], scratch.depths[part] = rank, depth
        scratch.part_of[rank] = part
    for each in range(part + 1):
        scratch.parts[each, _FREE] = scratch.parts[each, _LEAST]
    return part + 1


@inline_kernel
def _copy_members(groups: Groups, scratch: Scratch, first: int, count: int) -> None:
    """Their parts are looked up here: in a loop with no branch, the waits for memory overlap."""
    for at in range(count):
        for column in range(3):
            scratch.members[at, column] = groups.members[first + at, column]
        scratch.members[at, _PART] = scratch.part_of[groups.members[first + at, RANK]]
        scratch.ends[at] = groups.ends[first + at]


@inline_kernel
def _scan(groups: Groups, scratch: Scratch, first: int, count: int) -> int:
    """Deal the members out to their parts, and give each open end its *size*: where it closes.

    Returns how many ends are left on their stack.
    """
    copies = stacked = 0
    for at in range(count):
        member, end = scratch.members[at], scratch.ends[at]
        place = _deal(groups, scratch, first, member, stacked)
        own_reach = prefix_size(wide(member[RUN]), 0) + scratch.depths[member[_PART]]
        copies, nearest, reach = _stack_copy(scratch, copies, place, own_reach, end)
        if end == _NO_END:
            continue
        size = ENDLESS
        if reach >= end:  # No later member closes the end, so it is unbordered from the nearest.
            size = end - prefix_size(groups.members[nearest, RUN], 0)
            groups.members[nearest, LAST] = prefix_parts(end)[0]
        stacked = _stack_end(scratch, stacked, end, size)
    return stacked


@inline_kernel
def _deal(groups: Groups, scratch: Scratch, first: int, member: Int32Array, stacked: int) -> int:
    """Put a member in its part's next place, and return that. The one before now gets its end."""
    part = wide(member[_PART])
    least, free = scratch.parts[part, _LEAST], scratch.parts[part, _FREE]
    place = first + free
    if free > least:
        _hand_over(groups, scratch, place - 1, scratch.depths[part], stacked)
    dealt = groups.members[place]
    dealt[RUN], dealt[RANK], dealt[LAST] = member[RUN], member[RANK] - least, member[LAST]
    scratch.parts[part, _FREE] = free + 1
    return place


@inline_kernel
def _stack_copy(
    scratch: Scratch, copies: int, place: int, reach: int, end: int
) -> tuple[int, int, int]:
    """Add the copy that begins at a member, and drop the nearest ones that fall short of `end`.

    Returns how many are stacked, and the place and the reach of the top one, which may fall short
    if it is the only one.
    """
    while reach < end and copies:
        copies -= 1
        place, reach = wide(scratch.copies[copies]), scratch.reaches[copies]
    scratch.copies[copies], scratch.reaches[copies] = place, reach
    return copies + 1, place, reach


@inline_kernel
def _stack_end(scratch: Scratch, stacked: int, end: int, size: int) -> int:
    """Add an end, in place of the earlier ones of no greater size. Returns how many are stacked."""
    while stacked and scratch.sizes[stacked - 1] <= size:
        stacked -= 1
    scratch.stacked[stacked], scratch.sizes[stacked] = end, size
    return stacked + 1


@inline_kernel
def _hand_over(groups: Groups, scratch: Scratch, place: int, depth: int, stacked: int) -> None:
    """Give a member the last of the `stacked` ends after it that is still open at `depth`.

    The search doubles its stride from the top, so it takes O(log) of the ends after the member.
    """
    tail = prefix_size(groups.members[place, RUN] + 1, 0)
    stride, growing = 1, True
    while stride:
        below = stacked - stride
        is_closed = below >= 0 and scratch.sizes[below] <= depth and scratch.stacked[below] >= tail
        if is_closed:
            stacked = below
        growing = growing and is_closed
        stride = 2 * stride if growing else stride // 2
    is_open = stacked > 0 and scratch.stacked[stacked - 1] >= tail
    groups.ends[place] = scratch.stacked[stacked - 1] if is_open else _NO_END


@inline_kernel
def _finish_part(groups: Groups, scratch: Scratch, first: int, part: int, stacked: int) -> None:
    """Give a part's last member its end. The part is a new group, unless it has no open end."""
    least, stop = first + scratch.parts[part, _LEAST], first + scratch.parts[part, _FREE]
    _hand_over(groups, scratch, stop - 1, scratch.depths[part], stacked)
    last = stop - 1
    while last >= least and groups.ends[last] == _NO_END:
        last -= 1
    groups.counts[least] = stop - least if last >= least else 0
    if groups.counts[least] == 1:  # It would be its own pivot, and close its end.
        groups.members[least, LAST] = prefix_parts(groups.ends[least])[0]
        groups.counts[least] = 0

"""Finds the centres of the squares across each *joint*, where one part of a phrase meets the next.

A joint is taken as a pair of phrases. Its short squares are those of a narrower pair, which many
joints share. For a long square, half of its half lies beside the joint and recurs a half away. So
does the longest block of that stretch (see `cores`), and that has few copies nearby.

A square is sure to be found only if its half is unbordered. The shortest at any centre is such.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from unbordered.grammars.cores import Block, longest_block
from unbordered.grammars.cursors import (
    CURSOR_SIZE,
    END,
    agreement,
    ahead,
    copies_ahead,
    open_up,
    pass_over,
    set_out,
    stretch,
)
from unbordered.grammars.rules import BACKWARDS, FORWARDS
from unbordered.grammars.tree import FIRST, LAST, LENGTH, LEVEL, Tree, price_of_all
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.kernels import kernel, priced_kernel
from unbordered.runtime.machine import on_stack

Joint: TypeAlias = tuple[int, int]
#: The start and the stop of each stretch of positions, ascending and apart.
Spans: TypeAlias = list[tuple[int, int]]

_FIRST_ROOM = 64  # for the spans of one joint; it grows as needed


class _Sought(NamedTuple):
    """Squares in a pair with a half of `least` or more, by which `start` to `stop` recurs."""

    pair: int
    start: int
    stop: int
    block: Block  # the longest of that stretch
    least: int


def centres(tree: Tree, progress: Callable[[float], None]) -> dict[Joint, Spans]:
    """For the joint of each phrase and more, the centres, measured from the joint."""
    cells = tree.table.tolist()
    narrower = _joints(cells, tree.phrases)
    first_row = len(cells)
    for left, right in narrower:  # Each gets the row of a pair.
        level = 1 + max(cells[left + LEVEL], cells[right + LEVEL])
        cells += level, cells[left + LENGTH] + cells[right + LENGTH], 1, left, right
    table, found = np.array(cells, np.int64), np.empty(1 + 2 * _FIRST_ROOM, np.int64)
    spans: dict[Joint, Spans] = {}
    for number, (joint, (inner, least)) in enumerate(narrower.items()):
        progress(number / len(narrower))
        row = first_row + number * (LAST + 1)
        while (used := _long_squares(table, row, least, found)) > len(found):
            found = np.empty(used, np.int64)
        new = found[1:used].tolist()
        old = spans[inner] if inner else []
        spans[joint] = merged([*old, *zip(new[::2], new[1::2], strict=True)]) if new else old
    return spans


def merged(spans: Spans) -> Spans:
    """The same positions, given spans in any order that may overlap."""
    union: Spans = []
    for span in sorted(spans):
        if not union or span[0] > union[-1][1]:
            union.append(span)
        elif span[1] > union[-1][1]:
            union[-1] = union[-1][0], span[1]
    return union


def _joints(cells: list[int], phrases: list[int]) -> dict[Joint, tuple[Joint | None, int]]:
    """Each joint, after its narrower one; with that, and the least half that may not fit in it."""
    narrower: dict[Joint, tuple[Joint | None, int]] = {}
    for phrase in phrases:
        joint = (cells[phrase + FIRST], cells[phrase + LAST]) if cells[phrase + LEVEL] else None
        chain = []
        while joint and joint not in narrower:
            inner, kept = _narrowed(cells, *joint)
            chain.append((joint, (inner, kept // 2 + 1)))
            joint = inner
        narrower.update(reversed(chain))
    return narrower


def _narrowed(cells: list[int], left: int, right: int) -> tuple[Joint | None, int]:
    """The joint with one side cut to its nearest part, and that part's length: the longer one."""
    left_part, right_part = cells[left + LAST], cells[right + FIRST]
    on_left = cells[left_part + LENGTH] if cells[left + LEVEL] else 0
    on_right = cells[right_part + LENGTH] if cells[right + LEVEL] else 0
    if on_left > on_right:
        return (left_part, right), on_left
    return (left, right_part) if on_right else None, on_right


@priced_kernel(price_of_all)
def _long_squares(table: Int64Array, pair: int, least: int, found: Int64Array) -> int:
    """List spans of centres for the halves from `least` on, and return the cells that they need.

    They follow that number in `found`, as far as they fit.
    """
    joint, length = table[table[pair + FIRST] + LENGTH], table[pair + LENGTH]
    found[0] = 1
    for way in (FORWARDS, BACKWARDS):
        half, room = least, joint if way == BACKWARDS else length - joint
        while half <= length // 2 and (half + 1) // 2 <= room:
            beside = (half + 1) // 2
            start = joint - beside if way == BACKWARDS else joint
            block = longest_block(table, pair, start, start + beside)
            sought = _Sought(pair, start, start + beside, block, half)
            later = _try_copies(table, sought, FORWARDS, found)
            half = min(later, _try_copies(table, sought, BACKWARDS, found))
    return int(found[0])


@kernel
def _try_copies(table: Int64Array, sought: _Sought, way: int, found: Int64Array) -> int:
    """Try the block's copies that lie this way, from the least half off to twice that or more.

    Returns the distance reached. A long run that has no copy is passed at once.
    """
    pair, block, least = sought.pair, sought.block, sought.least
    length, stop = table[pair + LENGTH], block.start + block.length
    if least >= (stop if way == BACKWARDS else length - block.start):
        return int(length)
    cursor, distance = on_stack(CURSOR_SIZE), least
    set_out(table, cursor, pair, stop - least if way == BACKWARDS else block.start + least, way)
    while ahead(cursor) != END:
        phrase, copies = ahead(cursor), copies_ahead(cursor)
        each = table[phrase + LENGTH]
        if each >= block.length and table[phrase + LEVEL] > table[block.phrase + LEVEL]:
            if distance >= 2 * least:
                return distance
            open_up(table, cursor, way)
            continue
        if phrase == block.phrase and copies * each >= block.length:
            shift = -distance if way == BACKWARDS else distance
            if copies * each == block.length:
                _try_shift(table, sought, shift, found)
            else:
                _try_in_run(table, sought, shift, found)
        pass_over(cursor, copies)
        distance += copies * each
    return int(length)


@kernel
def _try_in_run(table: Int64Array, sought: _Sought, shift: int, found: Int64Array) -> None:
    """The block recurs at `shift`, and farther on in the same run of its phrase.

    The period of that phrase must break within an unbordered half, and at the same place in both.
    """
    pair, block = sought.pair, sought.block
    each = table[block.phrase + LENGTH]
    our_start, our_stop = stretch(table, pair, block.start, each)
    their_start, their_stop = stretch(table, pair, block.start + shift, each)
    _try_shift(table, sought, their_start - our_start, found)
    if their_stop - our_stop != their_start - our_start:
        _try_shift(table, sought, their_stop - our_stop, found)


@kernel
def _try_shift(table: Int64Array, sought: _Sought, shift: int, found: Int64Array) -> None:
    """List the centres of the squares by which the stretch recurs at this shift."""
    pair, at, half = sought.pair, sought.block.start, abs(shift)
    length, joint = table[pair + LENGTH], table[table[pair + FIRST] + LENGTH]
    if (
        not sought.least <= half <= length // 2
        or not -sought.start <= shift <= length - sought.stop
    ):
        return
    after = agreement(table, pair, at, at + shift, FORWARDS)
    if after < sought.stop - at:
        return
    before = agreement(table, pair, at, at + shift, BACKWARDS)
    if before + after >= half:
        used, first = found[0], min(at, at + shift) - joint
        if used + 2 <= len(found):
            found[used], found[used + 1] = first - before + half, first + after + 1
        found[0] = used + 2

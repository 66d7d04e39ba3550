"""Wears a factor down to the phrases that every copy of it has.

At level 0 its *core* is all of it. Each level takes off each end of the core what could be joined
to a neighbour outside: a phrase, or a run of one. That is a *block*. The rest is parsed alike in
every copy, and is the next core.
"""

from typing import NamedTuple

from unbordered.grammars.cursors import (
    CURSOR_SIZE,
    ahead,
    copies_ahead,
    open_up,
    pass_over,
    set_out,
)
from unbordered.grammars.rules import BACKWARDS, FORWARDS
from unbordered.grammars.tree import FIRST, LENGTH, LEVEL, MOST_LEVELS, is_tied
from unbordered.runtime.arrays import Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import on_stack, wide

# An *end* is a cursor, and then a chain: the phrase ahead, its nearest part, that one's, and so on.
_CHAIN = CURSOR_SIZE  # This cell says where the chain's last entry is.
END_SIZE = CURSOR_SIZE + MOST_LEVELS + 4


class Block(NamedTuple):
    """Copies of a phrase, end to end."""

    phrase: int
    start: int
    length: int


@inline_kernel
def set_ends(table: Array, head: Array, tail: Array, root: int, start: int, stop: int) -> None:
    """Put two ends at those of a factor."""
    set_out(table, head, root, start, FORWARDS)
    set_out(table, tail, root, stop, BACKWARDS)
    head[_CHAIN] = tail[_CHAIN] = _CHAIN


@inline_kernel
def take_block(table: Array, end: Array, level: int, way: int, room: int) -> tuple[int, int]:
    """The phrase at one end of a core of `room` symbols, and the symbols taken off there."""
    phrase = _below(table, end, level, way)
    if not room or not is_tied(table, phrase, level, way):
        return phrase, wide(0)
    while ahead(end) != phrase:
        open_up(table, end, way)
    each, copies = table[phrase + LENGTH], copies_ahead(end)
    taken = min(copies, room // each) if copies > 1 else 1
    pass_over(end, taken)
    end[_CHAIN] = _CHAIN
    return phrase, taken * each


@inline_kernel
def _below(table: Array, end: Array, level: int, way: int) -> int:
    """The largest phrase at this end whose level is lower."""
    last = end[_CHAIN]
    if last == _CHAIN:
        last += 1
        end[last] = ahead(end)
    while last > _CHAIN + 1 and table[end[last - 1] + LEVEL] < level:
        last -= 1
    while table[end[last] + LEVEL] >= level:
        end[last + 1] = table[end[last] + FIRST + way]
        last += 1
    end[_CHAIN] = last
    return int(end[last])


@kernel
def longest_block(table: Array, root: int, start: int, stop: int) -> Block:
    """The longest block or phrase at an end of any core. It has a 1 / O(levels) of the factor."""
    head, tail = on_stack(END_SIZE), on_stack(END_SIZE)
    set_ends(table, head, tail, root, start, stop)
    phrase, at, longest = root, start, 0
    for level in range(1, table[root + LEVEL] + 1):
        first, taken = take_block(table, head, level, FORWARDS, stop - start)
        length = max(taken, table[first + LENGTH])
        if length > longest:
            phrase, at, longest = first, start, length
        start += taken
        if stop - start <= longest:
            break
        last, taken = take_block(table, tail, level, BACKWARDS, stop - start)
        length = max(taken, table[last + LENGTH])
        if length > longest:
            phrase, at, longest = last, stop - length, length
        stop -= taken
        if stop - start <= longest:
            break
    return Block(phrase, at, longest)

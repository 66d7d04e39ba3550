"""Reads a `Tree` from any position, forwards or backwards, in phrases as large as they come.

A *cursor* is a stack of what lies ahead: phrases with their counts, the nearest on top. Its first
cell says where the top is.
"""

from unbordered.grammars.rules import BACKWARDS, FORWARDS
from unbordered.grammars.tree import FIRST, LAST, LENGTH, LEVEL, MOST_LEVELS, TIMES, price_of_one
from unbordered.runtime.arrays import Array
from unbordered.runtime.kernels import inline_kernel, kernel, priced_kernel
from unbordered.runtime.machine import on_stack

#: The cells of a cursor. Each phrase above the position leaves at most one entry.
CURSOR_SIZE = 2 * (MOST_LEVELS + 3)
#: What lies ahead at the end of the text.
END = -1


@inline_kernel
def ahead(cursor: Array) -> int:
    """The nearest phrase, or END."""
    return int(cursor[cursor[0]])


@inline_kernel
def copies_ahead(cursor: Array) -> int:
    """How many times it stands."""
    return int(cursor[cursor[0] + 1])


@inline_kernel
def pass_over(cursor: Array, copies: int) -> int:
    """Move past so many copies of it, and return what is then ahead."""
    top = cursor[0]
    cursor[top + 1] -= copies
    if not cursor[top + 1]:
        top = cursor[0] = top - 2
    return int(cursor[top])


@inline_kernel
def open_up(table: Array, cursor: Array, way: int) -> int:
    """Put its parts in the place of one copy, and return the nearest."""
    top = cursor[0]
    phrase = cursor[top]
    near, far = table[phrase + FIRST + way], table[phrase + LAST - way]
    cursor[top + 1] -= 1
    if cursor[top + 1]:
        top += 2
    cursor[top], cursor[top + 1] = far, 1
    if near == far:
        cursor[top + 1] += table[phrase + TIMES]
    else:
        top += 2
        cursor[top], cursor[top + 1] = near, 1
    cursor[0] = top
    return int(near)


@kernel
def set_out(table: Array, cursor: Array, root: int, position: int, way: int) -> None:
    """Put a cursor at a position of the phrase `root`. O(levels)."""
    cursor[0], cursor[1], cursor[3], cursor[4] = 3, END, root, 1
    distance = table[root + LENGTH] - position if way == BACKWARDS else position
    while distance:
        top = cursor[0]
        each, copies = table[cursor[top] + LENGTH], cursor[top + 1]
        if distance < each:
            open_up(table, cursor, way)
        else:
            passed = min(distance // each, copies) if copies > 1 else 1
            pass_over(cursor, passed)
            distance -= passed * each


@priced_kernel(price_of_one)
def agreement(table: Array, root: int, here: int, there: int, way: int) -> int:
    """For how many symbols the text agrees from two positions on, going this way. O(levels)."""
    one, other = on_stack(CURSOR_SIZE), on_stack(CURSOR_SIZE)
    set_out(table, one, root, here, way)
    set_out(table, other, root, there, way)
    agreed, ours, theirs = 0, ahead(one), ahead(other)
    while ours != END and theirs != END:
        if ours == theirs:
            copies = min(copies_ahead(one), copies_ahead(other))
            agreed += copies * table[ours + LENGTH]
            ours, theirs = pass_over(one, copies), pass_over(other, copies)
        elif table[ours + LEVEL] > table[theirs + LEVEL]:
            ours = open_up(table, one, way)
        elif table[theirs + LEVEL]:
            theirs = open_up(table, other, way)
        else:
            break
    return agreed


@kernel
def stretch(table: Array, root: int, start: int, period: int) -> tuple[int, int]:
    """The start and the stop of the longest stretch with this period around so many symbols."""
    stop = start + period
    before = agreement(table, root, start, stop, BACKWARDS)
    return start - before, stop + agreement(table, root, start, stop, FORWARDS)

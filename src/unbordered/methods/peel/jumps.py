"""Stretches that one start has peeled, remembered for the others.

A jump is kept at a run where a border was cut, and leads on from there by borders of no more runs
than that one. Those are prefixes of the text from the cut, so a later start that cuts there shares
them, and needs no comparison of strings to know it. Each run keeps two. The *hook* goes as far as
possible. The *skip* stays inside an aligned block, whose size is the largest power of two that the
border crossed, so a start that cannot take the hook still gets there in O(log^2) steps.
"""

from typing import NamedTuple

import numpy as np

from unbordered.jit import Int32Array, inline_kernel, kernel
from unbordered.jit.machine import highest_bit, wide
from unbordered.structures.run_text import RunText

HOOK, SKIP = range(2)
_ANY_KEY = 2**31 - 1

# A step of the current path: where it cut, its border's runs, the highest bit that changed in the
# frontier by the border alone and with the jump, whether it took the hook, and for each kind of
# jump the first later step that this one's does not cover.
_CUT, _RUNS, _BORDER_BIT, _STEP_BIT, _HOOKED, _LAST, _NEXT = range(7)


class Jump(NamedTuple):
    """All ends after `target`, up to the cut, are bordered for a start that meets the demands."""

    target: int
    runs: int  # in the longest border used; 0 if there is no jump
    last_key: int  # the largest last run of a border with that many runs
    first_key: int  # the smallest run in which a border was cut


class Jumps(NamedTuple):
    """32 bytes a run, and as much for the longest path. Untouched pages cost nothing."""

    kept: Int32Array  # cut, kind -> Jump
    steps: Int32Array  # step -> see above
    pending: Int32Array  # step, kind -> Jump


def jumps(runs: int) -> Jumps:
    """An empty memory. A step cuts at least two runs."""
    steps = runs // 2 + 1
    return Jumps(
        np.zeros((runs, 2, 4), np.int32),
        np.empty((steps, _NEXT + 2), np.int32),
        np.empty((steps, 2, 4), np.int32),
    )


@inline_kernel
def _load(table: Int32Array, at: int, kind: int) -> Jump:
    row = table[at, kind]
    return Jump(wide(row[0]), wide(row[1]), wide(row[2]), wide(row[3]))


@inline_kernel
def _store(table: Int32Array, at: int, kind: int, jump: Jump) -> None:
    row = table[at, kind]
    row[0], row[1], row[2], row[3] = jump


@inline_kernel
def _chain(one: Jump, then: Jump) -> Jump:
    runs, last_key = one.runs, one.last_key
    if then.runs > runs or (then.runs == runs and then.last_key > last_key):
        runs, last_key = then.runs, then.last_key
    return Jump(then.target, runs, last_key, min(one.first_key, then.first_key))


@inline_kernel
def _serves(text: RunText, jump: Jump, start: int, key: int, runs: int) -> bool:
    return (
        0 < jump.runs <= runs
        and key <= jump.first_key
        and jump.last_key <= text.keys[start + jump.runs - 1]
    )


@inline_kernel
def take_step(
    text: RunText, memory: Jumps, step: int, start: int, key: int, cut: int, last: int
) -> int:
    """Cut a border of two or more runs off `last`, jump if possible, and return the frontier.

    `key` is that of the start's first run.
    """
    runs = last - cut + 1
    jump = _load(memory.kept, cut, HOOK)
    hooked = _serves(text, jump, start, key, runs)
    if not hooked:
        jump = _load(memory.kept, cut, SKIP)
        if not _serves(text, jump, start, key, runs):
            jump = Jump(cut - 1, 0, 0, _ANY_KEY)
    # Borders that begin at or before the start are none of its own.
    frontier = max(jump.target, min(start + jump.runs, cut) - 1)
    jump = Jump(frontier, jump.runs, jump.last_key, jump.first_key)
    _store(memory.pending, step, HOOK, jump)
    _store(memory.pending, step, SKIP, jump)
    row = memory.steps[step]
    row[_CUT], row[_RUNS], row[_HOOKED], row[_LAST] = cut, runs, hooked, last
    row[_BORDER_BIT], row[_STEP_BIT] = highest_bit(last ^ (cut - 1)), highest_bit(last ^ frontier)
    return frontier


@kernel
def remember_path(text: RunText, memory: Jumps, count: int) -> None:
    """Keep both jumps from each of the `count` steps just taken. O(count)."""
    steps = memory.steps
    for step in range(count - 1, -1, -1):
        for kind in (HOOK, SKIP):
            jump, later = _load(memory.pending, step, kind), step + 1
            while later < count and steps[later, _RUNS] <= steps[step, _RUNS]:
                if kind == SKIP and steps[later, _STEP_BIT] >= steps[step, _BORDER_BIT]:
                    break
                cut, last = steps[later, _CUT], steps[later, _LAST]
                if kind == HOOK and steps[later, _RUNS] == steps[step, _RUNS] and text.keys[last] > text.keys[steps[step, _LAST]]:
                    break
                border = Jump(0, last - cut + 1, wide(text.keys[last]), wide(text.keys[cut]))
                jump = _chain(_chain(jump, border), _load(memory.pending, later, kind))
                later = steps[later, _NEXT + kind]
            _store(memory.pending, step, kind, jump)
            steps[step, _NEXT + kind] = later
            if jump.runs and not (kind == SKIP and steps[step, _HOOKED]):
                _store(memory.kept, wide(steps[step, _CUT]), kind, jump)

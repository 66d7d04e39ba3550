"""Remembers the stretches that one start has peeled, so that later starts can jump over them.

Suppose a start of abxabaabab cuts off ab at 8, and then ab, a and ab back to 3. Any other start
that cuts ab at 8 begins with ab too, so it has those borders as well, and can *jump* from 8 to 3
without looking. In general a jump is kept at a cut, and leads on by borders of no more runs than
the one cut there.

Each run keeps two jumps. The *hook* goes as far as such borders lead. The *skip* stops at the edge
of an aligned stretch of runs, whose size is the largest power of two just crossed, so a start that
no hook serves still takes only about log^2 steps. Hooks pay on the family `rising-starts`, and
skips on `interleaved`.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import highest_bit, wide
from unbordered.structures.run_text import Factor, RunText

HOOK, SKIP = range(2)
_SKIPS_FROM = 32  # A path of fewer steps is cheap enough as it is.
_ANY_KEY = 2**31 - 1

# A step of the current path: its border's first and last run, and for each kind of jump the
# first later step that the jump from this one does not cover.
_CUT, _LAST, _NEXT = range(3)


class Jump(NamedTuple):
    """Moves the frontier from a cut to `target`, for any start that has the borders it used."""

    target: int
    runs: int  # in the longest border used; 0 if there is no jump
    last_key: int  # the largest last run of a border with that many runs
    first_key: int  # the smallest run in which a border was cut


class Jumps(NamedTuple):
    """The jumps kept so far: 32 bytes a run, and as much for the longest path."""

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
    """The jump stored at table[at, kind]."""
    row = table[at, kind]
    return Jump(wide(row[0]), wide(row[1]), wide(row[2]), wide(row[3]))


@inline_kernel
def _store(table: Int32Array, at: int, kind: int, jump: Jump) -> None:
    """Put `jump` at table[at, kind]."""
    row = table[at, kind]
    row[0], row[1], row[2], row[3] = jump


@inline_kernel
def _joined(one: Jump, then: Jump) -> Jump:
    """One jump and then the other, as a single jump that needs the borders of both."""
    runs, last_key = one.runs, one.last_key
    if then.runs > runs or (then.runs == runs and then.last_key > last_key):
        runs, last_key = then.runs, then.last_key
    return Jump(then.target, runs, last_key, min(one.first_key, then.first_key))


@inline_kernel
def serves(text: RunText, jump: Jump, factor: Factor, runs: int) -> bool:
    """Whether the start of `factor` may take `jump`, having just cut a border of so many runs."""
    return (
        0 < jump.runs <= runs
        and factor.first_key <= jump.first_key
        and jump.last_key <= text.keys[factor.first + jump.runs - 1]
    )


@inline_kernel
def _border_jump(text: RunText, cut: int, last: int) -> Jump:
    """The border from run `cut` to run `last`, as a jump from its end."""
    return Jump(cut - 1, last - cut + 1, wide(text.keys[last]), wide(text.keys[cut]))


@inline_kernel
def kept_jump(text: RunText, memory: Jumps, factor: Factor, cut: int) -> Jump:
    """The longest jump kept at `cut` that serves the start, or one that goes nowhere."""
    jump = Jump(cut - 1, wide(0), wide(0), wide(_ANY_KEY))
    for kind in range(2):
        kept = _load(memory.kept, cut, kind)
        if kept.target < jump.target and serves(text, kept, factor, factor.last - cut + 1):
            jump = kept
    return jump


@inline_kernel
def note_step(memory: Jumps, step: int, cut: int, last: int, jump: Jump) -> None:
    """Record that a border was cut, and the jump taken from there."""
    _store(memory.pending, step, HOOK, jump)
    _store(memory.pending, step, SKIP, jump)
    memory.steps[step, _CUT], memory.steps[step, _LAST] = cut, last


@inline_kernel
def _border(text: RunText, memory: Jumps, step: int) -> Jump:
    return _border_jump(text, wide(memory.steps[step, _CUT]), wide(memory.steps[step, _LAST]))


@inline_kernel
def _allowed(kind: int, jump: Jump, border: Jump, block_bit: int) -> bool:
    """Whether `jump` may be kept, as this kind, where `border` was cut."""
    if kind == HOOK:
        return jump.runs < border.runs or (
            jump.runs == border.runs and jump.last_key <= border.last_key
        )
    return jump.runs <= border.runs and (jump.target ^ border.target) >> block_bit == 0


@inline_kernel
def _remember_step(text: RunText, memory: Jumps, step: int, count: int, kind: int) -> None:
    border, jump, later = _border(text, memory, step), _load(memory.pending, step, kind), step + 1
    # Counting from the cut before, since a boundary may be crossed in a jump as well as a border.
    before = memory.steps[step - 1, _CUT] - 1 if step else memory.steps[step, _LAST]
    block_bit = highest_bit(before ^ border.target)
    if _allowed(kind, jump, border, block_bit):
        while later < count:
            onward = _joined(_border(text, memory, later), _load(memory.pending, later, kind))
            if not _allowed(kind, onward, border, block_bit):
                break
            jump, later = _joined(jump, onward), wide(memory.steps[later, _NEXT + kind])
        if later > step + 1:
            _store(memory.pending, step, kind, jump)
            _store(memory.kept, border.target + 1, kind, jump)
    memory.steps[step, _NEXT + kind] = later


@kernel
def remember_path(text: RunText, memory: Jumps, count: int) -> None:
    """Keep the jumps that the `count` steps just taken have lengthened. O(count)."""
    for step in range(count - 1, -1, -1):
        _remember_step(text, memory, step, count, HOOK)
    if count >= _SKIPS_FROM:
        for step in range(count - 1, -1, -1):
            _remember_step(text, memory, step, count, SKIP)

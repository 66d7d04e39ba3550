"""Keeps the latest walks from a few cuts, so that the next start can reuse most of one.

Where run lengths rise or fall steadily, as in abaabaaabaaaab, each start can follow the one before
almost to its end. A *trail* is a stack of ever longer jumps from one cut, each serving fewer
starts. A start pops those that do not serve it, takes the top one, and pushes its own further
steps.
"""

import numpy as np

from unbordered.methods.peel.jumps import Jump, load, serves, store
from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.kernels import inline_kernel
from unbordered.structures.run_text import Factor, RunText

_TRAILS = 61
_DEPTH = 128  # The stack is a ring: the oldest jumps drop out.
_CUT, _BOTTOM, _TOP = range(3)


def trails() -> Int32Array:
    """Trail, place -> Jump. The place after the ring holds the trail's cut and its bounds."""
    return np.zeros((_TRAILS, _DEPTH + 1, 4), np.int32)


@inline_kernel
def join_trail(text: RunText, memory: Int32Array, factor: Factor, cut: int, jump: Jump) -> Jump:
    """Make the trail from `cut` this start's, and return its jump if that beats `jump`."""
    trail = cut % _TRAILS
    state = memory[trail, _DEPTH]
    if state[_CUT] != cut:
        state[_CUT], state[_BOTTOM], state[_TOP] = cut, 0, 0
    while state[_TOP] > state[_BOTTOM]:
        top = load(memory, trail, (state[_TOP] - 1) & (_DEPTH - 1))
        if not serves(text, top, factor, factor.last - cut + 1):
            state[_TOP] -= 1
        else:
            return top if top.target < jump.target else jump
    return jump


@inline_kernel
def extend_trail(memory: Int32Array, cut: int, walked: Jump) -> None:
    """Push the whole walk from `cut` so far."""
    trail = cut % _TRAILS
    state = memory[trail, _DEPTH]
    store(memory, trail, state[_TOP] & (_DEPTH - 1), walked)
    state[_TOP] += 1
    state[_BOTTOM] = max(state[_BOTTOM], state[_TOP] - _DEPTH)

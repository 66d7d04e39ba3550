"""Remembers the latest border that tiles found near each end, to try the same shift first.

Neighbouring factors often owe their borders to one repeat: in abcdxabcdy, both abcdxabc and
bcdxabcd have one at the shift 5. A *hint* records such a repeat.
"""

import numpy as np

from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.kernels import inline_kernel
from unbordered.structures.comparing import common_after
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit

_HINTS = 1 << 12
_WINDOW_BITS = 4
_WINDOW, _SHIFT, _LOW, _HIGH = range(4)  # keys[x] == keys[x + shift], low <= x < high


def no_hints() -> Int32Array:
    """An empty table: a row for each of some windows of 16 last runs."""
    return np.full((_HINTS, 4), NO_RUN, np.int32)


@inline_kernel
def _slot(factor: Factor) -> int:
    window = factor.last >> _WINDOW_BITS
    return (window + 7 * (window // _HINTS)) & (_HINTS - 1)  # Spreads powers of two.


@inline_kernel
def hinted_border(text: RunText, hints: Int32Array, factor: Factor) -> int:
    """The cut of a border in the same repeat as the latest one that ended near here. O(1)."""
    hint = hints[_slot(factor)]
    cut, partner = factor.first + hint[_SHIFT], factor.last - hint[_SHIFT]
    if hint[_WINDOW] != factor.last >> _WINDOW_BITS or not hint[_LOW] <= factor.first + 1 < partner:
        return NO_RUN
    if partner > hint[_HIGH]:
        high = hint[_HIGH]
        hint[_HIGH] += common_after(text.keys, high, high + hint[_SHIFT], 1 << _WINDOW_BITS)
    return cut if partner <= hint[_HIGH] and ends_fit(text, factor, cut) else NO_RUN


@inline_kernel
def note_border(hints: Int32Array, factor: Factor, cut: int) -> None:
    """Make this border the hint for factors that end nearby."""
    hint = hints[_slot(factor)]
    hint[_WINDOW], hint[_SHIFT] = factor.last >> _WINDOW_BITS, cut - factor.first
    hint[_LOW], hint[_HIGH] = factor.first + 1, factor.first + factor.last - cut

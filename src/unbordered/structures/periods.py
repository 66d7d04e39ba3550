"""Periods of stretches of runs, from border arrays."""

import numpy as np

from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.kernels import kernel
from unbordered.runtime.machine import wide
from unbordered.structures.border_arrays import BorderArrays, extend_borders
from unbordered.structures.run_text import RunText, ends_fit, whole_runs


@kernel
def periods(text: RunText, first: int, last: int, arrays: BorderArrays) -> tuple[int, int]:
    """The period of runs `first` to `last`, and their pseudo period. O(runs).

    The pseudo period, the paper's pp, is their number less the runs of their longest border.
    """
    size = text.offsets[last + 1] - text.offsets[first]
    runs = last - first + 1
    extend_borders(text.keys, first + 1, arrays.border, 0, runs - 2)
    inner = runs - 2
    while inner > 0:
        inner = wide(arrays.border[inner])
        cut = last - inner - 1
        if ends_fit(text, whole_runs(text, first, last), cut):
            return text.offsets[cut + 1] - text.offsets[first + 1], cut - first
    if text.codes[first] == text.codes[last] and size > 1:
        return size - min(min(text.lengths[first], text.lengths[last]), size - 1), runs - 1
    return size, runs


def prefix_shifts(text: RunText) -> Int32Array:
    """For the prefix that ends with each run, the run in which its longest border starts again.

    That is its period, counted in runs. A prefix with no border of two runs or more gets its own
    number of runs. O(m).
    """
    shifts = np.empty(len(text.codes), np.int32)
    _fill_shifts(text, np.empty(len(text.codes) + 1, np.int32), shifts)
    return shifts


@kernel
def _fill_shifts(text: RunText, border: Int32Array, shifts: Int32Array) -> None:
    """`inner` counts the inner runs of the longest border so far, or is -1 if there is none.

    A shift that fails for one prefix fails for all longer ones, so none is ever tried again.
    """
    keys, inner = text.keys, -1
    extend_borders(keys, 1, border, 0, len(keys) - 2)
    shifts[0] = 1
    for last in range(1, len(keys)):
        while inner > 0 and keys[inner + 1] != keys[last - 1]:
            inner = wide(border[inner])
        if inner >= 0:
            inner = inner + 1 if keys[inner + 1] == keys[last - 1] else 0
        elif last > 1:
            inner = 0
        while inner >= 0 and not ends_fit(text, whole_runs(text, 0, last), last - inner - 1):
            inner = wide(border[inner]) if inner else -1
        shifts[last] = last - inner - 1 if inner >= 0 else last + 1

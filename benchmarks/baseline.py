"""The baseline: a border array for each suffix of the expanded text, while it could be longer.

After Loptev, Kucherov and Starikovskaya (CPM 2015). It gives the length only.
"""

import math
import time

import numba
import numpy as np

from unbordered.runtime.arrays import Array

_SYMBOLS_IN_SLICE = 1 << 24


@numba.njit(nogil=True)
def _suffixes(text: Array, first: int, stop: int, best: int, border: Array) -> int:
    for start in range(first, stop):
        if len(text) - start <= best:
            break
        suffix, matched = text[start:], 0
        border[0], best = 0, max(best, 1)
        for at in range(1, len(suffix)):
            while matched and suffix[at] != suffix[matched]:
                matched = border[matched - 1]
            if suffix[at] == suffix[matched]:
                matched += 1
            border[at] = matched
            if matched == 0:
                best = max(best, at + 1)
    return best


@numba.njit(nogil=True)
def baseline_length(text: Array) -> int:
    """The baseline as one compiled call on an array of bytes, for timing in a loop."""
    return _suffixes(text, 0, len(text), 0, np.empty(len(text), np.int32))


def baseline(text: Array, cap: float = math.inf) -> tuple[int | None, float]:
    """The length and the seconds taken. The length is None if it was stopped after `cap`."""
    text = np.array(text, np.uint8)
    border = np.ones(len(text), np.int32)  # Touched now, so that its page faults are not timed.
    _suffixes(text, 0, 0, 0, border)
    began, best, step = time.perf_counter(), 0, max(_SYMBOLS_IN_SLICE // len(text), 1)
    for first in range(0, len(text), step):
        if len(text) - first <= best:
            break
        if time.perf_counter() - began > cap:
            return None, time.perf_counter() - began
        best = _suffixes(text, first, first + step, best, border)
    return best, time.perf_counter() - began


@numba.njit
def unbordered_in_windows(text: Array, size: int) -> Array:
    """Which lengths up to `size` have an unbordered factor, by each window's border array."""
    border, found = np.zeros(size, np.int32), np.zeros(size + 1, np.bool_)
    found[:2] = True
    for start in range(len(text)):
        window, matched = text[start : start + size], 0
        for at in range(1, len(window)):
            while matched and window[at] != window[matched]:
                matched = border[matched - 1]
            if window[at] == window[matched]:
                matched += 1
            border[at] = matched
            if matched == 0:
                found[at + 1] = True
    return found


@numba.njit
def baseline_lengths(length: int, first: int, count: int) -> Array:
    """The answers for `count` binary words of a length, from number `first` on. Low bits first."""
    text, border = np.empty(length, np.uint8), np.empty(length, np.int32)
    found = np.empty(count, np.int8)
    for word in range(count):
        for at in range(length):
            text[at] = ((first + word) >> at) & 1
        found[word] = _suffixes(text, 0, length, 0, border)
    return found

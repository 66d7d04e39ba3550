"""Border arrays, as in Knuth-Morris-Pratt search, and from them the borders of factors of runs.

The arrays are indexed by the length of a prefix. Leave out a border's first and last run, and what
remains is a border of the keys between the factor's first and last run; it is empty for a border of
two runs. So those are listed, and kept if their outer runs fit.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Array, Int32Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.run_text import RunText, ends_fit, whole_runs


class BorderArrays(NamedTuple):
    """Room for the arrays of one string at a time."""

    border: Int32Array  # prefix -> its longest border (the paper's Bord)
    group: Int32Array  # prefix -> its shortest border of the same period, or itself (BG)
    found: Int32Array  # what the last call of `shortest_borders` or `list_borders` gave


def border_arrays(size: int) -> BorderArrays:
    """Room for a string of `size` keys or runs."""
    return BorderArrays(*np.zeros((3, size + 2), np.int32))


@inline_kernel
def advance(keys: Array, origin: int, border: Array, matched: int, key: int) -> int:
    """One Knuth-Morris-Pratt step: how much of keys[origin:] matches once `key` is read."""
    while matched and keys[origin + matched] != key:
        matched = border[matched]
    return matched + 1 if keys[origin + matched] == key else 0


@inline_kernel
def extend_borders(keys: Array, origin: int, border: Array, done: int, size: int) -> None:
    """Carry the border array of keys[origin:] on from prefix `done` to `size`. O(size) in all."""
    border[0] = border[1] = 0
    done = max(done, 1)
    matched = wide(border[done])
    for prefix in range(done, size):
        matched = advance(keys, origin, border, matched, keys[origin + prefix])
        border[prefix + 1] = matched


@kernel
def fill_borders(keys: Int32Array, origin: int, size: int, arrays: BorderArrays) -> None:
    """The border and border-group arrays of `size` keys from `origin`. O(size)."""
    border, group = arrays.border, arrays.group
    extend_borders(keys, origin, border, 0, size)
    group[0] = 0
    for prefix in range(1, size + 1):
        inner = border[prefix]
        same_period = inner - border[inner] == prefix - inner
        group[prefix] = group[inner] if same_period else prefix


@inline_kernel
def next_distinct(arrays: BorderArrays, inner: int) -> int:
    """The next shorter border worth trying, or -1 after the empty one, which O(log) steps reach.

    Borders with the same period form a *group*, as ababa and aba do in abababa. All but the longest
    have the same run on each side, so the shortest stands for them.
    """
    if inner == 0:
        return -1
    shortest = arrays.group[inner]
    return wide(shortest if shortest < inner else arrays.border[inner])


@kernel
def shortest_borders(text: RunText, first: int, stop: int, arrays: BorderArrays) -> None:
    """The RLE shortest border array (rSBord) of runs `first` to `stop`. O(m log m) (Lemma 4).

    found[r] becomes the runs in the shortest border of the first r + 1 runs, or 0.
    """
    fill_borders(text.keys, first + 1, stop - first - 2, arrays)
    arrays.found[0] = text.lengths[first] > 1
    for last in range(first + 1, stop):
        shortest = 0
        if text.codes[last] == text.codes[first]:
            shortest = 1
        elif last > first + 1:
            factor = whole_runs(text, first, last)
            inner = wide(arrays.border[last - first - 1])
            while inner >= 0:
                if ends_fit(text, factor, last - inner - 1):
                    shortest = inner + 2
                inner = next_distinct(arrays, inner)
        arrays.found[last - first] = shortest


@kernel
def list_borders(text: RunText, first: int, last: int, arrays: BorderArrays) -> int:
    """How many borders of two or more runs the runs `first` to `last` have. O(runs).

    `found` gets the run in which each one's suffix occurrence starts, longest border first.
    """
    count = 0
    factor = whole_runs(text, first, last)
    inner = last - first - 1
    extend_borders(text.keys, first + 1, arrays.border, 0, inner)
    while inner > 0:
        inner = wide(arrays.border[inner])
        if ends_fit(text, factor, last - inner - 1):
            arrays.found[count] = last - inner - 1
            count += 1
    return count

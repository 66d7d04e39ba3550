"""Answers arrays of queries at any positions of an indexed text."""

import numpy as np

from unbordered.border_search.index import BorderIndex
from unbordered.border_search.search import shortest_cut
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.encoding import run_at
from unbordered.structures.run_text import NO_RUN, Factor, RunText
from unbordered.structures.suffix_index import SuffixIndex, common_prefix, suffix_index

#: The columns of an array of queries: two positions, and the runs that hold them.
_ONE, _OTHER, _ONE_RUN, _OTHER_RUN = range(4)


def _located(text: RunText, one: Int64Array, other: Int64Array) -> Int64Array:
    return np.column_stack([one, other, run_at(text.offsets, one), run_at(text.offsets, other)])


def common_prefixes(
    text: RunText, index: SuffixIndex, one: Int64Array, other: Int64Array
) -> Int64Array:
    """The longest common prefix from each pair of positions up to n. O(log m) each."""
    sizes = np.zeros(len(one), np.int64)
    _common_prefixes(text, index, _located(text, one, other), sizes)
    return sizes


@kernel
def _common_prefixes(
    text: RunText, index: SuffixIndex, queries: Int64Array, sizes: Int64Array
) -> None:
    for at in range(len(queries)):
        left, right = queries[at, _ONE_RUN], queries[at, _OTHER_RUN]
        if max(left, right) < len(text.codes):
            left_rest = text.offsets[left + 1] - queries[at, _ONE]
            right_rest = text.offsets[right + 1] - queries[at, _OTHER]
            sizes[at] = common_prefix(text, index, left, left_rest, right, right_rest)


def shortest_borders_between(
    text: RunText, index: BorderIndex, models: Int32Array, starts: Int64Array, stops: Int64Array
) -> Int64Array:
    """The length of each factor's shortest border, or 0. O(log^2 m) each."""
    sizes = np.zeros(len(starts), np.int64)
    _shortest_borders(text, index, models, _located(text, starts, stops - 1), sizes)
    return sizes


@inline_kernel
def _least_key(text: RunText, models: Int32Array, run: int, length: int) -> int:
    """The least key of a run that holds `length` symbols of `run`."""
    low, high = 0, wide(text.keys[run])
    while low < high:
        middle = (low + high) >> 1
        model = models[middle]
        if text.codes[model] == text.codes[run] and text.lengths[model] >= length:
            high = middle
        else:
            low = middle + 1
    return low


@kernel
def _shortest_borders(
    text: RunText, index: BorderIndex, models: Int32Array, queries: Int64Array, sizes: Int64Array
) -> None:
    for at in range(len(queries)):
        start, end = queries[at, _ONE], queries[at, _OTHER]
        first, last = queries[at, _ONE_RUN], queries[at, _OTHER_RUN]
        if end <= start:
            continue
        first_length = text.offsets[first + 1] - start
        first_key = _least_key(text, models, first, first_length)
        last_key = _least_key(text, models, last, end + 1 - text.offsets[last])
        factor = Factor(first, last, first_key, last_key)
        cut = shortest_cut(text, index, factor)
        if cut != NO_RUN:
            sizes[at] = 1 if cut == last else first_length + (end + 1 - text.offsets[cut + 1])


def first_occurrences(text: RunText, starts: Int64Array, length: int) -> Int64Array:
    """Of factors of one length at the starts of runs, the first of each kind. O(m log m)."""
    index, runs = suffix_index(text), run_at(text.offsets, starts)
    starts = starts[np.lexsort((index.rank[runs], text.keys[runs]))]
    differs = common_prefixes(text, index, starts[1:], starts[:-1]) < length
    return np.sort(np.minimum.reduceat(starts, np.flatnonzero(np.append(True, differs))))

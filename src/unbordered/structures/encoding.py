"""Run-length encoding of an integer array, in slices so that scratch memory stays small."""

from collections.abc import Iterator

import numpy as np

from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import inline_kernel

_FIRST_SLICE = 1 << 12
_LARGEST_SLICE = 1 << 18


def _changes(codes: Array, backwards: bool = False) -> Iterator[tuple[int, Array]]:
    """Slices (p, flags), in which flags[q] says that a run starts at p + q > 0."""
    done, size = 1, _FIRST_SLICE
    while done < len(codes):
        size = min(size, len(codes) - done)
        start = len(codes) - done - size + 1 if backwards else done
        yield start, codes[start : start + size] != codes[start - 1 : start + size - 1]
        done, size = done + size, min(2 * size, _LARGEST_SLICE)


def count_runs(codes: Array) -> int:
    """The number of runs. O(n)."""
    return min(len(codes), 1) + sum(int(np.count_nonzero(flags)) for _, flags in _changes(codes))


def starts_a_run(codes: Array) -> Array:
    """A flag for each symbol."""
    flags = np.empty(len(codes), np.bool_)
    flags[:1], flags[1:] = True, codes[1:] != codes[:-1]
    return flags


def run_offsets(codes: Array) -> Int64Array:
    """The position at which each run starts, then n. O(n)."""
    inner = [np.flatnonzero(flags) + start for start, flags in _changes(codes)]
    return np.concatenate([[0], *inner, [len(codes)]] if len(codes) else [[0]], dtype=np.int64)


def outer_offsets(codes: Array, runs: int, backwards: bool) -> Int64Array:
    """The `runs` + 1 offsets around the first runs, or the last; fewer if the text has no more.

    Reads little beyond those runs. The far end of the text is never among the offsets.
    """
    found = [np.array([len(codes) if backwards else 0])]
    missing = runs
    for start, flags in _changes(codes, backwards):
        if flags.any():
            offsets = np.flatnonzero(flags) + start
            found.append((offsets[::-1] if backwards else offsets)[:missing])
            missing -= len(found[-1])
        if not missing:
            break
    return np.concatenate(found, dtype=np.int64)[:: -1 if backwards else 1]


def run_at(offsets: Int64Array, positions: Array | int) -> Array:
    """The run that holds each position (the paper's search in ExpSum). O(log m) each."""
    return np.asarray(offsets.searchsorted(positions, side="right") - 1)


def expanded(firsts: Int64Array, stops: Int64Array) -> Int64Array:
    """The numbers from each of `firsts` up to its stop, end to end."""
    counts = stops - firsts
    return np.repeat(stops - np.cumsum(counts), counts) + np.arange(counts.sum(), dtype=np.int64)


@inline_kernel
def first_above(array: Array, low: int, high: int, value: int) -> int:
    """For kernels: the first place of the ascending array[low:high] above `value`, or `high`."""
    while low < high:
        middle = (low + high) >> 1
        within = array[middle] <= value
        low, high = (middle + 1 if within else low), (high if within else middle)
    return low

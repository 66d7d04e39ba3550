"""A run-length encoded text as kernels see it."""

from typing import NamedTuple

import numpy as np

from unbordered.jit import Array, Int32Array, Int64Array, frozen, inline_kernel

NO_RUN = -1

#: Runs are numbered in 32 bits, also in a text that is written twice.
MAX_RUNS = 2**30 - 1
_KEY_LIMIT = 2**31


class RunText(NamedTuple):
    """Read-only arrays, indexed by run."""

    codes: Int32Array  # its symbol
    keys: Int32Array  # its (code, length) as one number: equal and ordered as the pairs are
    lengths: Int64Array
    offsets: Int64Array  # its first position; m -> n


def run_text(codes: Array, lengths: Int64Array, offsets: Int64Array) -> RunText:
    """Build from the unsigned code of each run. O(m), or O(m log m) if the values are large."""
    if int(codes.max(initial=0)) >= _KEY_LIMIT:
        codes = dense_ranks(codes)
    codes = codes.astype(np.int32)
    alphabet = int(codes.max(initial=0)) + 1
    sizes = lengths
    if alphabet * (int(sizes.max(initial=0)) + 1) >= _KEY_LIMIT:
        sizes = dense_ranks(sizes)
    base = int(sizes.max(initial=0)) + 1
    if alphabet * base < _KEY_LIMIT:
        keys = codes * np.int32(base)
        np.add(keys, sizes, out=keys, casting="unsafe")
    else:
        keys = dense_ranks(codes.astype(np.int64) * base + sizes)
    return RunText(frozen(codes), frozen(keys), frozen(lengths), frozen(offsets))


def dense_ranks(values: Array) -> Int32Array:
    """Each value's rank among the different values."""
    return np.unique(values, return_inverse=True)[1].astype(np.int32)


def mirrored(text: RunText) -> RunText:
    """The reversed text, in which run r is run m - 1 - r."""
    codes, keys, lengths = (frozen(array[::-1].copy()) for array in text[:3])
    return RunText(codes, keys, lengths, frozen(text.offsets[-1] - text.offsets[::-1]))


@inline_kernel
def holds(text: RunText, run: int, code: int, length: int) -> bool:
    """Whether `run` has the symbol `code` at least `length` times."""
    return text.codes[run] == code and text.lengths[run] >= length


class Factor(NamedTuple):
    """The end of run `first`, the runs between, and the beginning of run `last` > `first`."""

    first: int
    last: int
    first_length: int
    last_length: int


@inline_kernel
def whole_runs(text: RunText, first: int, last: int) -> Factor:
    """The factor made of runs `first` to `last`, both included."""
    return Factor(first, last, text.lengths[first], text.lengths[last])


@inline_kernel
def ends_fit(text: RunText, factor: Factor, cut: int) -> bool:
    """Whether a border's suffix occurrence can start in run `cut` < `factor.last`.

    It does if, besides, the runs between `cut` and the last equal those after the first.
    """
    partner = factor.first + factor.last - cut
    return holds(text, cut, text.codes[factor.first], factor.first_length) and holds(
        text, partner, text.codes[factor.last], factor.last_length
    )


@inline_kernel
def border_length(text: RunText, factor: Factor, cut: int) -> int:
    """The symbols in the shortest border whose suffix occurrence starts in run `cut`."""
    if cut == factor.last:
        return 1
    inner = text.offsets[factor.last] - text.offsets[cut + 1]
    return factor.first_length + inner + factor.last_length

"""A run-length encoded text as the methods see it.

Each different pair of symbol and length has a *key*: its rank among those pairs. The runs of
aabaaabaab have the keys 0 2 1 2 0 2. Equal stretches of runs are then equal stretches of one array,
and of two runs of one symbol the longer has the greater key.
"""

from typing import Any, NamedTuple

import numpy as np

from unbordered.errors import InputError
from unbordered.runtime.arrays import Array, Int32Array, Int64Array, frozen
from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import wide
from unbordered.structures.alphabet import as_bytes
from unbordered.structures.encoding import count_runs
from unbordered.structures.raw_text import RawArrays, as_runs, codes_of, is_plain

NO_RUN = -1

#: Runs are numbered in 32 bits, also in a text that is written twice.
MAX_RUNS = 2**30 - 1
_ENCODED_FROM = 2.5  # symbols a run, on average
_KEY_BITS = 31
_KEY_LIMIT = 1 << _KEY_BITS


class RunText(NamedTuple):
    """Read-only arrays, indexed by run."""

    codes: Int32Array  # its symbol
    keys: Int32Array  # the rank of its (code, length) among the different such pairs
    lengths: Int64Array
    offsets: Int64Array  # its first position; m -> n

    @property
    def dtype(self) -> np.dtype[Any]:
        """That of the keys. A kernel looks up its machine code by its first argument's dtype."""
        return self.keys.dtype


def run_text(raw: RawArrays, with_gaps: bool = False) -> RunText:
    """Encode a text, and number its runs. O(m), or O(m log m) if the values are large.

    `with_gaps` is for keys that are only compared: they are then no ranks, but in the same order.
    That pays on the family `two-sided`.
    """
    codes, lengths, offsets = as_runs(raw)
    codes = narrow_codes(small_codes(codes) if with_gaps else codes)
    keys = ordered_keys(codes, lengths)
    keys = keys if with_gaps else dense_ranks(keys)
    return RunText(frozen(codes), frozen(keys), frozen(lengths), frozen(offsets))


def symbols_for_runs(raw: RawArrays) -> Array | None:
    """The codes of a plain text whose runs are so short that each symbol may pass for one; or None.

    A symbol is then its own key, and neighbours may be equal. That saves encoding the text, which
    pays on the families `ruler` and `two-sided`.
    """
    codes = codes_of(raw)
    if is_plain(raw) and 1 < len(codes) < min(_ENCODED_FROM * count_runs(codes), MAX_RUNS):
        return small_codes(codes)
    return None


def narrow_codes(codes: Array) -> Int32Array:
    """The unsigned code of each run in 31 bits, in the same order."""
    if len(codes) > MAX_RUNS:
        raise InputError(f"this text has {len(codes):,} runs; at most {MAX_RUNS:,} are indexed")
    return dense_ranks(codes) if codes.max(initial=0) >= _KEY_LIMIT else codes.astype(np.int32)


def small_codes(codes: Array) -> Array:
    """Codes that are equal where these are: bytes if few differ, or else of 31 bits."""
    renamed = as_bytes(codes)
    return frozen(narrow_codes(codes)) if renamed is None else renamed


def ordered_keys(codes: Int32Array, lengths: Array) -> Int32Array:
    """Numbers that compare as the keys do, but may have gaps."""
    longest = int(lengths.max(initial=0))
    if longest >= _KEY_LIMIT:
        return ordered_keys(codes, dense_ranks(lengths))
    is_narrow = (int(codes.max(initial=0)) + 1) * (longest + 1) < _KEY_LIMIT
    pairs = np.multiply(codes, longest + 1, dtype=np.int32 if is_narrow else np.int64)
    pairs += lengths.astype(pairs.dtype, copy=False)
    return pairs if is_narrow else dense_ranks(pairs)


def dense_ranks(values: Array) -> Int32Array:
    """Each non-negative value's rank among the different values."""
    top = int(values.max(initial=0))
    if top > 4 * len(values) + 1024:
        return np.unique(values, return_inverse=True)[1].astype(np.int32)
    seen = np.zeros(top + 2, np.bool_)
    seen[1:][values] = True
    return np.cumsum(seen, dtype=np.int32)[values]


def mirrored(text: RunText) -> RunText:
    """The reversed text, in which run r is run m - 1 - r."""
    codes, keys, lengths = (frozen(array[::-1].copy()) for array in text[:3])
    return RunText(codes, keys, lengths, frozen(text.offsets[-1] - text.offsets[::-1]))


def key_models(text: RunText) -> Int32Array:
    """For each key, some run that has it, from which its symbol and length can be read."""
    models = np.empty(int(text.keys.max()) + 1, np.int32)
    models[text.keys] = np.arange(len(text.keys), dtype=np.int32)
    return models


class Factor(NamedTuple):
    """A factor that starts in run `first` and ends in the later run `last`.

    It may use only part of those two. The part is given as the least key of a run that could hold
    it.
    """

    first: int
    last: int
    first_key: int
    last_key: int


@inline_kernel
def whole_runs(text: RunText, first: int, last: int) -> Factor:
    """The factor made of runs `first` to `last`, both included."""
    return Factor(first, last, wide(text.keys[first]), wide(text.keys[last]))


@inline_kernel
def ends_fit(text: RunText, factor: Factor, cut: int) -> bool:
    """Whether the two outer runs allow a border whose second copy starts in run `cut`.

    That run must hold the factor's first run, and the run where the first copy ends must hold the
    factor's last. If the runs between are equal too, it is a border. cut < factor.last.
    """
    partner = factor.first + factor.last - cut
    return (
        (text.codes[cut] == text.codes[factor.first])
        & (text.keys[cut] >= factor.first_key)
        & (text.codes[partner] == text.codes[factor.last])
        & (text.keys[partner] >= factor.last_key)
    )


@inline_kernel
def prefix_size(runs: int, last_key: int) -> int:
    """One number for a prefix that touches so many runs, with this key for its part of the last.

    For prefixes from one start, these numbers compare as their lengths do.
    """
    return runs << _KEY_BITS | last_key


@inline_kernel
def prefix_parts(size: int) -> tuple[int, int]:
    """The two arguments of `prefix_size`."""
    return size >> _KEY_BITS, size & (_KEY_LIMIT - 1)

"""Checks run lengths as users give them, and the size of a text before it is built."""

import numbers
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from unbordered.errors import MAX_LENGTH, InputError
from unbordered.limits import Limits, check_limit, check_runs
from unbordered.runtime.arrays import Int64Array

_TOO_LONG = "the total length passes 2^63 - 1; split the text, or shorten its runs"


def check_length(length: int) -> None:
    """Refuse a text that is too long."""
    if length > MAX_LENGTH:
        raise InputError(_TOO_LONG)


def check_size(length: int, runs: int, limits: Limits) -> None:
    """Refuse to build a text that is too long, or has too many runs."""
    check_length(length)
    check_limit(limits, "runs", runs)
    check_runs(runs, limits)


def checked_offsets(lengths: Any) -> Int64Array:
    """0 and the running totals of `lengths`. An error names the first bad run, from 0."""
    whole = _as_int64(lengths)
    offsets = np.zeros(len(whole) + 1, np.int64)
    np.cumsum(whole, out=offsets[1:])
    # Both terms of each sum are below 2^63, so the first total that is too large is negative.
    if offsets.min() < 0:
        run = int(np.argmax(offsets < 0)) - 1
        raise InputError(f"run {run}: {_TOO_LONG}")
    return offsets


def _as_int64(lengths: Any) -> Int64Array:
    if isinstance(lengths, str | Set | Mapping) or not isinstance(lengths, Iterable):
        raise TypeError(f"lengths must be a sequence of integers, not {type(lengths).__name__}")
    if hasattr(lengths, "to_pylist") and hasattr(lengths, "null_count"):  # An Arrow column.
        lengths = lengths.to_pylist() if lengths.null_count else np.asarray(lengths)
    if hasattr(lengths, "__array__") and np.ndim(lengths) != 1:
        raise InputError("lengths must have one dimension")
    if hasattr(lengths, "tolist") and type(lengths) is not np.ndarray:
        lengths = lengths.tolist()  # A tensor is slow to hand over its items one by one.
    given: Any = lengths if type(lengths) is np.ndarray else list(lengths)
    if isinstance(given, np.ndarray) or set(map(type, given)) == {int}:
        values = np.asarray(given)
        if values.dtype.kind in "iu" and (
            not len(values) or (values.min() >= 0 and int(values.max()) <= MAX_LENGTH)
        ):
            return values.astype(np.int64, copy=False)
    return np.array([_whole(run, length) for run, length in enumerate(given)], np.int64)


def _unboxed(length: Any) -> Any:
    """The value of a scalar of Arrow or PyTorch; anything else as it is."""
    if hasattr(length, "as_py"):
        return length.as_py()
    if isinstance(length, np.generic | np.ndarray):  # The item of a masked one would be 0.
        return length
    return length.item() if getattr(length, "ndim", None) == 0 else length


def _whole(run: int, length: Any) -> int:
    if not isinstance(length, numbers.Real):
        length = _unboxed(length)
    if not isinstance(length, numbers.Real):
        raise TypeError(f"run {run}: a length must be an integer, not {type(length).__name__}")
    try:
        whole = int(length)  # type: ignore[call-overload]
    except (ValueError, OverflowError):
        whole = None
    if whole is None or whole != length:
        raise InputError(f"run {run}: the length {length} is not a whole number")
    if whole > MAX_LENGTH:
        raise InputError(f"run {run}: the length passes 2^63 - 1; shorten the run")
    if whole < -MAX_LENGTH:  # It may have too many digits to print.
        raise InputError(f"run {run}: the length is negative")
    if whole < 0:
        raise InputError(f"run {run}: the length {whole} is negative")
    return whole

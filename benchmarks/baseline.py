"""The baselines of baseline.c, compiled for this machine when first used. They give lengths only.

The compiler is `cc`, or the one that CC names.
"""

import ctypes
import functools
import math
import os
import shlex
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from unbordered.runtime.arrays import Array

_SYMBOLS_IN_SLICE = 1 << 24


@functools.cache
def _library() -> ctypes.CDLL:
    source = Path(__file__).with_suffix(".c")
    compiler = shlex.split(os.environ.get("CC", "cc"))
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "baseline.so")
        flags = "-O3", "-march=native", "-shared", "-fPIC", "-fno-semantic-interposition"
        try:
            subprocess.run([*compiler, *flags, source, "-o", target], check=True)
        except (FileNotFoundError, subprocess.CalledProcessError) as error:
            raise SystemExit(f"the baselines need a C compiler, as cc or in CC: {error}") from None
        library = ctypes.CDLL(str(target))
    number, address = ctypes.c_int64, ctypes.c_void_p
    library.longest_from.argtypes = address, number, number, number, number, address
    library.longest_from.restype = number
    library.longest_of_each.argtypes = address, number, number, number, address, address
    library.array_of_each.argtypes = address, number, number, address, address
    library.longest_of_binary.argtypes = number, number, number, address
    library.mark_lengths.argtypes = address, number, number, address, address
    return library


def _as_bytes(text: Array) -> Array:
    if text.dtype != np.uint8:
        raise TypeError(f"the baselines take an array of uint8, not of {text.dtype}")
    return np.ascontiguousarray(text)


def baseline_length(text: Array) -> int:
    """The length of the longest unbordered factor of an array of bytes.

    The call itself costs a microsecond or two, so time short texts with `baseline_windows`.
    """
    text, size = _as_bytes(text), len(text)
    border = np.empty(size, np.int32)
    return _library().longest_from(text.ctypes.data, size, 0, size, 0, border.ctypes.data)


def baseline(text: Array, cap: float = math.inf) -> tuple[int | None, float]:
    """The length and the seconds taken. The length is None if it was stopped after `cap`."""
    text, size, longest_from = _as_bytes(text), len(text), _library().longest_from
    border = np.ones(size, np.int32)  # Touched now, so that its page faults are not timed.
    began, best, step = time.perf_counter(), 0, max(_SYMBOLS_IN_SLICE // size, 1)
    for first in range(0, size, step):
        if size - first <= best:
            break
        if time.perf_counter() - began > cap:
            return None, time.perf_counter() - began
        best = longest_from(text.ctypes.data, size, first, first + step, best, border.ctypes.data)
    return best, time.perf_counter() - began


def baseline_windows(text: Array, size: int, step: int) -> Array:
    """The length for each whole window, with no Python between them."""
    text, count = _as_bytes(text), len(range(0, len(text) - size + 1, step))
    border, found = np.empty(size, np.int32), np.empty(count, np.int64)
    arrays = border.ctypes.data, found.ctypes.data
    _library().longest_of_each(text.ctypes.data, size, step, count, *arrays)
    return found


def baseline_arrays(texts: Array) -> Array:
    """The array of each row of a table of bytes, with no Python between them."""
    texts, (count, size) = _as_bytes(texts), texts.shape
    border, found = np.empty(size, np.int32), np.empty(texts.shape, np.int64)
    _library().array_of_each(texts.ctypes.data, size, count, border.ctypes.data, found.ctypes.data)
    return found


def baseline_lengths(length: int, first: int, count: int) -> Array:
    """The answers for `count` binary words of a length, from number `first` on. Low bits first."""
    found = np.empty(count, np.int8)
    _library().longest_of_binary(length, first, count, found.ctypes.data)
    return found


def unbordered_in_windows(text: Array, size: int) -> Array:
    """Which lengths up to `size` have an unbordered factor, by each window's border array."""
    text, border, found = _as_bytes(text), np.empty(size, np.int32), np.zeros(size + 1, np.bool_)
    found[:2] = True
    _library().mark_lengths(
        text.ctypes.data, len(text), size, border.ctypes.data, found.ctypes.data
    )
    return found

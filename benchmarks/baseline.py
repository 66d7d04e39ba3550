"""The baselines of baseline.c, compiled for this machine when first used. They give lengths only.

For a text's longest factor there are three methods, and *the* baseline is the fastest on it.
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
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Array

#: In the order of baseline.c. The last is our own, and the first two are from public code.
METHODS = BORDER_ARRAYS, DICTIONARY, LONG_STEPS = "border arrays", "dictionary", "long steps"

_SYMBOLS_IN_SLICE = 1 << 24
_FIRST_ROUND = 0.05  # seconds


class Timing(NamedTuple):
    """One method on one text."""

    length: int | None  # None if it was stopped
    seconds: float
    method: str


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
    library.longest_by_dictionary.argtypes = address, number, address, ctypes.c_int, ctypes.c_double
    library.longest_by_dictionary.restype = number
    library.now.restype = ctypes.c_double
    library.choose_for_each.argtypes = address, number, number, number, address, address
    library.longest_of_each.argtypes = address, number, number, number, address, address, address
    library.array_of_each.argtypes = address, number, number, address, address
    library.longest_of_binary.argtypes = number, number, number, address
    library.mark_lengths.argtypes = address, number, number, address, address
    return library


def _as_bytes(text: Array) -> Array:
    if text.dtype != np.uint8:
        raise TypeError(f"the baselines take an array of uint8, not of {text.dtype}")
    return np.ascontiguousarray(text)


def by_border_arrays(text: Array, cap: float = math.inf) -> Timing:
    """A border array for each suffix of an array of bytes. It is stopped after `cap` seconds."""
    text, size, longest_from = _as_bytes(text), len(text), _library().longest_from
    border = np.ones(size, np.int32)  # Touched now, so that its page faults are not timed.
    began, best, step = time.perf_counter(), 0, max(_SYMBOLS_IN_SLICE // size, 1)
    for first in range(0, size, step):
        if size - first <= best:
            break
        if time.perf_counter() - began > cap:
            return Timing(None, time.perf_counter() - began, BORDER_ARRAYS)
        best = longest_from(text.ctypes.data, size, first, first + step, best, border.ctypes.data)
    return Timing(best, time.perf_counter() - began, BORDER_ARRAYS)


def by_dictionary(text: Array, cap: float = math.inf, method: str = DICTIONARY) -> Timing:
    """The same by a dictionary of basic factors, which takes 8 bytes a symbol for each page."""
    text, border, library = _as_bytes(text), np.ones(len(text), np.int32), _library()
    arguments = text.ctypes.data, len(text), border.ctypes.data, method == LONG_STEPS
    began = library.now()
    length = library.longest_by_dictionary(*arguments, began + cap)
    return Timing(length if length >= 0 else None, library.now() - began, method)


def baseline(text: Array, cap: float = math.inf, repeats: int = 1) -> Timing:
    """The fastest method, with the least of its times. Work of over two seconds is done once.

    One can take hours where another is quick, so they get ever more time, in turns.
    """
    methods = {
        BORDER_ARRAYS: by_border_arrays,
        DICTIONARY: by_dictionary,
        LONG_STEPS: functools.partial(by_dictionary, method=LONG_STEPS),
    }
    allowed = _FIRST_ROUND
    while True:
        tries = [method(text, min(allowed, cap)) for method in methods.values()]
        if finished := [each for each in tries if each.length is not None]:
            break
        if allowed >= cap:
            return min(tries, key=_seconds)
        allowed *= 8
    best = min(finished, key=_seconds)
    more = [methods[best.method](text) for _ in range(repeats - 1 if best.seconds < 2 else 0)]
    return min([best, *more], key=_seconds)


def _seconds(timing: Timing) -> float:
    return timing.seconds


def baseline_windows(text: Array, size: int, step: int) -> tuple[Callable[[], Array], str]:
    """A job that gives the length for each whole window, and the method that most of them take.

    Each takes the method that is fastest on it, which is found out now. No Python runs in between.
    """
    text, count = _as_bytes(text), len(range(0, len(text) - size + 1, step))
    border, chosen = np.empty(size, np.int32), np.empty(count, np.uint8)
    windows = text.ctypes, size, step, count, border.ctypes, chosen.ctypes
    _library().choose_for_each(*windows)

    def job() -> Array:
        found = np.empty(count, np.int64)
        _library().longest_of_each(*windows, found.ctypes.data)
        return found

    return job, METHODS[np.bincount(chosen).argmax()]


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

"""Sorts the suffixes of an integer array with libdivsufsort."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from unbordered.runtime.arrays import Array, ByteArray, Int32Array

_FEW = 256  # Sorting so few outright costs less than the library's fixed cost.


def suffix_array(keys: Array) -> Int32Array:
    """The starts of the suffixes of non-negative `keys`, in order. O(m log m)."""
    width = max((int(keys.max()).bit_length() + 7) // 8, 1)
    if width == 1:
        return _sort_bytes(keys.astype(np.uint8))
    # The library sorts bytes. Written with the high byte first, keys sort as their bytes do.
    order = _sort_bytes(keys.astype(">u4").view(np.uint8).reshape(-1, 4)[:, -width:].flatten())
    whole = order // width
    return whole[whole * width == order].astype(np.int32, copy=False)


def _sort_bytes(data: ByteArray) -> Array:
    if len(data) <= _FEW:
        text = data.tobytes()
        return np.array(sorted(range(len(text)), key=lambda start: text[start:]), np.int32)
    import pydivsufsort

    try:
        from pydivsufsort.dll import libdivsufsort, libdivsufsort64
    except ImportError:  # That module is not part of its public interface.
        return pydivsufsort.divsufsort(data)
    # Its own wrapper makes a ctypes type for each length, and those are never freed.
    small = len(data) < 2**31
    order = np.empty(len(data), np.int32 if small else np.int64)
    sort = libdivsufsort.divsufsort if small else libdivsufsort64.divsufsort64
    size = ctypes.c_int32(len(data)) if small else ctypes.c_int64(len(data))
    with _one_thread(libdivsufsort if small else libdivsufsort64):
        if sort(ctypes.c_void_p(data.ctypes.data), ctypes.c_void_p(order.ctypes.data), size):
            raise MemoryError
    return order


@contextmanager
def _one_thread(library: Any) -> Iterator[None]:
    """After a fork, GNU OpenMP waits for ever for threads that are gone. So it gets none."""
    if not hasattr(library, "omp_set_num_threads"):
        yield
        return
    threads = library.omp_get_max_threads()
    library.omp_set_num_threads(1)
    try:
        yield
    finally:
        library.omp_set_num_threads(threads)

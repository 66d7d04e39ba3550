"""`npy`: a NumPy array of one dimension, memory-mapped if the file allows. Never unpickled."""

import io
import warnings
from collections.abc import Iterator

import numpy as np

from unbordered.errors import InputError
from unbordered.formats.source import Source
from unbordered.records import Record
from unbordered.runtime.arrays import Array

MAGIC = b"\x93NUMPY"


def read(source: Source) -> Iterator[Record]:
    """One record."""
    shape, dtype, offset = _header(source.head)
    if dtype.kind not in "biufcmMSU" or not dtype.itemsize:
        raise InputError(
            f"an array of dtype {dtype} is not read, and pickled objects never are; "
            "save numbers or strings"
        )
    if len(shape) != 1:
        raise InputError(
            f"the array has shape {shape}; save runs as a table with the header symbol,length, or "
            "if each cell is a symbol, save numpy.ravel(array)"
        )
    array: Array
    try:
        if source.path and shape[0]:
            array = np.memmap(source.path, dtype, "r", offset, shape)
        else:
            array = np.frombuffer(source.whole(source.chunks()), dtype, shape[0], offset)
    except InputError:
        raise
    except (ValueError, OverflowError):
        raise InputError(f"the file ends before its {shape[0]:,} elements do") from None
    if dtype.kind == "U" and array.view(dtype.byteorder + "u4").max(initial=0) > 0x10FFFF:
        raise InputError("the array holds a code that is no Unicode character")
    yield Record(source.name, array)


def _header(head: bytes) -> tuple[tuple[int, ...], np.dtype[np.generic], int]:
    stream, form = io.BytesIO(head), np.lib.format
    try:
        with warnings.catch_warnings(action="ignore"):
            old = form.read_magic(stream) == (1, 0)
            shape, _, dtype = (form.read_array_header_1_0 if old else form.read_array_header_2_0)(
                stream
            )
    except Exception:  # NumPy lets through whatever Python's own parser raises.
        raise InputError("this is not a NumPy .npy file, or its header is damaged") from None
    if min(shape, default=0) < 0:
        raise InputError(f"the header's shape {shape} is negative")
    return shape, dtype, stream.tell()

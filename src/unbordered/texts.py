"""The door for texts: turns any object that a user may pass into `Symbols`."""

import array
import mmap
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from unbordered.notation.containers import without_nulls
from unbordered.runtime.arrays import frozen
from unbordered.symbols import Symbols, code_points, comparable, from_array, from_list


def as_symbols(sequence: Any) -> Symbols:
    """Code a sequence, without a copy if it is a long ASCII str, a buffer or an integer array."""
    if isinstance(sequence, Symbols):
        return sequence.recoded(sequence.codes)  # Pickling thaws arrays.
    if isinstance(sequence, str):
        return Symbols(code_points(sequence), "str")
    if isinstance(sequence, bytes | bytearray | mmap.mmap):
        return Symbols(frozen(np.frombuffer(sequence, np.uint8)), "bytes")
    if isinstance(sequence, memoryview) and sequence.format == "B":
        return Symbols(from_array(np.asarray(sequence)).codes, "bytes")
    if _is_biopython(sequence):
        return as_symbols(str(sequence))
    if isinstance(sequence, np.ndarray):
        return from_array(sequence)
    if parts := without_nulls(sequence):
        valid, codes = as_symbols(parts[0]), np.zeros(len(parts[1]), np.uint32)
        _, firsts, rows = np.unique(valid.codes, return_index=True, return_inverse=True)
        codes[~parts[1]] = rows + 1
        table = valid.take(firsts).values()
        values = list(table) if table.dtype.kind in "mM" else table.tolist()
        return Symbols(frozen(codes), "objects", (None, *map(comparable, values)))
    if _is_array_like(sequence):
        return from_array(np.asarray(sequence))
    if isinstance(sequence, Set | Mapping) or not isinstance(sequence, Iterable):
        raise TypeError(f"a text must be a sequence of symbols, not {type(sequence).__name__}")
    return from_list(list(sequence))


def _is_biopython(sequence: Any) -> bool:
    return any(base.__module__ == "Bio.Seq" for base in type(sequence).__mro__)


def _is_array_like(sequence: Any) -> bool:
    """Nullable pandas columns are not: NumPy would round their integers to floats."""
    if isinstance(sequence, memoryview | array.array):
        return True
    return hasattr(sequence, "__array__") and not hasattr(
        getattr(sequence, "dtype", None), "na_value"
    )

"""The names of array types, and read-only views."""

from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
Int32Array: TypeAlias = np.ndarray[Any, np.dtype[np.int32]]
Int64Array: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]
ByteArray: TypeAlias = np.ndarray[Any, np.dtype[np.uint8]]


def frozen(array: Array) -> Array:
    """A read-only view. Numba compiles apart for writable arrays, so inputs are all frozen."""
    view = array.view()
    # The argument is `write`. Naming it would make this take half as long again.
    view.setflags(False)  # type: ignore[call-arg, unused-ignore]
    return view

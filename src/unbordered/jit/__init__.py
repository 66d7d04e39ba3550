"""Kernels: functions that Numba compiles when first called. Importing this loads no Numba."""

import functools
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
Int32Array: TypeAlias = np.ndarray[Any, np.dtype[np.int32]]
Int64Array: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]
ByteArray: TypeAlias = np.ndarray[Any, np.dtype[np.uint8]]

Function = TypeVar("Function", bound=Callable[..., Any])

#: Each is called when a kernel is not in the cache and has to be compiled.
compile_listeners: list[Callable[[], None]] = []

_loading = threading.RLock()


class _Kernel:
    """Stands for a function in Python and in compiled code until it is needed there."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._options = options

    def __call__(self, *arguments: Any) -> Any:
        return self._entry(*arguments)

    @functools.cached_property
    def _entry(self) -> Any:
        with _loading:
            from unbordered.jit import compiler

            return compiler.entry_point(self._function, self._options)

    @functools.cached_property
    def _subroutine(self) -> Any:
        from unbordered.jit import compiler

        return compiler.subroutine(self._function, self._options)

    @property
    def _numba_type_(self) -> Any:
        """Numba reads this when another kernel calls this one."""
        return self._subroutine._numba_type_


def kernel(function: Function) -> Function:
    """Compile `function`, which allocates no array and so needs no reference counts."""
    return cast(Function, _Kernel(function, _nrt=False))


def inline_kernel(function: Function) -> Function:
    """A `kernel` for hot loops: copied into its callers, since passing arrays is costly."""
    return cast(Function, _Kernel(function, _nrt=False, forceinline=True))


def allocating_kernel(function: Function) -> Function:
    """A `kernel` that may create and return arrays."""
    return cast(Function, _Kernel(function, _nrt=True))


def numba_loaded() -> bool:
    """Whether this process has already paid for importing Numba."""
    return "unbordered.jit.compiler" in sys.modules


def frozen(array: Array) -> Array:
    """A read-only view. Numba compiles apart for writable arrays, so inputs are all frozen."""
    view = array.view()
    view.flags.writeable = False
    return view

"""Runs a kernel as plain Python, with the results that its machine code would give.

NumPy's scalars overflow where Numba would widen them, so kernels never see one: their arrays hand
out Python integers.
"""

import functools
import threading
from collections.abc import Callable
from time import perf_counter
from types import SimpleNamespace
from typing import Any

import numpy as np

from unbordered.runtime.arrays import Array
from unbordered.runtime.source import KernelSource, named_values, rebound, source_of

_clock = threading.local()
_element = np.ndarray.item
_part = np.ndarray.__getitem__


class OutOfTimeError(Exception):
    """The kernel passed its deadline. Its arguments are as they were before the call."""


class _IntegerArray(np.ndarray[Any, Any]):
    def __getitem__(self, where: Any) -> Any:
        if type(where) is int and self.ndim == 1:
            return _element(self, where)
        found = _part(self, where)
        return found.item() if isinstance(found, np.generic) else found

    def __iter__(self) -> Any:
        return map(self.__getitem__, range(len(self)))


#: What a kernel may use of NumPy.
_NUMPY = SimpleNamespace(
    **{name: getattr(np, name) for name in ("int32", "int64", "uint32")},
    empty=lambda *call: np.empty(*call).view(_IntegerArray),
    zeros=lambda *call: np.zeros(*call).view(_IntegerArray),
    argsort=lambda *call, **options: np.argsort(*call, **options).view(_IntegerArray),
)


def map_arrays(change: Callable[[Array], Any], value: Any) -> Any:
    """`value` with `change` applied to each array in it, and Python numbers for NumPy's."""
    if isinstance(value, np.ndarray):
        return change(value)
    if isinstance(value, tuple):
        parts = [map_arrays(change, part) for part in value]
        return type(value)(*parts) if hasattr(value, "_fields") else tuple(parts)
    return value.item() if isinstance(value, np.generic) else value


def interpret(source: KernelSource, arguments: tuple[Any, ...], seconds: float) -> Any:
    """The kernel's result, or `OutOfTimeError` after about so many seconds."""
    saved: list[tuple[Array, Array]] = []

    def prepared(array: Array) -> Array:
        if array.flags.writeable:
            saved.append((array, array.copy()))
        return array.view(_IntegerArray)

    _clock.deadline = perf_counter() + seconds
    try:
        return map_arrays(np.asarray, _interpreted(source)(*map_arrays(prepared, arguments)))
    except OutOfTimeError:
        for array, before in saved:
            array[...] = before
        raise


@functools.cache
def _interpreted(source: KernelSource) -> Callable[..., Any]:
    function = source.in_python or rebound(source, named_values(source), _translate)

    def timed(*arguments: Any) -> Any:
        if perf_counter() > _clock.deadline:
            raise OutOfTimeError
        return function(*arguments)

    return timed


def _translate(value: Any) -> Any:
    if source := source_of(value):
        return _interpreted(source)
    return _NUMPY if value is np else value

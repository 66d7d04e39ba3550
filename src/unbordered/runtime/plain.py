"""The plain way to compile: `numba.njit` alone. Its code is slower, and is never stored."""

import functools
from collections.abc import Callable
from typing import Any

import numba

from unbordered.runtime import machine, portable
from unbordered.runtime.source import KernelSource, built_in_values, rebound, source_of


def load(
    source: KernelSource, variant: str, signature: Any, before_compiling: Callable[[], None]
) -> Any:
    """The kernel's machine code for arguments of these types."""
    before_compiling()
    dispatcher = _dispatcher(source)
    dispatcher.compile(signature)
    return dispatcher


def _dispatcher(source: KernelSource) -> Any:
    function = rebound(source, built_in_values(source), _translate)
    return numba.njit(function, nogil=True, error_model="numpy")


_subroutine = functools.cache(_dispatcher)


@functools.cache
def _operation(name: str) -> Any:
    return numba.njit(getattr(portable, name))


def _translate(value: Any) -> Any:
    if source := source_of(value):
        return _subroutine(source)
    if getattr(value, "__module__", None) == machine.__name__:
        return _operation(value.__name__)
    return value

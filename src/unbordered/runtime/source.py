"""A kernel's source, from which both its interpreted and its compiled form are made."""

import builtins
import functools
from collections.abc import Callable
from dataclasses import dataclass
from types import FunctionType
from typing import Any


@dataclass(frozen=True, eq=False)
class KernelSource:
    """A function in the subset of Python that Numba compiles, and how to treat it."""

    function: Callable[..., Any]
    inline: bool = False  # copy it into its callers
    allocates: bool = False  # it may create and return arrays
    in_python: Callable[..., Any] | None = None  # does the same with NumPy, when not compiled

    @property
    def name(self) -> str:
        """The function's module and name, without the name of this package."""
        return f"{self.function.__module__}.{self.function.__name__}".removeprefix("unbordered.")


def source_of(value: Any) -> KernelSource | None:
    """The source of `value`, if it is a kernel."""
    source = getattr(value, "kernel_source", None)
    return source if isinstance(source, KernelSource) else None


def named_values(source: KernelSource) -> dict[str, Any]:
    """The globals and builtins that the function names, as they are now."""
    known = vars(builtins) | source.function.__globals__
    return {name: known[name] for name in source.function.__code__.co_names if name in known}


@functools.cache
def built_in_values(source: KernelSource) -> dict[str, Any]:
    """The `named_values` of its machine code. Read once, so that the code and its key agree."""
    return named_values(source)


def rebound(
    source: KernelSource, values: dict[str, Any], translate: Callable[[Any], Any]
) -> Callable[..., Any]:
    """A copy of the function that sees `translate(value)` under each name of `values`."""
    function = source.function
    scope = function.__globals__ | {name: translate(value) for name, value in values.items()}
    copy = FunctionType(function.__code__, scope, function.__name__, None, function.__closure__)
    copy.__qualname__ = function.__qualname__
    return copy

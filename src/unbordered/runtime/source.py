"""A kernel's source, from which both its interpreted and its compiled form are made."""

import builtins
from collections.abc import Callable
from dataclasses import dataclass
from types import FunctionType
from typing import Any


@dataclass(frozen=True, eq=False)
class Source:
    """A function in the subset of Python that Numba compiles, and how to treat it."""

    function: Callable[..., Any]
    inline: bool = False  # copy it into its callers
    allocates: bool = False  # it may create and return arrays
    in_python: Callable[..., Any] | None = None  # does the same with NumPy, when not compiled


def rebound(function: Callable[..., Any], translate: Callable[[Any], Any]) -> Callable[..., Any]:
    """A copy of `function` that sees `translate(value)` for each global or builtin it names."""
    scope, code = function.__globals__, function.__code__
    known = vars(builtins) | scope
    named = {name: translate(known[name]) for name in code.co_names if name in known}
    copy = FunctionType(code, scope | named, function.__name__, None, function.__closure__)
    copy.__qualname__ = function.__qualname__
    return copy


def source_of(value: Any) -> Source | None:
    """The source of `value`, if it is a kernel."""
    source = getattr(value, "kernel_source", None)
    return source if isinstance(source, Source) else None

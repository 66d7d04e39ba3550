"""Kernels: one source, run as Python while the work is small and as machine code after that.

Loading machine code costs a fraction of a second, and compiling it several seconds. So a kernel
runs as Python until the time spent that way nears that price, or until one input plainly would
take as long. From then on the machine code serves every call. Importing this loads no Numba.
"""

import functools
import math
import os
import threading
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from time import perf_counter
from typing import Any, Literal, TypeVar, cast

import numpy as np

from unbordered.runtime import cache
from unbordered.runtime.interpreter import OutOfTimeError, interpret, map_arrays
from unbordered.runtime.source import Source

Function = TypeVar("Function", bound=Callable[..., Any])

# Prices, in seconds. They need only be roughly right.
_TO_IMPORT_NUMBA, _TO_LOAD, _TO_COMPILE = 0.3, 0.02, 3.0
_AN_ELEMENT = 4e-6  # of a kernel's longest array, as Python


@dataclass
class Policy:
    """How this process runs kernels, and what it has spent on them."""

    #: Tests and ``unbordered compile`` force one way.
    way: Literal["cheaper", "python", "compiled"] = "cheaper"
    #: For each variant, the seconds that it has run as Python.
    spent: Counter[str] = field(default_factory=Counter)
    #: The variants that have been called.
    used: set[str] = field(default_factory=set)
    numba_imported: bool = False

    def seconds_left(self, variant: str, cached: bool) -> float:
        """How much longer it pays to run `variant` as Python."""
        if self.way != "cheaper":
            return math.inf if self.way == "python" else -math.inf
        if not cached:
            return _TO_COMPILE - self.spent[variant]
        if self.numba_imported:
            return _TO_LOAD - self.spent[variant]
        return _TO_IMPORT_NUMBA - self.spent.total()


policy = Policy(
    "python" if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0") else "cheaper"
)
_loading = threading.RLock()


def _describe(value: Any) -> str:
    """What Numba would tell apart in an argument."""
    if isinstance(value, np.ndarray):
        return f"{value.dtype.str}{value.ndim}{value.flags.writeable:d}{value.flags.c_contiguous:d}"
    if isinstance(value, tuple):
        return f"({','.join(map(_describe, value))})"
    return "int" if isinstance(value, np.integer) else type(value).__name__


def _price_by_size(*arguments: Any) -> float:
    sizes = [0]
    map_arrays(lambda array: sizes.append(len(array)), arguments)
    return max(sizes) * _AN_ELEMENT


class _Variants:
    """A kernel has a *variant* for each combination of argument types that it is called with."""

    def __init__(self, source: Source, price: Callable[..., float]) -> None:
        self.latest: dict[Any, Callable[..., Any]] = {}  # machine code, by first argument's dtype
        self._source = source
        self._name = f"{source.function.__module__}.{source.function.__qualname__}"
        self._price = price
        self._loaded: dict[str, Callable[..., Any]] = {}  # by variant

    def run(self, dtype: Any, arguments: tuple[Any, ...]) -> Any:
        variant = self._name + _describe(arguments)
        policy.used.add(variant)
        if variant not in self._loaded or policy.way == "python":
            try:
                return self._interpret(variant, arguments)
            except OutOfTimeError:
                if not self._load(variant, arguments):
                    return self._interpret(variant, arguments)
        self.latest[dtype] = code = self._loaded[variant]
        return code(*arguments)

    def _interpret(self, variant: str, arguments: tuple[Any, ...]) -> Any:
        expected = self._price(*arguments)
        # Hoping that it is cached gives the earliest deadline, and puts off a look at the disk.
        left = policy.seconds_left(variant, cached=True)
        if left < max(expected, _TO_LOAD) and policy.way == "cheaper":
            left = policy.seconds_left(variant, cache.has(variant))
        if left < expected:
            raise OutOfTimeError
        began = perf_counter()
        try:
            return interpret(self._source, arguments, left)
        except OutOfTimeError:
            pass
        finally:
            policy.spent[variant] += perf_counter() - began  # type: ignore[assignment]
        return self._interpret(variant, arguments)

    def _load(self, variant: str, arguments: tuple[Any, ...]) -> bool:
        with _loading:
            if variant not in self._loaded:
                from unbordered.runtime.compiler import machine_code

                policy.numba_imported = True
                code = machine_code(self._source, variant, map_arrays(np.asarray, arguments))
                if code is None:
                    policy.way = "python"
                    return False
                self._loaded[variant] = code
        return True


def _kernel(source: Source, price: Callable[..., float] = _price_by_size) -> Any:
    """What callers see. It is a plain function, since calling an object takes longer."""
    variants = _Variants(source, price)

    @functools.wraps(source.function)
    def call(*arguments: Any) -> Any:
        dtype = getattr(arguments[0], "dtype", None)
        if (code := variants.latest.get(dtype)) is not None and policy.way != "python":
            try:
                return code(*arguments)
            except TypeError:
                pass  # These arguments are another variant's.
        return variants.run(dtype, arguments)

    call.kernel_source = source  # type: ignore[attr-defined]
    return call


def kernel(function: Function) -> Function:
    """Mark a function as a kernel. It creates no array, and so needs no reference counts."""
    return cast(Function, _kernel(Source(function)))


def inline_kernel(function: Function) -> Function:
    """A `kernel` for hot loops: copied into its callers, since passing arrays is costly."""
    return cast(Function, _kernel(Source(function, inline=True)))


def allocating_kernel(function: Function) -> Function:
    """A `kernel` that may create and return arrays."""
    return cast(Function, _kernel(Source(function, allocates=True)))


def priced_kernel(price: Callable[..., float]) -> Callable[[Function], Function]:
    """A `kernel` whose time as Python is price(*arguments), and not set by its longest array."""

    def mark(function: Function) -> Function:
        return cast(Function, _kernel(Source(function), price))

    return mark


def bulk_kernel(in_python: Callable[..., Any]) -> Callable[[Function], Function]:
    """An `inline_kernel` that crosses an array. As Python, `in_python` does that with NumPy."""

    def mark(function: Function) -> Function:
        return cast(Function, _kernel(Source(function, inline=True, in_python=in_python)))

    return mark

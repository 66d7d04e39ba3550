"""Kernels: one source, run as Python while the work is small and as machine code after that.

Loading machine code costs a fraction of a second, and compiling it several seconds. So kernels run
as Python until the time that all of them have spent that way nears that price, or until one input
plainly would take as long. Then the whole job switches. Importing this loads no Numba.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from time import thread_time
from typing import Any, Literal, NamedTuple, TypeVar, cast, get_args, get_origin

import numpy as np

from unbordered.runtime.interpreter import OutOfTimeError, interpret, map_arrays
from unbordered.runtime.source import KernelSource

Function = TypeVar("Function", bound=Callable[..., Any])


class _Allowance(NamedTuple):
    """Seconds to run as Python before it pays to get machine code. They need only be rough."""

    pooled: float  # for all kernels together
    own: float  # for each variant even when the pool is empty, so that tiny work never waits


_IF_CACHED = _Allowance(pooled=0.3, own=0.02)
_IF_NOT_CACHED = _Allowance(pooled=3.0, own=0.1)
_AN_ELEMENT = 4e-6  # seconds as Python, for each element of a kernel's longest array


@dataclass
class Policy:
    """How this process runs kernels, and what it has spent on them."""

    #: Tests and ``unbordered compile`` force one way.
    way: Literal["cheaper", "python", "compiled"] = "cheaper"
    #: The seconds that are gone from the pool.
    pooled: float = 0.0
    #: Whether any kernel has been loaded as machine code.
    has_loaded: bool = False
    #: For each variant, the seconds that it has run as Python.
    spent: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))

    @property
    def has_machine_code(self) -> bool:
        """Whether the process has paid the price of starting to use it, or is bound to."""
        return self.way == "compiled" or (self.way == "cheaper" and self.has_loaded)

    def seconds_left(self, variant: str, allowance: _Allowance) -> float:
        """How much longer it pays to run `variant` as Python."""
        if self.way != "cheaper":
            return math.inf if self.way == "python" else -math.inf
        return max(allowance.pooled - self.pooled, allowance.own - self.spent[variant])


policy = Policy()


def _describe(value: Any) -> str:
    """What Numba would tell apart in an argument."""
    kind = type(value)
    if isinstance(value, np.ndarray):
        flags = value.flags
        layout = "C" if flags.c_contiguous else "F" if flags.f_contiguous else "A"
        return f"{value.dtype.str}{layout}{value.ndim}{flags.writeable:d}"
    if isinstance(value, tuple):
        fields = getattr(value, "_fields", "")
        return f"{kind.__module__}.{kind.__name__}{fields}({','.join(map(_describe, value))})"
    return "int" if isinstance(value, np.integer) else kind.__name__


def _price_by_size(*arguments: Any) -> float:
    sizes = [0]
    map_arrays(lambda array: sizes.append(len(array)), arguments)
    return max(sizes) * _AN_ELEMENT


class _Variants:
    """A kernel has a *variant* for each combination of argument types that it is called with."""

    def __init__(self, source: KernelSource, price: Callable[..., float]) -> None:
        self.latest: dict[Any, Callable[..., Any]] = {}  # machine code, by first argument's dtype
        self._source = source
        self._price = price
        self._loaded: dict[str, Callable[..., Any]] = {}  # by variant

    def run(self, dtype: Any, arguments: tuple[Any, ...]) -> Any:
        if dtype == np.object_:  # Integers of over 64 bits have no machine code.
            return interpret(self._source, arguments, math.inf)
        variant = self._source.name + _describe(arguments)
        while variant not in self._loaded or policy.way == "python":
            expected = self._price(*arguments)
            allowance = self._allowance(variant, expected)
            seconds = policy.seconds_left(variant, allowance)
            if seconds < expected:
                # Emptying the pool takes the job's other kernels along.
                policy.pooled = max(policy.pooled, allowance.pooled)
                self._load(variant, arguments)
                continue
            with suppress(OutOfTimeError):
                return self._interpret(variant, arguments, seconds)
        self.latest[dtype] = code = self._loaded[variant]
        return code(*arguments)

    def _allowance(self, variant: str, expected: float) -> _Allowance:
        """The smaller one for as long as it lasts, which puts off a look at the disk."""
        if policy.way != "cheaper" or policy.pooled + expected < _IF_CACHED.pooled:
            return _IF_CACHED
        from unbordered.runtime.cache import seems_to_have

        return _IF_CACHED if seems_to_have(self._source, variant) else _IF_NOT_CACHED

    def _interpret(self, variant: str, arguments: tuple[Any, ...], seconds: float) -> Any:
        began = thread_time()  # Not the wall's: a busy machine makes compiling no cheaper.
        try:
            return interpret(self._source, arguments, seconds)
        finally:
            taken = thread_time() - began
            policy.pooled += taken
            policy.spent[variant] += taken

    def _load(self, variant: str, arguments: tuple[Any, ...]) -> None:
        from unbordered.runtime.compiler import machine_code

        code = machine_code(self._source, variant, map_arrays(np.asarray, arguments))
        if code is None:
            policy.way = "python"
        else:
            self._loaded[variant], policy.has_loaded = code, True


def _is_numbers(kind: Any) -> bool:
    """Whether an annotation is None, a number's type, or a plain tuple of those."""
    if get_origin(kind) is tuple:
        return all(map(_is_numbers, get_args(kind)))
    return kind in (None, int, bool, float)


def _kernel(source: KernelSource, price: Callable[..., float] = _price_by_size) -> Any:
    """What callers see. It is a plain function, since calling an object takes longer."""
    variants = _Variants(source, price)
    latest = variants.latest

    @functools.wraps(source.function)
    def call(*arguments: Any) -> Any:
        dtype = getattr(arguments[0], "dtype", None)
        if (code := latest.get(dtype)) is not None and policy.way != "python":
            try:
                return code(*arguments)
            except TypeError:
                pass  # These arguments are another variant's.
        return variants.run(dtype, arguments)

    @functools.wraps(source.function)
    def call_as_python(*arguments: Any) -> Any:
        return interpret(source, arguments, math.inf)

    # Only other kernels may take anything else from machine code: see `compiler._check_result`.
    chosen = call if _is_numbers(source.function.__annotations__.get("return")) else call_as_python
    chosen.kernel_source = source  # type: ignore[attr-defined]
    return chosen


def kernel(function: Function) -> Function:
    """Mark a function as a kernel. It creates no array, and so needs no reference counts."""
    return cast(Function, _kernel(KernelSource(function)))


def inline_kernel(function: Function) -> Function:
    """A `kernel` for hot loops: copied into its callers, since passing arrays is costly."""
    return cast(Function, _kernel(KernelSource(function, inline=True)))


def allocating_kernel(function: Function) -> Function:
    """A `kernel` that may create arrays, and return them to other kernels."""
    return cast(Function, _kernel(KernelSource(function, allocates=True)))


def priced_kernel(price: Callable[..., float]) -> Callable[[Function], Function]:
    """A `kernel` whose time as Python is price(*arguments), and not set by its longest array."""

    def mark(function: Function) -> Function:
        return cast(Function, _kernel(KernelSource(function), price))

    return mark


def bulk_kernel(in_python: Callable[..., Any]) -> Callable[[Function], Function]:
    """An `inline_kernel` that crosses an array. As Python, `in_python` does that with NumPy."""

    def mark(function: Function) -> Function:
        return cast(Function, _kernel(KernelSource(function, inline=True, in_python=in_python)))

    return mark

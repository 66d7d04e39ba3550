"""Hands kernels to Numba.

The tuned way uses parts of Numba and llvmlite that are not promised to stay. If it fails, the
plain way takes over, which uses `numba.njit` alone and is slower. If that fails too, so that
there is no machine code, kernels go on as Python.
"""

import functools
import math
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from time import monotonic
from typing import Any

from unbordered.runtime import cache, machine
from unbordered.runtime.notices import COMPILING, announce
from unbordered.runtime.source import Source, rebound, source_of

_SAME_WAIT = 1.0  # Compiling again within so many seconds needs no notice of its own.


class _Way:
    """The plain way to compile."""

    def options(self, source: Source) -> dict[str, Any]:
        return {"nogil": True, "error_model": "numpy"}

    def operation(self, name: str) -> Any:
        import numba

        from unbordered.runtime import portable

        return numba.njit(getattr(portable, name))

    def dispatcher(self, source: Source, **more: Any) -> Any:
        import numba

        return numba.njit(**self.options(source), **more)(rebound(source.function, self._translate))

    def subroutine(self, source: Source) -> Any:
        return self.dispatcher(source)

    def _translate(self, value: Any) -> Any:
        if source := source_of(value):
            return _once(self.subroutine, source)
        if callable(value) and getattr(value, "__module__", None) == machine.__name__:
            return _once(self.operation, value.__name__)
        return value


class _TunedWay(_Way):
    """With vector instructions, unsigned indices, and less work for the compiler."""

    def options(self, source: Source) -> dict[str, Any]:
        from unbordered.runtime.unsigned_indices import Compiler

        tuning = {"_nrt": source.allocates, "forceinline": source.inline, "no_cfunc_wrapper": True}
        return super().options(source) | tuning | {"pipeline_class": Compiler}

    def operation(self, name: str) -> Any:
        from unbordered.runtime import intrinsics

        return getattr(intrinsics, name)

    def _translate(self, value: Any) -> Any:
        if value is min or value is max:
            return self.operation("least" if value is min else "greatest")
        return super()._translate(value)

    def subroutine(self, source: Source) -> Any:
        from numba import types

        dispatcher = self.dispatcher(source, no_cpython_wrapper=True)
        resolve = dispatcher.get_call_template

        def resolve_wide(arguments: Any, keywords: Any) -> Any:
            # Numba would compile again for each width of integer and for each literal value.
            wide = [types.int64 if isinstance(x, types.Integer) else x for x in arguments]
            return resolve(wide, keywords)

        dispatcher.get_call_template = resolve_wide
        return dispatcher


@functools.cache
def _once(make: Callable[[Any], Any], what: Any) -> Any:
    return make(what)


_ways = [_TunedWay(), _Way()]
_last_compiled = -math.inf


def machine_code(source: Source, variant: str, arguments: tuple[Any, ...]) -> Any:
    """The kernel for these types of argument, which releases the interpreter lock; or None."""
    while _ways:
        try:
            import numba

            if numba.config.DISABLE_JIT:
                return None
            return _load(_ways[0], source, variant, tuple(map(numba.typeof, arguments)))
        except MemoryError:
            raise
        except Exception as error:
            _ways.pop(0)
            cause = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0]}"
            instead = "compiling slower code" if _ways else "running as Python, which is very slow"
            announce(f"this Numba does not work as expected ({cause}); {instead}")
    return None


def _load(way: _Way, source: Source, variant: str, signature: tuple[Any, ...]) -> Any:
    """Numba reads and writes a private folder, which is filled from the cache or saved to it."""
    global _last_compiled
    with ExitStack() as stack:
        try:
            scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        except OSError:
            scratch = None
        dispatcher = _caching_in(scratch, way, source) if scratch else None
        cached = bool(scratch and dispatcher and cache.fetch(variant, scratch))
        if not cached and monotonic() - _last_compiled > _SAME_WAIT:
            announce(COMPILING)
        dispatcher = dispatcher or way.dispatcher(source)
        try:
            dispatcher.compile(signature)
        except OSError:  # No room to save the code. It is compiled by then.
            dispatcher.compile(signature)
        dispatcher.disable_compile()
        if not cached:
            _last_compiled = monotonic()
        if scratch and dispatcher.stats.cache_path and not dispatcher.stats.cache_hits:
            cache.store(variant, scratch)
    return dispatcher


def _caching_in(scratch: Path, way: _Way, source: Source) -> Any:
    """A dispatcher that caches there; None if Numba prefers a folder that could go stale."""
    import numba

    previous, numba.config.CACHE_DIR = getattr(numba.config, "CACHE_DIR", ""), str(scratch)
    try:
        dispatcher = way.dispatcher(source, cache=True)
    except RuntimeError:
        return None
    finally:
        numba.config.CACHE_DIR = previous
    return dispatcher if Path(dispatcher.stats.cache_path).is_relative_to(scratch) else None

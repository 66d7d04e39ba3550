"""The tuned way to compile: vector instructions, unsigned indices, and our cache.

It uses parts of Numba and llvmlite that are not promised to stay.
"""

import functools
import os
import pickle
import sys
from collections.abc import Callable
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, config, serialize

from unbordered.runtime import cache, intrinsics, machine, subroutines, unsigned_indices
from unbordered.runtime.fingerprint import digest
from unbordered.runtime.notices import warn
from unbordered.runtime.source import KernelSource, built_in_values, rebound, source_of
from unbordered.runtime.threads import stop_if_abandoned

#: Numba's settings that change the code. The CPU's name and features are asked for apart.
_SETTINGS = (
    "BOUNDSCHECK",
    "DEBUGINFO_DEFAULT",
    "DEBUG_JIT",
    "DEBUG_NRT",
    "ENABLE_AVX",
    "LOOP_VECTORIZE",
    "OPT",
    "SLP_VECTORIZE",
)


def _code_of(module: Any) -> Any:
    return module.__spec__.loader.get_code(module.__name__)


# Taken as these modules are imported, since their files may be edited while the process runs.
_MODULES = sys.modules[__name__], intrinsics, subroutines, unsigned_indices
_OUR_PART = digest(
    [_code_of(module) for module in _MODULES],
    rebound.__code__,
    [value for name, value in vars(machine).items() if name.isupper()],
)


_warned_of: set[str | None] = set()  # the values of NUMBA_CACHE_DIR


def load(
    source: KernelSource, variant: str, signature: Any, before_compiling: Callable[[], None]
) -> Any:
    """The kernel's machine code for arguments of these types, from the cache if it is there."""
    dispatcher = _dispatcher(source, pipeline_class=unsigned_indices.Compiler)
    dispatcher._cache = entry = _Entry(_tools(dispatcher), source, variant, before_compiling)
    dispatcher.compile(signature)
    named = os.environ.get("NUMBA_CACHE_DIR")
    if entry.fault and named not in _warned_of:
        _warned_of.add(named)
        warn(f"machine code cannot be saved {entry.fault}")
    return dispatcher


def _tools(dispatcher: Any) -> str:
    """A digest of all that machine code depends on, other than its kernel."""
    config.reload_config()
    versions = sys.version, numba.__version__, llvmlite.__version__, np.__version__
    settings = [repr(getattr(config, name, None)) for name in _SETTINGS]
    cpu = dispatcher.targetctx.codegen().magic_tuple()
    return digest(_OUR_PART, versions, settings, cpu)


class _Entry(caching.NullCache):  # type: ignore[misc]
    """One file of our cache, in the place of Numba's own cache.

    That one depends on the source's path, is blind to callees and constants in other files, and is
    not read unless it can be written.
    """

    def __init__(self, tools: str, source: KernelSource, variant: str, on_miss: Callable[[], None]):
        self._key = tools, source, variant
        self._on_miss = on_miss
        # It stands until Numba has taken the code from the file, or the file is written.
        self.fault: str | None = "(this Numba does not work as expected)"

    def load_overload(self, signature: Any, context: Any) -> Any:
        code = cache.fetch(*self._key)
        if code is None:
            self._on_miss()
            return None
        context.refresh()
        self.fault = None
        return compiler.CompileResult._rebuild(context, *pickle.loads(code))

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # It holds addresses of this process.
            return
        # The annotation is a listing, for which Numba would read the source file again.
        code = serialize.dumps(result._replace(type_annotation=None)._reduce())
        self.fault = None
        try:
            cache.store(*self._key, code)
        except OSError as error:
            advice = "set NUMBA_CACHE_DIR to a new folder, of your own, in which you can write"
            self.fault = f"({error.strerror or error}); {advice}"


def _dispatcher(source: KernelSource, **more: Any) -> Any:
    return numba.njit(
        rebound(source, built_in_values(source), _translate),
        nogil=True,
        error_model="numpy",
        forceinline=source.inline,
        no_cfunc_wrapper=True,
        _nrt=source.allocates,
        **more,
    )


@functools.cache
def _subroutine(source: KernelSource) -> Any:
    dispatcher = _dispatcher(source, pipeline_class=subroutines.Compiler, no_cpython_wrapper=True)
    resolve = dispatcher.get_call_template

    def resolve_wide(arguments: Any, keywords: Any) -> Any:
        stop_if_abandoned()  # Between two functions, Numba can be stopped with no harm.
        # Numba would compile again for each width of integer and for each literal value.
        wide = [numba.int64 if isinstance(x, numba.types.Integer) else x for x in arguments]
        return resolve(wide, keywords)

    dispatcher.get_call_template = resolve_wide
    return dispatcher


def _translate(value: Any) -> Any:
    if source := source_of(value):
        return _subroutine(source)
    if value is min:
        return intrinsics.least
    if value is max:
        return intrinsics.greatest
    if getattr(value, "__module__", None) == machine.__name__:
        return getattr(intrinsics, value.__name__)
    return value

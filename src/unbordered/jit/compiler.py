"""Hands kernels to Numba, and keeps their machine code in a cache that is never stale."""

import functools
import hashlib
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching

from unbordered.jit import compile_listeners, intrinsics
from unbordered.jit.unsigned_indices import Compiler

_PACKAGE = Path(__file__).parent.parent
_SHARED_PARTS = ("jit", "structures", "border_search", "methods")

intrinsics.register()


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """Numba's cache, for which a damaged file or a full disk only means compiling again."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            found = super().load_overload(signature, context)
        except Exception:
            found = None
            with suppress(OSError):
                self.flush()
        if found is None:
            _announce()
        return found

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


class _NoCache(caching.NullCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> None:
        _announce()


def _announce() -> None:
    for listener in compile_listeners:
        listener()


def entry_point(function: Callable[..., Any], options: dict[str, bool]) -> Any:
    """`function` compiled for calls from Python. It releases the interpreter lock."""
    dispatcher = _dispatcher(function, options)
    dispatcher._cache = _open_cache(function)
    return dispatcher


def subroutine(function: Callable[..., Any], options: dict[str, bool]) -> Any:
    """`function` compiled for calls from kernels. Its code is cached with theirs."""
    dispatcher = _dispatcher(function, {**options, "no_cpython_wrapper": True})
    resolve = dispatcher.get_call_template

    def resolve_wide(arguments: Any, keywords: Any) -> Any:
        # Numba would compile again for each width of integer and for each literal value.
        wide = [numba.int64 if isinstance(x, numba.types.Integer) else x for x in arguments]
        return resolve(wide, keywords)

    dispatcher.get_call_template = resolve_wide
    return dispatcher


def _dispatcher(function: Callable[..., Any], options: dict[str, bool]) -> Any:
    return numba.njit(
        nogil=True, error_model="numpy", no_cfunc_wrapper=True, pipeline_class=Compiler, **options
    )(function)


def _open_cache(function: Callable[..., Any]) -> Any:
    part = function.__module__.split(".")[1:2] or _SHARED_PARTS[:1]
    previous = numba.config.CACHE_DIR
    try:
        folder = _cache_root() / _source_key(*sorted({*_SHARED_PARTS, *part}))
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        numba.config.CACHE_DIR = str(folder)
        cache = _Cache(function)
        # Numba falls back on folders of its own, which are not keyed on our source.
        return cache if Path(cache.cache_path).is_relative_to(folder) else _NoCache()
    except (OSError, RuntimeError):
        return _NoCache()
    finally:
        numba.config.CACHE_DIR = previous


def _cache_root() -> Path:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen).absolute() / "unbordered"
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(base or Path.home() / ".cache").absolute() / "unbordered"


@functools.cache
def _source_key(*parts: str) -> str:
    """A digest of all the source that a kernel can call; Numba watches its own file only."""
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for part in parts:
        for path in sorted((_PACKAGE / part).rglob("*.py")) or _PACKAGE.glob(f"{part}.py"):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]

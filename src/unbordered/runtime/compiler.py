"""Gets a kernel's machine code from Numba.

One small probe decides how: the tuned way if that works, or else the plain way, or else not at
all. After the probe, every exception is the caller's to see.
"""

import functools
import importlib
import logging  # noqa: F401  # Its lock must be taken after ours at a fork, so it registers first.
import os
import sys
import threading
from collections.abc import Callable
from types import ModuleType
from typing import Any

from unbordered.runtime import probe
from unbordered.runtime.notices import COMPILING, announce, is_own_warning, warn
from unbordered.runtime.source import KernelSource
from unbordered.runtime.threads import away_from_signals, stop_if_abandoned

#: Each way's module, and what happens if it fails the probe.
_WAYS = {
    "unbordered.runtime.tuned": "compiling slower code, which is not saved",
    "unbordered.runtime.plain": "running as Python, which is very slow",
}

# A fork waits for Numba to finish, or the child would inherit Numba's own locks while held.
_busy = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_busy.acquire, after_in_parent=_busy.release, after_in_child=_busy.release
    )


def machine_code(source: KernelSource, variant: str, arguments: tuple[Any, ...]) -> Any:
    """The kernel for these types of argument, which releases the interpreter lock; or None.

    An exception from a signal handler could be swallowed inside Numba, or leave it half imported.
    So Numba never runs on the thread that handles signals.
    """

    def load() -> Any:
        with _busy:
            way = working_way()
            stop_if_abandoned()
            return way and _loaded(way, source, variant, _signature(arguments))

    return away_from_signals(load)


@functools.cache
def _loaded(way: ModuleType, source: KernelSource, variant: str, signature: Any) -> Any:
    notice = f"{COMPILING} {source.name}; `unbordered compile` does it all in advance"
    dispatcher = way.load(source, variant, signature, lambda: announce(notice))
    dispatcher.disable_compile()
    _check_result(source, dispatcher.nopython_signatures[0].return_type)
    return dispatcher


def _check_result(source: KernelSource, kind: Any) -> None:
    """To hand Python an array or a named tuple, Numba unpickles its class. That runs Python code,
    and if a signal such as Ctrl-C is pending, Numba goes on without the class and crashes."""
    from numba import types

    if isinstance(kind, types.BaseAnonymousTuple):
        for part in kind:
            _check_result(source, part)
    elif not isinstance(kind, types.Number | types.Boolean | types.NoneType):
        raise TypeError(f"the kernel {source.name} may hand Python only numbers, not {kind}")


def _signature(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    import numba

    return tuple(map(numba.typeof, arguments))


@functools.cache
def working_way() -> ModuleType | None:
    """The first way to pass the probe. None if there is none, or if Numba is turned off."""
    way, warning = None, ""
    for name, instead in _WAYS.items():
        try:
            way = _probed(name)
            break
        except MemoryError:
            raise
        except Exception as error:  # Only Numba runs here, and it may have changed in any way.
            if is_own_warning(error):
                raise
            warning = f"this Numba does not work as expected ({_cause(error)}); {instead}"
    if warning:
        warn(warning)
    return way


def _probed(name: str) -> ModuleType | None:
    import numba

    if numba.config.DISABLE_JIT:
        return None
    way = importlib.import_module(name)
    _probe(way.load)
    return way


def _cause(error: Exception) -> str:
    """The error's first line; and the folder, if a module that it is about is only a folder."""
    first_line = str(error).strip().partition("\n")[0]
    cause = f"{type(error).__name__}: {first_line}"
    name = error.name if isinstance(error, ImportError) else None
    module = sys.modules.get(name.partition(".")[0]) if name else getattr(error, "obj", None)
    if isinstance(module, ModuleType) and not getattr(module, "__file__", None):
        for folder in getattr(module, "__path__", ()):
            cause += f"; the folder {folder} passes for that module, so rename or move it"
    return cause


def _probe(load: Callable[..., Any]) -> None:
    """Run the kernel of `probe`. If it had to be compiled, run it again as the cache gives it."""
    signature, misses = _signature(probe.ARGUMENTS), []
    for _ in range(2):
        code = load(probe.SOURCE, "probe", signature, lambda: misses.append(True))
        if code(*probe.ARGUMENTS) != probe.EXPECTED:
            raise ArithmeticError("a small kernel gave a wrong answer")
        if not misses:
            return

"""The package's exception, and the checks of arguments that several functions share."""

import operator
import os
from collections.abc import Collection
from pathlib import Path
from typing import Any

MAX_LENGTH = 2**63 - 1

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_QUOTED = 30
_ALWAYS_FITS = 1 << 24


class InputError(ValueError):
    """The input is not valid. The message names the cause and the place."""


class MissingExtraError(ImportError):
    """An optional dependency is not installed."""

    def __init__(self, what: str, extra: str) -> None:
        super().__init__(
            f'{what} needs the {extra} extra; install it with pip install ".[{extra}]" '
            "in a copy of unbordered's source"
        )


def quoted(text: str) -> str:
    """The start of a user's text, fit for a one-line message."""
    return repr(text) if len(text) <= _QUOTED else f"{text[:_QUOTED]!r}..."


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse an argument that is not one of `choices`."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def check_integer(name: str, value: Any, least: int) -> int:
    """`value` as an int, refused if it is no integer or is below `least`."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number


def check_fits(what: str, size: int, advice: str) -> None:
    """Refuse to make `what`, of `size` bytes, if it is larger than this process's memory."""
    if size > _ALWAYS_FITS and size > (memory := _memory()):
        raise InputError(
            f"{what} needs {size / 1e9:,.1f} GB of memory and there is "
            f"{memory / 1e9:,.1f} GB; {advice}"
        )


def _memory() -> int:
    """The least of the machine's, the container's and the process's memory, in bytes."""
    if os.name != "posix":
        return 1 << 38  # Not known here: refuse only what no workstation holds.
    import resource

    limits = [
        os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"),
        resource.getrlimit(resource.RLIMIT_AS)[0],
    ]
    for name in _CONTAINER_LIMITS:
        try:
            limits.append(int(Path(name).read_text()))
        except (OSError, ValueError):
            continue
    return min(limit for limit in limits if limit > 0)

"""Refuses work that cannot fit in memory, before the system kills the process for it."""

import os
from pathlib import Path

from unbordered.errors import InputError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_ALWAYS_FITS = 1 << 24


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

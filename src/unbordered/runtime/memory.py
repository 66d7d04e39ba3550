"""Refuses work that cannot fit in memory, before the system kills the process for it."""

import functools
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from unbordered.errors import InputError

_OWN_GROUPS, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
_ALWAYS_FITS = 1 << 24


def fits(size: int) -> bool:
    """Whether this process's memory has room for so many bytes."""
    return size <= _ALWAYS_FITS or size <= _memory()


def check_fits(what: str, size: int, advice: str) -> None:
    """Refuse to make `what`, of `size` bytes, if it is larger than this process's memory."""
    if not fits(size):
        raise InputError(
            f"{what} needs {size / 1e9:,.1f} GB of memory and there is "
            f"{_memory() / 1e9:,.1f} GB; {advice}"
        )


def _memory() -> int:
    """The least of the machine's, the container's and the process's memory, in bytes."""
    if os.name != "posix":
        return 1 << 38  # Not known here: refuse only what no workstation holds.
    import resource

    shared = _shared_memory(_OWN_GROUPS, _GROUPS)
    own = resource.getrlimit(resource.RLIMIT_AS)[0]  # A program may change this as it runs.
    return own if 0 < own < shared else shared


@functools.cache
def _shared_memory(own_groups: Path, groups: Path) -> int:
    """The machine's or the container's. It is read once, since readers ask at every line."""
    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for file in _limit_files(own_groups, groups):
        with suppress(OSError, ValueError):
            limits.append(int(file.read_text()))
    return min(limit for limit in limits if limit > 0)


def _limit_files(own_groups: Path, groups: Path) -> Iterator[Path]:
    """Those of the process's control group and of all above it, as Slurm and systemd nest them."""
    try:
        lines = own_groups.read_text().splitlines()
    except OSError:
        lines = []
    for line in ["0::/", "1:memory:/", *lines]:
        _, controllers, name = line.split(":", 2)
        group = Path(name.lstrip("/"))
        for folder in (group, *group.parents):
            if not controllers:
                yield groups / folder / "memory.max"
            elif "memory" in controllers.split(","):
                yield groups / "memory" / folder / "memory.limit_in_bytes"

"""Keeps machine code between runs, in the file TOOLS/KERNEL-DIGEST.code for each variant.

TOOLS is a digest of the compiler and the CPU, so machines can share a cache. A file appears whole
or not at all and has a checksum, so processes can write at once, and a damaged file only means
compiling again.
"""

import functools
import os
import re
import stat
import time
import zlib
from contextlib import suppress
from pathlib import Path

from unbordered.runtime.fingerprint import digest, kernel_digest
from unbordered.runtime.source import KernelSource

_KEPT_UNUSED = 30 * 86_400  # seconds
_TOOLS = "[0-9a-f]" * 16
# A process that is killed while it writes leaves .part.
_OUR_FILE = re.compile(r"[\w.]+-[0-9a-f]{16}\.(code|[\w.]+\.part)")


def folder() -> Path:
    """Where the cache is. Raises `OSError` if there is no place for one."""
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        if base := os.environ.get(variable):
            return Path(base).absolute() / "unbordered"
    home = os.path.expanduser("~")
    if not os.path.isabs(home):
        raise FileNotFoundError("there is no home folder")
    return Path(home, ".cache", "unbordered")


def _file_name(source: KernelSource, variant: str) -> str:
    return f"{source.name}-{digest(kernel_digest(source), variant)}.code"


@functools.cache
def seems_to_have(source: KernelSource, variant: str) -> bool:
    """Whether the variant was stored with any tools. To know our own would take importing Numba."""
    try:
        _check_owners(folder())
        return any(folder().glob(f"{_TOOLS}/{_file_name(source, variant)}"))
    except OSError:
        return False


def fetch(tools: str, source: KernelSource, variant: str) -> bytes | None:
    """What was stored for the variant, unless it is missing or damaged."""
    try:
        path = folder() / tools / _file_name(source, variant)
        _check_owners(path)
        code = zlib.decompress(path.read_bytes())
    except (OSError, zlib.error):
        return None
    with suppress(OSError):  # The cache may be read-only.
        os.utime(path)
    return code


def store(tools: str, source: KernelSource, variant: str, code: bytes) -> None:
    """Keep the variant's code, and remove what has long been unused. May raise `OSError`."""
    from unbordered.runtime.whole_file import whole_file

    path = folder() / tools / _file_name(source, variant)
    _check_owners(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    _check_owners(path)  # Someone else may just have made the folder.
    with whole_file(path) as file:
        file.write(zlib.compress(code))
    _remove_unused()


def _check_owners(path: Path) -> None:
    """Refuse a part of the cache that any user could have put there, since its code would be run.

    That is one which belongs to another user, and lies in a folder that all can write, or below
    another user's entry in such a folder.
    """
    if os.name != "posix":
        return
    inside = len(path.relative_to(folder()).parts) + 1  # the entries that are the cache's own
    for way in (path, Path(os.path.realpath(path))):
        entries = [way, *way.parents]
        if not any(map(_is_a_strangers, entries[:inside])):
            continue
        for entry in filter(_is_a_strangers, entries):
            if entry.parent.stat().st_mode & stat.S_IWOTH:
                raise PermissionError(
                    f"{entry} is not used, as it is another user's in a folder that all can write"
                )


def _is_a_strangers(entry: Path) -> bool:
    return os.path.lexists(entry) and entry.lstat().st_uid not in (0, os.geteuid())


def _remove_unused() -> None:
    """Only files named as we name them go, and a folder only when that leaves it empty."""
    oldest = time.time() - _KEPT_UNUSED
    for path in list(folder().glob(f"{_TOOLS}/*")):
        with suppress(OSError):  # It is gone already, or another user's, or the folder holds more.
            if _OUR_FILE.fullmatch(path.name) and path.stat().st_mtime < oldest:
                path.unlink()
                path.parent.rmdir()

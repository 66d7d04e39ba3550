"""Writes a file whole or not at all."""

import io
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_MOST_LINKS = 40
_BYTES_OF_NAME = 100  # in a hidden file's name, all of which may have 255
#: Each hidden file, and its stream once it is open.
_unfinished: dict[Path, io.FileIO | None] = {}


@contextmanager
def whole_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream to a hidden file that takes the place of `path` if the block ends well."""
    if (descriptor := _descriptor(path)) is not None:
        # Opening it by name would empty, and replacing it would drop, what a shell appends to.
        with open(os.dup(descriptor), "wb") as stream:
            yield stream
        return
    if os.path.exists(path) and not os.path.isfile(path):  # A device or a pipe.
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    name = os.fsencode(target.name)[:_BYTES_OF_NAME].decode(errors="ignore")
    draft = target.with_name(f".{name}.{secrets.token_hex(4)}.part")
    _unfinished[draft] = None
    try:
        raw = _unfinished[draft] = io.FileIO(draft, "xb")
        with io.BufferedWriter(raw) as stream:
            yield stream
        if draft not in _unfinished:  # `remove_unfinished` has closed it, perhaps too early.
            return
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        # A fault with no number is not the system's, and so not this file's.
        if error.errno and error.filename in (None, str(draft), draft):
            error.filename = os.fspath(path)
        raise
    finally:
        _remove(draft)


def _descriptor(path: str | os.PathLike[str]) -> int | None:
    """The open file that a name such as /dev/stdout stands for, if any."""
    name = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        folder, last = os.path.realpath(os.path.dirname(name)), os.path.basename(name)
        if last.isdecimal() and re.fullmatch(
            rf"/dev/fd|/proc/{os.getpid()}(/task/\d+)?/fd", folder
        ):
            return int(last)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def _remove(draft: Path) -> None:
    with suppress(OSError):
        if stream := _unfinished.pop(draft, None):
            stream.close()  # Windows removes no open file.
    with suppress(OSError):
        draft.unlink()


def remove_unfinished() -> None:
    """Remove the hidden files, for a process that is about to end abruptly."""
    for draft in list(_unfinished):
        _remove(draft)

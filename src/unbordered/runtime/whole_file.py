"""Writes a file whole or not at all, by way of a hidden draft beside it.

It imports little, since the command loads it before anything can be written.
"""

import errno
import io
import os
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

_MOST_LINKS = 40
_BYTES_OF_NAME = 100  # in a hidden file's name, all of which may have 255
#: The attribute in which Linux keeps the further users and groups that may use a file.
_ACL = "system.posix_acl_access"
#: Each draft, and its stream once it is open.
_unfinished: dict[str, io.FileIO | None] = {}
#: Held to create, rename or remove a draft. A signal handler may take it in the thread that has it.
_drafts_lock = threading.RLock()


@contextmanager
def whole_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream to a hidden file that takes the place of `path` if the block ends well."""
    if (descriptor := _descriptor(path)) is not None:
        # Opening it by name would empty, and replacing it would drop, what a shell appends to.
        with open(os.dup(descriptor), "wb") as stream:
            yield stream
        return
    if _is_device_or_pipe(path):
        with open(path, "wb") as stream:
            yield stream
        return
    check_writable(path)
    target = os.path.realpath(path)
    draft = _draft_name(target)
    try:
        with io.BufferedWriter(_create(draft, target)) as stream:
            _copy_access(target, draft)
            yield stream
        with _drafts_lock:
            _copy_access(target, draft)  # It may have changed during the work.
            os.replace(draft, target)
    except OSError as error:
        # A fault with no number is not the system's, and so not this file's.
        if error.errno and error.filename in (None, draft):
            error.filename = os.fspath(path)
        raise
    finally:
        _remove(draft)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise `PermissionError` if the user may not write this file, or a draft in its folder."""
    if _descriptor(path) is not None or _is_device_or_pipe(path):
        return
    target = os.path.realpath(path)
    for needed in (target, os.path.dirname(target)):
        if os.path.exists(needed) and not os.access(needed, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), os.fspath(path))


@contextmanager
def no_drafts() -> Iterator[None]:
    """Remove all drafts, for a process that is to die inside this block.

    Any other thread that would create or finish one waits until the block ends.
    """
    with _drafts_lock:
        for draft in list(_unfinished):
            _remove(draft)
        yield


def _is_device_or_pipe(path: str | os.PathLike[str]) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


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


def _draft_name(target: str) -> str:
    folder, name = os.path.split(target)
    name = os.fsencode(name)[:_BYTES_OF_NAME].decode(errors="ignore")
    return os.path.join(folder, f".{name}.{os.urandom(4).hex()}.part")


def _create(draft: str, target: str) -> io.FileIO:
    """Open the draft. If it replaces a file it starts private, as no chmod shuts a reader out."""
    mode = 0o600 if os.path.exists(target) else 0o666

    def opener(name: str, flags: int) -> int:
        return os.open(name, flags, mode)

    with _drafts_lock:
        _unfinished[draft] = None  # A signal handler may run as soon as the file is there.
        stream = _unfinished[draft] = io.FileIO(draft, "xb", opener=opener)
    return stream


def _copy_access(target: str, draft: str) -> None:
    """Give the draft the group and the permissions of the target, if there is one."""
    try:
        old = os.stat(target)
    except FileNotFoundError:
        return
    mode = old.st_mode & 0o777
    if os.name == "posix":
        with suppress(OSError):  # Only a member of a group may give it a file.
            os.chown(draft, -1, old.st_gid, follow_symlinks=False)
    has_same_group = os.stat(draft).st_gid == old.st_gid
    if not has_same_group:  # Then its group and all others get only what both had.
        shared = (mode >> 3) & mode & 0o7
        mode = (mode & 0o700) | (shared << 3) | shared
    if has_same_group and _has_acl(target):
        os.setxattr(draft, _ACL, os.getxattr(target, _ACL))
    elif _has_acl(draft):  # It came from the folder.
        os.removexattr(draft, _ACL)
    os.chmod(draft, mode)


def _has_acl(path: str) -> bool:
    try:
        return hasattr(os, "listxattr") and _ACL in os.listxattr(path)
    except OSError:  # Some file systems have no attributes.
        return False


def _remove(draft: str) -> None:
    with _drafts_lock:
        with suppress(OSError):
            if stream := _unfinished.get(draft):
                stream.close()  # Windows removes no open file.
        with suppress(OSError):
            os.unlink(draft)
        _unfinished.pop(draft, None)

"""Exit statuses, and all that goes to standard error: faults, notices and progress."""

import errno
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from unbordered.notation.escaping import printable

BAD_INPUT = 1

_BAR_AFTER = 1.0  # seconds
_BAR = "{percentage:3.0f}% |{bar}| {elapsed}, {remaining} left"
_COUNTER = "{n:,} records, {elapsed}"
_writing = threading.RLock()
_shown: list[Any] = []


def say(message: str) -> None:
    """One line of plain text. If nobody can be told, the results are still written."""
    with _writing, suppress(OSError):
        clear_progress()
        print(f"unbordered: {printable(message)}", file=sys.stderr, flush=True)


def is_closed_pipe(error: BaseException) -> bool:
    """Whether a write failed as its reader has gone. To Windows that is an invalid argument."""
    if isinstance(error, OSError) and sys.platform == "win32":
        return error.errno == errno.EPIPE or (error.errno == errno.EINVAL and not error.filename)
    return isinstance(error, BrokenPipeError)


def describe(error: BaseException) -> str:
    """The cause of a fault, with its file if it has one."""
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)


def clear_progress() -> None:
    """Take the progress bar off the terminal. It comes back with the next report."""
    with _writing:
        while _shown:
            _shown.pop().close()


class Progress:
    """A bar, or a count of records, shown in a terminal once the work has taken a second."""

    def __init__(self) -> None:
        self._wanted = sys.stderr.isatty()
        self._since = time.monotonic()

    def share(self, done: float) -> None:
        """Report the share done of one long job."""
        self._show(done, 1, _BAR)

    def records(self, count: int) -> None:
        """Report the number of records answered."""
        self._show(count, None, _COUNTER)

    def _show(self, amount: float, total: int | None, form: str) -> None:
        if not self._wanted or time.monotonic() - self._since < _BAR_AFTER:
            return
        from tqdm import tqdm

        with _writing:
            if _shown and (_shown[0].bar_format != form or amount < _shown[0].n):  # A new job.
                clear_progress()
            if not _shown:
                tqdm.set_lock(_writing)  # Its own lock is a semaphore that would outlive Ctrl-C.
                _shown.append(
                    tqdm(total=total, initial=amount, bar_format=form, leave=False, miniters=0)
                )
            _shown[0].update(amount - _shown[0].n)

"""Opens where results go: standard output, or a file that is written whole or not at all."""

import io
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import PurePath
from typing import Any, TextIO

from unbordered.cli.messages import is_closed_pipe
from unbordered.formats.options import COMPRESSIONS
from unbordered.runtime.whole_file import whole_file


@contextmanager
def opened(path: str | None) -> Iterator[TextIO]:
    """A stream of UTF-8 with Unix line ends, compressed if the file's extension says so."""
    if path is None or path == "-":
        if sys.stdout is None:
            raise OSError("standard output is closed; name a file with -o")
        if isinstance(sys.stdout, io.TextIOWrapper):
            plain: dict[str, Any] = {"encoding": "utf-8", "newline": "\n"}
            sys.stdout.reconfigure(
                errors="backslashreplace", **{} if sys.stdout.isatty() else plain
            )
        yield sys.stdout
        return
    with ExitStack() as stack:
        file: Any = stack.enter_context(whole_file(path))
        if (suffix := PurePath(path).suffix.lower()) in COMPRESSIONS:
            from xopen import xopen

            file = stack.enter_context(xopen(file, "wb", threads=0, format=COMPRESSIONS[suffix]))
        yield stack.enter_context(io.TextIOWrapper(file, "utf-8", "backslashreplace", newline="\n"))


class Unstoppable(io.TextIOBase):
    """Drops what a closed pipe does not take, for a command that has more to do than to write."""

    def __init__(self, out: TextIO) -> None:
        self._out, self._is_read = out, True

    def isatty(self) -> bool:
        return self._out.isatty()

    def write(self, text: str) -> int:
        try:
            if self._is_read:
                self._out.write(text)
        except OSError as error:
            if not is_closed_pipe(error):
                raise
            self._is_read = False
        return len(text)

"""The command. It parses arguments and prints; a subcommand is loaded only when it runs."""

import gc
import importlib
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from unbordered.cli.arguments import parse
from unbordered.cli.messages import BAD_INPUT, describe, is_closed_pipe, say
from unbordered.errors import InputError, MissingExtraError
from unbordered.runtime.whole_file import no_drafts

#: The signals at which the command cleans up. Windows has no SIGHUP.
_SIGNALS = [getattr(signal, x) for x in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, x)]
#: Taken by the first signal, and never released.
_dying = threading.Lock()


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status. Bad usage raises `SystemExit`."""
    options = parse(arguments)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(str(message))
            status = importlib.import_module(f"unbordered.cli.{options.command}").run(options)
        if sys.stdout is not None:
            sys.stdout.flush()
    except (InputError, MissingExtraError, OSError, MemoryError) as error:
        if is_closed_pipe(error):
            return 0  # The reader has all that it wants.
        say(describe(error))
        return BAD_INPUT
    return status


def run() -> NoReturn:
    """The process's entry point.

    The command runs on a second thread. The main one only waits, and so can answer Ctrl-C at once,
    even while a kernel, a sort or the compiler is busy.
    """
    statuses: list[int] = []

    def work() -> None:
        try:
            statuses.append(main())
        except SystemExit as stop:
            statuses.append(stop.code if isinstance(stop.code, int) else BAD_INPUT)

    if sys.stderr is None:  # It was closed.
        sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    for number in _SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # As under nohup, or in a background job.
            signal.signal(number, _on_signal)
    gc.set_threshold(100_000, 50, 100)  # Or it would walk a large JSON document again and again.
    threading.stack_size(1 << 24)  # The compiler recurses deeply.
    worker = threading.Thread(target=work, daemon=True)
    try:
        worker.start()
    except RuntimeError:  # The process is at its limit of memory or of threads.
        work()
    while worker.is_alive():
        worker.join(0.1)
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    # Nothing is left to save, and taking Numba apart would add a fifth of a second.
    os._exit(statuses[0] if statuses else BAD_INPUT)


def _on_signal(number: int, frame: object) -> None:
    """The first signal ends the process. A later one must not disturb its clean-up."""
    if _dying.acquire(blocking=False):
        sys.stderr = io.StringIO()  # The work goes on, and would complain that its file is closed.
        with no_drafts():
            _die_of(number)


def _die_of(number: int) -> NoReturn:
    """Let the signal end the process: only that stops a shell's loop."""
    signal.signal(number, signal.SIG_DFL)
    with suppress(OSError):  # The terminal may have hung up.
        if os.isatty(2):
            os.write(2, b"\n")
    if os.name == "posix":
        signal.raise_signal(number)
    os._exit(128 + number)

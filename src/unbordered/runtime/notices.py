"""Tells the user of a wait for the compiler: on a terminal or in a notebook, or else in the log."""

import sys
from collections.abc import Callable

#: The first word of the notice of a wait.
COMPILING = "compiling"

#: The command puts its own way of speaking here.
listeners: list[Callable[[str], None]] = []


def announce(message: str) -> None:
    """One line."""
    if listeners:
        listeners[-1](message)
    elif sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules):
        print(f"unbordered: {message}", file=sys.stderr, flush=True)
    else:
        import logging

        log = logging.getLogger("unbordered")
        if log.hasHandlers():
            log.warning(message)

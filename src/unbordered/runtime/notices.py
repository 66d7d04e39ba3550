"""Tells the user of a wait for the compiler, and of whatever makes every run slow."""

import sys
import warnings
from collections.abc import Callable

#: The first word of the notice of a wait.
COMPILING = "compiling"

#: The command puts its own way of speaking here.
listeners: list[Callable[[str], None]] = []


def is_own_warning(error: Exception) -> bool:
    """Whether this is what `warn` raises under -W error."""
    return isinstance(error, RuntimeWarning) and str(error).startswith("unbordered: ")


def warn(message: str) -> None:
    """One line on a fault, which even a batch job must show."""
    if listeners:
        listeners[-1](message)
    else:
        warnings.warn(f"unbordered: {message}", RuntimeWarning, stacklevel=1)


def announce(message: str) -> None:
    """One line on a wait: on a terminal or in a notebook, or else in the log."""
    if listeners:
        listeners[-1](message)
    elif sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules):
        print(f"unbordered: {message}", file=sys.stderr, flush=True)
    else:
        import logging

        log = logging.getLogger("unbordered")
        if log.hasHandlers():
            log.warning(message)

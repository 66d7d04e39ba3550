"""Writes run text. What this has ever written must stay readable for good."""

import numbers
from collections.abc import Hashable, Iterable
from typing import cast

import numpy as np


def _is_integer(symbol: Hashable) -> bool:
    """NumPy calls its durations integers, though most of them are no number to Python."""
    if isinstance(symbol, np.timedelta64):
        return isinstance(symbol.item(), int)
    return isinstance(symbol, numbers.Integral)


def format_symbol(symbol: Hashable) -> str:
    """A letter or an integer as it is, a str or bytes quoted, and all else in angle brackets."""
    if isinstance(symbol, str):
        return str(symbol) if len(symbol) == 1 and symbol.isalpha() else repr(str(symbol))
    if isinstance(symbol, bytes):
        return repr(bytes(symbol))
    if _is_integer(symbol):
        return str(int(cast(int, symbol)))
    return f"<{symbol!r}>"  # The parser refuses this, rather than take it for characters.


def format_runs(pairs: Iterable[tuple[Hashable, int]]) -> str:
    """The ``^`` form. An integer always gets its count, so that it cannot be taken for one."""
    return " ".join(
        format_symbol(symbol)
        if length == 1 and not _is_integer(symbol)
        else f"{format_symbol(symbol)}^{length}"
        for symbol, length in pairs
    )

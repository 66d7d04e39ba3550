"""What the readers of run formats share: symbols from cells, and runs from rows."""

import math
import re
from array import array
from collections.abc import Hashable
from decimal import Decimal
from functools import lru_cache

import numpy as np

from unbordered.errors import MAX_LENGTH, InputError
from unbordered.limits import Limits, check_limit
from unbordered.runs import Runs

_NUMBER = re.compile(
    r"[-+]?(?:(?:0|[1-9][0-9]{0,99})(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?"
)
_WIDE_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)}


@lru_cache(maxsize=1 << 12)
def as_value(cell: str) -> Hashable:
    """A number if `cell` is written as one, so that 2 and 2.0 are one symbol; else the text.

    Leading zeros, as in 007, make a word; so does more precision than a float keeps.
    """
    cell = cell.translate(_WIDE_DIGITS) if cell.isdecimal() else cell
    if not _NUMBER.fullmatch(cell):
        return math.nan if cell in ("nan", "NaN") else cell
    exact = Decimal(cell)
    if exact == int(exact):
        return int(exact)
    return float(exact) if Decimal(repr(float(exact))) == exact else cell


class RunCollector:
    """Gathers one record's runs within the limits."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._symbols: list[Hashable] = []
        self._lengths = array("q")
        self.total = 0

    def add(self, symbol: Hashable, length: int) -> None:
        """Append a run of a length from 0 to 2^63 - 1."""
        check_limit(self._limits, "runs", len(self._symbols) + 1)
        self.total += length
        if self.total > MAX_LENGTH:
            raise InputError("the total length passes 2^63 - 1")
        self._symbols.append(symbol)
        self._lengths.append(length)

    def runs(self) -> Runs:
        """All the runs so far."""
        return Runs(symbols=self._symbols, lengths=np.asarray(self._lengths))


def at_place(place: str, error: InputError) -> InputError:
    """`error`, with the line or record in which it arose."""
    return InputError(f"{place}: {error}")

"""Puts a pattern into the codes of an indexed text."""

import math
import warnings
from collections.abc import Collection, Hashable
from typing import Any, NamedTuple

import numpy as np

from unbordered.errors import InputError
from unbordered.runs import Runs, Text, stored_symbols, unwrapped
from unbordered.runtime.arrays import Int32Array, Int64Array, frozen
from unbordered.symbols import identity
from unbordered.times import is_time


class Pattern(NamedTuple):
    """Its runs."""

    codes: Int32Array
    lengths: Int64Array


class Alphabet:
    """The different symbols of a text, and their codes.

    A text that an older release pickled may have *twins*: symbols that it kept apart, though they
    have one identity now, such as a date and its midnight. Each of those is found as it is written.
    """

    def __init__(self, symbols: list[Any], codes: list[int]) -> None:
        keys = list(map(identity, symbols))
        self._by_identity: dict[Hashable, int] = dict(zip(keys, codes, strict=True))
        has_twins = len(self._by_identity) < len(codes)
        self._as_written: dict[Any, int] = {}
        for symbol, key, code in zip(symbols, keys, codes, strict=True):
            if has_twins:
                # NumPy's NaT equals nothing, so its type must tell it from None.
                self._as_written[symbol] = self._as_written[type(symbol), key] = code
            # `tolist` gives an integer for a time that Python cannot hold.
            if isinstance(symbol, np.datetime64 | np.timedelta64) and type(symbol.item()) is int:
                self._by_identity.setdefault(symbol.item(), code)
            if key is None and is_time(type(symbol)):  # A categorical of pandas gives NaN for NaT.
                self._by_identity.setdefault(math.nan, code)

    def coded(self, pattern: Text) -> Pattern | None:
        """None if it has a symbol that the text lacks."""
        symbols, lengths = self._runs_of(unwrapped(pattern))
        if not symbols:
            raise InputError("the pattern is empty")
        codes = np.array(list(map(self._code, symbols)), np.int32)
        if codes.min() < 0:
            _check_kinds(list(map(identity, symbols)), self._by_identity)
            return None
        if self._as_written:
            merged = Runs(symbols=codes, lengths=lengths)
            codes, lengths = merged.symbols.copy(), merged.lengths
        return Pattern(codes, lengths)

    def _runs_of(self, pattern: Text) -> tuple[list[Any], Int64Array]:
        """Encoding a sequence of objects would merge its twins, so each is then a run alone."""
        has_objects = getattr(pattern, "dtype", object) == object  # noqa: E721
        if self._as_written and has_objects and not isinstance(pattern, Runs):
            symbols = list(pattern)
            return symbols, frozen(np.ones(len(symbols), np.int64))
        runs = Runs.encode(pattern)
        return list(stored_symbols(runs)), runs.lengths

    def _code(self, symbol: Any) -> int:
        key = identity(symbol)
        code = self._by_identity.get(key, -1)
        return self._as_written.get(symbol, self._as_written.get((type(symbol), key), code))


def _check_kinds(pattern: Collection[Hashable], text: Collection[Hashable]) -> None:
    """Speak up if a search finds nothing only because of how its symbols are written."""
    kinds = set(map(type, pattern)), set(map(type, text))
    if kinds == ({int}, {str}):
        raise InputError(
            "the pattern has integers but the text has characters; in run text, quote a digit, "
            "as in '0'^1"
        )
    if any(kind.__name__ == "Time64Scalar" for kind in kinds[0] - kinds[1]):
        raise InputError("a time of day with nanoseconds is found only by a slice of its column")
    if kinds == ({str}, {int}):
        warnings.warn("the pattern has characters but the text has integers", stacklevel=4)

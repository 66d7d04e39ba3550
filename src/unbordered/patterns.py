"""Puts a pattern into the codes of an indexed text, or refuses it if it is of the wrong kind."""

import math
import numbers
from collections.abc import Hashable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from unbordered.coding import without_name
from unbordered.errors import InputError
from unbordered.runs import Runs, Text, known_zone
from unbordered.runtime.arrays import Int32Array, Int64Array, frozen
from unbordered.symbols import Symbols, identity
from unbordered.texts import stored_symbols, unwrapped
from unbordered.times import is_time, time_kind

_ABSENT = -1  # the code of a symbol that the text lacks
#: Each kind of symbol, and what to pass for a text of that kind.
_ADVICE = {
    "strings": "pass a str, or a list of words; in run text, quote a digit, as in '0'^1",
    "numbers": 'pass a list of numbers, or for a text of bytes pass bytes, such as b"ab"',
    "byte strings": 'pass a list of them, such as [b"ab"]',
    "tuples": "pass a list of them, such as [(1, 2)]",
    "times": "pass a list of them, or a slice of the text",
    "durations": "pass a list of them, or a slice of the text",
    "other objects": "pass a list of them, or a slice of the text",
}


class Pattern(NamedTuple):
    """Its runs."""

    codes: Int32Array
    lengths: Int64Array


class Alphabet:
    """The different symbols of a text, and their codes.

    A text that an older release pickled may have *twins*: symbols that it kept apart, though they
    have one identity now, such as a date and its midnight. Each of those is found as it is written.
    """

    def __init__(
        self, symbols: list[Any], codes: list[int], *, zone: bool | None, is_string: bool
    ) -> None:
        self._zone = zone  # as `known_zone` gives it
        self._is_string = is_string
        keys = list(map(identity, symbols))
        self._by_identity: dict[Hashable, int] = dict(zip(keys, codes, strict=True))
        has_twins = len(self._by_identity) < len(codes)
        self._as_written: dict[Any, int] = {}
        for symbol, key, code in zip(symbols, keys, codes, strict=True):
            if has_twins:
                # NumPy's NaT equals nothing, so its type must tell it from None.
                self._as_written[symbol] = self._as_written[type(symbol), key] = code
            if key is None and is_time(type(symbol)):  # A categorical of pandas gives NaN for NaT.
                self._by_identity.setdefault(math.nan, code)

    def coded(self, pattern: Text) -> Pattern | None:
        """None if it has a symbol that the text lacks. Raises if it is of the wrong kind."""
        pattern = without_name(pattern)
        runs = self._runs_of(unwrapped(pattern))
        symbols, lengths = list(stored_symbols(runs)), runs.lengths
        if not symbols:
            raise InputError("the pattern is empty")
        codes = list(map(self._code, symbols))
        if self._zone is not None:
            self._check_zone(known_zone(runs))
        if isinstance(pattern, str) and len(pattern) > 1 and self._has_words:
            self._check_characters(pattern, codes)
        if _ABSENT in codes:
            for symbol, code in zip(symbols, codes, strict=True):
                if code == _ABSENT:
                    self._check_absent(identity(symbol))
            return None
        if self._as_written:
            merged = Runs(symbols=codes, lengths=lengths)
            return Pattern(merged.symbols.astype(np.int32), merged.lengths)
        return Pattern(np.array(codes, np.int32), lengths)

    def _runs_of(self, pattern: Text) -> Runs:
        """Encoding a sequence of objects would merge its twins, so each is then a run alone."""
        has_objects = getattr(pattern, "dtype", object) == object  # noqa: E721
        if self._as_written and has_objects and not isinstance(pattern, Runs):
            table = tuple(pattern)
            pattern = Symbols(frozen(np.arange(len(table), dtype=np.uint32)), "objects", table)
        return Runs.encode(pattern)

    def _code(self, symbol: Any) -> int:
        key = identity(symbol)
        code = self._by_identity.get(key, _ABSENT)
        return self._as_written.get(symbol, self._as_written.get((type(symbol), key), code))

    @cached_property
    def _kinds(self) -> list[str]:
        """The kinds of the text's symbols, in the order of `_ADVICE`."""
        kinds = {_kind_of(key) for key in self._by_identity if not _is_missing(key)}
        return [kind for kind in _ADVICE if kind in kinds]

    @cached_property
    def _types(self) -> set[type]:
        return set(map(type, self._by_identity))

    @cached_property
    def _has_words(self) -> bool:
        return any(map(_is_word, self._by_identity))

    def _check_zone(self, zone: bool | None) -> None:
        """Refuse times with a zone in a text without, and the reverse. NaT is sought in either."""
        if zone in (None, self._zone):
            return
        if zone:
            raise InputError(
                "the pattern's times have a zone but the text's have none; give the text its zone, "
                "or drop the pattern's with time.replace(tzinfo=None)"
            )
        raise InputError(
            "the text's times have a zone but the pattern's have none; give each its zone, as with "
            "pandas.Timestamp(time, tz=...) or time.replace(tzinfo=...); it is UTC if NumPy took "
            "the time from the text"
        )

    def _check_characters(self, pattern: str, codes: list[int]) -> None:
        """A str is sought in a text of words only if it can mean nothing but its characters."""
        if _ABSENT in codes or pattern in self._by_identity:
            raise InputError(
                "the pattern is a str, which means its characters, but the text has words; pass "
                "[pattern] for one word, pattern.split() for several, or list(pattern)"
            )

    def _check_absent(self, key: Hashable) -> None:
        """Refuse a symbol that the text may lack only because of how it is written."""
        if _is_missing(key):
            if math.nan in self._by_identity:
                raise InputError("the text's missing values are NaN; pass math.nan for one")
            # Among numbers, NaN is a value like any other.
            if None in self._by_identity and self._kinds and "numbers" not in self._kinds:
                raise InputError("the text's missing values are None; pass None for one")
        elif type(key).__name__ == "Time64Scalar" and type(key) not in self._types:
            raise InputError(
                "a time of day with nanoseconds is found only by a slice of its column"
            )
        elif self._kinds and (kind := _kind_of(key)) not in self._kinds:
            own = self._kinds[0]
            raise InputError(f"the pattern has {kind} but the text has {own}; {_ADVICE[own]}")
        elif self._is_string and _is_word(key):
            raise InputError(
                'the pattern has words but the text has characters; pass one str, as in find("ab")'
            )


def check_comparable(first: Symbols, second: Symbols) -> None:
    """Refuse two texts that could share no symbol only because of how they are written."""
    if first.kind == second.kind in ("str", "bytes"):
        return
    ours, theirs = _kinds_in(first), _kinds_in(second)
    if ours and theirs and ours.isdisjoint(theirs):
        raise InputError(
            f"the first text has {min(ours)} but the second has {min(theirs)}; write them alike"
        )


def _kinds_in(symbols: Symbols) -> set[str]:
    some = symbols.table if symbols.kind == "objects" else symbols.take(slice(1))
    return {_kind_of(key) for key in map(identity, some) if not _is_missing(key)}


def _is_missing(key: Hashable) -> bool:
    return key is None or key is math.nan


def _is_word(key: Hashable) -> bool:
    return isinstance(key, str) and len(key) > 1


def _kind_of(key: Hashable) -> str:
    """The kind of the symbol that has this identity, as `_ADVICE` names it."""
    if isinstance(key, str):
        return "strings"
    if isinstance(key, numbers.Number | np.bool_):
        return "numbers"
    if isinstance(key, bytes):
        return "byte strings"
    if isinstance(key, tuple):
        return time_kind(key) or "tuples"
    return "other objects"

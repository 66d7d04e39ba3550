"""Gathers one record's runs within the limits, at 16 bytes a run."""

import re
import struct
from collections.abc import Callable, Hashable

import numpy as np

from unbordered.coding import as_symbols
from unbordered.errors import MAX_LENGTH, InputError
from unbordered.formats.cells import Spelt, has_words, settled
from unbordered.formats.scanning.scanner import PADDED, PADDED_DIGITS, WORDS, Scanned
from unbordered.limits import Limits, check_limit
from unbordered.runs import Runs, from_merged
from unbordered.runtime.arrays import Array, Int64Array, frozen
from unbordered.symbols import Symbols

_EXACT = 2**53
_NUMBERS = int, float
_BITS, _FLOAT = struct.Struct("q"), struct.Struct("d")
_HELD = 1 << 14
_SLICE = 1 << 16
_PADDED = re.compile(r"(-?)([0-9]++)(?:\.([0-9]++))?")
#: The last five bits of a padded token -> what its digits are divided by.
_DIVISORS = np.array([sign * float(10**decimals) for decimals in range(16) for sign in (1, -1)])
_SCATTER = np.uint64(0x9E3779B97F4A7C15)


class Vocabulary:
    """Gives each symbol a token (see `scanner`), such that equal symbols have equal tokens."""

    def __init__(self) -> None:
        self._tokens: dict[Hashable, int] = {}
        self._spellings: dict[str, int] = {}  # The tokens of some that `tokens` has met.
        self._words: list[Hashable] = []  # token - WORDS -> symbol

    def token(self, symbol: Hashable) -> int:
        """The token of a str, a number, or NaN as `math.nan`."""
        if isinstance(symbol, _NUMBERS) and abs(symbol) < _EXACT:
            return _BITS.unpack(_FLOAT.pack(symbol))[0]
        if isinstance(symbol, Spelt) and (found := _PADDED.fullmatch(symbol.text)):
            sign, whole, decimals = found.groups("")
            if len(whole + decimals) <= PADDED_DIGITS:
                return PADDED + (int(whole + decimals) << 5) + (len(decimals) << 1) + len(sign)
        token = self._tokens.setdefault(symbol, WORDS + len(self._words))
        if len(self._tokens) > len(self._words):
            self._words.append(symbol)
        return token

    def tokens(self, rows: Scanned, column: int, meaning: Callable[[str], Hashable]) -> Int64Array:
        """The tokens of a column of scanned rows, given what a spelling means."""
        tokens = rows.columns[column].copy()
        spelt = (
            slice(None)
            if len(tokens) and tokens.min() >= WORDS
            else np.flatnonzero(tokens >= WORDS)
        )
        numbers, known = tokens[spelt] - WORDS, np.zeros(len(rows.spellings), np.int64)
        for number in np.flatnonzero(np.bincount(numbers)).tolist():
            spelling = rows.spellings[number]
            if (token := self._spellings.get(spelling)) is None:
                token = self.token(meaning(spelling))
                if len(self._spellings) < _HELD:
                    self._spellings[spelling] = token
            known[number] = token
        tokens[spelt] = known[numbers]
        return tokens

    def settle(self, tokens: Int64Array) -> bool:
        """Change the tokens of a table's column as `settled` says. Returns whether any changed."""
        if not len(tokens) or tokens.max() < PADDED:
            return False
        has_numbers = bool(tokens.min() < WORDS)
        spelt = np.flatnonzero(tokens >= WORDS) if has_numbers else slice(None)
        used = _different(tokens[spelt]) - WORDS
        symbols = [self._words[number] for number in used.tolist()]
        as_words, has_changed = has_words(symbols), False
        for at in range(0, len(tokens) if has_numbers else 0, _SLICE):
            has_changed |= self._unpad(tokens[at : at + _SLICE], as_words)
        values = settled(symbols, has_numbers)
        if values == symbols:
            return has_changed
        known = np.zeros(len(self._words), np.int64)
        known[used] = [self.token(value) for value in values]
        tokens[spelt] = known[tokens[spelt] - WORDS]
        return True

    def _unpad(self, tokens: Int64Array, as_words: bool) -> bool:
        """Turn padded tokens into those of spellings or numbers. Returns whether there were any."""
        is_padded = (tokens >= PADDED) & (tokens < WORDS)
        places = slice(None) if is_padded.all() else np.flatnonzero(is_padded)
        padded = tokens[places] - PADDED
        if as_words:
            padded, which = np.unique(padded, return_inverse=True)
        numbers = (padded >> 5) / _DIVISORS.take(padded & 31)
        if as_words:
            pairs = zip(numbers.tolist(), (padded >> 1 & 15).tolist(), strict=True)
            words = [self.token(f"{number:.{decimals}f}") for number, decimals in pairs]
            tokens[places] = np.array(words, np.int64)[which]
        else:
            tokens[places] = (numbers + 0.0).view(np.int64)  # The sum is never -0.0.
        return len(padded) > 0

    def symbols(self, tokens: Int64Array) -> Symbols:
        """The symbols that tokens stand for. It may write over `tokens`."""
        words = self._words
        if len(tokens) and tokens.max() < WORDS:
            numbers = tokens.view(np.float64)
            whole = np.count_nonzero(np.floor(numbers) == numbers)
            if whole in (0, len(tokens)):
                kind = np.dtype(np.int64 if whole else np.float64)
                return Symbols(
                    frozen(numbers.astype(kind, copy=False).view(np.uint64)), "array", kind
                )
        different = _different(tokens)
        count = int(different.searchsorted(WORDS))  # The numbers come first.
        numbers = different[:count].view(np.float64)
        values = numbers.tolist() + [words[token] for token in (different[count:] - WORDS).tolist()]
        integers = np.flatnonzero(np.floor(numbers) == numbers).tolist()
        for at in integers:
            values[at] = int(values[at])
        _rank(different, tokens)
        if 0 < len(integers) < count:  # They fit no one dtype, and are known to differ.
            return Symbols(frozen(tokens.astype(np.uint32)), "objects", tuple(values))
        return as_symbols(values).take(tokens)


def _different(tokens: Int64Array) -> Int64Array:
    # The records of a file share a vocabulary, which may be far larger than one of them.
    if len(tokens) and tokens.min() >= WORDS and tokens.max() - WORDS < 8 * len(tokens):
        return np.flatnonzero(np.bincount(tokens - WORDS)) + WORDS
    ordered = np.sort(tokens)
    return ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]]


def _rank(different: Int64Array, tokens: Int64Array) -> None:
    """Replace each token by its place among the `different` ones, which are sorted."""
    if not len(tokens) or int(different[-1]) - int(different[0]) == len(different) - 1:
        tokens -= different[:1]
        return
    # A hash table guesses most places, since a binary search for each would take longer than all
    # the rest of reading. Each guess is checked.
    bits = min(len(different).bit_length() + 4, 24)

    def slots(values: Int64Array) -> Array:
        mixed = (values ^ values >> 31).view(np.uint64)  # The low bits of decimals repeat.
        return (mixed * _SCATTER >> np.uint64(64 - bits)).view(np.int64)

    guesses = np.zeros(1 << bits, np.int32)
    guesses[slots(different)] = np.arange(len(different), dtype=np.int64)
    for at in range(0, len(tokens), _SLICE):
        part = tokens[at : at + _SLICE]
        ranks = guesses[slots(part)]
        wrong = np.flatnonzero(different[ranks] != part)
        ranks[wrong] = different.searchsorted(part[wrong])
        part[:] = ranks


class RunCollector:
    """Takes runs one at a time or in bulk. Empty ones are dropped, and equal neighbours merged."""

    def __init__(self, limits: Limits, vocabulary: Vocabulary | None = None) -> None:
        self.vocabulary = vocabulary or Vocabulary()
        self.total = 0
        self._limits = limits
        self._count = 0
        self._held: list[tuple[int, int]] = []  # token, and the position at which it starts
        self._tokens: list[Int64Array] = []
        self._starts: list[Int64Array] = []
        self._latest: int | None = None

    def add(self, symbol: Hashable, length: int) -> None:
        """Append a run of a length from 0 to 2^63 - 1."""
        self.add_token(self.vocabulary.token(symbol), length)

    def add_token(self, token: int, length: int) -> None:
        """The same for a symbol's token."""
        if self.total + length > MAX_LENGTH:
            raise InputError("the total length passes 2^63 - 1")
        if length and token != self._latest:
            self._count, self._latest = self._count + 1, token
            check_limit(self._limits, "runs", self._count)
            self._held.append((token, self.total))
            if len(self._held) == _HELD:
                self._flush()
        self.total += length

    def add_many(self, tokens: Int64Array, lengths: Int64Array) -> bool:
        """Append runs, unless that would pass a limit: then `add` must find the place."""
        stops = np.cumsum(lengths)
        if not len(stops) or stops.min() < 0 or self.total + int(stops[-1]) > MAX_LENGTH:
            return not len(stops)
        starts = stops - lengths + self.total
        if not lengths.all():
            tokens, starts = tokens[lengths > 0], starts[lengths > 0]
        if len(tokens):
            new = np.append(int(tokens[0]) != self._latest, tokens[1:] != tokens[:-1])
            if self._count + (count := int(np.count_nonzero(new))) > self._limits.runs:
                return False
            self._flush()
            self._tokens.append(tokens[new])
            self._starts.append(starts[new])
            self._count, self._latest = self._count + count, int(tokens[-1])
        self.total += int(stops[-1])
        return True

    def _flush(self) -> None:
        if self._held:
            tokens, starts = np.array(self._held, np.int64).T
            self._tokens.append(tokens)
            self._starts.append(starts)
            self._held = []

    def runs(self, of_table: bool = False) -> Runs:
        """All the runs. It can be asked once."""
        self._flush()
        tokens = np.concatenate([*self._tokens, np.zeros(0, np.int64)])
        self._tokens.clear()
        if of_table and self.vocabulary.settle(tokens):
            is_new = np.append(True, tokens[1:] != tokens[:-1])
            if not is_new.all():
                tokens, self._starts = tokens[is_new], [np.concatenate(self._starts)[is_new]]
        heads = self.vocabulary.symbols(tokens)
        del tokens
        offsets = np.concatenate([*self._starts, [self.total]], dtype=np.int64)
        self._starts.clear()
        return from_merged(heads, offsets)

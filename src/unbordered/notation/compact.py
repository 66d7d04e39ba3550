"""Reads long compact run text, such as ``A3C2G`` or ``3A 2C``, with no Python for each run.

It takes only letters with plain counts, and finds no faults: `parsing` reads all else. This second
way to read stays because it is dozens of times faster: see the `linear` benchmark.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from unbordered.errors import MAX_LENGTH
from unbordered.limits import Limits
from unbordered.notation.lengths import check_size
from unbordered.runtime.arrays import Array, Int64Array

_DIGITS, _GAPS = "0123456789", " \t\r\n,;"
_MOST_DIGITS = 18  # in an int64


class Parsed(NamedTuple):
    """Runs as plain arrays. Some may be empty, or equal their neighbours."""

    symbols: Sequence[Hashable]
    rows: Array  # run -> where its symbol is in `symbols`
    lengths: Int64Array


def parse_compact(text: str, limits: Limits) -> Parsed | None:
    """The runs, if every count directly follows its letter, or else directly precedes it."""
    if "^" in text:
        return None
    characters = _code_points(f" {text} ")  # Now every digit has two neighbours.
    present = [chr(code) for code in np.flatnonzero(np.bincount(characters))]
    letters = [each for each in present if each not in _DIGITS + _GAPS]
    if not "".join(letters).isalpha():
        return None
    is_digit = (characters >= ord("0")) & (characters <= ord("9"))
    is_letter = characters >= ord("A")  # Digits and gaps all come before A.
    starts = np.flatnonzero(is_digit[1:] & ~is_digit[:-1]) + 1
    stops = np.flatnonzero(is_digit[:-1] & ~is_digit[1:]) + 1
    symbol_first, count_first = is_letter[starts - 1].all(), is_letter[stops].all()
    if symbol_first == count_first or (stops - starts).max() > min(limits.digits, _MOST_DIGITS):
        return None
    places = np.flatnonzero(is_letter)
    counted = is_digit[places + 1] if symbol_first else is_digit[places - 1]
    lengths = np.ones(len(places), np.int64)
    lengths[counted] = _numbers(characters, starts, stops)
    if len(places) > limits.runs or lengths.sum(dtype=float) > MAX_LENGTH / 2:
        return None
    check_size(int(lengths.sum()), len(places), limits)
    row_of = np.zeros(ord(letters[-1]) + 1, np.int32)
    row_of[list(map(ord, letters))] = range(len(letters))
    return Parsed(letters, row_of[characters[places]], lengths)


def _code_points(text: str) -> Array:
    if text.isascii():
        return np.frombuffer(text.encode(), np.uint8)
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def _numbers(characters: Array, starts: Array, stops: Array) -> Int64Array:
    """The value of the digits from each start to its stop."""
    values = characters[starts].astype(np.int64) - ord("0")
    taken = 1  # digits of each number
    unfinished = np.flatnonzero(stops - starts > taken)
    while len(unfinished):
        at = starts[unfinished] + taken
        values[unfinished] = 10 * values[unfinished] + (characters[at] - ord("0"))
        unfinished = unfinished[at + 1 < stops[unfinished]]
        taken += 1
    return values

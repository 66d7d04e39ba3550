"""What one share of a survey counted."""

from collections import Counter
from typing import NamedTuple

#: The most words kept as examples of a least length.
EXAMPLES = 10


class Least(NamedTuple):
    """The least longest unbordered factor among some words, and the first words that have it."""

    length: int  # above the words' own length if there is no such word
    words: list[tuple[int, ...]]


class Tally(NamedTuple):
    """Counts of words by three lengths."""

    factors: Counter[int]  # longest unbordered factor -> words
    borders: Counter[int]  # longest border -> words
    gaps: Counter[int]  # period less longest unbordered factor -> words
    least: Least  # among all the words
    least_with_gap: Least


def combine(earlier: Tally, later: Tally) -> Tally:
    """Both shares together."""
    return Tally(
        earlier.factors + later.factors,
        earlier.borders + later.borders,
        earlier.gaps + later.gaps,
        _lesser(earlier.least, later.least),
        _lesser(earlier.least_with_gap, later.least_with_gap),
    )


def _lesser(earlier: Least, later: Least) -> Least:
    length = min(earlier.length, later.length)
    words = [word for part in (earlier, later) if part.length == length for word in part.words]
    return Least(length, list(dict.fromkeys(words))[:EXAMPLES])

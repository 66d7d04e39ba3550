"""What one share of a survey counted."""

from collections import Counter
from typing import NamedTuple

#: The most words kept as examples of the minimum.
EXAMPLES = 10


class Tally(NamedTuple):
    """Counts of words by two lengths."""

    factors: Counter[int]  # longest unbordered factor -> words
    borders: Counter[int]  # longest border -> words
    examples: list[tuple[int, ...]]  # the first words with the least key of `factors`


def combine(earlier: Tally, later: Tally) -> Tally:
    """Both shares together."""
    factors = earlier.factors + later.factors
    least = min(factors)
    examples = [word for part in (earlier, later) if part.factors[least] for word in part.examples]
    return Tally(factors, earlier.borders + later.borders, list(dict.fromkeys(examples))[:EXAMPLES])

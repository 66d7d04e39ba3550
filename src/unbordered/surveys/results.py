"""What `survey` returns."""

import math
from collections import Counter
from dataclasses import dataclass, field

_NORMAL_95 = 1.959963984540054
_ROWS_AT_AN_END = 6


@dataclass(frozen=True)
class Distribution:
    """How a length is distributed over the surveyed words.

    Attributes
    ----------
    histogram : Counter
        The number of words for each length, in ascending order of length.
    samples : int or None
        The size of the sample, or None if all words were surveyed.
    """

    histogram: Counter[int]
    samples: int | None

    @property
    def words(self) -> int:
        """The number of words."""
        return self.histogram.total()

    @property
    def total(self) -> int:
        """The sum of the lengths, exactly."""
        return sum(size * count for size, count in self.histogram.items())

    @property
    def mean(self) -> float:
        """The mean length."""
        return self.total / self.words

    @property
    def minimum(self) -> int:
        """The least length."""
        return min(self.histogram)

    @property
    def interval(self) -> tuple[float, float] | None:
        """The mean's 95% confidence interval by the normal approximation.

        None if all words were surveyed, or only one.
        """
        if self.samples is None or self.samples < 2:
            return None
        squares = sum(size * size * count for size, count in self.histogram.items())
        variance = (squares * self.words - self.total**2) / (self.words * (self.words - 1))
        margin = _NORMAL_95 * math.sqrt(variance / self.words)
        return self.mean - margin, self.mean + margin


@dataclass(frozen=True, repr=False)
class Survey(Distribution):
    """The distribution of the longest unbordered factor's length, with those of other lengths.

    Attributes
    ----------
    length, alphabet_size : int
        What was surveyed.
    longest_border : Distribution
    minimal_words : tuple of tuples of int
        Up to ten words that reach `minimum`, with letters from 0. A survey of all words lists
        one for all its renamings.
    gap : Distribution
        Of the period less the longest unbordered factor. None in a survey that version 0.1 pickled.
    minimum_with_gap : int or None
        The least longest unbordered factor of a word whose gap is not 0, if there is such a word.
    extremal_words : tuple of tuples of int
        Up to ten words with a gap that reach it, listed as `minimal_words` are.
    """

    length: int
    alphabet_size: int
    longest_border: Distribution
    minimal_words: tuple[tuple[int, ...], ...]
    # An older pickle has none of these. It takes the defaults, and still equals its survey.
    gap: Distribution | None = field(default=None, compare=False)
    minimum_with_gap: int | None = field(default=None, compare=False)
    extremal_words: tuple[tuple[int, ...], ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        """A short table of the histograms."""
        parts = {"longest unbordered": self, "longest border": self.longest_border, "gap": self.gap}
        shown = {name: part for name, part in parts.items() if part is not None}
        rows = [
            [f"{size:,}", *(f"{part.histogram[size]:,}" for part in shown.values())]
            for size in sorted({size for part in shown.values() for size in part.histogram})
        ]
        if len(rows) > 2 * _ROWS_AT_AN_END + 1:
            rows[_ROWS_AT_AN_END:-_ROWS_AT_AN_END] = [["..."] * len(rows[0])]
        rows = [["size", *shown], *rows, ["mean", *(f"{part.mean:.3f}" for part in shown.values())]]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([f"Survey of {subject(self)}", *lines])


def subject(survey: Survey) -> str:
    """Which words were surveyed."""
    which = "a sample of" if survey.samples else "all"
    return (
        f"{which} {survey.words:,} words of length {survey.length:,} "
        f"over {survey.alphabet_size:,} letters"
    )

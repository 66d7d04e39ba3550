"""`survey`: checks the request, estimates it, and spreads it over workers."""

import warnings
from collections import Counter
from collections.abc import Generator
from concurrent.futures import Executor
from contextlib import closing

from unbordered.errors import InputError, check_integer
from unbordered.runtime.effort import Effort, checked_effort
from unbordered.runtime.memory import check_fits
from unbordered.runtime.threads import ordered_map
from unbordered.surveys import exhaustive, sampling
from unbordered.surveys.results import Distribution, Survey
from unbordered.surveys.tally import Least, Tally, combine

_SECONDS_A_WORD = 3e-8
_SECONDS_A_SAMPLED_SYMBOL = 1e-8
_DAY = 86_400
_LONGEST_SAMPLE = 2**31 - 1


def survey(
    length: int,
    alphabet_size: int,
    samples: int | None = None,
    seed: int = 0,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Survey:
    """Survey the longest unbordered factor, the longest border and the gap of words of one length.

    Warns before it starts if it expects to take more than a day.

    Parameters
    ----------
    length : int
        At least 1, and at most 62 unless sampling.
    alphabet_size : int
        At least 1, and at most 256 if sampling.
    samples : int, optional
        Draw so many uniformly random words. By default all words are surveyed.
    seed : int
        The same seed gives the same sample, whatever the workers.
    workers, executor
        As for `longest_unbordered_many`.
    """
    return run_survey(length, alphabet_size, samples, seed, checked_effort(workers), executor)


def run_survey(
    length: int,
    alphabet: int,
    samples: int | None,
    seed: int,
    effort: Effort,
    executor: Executor | None,
) -> Survey:
    """`survey`, with progress."""
    length = check_integer("length", length, 1)
    alphabet = check_integer("alphabet_size", alphabet, 1)
    seed = check_integer("seed", seed, 0)
    parts: Generator[tuple[Tally, int], None, None]
    if samples is None:
        if length > exhaustive.LONGEST:
            raise InputError(
                f"all words can be surveyed up to length {exhaustive.LONGEST}, not {length}; "
                "take a sample with samples= or --samples"
            )
        words = exhaustive.visited_words(length, alphabet)
        seconds = words * _SECONDS_A_WORD
        every = exhaustive.shares(length, alphabet)
        parts = ordered_map(exhaustive.count_share, every, effort.workers, executor)
    else:
        words = samples = check_integer("samples", samples, 1)
        _check_sample(length, alphabet)
        seconds = min(words, 10**30) * length * _SECONDS_A_SAMPLED_SYMBOL
        some = sampling.shares(length, alphabet, samples, seed)
        parts = ordered_map(sampling.count_share, some, effort.workers, executor)
    if (days := seconds / effort.workers / _DAY) >= 1:
        warnings.warn(
            f"this survey will take about {days:,.1f} days on {effort.workers} workers; "
            "a small sample (samples= or --samples) takes seconds",
            stacklevel=3,
        )
    none = Least(length + 1, [])
    tally, done = Tally(Counter(), Counter(), Counter(), none, none), 0
    with closing(parts):
        for part, count in parts:
            tally, done = combine(tally, part), done + count
            effort.progress(done / words)
    factors, borders, gaps = (Counter(dict(sorted(counts.items()))) for counts in tally[:3])
    return Survey(
        factors,
        samples,
        length,
        alphabet,
        longest_border=Distribution(borders, samples),
        minimal_words=tuple(tally.least.words),
        gap=Distribution(gaps, samples),
        minimum_with_gap=tally.least_with_gap.length if tally.least_with_gap.words else None,
        extremal_words=tuple(tally.least_with_gap.words),
    )


def _check_sample(length: int, alphabet: int) -> None:
    if alphabet > sampling.LARGEST_ALPHABET:
        raise InputError(
            f"a sample has at most {sampling.LARGEST_ALPHABET} letters, not {alphabet}"
        )
    if length > _LONGEST_SAMPLE:
        raise InputError(f"a sampled word has at most {_LONGEST_SAMPLE:,} letters, not {length:,}")
    check_fits(f"a word of {length:,} letters", 24 * length, "survey shorter words")

"""The lemma on chains of docs/borders.md, by brute force. None of the package is used."""

from itertools import accumulate, combinations, pairwise, product

import naive


def texts():
    """As lists of (symbol, length): two letters with runs of 1 or 2, and three with runs of 1."""
    for count in range(4, 12):
        for lengths in product((1, 2), repeat=count):
            yield list(zip("ab" * count, lengths, strict=False))
        for steps in product((1, 2), repeat=count - 2):
            yield [("abc"[total % 3], 1) for total in accumulate((0, 1, *steps))]


def expanded(runs):
    return "".join(symbol * length for symbol, length in runs)


def has_period(runs, period):
    return runs[period:] == runs[: len(runs) - period]


def widest(runs, start, stop, period):
    """The longest stretch around runs[start:stop] that has the period."""
    while start and has_period(runs[start - 1 : stop], period):
        start -= 1
    while stop < len(runs) and has_period(runs[start : stop + 1], period):
        stop += 1
    return start, stop


def in_step(runs, first, last, size):
    """For each periodic stretch of a border's inner runs, whether the lemma's conclusion holds."""
    partner = first + len(naive.runs(expanded(runs[first:])[:size])) - 1
    shift = last - partner
    for start, stop in combinations(range(first + 1, partner + 1), 2):
        for period in range(1, stop - start + 1):
            if has_period(runs[start:stop], period):
                left = widest(runs, start, stop, period)
                right = widest(runs, start + shift, stop + shift, period)
                yield shift in (right[0] - left[0], right[1] - left[1])


def test_the_stretches_of_a_shortest_border_begin_or_end_in_step():
    shortest, longer = [], []
    for runs in texts():
        for first, last in combinations(range(len(runs)), 2):
            sizes = naive.borders(expanded(runs[first : last + 1]))
            for size in sizes:
                (shortest if size == sizes[0] else longer).extend(in_step(runs, first, last, size))
    assert len(shortest) > 1000
    assert all(shortest)
    assert not all(longer)


def test_copies_that_overlap_by_half_are_one_period_apart():
    chains = 0
    for word in naive.all_words("ab", 11):
        for size in range(2, len(word)):
            landmark = word[:size]
            period = size - max(naive.borders(landmark), default=0)
            for one, other in pairwise(naive.occurrences(word, landmark)):
                if 2 * (other - one) <= size:
                    assert other - one == period
                    assert has_period(word[one : other + size], period)
                    chains += 1
    assert chains > 1000

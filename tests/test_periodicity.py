import random

import numpy as np
import pytest

import naive
import unbordered as u
from generators import repetitive
from helpers import words

TEXTS = [*naive.all_words("ab", 10), *naive.all_words("abc", 5), *words(200, 40)]


def test_borders_and_periods():
    for word in TEXTS:
        sizes = naive.borders(word)
        assert [size for span in u.borders(word) for size in span] == sizes
        assert u.is_unbordered(word) is (not sizes)
        assert u.shortest_border(word) == min(sizes, default=0)
        assert u.longest_border(word) == max(sizes, default=0)
        shifts = (p for p in range(1, len(word) + 1) if word[p:] == word[:-p])
        assert u.period(word) == next(shifts, 0)
        assert u.pseudo_period(word) == naive.pseudo_period(word)


def test_arrays():
    for word in TEXTS:
        each = [naive.borders(word[: end + 1]) for end in range(len(word))]
        expected = [max(sizes, default=0) for sizes in each]
        assert u.border_array(word).tolist() == naive.border_array(word) == expected
        assert u.border_array(u.Runs.encode(word)).tolist() == expected
        shortest = [word[: min(each[end - 1], default=0)] for end in naive.offsets(word)[1:]]
        assert u.shortest_border_array(word).tolist() == [len(naive.runs(x)) for x in shortest]


def test_conjugates():
    for word in TEXTS:
        expected = [at for at in range(len(word)) if naive.is_unbordered(word[at:] + word[:at])]
        assert u.unbordered_conjugates(word).tolist() == expected


def test_conjugates_with_long_borders():
    for seed in range(12):
        text = repetitive(seed, 2500)
        starts = (np.cumsum(text.lengths) - text.lengths).tolist()
        sample = random.Random(seed).sample(starts, min(len(starts), 150))
        found = set(u.unbordered_conjugates(text).tolist())
        for at in sample + sorted(found)[:20]:
            assert (at in found) == u.is_unbordered(text[at:] + text[:at])


def test_the_papers_examples():
    """arXiv:2507.16285, sections 3.2 and 4.3."""
    assert u.shortest_border_array("aaabbbbaaaaaccaaaabbbaa").tolist() == [1, 0, 1, 0, 1, 2, 1]
    assert (u.pseudo_period("abaababa"), u.period("abaababa")) == (4, 5)


def test_huge_texts():
    assert u.borders(u.Runs.parse("a^1e15")) == [range(1, 10**15)]
    text = u.Runs.parse("a^2e18 b a^2e18 b a^2e18 b a^2e18")
    big = 2 * 10**18
    assert u.borders(text) == [range(1, big + 1), range(2 * big + 1, 3 * big + 3, big + 1)]
    assert (u.period(text), u.longest_border(text)) == (big + 1, 3 * big + 2)
    assert u.unbordered_conjugates(text).tolist() == [big, 3 * big + 3]
    with pytest.raises(u.InputError, match="memory"):
        u.border_array(text)

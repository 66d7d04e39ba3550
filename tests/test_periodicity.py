import random

import numpy as np
import pytest

import naive
import unbordered as u
from generators import repetitive
from helpers import coded, words
from unbordered.raw_search import whole_text
from unbordered.raw_search.whole_text import ranges_by_border_array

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


def greedy_ranges(word):
    """The borders of one run, and then each range as long as it will go."""
    sizes = naive.borders(word)
    first = [size for size in sizes if len(set(word[:size])) == 1]
    found = [first] * bool(first)
    for at, size in enumerate(sizes[len(first) :]):
        if at and (len(found[-1]) == 1 or size - found[-1][-1] == found[-1][1] - found[-1][0]):
            found[-1].append(size)
        else:
            found.append([size])
    return found


def test_ranges_of_borders_by_search_and_by_border_array(way):
    texts = words(300 if way == "compiled" else 30, 150)
    for word in [*naive.all_words("ab", 8), *texts, *((x * 9)[:-3] for x in words(60, 12))]:
        expected = greedy_ranges(word)
        assert list(map(list, u.borders(word))) == expected
        assert list(map(list, u.borders(u.Runs.encode(word)))) == expected
        if len(set(word)) > 1:
            triples = ranges_by_border_array(coded(word))
            assert [list(range(low, high + 1, step)) for low, high, step in triples] == expected


def test_a_search_that_gives_up_leaves_it_to_the_border_array(monkeypatch):
    calls = []
    monkeypatch.setattr(
        whole_text, "ranges_by_border_array", lambda x: calls.append(1) or ranges_by_border_array(x)
    )
    # At every other run the inner runs match to the very end, but the first run does not fit.
    text = u.Runs.encode("aa" + "ba" * 40_000)
    assert (u.borders(text), u.period(text), calls) == ([range(1, 2)], text.length - 1, [1, 1])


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


def test_huge_texts(way):
    assert u.borders(u.Runs.parse("a^1e15")) == [range(1, 10**15)]
    text = u.Runs.parse("a^2e18 b a^2e18 b a^2e18 b a^2e18")
    big = 2 * 10**18
    assert u.borders(text) == [range(1, big + 1), range(2 * big + 1, 3 * big + 3, big + 1)]
    assert (u.period(text), u.longest_border(text)) == (big + 1, 3 * big + 2)
    assert u.unbordered_conjugates(text).tolist() == [big, 3 * big + 3]
    with pytest.raises(u.InputError, match="memory"):
        u.border_array(text)

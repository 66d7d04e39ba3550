import math
import random

import numpy as np
import pytest

import naive
import unbordered as u
from generators import repetitive
from helpers import words
from unbordered import FactorIndex, InputError, Runs, shortest_border


def test_every_pair_of_positions():
    for word in [*naive.all_words("ab", 6), *words(60, 18)]:
        index, places = FactorIndex(word), range(len(word) + 1)
        i, j = np.array(places)[:, None], np.array(places)
        assert index.common_prefix(i, j).tolist() == [
            [naive.common_prefix(word[a:], word[b:]) for b in places] for a in places
        ]
        assert index.common_suffix(i, j).tolist() == [
            [naive.common_prefix(word[:a][::-1], word[:b][::-1]) for b in places] for a in places
        ]
        starts, stops = np.triu_indices(len(places))
        sizes = [
            min(naive.borders(word[a:b]), default=0) for a, b in zip(starts, stops, strict=True)
        ]
        assert index.shortest_border(starts, stops).tolist() == sizes
        assert index.is_unbordered(starts, stops).tolist() == [not size for size in sizes]


def test_long_borders_from_inside_runs():
    long = 0
    for seed in range(120):
        word = repetitive(seed, 1500).decode()[:6000]
        index = FactorIndex(word)
        for start in random.Random(seed).sample(range(len(word)), min(len(word), 5)):
            shortest = []
            for border in naive.border_array(word[start:]):
                shortest.append(border and (shortest[border - 1] or border))
            stops = np.arange(start + 1, len(word) + 1)
            assert index.shortest_border(start, stops).tolist() == shortest
            long += max(shortest) > 300
    assert long > 10


def test_find():
    patterns = [*naive.all_words("ab", 4, 1), "z", "az"]
    for seed, word in enumerate(["", "a", "aaa", *words(80, 50)]):
        index, rng = FactorIndex(word), random.Random(seed)
        own = [word[at : at + rng.randint(1, 30)] for at in range(0, len(word), 5)]
        for pattern in patterns + own + [x + "a" for x in own] + [word + "b"]:
            assert index.find(pattern).tolist() == naive.occurrences(word, pattern)


def test_find_compares_symbols_by_value():
    assert FactorIndex(np.array([5, 7, 5], ">i2")).find([7, 5.0]).tolist() == [1]
    assert FactorIndex([1.0, math.nan, 2.0]).find(np.array([np.nan, 2])).tolist() == [1]
    with pytest.warns(UserWarning, match="characters but the text has integers"):
        assert FactorIndex(b"abab").find("ab").tolist() == []


def test_huge_texts_and_scalars():
    text = Runs.parse("a^4e18 b a^4e18 b")
    index, big = FactorIndex(text), 4 * 10**18
    assert index.shortest_border(5, text.length) == shortest_border(text[5:]) == big - 4
    assert index.is_unbordered(0, big + 1) is True
    assert type(index.common_prefix(np.uint64(0), big + 1)) is int
    assert index.common_suffix(big + 1, text.length) == big + 1
    assert index.find(Runs.parse("a^1e18 b")).tolist() == [big - 10**18, 2 * big + 1 - 10**18]
    with pytest.raises(InputError, match="memory"):
        index.find("a")


def test_bad_queries():
    index = FactorIndex("abab")
    for stop in (5, -1, 2**70, np.array([2, 2**63], np.uint64)):
        with pytest.raises(InputError, match="outside 0 to 4"):
            index.shortest_border(0, stop)
    with pytest.raises(InputError, match="query 1: start 3 is after stop 2"):
        index.is_unbordered([0, 3], 2)
    with pytest.raises(InputError, match="shapes"):
        index.common_prefix([0, 1], [0, 1, 2])
    with pytest.raises(TypeError, match="integer"):
        index.common_prefix(0.5, 1)
    with pytest.raises(InputError, match="empty"):
        index.find("")


def test_a_pattern_of_the_wrong_kind_is_refused():
    with pytest.raises(InputError, match="pattern has integers but the text has characters"):
        u.FactorIndex("0110").find(Runs.parse("0^1 1^2"))
    assert u.FactorIndex("0110").find(Runs.parse("'0'^1 '1'^2")).tolist() == [0]
    assert u.FactorIndex("0110").find("2").tolist() == []
    with pytest.warns(UserWarning, match="pattern has characters"):
        assert u.FactorIndex(b"0110").find("01").tolist() == []

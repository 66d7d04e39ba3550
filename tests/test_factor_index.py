import datetime
import enum
import math
import pickle
import random
import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from Bio.Seq import Seq

import naive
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


Gait = enum.Enum("Gait", "WALK RUN")
DAY, HOUR = datetime.date(2020, 1, 1), datetime.timedelta(hours=1)
WORDS = ["I", "run", "a", "run"]
# A text, a pattern that is refused, its advice, a pattern that follows that, and its places.
WRONG_KINDS = [
    (b"abab", "ab", 'b"ab"', b"ab", [0, 2]),
    (b"abab", [b"ab"], 'b"ab"', b"ab", [0, 2]),
    ([0, 1, 1], "01", "a list of numbers", [0, 1], [0]),
    ([0.5, None, 1.0], [0.5, None, "1"], "a list of numbers", [0.5, None, 1], [0]),
    (np.array([True, False]), "1", "a list of numbers", [1], [0]),
    ("abab", b"ab", "pass a str", "ab", [0, 2]),
    ("0110", Runs.parse("0^1 1^2"), "'0'^1", Runs.parse("'0'^1 '1'^2"), [0]),
    ("abab", ["ab"], 'find("ab")', "ab", [0, 2]),
    (Seq("ACAC"), ["AC"], 'find("ab")', "AC", [0, 2]),
    (WORDS, "run", "[pattern]", ["run"], [1, 3]),
    (pd.Series([*WORDS, None]), "a run", "pattern.split()", ["a", "run"], [2]),
    (["a", "n", "an"], "an", "list(pattern)", ["a", "n"], [0]),
    (WORDS, [b"run"], "a list of words", ["run"], [1, 3]),
    ([b"run", b"a"], b"run", '[b"ab"]', [b"run"], [0]),
    ([(1, 2), (2, 1)], (2, 1), "[(1, 2)]", [(2, 1)], [1]),
    ([DAY], ["2020-01-01"], "has times; pass a list of them", [DAY], [0]),
    ([HOUR], [DAY], "has durations; pass a list of them", [HOUR], [0]),
    (list(Gait), ["RUN"], "a list of them", [Gait.RUN], [1]),
    (pd.Series(["up", None]), [None], "math.nan", [math.nan], [1]),
    (pd.Series([1, None]), [1, pd.NA], "math.nan", [1, math.nan], [0]),
    (pd.Series(["up", None], dtype="category"), [None], "math.nan", [math.nan], [1]),
    (pa.array(["up", None]), [np.nan], "pass None", [None], [1]),
]


@pytest.mark.parametrize(("text", "wrong", "advice", "right", "places"), WRONG_KINDS)
def test_a_pattern_of_the_wrong_kind_is_refused(text, wrong, advice, right, places):
    for index in FactorIndex(text), pickle.loads(pickle.dumps(FactorIndex(text))):
        with pytest.raises(InputError, match=re.escape(advice)):
            index.find(wrong)
        assert index.find(right).tolist() == places


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        ("0110", "2"),
        (b"ab", [1000, 0.5]),
        ([np.True_, None], [2]),
        (WORDS, ["walk"]),
        (WORDS, "x"),
        (["I", "a"], ["run"]),
        (["a", 1], [2, "b"]),
        ([(1, 2)], [()]),
        ([Gait.WALK], [object()]),
        ("ab", [None]),
        (["up"], [math.nan]),
        (pa.array([0.5, None]), [math.nan]),
        ([None], [math.nan]),
        ([None], ["up"]),
        ("", [1]),
    ],
)
def test_an_absent_symbol_of_the_right_kind_gives_no_place(text, pattern):
    assert FactorIndex(text).find(pattern).tolist() == []


def test_a_str_is_found_among_characters_and_a_few_words():
    assert FactorIndex([*"hello", "<end>"]).find("ell").tolist() == [1]

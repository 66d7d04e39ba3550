"""The default's step that tests only the factors as long as the period."""

import numpy as np
import pytest

import naive
from generators import repetitive, small, varied
from helpers import coded, pair, shortest_row, words
from shrinking import all_shrunk
from unbordered import Runs, period
from unbordered import words as named
from unbordered.methods.conjugates import unbordered_rotations
from unbordered.methods.period import period_first
from unbordered.methods.scan import scan
from unbordered.runtime.effort import Effort
from unbordered.texts import raw_arrays


def test_it_answers_exactly_when_there_is_no_gap():
    gaps = 0
    for word in [*naive.all_words("ab", 11), *naive.all_words("abc", 6), *words(400, 30)]:
        if len(set(word)) > 1:
            expected = naive.longest(word)
            gap = len(word) - max(naive.borders(word), default=0) > expected[0]
            for text in word, Runs.encode(word):
                found = period_first(raw_arrays(text), Effort())
                assert found is None if gap else pair(found) == expected, word
            gaps += gap
    assert gaps > 150


@pytest.mark.parametrize(("size", "count"), [(300, 300), (3000, 40)])
def test_longer_texts(size, count):
    for seed in range(count):
        runs = varied(seed, size)
        expected = scan(coded(runs), Effort())
        gap = expected.length < period(runs)
        for text in runs, runs.decode():
            found = period_first(raw_arrays(text), Effort())
            assert found is None if gap else pair(found) == pair(expected), seed


def test_rotations_with_everything_shrunk():
    for seed in range(400):
        word = small(seed, 120)
        latest = len(word) if seed % 3 else seed % len(word)
        starts = range(min(latest + 1, len(word)))
        expected = [at for at in starts if naive.is_unbordered(word[at:] + word[:at])]
        with all_shrunk(seed):
            for text in word, Runs.encode(word):
                found = unbordered_rotations(raw_arrays(text), latest, Effort())
                assert found.tolist() == expected, seed


def check_rotations(word):
    """Against a shortest border array from each run of the word written twice."""
    twice, expected = coded(2 * word), []
    for first, start in enumerate(twice.offsets[twice.offsets < len(word)].tolist()):
        last = int(twice.offsets.searchsorted(start + len(word))) - 1
        if word[start] != word[start - 1] and not shortest_row(twice, first)[last - first]:
            expected.append(start)
    wide = np.array(list(word.encode()), np.uint64) << np.uint64(40)
    for text in word, Runs.encode(word), wide:
        assert unbordered_rotations(raw_arrays(text), len(word), Effort()).tolist() == expected, (
            word
        )


@pytest.mark.parametrize(("size", "count"), [(30, 300), (300, 150), (2000, 15)])
def test_rotations_of_repetitive_words(monkeypatch, size, count):
    monkeypatch.setattr("unbordered.border_search.sliding._STARTS_IN_SLICE", 256)
    for seed in range(count):
        check_rotations(repetitive(seed, size).decode())


@pytest.mark.parametrize("inner", [edge + step for edge in (32, 128, 512) for step in (-1, 0, 1)])
@pytest.mark.parametrize("unit", ["ab", "abcaab", None])
def test_rotations_whose_only_border_is_at_the_edge_of_a_level(inner, unit):
    """A square gives a border to the rotation from its middle, if its outer runs fit."""
    filling = unit * inner if unit else named.random(3 * inner, "abc", seed=inner)
    middle = Runs.from_pairs(list(Runs.encode(filling).pairs())[:inner]).decode()
    for before, between, after in ("x", "yx", "y"), ("xx", "yx", "yy"), ("x", "yxx", "y"):
        for rest in "", "z", "z" + filling[:40]:
            check_rotations(before + middle + between + middle + after + rest)


def test_many_periods_near_the_limit():
    unit = (2**63 - 1) // 10
    text = Runs(symbols="abababa", lengths=[unit, unit, 2 * unit, unit, 2 * unit, unit, 2 * unit])
    expected = 3 * unit, [unit * at for at in (1, 2, 4, 5, 7)]
    assert pair(period_first(raw_arrays(text), Effort())) == expected

"""The array and the conjugates of texts of few symbols, each of which takes one kernel call."""

from functools import partial

import numpy as np
import pytest

import naive
from generators import small
from helpers import coded
from helpers import words as repetitive_words
from shrinking import shrunk, vectors
from unbordered import Runs, longest_unbordered_array, unbordered_conjugates, words
from unbordered.methods.arrays.diagonals import MOST_SYMBOLS
from unbordered.methods.conjugates import unbordered_rotations
from unbordered.methods.peel.arrays import longest_from_positions
from unbordered.runtime.effort import Effort
from unbordered.texts import raw_arrays
from work import exponent


def check(word, text):
    expected = [naive.longest_from(word, start) for start in range(len(word))]
    found = longest_unbordered_array(text)
    assert (found.dtype, found.tolist()) == (np.int64, expected), word
    at_runs = [expected[start] for start in naive.offsets(word)[:-1]]
    assert longest_unbordered_array(text, "runs").tolist() == at_runs, word
    rotations = [at for at in range(len(word)) if naive.is_unbordered(word[at:] + word[:at])]
    found = unbordered_conjugates(text)
    assert (found.dtype, found.tolist()) == (np.int64, rotations), word


def test_all_small_words():
    for word in [*naive.all_words("ab", 11), *naive.all_words("abc", 6)]:
        check(word, word)


def test_repetitive_words_however_they_are_stored(way):
    for seed in range(300 if way == "compiled" else 30):
        word = small(seed, 130)
        codes = np.array(list(word.encode()))
        forms = word, Runs.encode(word), (codes << 8).astype(np.uint16), word.replace("a", "😀")
        check(word, [*forms, codes / 7][seed % 5])


@pytest.mark.parametrize("lanes", [2, 4, 8])
def test_with_narrow_vectors(lanes):
    with shrunk(vectors(lanes), own_bodies=True):
        for seed in range(40):
            word = small(seed, 45)
            expected = [naive.longest_from(word, start) for start in range(len(word))]
            assert longest_unbordered_array(word).tolist() == expected, word


def test_at_the_greatest_size_and_beyond():
    texts = [words.thue_morse(3000), words.random(3000), *repetitive_words(40, 3000)]
    texts = [text for text in texts if len(set(text[:MOST_SYMBOLS])) > 1]
    for word in (text[:size] for text in texts for size in (MOST_SYMBOLS, MOST_SYMBOLS + 1)):
        expected = longest_from_positions(coded(word), Effort())
        assert np.array_equal(longest_unbordered_array(word), expected)
        rotations = unbordered_rotations(raw_arrays(word), len(word), Effort())
        assert np.array_equal(unbordered_conjugates(word), rotations)


@pytest.mark.parametrize("word", [words.fibonacci, lambda size: "ab" * (size // 2) + "b"])
def test_the_diagonals_take_quadratic_work(word):
    assert exponent(lambda size: partial(longest_unbordered_array, word(size)), 100, 400) < 2.05

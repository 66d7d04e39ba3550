"""`overlaps`, against its definition."""

import datetime
import itertools
import random

import numpy as np
import pytest

import naive
from helpers import words
from unbordered import InputError, Record, Runs, borders, overlapping, overlaps


def by_definition(first, second):
    return [k for k in range(1, min(len(first), len(second))) if first[-k:] == second[:k]]


def pairs():
    yield from itertools.product(naive.all_words("ab", 5), repeat=2)
    rng = random.Random(0)
    for word in words(300, 30):
        word = (word[: rng.randint(1, 12)] * 9 + word) * rng.randint(1, 2)
        yield word[: rng.randint(0, len(word))], word[rng.randint(0, 12) :]


FORMS = [str, str.encode, list, Runs.encode, lambda x: np.frombuffer(x.encode(), np.uint8)]


@pytest.mark.parametrize("is_too_long_to_join", [False, True])
def test_every_length_is_found(monkeypatch, is_too_long_to_join):
    if is_too_long_to_join:
        monkeypatch.setattr(overlapping, "MAX_LENGTH", 0)
    for first, second in pairs():
        found = overlaps(first, second)
        assert [k for each in found for k in each] == by_definition(first, second)
        for form in FORMS:
            assert repr(overlaps(form(first), form(second))) == repr(found)
        assert overlaps(Record("x", first), Runs.encode(second)) == found


def test_a_word_overlaps_itself_by_its_borders():
    for word in [*naive.all_words("ab", 9), *(x * 5 + x[:3] for x in words(100, 8))]:
        assert repr(overlaps(word, word)) == repr(borders(word))


@pytest.mark.parametrize("count", [10**15, 2 * 10**18])
def test_runs_are_never_expanded(count):
    text = Runs.parse(f"(a^{count} b)^3 a^{count}")
    assert overlaps(text, text) == borders(text)
    assert overlaps(text, "aab") == [range(1, 3)]
    whole = Runs.parse(f"a^{2**63 - 1}")
    assert overlaps(whole, whole) == [range(1, 2**63 - 1)]


def test_texts_that_are_written_differently_are_refused():
    for other in b"0110", [0, 1, 1], Runs.parse("0^1 1^2"):
        with pytest.raises(InputError, match="strings but the second has numbers"):
            overlaps("0110", other)
    assert overlaps(b"\0\1\1\0", [0, 1, 1]) == [range(1, 2)]
    day = datetime.datetime(2020, 1, 1)
    with pytest.raises(InputError, match="zone"):
        overlaps([day] * 3, [day.replace(tzinfo=datetime.UTC)] * 3)

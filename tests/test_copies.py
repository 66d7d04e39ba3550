"""The search for copies in a raw text, against slicing."""

import random

import numpy as np
import pytest

import naive
from generators import varied
from unbordered import Runs, words
from unbordered.border_search.copies import (
    GAVE_UP,
    NOWHERE,
    SEARCH_ROOM,
    STEPS_LEFT,
    UNLIMITED,
    find_copy,
)
from unbordered.runs import held
from unbordered.structures import raw_text
from unbordered.structures.comparing import common_after
from unbordered.structures.raw_text import RawText


def search(text, *query, steps=UNLIMITED):
    room = np.zeros(SEARCH_ROOM, np.int64)
    room[STEPS_LEFT] = steps
    return find_copy(RawText(*held(text)[1]), *query, room)


def sample(seed):
    rng = random.Random(seed)
    if seed % 3 == 0:
        return words.random(rng.randint(5, 1500), rng.choice(["ab", "a" * 60 + "b"]), seed=seed)
    return varied(seed, rng.choice([10, 100, 1000])).decode()[:2000]


@pytest.mark.parametrize("encoded", [False, True])
def test_find_copy(way, encoded):
    found = 0
    for seed in range(600 if way == "compiled" else 90):
        rng, word = random.Random(seed), sample(seed)
        items, text = (naive.runs(word), Runs.encode(word)) if encoded else (word, word)
        for _ in range(10 if len(items) > 1 else 0):
            origin = rng.randrange(len(items) // 2)
            end = rng.choice([len(items), rng.randint(origin + 1, len(items))])
            size = min(rng.choice([0, 1, 3, 9, 40, 200, 5000]), end - origin - 1)
            at, stop = rng.randint(origin + 1, min(origin + 50, end)), end + 1 - rng.randrange(9)
            places = (
                x
                for x in range(at, stop)
                if items[x:end][:size] == items[origin:][: min(size, end - x)]
            )
            expected = next(places, NOWHERE)
            assert search(text, origin, size, at, stop, end) == expected
            found += expected != NOWHERE
    assert found > 300


def test_it_gives_up_when_the_steps_run_out(way):
    word = words.random(50_000)
    assert search(word, 0, 60, 1, 40_000, 50_000) == NOWHERE
    assert search(word, 0, 60, 1, 40_000, 50_000, steps=100) == GAVE_UP


@pytest.mark.parametrize("agreeing", [0, 31, 32, 1000])
@pytest.mark.parametrize("differing", ["symbols", "lengths"])
def test_comparing_runs_reads_little_more_than_what_agrees(monkeypatch, differing, agreeing):
    """Steps are counted by the result, so it must not read one array far beyond the other."""
    fields = {"symbols": np.arange(100_000) % 2, "lengths": np.ones(100_000, np.int64)}
    fields[differing][2 + agreeing] = 7
    text, read = RawText(*held(Runs(**fields))[1]), []
    monkeypatch.setattr(
        raw_text, "common_after", lambda *call: read.append(common_after(*call)) or read[-1]
    )
    assert raw_text.common_items.__wrapped__(text, 0, 2, 100_000) == agreeing
    assert agreeing <= sum(read) <= 3 * agreeing + 32

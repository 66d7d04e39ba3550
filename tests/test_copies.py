"""The search for copies in a raw text, against slicing."""

import random
from contextlib import nullcontext
from itertools import product

import numpy as np
import pytest

import naive
from generators import varied
from helpers import search_with
from shrinking import shrunk
from unbordered import Runs, words
from unbordered.raw_search.budget import UNLIMITED, ran_out, steps_left
from unbordered.raw_search.copies import NOWHERE, find_copy
from unbordered.raw_search.factors import some_cut, unbordered_among
from unbordered.raw_search.probes import Stretch, first_probes
from unbordered.raw_search.screening import skip_ahead
from unbordered.runtime.machine import LANES
from unbordered.structures import raw_text
from unbordered.structures.comparing import agreeing, common_after, matches
from unbordered.structures.raw_text import RawText
from unbordered.texts import text_with_arrays


def searching(text, steps=UNLIMITED):
    """The first two arguments of the kernels."""
    return RawText(*text_with_arrays(text)[1]), search_with(steps)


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
            assert find_copy(*searching(text), Stretch(origin, size, end), at, stop) == expected
            found += expected != NOWHERE
    assert found > 300


def test_it_gives_up_when_the_steps_run_out(way):
    word = words.random(50_000)
    for steps in (10_000, 100):
        text, search = searching(word, steps)
        assert find_copy(text, search, Stretch(0, 60, 50_000), 1, 40_000) == NOWHERE
        assert ran_out(search) == (steps == 100)


@pytest.mark.parametrize("places", [100, 1000, 10_000])
def test_every_place_that_is_screened_is_paid_for(way, places):
    text, search = searching("abcd" + "x" * 20_000, 1000)
    assert find_copy(text, search, Stretch(0, 4, 20_004), 1, 1 + places) == NOWHERE
    assert places // 128 + places % 128 // 32 <= 1000 - steps_left(search) <= places // 8


def test_matches_at_every_distance_from_the_ends(way):
    for size in (5, 31, 32, 33, 70):
        word = words.random(size, seed=size)
        for own_bodies, at in product([True, False], range(-40, size + 9)):
            inside = range(max(at, 0), min(at + 32, size))
            expected = sum(1 << (place - at) for place in inside if word[place] == "a")
            with shrunk({}, own_bodies) if way == "python" else nullcontext():
                assert matches(text_with_arrays(word)[1][0], at, ord("a")) == expected


def test_skipping_stops_at_the_same_place_with_numpy_as_without():
    """The symbols and the lengths of runs often pass the probes at different places."""
    for seed in range(60):
        rng = np.random.default_rng(seed)
        runs = Runs(symbols=np.cumsum(rng.integers(1, 5, 900)) % 5, lengths=rng.integers(1, 6, 900))
        text, search = searching(runs)
        stretch, found = Stretch(0, 4, 900), set()
        for own_bodies in (True, False):
            with shrunk({}, own_bodies):
                probes = first_probes(search, stretch, 1)
                found.add(skip_ahead(text, search, stretch, probes, 1, 890))
        assert len(found) == 1


def test_agreeing_at_every_distance_from_the_ends():
    for size in (5, 31, 32, 33, 70):
        array = text_with_arrays(words.random(size, seed=size))[1][0]
        for left, right in np.ndindex(size, size):
            for count in range(0, min(size - max(left, right), 62) + 1, 1 + size // 40):
                bits = (int(array[left + at] == array[right + at]) << at for at in range(count))
                assert agreeing(array, left, right, count) == sum(bits)


@pytest.mark.parametrize("encoded", [False, True])
def test_factors_one_at_a_time_and_32_at_once(encoded):
    long_borders = 0
    for seed in range(500):
        rng, word = random.Random(seed), sample(seed)
        offsets = naive.offsets(word) if encoded else range(len(word) + 1)
        items, given = len(offsets) - 1, Runs.encode(word) if encoded else word
        for _ in range(4 if items > 2 else 0):
            size = rng.randint(2, items)
            first = rng.randint(0, items - size)
            count = min(rng.choice([1, 2, 9, 32, 32]), items - size - first + 1)
            arguments = searching(given)
            found = unbordered_among(*searching(given), first, count, size)
            for start in range(first, first + count):
                factor = word[offsets[start] : offsets[start + size]]
                bordered = naive.border_array(factor)[-1] > 0
                cut = some_cut(*arguments, start, start + size - 1, LANES)
                assert (cut != NOWHERE) == bordered
                if factor[0] != factor[-1] or not encoded:
                    assert found >> (start - first) & 1 != bordered
                if bordered and factor[0] != factor[-1]:
                    rest = word[offsets[cut + 1] : offsets[start + size]]
                    assert factor.endswith(word[offsets[start] : offsets[start + 1]] + rest)
                    assert word.startswith(rest, offsets[start + 1])
                    long_borders += start + size - cut > 32
    assert long_borders > 50


@pytest.mark.parametrize("common", [0, 31, 32, 1000])
@pytest.mark.parametrize("differing", ["symbols", "lengths"])
def test_comparing_runs_reads_little_more_than_what_agrees(monkeypatch, differing, common):
    """Steps are counted by the result, so it must not read one array far beyond the other."""
    fields = {"symbols": np.arange(100_000) % 2, "lengths": np.ones(100_000, np.int64)}
    fields[differing][2 + common] = 7
    text, read = RawText(*text_with_arrays(Runs(**fields))[1]), []
    monkeypatch.setattr(
        raw_text, "common_after", lambda *call: read.append(common_after(*call)) or read[-1]
    )
    assert raw_text.common_items.__wrapped__(text, 0, 2, 100_000) == common
    assert common <= sum(read) <= 3 * common + 32

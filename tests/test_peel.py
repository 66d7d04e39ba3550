import numpy as np
import pytest

import naive
from benchmarks.families import REPETITIVE as FAMILIES
from generators import varied
from helpers import coded, last_runs, words
from unbordered import InputError, Runs, longest_unbordered_array
from unbordered.border_search import search
from unbordered.methods.peel import Peeler, peeler
from unbordered.methods.peel.arrays import longest_from_positions, longest_from_runs
from unbordered.methods.peel.jumps import Jump, serves
from unbordered.runtime.effort import Effort
from unbordered.structures.run_text import Factor


def peeled(text):
    """From left to right, as inside runs; and the same from right to left, as at their starts."""
    worker, starts = Peeler(text, Effort()), np.arange(len(text.codes) - 1, dtype=np.int32)
    found = worker.peel(starts, text.keys[:-1], np.full_like(starts, len(starts))).tolist()
    assert Peeler(text, Effort()).peel_every_start().tolist() == found
    return worker, found


def test_arrays_follow_the_definition():
    for word in [*naive.all_words("ab", 9), *naive.all_words("abc", 5), *words(250, 30)]:
        expected = [naive.longest_from(word, start) for start in range(len(word))]
        at_runs = [expected[start] for start in naive.offsets(word)[:-1]]
        if len(at_runs) > 1:
            assert longest_from_positions(coded(word), Effort()).tolist() == expected
            assert longest_from_runs(coded(word), Effort()).tolist() == at_runs


def test_positions_of_longer_texts():
    for word in words(25, 250):
        if len(word) < 1500:
            tables = (naive.border_array(word[start:]) for start in range(len(word)))
            expected = [len(table) - table[::-1].index(0) for table in tables]
            assert longest_from_positions(coded(word), Effort()).tolist() == expected


@pytest.mark.parametrize(("size", "count"), [(60, 1200), (400, 300), (3000, 40)])
def test_every_start_of_repetitive_texts(size, count):
    for seed in range(count):
        text = coded(varied(seed, size))
        assert peeled(text)[1] == last_runs(text), seed


@pytest.mark.parametrize("name", FAMILIES)
def test_every_start_of_the_benchmark_families(name):
    for runs in (FAMILIES[name](2500), FAMILIES[name](2500)[::-1]):
        text = coded(runs)
        assert peeled(text)[1] == last_runs(text)


def test_a_jump_serves_only_a_start_known_to_share_its_prefix():
    """With "ab" cut, nothing is known of the start's third run, however long that is."""
    text = coded("abdd" + "abcabc")
    factor = Factor(0, 7, int(text.keys[0]), int(text.keys[7]))
    jump = Jump(target=2, runs=3, last_key=int(text.keys[5]), first_key=int(text.keys[3]))
    assert not serves(text, jump, factor, 2)
    assert serves(text, jump, factor._replace(first=3), 3)


@pytest.mark.parametrize("name", FAMILIES)
def test_queries_stay_near_linear(name):
    """A count, not a time: with no memory between starts it passes 1000 a run on most of these."""
    for runs in (FAMILIES[name](30_000), FAMILIES[name](30_000)[::-1]):
        assert peeled(coded(runs))[0].search.cache.queries[0] < 40 * runs.run_count


def test_the_index_takes_over_from_tiles(monkeypatch):
    monkeypatch.setattr(peeler, "_QUERIES_IN_SLICE", 100)
    monkeypatch.setattr(search, "tile_allowance", lambda runs: 1)
    switched = 0
    for seed in range(10):
        text = coded(varied(seed, 2500))
        worker, found = peeled(text)
        switched += worker.search.index() is not None
        assert found == last_runs(text)
    assert switched > 2


def test_arrays_of_huge_texts():
    runs = Runs.parse("a^1e18 b a^5")
    assert longest_unbordered_array(runs, at="runs").tolist() == [10**18 + 1, 6, 1]
    with pytest.raises(InputError, match='at="runs"'):
        longest_unbordered_array(runs)
    with pytest.raises(InputError, match="positions, runs"):
        longest_unbordered_array("ab", at="run")

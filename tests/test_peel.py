import numpy as np
import pytest

import naive
from benchmarks.families import HARD, HOSTILE
from generators import repetitive
from helpers import coded, last_runs, pair, words
from unbordered import InputError, Runs, longest_unbordered, longest_unbordered_array
from unbordered.methods.peel import Peeler, longest, peel, peeler
from unbordered.methods.peel.jumps import Jump, serves
from unbordered.methods.scan import scan
from unbordered.methods.workers import Effort
from unbordered.structures.run_text import Factor

FAMILIES = HARD | HOSTILE


def peeled(text):
    worker = Peeler(text, Effort())
    return worker, worker.from_run_starts(0, len(text.codes) - 1, give_up=False).tolist()


def test_arrays_follow_the_definition():
    for word in [*naive.all_words("ab", 9), *naive.all_words("abc", 5), *words(250, 30)]:
        expected = [naive.longest_from(word, start) for start in range(len(word))]
        assert longest_unbordered_array(word).tolist() == expected
        at_runs = [expected[start] for start in naive.offsets(word)[:-1]]
        assert longest_unbordered_array(word, at="runs").tolist() == at_runs


def test_positions_of_longer_texts():
    for word in words(25, 250):
        if len(word) < 1500:
            tables = (naive.border_array(word[start:]) for start in range(len(word)))
            expected = [len(table) - table[::-1].index(0) for table in tables]
            assert longest_unbordered_array(word).tolist() == expected


@pytest.mark.parametrize(("size", "count"), [(60, 1200), (400, 300), (3000, 40)])
def test_every_start_of_repetitive_texts(size, count):
    for seed in range(count):
        text = coded(repetitive(seed, size))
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
        assert peeled(coded(runs))[0].queries < 40 * runs.run_count


def test_the_index_takes_over_from_tiles(monkeypatch):
    monkeypatch.setattr(peeler, "_QUERIES_IN_SLICE", 100)
    monkeypatch.setattr(peeler, "tile_allowance", lambda runs: 1)
    switched = 0
    for seed in range(30):
        text = coded(repetitive(seed, 2500))
        worker, found = peeled(text)
        switched += worker.index is not None
        assert found == last_runs(text)
    assert switched > 10


def test_either_direction_gives_the_answer(monkeypatch):
    monkeypatch.setattr(longest, "TRIAL_FROM", 0)
    monkeypatch.setattr(longest, "TRIAL_SHARE", 10)
    monkeypatch.setattr(longest, "COSTLY", -1)
    finished, finish = [], longest._Search.finish
    monkeypatch.setattr(
        longest._Search, "finish", lambda x: finished.append(x.peeler.text) or finish(x)
    )
    backwards = 0
    for seed in range(400):
        text = coded(repetitive(seed, 120))
        assert pair(peel(text, Effort())) == pair(scan(text, Effort()))
        backwards += finished[-1] is not text
    assert 10 < backwards < 390


def test_a_costly_array_is_the_same_on_two_threads():
    runs = HARD["nested"](60_000)[::-1]
    one, two = (longest_unbordered_array(runs, "runs", workers=workers) for workers in (1, 2))
    assert np.array_equal(one, two)
    assert one.max() == longest_unbordered(runs).length


def test_arrays_of_huge_texts():
    runs = Runs.parse("a^1e18 b a^5")
    assert longest_unbordered_array(runs, at="runs").tolist() == [10**18 + 1, 6, 1]
    with pytest.raises(InputError, match='at="runs"'):
        longest_unbordered_array(runs)
    with pytest.raises(InputError, match="positions, runs"):
        longest_unbordered_array("ab", at="run")

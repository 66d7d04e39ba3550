"""The array by splitting the suffix order, and the rule that chooses between it and peeling."""

import math
import threading
from functools import partial
from itertools import count

import numpy as np
import pytest

import naive
from benchmarks.families import REPETITIVE
from generators import small, varied
from helpers import coded, words
from shrinking import all_shrunk
from unbordered import Runs, longest_unbordered_array
from unbordered.border_search import search
from unbordered.methods.arrays import repetitive
from unbordered.methods.peel import OverBudgetError, Peeler
from unbordered.methods.peel.arrays import longest_from_positions, longest_from_runs
from unbordered.methods.splitting import groups, rounds, split_array, take_census
from unbordered.runtime.effort import Effort
from unbordered.structures.run_text import prefix_size
from work import exponent, lines_run, peak_bytes


def split(text, all_positions=True, workers=1):
    return split_array(coded(text), all_positions, Effort(workers)).tolist()


def check_by_definition(word, workers=1):
    expected = [naive.longest_from(word, start) for start in range(len(word))]
    assert split(word, True, workers) == expected, word
    assert split(word, False, workers) == [expected[at] for at in naive.offsets(word)[:-1]], word


def test_all_small_words_and_repetitive_ones():
    for word in [*naive.all_words("ab", 11), *naive.all_words("abc", 7), *words(300, 30)]:
        if len(set(word)) > 1:
            check_by_definition(word)


def test_with_everything_shrunk():
    for seed in range(200):
        with all_shrunk(seed):
            check_by_definition(small(seed, 70), 1 + seed % 3)


@pytest.mark.parametrize(("size", "texts"), [(300, 200), (5000, 30)])
def test_longer_texts_agree_with_peeling(size, texts):
    for seed in range(texts):
        text = varied(seed, size)
        assert split(text) == longest_from_positions(coded(text), Effort()).tolist(), seed


@pytest.mark.parametrize("name", REPETITIVE)
def test_every_hard_family_agrees_with_peeling(monkeypatch, name):
    monkeypatch.setattr(rounds, "_THREADS_FROM", 500)
    for text in REPETITIVE[name](1500), REPETITIVE[name](1500)[::-1]:
        assert split(text, False, 2) == longest_from_runs(coded(text), Effort()).tolist()
        assert split(text) == longest_from_positions(coded(text), Effort()).tolist()


def test_huge_runs_are_not_expanded():
    text = varied(5, 300)
    factor = (2**63 - 1) // text.length
    huge = Runs(symbols=text.symbols, lengths=text.lengths * factor)
    assert split(huge, False)[:-1] == [size * factor for size in split(text, False)[:-1]]


def test_threads_that_overlap(monkeypatch):
    """The text has four symbols, whose groups go to four threads, which all wait for each other."""
    word = "".join(x + y for x, y in zip(small(3, 80), "xy" * 40, strict=False))
    word = word.translate(str.maketrans("cdefgn", "ababab"))
    together, calls, threads = threading.Barrier(4), count(), set()

    def overlapping(*call):
        if next(calls) < 4:
            threads.add(threading.get_ident())
            together.wait(60)
        groups.split_groups(*call)

    monkeypatch.setattr(rounds, "_THREADS_FROM", 0)
    monkeypatch.setattr(rounds, "_IN_SCRATCH", 4)
    monkeypatch.setattr(rounds, "split_groups", overlapping)
    assert split(word, workers=4) == [naive.longest_from(word, at) for at in range(len(word))]
    assert len(threads) == 4


def test_threads_do_not_split_the_largest_groups_at_once(monkeypatch):
    """Each needs room for its largest group, so that would double the memory for scratch."""
    threads = []

    def watched(work, shares, workers):
        threads.append(workers)
        return map(work, shares)

    monkeypatch.setattr(rounds, "_THREADS_FROM", 0)
    monkeypatch.setattr(rounds, "ordered_map", watched)
    split(REPETITIVE["thue-morse"](2000), workers=2)
    assert threads[0] == 1 < max(threads)


def test_the_census_counts_each_run_once_for_each_run_that_it_holds():
    for word in words(100, 30):
        runs = naive.runs(word)
        held = [(a, x) for a, size in runs[:-1] for b, x in set(runs) if a == b and x <= size]
        assert take_census(coded(word)).members == len(held) <= len(word)


@pytest.mark.parametrize("name", ["split-period", "nested", "half-again"])
def test_the_work_is_near_linear(name):
    """In `split-period` a pivot at either end would take one member at a time off its group."""
    assert exponent(lambda runs: partial(split, REPETITIVE[name](runs)), 400, 1600) < 1.3


def test_the_work_goes_by_members_and_not_by_lengths_times_runs():
    def prepare(size):
        text = Runs.parse(f"(a b)^{size**2 // 4}")
        text += Runs(symbols="ac" * size, lengths=np.arange(2 * size) // 2 + 2)
        return partial(split, text, False)

    assert exponent(prepare, 20, 80) < 2 * 1.3


def test_an_open_end_is_found_by_doubling():
    """All of the stacked ends but the lowest are closed."""

    def work(size):
        own, scratch = groups.new_groups(np.zeros(1, np.int64)), groups.new_scratch(size)
        own.members[0] = 0
        scratch.stacked[:] = [prefix_size(run + 1, 0) for run in range(size)]
        scratch.sizes[:] = size - np.arange(size)
        lines = lines_run(partial(groups._hand_over, own, scratch, 0, size - 1, size))
        assert own.ends[0] == prefix_size(1, 0)
        return lines

    assert work(10_000) < 2.5 * work(100)


def test_space_is_linear_in_the_runs_however_many_members_there_are():
    def space(runs):
        text = coded(REPETITIVE["ramp"](runs))
        return peak_bytes(partial(split_array, text, False, Effort()))

    assert math.log(space(2400) / space(600), 4) < 1.12


@pytest.fixture
def ways(monkeypatch):
    """What the array has tried on a repetitive text, in order."""
    tried = []
    for name, way in ("longest_from_runs", "peel"), ("split_array", "split"):
        real = getattr(repetitive, name)
        monkeypatch.setattr(repetitive, name, lambda *x, f=real, w=way: tried.append(w) or f(*x))
    return tried


@pytest.mark.parametrize(
    ("name", "expected"),
    [("nested", "split"), ("fibonacci", "split"), ("half-again", "peel"), ("ramp", "peel")],
)
def test_the_rule(ways, name, expected):
    longest_unbordered_array(REPETITIVE[name](60_000), "runs")
    assert ways == [expected]


def test_peeling_is_given_up_at_its_budget(monkeypatch, ways):
    """It is peeled first only because no text counts as having few lengths."""
    monkeypatch.setattr(repetitive, "_FEW_MEMBERS", 0)
    monkeypatch.setattr(repetitive, "_QUERIES_FOR_A_MEMBER", 4)
    text = REPETITIVE["half-again"](20_000) + REPETITIVE["doubled"](50_000)
    expected = longest_from_runs(coded(text), Effort())
    assert np.array_equal(longest_unbordered_array(text, "runs"), expected)
    assert ways == ["peel", "split"]


def test_a_budget_buys_fewer_queries_of_the_index(monkeypatch):
    text = coded(REPETITIVE["half-again"](2000))
    Peeler(text, Effort(), 8000).peel_every_start()
    monkeypatch.setattr(search, "tile_allowance", lambda runs: 0)
    with pytest.raises(OverBudgetError):
        Peeler(text, Effort(), 8000).peel_every_start()

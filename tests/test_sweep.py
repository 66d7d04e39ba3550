"""The sweep against the definition, on runs and on symbols; and what it costs."""

from collections import Counter

import numpy as np
import pytest

import naive
import unbordered as u
from benchmarks.families import GAPPED, REPETITIVE
from generators import small, varied
from helpers import coded, pair, words
from shrinking import all_shrunk, shrunk
from unbordered.border_search.grams import grams
from unbordered.methods import conjugates
from unbordered.methods.peel import OverBudgetError, longest, peel, peel_symbols, sweep
from unbordered.methods.scan import scan
from unbordered.runtime.arrays import frozen
from unbordered.runtime.effort import Effort
from unbordered.texts import raw_arrays
from work import lines_run


def symbols(word):
    return frozen(np.frombuffer(word.encode(), np.uint8))


@pytest.fixture
def sweepers(monkeypatch):
    """Every sweeper that is made."""
    made, make = [], longest._Sweeper.__init__
    monkeypatch.setattr(
        longest._Sweeper, "__init__", lambda x, *y, **z: made.append(x) or make(x, *y, **z)
    )
    return made


def questions(sweeper):
    return int(sweeper._cache.queries[0])


def test_all_small_texts():
    for word in [*naive.all_words("ab", 12), *naive.all_words("abc", 7), *words(300, 30)]:
        if len(set(word)) > 1:
            expected = naive.longest(word)
            assert pair(peel(coded(word), Effort())) == expected, word
            on_symbols = peel_symbols(symbols(word), Effort())
            assert (len(word) > 12 and on_symbols is None) or pair(on_symbols) == expected, word


def test_repetitive_texts_with_everything_shrunk(sweepers):
    outcomes = Counter()
    for seed in range(400):
        word = small(seed, 120)
        if len(set(word)) < 2:
            continue
        expected = naive.longest(word)
        with all_shrunk(seed):
            assert pair(peel(coded(word), Effort())) == expected, seed
            outcomes["put off"] += sweepers[-1].sweep.tally[longest.PUT_OFF] > 0
            on_symbols = peel_symbols(symbols(word), Effort())
        assert on_symbols is None or pair(on_symbols) == expected, seed
        outcomes["gave up" if on_symbols is None else "settled"] += 1
    assert min(outcomes["put off"], outcomes["gave up"], outcomes["settled"]) > 40


def test_texts_of_several_blocks(monkeypatch):
    monkeypatch.setattr(longest, "_FIRST_CREDIT", 10**6)
    texts = [varied(seed, 12_000) for seed in range(20)] + [x(12_000) for x in GAPPED.values()]
    for text in texts:
        expected = pair(u.longest_unbordered(text, "successor"))
        assert pair(peel(coded(text), Effort())) == expected
        if text.length < 50_000:
            codes = frozen(np.unique(list(text.decode()), return_inverse=True)[1].astype(np.uint8))
            assert pair(peel_symbols(codes, Effort())) == expected


@pytest.mark.parametrize("name", REPETITIVE)
def test_the_benchmark_families(name):
    for text in (REPETITIVE[name](2500), REPETITIVE[name](2500)[::-1]):
        assert pair(peel(coded(text), Effort())) == pair(scan(coded(text), Effort()))


@pytest.mark.parametrize("name", ["pouzet-pairs", "pouzet-blocks", "two-sided"])
def test_links_spare_most_starts_a_question_and_a_visit(sweepers, name):
    text = GAPPED[name](100_000)
    for given in text, text.decode():
        assert u.longest_unbordered(given).method == "peel"
        assert questions(sweepers[-1]) < 500
        assert sweepers[-1].sweep.tally[sweep.WALKED] < 5000


def test_symbols_that_need_many_questions_are_left_to_runs(sweepers):
    text = GAPPED["column"](100_000).decode()
    assert u.longest_unbordered(text).method == "peel"
    on_symbols, on_runs = map(questions, sweepers)
    assert on_symbols < len(text) / 12 < on_runs


@pytest.mark.parametrize("runs", [40_000, 160_000])
def test_the_default_gives_up_before_its_budget_if_that_will_not_do(sweepers, runs):
    assert u.longest_unbordered(REPETITIVE["ruler-lengths"](runs)).method == "successor"
    assert runs < sweepers[-1].work < 3 * runs


@pytest.mark.parametrize("free", ["_WALKED_PER_QUESTION", "_COMPARED_PER_QUESTION"])
def test_walks_and_reaches_are_charged(sweepers, free):
    """With questions cheap beside them, either one alone spends the budget."""
    text = coded(GAPPED["pouzet-pairs"](3000))
    with shrunk({"methods.peel.sweep._STARTS_IN_BLOCK": 4}):
        peel(text, Effort(), budget=3000)
    dear = {"methods.peel.sweep._STARTS_IN_BLOCK": 4, f"methods.peel.sweep.{free}": 0.1}
    with shrunk(dear), pytest.raises(OverBudgetError):
        peel(text, Effort(), budget=3000)


@pytest.mark.parametrize("name", ["stairs", "ruler-lengths", "doubled", "rising-starts"])
def test_the_lines_run_within_a_linear_budget_are_near_linear(name):
    def lines(runs):
        text = coded(REPETITIVE[name](runs))

        def attempt():
            try:
                peel(text, Effort(), budget=4 * runs)
            except OverBudgetError:
                return

        return lines_run(attempt) / runs

    assert max(lines(600), lines(2400)) < 1500


@pytest.mark.parametrize(
    "letters",
    [np.float32([1, 2]), np.float32([-1, 1]), np.int32([1 << 16, 1 << 17]), np.int64([0, 1 << 40])],
    ids=str,
)
def test_no_choice_of_symbols_makes_the_grams_collide(monkeypatch, letters):
    seen = []
    monkeypatch.setattr(
        "unbordered.border_search.sliding.grams", lambda x: seen.append(grams(x)) or seen[-1]
    )
    bits = np.array(list(u.words.thue_morse(4000))) == u.words.thue_morse(1)
    for text in bits.astype(np.uint8), letters[bits * 1], u.Runs.encode(letters[bits * 1]):
        conjugates.unbordered_rotations(raw_arrays(text), 4000, Effort())
    assert len(seen) == 3
    assert min(len(np.unique(each.hashes)) for each in seen) > 45


def test_grams_use_the_high_bits_of_a_key():
    keys = np.random.default_rng(0).integers(300, size=2000).astype(np.int32) << 16
    assert len(np.unique(grams(keys).hashes)) > 1900

"""The sweep against the definition, on runs and on symbols; and what it costs."""

import math
from collections import Counter
from types import SimpleNamespace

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
from unbordered.methods.peel import OverBudgetError, longest, peel, sweep, swept
from unbordered.methods.scan import scan
from unbordered.runtime.arrays import frozen
from unbordered.runtime.effort import Effort
from unbordered.structures.raw_text import PLAIN
from unbordered.structures.run_text import RunText
from unbordered.texts import raw_arrays
from work import lines_run


def on_symbols(codes):
    """Each symbol passes for a run. Seams serve only a text of under two periods."""
    codes = frozen(np.frombuffer(codes.encode(), np.uint8) if isinstance(codes, str) else codes)
    text = RunText(codes, codes, PLAIN, PLAIN)
    return swept(text, Effort(), math.inf, may_use_seams=2 * u.period(codes) > len(codes))


@pytest.fixture
def latest(monkeypatch):
    """The state in which the latest sweep was left."""
    state, go_on = SimpleNamespace(), longest.sweep_starts

    def watched(text, cache, carried, *others):
        state.work = go_on(text, cache, carried, *others)
        state.questions, state.walked = int(cache.queries[0]), int(carried.tally[sweep.WALKED])
        state.has_seams = len(carried.seams) > 0
        return state.work

    monkeypatch.setattr(longest, "sweep_starts", watched)
    return state


@pytest.mark.parametrize("patience", [1, 256])
def test_all_small_texts(monkeypatch, patience):
    monkeypatch.setattr(longest, "_FIRST_QUESTIONS", patience)
    once_wrong = "aaabaaabbaaaabaaababaaabbaaaabaaabaaa"
    for word in [
        *naive.all_words("ab", 11),
        *naive.all_words("abc", 7),
        *words(300, 30),
        once_wrong,
    ]:
        if len(set(word)) > 1:
            expected = naive.longest(word)
            assert pair(peel(coded(word), Effort())) == expected == pair(on_symbols(word)), word


def test_repetitive_texts_with_everything_shrunk(latest):
    with_seams = Counter()
    for seed in range(400):
        word = small(seed, 120)
        if len(set(word)) < 2:
            continue
        expected = naive.longest(word)
        with all_shrunk(seed):
            assert pair(peel(coded(word), Effort())) == expected, seed
            with_seams[latest.has_seams] += 1
            assert pair(on_symbols(word)) == expected, seed
    assert min(with_seams[True], with_seams[False]) > 40


@pytest.mark.parametrize("patience", [1, 10**6])
def test_texts_of_several_blocks(monkeypatch, patience):
    """With seams from the first question on, and with none."""
    monkeypatch.setattr(longest, "_RUNS_FOR_A_QUESTION", 10**6)
    monkeypatch.setattr(longest, "_FIRST_QUESTIONS", patience)
    texts = [varied(seed, 12_000) for seed in range(20)] + [x(12_000) for x in GAPPED.values()]
    for text in texts:
        expected = pair(u.longest_unbordered(text, "successor"))
        assert pair(peel(coded(text), Effort())) == expected
        if text.length < 50_000:
            codes = np.unique(list(text.decode()), return_inverse=True)[1].astype(np.uint8)
            assert pair(on_symbols(codes)) == expected


@pytest.mark.parametrize("name", REPETITIVE)
def test_the_benchmark_families(name):
    for text in (REPETITIVE[name](2500), REPETITIVE[name](2500)[::-1]):
        assert pair(peel(coded(text), Effort())) == pair(scan(coded(text), Effort()))


@pytest.mark.parametrize("name", ["pouzet-pairs", "pouzet-blocks", "two-sided"])
def test_links_spare_most_starts_a_question_and_a_visit(latest, name):
    text = GAPPED[name](100_000)
    for given in text, text.decode():
        assert u.longest_unbordered(given).method == "peel"
        assert latest.questions < 500
        assert latest.walked < 5000
        assert not latest.has_seams


@pytest.mark.parametrize("runs", [40_000, 160_000])
@pytest.mark.parametrize("name", ["ruler-lengths", "doubled"])
def test_seams_end_the_questions_of_a_text_that_is_slow_to_peel(latest, name, runs):
    assert u.longest_unbordered(REPETITIVE[name](runs)).method == "peel"
    assert latest.has_seams
    assert latest.questions < runs / 8


def test_seams_are_not_looked_for_where_they_are_many(latest):
    peel(coded(GAPPED["column"](100_000)), Effort())
    assert latest.questions > 100_000 / 8
    assert not latest.has_seams


@pytest.mark.parametrize("runs", [40_000, 160_000])
def test_the_default_gives_up_at_its_budget(latest, monkeypatch, runs):
    monkeypatch.setattr(longest, "_MOST_SEAMS", 0)
    assert u.longest_unbordered(REPETITIVE["ruler-lengths"](runs)).method == "successor"
    assert 4 * runs < latest.work < 6 * runs


@pytest.mark.parametrize("free", ["_WALKED_PER_QUESTION", "_COMPARED_PER_QUESTION"])
def test_walks_and_reaches_are_charged(free):
    """With questions cheap beside them, either one alone spends the budget."""
    text = coded(GAPPED["pouzet-pairs"](3000))
    with shrunk({"methods.peel.sweep._STARTS_IN_BLOCK": 4}):
        swept(text, Effort(), 3000)
    dear = {"methods.peel.sweep._STARTS_IN_BLOCK": 4, f"methods.peel.sweep.{free}": 0.1}
    with shrunk(dear), pytest.raises(OverBudgetError):
        swept(text, Effort(), 3000)


@pytest.mark.parametrize("name", ["stairs", "ruler-lengths", "doubled", "rising-starts"])
def test_the_lines_run_within_a_linear_budget_are_near_linear(name):
    def lines(runs):
        text = coded(REPETITIVE[name](runs))

        def attempt():
            try:
                swept(text, Effort(), 4 * runs)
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

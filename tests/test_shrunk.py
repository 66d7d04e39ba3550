"""Every function against its naive twin, with all thresholds, slices and budgets shrunk."""

from collections import Counter

import numpy as np
import pytest

import naive
import unbordered as u
from generators import small
from helpers import coded, pair, search_with
from shrinking import all_shrunk
from unbordered import Runs
from unbordered.batches.packs import longest_in_pack
from unbordered.methods import arrays
from unbordered.methods.anchor import settle
from unbordered.methods.blocks import blocks
from unbordered.methods.choice import METHODS, solve
from unbordered.methods.scan import scan_windows
from unbordered.raw_search.budget import GAVE_UP, UNLIMITED, steps_left
from unbordered.raw_search.whole_text import border_ranges
from unbordered.runtime.effort import Effort
from unbordered.structures.raw_text import RawText
from unbordered.texts import text_with_arrays


def both_forms(word):
    return word, Runs.encode(word)


def test_the_default():
    steps = Counter()
    for seed in range(700):
        word = small(seed)
        expected = naive.longest(word)
        with all_shrunk(seed):
            for text in both_forms(word):
                result = u.longest_unbordered(text, workers=1 + seed % 5 // 4)
                assert (pair(result), result.count) == (expected, len(expected[1])), seed
                steps[result.method] += 1
    assert min(steps[name] for name in ("short", "anchor", "period", "peel", "successor")) > 15


@pytest.mark.parametrize("size", [0, 1, 2, 40])
def test_a_text_of_one_run_or_none(size):
    for seed in range(20):
        # A real budget always pays for one pass.
        with all_shrunk(seed, {"raw_search.budget.step_budget": lambda items: items}):
            for text in both_forms("a" * size):
                for method in METHODS:
                    assert pair(u.longest_unbordered(text, method)) == naive.longest("a" * size)
                assert u.period(text) == min(size, 1)
                assert u.longest_unbordered_array(text).tolist() == [1] * size
                assert u.longest_unbordered_array(text, "runs").tolist() == [1] * min(size, 1)


def test_the_first_step_is_right_or_gives_up_with_any_budget():
    outcomes = Counter()
    for seed in range(150):
        word = small(seed, 40)
        length, starts = naive.longest(word)
        text, room = RawText(*text_with_arrays(both_forms(word)[seed % 2])[1]), [0, 1, 99][seed % 3]
        with all_shrunk(seed):
            plenty = search_with(UNLIMITED)
            settle(text, plenty, np.zeros(room, np.int64))
            needed = UNLIMITED - steps_left(plenty)
            for steps in [*range(0, needed, 1 + needed // 12), needed - 1, needed, UNLIMITED]:
                listed = np.zeros(room, np.int64)
                found = settle(text, search_with(steps), listed)
                outcomes[found.length == GAVE_UP] += 1
                if found.length == GAVE_UP and steps < UNLIMITED:
                    continue
                assert found.length == length, (seed, steps)
                if room:
                    firsts = [start for start in starts if start < found.period]
                    assert found.occurrences == len(firsts), (seed, steps)
                    assert listed[: len(firsts)].tolist() == firsts[:room], (seed, steps)
    assert min(outcomes[False], outcomes[True]) > 200


def test_borders_and_the_period():
    for seed in range(700):
        word = small(seed)
        expected = naive.borders(word)
        with all_shrunk(seed):
            for text in both_forms(word):
                assert [size for span in u.borders(text) for size in span] == expected, seed
                assert u.period(text) == len(word) - max(expected, default=0), seed


def test_the_search_for_borders_is_right_or_gives_up_with_any_budget():
    for seed in range(100):
        word = small(seed, 50)
        expected, raw = naive.borders(word), text_with_arrays(both_forms(word)[seed % 2])[1]
        for steps in range(0, 24, 2):
            budget = {"raw_search.budget.step_budget": lambda items, steps=steps: steps}
            with all_shrunk(seed, budget):
                found = border_ranges(raw, Effort(), every=True)
            sizes = [size for low, high, step in found for size in range(low, high + 1, step)]
            assert sizes == expected, (seed, steps)


def test_windows():
    for seed in range(300):
        word = small(seed)
        size = 1 + seed * 7919 % len(word)
        step = max((len(word) - size) // (2 + seed % 7), 1)
        expected = naive.windows(word, size, step)
        with all_shrunk(seed):
            for text in both_forms(word):
                found = u.longest_unbordered_windows(text, size, step, workers=1 + seed % 5 // 4)
                assert found.tolist() == expected, seed


def test_packs():
    for seed in range(25):
        texts = [small(seed + 25 * row) for row in range(6)] + ["", "aaa"]
        bounds = np.cumsum([0, *map(len, texts)])
        with all_shrunk(seed):
            found = longest_in_pack(np.frombuffer("".join(texts).encode(), np.uint8), bounds)
        starts = np.split(found.starts, found.start_offsets[1:-1])
        for row, word in enumerate(texts[:6]):
            assert (found.longest[row], starts[row].tolist()) == naive.longest(word), seed
        assert found.runs.tolist() == [len(naive.runs(word)) for word in texts]


@pytest.mark.parametrize("method", ["peel", "successor", "scan"])
def test_the_named_methods(method):
    for seed in range(40 if method == "scan" else 150):
        word = small(seed, 150)
        with all_shrunk(seed):
            found = u.longest_unbordered(word, method, workers=1 + seed % 2)
        assert pair(found) == naive.longest(word), seed


def test_blocks():
    for seed in range(80):
        word = small(seed)
        with all_shrunk(seed):
            found = blocks(coded(word), Effort(1 + seed % 2), 1 + seed % 5, skip=seed % 7 > 0)
        assert pair(found) == naive.longest(word), seed


def test_a_scan_with_nothing_skipped_enters_every_start():
    for seed in range(20):
        word = small(seed, 40)
        offsets, sizes = naive.offsets(word), np.zeros(len(naive.runs(word)), np.int64)
        with all_shrunk(seed):
            scan_windows(coded(word), len(sizes), sizes, Effort(), skip=False)
        assert sizes[:-1].tolist() == [naive.longest_from(word, at) for at in offsets[:-2]], seed


@pytest.mark.parametrize("method", METHODS)
def test_progress_is_a_share_of_the_work(method):
    rising = 0
    for seed in range(12):
        word, shares = small(seed), []
        with all_shrunk(seed):
            solve(text_with_arrays(word)[1], method, Effort(1, shares.append))
        assert all(0 <= share <= 1 for share in shares)
        assert shares == sorted(shares) or method in ("auto", "peel")  # Those have rounds.
        rising += len(set(shares)) > 1
    assert rising


def test_arrays(monkeypatch):
    settled, attempt = Counter(), arrays.ordinary_array

    def counted(*call):
        found = attempt(*call)
        settled[found is not None] += 1
        return found

    monkeypatch.setattr(arrays, "ordinary_array", counted)
    for seed in range(300):
        word = small(seed, 60)
        expected = [naive.longest_from(word, start) for start in range(len(word))]
        at_runs = [expected[start] for start in naive.offsets(word)[:-1]]
        text, workers = both_forms(word)[seed % 2], 1 + seed % 5 // 4
        with all_shrunk(seed):
            assert u.longest_unbordered_array(text, workers=workers).tolist() == expected, seed
            found = u.longest_unbordered_array(text, "runs", workers=workers)
            assert found.tolist() == at_runs, seed
    assert min(settled[True], settled[False]) > 80


def test_what_else_is_asked_of_a_whole_text():
    for seed in range(60):
        word = small(seed, 60)
        size, (length, starts) = len(word), naive.longest(word)
        rotations = [at for at in range(size) if naive.is_unbordered(word[at:] + word[:at])]
        firsts = [at for at in starts if word.find(word[at : at + length]) == at]
        shortest = [min(naive.borders(word[:end]), default=0) for end in naive.offsets(word)[1:]]
        with all_shrunk(seed):
            assert u.unbordered_conjugates(word).tolist() == rotations, seed
            assert u.unbordered_counts(word, 20).tolist() == naive.counts(word, 20), seed
            assert u.longest_unbordered(word).distinct().tolist() == firsts, seed
            assert u.border_array(word).tolist() == naive.border_array(word), seed
            in_runs = [len(naive.runs(word[:border])) for border in shortest]
            assert u.shortest_border_array(word).tolist() == in_runs, seed


def test_the_index_of_factors():
    for seed in range(60):
        word = small(seed, 150)
        ends = np.sort(np.random.default_rng(seed).integers(len(word) + 1, size=(2, 40)), axis=0)
        factors = [word[start:stop] for start, stop in ends.T]
        with all_shrunk(seed):
            index = u.FactorIndex(word)
            shortest = [min(naive.borders(factor), default=0) for factor in factors]
            assert index.shortest_border(*ends).tolist() == shortest, seed
            common = [naive.common_prefix(word[one:], word[other:]) for one, other in ends.T]
            assert index.common_prefix(*ends).tolist() == common, seed
            for pattern in filter(None, [factors[0], factors[1][:5], factors[2][:2] + "b"]):
                assert index.find(pattern).tolist() == naive.occurrences(word, pattern), seed

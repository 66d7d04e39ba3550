"""The ways to find a border of a factor, against the shortest border array."""

import random

import numpy as np
import pytest

from generators import repetitive
from helpers import coded, shortest_row
from unbordered import Runs, words
from unbordered.border_search import BorderSearch, find_border, tiles
from unbordered.border_search.grams import grams
from unbordered.border_search.index import border_index
from unbordered.runtime.arrays import frozen
from unbordered.runtime.kernels import kernel
from unbordered.structures.run_text import NO_RUN, whole_runs
from unbordered.structures.suffix_index import suffix_index


@kernel
def ask_all(text, index, cache, first, shortest, cuts):
    """For each last run, the cut by the index, and without it: of any border, of one no longer
    than the shortest, and of one shorter than that."""
    for last in range(first + 1, len(text.codes)):
        factor = whole_runs(text, first, last)
        cuts[0, last] = find_border(text, cache, index, factor, first + 1)
        for way in range(1, 4):
            earliest = first + 1 if way == 1 else max(shortest[last] + way - 2, first + 1)
            cuts[way, last] = find_border(text, cache, None, factor, min(earliest, last))


def is_border(text, first, last, cut):
    partner = first + last - cut
    return (
        first < cut < last
        and np.array_equal(text.keys[cut + 1 : last], text.keys[first + 1 : partner])
        and (text.codes[cut], text.codes[last]) == (text.codes[first], text.codes[partner])
        and text.lengths[cut] >= text.lengths[first]
        and text.lengths[last] <= text.lengths[partner]
    )


def check(runs, firsts):
    """Compare every factor from these first runs. Returns the sizes of the shortest borders."""
    text = coded(runs)
    index, cache = border_index(suffix_index(text)), BorderSearch(text, None).cache
    seen, count = set(), len(text.codes)
    for first in firsts:
        cuts = np.full((4, count), NO_RUN)
        sizes, lasts = shortest_row(text, first)[1:], np.arange(first + 1, count)
        expected = np.where(sizes > 0, lasts - sizes + 1, NO_RUN)
        ask_all(text, index, cache, first, np.append(np.zeros(first + 1, int), expected), cuts)
        indexed, some, bounded, too_short = cuts[:, first + 1 :]
        assert (indexed == expected).all()
        assert (bounded == expected).all()
        assert (too_short == np.where(sizes == 1, expected, NO_RUN)).all()
        assert ((some != NO_RUN) == (sizes > 0)).all()
        others = lasts[some != expected]
        for last in others[:: 1 + len(others) // 20]:
            assert is_border(text, first, last, cuts[1, last])
        seen.update(sizes.tolist())
    return seen


@pytest.mark.parametrize(("size", "count"), [(40, 200), (300, 200), (2500, 120), (12000, 30)])
def test_repetitive_texts(size, count):
    seen = set()
    for seed in range(count):
        runs, rng = repetitive(seed, size), random.Random(seed)
        starts = [rng.randrange(runs.run_count - 1) for _ in range(6)]
        seen |= check(
            runs, [min(at + step, runs.run_count - 2) for at in starts for step in (0, 1)]
        )
    assert max(seen) > size // 10


def level_edges():
    return [edge + step for edge in (32, 128, 512, 2048, 8192) for step in (-2, -1, 0, 1, 2)]


@pytest.mark.parametrize("inner", level_edges())
@pytest.mark.parametrize("period", ["ab", "abcaab", "abc" * 5 + "ac", None])
def test_borders_at_the_edge_of_every_level(inner, period):
    """x, a stretch, y is a border; for a periodic stretch only one alignment shows it."""
    filling = period * inner if period else words.random(3 * inner, "abc", seed=inner)
    middle = list(Runs.encode(filling).pairs())[:inner]
    border = [("x", 1), *middle, ("y", 1)]
    for lead, gap in [(0, 0), (1, 3), (255, 1), (256, 510), (257, inner), (inner // 2 - 1, 7)]:
        filler = [("pq"[at % 2], at + 1) for at in range(lead + gap)]
        runs = Runs.from_pairs([*filler[:lead], *border, *filler[lead:], *border, *middle[:40]])
        assert inner + 2 in check(runs, [lead, lead + 1, lead + 2])


@pytest.mark.parametrize("size", [20, 150, 700, 3000])
def test_stretches_of_one_period_that_only_end_together(size):
    for period in ("ab", "abc", "aabab"):
        for extra in (0, 1, 7, size):
            word = period * size + "y" + "z" + period * (size + extra) + "y" + period * 3
            runs = Runs.encode(word)
            assert max(check(runs, [0, 1, 2, 3, 9])) >= 2 * size - 9
            check(runs[::-1], range(16))


def test_stretches_of_one_period_that_are_each_a_little_too_short():
    for size in (300, 1100, 4200):
        word = "x" + "ab" * size + "c" + ("ab" * (size // 3) + "d") * 9 + "x" + "ab" * size + "c"
        runs = Runs.encode(word + ("ab" * 120 + "cb") * 30)
        assert max(check(runs, [0, 1, 2, size, 2 * size - 300, 2 * size - 100])) > 2 * size


def test_grams_tell_the_stretches_of_morphic_words_apart(way):
    for word in words.thue_morse(700), words.fibonacci(700), "ab" * 200 + "c" + "ab" * 150:
        keys = frozen(np.array(list(word.encode()), np.int32))
        hashes, span = grams(keys)
        pairs = {(word[at : at + span], hashes[at]) for at in range(len(word) - span + 1)}
        assert len(pairs) == len({stretch for stretch, _ in pairs})
        assert len(pairs) == len({gram for _, gram in pairs})


def test_a_failed_copy_skips_only_places_that_cannot_hold_one(way):
    """The landmark is zeros with a one somewhere or nowhere, and the copy fails at a one."""
    for matched in (0, 1, 31, 32, 33, 64, 100):
        for one in range(-1, matched):
            keys = np.zeros(300, np.int32)
            keys[[5 + one, 150 + matched]] = 1
            shift = tiles._safe_shift(frozen(keys), 5, 150, matched)
            assert min(matched - one, matched - 30) <= shift <= matched - one

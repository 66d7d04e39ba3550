"""The ways to find a border of a factor, against the shortest border array."""

import random

import numpy as np
import pytest

from generators import repetitive
from helpers import coded, shortest_row
from unbordered import Runs, words
from unbordered.jit import kernel
from unbordered.structures.border_index import border_index, indexed_long_border
from unbordered.structures.grams import MIDDLING_INNER, grams, middling_border
from unbordered.structures.long_borders import border_cache, hinted_border, long_border
from unbordered.structures.run_text import NO_RUN, whole_runs
from unbordered.structures.short_borders import SHORT_INNER, short_border, tiny_border
from unbordered.structures.suffix_index import suffix_index


@kernel
def ask_all(text, index, cache, first, cuts):
    """For each last run: the cuts by looking, from the index, from the cache, from a hint."""
    for last in range(first + 1, len(text.codes)):
        factor = whole_runs(text, first, last)
        near = tiny_border(text, factor)
        if near == NO_RUN:
            near = short_border(text, factor)
        if near == NO_RUN:
            cuts[1, last] = indexed_long_border(text, index, factor)
            cuts[3, last] = hinted_border(text, cache, factor)
            cuts[2, last] = long_border(text, cache, factor)
            near = middling_border(text, cache.words, factor)
        cuts[0, last] = near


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
    index, cache = border_index(suffix_index(text)), border_cache(grams(text.keys))
    seen, count = set(), len(text.codes)
    for first in firsts:
        cuts = np.full((4, count), NO_RUN)
        ask_all(text, index, cache, first, cuts)
        sizes, lasts = shortest_row(text, first)[1:], np.arange(first + 1, count)
        expected = np.where(sizes > 0, lasts - sizes + 1, NO_RUN)
        near, indexed, cached, _ = cuts[:, first + 1 :]
        long = sizes > SHORT_INNER + 2
        assert (near == np.where(sizes <= MIDDLING_INNER + 2, expected, NO_RUN)).all()
        assert (indexed == np.where(long, expected, NO_RUN)).all()
        assert ((cached != NO_RUN) == long).all()
        for way, last in np.argwhere(cuts[2:] != NO_RUN)[:: 1 + int(long.sum()) // 20]:
            assert is_border(text, first, last, cuts[2 + way, last])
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
    return [edge + step for edge in (32, 128, 512, 2048, 8192, 32768) for step in (-2, -1, 0, 1, 2)]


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


def test_grams():
    for top in (1, 3, 4, 300, 2**20):
        keys = np.random.default_rng(top).integers(0, top + 1, 100).astype(np.int32)
        keys[0], keys[50:] = top, keys[:50]
        packed, span = grams(keys)
        for left, right in np.ndindex(100 - span + 1, 100 - span + 1):
            same = (keys[left : left + span] == keys[right : right + span]).all()
            assert (packed[left] == packed[right]) == same

"""The stated bounds of the default's steps and of the queries, held by counting work.

Each test takes two sizes of a text that would be costly without the mechanism that it names.
"""

import math
from functools import partial

import numpy as np
import pytest

import unbordered as u
from benchmarks.families import HARD, HOSTILE, ORDINARY, REPETITIVE, padded_image
from helpers import coded, search_with
from unbordered import Runs, words
from unbordered.border_search import BorderSearch, search
from unbordered.border_search.grams import grams
from unbordered.border_search.index import border_index, indexed_border
from unbordered.border_search.levels import BY_LANES, Tile, level_to_try
from unbordered.border_search.tiles import search_tile, tiles
from unbordered.methods import anchor, successor
from unbordered.methods.conjugates import unbordered_rotations
from unbordered.methods.peel import OverBudgetError, Peeler, peeler
from unbordered.methods.period import period_first
from unbordered.raw_search import anchors, whole_text
from unbordered.raw_search.budget import UNLIMITED
from unbordered.raw_search.factors import some_cut
from unbordered.runtime.effort import Effort
from unbordered.runtime.machine import LANES
from unbordered.structures.raw_text import RawText
from unbordered.structures.run_text import whole_runs
from unbordered.structures.successors import successors
from unbordered.structures.suffix_array import suffix_array
from unbordered.structures.suffix_index import suffix_index
from unbordered.texts import raw_arrays, text_with_arrays
from work import exponent, peak_bytes

# Exponents. Over the sizes used, a logarithm adds about 0.15 and a square root 0.5.
CONSTANT, POLYLOG, LINEAR, NEAR_LINEAR = 0.1, 0.4, 1.12, 1.3


@pytest.fixture
def small_slices(monkeypatch):
    for module in (anchor, anchors, whole_text):
        monkeypatch.setattr(module, "HUGE", 1100)


@pytest.fixture
def searches(monkeypatch):
    """Every `BorderSearch` that is made."""
    made, make = [], BorderSearch.__init__
    monkeypatch.setattr(BorderSearch, "__init__", lambda x, *y: made.append(x) or make(x, *y))
    return made


def first_step(text):
    return partial(anchor.anchored, text_with_arrays(text)[1], Effort())


@pytest.mark.parametrize("function", [u.longest_unbordered, u.period])
def test_no_slice_walks_the_first_runs_again(small_slices, monkeypatch, function):
    monkeypatch.setattr("unbordered.runtime.effort.available_cores", lambda: 1)
    assert exponent(lambda size: partial(function, padded_image(size)), 40_000, 160_000) < LINEAR


def test_a_slice_follows_a_long_copy_only_as_far_as_its_budget():
    def prepare(size):
        raw = text_with_arrays(np.resize(ORDINARY["random-4"](500), size))[1]
        return partial(anchors._in_slice, *raw, 0, 1, 1100)

    assert exponent(prepare, 5_000_000, 15_000_000) < CONSTANT


def test_walks_back_through_a_last_run_are_charged():
    """Every other start has the last run's symbol, and so walks back through that run."""
    codes = np.concatenate([np.arange(2000) % 2, np.zeros(100_000)]).astype(np.uint8)
    text = RawText(*text_with_arrays(codes)[1])

    def prepare(starts):
        state = search_with(2000)
        last = len(codes) - 1
        return lambda: [some_cut(text, state, 2 * at, last, LANES) for at in range(starts)]

    assert exponent(prepare, 10, 40) < CONSTANT


@pytest.mark.parametrize("name", ["fibonacci", "pouzet-pairs", "split-period"])
def test_the_first_step_gives_up_in_linear_time(name):
    assert exponent(lambda runs: first_step(REPETITIVE[name](runs)), 20_000, 80_000) < LINEAR


def test_a_short_border_is_found_without_a_search_of_the_whole_factor():
    def prepare(size):
        text = RawText(*text_with_arrays("abc" + "abd" * size + "abc")[1])
        return partial(some_cut, text, search_with(UNLIMITED), 0, len(text.codes) - 1, LANES)

    assert exponent(prepare, 80, 320) < CONSTANT


@pytest.mark.parametrize("name", ["pouzet-pairs", "pouzet-blocks", "column", "two-sided"])
def test_a_short_text_takes_cubic_time_at_most(name):
    assert exponent(lambda runs: first_step(REPETITIVE[name](runs)), 100, 400) < 3


@pytest.mark.parametrize("function", [u.borders, u.period, u.shortest_border, u.pseudo_period])
def test_borders_with_one_period_are_listed_together(function):
    def prepare(runs):
        return partial(function, Runs.parse("a b^2 c") * (runs // 3))

    assert exponent(prepare, 600, 2400) < LINEAR


def test_a_search_for_borders_that_would_be_quadratic_is_given_up():
    """At every other run the inner runs match to the very end, but the first run does not fit."""

    def prepare(runs):
        return partial(u.borders, Runs.encode("aa" + "ba" * (runs // 2)))

    assert exponent(prepare, 3000, 12_000) < LINEAR


def tile_search(word):
    """The search of a word's last eight tenths for its second tenth."""
    text = coded(word)
    size = len(word) // 10
    cache, level = tiles(len(word)), round(math.log(size // 16, 4))
    tile = Tile(size, size, 8 * size)
    return partial(search_tile, text.keys, grams(text.keys), cache, level, tile, cache.rows[0, 0])


def test_a_tile_falls_back_on_a_border_array():
    """Every fourth place starts a long match, which fails at a run that the landmark has too."""

    def prepare(size):
        stretches = ("abac" * (size // 4 - 1) + "abab") * 9
        return tile_search(("abac" * (size // 2) + stretches)[: 10 * size])

    assert exponent(prepare, 1024, 4096) < NEAR_LINEAR


def test_a_tile_takes_a_chain_as_a_whole():
    assert exponent(lambda size: tile_search("ab" * 5 * size), 1024, 4096) < LINEAR


@pytest.mark.parametrize("family", ["fibonacci", "split-period", "half-again"])
def test_the_period_step_keeps_its_bound_if_every_gram_collides(monkeypatch, family):
    monkeypatch.setattr("unbordered.border_search.grams._BITS", 0)

    def prepare(runs):
        return partial(period_first, raw_arrays(HARD[family](runs)), Effort())

    assert exponent(prepare, 1500, 6000) < NEAR_LINEAR


def test_the_period_step_does_not_go_through_long_runs_by_symbols():
    def prepare(factor):
        text = HARD["fibonacci"](1500).decode().repeat(factor)
        return partial(unbordered_rotations, raw_arrays(text), len(text), Effort())

    assert exponent(prepare, 5, 80) < CONSTANT


def test_the_index_skips_past_a_chain():
    def prepare(size):
        text = coded("ab" * size + "c" + "ab" * size + "d")
        factor = whole_runs(text, 0, len(text.codes) - 1)
        return partial(indexed_border, text, border_index(suffix_index(text)), factor)

    assert exponent(prepare, 2000, 32_000) < POLYLOG


def test_the_index_takes_over_from_tiles_that_are_asked_out_of_order():
    def work(runs):
        text = coded(HARD["half-again"](runs))
        starts = np.random.default_rng(0).permutation(len(text.codes) - 1).astype(np.int32)
        worker = Peeler(text, Effort())
        worker.peel(starts, text.keys[starts], np.full_like(starts, len(text.codes) - 1))
        return worker.work

    assert math.log(work(160_000) / work(40_000), 4) < NEAR_LINEAR


def test_successor_searches_no_tile_once_it_has_the_index(monkeypatch, searches):
    monkeypatch.setattr(successor, "_QUERIES_IN_SLICE", 100)
    monkeypatch.setattr(search, "tile_allowance", lambda runs: 0)
    for runs in (2000, 8000):
        successor.successor(coded(HARD["fibonacci"](runs)), Effort())
    assert [each.cache.tiles.searched[0] for each in searches] == [0] * 4
    assert all(each.cache.queries[0] for each in searches)


@pytest.mark.parametrize("runs", [10_000, 40_000])
def test_successor_makes_two_queries_a_run_in_each_direction(searches, runs):
    text = coded(HARD["nested"](runs))
    successor.successor(text, Effort())
    assert len(searches) == 2
    assert all(0 < each.cache.queries[0] <= 2 * len(text.codes) for each in searches)


def test_one_start_overruns_the_budget_by_little():
    """The first start cuts a border at every other run of half the text."""

    def work(runs):
        text = coded(HARD["stairs"](runs))
        worker, starts = Peeler(text, Effort(), budget=1), np.arange(2, dtype=np.int32)
        with pytest.raises(OverBudgetError):
            worker.peel(starts, text.keys[:2], np.full_like(starts, len(text.codes) - 1))
        assert worker.work > runs // 5
        return worker.work

    assert math.log(work(40_000) / work(10_000), 4) < NEAR_LINEAR


@pytest.mark.parametrize("name", ["stairs", "scattered-stairs"])
def test_peel_remembers_its_jumps(monkeypatch, name):
    monkeypatch.setattr(peeler, "_QUERIES_IN_SLICE", 1 << 30)

    def work(runs):
        text = coded((HARD | HOSTILE)[name](runs))
        worker, starts = Peeler(text, Effort()), np.arange(len(text.codes) - 1, dtype=np.int32)
        worker.peel(starts, text.keys[:-1], np.full_like(starts, len(starts)))
        return worker.work

    assert math.log(work(20_000) / work(5000), 4) < NEAR_LINEAR


def test_the_order_of_levels():
    assert [level_to_try(attempt, 7) for attempt in range(8)] == [6, 5, 4, BY_LANES, 0, 1, 2, 3]
    for levels in range(9):
        order = [level_to_try(attempt, levels) for attempt in range(levels + 1)]
        assert sorted(order) == [BY_LANES, *range(levels)]


def _first_of_each_kind(runs):
    return u.longest_unbordered(runs).distinct


#: Each gives a call, from a `Runs`, that the docs say takes O(m) or O(m log m).
WHOLE_TEXT = {
    "period step": lambda runs: partial(period_first, raw_arrays(runs), Effort()),
    "period step, plain": lambda runs: partial(period_first, raw_arrays(runs.decode()), Effort()),
    "conjugates": lambda runs: partial(u.unbordered_conjugates, runs),
    "border array": lambda runs: partial(u.border_array, runs),
    "successors": lambda runs: partial(successors, coded(runs), suffix_array(coded(runs).keys)),
    "building the index": lambda runs: lambda: border_index(suffix_index(coded(runs))),
    "distinct": _first_of_each_kind,
    "counts": lambda runs: partial(u.unbordered_counts, runs, 20),
}


@pytest.mark.parametrize("family", ["fibonacci", "split-period"])
@pytest.mark.parametrize("name", WHOLE_TEXT)
def test_work_on_a_whole_text_is_near_linear(name, family):
    """The text is written twice, so that its longest factors recur."""
    assert exponent(lambda m: WHOLE_TEXT[name](HARD[family](m) * 2), 300, 1200) < NEAR_LINEAR


def test_counts_visit_each_different_window_once_however_long_its_runs():
    def prepare(size):
        return partial(u.unbordered_counts, Runs.parse(f"(a^{size} b^{size} c)^50"), 3 * size)

    assert exponent(prepare, 100, 10_000) < CONSTANT
    text = Runs.encode("abc" * 1000)
    assert exponent(lambda up_to: partial(u.unbordered_counts, text, up_to), 20, 80) < POLYLOG


QUERIES = {
    "shortest_border": lambda size: (0, 4 * size + 2),
    "common_prefix": lambda size: (0, 2 * size + 1),
    "common_suffix": lambda size: (2 * size, 4 * size + 1),
    "find": lambda size: ("abcab",),
}


@pytest.mark.parametrize("name", QUERIES)
def test_a_query_of_the_index_takes_logarithmic_time(name):
    def prepare(size):
        index = u.FactorIndex("ab" * size + "c" + "ab" * size + "d")
        query = partial(getattr(index, name), *QUERIES[name](size))
        query()  # It builds its part of the index.
        return query

    assert exponent(prepare, 2000, 32_000) < POLYLOG


@pytest.mark.parametrize("method", ["auto", "peel", "successor"])
def test_space_is_linear(method):
    def space(size):
        text = Runs.encode(words.fibonacci(size))
        return peak_bytes(partial(u.longest_unbordered, text, method, workers=1))

    assert math.log(space(200_000) / space(50_000), 4) < LINEAR


def test_the_first_step_takes_constant_space():
    def space(size):
        return peak_bytes(first_step(ORDINARY["random-4"](size)))

    assert math.log(space(4_000_000) / space(250_000), 16) < CONSTANT

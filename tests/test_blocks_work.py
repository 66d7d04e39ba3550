"""The bounds of `blocks`, `scan` and their structures, and what each shortcut saves.

Work is counted in lines run, at two sizes, on a text that would be costly without the mechanism.
"""

import math
from functools import partial

import numpy as np
import pytest

from benchmarks.families import HARD, ORDINARY
from helpers import coded
from unbordered import Runs
from unbordered.methods import scan
from unbordered.methods.blocks import blocks
from unbordered.methods.blocks.candidates import candidates
from unbordered.methods.blocks.long_borders import (
    remove_long_bordered,
    suffix_occurrences,
    telling_suffix,
)
from unbordered.methods.blocks.short_factors import longest_short_factors
from unbordered.methods.blocks.stages import Stages
from unbordered.methods.blocks.tables import Block, table_segments
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import policy
from unbordered.structures.border_arrays import border_arrays, shortest_borders
from unbordered.structures.occurrences import (
    factor_occurrences,
    occurrence_index,
    pattern_occurrences,
)
from unbordered.structures.range_matcher import best_match, range_matcher
from unbordered.structures.stabbing import HEIGHT, lowest_stabbed, stabbing
from unbordered.structures.suffix_index import suffix_index
from work import exponent, lines_run, peak_bytes


@pytest.fixture(autouse=True)
def as_python(monkeypatch):
    """What is prepared here is too small to be worth compiling for."""
    monkeypatch.setattr(policy, "way", "python")


def alternating(runs):
    """abab...: a factor has as many borders, and as many occurrences, as it can."""
    return coded("ab" * (runs // 2))


def prepared_stages(text):
    return Stages.of(text, math.isqrt(len(text.codes)))


def test_blocks_takes_m_to_the_one_and_a_half():
    def prepare(runs):
        return partial(blocks, coded(HARD["split-period"](runs)), Effort(), skip=False)

    assert 1.3 < exponent(prepare, 100, 400) < 1.8


def test_the_lengths_of_runs_cost_nothing():
    runs = HARD["fibonacci"](60)
    texts = (Runs(symbols=runs.symbols, lengths=runs.lengths * times) for times in (2, 10**15))
    short, long = (lines_run(partial(blocks, coded(text), Effort())) for text in texts)
    assert long < 1.1 * short


def test_scan_takes_m_squared():
    assert exponent(lambda runs: partial(scan.scan, alternating(runs), Effort()), 40, 160) < 2.3


def test_shortest_borders_go_by_groups():
    def prepare(runs):
        return partial(shortest_borders, alternating(runs), 0, runs, border_arrays(runs))

    assert exponent(prepare, 100, 800) < 1.2


def test_a_table_goes_by_groups():
    def prepare(size):
        block = Block(size, 2 * size - 1, size)
        return partial(table_segments, alternating(2 * size), block, 0, border_arrays(size))

    assert exponent(prepare, 50, 400) < 1.2


def test_a_stage_builds_each_table_once():
    def prepare(runs):
        stages = prepared_stages(alternating(runs))
        return partial(stages.run, next(stages.blocks()))

    assert exponent(prepare, 144, 900) < 1.3


def test_a_range_is_prepared_in_log_m_a_run():
    def prepare(runs):
        text = alternating(runs)
        return partial(range_matcher, text, suffix_index(text), 0, 9)

    assert exponent(prepare, 64, 2048) < 0.4


def test_a_best_match_takes_log_m():
    def prepare(runs):  # Most tails of the range share too much, and must be passed over.
        text = alternating(runs)
        index = suffix_index(text)
        return partial(best_match, text, index, range_matcher(text, index, 0, runs - 1), 0, 3)

    assert exponent(prepare, 32, 512) < 0.4


def nested_segments(count):
    """Each lies inside the one before, and is lower and heavier."""
    return np.array([(at, 2 * count - at, count - at, at) for at in range(count)], np.int64)


def test_stabbing_is_built_in_s_log_s():
    def prepare(count):
        return partial(stabbing, nested_segments(count), 2 * count)

    assert exponent(prepare, 16, 256) < 1.4


def test_a_stabbing_query_takes_log_s():
    def prepare(count):
        index = stabbing(nested_segments(count), 2 * count)
        return partial(lowest_stabbed, index, count, 1, count - 2)

    assert exponent(prepare, 16, 512) < 0.4


@pytest.mark.parametrize("runs", [100, 1600])
def test_the_rare_suffix_has_few_occurrences(runs):
    size = math.isqrt(runs)
    stretch = "ab" * 2 * size + "c"  # A block's worth of abab... alone would occur m / 3 times.
    stages = Stages.of(coded((stretch * size)[:runs]), size)
    counts = []
    for last in range(runs - 4 * size, runs):
        suffix = telling_suffix(stages.text, stages.mirror, size, last, border_arrays(size))
        counts.append(len(suffix_occurrences(stages.mirror, last, suffix)))
    assert 1 < max(counts) <= 2 * size


def test_candidates_and_occurrences_are_passed_once():
    def prepare(runs):  # All candidates have one end, and each falls to its own occurrence.
        stages = Stages.of(coded("abc" * (runs // 3)), 2)
        starts = np.arange(0, runs - 6, 3)
        ends = np.full(len(starts), runs - 1, np.int32)
        return partial(remove_long_bordered, stages.text, stages.mirror, 2, starts, ends)

    assert exponent(prepare, 90, 900) < 1.2


def test_occurrences_cost_no_visit_to_runs_that_are_too_short():
    def index(runs):  # aab occurs once, but its tail ab everywhere.
        return occurrence_index(coded("a" + "ab" * (runs // 2)))

    pattern = np.array([97, 98], np.int32), np.array([2, 1], np.int64)
    assert exponent(lambda runs: partial(factor_occurrences, index(runs), 0, 3), 64, 2048) < 0.4
    assert exponent(lambda m: partial(pattern_occurrences, index(m), *pattern), 64, 2048) < 0.4


def test_a_stage_holds_one_table_at_a_time():
    def peak(runs):
        stages = prepared_stages(coded(HARD["fibonacci"](runs)))
        work = partial(stages.run, next(stages.blocks()))
        return peak_bytes(work)

    assert peak(900) - peak(100) < 200 * (900 - 100)


def test_scan_holds_one_border_array_at_a_time():
    def peak(runs):
        work = partial(scan.scan, alternating(runs), Effort())
        return peak_bytes(work)

    assert peak(120) - peak(20) < 100 * (120 - 20)


def test_blocks_skips_unless_told_not_to(monkeypatch):
    monkeypatch.setattr(scan, "_scan_starts", lambda *call: 0)  # Only the stages are counted.
    work = partial(blocks, coded(HARD["split-period"](100)), Effort())
    assert lines_run(work) < 0.8 * lines_run(partial(work, skip=False))


def test_skipped_stages_pay():
    text = coded(HARD["stairs"](200))
    stages = prepared_stages(text)
    every = list(stages.blocks())
    stages.best = blocks(text, Effort()).length
    assert len(list(stages.blocks())) < 0.8 * len(every)


def test_skipped_starts_pay():
    text = coded(HARD["split-period"](200))
    stages = prepared_stages(text)
    work = partial(stages.run, next(stages.blocks()))
    every = lines_run(work)
    stages.best = blocks(text, Effort()).length
    assert lines_run(work) < 0.8 * every


def test_skipped_windows_pay():
    text = coded(HARD["stairs"](100))

    def work(skip):
        sizes = np.zeros(len(text.codes), np.int64)
        return lines_run(lambda: longest_short_factors(text, 5, sizes, Effort(), skip=skip))

    assert work(skip=True) < 0.8 * work(skip=False)


def test_scan_ends_once_the_rest_is_too_short(monkeypatch):
    monkeypatch.setattr(scan, "_RUNS_IN_SLICE", 1)
    shares = []
    scan.scan(coded(ORDINARY["random-4"](200)), Effort(1, shares.append))
    assert len(shares) < 10


def test_only_tables_that_are_asked_for_are_built():
    def prepare(size):
        text = alternating(5 * size)
        return partial(candidates, text, suffix_index(text), Block(4 * size, 5 * size - 1, size), 1)

    assert exponent(prepare, 16, 128) < 1.4


def test_a_table_stops_at_a_column_of_zeros():
    text = coded(HARD["half-again"](400))
    block = Block(360, 379, 20)
    tables = [table_segments(text, block, tau, border_arrays(20)) for tau in range(340, 379)]
    columns = [len(set(table[:, HEIGHT])) for table in tables]
    assert np.median(columns) <= 2

"""Each part of the paper's algorithm against its definition, then the whole."""

import re

import numpy as np
import pytest

import naive
from generators import repetitive
from helpers import coded, pair, words
from unbordered import Runs
from unbordered.methods.blocks import blocks, stages
from unbordered.methods.blocks.candidates import candidates
from unbordered.methods.blocks.long_borders import (
    NO_SUFFIX,
    SURVIVED,
    remove_long_bordered,
    telling_suffix,
)
from unbordered.methods.blocks.short_factors import longest_short_factors
from unbordered.methods.blocks.tables import Block, table_segments
from unbordered.methods.scan import scan
from unbordered.runtime.effort import Effort
from unbordered.structures.border_arrays import border_arrays
from unbordered.structures.run_text import NO_RUN

# Texts on which the paper, read literally, goes wrong (docs/blocks.md), with their block size.
COUNTEREXAMPLES = [
    ("(ab)10 c", 4),
    ("a (bc)2 dadcbcbabac (bd)2 cabcb", 4),
    ("(ab)6 c", 3),
    ("abcab (abc)4 (ab)2 c", 4),
    ("abab", 1),
    ("ab", 1),
    ("abb", 1),
    ("aabb", 1),
    ("(ab)4 abb ab", 2),
    ("abbb aa (ba)2 bbbb aa bbb aa b", 2),
    ("abc (ab)4 c", 2),
    ("(ab)4 c", 2),
    ("(ababababc)4", 2),
    ("abac (ab)2 c ab", 2),
    ("(ab)4", 7),
    ("(ab)220 a", 21),
    ("abb ab aabb ab a", 2),
    ("(ab)2 aab ab aa", 2),
    ("abc abbc", 1),
    ("abb (ab)2 abbb a", 2),
    ("abcab", 1),
    ("(ab)2 a", 1),
    ("(ab)4 a", 2),
]


def has_short_border(factor, size):
    return any(len(naive.runs(factor[:border])) <= size for border in naive.borders(factor))


def stages_of(count, runs, sizes):
    """A word, its offsets, its indexes and a block, for all blocks that have a stage."""
    for word in words(count, runs):
        for size in sizes:
            prepared = stages.Stages.of(coded(word), size)
            for block in prepared.blocks():
                yield word, naive.offsets(word), prepared, block


@pytest.mark.parametrize(("written", "size"), COUNTEREXAMPLES)
def test_counterexamples(written, size):
    word = re.sub(r"\((\w+)\)(\d+)", lambda x: x[1] * int(x[2]), written).replace(" ", "")
    for skip in (True, False):
        assert pair(blocks(coded(word), Effort(), size, skip=skip)) == naive.longest(word)


def test_short_factors():
    for word in words(60, 30):
        offsets = naive.offsets(word)
        runs = len(offsets) - 1
        for size in (1, 2, 3):
            sizes = np.zeros(runs, np.int64)
            longest_short_factors(coded(word), size, sizes, Effort())
            found = {
                (offsets[stop] - offsets[first], first)
                for first in range(runs)
                for stop in range(first + 1, min(first + 4 * size, runs) + 1)
                if naive.is_unbordered(word[offsets[first] : offsets[stop]])
            }
            best = max(found)[0]
            assert sizes.max() == best
            assert set(np.flatnonzero(sizes == best)) == {i for n, i in found if n == best}


def test_table_segments():
    for word, offsets, prepared, block in stages_of(25, 40, [1, 3, 7]):
        runs, reach = naive.runs(word), block.first - block.size
        lengths = [length for _, length in runs for _ in range(length)]
        for table in range(reach, block.last):
            tail = word[offsets[table + 1] - 1 : offsets[block.last + 1]]
            expected = {}
            for last in range(block.last, block.first - 1, -1):
                if runs[last][0] == runs[table][0]:
                    continue
                end = offsets[last + 1]
                found = [
                    (len(naive.runs(tail[:size])), lengths[end - size])
                    for size in range(1, len(tail) + 1)
                    if word[offsets[reach] : end].endswith(tail[:size])
                ]
                for row in range(block.size + 1):
                    expected[row, last] = max((w for r, w in found if r <= row), default=0)
                if not expected[block.size, last]:
                    break
            segments = table_segments(prepared.text, block, table, border_arrays(block.size))
            assert expected == {
                (row, block.last - height): weight
                for left, right, height, weight in segments.tolist()
                for row in range(left, right)
            }


def test_candidates():
    for word, offsets, prepared, block in stages_of(80, 40, [1, 2, 4, 6]):
        count = block.first - 3 * block.size
        expected = [
            next(
                (
                    last
                    for last in range(block.last, block.first - 1, -1)
                    if not has_short_border(word[offsets[first] : offsets[last + 1]], block.size)
                ),
                NO_RUN,
            )
            for first in range(count)
        ]
        assert candidates(prepared.text, prepared.index, block, count).ends.tolist() == expected


def test_telling_suffix():
    periodic = 0
    for word in words(60, 50):
        offsets = naive.offsets(word)
        for size in (1, 4, 6, 7, 12):
            prepared = stages.Stages.of(coded(word), size)
            for last in range(size, len(offsets) - 1):
                end = offsets[last + 1]
                window = end - offsets[last - size + 1]
                aperiodic = (
                    n
                    for n in range(window, end + 1)
                    if naive.pseudo_period(word[end - n : end]) > size / 2 - 1
                )
                expected = next(aperiodic, NO_SUFFIX)
                periodic += expected > window
                arrays = border_arrays(size)
                assert (
                    telling_suffix(prepared.text, prepared.mirror, size, last, arrays) == expected
                )
    assert periodic > 50


def test_long_bordered_candidates_are_removed():
    removed = 0
    for word, offsets, prepared, block in stages_of(120, 70, [1, 2, 6, 8]):
        ends = candidates(prepared.text, prepared.index, block, block.first - 3 * block.size).ends
        starts, expected = np.flatnonzero(ends != NO_RUN), {}
        for first in starts.tolist():
            if ends[first] not in expected:
                if naive.is_unbordered(word[offsets[first] : offsets[ends[first] + 1]]):
                    expected[ends[first]] = first
                else:
                    removed += 1
        verdicts = remove_long_bordered(
            prepared.text, prepared.mirror, block.size, starts, ends[starts]
        )
        kept = verdicts.fates == SURVIVED
        assert dict(zip(verdicts.ends[kept], verdicts.starts[kept], strict=True)) == expected
    assert removed > 1000


def test_small_blocks_reach_the_stages_and_remove_long_borders(monkeypatch):
    outcomes, run = [], stages.Stages.run
    monkeypatch.setattr(
        stages.Stages, "run", lambda *call: outcomes.append(run(*call)) or outcomes[-1]
    )
    decided_in_a_stage = 0
    for word in [*words(200, 45), *(w for w in naive.all_words("ab", 9) if len(set(w)) > 1)]:
        expected = naive.longest(word)
        for size in (1, 2, 3, 6):
            before = len(outcomes)
            assert pair(blocks(coded(word), Effort(), size)) == expected
            decided_in_a_stage += any(expected[0] in stage.sizes for stage in outcomes[before:])
    assert decided_in_a_stage > 500
    assert sum((stage.verdicts.fates >= 0).sum() for stage in outcomes) > 500


def test_stages_on_two_threads():
    for seed in range(8):
        text = coded(repetitive(seed, 5000))
        assert pair(blocks(text, Effort(2))) == pair(scan(text, Effort(2)))


def test_stages_that_cannot_reach_the_best_are_skipped():
    prepared = stages.Stages.of(coded(Runs.parse("a b " * 10 + "c^100")), 2)
    prepared.best = 100
    assert list(prepared.blocks()) == [Block(20, 20, 2)]

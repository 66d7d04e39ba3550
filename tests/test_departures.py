"""A small text for each place where the code corrects the paper, or settles a detail of it.

See docs/blocks.md.
"""

import re
from pathlib import Path

import naive
from helpers import coded
from unbordered import FactorIndex, Runs, longest_unbordered, shortest_border_array
from unbordered.explanation.steps import Span, record_steps
from unbordered.methods.blocks.long_borders import NO_SUFFIX, telling_suffix
from unbordered.methods.blocks.stages import Stages
from unbordered.structures.border_arrays import border_arrays
from unbordered.structures.range_matcher import NO_LIMIT, best_match, range_matcher
from unbordered.structures.run_text import NO_RUN
from unbordered.structures.suffix_index import suffix_index

TESTS = Path(__file__).parent


def steps_of(written, size):
    """The steps on this run text, whose answer is checked."""
    word = Runs.parse(written).decode()
    steps, (length, starts) = record_steps(word, size, True), naive.longest(word)
    assert steps.answer == [Span(start, start + length) for start in starts]
    return steps


def last_stage(written, size):
    return steps_of(written, size).stages[-1]


def test_no_block_is_too_long():
    steps = steps_of("(ab)^10 c", 4)  # The paper's five blocks would leave five runs in the last.
    assert [stage.block[:2] for stage in steps.stages] == [(16, 19), (20, 20)]
    assert steps.answer == [Span(0, 21)]


def test_borders_of_one_or_two_runs():
    assert shortest_border_array("aa").tolist() == [1]
    assert shortest_border_array("abab").tolist() == [0, 0, 1, 2]
    assert last_stage("(ab)^5", 2).queries[0].candidate is None  # ab is the only short border.


def test_windows_are_clipped():
    assert steps_of("ab", 1).short == [Span(0, 2)]


def test_common_prefix_of_unlike_runs_and_of_one_place():
    assert FactorIndex("abb").common_prefix(0, 1) == 0
    assert FactorIndex("aabb").common_prefix(0, 2) == 0
    assert FactorIndex("a").common_prefix(0, 0) == 1


def test_best_match_is_a_run_of_the_text():
    text = coded("ab")
    index = suffix_index(text)
    assert best_match(text, index, range_matcher(text, index, 1, 1), 0, NO_LIMIT) == 1


def test_matches_stop_at_the_end_of_the_block():
    assert steps_of("(ab)^4 a b^2 a b", 2).stages[0].queries[1].candidate is None
    assert Span(1, 16) not in steps_of("a b^3 a^2 (ba)^2 b^4 a^2 b^3 a^2 b", 2).answer


def test_a_match_of_one_run():
    assert last_stage("a c (bd)^3 a b", 2).queries[0].last == 9
    assert last_stage("a c (bd)^3 b a", 2).queries[0].last == 8
    assert last_stage("a c (bd)^3 a", 2).queries[0].candidate is None


def test_a_border_weighs_its_whole_first_run():
    stage = last_stage("a b^2 (ab)^2 a b^3 a", 2)
    query = stage.queries[1]  # b^2 a is a border of what starts here, and b^3 holds its b^2.
    assert stage.tables[query.table][query.row, 8] == 3
    assert query.candidate is None


def test_weight_zero_is_kept():
    stage = last_stage("abcab", 1)
    assert stage.tables[3][1, 4] == 0
    assert stage.queries[0].candidate == Span(0, 5)


def test_candidates_are_grouped_by_end():
    stages = Stages.of(coded("abcababababc"), 2)
    stage = stages.run(next(stages.blocks()))
    assert stage.candidates.ends.tolist() == [11, NO_RUN, 10, 11]  # By start, 11 comes twice.
    assert stage.verdicts.ends.tolist() == [10, 11, 11]
    assert stage.verdicts.starts.tolist() == [2, 0, 3]
    assert len(steps_of("abc (ab)^4 c", 2).answer) == 3


def test_only_occurrences_inside_a_candidate_count():
    assert Span(0, 9) in steps_of("(ab)^4 c", 2).answer  # S_j's own occurrence
    assert Span(0, 9) in steps_of("((ab)^4 c)^4", 2).answer  # later ones
    assert Span(2, 11) in steps_of("abac (ab)^2 c ab", 2).answer  # one that ends too early


def test_an_occurrence_may_end_inside_a_run():
    (group,) = last_stage("a b^2 a b a^2 b^2 a b a", 2).groups
    assert group.fallen == [(Span(1, 12), Span(1, 6))]  # The border ends in the middle of a^2.


def test_reach_is_measured_from_the_occurrence():
    (group,) = last_stage("(ab)^2 a^2 b a b a^2", 2).groups
    assert group.fallen == [(Span(1, 11), Span(1, 6))]


def test_only_the_first_survivor_is_kept():
    (group,) = last_stage("abc a b^2 c", 1).groups
    assert (group.survivor, group.untested) == (Span(0, 7), [Span(1, 7)])  # bc...bc is bordered.


def test_the_rare_suffix_covers_a_whole_periodic_stretch():
    for word, size, expected in ("ab" * 4, 7, NO_SUFFIX), ("c^2 (ab)^220", 21, 441):
        stages = Stages.of(coded(Runs.parse(word)), size)
        last = len(stages.text.codes) - 1
        found = telling_suffix(stages.text, stages.mirror, size, last, border_arrays(size))
        assert found == expected


def test_no_survivor_and_one_run():
    assert not any(group.survivor for group in last_stage("(ab)^4 a", 2).groups)
    result = longest_unbordered("aa", "blocks")
    assert (result.length, list(result.starts)) == (1, [0, 1])


def test_the_manual_s_texts_are_those_of_these_tests():
    rows = (TESTS.parent / "docs/blocks.md").read_text("utf-8").split("### Corrections")[1]
    shown = re.findall(r"`(.*?)`", "".join(re.findall(r"^\|.*\|(.*)\|$", rows, re.M)))
    source = Path(__file__).read_text("utf-8")
    assert len(shown) > 15
    assert [text for text in shown if f'"{text}"' not in source] == []

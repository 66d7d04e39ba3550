"""What `explain` shows, against twins written from the paper's definitions; then its layout."""

import math
import re
from bisect import bisect_left
from collections import Counter
from itertools import groupby

import numpy as np
import pytest

import naive
from helpers import complaint, output, words
from unbordered import InputError, Record, Runs, explain, longest_unbordered
from unbordered.explanation.steps import MOST_RUNS, Group, Span, record_steps
from unbordered.structures.run_text import NO_RUN

WORD = "aabcdbccaabcaa"  # With blocks of two runs, one candidate falls and the other survives.


def naive_candidate(word, first, block):
    """The candidate from run `first`, and its last run."""
    offsets = naive.offsets(word)
    for last in range(block.last, block.first - 1, -1):
        factor = word[offsets[first] : offsets[last + 1]]
        if all(len(naive.runs(factor[:size])) > block.size for size in naive.borders(factor)):
            return Span(offsets[first], offsets[last + 1]), last
    return None, NO_RUN


def naive_suffix(word, last, size):
    """S_j."""
    offsets = naive.offsets(word)
    stop = offsets[last + 1]
    starts = range(offsets[last - size + 1], -1, -1)
    return next(Span(x, stop) for x in starts if naive.pseudo_period(word[x:stop]) > size / 2 - 1)


def naive_occurrences(word, suffix):
    """Their starts, together for those that end in one run."""
    starts, offsets = naive.occurrences(word, word[slice(*suffix)]), naive.offsets(word)
    groups = [
        list(x) for _, x in groupby(starts, lambda at: bisect_left(offsets, at + suffix.length))
    ]
    return [range(group[0], group[-1] + 1) for group in groups]


def naive_group(word, last, size, waiting):
    """The longest candidate's shortest border also fells all that start in its first copy."""
    fallen = []
    while waiting and (borders := naive.borders(word[slice(*waiting[0])])):
        stop = waiting[0].start + borders[0]
        fallen += [(each, Span(each.start, stop)) for each in waiting if each.start < stop]
        waiting = [each for each in waiting if each.start >= stop]
    assert all(border.length in naive.borders(word[slice(*each)]) for each, border in fallen)
    suffix, survivor = naive_suffix(word, last, size), waiting[0] if waiting else None
    return Group(last, suffix, naive_occurrences(word, suffix), fallen, survivor, waiting[1:])


def naive_table(word, block, tau):
    """All of M_tau, from the borders of F(tau, j)."""
    offsets, runs = naive.offsets(word), naive.runs(word)
    run_length = [length for _, length in runs for _ in range(length)]
    table = {}
    for last in range(block.first, block.last + 1):
        stop = offsets[last + 1]
        head = word[offsets[tau + 1] - 1 : offsets[block.last + 1]]
        joined = f"{head}${word[offsets[block.first - block.size] : stop]}"
        borders = [(len(naive.runs(joined[:n])), stop - n) for n in naive.borders(joined)]
        for row in range(block.size + 1):
            entry = max((run_length[at] for count, at in borders if count <= row), default=0)
            table[row, last] = math.inf if joined[0] == joined[-1] else entry
    return table


def naive_longest(word, most_runs):
    offsets = naive.offsets(word)
    found = [
        Span(start, stop)
        for first, start in enumerate(offsets)
        for stop in offsets[first + 1 : first + most_runs + 1]
        if naive.is_unbordered(word[start:stop])
    ]
    longest = max(span.length for span in found)
    return [span for span in found if span.length == longest]


def check_tables(word, stage):
    block, runs = stage.block, naive.runs(word)
    assert stage.tables.keys() == {query.table for query in stage.queries} - {NO_RUN}
    for tau, table in stage.tables.items():
        whole = naive_table(word, block, tau)
        zero = max((j for (r, j), x in whole.items() if (r, x) == (block.size, 0)), default=0)
        assert table == {at: x for at, x in whole.items() if at[1] >= zero or x == math.inf}
        for first, query in enumerate(stage.queries):
            if query.table == tau:  # The rule that the legend gives for reading a table.
                below = [j for (r, j), x in table.items() if r == query.row and x < runs[first][1]]
                assert query.last == max(below, default=NO_RUN)


def check_steps(word, size, seen):
    steps, runs = record_steps(word, size, True), len(naive.runs(word))
    blocks = [(y, min(y + size, runs) - 1, size) for y in range(4 * size, runs, size)]
    assert [stage.block for stage in steps.stages] == blocks
    for stage in steps.stages:
        firsts = range(stage.block.first - 3 * size)
        found = [naive_candidate(word, first, stage.block) for first in firsts]
        assert [(query.candidate, query.last) for query in stage.queries] == found
        assert stage.groups == [
            naive_group(word, last, size, [span for span, end in found if end == last])
            for last in sorted({last for span, last in found if span})
        ]
        check_tables(word, stage)
        for group in stage.groups:
            seen.update(fallen=len(group.fallen), untested=len(group.untested))
        seen.update(tables=len(stage.tables))
    assert steps.short == naive_longest(word, 4 * size)
    length, starts = naive.longest(word)
    assert steps.answer == [Span(start, start + length) for start in starts]


def test_steps_on_all_small_words():
    seen = Counter()
    for alphabet, longest, size in ("ab", 9, 1), ("abc", 6, 1), ("ab", 12, 2):
        for word in naive.all_words(alphabet, longest, 2):
            if word[0] == "a" and len(naive.runs(word)) >= 4 * size:
                check_steps(word, size, seen)
    assert min(seen["fallen"], seen["untested"], seen["tables"]) > 10


def test_steps_on_repetitive_words():
    seen = Counter()
    for word in [*words(30, 36), "c" + "ab" * 16]:
        for size in (2, 3, 6):
            check_steps(word, size, seen)
    assert min(seen["fallen"], seen["untested"], seen["tables"]) > 100


def test_both_ways_and_every_form_of_the_text_show_the_same(way):
    shown = str(explain(WORD, 2, tables=True))
    assert "T[0..11] falls to the long border T[0..3] = a^2 b c" in shown
    for text in (Runs.encode(WORD), list(WORD), iter(WORD), Record("name", WORD)):
        assert str(explain(text, np.int8(2), tables=True)) == shown


def test_it_shows_as_itself_at_a_prompt_and_in_a_notebook():
    shown = explain(WORD, 2)
    assert repr(shown) == str(shown)
    assert "count from 0" in repr(shown).splitlines()[1]


def test_the_default_block_size_is_the_papers():
    assert str(explain("abc" * 8)) == str(explain("abc" * 8, 4))


@pytest.mark.parametrize(("runs", "size"), [(5, None), (7, None), (16, None), (40, 10**30)])
def test_the_suggested_block_size_is_the_largest_with_a_stage(runs, size):
    word = ("ab" * runs)[:runs]
    shown = str(explain(word, size))
    assert "too short for a stage" in shown
    suggested = int(re.search(r"choose a block size of (\d+)", shown)[1])
    assert "\nStage 4" in str(explain(word, suggested))
    assert "\nStage 4" not in str(explain(word, suggested + 1))


def test_texts_that_no_block_size_helps():
    assert "a text of 5 runs or more" in str(explain("abab"))
    assert "T is empty" in str(explain(""))
    assert "length 1" in str(explain(Runs.parse("a^1e18")))


def test_long_runs_are_not_expanded():
    runs = Runs.encode(WORD)
    huge = Runs(symbols=runs.symbols, lengths=runs.lengths * 6 * 10**17)
    shown = str(explain(huge, 2, tables=True))
    assert f"falls to the long border T[0..{24 * 10**17 - 1}] = a^{12 * 10**17} b^" in shown
    assert f"factors have length {longest_unbordered(huge).length}:" in shown


def test_symbols_stay_text():
    class Loud:
        def __repr__(self):
            return "\x1b[2J\nAnswer"

    symbols = dict(zip("abcd", ["\x1b", "\n\u202e", Loud(), "\ud800"], strict=True))
    shown = str(explain([symbols[letter] for letter in WORD], 2))
    assert len(shown.splitlines()) == len(str(explain(WORD, 2)).splitlines())
    assert shown.replace("\n", "").isprintable()
    assert str(explain([Loud()])).replace("\n", "").isprintable()


def test_refusals():
    assert f"m = {MOST_RUNS} runs" in str(explain(range(MOST_RUNS), MOST_RUNS))
    with pytest.raises(InputError, match="301 runs, and at most 300"):
        explain(range(MOST_RUNS + 1))
    with pytest.raises(InputError, match="block_size must be at least 1, not 0"):
        explain(WORD, 0)
    with pytest.raises(TypeError, match="block_size must be an integer, not float"):
        explain(WORD, 2.0)


def test_the_command_writes_what_the_function_returns(tmp_path):
    expected = f"Record: text\n{explain(WORD)}\n\nRecord: runs\n{explain('aab')}\n"
    assert output("explain", "--text", WORD, "--runs", "a^2 b") == expected
    output("explain", "--text", WORD, "-o", tmp_path / "out", "--block-size", 2, "--tables")
    assert (tmp_path / "out").read_text() == f"Record: text\n{explain(WORD, 2, tables=True)}\n"


def test_a_region_keeps_the_coordinates_of_its_record(tmp_path):
    (tmp_path / "a.fa").write_text(f">one\n{'gt' * 500}{WORD}\n")
    call = "explain", tmp_path / "a.fa", "--block-size", 2
    assert "record 'one': this text has 1,010 runs" in complaint(*call)
    shown = output(*call, "--region", "one:1001", "--keep-case")
    assert "T[1000..1011] falls to the long border T[1000..1003]" in shown

"""Seams: the theorem, the two ways of finding them, and the sweep of a raw text that uses them."""

import pickle
import random
from functools import partial

import numpy as np
import pytest

import naive
import unbordered as u
from benchmarks.families import GAPPED, REPETITIVE
from generators import small, varied
from helpers import coded, pair, search_with, words
from shrinking import all_shrunk, shrunk, vectors
from unbordered.border_search.sliding import seam_marks
from unbordered.methods import anchor
from unbordered.methods.answer import Recurring
from unbordered.raw_search import seams
from unbordered.raw_search.budget import UNLIMITED
from unbordered.runtime.arrays import frozen
from unbordered.runtime.effort import Effort
from unbordered.runtime.machine import LANES
from unbordered.structures.marks import last_marked, next_marked, strike_out
from unbordered.structures.raw_text import PLAIN, RawText
from unbordered.structures.run_text import RunText
from unbordered.texts import text_with_arrays
from work import exponent, lines_run

SMALL_WORDS = [*naive.all_words("ab", 13), *naive.all_words("abc", 8)]


def period_of(word):
    return len(word) - max(naive.borders(word), default=0)


def marked(marks, stop, lanes=LANES):
    return [at for at in range(stop) if marks[at // lanes] >> at % lanes & 1]


def run_starts(word):
    return [*(at for at in range(len(word)) if word[at - 1 : at] != word[at]), len(word)]


def test_the_example():
    assert naive.seams("abaababa") == [0, 1, 2, 4, 7, 8]
    assert naive.seams("aabbaaba") == [0, 2, 4, 6, 7, 8]


def test_longest_factors_start_and_end_at_seams():
    """With no gap, that still holds of the squares whose half is under the period."""
    gaps = 0
    for word in filter(None, SMALL_WORDS):
        length, starts = naive.longest(word)
        has_gap = length < period_of(word)
        allowed = set(naive.seams(word, len(word) if has_gap else length - 1))
        assert allowed >= {*starts, *(start + length for start in starts)}, word
        gaps += has_gap
    assert gaps > 500


def test_marks():
    rng = random.Random(0)
    for _ in range(300):
        marks, members = np.full(4, (1 << LANES) - 1), set(range(4 * LANES))
        for _ in range(6):
            start, stop = sorted(rng.choices(range(1, 4 * LANES + 1), k=2))
            strike_out(marks, start, stop)
            members -= set(range(start, stop))
            at = rng.randrange(4 * LANES)
            assert last_marked(marks, at) == max(x for x in members if x <= at)
            later = min([x for x in members if x >= at] + [stop])
            assert min(next_marked(marks, at, stop), stop) == later


def test_the_seams_of_runs_and_of_symbols():
    for word in [*naive.all_words("ab", 9), *words(300, 200)]:
        if len(set(word)) > 1:
            starts, codes = run_starts(word), frozen(np.frombuffer(word.encode(), np.uint8))
            of_runs = marked(seam_marks(coded(word), Effort()), len(starts))
            of_symbols = seam_marks(RunText(codes, codes, PLAIN, PLAIN), Effort())
            expected = naive.seams(word)
            assert [starts[x] for x in of_runs] == marked(of_symbols, len(word) + 1) == expected


def test_a_new_symbol_is_found_when_every_byte_is_taken():
    codes = frozen(np.uint8([*range(256), 255, 0, 255, 0]))
    found = seam_marks(RunText(codes, codes, PLAIN, PLAIN), Effort())
    assert marked(found, len(codes) + 1) == naive.seams(codes.tolist())


@pytest.mark.parametrize("as_runs", [False, True])
def test_each_stage_keeps_every_seam_and_the_last_keeps_little_else(as_runs):
    small_stages = {"raw_search.seams._FIRST_HALF": 3, "raw_search.seams._MOST_IN_VAIN": 999}
    kept = true = 0
    for word in (word for seed in range(150) if len(set(word := small(seed, 150))) > 1):
        text = RawText(*text_with_arrays(u.Runs.encode(word) if as_runs else word)[1])
        items, starts = len(text.codes), run_starts(word) if as_runs else range(len(word) + 1)
        expected, left = set(naive.seams(word)), set(starts)
        with shrunk(vectors(8) | small_stages):
            state = seams.new_seams(np.zeros(100, np.int64), items, 2 * items)
            for _ in range(5):
                seams.rule_out_more(text, search_with(UNLIMITED), state)
                before, left = left, {starts[x] for x in marked(state.marks, items + 1, 8)}
                assert before >= left >= expected, word
        # The first stage leaves out the ends, and a short square there is not looked for again.
        inner = set(starts[3:-3])
        kept, true = kept + len(left & inner), true + len(expected & inner)
    assert kept == true > 200


def test_the_first_step_with_everything_shrunk():
    answered = 0
    for seed in range(700):
        word = small(seed, 150)
        with all_shrunk(seed):
            for text in word, u.Runs.encode(word):
                if found := anchor.anchored(text_with_arrays(text)[1], Effort()):
                    assert pair(found) == naive.longest(word), seed
                    answered += 1
    assert answered > 400


@pytest.mark.parametrize("size", [200, 900, 4000])
def test_the_first_step_at_full_size(size):
    texts = [varied(seed, size) for seed in range(150)] + [x(size) for x in GAPPED.values()]
    for text in texts + [text[::-1] for text in texts]:
        expected = pair(u.longest_unbordered(text, "successor"))
        assert pair(u.longest_unbordered(text)) == expected
        if text.length < 50_000:
            assert pair(u.longest_unbordered(text.decode())) == expected


@pytest.mark.parametrize("name", ["ruler-lengths", "pouzet-pairs"])
def test_a_short_text_with_few_seams_takes_near_linear_work(name):
    def prepare(runs):
        return partial(anchor.anchored, text_with_arrays(REPETITIVE[name](runs))[1], Effort())

    assert exponent(prepare, 250, 1000) < 1.2


@pytest.mark.parametrize("unit", ["ab", "aabab", "abcab" * 7 + "cc"])
def test_a_periodic_text_is_swept_for_one_period_only(unit):
    """What is left is one comparison of the text with itself, a vector at a time."""

    def lines(size):
        raw = text_with_arrays(unit * (size // len(unit)))[1]
        assert anchor.anchored(raw, Effort())
        return lines_run(partial(anchor.anchored, raw, Effort()))

    assert lines(16_000) - lines(1000) < 15_000 / 2


def test_recurring_starts():
    for latest in range(4, 30):
        starts = Recurring([1, 2, 4], 7, latest)
        expected = [at for at in range(latest + 1) if at % 7 in (1, 2, 4)]
        assert np.asarray(starts).tolist() == list(starts) == expected
        assert (len(starts), starts[-1]) == (len(expected), expected[-1])
        assert starts[5:0:-2].tolist() == expected[5:0:-2]


def test_a_result_with_recurring_starts_is_like_any_other():
    text = "aabab" * 300
    result, plain = u.longest_unbordered(text), u.longest_unbordered(text, "scan")
    assert (result.count, result.factor(-1), hash(result)) == (
        plain.count,
        plain.factor(-1),
        hash(plain),
    )
    assert result.starts.tolist() == plain.starts.tolist()
    assert b"Recurring" not in pickle.dumps(u.longest_unbordered(text))

import random
import tracemalloc
from functools import partial
from itertools import product

import numpy as np
import pytest

import naive
from benchmarks.families import ORDINARY, REPETITIVE
from generators import varied
from helpers import words as repetitive_words
from shrinking import shrunk, vectors
from unbordered import InputError, Runs, longest_unbordered, longest_unbordered_windows, words
from unbordered.methods import windows
from unbordered.runtime.effort import Effort
from unbordered.texts import text_with_arrays
from work import lines_run


def in_a_loop(text, size, step):
    starts = range(0, text.length - size + 1, step)
    return [longest_unbordered(text[at : at + size], "successor").length for at in starts]


def test_every_size_and_step_of_small_texts(way):
    for word in naive.all_words("ab", 7 if way == "compiled" else 4):
        for size, step in np.ndindex(len(word) + 1, 3):
            expected = naive.windows(word, size + 1, step + 1)
            for text in (word, Runs.encode(word)):
                assert longest_unbordered_windows(text, size + 1, step + 1).tolist() == expected


def test_repetitive_texts_in_slices_and_threads(monkeypatch):
    monkeypatch.setattr(windows, "_ITEMS_IN_TASK", 500)
    for seed, word in enumerate(repetitive_words(150, 100)):
        rng = random.Random(seed)
        word = word[:250]
        size, step = rng.randint(1, min(len(word), 90)), rng.randint(3, 40)
        expected = naive.windows(word, size, step)
        for text in (word, Runs.encode(word), np.array([2**63 + ord(x) for x in word], np.uint64)):
            found = longest_unbordered_windows(text, size, step, workers=1 + seed % 3)
            assert (found.dtype, found.tolist()) == (np.int64, expected)


def test_windows_that_need_the_later_steps(monkeypatch):
    later, steps = [], windows.later_steps
    monkeypatch.setattr(windows, "later_steps", lambda *call: later.append(1) or steps(*call))
    texts = [Runs.encode(words.fibonacci(200_000)), *(varied(seed, 30_000) for seed in range(12))]
    for text in texts:
        size, step = text.length // 2, text.length // 7
        expected = in_a_loop(text, size, step)
        assert longest_unbordered_windows(text, size, step).tolist() == expected
        if text.length < 10**7:
            assert longest_unbordered_windows(text.decode(), size, step).tolist() == expected
    assert len(later) > 5


@pytest.mark.parametrize("period", [171, 750, 1100])
def test_a_window_does_not_inherit_the_anchor_of_the_one_before(period):
    """The random window has an anchor, which would hide the long borders of the periodic one."""
    size, unit = 1500, words.random(period, "acgt", seed=1)
    first = words.random(size - 40, "acgt", seed=2)
    word = first + first[:40] + (unit * 9)[:size]  # The border keeps the first from the quick way.
    for text in (word, Runs.encode(word)):
        expected = in_a_loop(Runs.encode(word), size, size)
        assert longest_unbordered_windows(text, size).tolist() == expected


def test_a_window_of_many_periods_needs_no_later_step(monkeypatch):
    monkeypatch.delattr(windows, "later_steps")
    text = np.resize(ORDINARY["random-4"](171), 400_000)
    assert longest_unbordered_windows(text, 200_000).tolist() == [171, 171]


def test_a_repetitive_window_with_too_many_runs_is_refused(monkeypatch):
    monkeypatch.setattr("unbordered.structures.run_text.MAX_RUNS", 1000)
    with pytest.raises(InputError, match="at most 1,000 are indexed"):
        longest_unbordered_windows(words.fibonacci(200_000), 200_000)


def test_runs_are_never_expanded():
    text = Runs.parse("a^4e18 b^3 a^2e18 (b^1e17 a^2e17)^10")
    for size, step in [(3 * 10**18, 10**17), (text.length, 1), (5, 10**18), (10**18, 10**30)]:
        assert longest_unbordered_windows(text, size, step).tolist() == in_a_loop(text, size, step)
    assert longest_unbordered_windows(text, 10**30).tolist() == []
    with pytest.raises(InputError, match="larger step"):
        longest_unbordered_windows(text, 1)


def test_the_step_is_the_size_by_default():
    assert longest_unbordered_windows("aaaaababaabbc", 4).tolist() == [1, 2, 4]


def test_bad_arguments():
    for call, name in [((0,), "size"), ((2, 0), "step")]:
        with pytest.raises(InputError, match=f"{name} must be at least 1"):
            longest_unbordered_windows("abc", *call)
    with pytest.raises(TypeError, match="size must be an integer"):
        longest_unbordered_windows("abc", 1.5)


def test_no_python_and_no_memory_for_each_window(monkeypatch):
    text = ORDINARY["random-4"](4_000_000)
    longest_unbordered_windows(text, 100)
    tracemalloc.start()
    found = longest_unbordered_windows(text, 100)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * found.nbytes
    monkeypatch.setattr(windows, "_settle_some", lambda *call: call[6].fill(1) or len(call[6]))
    assert lines_run(lambda: longest_unbordered_windows(text, 100, workers=1)) < len(found) / 100


def test_all_small_windows_by_their_last_vector():
    """Every binary word of up to nine symbols is a window of this text."""
    word = "".join(f"{number:09b}" for number in range(0, 512, 3))
    word += "".join(part for part in naive.all_words("01", 9, 9) if part not in word)
    for size, lanes in product(range(1, 10), (4, 32)):
        with shrunk(vectors(lanes) | {"raw_search.short_borders.TOGETHER": 2}):
            found = longest_unbordered_windows(word, size)
        assert found.tolist() == naive.windows(word, size, size)
        assert longest_unbordered_windows(word, size, 1).tolist() == naive.windows(word, size, 1)


@pytest.mark.parametrize("size", [12, 31, 32, 33, 34, 63, 64, 65, 66, 100, 200])
def test_windows_with_a_border_that_begins_before_their_last_vector(size):
    rng, parts = random.Random(size), []
    for border in range(1, size // 2 + 1):
        edge, lead = "".join(rng.choices("acgt", k=border)), rng.randrange(3)
        middle = "".join(rng.choices("acgt", k=size))
        parts.append((middle[:lead] + edge + middle)[: size - border] + edge)
    word = "".join(parts) + "x" * 40
    assert longest_unbordered_windows(word, size).tolist() == naive.windows(word, size, size)


@pytest.fixture
def calls(monkeypatch):
    """How many windows each call of the kernel has done."""
    done, kernel = [], windows._settle_some
    monkeypatch.setattr(windows, "_settle_some", lambda *x: done.append(kernel(*x)) or done[-1])
    return done


def test_a_dense_stretch_does_not_shrink_every_slice(calls):
    sparse = Runs(symbols=np.arange(40_000) % 2, lengths=np.arange(40_000) + 10**6)
    dense = Runs.encode(ORDINARY["random-4"](10**6))
    assert len(longest_unbordered_windows(sparse + dense, 10**6)) > 40_000
    assert len(calls) < 10


def test_a_call_of_the_kernel_ends_by_the_work_done(calls):
    text = REPETITIVE["falling"](1020)
    found = longest_unbordered_windows(text * 3000, text.length, workers=1)
    assert found.tolist() == [longest_unbordered(text, "scan").length] * 3000
    assert max(calls) < 2500


def test_progress(monkeypatch):
    monkeypatch.setattr(windows, "_ITEMS_IN_TASK", 400)
    shares = []
    windows.window_track(text_with_arrays("abc" * 1000)[1], 10, 10, Effort(2, shares.append))
    assert shares == sorted(shares)
    assert 0 < shares[0] < 0.1 < shares[-1] == 1


@pytest.mark.parametrize(("unit", "size"), [("AC", 16), ("AC", 28), ("ACG", 33)])
def test_a_repeat_costs_no_more_than_in_the_anchor_step_alone(monkeypatch, unit, size):
    work = partial(longest_unbordered_windows, unit * 600, size, 1, workers=1)
    lines = lines_run(work)
    monkeypatch.setattr(windows, "quick_lengths", lambda *call: 0)
    assert lines < 1.1 * lines_run(work)


def test_windows_inside_a_run_are_filled_at_once():
    word = "N" * 70 + "ACA" + "N" * 9 + "A" * 45 + "C" + "N" * 38
    for size, step in product((2, 3, 9, 33), (1, 2, 7, 40)):
        expected = naive.windows(word, size, step)
        assert longest_unbordered_windows(word, size, step).tolist() == expected
    assert lines_run(lambda: longest_unbordered_windows("N" * 3000, 20, 1, workers=1)) < 3 * 3000


@pytest.mark.parametrize("step", [1, 2, 5])
def test_windows_that_start_from_the_answer_before(step):
    for seed in range(40):
        text = varied(seed, 400)[:700].decode()
        for size in (80, 150):
            alone = range(0, len(text) - size + 1, step)
            expected = [longest_unbordered(text[at : at + size]).length for at in alone]
            assert longest_unbordered_windows(text, size, step).tolist() == expected, seed


def test_a_window_that_keeps_the_answer_before_costs_far_less():
    text = words.period_doubling(3000)[1000:1800]
    work = partial(longest_unbordered_windows, text, 500, 1, workers=1)
    keeping = lines_run(work)
    with shrunk({"methods.windows._OVERLAP": 10**6}):
        assert lines_run(work) > 4 * keeping

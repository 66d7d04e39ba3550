import functools
import itertools
import signal
import threading

import numpy as np
import pytest
from leftovers import no_thread_left

import naive
from benchmarks.families import TWO_SIDED, two_sided
from generators import varied
from helpers import coded, pair, words
from unbordered import Runs, longest_unbordered
from unbordered.border_search import search
from unbordered.methods import successor as method
from unbordered.methods.scan import scan
from unbordered.runtime.effort import Effort, ignore_progress
from unbordered.structures.run_text import NO_RUN, prefix_parts
from unbordered.structures.successors import successors
from unbordered.structures.suffix_array import suffix_array

SMALL = [*naive.all_words("ab", 9), *naive.all_words("abc", 6), *words(300, 40)]
SMALL = [word for word in SMALL if len(set(word)) > 1]


def naive_successor(word, start):
    """What it shares, and where it is."""
    later = [at for at in naive.offsets(word)[:-1] if at > start]
    return max(((naive.common_prefix(word[start:], word[at:]), at) for at in later), default=(0, 0))


@functools.cache
def naive_candidates(text):
    """The end of each start's candidate: proofs/Successor.v, a definition at a time."""
    n = len(text)

    def same(x, y, size):
        return text[x : x + size] == text[y : y + size]

    def border(i, j, size):
        return size > 0 and i + size < j and same(i, j - size, size)

    def run_start(i):
        return i < n and (i == 0 or text[i - 1] != text[i])

    def shares(i, q, t):
        return run_start(q) and i < q and t > 0 and q + t <= n and same(i, q, t)

    @functools.cache
    def candidate(i):
        sharing = [(t, q) for q in range(i + 1, n) for t in range(n - q + 1) if shares(i, q, t)]
        if not sharing:
            return n  # to_the_end
        t, q = max(sharing)  # successor
        e = candidate(q)
        if any(border(i, e, size) for size in range(t + 1)):
            return q  # to_the_successor
        return e  # to_its_end

    return {i: candidate(i) for i in reversed(range(n)) if run_start(i)}


@pytest.mark.parametrize("top", [1, 255, 256, 2**16, 2**24, 2**31 - 1])
@pytest.mark.parametrize("size", [1, 50, 400])
def test_suffix_array(top, size):
    keys = np.random.default_rng(size).choice([0, 1, top // 2, top], size).astype(np.int32)
    keys[size // 2 :] = keys[: size - size // 2]
    assert suffix_array(keys).tolist() == sorted(range(size), key=lambda at: keys[at:].tolist())


def test_successors():
    for word in SMALL:
        text, offsets = coded(word), naive.offsets(word)
        links = successors(text, suffix_array(text.keys))
        for run, start in enumerate(offsets[:-1]):
            shared, follower = naive_successor(word, start)
            assert links.run[run] == (offsets.index(follower) if shared else NO_RUN)
            if shared:
                prefix = naive.runs(word[start : start + shared])
                key = sorted(set(naive.runs(word))).index(prefix[-1])
                assert prefix_parts(links.shared[run]) == (len(prefix), key)


def test_the_candidates_are_those_of_the_rule_that_coq_checks():
    longer = [word[:130] for word in words(12, 130)] + [x.replace("|", "") for x in TWO_SIDED]
    for word in SMALL + longer:
        text, starts = coded(word), naive.offsets(word)[:-1]
        finder = search.BorderSearch(text, None)
        lasts = method.candidates(text, suffix_array(text.keys), finder, ignore_progress)
        ends = text.offsets[lasts + 1].tolist()
        assert dict(zip(starts, ends, strict=True)) == naive_candidates(word), word


def test_one_direction_follows_the_rule():
    for word in SMALL:
        found = [
            (end - start, start)
            for start, end in naive_candidates(word).items()
            if start >= len(word) - end and end - start > 1 and naive.is_unbordered(word[start:end])
        ]
        length = max(found, default=(0, 0))[0]
        expected = length, sorted(start for size, start in found if size == length)
        assert pair(method.one_direction(coded(word), Effort())) == expected, word


def variants(marked):
    """Reversed, with one run longer, and with every symbol written three times."""
    word = marked.replace("|", "")
    yield from (word, word[::-1], "".join(3 * symbol for symbol in word))
    for at in naive.offsets(word)[:-1]:
        yield word[: at + 1] + word[at:]


@pytest.mark.parametrize("marked", TWO_SIDED)
def test_factors_that_no_period_points_to(marked):
    before, factor, after = marked.split("|")
    for part in (factor + after, before + factor):
        assert len(part) - max(naive.borders(part)) > len(factor)
    length, starts = naive.longest(before + factor + after)
    assert (length, len(before) in starts) == (len(factor), True)
    for word in variants(marked):
        expected = naive.longest(word)
        huge = Runs(symbols=word, lengths=[10**16] * len(word))
        for name in ("auto", "successor", "peel"):
            assert pair(longest_unbordered(word, name)) == expected
            found = pair(longest_unbordered(huge, name))
            assert found == (10**16 * expected[0], [10**16 * at for at in expected[1]])


@pytest.mark.parametrize("which", range(len(TWO_SIDED)))
def test_those_words_with_a_long_word_after_each_symbol(which):
    for text in (two_sided(6000, which), two_sided(6000, which)[::-1]):
        expected = pair(longest_unbordered(text, "scan"))
        for name in ("auto", "successor", "peel"):
            assert pair(longest_unbordered(text, name)) == expected


def test_slices_threads_and_the_index(monkeypatch):
    monkeypatch.setattr(method, "_QUERIES_IN_SLICE", 100)
    monkeypatch.setattr(method, "_THREADS_FROM", 0)
    monkeypatch.setattr(search, "tile_allowance", lambda runs: 1)
    built, build = [], search.border_index
    monkeypatch.setattr(search, "border_index", lambda x: built.append(1) or build(x))
    for seed in range(30):
        text, shares = coded(varied(seed, 2500)), []
        found = method.successor(text, Effort(1 + seed % 2, shares.append))
        assert pair(found) == pair(scan(text, Effort()))
        assert 0 == min(shares) < 0.9 < max(shares) <= 1
    assert len(built) > 20


def test_an_interruption_stops_both_directions(monkeypatch, restarting_handler):
    monkeypatch.setattr(method, "_QUERIES_IN_SLICE", 1)
    calls = itertools.count()

    def interrupt(share):
        if next(calls) == 10:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    text = coded(two_sided(400_000))
    with no_thread_left(), pytest.raises(KeyboardInterrupt):
        method.successor(text, Effort(2, interrupt))
    assert next(calls) < len(text.codes)

"""The default method's paths, and each hand-over between them."""

import random
import tracemalloc

import numpy as np
import pytest

import naive
from benchmarks.families import GAPPED, HARD, HOSTILE, ORDINARY
from generators import varied
from helpers import pair, words
from unbordered import Runs, borders, longest_unbordered, period
from unbordered import words as standard
from unbordered.batches.packs import longest_in_pack
from unbordered.methods import anchor, auto
from unbordered.raw_search import anchors, whole_text
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import policy
from unbordered.texts import text_with_arrays


def by_peel(text):
    return pair(longest_unbordered(text, "peel"))


def test_short_texts(way):
    for word in [*naive.all_words("abc", 6), *words(400 if way == "compiled" else 60, 50)]:
        expected = naive.longest(word)
        wide = np.array([2**63 + ord(x) for x in word], np.uint64)
        for text in (word, Runs.encode(word), wide):
            result = longest_unbordered(text)
            assert (pair(result), result.method) == (expected, "short")


def test_packed_texts():
    texts = [*naive.all_words("ab", 10), *words(300, 25), "", *(w[:300] for w in words(60, 150))]
    offsets = np.cumsum([0, *map(len, texts)])
    found = longest_in_pack(np.frombuffer("".join(texts).encode(), np.uint8), offsets)
    for row, word in enumerate(texts):
        starts = found.starts[found.start_offsets[row] : found.start_offsets[row + 1]]
        starts = starts.tolist() if found.longest[row] > 1 else list(range(found.length[row]))
        assert (found.longest[row], starts) == naive.longest(word)
        assert found.runs[row] == len(naive.runs(word))


def edged(seed):
    """A long text whose ends are alike, with a border that ends around the first anchor."""
    rng = random.Random(seed)
    edge = Runs.encode(standard.random(rng.randint(1, 120), "abc", seed=seed))
    edge = edge + varied(seed, rng.choice([4, 30, 200])) + edge[: rng.randrange(40)]
    middle = Runs.encode(standard.random(rng.randint(2500, 4000), "abcd", seed=seed + 1))
    lead, tail = (middle[at : at + rng.choice([0, 0, 1, 5, 30])] for at in (100, 200))
    return lead + edge + middle + edge[rng.choice([0, 0, 1]) :][: rng.randint(40, 400)] + tail


@pytest.mark.parametrize("huge", [False, True])
def test_anchors_are_exact_when_the_ends_are_alike(monkeypatch, huge):
    for module in (anchor, anchors, whole_text) if huge else ():
        monkeypatch.setattr(module, "HUGE", 1100)
    anchored = 0
    for seed in range(120):
        text = edged(seed)
        expected, longest_border = by_peel(text), naive.border_array(text.decode())[-1]
        for given in (text, text.decode()):
            result = longest_unbordered(given)
            anchored += result.method == "anchor"
            assert pair(result) == expected
            assert period(given) == text.length - longest_border
        assert borders(text) == borders(text.decode())
    assert anchored > 200


@pytest.mark.parametrize("place", [*range(1112, 1122), 4958, 4959, 4960])
def test_an_anchor_has_no_copy_at_the_edge_of_a_slice_or_of_the_text(monkeypatch, place):
    monkeypatch.setattr(anchors, "HUGE", 1100)
    codes = np.cumsum(ORDINARY["random-4"](4992) + 1, dtype=np.uint8)  # Each run is one symbol.
    codes[place : place + 32] = codes[16:48]
    first, stop = anchors.huge_anchor(text_with_arrays(codes)[1], Effort())
    assert (first, codes.tobytes().count(codes[first:stop].tobytes())) == (16, 1)
    assert stop < 100


def test_both_ways_take_the_same_step(monkeypatch):
    texts = [edged(seed) for seed in range(6)] + [varied(seed, 1500) for seed in range(12)]
    texts += [text.decode() for text in texts if text.length < 10_000]
    compiled = list(map(repr, map(longest_unbordered, texts)))
    monkeypatch.setattr(policy, "way", "python")
    assert list(map(repr, map(longest_unbordered, texts))) == compiled


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_input_needs_no_index(name):
    text = ORDINARY[name](2_000_000)
    for given in (text, text.tobytes(), text.astype(np.int64), Runs.encode(text)):
        result = longest_unbordered(given)
        assert result.method == "anchor"
        assert pair(result) == by_peel(text)


def test_a_long_ascii_str_is_not_copied():
    text = "N" * 50_000 + standard.random(9_000_000, "ACGT") + "N" * 70_000
    expected = pair(longest_unbordered(np.frombuffer(text.encode("utf-32-le"), np.uint32)))
    assert pair(longest_unbordered(text.replace("A", "é"))) == expected
    longest_unbordered(text)
    tracemalloc.start()
    result = longest_unbordered(text)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (pair(result), result.method) == (expected, "anchor")
    assert peak < len(text) / 4


@pytest.mark.parametrize("border", [40, 300, 5000, 40_000])
def test_a_long_border_is_not_missed(border):
    edge = "x" + standard.random(border, "acgt", seed=1) + "y"
    text = edge + standard.random(100_000, "acgt") + edge
    assert pair(longest_unbordered(text)) == by_peel(text)
    assert longest_unbordered(text).length < len(text)


def test_more_starts_than_the_first_step_has_room_for():
    text = np.resize(np.arange(9000), 20_000)
    result = longest_unbordered(text)
    assert (pair(result), result.method) == ((9000, list(range(11_001))), "period")


def test_hand_overs(monkeypatch):
    word, gapped = standard.fibonacci(50_000), GAPPED["pouzet-blocks"](40_000)
    assert longest_unbordered(word + "c").method == "anchor"
    assert longest_unbordered(word[:200]).method == "short"
    result = longest_unbordered(word)
    assert (pair(result), result.method) == (pair(longest_unbordered(word, "scan")), "period")
    expected = pair(longest_unbordered(gapped, "scan"))
    for budget, method in [(10**9, "peel"), (50, "successor"), (0, "successor")]:
        monkeypatch.setattr(auto, "peel_budget", lambda runs, budget=budget: budget)
        result = longest_unbordered(gapped)
        assert (pair(result), result.method) == (expected, method)


def test_a_text_that_is_slow_to_peel_from_every_start_is_peeled_from_its_seams():
    text = HARD["ruler-lengths"](40_000)
    result = longest_unbordered(text)
    assert (pair(result), result.method) == (pair(longest_unbordered(text, "successor")), "peel")


def test_peel_settles_a_text_whose_longest_factor_starts_last():
    text = HOSTILE["doubled"](60_000)
    result = longest_unbordered(text)
    assert (pair(result), result.method) == (pair(longest_unbordered(text, "successor")), "peel")
    assert result.starts[0] + result.length >= text.length - 1

"""The default method's paths, and each hand-over between them."""

import random
import tracemalloc

import numpy as np
import pytest

import naive
from benchmarks.families import GAPPED, HARD, ORDINARY
from generators import repetitive
from helpers import pair, words
from unbordered import Runs, longest_unbordered
from unbordered import words as standard
from unbordered.methods import anchor, auto
from unbordered.methods.packed import longest_in_pack
from unbordered.methods.short import longest_in_runs, longest_in_symbols
from unbordered.structures import recurrence


def by_peel(text):
    return pair(longest_unbordered(text, "peel"))


def test_short_texts():
    for word in [*naive.all_words("abc", 6), *words(400, 25)]:
        expected = naive.longest(word)
        assert longest_in_symbols(word) == expected
        if len(set(word)) > 1:
            codes, lengths = zip(*naive.runs(word), strict=True)
            assert longest_in_runs(codes, lengths, len(codes) ** 2) == expected


def test_packed_texts():
    texts = [*naive.all_words("ab", 10), *words(300, 25), "", *(w[:300] for w in words(60, 150))]
    offsets = np.cumsum([0, *map(len, texts)])
    found = longest_in_pack(np.frombuffer("".join(texts).encode(), np.uint8), offsets)
    for row, word in enumerate(texts):
        starts = found.starts[found.start_offsets[row] : found.start_offsets[row + 1]]
        assert (found.longest[row], starts.tolist()) == naive.longest(word)
        assert found.runs[row] == len(naive.runs(word))


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("dtype", ["u1", "u2", "u8"])
def test_recurrence(monkeypatch, compiled, dtype):
    for name in ("_KERNEL_FROM", "_COMPILE_FROM"):
        monkeypatch.setattr(recurrence, name, 0 if compiled else 10**9)
    monkeypatch.setattr(recurrence, "_SLICE", 1000)
    rng = random.Random(0)
    for seed in range(300):
        word = standard.random(rng.randint(100, 1500), rng.choice(["ab", "acgt"]), seed=seed)
        start = rng.randrange(20)
        stop = start + rng.randint(5, 70)
        at = rng.choice([len(word), rng.randint(stop, len(word))])
        word = word[:at] + word[start + rng.randrange(2) : stop - rng.randrange(2)] + word[at:]
        array = np.array(list(word.encode()), dtype)
        expected = word.find(word[start:stop], start + 1) >= 0
        assert recurrence.may_recur(array, np.arange(start, stop + 1)) == expected


def test_anchors_are_exact_when_tiny_ends_make_them_fail_often(monkeypatch):
    monkeypatch.setattr(auto, "SHORT", 0)
    monkeypatch.setattr(anchor, "_NEARBY", 0)
    anchored = 0
    for seed in range(2500):
        monkeypatch.setattr(anchor, "_FIRST_TRIES", (3 + seed % 9, 1000))
        rng, text = random.Random(seed), repetitive(seed, 60)
        edge = Runs.encode(standard.random(rng.randint(1, 25), "abc", seed=seed))
        text = (
            edge
            + text
            + edge[rng.randrange(3) :]
            + edge[: rng.randrange(3)]
            + Runs.parse("c")[: seed % 2]
        )
        expected = by_peel(text)
        for given in (text, text.decode()):
            result = longest_unbordered(given)
            anchored += result.method == "anchor"
            assert pair(result) == expected
        codes = np.frombuffer(text.decode().encode(), np.uint8)
        if answer := auto.auto_symbols(codes, auto.Effort()):
            anchored += 1
            assert pair(answer) == expected
    assert anchored > 300


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_input_needs_no_index(name):
    text = ORDINARY[name](2_000_000)
    for given in (text, text.tobytes(), text.astype(np.int64), Runs.encode(text)):
        result = longest_unbordered(given)
        assert result.method == "anchor"
        assert pair(result) == by_peel(text)


@pytest.mark.parametrize("alphabet", ["ACGT", "ACé", "AC€", "AC😀"])
def test_a_long_str_is_not_copied(alphabet):
    text = "N" * 50_000 + standard.random(9_000_000, alphabet) + "N" * 70_000
    expected = pair(longest_unbordered(np.frombuffer(text.encode("utf-32-le"), np.uint32)))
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


def test_hand_overs(monkeypatch):
    word, gapped = standard.fibonacci(5000), GAPPED["pouzet-blocks"](5000)
    assert longest_unbordered(word[:200]).method == "short"
    result = longest_unbordered(word)
    assert (pair(result), result.method) == (pair(longest_unbordered(word, "scan")), "period")
    expected = pair(longest_unbordered(gapped, "scan"))
    for budget, method in [(10**9, "peel"), (500, "successor"), (0, "successor")]:
        monkeypatch.setattr(auto, "peel_budget", lambda runs, budget=budget: budget)
        result = longest_unbordered(gapped)
        assert (pair(result), result.method) == (expected, method)


def test_a_text_that_is_slow_to_peel_goes_to_successor_unforced():
    text = HARD["ruler-lengths"](40_000)
    result = longest_unbordered(text)
    assert (pair(result), result.method) == (by_peel(text), "successor")

"""The array with no index. `test_shrunk.py` holds it to its naive twin on small texts too."""

import math
import threading
from functools import partial
from itertools import product

import numpy as np
import pytest

import naive
from benchmarks.families import ORDINARY, REPETITIVE, bitmap_runs, with_satellite
from generators import small, varied
from helpers import coded
from shrinking import all_shrunk
from unbordered import Runs, longest_unbordered_array, words
from unbordered.methods.arrays import ordinary
from unbordered.methods.arrays.first_guess import guess_slice
from unbordered.methods.arrays.ordinary import ordinary_array
from unbordered.methods.peel.arrays import longest_from_positions, longest_from_runs
from unbordered.raw_search.short_borders import bordered_ends
from unbordered.runtime import machine
from unbordered.runtime.effort import Effort
from unbordered.structures.alphabet import as_bytes
from unbordered.texts import sizes_of, text_with_arrays
from work import exponent, peak_bytes

PLENTY = {"methods.arrays.ordinary.earned_steps": lambda items, entries: 10**6}


def attempt(text, all_positions=True, workers=1):
    return ordinary_array(
        text_with_arrays(text)[1], sizes_of(text)[1], all_positions, Effort(workers)
    )


def check(text, workers=1):
    """It must not give up, and must agree with peeling."""
    for all_positions, peeled in (True, longest_from_positions), (False, longest_from_runs):
        found = attempt(text, all_positions, workers)
        assert found is not None
        assert np.array_equal(found, peeled(coded(text), Effort()))


def test_the_mask_of_bordered_ends(way):
    for seed in range(150):
        word = small(seed) + "ab" * 30
        start, at, most = seed % 40, 10 + seed % 17, 4 + seed % 4 * 4
        ends = {
            first + size - 1
            for first in range(max(at, start + 1), at + 32)
            for size in range(1, min(most, at + 32 - first) + 1)
            if word[first : first + size] == word[start : start + size]
        }
        assert bordered_ends(text_with_arrays(word)[1][0], start, at, most) == sum(
            1 << x - at for x in ends
        )


def check_by_definition(word, seed, limits=PLENTY):
    """Returns how many of the four attempts gave an array."""
    expected = [naive.longest_from(word, start) for start in range(len(word))]
    at_runs, settled = [expected[start] for start in naive.offsets(word)[:-1]], 0
    with all_shrunk(seed, limits):
        for text, all_positions in product((word, Runs.encode(word)), (True, False)):
            fills_a_vector = len(text_with_arrays(text)[1][0]) >= machine.LANES
            if fills_a_vector and (found := attempt(text, all_positions)) is not None:
                assert found.tolist() == (expected if all_positions else at_runs), (word, seed)
                settled += 1
    return settled


def test_all_small_words():
    texts = [word for word in naive.all_words("ab", 10, 8) if word[0] == "a" and "b" in word]
    assert sum(check_by_definition(word, seed) for seed, word in enumerate(texts)) > 1500


def test_repetitive_words_with_plenty_of_steps():
    assert sum(check_by_definition(small(seed, 70), seed) for seed in range(300, 450)) > 250


def test_with_any_budget_and_any_room_for_ends_it_is_right_or_gives_up():
    settled = 0
    for seed, steps in product(range(20), (1, 4, 16, 64)):
        limits = {
            "methods.arrays.ordinary.earned_steps": lambda items, _, steps=steps: steps * items,
            "methods.arrays.ordinary._SUSPECT_STEPS": [0, 8][seed % 2],
            "methods.arrays.first_guess.MOST_ENDS": [1, 64, 64][seed % 3],
        }
        settled += check_by_definition(small(seed, 50), seed, limits)
    assert 20 < settled < 200


def test_suspects_with_more_positions_than_there_are_steps_are_not_peeled(monkeypatch):
    dna = words.random(20_000, "ACGT")
    text = Runs.encode(dna + dna[700:760])
    assert attempt(text) is not None
    monkeypatch.setattr(ordinary, "_SUSPECT_STEPS", 10**6)
    monkeypatch.delattr(ordinary, "peel_suspects")
    assert attempt(text) is None


def test_repetitive_texts_as_machine_code_with_plenty_of_steps(monkeypatch):
    monkeypatch.setattr(ordinary, "earned_steps", lambda items, entries: 10**8)
    settled = 0
    for seed in range(150):
        runs = varied(seed, 60 + seed % 5 * 100)
        if runs.run_count < 32 or runs.length > 5000:
            continue
        for all_positions, peeled in (True, longest_from_positions), (False, longest_from_runs):
            expected = peeled(coded(runs), Effort())
            for found in (attempt(text, all_positions) for text in (runs, runs.decode())):
                assert found is None or np.array_equal(found, expected), seed
                settled += found is not None
    assert settled > 200


@pytest.mark.parametrize("name", ["random-2", "random-4", "random-256", "padded-at-both-ends"])
def test_ordinary_texts_need_no_index(name):
    for seed in range(3):
        check(ORDINARY[name](60_000, seed))


def test_a_chromosome_in_slices_and_threads(monkeypatch):
    monkeypatch.setattr(ordinary, "_THREADS_FROM", 0)
    text = with_satellite(600_000)
    check(text, workers=2)
    check(text[:-10_000])  # It ends in its telomere.
    check(Runs.encode(text[::-1]))


@pytest.mark.parametrize("at", range(1000, 40_000, 5000))
def test_what_only_one_of_four_threads_finds(monkeypatch, at):
    """Only the start at the first x stops at the last y, and it has a long border there."""
    border, dna = "xACGTTGCAAGCy", words.random(40_000 - 27, "ACGT")
    text = dna[:at] + border + dna[at:] + border + "x"
    together, threads = threading.Barrier(4), set()

    def overlapping(*call):
        threads.add(threading.get_ident())
        together.wait(60)
        return guess_slice(*call)

    monkeypatch.setattr(ordinary, "_THREADS_FROM", 0)
    monkeypatch.setattr(ordinary, "guess_slice", overlapping)
    monkeypatch.setattr("unbordered.methods.arrays.entries._FEWEST_SLICES", 16)
    found = attempt(text, workers=4)
    assert len(threads) >= 4
    assert found[at] == len(text) - 14 - at
    assert np.array_equal(found, longest_from_positions(coded(text), Effort()))


def test_an_end_that_is_repeated_and_gaps_as_long_as_the_padding():
    dna, gap = words.random(100_000, "ACGT"), "N" * 500
    check(dna + dna[7000:7400])
    check(Runs.encode(dna + dna[7000:7400]))
    check(gap + dna[:900] + dna[-30:] + 2 * gap + dna[900:] + gap)


@pytest.mark.parametrize("one_in", [2, 3, 30, 300])
def test_bitmaps_as_runs(one_in):
    check(bitmap_runs(20_000, seed=one_in, one_in=one_in))


def test_huge_runs_are_not_expanded():
    text = bitmap_runs(5000)
    huge = Runs(symbols=text.symbols, lengths=text.lengths << 40)
    assert np.array_equal(attempt(huge, False)[:-1], attempt(text, False)[:-1] << 40)


@pytest.mark.parametrize(
    ("symbols", "fits"),
    [
        (np.array([-1, 0, 254]), True),
        (np.array([-1, 0, 255], np.int16), True),
        (np.array([10, 0x200A, 0x10FFFF], np.uint32), True),
        (3 * np.arange(256, dtype=np.uint16), True),
        (np.arange(257, dtype=np.uint16), False),
        (np.array([0, 2**63], np.uint64), True),
        (np.linspace(-1, 1e300, 256), True),
        (np.linspace(0, 1, 257, dtype=np.float32), False),
        (4093 * np.arange(-100, 100) - 1, True),  # All in the hash table's last slot.
        (np.array(list("aé😀")), True),
    ],
)
def test_wider_symbols_are_renamed_to_bytes(symbols, fits):
    text = symbols[np.random.default_rng(0).integers(len(symbols), size=20_000)]
    renamed = as_bytes(text_with_arrays(text)[1][0])
    assert (renamed is not None) == fits
    if fits:
        pairs = set(zip(text.tolist(), renamed.tolist(), strict=True))
        assert len(pairs) == len(set(renamed.tolist())) == len(symbols)
    expected = longest_from_positions(coded(text), Effort())
    assert np.array_equal(longest_unbordered_array(text), expected)


def test_renaming_remembers_its_symbols_from_call_to_call(monkeypatch):
    monkeypatch.setattr("unbordered.structures.alphabet._SYMBOLS_IN_CALL", 2)
    assert as_bytes(np.array([700, 9, 9, 700, 5, 9], np.uint16)).tolist() == [0, 1, 1, 0, 2, 1]
    assert as_bytes(np.arange(257, dtype=np.uint16)) is None


def with_a_new_end(name, runs):
    """Its end is not repeated, so the attempt gets beyond its first check."""
    text = REPETITIVE[name](runs)
    return text + Runs(symbols=text.symbols[:13][::-1], lengths=np.arange(1, 14))


@pytest.mark.parametrize("name", ["fibonacci", "stairs", "split-period"])
def test_the_attempt_takes_linear_work(name):
    assert exponent(lambda m: partial(attempt, with_a_new_end(name, m), False), 1000, 4000) < 1.12


def test_long_walks_from_every_start_are_given_up_in_linear_work():
    """Each start has a short border at every end, as far back as its own first runs."""

    def prepare(runs):
        text = Runs(symbols="ab" * (runs // 2), lengths=np.arange(runs) % 2 * runs + 1)
        text += Runs.parse("a^2 b a^3")
        assert attempt(text, False) is None
        return partial(attempt, text, False)

    assert exponent(prepare, 600, 2400) < 1.12


def test_all_rounds_spend_one_budget(monkeypatch):
    """Each call alone could afford its steps."""
    text, spent = ORDINARY["random-4"](50_000), []

    def costly(*call):
        spent.append(75_000)
        return min(guess_slice(*call), call[-1] - 75_000)

    monkeypatch.setattr(ordinary, "guess_slice", costly)
    assert attempt(text) is None
    assert 1 < len(spent) < 8


_DNA = words.random(100_000, "ACGT")
HOPELESS = {
    "morphic": words.fibonacci(50_000),
    "a copied end": _DNA + _DNA[5000:11_000],
    "a long tail of a short period": _DNA + "AC" * 20_000,
    "a tail of a short period, as runs": Runs.encode(_DNA + "AC" * 2000),
    "a short tail of a long period": _DNA + _DNA[:31] * 60,
}


@pytest.mark.parametrize("name", HOPELESS)
def test_a_text_that_repeats_its_end_is_given_up_before_any_guess(monkeypatch, name):
    monkeypatch.delattr(ordinary, "guess_slice")
    assert attempt(HOPELESS[name]) is None


def test_a_copy_just_before_the_end_is_given_up_after_a_quarter_of_the_guesses(monkeypatch):
    guessed = []
    monkeypatch.setattr(ordinary, "guess_slice", lambda *x: guessed.append(1) or guess_slice(*x))
    monkeypatch.delattr(ordinary, "peel_suspects")
    assert attempt(HOPELESS["a copied end"] + "AAA") is None
    assert len(guessed) == 2


@pytest.mark.parametrize("text", [_DNA + "N" * 900_000, "".join(x * 9 for x in _DNA)], ids=len)
def test_a_plain_text_with_long_runs_is_attempted_as_runs(monkeypatch, text):
    seen = []
    monkeypatch.setattr(ordinary, "guess_slice", lambda *x: seen.append(x[0]) or guess_slice(*x))
    found = longest_unbordered_array(text)
    assert len(seen[0].codes) == sizes_of(text)[1]
    assert np.array_equal(found, longest_from_positions(coded(text), Effort()))


def test_overlapping_copies_list_each_suspect_once():
    for seed in range(200):
        bounds = np.sort(np.random.default_rng(seed).integers(20, size=(seed % 6, 2)), axis=1)
        expected = sorted({item for first, stop in bounds for item in range(first, stop)})
        assert [x for row in ordinary._disjoint(bounds) for x in range(*row)] == expected


@pytest.mark.parametrize("at", ["positions", "runs"])
def test_memory_beyond_the_result(at):
    text = ORDINARY["random-2"](2_000_000).astype(np.int64)
    work = partial(longest_unbordered_array, text, at, workers=2)
    assert peak_bytes(work) - work().nbytes < 2 * len(text)


def test_progress():
    shares = []
    ordinary_array(
        text_with_arrays(ORDINARY["random-4"](600_000))[1], 450_000, True, Effort(2, shares.append)
    )
    assert shares == sorted(shares)
    assert 0 < shares[0] < 0.3
    assert math.isclose(shares[-1], 1)

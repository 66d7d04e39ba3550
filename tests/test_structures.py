import random
import sys
from itertools import pairwise, product
from types import SimpleNamespace

import numpy as np
import pydivsufsort.dll
import pytest

import naive
from helpers import coded, words
from unbordered.runtime import machine
from unbordered.runtime.arrays import frozen
from unbordered.structures import comparing, encoding
from unbordered.structures.border_arrays import border_arrays, fill_borders
from unbordered.structures.occurrences import factor_occurrences, occurrence_index
from unbordered.structures.range_matcher import NO_LIMIT, best_match, range_matcher
from unbordered.structures.range_minimum import position_of_minimum, range_maximum, range_minimum
from unbordered.structures.raw_text import as_runs, has_long_runs
from unbordered.structures.run_text import NO_RUN, mirrored, run_text
from unbordered.structures.stabbing import HEIGHT, NO_SEGMENT, lowest_stabbed, stabbing
from unbordered.structures.suffix_array import suffix_array
from unbordered.structures.suffix_index import common_prefix, common_runs, suffix_index
from unbordered.texts import raw_arrays

SMALL = [*naive.all_words("ab", 7, 1), *naive.all_words("abc", 4, 1)]


def tails(word):
    return [word[end - 1 :] for end in naive.offsets(word)[1:]]


@pytest.mark.parametrize("size", [0, 1, 2, 50, 4096, 4097, 4098, 13000])
def test_encoding(size):
    codes = np.repeat(np.arange(size) % 3, np.random.default_rng(size).integers(0, 4, size))[:size]
    offsets = naive.offsets(codes.tolist())
    assert encoding.run_offsets(codes).tolist() == offsets
    assert encoding.count_runs(codes) == len(offsets) - 1
    holders = [run for run, (_, n) in enumerate(naive.runs(codes.tolist())) for _ in range(n)]
    assert encoding.run_at(np.array(offsets), np.arange(len(codes))).tolist() == holders
    for runs in (1, 5, 3000, size) if len(codes) else ():
        assert encoding.outer_offsets(codes, runs, False).tolist() == offsets[:-1][: runs + 1]
        assert encoding.outer_offsets(codes, runs, True).tolist() == offsets[1:][-runs - 1 :]


@pytest.mark.parametrize(("code", "length"), [*product([1, 2**30, 2**62], [1, 2**29, 2**50])])
def test_keys_are_ordered_as_pairs(code, length):
    rng = np.random.default_rng(0)
    codes = rng.integers(0, 2, 60).astype(np.uint64) * np.uint64(code)
    lengths = rng.integers(1, 4, 60) * length
    pairs = list(zip(codes.tolist(), lengths.tolist(), strict=True))
    keys = run_text((codes, lengths, np.append(0, np.cumsum(lengths)))).keys
    assert keys.tolist() == [sorted(set(pairs)).index(each) for each in pairs]


@pytest.mark.parametrize("size", [1, 2, 31, 32, 33, 64, 97, 300])
def test_range_minimum_and_maximum(size):
    values = np.random.default_rng(size).integers(-20, 20, size).astype(np.int32)
    least, most = range_minimum(values), range_maximum(values)
    for start in range(0, size, 1 + size // 100):
        for stop in range(start + 1, size + 1):
            assert position_of_minimum(least, start, stop) == start + values[start:stop].argmin()
            assert position_of_minimum(most, start, stop) == start + values[start:stop].argmax()


@pytest.mark.parametrize("length", [1, 2, 3, 4, 5, 100])
def test_long_runs_are_told_alike_in_symbols_and_in_runs(length):
    plain = raw_arrays(("a" * length + "b" * length) * 2)
    assert has_long_runs(plain) == has_long_runs(as_runs(plain)) == (length >= 4)


def test_border_and_group_arrays():
    def period(word):
        return len(word) - max(naive.borders(word), default=0)

    for word in [*naive.all_words("ab", 9, 1), *words(30, 25)]:
        arrays = border_arrays(len(word))
        fill_borders(frozen(np.array(list(word.encode()), np.int32)), 0, len(word), arrays)
        for size in range(1, len(word) + 1):
            prefix = word[:size]
            alike = [b for b in naive.borders(prefix) if period(prefix[:b]) == period(prefix)]
            assert arrays.border[size] == max(naive.borders(prefix), default=0)
            assert arrays.group[size] == min(alike, default=size)


def test_suffix_index():
    for word in SMALL + words(40, 60):
        runs, index = naive.runs(word), suffix_index(coded(word))
        keyed = [[runs[run][0], *runs[run + 1 :]] for run in range(len(runs))]
        order = sorted(range(len(runs)), key=keyed.__getitem__)
        assert index.order.tolist() == order
        assert index.rank[order].tolist() == list(range(len(runs)))
        shared = [naive.common_prefix(keyed[a], keyed[b]) for a, b in pairwise(order)]
        assert index.common.values.tolist() == [0, *shared]
        for left, right in product(range(0, len(runs), 1 + len(runs) // 10), repeat=2):
            assert common_runs(index, left, right) == naive.common_prefix(keyed[left], keyed[right])


def test_common_prefixes_forwards_and_backwards():
    for word in SMALL + words(10, 12):
        for string, text in ((word, coded(word)), (word[::-1], mirrored(coded(word)))):
            index = suffix_index(text)
            places = [
                (run, n - at) for run, (_, n) in enumerate(naive.runs(string)) for at in range(n)
            ]
            for i, j in product(range(len(word)), repeat=2):
                found = common_prefix(text, index, *places[i], *places[j])
                assert found == naive.common_prefix(string[i:], string[j:])


def test_best_match():
    rng = random.Random(0)
    for word in SMALL + words(150, 50):
        text, offsets = coded(word), naive.offsets(word)
        index, runs = suffix_index(text), len(text.codes)
        first, last = sorted([rng.randrange(runs), rng.randrange(runs)])
        matcher, cut = range_matcher(text, index, first, last), tails(word[: offsets[last + 1]])
        for run, tail in enumerate(tails(word)):
            shared = {z: naive.common_prefix(tail, cut[z]) for z in range(first, last + 1)}
            for limit in (0, 1, rng.randrange(12), max(max(shared.values()) - 1, 0), NO_LIMIT):
                best = max((size for size in shared.values() if size <= limit), default=None)
                found = best_match(text, index, matcher, run, limit)
                assert (None if found == NO_RUN else shared[found]) == best


def test_factor_occurrences():
    rng = random.Random(0)
    for word in SMALL + words(100, 60):
        index, offsets = occurrence_index(coded(word)), naive.offsets(word)
        for run, start in enumerate(offsets[:-1]):
            stop = min(offsets[run + 1] + rng.choice([0, 1, 2, 5, 20]), len(word))
            places = naive.occurrences(word, word[start:stop])
            holders = {max(r for r, at in enumerate(offsets) if at <= place) for place in places}
            assert sorted(factor_occurrences(index, run, stop - start)) == sorted(holders)


@pytest.mark.parametrize("width", [1, 2, 3, 8, 9, 40])
def test_lowest_stabbed(width):
    rng = random.Random(width)
    for count in [0, 1, 2, 3, 5, 20, 150] * 3:
        ends = [sorted(rng.sample(range(width + 1), 2)) for _ in range(count)]
        rows = [(*pair, rng.randrange(30), rng.choice([0, 1, 2, 5, 9, 2**62])) for pair in ends]
        segments = np.array(rows, np.int64).reshape(-1, 4)
        index = stabbing(segments, width)
        for x, least, most in product(range(width), [0, 1, 3, 9], [0, 2, 8, 2**62]):
            hit = [at for at, (a, b, _, w) in enumerate(rows) if a <= x < b and least <= w <= most]
            found = lowest_stabbed(index, x, least, most)
            if hit:
                assert found in hit
                assert segments[found, HEIGHT] == segments[hit, HEIGHT].min()
            else:
                assert found == NO_SEGMENT


def test_vector_comparisons(way):
    rng = random.Random(0)
    for word in words(40, 150):
        array = frozen(np.array(list(word.encode()), np.int32))
        for _ in range(60):
            left, right, limit = (rng.randint(0, len(word)) for _ in range(3))
            after = naive.common_prefix(word[left:], word[right:])
            before = naive.common_prefix(word[:left][::-1], word[:right][::-1])
            assert comparing.common_after(array, left, right, limit) == min(after, limit)
            assert comparing.common_before(array, left, right, limit) == min(before, limit)
            at = left - rng.choice([0, 20, 40])
            lanes = [lane for lane in range(machine.LANES) if 0 <= at + lane < len(word)]
            assert comparing.matches(array, at, 97) == sum(
                (word[at + b] == "a") << b for b in lanes
            )


@pytest.mark.parametrize("change", ["no private module", "no OpenMP"])
def test_suffixes_are_sorted_by_other_builds_of_the_library(monkeypatch, change):
    if change == "no OpenMP":
        bare = SimpleNamespace(divsufsort=pydivsufsort.dll.libdivsufsort.divsufsort)
        monkeypatch.setattr(pydivsufsort.dll, "libdivsufsort", bare)
    else:
        monkeypatch.setitem(sys.modules, "pydivsufsort.dll", None)
    keys = [at * at % 7 for at in range(400)]
    assert suffix_array(np.array(keys)).tolist() == sorted(range(400), key=lambda at: keys[at:])


def test_a_sort_that_fails_for_want_of_memory_says_so(monkeypatch):
    failing = SimpleNamespace(divsufsort=lambda *call: -2)
    monkeypatch.setattr(pydivsufsort.dll, "libdivsufsort", failing)
    with pytest.raises(MemoryError):
        suffix_array(np.arange(400) % 3)

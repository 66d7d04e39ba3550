"""`longest_unbordered`: all methods against the definition and against published values."""

import pickle

import numpy as np
import pytest

import naive
from generators import varied
from helpers import pair
from helpers import words as repetitive_words
from unbordered import InputError, Runs, longest_unbordered, words

METHODS = ["auto", "successor", "peel", "blocks", "scan"]

# OEIS A295499: the sum of the longest unbordered factor's length over the binary words.
A295499 = [2, 6, 18, 48, 124, 302, 720, 1672, 3828, 8624, 19222, 42402, 92824, 201730]

# Length and occurrences at n = 1,000, 100,000 and 1,500,000. The first two lengths of each agree
# with the program of Loptev, Kucherov and Starikovskaya (github.com/avlonger/borderless); the
# rest come from a separate C++ prototype of peel.
MORPHIC = {
    words.fibonacci: [(610, 1), (46368, 2), (832040, 1)],
    words.thue_morse: [(768, 116), (98304, 848), (1310720, 94640)],
    words.period_doubling: [(512, 2), (65536, 1), (1048576, 1)],
    words.tribonacci: [(504, 172), (66012, 3636), (755476, 55196)],
}


@pytest.mark.parametrize("size", range(1, 15))
def test_all_binary_words(size):
    total = 0
    for word in naive.all_words("ab", size, size):
        expected, runs = naive.longest(word), Runs.encode(word)
        assert pair(longest_unbordered(word)) == expected
        for method in METHODS if word[0] == "a" or size < 11 else ():
            assert pair(longest_unbordered(runs, method)) == expected, (word, method)
        total += expected[0]
    assert total == A295499[size - 1]


@pytest.mark.parametrize("method", METHODS)
def test_repetitive_words(method, way):
    for word in repetitive_words(300 if way == "compiled" else 60, 40):
        assert pair(longest_unbordered(word, method)) == naive.longest(word)


@pytest.mark.parametrize(("size", "count"), [(300, 200), (3000, 30), (20_000, 4)])
def test_methods_agree_on_longer_texts(size, count):
    for seed in range(count):
        text = varied(seed, size)
        answers = [pair(longest_unbordered(text, method)) for method in METHODS]
        assert answers == answers[:1] * len(METHODS)


@pytest.mark.parametrize("word", MORPHIC)
def test_morphic_words(word):
    cases = [(1000, METHODS), (100_000, METHODS[:4]), (1_500_000, METHODS[:3])]
    for (size, methods), expected in zip(cases, MORPHIC[word], strict=True):
        for method in methods:
            result = longest_unbordered(word(size), method)
            assert (result.length, result.count) == expected


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("k", [1, 2, 50, 10**17])
def test_assous_and_pouzet(method, k, way):
    """Assous and Pouzet, 1979: length 7k + 10, and two longest factors of 3k + 6."""
    text = words.assous_pouzet(k)
    result = longest_unbordered(text, method)
    assert (text.length, result.length, result.count) == (7 * k + 10, 3 * k + 6, 2)


@pytest.mark.parametrize("method", METHODS)
def test_the_most_occurrences(method):
    """arXiv:2507.16285, section 3.1: (a^e b^e)^(m/2) has m - 1."""
    result = longest_unbordered(Runs(symbols="ab" * 300, lengths=[7] * 600), method)
    assert pair(result) == (14, list(range(0, 599 * 7, 7)))
    assert result.distinct().tolist() == [0, 7]


@pytest.mark.parametrize("method", METHODS)
def test_lengths_near_the_limit(method, way):
    text = Runs.from_pairs([("a", 2**62), ("b", 1), ("a", 2**62 - 2)])
    assert pair(longest_unbordered(text, method)) == (2**62 + 1, [0])
    for seed in range(40 if way == "compiled" else 12):
        small = varied(seed, 400 if way == "compiled" else 120)
        scale = (2**63 - 1) // small.length
        length, starts = pair(longest_unbordered(small, "scan"))
        large = Runs(symbols=small.symbols, lengths=small.lengths * scale)
        assert pair(longest_unbordered(large, method)) == (
            length * scale,
            [x * scale for x in starts],
        )


@pytest.mark.parametrize("method", METHODS)
def test_empty_and_one_run(method):
    empty = longest_unbordered("", method)
    assert (empty.length, empty.count, list(empty.starts), list(empty.distinct())) == (0, 0, [], [])
    assert longest_unbordered("aa", method).starts == range(2)
    huge = longest_unbordered(Runs.from_pairs([("a", 2**63 - 1)]), method)
    assert (huge.length, huge.count, huge.starts) == (1, 2**63 - 1, range(2**63 - 1))
    assert (huge.factor(-1), huge.distinct().tolist()) == (Runs.parse("a"), [0])


def test_factors_and_distinct():
    for word in repetitive_words(200, 40):
        result = longest_unbordered(word)
        factors = [word[start : start + result.length] for start in result.starts]
        assert [result.factor(at).decode() for at in range(result.count)] == factors
        firsts = sorted({result.starts[factors.index(factor)] for factor in factors})
        assert result.distinct().tolist() == firsts
        assert [x.decode() for x in result.factors()] == list(dict.fromkeys(factors))


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("", ""),
        (Runs.parse("a^1e18"), "a"),
        (Runs.parse("a^1e18 b a^5"), "a^1000000000000000000 b"),
        ("x" + "ab" * 5000 + "\x1b", r"xabababababababa...bababababababab\x1b"),
        ([None, 7], "<None> 7^1"),
    ],
    ids=range(5),
)
def test_a_result_shows_its_first_factor(text, shown):
    result = longest_unbordered(text)
    assert repr(result).endswith(f", factor=<{shown}>)")
    assert len(list(result.factors())) == min(result.count, 1)


def test_the_result():
    result = longest_unbordered(iter("abaababa"), "blocks")
    assert repr(result) == (
        "LongestUnbordered(length=5, count=1, starts=[2], method='blocks', factor=<aabab>)"
    )
    assert (type(result.length), type(result.count), result.starts.dtype) == (int, int, np.int64)
    assert pickle.loads(pickle.dumps(result)).factor(0) == Runs.encode("aabab")
    with pytest.raises(ValueError, match="read-only"):
        result.starts[0] = 1
    with pytest.raises(IndexError):
        result.factor(1)


def test_bad_arguments():
    with pytest.raises(InputError, match="auto, successor, peel, blocks, scan"):
        longest_unbordered("ab", "fast")
    with pytest.raises(InputError, match="workers"):
        longest_unbordered("ab", workers=0)
    for text in (5, None, {"a"}, {"a": 1}):
        with pytest.raises(TypeError, match="sequence of symbols"):
            longest_unbordered(text)

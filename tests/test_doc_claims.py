"""The examples and small claims of the explaining pages, by brute force."""

import math
import re
from pathlib import Path

import naive
from unbordered import explain, survey, unbordered_counts, words

DOCS = Path(__file__).parent.parent / "docs"


def period(word):
    return len(word) - max(naive.borders(word), default=0)


def test_the_three_facts():
    for word in naive.all_words("ab", 10, 2):
        assert naive.longest(word)[0] <= period(word)
        if naive.is_unbordered(word):
            assert naive.is_unbordered(word[0] + word) and naive.is_unbordered(word + word[-1])
        for border in naive.borders(word):
            assert not any(naive.is_unbordered(word[: len(word) - less]) for less in range(border))


def test_factors_as_long_as_the_period():
    for word in naive.all_words("ab", 11, 2):
        size = period(word)
        factors = [word[at : at + size] for at in range(len(word) - size + 1)]
        assert all(factor in 2 * factors[0] for factor in factors)
        assert len({len(naive.runs(x)) for x in factors if x[0] != x[-1]}) <= 1


def test_a_window_of_twice_the_unit_has_the_unit_s_length():
    for unit in naive.all_words("ab", 7, 1):
        if (2 * unit).find(unit, 1) == len(unit):
            assert set(naive.windows(3 * unit, 2 * len(unit), 1)) == {len(unit)}


def test_the_examples_of_the_algorithms():
    assert (period("aabbaaba"), naive.longest("aabbaaba")) == (7, (6, [2]))
    assert [naive.borders(x)[:1] for x in ("aabbaab", "abbaaba", "aabb")] == [[3], [1], []]
    rotations = "abaab", "baaba", "aabab", "ababa"
    assert [max(naive.borders(x), default=0) for x in rotations] == [2, 2, 0, 3]
    peeled = "aabbaabaabaabb"
    assert (period(peeled), naive.borders(peeled[:10]), naive.borders(peeled[:7])) == (10, [3], [3])
    assert naive.longest_from(peeled, 0) == 4
    assert naive.occurrences("abcabxyzab", "ca") == [2]
    scanned = ["aabbaaba"[:stop] for stop in naive.offsets("aabbaaba")[1:]]
    assert [min(naive.borders(x), default=0) for x in scanned] == [1, 0, 1, 3, 1]
    counted = ["a" * one + "bbaa" + "b" * other for other in (1, 2) for one in (1, 2, 3)]
    assert list(filter(naive.is_unbordered, counted)) == ["aaabbaab", "aaabbaabb"]
    ends = {at + n - 1 for n in (1, 2, 3) for at in naive.occurrences("cabbabcca", "abc"[:n])}
    assert set(range(9)) - ends == {0, 3, 7}


def test_the_examples_of_borders():
    assert naive.borders("aabccdaaabc") == [4]
    assert naive.borders("abababcdababababab" + "c") == [7]


def candidate_ends(word):
    ends = {}
    for start in reversed(naive.offsets(word)[:-1]):
        shared, follower = max(
            ((naive.common_prefix(word[start:], word[x:]), x) for x in ends), default=(0, 0)
        )
        ends[start] = ends[follower] if shared else len(word)
        if shared and min(naive.borders(word[start : ends[start]]), default=math.inf) <= shared:
            ends[start] = follower
    return ends


def test_the_examples_of_the_successor_method():
    assert candidate_ends("aabbaaba") == {7: 8, 6: 8, 4: 7, 2: 8, 0: 4}
    assert (candidate_ends("abaabbaab")[0], naive.longest("abaabbaab")) == (9, (6, [0]))
    assert naive.longest("abababaab") == (7, [1])
    assert [candidate_ends("abababaab")[start] for start in (1, 3, 5)] == [8, 8, 8]
    (example,) = re.findall(r"^[ab]+\|[ab|]+$", (DOCS / "successor.md").read_text("utf-8"), re.M)
    before, factor, after = example.split("|")
    length, starts = naive.longest(before + factor + after)
    assert (len(before + factor + after), len(factor), length, len(before) in starts) == (
        39,
        31,
        31,
        True,
    )
    assert (period(factor + after), period(before + factor)) == (34, 33)


def test_which_texts_have_a_stage():
    staged = [runs for runs in range(2, 30) if "\nStage 4" in str(explain(("ab" * 15)[:runs]))]
    assert staged == [13, 14, 15, *range(17, 30)]


def test_the_table_of_binary_words():
    page = (DOCS / "binary-words.md").read_text("utf-8").replace(",", "")
    rows = re.findall(r"^\| (\d+) \| (\d+) \| (\d+) \| (\d+) \| `(\w+)`", page, re.M)
    assert [int(row[0]) for row in rows] == list(range(8, 31))
    for *numbers, word in rows:
        length, count, greatest, least = map(int, numbers)
        assert (len(word), naive.longest(word)[0]) == (length, least)
        assert period(word) > least
        if length <= 20:
            found = survey(length, 2)
            assert (2**length - found.gap.histogram[0], max(found.gap.histogram)) == (
                count,
                greatest,
            )
            assert "".join("ab"[x] for x in found.extremal_words[0]) == word


def test_a_prefix_of_thue_morse_lacks_a_length_that_the_word_has():
    assert naive.counts(words.thue_morse(1000), 386)[386] == 0
    assert unbordered_counts(words.thue_morse(10_000), 386)[386] > 0


def test_the_examples_of_reaches_and_of_the_rare_suffix():
    assert 3 + naive.common_prefix("abaabb", "abaabb"[3:]) == 5
    assert [naive.borders("abaabb"[:size]) for size in (4, 5, 6)] == [[1], [2], []]
    assert naive.pseudo_period("ababab") == 2
    shown = str(explain(f"c{'xy' * 9}d{'ab' * 6}", 6))
    assert "S_31 = T[19..31] = d a b a b a b a b a b a b" in shown

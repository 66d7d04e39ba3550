import statistics
import warnings
from collections import Counter
from itertools import product

import pytest
from test_longest import A295499

import naive
from unbordered import InputError, survey
from unbordered.surveys import exhaustive, sampling

# OEIS A295499, lengths 15 to 26; `python -m benchmarks survey` goes on to 31.
LATER = [435848, 936548, 2003292, 4267162, 9056642, 19158430, 40409800, 85006554, 178392666]
LATER += [373546760, 780628626, 1628332454]
# OEIS A003000: unbordered binary words, from length 1.
A003000 = [2, 2, 4, 6, 12, 20, 40, 74, 148, 284, 568, 1116, 2232, 4424, 8848, 17622, 35244]
A003000 += [70340, 140680, 281076]
# OEIS A331393: the sum of the longest border's length over the binary words.
A331393 = [0, 2, 6, 16, 36, 82, 176, 372, 768, 1582, 3224, 6534]
# Loptev, Kucherov and Starikovskaya (github.com/avlonger/borderless): means over five letters.
FIVE_LETTERS = [1.8, 2.76, 3.72, 4.712, 5.70272, 6.700608, 7.698496, 8.69808384, 9.69764096]


def histograms(texts):
    return (
        Counter(naive.longest(text)[0] for text in texts),
        Counter(max(naive.borders(text), default=0) for text in texts),
    )


@pytest.mark.parametrize("share", [1, 5, 10**6])
@pytest.mark.parametrize(("length", "letters"), [(1, 1), (1, 3), (62, 1), (9, 2), (6, 3), (4, 7)])
def test_all_words(monkeypatch, length, letters, share):
    monkeypatch.setattr(exhaustive, "_WORDS_IN_SHARE", share)
    result = survey(length, letters)
    expected = histograms(list(product(range(letters), repeat=length)))
    assert (result.histogram, result.longest_border.histogram) == expected
    assert (result.words, result.interval) == (letters**length, None)
    assert (result.minimum, result.minimal_words) == (1, ((0,) * length,))


def test_published_tables():
    binary = [survey(length, 2) for length in range(1, 27)]
    assert [result.total for result in binary] == A295499 + LATER
    assert [result.histogram[result.length] for result in binary[:20]] == A003000
    assert [result.longest_border.histogram[0] for result in binary[:20]] == A003000
    assert [result.longest_border.total for result in binary[:12]] == A331393
    assert [survey(length, 5).mean for length in range(2, 11)] == FIVE_LETTERS


def gap_of(text):
    return len(text) - max(naive.borders(text), default=0) - naive.longest(text)[0]


def check_gaps(result, texts):
    assert result.gap.histogram == Counter(map(gap_of, texts))
    gapped = [(naive.longest(text)[0], text) for text in texts if gap_of(text)]
    least = min((size for size, _ in gapped), default=None)
    assert result.minimum_with_gap == least
    return [text for size, text in gapped if size == least]


@pytest.mark.parametrize("share", [5, 10**6])
@pytest.mark.parametrize(("length", "letters"), [(7, 2), (11, 2), (8, 3)])
def test_gaps_of_all_words(monkeypatch, length, letters, share):
    monkeypatch.setattr(exhaustive, "_WORDS_IN_SHARE", share)
    result = survey(length, letters)
    least = check_gaps(result, list(product(range(letters), repeat=length)))
    in_order = [x for x in least if list(dict.fromkeys(x)) == list(range(len(set(x))))]
    assert list(result.extremal_words) == in_order[:10]


def test_gaps_of_a_sample(monkeypatch):
    monkeypatch.setattr(sampling, "_SYMBOLS_IN_SHARE", 1000)
    texts = [
        tuple(x) for share in sampling.shares(12, 2, 900, 3) for x in sampling.draw(share).tolist()
    ]
    result = survey(12, 2, 900, seed=3)
    assert list(result.extremal_words) == list(dict.fromkeys(check_gaps(result, texts)))[:10] != []


def test_known_gaps():
    """Found by brute force, apart from this code."""
    found = [survey(length, 2) for length in range(7, 15)]
    assert [x.words - x.gap.histogram[0] for x in found] == [0, 4, 12, 30, 70, 170, 376, 812]
    assert [x.minimum_with_gap for x in found] == [None, 6, 6, 6, 7, 7, 8, 8]


def test_counts_beyond_64_bits():
    assert survey(5, 10**6).words == 10**30


def test_samples(monkeypatch):
    monkeypatch.setattr(sampling, "_SYMBOLS_IN_SHARE", 1000)
    shares = sampling.shares(30, 2, 500, seed=4)
    texts = [tuple(word) for share in shares for word in sampling.draw(share).tolist()]
    sizes = [naive.longest(text)[0] for text in texts]
    result = survey(30, 2, samples=500, seed=4, workers=1)
    assert len(set(texts)) == 500
    assert (result.histogram, result.longest_border.histogram) == histograms(texts)
    assert list(result.minimal_words) == [
        x for x, n in zip(texts, sizes, strict=True) if n == min(sizes)
    ]
    margin = 1.96 * statistics.stdev(sizes) / 500**0.5
    assert result.interval == pytest.approx((result.mean - margin, result.mean + margin), abs=1e-4)
    assert result == survey(30, 2, samples=500, seed=4, workers=3) != survey(30, 2, 500, seed=5)


def test_a_survey_of_days_says_so_before_it_starts():
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match="days"):
        survey(55, 2)


@pytest.mark.parametrize("call", [(0, 2), (5, 0), (63, 2), (5, 2, 0), (5, 300, 10), (10**12, 2, 1)])
def test_refusals(call):
    with pytest.raises(InputError):
        survey(*call)


def test_a_survey_shows_as_a_short_table():
    assert repr(survey(3, 2)).splitlines() == [
        "Survey of all 8 words of length 3 over 2 letters",
        "size  longest unbordered  longest border    gap",
        "   0                   0               4      8",
        "   1                   2               2      0",
        "   2                   2               2      0",
        "   3                   4               0      0",
        "mean               2.250           0.750  0.000",
    ]
    assert len(repr(survey(60, 2, samples=3000)).splitlines()) == 16

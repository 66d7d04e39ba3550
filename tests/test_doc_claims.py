"""The examples and small claims of the explaining pages, held to the pages and to the product."""

import re
from pathlib import Path

import naive
from unbordered import (
    borders,
    explain,
    is_unbordered,
    longest_unbordered,
    longest_unbordered_windows,
    period,
    survey,
    unbordered_counts,
    words,
)

DOCS = Path(__file__).parent.parent / "docs"


def claims(page, pattern):
    """The groups of each match on a page, without their spaces. There must be some."""
    found = re.findall(pattern, (DOCS / page).read_text("utf-8"), re.M)
    assert found
    return [[group.replace(" ", "") for group in groups] for groups in found]


def borders_of(word):
    return [word[:size] for sizes in borders(word) for size in sizes]


def test_a_window_of_twice_the_unit_has_the_unit_s_length():
    for unit in naive.all_words("ab", 7, 1):
        if (2 * unit).find(unit, 1) == len(unit):
            assert set(longest_unbordered_windows(3 * unit, 2 * len(unit), 1)) == {len(unit)}


def test_the_words_that_are_shown_with_a_border_or_a_period():
    word = r"^ *((?:[a-d] )+) +"
    with_border = r"(?:has the border|so this has|and this has|cut off|border) (\w+)"
    for page in "algorithm.md", "borders.md":
        for text, border in claims(page, r"^(?:factors)? *((?:[a-z] )+) +" + with_border):
            assert border in borders_of(text)
    for text, _ in claims("algorithm.md", word + "(no border|This is the next)"):
        assert is_unbordered(text)
    for text, size in claims("algorithm.md", word + r"has period (\d+)"):
        assert period(text) == int(size)


def test_the_examples_of_the_successor_method():
    (example,) = re.findall(r"^[ab]+\|[ab|]+$", (DOCS / "successor.md").read_text("utf-8"), re.M)
    before, factor, after = example.split("|")
    result = longest_unbordered(before + factor + after)
    assert (result.length, len(before) in result.starts) == (len(factor), True)
    said = r"factor has (\d+) symbols. The text from its start has period (\d+)\D+(\d+)"
    sizes = len(factor), period(factor + after), period(before + factor)
    assert claims("successor.md", said) == [[*map(str, sizes)]]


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
    assert unbordered_counts(words.thue_morse(1000), 386)[386] == 0
    assert unbordered_counts(words.thue_morse(10_000), 386)[386] > 0


def test_the_example_of_the_rare_suffix():
    shown = str(explain(f"c{'xy' * 9}d{'ab' * 6}", 6))
    assert "S_31 = T[19..31] = d a b a b a b a b a b a b" in shown

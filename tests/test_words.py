import pytest
from hypothesis import given
from hypothesis import strategies as st

from unbordered import InputError, words

IMAGE = st.text("abc", max_size=4)


@given(IMAGE, IMAGE, IMAGE, st.integers(0, 200))
def test_morphic_words_are_fixed_points(a, b, c, length):
    rules, word = {"a": "a" + a, "b": b, "c": c}, "a"
    for _ in range(length):
        word = "".join(rules[letter] for letter in word)[:length]
    if len(word) >= length:
        assert words.morphic(rules, length) == word[:length]
    else:
        with pytest.raises(InputError, match=f"only {len(word)} symbols"):
            words.morphic(rules, length)


def test_standard_words():
    assert words.fibonacci(13) == "abaababaabaab"
    assert words.thue_morse(99) == "".join("ab"[at.bit_count() % 2] for at in range(99))
    assert words.period_doubling(8) == "abaaabab"
    assert words.tribonacci(13) == "abacabaabacab"
    assert words.assous_pouzet(1).decode() == "abaababaaababaaba"


def test_automatic_words_follow_their_definitions():
    pairs = [(at & at >> 1).bit_count() for at in range(999)]
    assert words.rudin_shapiro(999) == "".join("ab"[count % 2] for count in pairs)
    odd_parts = [at // (at & -at) for at in range(1, 1000)]
    assert words.paperfolding(999) == "".join("ab"[part % 4 // 2] for part in odd_parts)


@given(st.lists(st.integers(1, 4), min_size=1, max_size=3), st.integers(0, 200))
def test_sturmian_words(directives, length):
    found = ["b", "a"]
    while len(found[-1]) < 200:
        found.append(found[-1] * directives[(len(found) - 2) % len(directives)] + found[-2])
    assert words.sturmian(directives, length) == found[-1][:length]


def test_other_letters_and_codings():
    assert words.sturmian([1], 50) == words.fibonacci(50)
    assert words.sturmian([10**18], 3) == "aaa"
    assert words.morphic({1: (1, 0), 0: [0, 1]}, 4, start=0) == [0, 1, 1, 0]
    assert words.morphic({"up": ["up", None], None: ["up"]}, 3) == ["up", None, "up"]
    assert words.morphic({0: [0, 1], 1: [0]}, 5, coding={0: "x", 1: "y"}) == "xyxxy"
    assert words.morphic({"a": "ab", "b": "a"}, 3, coding={"a": 0, "b": 7}) == [0, 7, 0]


def test_a_seed_fixes_the_random_word():
    assert words.random(20) == "bbbaabbabaabbbbbbbbb"
    assert words.random(20, "acgt") == "ttcaaccgtagctcctttct"
    assert words.random(20, seed=1) != words.random(20)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: words.morphic({"a": "ba", "b": "a"}, 5), "no fixed point"),
        (lambda: words.morphic({"a": "ab"}, 5), "no rule"),
        (lambda: words.morphic({0: [0, 0]}, 5, coding={}), "nothing for 0"),
        (lambda: words.sturmian([2, 0], 5), "at least 1"),
        (lambda: words.sturmian([], 5), "at least one"),
        (lambda: words.fibonacci(-1), "at least 0"),
        (lambda: words.fibonacci(10**15), "memory"),
        (lambda: words.random(5, ""), "empty"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()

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


def test_a_seed_fixes_the_random_word():
    assert words.random(20) == "bbbaabbabaabbbbbbbbb"
    assert words.random(20, "acgt") == "ttcaaccgtagctcctttct"
    assert words.random(20, seed=1) != words.random(20)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: words.morphic({"a": "ba", "b": "a"}, 5), "no fixed point"),
        (lambda: words.morphic({"a": "ab"}, 5), "no rule"),
        (lambda: words.fibonacci(-1), "at least 0"),
        (lambda: words.fibonacci(10**15), "memory"),
        (lambda: words.random(5, ""), "empty"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()

"""`Grammar` and its rules, beside the same operations on plain texts."""

import copy
import datetime
import pickle
import random

import numpy as np
import pytest

import naive
import unbordered as u
from generators import drawn_grammar
from unbordered import Grammar, InputError, Record, Runs, grammar, words
from unbordered.grammars import fixed_points
from unbordered.grammars.rules import BACKWARDS, FORWARDS, outer_length
from work import exponent

MOST = 2**63 - 1


def spelt(text):
    """The twin of expansion, straight from the rules."""
    texts = []
    for rule in text._rules:
        letter = text._alphabet[rule.first] if rule.length and not rule.parts else ""
        texts.append(letter + "".join(texts[number] * times for number, times in rule.parts))
    return texts[-1]


def holds(text, word):
    assert (spelt(text), text.length, text.run_count) == (word, len(word), len(naive.runs(word)))
    assert list(Runs.encode(text).pairs()) == naive.runs(word)
    assert "".join(text.decode()) == word


@pytest.mark.parametrize("seed", range(20))
def test_operations_are_those_of_strings(seed):
    rng = random.Random(seed)
    made = [(Grammar.encode(word), word) for word in ("", "a", "ab", "aba", "cc")]
    for _ in range(150):
        (text, word), (other, more) = rng.choice(made[-6:]), rng.choice(made)
        times, step = rng.randint(-1, 5), rng.choice([1, 1, -1])
        where = slice(*(rng.choice([None, rng.randint(-40, 200)]) for _ in range(2)), step)
        text, word = rng.choice(
            [
                (text + other, word + more),
                (times * text + other, times * word + more),
                (text[where], word[where]),
                (text.substitute({"a": other[:5]}), word.replace("a", more[:5])),
            ]
        )
        holds(text, word)
        assert (text == other) == (word == more)
        if word:
            at = rng.randrange(-len(word), len(word))
            assert text[at] == word[at]
            made.append((text[:400], word[:400]))


def test_every_slice_and_the_outer_runs():
    text = Grammar.parse("b (a (ba)^3 a^2)^3 (cbc)^2")
    word = spelt(text)
    for start in range(len(word) + 1):
        for stop in range(start, len(word) + 1):
            holds(text[start:stop], word[start:stop])
    lengths = [length for _, length in naive.runs(word)]
    for count in range(len(lengths) + 2):
        assert outer_length(text._rules, count, FORWARDS) == sum(lengths[:count])
        assert outer_length(text._rules, count, BACKWARDS) == sum(lengths[::-1][:count])


def test_decoding_in_slices(monkeypatch):
    monkeypatch.setattr(grammar, "_RUNS_DECODED_AT_ONCE", 7)
    for seed in range(20):
        text = drawn_grammar(seed, 100)
        assert text.decode() == spelt(text)


def test_expansion_runs_no_line_for_a_copy():
    def prepare(size):
        text = words.fibonacci(size, compressed=True)
        return lambda: Runs.encode(text)

    assert exponent(prepare, 1000, 100_000) < 0.2


@pytest.mark.usefixtures("on_rules")
def test_equal_texts_are_equal_whatever_their_rules():
    one, other = Grammar.parse("a (ba)^4e18"), Grammar.parse("((abab)^2e9)^1e9 a")
    assert one == other
    assert hash(one) == hash(other)
    middle = 4 * 10**18
    assert one[:middle] + Grammar.encode("c") + one[middle + 1 :] != other
    assert words.sturmian([1], MOST, compressed=True) == words.fibonacci(MOST, compressed=True)
    assert Grammar.encode([1, 2]) * 3 == Grammar.encode(np.array([1.0, 2.0] * 3))
    assert Grammar.encode("ab") != Grammar.encode(b"ab")
    assert Grammar.encode("ab") != "ab"


@pytest.mark.parametrize(
    "given", ["é😀é", b"aab", [None, "xy", None], np.array([-1, 7, 7], ">i2"), list(range(300)), ""]
)
def test_any_text_comes_back_as_its_runs_would(given):
    text, runs = Grammar.encode(Record("name", given)) * 2, Runs.encode(given) * 2
    for each in text, pickle.loads(pickle.dumps(text)), copy.deepcopy(text):
        assert Runs.encode(each) == runs
        assert type(each.decode()) is type(runs.decode())
        assert list(each.decode()) == list(runs.decode())


def test_substitution_may_change_the_kind_of_symbol():
    text = Grammar.parse("(ab)^2 c").substitute({"a": [0, 1], "b": Runs.parse("1^2"), "c": ""})
    assert text.decode().tolist() == [0, 1, 1, 1] * 2
    assert (Runs.parse("x^2") + text + Runs.parse("y")).decode() == ["x", "x", *text.decode(), "y"]


def test_times_keep_their_zones_apart():
    noon = datetime.datetime(2020, 1, 1, 12)
    plain, aware = Grammar.encode([noon]), Grammar.encode([noon.replace(tzinfo=datetime.UTC)])
    assert plain != aware
    with pytest.raises(InputError, match="zone"):
        plain + aware


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda x: x + x, InputError, r"passes 2\^63 - 1"),
        (lambda x: x * 2, InputError, r"passes 2\^63 - 1"),
        (lambda x: x.substitute({"a": "aaaa"}), InputError, r"passes 2\^63 - 1"),
        (lambda x: x.substitute("ab"), TypeError, "mapping"),
        (lambda x: x[::2], InputError, "step 1 or -1"),
        (lambda x: x[MOST], IndexError, "outside"),
        (lambda x: x.decode(), InputError, "decode a slice"),
        (list, TypeError, "not iterable"),
        (Grammar, TypeError, "Grammar.parse"),
        (Grammar.parse, TypeError, "must be a str"),
        (Runs.encode, InputError, "runs needs .* take a shorter one"),
        (u.longest_unbordered_array, InputError, "runs needs"),
        (u.unbordered_conjugates, InputError, "runs needs"),
        (u.FactorIndex, InputError, "runs needs"),
        (lambda x: u.longest_unbordered(x, "peel"), InputError, "runs needs"),
        (lambda x: list(u.longest_unbordered_many(x)), TypeError, "for one"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call(Grammar.parse("(ab)^4e18"))


def test_every_other_function_takes_the_runs():
    text = Grammar.parse("((ab)^5 c)^3 a^4")
    word = spelt(text)
    for function in (u.border_array, u.longest_unbordered_array, u.unbordered_conjugates):
        assert function(text).tolist() == function(word).tolist()
    assert u.longest_unbordered_windows(text, 7).tolist() == naive.windows(word, 7, 7)
    assert u.FactorIndex(text).find(Grammar.encode("ca")).tolist() == naive.occurrences(word, "ca")
    (by_scan,) = u.longest_unbordered_many([text], "scan")
    assert by_scan.factor() == u.longest_unbordered(text, "scan").factor()
    assert by_scan == u.longest_unbordered(word)


def test_repr():
    assert repr(Grammar.parse("(ab)^2")) == "<Grammar a b a b (4 symbols in 4 runs)>"
    assert repr(Grammar.parse("(a^2 b)^1e18")).startswith(f"<Grammar {'a^2 b ' * 6}... (3")


@pytest.mark.parametrize("length", [0, 1, 2, 3, 100, 5000])
def test_compressed_words_are_the_words(length):
    for name in [
        "fibonacci",
        "thue_morse",
        "period_doubling",
        "tribonacci",
        "paperfolding",
        "rudin_shapiro",
    ]:
        word = getattr(words, name)
        holds(word(length, compressed=True), word(length))
    for directives in [1], [2, 1], [10**30, 2], [1, 7, 3]:
        holds(
            words.sturmian(directives, length, compressed=True), words.sturmian(directives, length)
        )


def test_drawn_morphisms_give_the_same_word_or_the_same_refusal():
    def outcome(*arguments, **options):
        try:
            word = words.morphic(*arguments, **options)
        except InputError as error:
            return str(error)
        return word if isinstance(word, str) else spelt(word)

    rng = random.Random(1)
    for _ in range(600):
        rules = {x: "".join(rng.choices("abcd", k=rng.choice([0, 1, 1, 2, 3]))) for x in "abcd"}
        rules["a"] = "a" + rules["a"]
        call = rules, rng.randint(1, 300)
        assert outcome(*call, compressed=True) == outcome(*call), rules


def test_a_morphism_of_linear_growth_needs_few_rules():
    text = words.morphic({"a": "ab", "b": "c", "c": "b"}, MOST, compressed=True)
    assert text == Grammar.parse(f"a (bc)^{MOST // 2}")


def test_a_slow_morphism_is_refused_with_a_length_that_works(monkeypatch):
    monkeypatch.setattr(fixed_points, "MOST_PARTS", 1000)
    rules = {"a": "ab", "b": "bc", "c": "c"}
    with pytest.raises(InputError, match="over 1,000 parts; ask for at most") as refusal:
        words.morphic(rules, 10**18, compressed=True)
    most = int(str(refusal.value).split()[-2].replace(",", ""))
    assert words.morphic(rules, most, compressed=True).decode() == words.morphic(rules, most)
    with pytest.raises(InputError):
        words.morphic(rules, most + 1, compressed=True)

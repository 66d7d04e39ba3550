"""Grammars that a release stored, as text or as pickles. Never write those files again."""

import pytest

import unbordered as u
from helpers import STORED_FOLDER, stored
from unbordered import Grammar, Runs


def test_pickled_grammars_open():
    assert stored("0.8.0/grammar") == u.words.fibonacci(10**18, compressed=True)
    objects = stored("0.8.0/grammar-of-objects")
    assert (objects.length, objects[-4:].decode()) == (
        3 * 10**18,
        [(1, 2), None, "two words", (1, 2)],
    )
    powers = (Grammar.encode("ab") * 10**9 + Runs.encode("c")) * 10**6
    assert stored("0.8.0/record-of-grammar") == u.Record("powers", powers)


def test_grammar_text_opens():
    [record] = u.read(STORED_FOLDER / "0.8.0/fibonacci.grammar")
    assert record.text == u.words.fibonacci(10**18, compressed=True)
    first = Grammar.encode("aé")
    second = first * 1000 + Runs.encode(["X", " ", " ", "two words"])
    third = second * 7 + Runs.encode([-7, -7, 10, b"\0", "#", "\n", "X1"])
    text = (STORED_FOLDER / "0.8.0/symbols.grammar").read_text(encoding="utf-8")
    assert Grammar.parse(text) == third * 10**9 + first + second


@pytest.mark.parametrize(
    ("name", "length", "count", "last", "beginning"),
    [
        ("grammar", 864691128455135232, 67654435772432384, 135308871544864767, "bba"),
        ("grammar-with-gap", 6 * 10**15 + 9, 4, 6 * 10**15 + 6, "ybx"),
        ("small-grammar", 3, 7, 9, "aab"),
        ("grammar-of-one-run", 1, 10**15, 10**15 - 1, "a"),
    ],
)
def test_results_of_grammars_open(name, length, count, last, beginning):
    result = stored(f"0.8.0/result-of-{name}")
    assert (result.length, result.count, result.starts[-1]) == (length, count, last)
    assert next(result.factors())[:3].decode() == beginning
    middle = result.factor(count // 2)
    assert middle.length == length and u.is_unbordered(middle)

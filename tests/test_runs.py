import array
import math
import pickle

import numpy as np
import pandas as pd
import pytest
from Bio.Seq import MutableSeq, Seq
from hypothesis import given
from hypothesis import strategies as st

import naive
from helpers import pair
from unbordered import InputError, Runs, longest_unbordered, words

TEXT = st.text("aab", max_size=25)
BOUND = st.none() | st.integers(-30, 30)


@given(TEXT, TEXT, BOUND, BOUND, st.sampled_from([None, 1, -1]))
def test_runs_behave_as_the_string_does(word, other, start, stop, step):
    runs = Runs.encode(word)
    assert list(runs.pairs()) == naive.runs(word)
    assert (runs.decode(), runs.length, runs.run_count) == (word, len(word), len(naive.runs(word)))
    assert runs[start:stop:step] == Runs.encode(word[start:stop:step])
    assert reversed(runs).decode() == word[::-1]
    assert runs + Runs.encode(other) == Runs.encode(word + other)
    assert (runs == Runs.encode(other)) == (word == other)
    assert [runs[at] for at in range(-len(word), len(word))] == list(word * 2)


@given(st.lists(st.tuples(st.sampled_from(["a", "bc", 0, None, (1, 2)]), st.integers(0, 3))))
def test_runs_are_canonical(pairs):
    runs = Runs.from_pairs(pairs)
    assert list(runs.pairs()) == naive.runs([x for x, length in pairs for _ in range(length)])
    assert pickle.loads(pickle.dumps(runs)) == runs


def test_equality_and_hashing_go_by_value():
    same = [b"aab", [97, 97, 98], np.array([97, 97, 98], ">u8"), [97.0, 97, 98]]
    assert len({Runs.encode(text) for text in same}) == 1
    assert len({Runs.encode([math.nan]), Runs.encode(np.array([-np.nan], "f4"))}) == 1
    assert Runs.encode(b"aab") != Runs.encode("aab")
    assert Runs.encode(np.array([-1], "i8")) != Runs.encode(np.array([2**64 - 1], "u8"))
    assert list((Runs.encode("a") + Runs.encode([2**64 - 1, -1])).symbols) == ["a", 2**64 - 1, -1]


def test_runs_are_immutable_and_keep_no_view_of_the_callers_arrays():
    symbols, lengths = np.array([1, 2]), np.array([3, 4])
    runs, encoded = Runs(symbols=symbols, lengths=lengths), Runs.encode(symbols)
    symbols[:] = lengths[:] = 9
    assert (list(runs.pairs()), list(encoded.symbols)) == ([(1, 3), (2, 4)], [1, 2])
    for values in (runs.symbols, runs.lengths):
        with pytest.raises(ValueError, match="read-only"):
            values[0] = 0
    with pytest.raises(AttributeError):
        runs.length = 0
    for operation in (len, list, lambda x: Runs([1], [2])):
        with pytest.raises(TypeError):
            operation(runs)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("aaab", "Runs.parse('a^3 b')"),
        ("ßbb", "Runs.parse('ß b^2')"),
        ("a11", "Runs.from_pairs([('a', 1), ('1', 2)])"),
        (["up"], "Runs.from_pairs([('up', 1)])"),
        (b"aa", "Runs.from_pairs([(97, 2)])"),
        ("", "Runs.from_pairs([])"),
    ],
)
def test_a_short_text_shows_as_the_call_that_makes_it(text, shown):
    assert repr(Runs.encode(text)) == shown
    assert eval(shown) == Runs.encode(text)


@given(st.text(st.characters(categories=["L", "N"]), max_size=12))
def test_repr_reads_back(word):
    assert eval(repr(Runs.encode(word))) == Runs.encode(word)


def test_decode():
    assert Runs.encode(b"\0\0a").decode() == b"\0\0a"
    assert Runs.encode("\0\0😀\ud800").decode() == "\0\0😀\ud800"
    assert Runs.encode([("a", 2), ("a", 2), None]).decode() == [("a", 2), ("a", 2), None]
    assert Runs.encode(np.array([True, False])).decode().dtype == bool
    with pytest.raises(InputError, match="memory"):
        Runs.parse("a^1e15").decode()


@pytest.mark.parametrize(
    ("lengths", "message"),
    [
        ([1, -2], "run 1: the length -2 is negative"),
        (np.array([1, -2]), "run 1: the length -2 is negative"),
        ([1.5, 1], "run 0: the length 1.5 is not a whole number"),
        ([1, math.nan], "run 1: the length nan is not a whole"),
        ([1, math.inf], "run 1: the length inf is not a whole"),
        ([2**62, 2**62], r"run 1: the total length passes 2\^63 - 1"),
        ([1, 10**5000], r"run 1: the length passes 2\^63 - 1"),
        (np.array([2**63, 1], np.uint64), "run 0: the length passes"),
        ([1], "2 symbols but 1 lengths"),
        (np.ones((2, 1), int), "one dimension"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_bad_lengths(lengths, message):
    with pytest.raises(InputError, match=message):
        Runs(symbols="ab", lengths=lengths)


def test_lengths_of_other_types():
    assert Runs(symbols="abc", lengths=np.full(3, 2**31 - 1, np.int32)).length == 3 * 2**31 - 3
    assert Runs(symbols="ab", lengths=[2**62 + 1, 2.0]).length == 2**62 + 3
    assert Runs(symbols=pd.Series(["x", "y"]), lengths=pd.Series([2, 1])).decode() == "xxy"
    with pytest.raises(TypeError, match="run 1"):
        Runs.from_pairs([("a", 1), (2, "b")])
    with pytest.raises(InputError, match="run 1"):
        Runs.from_pairs([("a", 1), ("b",)])


def _mapped(bits, folder):
    bits.astype(np.int32).tofile(folder / "data")
    return np.memmap(folder / "data", np.int32, "r")


HOLDERS = {
    "strided": lambda bits, _: np.repeat(bits, 2)[::2],
    "backwards": lambda bits, _: bits[::-1].copy()[::-1],
    "read-only": lambda bits, _: np.frombuffer(bits.tobytes(), bits.dtype),
    "unaligned": lambda bits, _: np.frombuffer(b"x" + bits.tobytes(), bits.dtype, offset=1),
    "mapped": _mapped,
    "swapped": lambda bits, _: (bits * 256).astype(">i4"),
    "uint64": lambda bits, _: bits.astype(np.uint64) + np.uint64(2**64 - 2),
    "negative": lambda bits, _: -bits.astype(np.int8),
    "bool": lambda bits, _: bits.astype(bool),
    "bool as any byte": lambda bits, _: (
        (bits * (np.arange(len(bits)) % 9 + 1)).astype("u1").view(bool)
    ),
    "none and zero": lambda bits, _: [0 if bit else None for bit in bits],
    "nan": lambda bits, _: np.where(
        bits, np.resize([np.nan, -np.nan], len(bits)), np.resize([0.0, -0.0], len(bits))
    ),
    "nan objects": lambda bits, _: [float("nan") if bit else "x" for bit in bits],
    "huge ints": lambda bits, _: [2**63 + int(bit) * 2**64 for bit in bits],
    "masked": lambda bits, _: np.ma.array(np.zeros(len(bits)), mask=bits),
    "astral": lambda bits, _: "".join("😀😁"[bit] for bit in bits),
    "strings": lambda bits, _: np.array(["no", "yes"])[bits],
    "series": lambda bits, _: pd.Series(bits, index=np.arange(len(bits))[::-1]),
    "nullable": lambda bits, _: pd.Series([2**60 if bit else None for bit in bits], dtype="Int64"),
    "categories": lambda bits, _: pd.Series(bits).astype("category"),
    "generator": lambda bits, _: (int(bit) for bit in bits),
    "seq": lambda bits, _: Seq("".join("AC"[bit] for bit in bits)),
    "mutable seq": lambda bits, _: MutableSeq("".join("AC"[bit] for bit in bits)),
    "bytearray": lambda bits, _: bytearray(bits.tolist()),
    "memoryview": lambda bits, _: memoryview(bytes(bits.tolist())),
    "array": lambda bits, _: array.array("H", bits.tolist()),
}


@pytest.mark.parametrize("holder", HOLDERS)
def test_python_objects(holder, tmp_path):
    for word in (words.thue_morse(50), words.fibonacci(900), words.random(40_000)):
        bits = np.array([letter == "b" for letter in word], np.int64)
        text = HOLDERS[holder](bits, tmp_path)
        before = text.tobytes() if isinstance(text, np.ndarray) else None
        assert pair(longest_unbordered(text)) == pair(longest_unbordered(word))
        assert before is None or text.tobytes() == before


@pytest.mark.parametrize("method", ["auto", "peel", "blocks"])
def test_more_than_65536_symbols(method):
    text = np.tile(np.arange(66_000) * 65_536, 2)[:67_000]
    assert pair(longest_unbordered(text, method)) == (66_000, list(range(1001)))


def test_what_is_no_text():
    for table in (np.zeros((2, 2)), pd.DataFrame({"a": [1], "b": [2]})):
        with pytest.raises(InputError, match="ravel"):
            longest_unbordered(table)
    with pytest.raises(TypeError, match="symbol 1 is a list"):
        Runs.encode([1, [2]])

"""The door: what other libraries' columns become, and what is refused."""

import collections
import datetime
import decimal
import gzip
import io
import math
import pickle
import tempfile
import tracemalloc
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import workload

import naive
import unbordered as u
from unbordered import FactorIndex, InputError, Record, Runs

DAYS = datetime.date(2020, 1, 1), datetime.date(2020, 1, 2)
NOONS = datetime.datetime(2020, 1, 1, 12), datetime.datetime(2020, 1, 2, 12)
# Two different values of each type. No float tells the integers apart.
ARROW_VALUES = {
    pa.int64(): (2**53, 2**53 + 1),
    pa.uint64(): (2**64 - 1, 2**64 - 2),
    pa.float32(): (0.5, 1.5),
    pa.bool_(): (True, False),
    pa.date32(): DAYS,
    pa.timestamp("s"): NOONS,
    pa.timestamp("ns"): (2**60, 2**60 + 1),
    pa.duration("ms"): (datetime.timedelta(1), datetime.timedelta(2)),
    pa.time64("us"): (datetime.time(1), datetime.time(2)),
    pa.decimal128(30, 1): (decimal.Decimal("0.1"), decimal.Decimal("0.2")),
    pa.string(): ("a", "b"),
    pa.string_view(): ("up", "up\0"),
    pa.binary_view(): (b"up", b"up\0"),
}


def _dictionary(items, kind):
    """Nulls among the indices."""
    entries = [item for item in dict.fromkeys(items) if item is not None]
    indices = [None if item is None else entries.index(item) for item in items]
    return pa.DictionaryArray.from_arrays(pa.array(indices, pa.int8()), pa.array(entries, kind))


def _dictionary_of_all(items, kind):
    """Nulls in the dictionary, whose entries repeat."""
    return pa.DictionaryArray.from_arrays(np.arange(len(items)), pa.array(items, kind))


def _run_ends(values):
    return pa.RunEndEncodedArray.from_arrays(np.arange(len(values)) + 1, values)


LAYOUTS = {
    "plain": pa.array,
    "dictionary": _dictionary,
    "dictionary of all": _dictionary_of_all,
    "run ends": lambda items, kind: _run_ends(pa.array(items, kind)),
    "run ends of a dictionary": lambda items, kind: _run_ends(_dictionary_of_all(items, kind)),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("kind", ARROW_VALUES, ids=str)
def test_arrow_columns_however_they_are_stored(kind, layout):
    a, b = ARROW_VALUES[kind]
    items = [a, b, b, a, a, None, None, b, a]
    whole = LAYOUTS[layout](items, kind)
    for cut in range(len(items) + 1):
        chunks = [LAYOUTS[layout](part, kind) for part in (items[:cut], items[cut:])]
        assert list(Runs.encode(pa.chunked_array(chunks)).pairs()) == naive.runs(items)
        assert list(Runs.encode(whole[cut:]).pairs()) == naive.runs(items[cut:])
        assert Runs.encode(chunks[0]) + Runs.encode(chunks[1]) == Runs.encode(whole)
    assert Runs(symbols=whole, lengths=[1] * len(items)) == Runs.encode(whole)
    assert Runs.encode(pa.chunked_array([], whole.type)).length == 0


def test_a_null_is_one_symbol_in_the_indices_and_in_the_dictionary():
    column = pa.DictionaryArray.from_arrays(pa.array([0, None, 1]), pa.array([None, math.nan]))
    assert Runs.encode(column).lengths.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("kind", "a", "b"),
    [
        (pl.String, "a", "b"),
        (pl.String, "up", "up\0"),
        (pl.String, "", "\0"),
        (pl.Binary, b"up", b"up\0"),
        (pl.Categorical, "up", "down"),
        (pl.Enum(["up", "unused", "down"]), "up", "down"),
        (pl.Int64, 2**53, 2**53 + 1),
        (pl.Int128, 2**100, 2**100 + 1),
        (pl.Boolean, True, False),
        (pl.Date, *DAYS),
    ],
    ids=repr,
)
def test_polars_columns(kind, a, b):
    for items in ([a, b, b, a], [a, None, None, b, b, a], [None], []):
        assert list(Runs.encode(pl.Series(items, dtype=kind)).pairs()) == naive.runs(items)


@pytest.mark.parametrize("kind", ["Int64", "int64[pyarrow]", "category"])
def test_pandas_columns_with_a_missing_value_are_not_rounded(kind):
    column = pd.Series([2**53, 2**53 + 1, None, None], dtype=object).astype(kind)
    assert Runs.encode(column).lengths.tolist() == [1, 1, 2]


@pytest.mark.parametrize("kind", [pl.String, pl.Categorical])
@pytest.mark.parametrize("last", ["b", None])
def test_one_long_string_does_not_widen_the_others(kind, last):
    column = pl.Series(["x" * 5000, *["a"] * 2000, last], dtype=kind)
    tracemalloc.start()
    try:
        runs = Runs.encode(column)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert runs.lengths.tolist() == [1, 2000, 1]
    assert peak < 200 * len(column)


RECORD = Record("one", "GATTACA")


@pytest.mark.parametrize("function", [u.longest_unbordered, u.period, u.FactorIndex, Runs.encode])
def test_a_record_is_never_a_symbol(function):
    of_array = Record("two", np.arange(3))
    for text in (u.read(io.BytesIO(b">one\nGATTACA\n")), ["a", RECORD], pd.Series([of_array] * 2)):
        with pytest.raises(TypeError, match=r"longest_unbordered_many\(read\(path\)\)"):
            function(text)


def test_records_are_refused_at_the_first():
    records = u.read(io.BytesIO(b">one\nGATTACA\n>two\nAC\n"))
    with pytest.raises(TypeError, match=r"longest_unbordered\(next\(read\(path\)\)\)"):
        u.longest_unbordered(records)
    assert u.longest_unbordered(next(records)).length == 2


@pytest.mark.parametrize(
    "opened",
    [
        lambda path: path.open(),
        lambda path: path.open("rb"),
        lambda path: io.StringIO(path.read_text()),
        lambda path: gzip.GzipFile(fileobj=io.BytesIO(gzip.compress(path.read_bytes()))),
    ],
)
def test_an_open_file_is_refused_unread(opened, tmp_path):
    path = tmp_path / "word.txt"
    path.write_text("abaababa\n")
    with opened(path) as file:
        for function in u.longest_unbordered, Runs.encode, FactorIndex("ab").find:
            with pytest.raises(TypeError, match=r"next\(read\(path\)\).*list\(file\)"):
                function(file)
        assert u.longest_unbordered(list(file)).length == 1
    assert u.longest_unbordered(next(u.read(path))).length == 5


def test_what_only_wraps_an_open_file_is_refused():
    with tempfile.NamedTemporaryFile() as file, pytest.raises(TypeError, match="an open file"):
        u.period(file)


def test_a_count_in_a_mask_that_python_cannot_print():
    with pytest.raises(InputError, match=r"passes 2\^63 - 1"):
        Runs.encode({"size": [1, 1], "counts": [10**5000]})


@pytest.mark.parametrize("wrap", [pd.Series, pd.Index, lambda array: array])
def test_a_run_end_encoded_array_inside_pandas_is_not_expanded(wrap):
    runs = pa.RunEndEncodedArray.from_arrays([10**15, 10**15 + 2, 2 * 10**15], ["a", "b", "a"])
    column = wrap(pd.arrays.ArrowExtensionArray(runs))
    assert Runs.encode(column) == Runs(symbols="aba", lengths=[10**15, 2, 10**15 - 2])


@pytest.mark.parametrize("values", [["b", "a", "b"], [7, None, 7, 7], [0.5, -0.0, 0.5], []])
def test_a_categorical_is_its_values(values):
    column = pd.Series(values, dtype="category")
    for text in (column, column.array, column[1:]):
        assert repr(Runs.encode(text)) == repr(Runs.encode(list(text)))


def test_an_array_of_characters_is_a_str():
    assert Runs.encode(np.array(list("aé😀a"))[::-1]).decode() == "a😀éa"
    assert Runs.encode(np.array(["a", ""])).decode() == ["a", ""]


class _Tensor:
    """As PyTorch's, it hashes by identity."""

    ndim = 0

    def __init__(self, value):
        self._value = value

    def item(self):
        return self._value


def test_a_scalar_of_an_array_library_counts_as_its_value():
    bits = [0, 1, 0, 0, 1, 0, 1, 0]
    scalars = list(map(_Tensor, bits))
    assert u.longest_unbordered(scalars).length == 5
    for text in scalars, list(pa.array(bits)), [*scalars[:4], *pa.array(bits[4:7]), 0]:
        assert (u.Runs.encode(text), hash(u.Runs.encode(text))) == (
            u.Runs.encode(bits),
            hash(u.Runs.encode(bits)),
        )
    assert u.FactorIndex(bits).find(scalars[1:3]).tolist() == [1, 4, 6]
    assert u.Runs.encode([_Tensor(float("nan")), float("nan")]).run_count == 1


Point = collections.namedtuple("Point", "x y")
COMPOUNDS = {
    "tuple": lambda x: (x, "a"),
    "nested": lambda x: (0, (1, (x,))),
    "named": lambda x: Point(x, 0),
    "frozenset": lambda x: frozenset([x]),
}


@pytest.mark.parametrize("compound", COMPOUNDS.values(), ids=COMPOUNDS)
def test_a_scalar_inside_a_tuple_counts_as_its_value(compound):
    bits = [0, 1, 0, 0, 1, 0, 1, 0]
    plain = list(map(compound, bits))
    for scalars in map(_Tensor, bits), pa.array(bits), pa.array(bits).dictionary_encode():
        text = list(map(compound, scalars))
        assert u.longest_unbordered(text).length == 5
        assert repr(Runs.encode(text).decode()) == repr(plain)
        assert FactorIndex(plain).find(text[1:3]).tolist() == [1, 4, 6]
        assert Runs.encode([text[0], plain[0], DAYS[0]]).lengths.tolist() == [2, 1]


def test_arrow_s_times_inside_a_tuple_lose_nothing():
    assert Runs.encode([(x,) for x in pa.array([*NOONS, None])]).decode() == [
        (x,) for x in (*NOONS, None)
    ]
    for kind, first in (pa.time64("ns"), 1001), (pa.timestamp("s"), 10**15):
        column = pa.array([first, first, first + 1], kind)
        assert Runs.encode([(x,) for x in column]).lengths.tolist() == [2, 1]


def test_a_scalar_of_an_array_library_is_a_length():
    for lengths in [_Tensor(2), _Tensor(1.0)], list(pa.array([2, 1])):
        assert Runs(symbols="ab", lengths=lengths).decode() == "aab"
        assert Runs.from_pairs(zip("ab", lengths, strict=True)).decode() == "aab"
    with pytest.raises(InputError, match=r"run 0: the length 1\.5 is not a whole"):
        Runs(symbols="a", lengths=[_Tensor(1.5)])
    for missing in pa.scalar(None, pa.int8()), np.ma.masked:
        with pytest.raises(TypeError, match="run 0: a length must be an integer"):
            Runs(symbols="a", lengths=[missing])


def test_a_row_of_a_tensor_is_refused():
    row = _Tensor(1)
    row.ndim = 1
    with pytest.raises(TypeError, match=r"symbol 1 is a _Tensor.*flatten"):
        u.Runs.encode([_Tensor(0), row])
    with pytest.raises(TypeError, match=r"symbol 2 is a tuple.*flatten"):
        u.Runs.encode([(0,), (0,), (row,)])


@pytest.mark.parametrize("values", [("ab", "c"), ("a", "b"), (1, 2), (0.5, np.nan), (b"x", None)])
def test_an_arrow_column_finds_its_own_elements(values):
    plain = pa.array([values[at] for at in (0, 1, 1, 0)])
    for column in plain, plain.dictionary_encode():
        index = u.FactorIndex(column)
        assert [index.find([column[at]]).tolist() for at in (0, 1)] == [[0, 3], [1, 2]]


def test_scalars_of_a_nested_type_stay_symbols():
    assert u.Runs.encode(list(pa.array([[1], [1], [2]]))).lengths.tolist() == [2, 1]


def test_every_function_takes_a_record():
    for text in ("abaababa", Runs.parse("a^3 b a^2")):
        assert workload.functions(u.Record("name", text)) == workload.functions(text)
    assert "8 symbols" in u.plot(u.Record("name", "abaababa")).get_suptitle()


@pytest.mark.parametrize(
    "make", [pl.Series, pa.array, lambda x: pa.chunked_array([x[:1], x[1:]], pa.int64())]
)
def test_columns_with_nulls_are_not_rounded(make):
    values = [2**53, None, 2**53 + 1]
    assert (u.longest_unbordered(make(values)).length, Runs.encode(make(values)).decode()) == (
        3,
        values,
    )


def test_other_columns_with_nulls():
    assert Runs.encode(pl.Series([1.5, None, float("nan"), float("nan")])).lengths.tolist() == [
        1,
        1,
        2,
    ]
    assert Runs.encode(pa.array([1, None, 2], pa.timestamp("ns"))).run_count == 3
    assert Runs.encode(pl.Series(["up", None, None])).decode() == ["up", None, None]
    assert Runs.encode(pa.array([None, None], pa.int8())).decode() == [None, None]


def test_run_end_encoded_arrays_are_not_expanded():
    big = 10**15
    array = pa.RunEndEncodedArray.from_arrays([big, big + 2, 3 * big], [2**53, None, 2**53 + 1])
    expected = Runs.from_pairs([(2**53, big), (None, 2), (2**53 + 1, 2 * big - 2)])
    for start, stop in [(0, 3 * big), (5, big + 1), (big + 1, 2 * big), (7, 7), (big, big + 2)]:
        assert Runs.encode(array[start:stop]) == expected[start:stop]
    assert Runs.encode(pa.chunked_array([array[3:], array[:9]])) == expected[3:] + expected[:9]
    assert u.longest_unbordered(array).length == 3 * big


def test_every_kind_of_nan_is_one_symbol():
    nans = [complex("nan"), complex("nanj"), np.complex64("nan"), Decimal("nan"), float("nan")]
    assert Runs.encode(nans).run_count == 1
    assert Runs.encode(np.array([np.nan, np.nan, 1j])).lengths.tolist() == [2, 1]
    assert FactorIndex([1j, complex("nan")]).find(np.array([np.nan], complex)).tolist() == [1]
    assert Runs.encode([np.datetime64("NaT"), np.datetime64("NaT", "s")]).run_count == 1


@pytest.mark.parametrize("nan", [lambda: float("nan"), lambda: np.float32("nan"), np.datetime64])
@pytest.mark.parametrize(
    "wrap", [lambda x: (1, x), lambda x: ((x,), "a"), lambda x: frozenset([x])]
)
def test_all_nan_are_one_symbol_inside_tuples(nan, wrap):
    text = [wrap(nan()) if at % 2 else wrap(0.5) for at in range(6)]
    runs = pickle.loads(pickle.dumps(Runs.encode(text)))
    assert (u.period(text), runs, hash(runs)) == (2, Runs.encode(text), hash(Runs.encode(text)))
    assert u.FactorIndex(text).find([wrap(nan())]).tolist() == [1, 3, 5]


def test_rows_of_a_frame_with_a_missing_value():
    frame = pd.DataFrame({"a": [1, None] * 3, "b": ["x", None] * 3})
    assert u.period(zip(frame.a, frame.b, strict=True)) == 2
    assert u.period(frame.itertuples(index=False)) == 2


def test_a_groupby_is_many_texts():
    frame = pd.DataFrame({"key": list("xxxyy"), "state": list("abaaa")})
    for groups in frame.groupby("key"), frame.groupby("key")["state"]:
        with pytest.raises(TypeError, match=r"longest_unbordered_many\(group for _, group in"):
            u.longest_unbordered(groups)
    results = u.longest_unbordered_many(group for _, group in frame.groupby("key")["state"])
    assert [result.length for result in results] == [2, 1]

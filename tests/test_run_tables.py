"""Tables with a row for each run, and the output of uniq."""

import csv
import io
import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import only, sequence
from unbordered import InputError, Runs

AB = [("a", 3), ("b", 1200)]

PAIRS = st.lists(
    st.tuples(st.text('ab,;"é\t', min_size=1, max_size=3).map("<{}>".format), st.integers(0, 2**55))
)


@pytest.mark.parametrize(
    "data",
    [
        "symbol,length\na,3\nb,1200\n",
        "COUNT\tValue\n3\ta\n1,200\tb",
        '"","lengths","values"\n"1",3,"a"\n"2",1.2e+03,"b"\n',
        '"lengths" "values"\n"1" 3 "a"\n"2" 1200 "b"\n',
        "sep=;\nRuns of one test, 2020;;\n\nRun length;Symbols;\n3,0;a;\n;;\n1 200;b;\n",
        'symbol, length\r"a", 3\r\r b , "1200"\r',
        "a,3\nb,1200",
        "3;a\n1200;b",
        "value   runs\n  a     3\n  b  1200",
    ],
)
def test_tables(data):
    assert only(data, "table") == AB


def test_table_symbols_and_columns():
    assert only('symbol,length\n" ",2\n",",1\n"a\nb",1\n1.0,1\n1,1', "table") == [
        (" ", 2),
        (",", 1),
        ("a\nb", 1),
        ("1.0", 1),
        (1, 1),
    ]
    assert only("5,2\n7,1", columns=(2, 1)) == [(2, 5), (1, 7)]
    assert only("x,y\n5,2\n7,1", columns=(1, 2)) == [(5, 2), (7, 1)]
    assert only("id,Size,Kind\n1,3,a\n2,1200,b", columns=("kind", "size")) == AB
    assert only("value,n\n\uff11,2\n2,1\n1,1", "table") == [(1, 2), (2, 1), (1, 1)]
    assert only("value,n\n1,2\nerror,1\n1,1", "table") == [(1, 2), ("error", 1), (1, 1)]
    with pytest.warns(UserWarning, match="not read: 'chrom'"):
        assert only("chrom,value,length\n1,a,3\n1,b,1200", "table") == AB


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("5,2\n7,1", "--columns"),
        ("kind,size\na,3\nb,2", "--columns"),
        ("run,value,length\n1,a,3", "'run', 'length' could each"),
        ("a\nb\n", "--column 1"),
        ("symbol,length\na,3\n\nb,-2", "line 4: the length '-2' is negative"),
        ("symbol,length\na,1,200", "line 2: the row has 3 cells"),
        ("symbol;length\na;1,200", "line 2: .*thousands"),
        ("symbol,length\na", "line 2: the row has no column 2"),
        ("symbol,length\na,3\nb,2\nTotal,5", "line 4: .*total.*--footer 1"),
        ("symbol,length\na,9e18\nb,9e18", "line 3: the total length passes"),
    ],
)
def test_table_faults(data, message):
    with pytest.raises(InputError, match=message):
        only(data, "table")


def test_uniq():
    data = "      3 GET /\n1234567  x\n      2 \n\n"
    assert only(data, "uniq") == [("GET /", 3), (" x", 1234567), ("", 2)]
    with pytest.raises(InputError, match="line 2"):
        only("1 a\nb", "uniq")


@pytest.mark.parametrize("count", [4, 2000])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_further_columns_must_agree_with_the_runs(count):
    runs = [("ab"[at % 2], 2) for at in range(count)]

    def frame(**more):
        return pd.DataFrame(runs, columns=["value", "n"]).assign(**more)

    starts, half = list(range(0, 2 * count, 2)), count // 2
    good = [frame(start=starts), frame(end=[x + 1 for x in starts]), frame(id=range(count))]
    bad = [
        frame(start=[*starts[:half], *(x + 5 for x in starts[half:])]),
        frame(end=[3 * x for x in starts]),
        frame(who=["x"] * half + ["y"] * half),
        frame(sample=["x", "y"] * half),
    ]
    for write in lambda x: x.to_csv(index=False), lambda x: x.to_json(orient="records"):
        for table in good:
            assert only(write(table)) == runs
        for table in bad:
            with pytest.raises(InputError, match=f"'{table.columns[-1]}'.*--columns"):
                only(write(table))
            assert only(write(table), columns=("value", "n")) == runs


def test_lengths_that_count_up_under_their_own_heading():
    assert only("symbol,length\na,1\nb,2\nc,3\n") == [("a", 1), ("b", 2), ("c", 3)]
    with pytest.raises(InputError, match="--column 1"):
        only("symbol,length\na,1\na,2\nc,3\n")


def test_a_column_that_counts_the_rows_is_refused():
    data = "0,a\n1,a\n2,b\n3,a\n"
    with pytest.raises(InputError, match="use --column 2"):
        only(data, "table")
    assert sequence(data, 2) == list("aaba")
    with pytest.raises(InputError, match="use --column 2"):
        only("1 7\n2 7\n3 9\n", "table")


@given(PAIRS, st.sampled_from(",;\t"))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_run_formats_round_trip(pairs, delimiter):
    runs, table = Runs.from_pairs(pairs), io.StringIO()
    csv.writer(table, delimiter=delimiter).writerows([("symbol", "length"), *pairs])
    for form, data in {
        "runs": str(runs),
        "table": table.getvalue(),
        "json": json.dumps(pairs),
        "uniq": "".join(f"{length:7} {symbol}\n" for symbol, length in pairs),
    }.items():
        assert list(only(data, form)) == list(runs.pairs())


@pytest.mark.parametrize("delimiter", ",\t;|")
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_table_whose_header_fills_the_preview_gets_advice_that_reads_it(delimiter):
    rows = ["symbol", "length"] + ["unused"] * 10_000, ["a", "3"] + ["z"] * 10_000
    data = "".join(delimiter.join(row) + "\n" for row in rows)
    with pytest.raises(InputError, match="--input table"):
        only(data)
    assert only(data, format="table") == [("a", 3)]
    with pytest.raises(InputError, match=r"--input text$"):
        only(delimiter.join(["up", "down", "up"]))

"""Tables, tracks and run text: one column as a sequence, and the scanner against the slow way."""

import math
import random
import warnings

import pytest

from helpers import notices, only, records, sequence
from unbordered import InputError, Limits, Runs
from unbordered.formats import source
from unbordered.formats.runs import written_runs
from unbordered.formats.scanning import rows


def test_quoted_cells_are_kept_exactly():
    data = 'length,symbol\n1,"a "\n2,a\n1,"1.0"\n1,1.0\n1,"1"\n1,""\n1," ""x"" "\n'
    assert only(data) == [("a ", 1), ("a", 2), ("1.0", 2), (1, 1), ("", 1), (' "x" ', 1)]
    assert only('length,symbol\n1,"1.0"\n1,1.0\n1,"1"\n') == [("1.0", 1), (1, 2)]


def test_an_empty_symbol_is_a_missing_value():
    (one, missing, three) = only("len,value\n2,1\n2,\n1,nan\n1,3\n")
    assert (one, math.isnan(missing[0]), missing[1], three) == ((1, 2), True, 3, (3, 1))


@pytest.mark.parametrize("rest", ["2,b\n3,c\n", '2,b\n3,"c\n4,d\n', "2,b\n" * 3000])
def test_an_unclosed_quote_is_refused(rest):
    for options in ({}, {"column": "symbol"}):
        with pytest.raises(InputError, match=r"line 3: .*quote"):
            only('length,symbol\n1,z\n1,"a\n' + rest, "table", **options)


def test_two_stray_quotes_are_refused():
    with pytest.raises(InputError, match=r"line 2: .* closed only on line 4"):
        only('n,value\n1,"a\n2,b\n3,c"\n')
    assert only('n,value\n1,"a\nwell, b\nc"\n') == [("a\nwell, b\nc", 1)]


@pytest.mark.parametrize(
    "data",
    [
        "# one\n# two, 5\nsymbol,length\na,3\n# three\n#,2\n",
        "#made by x\n#\n" * 300 + "symbol\tlength\na\t3\n#\t2\n",
        "# one\n# symbol,length\na,3\n#,2\n",
        "## the count of each value\nvalue count\na 3\n# 2\n",
    ],
)
def test_comments_in_tables(data):
    assert only(data) == [("a", 3), ("#", 2)]


@pytest.mark.parametrize(
    ("data", "column", "expected"),
    [
        ("time,level,note\n1,up,x\n2,up,\n3,down,y\n", "LEVEL", ["up", "up", "down"]),
        ("time,level\n1,up\n2,up\n3,down\n", 2, ["up", "up", "down"]),
        ("# A1\n# terms\n0 5\n1 5\n\n2 -7\n", 2, [5, 5, -7]),
        ("0,a\n1,a\n2,b\n", "2", ["a", "a", "b"]),
        ('h1 "GET / x" 200 a, b\nh2 "PUT /" 404\nh1 "GET /" 200 c\n', 3, [200, 404, 200]),
        (
            "12:00 INFO started, at last\n12:01 WARN slow\n12:02 INFO done\n",
            2,
            ["INFO", "WARN", "INFO"],
        ),
        ("x;y\n1,5;a\n1,50;b\n", "x", [1.5, 1.5]),
        ("colour\n#ff0000\nred\n", "colour", ["#ff0000", "red"]),
        ('"x" "y"\n"1" 4 "a"\n"2" 5 "b"\n', "y", ["a", "b"]),
        ("# n value\n0 3\n1 4\n", "value", [3, 4]),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_one_column(data, column, expected):
    assert sequence(data, column) == expected


def test_a_column_that_is_not_there():
    for data, column, message in [
        ("a,b\n1,2\n", "c", "no header has the column 'c'"),
        ("1,2\n3,4\n", 3, "no column 3"),
        ("a,b\n1,2\n3\n", "b", "line 3: the row has no column 2"),
        ("a,b\n1,2\n3,4,5\n", "b", "line 3: the row has 3 cells"),
        ("a,a\n1,2\n", "a", "several columns"),
        (">x\nACGT\n", 1, "--column is for table"),
        ("a\n1\n", 0, "number from 1"),
    ]:
        with pytest.raises(InputError, match=message):
            only(data, column=column)


def test_a_column_that_counts_the_rows_is_refused():
    data = "0,a\n1,a\n2,b\n3,a\n"
    with pytest.raises(InputError, match="use --column 2"):
        only(data, "table")
    assert sequence(data, 2) == list("aaba")
    with pytest.raises(InputError, match="use --column 2"):
        only("1 7\n2 7\n3 9\n", "table")


@pytest.mark.parametrize("chromosome", ["chr1", "1"])
@pytest.mark.parametrize("top", ["", "# a\n# b\n", "browser hide all\ntrack name=x\n"])
def test_mosdepth(chromosome, top):
    data = top + f"{chromosome}\t0\t4\t0\n{chromosome}\t4\t9\t2\n"
    assert records(data, name="s.per-base.bed.gz") == [(chromosome, [(0, 4), (2, 5)])]


def test_tracks_with_more_columns():
    data = "#chrom\tstart\tend\tpercent\tdepth\nc\t0\t1\t50\t2\nc\t1\t3\t100\t2\n"
    assert "column 4 was read; --column" in notices(data, "bedgraph")[0]
    for column, runs in [("Depth", [(2, 3)]), (5, [(2, 3)]), (4, [(50, 1), (100, 2)])]:
        assert (
            only(data, "bedgraph", column=column),
            notices(data, "bedgraph", column=column),
        ) == (runs, [])
    for column, message in [
        (6, "line 2: a row has a column 6"),
        (2, "column 4 or later"),
        ("x", "no header"),
    ]:
        with pytest.raises(InputError, match=message):
            only(data, "bedgraph", column=column)


@pytest.mark.parametrize(
    "spellings",
    [
        ["NA", "nan", "-nan", "NaN", "N/A", ".", "null", "", "#N/A"],
        ["1", "1.0", "+1", "01", "1e0", "10e-1", "1.", "1E+000"],
        ["0", "-0", "0.0", "-0.000", "0e5"],
        ["1e-300", "0.1e-299", "1.0E-300"],
        ["inf", "Inf", "+infinity"],
        ["0.100000000000000006", "0.1000000000000000060", "1.00000000000000006e-1"],
    ],
)
def test_each_spelling_of_a_value_is_one_symbol(spellings):
    data = "".join(f"c\t{at}\t{at + 1}\t{x}\n" for at, x in enumerate([*spellings, "0.1"]))
    assert [length for _, length in only(data, "bedgraph")] == [len(spellings), 1]


def test_empty_intervals_get_a_notice():
    (notice,) = notices("c 0 2 1\nc 5 5 7\nd 3 3 1\n", "bedgraph")
    assert "2 empty intervals, the first on line 2" in notice


SYMBOLS = ["a", "bb", "é", "1", "1.0", "-2.50", "0.25", "007", "1e3", "-0", "nan", "", " ", "x y"]
SYMBOLS += [
    "123456789012345678",
    "0.1234567890123456",
    "1.",
    "3.10",
    "-0.0",
    "12345678901234.0",
    '"q"',
    '" 1"',
    '"2"',
    '"a,b"',
    '"i""j"',
]
COUNTS = ["3.0", "1e2", '"4"', " 5", "6 ", "0", "007"]
FAULTS = ["x", "-1", "1.000", "9e18", "9" * 18, '"1', ""]


def messy(form, rng):
    """Mostly plain rows, with every kind of odd one among them, and sometimes a fault."""
    odd, delimiter = rng.choice([0, 0.003, 0.2]), rng.choice(",;\t ")
    usual, lines, at = rng.sample(SYMBOLS[:7], rng.randint(2, 4)), [], 0
    for row in range(rng.randint(1, 400)):
        symbol = rng.choice(SYMBOLS if rng.random() < odd else usual)
        count = rng.choice(COUNTS) if rng.random() < odd else str(rng.randint(1, 30))
        count = rng.choice(FAULTS) if rng.random() < odd / 50 else count
        at += rng.choice([0, 0, 3] + [-1] * (rng.random() < odd / 20))
        step = rng.choice([0, 1, 1, 5, 5, 5])
        cells = {
            "uniq": [f"{count:>7} {symbol}"],
            "runs": [symbol * (len(symbol) == 1) or repr(symbol), f"^{count}" * (count != "2")],
            "bedgraph": [f"c{row // 90 % 4}", str(at), str(at := at + step), symbol],
        }.get(form, [str(row * 7 % 10), symbol, count])
        lines.append(
            {"runs": "", "bedgraph": "\t" if delimiter != " " else " "}.get(form, delimiter).join(
                cells
            )
        )
        lines += [rng.choice(["", "# note", "track name=x" * (form == "bedgraph")])] * (
            rng.random() < odd / 3
        )
    header = [delimiter.join(["id", "symbol", "length"])] * (form in ("table", "column"))
    return rng.choice(" \n" if form == "runs" else "\n").join(header + lines) + "\n"


def outcome(data, form, limits):
    options = {"column": {"column": "symbol"}, "table": {"columns": ("symbol", "length")}}.get(
        form, {}
    )
    with warnings.catch_warnings(record=True, action="always") as said:
        try:
            found = records(data, form.replace("column", "table"), limits=limits, **options)
        except InputError as error:
            return str(error)
    return repr(found), [str(notice.message) for notice in said]


@pytest.mark.parametrize("form", ["table", "column", "uniq", "bedgraph", "runs"])
def test_the_scanner_reads_as_the_slow_way_does(form, monkeypatch, way):
    scanned, good = [], 0
    for module in (rows, written_runs):
        monkeypatch.setattr(
            module,
            "scan",
            lambda *x, scan=rows.scan if module is rows else written_runs.scan: (
                scanned.append(scan(*x)) or scanned[-1]
            ),
        )
    count = 250 if way == "compiled" else 25
    for seed in range(count):
        rng = random.Random(seed)
        data, limits = messy(form, rng), Limits(runs=rng.choice([10**6] * 5 + [70]))
        monkeypatch.setattr(source, "CHUNK", rng.choice([700, 1 << 20]))
        found = []
        for by_hand in (10**9, 1):
            monkeypatch.setattr(rows, "_BY_HAND", by_hand)
            monkeypatch.setattr(written_runs, "_SCAN_FROM", by_hand)
            found.append(outcome(data, form, limits))
        assert found[0] == found[1], seed
        good += isinstance(found[0], tuple)
    assert good > count / 3
    assert sum(part.columns.shape[1] for part in scanned) > 40 * count


def test_many_different_symbols():
    pairs = [(f"w{at}" if at % 3 else at / 8 + 0.0625, 1 + at % 4) for at in range(100_000)]
    data = "symbol,length\n" + "".join(f"{symbol},{length}\n" for symbol, length in pairs)
    assert only(data) == pairs
    words = Runs.from_pairs(pairs[1::3])
    assert only(str(words), "runs") == list(words.pairs())


def test_intervals_in_any_order_over_many_lines():
    lines = [f"c\t{2 * at}\t{2 * at + 1}\t{at % 7 + 1}\n" for at in range(40_000)]
    expected = only("".join(lines), "bedgraph")
    assert len(expected) == 79_999
    random.Random(0).shuffle(lines)
    assert only("".join(lines), "bedgraph") == expected
    with pytest.raises(InputError, match="line 40001: the interval 10 to 12 overlaps"):
        only("".join(lines) + "c\t10\t12\t1\n", "bedgraph")

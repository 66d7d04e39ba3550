"""One column of a table as a sequence, by name or by number."""

import math

import pandas as pd
import pytest

from helpers import only, sequence
from small_files import LEVELS, STATES, rows, table
from unbordered import InputError

FRAME = pd.DataFrame({"load": [7, 8, 9, 6], "level": LEVELS})


def test_one_column_may_have_blanks_in_it():
    assert sequence("full name\nJo Bo\nAl Ma\n", "full name") == ["Jo Bo", "Al Ma"]
    assert sequence("state\nnot up\nnot up\nup\n", "state") == ["not up", "not up", "up"]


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


def test_a_header_of_one_cell_means_one_column():
    assert sequence("load\n1,200\n1,300\n900\n", 1) == ["1,200", "1,300", 900]
    with pytest.raises(InputError, match="no column 2"):
        only("load\n1,200\n1,300\n", column=2)
    assert sequence("state\nnot up\nnot up\nup\n", 1, header=1) == ["not up", "not up", "up"]


@pytest.mark.parametrize("index", [True, False])
def test_what_pandas_writes(index):
    frame = pd.DataFrame({"state": STATES, "load": [5, None, 7, 5]})
    assert sequence(frame.to_csv(index=index), 1 + index) == STATES
    assert sequence(pd.Series([1, 1, 0, 1]).to_csv(), 2) == [1, 1, 0, 1]


@pytest.mark.parametrize(
    "data",
    [
        FRAME.to_string(),
        FRAME[["level"]].to_string(),
        FRAME.set_axis(list("abcd")).to_string(),
        table('"r{n}" 5 "{level}"', '"load" "level"\n'),
        table("{n},5,{level}", "load,level\n"),
        table("2025-03-04 10:00:0{n}  {level}", "time                 level\n"),
        table("Mar  4 10:00:0{n} {level} a b", "time level message\n"),
        table("2025-03-04 10:00:0{n} {level} a b", "date time level message\n"),
        table("1,5,{level},", "a,b,level\n"),
        table("{level}", "# the level\nlevel\n"),
    ],
)
def test_known_layouts_with_rows_wider_than_the_header(data):
    assert sequence(data, "level") == LEVELS


@pytest.mark.parametrize(
    ("data", "column"),
    [
        (table("Jo Bo {level}", "name level\n"), "level"),
        ("name level\nJo ok\nJo ok\nJo Bo slow\n", "level"),
        ("name level\n" + "Jo ok\n" * 999 + "Jo Bo slow\n", "level"),
        (table("Jo Bo {level} 5", "name level load\n"), "level"),
        (table("7,{n},{level}", "load,level\n"), "level"),
        (table("2025-03-04 10:00:0{n} {level}", "time level\n"), "time"),
        (table("{level} a b", "level message\n"), "message"),
    ],
)
def test_other_wider_rows_are_refused(data, column):
    with pytest.raises(InputError, match=r"line \d+: .*(cells|columns)"):
        only(data, column=column)


@pytest.mark.parametrize("name", ["# of visits", "#CHROM"])
def test_a_name_may_start_with_a_hash(name):
    assert sequence(f"{name},n\n" + rows("{state},{n}"), name) == STATES
    assert sequence(f"n\t{name}\n" + rows("{n}\t{state}"), name) == STATES
    assert only(f"{name},size\nup,2\n", columns=(name, "size")) == [("up", 2)]


def test_a_heading_that_is_a_number_is_told_its_column():
    data = "shop,2021\nmill,3\nquay,1\n"
    with pytest.raises(InputError, match=r"use --column 2$"):
        only(data, column=2021)
    assert sequence(data, 2, header=1) == [3, 1]


def test_empty_rows_between_others():
    assert sequence("t,x\n1,a\n,\n\n2,b\n3,a\n", "x") == ["a", "b", "a"]
    for data in "x\n1\n\n2\n", "x,y\n5,1\n,\n2,1\n":
        with pytest.raises(InputError, match="empty line 3"):
            only(data, column="x")
    assert math.isnan(sequence("x\n1\nnan\n2\n", "x")[1])


@pytest.mark.parametrize(
    ("data", "flags", "line"),
    [
        (
            table("{n},{level}", "time,level\n"),
            "--column 2",
            "column 2 (level) of 4 rows, split at commas, after 1 header row",
        ),
        (
            table("{n} {level}", "# one\n# two\n") * 100,
            "--column 2",
            "column 2 of 400 rows, split at blanks, with no header, "
            "leaving out line 1 and 199 others",
        ),
        (
            "n\tvalue\n" + "3\ta\n2\tb\n" * 500 + "\n",
            "",
            "symbols from column 2 (value) and lengths from column 1 (n) of 1,000 rows, "
            "split at tabs, after 1 header row, leaving out line 1002",
        ),
        (
            "chrom start end a b\nc 0 4 1 2\n",
            "--input bedgraph --column b",
            "values from column 5 (b) of 1 row, split at blanks, after 1 header row",
        ),
        (
            "# made by some tool\nc 0 4 1\n",
            "--input bedgraph",
            "values from column 4 of 1 row, split at blanks, with no header, leaving out line 1",
        ),
        (
            "# note\n3 a\n",
            "--input uniq",
            "the counts and lines of 1 row, with no header, leaving out line 1",
        ),
        ("x\x1b\n1\n", "--column 1", r"column 1 (x\x1b) of 1 row, after 1 header row"),
    ],
)
def test_one_line_says_what_was_read(messages, data, flags, line):
    assert messages(data, *flags.split()) == [line]
    assert messages(data, *flags.split(), "--quiet") == []

"""Delimiters and quotes, and what a cell stands for."""

import math

import pytest

from helpers import notices, only, output, records, sequence
from small_files import LEVELS, table
from unbordered import InputError, Runs

WEB_LOG = '192.0.2.{n} - - [04/Mar/2025:10:00:00 +0000] "GET / x" {level} "A (X11; B) (C, D)"'


@pytest.mark.parametrize("times", [1, 200])
def test_among_numbers_all_missing_values_are_one_symbol(times):
    cells = ["1", "NA", "", "#N/A", "null", "None", "nan", '""', "1e2", "100"] * times
    runs = only("t,v\n" + "".join(f"{at},{x}\n" for at, x in enumerate(cells)), column="v")
    assert repr(runs) == repr([(1, 1), (math.nan, 7), (100, 2)] * times)
    assert repr(only("value,n\n" + "".join(f"{x},1\n" for x in cells))) == repr(runs)


def test_among_words_a_cell_is_what_it_spells():
    cells = ["0E8", "0E9", "NA", "None", "0"] * 100 + ["2B4"]
    expected = [0 if cell == "0" else cell for cell in cells]
    assert sequence("id\n" + "\n".join(cells), "id") == only(" ".join(cells), "tokens") == expected
    assert only("0E8 0E9 0", "tokens") == [0, 0, 0]


@pytest.mark.parametrize("times", [1, 300])
@pytest.mark.parametrize("cell", ['"Hi" she said', '"open', '5" disk', '"a" or "b"'])
def test_a_quote_in_a_cell_between_tabs(cell, times):
    assert sequence("n\tx\n" + f"1\t{cell}\n2\tb\n" * times, "x") == [cell, "b"] * times
    assert sequence("x\tn\n" + f"{cell}\t1\nb\t2\n" * times, "x") == [cell, "b"] * times


def test_a_cell_of_several_lines_between_tabs_or_blanks():
    for delimiter in "\t ":
        data = 'n|x|y\n1|"a\nb"|5\n2|c|6\n'.replace("|", delimiter)
        assert sequence(data, "x") == ["a\nb", "c"]


@pytest.mark.parametrize("times", [1, 300])
def test_a_word_anywhere_keeps_the_spellings_of_numbers_apart(times):
    cells = ["3.1", "3.10", "3", "3.0", "3.", "+3", "0", "-0", "-0.0", "1234567890123.50"] * times
    numbers = [3.1, 3.1, 3, 3, 3, 3, 0, 0, 0, 1234567890123.5] * times
    spelt = [{"3.1": 3.1, "3": 3, "0": 0}.get(cell, cell) for cell in cells]
    for last, expected in [("7", [*numbers, 7]), ("latest", [*spelt, "latest"])]:
        lines = "\n".join([*cells, last])
        assert sequence(f"x\n{lines}", "x") == only(lines, "tokens") == expected
        runs = only("value,n\n" + lines.replace("\n", ",1\n") + ",1")
        assert runs == list(Runs.encode(expected).pairs())
    assert sequence("x;n\n3,1;1\n3,10;1\n3.1;1\nnew;1\n", "x") == ["3,1", "3,10", 3.1, "new"]


@pytest.mark.parametrize(
    ("row", "column", "split"),
    [
        ("2025-03-04T10:00:00,10{n} {level} step done", 2, "blanks"),
        ("2025-03-04 10:00:00,10{n} | {level} | step done", 2, "bars"),
        ("12:0{n} {level} started, at last", 2, "blanks"),
        ("x {n},5 {level}", 3, "blanks"),
        (WEB_LOG, 7, "blanks"),
        ("2025-03-04 10:00:0{n},{level}", 2, "commas"),
        ("2025-03-04 10:00:00,10{n},{level}", 3, "commas"),
        ("Jo Bo, {level}", 2, "commas"),
        ("{n},5;{level};2,5", 2, "semicolons"),
        ("a,b,c\t{level}", 2, "tabs"),
        ("{n}, {level}", 2, "commas"),
        ('"a b"\t{level}', 2, "tabs"),
        ('"a,b" {level}', 2, "blanks"),
    ],
)
def test_the_delimiter_depends_on_the_file_alone(messages, row, column, split):
    assert sequence(table(row), column) == LEVELS
    assert messages(table(row), "--column", column, "--quiet") == []
    for other in range(1, 9):
        (line,) = messages(table(row), "--column", other)
        assert f"split at {split}" in line


@pytest.mark.parametrize(
    ("row", "mark", "column"), [("{n},a;b,{level}", ",", 3), ("{n},8 {level} x", " ", 2)]
)
def test_two_delimiters_that_fit_alike_are_refused(row, mark, column):
    with pytest.raises(InputError, match=f"choose .*--delimiter '{mark}'"):
        only(table(row), column=column)
    assert sequence(table(row), column, delimiter=mark) == LEVELS


def test_a_named_delimiter():
    log = table("10:00:00,10{n} {level}")
    assert sequence(log, 1, delimiter=",") == ["10:00:00"] * 4
    assert notices(log, column=2, delimiter=" ") == []
    assert sequence(table("a b,c\t{level}"), 2, delimiter="tab") == LEVELS
    assert sequence(table("{n}:{level}") * 200, 2, delimiter=":") == LEVELS * 200
    assert only("value~n\na,b~3\n", delimiter="~") == [("a,b", 3)]
    track = '#c,s,e,v\n"c",0,4,1.5\n'
    assert records(track, "bedgraph", delimiter=",") == [("c", [(1.5, 4)])]
    for delimiter in ("", ",,", "x", '"', "§"):
        with pytest.raises(InputError, match="a delimiter is"):
            only("a", delimiter=delimiter)
    with pytest.raises(InputError, match="--delimiter is for table"):
        only(">a\nAC\n", delimiter=",")
    assert "a b" in output("find", "--text", "a b:1", "--column", 1, "--delimiter", ":")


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

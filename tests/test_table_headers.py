"""The top of a table: titles, headers, comments, and files joined end to end."""

import tracemalloc

import pytest

from helpers import only, sequence
from small_files import LEVELS, STATES, rows, table
from unbordered import InputError
from unbordered.formats import source
from work import lines_run


@pytest.mark.parametrize("times", [1, 100])
@pytest.mark.parametrize(
    ("top", "row", "bottom"),
    [
        ("", "{n},{state}", ""),
        ("", "web,{state}", ""),
        ("", "web{n},{state}", ""),
        ("date,state\n", "03/0{load}/2025,{state}", ""),
        ("date;state\n", "{n}. März 2025;{state}", ""),
        ("date\tstate\n", "Mar {n}, 2025\t{state}", ""),
        ("cost,state\n", "${load},{state}", ""),
        (",state\n", "{n},{state}", ""),
        ("Load report,,\n,,\ntime,state,load\n", "{n},{state},{load}", ""),
        ("Report\nExported,2025-03-04\n\ntime,state,load\n", "{n},{state},{load}", ""),
        ("Report\n", "web,{state}", ""),
        ("Report\n", "{n},{state}", ""),
        ("time,state\n", "{n},{state}", ",\n" * 1000),
        ("time,state\n", "{n},{state}", "# done, at last\n"),
    ],
)
def test_what_a_file_makes_plain_is_read(top, row, bottom, times):
    assert sequence(top + rows(row, times) + bottom, 2) == STATES * times


@pytest.mark.parametrize("missing", ["None", "NULL", "N/A", "", "-"])
def test_a_first_row_with_a_missing_value_is_data(missing):
    assert sequence(f"web,up,{missing}\n" + rows("web,{state},{load}"), 2) == ["up", *STATES]


@pytest.mark.parametrize("times", [1, 100])
@pytest.mark.parametrize(
    ("top", "row", "column"),
    [
        ("host,state\n", "web,{state}", 2),
        ("# made today\nhost,state\n", "web,{state}", 2),
        ("#host,state\n", "web,{state}", 2),
        ("state\n", "{state}", 1),
        ("state,2023,2024\n", "{state},{load},{load}", 1),
        ("state,2024\n", "{state},{load}", 1),
        ("0,1,2\n", "{load},{load},{state}", 3),
        (",state\n", "x{n},{state}", 2),
        ("time,state,load\ns,,kW\n", "{n},{state},{load}", "state"),
        ("time,state,load\n,,%\n", "{n},{state},{load}", 2),
        ("time,state,load\ns,-,kW\n", "{n},{state},{load}", 2),
    ],
)
def test_a_doubtful_header_is_refused_and_the_advice_is_right(top, row, column, times):
    data, count = top + rows(row, times), top.count("\n")
    with pytest.raises(InputError, match=f"--header {count} if the data start below"):
        only(data, column=column)
    assert sequence(data, column, header=count) == STATES * times


def test_the_number_of_header_rows_is_believed():
    data = "time,state\n" + rows("{n},{state}")
    assert sequence(data, 2, header=0) == ["state", *STATES]
    assert sequence(data, 2, header=3) == sequence(data, "state", header=3) == STATES[2:]
    assert sequence('"the\nhost",state\n' + rows("web,{state}"), 2, header=1) == STATES
    assert sequence("x\n" * 300 + data, "state", header=301) == STATES
    assert only("5,5\na,3\nb,2\n", "table", header=1) == [("a", 3), ("b", 2)]
    assert only("5,5\n7,3\n", columns=(1, 2), header=1) == [(7, 3)]
    assert only("c 0 1 9\nc 0 2 5\n", "bedgraph", header=1) == [(5, 2)]
    for header in 0, 1:
        with pytest.raises(InputError, match="no header has the column"):
            only("Title\n" + data, column="state", header=header)
    with pytest.raises(InputError, match="--header is for table"):
        only(">a\nAC\n", header=1)
    with pytest.raises(InputError, match="at least 0"):
        only(data, header=-1)


@pytest.mark.parametrize("column", [2, "state"])
@pytest.mark.parametrize("below", ["", rows("{n},{state}")])
def test_data_above_the_header_is_refused(column, below):
    with pytest.raises(InputError, match=r"line \d"):
        only(rows("{n},{state}") + "time,state\n" + below, column=column)


def test_rows_that_start_as_comments_do():
    assert sequence("cell\n" + "#\n" * 500 + ".\n# note\n##\n", "cell") == [*"#" * 500, ".", "##"]
    assert sequence("item,n\nb,4\n" + "# of cases,1\n" * 500, "n") == [4, *[1] * 500]
    assert only("value,n\nb,4\n# of cases,1\n# so far, so good\n") == [("b", 4), ("# of cases", 1)]
    data = "item,state\nb,ok\n# of cases,down\n# so far, so good\n# a note,\n"
    assert sequence(data, "state") == ["ok", "down"]
    assert sequence("x\n1\n#DIV/0!\n#5\n2\n", "x") == [1, "#DIV/0!", 2]
    assert only("value,n\n1,4\n#,1\n0,2\n") == [(1, 4), ("#", 1), (0, 2)]
    assert sequence('item,state\nb,ok\n"# of cases",down\n', "state") == ["ok", "down"]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("#ff0000,x\n#00ff00,b\nred,a\n", ["x", "b", "a"]),
        ("#ff0000,a\n#00ff00,b\n", ["a", "b"]),
        ("#made by me\n#tag,a\nred,a\n", ["a", "a"]),
        ("#one,x\nred,a\n#two,b\n", ["x", "a", "b"]),
        ("#tag,3\nred,4\n", [3, 4]),
        ("#name,load\nred,5\n", [5]),
        ("#0,a\n1,a\n2,b\n", ["a", "b"]),
        ("#version 2\nred 4\n", [4]),
    ],
)
def test_rows_that_start_with_a_hash(data, expected):
    assert sequence(data, 2) == expected


@pytest.mark.parametrize("times", [1, 100])
@pytest.mark.parametrize(
    "header",
    ["state,2015_wins,2016_wins", "state,0-9,10-19", "state,score,2024 rank", "state,1st,%"],
)
def test_names_may_start_with_digits(header, times):
    assert sequence(f"{header}\n" + rows("{state},{load},{n}", times), 1) == STATES * times


def test_a_header_is_told_by_any_column_of_figures():
    assert sequence("id,2023,2024,state\n" + rows("{n},{load},{load},{state}"), 4) == STATES
    assert sequence("state,lat,1/22/20,1/23/20\n" + rows("{state},0.5,{n},{n}"), 1) == STATES
    wide = "state," + "x," * 40 + "load\n" + rows("{state}," + "y," * 40 + "{load}")
    assert sequence(wide, 1) == STATES


@pytest.mark.parametrize("column", [1, 2, 3])
def test_short_first_rows_are_no_titles(column):
    data = "boot,done\nmount,over\n" + rows("read,{state},{load}")
    with pytest.raises(InputError, match=r"line 1 .*--header 0"):
        only(data, column=column)
    assert sequence(data, 2, header=0) == ["done", "over", *STATES]
    assert sequence(data.replace("done", "ok"), 2) == ["ok", "over", *STATES]


@pytest.mark.parametrize(
    "data",
    [
        table("{n};{level};1,5", "sep=;\nt;level;x\n"),
        table("{n},5:{level}", '"sep=:"\nt:level\n'),
        table("| {n} | {level} |", "A title\n\n| load | level |\n|:--|--:|\n"),
        table("a | {level}", "name | level\n--- | ---\n"),
        table("| a | {level} |", "+---+---+\n| x | level |\n+---+---+\n") + "+---+---+\n",
        table("a     {level}", "name  level\n----  -----\n"),
        table("{n},5 {level}", "load level\n"),
        table("2025-03-04 10:00:0{n},{level}", "Sensor log\ntime,level\n"),
        table("{n},{level}", "#time,level\n"),
        table("{n} {level}", "My title\n\ntime level\n"),
    ],
)
@pytest.mark.parametrize("column", [2, "level"])
def test_headers_and_rules_are_no_symbols(data, column):
    assert sequence(data, column) == LEVELS


@pytest.mark.parametrize(
    "part",
    [
        table("{n},{level}", "time,level\n"),
        table("{n};{level}", "\ufeffsep=;\ntime;level\n"),
        table("{n} {level}", "\ufefftime level\n"),
        table("|{n}|{level}|", "|time|level|\n|---|---|\n"),
    ],
)
def test_files_joined_end_to_end(part):
    data = part + (part + part.split("\n", 3)[3] * 100) * 3
    for column, values in [("level", {"ok", "slow"}), (2, {"ok", "slow"}), (1, {1, 2, 3, 4})]:
        assert set(sequence(data, column)) == values


def test_a_row_that_recurs_is_no_header():
    assert sequence("up,x\ndown,\nup,x\n", 1) == ["up", "down", "up"]


def test_a_repeated_header_in_other_readers():
    assert only("value,n\na,3\nvalue,n\nb,2\n") == [("a", 3), ("b", 2)]
    assert only("x,y\n7,3\nx,y\n5,2\n", columns=(1, 2)) == [(7, 3), (5, 2)]
    assert only("| value | n |\n|---|---|\n| a | 3 |\n") == [("a", 3)]
    track = "chrom start end x\nc 0 1 5\nchrom start end x\nc 1 2 6\n"
    assert only(track, "bedgraph") == [(5, 1), (6, 1)]
    assert sequence("x\n1\nx\n2\n", "x") == [1, 2]


@pytest.mark.parametrize("line", ["# level\n", "#level\n", "\n"])
def test_work_is_linear_in_what_stands_above_a_table(line):
    def work(count):
        data = line * count + table("{n},{level}", "time,level\n")
        assert sequence(data, "level") == LEVELS
        return lines_run(lambda: sequence(data, "level"))

    assert work(3000) < 11 * work(300)


@pytest.mark.parametrize("line", ["\n", " \n# a note\n"])
def test_what_stands_above_a_table_is_not_held(monkeypatch, line):
    monkeypatch.setattr(source, "CHUNK", 1 << 12)
    data = ("A title\n" + line * 50_000 + "value,n\na,3\n").encode()
    assert only("value,n\na,3\n", "table") == [("a", 3)]  # Imports are not to be counted.
    tracemalloc.start()
    try:
        assert only(data, "table") == [("a", 3)]
        assert tracemalloc.get_traced_memory()[1] < 400_000
    finally:
        tracemalloc.stop()
    with pytest.raises(InputError, match=f"line {len(data.splitlines()) + 1}:"):
        only(data + b"b,x\n", "table")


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

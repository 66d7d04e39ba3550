"""Where reading must guess: delimiters, headers, lists and advice; and how it says so."""

import io
import json
import re
import shlex
import tarfile
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest

from benchmarks.linear import FORMS, _file
from helpers import command, complaint, notices, only, output, records, sequence
from unbordered import InputError, Limits
from unbordered.formats import source
from unbordered.formats.preview import Preview
from unbordered.formats.unread import unread_text
from work import lines_run

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

LEVELS = ["ok", "ok", "slow", "ok"]


def table(row, top=""):
    """Four rows: `row` with a number from 1 and a level filled in."""
    return top + "".join(row.format(n=n, level=x) + "\n" for n, x in enumerate(LEVELS, 1))


@pytest.fixture
def said(tmp_path, monkeypatch):
    """The lines on standard error when a file `t` holds these data."""
    monkeypatch.chdir(tmp_path)

    def run(data, *flags):
        (tmp_path / "t").write_text(data)
        err = command("find", "t", *flags)[2]
        return [line.removeprefix("unbordered: t: ") for line in err.splitlines()]

    return run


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
def test_one_line_says_what_was_read(said, data, flags, line):
    assert said(data, *flags.split()) == [line]
    assert said(data, *flags.split(), "--quiet") == []


WEB_LOG = '192.0.2.{n} - - [04/Mar/2025:10:00:00 +0000] "GET / x" {level} "A (X11; B) (C, D)"'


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
def test_the_delimiter_depends_on_the_file_alone(said, row, column, split):
    assert sequence(table(row), column) == LEVELS
    assert said(table(row), "--column", column, "--quiet") == []
    for other in range(1, 9):
        (line,) = said(table(row), "--column", other)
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


FRAME = pd.DataFrame({"load": [7, 8, 9, 6], "level": LEVELS})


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


def test_one_column_may_have_blanks_in_it():
    assert sequence("full name\nJo Bo\nAl Ma\n", "full name") == ["Jo Bo", "Al Ma"]
    assert sequence("state\nnot up\nnot up\nup\n", "state") == ["not up", "not up", "up"]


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


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        *((x, [0, 1, 1]) for x in ("(0, 1, 1)", "[0 1 1]", "[0. 1.\n 1.]", "{0, 1, 1}")),
        *((x, [0, 1, 1]) for x in ("c(0L, 1L, 1L)", " [1] 0 1\n [3] 1\n", "Out[2]= {0, 1, 1}")),
        (repr(np.array([0, 1, 1], np.int8)), [0, 1, 1]),
        (repr(list(np.array([0, 1, 1]))), [0, 1, 1]),
        (repr(np.array(["a b", "c"])), ["a b", "c"]),
        (repr(["it's", "1", 1, "\n", b"a"]), ["it's", "1", 1, "\n", b"a"]),
        ("[1e-05, 1, 2]", [1e-05, 1, 2]),
        ("[1, None, True]", [1, "None", "True"]),
        ('[1] "a" "b"', ["a", "b"]),
        ("[1] up down\nLevels: down up\n", ["up", "down"]),
        ("{a, b, 1.*^-5}", ["a", "b", 1e-05]),
        ("(5,)", [5]),
        pytest.param(repr(["a, b", "c"] * 20_000), ["a, b", "c"] * 20_000, id="long"),
    ],
)
def test_a_printed_list_is_a_list(printed, expected):
    assert only(printed) == expected


@pytest.mark.parametrize("text", ["(see above)", "[1] Smith, a paper", "(()())", "[0110]", "{}"])
def test_brackets_alone_make_no_list(text):
    assert only(text) == text


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        (str(np.arange(2000)), "left out"),
        (repr(np.arange(2000)), "left out"),
        ('[1] 1 2\n [ reached getOption("max.print") ]', "line 2"),
        ("[('a', 3), ('b', 2)]", "list of lists"),
        ("{{0, 1}, {1, 0}}", "list of lists"),
        pytest.param("(" + "0, " * 40_000, "never closed", id="long"),
    ],
)
def test_a_list_that_is_not_all_there_or_not_flat_is_refused(printed, cause):
    with pytest.raises(InputError, match=cause):
        only(printed)


@pytest.mark.parametrize("row", ['"c"\t"{0}"\t"{1}"\t"{0}"\n', '"c" {0} {1} "{0}"\n'])
def test_a_quoted_bedgraph(row):
    data = "".join(row.format(at, at + 1) for at in range(600))
    assert records(data, "bedgraph") == [("c", [(at, 1) for at in range(600)])]


@pytest.mark.parametrize(
    ("data", "form"),
    [("a b c d\n", "bedgraph"), ("# a\n", "fasta"), ("\n", "fastq"), ("[]", "coco")],
)
def test_no_record_gets_a_notice(data, form):
    assert "no record" in notices(data, form)[-1]


@pytest.mark.parametrize(
    "data",
    ["5,2\n7,1\n", "a,1.5\nb,2.5\n", "3\ta\n2\tb\n", "1 9 5 3\n1 2 4 7\n", "3a2b" * 20_000],
    ids=lambda data: data[:20],
)
def test_a_suggested_flag_reads_the_file(said, data):
    flags = shlex.split(re.search(r"choose (\S+ \S+) or", said(data)[0])[1])
    assert json.loads(output("find", "t", *flags, "--output", "json"))["length"] > 0


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("1\t10\t30\tgeneA\t5\n1\t20\t40\tgeneB\t7\n", "line 2: .*overlaps"),
        ("c 10 30 1\nc 20 40 2\n", "line 2: .*overlaps"),
        ("> you wrote this\nto me@example.org\n", "FASTA, but line 2"),
    ],
)
def test_a_flag_that_would_fail_is_not_suggested(said, data, cause):
    (refusal,) = said(data)
    assert re.search(cause, refusal)
    assert re.findall(r"--input (\w+)", refusal) == ["text"]


def test_containers_are_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "zip", "w") as archive:
        archive.writestr("a.fa", ">a\nAC\n")
    with tarfile.open(tmp_path / "tar", "w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.fa"), io.BytesIO())
    pyarrow.parquet.write_table(pa.table({"x": [1]}), tmp_path / "Parquet")
    (tmp_path / "2bit").write_bytes(0x1A412743.to_bytes(4, "little") + bytes(12))
    for name in ("zip", "tar", "Parquet", "2bit"):
        assert f"this is a {name} " in complaint("find", tmp_path / name)
    assert only("PAR1 is a gene") == "PAR1 is a gene"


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


@pytest.mark.parametrize("comments", ["# " * 5000, "#  \n" * 5000], ids=["wide", "many"])
def test_a_near_miss_of_an_image_is_text(comments):
    """A pattern that backtracks would never finish on these."""
    text = f"P1 is near.\n{comments}\nSo is this."
    assert only(text) == text
    assert unread_text(Preview(source.source_of(f"P1\n{comments}\nx", Limits()))) is None


@pytest.mark.filterwarnings("ignore:.*comments")
def test_comments_before_numbers_are_skipped_however_many_there_are():
    comments = "# a note\n" * 200_000
    assert only(comments + "1 2 3", "tokens") == [1, 2, 3]
    assert len(only(comments + "one two", "tokens")) == 600_002


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ("@SQ\tSN:c\tLN:9\nr\t0\tc\t1\t60\t2M\t*\t0\t0\tAC\t+I\n", "SAM"),
        ("r\t0\tc\t1\t60\t2M\t*\t0\t0\tAC\tII\n" * 2, "SAM"),
        ("track type=wiggle_0\nvariableStep chrom=c\n1 2\n3 2\n", "wiggle"),
        ("##fileformat=VCFv4.2\nc\t1\t.\tA\tC\n", "VCF"),
        ("c\tx\tgene\t1\t9\t.\t+\t.\tID=g\n" * 2, "GFF"),
        ("#C a blinker\nx = 3, y = 1\n3o!\n", "Life"),
        ("2o$2o!\n", "Life"),
        ("Run Length Encoding\n  lengths: int 2\n  values : num 1\n", "R's"),
        (">r\n40 40 9\n>s\n12 12\n", "quality"),
    ],
)
def test_a_format_with_no_reader_is_refused_by_name(data, name):
    with pytest.raises(InputError, match=f"{name}.*--input text"):
        only(data, name="x.rle" if name == "Life" else None)
    assert only(data, "text") == data[:-1]


@pytest.mark.parametrize("form", FORMS, ids=lambda form: f"{form.format} {form.name}")
def test_each_form_that_the_benchmarks_time_is_read_as_its_format(form):
    data, options = _file(form, rows=16), {"name": form.file, **(form.options or {})}
    assert records(data, **options) == records(data, **{**options, "format": form.format})


@pytest.mark.parametrize("delimiter", ",\t;|")
def test_a_table_whose_header_fills_the_preview_gets_advice_that_reads_it(delimiter):
    rows = ["symbol", "length"] + ["unused"] * 10_000, ["a", "3"] + ["z"] * 10_000
    data = "".join(delimiter.join(row) + "\n" for row in rows)
    with pytest.raises(InputError, match="--input table"):
        only(data)
    assert only(data, format="table") == [("a", 3)]
    with pytest.raises(InputError, match=r"--input text$"):
        only(delimiter.join(["up", "down", "up"]))

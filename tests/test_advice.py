"""Follows each message that suggests a flag or a call, and expects the right answer.

Advice on regions is followed in test_regions.py, and that on extras in .ci/check-install.
"""

import io
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import naive
import unbordered as u
from helpers import command, complaint, notices, only, output
from unbordered import InputError, Runs

THUE_MORSE = u.words.thue_morse(300)
FOLDED = "".join(f"{THUE_MORSE[at : at + 60]}\n" for at in range(0, 300, 60))
NUMBERED = "run,first,size\n1,u,2\n2,d,3\n3,u,1\n"
MARKER = "00011010110011111111110000011101"
SYNC = "1110101110010000"
LOG = "3,8 a\n0,2 b\n8,9 a\n"


def saved(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


# A file and its content, the first flags, the advice, the flags that follow it, and what the user
# meant: a text, or one for each record. With no flags to follow it, the advice itself is typed.
FLAGS = [
    ("a", FOLDED, "", "--input joined", "", THUE_MORSE),
    ("a", "acgt acgt\r\naac\r\n", "", "--input joined", "", "acgtacgtaac"),
    ("a", "aab\nabab\n", "", "--input lines", "", ["aab", "abab"]),
    ("a", "a b.\nc\n", "", "--input text", "", "a b.\nc"),
    ("a", "   10101\n   11100\n   01\n", "", "--input joined", "", "101011110001"),
    ("a", "0110\n1001\n", "", "--input joined", "", "01101001"),
    ("a", "0110\n1001\n", "", "--input lines", "", ["0110", "1001"]),
    ("a", "0 1 1 0\n1 0\n", "", "--input joined", "", "011010"),
    ("a.csv", "0110\n1001\n", "", "--input joined", "", "01101001"),
    ("a.fa", FOLDED, "", "--input joined", "", THUE_MORSE),
    ("a.fa", "ACA\nGG\n", "", "--input lines", "", ["ACA", "GG"]),
    ("a", f"{MARKER}\n", "--input bits", "--input joined", "", MARKER),
    ("a", "0xEB90\n", "", "--input text", "", "0xEB90"),
    ("a", "0xEB\n0x90\n0xEB\n", "", "--input tokens", "", "aba"),
    ("a", "0x1F 2\n0x2F 1\n", "", "--input table", "", "aab"),
    ("a.bin", b"\1\2\1", "", "--input bytes", "", "aba"),
    ("a.bin", b"\x1a\xcf\xfc\x1d", "", "--input bits", "", MARKER),
    ("a", b"\1\2\1", "", "--input text", "", "aba"),
    ("a", b"\xff\1\xff", "", "--input bytes", "", "aba"),
    ("a", b"PK\3\4PK", "", "--input bytes", "", "abcdab"),
    ("a", b"\xe9a\xe9\n", "", "--encoding", "--encoding latin-1", "éaé"),
    ("a", "abaab".encode("utf-16-le"), "", "--encoding utf-16-le", "", "abaab"),
    ("a", b">\xe9\nACA\n", "", "--encoding", "--encoding latin-1", "ACA"),
    ("a", "a3b2\n", "", "--input runs", "", "aaabb"),
    ("a", "a3b2\n", "", "--input text", "", "a3b2"),
    ("a", "a^3 b\n", "", "--input text", "", "a^3 b"),
    ("a", "[0 1 0]\n", "", "--input text", "", "[0 1 0]"),
    ("a.bg", "c,0,2,5\nc,2,3,7\n", "", "--delimiter ','", "", "aab"),
    ("a.bg", "c;0;2;0.5\nc;2;3;0.7\n", "", "--delimiter ';'", "", "aab"),
    ("a", "12 7 12\n", "", "--input tokens", "", "aba"),
    ("a", "  2 a\n  1 b\n", "", "--input uniq", "", "aab"),
    ("a", "c 0 2 5\nc 2 3 7\n", "", "--input bedgraph", "", "aab"),
    ("a", "c 0 2 5\nc 2 4 7\n", "--column 4", "--input table", "--column 4 --input table", "ab"),
    ("a.bg", "c 0 2 5 1\nc 2 3 5 2\n", "", "--column", "--column 5", "aab"),
    ("a.bg", "c 0 2 5 1\nc 2 3 5 2\n", "--column x", "its number", "--column 5", "aab"),
    ("a", "a 2\nb 1\n", "", "--input table", "", "aab"),
    ("a", "7 2\n5 1\n", "", "--columns 1,2", "", "aab"),
    ("a", "2 7\n1 5\n", "", "symbols, then the lengths", "--columns 2,1", "a" * 2 + "b"),
    ("a", "0 5\n1 7\n2 5\n", "", "--column 2", "", "aba"),
    ("a", "1 7 2\n2 5 3\n3 7 1\n", "", "--columns 2,3", "", "aabbba"),
    ("a.csv", NUMBERED, "", "--columns SYMBOL,LENGTH", "--columns first,size", "uudddu"),
    ("a.csv", NUMBERED, "", "by number from 1", "--columns 2,3", "uudddu"),
    ("a.csv", NUMBERED, "", "--column 2", "", "udu"),
    ("a.csv", "x,y\na,2\nb,1\n", "", "--columns SYMBOL,LENGTH", "--columns x,y", "aab"),
    ("a.csv", "x,y\na,2\nb,1\n", "", "--column NAME", "--column x", "ab"),
    ("a.csv", "1,0,1,1\n", "", "--input tokens", "", "abaa"),
    ("a.csv", "level\n5\n7\n5\n", "", "--column 1", "", "aba"),
    ("a.csv", "state\nup\nup\ndown\n", "--column 1", "--header 1", "--column 1 --header 1", "aab"),
    ("a.csv", "idle\nup\nup\n", "--column 1", "--header 0", "--column 1 --header 0", "abb"),
    (
        "a.csv",
        "t,x\ns,kW\n1,5\n2,6\n3,5\n",
        "--column x",
        "--header 2",
        "--column x --header 2",
        "aba",
    ),
    ("a.csv", "x\na\nx\na\n", "--column x", "--header 1", "--column x --header 1", "aba"),
    ("a.csv", "Version,3\nvalue,n\na,2\nb,1\n", "", "--header 2", "", "aab"),
    ("a.csv", "n,value\n1,0\n2,1\n3,1\n", "", "--column 2", "", "abb"),
    ("a.csv", "n,value\n1,0\n2,1\n3,0\n", "", "--columns 2,1", "", "abbaaa"),
    ("a.csv", "start,n,value\n0,2,a\n7,1,b\n", "", "--columns 3,2", "", "aab"),
    ("a.csv", "sample,n,value\nx,2,a\ny,1,b\n", "", "--columns 3,2", "", "aab"),
    ("a", '{"start": [0, 7], "n": [2, 1], "value": [5, 6]}', "", "--columns value,n", "", "aab"),
    (
        "a.csv",
        "name\nA, B\nA, C\nA, B\n",
        "--column 1",
        "--delimiter tab",
        "--column 1 --delimiter tab --header 1",
        "aba",
    ),
    ("a.bed", "c 0 2 x 5 +\nc 2 3 y 6 +\n", "", "--column 5", "", "aab"),
    ("a", "t,x\n1,a\n2,a\n3,b\n", "", "--column 2", "", "aab"),
    ("a", "t,x,y\n1,a,p\n2,a,p\n3,b,p\n", "", "--column NAME", "--column x", "aab"),
    ("a", "x|y\na|2\nb|1\n", "", "--columns SYMBOL,LENGTH", "--columns x,y", "aab"),
    ("a", "up\nup\ndown\n", "", "--column 1", "", "aab"),
    ("a", "a b a\n", "", "--input tokens", "", "aba"),
    ("a", "a b a\n", "", "--input text", "", "a b a"),
    ("a", "# w\nabaab\n", "", "--input lines", "--input lines --record a:2", "abaab"),
    (
        "a",
        "##fileformat=VCF\nc\t1\tA\nc\t2\tA\nc\t3\tG\n",
        "",
        "--column NUMBER",
        "--column 3",
        "aab",
    ),
    ("a", b"a\0b\0a", "--input text", "--encoding utf-8", "--input text --encoding utf-8", "a.b.a"),
    ("a.csv", "value,n,count\na,9,2\nb,9,1\n", "", "--columns", "--columns 1,3", "aab"),
    ("a.csv", "x,x\n1,5\n1,7\n", "--column x", "give a number", "--column 2", "ab"),
    ("a.csv", "x,y\n1,5\n1,7\n", "--column z", "its number", "--column 2", "ab"),
    ("a", LOG, "--column 2", "--delimiter ' '", "--column 2 --delimiter ' '", "aba"),
    ("a", LOG, "--column 2", "--delimiter ','", "--column 2 --delimiter ','", "abc"),
    ("a", '[{"k": "a", "w": 2}, {"k": "b", "w": 1}]', "", "--columns", "--columns k,w", "aab"),
    ("a", '{"k": "a", "w": 2}\n{"k": "b", "w": 1}', "", "--column NAME", "--column k", "ab"),
    ("a", '{"k": ["a", "b"], "w": [2, 1]}', "", "--columns", "--columns k,w", "aab"),
    ("a", '{"k": ["a", "b"], "w": [2, 1]}', "", "--column NAME", "--column k", "ab"),
    ("a", '{"k": 1}', "", "--input text", "", '{"k": 1}'),
    ("a", '[{"value": 1, "n": 9, "count": 2}]', "", "by number", "--columns 1,3", "aa"),
    ("a.runs", "a b a", "--max-runs 2", "--max-runs", "--max-runs 3", "aba"),
    ("a.runs", "a^10 b", "--max-digits 1", "--max-digits", "--max-digits 2", "a" * 10 + "b"),
    ("a.runs", "((ab)^2)^1", "--max-nesting 1", "--max-nesting", "--max-nesting 2", "abab"),
    (
        "a",
        "ab \n\n\na",
        "--input joined --max-size 6",
        "--max-size",
        "--input joined --max-size 7",
        "aba",
    ),
    ("a", "abaab", "--max-size 4", "--max-size", "--max-size 5", "abaab"),
]


@pytest.mark.parametrize(("name", "data", "first", "advice", "then", "meant"), FLAGS)
def test_flags_for_reading(name, data, first, advice, then, meant):
    Path(name).write_bytes(data.encode() if isinstance(data, str) else data)
    assert advice in command("find", name, *shlex.split(first))[2]
    lines = output("find", name, "--output", "json", *shlex.split(then or advice)).splitlines()
    found = [(x["length"], x["runs"], x["longest"], x["starts"]) for x in map(json.loads, lines)]
    texts = [meant] if isinstance(meant, str) else meant
    assert found == [(len(x), len(naive.runs(x)), *naive.longest(x)) for x in texts]


def test_printed_pairs_are_written_again_by_json_dumps():
    pairs = [(2, 5), (8, 1), (2, 3)]
    Path("a").write_text(str(pairs))
    said = complaint("find", "a")
    assert "json.dumps" in said and "--input" not in said
    assert only(json.dumps(pairs)) == pairs


def test_a_value_that_starts_with_a_dash():
    status, _, said = command("find", "--text", "-+-")
    (advice,) = re.findall(r"--text=\S+", said)
    assert (status, output("find", advice, "--output", "bed")) == (2, "text\t0\t2\ntext\t1\t3\n")
    assert "--out=" in command("find", "--text", "a", "-o", "-x")[2]


def test_columns_is_named_only_where_there_could_be_runs():
    for data in ("n,level\n1,ok\n2,ok\n3,no\n", "n,a,b\n1,x,y\n2,x,y\n3,x,z\n"):
        Path("a.csv").write_text(data)
        assert "--columns" not in complaint("find", "a.csv")


def test_joined_leaves_out_all_white_space_and_is_never_guessed(monkeypatch):
    monkeypatch.setattr("unbordered.formats.source.CHUNK", 5)
    assert only("\ufeff é\u00a0a\t\r\n\n😀b\u2003é\r#\n", "joined") == "éa😀bé#"
    assert only(" \n", "joined") == ""
    with pytest.raises(InputError, match="--input joined"):
        only("ab\nba\n")
    Path("a").write_text("# x\nab\nba\n")
    assert "joined" not in complaint("find", "a")


@pytest.mark.parametrize(
    "typed", [MARKER, " 0001 1010\n", "0x1ACFFC1D\n", "0x1a, 0XCF", "1a cf", "DEADBEEF", "0b01"]
)
def test_bits_that_were_typed_are_refused(typed):
    said = complaint("find", "--text", typed, "--input", "bits")
    assert "write the bits as 0 and 1, and use --input joined" in said
    assert [len(only(x, "bits")) for x in (b"01\x02", b" \n", b"0xg", b"abba")] == [24, 16, 24, 32]


@pytest.mark.parametrize(
    ("typed", "bits"),
    [
        *((x, SYNC) for x in ("0xEB90", "0Xeb90", "0xEB_90", "0xEB 90", r"\xeb\x90")),
        *((x, SYNC) for x in ("0xEB 0x90", "0xEB, 0x90,", "0xEB\n0x90\n", " 0xEB90  # sync")),
        *((x, SYNC) for x in (f"0b{SYNC}", "0B11101011 0b1001_0000", "0b11101011 10010000")),
        ("0x1ACFFC1D", MARKER),
        ("0x0b01", "0000101100000001"),
        ("0x3f", "00111111"),  # It is also run text.
    ],
)
def test_a_numeral_is_refused_with_its_bits(typed, bits):
    Path("a").write_text(typed)
    for given in (["--text", typed], ["a"]):
        said = complaint("info", *given)
        advice = re.search(r"as in (--text \d+), or use --input text", said)[1].split()
        assert advice == ["--text", bits]
    found = json.loads(output("info", *advice, "--output", "json"))
    assert (found["length"], found["longest"]) == (len(bits), naive.longest(bits)[0])
    assert bits != SYNC or found["borders"] == []


@pytest.mark.parametrize("typed", ["0x" + "EB90" * 50_000, "0xEB, " * 50_000], ids=["one", "many"])
def test_long_hex_is_refused_with_an_example(typed):
    with pytest.raises(InputError, match="as in 00011010 for 0x1A, "):
        only(typed)


@pytest.mark.parametrize("word", ["deadbeef", "0110", "EB90EB", "0xygen", "0xEB90 is a marker"])
def test_a_word_that_is_no_numeral_stays_a_word(word):
    assert only(word) == word
    assert json.loads(output("info", "--text", word, "--output", "json"))["length"] == len(word)


@pytest.mark.parametrize("rows", [1, 4, 5, 6])
def test_a_row_that_reads_as_a_run_is_no_title(rows):
    data = "a,3\n" * rows + "value,count\nb,1\na,2\n"
    for column in None, "value", 1:
        with pytest.raises(InputError, match=f"line 1 could be data.*--header {rows + 1}"):
            only(data, "table", column=column)
    assert only(data, "table", header=rows + 1) == [("b", 1), ("a", 2)]
    assert notices("Counts, by state\n" * rows + "value,count\nb,1\n", "table") == []


RUN_TABLES = [
    pd.DataFrame({"value": [1, 0, 1], "len": [10, 2, 10]}),
    pl.DataFrame({"value": [1, 0, 1], "len": [10, 2, 10]}),
    pl.Series([1] * 10 + [0] * 2 + [1] * 10).rle(),
    pl.Series(list("a" * 10 + "bb" + "a" * 10)).rle(),
    pa.table({"value": [1, 0, 1], "len": [10, 2, 10]}),
]


@pytest.mark.parametrize("table", RUN_TABLES, ids=lambda table: type(table).__module__)
def test_a_table_of_values_and_lengths(table):
    with pytest.raises(InputError, match=r"Runs\(symbols=\.\.\., lengths=\.\.\.\)"):
        u.longest_unbordered(table)
    columns = table.struct if isinstance(table, pl.Series) else table
    assert u.longest_unbordered(Runs(symbols=columns["value"], lengths=columns["len"])).length == 12


def test_arrays_and_lists_of_two_dimensions():
    image, pairs = np.array([[1, 1], [0, 1]]), [[1, 10], [0, 2], [1, 10]]
    with pytest.raises(InputError, match=r"if each cell is a symbol, use numpy\.ravel"):
        u.period(image)
    assert (u.period(np.ravel(image)), u.borders(np.ravel(image, "F"))) == (3, [range(1, 2)])
    with pytest.raises(TypeError, match=r"Runs\(symbols=.*use a tuple"):
        u.period(pairs)
    assert u.period(list(map(tuple, pairs))) == 2
    with pytest.raises(InputError, match=r"header symbol,length, or .* numpy\.ravel"):
        only(saved(np.array(pairs)))
    assert only("symbol,length\n1,10\n0,2\n1,10\n") == list(map(tuple, pairs))
    assert only(saved(np.ravel(image))) == [1, 1, 0, 1]


HUGE = Runs.parse("a^1e15 b a^5")
# A call that is refused, its advice, a call that follows that, and the right answer.
CALLS = [
    (lambda: Runs("aab"), "Runs.encode", lambda: str(Runs.encode("aab")), "a^2 b"),
    (lambda: list(HUGE), ".pairs()", lambda: list(HUGE.pairs())[1:], [("b", 1), ("a", 5)]),
    (HUGE.decode, "decode a slice", lambda: HUGE[-7:].decode(), "abaaaaa"),
    (
        lambda: u.longest_unbordered_array(HUGE),
        'at="runs"',
        lambda: u.longest_unbordered_array(HUGE, at="runs").tolist(),
        [10**15 + 1, 6, 1],
    ),
    (
        lambda: u.longest_unbordered_windows(HUGE, 5),
        "a larger step",
        lambda: u.longest_unbordered_windows(HUGE, 5, 10**15).tolist(),
        [1, 5],
    ),
    (
        lambda: u.border_array(HUGE),
        "longest_border(text[:k])",
        lambda: u.longest_border(HUGE[: 10**15 + 3]),
        2,
    ),
    (
        lambda: u.longest_unbordered_many("aab"),
        "use longest_unbordered",
        lambda: u.longest_unbordered("aab").length,
        3,
    ),
    (
        lambda: u.longest_unbordered_many(io.BytesIO(b"aba\nb\n")),
        'read(path, "lines")',
        lambda: [
            x.length for x in u.longest_unbordered_many(u.read(io.BytesIO(b"aba\nb\n"), "lines"))
        ],
        [2, 1],
    ),
    (
        lambda: u.longest_unbordered_many({"x": "aab"}),
        "pass its values",
        lambda: [x.length for x in u.longest_unbordered_many({"x": "aab"}.values())],
        [3],
    ),
    (
        lambda: u.longest_unbordered(u.read(io.BytesIO(b">x\nAAC\n"))),
        "longest_unbordered(next(read(path)))",
        lambda: u.longest_unbordered(next(u.read(io.BytesIO(b">x\nAAC\n")))).length,
        3,
    ),
    (
        lambda: u.FactorIndex("010").find(Runs.parse("0^1")),
        "'0'^1",
        lambda: u.FactorIndex("010").find(Runs.parse("'0'^1")).tolist(),
        [0, 2],
    ),
    (lambda: Runs.parse("a^3 - b"), "-^1", lambda: Runs.parse("a^3 -^1 b").decode(), "aaa-b"),
    (lambda: Runs.parse("a)"), "quote it", lambda: Runs.parse("a')'").decode(), "a)"),
    (lambda: u.survey(63, 1), "samples=", lambda: u.survey(63, 1, samples=2).mean, 1),
]


@pytest.mark.parametrize(("refused", "advice", "followed", "expected"), CALLS)
def test_calls(refused, advice, followed, expected):
    with pytest.raises((InputError, TypeError), match=re.escape(advice)):
        refused()
    assert followed() == expected


# The first call, its advice, the call that follows that, and how the right output ends.
COMMANDS = [
    ("find --text a^2b", "choose --runs", "find --runs a^2b --output bed", "runs\t0\t3\n"),
    ("array --runs a^1e15b", "--at runs", "array --runs a^1e15b --at runs", "000\t1\n"),
    (
        "find --runs a^1e15b --output fasta",
        "--output bed",
        "find --runs a^1e15b --output bed",
        f"\t0\t{10**15 + 1}\n",
    ),
    (
        "find --runs a^1e15 --output bed",
        "--limit K",
        "find --runs a^1e15 --output bed --limit 1001",
        "\t1000\t1001\n",
    ),
    (
        "generate assous-pouzet 1e15",
        "--output runs",
        "generate assous-pouzet 1e15 --output runs",
        f" a^{10**15}\n",
    ),
    ("generate morphism 5", "a=ab,b=a", "generate morphism 5 --rules a=ab,b=a", "abaab\n"),
    ("generate sturmian 4", "2,1", "generate sturmian 4 --directives 2,1", "aaba\n"),
    ("windows a.fa --size 2", "--skip N", "windows a.fa --size 2 --skip N", "t\nx\t2\t4\t2\n"),
    ("find a.fa -o bed", "--output bed", "find a.fa --output bed", "x\t0\t4\n"),
]


@pytest.mark.parametrize(("first", "advice", "then", "ending"), COMMANDS)
def test_commands(first, advice, then, ending):
    Path("a.fa").write_text(">x\nNNAC\n")
    assert advice in command(*first.split())[2]
    assert output(*then.split()).endswith(ending)


def test_zstd_is_compressed():
    assert command("find", "--text", "aab", "--output", "bed", "-o", "a.bed.zstd") == (0, "", "")
    assert Path("a.bed.zstd").read_bytes().startswith(b"\x28\xb5\x2f\xfd")
    assert next(u.read("a.bed.zstd", "text")).text == "text\t0\t3"


@pytest.mark.parametrize("top", ["", "# one\n# two\n"])
@pytest.mark.parametrize(
    ("data", "runs"),
    [
        ("a,3\nb,2\n", [3, 2]),
        ("3 a\n2 b\n", [3, 2]),
        ("1 0 3 5\n1 3 5 6\n", [3, 2]),
        ("c\t0\t3\t5\t1\nc\t3\t5\t6\t1\n", [3, 2]),
        ("0 7\n1 7\n2 7\n3 1\n4 1\n", [3, 2]),
        ("n,term\n1,7\n2,7\n3,7\n4,1\n5,1\n", [3, 2]),
        ("7 7 7 1 1\n", [3, 2]),
        ("a3b2\n", [3, 2]),
        ("a:3,b:2\n", [3, 2]),
    ],
)
def test_advice_leads_to_the_right_answer(tmp_path, top, data, runs):
    (tmp_path / "a").write_text(top + data)
    advice = re.search(r"choose (\S+ \S+) or", complaint("find", tmp_path / "a"))[1]
    found = json.loads(output("find", tmp_path / "a", *advice.split(), "--output", "json"))
    assert (found["length"], found["runs"]) == (sum(runs), len(runs))

"""An untidy file gives the result of the clean one, and a doubtful one is refused."""

import io
import json
import math

import pandas as pd
import pytest

from helpers import command, complaint, only, output, records, sequence
from unbordered import InputError, Runs, read
from unbordered.formats import source
from work import lines_run

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

STATES = ["ok", "ok", "down", "ok"]


def rows(row, times=1):
    """`row` with a number from 1, a state and a load filled in."""
    states = enumerate(STATES * times, 1)
    return "".join(row.format(n=n, state=x, load=5 + n % 3) + "\n" for n, x in states)


@pytest.mark.parametrize("before", ["", "  ", "\n\n\t", "\ufeff", "\r"])
@pytest.mark.parametrize("after", ["", " \n", "\r\n\r\n", "\r", "\u00a0\n \n"])
def test_white_space_around_one_line_is_no_part_of_it(before, after):
    for word in "abaababa", "0110", "to be or not":
        assert only(before + word + after) == word


def test_the_format_text_keeps_white_space():
    assert only(" ab \n\n", "text") == " ab \n"


@pytest.mark.parametrize(
    "prose",
    [
        "It rained, and we stayed in.\nThen it cleared, at last.\n\nWe went out, late.",
        "Roses are red,\nViolets are blue,\nSugar is sweet,\nSo are you.",
        "to be or not to be\nthat is the question",
        "\tAn indented line here.\n\tAnd another of them.",
        "# Notes\n\nFirst we looked at 3 words.\nThen at 4.",
        "Chapter One\n===========\n\nWe went out by the\nlane",
        "1. Buy some milk\n2. Go home\n3. Sleep well tonight",
        "int x = 1;\nint y = 2;\nreturn x;",
        "春眠不觉晓\uff0c\n处处闻啼鸟。",
        "Hello,\nworld.",
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_prose_reads_with_its_line_ends(prose, line_end):
    assert only(f"{prose}\n".replace("\n", line_end)) == prose


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        ("abaab\nabaab\nab\n", "--input joined"),
        ("+-+-\n-++-\n", "--input joined"),
        ("ab1ba\nb2aab\n", "--input joined"),
        ("GATTACAGAT GATTACAGAT\nGATTACAGAT GAT\n", "--input joined"),
        ("a b a a\nb a b\n", "--input joined"),
        pytest.param(("ab" * 600_000 + "\n") * 2, "--input joined", id="long lines"),
        ("# Fibonacci\nabaababa\n", "comment"),
        ("// a word\n0110\n", "comment"),
        ("abaababa\n# as printed\n", "comment"),
        ("abaababa  # Fibonacci\n", "comment"),
        ("The Fibonacci word:\nabaababa\n", "title"),
        ("a b a", "--input tokens"),
        ("a, b, a\n\n", "--input tokens"),
        ("+\t-\t+", "--input tokens"),
        ("up,down,up", "--input tokens"),
        ("a-b-a", "spaces for '-'"),
        ("a -> b -> a", "spaces for '->'"),
        ("0;1;0", "spaces for ';'"),
        (rows("{n},{state},{load}", 1), "--column"),
        ("A title\n" + rows("web;{state};x"), "--column"),
        (rows("web\t{state}"), "--column"),
        (rows("web {state}"), "--column"),
        (rows("Jo Bo, {state}, {load}"), "--column"),
        (rows("| web | {state} |"), "--column"),
        (
            "2025-03-04 10:00:00 INFO up\n" * 2 + "2025-03-04 10:00:01 WARN it is slow.\n",
            "--column",
        ),
        ("  2  8\n\none\nACGTACGT\ntwo\nACGTTCGT\n", "alignment"),
        ("one  ACGT-CGT\ntwo  ACGTTCGT\n", "alignment"),
        ("#mega\n!Title x;\n#one\nACGT\n", "MEGA"),
        ("PileUp\n\n  MSF: 4  Type: P  Check: 12 ..\n//\none MKVL\n", "MSF"),
    ],
)
def test_what_is_neither_a_word_nor_prose_is_refused(data, advice):
    with pytest.raises(InputError, match=advice) as refusal:
        only(data, name="x.txt")
    assert "--input text" in str(refusal.value)
    assert only(data, "text") == data.removesuffix("\n")


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("a b a", "--input tokens"),
        ("0 1 0", "--input tokens"),
        ("[0 1 0]", "--input tokens"),
        ("[0, 1, 0]", "--input json"),
        ("a3b2", "--input runs"),
        ("a^3 b^2", "--runs"),
        ("a³b²", "--runs"),
    ],
)
def test_typed_text_is_refused_as_a_file_is(text, flag):
    assert flag in complaint("find", "--text", text)
    found = output("find", "--text", text, "--input", "text", "--output", "json")
    assert json.loads(found)["length"] == len(text)


def test_typed_text_is_never_stripped():
    status, out, err = command("find", "--text", " abab ", "--output", "json")
    assert (status, json.loads(out)["length"], err) == (0, 6, "")


def test_coordinates_as_r_writes_them():
    assert only("c\t0\t1e+05\t1\nc\t1e+05\t1.5e+05\t2\n", name="x.bed") == [(1, 10**5), (2, 50_000)]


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


@pytest.mark.parametrize("times", [1, 1000])
@pytest.mark.parametrize(
    ("top", "row", "footer"),
    [
        ("t,state,load", "{n},{state},{load}", "Gesamt,,{total}"),
        ("t,state,load", "{n},{state},{load}", ",,{total}"),
        ("t,state,load", "{n},{state},{load}", "合计,x,{total}\nMittel,,{mean}\n,,\n"),
        ("t,state,load", "{n},{state},{load}", "Exporté le 4 mars,,"),
        ("state,load", "{state},{load}", "Summe,{total}"),
        ("state,load", "{state},{load}", "Moyenne,{mean}"),
        ("state,load", "{state},{load}", ",{total}"),
        ("state,load", "{state},{load}", "Total:,{total}\n\nEnde"),
        ("state,load,cost", "{state},{load},{load}", "Exported by hand"),
        ("t,state,load", "{n},{state},{load}", "4,Total,{total}"),
        ("t,state,load", "{n},{state},{load}", "Total,,{total}\nExported\n\n"),
        ("t,state", "{n},{state}", "Exported"),
        ("t state", "{n} {state}", "4 rows selected"),
        ("state", "{state}", "(4 Zeilen)"),
    ],
)
def test_a_total_a_mean_or_a_note_is_refused_by_its_line(top, row, footer, times):
    loads = sequence(rows("{load}", times), 1)
    footer = footer.format(total=sum(loads), mean=f"{sum(loads) / len(loads):.2f}")
    data, count = f"{top}\n{rows(row, times)}{footer}\n", footer.rstrip(",\n").count("\n") + 1
    with pytest.raises(InputError, match=rf"line {4 * times + 2}: .*--footer {count}\b"):
        only(data, column="state")
    assert sequence(data, "state", footer=count) == STATES * times


@pytest.mark.parametrize(
    "last", ["idle,9", "ok,", "not ready yet,6", "ok,24", "x,24", "x,", "x", "Total,9"]
)
def test_an_unusual_last_row_is_a_row(last):
    data = f"state,load\n{rows('{state},{load}')}{last}\n"
    assert sequence(data, "state") == [*STATES, last.split(",")[0]]


@pytest.mark.parametrize("times", [1, 1000])
@pytest.mark.parametrize("symbols", [("a", "b"), ("up", "down"), (0, 1)])
def test_the_total_of_runs(symbols, times):
    data = "n,value\n" + "3,{}\n1,{}\n".format(*symbols) * 2 * times
    for label in "Summe", "":
        with pytest.raises(InputError, match=f"line {4 * times + 2}: .*total"):
            only(f"{data}{8 * times},{label}\n")
    assert only(f"{data}{8 * times},{symbols[0]}\n")[-1] == (symbols[0], 8 * times)
    assert only(f"{data}{8 * times - 1},idle\n")[-1] == ("idle", 8 * times - 1)


@pytest.mark.parametrize("rest", ["Zwischensumme,8\na,1\n", "Mittel,2\n"])
def test_a_subtotal_or_a_mean_among_letters(rest):
    with pytest.raises(InputError, match="line 6"):
        only("value,n\n" + "a,3\nb,1\n" * 2 + rest)


def test_empty_rows_between_others():
    assert sequence("t,x\n1,a\n,\n\n2,b\n3,a\n", "x") == ["a", "b", "a"]
    for data in "x\n1\n\n2\n", "x,y\n5,1\n,\n2,1\n":
        with pytest.raises(InputError, match="empty line 3"):
            only(data, column="x")
    assert math.isnan(sequence("x\n1\nnan\n2\n", "x")[1])


def test_rows_that_start_as_comments_do():
    assert sequence("cell\n" + "#\n" * 500 + ".\n# note\n##\n", "cell") == [*"#" * 500, ".", "##"]
    assert sequence("item,n\nb,4\n" + "# of cases,1\n" * 500, "n") == [4, *[1] * 500]
    assert only("value,n\nb,4\n# of cases,1\n# so far, so good\n") == [("b", 4), ("# of cases", 1)]
    data = "item,state\nb,ok\n# of cases,down\n# so far, so good\n# a note,\n"
    assert sequence(data, "state") == ["ok", "down"]
    assert sequence("x\n1\n#DIV/0!\n#5\n2\n", "x") == [1, "#DIV/0!", 2]
    assert only("value,n\n1,4\n#,1\n0,2\n") == [(1, 4), ("#", 1), (0, 2)]
    assert sequence('item,state\nb,ok\n"# of cases",down\n', "state") == ["ok", "down"]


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


@pytest.mark.parametrize("count", [4, 2000])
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


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("c 0 4 peak1 5\n", "--column 5"),
        ("c 0 4 . 5\n", "--column 5"),
        ("c 0 4 1 5 +\n", "--column 5"),
        ("c 1 1 5\nd 3 3 5\n", "line 1: all the intervals are empty"),
        ("".join(f"c {n} {n + 1} 0{',0' * (n == 500)}\n" for n in range(600)), "line 501: .*comma"),
    ],
    ids=lambda x: x[:20],
)
def test_tracks_that_are_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        next(iter(records(data, "bedgraph")))


def test_tracks_that_are_read():
    assert records("c 1 1 5\nd 0 3 on\n", "bedgraph") == [("c", [(0, 1)]), ("d", [("on", 3)])]


@pytest.fixture(params=[7, 1 << 20])
def chunk(request, monkeypatch):
    monkeypatch.setattr(source, "CHUNK", request.param)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (">h\nGGGAAACCC\n(((...)))\n", "line 3: .*dot-bracket"),
        (">h\nGGGAAACCC\n(((...))) ( -1.20)\n", "line 3: .*dot-bracket"),
        (">h\nAAAA\n.... (  0.00)\n", "line 3: .*dot-bracket"),
        (">h\nAAAA\n....\n>i\nAC\n", "line 3: .*dot-bracket"),
        (">a\nACGT\n--\n>b\nTTGA\n", "line 3: .*--no-group-separator"),
        (">a\nAC-T\n--\n>b\nTT-A\n--\n>c\nTTGA\n", "line 3: .*grep"),
        (">a\nACGT\n--\n>b\nTTGATT\n", "line 3: .*grep"),
        (">a\nacgt\n!mkvl\n", "line 3: .*comment or letters"),
        ("ACGT\n>b\nAC\n", "line 1: .*add a line such as >name"),
        ("A title\nacgt acgt\n>b\nAC\n", "line 2: .*no header"),
    ],
)
def test_what_must_not_join_a_sequence_or_be_lost(data, cause):
    with pytest.raises(InputError, match=cause):
        records(data, "fasta")


@pytest.mark.usefixtures("chunk")
@pytest.mark.parametrize(
    ("data", "sequences"),
    [
        (">a\nACGT\n--\n>b\nTTGA\n--\n>c\nTTGA\nAC\n", ["ACGT--", "TTGA--", "TTGAAC"]),
        (">a\nAC\n--\nGT\n>b\n--\n--", ["AC--GT", "----"]),
        (">a\nACGT--\n>b\nAC..\n....\n>c\nAC..\n", ["ACGT--", "AC......", "AC.."]),
        (">a\n!!GAT\n!ac\n!note\n! see above\n!\n", ["!!GAT!AC!"]),
        ("!!NA_SEQUENCE 1.0\n>a\nAC\n", ["AC"]),
    ],
)
def test_gaps_and_frameshifts_are_letters(data, sequences):
    assert [text for _, text in records(data, "fasta")] == sequences


@pytest.mark.parametrize("chunk_size", [5, 1 << 20])
@pytest.mark.parametrize("ending", ["", "\n", "\n\n,\n\n"])
def test_the_number_of_footer_rows_is_believed(monkeypatch, chunk_size, ending):
    monkeypatch.setattr(source, "CHUNK", chunk_size)
    lines = ["a,3", "b,2", "", "a,3", "Total,8"]
    for count in [*range(8), 10**30]:
        kept = [line.split(",") for line in lines[: max(len(lines) - count, 0)] if line]
        found = only("value,n\n" + "\n".join(lines) + ending, "table", footer=count)
        assert found == [(symbol, int(length)) for symbol, length in kept]


def test_a_footer_is_never_parsed():
    assert sequence('t,x\n1,a\n2,b\nsee "the, notes\n"open', "x", footer=2) == ["a", "b"]
    psql = " state \n-------\n ok\n ok\n down\n ok\n(4 rows)\n\n"
    assert sequence(psql, "state", footer=1) == sequence(psql, 1, footer=1) == STATES
    with pytest.raises(InputError, match="--footer is for table"):
        only(">a\nAC\nGT\n", footer=1)
    with pytest.raises(InputError, match="at least 0"):
        only("t,x\n1,a\n", footer=-1)


@pytest.mark.parametrize(
    ("data", "column", "expected"),
    [
        ("rain\n0\n1\n0\n1\n0\n0\n2\n", "rain", [0, 1, 0, 1, 0, 0, 2]),
        ("day,rain\n1,0\n2,1\n3,0\n4,1\n5,2\n", "rain", [0, 1, 0, 1, 2]),
        ("a,b,c\n0,0,0\n1,10,5\n2,20,10\n3,30,15\n", "a", [0, 1, 2, 3]),
        ("chrom,call\n1,up\n2,no\n2,no\nMT,up\n", "call", ["up", "no", "no", "up"]),
        ("site,t\nNorth,10.2\nEast,14.1\nWest,12.15\n", "site", ["North", "East", "West"]),
        ("day,a,b\n2025-01-01,5,1\n2025-01-02,7,1\n2025-01-03,,\n", "b", [1, 1, math.nan]),
    ],
)
def test_one_sign_of_a_footer_is_chance(data, column, expected):
    assert repr(sequence(data, column)) == repr(expected)


def test_a_last_run_may_be_as_long_as_all_others():
    runs = [("exon", 100), ("intron", 200), ("utr", 300)]
    assert only("exon,100\nintron,200\nutr,300\n", "table") == runs


def test_a_mean_that_is_no_length_names_the_flag():
    data = "value,n\na,3\nb,2\na,3\nMean,2.67\n"
    with pytest.raises(InputError, match=r"line 5: .*--footer 1"):
        only(data)
    assert only(data, footer=1) == [("a", 3), ("b", 2), ("a", 3)]
    with pytest.raises(InputError, match=r"not a whole number$"):
        only(data, footer=0)


@pytest.mark.parametrize("count", [3, 3000])
@pytest.mark.parametrize("footer", ["Total\t{0}\t{0}\t{0}", "Sum\t\t\t{0}", "(3 rows)"])
def test_the_total_of_a_track_is_no_chromosome(footer, count):
    data = "".join(f"c\t{at}\t{at + 1}\t1\n" for at in range(count)) + footer.format(count)
    with pytest.raises(InputError, match=f"line {count + 1}: .*--footer 1"):
        next(read(io.BytesIO(data.encode()), "bedgraph"))
    assert records(data, footer=1) == [("c", [(1, count)])]
    assert len(records("c 0 5 1\nc 5 9 2\nTotal 5 14 3\n", "bedgraph", footer=0)) == 2


@pytest.mark.parametrize("names", [("chr1", "chr2"), ("1", "1"), ("scaffold_7", "scaffold_7")])
def test_what_bedtools_pipes_is_a_track(names):
    data = "{}\t0\t5\t1\n{}\t5\t9\t2.5\n".format(*names)
    assert records(data) == records(data, "bedgraph")


def test_prose_that_quotes_a_track_line_is_prose():
    prose = "It needs a first line, like this:\n\ntrack type=bedGraph name=x\n\nThen come the rows."
    assert only(prose) == prose


@pytest.mark.parametrize(
    ("form", "top"),
    [
        ("bedgraph", ""),
        ("bedgraph", "c 0 1 1\n"),
        ("uniq", ""),
        ("table", ""),
        ("table", "a,1\n" * 300),
    ],
    ids=lambda x: x[:8],
)
@pytest.mark.parametrize("line", ["# a note of four words\n", "# note\n\n"])
def test_endless_comments_are_passed_in_bulk(form, top, line):
    def work(count):
        data = top + line * count
        return lines_run(lambda: records(data, form))

    work(1)
    assert work(20_000) < 1.2 * work(2000)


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

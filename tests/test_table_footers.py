"""The end of a table: totals, means and notes, and `--footer`."""

import math

import pytest

from helpers import only, sequence
from small_files import STATES, rows
from unbordered import InputError
from unbordered.formats import source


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
    data = "onset,n,state\n0,9,a\n9,3,b\n12,12,c\n24,24,d\n"
    assert only(data, columns=("state", "n")) == [("a", 9), ("b", 3), ("c", 12), ("d", 24)]


def test_a_mean_that_is_no_length_names_the_flag():
    data = "value,n\na,3\nb,2\na,3\nMean,2.67\n"
    with pytest.raises(InputError, match=r"line 5: .*--footer 1"):
        only(data)
    assert only(data, footer=1) == [("a", 3), ("b", 2), ("a", 3)]
    with pytest.raises(InputError, match=r"not a whole number$"):
        only(data, footer=0)

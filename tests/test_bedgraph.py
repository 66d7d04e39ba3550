"""bedGraph and BED."""

import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import notices, only, records
from unbordered import InputError, Runs, read


def test_coordinates_as_r_writes_them():
    assert only("c\t0\t1e+05\t1\nc\t1e+05\t1.5e+05\t2\n", name="x.bed") == [(1, 10**5), (2, 50_000)]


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


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_tracks_that_are_read():
    assert records("c 1 1 5\nd 0 3 on\n", "bedgraph") == [("c", [(0, 1)]), ("d", [("on", 3)])]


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


@pytest.mark.parametrize("row", ['"c"\t"{0}"\t"{1}"\t"{0}"\n', '"c" {0} {1} "{0}"\n'])
def test_a_quoted_bedgraph(row):
    data = "".join(row.format(at, at + 1) for at in range(600))
    assert records(data, "bedgraph") == [("c", [(at, 1) for at in range(600)])]


def test_bedgraph():
    data = "track type=bedGraph\n#c\nc1\t5\t7\t1.5\nc1\t2\t5\t1.50\n"
    data += "c1 9 1000000000000 0.0\nc2 0 1 -2\n"
    assert records(data) == [("c1", [(0, 2), (1.5, 5), (0, 10**12 - 7)]), ("c2", [(-2, 1)])]
    assert len(records(data + data)) == 4
    for more, message in [
        ("c2 0 5 1", "line 7: .*overlaps"),
        ("c1 0 1 1", "line 7: 'c1' comes again"),
        ("c2 5 4 1", "line 7: the end 4 is before"),
        ("c2 5 6", "line 7: .*not 3 fields"),
    ]:
        with pytest.raises(InputError, match=message):
            records(data + more)


@given(st.lists(st.tuples(st.integers(-2, 2), st.integers(1, 2**40)), max_size=20))
def test_bedgraph_round_trip(pairs):
    pairs, rows, at = [*pairs, (9, 1)], [], 0
    for value, length in pairs:
        rows += [f"c\t{at}\t{at + length}\t{value}\n"] * (value != 0)
        at += length
    assert only("".join(rows), "bedgraph") == list(Runs.from_pairs(pairs).pairs())


@pytest.mark.parametrize("chromosome", ["chr1", "1"])
@pytest.mark.parametrize("top", ["", "# a\n# b\n", "browser hide all\ntrack name=x\n"])
def test_mosdepth(chromosome, top):
    data = top + f"{chromosome}\t0\t4\t0\n{chromosome}\t4\t9\t2\n"
    assert records(data, name="s.per-base.bed.gz") == [(chromosome, [(0, 4), (2, 5)])]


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


def test_intervals_in_any_order_over_many_lines():
    lines = [f"c\t{2 * at}\t{2 * at + 1}\t{at % 7 + 1}\n" for at in range(40_000)]
    expected = only("".join(lines), "bedgraph")
    assert len(expected) == 79_999
    random.Random(0).shuffle(lines)
    assert only("".join(lines), "bedgraph") == expected
    with pytest.raises(InputError, match="line 40001: the interval 10 to 12 overlaps"):
        only("".join(lines) + "c\t10\t12\t1\n", "bedgraph")

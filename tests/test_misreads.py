"""Inputs that could be read wrongly, or only in part, without a word."""

import bz2
import gzip
import io
import json
import lzma
import re
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import workload
from Bio import SeqIO, bgzf
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import unbordered as u
from helpers import command, complaint, notices, only, output, pair, records
from unbordered import InputError, Limits, Runs
from unbordered.formats import source
from unbordered.runtime import memory

MASK = {"size": [2, 3], "counts": [2, 3, 1]}
MASK_RUNS = [(0, 2), (1, 3), (0, 1)]


def test_every_function_takes_a_record():
    for text in ("abaababa", Runs.parse("a^3 b a^2")):
        assert workload.functions(u.Record("name", text)) == workload.functions(text)
    assert "8 symbols" in u.plot(u.Record("name", "abaababa")).get_suptitle()


@pytest.mark.parametrize("texts", [{"x": "ab"}, pd.DataFrame({"x": ["ab"]}), u.Record("x", "ab")])
def test_many_refuses_what_would_give_its_names(texts):
    with pytest.raises(TypeError, match="iterable of texts"):
        u.longest_unbordered_many(texts)


@pytest.mark.parametrize("counts", [[2, 3, 1], "231", b"231", np.array([2, 0, 0, 3, 1])])
def test_a_mask_is_a_text(counts):
    mask = {"size": (2, 3), "counts": counts}
    assert workload.functions(mask) == workload.functions(Runs.from_pairs(MASK_RUNS))
    with pytest.raises(InputError, match="add up to 6, not to 2 x 4"):
        u.period(mask | {"size": [2, 4]})


@pytest.mark.parametrize(
    "make", [pl.Series, pa.array, lambda x: pa.chunked_array([x[:1], x[1:]], pa.int64())]
)
def test_columns_with_nulls_are_not_rounded(make):
    values = [2**53, None, 2**53 + 1]
    assert (u.longest_unbordered(make(values)).length, Runs.encode(make(values)).decode()) == (
        3,
        values,
    )


def test_other_columns_with_nulls():
    assert Runs.encode(pl.Series([1.5, None, float("nan"), float("nan")])).lengths.tolist() == [
        1,
        1,
        2,
    ]
    assert Runs.encode(pa.array([1, None, 2], pa.timestamp("ns"))).run_count == 3
    assert Runs.encode(pl.Series(["up", None, None])).decode() == ["up", None, None]
    assert Runs.encode(pa.array([None, None], pa.int8())).decode() == [None, None]


def test_run_end_encoded_arrays_are_not_expanded():
    big = 10**15
    array = pa.RunEndEncodedArray.from_arrays([big, big + 2, 3 * big], [2**53, None, 2**53 + 1])
    expected = Runs.from_pairs([(2**53, big), (None, 2), (2**53 + 1, 2 * big - 2)])
    for start, stop in [(0, 3 * big), (5, big + 1), (big + 1, 2 * big), (7, 7), (big, big + 2)]:
        assert Runs.encode(array[start:stop]) == expected[start:stop]
    assert Runs.encode(pa.chunked_array([array[3:], array[:9]])) == expected[3:] + expected[:9]
    assert u.longest_unbordered(array).length == 3 * big


def test_a_pattern_of_the_wrong_kind_is_refused():
    with pytest.raises(InputError, match="pattern has integers but the text has characters"):
        u.FactorIndex("0110").find(Runs.parse("0^1 1^2"))
    assert u.FactorIndex("0110").find(Runs.parse("'0'^1 '1'^2")).tolist() == [0]
    assert u.FactorIndex("0110").find("2").tolist() == []
    with pytest.warns(UserWarning, match="pattern has characters"):
        assert u.FactorIndex(b"0110").find("01").tolist() == []


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_later_streams_are_read_or_refused(compress):
    first, second = compress(b">a\nAC\n"), compress(b">b\n" + b"GT" * 500)
    for padding in (4, 100_000):
        assert len(records(first + bytes(padding) + second + bytes(padding))) == 2
    for at in (0, 5, len(second) // 2) if compress is not gzip.compress else (0, 20):
        with pytest.raises(InputError, match="damaged"):
            records(first + second[:at] + bytes([second[at] ^ 0x55]) + second[at + 1 :])


def test_bgzf_without_its_end_marker(tmp_path):
    with bgzf.BgzfWriter(tmp_path / "a") as file:
        file.write(b">a\nAC\n")
    data = (tmp_path / "a").read_bytes()
    assert notices(data) == []
    assert "end marker" in notices(data[:-28])[0]


def test_a_bad_record_says_that_the_rest_was_not_read():
    with pytest.raises(InputError, match=r"line 4: .*the rest of the file was not read"):
        records(">a\nAC\n>b\nA@C\n>c\nGG\n", "fasta")


def test_comments_and_long_headers_in_fasta(monkeypatch):
    assert records(">a\nAC\n!note\nGT\n") == [("a", "ACGT")]
    monkeypatch.setattr(source, "CHUNK", 16)
    assert records(">a " + "x" * 100_000 + "\nAC\n>" + "b" * 99, "fasta") == [
        ("a", "AC"),
        ("b" * 99, ""),
    ]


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
        ("Some prose,\nin two lines.\n", "plain text"),
        ("one line\n\n\n", "plain text"),
    ],
)
def test_falling_back_to_text_gets_a_notice(data, name):
    (notice,) = notices(data, name="x.rle" if name == "Life" else None)
    assert name in notice
    assert "as plain text" in notice
    assert notices(data, "text") == []


@pytest.mark.parametrize("top", ["", "# one\n# two\n"])
@pytest.mark.parametrize(
    ("data", "runs"),
    [
        ("a,3\nb,2\n", [3, 2]),
        ("3 a\n2 b\n", [3, 2]),
        ("1\t0\t3\t5\n1\t3\t5\t6\n", [3, 2]),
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


ROWS = [("first", "ACGTACGTAC" * 7), ("second", "ACGTTCGTAC" * 7)]


@pytest.mark.parametrize(
    "form",
    [
        "genbank",
        "embl",
        "clustal",
        "stockholm",
        "phylip",
        "phylip-relaxed",
        "phylip-sequential",
        "pir",
    ],
)
def test_what_biopython_writes_is_read(form):
    file = io.StringIO()
    notes = {"molecule_type": "DNA"}
    SeqIO.write(
        [SeqRecord(Seq(x), name, name, "a b", annotations=notes) for name, x in ROWS], file, form
    )
    assert records(file.getvalue()) == records(gzip.compress(file.getvalue().encode())) == ROWS
    with pytest.raises(InputError, match=r"line|PHYLIP"):
        records(
            file.getvalue()[: file.getvalue().upper().rindex("TAC") - 9] + "\n", form.split("-")[0]
        )


def test_an_embl_protein_is_not_swiss_prot():
    file = io.StringIO()
    SeqIO.write(
        SeqRecord(Seq("MKVLM"), "p", annotations={"molecule_type": "protein"}), file, "embl"
    )
    assert records(file.getvalue()) == [("p", "MKVLM")]


def test_swiss_prot():
    data = (
        "ID   X_HUMAN   Reviewed;   5 AA.\nAC   P00001;\nSQ   SEQUENCE   5 AA;  1 MW;  0 CRC64;\n"
    )
    assert records(data + "     MKVLM\n//\n") == [("P00001", "MKVLM")]


def test_without_biopython_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "Bio", None)
    (tmp_path / "a").write_text("CLUSTAL W\n\ns  AC\n")
    assert '".[bio]"' in complaint("find", tmp_path / "a")


def lines(*values):
    return "".join(json.dumps(value) + "\n" for value in values)


def test_json_lines():
    assert only(lines({"len": 2, "value": "a"}, {"len": 1, "value": None})) == [("a", 2), (None, 1)]
    assert only(lines(["a", 2], ["b", 1]), name="a.jsonl") == [("a", 2), ("b", 1)]
    assert records(lines([["a", 2]], [1, 0, 1])) == [
        ("stream:1", [("a", 2)]),
        ("stream:2", [1, 0, 1]),
    ]
    log = lines({"t": 1, "level": "up"}, {"level": "down"}, {"t": 3})
    assert only(log, column="level") == only(log, column=2) == ["up", "down", None]
    with pytest.raises(InputError, match="--column NAME"):
        only(log)
    with pytest.raises(InputError, match="line 3, column 1"):
        only(lines({"len": 2, "value": "a"}) * 2 + "oops\n")


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (lines({"id": 5, "segmentation": MASK}, MASK), ["5", "1"]),
        (
            lines({"annotations": [{"id": 1, "segmentations": [None, MASK, MASK]}]}),
            ["1/segmentations/1", "1/segmentations/2"],
        ),
        (lines({"video_id": "v", "masklet": [[MASK], [MASK]]}), ["0/masklet/0/0", "0/masklet/1/0"]),
        (
            lines({"annotations": [{"segmentation": MASK, "visible": MASK}], "extra": [MASK]}),
            ["0", "0/visible", "extra/0"],
        ),
        (lines([[MASK]]), ["0/0"]),
    ],
)
def test_masks_wherever_they_stand(data, names):
    assert records(data) == [(name, MASK_RUNS) for name in names]


def test_masks_in_packs_are_answered_as_single_ones(tmp_path):
    stripes = u.Runs.encode(u.words.fibonacci(20_000)).lengths.tolist()
    counts = [[2, 3, 1], [0, 6], [], [4], [1, 0, 2, 2], list(range(1, 1500))]
    for more in ([], [[10**17]], [stripes]):
        masks = [{"size": [1, sum(x)], "counts": x} for x in counts + more]
        (tmp_path / "a.json").write_text(json.dumps(masks))
        rows = [
            x.split("\t")
            for x in output("find", tmp_path / "a.json", "--output", "tsv").splitlines()[1:]
        ]
        for row, mask in zip(rows, masks, strict=True):
            result = u.longest_unbordered(mask)
            starts = ",".join(map(str, result.starts[:1000]))
            assert row[3:] == [str(result.length), str(result.count), starts, result.method]
        assert command("find", tmp_path / "a.json")[0] == 0
    assert pair(result) == pair(u.longest_unbordered(mask, "peel"))


def test_true_is_not_one():
    assert Runs.encode(only("[true, 1, false, 0, 0.0]")).lengths.tolist() == [1, 1, 1, 2]
    assert len(only('[[true, 1], [1, 1], ["true", 1]]')) == 3
    assert only("[true, false]") == [True, False]


@pytest.mark.parametrize(
    "data",
    [
        json.dumps([["a", 1], ["b", 1]] * 6),
        json.dumps({"symbols": ["a", "b"] * 6, "lengths": [1] * 12}),
        json.dumps([{"segmentation": {"size": [3, 4], "counts": [1] * 12}}]),
        lines(*[{"len": 1, "value": at} for at in range(12)]),
    ],
)
def test_too_many_runs_are_refused_before_the_json_is_loaded(data, monkeypatch):
    assert records(data, limits=Limits(runs=12))
    monkeypatch.delattr(json, "JSONDecoder")
    with pytest.raises(InputError, match="--max-runs"):
        records(data, limits=Limits(runs=11))


def test_many_small_masks_are_within_the_limit_on_runs():
    assert len(records(json.dumps([MASK] * 50), limits=Limits(runs=3))) == 50
    with pytest.raises(InputError, match=r"entry 0: .*--max-runs"):
        records(json.dumps(MASK | {"counts": "231"}), limits=Limits(runs=2))


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("0::/slurm/job/step", "slurm/job/memory.max"),
        ("7:cpu,memory:/a/b", "memory/a/memory.limit_in_bytes"),
    ],
)
def test_the_limit_of_a_nested_control_group(tmp_path, monkeypatch, line, file):
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text("100000000\n")
    (tmp_path / "own").write_text(line + "\n")
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    with pytest.raises(InputError, match=r"there is 0\.1 GB"):
        Runs.parse("a^2e8").decode()

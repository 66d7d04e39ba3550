"""What all formats share: detection, compression, limits and robustness."""

import bz2
import csv
import gzip
import io
import json
import lzma
import warnings

import pytest
from Bio import bgzf
from hypothesis import given, settings
from hypothesis import strategies as st
from xopen import xopen

from helpers import notices, only, records
from unbordered import InputError, Limits, Runs, read
from unbordered.formats.options import FORMATS
from unbordered.runtime import memory

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SAMPLES = {
    "text": "to be, or not\nto be\n",
    "fasta": ">a b\nACGT\nAC\n>c\nGG\n",
    "fastq": "@a\nACGT\n+\nIIII\n@b\nA\n+\nI\n",
    "runs": "a^3 b^{2}\n'x y'^1,000 0^2\n",
    "table": "symbol,length\na,3\nb,2\n",
    "bedgraph": "track type=bedGraph\nc 1 5 2\nc 7 8 1\n",
    "json": '[["a", 3], [null, 2]]',
    "coco": '[{"image_id": 1, "segmentation": {"size": [2, 3], "counts": "231"}}]',
}


@pytest.mark.parametrize("form", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_formats_are_told_from_content(form, encoding, line_end):
    assert records(SAMPLES[form].replace("\n", line_end).encode(encoding)) == records(
        SAMPLES[form], form
    )


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abaababa",
        "0110100110",
        "Let x^2 = 4 and see.",
        "[note] hi",
        "@you hello",
        "room 101 is open",
    ],
)
def test_plain_text_stays_text(text):
    assert only(text) == text


@pytest.mark.parametrize(
    ("data", "flag"),
    [
        ("a3b2", "runs"),
        ("12W1B12W", "runs"),
        ("1 0 0 1", "tokens"),
        ("1 2 3 4", "tokens"),
        ("1,0,0,1\n", "tokens"),
        ("5\n5\n7\n", "tokens"),
        ("a,3\nb,2\n", "table"),
        ("3 a\n2 b\n", "uniq"),
        ("      3 a\n      2 b\n", "uniq"),
        ("c1 0 5 1\nc1 5 9 2\n", "bedgraph"),
        ("Jo\t30\t180\t75\nAl\t25\t170\t60\n", "bedgraph"),
        ("Title\n>x\nACGT\n", "fasta"),
        ("> you wrote this\nand I reply, at length.\n", "fasta"),
        ("\x89PNG\x01\x02\x03", "bytes"),
    ],
)
def test_two_readings_are_refused_and_the_flag_is_named(data, flag):
    with pytest.raises(InputError, match=f"--input {flag}"):
        records(data)
    assert only(data, "text") == data.removesuffix("\n")


def test_extensions_settle_what_content_cannot():
    assert only("a3b2", name="x.RLE") == only("a,3\nb,2", name="x.csv.gz") == [("a", 3), ("b", 2)]
    assert records("c 0 5 1", name="x.bedGraph") == [("c", [(1, 5)])]
    assert records("", name="x.fa") == []
    assert records(SAMPLES["fastq"], name="x.fa") == records(SAMPLES["fastq"], "fastq")


def test_what_is_worth_knowing_gets_a_notice():
    with pytest.warns(UserWarning, match="line ends included"):
        records("Some prose,\nin two lines.\n")
    with pytest.warns(UserWarning, match="is empty"):
        records("", "fasta")
    with pytest.warns(UserWarning, match="read as runs.*--input text"):
        records("a^3 b^2")


def zstd(data):
    stream = io.BytesIO()
    stream.close = lambda: None
    with xopen(stream, "wb", format="zst", threads=0) as file:
        file.write(data)
    return stream.getvalue()


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress, zstd])
def test_compression(compress):
    for sample in SAMPLES.values():
        assert records(compress(sample.encode())) == records(sample)
    assert only(compress(b"ab") + compress(b"cd")) == "abcd"
    assert only(compress(b"ab" * 2**20), "bytes") == b"ab" * 2**20
    packed = compress(b">x\n" + bytes(range(65, 91)) * 500)
    for size in range(12, len(packed)):
        with pytest.raises(InputError, match="truncated"):
            records(packed[:size])


def test_records_before_a_fault_come_out():
    found = read(io.BytesIO(b"@a\nAC\n+\nII\n@b\nAC\n"))
    assert next(found) == ("a", "AC")
    with pytest.raises(InputError, match="stream: line 6"):
        next(found)


@pytest.mark.parametrize(
    ("limit", "form", "data"),
    [
        ("runs", "runs", "a b " * 6),
        ("runs", "table", "a,1\nb,1\n" * 6),
        ("runs", "uniq", "1 a\n1 b\n" * 6),
        ("runs", "bedgraph", "".join(f"c {at} {at + 1} {at}\n" for at in range(12))),
        ("runs", "json", json.dumps([["a", 1], ["b", 1]] * 6)),
        ("runs", "coco", json.dumps({"size": [3, 4], "counts": [1] * 12})),
        ("digits", "runs", "a^12345678901"),
        ("digits", "json", '[["12345678901234", 12345678901]]'),
        ("nesting", "coco", '{"annotations": [], "[[[": ' + "[" * 10 + "]" * 10 + "}"),
        *(("size", form, "abcdefghijklm") for form in ("text", "lines", "tokens", "bytes", "bits")),
        ("nesting", "coco", '{"annotations": [], "\\"[\\\\": ' + "[" * 10 + "]" * 10 + "}"),
        ("size", "fasta", ">a\nACGT\n\n\nAC\n"),
        ("size", "fasta", ">a\n;1\n;2\n;3\nA"),
        ("size", "fastq", "@a\nACG\n+\nIII"),
        ("size", "table", "a,1\nb,1\na,1\n"),
        ("size", "uniq", "1 a\n1 b\n1 a\n"),
        ("size", "bedgraph", "c 0 1 1\n" + "\n" * 12 + "d 0 1 1\n"),
    ],
)
def test_limits(limit, form, data):
    with pytest.raises(InputError, match=f"more than 10 .*--max-{limit}"):
        records(data, form, limits=Limits(**{limit: 10}))
    assert records(data, form, limits=Limits(**{limit: 13})) == records(data, form)


def test_bad_arguments(tmp_path):
    with pytest.raises(InputError, match="format must be one of"):
        read("x", "fast")
    for encoding in ("klingon", "hex"):
        with pytest.raises(InputError, match="not a known text encoding"):
            read("x", encoding=encoding)
    with pytest.raises(TypeError, match="binary file"):
        read(io.StringIO("ab"))
    with pytest.raises(FileNotFoundError):
        next(read(tmp_path / "missing"))


@st.composite
def damaged(draw):
    data = bytearray(draw(st.sampled_from([*SAMPLES.values(), "  3 a\n"])).encode())
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        scrap = st.binary(max_size=3) | st.sampled_from([bytes([x]) for x in b'\n\r\0",;-9e{[>@+ '])
        data[at : at + draw(st.integers(0, 6))] = draw(scrap)
    return bytes(data)


MARKS = [b"\x1f\x8b\x08", b"\xff\xfe", b"\x93NUMPY\1\0", b"\x28\xb5\x2f\xfd", b""]
MARKED = st.builds(bytes.__add__, st.sampled_from(MARKS), st.binary())


@pytest.mark.parametrize("form", [None, *FORMATS])
@settings(max_examples=250)
@given(data=damaged() | MARKED)
def test_any_bytes_give_records_or_an_input_error(form, data):
    try:
        with warnings.catch_warnings(action="ignore"):
            found = list(read(io.BytesIO(data), form))
    except InputError as error:
        assert str(error).startswith("stream: ")
        assert "\n" not in str(error)
    else:
        assert all(isinstance(name, str) and Runs.encode(text).length >= 0 for name, text in found)


NAME = st.text("ab>@é|", min_size=1, max_size=5)
READS = st.lists(st.tuples(NAME, st.text("ACGTN*", max_size=30)), max_size=5)
PAIRS = st.lists(
    st.tuples(st.text('ab,;"é\t', min_size=1, max_size=3).map("<{}>".format), st.integers(0, 2**55))
)


@given(READS, st.integers(1, 12))
def test_sequences_round_trip(reads, width):
    def wrapped(text):
        return "".join(text[at : at + width] + "\n" for at in range(0, len(text), width))

    assert records("".join(f">{name}\n{wrapped(x)}" for name, x in reads), "fasta") == reads
    data = "".join(f"@{name}\n{wrapped(x)}+\n{wrapped('@' * len(x))}" for name, x in reads)
    assert records(data, "fastq") == reads


@given(PAIRS, st.sampled_from(",;\t"))
def test_run_formats_round_trip(pairs, delimiter):
    runs, table = Runs.from_pairs(pairs), io.StringIO()
    csv.writer(table, delimiter=delimiter).writerows([("symbol", "length"), *pairs])
    for form, data in {
        "runs": str(runs),
        "table": table.getvalue(),
        "json": json.dumps(pairs),
        "uniq": "".join(f"{length:7} {symbol}\n" for symbol, length in pairs),
    }.items():
        assert list(only(data, form)) == list(runs.pairs())


@given(st.lists(st.tuples(st.integers(-2, 2), st.integers(1, 2**40)), max_size=20))
def test_bedgraph_round_trip(pairs):
    pairs, rows, at = [*pairs, (9, 1)], [], 0
    for value, length in pairs:
        rows += [f"c\t{at}\t{at + length}\t{value}\n"] * (value != 0)
        at += length
    assert only("".join(rows), "bedgraph") == list(Runs.from_pairs(pairs).pairs())


@given(st.lists(st.integers(0, 2**40), max_size=12))
def test_coco_round_trip(counts):
    string = ""
    for at, count in enumerate(counts):
        value = count - (counts[at - 2] if at > 2 else 0)
        while not -16 <= value < 16:
            string, value = string + chr(48 + 32 + value % 32), value >> 5
        string += chr(48 + value % 32)
    expected = Runs.from_pairs((at % 2, count) for at, count in enumerate(counts))
    assert only(json.dumps({"size": [1, sum(counts)], "counts": string}), "coco") == list(
        expected.pairs()
    )


@given(st.lists(st.text("abé😀", min_size=2, max_size=4) | st.integers(-(10**30), 10**30)))
def test_tokens_and_lines_round_trip(tokens):
    assert only(", ".join(map(str, tokens)), "tokens") == tokens
    lines = records("".join(f"{token}\n" for token in tokens), "lines")
    assert [text for _, text in lines] == list(map(str, tokens))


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
    assert records(data + bytes(100_000)) == [("a", "AC")]
    with pytest.raises(InputError, match=r"end marker.*gzip -dc"):
        records(data[:-28])
    assert records(gzip.decompress(data[:-28])) == [("a", "AC")]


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


@pytest.mark.parametrize("suffix", [".gz", ".bgz", ".bgzf"])
def test_the_extension_before_that_of_a_compression_names_the_format(suffix):
    assert only(gzip.compress(b"a,2\nb,1\n"), name=f"t.csv{suffix}") == [("a", 2), ("b", 1)]

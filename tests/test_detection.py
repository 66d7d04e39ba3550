"""Telling the format, and refusing to guess."""

import io
import json
import re
import shlex
import tarfile
import zipfile

import pyarrow as pa
import pyarrow.parquet
import pytest
from Bio import bgzf

from benchmarks.linear import FORMS, _file
from helpers import complaint, only, output, records
from small_files import SAMPLES
from unbordered import InputError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("form", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_formats_are_told_from_content(form, encoding, line_end):
    assert records(SAMPLES[form].replace("\n", line_end).encode(encoding)) == records(
        SAMPLES[form], form
    )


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


@pytest.mark.parametrize(
    "data",
    ["5,2\n7,1\n", "a,1.5\nb,2.5\n", "3\ta\n2\tb\n", "1 9 5 3\n1 2 4 7\n", "3a2b" * 20_000],
    ids=lambda data: data[:20],
)
def test_a_suggested_flag_reads_the_file(messages, data):
    flags = shlex.split(re.search(r"choose (\S+ \S+) or", messages(data)[0])[1])
    assert json.loads(output("find", "t", *flags, "--output", "json"))["length"] > 0


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("1\t10\t30\tgeneA\t5\n1\t20\t40\tgeneB\t7\n", "line 2: .*overlaps"),
        ("c 10 30 1\nc 20 40 2\n", "line 2: .*overlaps"),
        ("> you wrote this\nto me@example.org\n", "FASTA, but line 2"),
    ],
)
def test_a_flag_that_would_fail_is_not_suggested(messages, data, cause):
    (refusal,) = messages(data)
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


@pytest.mark.parametrize(
    ("start", "opener", "name", "tool"),
    [
        (b"BAM\1\x0e\0\0\0@SQ", bgzf.open, "BAM", "samtools fasta"),
        (b"CRAM\3\0-\0\0\0", open, "CRAM", "samtools fasta"),
        (b"BCF\2\2\xf4\0\0\0##fileformat", bgzf.open, "BCF", "bcftools consensus"),
    ],
)
def test_the_binary_formats_of_samtools_are_named(tmp_path, start, opener, name, tool):
    with opener(tmp_path / "a", "wb") as file:
        file.write(start)
    said = complaint("find", tmp_path / "a")
    assert f"this is {name}, " in said
    assert tool in said
    assert "--input" not in said
    assert only(f"{name} is a word") == f"{name} is a word"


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

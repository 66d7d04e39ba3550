"""The name given to -o chooses the format, or is refused."""

import gzip
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import command, output

FIND, WINDOWS = "find --text aab", "windows --text aabab --size 2"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(call, name):
    assert command(*call.split(), "-o", name) == (0, "", "")
    stored = Path(name).read_bytes()
    return (gzip.decompress(stored) if name.lower().endswith(".gz") else stored).decode()


def refusal(call, name):
    status, out, said = command(*call.split(), "-o", name)
    assert (status, out, said.count("\n"), os.listdir()) == (2, "", 1, [])
    return said


@pytest.mark.parametrize(
    ("call", "form", "names"),
    [
        (FIND, "json", "x.json x.jsonl x.ndjson X.JSON.GZ"),
        (FIND, "tsv", "x.tsv x.tab x.csv.tsv"),
        (FIND, "bed", "x.bed x.bed.gz"),
        (FIND, "fasta", "x.fa x.fasta x.fna.gz"),
        (FIND, "table", "x x.txt x.json.txt x.out x.gz x.1 ./json"),
        (WINDOWS, "bedgraph", "x.bedGraph.gz x.bg x.bdg"),
        (WINDOWS, "bed", "x.bed"),
        (WINDOWS, "tsv", "x.tsv x.txt"),
        ("array --text aab", "json", "x.json"),
        ("counts --text aab", "json", "x.json"),
        ("info --text aab", "tsv", "x.tsv"),
        ("survey 3", "json", "x.json"),
        ("generate fibonacci 8", "runs", "x.runs x.rle"),
        ("generate fibonacci 8", "text", "x.txt"),
    ],
)
def test_the_extension_chooses_the_format(call, form, names):
    for name in names.split():
        assert written(call, name) == output(*call.split(), "--output", form), name


@pytest.mark.parametrize("name", ["x.json", "x.csv", "x.csv.gz", "json"])
def test_the_flag_wins(name):
    assert written(f"{FIND} --output bed", name) == "text\t0\t3\n"


@pytest.mark.parametrize(
    ("call", "name"),
    [
        *((FIND, name) for name in ("x.csv", "x.CSV.gz", "x.xlsx", "x.bg", "x.fq", "csv")),
        (WINDOWS, "x.bw"),
        (WINDOWS, "x.fa"),
        ("array --text aab", "x.bed"),
        ("array --text aab", "bed"),
        ("counts --text aab", "x.png"),
        ("explain --text aab", "x.json"),
        ("generate fibonacci 8", "x.fa"),
    ],
)
def test_a_format_that_is_not_written_is_refused_with_those_that_are(call, name):
    suffixes = re.findall(r" (\.\w+)", refusal(call, name).partition("ends in")[2])
    assert written(call, f"x{suffixes.pop()}") == output(*call.split())
    for suffix in suffixes:
        assert written(call, f"x{suffix}") == output(*call.split(), "--output", suffix[1:])


@pytest.mark.parametrize("call", ["find missing", "survey 60", "generate fibonacci 1e15"])
def test_the_refusal_comes_before_any_work(call):
    assert "does not write .csv" in refusal(call, "x.csv")


@pytest.mark.parametrize("name", ["json", "BED", "table"])
def test_a_format_is_no_name(name):
    assert f"use --output {name.lower()}, or -o ./{name} for that file" in refusal(FIND, name)


@pytest.mark.parametrize("flag", ["", "--output bed"])
@pytest.mark.parametrize("suffix", [".zip", ".LZ4", ".tar.gz"])
def test_another_compression_is_refused(flag, suffix):
    assert "in its place use .gz" in refusal(f"{FIND} {flag}", f"x.bed{suffix}")
    assert written(f"{FIND} {flag}", "x.bed.gz") == "text\t0\t3\n"


@pytest.mark.parametrize("flag", ["", "--output bed"])
def test_bgzf_is_refused_with_a_pipe(flag):
    call, name = f"{FIND} {flag}", "it's a.bed.bgz"
    advice = re.search(r"add (.*) \(see", refusal(call, name))[1]
    pipe = advice.replace("| bgzip", "| gzip")  # bgzip need not be installed.
    subprocess.run(f"'{sys.executable}' -m unbordered {call} {pipe}", shell=True, check=True)
    assert gzip.decompress(Path(name).read_bytes()) == b"text\t0\t3\n"

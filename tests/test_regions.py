"""``--record``, ``--region`` and ``--output fasta``."""

import io
import json

import pytest
from Bio import SeqIO

import naive
from helpers import command, complaint, output
from unbordered import words

CHROMOSOME = words.fibonacci(400).upper()


@pytest.fixture(autouse=True)
def genome(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    others = "".join(f">other{number}\nAC\n" for number in range(9))
    (tmp_path / "g.fa").write_text(f">HLA:1-2\nACGT\n>chr1\n{CHROMOSOME}\n{others}")
    (tmp_path / "t.bg").write_text("chr1\t1000000000000\t1000000000005\t2\n")


def found(*call):
    (line,) = output(*call, "--output", "json").splitlines()
    return json.loads(line)


@pytest.mark.parametrize(
    ("flags", "start", "stop"),
    [
        (["--region", "chr1:101-250"], 100, 250),
        (["--region", "chr1:301"], 300, 400),
        (["--region", "chr1:7-7"], 6, 7),
        (["--region", "chr1"], 0, 400),
        (["--record", "chr1"], 0, 400),
        (["--record", "chr1", "--region", "2-1,000"], 1, 400),
    ],
)
def test_positions_stay_in_the_record_s_coordinates(flags, start, stop):
    part = CHROMOSOME[start:stop]
    length, local = naive.longest(part)
    starts = [start + at for at in local]
    answer = found("find", "g.fa", *flags)
    assert (answer["length"], answer["longest"], answer["starts"]) == (len(part), length, starts)
    assert output("find", "g.fa", *flags, "--output", "bed").split()[1] == str(starts[0])
    assert output("find", "g.fa", *flags, "--output", "tsv").split()[-2] == ",".join(
        map(str, starts)
    )
    assert output("find", "g.fa", *flags).split()[12].strip(",") == str(starts[0])
    assert found("info", "g.fa", *flags)["start"] == starts[0]
    assert part[local[0] :][: min(length, 9)] in output("info", "g.fa", *flags)
    assert found("array", "g.fa", *flags)["starts"] == list(range(start, stop))
    assert found("counts", "g.fa", *flags) == found("counts", "--text", part) | {"name": "chr1"}
    factors = SeqIO.parse(io.StringIO(output("find", "g.fa", *flags, "--output", "fasta")), "fasta")
    expected = [(f"chr1:{at + 1}-{at + length}", CHROMOSOME[at : at + length]) for at in starts]
    assert [(factor.id, str(factor.seq)) for factor in factors] == expected


def test_other_kinds_of_record(tmp_path):
    assert found("find", "g.fa", "--region", "HLA:1-2")["length"] == 4
    assert found("find", "g.fa", "--region", "HLA:1-2:2-3")["starts"] == [1]
    assert found("find", "t.bg", "g.fa", "--record", "other3")["length"] == 2
    assert found("find", "t.bg", "--region", "chr1:999999999999")["starts"] == [10**12 - 2]
    (tmp_path / "r.fq").write_text("@a\nAC\n+\nII\n@b\nGGA\n+\nIII\n")
    assert found("find", "r.fq", "--region", "b:2-3")["starts"] == [1]
    output("plot", "g.fa", "--region", "chr1:201-260", "-o", "a.svg")
    assert "<!-- 250 -->" in (tmp_path / "a.svg").read_text()


def test_refusals(tmp_path):
    for name in ("find", "array", "info", "counts", "plot"):
        err = complaint(name, "g.fa", "--region", "chrX:1-5", "-o", "out.svg")
        assert "no record named 'chrX'; the records are 'HLA:1-2', 'chr1', 'other0'" in err
        assert not (tmp_path / "out.svg").exists()
    assert "'chr1' has 400 symbols" in complaint("find", "g.fa", "--region", "chr1:401-500")
    assert "ends there" in command("find", "g.fa", "--region", "chr1:1-500")[2]
    for flags in (["chr1:0-5"], ["chr1:5-4"], ["chr1:1-2", "--record", "other1"]):
        assert command("find", "g.fa", "--region", *flags)[0] == 2


def test_fasta_output():
    assert (
        output("find", "--runs", "a^61 b", "--output", "fasta") == f">runs:1-62\n{'a' * 60}\nab\n"
    )
    assert "--all" in command("find", "--runs", "a^2000", "--output", "fasta")[2]
    for given, cause in [
        (["--text", "a>b"], "has '>'"),
        (["--text", "aé"], "has é"),
        (["--runs", "65^1 66^1"], "has 65"),
        (["--runs", "'up' b"], "has 'up'"),
        (["--runs", "a^1e15 b"], "memory"),
    ]:
        status, out, err = command("find", *given, "--output", "fasta")
        assert (status, out, cause in err) == (1, "", True), err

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
        (["--region", "chr1:"], 0, 400),
        (["--region", "chr1:-100"], 0, 100),
        (["--region", "chr1:0.1k-1K"], 99, 400),
        (["--region", "chr1:1e2-"], 99, 400),
        (["--region", "{chr1}:2-10"], 1, 10),
        (["--region", "{chr1}"], 0, 400),
        (["--record", "chr1", "--region", "chr1:2-10"], 1, 10),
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
        out = "out.svg" if name == "plot" else "out"
        err = complaint(name, "g.fa", "--region", "chrX:1-5", "-o", out)
        assert "no record named 'chrX'; the records are 'HLA:1-2', 'chr1', 'other0'" in err
        assert not (tmp_path / out).exists()
    assert "'chr1' has 400 symbols" in complaint("find", "g.fa", "--region", "chr1:401-500")
    assert "ends there" in command("find", "g.fa", "--region", "chr1:1-500")[2]
    for flags in (["chr1:0-5"], ["chr1:5-4"], ["0-5"]):
        assert command("find", "g.fa", "--region", *flags)[0] == 2


@pytest.mark.parametrize(
    "call",
    [
        *(["find", "--output", form] for form in ("json", "tsv", "bed", "fasta", "table")),
        *(["info", "--output", form] for form in ("json", "tsv", "table")),
        ["array"],
        ["counts"],
    ],
)
def test_several_regions_give_what_each_gives_alone(call):
    def lines(*regions):
        flags = [word for region in regions for word in ("--region", region)]
        found = [line.split() for line in output(*call, "g.fa", *flags).splitlines()]
        return [words for words in found if words[0] != "name"]

    regions = "chr1:201-260", "chr1:11-40", "chr1:31-90", "other2"
    assert lines(*regions) == [line for region in regions for line in lines(region)]


def places(*flags):
    """The status, the name and first position of each part, and the messages."""
    status, out, err = command("array", *flags, "--output", "json")
    parts = [(x["name"], x["starts"][0]) for x in map(json.loads, out.splitlines())]
    return status, parts, err.splitlines()


def test_records_and_regions_add_up():
    records = "g.fa", "--record", "other1", "--record", "chr1"
    assert places(*records) == (0, [("chr1", 0), ("other1", 0)], [])
    assert places(*records, "--region", "2-") == (0, [("chr1", 1), ("other1", 1)], [])
    assert places(*records, "--region", "other4:2")[1] == [
        ("chr1", 0),
        ("other1", 0),
        ("other4", 1),
    ]
    status, parts, said = places(*records, "--record", "x", "--region", "other0:7")
    assert (status, len(parts), len(said)) == (1, 2, 2)
    assert command("plot", *records, "-o", "a.svg")[0] == 2


def test_names_that_look_like_regions(tmp_path):
    (tmp_path / "c.fa").write_text(">scaf:0-12\nAC\n>c:2-3\nAC\n>c\nACGT\n")
    assert places("c.fa", "--region", "scaf:0-12") == (0, [("scaf:0-12", 0)], [])
    assert places("c.fa", "--region", "{c:2-3}") == (0, [("c:2-3", 0)], [])
    assert places("c.fa", "--region", "{c}:2-3") == (0, [("c", 1)], [])
    for data in ">c:2-3\nAC\n>c\nACGT\n", ">c\nACGT\n>d\nA\n>c:2-3\nAC\n":
        (tmp_path / "c.fa").write_text(data)
        status, parts, (refusal,) = places("c.fa", "--region", "c:2-3")
        assert (status, parts) == (1, [])
        assert "write {c:2-3} for that record, or {c}:2-3" in refusal


def test_a_part_is_answered_despite_a_later_fault(tmp_path):
    (tmp_path / "c.fa").write_text(">c\nACGT\n>d\nA@\n")
    assert places("c.fa", "--region", "c:2-3")[:2] == (1, [("c", 1)])


def test_records_too_short_for_a_nameless_region_get_one_notice():
    status, parts, (notice,) = places("g.fa", "--region", "3-4")
    assert (status, parts) == (0, [("HLA:1-2", 2), ("chr1", 2)])
    assert "skipped 9 records" in notice
    (notice,) = places("g.fa", "--region", "2-5")[2]
    assert "10 records end inside" in notice
    assert "starts at 500" in complaint("find", "g.fa", "--region", "500-600")


@pytest.mark.parametrize("call", [["array"], ["find", "--output", "bed"]])
def test_an_empty_record_with_no_line_gets_a_notice(call):
    assert "1 empty record gave no line" in command(*call, "--text", "")[2]


def test_fasta_output():
    assert (
        output("find", "--runs", "a^61 b", "--output", "fasta") == f">runs:1-62\n{'a' * 60}\nab\n"
    )
    for given, cause in [
        (["--text", "a>b"], "has '>'"),
        (["--text", "aé"], "has é"),
        (["--runs", "65^1 66^1"], "has 65"),
        (["--runs", "'up' b"], "has 'up'"),
        (["--runs", "a^1e15 b"], "memory"),
    ]:
        status, out, err = command("find", *given, "--output", "fasta")
        assert (status, out, cause in err) == (1, "", True), err


@pytest.mark.parametrize("call", ["array", "windows --size 2", "counts --up-to 3", "info", "find"])
def test_a_malformed_region_does_not_cost_the_rows_of_a_good_one(call):
    good = *call.split(), "--text", "abaababa", "--region", "2-6"
    status, out, said = command(*good, "--region", "7-3")
    assert (status, out, "must count from 1" in said) == (2, output(*good), True)

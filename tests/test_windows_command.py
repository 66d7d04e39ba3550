"""``unbordered windows``: its outputs, its filters and its notices."""

import json
import random
import re

import pytest

import naive
from helpers import command, complaint, output, records
from shrinking import shrunk
from unbordered import Runs


@pytest.fixture
def genome(tmp_path):
    path = tmp_path / "a.fa"
    path.write_text(">one\nACACACACGGTC\n>tiny\nACG\n>=two\nAAAAAT\n")
    return path


def test_tsv_and_the_notice_for_a_short_record(genome):
    assert command("windows", genome, "--size", 6) == (
        0,
        "name\tstart\tend\tlongest\none\t0\t6\t2\none\t6\t12\t6\n'=two\t0\t6\t6\n",
        "unbordered: no window of 6 fits in 1 record: 'tiny' has 3 symbols\n",
    )


def test_json_of_a_region(genome):
    call = "windows", genome, "--size", 6, "--step", 2, "--region", "one:3-12", "--output", "json"
    assert json.loads(output(*call)) == {
        "name": "one",
        "length": 10,
        "runs": 9,
        "size": 6,
        "step": 2,
        "starts": [2, 4, 6],
        "longest": naive.windows("ACACACGGTC", 6, 2),
    }


@pytest.mark.parametrize(
    ("step", "intervals"),
    [(2, [(4, 6), (6, 8), (8, 10)]), (3, [(3, 6), (6, 9)]), (6, [(2, 8)]), (9, [(2, 8)])],
)
def test_a_bedgraph_has_each_value_on_the_middle_of_its_window(genome, step, intervals):
    call = "windows", genome, "--size", 6, "--step", step, "--region", "one:3-12"
    written = output(*call, "--output", "bedgraph")
    header, *lines = written.splitlines()
    values = naive.windows("ACACACGGTC", 6, step)
    assert header.startswith("track type=bedGraph")
    assert lines == [f"one\t{a}\t{b}\t{x}" for (a, b), x in zip(intervals, values, strict=True)]
    assert [name for name, _ in records(written, "bedgraph")] == ["one"]


def test_the_size_is_needed(genome):
    status, _, said = command("windows", genome)
    assert (status, "--size" in said) == (2, True)


def listed(*call):
    return [line.split("\t") for line in output("windows", *call, "--output", "bed").splitlines()]


def test_bed_has_whole_windows_and_no_header(genome):
    call = genome, "--size", 6, "--step", 2, "--region", "one:3-12", "--at-most"
    assert listed(*call, 2) == [["one", "2", "8", "2"]]
    assert listed(*call, 0) == []


def test_skipping_and_at_most_against_their_definitions():
    for seed in range(150):
        rng = random.Random(seed)
        word = "".join(rng.choice("aabbNx") * rng.choice([1, 1, 2, 7]) for _ in range(14))
        size, step, most = rng.randint(1, 9), rng.randint(1, 11), rng.randint(1, 9)
        letters = rng.choice(["N", "Nx", "é"])
        kept = [
            (start, value)
            for start, value in zip(
                range(0, 999, step), naive.windows(word, size, step), strict=False
            )
            if value <= most and not set(letters) & set(word[start : start + size])
        ]
        given = ("--runs", str(Runs.encode(word))) if seed % 2 else ("--text", word)
        call = *given, "--size", size, "--step", step, "--skip", letters, "--at-most", most
        with shrunk({"cli.skipping._ITEMS_IN_SLICE": rng.choice([1, 5, 1000])}):
            rows = listed(*call)
        assert [tuple(map(int, row[1:])) for row in rows] == [(x, x + size, y) for x, y in kept]
        found = json.loads(output("windows", *call, "--output", "json"))
        assert list(zip(found["starts"], found["longest"], strict=True)) == kept


def test_skipping_in_huge_runs_and_in_a_region():
    call = "--runs", "a^1e18 N^5 b^2e18", "--size", "1e18", "--skip", "N", "--region", "2-"
    assert listed(*call) == [["runs", str(10**18 + 1 + 10**18), str(3 * 10**18 + 1), "1"]]


def test_gaps_of_a_sequence_file_get_one_notice(tmp_path):
    (tmp_path / "a.fa").write_text(">x\nAAAAnnNNnnnn\n>y\nNNNN\n")
    (tmp_path / "b.fa").write_text(">x\nAAAANNNANNN\n")
    call = "windows", tmp_path / "a.fa", "--size", 4
    notice = "'x' has windows wholly of N, which look like repeats; --skip N leaves gaps out"
    assert command(*call)[2] == f"unbordered: {notice}\n"
    assert "--skip Nn" in command(*call, "--keep-case")[2]
    assert command(*call, "--skip", "n", "--output", "bed") == (0, "x\t0\t4\t1\n", "")
    assert len(listed(*call[1:], "--skip", "n", "--keep-case")) == 2
    assert command("windows", tmp_path / "b.fa", "--text", "NNNN", "--size", 4)[2] == ""


def test_a_repeated_skip_adds_up():
    call = "--text", "aNxb", "--size", 1, "--skip", "N", "--skip"
    assert [row[1] for row in listed(*call, "x")] == ["0", "3"]
    assert command("windows", *call, "")[0] == 2


@pytest.mark.parametrize("skips", ["acgt", "tgcaN", "acgun", "ac gt"])
def test_skipping_masked_bases_needs_their_case(tmp_path, skips):
    (tmp_path / "a.fa").write_text(">x\nacGTgc\n")
    flags = "--size", 2, *(f"--skip={letters}" for letters in skips.split())
    assert "add --keep-case" in complaint("windows", tmp_path / "a.fa", *flags)
    assert listed(tmp_path / "a.fa", *flags, "--keep-case") == [["x", "2", "4", "2"]]
    assert listed("--text", "acGTgc", *flags) == [["text", "2", "4", "2"]]


def test_skipping_needs_letters():
    for given in (["--runs", "0^5 1^5"], ["--text", "up down", "--input", "tokens"]):
        assert "--skip takes letters" in complaint("windows", *given, "--size", 2, "--skip", "N")
    assert len(listed("--text", "a N up a", "--input", "tokens", "--size", 2, "--skip", "N")) == 1


def in_regions(regions):
    return "--text", "ACGTACGT", "--size", 2, *(f"--region={x}" for x in regions.split())


@pytest.mark.parametrize(("regions", "starts"), [("1-4 5-8", "0246"), ("1-4 1-1 7-8", "026")])
def test_a_bedgraph_of_ascending_regions(regions, starts):
    lines = output("windows", *in_regions(regions), "--output", "bedgraph").splitlines()
    assert lines[1:] == [f"text\t{start}\t{int(start) + 2}\t2" for start in starts]


@pytest.mark.parametrize("regions", ["1-4 4-8", "5-8 1-4"])
def test_a_bedgraph_of_other_regions_is_refused(tmp_path, regions):
    said = complaint("windows", *in_regions(regions), "-o", tmp_path / "a.bg")
    assert re.search("overlap or descend.*give ascending regions.*--output bed", said)
    assert list(tmp_path.iterdir()) == []
    assert len(listed(*in_regions(regions))) == 4


@pytest.mark.parametrize("rest", [">x\nAC\n", ">x\nNNAC\n", ">y\nAC\n>x\nNNAC\n"])
def test_a_bedgraph_of_records_of_one_name_is_refused(tmp_path, rest):
    call = "windows", tmp_path / "a.fa", "--size", 2, "--skip", "N"
    (tmp_path / "a.fa").write_text(">x\nAC\n" + rest)
    status, out, said = command(*call, "--output", "bedgraph")
    assert (status, out.count("x\t"), "'x' comes twice" in said) == (1, 1, True)
    assert output(*call, "--output", "bed").count("x\t") == 2
    (tmp_path / "a.fa").write_text(">other\nAC\n" + rest)
    assert output(*call, "--output", "bedgraph").count("x\t") == 1


def test_the_notice_for_a_short_region(genome):
    said = command("windows", genome, "--size", 6, "--region", "one:1-4")[2]
    assert said.endswith("fits in 1 record: the region of 'one' has 4 symbols\n")


def test_the_example_in_the_help(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "genome.fa.gz").write_text(f">x\n{'N' * 12}{'TTAGGG' * 2}C")
    (example,) = re.findall(r"^  unbordered (.*)", output("windows", "--help"), re.M)
    assert output(*example.split()) == "x\t12\t24\t6\n"

"""The command, run in this process."""

import gzip
import io
import json
import os
import re

import pytest

import naive
from helpers import command, complaint, only, output, words
from shrinking import shrunk
from unbordered import __version__
from unbordered import words as standard
from unbordered.cli.output import answers
from unbordered.cli.output.columns import Columns
from unbordered.cli.output.display import marked
from unbordered.formats import source
from unbordered.formats.compression import compression_of
from unbordered.formats.sequences import fastq

EMPTY_PACK = fastq.pack_reads(b"", 0, b"")[0]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.fa").write_text(">x\nabABa\n>y\n")
    return tmp_path


def objects(*arguments):
    status, out, err = command(*arguments, "--output", "json")
    assert (status, err) == (0, "")
    return [json.loads(line) for line in out.splitlines()]


def test_json():
    assert objects("find", "a.fa", "--method", "blocks") == [
        {
            "name": "x",
            "length": 5,
            "runs": 5,
            "longest": 2,
            "count": 4,
            "starts": [0, 1, 2, 3],
            "method": "blocks",
        },
        {
            "name": "y",
            "length": 0,
            "runs": 0,
            "longest": 0,
            "count": 0,
            "starts": [],
            "method": "blocks",
        },
    ]
    assert objects("find", "a.fa", "--keep-case")[0]["longest"] == 4


def test_text_is_read_in_the_format_given():
    assert objects("find", "--text", "up up down", "--input", "tokens")[0]["length"] == 3
    assert objects("find", "--text", "a bc\n")[0]["length"] == 5


def test_limits_on_starts():
    huge = "find", "--runs", "a^1e15"
    assert [(x["count"], x["starts"]) for x in objects(*huge)] == [(10**15, list(range(1000)))]
    assert objects(*huge, "--limit", 0)[0]["starts"] == []
    assert objects("find", "--runs", "a^70000", "--all")[0]["starts"] == list(range(70_000))


@pytest.mark.parametrize("form", ["bed", "fasta"])
def test_outputs_with_no_count_list_every_occurrence(form):
    status, out, said = command("find", "--runs", "(ab)^1500", "--output", form)
    entries = {
        "bed": [f"runs\t{at}\t{at + 2}\n" for at in range(2999)],
        "fasta": [f">runs:{at + 1}-{at + 2}\n{'ba' if at % 2 else 'ab'}\n" for at in range(2999)],
    }
    assert (status, out, said) == (0, "".join(entries[form]), "")


@pytest.mark.parametrize(
    ("form", "runs", "first"),
    [("bed", "a^1e15", "runs\t0\t1\n"), ("fasta", "a^1e8", ">runs:1-1\na\n")],
)
def test_a_record_of_over_a_gigabyte_is_refused(form, runs, first):
    call = "find", "--runs", runs, "--output", form
    status, out, said = command(*call)
    assert (status, out, "add --limit K for the first K, or --all" in said) == (1, "", True)
    assert output(*call, "--limit", 1) == first


@pytest.mark.parametrize("form", ["bed", "fasta"])
def test_the_bytes_of_each_record_count_unless_a_flag_says_how_many(folder, monkeypatch, form):
    (folder / "b.fa").write_text(f">é\n{'C' * 1000}{('A' * 70 + 'C' * 70) * 3}\n")
    call = "find", "b.fa", "b.fa", "--region", "1001-", "--output", form
    whole = output(*call)
    monkeypatch.setattr("unbordered.cli.find._MOST_BYTES", len(whole.encode()) // 2)
    assert output(*call) == whole
    monkeypatch.setattr("unbordered.cli.find._MOST_BYTES", len(whole.encode()) // 2 - 1)
    assert "for 5 occurrences" in complaint(*call)
    assert output(*call, "--all") == output(*call, "--limit", 5) == whole


def test_tsv_and_bed():
    assert output("find", "a.fa", "--output", "tsv", "--limit", 2) == (
        "name\tlength\truns\tlongest\tcount\tstarts\tmethod\n"
        "x\t5\t5\t2\t4\t0,1\tshort\ny\t0\t0\t0\t0\t\tshort\n"
    )
    assert output("find", "a.fa", "--output", "bed", "--limit", 2) == "x\t0\t2\nx\t1\t3\n"


def test_the_table_abridges_long_factors():
    lines = output("find", "--text", "x" + "ab" * 900 + "y", "--runs", "a^1e12 b^7 " * 20 + "c")
    header, first, second = lines.splitlines()
    assert header.split() == ["name", "length", "runs", "longest", "count", "starts", "factor"]
    assert first.endswith("  xabababababababa...bababababababab" + "y")
    assert second.endswith("a^1000000000000 b^7 ... b^7 a^1000000000000 b^7 c")


@pytest.mark.parametrize("form", ["table", "tsv", "bed", "json"])
def test_names_and_symbols_stay_text(folder, form):
    name = "=1+1\x1b[31m\u202e[b]"
    (folder / name).write_text("\x1b]0;x\x07\tb")
    status, out, _ = command("find", name, "--input", "text", "--output", form)
    assert status == 0
    assert out.replace("\n", "").replace("\t", "").isprintable()
    assert "[b]" in out
    if form in ("tsv", "bed"):
        assert out.splitlines()[-1].startswith("'=1+1\\x1b[31m")
    assert complaint("find", "\x1b\n") == "unbordered: \\x1b\\n: No such file or directory\n"


@pytest.mark.parametrize("record", [">{}\nAAC\n", "@{}\nAAC\n+\nIII\n"], ids=["fasta", "fastq"])
@pytest.mark.parametrize(
    "call", ["find --output bed", *(f"windows --size 3 --output {x}" for x in ("bed", "bedgraph"))]
)
def test_no_line_passes_for_a_header_in_bedtools(folder, record, call):
    skipped = ["track", "Track1", "browser_2", "BROWSER", "visibility3", "Chrom", ">a", "!a", "#a"]
    kept = ["chr1", "chrom1", "chromosome_I", "soundtrack", "trac"]
    (folder / "b").write_text("".join(map(record.format, kept + skipped)))

    def names(*flags):
        lines = output(*flags, "b").splitlines()
        return [line.split("\t")[0] for line in lines if "\t" in line]

    assert names(*call.split()) == kept + [f"'{name}" for name in skipped]
    assert "Track1" in names("find", "--output", "tsv")


@pytest.mark.parametrize("limit", [["--limit", 0], ["--limit", 2], ["--all"]])
def test_packs_are_written_as_single_records_are(folder, monkeypatch, limit):
    names = {50: "=x", 120: "é", 200: "a\\b", 250: "", 290: "\x1b"}
    reads = enumerate([*words(300, 25), "", "a" * 1024])
    (folder / "a.fq").write_text("".join(f"@{names.get(at, at)}\n{x}\n+\n{x}\n" for at, x in reads))
    calls = [("find", "a.fq", "--output", form, *limit) for form in ("tsv", "json", "table")]
    with monkeypatch.context() as patch:
        patch.setattr(fastq, "pack_reads", lambda block, at, table: (EMPTY_PACK, at))
        expected = [output(*call) for call in calls]
    quick, pack_lines = [], answers.pack_lines
    monkeypatch.setattr(answers, "pack_lines", lambda *x: quick.append(pack_lines(*x)) or quick[-1])
    monkeypatch.setattr(source, "CHUNK", 2500)
    assert [output(*call) for call in calls] == expected
    assert None in quick
    assert any(quick)


@pytest.mark.parametrize(
    "call",
    [
        *(f"find --all --output {form}" for form in ("table", "json", "tsv", "bed", "fasta")),
        *(f"{name} --output {form}" for name in ("array", "counts") for form in ("tsv", "json")),
        *(f"windows --size 9 --step 2 --output {form}" for form in ("tsv", "json", "bedgraph")),
        "info",
    ],
)
def test_output_is_the_same_in_small_slices(folder, call):
    texts = [*words(7, 40), "abb" * 9, "a" * 130 + "b"]
    (folder / "b.fa").write_text("".join(f">r{at}\n{text}\n" for at, text in enumerate(texts)))
    expected = output(*call.split(), "b.fa", "--region", "2-")
    small = {"numbers._SLICE": 3, "columns._ROWS_HELD": 2, "fasta._LETTERS_IN_SLICE": 60}
    small["rows._BYTES_IN_SLICE"] = 100
    with shrunk({f"cli.output.{name}": value for name, value in small.items()}, own_bodies=True):
        found = output(*call.split(), "b.fa", "--region", "2-")
    assert re.sub(" +", " ", found) == re.sub(" +", " ", expected)  # Columns widen as they go.


def test_a_bad_file_does_not_stop_the_others(folder):
    (folder / "b.fq").write_text("@r\nAC\n+\nII\n@s\n")
    status, out, err = command("find", "missing", "b.fq", "--output", "tsv", ".", "a.fa")
    assert status == 1
    assert [line.split("\t")[0] for line in out.splitlines()] == ["name", "r", "x", "y"]
    assert [line.split(": ")[1] for line in err.splitlines()] == ["missing", "b.fq", "."]
    assert complaint("find", "--runs", "a b^-1").startswith("unbordered: --runs: run 1 ")


def test_an_output_file_is_whole_or_absent(folder):
    (folder / "out").write_text("old")
    (folder / "b.fq").write_text("@r\nAC\n+\nII\n@s\n")
    assert command("find", "b.fq", "-o", "out")[0] == 1
    assert (folder / "out").read_text() == "old"
    assert command("find", "a.fa", "-o", "out") == (0, "", "")
    assert (folder / "out").read_text() == output("find", "a.fa")
    assert command("find", "a.fa", "-o", "no/out")[::2] == (
        1,
        "unbordered: no/out: No such file or directory\n",
    )
    assert sorted(os.listdir(folder)) == ["a.fa", "b.fq", "out"]


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz", "ZST"])
def test_an_output_file_is_compressed_by_its_extension(folder, suffix):
    call, name = ("find", "--output", "tsv"), f"out.tsv.{suffix}"
    assert command(*call, "a.fa", "-o", name) == (0, "", "")
    stored = (folder / name).read_bytes()
    assert compression_of(stored) == suffix.lower()
    assert only(stored, "text") == output(*call, "a.fa").removesuffix("\n")
    assert command(*call, "missing", "-o", name)[0] == 1
    assert ((folder / name).read_bytes(), len(os.listdir(folder))) == (stored, 2)


def test_text_that_is_no_run_text_gets_no_notice():
    for quiet in (["x^2 + y^2"], ["é"], ["a^30", "--input", "text"]):
        assert command("find", "--text", *quiet)[2] == ""


def test_numbers_take_the_suffixes_of_regions():
    found = objects("windows", "--runs", "a^3e9", "--size", "1.5G", "--step", "1000M")
    assert found[0]["starts"] == [0, 10**9]
    assert len(output("generate", "fibonacci", "1k")) == 1001
    assert "'1.0001k' is not a whole number" in command("generate", "fibonacci", "1.0001k")[2]
    assert "'k' is not a number" in command("generate", "fibonacci", "k")[2]


def test_a_record_beside_a_name_that_looks_like_its_region(folder):
    (folder / "b.fa").write_text(">scaf\nACG\n>scaf:0-12\nAC\n")
    found = objects("find", "b.fa", "--record", "scaf", "--region", "scaf:0-12")
    assert [(x["name"], x["length"]) for x in found] == [("scaf", 3), ("scaf:0-12", 2)]


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["found"],
        ["find", "a.fa", "--method", "x"],
        ["find", "a.fa", "--limit", "-1"],
        ["find", "a.fa", "--limit", "1", "--all"],
        ["find", "a.fa", "--workers", "0"],
        ["find", "a.fa", "--encoding", "x"],
        ["find", "a.fa", "--columns", "1"],
        ["find", "a.fa", "-o", "./a.fa"],
        ["generate", "morphism", "5"],
        ["generate", "fibonacci", "5", "--seed", "1"],
        ["generate", "sturmian", "5"],
        ["windows", "a.fa", "--size", "2", "--skip", ""],
        ["plot", "a.fa"],
        ["plot", "a.fa", "a.fa", "-o", "a.png"],
        ["plot", "a.fa", "--record", "x", "--record", "y", "-o", "a.png"],
    ],
)
def test_bad_usage(arguments):
    status, out, err = command(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize("call", [["--help"], ["find", "--help"]])
def test_help_defines_a_border_and_its_examples_work(folder, call):
    text = output(*call)
    assert "prefix that is also a suffix" in text
    assert all(method in text for method in ("auto", "successor", "peel", "blocks", "scan"))
    (folder / "genome.fa.gz").write_bytes(gzip.compress(b">x\nACGA"))
    examples = re.findall(r"^  unbordered (.*?)  ", text, re.M)
    assert [output(*example.split()).split()[-1] for example in examples] == ["aabab", "4"]


def test_version():
    assert command("--version") == (0, f"unbordered {__version__}\n", "")


def test_array():
    assert output("array", "--text", "aab").splitlines() == [
        "name\tstart\tlongest",
        "text\t0\t3",
        "text\t1\t2",
        "text\t2\t1",
    ]
    assert objects("array", "--runs", "a^1e15 b", "--at", "runs") == [
        {
            "name": "runs",
            "length": 10**15 + 1,
            "runs": 2,
            "at": "runs",
            "starts": [0, 10**15],
            "longest": [10**15 + 1, 1],
        }
    ]
    status, _, err = command("array", "--runs", "a^1e15 b")
    assert status == 1
    assert "--at runs" in err


def test_info():
    assert objects("info", "a.fa") == [
        {
            "name": "x",
            "length": 5,
            "runs": 5,
            "period": 2,
            "borders": [[1, 2, 1], [3, 4, 1]],
            "longest": 2,
            "count": 4,
            "start": 0,
        },
        {
            "name": "y",
            "length": 0,
            "runs": 0,
            "period": 0,
            "borders": [],
            "longest": 0,
            "count": 0,
            "start": None,
        },
    ]
    row = output("info", "--runs", "a^1e15", "--output", "tsv").splitlines()[1]
    assert row.split("\t")[3:5] == ["1", f"1..{10**15 - 1}"]
    assert "none" in output("info", "a.fa").splitlines()[2]


def test_generate():
    assert output("generate", "sturmian", 8, "--directives", "2,1") == "aabaaaba\n"
    assert (
        output("generate", "paperfolding", 7) + output("generate", "rudin-shapiro", 7)
        == "aabaabb\naaabaab\n"
    )
    assert (
        output("generate", "morphism", 3, "--rules", "a=ab,b=a", "--coding", "a=0,b=1") == "010\n"
    )
    assert output("generate", "fibonacci", 8) == "abaababa\n"
    assert output("generate", "morphism", 8, "--rules", "0->01, 1->10") == "01101001\n"
    assert output("generate", "random", 9, "--alphabet", "x", "--seed", 3) == "x" * 9 + "\n"
    assert output("generate", "assous-pouzet", "1e17", "--output", "runs").startswith(
        f"a^{10**17} b "
    )
    assert "--output runs" in complaint("generate", "assous-pouzet", "1e17")
    assert "'ab' is not a rule" in complaint("generate", "morphism", 8, "--rules", "ab")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("morphism 5 --rules a=ab,b=a,a=b", "--rules: 'a' has two rules\n"),
        ("morphism 5 --rules a=ab,b=a --coding a=01,b=1", "--coding gives one character for each"),
        ("assous-pouzet 1e15", "a word of 7,000,000,000,000,010 symbols needs 21,000,000.0 GB"),
    ],
)
def test_what_generate_refuses(call, message):
    assert complaint("generate", *call.split()).startswith(f"unbordered: {message}")


def test_generated_words_are_those_of_the_library():
    assert output("generate", "assous-pouzet", 1) == f"{standard.assous_pouzet(1).decode()}\n"
    assert output("generate", "random", 40) == f"{standard.random(40)}\n"
    assert output("generate", "random", 40, "--seed", 1) == f"{standard.random(40, seed=1)}\n"


def test_columns_and_marks_allow_for_wide_and_combining_characters():
    text = "漢e\u0301漢\x07"
    assert marked(text, 5, [0, 1, 3], 2) == ["漢e\u0301漢\\x07", "^^^", "  ^", "   ^^^^^^"]
    assert marked("a" * 73, 73, [0], 1) == marked([1, 2], 2, [0], 2) == marked("", 0, [], 0) == []
    assert marked("\u0e01\u0e34\u0e19", 3, [0, 2], 1)[1:] == ["^", " ^"]  # Thai
    assert marked("\U0001f44d\U0001f3fdxy", 4, [2], 2)[1] == "  ^^"  # a skin tone
    assert marked("a" * 72, 72, [0], 1) == ["a" * 72, "^"]
    out = io.StringIO()
    table = Columns(out, ["name", "n"])
    table.add(["漢字漢", 1000], ["below"])
    table.add(["e\u0301", 5])
    table.flush()
    assert out.getvalue() == "name        n\n漢字漢  1,000\n    below\ne\u0301           5\n"


def test_the_table_of_info():
    shown = output("info", "--text", "ababababa", "--text", standard.fibonacci(2000)).splitlines()
    assert re.split("  +", shown[1]) == ["text", "9", "9", "2", "1, 3..7 by 2", "2", "8", "0", "ab"]
    sizes = naive.borders(standard.fibonacci(2000))
    assert re.split("  +", shown[2])[4].replace(" ", "").startswith(f"{sizes[0]},{sizes[1]}")


def test_the_table_of_a_survey():
    assert output("survey", 8).splitlines()[:8] == [
        "all 256 words of length 8 over 2 letters",
        "longest unbordered factor: total 1,672, mean 6.531250",
        "longest border: total 372, mean 1.453125",
        "gap: total 4, mean 0.015625",
        "the least longest unbordered factor is 1, as in aaaaaaaa",
        "among words with a gap it is 6, as in aabbaaba, abaabbaa",
        "",
        "size  longest_unbordered  longest_border  gap",
    ]
    assert "as in 0 0\n" in output("survey", 2, 27)
    assert f"as in {'a' * 60}...\n" in output("survey", 61, 1)
    assert f"as in {'a' * 60}\n" in output("survey", 60, 1)


def test_survey():
    (found,) = objects("survey", 3)
    assert found == {
        **{"length": 3, "alphabet_size": 2, "samples": None, "seed": None, "words": 8},
        **{"histogram": {"1": 2, "2": 2, "3": 4}, "total": 18, "mean": 2.25, "interval": None},
        **{"minimum": 1, "minimal_words": [[0, 0, 0]]},
        "longest_border": {
            "histogram": {"0": 4, "1": 2, "2": 2},
            "total": 6,
            "mean": 0.75,
            "interval": None,
            "minimum": 0,
        },
        "gap": {"histogram": {"0": 8}, "total": 0, "mean": 0, "interval": None, "minimum": 0},
        **{"minimum_with_gap": None, "extremal_words": []},
    }
    assert "95%" in output("survey", 100, 4, "--samples", 50)
    assert output("survey", 2, "--output", "tsv").splitlines()[1:] == [
        "0\t0\t2\t4",
        "1\t2\t2\t0",
        "2\t2\t0\t0",
    ]


def test_info_does_not_let_two_borders_pass_for_one_number():
    text = "--text", ("a" + "b" * 99) * 3
    assert " 100, 200 " in output("info", *text)
    assert "\t100,200\t" in output("info", *text, "--output", "tsv")

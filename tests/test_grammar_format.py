"""The format `grammar`, and the commands on grammars."""

import io
import json

import pytest

from generators import drawn_grammar
from helpers import command, complaint, notices, output
from unbordered import Grammar, InputError, Limits, Runs, longest_unbordered, read, words

NESTED = "((ab)^1e9 c)^1e6"


@pytest.mark.parametrize(
    ("written", "word"),
    [
        ("X1 -> a b\nX2 -> X1 a\nX3 -> X2^2 X1\nX3 (X2 c)^2", "abaabaab" + "abac" * 2),
        ("# Fibonacci\n\n  F_0→b\r\nF_1 → a\r\nF_2 -> F_1F_0\r\n\r\n", "ab"),
        ("A -> ab\nB -> AAc\nS -> B²A", "ababc" * 2 + "ab"),
        ("X1 -> a\nX12 -> b\nX12X1 aX1^{2}", "baaaa"),
        ("unit -> TTAGGG\nX -> A C G T\nunit^2 X", "TTAGGG" * 2 + "ACGT"),
        ("a -> b c\n'a' a", "abc"),
        ("X1 ->\nX2 -> X1^5 a\nX2 X1", "a"),
        ("X1 -> a^9e18\nX2 -> X1^9e18\nX1^0 b", "b"),
        ("(ab)^2\nc", "ababc"),
        ("a3b2", "aaabb"),
    ],
)
def test_as_people_write_it(written, word):
    assert Grammar.parse(written).decode() == word


def test_digits():
    assert Grammar.parse("X1 -> 0 1\nX1 (10)^2").decode().tolist() == [0, 1, 1, 0, 1, 0]
    assert Grammar.parse("X1 -> 10^1 0\nX1").decode().tolist() == [10, 0]


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("X1 -> a\nX1 X2", "line 2, column 4: 'X2' is not defined above; define it"),
        ("X1 -> a\nX12", "line 2, column 1: 'X12' is not defined"),
        ("left_1 -> a\n a lfet_1", "line 2, column 4: 'lfet_1' is not defined"),
        ("A -> a\nS -> A B", "line 2, column 8: 'B' is not defined above; define it, or quote"),
        ("S -> A b\nA -> a", "line 1, column 6: 'A' is not defined above; move its rule up"),
        ("X1 -> a\n\nX1 -> b\nX1", "line 3, column 1: 'X1' is defined twice"),
        ("a -> ab\nb -> a", "line 1, column 6: the rule 'a' uses itself; .*generate morphism"),
        ("X1 -> a\nb c\nX1", "line 2, column 1: only the last line"),
        ("X1 -> a^4e18 b\nX2 -> X1^3\nX3 -> X2 a\nX3", r"line 2: this has over 2\^63 - 1"),
        ("X1 -> a^4e18 b\nX1 X1 X1", r"line 2: this has over 2\^63 - 1"),
        ("X1 -> (a b\nX1", "line 1, column 7: this group is never closed"),
        ("X1 -> a | b\nX1", "line 1, column 9: '|' could be a symbol or a separator"),
        ("X1 -> 10\nX1", "line 1, column 7: the digits '10' can be read in two ways"),
        ("X1 -> ε\nX2 -> X1 a", "line 1, .*write nothing"),
        ("((ab)^4e18)^2", r"line 1, column 11\): the total length passes 2\^63 - 1"),
    ],
)
def test_faults_name_their_line(written, message):
    with pytest.raises(InputError, match=message):
        Grammar.parse(written)


def test_what_is_written_is_read():
    odd = ["X", "1", 1, -7, " ", "\n", "X1", "->", b"b", "ε", "é", "#", "b", 10]
    texts = [Grammar.encode(x) for x in ("", "a", "ε", "aaa", odd)]
    texts += [(Grammar.encode(odd) * 3 + Grammar.encode("X")) * 2]
    for text in texts + [drawn_grammar(seed, 10**4) for seed in range(40)]:
        assert Grammar.parse(str(text)) == text
        with pytest.warns(UserWarning, match="read as a grammar"):
            assert next(read(io.BytesIO(str(text).encode()))).text == text
    assert str(Grammar.parse(NESTED)) == "X1 -> a b\nX2 -> X1^1000000000 c\nX2^1000000"


@pytest.mark.parametrize("body", ["X{} b a", "a X{}"])
def test_a_chain_of_100000_rules(body):
    lines = [f"X{number + 1} -> {body.format(number)}" for number in range(100_000)]
    text = Grammar.parse("\n".join(["X0 -> c", *lines, "X100000^1e9"]))
    once = text.length // 10**9
    assert (longest_unbordered(text).length, text[once:].length) == (once, text.length - once)


def test_it_is_told_by_its_arrows_or_its_name(pieces):
    assert notices("a -> b") == notices("(ab)^2", name="x.grammar") == []
    stream = io.BytesIO("\ufeffX1 -> a b\r\nX1^2\r\n".encode("utf-16-le"))
    assert next(read(stream, "grammar")).text == Grammar.encode("abab")


def test_run_text_still_gives_runs_and_names_the_way_out():
    assert next(read(io.BytesIO(b"(ab)^2"), "runs")).text == Runs.encode("abab")
    with pytest.raises(InputError, match=r"more than 200,000,000 runs.*Grammar\.parse"):
        Runs.parse(NESTED)
    assert "as find, info and" in complaint("array", "--runs", NESTED)
    with pytest.raises(InputError, match=r"more than 2 runs[^;]*;[^;]*$"):
        next(read(io.BytesIO(b"a b c"), "runs", limits=Limits(runs=2)))


def test_find_and_info_keep_groups(tmp_path):
    (tmp_path / "t.runs").write_text(NESTED)
    for given in ["--runs", NESTED], [tmp_path / "t.runs"]:
        found = json.loads(output("find", *given, "--output", "json", "--limit", 3))
        assert (found["count"], found["starts"]) == (3999997, [0, 1, 1999999999])
        facts = json.loads(output("info", *given, "--output", "json"))
        assert (facts["period"], facts["runs"]) == (2000000001, 2000000001000000)


@pytest.mark.usefixtures("on_rules")
@pytest.mark.parametrize("region", [[], ["--region", "4-70"]])
def test_every_output_is_that_of_the_runs(region):
    written = "((ab)^9 c)^5 a"
    calls = [["find", "--output", form] for form in ("table", "json", "tsv", "bed", "fasta")]
    for call in *calls, ["info"], ["array"], ["windows", "--size", 9], ["counts"]:
        found = output(*call, *region, "--runs", written).replace("grammar", "short")
        assert found == output(*call, *region, "--runs", str(Runs.parse(written)))


def test_a_region_of_a_huge_text_and_all_its_starts():
    lines = output("find", "--runs", NESTED, "--region", "2-6e9", "--output", "bed").splitlines()
    assert lines[:2] == ["runs\t1\t2000000002", "runs\t1999999999\t4000000000"]
    assert "add --limit" in complaint("find", "--runs", "(ab)^1e18", "--output", "bed")
    for written in "(ab)^1e18", "a^1e18":
        assert "use --output tsv" in complaint("find", "--runs", written, "--all")
    assert "use --output bed" in complaint("find", "--runs", "(ab)^1e18 c", "--output", "fasta")


def test_other_commands_take_the_runs_within_their_limit(tmp_path):
    path = tmp_path / "t.grammar"
    output("generate", "thue-morse", 300, "-o", path)
    assert "raise the limit with --max-runs" in complaint("counts", path, "--max-runs", 100)
    assert output("counts", path, "--max-runs", 200, "--up-to", 3).endswith("\t3\t4\n")


@pytest.mark.parametrize(
    "call",
    [
        "fibonacci 100",
        "rudin-shapiro 0",
        "morphism 50 --rules a=ab,b=b --coding a=0,b=1",
        "sturmian 99 --directives 3,1",
        "assous-pouzet 4",
        "random 30",
    ],
)
def test_generate(call):
    written = output("generate", *call.split(), "--output", "grammar")
    assert "".join(Grammar.parse(written).decode()) + "\n" == output("generate", *call.split())


def test_generate_runs_without_spelling_them():
    call = "generate", "sturmian", "1e12", "--directives", "1000000000,2", "--output", "runs"
    runs = Runs.parse(output(*call))
    assert Grammar.encode(runs) == words.sturmian([10**9, 2], 10**12, compressed=True)
    for form in "text", "runs":
        status, _, err = command("generate", "fibonacci", "1e18", "--output", form)
        assert (status, "--output grammar" in err) == (1, True)

"""The limits refuse early, and refuse nothing that is within them."""

import io
import json
import random
from itertools import product

import pytest

from helpers import records
from unbordered import InputError, Limits, Runs, read
from unbordered.formats import source
from unbordered.formats.runs import written_runs
from unbordered.notation import measuring, parsing
from unbordered.runs import parse_runs
from work import lines_run, peak_bytes


class Endless(io.RawIOBase):
    """A start and then one unit over and over. To read many chunks of it fails the test."""

    def __init__(self, start, unit):
        self.rest, self.unit, self.given = start.encode(), unit.encode(), 0

    def read(self, size):
        self.given += size
        assert self.given <= 5 * source.CHUNK
        self.rest += self.unit * (size // len(self.unit) + 1)
        piece, self.rest = self.rest[:size], self.rest[size:]
        return piece


# Two runs in each spelling.
SPELLINGS = ["ab", "a3b2", "3a2b", "a 3 b 1,000 ", "λ3β2", "+3*2", "a:3,up:2,", "3*a 2*b "]
SPELLINGS += ["a^3 b^2 ", "a^3b^2", "0^3 1 ", "-1^2, 0^2;", "a³·b²", "a ^ 1e+2 e^1.0e1\n"]
SPELLINGS += [r"\mathtt{a}^{2 \cdot 10^{3}}\,b ", "'((a b'^2 \"it's\" ", r"b'\'(' '\\'^2 "]
SPELLINGS += ["(a b)^1 ", r"\left(a\right)^{1} ((b))", "a^2\n# it's (a note\nb\n"]
SPELLINGS += ["(01)^1 ", r"\left(10^{2}\right)"]
ENDLESS_JSON = [
    ("[", '["a",1],'),
    ("[", '{"value":"a","size":1},'),
    ("[", '{"image_id":1,"sym":1,"n":1},'),
    ("", '["a",1]\n'),
    ("", '{"value":"a","len":1,"more":{}}\n'),
    ('[["a",1]]\n[', '["a",1],'),
    ('{"symbols":[', '"]",'),
    ('{"symbols":["a"],"lengths":[', "1,"),
    ('[{"image_id":1,"segmentation":{"size":[9,9],"counts":[', "1,"),
    ('{"size":[9,9],"counts":"', "12"),
]


def refusal(start, unit, form, **limits):
    with pytest.raises(InputError) as raised:
        list(read(Endless(start, unit), form, limits=Limits(**limits)))
    return str(raised.value)


@pytest.mark.parametrize("unit", SPELLINGS)
def test_endless_run_text_is_refused(unit):
    assert "--max-runs" in refusal("", unit, "runs", runs=1000)
    in_two_chunks = 4 * source.CHUNK // len(unit.encode())
    assert "--max-runs" in refusal("", unit, "runs", runs=in_two_chunks)


@pytest.mark.parametrize(("start", "unit"), [("(ab)^1e9 ", "a b "), ("", "(ab)^1e6 ")])
def test_groups_that_expand_too_far_are_refused_before_the_end(start, unit):
    assert "--max-runs" in refusal(start, unit, "runs")


@pytest.mark.parametrize("start", ["0^{5}", "0⁵", "0^5 ("])
def test_an_endless_word_of_digits_has_too_many_runs(start):
    assert "--max-runs" in refusal(start, "10", "runs", runs=1000)


@pytest.mark.parametrize("text", ["0^{2}101^{2}01", "(010)^1 (101)", "(10 11)^1 (12(ab)^1 c)"])
def test_digits_are_measured_as_they_are_read(text):
    assert parse_runs(text, Limits(runs=6)).run_count == 6
    for stop in range(len(text) + 1):
        parsing.check_start(text[:stop], Limits(runs=6))
    with pytest.raises(InputError, match=r"run 5 .*--max-runs"):
        parsing.check_start(text + " ", Limits(runs=5))


@pytest.mark.parametrize("start", ["(a)^1 12 (10", "(a)^1 (01"])
def test_a_group_that_is_cut_off_is_not_judged(start):
    parsing.check_start(start + "(a)" * 1000, Limits())


@pytest.mark.parametrize(("start", "unit"), ENDLESS_JSON)
@pytest.mark.parametrize("runs", [1000, 150_000])
def test_endless_json_is_refused(start, unit, runs):
    assert "--max-runs" in refusal(start, unit, "json", runs=runs)


@pytest.mark.parametrize(
    ("form", "start", "unit", "message"),
    [
        ("runs", "", "(", "line 1: more than 200 levels"),
        ("runs", "", "')'(", "line 1: more than 200 levels"),
        ("runs", "a^2 b\n" * 300_000, "(a\n", "line 300201: more than 200 levels"),
        ("json", "", "[", "more than 200 levels"),
        ("json", "[" + "1," * 800_000, '{"\\"}":', "more than 200 levels"),
    ],
    ids=range(5),
)
def test_endless_nesting_is_refused(form, start, unit, message):
    assert message in refusal(start, unit, form)


MANY_ROWS = "".join(f"c\t{at}\t{at + 1}\t1\n" for at in range(70_000))
BEFORE_A_COUNT = [
    *product(["runs"], ["a^", "a^{", "a^{10^{", "a^1e", "a^1.", "a", "", "a:", "(ab)^", "'\"' a^"]),
    ("runs", "# it's\n" + "a^2 b^3 " * 150_000 + "a^"),
    *product(["table"], ["symbol,length\na,", 'symbol,length\na,"', "length\tsymbol\tnote\n"]),
    *product(["table"], ["a,", "a 1\nb  ", "n;state\n2;a\n", "sep=:\nn:state\n"]),
    ("table", "state,n\n" + "a,1\nb,2\n" * 150_000 + "a,"),
    *product(["uniq"], ["", "      2 a\n      "]),
    *product(["bedgraph"], ["c\t", "c 0 ", "track name=a\nc\t0\t1\t5\nc\t", MANY_ROWS + "d\t0\t"]),
    *product(["json", "coco"], ['[["a",', '{"size":[1,2],"counts":[', '["\\"",1]\n["b",1.']),
    *product([None], ["a^", "symbol,length\na,", '[["a",', "track type=bedGraph\nc\t0\t"]),
]


@pytest.mark.filterwarnings("ignore:.*read as runs")
@pytest.mark.parametrize(("form", "start"), BEFORE_A_COUNT, ids=lambda x: str(x)[:20])
def test_an_endless_count_is_refused(form, start):
    stream, line = Endless(start, "1"), start.count("\n") + 1
    with pytest.raises(InputError, match=rf"line {line}\b.* more than 400 digits.*--max-digits"):
        list(read(stream, form))
    assert stream.given <= len(start) + 1.5 * source.CHUNK


@pytest.mark.parametrize(("start", "unit"), [("a^1", ",000"), ("a^{1", "_000"), ("a", "¹⁰")])
def test_an_endless_count_is_refused_in_any_spelling(start, unit):
    assert "--max-digits" in refusal(start, unit, "runs")


@pytest.mark.parametrize(
    ("form", "text", "options"),
    [
        *product(["text", "lines", "joined", "tokens"], ["@"], [{}]),
        *product(["runs"], ["a^2 '@'^3", '"\'" "a^@"', "# a^@\na^2", "0^{2}@", "(@)^2"], [{}]),
        *product(["table"], ["state,n\n@,2", 'n,state\n2,"@"', "state,n\n# @\na,2"], [{}]),
        ("table", 'state,n\n"a\nb,@",2', {}),
        ("table", "state,n\n" + "a,1\n" * 20_000 + '"a\nb,@",2', {}),
        ("table", "state,n,id\na,2,@", {"columns": ("state", "n")}),
        ("table", "state,n\na,2\nb,@", {"column": "n"}),
        *product(["uniq"], ["1 @", "# @\n1 a"], [{}]),
        *product(["bedgraph"], ["@ 0 1 2", "c 0 1 0@", "# @\nc 0 1 2", "track @\nc 0 1 2"], [{}]),
        *product(["json"], ['[["@", 2]]', '["\\"", "@"]'], [{}]),
    ],
    ids=lambda x: str(x)[:20],
)
def test_long_digits_that_are_no_count_are_read(form, text, options, monkeypatch):
    text = text.replace("@", "01" * 3000)
    expected = records(text, form, **options)
    monkeypatch.setattr(source, "CHUNK", 1000)
    monkeypatch.setattr(source, "_LONG_NUMBER", 1)
    assert records(text, form, **options) == expected


@pytest.mark.parametrize(
    ("form", "text"), [("runs", "a^@"), ("table", "a,@"), ("uniq", "@ a"), ("json", '[["a",@]]')]
)
def test_a_count_may_have_all_the_digits_that_are_allowed(form, text, monkeypatch):
    monkeypatch.setattr(source, "CHUNK", 5)
    monkeypatch.setattr(source, "_LONG_NUMBER", 1)
    text = text.replace("@", str(10**17))
    assert records(text, form, limits=Limits(digits=18)) == [("stream", [("a", 10**17)])]


@pytest.mark.parametrize(("form", "unit"), [("runs", "("), ("runs", "a3b2"), ("json", "[")])
def test_a_refusal_takes_little_memory(form, unit):
    assert peak_bytes(lambda: refusal("", unit, form, runs=1000)) < 50 * source.CHUNK


@pytest.mark.parametrize("unit", SPELLINGS)
def test_a_long_text_is_refused_with_no_python_for_each_run(unit):
    def refuse(runs):
        with pytest.raises(InputError, match="--max-runs"):
            parse_runs(unit * 40_000, Limits(runs=runs))

    refuse(10)  # Nothing that is done only once is to be counted.
    assert lines_run(lambda: refuse(70_000)) == lines_run(lambda: refuse(10))


@pytest.mark.parametrize("unit", SPELLINGS)
def test_runs_are_measured_exactly_wherever_the_text_is_cut(unit, monkeypatch):
    monkeypatch.setattr(measuring, "_SLICE", 5)
    monkeypatch.setattr(measuring, "_MOST_REPEATS", 4)
    text = unit * 3
    assert parse_runs(text, Limits(runs=6, nesting=2)).run_count == 6
    for stop in range(len(text) + 1):
        parsing.check_start(text[:stop], Limits(runs=6, nesting=2))
    with pytest.raises(InputError) as slowly:
        parse_runs(text, Limits(runs=5))
    with pytest.raises(InputError) as quickly:
        parsing.check_start(text + " ", Limits(runs=5))
    assert str(slowly.value).endswith(str(quickly.value))


def test_dollar_signs_and_the_sign_of_a_count_are_no_runs():
    assert parse_runs("a-0b1" * 20_000, Limits(runs=40_000)).length == 20_000
    text = "$" + "(a b)^1 " * 10_000 + "$"
    assert parse_runs(text, Limits(runs=20_000)).run_count == 20_000
    parsing.check_start("$(a b)^5" + " " * 1000, Limits(runs=10))


@pytest.mark.parametrize("chunk", range(7, 14))
def test_written_runs_are_scanned_across_pieces(chunk, monkeypatch):
    runs = Runs.from_pairs([("a b  c", 12), (10, 345), ("é", 1), (" ", 2), ("x", 67)] * 9)
    monkeypatch.setattr(source, "CHUNK", chunk)
    monkeypatch.setattr(written_runs, "_SCAN_FROM", 1)
    parsed, parse = [], written_runs.parse_runs
    monkeypatch.setattr(written_runs, "parse_runs", lambda *x: parsed.append(x[0]) or parse(*x))
    assert records(str(runs), "runs") == [("stream", list(runs.pairs()))]
    assert str(runs) not in parsed
    with pytest.raises(InputError, match=r"run 45 .*no closing quote"):
        records(f"{runs} 'a b", "runs")


def json_of_runs(rng, count):
    """Some spelling of records that have so many runs at most, and how deeply it nests."""
    symbols = rng.choices(["a", "\\", '"', '\\"[', "]],{", "\\\\", 1, None], k=count)
    pairs = [[symbol, 1] for symbol in symbols]
    objects = [{"value": symbol, "len": 1} for symbol in symbols]
    lists = {"symbols": symbols, "lengths": [1] * count}
    mask = {"size": [1, count], "counts": [1] * count}
    coco = {"images": [{"id": 1}] * 20, "annotations": [mask] * 20}
    return rng.choice(
        [
            ([pairs], 2),
            ([objects], 2),
            ([lists], 2),
            (pairs, 1),
            (objects, 1),
            ([pairs, lists] * 9, 2),
            ([[1, 2, 3]] * 20 + [pairs], 2),
            ([[mask] * 20], 3),
            ([coco], 4),
        ]
    )


def test_json_is_measured_exactly_wherever_it_is_cut(monkeypatch):
    for seed in range(200):
        rng = random.Random(seed)
        count = rng.randint(3, 9)
        values, depth = json_of_runs(rng, count)
        data = "\n".join(map(json.dumps, values))
        with monkeypatch.context() as patch:
            patch.setattr(source, "CHUNK", rng.choice([5, 6, 7, 50, 1000]))
            assert records(data, "json", limits=Limits(runs=count, nesting=depth)), seed
            patch.delattr(json, "JSONDecoder")
            with pytest.raises(InputError, match="--max-runs"):
                records(data, "json", limits=Limits(runs=count - 1))
            if depth > 1:
                with pytest.raises(InputError, match="--max-nesting"):
                    records(data, "json", limits=Limits(nesting=depth - 1))


def test_a_plain_sequence_in_json_has_no_limit_on_runs():
    rows, limits = [{"k": 1}, {"k": 2}] * 9, Limits(runs=2)
    assert records(json.dumps([1, 2] * 9), limits=limits) == [("stream", [1, 2] * 9)]
    assert records(json.dumps(rows), column="k", limits=limits) == [("stream", [1, 2] * 9)]


@pytest.mark.parametrize(
    ("form", "start", "unit"),
    [
        *product(["fastq"], ["@a\n", "@a\nAC\n", "@a\nAC\n+\nI\n"], ["\n", " \t\n", "\r\n"]),
        *product(["fastq"], ["", "@a\nA\n+\nI\n"], [" \n", "#\n", "; a note\n\n \n"]),
        *product(["fasta"], ["", ">a\nA\n"], [" \n", "#\n", "; a note\n\n \n", "! a note\n"]),
    ],
)
def test_idle_lines_among_sequences_take_no_python_for_each(form, start, unit):
    def refuse(size):
        assert "--max-size" in refusal(start, unit, form, size=size)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(source, "CHUNK", 1 << 14)
        refuse(10_000)  # Nothing that is done only once is to be counted.
        assert lines_run(lambda: refuse(30_000)) < lines_run(lambda: refuse(10_000)) + 1000


@pytest.mark.parametrize(
    ("form", "start"),
    [
        ("fasta", ">a\nA\n"),
        ("fastq", "@a\nA\n+\nI\n"),
        ("table", "a,1\n"),
        ("table", "a,1\nb,1\n" * 200),
        ("uniq", "1 a\n"),
        ("bedgraph", "c 0 1 1\n"),
    ],
    ids=lambda x: x[:9],
)
def test_empty_lines_count_against_the_size_with_no_python_for_each(form, start):
    def refuse(size):
        assert "--max-size" in refusal(start, "\n", form, size=size)

    refuse(2_000_000)  # Nothing that is done only once is to be counted.
    assert lines_run(lambda: refuse(4_000_000)) < lines_run(lambda: refuse(2_000_000)) + 5000

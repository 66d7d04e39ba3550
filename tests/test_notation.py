import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import only
from unbordered import InputError, Limits, Runs
from unbordered.grammars import expansion
from unbordered.limits import DEFAULT_LIMITS
from unbordered.notation.compact import parse_compact
from unbordered.runs import parse_runs
from work import lines_run

AAABB = ["a^3 b^2", "a^3b^2", "a3b2", "3a2b", "a³b²", "a^{3} b^{2}", "$a^{3}\\,b^2$", "a 3 b 2"]
AAABB += [r"\mathtt{a}^3\texttt{b}^2", "a^3, b^2", "'a'^3 \"b\"^2", "a^2 a c^0 b b", "a^3.0\nb^+2"]
AAABB += ["a:3,b:2", "a=3; b=2", "a*3 b*2", "a×3|b×2", "3*a 2*b", "3×a, 2×b", "a: 3\nb: 2", "a³·b²"]


@pytest.mark.parametrize("text", AAABB)
def test_forms(text):
    assert Runs.parse(text).decode() == "aaabb"


@pytest.mark.parametrize(
    ("text", "pairs"),
    [
        ("", []),
        ("# it's 1 note\n3a\n  # more\n2b", [("a", 3), ("b", 2)]),
        ("ab^2", [("a", 1), ("b", 2)]),
        ("a^1e12 e^2", [("a", 10**12), ("e", 2)]),
        ("a^1e^2", [("a", 1), ("e", 2)]),
        ("a^1,000,000 b^1_000 c^{1{,}200}", [("a", 10**6), ("b", 1000), ("c", 1200)]),
        ("a^9.223372036854775807e18", [("a", 2**63 - 1)]),
        ("0^3 1 -12^2", [(0, 3), (1, 1), (-12, 2)]),
        ("0³1¹²", [(0, 3), (1, 12)]),
        ("'0'^2 ' '^3 '^' '\\n' b'x'", [("0", 2), (" ", 3), ("^", 1), ("\n", 1), (b"x", 1)]),
        ("12WB12W", [("W", 12), ("B", 1), ("W", 12)]),
        ("up:1,200,0:2", [("up", 1200), (0, 2)]),
        ("0:3,100:2", [(0, 3), (100, 2)]),
        ("-^3 a .^1", [("-", 3), ("a", 1), (".", 1)]),
        ("3+2*", [("+", 3), ("*", 2)]),
        ("a-b", [("a", 1), ("-", 1), ("b", 1)]),
        ("(a)^1e15", [("a", 10**15)]),
        ("(b^0 (aa)^3)^{10^{15}} ((ab)^1e18)^0", [("a", 6 * 10**15)]),
        (r"a^{2^{62} - 1} b^{2.5 \cdot 10^3}", [("a", 2**62 - 1), ("b", 2500)]),
        (r"$\left(0 1^2\right)^{2}$", [(0, 1), (1, 2)] * 2),
        ("(ab)²()c", [("a", 1), ("b", 1), ("a", 1), ("b", 1), ("c", 1)]),
        ("a12 b", [("a", 12), ("b", 1)]),
        ("a 2b", [("a", 1), ("b", 2)]),
        ("a1,000b2", [("a", 1000), ("b", 2)]),
    ],
)
def test_details(text, pairs):
    assert list(Runs.parse(text).pairs()) == pairs


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a^3 b^-1", r"run 1 \(line 1, column 5\).*negative"),
        ("a\n b^1.5", r"run 1 \(line 2, column 2\).*not a whole number"),
        ("a^9e18 b^9e18", r"run 1 .*total length passes"),
        ("a^1e999999999", "passes"),
        ("a^1e-999999999", "not a whole"),
        ("a^" + "9" * 5000, r"Limits\(digits="),
        ("a^1.000", "thousands"),
        ("a^1,00", "not a number"),
        ("a^", "count is missing"),
        ("a^10^12", "1e12"),
        ("0^31^2", "space between runs"),
        ("1^3,100^2", "space between runs"),
        ("[ab]^3", "groups"),
        ("(a,3)(b,2)", "groups|two ways"),
        ("a (b (c)^2", r"column 3\): this group is never closed"),
        ("a)^2", "closes no group"),
        ("(ab)^1e15", r"Limits\(runs="),
        ("((ab)^1e5 c)^1e5", r"Limits\(runs="),
        ("((a)^1e15)^1e15", "total length passes"),
        ("a^{10^{999999999}}", "passes"),
        ("a^{2^{63}}", "passes"),
        ("(" * 500 + "a" + ")^1" * 500, r"Limits\(nesting="),
        ("'a^3", "closing quote"),
        ("<None>^3", "quotes"),
        ("#^3 a", "quotes"),
        *((text, "separator") for text in ["a/3 b/2", "a3|b2", "a^3 + b^2", "3-a 2-b", "a_3 b_2"]),
        *((text, "separator") for text in ["a:3,b", "a^3*b^2"]),
        *((text, "two ways") for text in ["a2b", "3a2", "0312", "1 2 3", "a^3 b2", "01^3"]),
        *((text, "two ways") for text in ["a^1 000", "a^1 234", "a^2 3b", "a2 3b"]),
    ],
    ids=lambda x: x[:20],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        Runs.parse(text)


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("(10)^3", "101010"),
        ("(01)^3 0", "0101010"),
        ("(01)^{3}0", "0101010"),
        ("1(001)^2(10)^2", "10010011010"),
        ("((01)^2 1)^3", "01011" * 3),
        ("(10(01)^{2}(1)10)^2", "100101110" * 2),
        ("(0^{2}1)^3", "001001001"),
        ("(12^3)", "1222"),
        ("(10^{2 \\cdot 2^1})^2", "1000010000"),
        ("(10^{0}1)^2", "1111"),
        ("(01^1,000)", "0" + "1" * 1000),
        ("0^{5}10^{5}", "00000100000"),
        ("$0^{5}10^{5}$", "00000100000"),
        ("0^{5}1^{2}01", "000001101"),
        ("0^{2}101", "00101"),
        ("(0 1^{2}10)^2", "0111001110"),
        (r"$\left(10\right)^{2}\,1$", "10101"),
        ("0⁵10⁵", "00000100000"),
        ("(01)²10", "010110"),
        ("(" + "01" * 3000 + ")^2", "01" * 6000),
    ],
    ids=lambda x: x[:20],
)
def test_digits_are_a_word_in_a_group_with_no_blank_and_after_a_brace(text, word):
    assert list(Runs.parse(text).decode()) == [int(digit) for digit in word]


@pytest.mark.parametrize(
    ("text", "symbols"),
    [
        ("0^2 10^2", [0, 0, 10, 10]),
        ("0^{2} 10^{2}", [0, 0, 10, 10]),
        ("10² 0²", [10, 10, 0, 0]),
        ("(10 11)^2", [10, 11, 10, 11]),
        ("(10,11)^2", [10, 11, 10, 11]),
        (r"(10\,11)^2", [10, 11, 10, 11]),
        ("( 10 )^2", [10, 10]),
        ("(10(1) 2)^1", [10, 1, 2]),
        ("(1)^2 10", [1, 1, 10]),
        ("(-1)^3", [-1, -1, -1]),
        ("(-12)^2", [-12, -12]),
        ("0^{1}-12^{2}", [0, -12, -12]),
        ("(01)^1 -12^1", [0, 1, -12]),
        ("'(' 10^2 ')'", ["(", 10, 10, ")"]),
        ("(10^{1}')' 2)", [10, ")", 2]),
        ("(10^{1}' ')", [1, 0, " "]),
    ],
)
def test_other_digits_are_one_integer(text, symbols):
    assert list(Runs.parse(text).decode()) == symbols


@pytest.mark.parametrize(
    "text", ["10^{5}1", "10^{5}10^{5}", "10⁵1", "(01)^3 10", "10(01)^3", "((01)^2 10)^3"]
)
def test_a_long_integer_beside_a_word_of_digits_is_refused(text):
    with pytest.raises(InputError, match=r"'10' can be read in two ways.*blank between every two"):
        Runs.parse(text)


@pytest.mark.parametrize(
    "text", ["(a3b2)^2", "(12a)^2", "(a12)^2", "a^{3}12b", "(1-1)^2", "(1.5)^2", "(01 10)^2"]
)
def test_digits_that_may_be_a_count_or_a_number_are_no_word(text):
    with pytest.raises(InputError, match="two ways"):
        Runs.parse(text)


def test_a_word_of_digits_is_measured_before_it_is_built():
    with pytest.raises(InputError, match=r"run 2 \(line 1, column 4\).*Limits\(runs="):
        Runs.parse("(10)^1e15")
    with pytest.raises(InputError, match="never closed"):
        Runs.parse("0^2 (01")


def test_a_word_at_the_end_of_a_long_file_is_read():
    start = "0^2 1^3 " * 1000
    assert only(start + "0^{2}10^{2}", "runs")[-3:] == [(0, 2), (1, 1), (0, 2)]
    assert only(start + "(01)^2", "runs")[-4:] == [(0, 1), (1, 1)] * 2
    with pytest.raises(InputError, match="'10' can be read in two ways"):
        only("10^1 " + start + "(01)^2", "runs")


# Run text with groups, and the word that it stands for.
GROUPED = st.recursive(
    st.sampled_from([("a", "a"), ("b", "b"), ("a^2", "aa"), ("b^0", "")]),
    lambda inner: st.builds(
        lambda parts, k: (
            f"({' '.join(x for x, _ in parts)})^{k}",
            "".join(x for _, x in parts) * k,
        ),
        st.lists(inner, max_size=4),
        st.integers(0, 3),
    ),
    max_leaves=12,
)


@settings(max_examples=300)
@given(GROUPED, st.integers(-1, 4))
def test_groups_and_repeats(grouped, times):
    text, word = grouped
    runs = Runs.parse(text)
    assert runs == Runs.encode(word)
    assert runs * times == np.int64(times) * runs == Runs.encode(word * times)
    if runs.run_count > 12:  # More than are written, so the limit is on the result, exactly.
        assert parse_runs(text, Limits(runs=runs.run_count)) == runs
        with pytest.raises(InputError, match="max-runs"):
            parse_runs(text, Limits(runs=runs.run_count - 1))


def test_deep_groups_are_written_once(monkeypatch):
    copied, copy = [], expansion._copy

    def counted(copies, *arrays):
        copied.append(copies.times * (copies.rule.runs - copies.merges))
        copy(copies, *arrays)

    monkeypatch.setattr(expansion, "_copy", counted)
    depth = 3000
    runs = parse_runs("(" * depth + "(ab)^500" + ")^1 c" * depth, Limits(nesting=depth + 1))
    assert runs == Runs.encode("ab" * 500 + "c" * depth)
    assert 990 < sum(copied) <= 998


def test_a_group_that_stands_no_times_leaves_nothing():
    assert Runs.parse("a (7^1 ((ab)^1e18)^1e18)^0 a b").decode() == "aab"


def test_compact_text_in_bulk_is_read_as_run_by_run():
    taken = 0
    for size in range(6):
        for text in map("".join, itertools.product("aé02 ,", repeat=size)):
            if parsed := parse_compact(text, DEFAULT_LIMITS):
                symbols = [parsed.symbols[row] for row in parsed.rows]
                assert Runs(symbols=symbols, lengths=parsed.lengths) == Runs.parse(text), text
                taken += 1
    assert taken > 1000


@pytest.mark.parametrize("piece", ["A3C20GT4", "3A20CG4T", "A3 C20, G; T4\n"])
def test_compact_text_takes_no_python_for_each_run(piece):
    assert Runs.parse(piece * 100) == Runs.parse("(A^3 C^20 G T^4)^100")
    few, many = (lines_run(lambda k=k: Runs.parse(piece * k)) for k in (100, 1000))
    assert few == many


@pytest.mark.parametrize(
    ("text", "limits", "message"),
    [
        ("a1b2" * 100, Limits(runs=150), r"run 150 \(line 1, column 301\).*--max-runs"),
        ("a1b2" * 100 + "c123", Limits(digits=2), "run 200 .*--max-digits"),
        (f"a{10**17}b{10**17}" * 50, Limits(), "run 92 .*total length passes"),
        ("a1b2" * 100 + "c-1", Limits(), "run 200 .*negative"),
    ],
    ids=["runs", "digits", "total", "sign"],
)
def test_a_fault_in_long_compact_text_has_its_place(text, limits, message):
    with pytest.raises(InputError, match=message):
        parse_runs(text, limits)


@pytest.mark.parametrize("start", ["a^", "a", "a:", "a^{", "a^1e", "$a^", ""])
def test_a_count_of_a_million_digits_is_refused(start):
    with pytest.raises(InputError, match=r"Limits\(digits=|two ways|count is missing"):
        Runs.parse(start + "9" * 10**6)


def test_huge_repeats():
    assert Runs.parse("a^3") * 10**18 == Runs.parse("a^3e18")
    assert Runs.parse("") * 10**30 == Runs.parse("")
    for text, times, message in [("a^3", 2**62, "total length"), ("ab", 10**15, "runs")]:
        with pytest.raises(InputError, match=message):
            Runs.parse(text) * times
    with pytest.raises(TypeError):
        Runs.parse("a") * 1.5


SYMBOLS = st.text(st.characters(), max_size=3) | st.binary(max_size=3) | st.integers()


@settings(max_examples=400)
@given(st.lists(st.tuples(SYMBOLS | st.sampled_from("eb$^'\"\\ 1²"), st.integers(1, 2**55))))
def test_str_reads_back(pairs):
    for runs in (Runs.from_pairs(pairs), Runs.encode([symbol for symbol, _ in pairs])):
        assert Runs.parse(str(runs)) == runs


@settings(max_examples=1500)
@given(st.text("ab01e^(){}:'\"\\ ,.-³$\nx²_") | st.text())
def test_any_text_gives_runs_or_an_input_error(text):
    try:
        runs = Runs.parse(text)
    except InputError as error:
        assert str(error).startswith("run ")
    else:
        assert Runs.parse(str(runs)) == runs

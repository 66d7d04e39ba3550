"""What the public functions say of a grammar."""

import io
import pickle
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from unittest import mock

import numpy as np
import pytest

import naive
import unbordered as u
from benchmarks.grammar_families import column, cut, pouzet, pouzet_nested, ruler_lengths
from generators import drawn_grammar
from helpers import pair
from shrinking import shrunk
from unbordered import Grammar, InputError, Record, Runs, longest_unbordered, words
from unbordered.grammars import answers, squares, starts
from work import exponent, lines_run

MOST = 2**63 - 1
E18 = 10**18


def as_lists(ranges):
    return [[each.start, each.stop, each.step] for each in ranges]


@pytest.mark.usefixtures("on_rules")
@pytest.mark.parametrize(("alphabet", "size"), [("ab", 11), ("abc", 6)])
def test_all_small_words(alphabet, size):
    for word in naive.all_words(alphabet, size):
        text = Grammar.encode(word)
        assert pair(longest_unbordered(text)) == naive.longest(word)
        assert [size for each in u.borders(text) for size in each] == naive.borders(word)


@pytest.mark.usefixtures("on_rules")
def test_drawn_grammars_by_the_definition(way):
    for seed in range(500 if way == "compiled" else 25):
        text = drawn_grammar(seed, 40)
        assert pair(longest_unbordered(text)) == naive.longest(text.decode()), seed


def agrees_with_its_runs(text):
    """Returns whether it has a gap."""
    runs = Runs.encode(text)
    found, expected = longest_unbordered(text), longest_unbordered(runs)
    assert (found.length, found.count) == (expected.length, expected.count)
    assert np.array_equal(found.starts, expected.starts)
    assert np.array_equal(found.distinct(), expected.distinct())
    assert as_lists(u.borders(text)) == as_lists(u.borders(runs))
    for function in u.period, u.is_unbordered, u.shortest_border, u.longest_border:
        assert function(text) == function(runs)
    return found.length < u.period(runs)


@pytest.mark.usefixtures("on_rules")
@pytest.mark.parametrize(("count", "most"), [(400, 300), (120, 10**4), (25, 10**6)])
def test_drawn_grammars_beside_their_runs(count, most):
    gaps = sum(agrees_with_its_runs(drawn_grammar(seed, most)) for seed in range(count))
    assert gaps > count // 20


@pytest.mark.usefixtures("on_rules")
def test_cuts_with_a_gap():
    rng, gaps = random.Random(0), 0
    for word in ruler_lengths(10**5), words.period_doubling(10**5, compressed=True):
        for _ in range(40):
            start = rng.randrange(50_000)
            gaps += agrees_with_its_runs(word[start : start + rng.randint(100, 50_000)])
    assert gaps > 20


def test_either_route_and_a_ring_by_its_runs():
    texts = [drawn_grammar(seed, 10 ** (2 + seed % 5)) for seed in range(40)]
    texts.append(words.thue_morse(5000, compressed=True)[7:] * 1000 + Grammar.encode("ab"))
    for text in texts:
        agrees_with_its_runs(text)
    assert {"short", "grammar"} <= {longest_unbordered(text).method for text in texts}


def _thue_morse_block():
    filler = words.morphic({"p": "pq", "q": "qp"}, 10**9, compressed=True)
    return pouzet(10**8, Grammar.encode("x") + filler)


# The period, the length, the count, the first start and the last, by an independent slow model.
KNOWN = {
    "fibonacci": (
        partial(words.fibonacci, E18, compressed=True),
        [420196140727489673, 420196140727489673, 2, 259695496911122584, 420196140727489672],
    ),
    "thue-morse": (
        partial(words.thue_morse, E18, compressed=True),
        [864691128455135232, 864691128455135232, 67654435772432384, 1, 135308871544864767],
    ),
    "period-doubling": (
        partial(words.period_doubling, E18, compressed=True),
        [576460752303423488, 576460752303423488, 2, 192153584101141162, 384307168202282325],
    ),
    "tribonacci": (
        partial(words.tribonacci, E18, compressed=True),
        [612979045863284359] * 2 + [72723460248141, 117378060399962049, 333269972246340067],
    ),
    "a cut with a gap": (
        lambda: words.period_doubling(880231798485800897, compressed=True)[450341549886738573:],
        [360287970189639680, 342273571680157696, 1, 78080806391399624, 78080806391399624],
    ),
    "nested powers": (
        partial(Grammar.parse, "((ab)^1e9 c)^1e6"),
        [2000000001, 2000000001, 3999997, 0, 1999998000999999],
    ),
    "pouzet-pairs": (
        partial(pouzet, 10**15, "xy"),
        [8000000000000010, 6000000000000009, 4, 1999999999999999, 6000000000000006],
    ),
    "pouzet-blocks": (
        _thue_morse_block,
        [400000003400000007, 300000003300000006, 1000000004, 99999999100000000, 300000002300000004],
    ),
}


@pytest.mark.parametrize("name", KNOWN)
def test_known_values(name):
    make, expected = KNOWN[name]
    text = make()
    found = longest_unbordered(text)
    assert [
        u.period(text),
        found.length,
        found.count,
        *found.starts[:1],
        found.starts[-1],
    ] == expected
    assert u.is_unbordered(found.factor(found.count // 2))
    again = pickle.loads(pickle.dumps(found))
    assert (again, again.starts, again.method) == (found, found.starts, "grammar")
    assert hash(again) == hash(found)
    assert f"length={found.length}, count={found.count}" in repr(found)


@pytest.mark.parametrize("seed", range(12))
def test_nothing_overflows_at_the_greatest_length(seed):
    """A longest factor stays one if the text is reversed, or cut anywhere outside it."""
    text = drawn_grammar(seed, 2000)
    text = (text * (MOST // text.length))[: MOST - 9] + Grammar.encode("abaabbaba"[: seed % 10])
    if seed % 2:
        start = seed * 10**17
        text = [words.fibonacci, words.thue_morse, words.period_doubling][seed % 3](
            MOST, compressed=True
        )
        text = text[start:] + text[start : 2 * start]
    found, mirrored = longest_unbordered(text), longest_unbordered(text[::-1])
    assert (found.length, found.count) == (mirrored.length, mirrored.count)
    for number in 0, found.count // 3, found.count - 1:
        assert found.starts[number] + mirrored.starts[-1 - number] + found.length == text.length
        assert u.is_unbordered(found.factor(number))


def test_closed_forms_at_the_greatest_length():
    half = MOST // 2
    assert longest_unbordered(Grammar.parse(f"(ab)^{half} a")).starts[-1] == MOST - 2
    assert longest_unbordered(Grammar.parse(f"a^{MOST}")).starts == range(MOST)
    split = longest_unbordered(Grammar.parse(f"(ab)^{half - 1} c ab"))
    assert pair(split) == (MOST - 2, [0, 1])
    k = (MOST - 10) // 7
    assert longest_unbordered(Grammar.encode(words.assous_pouzet(k))).length == 3 * k + 6


def test_starts_are_a_sequence(monkeypatch):
    monkeypatch.setattr(starts, "_IN_SLICE", 3)
    rng = random.Random(0)
    for text in Grammar.parse("((ab)^1e6 c)^5 a"), pouzet(10**6, "xy"), Grammar.parse("(aab)^9"):
        found, expected = (
            longest_unbordered(text).starts,
            pair(longest_unbordered(text.decode()))[1],
        )
        for _ in range(30):
            where = slice(
                *rng.choices([None, *range(-22, 22)], k=2), rng.choice([1, 2, -1, -3, 10**30])
            )
            part, same = found[where], expected[where]
            assert (list(part), list(reversed(part)), len(part)) == (same, same[::-1], len(same))
            assert part == same != part[1:] or not same
            assert [part[at] for at in range(-len(same), len(same))] == same * 2
            assert [x in part for x in expected] == [x in same for x in expected]
            assert list(map(part.index, same)) == list(range(len(same)))
        assert (found.count(-1), found.count(expected[0]), "a" in found) == (0, 1, False)
        with pytest.raises(IndexError):
            found[len(expected)]
        with pytest.raises(ValueError, match="not among"):
            found.index(expected[0], 1)


def test_what_must_be_an_array_is_refused_and_the_rest_is_lazy():
    found = longest_unbordered(words.thue_morse(E18, compressed=True))
    for call in found.distinct, partial(np.asarray, found.starts):
        with pytest.raises(InputError, match="take a slice, or iterate"):
            call()
    assert list(islice(found.starts, 3)) == np.asarray(found.starts[:3]).tolist() == [1, 3, 5]
    assert list(islice(found.factors(), 2)) == [found.factor(0), found.factor(1)]
    assert found.starts.index(found.starts[10**16]) == 10**16
    assert repr(found.starts) == "<67654435772432384 starts: 1, 3, 5, 7, 9, 11, ...>"
    periodic = longest_unbordered(Grammar.parse("(ab)^1e18"))
    assert [factor.decode() for factor in periodic.factors()] == ["ab", "ba"]


@pytest.mark.parametrize("written", ["", "a^5", "(ab)^3", "(a^2 b)^1e6 c a"])
def test_a_result_equals_that_of_the_same_text(written):
    found = longest_unbordered(Record("name", Grammar.parse(written)))
    runs = Runs.parse(written)
    assert longest_unbordered(runs) == found == longest_unbordered(runs.decode())
    assert pickle.loads(pickle.dumps(found)) == found
    assert [Runs.encode(x) for x in found.factors()] == list(longest_unbordered(runs).factors())
    assert repr(found).split("factor")[1] == repr(longest_unbordered(runs)).split("factor")[1]
    assert (found == longest_unbordered(Grammar.parse(written.replace("a", "x")))) == (not written)


def test_many():
    texts = [
        Grammar.parse("(ab)^1e18"),
        "aab",
        Record("x", pouzet(10**9, "xy")),
        Grammar.parse("ab"),
    ]
    with ThreadPoolExecutor(2) as pool:
        for executor in None, pool:
            found = u.longest_unbordered_many(texts, executor=executor)
            assert list(found) == list(map(longest_unbordered, texts))


@pytest.mark.usefixtures("on_rules")
def test_overlaps():
    for seed in range(150):
        text = drawn_grammar(seed, 80)
        first, second = text[: text.length - seed % 7], text[seed % 5 :]
        expected = as_lists(u.overlaps(first.decode(), second.decode()))
        assert as_lists(u.overlaps(first, second)) == expected
        assert as_lists(u.overlaps(first.decode(), second)) == expected


def test_overlaps_of_texts_that_are_too_long_to_join():
    first, second = Grammar.parse("c (ab)^4e18"), Grammar.parse("(ba)^4e18 c")
    assert u.overlaps(first, second) == [range(1, 2), range(3, 8 * E18, 2)]
    text = words.fibonacci(MOST, compressed=True)
    assert u.overlaps(text, text) == u.borders(text)


@pytest.mark.parametrize("word", [words.thue_morse, words.fibonacci])
@pytest.mark.usefixtures("on_rules")
def test_the_work_with_no_gap_grows_as_a_small_power_of_log_n(word):
    def prepare(bits):
        return partial(longest_unbordered, word(3 * 2**bits + 5, compressed=True)[2**bits // 5 :])

    assert exponent(prepare, 8, 16) < 3


def test_joints_share_their_short_squares():
    def stretches_searched(bits):
        with mock.patch.object(squares, "longest_block", wraps=squares.longest_block) as counted:
            del counted.kernel_source
            with shrunk({}):
                longest_unbordered(words.fibonacci(2**bits, compressed=True))
        return counted.call_count

    assert 0 < stretches_searched(28) < 2.7 * stretches_searched(14)


def test_the_work_for_nested_powers_hardly_grows_with_their_counts():
    def work(count):
        text = Grammar.parse(f"((ab)^{count} c (ab)^{count} a)^9 a")
        return lines_run(partial(longest_unbordered, text))

    assert work(2**50) < 2 * work(2**10)


def test_few_questions_settle_the_usual_gaps(monkeypatch):
    monkeypatch.setattr(answers, "MOST_QUESTIONS", 60)
    for text in (
        KNOWN["a cut with a gap"][0](),
        pouzet(10**15, "a" * 3 + "c")[1:],
        pouzet_nested(E18),
    ):
        assert longest_unbordered(text).length < u.period(text)


@pytest.mark.usefixtures("on_rules")
def test_a_gap_among_many_seams_takes_few_questions(monkeypatch):
    """Were each end first moved to a seam, this would take a question for each start."""
    monkeypatch.setattr(answers, "MOST_QUESTIONS", 60)
    text = cut(partial(words.thue_morse, compressed=True), 30_000, 212)
    found = longest_unbordered(text)
    assert (found.method, found.length, found.count) == ("grammar", 30720, 380)
    assert agrees_with_its_runs(text)


def test_past_its_budget_a_text_is_expanded_or_refused(monkeypatch):
    monkeypatch.setattr(answers, "MOST_QUESTIONS", 50)
    monkeypatch.setattr(answers, "runs_are_quicker", lambda *call: False)
    text = column(10**5)
    found = longest_unbordered(text)
    assert (pair(found), found.method) == (pair(longest_unbordered(text.decode())), "peel")
    with pytest.raises(InputError, match=r"has a gap.* 50 questions; .*take a shorter one"):
        longest_unbordered(column(E18))
    (record,) = u.read(io.BytesIO(str(text).encode()), "grammar", limits=u.Limits(runs=1000))
    for each in record, pickle.loads(pickle.dumps(record)):
        with pytest.raises(InputError, match=r"has a gap.* more than 1,000 runs"):
            longest_unbordered(each)


def test_a_line_of_nested_powers_needs_no_compiler(tmp_path):
    lines = ["((ab)^1e9 c)^1e6", "((ab)^300 c)^300 a", "(xy)^1e9 b (xy)^999999999 b (xy)^1e9"]
    lines.append(" b ".join(f"(xy)^{15_000 + more}" for more in (0, 1, 0, 2, 0, 1, 0)))
    code = (
        "import sys; from unbordered.cli import main\n"
        f"assert not any(main(['find', '--output=tsv', '--runs', line]) for line in {lines})\n"
        "assert 'numba' not in sys.modules"
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
        out = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert out.count("\tgrammar\n") == len(lines)

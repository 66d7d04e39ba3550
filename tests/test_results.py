"""What users hold: how it compares and shows, and what it keeps alive."""

import array
import mmap
import pickle
import random

import numpy as np
import pytest

import naive
import unbordered as u
from unbordered import InputError, Record, Runs
from unbordered.abridging import abridged
from work import lines_run


def test_results_are_equal_if_text_length_and_starts_are():
    word = "abaababaab"
    results = [u.longest_unbordered(word, method) for method in ("auto", "blocks", "scan")]
    results += [u.longest_unbordered(text) for text in (Runs.encode(word), list(word))]
    results += [*u.longest_unbordered_many([word]), pickle.loads(pickle.dumps(results[0]))]
    assert all(one == other for one in results for other in results)
    assert len(set(results)) == 1
    renamed = word.replace("b", "c")
    for other in (renamed, Runs.encode(renamed), word.encode(), word + "a", word[::-1]):
        assert u.longest_unbordered(other) != results[0]
    assert results[0] != word


def test_results_of_one_run_or_none_compare_without_their_starts():
    huge = [u.longest_unbordered(Runs.parse(text)) for text in ("a^1e18", "a^1e18", "b^1e18")]
    assert (huge[0] == huge[1] != huge[2], len(set(huge))) == (True, 2)
    assert len({u.longest_unbordered(""), u.longest_unbordered("", "scan")}) == 1


def test_no_two_factors_show_alike():
    texts = [*naive.all_words("a^2 '", 4, 1), "\x1b", r"\x1b", "a^30 b^20", "<None>", [None]]
    texts += [Runs.parse("a^30 b^20"), ["a^30 b^20"], [2, 2], ["a a"], "'a a'", "text 'a a'"]
    texts += ["x" * 2 + "ab" * 7 + "..." + "ab" * 8, "x" * 2 + "ab" * 30]
    shown = [abridged(text, 0, Runs.encode(text).length).strip() for text in texts]
    assert len(set(shown)) == len(texts)
    assert repr(u.longest_unbordered("a^30 b^20")).endswith("factor=<text 'a^30 b^20'>)")


@pytest.mark.parametrize("text", ["ACGT" * 10**5, b"ACGT" * 10**5, [1, 2] * 200_000], ids=type)
def test_a_long_record_is_abridged(text):
    shown = repr(Record("chr1", text))
    assert shown.startswith("Record(name='chr1', text=<400,000 symbols: ")
    assert len(shown) < 300


def test_short_records_and_indexes_show():
    assert repr(Record("x", "ACGT")) == "Record(name='x', text='ACGT')"
    assert repr(u.FactorIndex("aab")) == "<FactorIndex of 3 symbols in 2 runs>"


def test_natural_mistakes_say_what_to_write():
    with pytest.raises(TypeError, match=r'Runs\.encode\("aab"\).*Runs\.parse'):
        Runs("aab")
    with pytest.raises(TypeError, match=r'write \{"a": "ab", "b": "a"\}'):
        u.words.morphic("a=ab,b=a", 8)


@pytest.fixture
def borrowing(monkeypatch):
    """Every text counts as large, and only its last symbol and a few others are sampled."""
    shrunk = {"_MOST_COPIED": 0, "_SAMPLED_PLACES": 1, "_SAMPLED_SYMBOLS": 1, "_BLOCK": 3}
    for name, value in shrunk.items():
        monkeypatch.setattr(f"unbordered.borrowing.{name}", value)


BUFFERS = [
    bytearray,
    lambda x: memoryview(bytearray(x)),
    lambda x: np.frombuffer(x, np.uint8).copy(),
    lambda x: np.frombuffer(x, np.uint8).astype(np.int32),
    lambda x: array.array("h", list(x)),
]


@pytest.mark.parametrize("buffer", BUFFERS)
@pytest.mark.parametrize("wrap", [lambda x: x, lambda x: Record("x", x)])
def test_a_buffer_can_be_filled_again(buffer, wrap):
    words = [b"abaababa", b"aabbaabb", b"abababab"]
    text, results = buffer(words[0]), []
    for word in words:
        text[:] = buffer(word)
        results.append(u.longest_unbordered(wrap(text)))
    assert [bytes(list(x.factor().decode())) for x in results] == [b"aabab", b"aabb", b"ab"]
    assert results == [u.longest_unbordered(word) for word in words]


@pytest.mark.parametrize("buffer", BUFFERS)
@pytest.mark.parametrize("is_asked_before", [False, True])
@pytest.mark.usefixtures("borrowing")
def test_a_large_text_that_has_changed_gives_no_wrong_factor(buffer, is_asked_before):
    for word in map(str.encode, naive.all_words("ab", 7, 2)):
        for at in range(len(word)):
            text = buffer(word)
            result, (length, starts) = u.longest_unbordered(text), naive.longest(word)
            factor = word[starts[0] : starts[0] + length]
            assert not is_asked_before or bytes(list(result.factor().decode())) == factor
            text[at] ^= 3
            changed = bytes(list(text))
            try:
                found = bytes(list(result.factor().decode()))
            except InputError as error:
                assert "has changed" in str(error) and "factor=" not in repr(result)
            else:
                is_same_answer = not is_asked_before and naive.longest(changed) == (length, starts)
                assert found == factor or (is_same_answer and naive.is_unbordered(found))


def test_every_use_of_a_large_text_notices_a_change(monkeypatch):
    monkeypatch.setattr("unbordered.batches.gathering._COPY_BELOW", 1 << 21)
    word = u.words.random(1 << 21, "ACGT").encode()
    text = bytearray(word)
    for result in u.longest_unbordered(text), next(u.longest_unbordered_many([text])):
        assert pickle.loads(pickle.dumps(result)) == result == u.longest_unbordered(word)
        text[-1] ^= 1
        for use in result.factor, lambda x=result: next(x.factors()), result.__getstate__:
            with pytest.raises(InputError, match=r"has changed.*pass a copy"):
                use()
        assert result != u.longest_unbordered(word)
        text[-1] ^= 1


def test_a_large_text_is_solved_again_only_once_for_many_factors():
    result = u.longest_unbordered(bytearray(b"aab" * 400_000))
    result.factor()
    assert lines_run(lambda: result.factor(7)) < 200


def test_a_small_mmap_may_close():
    with mmap.mmap(-1, 8) as mapped:
        mapped.write(b"abaababa")
        result = u.longest_unbordered(mapped)
    assert result.factor().decode() == b"aabab"


@pytest.mark.parametrize("copy_below", [0, 1000])
@pytest.mark.usefixtures("borrowing")
def test_a_result_lets_its_mmap_close(monkeypatch, copy_below):
    monkeypatch.setattr("unbordered.batches.gathering._COPY_BELOW", copy_below)
    with mmap.mmap(-1, 8) as mapped:
        mapped.write(b"abaababa")
        result, (other,) = u.longest_unbordered(mapped), u.longest_unbordered_many([mapped])
        factor, stored = result.factor(), pickle.loads(pickle.dumps(result))
        assert result == other == stored
    assert (result.length, result.starts.tolist(), factor.decode()) == (5, [2], b"aabab")
    assert stored.factor() == factor
    assert repr(result) == "LongestUnbordered(length=5, count=1, starts=[2], method='short')"
    assert result != stored
    with pytest.raises(InputError, match="mmap is closed"):
        result.factor()


@pytest.mark.usefixtures("borrowing")
def test_a_view_of_an_mmap_is_not_taken_for_all_of_it():
    mapped = mmap.mmap(-1, 8)
    mapped.write(b"xyzaabab")
    assert u.longest_unbordered(memoryview(mapped)[3:]).factor().decode() == b"aabab"
    assert u.longest_unbordered(np.frombuffer(mapped, np.int8)).factor().decode().dtype == np.int8


def test_a_str_is_abridged_as_its_runs_are():
    for seed in range(600):
        rng = random.Random(seed)
        longest = rng.choice([1, 2, 4, 5, 6])
        text = "".join(rng.choice("abc^") * rng.randint(1, longest) for _ in range(90))
        start = rng.randrange(5)
        length = rng.choice([rng.randint(30, 40), rng.randint(1, len(text) - start)])
        assert abridged(text, start, length) == abridged(Runs.encode(text), start, length), seed

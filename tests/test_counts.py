import json
import re

import numpy as np
import pytest

import naive
from helpers import output
from helpers import words as repetitive_words
from unbordered import InputError, Runs, unbordered_counts, words

# OEIS A309894: the different unbordered factors of the Thue-Morse word, from length 0.
A309894 = [1, 2, 2, 4, 2, 4, 6, 0, 4, 4, 4, 4, 12, 0, 4, 4, 8, 4, 8, 0, 8, 4, 4, 8, 24, 0, 4, 4]
A309894 += [8, 4, 8, 4, 16, 4, 4, 4, 16, 0, 4, 8, 16, 4, 12, 0, 8, 8, 8, 16, 48]


def test_small_and_repetitive_texts(way):
    most, count = (10, 250) if way == "compiled" else (6, 25)
    for word in [
        *naive.all_words("ab", most),
        *naive.all_words("abc", 5),
        *repetitive_words(count, 40),
    ]:
        expected = naive.counts(word, 60)
        for up_to in (0, 1, 2, 5, 60):
            assert unbordered_counts(word, up_to).tolist() == expected[: up_to + 1], word


def test_runs_of_many_lengths():
    rng = np.random.default_rng(0)
    for _ in range(150):
        runs = Runs(symbols="ab" * 7, lengths=rng.integers(1, rng.integers(3, 12), 14))
        assert unbordered_counts(runs, 45).tolist() == naive.counts(runs.decode(), 45), runs


def test_thue_morse():
    """The missing lengths are from Goč, Mousavi and Shallit, arXiv:1211.1301."""
    counts = unbordered_counts(words.thue_morse(20_000), 1000)
    assert (counts.dtype, counts[:49].tolist()) == (np.int64, A309894)
    missing = [size for size in range(1001) if re.fullmatch("1(01*0)*10*1", f"{size:b}")]
    assert np.flatnonzero(counts == 0).tolist() == missing


def test_huge_runs(way):
    huge = Runs.from_pairs([("a", 2**62), ("b", 2), ("a", 3), ("b", 2**62 - 6)])
    assert unbordered_counts(huge, 30).tolist() == naive.counts("a" * 30 + "bbaaa" + "b" * 30, 30)
    assert unbordered_counts(Runs.parse("a^1e15 b^1e15"), 10**6)[-1] == 10**6 - 1


def test_refusals():
    with pytest.raises(InputError, match="at least 0"):
        unbordered_counts("ab", -1)
    with pytest.raises(InputError, match="memory"):
        unbordered_counts("ab", 10**15)


def test_the_command(tmp_path):
    call = "counts", "--text", "abaab", "--up-to", 3
    assert output(*call) == "name\tlength\tcount\n" + "".join(
        f"text\t{x}\t{y}\n" for x, y in enumerate([1, 2, 2, 2])
    )
    found = json.loads(output(*call, "--output", "json", "--plot", tmp_path / "a.svg"))
    assert found == {"name": "text", "length": 5, "runs": 4, "counts": [1, 2, 2, 2]}
    assert "Different unbordered factors" in (tmp_path / "a.svg").read_text()
    output(*call, "--runs", "a^9 b", "--plot", tmp_path / "b.svg")
    assert "<!-- runs -->" in (tmp_path / "b.svg").read_text()

"""The texts that are measured. Hard families are sized in runs, ordinary ones in bytes."""

import math
from collections.abc import Callable

import numpy as np

from benchmarks.programs import Program, build
from unbordered import Runs, words
from unbordered.jit import Array


def _runs(symbols: Array, lengths: Array | int = 1) -> Runs:
    return Runs(symbols=symbols.astype(np.uint8), lengths=np.broadcast_to(lengths, symbols.shape))


def _alternating(a_lengths: Array | int, b_lengths: Array | int) -> Runs:
    """a^x b^y for each pair of lengths."""
    lengths = np.column_stack(np.broadcast_arrays(a_lengths, b_lengths)).ravel()
    return _runs(np.arange(len(lengths)) % 2, lengths)


def _encode(word: str) -> Runs:
    return Runs.encode(np.frombuffer(word.encode(), np.uint8))


def _first(text: Runs, runs: int) -> Runs:
    return text[: int(text.lengths[:runs].sum())]


def _prefix_of(word: Callable[[int], str]) -> Callable[[int], Runs]:
    return lambda runs: _first(_encode(word(2 * runs)), runs)


def _random(runs: int) -> Runs:
    return _first(_encode(words.random(2 * runs + 50, "acgt")), runs)


_C = _runs(np.array([2]))


def half_again(runs: int) -> Runs:
    """A random w, then half of w."""
    w = _random(2 * runs // 3)
    return w + _first(w, runs // 3)


def cube(runs: int) -> Runs:
    """w w w."""
    w = _random(runs // 3)
    return w + w + w


def split_period(runs: int) -> Runs:
    """(ab)^k c (ab)^k."""
    side = _alternating(np.ones(runs // 4, np.int64), 1)
    return side + _C + side


def one_defect(runs: int) -> Runs:
    """A random word of sqrt(m) runs repeated, with one run lengthened in the middle."""
    w = _random(math.isqrt(runs))
    lengths = np.resize(w.lengths, runs)
    lengths[runs // 2] += 1
    return _runs(np.resize(w.symbols, runs), lengths)


def nested(runs: int) -> Runs:
    """S = S a b^t S for t = 0, 1, 2 ..., then (S a b^t)^2, cut to size."""
    inner, t = _runs(np.zeros(0)), 0
    while True:
        half = inner + _runs(np.arange(2), np.array([1, t]))
        if (half + half).run_count >= runs:
            return _first(half + half, runs)
        inner, t = half + inner, t + 1


def ramp(runs: int) -> Runs:
    """a b a b^2 ... a b^d, three times."""
    once = _alternating(1, np.arange(1, runs // 6 + 1))
    return once + once + once


def stairs(runs: int) -> Runs:
    """(a b^(d+1))^d c a b^d a b^(d-1) ... a b."""
    d = runs // 4
    return _alternating(1, np.full(d, d + 1)) + _C + _alternating(1, np.arange(d, 0, -1))


def scattered_stairs(runs: int) -> Runs:
    """Stairs whose starts a b^t come in random order, so that each stops somewhere else."""
    d = runs // 4
    shuffled = np.random.default_rng(0).permutation(d) + 1
    return _alternating(1, shuffled) + _C + _alternating(1, np.arange(d, 0, -1))


def rising_starts(runs: int) -> Runs:
    """a b a^2 b ... a^d b, c, and the same again: no start can follow an earlier one far enough."""
    side = _alternating(np.arange(1, runs // 4 + 1), 1)
    return side + _C + side


def _bred(program: Program) -> Callable[[int], Runs]:
    return lambda runs: _first(build(program, 2 * runs), runs)


HARD: dict[str, Callable[[int], Runs]] = {
    "fibonacci": _prefix_of(words.fibonacci),
    "thue-morse": _prefix_of(words.thue_morse),
    "period-doubling": _prefix_of(words.period_doubling),
    "tribonacci": _prefix_of(words.tribonacci),
    "half-again": half_again,
    "cube": cube,
    "split-period": split_period,
    "one-defect": one_defect,
    "nested": nested,
    "ramp": ramp,
    "stairs": stairs,
}

#: Families built or bred (see hunt.py) to make peel's memory or its tiles fail.
HOSTILE: dict[str, Callable[[int], Runs]] = {
    "scattered-stairs": scattered_stairs,
    "rising-starts": rising_starts,
    "interleaved": _bred(Program(("BpYBZXYY", "a", "pr", "XsrrZrsbb"), backwards=False)),
    "tangled": _bred(Program(("YYY", "bXXa", "rYrr", "XaZYYqscX"), backwards=True)),
}


def _uniform(alphabet: int) -> Callable[[int], Array]:
    return lambda size: np.random.default_rng(0).integers(alphabet, size=size, dtype=np.uint8)


def chromosome(size: int) -> Array:
    """10,000 N, a telomere repeat, random DNA, the repeat, 10,000 N."""
    text = np.frombuffer(b"ACGT", np.uint8)[_uniform(4)(size)]
    padding = min(10_000, size // 20)
    telomere = np.resize(np.frombuffer(b"TTAGGG", np.uint8), padding // 2)
    text[:padding] = text[-padding:] = ord("N")
    text[padding : padding + len(telomere)] = text[-padding - len(telomere) : -padding] = telomere
    return text


def sparse_bitmap(size: int) -> Array:
    """Zeros, with a one in a thousand places."""
    text = np.zeros(size, np.uint8)
    text[np.random.default_rng(0).integers(size, size=size // 1000)] = 1
    return text


ORDINARY: dict[str, Callable[[int], Array]] = {
    "random-2": _uniform(2),
    "random-4": _uniform(4),
    "random-256": _uniform(256),
    "chromosome": chromosome,
    "sparse-bitmap": sparse_bitmap,
}

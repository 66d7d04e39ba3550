"""The texts that are measured. Hard families are sized in runs, ordinary ones in bytes."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.programs import Program, build
from unbordered import Runs, words
from unbordered.runtime.arrays import Array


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


def cut(word: Callable[[int], str], runs: int, start: int = 0) -> Runs:
    """So many runs of an infinite word, from position `start`."""
    return _first(_encode(word(start + 3 * runs)[start:]), runs)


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


def _sturmian(directives: tuple[int, ...], offset: int) -> Callable[[int], Runs]:
    """The standard word with these repeating directives, from position `offset`."""

    def family(runs: int) -> Runs:
        word = words.sturmian(directives, offset + (max(directives) + 2) * runs)
        return _first(_encode(word[offset:]), runs)

    return family


def _trailing_zeros(first: int, count: int) -> Array:
    numbers = np.arange(first, first + count)
    return np.log2(numbers & -numbers).astype(np.int64)


def _ruler(first: int) -> Callable[[int], Runs]:
    """The ruler sequence 0 1 0 2 0 1 0 3 ..., from its term number `first`."""
    return lambda runs: _runs(_trailing_zeros(first, runs))


def _substituted(word: str, images: dict[str, str]) -> Runs:
    return _encode(word.translate(str.maketrans(images)))


def _filler(runs: int) -> str:
    """A Fibonacci word of about so many runs, over two letters that nothing else uses."""
    return words.morphic({"p": "pq", "q": "p"}, round(1.309 * runs))


def pouzet_pairs(runs: int) -> Runs:
    """Assous and Pouzet's word, with xy for each a."""
    return _substituted(words.assous_pouzet(runs // 14).decode(), {"a": "xy"})


def pouzet_blocks(runs: int) -> Runs:
    """The same with k = sqrt(m / 7), and x and a Fibonacci word for each a."""
    k = math.isqrt(runs // 7)
    return _substituted(words.assous_pouzet(k).decode(), {"a": "x" + _filler(k)})


def column(runs: int, seed: int = 0) -> Runs:
    """v a^6 c v a^5 b, where v is a random sequence of ab, aab, aaab and aaaab."""
    v = _alternating(np.random.default_rng(seed).integers(1, 5, runs // 4), 1)
    return v + _alternating(6, 0) + _C + v + _alternating(5, 1)


#: Words with a longest factor, between the bars, whose length is the period neither of the text
#: from its start nor of the text up to its end. A SAT solver found them.
TWO_SIDED = (
    "abab|aabbabaababbaababaabbabaababbab|aaba",
    "abab|aabbabaabaabbbbaaaaababaabbabaabaabbbbab|aaba",
    "aaabaaaaa|baaaabbaaaaabaaaabaaabbaaabaaaaabaaaabbaaaaabaaaabaaabbaaaaa|baaaabaaa",
    "ccdccd|ccccddccdccccdcddcccdccdccccddccdccccdcddccd|ccccdc",
)


def two_sided(runs: int, which: int = 0) -> Runs:
    """One of those words, with one long Fibonacci word after each symbol."""
    word = TWO_SIDED[which].replace("|", "")
    filler = _filler(runs // len(word))
    return _substituted(word, {symbol: symbol + filler for symbol in word})


def _bred(program: Program) -> Callable[[int], Runs]:
    return lambda runs: _first(build(program, 2 * runs), runs)


MORPHIC = {
    "fibonacci": words.fibonacci,
    "thue-morse": words.thue_morse,
    "period-doubling": words.period_doubling,
    "tribonacci": words.tribonacci,
}

#: Infinite words, of which about one cut in twenty has a gap.
INFINITE = MORPHIC | {"paperfolding": words.paperfolding, "rudin-shapiro": words.rudin_shapiro}

#: Repetitive families, whose longest unbordered factors are mostly as long as their period.
HARD: dict[str, Callable[[int], Runs]] = {
    **{name: partial(cut, word) for name, word in MORPHIC.items()},
    "sturmian-2-1": _sturmian((2, 1), 0),
    "sturmian-3": _sturmian((3,), 1000),
    "sturmian-1-2-3": _sturmian((1, 2, 3), 54_321),
    "sturmian-7-1-1": _sturmian((7, 1, 1), 777_777),
    "ruler": _ruler(1),
    "ruler-shifted": _ruler(314_159),
    "ruler-lengths": lambda runs: _alternating(_trailing_zeros(271_828, runs // 2) + 1, 1),
    "half-again": half_again,
    "cube": cube,
    "split-period": split_period,
    "one-defect": one_defect,
    "nested": nested,
    "ramp": ramp,
    "stairs": stairs,
}

#: Families built or bred (see hunt.py) to defeat peel's memory, its tiles, or the default.
HOSTILE: dict[str, Callable[[int], Runs]] = {
    "scattered-stairs": scattered_stairs,
    "rising-starts": rising_starts,
    "interleaved": _bred(Program(("BpYBZXYY", "a", "pr", "XsrrZrsbb"), backwards=False)),
    "tangled": _bred(Program(("YYY", "bXXa", "rYrr", "XaZYYqscX"), backwards=True)),
    "doubled": _bred(Program(("XaXB", "AZB", "ZB", "XbcY"), backwards=True)),
    "knotted": _bred(Program(("AZXrpb", "XZqaZYac", "ZXZ", "bYYXqZpYs"), backwards=True)),
    "striped": partial(build, Program(("XaYYrY", "Yab", "YYqYXX", "ZZ"), backwards=False)),
    "falling": lambda runs: build(
        Program(("YYZXqBpYr", "YAbb", "BBYY", "rZZ"), backwards=True), 3 * runs // 2
    ),
}

#: Families whose longest unbordered factors are shorter than their period.
GAPPED: dict[str, Callable[[int], Runs]] = {
    "pouzet-pairs": pouzet_pairs,
    "pouzet-blocks": pouzet_blocks,
    "column": column,
    "two-sided": two_sided,
}

REPETITIVE = HARD | HOSTILE | GAPPED


def _uniform(alphabet: int, size: int, seed: int = 0) -> Array:
    return np.random.default_rng(seed).integers(alphabet, size=size, dtype=np.uint8)


def chromosome(size: int, seed: int = 0) -> Array:
    """10,000 N, a telomere repeat, random DNA, the repeat, 10,000 N."""
    text = np.frombuffer(b"ACGT", np.uint8)[_uniform(4, size, seed)]
    padding = min(10_000, size // 20)
    telomere = np.resize(np.frombuffer(b"TTAGGG", np.uint8), padding // 2)
    text[:padding] = text[-padding:] = ord("N")
    text[padding : padding + len(telomere)] = text[-padding - len(telomere) : -padding] = telomere
    return text


def sparse_bitmap(size: int, seed: int = 0) -> Array:
    """Zeros, with a one in a thousand places."""
    text = np.zeros(size, np.uint8)
    text[np.random.default_rng(seed).integers(size, size=size // 1000)] = 1
    return text


def padded_image(size: int, seed: int = 0, tail: float = 0.0) -> Array:
    """Random bytes, with zeros in the first 40% and in the last `tail` of the text."""
    text = _uniform(256, size, seed)
    text[: 2 * size // 5] = text[size - int(tail * size) :] = 0
    return text


def padded_with_footer(size: int, seed: int = 0) -> Array:
    """An image that is padded at both ends, and then has 512 more random bytes."""
    return np.append(padded_image(size - 512, seed, tail=0.1), _uniform(256, 512, seed + 1))


#: Each takes a size and a seed.
ORDINARY: dict[str, Callable[..., Array]] = {
    **{f"random-{alphabet}": partial(_uniform, alphabet) for alphabet in (2, 4, 256)},
    "chromosome": chromosome,
    "sparse-bitmap": sparse_bitmap,
    "padded-image": padded_image,
    "padded-at-both-ends": partial(padded_image, tail=0.1),
    "padded-with-footer": padded_with_footer,
}


def with_satellite(size: int, seed: int = 0) -> Array:
    """A `chromosome` with a tandem array of a 171-base unit in one fiftieth of it."""
    text = chromosome(size, seed)
    first, count = size // 3, size // 50
    text[first : first + count] = np.resize(text[first : first + 171], count)
    return text


def bitmap_runs(runs: int, seed: int = 0, one_in: int = 1000) -> Runs:
    """So many runs of a bitmap with a one in about one place of `one_in`."""
    rng, symbols = np.random.default_rng(seed), np.arange(runs, dtype=np.int64) % 2
    lengths = rng.geometric(np.where(symbols, 1 - 1 / one_in, 1 / one_in))
    return Runs(symbols=symbols.astype(np.uint8), lengths=lengths)


def telomeres(size: int, seed: int = 0) -> Array:
    """`with_satellite` with no padding after it, so that it ends in its telomere."""
    return with_satellite(size, seed)[: -min(10_000, size // 20)]


def _long_runs(size: int, seed: int) -> Array:
    """Four symbols, in random runs of about ten."""
    lengths = np.random.default_rng(seed).geometric(1 / 8, size // 4)
    return _uniform(4, len(lengths), seed + 1).repeat(lengths)[:size]


def periodic_tail(size: int, seed: int = 0) -> Array:
    """Random runs, but for a repeat of five symbols in the last 30%."""
    text, count = _long_runs(size, seed), 3 * size // 10
    text[-count:] = np.resize([0, 1, 0, 2, 3], count)
    return text


def copied_end(size: int, seed: int = 0) -> Array:
    """Random runs, whose last 30% is a copy of an earlier part."""
    text, count = _long_runs(size, seed), 3 * size // 10
    text[-count:] = text[count : 2 * count]
    return text


#: Ordinary texts with an end that is awkward for the array.
AWKWARD_ENDS = {"telomeres": telomeres, "periodic-tail": periodic_tail, "copied-end": copied_end}

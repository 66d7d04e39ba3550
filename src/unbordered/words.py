"""Standard words, for experiments and tests."""

from collections.abc import Mapping

import numpy as np

from unbordered.errors import InputError, check_integer
from unbordered.runs import Runs
from unbordered.runtime.memory import check_fits

__all__ = [
    "assous_pouzet",
    "fibonacci",
    "morphic",
    "period_doubling",
    "random",
    "thue_morse",
    "tribonacci",
]


def morphic(rules: Mapping[str, str], length: int, *, start: str | None = None) -> str:
    """The first `length` symbols of a morphism's fixed point. O(length).

    Parameters
    ----------
    rules : mapping
        The image of each character, such as ``{"a": "ab", "b": "a"}``.
    start : str, optional
        The fixed point's first character, whose image must begin with it. By default the first
        character in `rules`.
    """
    length = _checked_length(length, 3)
    for symbol, image in rules.items():
        if not isinstance(symbol, str) or not isinstance(image, str):
            raise TypeError("a morphism maps each character to a str")
        if len(symbol) != 1:
            raise InputError(f"the rule for {symbol!r} must be for one character")
        if missing := set(image) - rules.keys():
            raise InputError(f"the image of {symbol!r} has {min(missing)!r}, which has no rule")
    start = next(iter(rules), "") if start is None else start
    if start not in rules or not rules[start].startswith(start):
        raise InputError(f"there is no fixed point from {start!r}: its image must begin with it")
    # The fixed point is start, x, h(x), h(h(x)) ..., where h(start) = start + x.
    table = str.maketrans(dict(rules))
    longest_image = max(map(len, rules.values()))
    parts, size, piece = [start], 1, rules[start][1:]
    while piece and size < length:
        parts.append(piece)
        size += len(piece)
        piece = _image(piece, table, length - size, longest_image)
    if size < length:
        raise InputError(f"the fixed point from {start!r} has only {size} symbols")
    return "".join(parts)[:length]


def _image(word: str, table: dict[int, str], wanted: int, longest_image: int) -> str:
    """The image of `word`, or a prefix of it with `wanted` symbols and not many more."""
    parts, at = [], 0
    while wanted > 0 and at < len(word):
        step = max(wanted // longest_image, 64)
        parts.append(word[at : at + step].translate(table))
        at, wanted = at + step, wanted - len(parts[-1])
    return "".join(parts)


def fibonacci(length: int) -> str:
    """A prefix of the Fibonacci word: a -> ab, b -> a."""
    return morphic({"a": "ab", "b": "a"}, length)


def thue_morse(length: int) -> str:
    """A prefix of the Thue-Morse word: a -> ab, b -> ba."""
    return morphic({"a": "ab", "b": "ba"}, length)


def period_doubling(length: int) -> str:
    """A prefix of the period-doubling word: a -> ab, b -> aa."""
    return morphic({"a": "ab", "b": "aa"}, length)


def tribonacci(length: int) -> str:
    """A prefix of the Tribonacci word: a -> ab, b -> ac, c -> a."""
    return morphic({"a": "ab", "b": "ac", "c": "a"}, length)


def assous_pouzet(k: int) -> Runs:
    """Assous and Pouzet's word of length 7k + 10, whose longest unbordered factors have 3k + 6."""
    k = check_integer("k", k, 0)
    lengths = [size for extra in (0, 1, 0, 2, 0, 1, 0) for size in (k + extra, 1)]
    return Runs(symbols="ab" * 6 + "a", lengths=lengths[:-1])


def random(length: int, alphabet: str = "ab", *, seed: int = 0) -> str:
    """Characters drawn uniformly from `alphabet`. A seed gives the same word on every machine."""
    length = _checked_length(length, 9)
    if not isinstance(alphabet, str):
        raise TypeError(f"the alphabet must be a str, not {type(alphabet).__name__}")
    if not alphabet:
        raise InputError("the alphabet is empty")
    # Unlike Generator, RandomState promises never to change its stream.
    source = np.random.RandomState(np.random.PCG64(check_integer("seed", seed, 0)))
    points = np.array([ord(symbol) for symbol in alphabet], "<u4")
    drawn = points[source.randint(len(points), size=length, dtype=np.uint32)]
    return str(drawn.data, "utf-32-le", "surrogatepass")


def _checked_length(length: int, bytes_a_symbol: int) -> int:
    length = check_integer("length", length, 0)
    check_fits(f"a word of {length:,} symbols", length * bytes_a_symbol, "ask for a shorter one")
    return length

"""Standard words, for experiments and tests. With `compressed`, a word is a `Grammar`."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from unbordered.errors import MAX_LENGTH, InputError, check_integer
from unbordered.grammar import from_rules
from unbordered.grammars.fixed_points import morphic_prefix, sturmian_prefix
from unbordered.runs import Runs
from unbordered.runtime.memory import check_fits

__all__ = [
    "assous_pouzet",
    "fibonacci",
    "morphic",
    "paperfolding",
    "period_doubling",
    "random",
    "rudin_shapiro",
    "sturmian",
    "thue_morse",
    "tribonacci",
]

_COMPRESS = "ask for a shorter one, or for a grammar with compressed=True or --output grammar"
_HALVES = {"p": "a", "q": "a", "r": "b", "s": "b"}


def morphic(
    rules: Mapping[Any, Sequence[Hashable]],
    length: int,
    *,
    start: Hashable = None,
    coding: Mapping[Any, Hashable] | None = None,
    compressed: bool = False,
) -> Any:
    """The first `length` symbols of a morphism's fixed point. O(length).

    They come as a str if all the letters are characters, and otherwise as a list.

    Parameters
    ----------
    rules : mapping
        The image of each letter, such as ``{"a": "ab", "b": "a"}`` or ``{0: [0, 1], 1: [0]}``.
    start : letter, optional
        The fixed point's first letter, whose image must begin with it. By default the first
        letter in `rules`.
    coding : mapping, optional
        The symbol that replaces each letter at the end.
    compressed : bool
        Give a `Grammar`, in O(log length) if the word grows exponentially. One that grows so slowly
        that its rules would have over 500,000 parts is refused.
    """
    if not hasattr(rules, "items"):
        raise TypeError(
            f"rules must be a mapping, not {type(rules).__name__}; "
            'for a=ab,b=a write {"a": "ab", "b": "a"}'
        )
    # Each letter stands as one character meanwhile, since str.translate is quick.
    stand_ins = {letter: chr(number) for number, letter in enumerate(rules)}
    images = {}
    for letter, image in rules.items():
        if not isinstance(image, Iterable):
            raise TypeError(f"the image of {letter!r} must be a sequence of letters")
        if missing := [x for x in image if x not in rules]:
            raise InputError(f"the image of {letter!r} has {missing[0]!r}, which has no rule")
        if coding is not None and letter not in coding:
            raise InputError(f"the coding has nothing for {letter!r}")
        images[stand_ins[letter]] = "".join(stand_ins[x] for x in image)
    symbols: list[Any] = [letter if coding is None else coding[letter] for letter in rules]
    characters = all(isinstance(symbol, str) and len(symbol) == 1 for symbol in symbols)
    length = _checked_length(length, 0 if compressed else 3 if characters else 12)
    start = next(iter(rules), "") if start is None else start
    if start not in rules or not images[stand_ins[start]].startswith(stand_ins[start]):
        raise InputError(f"there is no fixed point from {start!r}: its image must begin with it")
    if compressed:
        numbered = [list(map(ord, image)) for image in images.values()]
        word = from_rules(symbols, morphic_prefix(numbered, ord(stand_ins[start]), length))
        _check_reached(word.length, length, start)
        return word
    spelt = _fixed_point(images, stand_ins[start], length)
    _check_reached(len(spelt), length, start)
    if characters:
        return spelt.translate(dict(enumerate(symbols)))
    return [symbols[ord(x)] for x in spelt]


def _check_reached(reached: int, length: int, start: Hashable) -> None:
    if reached < length:
        raise InputError(f"the fixed point from {start!r} has only {reached} symbols")


def _fixed_point(rules: dict[str, str], start: str, length: int) -> str:
    # The fixed point is start, x, h(x), h(h(x)) ..., where h(start) = start + x.
    table = str.maketrans(dict(rules))
    longest_image = max(map(len, rules.values()))
    parts, size, piece = [start], 1, rules[start][1:]
    while piece and size < length:
        parts.append(piece)
        size += len(piece)
        piece = _image(piece, table, length - size, longest_image)
    return "".join(parts)[:length]


def _image(word: str, table: dict[int, str], wanted: int, longest_image: int) -> str:
    """The image of `word`, or a prefix of it with `wanted` symbols and not many more."""
    parts, at = [], 0
    while wanted > 0 and at < len(word):
        step = max(wanted // longest_image, 64)
        parts.append(word[at : at + step].translate(table))
        at, wanted = at + step, wanted - len(parts[-1])
    return "".join(parts)


def fibonacci(length: int, *, compressed: bool = False) -> Any:
    """A prefix of the Fibonacci word: a -> ab, b -> a."""
    return morphic({"a": "ab", "b": "a"}, length, compressed=compressed)


def thue_morse(length: int, *, compressed: bool = False) -> Any:
    """A prefix of the Thue-Morse word: a -> ab, b -> ba."""
    return morphic({"a": "ab", "b": "ba"}, length, compressed=compressed)


def period_doubling(length: int, *, compressed: bool = False) -> Any:
    """A prefix of the period-doubling word: a -> ab, b -> aa."""
    return morphic({"a": "ab", "b": "aa"}, length, compressed=compressed)


def tribonacci(length: int, *, compressed: bool = False) -> Any:
    """A prefix of the Tribonacci word: a -> ab, b -> ac, c -> a."""
    return morphic({"a": "ab", "b": "ac", "c": "a"}, length, compressed=compressed)


def paperfolding(length: int, *, compressed: bool = False) -> Any:
    """A prefix of the regular paperfolding word, aabaabba..."""
    rules = {"p": "pq", "q": "rq", "r": "ps", "s": "rs"}
    return morphic(rules, length, coding=_HALVES, compressed=compressed)


def rudin_shapiro(length: int, *, compressed: bool = False) -> Any:
    """A prefix of the Rudin-Shapiro word: a where the binary position has evenly many 11s."""
    rules = {"p": "pq", "q": "pr", "r": "sq", "s": "sr"}
    return morphic(rules, length, coding=_HALVES, compressed=compressed)


def sturmian(directives: Sequence[int], length: int, *, compressed: bool = False) -> Any:
    """A prefix of the standard Sturmian word whose directive sequence repeats `directives`.

    It is the limit of s(k) = s(k-1)^d(k) s(k-2), from s(-1) = b and s(0) = a. ``[1]`` gives the
    Fibonacci word.
    """
    length = _checked_length(length, 0 if compressed else 4)
    powers = [check_integer("a directive", power, 1) for power in directives]
    if not powers:
        raise InputError("there must be at least one directive")
    if compressed:
        return from_rules("ab", sturmian_prefix(powers, length))
    older, newer, following = "b", "a", cycle(powers)
    while len(newer) < length:
        older, newer = newer, newer * min(next(following), length // len(newer) + 1) + older
    return newer[:length]


def assous_pouzet(k: int) -> Runs:
    """Assous and Pouzet's word of length 7k + 10, whose longest unbordered factors have 3k + 6."""
    k = check_integer("k", k, 0)
    lengths = [size for extra in (0, 1, 0, 2, 0, 1, 0) for size in (k + extra, 1)]
    return Runs(symbols="ab" * 6 + "a", lengths=lengths[:-1])


def random(length: int, alphabet: str = "ab", *, seed: int = 0) -> str:
    """Characters drawn uniformly from `alphabet`. A seed gives the same word on every machine."""
    length = _checked_length(length, 9, "ask for a shorter one")
    if not isinstance(alphabet, str):
        raise TypeError(f"the alphabet must be a str, not {type(alphabet).__name__}")
    if not alphabet:
        raise InputError("the alphabet is empty")
    # Unlike Generator, RandomState promises never to change its stream.
    source = np.random.RandomState(np.random.PCG64(check_integer("seed", seed, 0)))
    points = np.array([ord(symbol) for symbol in alphabet], "<u4")
    drawn = points[source.randint(len(points), size=length, dtype=np.uint32)]
    return str(drawn.data, "utf-32-le", "surrogatepass")


def _checked_length(length: int, bytes_a_symbol: int, advice: str = _COMPRESS) -> int:
    length = check_integer("length", length, 0)
    if length > MAX_LENGTH:
        raise InputError("the length passes 2^63 - 1")
    check_fits(f"a word of {length:,} symbols", length * bytes_a_symbol, advice)
    return length

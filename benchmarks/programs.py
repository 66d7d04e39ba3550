"""Small programs that build a family of texts.

A program has a few words, each rewritten in every round from the words, from letters, and from runs
whose lengths follow the round's number.
"""

from typing import NamedTuple

import numpy as np

from unbordered import Runs
from unbordered.runtime.arrays import Array

_WORDS = "XYZ"
#: Besides words and letters: a, b as long as the round (A, B), falling (p, q), scattered (r, s).
PARTS = _WORDS * 3 + "abcABpqrs"


class Program(NamedTuple):
    """How each word is rewritten, what the text is made of at the end, and its direction."""

    rules: tuple[str, ...]
    backwards: bool


def build(program: Program, size: int) -> Runs:
    """The program's text, cut to about `size` runs."""
    *rules, last = program.rules
    sizes, rounds = dict.fromkeys(_WORDS, 0), 0
    while sum(sizes.get(part, 1) for part in last) < size and rounds < size:
        grown = [min(sum(sizes.get(part, 1) for part in rule), size) for rule in rules]
        sizes, rounds = dict(zip(_WORDS, grown, strict=True)), rounds + 1
    # Each word is a tree of parts, so that a round costs nothing however long the words are.
    parts: dict[str, object] = dict.fromkeys(_WORDS, ())
    for number in range(1, rounds + 1):
        lengths = 1, number, rounds + 1 - number, number * 7919 % rounds + 1
        parts["c"] = 2 << 32 | 1
        for names, length in zip(("ab", "AB", "pq", "rs"), lengths, strict=True):
            parts[names[0]], parts[names[1]] = length, 1 << 32 | length
        trees = [tuple(parts[part] for part in rule if parts[part]) for rule in rules]
        parts.update(zip(_WORDS, trees, strict=True))
    runs = _leaves(tuple(parts[part] for part in last), size)
    text = Runs(symbols=runs >> 32, lengths=runs & 0xFFFFFFFF)
    return text[::-1] if program.backwards else text


def _leaves(tree: object, size: int) -> Array:
    found, waiting = [], [tree]
    for _ in range(10 * size):
        if not waiting or len(found) >= size:
            break
        node = waiting.pop()
        if isinstance(node, tuple):
            waiting.extend(reversed(node))
        else:
            found.append(node)
    return np.array(found, np.int64)

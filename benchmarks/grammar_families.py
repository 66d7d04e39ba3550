"""The grammars that are measured. Each family takes about how many symbols it is to have."""

import random
from collections.abc import Callable
from functools import partial
from itertools import islice

from benchmarks.families import INFINITE
from benchmarks.short import drawn_morphisms
from unbordered import Grammar, words

Family = Callable[[int], Grammar]

_DRAWN = 8


def ruler(length: int) -> Grammar:
    """0 1 0 2 0 1 0 3 ..."""
    text, letter = Grammar.encode([]), 0
    while text.length < length:
        text, letter = text + Grammar.encode([letter]) + text, letter + 1
    return text[:length]


def ruler_lengths(length: int) -> Grammar:
    """The same with a^(k+1) b for each k."""
    return ruler(length // 3 + 99).substitute({k: "a" * (k + 1) + "b" for k in range(63)})[:length]


def pouzet(k: int, block: Grammar | str) -> Grammar:
    """Assous and Pouzet's word, with a block for each a."""
    return Grammar.encode(words.assous_pouzet(k)).substitute({"a": block})


def pouzet_blocks(length: int) -> Grammar:
    """Its block is x and a Thue-Morse word, as long as k."""
    k = int((length / 7) ** 0.5)
    filler = words.morphic({"p": "pq", "q": "qp"}, k, compressed=True)
    return pouzet(k, Grammar.encode("x") + filler)


def pouzet_nested(length: int, depth: int = 4) -> Grammar:
    """Its block is such a word too, and so on, each with a letter of its own for b."""
    k, text = max(int(length ** (1 / depth) / 7) - 1, 1), Grammar.encode("a")
    for letter in "cdefghijklmnopqrstuvwxyz"[:depth]:
        text = pouzet(k, text).substitute({"b": letter})
    return text


def column(length: int) -> Grammar:
    """v a^6 c v a^5 b, where v is a Thue-Morse word with ab and aab for its letters."""
    v = words.thue_morse(length // 5, compressed=True).substitute({"a": "ab", "b": "aab"})
    return v + Grammar.parse("a^6 c") + v + Grammar.parse("a^5 b")


def infinite_words(seed: int) -> dict[str, Family]:
    """The standard morphic words, the ruler words, and some drawn morphic ones."""
    found = {name: getattr(words, name.replace("-", "_")) for name in INFINITE}
    for rules in islice(drawn_morphisms(seed), _DRAWN):
        found[",".join(rules.values())] = partial(words.morphic, rules)
    compressed = {name: partial(word, compressed=True) for name, word in found.items()}
    return compressed | {"ruler": ruler, "ruler-lengths": ruler_lengths}


def cut(word: Family, length: int, seed: int) -> Grammar:
    """A factor of half to one and a half times this length, from anywhere in twice as much."""
    rng = random.Random(seed)
    start = int(rng.uniform(0, 2) * length) + rng.randrange(1000)
    stop = start + int(rng.uniform(0.5, 1.5) * length) + rng.randrange(1000)
    return word(stop)[start:]


POUZET: dict[str, Family] = {
    "pouzet-pairs": lambda length: pouzet(length // 14, "xy"),
    "pouzet-blocks": pouzet_blocks,
    "pouzet-nested": pouzet_nested,
    "pouzet-nested, 12 deep": partial(pouzet_nested, depth=12),
}

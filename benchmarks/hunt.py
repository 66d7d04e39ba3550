"""Hill-climbs on peel's work a run, looking for superlinear families.

``python -m benchmarks.hunt [SECONDS [SEED]]``. A family is a small program that builds a text of
any size: a few words, each rewritten in every round from the words, letters, and runs whose
lengths follow the round's number. The worst programs found are printed with their work at sizes
beyond those they were bred on.
"""

import random
import sys
import time
from typing import NamedTuple

import numpy as np

from unbordered import Runs
from unbordered.jit import Array
from unbordered.methods.peel import OverBudgetError, Peeler
from unbordered.methods.workers import Effort
from unbordered.runs import kernel_text

_WORDS = "XYZ"
# Besides words and letters: a, b as long as the round (A, B), falling (p, q), scattered (r, s).
_PARTS = _WORDS * 3 + "abcABpqrs"
_BRED_AT, _CHECKED_AT = 20_000, (10**4, 10**5, 10**6)
_STEPS_IN_CLIMB = 250
_HOPELESS = 3000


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


def work(program: Program, size: int) -> float:
    """Queries a run, tile searches included, for all starts with no giving up."""
    text = build(program, size)
    if text.run_count < size // 10:
        return 0
    peeler = Peeler(kernel_text(text), Effort(), _HOPELESS * text.run_count)
    try:
        peeler.from_run_starts(0, text.run_count - 1, give_up=False)
    except OverBudgetError:
        return _HOPELESS
    return peeler.work / text.run_count


def mutate(program: Program, rng: random.Random) -> Program:
    """Insert, drop or replace a part or two, or turn the text round."""
    rules = list(program.rules)
    for _ in range(rng.choice([1, 1, 2, 3])):
        which = rng.randrange(len(rules))
        rule, at = rules[which], rng.randint(0, len(rules[which]))
        new = "".join(rng.choices(_PARTS, k=rng.randint(0, 2)))
        rules[which] = (rule[:at] + new + rule[at + rng.randint(0, 1) :])[:9] or "a"
    return Program(tuple(rules), program.backwards ^ (rng.random() < 0.1))


def main(seconds: float = 300, seed: int = 0) -> None:
    """Climb from fresh starts until the time is up."""
    rng, end, peaks, tried = random.Random(seed), time.monotonic() + seconds, [], 0
    starts = [("XaB", "aBY", "Z", "XcY"), ("XY", "Xa", "b", "X"), ("XaBX", "Y", "Z", "X")]
    starts += [("Xrb", "Yas", "Z", "XcY"), ("XY", "Yab", "ZX", "ZZ")]
    while time.monotonic() < end:
        best = 0.0, Program(rng.choice(starts), rng.random() < 0.5)
        for _ in range(_STEPS_IN_CLIMB):
            child, tried = mutate(best[1], rng), tried + 1
            best = max(best, (work(child, _BRED_AT), child))
        peaks.append(best)
    print(f"{tried:,} programs in {len(peaks)} climbs. Work a run at {_CHECKED_AT}:")
    for _, program in sorted(peaks, reverse=True)[:6]:
        print(program, *(f"{work(program, size):.1f}" for size in _CHECKED_AT), flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

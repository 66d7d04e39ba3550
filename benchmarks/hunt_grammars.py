"""Hill-climbs on the questions that a grammar with a gap takes.

``python -m benchmarks.hunt_grammars [SECONDS [SEED]]``. A *recipe* has a rule for each of the words
X, Y and Z, which are rewritten round after round, and then one for the text.
"""

import random
import sys
import time

from benchmarks.hunt import mutate
from benchmarks.programs import Program
from unbordered import Grammar, longest_unbordered, period
from unbordered.errors import InputError
from unbordered.grammars.gaps import GapSearch
from unbordered.grammars.recompression import parse
from unbordered.runtime.effort import Effort, ignore_progress

_BRED_AT, _CHECKED_AT = 10**4, (10**4, 10**6, 10**9, 10**18)
_STEPS_IN_CLIMB, _MOST_ROUNDS, _BUDGET = 300, 200, 2000
#: In place of the runs of `benchmarks.programs`, whose lengths follow the round.
_RUNS = {"A": "aa", "B": "bb", "p": "aaa", "q": "bbb", "r": "ab", "s": "ba"}


def build(recipe: Program, length: int) -> Grammar:
    """The text of the first round in which it has so many symbols, or else of the last."""
    *rules, last = (Grammar.encode(rule).substitute(_RUNS) for rule in recipe.rules)
    words = dict.fromkeys("XYZ", Grammar.encode(""))
    for _ in range(_MOST_ROUNDS):
        if last.substitute(words).length >= length:
            break
        words = {x: rule.substitute(words)[:length] for x, rule in zip(words, rules, strict=True)}
    return last.substitute(words)[:: -1 if recipe.backwards else 1]


def questions(recipe: Program, length: int) -> int:
    """How many its text takes, up to about the hunt's budget; 0 if it has no gap."""
    text = build(recipe, length)
    try:
        if longest_unbordered(text).length == period(text):
            return 0
    except InputError:  # It is past the search's own budget.
        return _BUDGET
    search = GapSearch(text._rules, parse(text._rules, ignore_progress), text._limits, Effort())
    search.finishes(period(text), _BUDGET)
    return search.questions


def main(seconds: float = 300, seed: int = 0) -> None:
    """Climb from fresh starts until the time is up."""
    rng, end, peaks = random.Random(seed), time.monotonic() + seconds, []
    starts = [
        ("XYa", "XXb", "Z", "YaXbX"),
        ("XYab", "YXa", "Z", "XpcXAb"),
        ("XaX", "YbX", "Z", "XY"),
    ]
    while time.monotonic() < end:
        best = 0, Program(rng.choice(starts), rng.random() < 0.5)
        for _ in range(_STEPS_IN_CLIMB):
            child = mutate(best[1], rng)
            if time.monotonic() < end and (count := questions(child, _BRED_AT)) >= best[0]:
                best = count, child
        peaks.append(best)
    print(f"{len(peaks)} climbs. Questions at {_CHECKED_AT}, of at most {_BUDGET}:")
    for _, recipe in sorted(peaks, reverse=True)[:6]:
        print(recipe, *(questions(recipe, length) for length in _CHECKED_AT), flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

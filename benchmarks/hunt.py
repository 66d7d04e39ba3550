"""Hill-climbs on the default method's time a run, looking for families on which it is slow.

``python -m benchmarks.hunt [SECONDS [SEED]]``. The worst programs found are printed with their time
at sizes beyond the one they were bred on, and the step that settled them.
"""

import random
import sys
import time
from functools import partial

from benchmarks.measure import timed
from benchmarks.methods import warm_up
from benchmarks.programs import PARTS, Program, build
from unbordered import longest_unbordered

_BRED_AT, _CHECKED_AT = 50_000, (10**4, 10**5, 10**6)
_STEPS_IN_CLIMB = 250


def cost(program: Program, size: int) -> tuple[float, str]:
    """Nanoseconds a run on one core, and the step that gave the answer."""
    text = build(program, size)
    if text.run_count < size // 2:
        return 0, ""
    seconds, result = timed(partial(longest_unbordered, text, workers=1), 2)
    return 1e9 * seconds / text.run_count, result.method


def mutate(program: Program, rng: random.Random) -> Program:
    """Insert, drop or replace a part or two, or turn the text round."""
    rules = list(program.rules)
    for _ in range(rng.choice([1, 1, 2, 3])):
        which = rng.randrange(len(rules))
        rule, at = rules[which], rng.randint(0, len(rules[which]))
        new = "".join(rng.choices(PARTS, k=rng.randint(0, 2)))
        rules[which] = (rule[:at] + new + rule[at + rng.randint(0, 1) :])[:9] or "a"
    return Program(tuple(rules), program.backwards ^ (rng.random() < 0.1))


def main(seconds: float = 300, seed: int = 0) -> None:
    """Climb from fresh starts until the time is up."""
    rng, end, peaks, tried = random.Random(seed), time.monotonic() + seconds, [], 0
    starts = [("XaB", "aBY", "Z", "XcY"), ("XY", "Xa", "b", "X"), ("XaBX", "Y", "Z", "X")]
    starts += [("Xrb", "Yas", "Z", "XcY"), ("XY", "Yab", "ZX", "ZZ")]
    warm_up()
    while time.monotonic() < end:
        best = 0.0, Program(rng.choice(starts), rng.random() < 0.5)
        for _ in range(_STEPS_IN_CLIMB):
            child, tried = mutate(best[1], rng), tried + 1
            best = max(best, (cost(child, _BRED_AT)[0], child))
        peaks.append(best)
    print(f"{tried:,} programs in {len(peaks)} climbs. Nanoseconds a run at {_CHECKED_AT}:")
    for _, program in sorted(peaks, reverse=True)[:6]:
        print(program, *("{:.0f} {}".format(*cost(program, x)) for x in _CHECKED_AT), flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""Hill-climbs on peel's work a run, looking for superlinear families.

``python -m benchmarks.hunt [SECONDS [SEED]]``. The worst programs found are printed with their work
at sizes beyond the one they were bred on.
"""

import random
import sys
import time

from benchmarks.programs import PARTS, Program, build
from unbordered.methods.peel import OverBudgetError, Peeler
from unbordered.methods.workers import Effort
from unbordered.runs import kernel_text

_BRED_AT, _CHECKED_AT = 20_000, (10**4, 10**5, 10**6)
_STEPS_IN_CLIMB = 250
_HOPELESS = 600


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
        new = "".join(rng.choices(PARTS, k=rng.randint(0, 2)))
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

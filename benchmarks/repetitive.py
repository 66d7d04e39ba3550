"""The default, successor and the array on large repetitive texts, forwards and reversed."""

from functools import partial
from statistics import median

import numpy as np

from benchmarks.families import GAPPED, MORPHIC, REPETITIVE, cut
from benchmarks.measure import agree, answer_of, extra_memory, figure, row, table, timed, yardstick
from unbordered import longest_unbordered, longest_unbordered_array, period

# Targets. Times are in yardsticks, and memory in bytes a run.
_NO_GAP, _NO_GAP_MEMORY, _GAP, _SUCCESSOR, _SUCCESSOR_MEMORY, _ARRAY = 0.5, 80, 1, 6, 250, 15
_STRICTER = {"ruler-lengths": 0.7}
_STEP = 16


def families(quick: bool) -> None:
    """Time and memory on each family."""
    runs = 10**5 if quick else 10**6
    header = "default", "bytes a run", "successor", "bytes a run", "array"
    table(f"Yardsticks at {runs:,} runs: forwards / reversed", "family", "gap", "step", *header)
    units = []
    for name, family in REPETITIVE.items():
        text, cells, lengths = family(runs), [], []
        units.append(yardstick(runs))
        for each in (text, text[::-1]):
            default, successor = (
                partial(longest_unbordered, each, x) for x in ("auto", "successor")
            )
            (seconds, result), (other_seconds, other) = timed(default, 5), timed(successor)
            array_seconds, sizes = timed(partial(longest_unbordered_array, each, "runs"), 2)
            agree(name, answer_of(result), answer_of(other))
            lengths += [result.length, int(sizes.max())]
            gap = result.length < period(each)
            cells.append(
                (
                    figure(seconds / units[-1], _STRICTER.get(name, _GAP if gap else _NO_GAP)),
                    figure(extra_memory(default) / runs, np.inf if gap else _NO_GAP_MEMORY),
                    figure(other_seconds / units[-1], _SUCCESSOR),
                    figure(extra_memory(successor) / runs, _SUCCESSOR_MEMORY),
                    figure(array_seconds / units[-1], _ARRAY),
                )
            )
        agree(name, *lengths)
        row(name, "yes" if gap else "no", result.method, *map(" / ".join, zip(*cells, strict=True)))
    print(f"\nA yardstick was {median(units) * 1000:.0f} ms.")


def cuts(quick: bool) -> None:
    """Other cuts of each morphic word, and other sizes of each family with a gap."""
    runs, rng = 10**5 if quick else 10**6, np.random.default_rng(0)
    title = f"Yardsticks on 8 cuts of 0.7 to 1.4 times {runs:,} runs: median / worst"
    table(title, "family", "with a gap", "default", "successor", "array")
    for name in (*MORPHIC, *GAPPED):
        times, gaps, unit = [], 0, yardstick(runs) / runs
        for number, size in enumerate(rng.integers(0.7 * runs, 1.4 * runs, 8).tolist()):
            start = int(rng.integers(2 * runs))
            text = cut(MORPHIC[name], size, start) if name in MORPHIC else GAPPED[name](size)
            text = text[:: (-1) ** number]
            found = [timed(partial(longest_unbordered, text, x)) for x in ("auto", "successor")]
            array_seconds, sizes = timed(partial(longest_unbordered_array, text, "runs"), 1)
            agree(name, *(answer_of(result) for _, result in found))
            agree(name, found[0][1].length, int(sizes.max()))
            gaps += found[0][1].length < period(text)
            times.append(np.array([found[0][0], found[1][0], array_seconds]) / (unit * size))
        targets = _GAP if gaps else _NO_GAP, _SUCCESSOR, _ARRAY
        columns = zip(np.transpose(times), targets, strict=True)
        row(name, str(gaps), *(f"{figure(median(x), y)} / {figure(max(x), y)}" for x, y in columns))


def growth(quick: bool) -> None:
    """How the time grows with each factor of ten."""
    sizes = (10**4, 10**5) if quick else (10**5, 10**6, 10**7)
    header = (f"{method} to {size:,}" for method in ("default", "successor") for size in sizes[1:])
    table("Growth in time: forwards / reversed", "family", *header)
    for name, family in REPETITIVE.items():
        seconds = np.empty((2, len(sizes), 2))  # method, size, direction
        for at, text in enumerate(map(family, sizes)):
            for way, each in enumerate((text, text[::-1])):
                found = [timed(partial(longest_unbordered, each, x)) for x in ("auto", "successor")]
                agree(name, *(answer_of(result) for _, result in found))
                seconds[:, at, way] = [time for time, _ in found]
        steps = (seconds[:, 1:] / seconds[:, :-1]).reshape(-1, 2)
        row(name, *(" / ".join(figure(x, _STEP) for x in step) for step in steps))

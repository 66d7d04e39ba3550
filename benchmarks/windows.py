"""`longest_unbordered_windows`, beside the baseline on each window and a loop of our own calls."""

from functools import partial

import numpy as np

from benchmarks.baseline import baseline_windows
from benchmarks.families import ORDINARY
from benchmarks.measure import agree, extra_memory, figure, row, table, timed
from unbordered import Runs, longest_unbordered, longest_unbordered_windows, words
from unbordered.runtime.arrays import Array

_SIZE, _SPEEDUP, _SMALL_SPEEDUP, _JOINED = 2000, 15, 4, 2


def beside_loops(quick: bool) -> None:
    """On DNA, and on texts that are one long repeat."""
    _dna(10**7 if quick else 10**8)
    _small(10**5 if quick else 10**6)
    _cliffs()
    _repeats(10**6 if quick else 4 * 10**6)


def _dna(length: int) -> None:
    header = "ms", "times faster than the baseline", "the same on one core", "MB beyond the result"
    table(f"Windows of {_SIZE:,} over {length:,} bases: medians over 3 seeds", "family", *header)
    for name in ("random-4", "chromosome"):
        figures = []
        for seed in range(3):
            text = ORDINARY[name](length, seed)
            work = partial(longest_unbordered_windows, text, _SIZE)
            (seconds, found), (alone, _) = timed(work), timed(partial(work, workers=1))
            job, method = baseline_windows(text, _SIZE, _SIZE)
            theirs, expected = timed(job, 2)
            agree(name, found.tolist(), expected.tolist())
            beyond = (extra_memory(work) - found.nbytes) / 1e6
            figures.append((1000 * seconds, theirs / seconds, theirs / alone, beyond))
        ms, speedup, alone, beyond = np.median(figures, axis=0)
        cells = figure(ms), figure(speedup, least=_SPEEDUP), figure(alone), figure(beyond, 1)
        row(f"{name}, beside {method}", *cells)


def _small_speedup(text: Array, size: int, step: int) -> float:
    """How many times faster than the baseline one core is, timed in turns."""
    text, ratios = text[: size + step * (10**7 // size)], []
    work = partial(longest_unbordered_windows, text, size, step, workers=1)
    job, _ = baseline_windows(text, size, step)
    for _ in range(3):
        seconds, found = timed(work)
        theirs, expected = timed(job, 1)
        ratios.append(theirs / seconds)
    agree(f"windows of {size}", np.array_equal(found, expected), True)
    return float(np.median(ratios))


def _small(length: int) -> None:
    sizes, texts = (
        (10, 12, 20, 32, 60, 100, 200),
        [ORDINARY["random-4"](length, x) for x in range(3)],
    )
    title = "Small windows of random DNA, in times faster than the baseline: one core, 3 seeds"
    table(title, "step", *map(str, sizes))
    for step in (1, None):
        each = [[_small_speedup(text, size, step or size) for size in sizes] for text in texts]
        row(str(step or "the size"), *(figure(x, least=_SMALL_SPEEDUP) for x in np.median(each, 0)))


def _cliffs() -> None:
    sparse = Runs(symbols=np.arange(10**5) % 2, lengths=np.arange(10**5) + 10**6)
    dense = Runs.encode(ORDINARY["random-4"](3 * 10**6))
    table("Windows of 10^6 in sparse and dense runs", "workers", "joined over the sum of the parts")
    for workers in (1, 2):
        work = partial(longest_unbordered_windows, size=10**6, workers=workers)
        *parts, joined = (timed(partial(work, x), 5)[0] for x in (sparse, dense, sparse + dense))
        row(str(workers), figure(joined / sum(parts), _JOINED))


def _in_a_loop(text: Array, size: int) -> list[int]:
    starts = range(0, len(text) - size + 1, size)
    return [longest_unbordered(text[at : at + size]).length for at in starts]


def _repeats(length: int) -> None:
    sizes = 200, 2000, 20_000, 200_000
    texts = {
        **{f"period {p:,}": np.resize(ORDINARY["random-4"](p), length) for p in (6, 171, 5000)},
        "fibonacci": np.frombuffer(words.fibonacci(length).encode(), np.uint8),
        "period-doubling": np.frombuffer(words.period_doubling(length).encode(), np.uint8),
    }
    title = f"Windows over {length:,} symbols, in times faster than a loop of longest_unbordered"
    table(title, "text", *(f"size {size:,}" for size in sizes))
    for name, text in texts.items():
        cells = []
        for size in sizes:
            ratios = []
            for _ in range(5):  # In turns, as the machine's speed drifts.
                seconds, found = timed(partial(longest_unbordered_windows, text, size), 1)
                loop, expected = timed(partial(_in_a_loop, text, size), 1)
                ratios.append(loop / seconds)
            agree(name, found.tolist(), expected)
            cells.append(figure(float(np.median(ratios)), least=1))
        row(name, *cells)

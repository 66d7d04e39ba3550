"""`longest_unbordered_windows`, beside the baseline on each window and a loop of our own calls."""

from functools import partial

import numpy as np

from benchmarks.baseline import baseline_windows
from benchmarks.families import ORDINARY
from benchmarks.measure import agree, extra_memory, figure, row, table, timed
from unbordered import longest_unbordered, longest_unbordered_windows, words
from unbordered.runtime.arrays import Array

_SIZE, _SPEEDUP = 2000, 15


def beside_loops(quick: bool) -> None:
    """On DNA, and on texts that are one long repeat."""
    _dna(10**7 if quick else 10**8)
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
            theirs, expected = timed(partial(baseline_windows, text, _SIZE, _SIZE), 2)
            agree(name, found.tolist(), expected.tolist())
            beyond = (extra_memory(work) - found.nbytes) / 1e6
            figures.append((1000 * seconds, theirs / seconds, theirs / alone, beyond))
        ms, speedup, alone, beyond = np.median(figures, axis=0)
        row(name, figure(ms), figure(speedup, least=_SPEEDUP), figure(alone), figure(beyond, 1))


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

"""The library's methods, warm, beside the baseline and the yardstick."""

import math
from collections.abc import Iterable
from functools import partial
from statistics import median

import numpy as np

from benchmarks.baseline import baseline, baseline_lengths, unbordered_in_windows
from benchmarks.families import HARD, MORPHIC, ORDINARY, REPETITIVE
from benchmarks.measure import (
    agree,
    answer_of,
    extra_memory,
    figure,
    row,
    table,
    timed,
)
from unbordered import (
    Runs,
    longest_unbordered,
    period,
    survey,
    unbordered_counts,
    words,
)
from unbordered.cli.compile import EXERCISES
from unbordered.runtime.arrays import Array
from unbordered.runtime.kernels import policy

# OEIS A295499, lengths 27 to 31. The tests hold the earlier terms.
_LAST_TERMS = {27: 3390841918, 28: 7050048360, 29: 14636882444, 30: 30347358688, 31: 62842024406}


def warm_up() -> None:
    """Use machine code from the first call on, and load all of it now."""
    baseline(np.zeros(1, np.uint8))
    policy.way = "compiled"
    for _, exercise in EXERCISES:
        exercise()


def _beside_baseline(
    name: str, texts: Iterable[Array | Runs], cap: float, least: float, method: str = "auto"
) -> tuple[Array, list[str]]:
    """The last text, and the cells of `_BESIDE`, as medians. The baseline gets `Runs` expanded.

    Both sides get the least of three times. A stopped baseline leaves the check to peel.
    """
    figures, timings = [], []
    for text in texts:
        (seconds, result), (alone, _) = (
            timed(partial(longest_unbordered, text, method, workers=workers))
            for workers in (None, 1)
        )
        theirs = baseline(text.decode() if isinstance(text, Runs) else text, cap, repeats=3)
        agree(name, result.length, theirs.length or longest_unbordered(text, "peel").length)
        figures.append((seconds, alone, theirs.seconds / seconds, theirs.seconds / alone))
        timings.append(theirs)
    seconds, alone, *ratios = np.median(figures, axis=0)
    stopped = any(each.length is None for each in timings)
    speedups = ("> " * stopped + figure(x, least=0 if stopped else least) for x in ratios)
    their_time = "> " * stopped + figure(1000 * median(each.seconds for each in timings))
    winners = sorted({each.method for each in timings if each.length is not None})
    ours = figure(1000 * seconds), figure(1000 * alone)
    return text, [*ours, *speedups, their_time, " or ".join(winners) or "neither ended"]


_BESIDE = "ms", "ms on one core", "times faster", "the same on one core", "baseline, ms", "which"


def against_baseline(quick: bool) -> None:
    """The default method and the paper's, on each kind of repetitive text."""
    runs = 10**4 if quick else 10**5
    title = f"Medians over 3 texts of {runs:,} to {1.2 * runs:,.0f} runs"
    table(title, "family", "given as", "method", *_BESIDE)
    # A family, the factor by which its runs are stretched, a method, and the least speed-up.
    jobs = [(name, 1, "auto", 8) for name in ("fibonacci", "half-again", "pouzet-blocks")]
    jobs += [("fibonacci", 30, "auto", 100), ("fibonacci", 1, "blocks", 0)]
    for name, stretch, method, least in [*jobs, ("fibonacci", 30, "blocks", 0)]:
        made = (REPETITIVE[name](runs + step * runs // 10) for step in range(3))
        texts = (_stretched(text, stretch) if stretch > 1 else text.decode() for text in made)
        form = f"Runs, {stretch} times as long" if stretch > 1 else "bytes"
        row(name, form, method, *_beside_baseline(name, texts, 60, least, method)[1])


def _stretched(text: Runs, factor: int) -> Runs:
    return Runs(symbols=text.symbols, lengths=text.lengths * factor)


def ordinary(quick: bool) -> None:
    """The default on ordinary texts, beside the baseline and one pass over the memory."""
    size = 10**7 if quick else 10**8
    header = *_BESIDE, "times array.max()", "extra memory, %"
    table(f"Ordinary families of {size:,} bytes: medians over 5 seeds", "family", *header)
    for name, family in ORDINARY.items():
        texts = (family(size, seed) for seed in range(5))
        text, cells = _beside_baseline(name, texts, cap=1 if quick else 3, least=20)
        work = partial(longest_unbordered, text)
        passes = figure(timed(work, 10)[0] / timed(text.max, 10)[0], 4)
        row(name, *cells, passes, figure(100 * extra_memory(work) / size, 10))


def padded(quick: bool) -> None:
    """The time must stay linear however long the first runs are."""
    sizes = (2 * 10**7, 16 * 10**7) if quick else (2 * 10**8, 16 * 10**8)
    table("Milliseconds on padded images", "call", *(f"{size:,} bytes" for size in sizes), "growth")
    for name in ("padded-image", "padded-at-both-ends"):
        texts = [ORDINARY[name](size) for size in sizes]
        for function in (longest_unbordered, period):
            small, large = (1000 * timed(partial(function, text))[0] for text in texts)
            growth = figure(large / small, 1.5 * sizes[1] / sizes[0])
            row(f"{function.__name__} of {name}", figure(small), figure(large), growth)


def blocks(quick: bool) -> None:
    """The paper's method."""
    small, large, largest = (1000, 10**4, 3 * 10**4) if quick else (10**4, 3 * 10**5, 10**6)
    header = f"s at {large:,} runs", f"exponent from {small:,}"
    table("Blocks", "family", *header, "lengths times 10^9: change, %")
    run = partial(longest_unbordered, method="blocks")
    for name in ("fibonacci", "half-again", "thue-morse", "split-period"):
        text, middling = HARD[name](large), HARD[name](large // 10)
        first, (seconds, result) = (
            timed(partial(run, HARD[name](small)))[0],
            timed(partial(run, text)),
        )
        agree(name, answer_of(result), answer_of(longest_unbordered(text, "peel")))
        scaled = _stretched(middling, 10**9)
        change = timed(partial(run, scaled), 5)[0] / timed(partial(run, middling), 5)[0] - 1
        exponent = math.log(seconds / first) / math.log(large / small)
        growth = f"{exponent:.2f}" + " (missed)" * (exponent > 1.7)
        row(name, figure(seconds), growth, figure(abs(100 * change), 20))
    memory = extra_memory(partial(run, HARD["half-again"](largest)))
    print(f"\nBlocks on half-again at {largest:,} runs took {figure(memory / 1e6, 2000)} MB.")


def counts(quick: bool) -> None:
    """`unbordered_counts` beside a border array of each window, which does not even count."""
    size = 10**5 if quick else 10**6
    table(f"Counts up to 1,000 in {size:,} symbols", "word", "ms", "times faster than the baseline")
    for name, word in (MORPHIC | {"rudin-shapiro": words.rudin_shapiro}).items():
        text = np.frombuffer(word(size).encode(), np.uint8).copy()
        seconds, found = timed(partial(unbordered_counts, text, 1000))
        theirs, present = timed(partial(unbordered_in_windows, text, 1000), 1)
        agree(name, (found > 0).tolist(), present.tolist())
        row(name, figure(1000 * seconds), figure(theirs / seconds, least=10))


def surveys(quick: bool) -> None:
    """All binary words beside the baseline on each, and the end of OEIS A295499."""
    length = 18 if quick else 24
    table("All binary words", "length", "total", "s", "times faster than the baseline")
    seconds, result = timed(partial(survey, length, 2))
    theirs, lengths = timed(partial(baseline_lengths, length, 0, 2**length))
    total = int(lengths.sum())
    agree("the survey", result.total, total)
    row(str(length), str(total), figure(seconds), figure(theirs / seconds, least=10))
    for length, term in {} if quick else _LAST_TERMS.items():
        seconds, result = timed(partial(survey, length, 2), 1)
        agree(f"A295499({length})", result.total, term)
        row(str(length), str(result.total), figure(seconds), "")

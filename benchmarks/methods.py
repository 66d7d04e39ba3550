"""The library's methods, warm, beside the baseline and the yardstick."""

import math
import timeit
from functools import partial

from benchmarks.baseline import baseline, baseline_total
from benchmarks.families import HARD, ORDINARY
from benchmarks.measure import (
    agree,
    answer_of,
    extra_memory,
    figure,
    row,
    speedup,
    table,
    timed,
)
from unbordered import (
    Runs,
    longest_unbordered,
    longest_unbordered_array,
    survey,
    words,
)

# OEIS A295499, lengths 27 to 31. The tests hold the earlier terms.
_LAST_TERMS = {27: 3390841918, 28: 7050048360, 29: 14636882444, 30: 30347358688, 31: 62842024406}


def warm_up() -> None:
    """Compile or load every method."""
    for method in ("auto", "successor", "peel", "blocks", "scan"):
        longest_unbordered(words.fibonacci(3000), method)
    longest_unbordered(words.random(100_000))
    longest_unbordered_array(words.fibonacci(3000))


def against_baseline(quick: bool) -> None:
    """The default method beside the baseline, where that is quadratic."""
    runs = 10**4 if quick else 10**5
    table(f"The default method at {runs:,} runs", "family", "ms", "times faster than the baseline")
    for name in ("fibonacci", "half-again", "thue-morse", "cube"):
        text = HARD[name](runs).decode()
        seconds, result = timed(partial(longest_unbordered, text))
        theirs = baseline(text, cap=60)
        agree(name, result.length, theirs[0])
        row(name, figure(1000 * seconds), speedup(seconds, theirs, 100))


def ordinary(quick: bool) -> None:
    """The index-free path beside the baseline and one pass over the memory."""
    size = 10**7 if quick else 10**8
    header = "ms", "times faster than the baseline", "times array.max()", "extra memory, %"
    table(f"Ordinary families, {size:,} bytes", "family", *header)
    for name, family in ORDINARY.items():
        text = family(size)
        seconds, result = timed(partial(longest_unbordered, text), 10)
        one_pass, memory = timed(text.max, 10)[0], extra_memory(partial(longest_unbordered, text))
        theirs = baseline(text, cap=1 if quick else 10)
        agree(name, result.length, theirs[0])
        if quick:
            agree(name, answer_of(result), answer_of(longest_unbordered(text, "peel")))
        cells = speedup(seconds, theirs, 20), figure(seconds / one_pass, 4)
        row(name, figure(1000 * seconds), *cells, figure(100 * memory / size, 10))


def blocks(quick: bool) -> None:
    """The paper's method."""
    small, large, largest = (1000, 10**4, 3 * 10**4) if quick else (10**4, 3 * 10**5, 10**6)
    header = f"s at {large:,} runs", f"exponent from {small:,}", "times faster than the baseline"
    table("Blocks", "family", *header, "lengths times 10^9: change, %")
    run = partial(longest_unbordered, method="blocks")
    for name in ("fibonacci", "half-again", "thue-morse", "split-period"):
        text, middling = HARD[name](large), HARD[name](large // 10)
        first, (seconds, result) = (
            timed(partial(run, HARD[name](small)))[0],
            timed(partial(run, text)),
        )
        theirs = baseline(text.decode(), cap=4 * seconds + 1)
        agree(name, result.length, theirs[0])
        agree(name, answer_of(result), answer_of(longest_unbordered(text, "peel")))
        scaled = Runs(symbols=middling.symbols, lengths=middling.lengths * 10**9)
        change = timed(partial(run, scaled), 5)[0] / timed(partial(run, middling), 5)[0] - 1
        exponent = math.log(seconds / first) / math.log(large / small)
        cells = f"{exponent:.2f}" + " (missed)" * (exponent > 1.7), speedup(seconds, theirs, 2)
        row(name, figure(seconds), *cells, figure(abs(100 * change), 20))
    memory = extra_memory(partial(run, HARD["half-again"](largest)))
    print(f"\nBlocks on half-again at {largest:,} runs took {figure(memory / 1e6, 2000)} MB.")


def _border_array(text: str) -> list[int]:
    border, matched = [0] * len(text), 0
    for at in range(1, len(text)):
        while matched and text[at] != text[matched]:
            matched = border[matched - 1]
        if text[at] == text[matched]:
            matched += 1
        border[at] = matched
    return border


def short(quick: bool) -> None:
    """A 20-symbol str in a loop."""
    table("A 20-symbol str", "word", "microseconds", "times a Python border array")
    for word in (words.fibonacci(20), words.random(20), words.random(20, "acgt"), "ab" * 10):
        ours, theirs = (
            min(timeit.repeat(partial(function, word), number=1000, repeat=5 if quick else 20))
            for function in (longest_unbordered, _border_array)
        )
        row(word, figure(1000 * ours), figure(ours / theirs, 5))


def surveys(quick: bool) -> None:
    """All binary words beside the baseline on each, and the end of OEIS A295499."""
    length = 18 if quick else 24
    table("All binary words", "length", "total", "s", "times faster than the baseline")
    baseline_total(1)
    seconds, result = timed(partial(survey, length, 2))
    theirs, total = timed(partial(baseline_total, length))
    agree("the survey", result.total, total)
    row(str(length), str(total), figure(seconds), figure(theirs / seconds, least=10))
    for length, term in {} if quick else _LAST_TERMS.items():
        seconds, result = timed(partial(survey, length, 2), 1)
        agree(f"A295499({length})", result.total, term)
        row(str(length), str(result.total), figure(seconds), "")

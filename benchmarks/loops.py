"""Calls in a loop, at every size. Each pass goes over different texts, as a user's loop does."""

import time
from collections.abc import Callable, Sequence
from statistics import median

import numpy as np

import unbordered
from benchmarks.baseline import baseline, baseline_length
from benchmarks.families import GAPPED, ORDINARY
from benchmarks.measure import agree, figure, row, table
from unbordered import Runs, longest_unbordered, words

_SIZES = 10, 30, 100, 300, 1000, 3000, 10**4, 10**5, 10**6
_BORDER_FUNCTIONS = "period", "is_unbordered", "borders", "shortest_border", "longest_border"

# Targets: microseconds over the baseline; its time over ours from 10^4 symbols; microseconds for 50
# runs; and a border function's time over that of longest_unbordered.
_SLACK, _SPEEDUP, _FIFTY_RUNS, _BORDERS = 4, 5, 15, 2


def _factor(word: Callable[[int], str]) -> Callable[[int, int], str]:
    return lambda size, seed: word(size + 7919 * seed % size)[-size:]


def _periodic(size: int, seed: int) -> str:
    return (words.random(2 + seed * 37 % (size // 3), "acgt", seed=seed) * size)[:size]


KINDS: dict[str, Callable[[int, int], str]] = {
    "random DNA": lambda size, seed: words.random(size, "ACGT", seed=seed),
    "random binary": lambda size, seed: words.random(size, seed=seed),
    "Fibonacci factors": _factor(words.fibonacci),
    "Thue-Morse factors": _factor(words.thue_morse),
    "periodic": _periodic,
    "with a gap": lambda size, seed: (
        GAPPED["pouzet-pairs"](size + 14).decode()[:size].tobytes().decode()
    ),
}


def _microseconds(function: Callable[..., object], texts: Sequence[object]) -> float:
    """For a call: the median over passes through the texts, after one to warm up."""
    passes: list[float] = []
    while len(passes) < 4 or (sum(passes) < 0.1 and len(passes) < 200):
        began = time.perf_counter()
        for text in texts:
            function(text)
        passes.append(time.perf_counter() - began)
    return 1e6 * median(passes[1:]) / len(texts)


def sizes(quick: bool) -> None:
    """`longest_unbordered` beside the baseline, which is handed a ready array."""
    chosen = _SIZES[:-2] if quick else _SIZES
    table("Microseconds a call: slowest of str, bytes and array / baseline", "symbols", *KINDS)
    for size in chosen:
        cells = []
        for name, kind in KINDS.items():
            texts = [kind(size, seed) for seed in range(64 if size <= 3000 else 8)]
            arrays = [np.frombuffer(text.encode(), np.uint8).copy() for text in texts]
            forms = texts, [text.encode() for text in texts], arrays
            ours = max(_microseconds(longest_unbordered, form) for form in forms)
            quadratic = size > 10**4 and not name.startswith("random")
            for text, array in zip(texts, arrays, strict=True):
                other = (
                    longest_unbordered(text, "successor").length
                    if quadratic
                    else baseline_length(array)
                )
                agree(name, longest_unbordered(text).length, other)
            if quadratic:
                theirs = 1e6 * median(
                    baseline(array, cap=1e-6 * _SPEEDUP * ours)[1] for array in arrays[:3]
                )
            else:
                theirs = _microseconds(baseline_length, arrays)
            target = theirs / _SPEEDUP if size >= 10**4 else theirs + _SLACK
            cells.append(f"{figure(ours, target)} / {'> ' * quadratic}{figure(theirs)}")
        row(f"{size:,}", *cells)
    table("Microseconds for a Runs of 50 runs", "text", "time")
    rng = np.random.default_rng(0)
    shapes = {
        "masks": lambda seed: Runs(symbols=np.arange(50) % 2, lengths=rng.integers(1, 10**6, 50)),
        **{
            name: lambda seed, kind=kind: _first_runs(kind(400, seed), 50)
            for name, kind in KINDS.items()
        },
    }
    for name, shape in shapes.items():
        texts = [shape(seed) for seed in range(64)]
        for text in texts:
            agree(name, longest_unbordered(text).length, longest_unbordered(text, "scan").length)
        row(name, figure(_microseconds(longest_unbordered, texts), _FIFTY_RUNS))


def _first_runs(word: str, count: int) -> Runs:
    runs = Runs.encode(word)
    return runs[: int(runs.lengths[:count].sum())]


def border_functions(quick: bool) -> None:
    """The slowest of the five functions of borders, beside `longest_unbordered`."""
    table("The slowest function of borders, in times longest_unbordered", "symbols", *KINDS)
    for size in _SIZES[:-2] if quick else _SIZES:
        batches = ([kind(size, seed) for seed in range(16)] for kind in KINDS.values())
        row(f"{size:,}", *map(_border_ratio, batches))
    size = 10**7 if quick else 10**8
    table(f"The same on {size:,} bytes", *ORDINARY)
    row(*(_border_ratio([family(size, 0)]) for family in ORDINARY.values()))


def _border_ratio(texts: Sequence[object]) -> str:
    for text in texts[:2]:
        if len(text) <= 10**7:
            agree(
                "a longest border",
                unbordered.longest_border(text),
                unbordered.border_array(text)[-1],
            )
        else:
            agree("a period", unbordered.period(text), unbordered.period(Runs.encode(text)))
    slowest = max(_microseconds(getattr(unbordered, name), texts) for name in _BORDER_FUNCTIONS)
    return figure(slowest / _microseconds(longest_unbordered, texts), _BORDERS)

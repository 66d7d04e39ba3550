"""Calls in a loop, at every size. Each pass goes over different texts, as a user's loop does."""

import random
import time
from collections.abc import Callable, Sequence
from functools import cache, partial
from statistics import median, mode

import numpy as np

import unbordered
from benchmarks.baseline import BORDER_ARRAYS, baseline, baseline_arrays, baseline_windows
from benchmarks.families import GAPPED, MORPHIC, ORDINARY
from benchmarks.measure import agree, figure, row, table, timed
from unbordered import (
    Runs,
    longest_unbordered,
    longest_unbordered_array,
    unbordered_conjugates,
    words,
)

_SIZES = 10, 30, 100, 300, 1000, 1200, 3000, 10**4, 10**5, 10**6
_ARRAY_SIZES = 10, 20, 40, 100, 200, 400, 1000, 2048, 2049, 3000, 10**4
_AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
_BORDER_FUNCTIONS = "period", "is_unbordered", "borders", "shortest_border", "longest_border"

# Targets: a share of the baseline's time, plus so many microseconds; microseconds for 50 runs; and
# a border function's time over that of longest_unbordered.
_SHARE, _SLACK, _FIFTY_RUNS, _BORDERS = 1 / 3, 4, 15, 2
_ARRAY_SLACK = 10  # microseconds beyond the baseline's time

_MORPHIC = MORPHIC | {"paperfolding": words.paperfolding, "rudin-shapiro": words.rudin_shapiro}


def _factor(word: Callable[[int], str]) -> Callable[[int, int], str]:
    prefix = cache(word)

    def factor(size: int, seed: int) -> str:
        start = random.Random(seed).randrange(4 * size + 10_000)
        return prefix(5 * size + 10_000)[start : start + size]

    return factor


def _periodic(size: int, seed: int) -> str:
    return (words.random(2 + seed * 37 % (size // 3), "acgt", seed=seed) * size)[:size]


KINDS: dict[str, Callable[[int, int], str]] = {
    "random DNA": lambda size, seed: words.random(size, "ACGT", seed=seed),
    "random binary": lambda size, seed: words.random(size, seed=seed),
    **{name: _factor(word) for name, word in _MORPHIC.items()},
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


def _baseline_microseconds(texts: list[str], enough: float) -> tuple[float, str]:
    """Its mean over the texts, with no Python between them, as a number and as a cell.

    It is stopped once it has taken `enough` microseconds a text. The answers are compared.
    """
    size, joined = len(texts[0]), np.frombuffer("".join(texts).encode(), np.uint8)
    ours = [longest_unbordered(text).length for text in texts]
    if size <= 10**4:
        job, method = baseline_windows(joined, size, size)
        seconds, lengths = timed(job, 3)
        agree(texts[0][:50], ours, lengths.tolist())
        stopped = False
    else:
        found = [baseline(x, cap=1e-6 * enough * len(texts)) for x in joined.reshape(-1, size)]
        for text, length, other in zip(texts, ours, found, strict=True):
            agree(text[:50], length, other.length or longest_unbordered(text, "successor").length)
        seconds, method = sum(x.seconds for x in found), mode(x.method for x in found)
        stopped = any(x.length is None for x in found)
    theirs = 1e6 * seconds / len(texts)
    return theirs, "> " * stopped + figure(theirs) + " d" * (method != BORDER_ARRAYS)


def sizes(quick: bool) -> None:
    """`longest_unbordered` beside the baseline, which is handed ready arrays and pays no call."""
    chosen = _SIZES[:-2] if quick else _SIZES
    title = "Microseconds a call: slowest of str, bytes and array / baseline (d: the dictionary)"
    table(title, "symbols", *KINDS)
    for size in chosen:
        cells = []
        for kind in KINDS.values():
            texts = [kind(size, seed) for seed in range(128 if size <= 3000 else 8)]
            arrays = [np.frombuffer(text.encode(), np.uint8).copy() for text in texts]
            forms = texts, [text.encode() for text in texts], arrays
            ours = max(_microseconds(longest_unbordered, form) for form in forms)
            theirs, cell = _baseline_microseconds(texts, enough=ours / _SHARE)
            cells.append(f"{figure(ours, _SHARE * theirs + _SLACK)} / {cell}")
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


def arrays_and_conjugates(quick: bool) -> None:
    """Those two functions, beside the baseline's array. Then what counts and an index cost."""
    kinds = {"random protein": lambda size, seed: words.random(size, _AMINO_ACIDS, seed=seed)}
    kinds |= {name: KINDS[name] for name in ("random DNA", "random binary", *_MORPHIC)}
    table("Microseconds a call: array / conjugates / the baseline's array", "symbols", *kinds)
    for size in _ARRAY_SIZES[::4] if quick else _ARRAY_SIZES:
        count = 128 if size <= 1000 else 8
        batches = ([kind(size, seed) for seed in range(count)] for kind in kinds.values())
        row(f"{size:,}", *map(_array_cell, batches))
    others = {
        "unbordered_counts up to 20": partial(unbordered.unbordered_counts, up_to=20),
        "FactorIndex and one query": lambda text: unbordered.FactorIndex(text).is_unbordered(0, 10),
    }
    table("Microseconds a call on random DNA", "symbols", *others)
    for size in (20, 100, 1000):
        texts = [KINDS["random DNA"](size, seed) for seed in range(128)]
        row(f"{size:,}", *(figure(_microseconds(each, texts)) for each in others.values()))


def _array_cell(texts: list[str]) -> str:
    rows = np.frombuffer("".join(texts).encode(), np.uint8).reshape(len(texts), -1)
    seconds, expected = timed(partial(baseline_arrays, rows))
    theirs, size = 1e6 * seconds / len(texts), rows.shape[1]
    agree(texts[0][:50], np.array_equal([*map(longest_unbordered_array, texts)], expected), True)
    rotations = np.flatnonzero(baseline_arrays(np.tile(rows[:1], 2))[0, :size] == size)
    agree(texts[0][:50], unbordered_conjugates(texts[0]).tolist(), rotations.tolist())
    ours = (
        _microseconds(each, texts) for each in (longest_unbordered_array, unbordered_conjugates)
    )
    return " / ".join([*(figure(each, theirs + _ARRAY_SLACK) for each in ours), figure(theirs)])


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

"""Grammars: at 10^18 symbols, and beside their runs. All on one core, with the count."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from statistics import median

from benchmarks.grammar_families import POUZET, Family, column, cut, infinite_words
from benchmarks.measure import agree, extra_memory, figure, median_time, row, table, yardstick
from unbordered import Grammar, Runs, longest_unbordered, period, words

# Targets: yardsticks in the median and at worst; megabytes; growth; and the time over the runs'.
_MEDIAN, _WORST, _MEGABYTES, _GROWTH, _OVER_RUNS = 3, 15, 100, 10, 1.5
_CUTS, _WITH_GAP, _SEEDS_TRIED, _TURNS = 3, 2, 25, 3

_solve = partial(longest_unbordered, workers=1)


def _has_gap(text: Grammar) -> bool:
    return _solve(text).length < period(text)


def _cuts(word: Family, length: int, seed: int) -> list[Grammar]:
    """A few as they come, and some more that have a gap, if those turn up."""
    drawn = (cut(word, length, 100 * seed + number) for number in range(_SEEDS_TRIED))
    return [*islice(drawn, _CUTS), *islice(filter(_has_gap, drawn), _WITH_GAP)]


def _checked_time(text: Grammar) -> float:
    found, mirrored = _solve(text), _solve(text[::-1])
    last = text.length - mirrored.length - mirrored.starts[0]
    agree(
        repr(text),
        (found.length, found.count, found.starts[-1]),
        (mirrored.length, mirrored.count, last),
    )
    return median_time(partial(_solve, text), _TURNS)


def huge(quick: bool, seed: int = 0) -> None:
    """Cuts of morphic and ruler words, and nested Assous-Pouzet words."""
    large, small = (10**8, 10**4) if quick else (10**18, 10**9)
    kinds = {name: partial(_cuts, word, seed=seed) for name, word in infinite_words(seed).items()}
    kinds |= {name: lambda n, word=word: [word(n), word(n)[::-1]] for name, word in POUZET.items()}
    header = "kind", "texts", "with a gap", "median, ms", "median", "worst", "MB", "growth"
    table(f"Grammars of {large:.0e} symbols in yardsticks, and growth from {small:.0e}", *header)
    by_gap: dict[bool, list[float]] = {False: [], True: []}
    for name, make in kinds.items():
        texts, unit = make(large), yardstick(10**6)
        seconds, gaps = list(map(_checked_time, texts)), list(map(_has_gap, texts))
        for has_gap, each in zip(gaps, seconds, strict=True):
            by_gap[has_gap].append(each / unit)
        memory = extra_memory(partial(_solve, texts[seconds.index(max(seconds))])) / 1e6
        growth = median(seconds) / median(map(_checked_time, make(small)))
        times = figure(1000 * median(seconds)), figure(median(seconds) / unit)
        others = (
            figure(max(seconds) / unit, _WORST),
            figure(memory, _MEGABYTES),
            figure(growth, _GROWTH),
        )
        row(name, str(len(texts)), str(sum(gaps)), *times, *others)
    for name, values in ("with no gap", by_gap[False]), ("with a gap", by_gap[True]):
        cells = figure(median(values), _MEDIAN), figure(max(values), _WORST)
        row(f"all {name}", str(len(values)), "", "", *cells, "", "")


def _near_the_choice() -> Iterator[tuple[str, Family]]:
    for name, word in infinite_words(1).items():
        yield name, partial(cut, word, seed=1)
    yield from islice(POUZET.items(), 3)  # The deepest is never small.
    yield "column", column
    yield "nested powers", lambda n: Grammar.parse(f"(((ab)^20 c)^20 d)^{n // 800} ab")
    unit = Grammar.encode(words.random(1000, "acgt"))
    yield "a power of a random word", lambda n: unit * (n // 1000) + unit[:77]
    yield "a random word", lambda n: Grammar.encode(words.random(n // 30, "acgt"))


def routes(quick: bool) -> None:
    """The time of a grammar, over that of expanding it and answering on its runs."""
    sizes = [10**4, 10**5] if quick else [10**4, 3 * 10**5, 10**6, 2 * 10**6, 4 * 10**6, 10**7]
    title = "A grammar's time over that of its runs: longest_unbordered / period"
    table(title, "kind", *(f"{size:,}" for size in sizes))
    for name, family in _near_the_choice():
        cells = []
        for text in map(family, sizes):
            agree(name, _solve(text), _solve(Runs.encode(text)))
            cells.append(" / ".join(_over_runs(function, text) for function in (_solve, period)))
        row(name, *cells)


def _over_runs(function: Callable[..., object], text: Grammar) -> str:
    calls = partial(function, text), lambda: function(Runs.encode(text))
    turns = [[median_time(call, 1) for call in calls] for _ in range(5)]
    return figure(median(ours / theirs for ours, theirs in turns), _OVER_RUNS)

"""Repetitive texts of 500 to 20,000 symbols, and windows, on one core beside the baseline."""

import random
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import count, islice
from statistics import median

import numpy as np

from benchmarks.baseline import baseline_windows
from benchmarks.families import GAPPED, INFINITE, REPETITIVE
from benchmarks.measure import agree, figure, row, table, timed
from unbordered import longest_unbordered, longest_unbordered_windows, period, words

_SIZES = 500, 900, 2000, 5000, 20_000
_WINDOW_SIZES = 100, 250, 500, 1000, 4000
# Targets, in times faster than the baseline: each kind, the median, and windows.
_LEAST, _MEDIAN, _WINDOWS = 1.5, 3, 3
_TEXTS, _CUTS_TRIED, _DRAWN, _TURNS = 32, 3000, 8, 7
_LONG = 400_000


def _as_word(family: str) -> Callable[[int], str]:
    """The first symbols of a family's text of so many runs."""

    def word(size: int) -> str:
        text = REPETITIVE[family](size)[:size].decode()
        return "".join(chr(ord("a") + symbol % 26) for symbol in text.tolist())

    return word


def drawn_morphisms(seed: int) -> Iterator[dict[str, str]]:
    """Morphisms that grow exponentially, and whose words are not periodic."""
    rng = random.Random(seed)
    while True:
        letters = "abcd"[: rng.randint(2, 4)]
        rules = {x: "".join(rng.choices(letters, k=rng.randint(1, 4))) for x in letters}
        rules["a"] = "a" + rules["a"][:3]
        image = "a"
        for _ in range(14):
            image = image[:5000].translate(str.maketrans(rules))
        if len(image) > 5000 and period(image[2000:5000]) > 500:
            yield rules


def infinite_words(seed: int) -> dict[str, Callable[[int], str]]:
    """The standard morphic words, the ruler words, and some drawn morphic ones."""
    found = INFINITE | {name: _as_word(name) for name in ("ruler", "ruler-lengths")}
    for rules in islice(drawn_morphisms(seed), _DRAWN):
        found[",".join(rules.values())] = partial(words.morphic, rules)
    return {name: cache(word) for name, word in found.items()}


def _has_gap(text: str) -> bool:
    return longest_unbordered(text).length < period(text)


def _cuts_with_gap(word: Callable[[int], str], size: int, seed: int) -> list[str]:
    starts = random.Random(seed).sample(range(_LONG - size), _CUTS_TRIED)
    cuts = (word(_LONG)[start : start + size] for start in starts)
    return list(islice(filter(_has_gap, cuts), _TEXTS))


def _family(name: str, size: int, seed: int) -> list[str]:
    """Texts of about this size, forwards and reversed."""
    ratio = GAPPED[name](size).length / size
    runs = (int(size / ratio * random.Random(seed + at).uniform(1, 1.2)) for at in count())
    texts = ["".join(map(chr, GAPPED[name](x).decode() % 128)) for x in islice(runs, _TEXTS // 2)]
    return texts + [text[::-1] for text in texts]


def _periodic(unit: int, size: int, seed: int) -> list[str]:
    units = (
        "ab" if unit == 2 else words.random(unit, "acgt", seed=seed + x) for x in range(_TEXTS)
    )
    return [(each * size)[:size] for each in units]


def kinds(seed: int) -> dict[str, Callable[[int, int], list[str]]]:
    """Each gives some texts of a size."""
    found = {name: partial(_cuts_with_gap, word) for name, word in infinite_words(seed).items()}
    found |= {name: partial(_family, name) for name in GAPPED}
    return found | {f"period {unit}": partial(_periodic, unit) for unit in (2, 7, 37, 171)}


def _loop(texts: list[object]) -> None:
    for text in texts:
        longest_unbordered(text)


def _baseline_job(texts: list[str]) -> Callable[[], float]:
    """A job that gives the baseline's seconds for all the texts. It checks our answers first."""
    by_size: dict[int, list[str]] = {}
    for text in texts:
        by_size.setdefault(len(text), []).append(text)
    jobs = []
    for size, alike in by_size.items():
        copies = _TEXTS // len(alike)  # So that calling C counts for nothing.
        job, _ = baseline_windows(
            np.frombuffer("".join(alike * copies).encode(), np.uint8), size, size
        )
        agree(alike[0], [longest_unbordered(x).length for x in alike * copies], job().tolist())
        jobs.append((job, copies))
    return lambda: sum(timed(job, 1)[0] / copies for job, copies in jobs)


def speedup(texts: list[str]) -> tuple[float, float]:
    """For the slowest of str, bytes and array: microseconds a call, and times faster."""
    arrays = [np.frombuffer(text.encode(), np.uint8).copy() for text in texts]
    forms = texts, [text.encode() for text in texts], arrays
    theirs, passes = _baseline_job(texts), _TEXTS // len(texts)
    turns = [
        [theirs(), *(timed(partial(_loop, form * passes), 2)[0] / passes for form in forms)]
        for _ in range(_TURNS)
    ]
    baseline, *ours = np.median(turns, axis=0)
    return 1e6 * max(ours) / len(texts), baseline / max(ours)


def texts(quick: bool, seed: int = 0) -> None:
    """Cuts with a gap, the families with one, and periodic texts. A dash means no such cut."""
    sizes, speedups = _SIZES[::2] if quick else _SIZES, []
    table("Times faster than the baseline, and microseconds", "kind", *(f"{x:,}" for x in sizes))
    for name, kind in kinds(seed).items():
        cells = []
        for size in sizes:
            if not (chosen := kind(size, seed)):
                cells.append("-")
                continue
            microseconds, times = speedup(chosen)
            speedups.append(times)
            cells.append(f"{figure(times, least=_LEAST)} in {figure(microseconds)}")
        row(name, *cells)
    print(f"\nThe median is {figure(median(speedups), least=_MEDIAN)} times.")


def windows(quick: bool, seed: int = 0) -> None:
    """At a step of 1, over three stretches of each word."""
    sizes = _WINDOW_SIZES[::2] if quick else _WINDOW_SIZES
    table("Windows: times faster than the baseline on each", "word", *(f"{x:,}" for x in sizes))
    for name, word in infinite_words(seed).items():
        codes = np.frombuffer(word(_LONG).encode(), np.uint8)
        starts = random.Random(seed).sample(range(_LONG // 2), 3)
        cells = []
        for size in sizes:
            each = [_window_speedup(codes[x : x + 2 * size + 1000], size) for x in starts]
            cells.append(figure(median(each), least=_WINDOWS))
        row(name, *cells)


def _window_speedup(text: np.ndarray, size: int) -> float:
    # The baseline gains nothing from neighbours, so a few windows tell its time.
    step = max(size // 100, 1)
    job, _ = baseline_windows(text, size, step)
    theirs, expected = timed(job)
    ours, found = timed(partial(longest_unbordered_windows, text, size, 1, workers=1))
    agree(f"windows of {size}", found[::step].tolist(), expected.tolist())
    return (theirs / len(expected)) / (ours / len(found))

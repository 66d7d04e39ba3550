"""A seeded sample of what makes a text awkward for the fast paths of the array and of windows.

Each call is timed on one core beside the method that it tries to spare: peeling for the array, and
the anchor step alone for windows. Texts that are peeled in vain are timed beside splitting.
"""

import random
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from statistics import median
from typing import NamedTuple

import numpy as np

from benchmarks.families import MORPHIC, REPETITIVE
from benchmarks.measure import agree, figure, row, table, timed
from unbordered import longest_unbordered_array, longest_unbordered_windows
from unbordered.methods.anchor import settle
from unbordered.methods.peel.arrays import longest_from_positions, longest_from_runs
from unbordered.methods.splitting import split_array
from unbordered.raw_search.budget import SEARCH_SIZE, UNLIMITED, begin, new_search
from unbordered.runtime.arrays import Array, Int64Array, frozen
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import kernel
from unbordered.runtime.machine import on_stack
from unbordered.structures.raw_text import PLAIN, RawText
from unbordered.texts import kernel_text

_MOST = 1.25  # The target: our time over that of the method alone.
_WINDOW_SIZES = 4, 8, 12, 16, 20, 24, 28, 31, 32, 33, 36, 40, 48, 64, 100, 200
_WINDOWS_TIMED, _REPEAT_SIZE = 250_000, 30_000
_TURNS = 3


class Shape(NamedTuple):
    """Random runs, which end in a copy of an earlier part, and then in a periodic tail."""

    alphabet: int
    mean_run: float
    copied: float  # the share of the text before the tail
    period: int
    tail: float  # the share of the whole text
    is_padding: bool  # The tail's symbols occur nowhere else.

    def __str__(self) -> str:
        tail = f"{self.tail:.1%} {'padding' if self.is_padding else 'tail'} of period {self.period}"
        runs = f"{self.alphabet} symbols, mean run {self.mean_run}"
        return ", ".join([runs, f"{self.copied:.2%} copied", tail if self.tail else "no tail"])


def shape_of(seed: int) -> Shape:
    """One choice of each trait."""
    pick = random.Random(f"shape {seed}").choice
    return Shape(
        alphabet=pick([2, 3, 4, 20, 50, 200]),
        mean_run=pick([1, 1, 1.5, 2, 3, 4, 6, 8, 12, 15, 20, 50, 200, 600]),
        copied=pick([0, 0, 0, 0.0001, 0.001, 0.01, 0.05, 0.3]),
        period=pick([1, 2, pick(range(3, 13)), pick(range(13, 41))]),
        tail=pick([0, 0, 0, 0.0001, 0.001, 0.01, 0.1, 0.5, 0.9]),
        is_padding=pick([False, True]),
    )


def text_of(shape: Shape, size: int, seed: int) -> Array:
    """So many bytes. Neighbouring runs may have one symbol, so the real mean run is longer."""
    rng, tail = np.random.default_rng(seed), int(shape.tail * size)
    count = int(1.2 * size / shape.mean_run) + 100
    symbols = rng.integers(shape.alphabet, size=count, dtype=np.uint8)
    body = np.repeat(symbols, rng.geometric(1 / shape.mean_run, count))[: size - tail]
    if copied := int(shape.copied * len(body)):
        first = rng.integers(len(body) - 2 * copied)
        body[-copied:] = body[first : first + copied]
    unit = rng.integers(shape.alphabet, size=shape.period, dtype=np.uint8)
    if shape.is_padding:
        unit = shape.alphabet + np.arange(shape.period, dtype=np.uint8)
    return np.concatenate([body, np.tile(unit, tail // shape.period + 1)[:tail]])


@kernel
def _settle_each(codes: Array, plain: Int64Array, size: int, found: Int64Array) -> None:
    search = new_search(on_stack(SEARCH_SIZE), 0)
    for at in range(len(found)):
        begin(search, UNLIMITED)
        found[at] = settle(RawText(codes[at : at + size], plain, plain), search, found[:0]).length


def _anchor_alone(text: Array, size: int) -> Int64Array:
    found = np.empty(len(text) - size + 1, np.int64)
    _settle_each(frozen(text), PLAIN, size, found)
    return found


def _ratio(what: str, ours: Callable[[], Array], alone: Callable[[], Array]) -> float:
    """Our time over the other's: the median of a few turns."""
    ratios = []
    for _ in range(_TURNS):
        (seconds, found), (seconds_alone, expected) = timed(ours, 1), timed(alone, 1)
        agree(what, np.array_equal(found, expected), True)
        ratios.append(seconds / seconds_alone)
    return median(ratios)


def _ratios(size: int, seed: int) -> Iterator[tuple[str, float, str]]:
    """Each call, its ratio, and what it was measured on."""
    shape = shape_of(seed)
    text = text_of(shape, size, seed)
    for at, peeled in ("positions", longest_from_positions), ("runs", longest_from_runs):
        ours = partial(longest_unbordered_array, text, at, workers=1)
        ratio = _ratio(str(shape), ours, lambda how=peeled: how(kernel_text(text), Effort()))
        yield f"array at {at}", ratio, str(shape)
    # A window sees only its own symbols, so the text's end shows all that is awkward for it.
    end, window = text[-min(size // 4, _WINDOWS_TIMED) :], random.Random(seed).choice(_WINDOW_SIZES)
    ours = partial(longest_unbordered_windows, end, window, 1, workers=1)
    ratio = _ratio(str(shape), ours, partial(_anchor_alone, end, window))
    yield "windows at a step of 1", ratio, f"size {window}; {shape}"


def beside_slow_ways(quick: bool) -> None:
    """The array and windows on texts of every shape, and windows of every size in repeats."""
    table("Our time over the method's alone", "symbols", "texts", "call", "median", "worst", "on")
    for size, texts in [(10**5, 20)] if quick else [(10**6, 100), (10**7, 20)]:
        found: dict[str, list[tuple[float, str]]] = {}
        for seed in range(size, size + texts):
            for call, ratio, where in _ratios(size, seed):
                found.setdefault(call, []).append((ratio, where))
        for call, each in found.items():
            _summary(f"{size:,}", call, each)
    for kind, texts in _repeats(quick).items():
        each = []
        for (name, text), window in product(texts.items(), _WINDOW_SIZES):
            where = f"size {window}; {name}"
            ours = partial(longest_unbordered_windows, text, window, 1, workers=1)
            each.append((_ratio(where, ours, partial(_anchor_alone, text, window)), where))
        _summary(f"{_REPEAT_SIZE:,}", f"windows in {kind}", each)
    _beside_splitting(10**5 if quick else 10**6)


def _beside_splitting(runs: int) -> None:
    """Families that are slow to peel, with a random stretch that hides this from the array."""
    table(f"{runs:,} runs and a random stretch: the array's time over splitting's", "text", "ratio")
    rng = np.random.default_rng(runs)
    for name in "nested", "doubled", "tangled":
        plain = REPETITIVE[name](runs).decode().astype(np.uint8)
        text = np.insert(plain, len(plain) // 2, rng.choice(np.unique(plain), 3 * runs // 100))
        ours = partial(longest_unbordered_array, text, "runs", workers=1)
        ratio = _ratio(
            name, ours, lambda text=text: split_array(kernel_text(text), False, Effort())
        )
        row(name, figure(ratio))


def _repeats(quick: bool) -> dict[str, dict[str, Array]]:
    periods = range(1, 41, 8 if quick else 1)
    shapes = (Shape(4, 1, 0, period, 1, is_padding=period <= 2) for period in periods)
    words = {name: word(_REPEAT_SIZE).encode() for name, word in MORPHIC.items()}
    return {
        "one repeat": {f"period {x.period}": text_of(x, _REPEAT_SIZE, x.period) for x in shapes},
        "morphic words": {name: np.frombuffer(word, np.uint8) for name, word in words.items()},
    }


def _summary(size: str, call: str, each: list[tuple[float, str]]) -> None:
    worst, where = max(each)
    middle = median(ratio for ratio, _ in each)
    row(size, str(len(each)), call, f"{middle:.2f}", figure(worst, _MOST), where)

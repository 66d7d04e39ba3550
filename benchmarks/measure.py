"""Timing, memory and the printing of results."""

import math
import time
import tracemalloc
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from pydivsufsort import divsufsort, kasai

from unbordered import LongestUnbordered

T = TypeVar("T")


def timed(work: Callable[[], T], repeats: int = 3) -> tuple[float, T]:
    """The least time in seconds, and the result. Work of over two seconds is done once."""
    least = math.inf
    for _ in range(repeats):
        began = time.perf_counter()
        result = work()
        least = min(least, time.perf_counter() - began)
        if least > 2:
            break
    return least, result


def median_time(work: Callable[[], object], turns: int) -> float:
    """The median of so many times, in seconds."""
    return float(np.median([timed(work, 1)[0] for _ in range(turns)]))


def yardstick(size: int) -> float:
    """Seconds for pydivsufsort's suffix and LCP arrays of random symbols over four letters."""
    text = np.random.default_rng(0).integers(4, size=size, dtype=np.uint8)
    return timed(lambda: kasai(text, divsufsort(text)))[0]


def extra_memory(work: Callable[[], object]) -> float:
    """The most bytes that `work` holds at once, counting those reserved but never touched."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def answer_of(result: LongestUnbordered) -> tuple[int, bytes]:
    """The length and the starts, in a form that compares quickly."""
    return result.length, np.asarray(result.starts).tobytes()


def agree(what: str, *answers: object) -> None:
    """Stop unless the answers are equal."""
    if any(answer != answers[0] for answer in answers):
        raise SystemExit(f"the answers differ on {what}: {str(answers)[:300]}")


def figure(value: float, most: float = math.inf, least: float = -math.inf) -> str:
    """A figure, marked if it misses its target."""
    text = f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 1 else f"{value:.2g}"
    return f"{text} (missed)" if value > most or value < least else text


def table(title: str, *header: str) -> None:
    """Start a Markdown table."""
    print(f"\n{title}\n")
    row(*header)
    row(*["---"] * len(header))


def row(*cells: str) -> None:
    """Add a row."""
    print(f"| {' | '.join(cells)} |", flush=True)

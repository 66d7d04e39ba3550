"""`longest_unbordered_array` on ordinary texts, and what the attempt costs a repetitive one."""

import pydoc_data.topics
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np

from benchmarks.families import ORDINARY, REPETITIVE, bitmap_runs, telomeres, with_satellite
from benchmarks.measure import agree, extra_memory, figure, row, table, timed, yardstick
from unbordered import Runs, longest_unbordered_array
from unbordered.methods.arrays.ordinary import ordinary_array
from unbordered.methods.peel.arrays import longest_from_positions, longest_from_runs
from unbordered.runtime.arrays import Array
from unbordered.runtime.effort import Effort
from unbordered.texts import kernel_text, text_with_arrays

# Targets: yardsticks for 10^6 symbols or entries, bytes a symbol, and the attempt's share.
_TIME, _MEMORY, _WASTE = 1 / 3, 2, 0.1
_CHECKED_TO = 10**6


def _prose(size: int, seed: int) -> Array:
    """The words of Python's own help, in random order."""
    words = " ".join(pydoc_data.topics.topics.values()).encode().split()
    chosen = np.array(words, object)[
        np.random.default_rng(seed).integers(len(words), size=size // 4)
    ]
    return np.frombuffer(b" ".join(chosen)[:size], np.uint8)


def _bitmap(at: str, entries: int, seed: int) -> Runs:
    return bitmap_runs(entries if at == "runs" else entries // 500, seed)


def _texts(at: str) -> dict[str, Callable[[int, int], Array | Runs]]:
    return {
        **{name: ORDINARY[name] for name in ("random-2", "random-4", "random-256")},
        "prose": _prose,
        "chromosome": with_satellite,
        "ending in a telomere": telomeres,
        "floats of five levels": lambda size, seed: (
            np.random.default_rng(seed).integers(5, size=size) / 10
        ),
        "bitmap as Runs": partial(_bitmap, at),
    }


def _measured(text: Array | Runs, at: str) -> tuple[float, float, float]:
    """Yardsticks for 10^6 on all cores and on one, and bytes beyond the result for each."""
    work = partial(longest_unbordered_array, text, at)
    repeats = 3 if len(text_with_arrays(text)[1][0]) <= _CHECKED_TO else 1
    unit, (seconds, found) = yardstick(10**6), timed(work, repeats)
    alone = timed(partial(work, workers=1), repeats)[0]
    size = len(found if isinstance(text, Runs) else text)
    if size <= _CHECKED_TO:
        peeled = longest_from_runs if at == "runs" else longest_from_positions
        agree(at, np.array_equal(found, peeled(kernel_text(text), Effort())), True)
    scale = 10**6 / size / unit
    return seconds * scale, alone * scale, (extra_memory(work) - found.nbytes) / size


def ordinary(quick: bool) -> None:
    """At positions and at runs, at each size."""
    sizes = (10**5, 10**6) if quick else (10**5, 10**6, 10**8)
    title = "Yardsticks for 10^6 symbols or entries, on all cores / on one; bytes for each"
    table(f"{title}: medians over 3 seeds", "text", "at", *(f"{size:,}" for size in sizes))
    for at in ("positions", "runs"):
        for name, family in _texts(at).items():
            cells = []
            for size in sizes:
                each = [_measured(family(size, seed), at) for seed in range(3)]
                both, one, memory = np.median(each, axis=0)
                most = np.inf if name.startswith(("bitmap", "floats")) else _MEMORY
                cells.append(f"{figure(both, _TIME)} / {figure(one)}; {figure(memory, most)}")
            row(name, at, *cells)


def repetitive(quick: bool) -> None:
    """The time of an attempt that gives up, over that of the peeling which follows."""
    table("The attempt's time over peeling's", "runs", "at", "settled", "median", "worst", "on")
    for runs in (10**4,) if quick else (10**4, 3 * 10**5):
        for at, peeled in ("runs", longest_from_runs), ("positions", longest_from_positions):
            shares, settled = {}, 0
            for name, family in REPETITIVE.items():
                for label, text in (name, family(runs)), (f"{name} reversed", family(runs)[::-1]):
                    if at == "positions" and text.length > 100 * runs:
                        continue
                    attempt = partial(
                        ordinary_array,
                        text_with_arrays(text)[1],
                        text.run_count,
                        at == "positions",
                        Effort(),
                    )
                    seconds, found = timed(attempt)
                    slow = timed(lambda x=text, how=peeled: how(kernel_text(x), Effort()), 1)
                    if found is None:
                        shares[label] = seconds / slow[0]
                    else:
                        agree(label, np.array_equal(found, slow[1]), True)
                        settled += 1
            worst = max(shares, key=shares.__getitem__)
            figures = figure(median(shares.values())), figure(shares[worst], _WASTE)
            row(f"{runs:,}", at, str(settled), *figures, worst)

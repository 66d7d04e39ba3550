"""The default on repetitive texts with no gap, on one core, beside the baseline and release 0.5."""

from collections.abc import Iterator
from functools import partial
from statistics import median

import numpy as np

from benchmarks.baseline import baseline
from benchmarks.families import HARD, HOSTILE, MORPHIC, cut
from benchmarks.measure import agree, figure, row, table
from benchmarks.releases import V0_5, beside
from unbordered import Runs, longest_unbordered, period, unbordered_conjugates

# Targets: the median share of the release's time, and the least and the median speed-up.
_SHARE, _LEAST_SPEEDUP, _MEDIAN_SPEEDUP = 0.5, 8, 15
_LONGEST_MEAN_RUN = 20  # A text of longer runs is not expanded.
_CUTS = 3


def _texts(runs: int) -> Iterator[tuple[str, Runs]]:
    for name, family in (HARD | HOSTILE).items():
        yield name, family(runs)
    for name, word in MORPHIC.items():
        for start in np.random.default_rng(runs).integers(2 * runs, size=_CUTS).tolist():
            yield f"{name} from {start:,}", cut(word, runs, start)


def families(quick: bool) -> None:
    """Each family that has no gap at that size, and other cuts of the morphic words."""
    with beside(V0_5) as timed:
        for runs in (20_000,) if quick else (110_000, 10**6):
            header = "Runs, ms", "share", "conjugates, share", "bytes, ms", "share", "times faster"
            title = f"{runs:,} runs; each share is of the time of release 0.5"
            table(title, "text", *header, "baseline")
            rows = []
            for name, text in _texts(runs):
                length = longest_unbordered(text).length
                if length < period(text):
                    continue
                ours, theirs = timed(partial(longest_unbordered, text, workers=1))
                rotations = np.divide(*timed(partial(unbordered_conjugates, text), 3))
                figures, method = [1000 * ours, ours / theirs, rotations, *[np.nan] * 3], ""
                if text.length <= _LONGEST_MEAN_RUN * text.run_count:
                    plain = text.decode().astype(np.uint8)
                    ours, theirs = timed(partial(longest_unbordered, plain.tobytes(), workers=1))
                    other, seconds, method = baseline(plain, repeats=3)
                    agree(name, length, other)
                    figures[3:] = 1000 * ours, ours / theirs, seconds / ours
                rows.append(figures)
                row(name, *_cells(figures, np.inf, _LEAST_SPEEDUP), method)
            medians = [median(column[~np.isnan(column)]) for column in np.transpose(rows)]
            row("median", *_cells(medians, _SHARE, _MEDIAN_SPEEDUP), "")


def _cells(figures: list[float], share: float, speedup: float) -> list[str]:
    most = np.inf, share, share, np.inf, share
    cells = [*map(figure, figures, most), figure(figures[-1], least=speedup)]
    return ["" if cell == "nan" else cell for cell in cells]

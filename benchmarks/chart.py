"""Draws docs/methods.png: every method beside the baseline. ``python -m benchmarks.chart``."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mode

import numpy as np
from matplotlib.figure import Figure

from benchmarks.baseline import BORDER_ARRAYS, baseline, baseline_windows
from benchmarks.families import ORDINARY, cut
from benchmarks.measure import agree, timed
from benchmarks.methods import warm_up
from unbordered import longest_unbordered, words
from unbordered.runtime.arrays import Array

_SIZES = [round(10 ** (power / 2)) for power in range(2, 15)]
_LONGEST = 0.15  # Seconds, after which a method tries no larger size.
_SEEDS = 5
_COPIED_TO = 10**4  # Copies of a shorter text share the cost of calling C from Python.
_TEXTS: dict[str, Callable[[int, int], Array]] = {
    "Fibonacci factors": lambda size, seed: cut(words.fibonacci, size, 7919 * seed)[:size].decode(),
    "w and half of w": lambda size, seed: np.resize(
        ORDINARY["random-4"](2 * size // 3, seed), size
    ),
    "random DNA": ORDINARY["random-4"],
}
_LINES = {
    "auto": ("#0072B2", "o"),
    "successor": ("#E69F00", "D"),
    "peel": ("#56B4E9", "s"),
    "blocks": ("#009E73", "^"),
    "scan": ("#CC79A7", "v"),
    "baseline": ("#D55E00", "x"),
}


def _seconds(method: str, text: Array) -> tuple[float, str]:
    """The time, and for the baseline which method it was."""
    if method != "baseline":
        seconds, result = timed(partial(longest_unbordered, text, method), 5)
        length, which = result.length, method
    elif len(text) > _COPIED_TO:
        length, seconds, which = baseline(text, repeats=5)
    else:
        copies = _COPIED_TO // len(text)
        job, which = baseline_windows(np.tile(text, copies), len(text), len(text))
        seconds, lengths = timed(job, 5)
        seconds, length = seconds / copies, lengths[0]
    agree(method, length, longest_unbordered(text).length)
    return seconds, which


def main() -> None:
    """Measure and draw."""
    warm_up()
    figure = Figure(figsize=(10, 4.1), layout="constrained")
    for axes, (name, make) in zip(figure.subplots(1, 3, sharey=True), _TEXTS.items(), strict=True):
        for method, (colour, marker) in _LINES.items():
            points, by_dictionary = [], []
            for size in _SIZES:
                found = [_seconds(method, make(size, seed)) for seed in range(_SEEDS)]
                points.append((size, float(np.median([seconds for seconds, _ in found]))))
                if method == "baseline" and mode(which != BORDER_ARRAYS for _, which in found):
                    by_dictionary.append(points[-1])
                if points[-1][1] > _LONGEST:
                    break
            print(name, method, *(f"{size}:{seconds:.2g}" for size, seconds in points))
            axes.loglog(*np.transpose(points), color=colour, marker=marker, ms=4, label=method)
            if by_dictionary:
                ring = {"color": colour, "marker": "o", "ms": 8, "mfc": "none", "ls": ""}
                axes.loglog(
                    *np.transpose(by_dictionary), **ring, label="baseline, with a dictionary"
                )
        axes.set(title=name, xlabel="symbols")
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("seconds")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=7)
    figure.savefig(Path(__file__).parent.parent / "docs/methods.png", dpi=110)


if __name__ == "__main__":
    main()

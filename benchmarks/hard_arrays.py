"""The array of repetitive texts."""

from functools import partial
from statistics import median

from benchmarks.families import REPETITIVE
from benchmarks.measure import (
    agree,
    extra_memory,
    figure,
    median_time,
    row,
    table,
    yardstick,
)
from unbordered import Runs, longest_unbordered_array
from unbordered.methods.peel.arrays import longest_from_runs
from unbordered.runtime.arrays import Array
from unbordered.runtime.effort import Effort
from unbordered.texts import kernel_text

# Targets: yardsticks at runs, and the share of peeling's memory.
_WORST, _MEMORY = 10, 1.01
_SHORT_RUN = 3  # symbols; the positions of a family with longer runs are left out
_TURNS = 3


def _peeled(text: Runs) -> Array:
    return longest_from_runs(kernel_text(text), Effort())


def families(quick: bool) -> None:
    """Each family forwards and reversed, on all cores."""
    runs = 10**5 if quick else 10**6
    header = "at runs", "at positions", "share of peeling's memory"
    table(f"Yardsticks for the array of {runs:,} runs", "family", *header)
    at_runs, at_positions = [], []
    for name, family in REPETITIVE.items():
        forwards = family(runs)
        for label, text in (name, forwards), (f"{name} reversed", forwards[::-1]):
            array, unit = partial(longest_unbordered_array, text, "runs"), yardstick(runs)
            agree(label, array().tobytes(), _peeled(text).tobytes())
            at_runs.append(median_time(array, _TURNS) / unit)
            cells = [figure(at_runs[-1], _WORST), ""]
            if text.length < _SHORT_RUN * text.run_count:
                positions = partial(longest_unbordered_array, text, "positions")
                at_positions.append(median_time(positions, _TURNS) / unit)
                cells[-1] = figure(at_positions[-1])
            memory = extra_memory(array) / extra_memory(partial(_peeled, text))
            row(label, *cells, figure(memory, _MEMORY))
    row("median", figure(median(at_runs)), figure(median(at_positions)), "")

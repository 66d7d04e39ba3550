"""The longest unbordered factor from every run's start, or from every position.

From a later position of the same run the factor ends no later, and only the lengths that runs of
that symbol really have can make a difference. So the ends inside each run are found by bisection
over those lengths, for all runs in step.
"""

import math

import numpy as np

from unbordered.methods.peel.peeler import Peeler
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort
from unbordered.structures.encoding import run_at
from unbordered.structures.run_text import RunText, key_models

_POSITIONS_IN_SLICE = 1 << 16


def longest_from_runs(text: RunText, effort: Effort, budget: float = math.inf) -> Int64Array:
    """One length for each run's start. The budget is that of a `Peeler`."""
    lasts = Peeler(text, effort, budget).peel_every_start()
    return np.append(text.offsets[lasts + 1] - text.offsets[:-2], 1)


def longest_from_positions(text: RunText, effort: Effort, budget: float = math.inf) -> Int64Array:
    """One length for each position. Takes O(m) space beside the result, for most texts."""
    peeler = Peeler(text, effort, budget)
    models = key_models(text)
    runs = np.arange(len(text.codes) - 1, dtype=np.int32)
    high, high_end = text.keys[:-1], peeler.peel_every_start()
    positions, ends = [text.offsets[:-2]], [high_end]
    low = np.searchsorted(text.codes[models], text.codes[:-1]).astype(np.int32)
    runs, low, high, high_end = (part[low < high] for part in (runs, low, high, high_end))
    low_end = peeler.peel(runs, low, high_end)
    # Each entry is a range of keys within one run, with the factor's last run at both its ends.
    while len(runs):
        changes = low_end != high_end
        located = changes & (high - low == 1)
        positions.append(text.offsets[runs[located] + 1] - text.lengths[models[low[located]]])
        ends.append(low_end[located])
        unsettled = changes & ~located
        runs, low, high, low_end, high_end = (
            part[unsettled] for part in (runs, low, high, low_end, high_end)
        )
        middle = (low + high) // 2
        middle_end = peeler.peel(runs, middle, high_end)
        runs = np.repeat(runs, 2)
        low, high, low_end, high_end = (
            np.column_stack(halves).ravel()
            for halves in (
                (low, middle),
                (middle, high),
                (low_end, middle_end),
                (middle_end, high_end),
            )
        )
    return _expand(text.offsets, np.concatenate(positions), np.concatenate(ends))


def _expand(offsets: Int64Array, positions: Int64Array, ends: Int64Array) -> Int64Array:
    """The lengths, given the last run from each position at which it changes."""
    ascending = np.argsort(positions, kind="stable")
    positions, stops = positions[ascending], offsets[ends[ascending] + 1]
    sizes, last_run = np.empty(offsets[-1], np.int64), int(offsets[-2])
    for start in range(0, last_run, _POSITIONS_IN_SLICE):
        stop = min(start + _POSITIONS_IN_SLICE, last_run)
        low, high = int(run_at(positions, start)), positions.searchsorted(stop)
        counts = np.diff(positions[low + 1 : high], prepend=start, append=stop)
        sizes[start:stop] = stops[low:high].repeat(counts)
        sizes[start:stop] -= np.arange(start, stop, dtype=np.int64)
    sizes[last_run:] = 1
    return sizes

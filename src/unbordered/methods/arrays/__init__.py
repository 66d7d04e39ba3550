"""The longest unbordered factor from every position, or from every run's start.

| way        | for                         | since                                           |
| diagonals  | a text of few symbols       | it needs nothing set up                         |
| ordinary   | genomes, prose and bitmaps  | nearly every factor stops at one of a few ends  |
| repetitive | all that the others decline | it has a bound for every text                   |
"""

import numpy as np

from unbordered.methods.arrays.diagonals import diagonal_array, suits_diagonals
from unbordered.methods.arrays.ordinary import is_worth_attempting, ordinary_array
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.memory import check_fits
from unbordered.structures.encoding import starts_a_run
from unbordered.structures.raw_text import (
    RawArrays,
    as_plain,
    as_runs,
    has_long_runs,
    length_of,
    run_count,
)


def longest_from_each(raw: RawArrays, at: str, effort: Effort) -> Int64Array:
    """One length for each of the "runs" or "positions" of any text, if so many fit in memory."""
    all_positions = at == "positions"
    if suits_diagonals(raw):
        codes = as_plain(raw)
        sizes = diagonal_array(codes)
        return sizes if all_positions else sizes[starts_a_run(codes)]

    if has_long_runs(raw):  # Too many borders would be long if they were counted in symbols.
        raw = as_runs(raw)
    runs = run_count(raw)
    entries = length_of(raw) if all_positions else runs
    advice = 'ask for one entry a run, with at="runs" or --at runs'
    check_fits(f"an array of {entries:,} entries", 8 * entries, advice)
    if runs < 2:
        return np.ones(entries, np.int64)

    if is_worth_attempting(raw, runs, entries):
        found = ordinary_array(raw, runs, all_positions, effort)
        if found is not None:
            return found

    from unbordered.methods.arrays.repetitive import repetitive_array

    return repetitive_array(raw, entries, all_positions, effort)

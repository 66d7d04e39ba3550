"""The longest unbordered factor from every position, or from every run's start.

A text of few symbols goes to `diagonals`. In an ordinary text, nearly every such factor stops at
the last end that has no short border, and `ordinary` finds them all with no index. It gives up on
a repetitive text, which is then peeled.
"""

import numpy as np

from unbordered.methods.arrays.diagonals import MOST_SYMBOLS, diagonal_array
from unbordered.methods.arrays.ordinary import ordinary_array
from unbordered.raw_search.budget import SHORT
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.machine import LANES
from unbordered.runtime.memory import check_fits
from unbordered.runtime.threads import Effort, interruptible
from unbordered.structures.encoding import count_runs, starts_a_run
from unbordered.structures.raw_text import RawArrays, as_plain, as_runs, length_of, share_of_changes
from unbordered.structures.run_text import run_text

# Both are in symbols a run, on average.
_ENCODED_FROM = 4  # Too many borders would be long if they were counted in symbols.
_PEELED_FROM = 512  # Peeling takes less time than it takes to write an entry for each position.

_FEW_SYMBOLS = 512  # The diagonals of so few cost less than peeling any number of runs.
_FEW_ENTRIES = 1 << 13  # Of long runs: merely setting up an attempt takes a fifth of peeling them.
_INTERRUPTIBLE_FROM = 1 << 20  # entries


def longest_from_each(raw: RawArrays, at: str, effort: Effort) -> Int64Array:
    """One length for each of the "runs" or "positions" of any text, if so many fit in memory."""
    length = length_of(raw)
    has_long_runs = length > _FEW_SYMBOLS and _ENCODED_FROM * share_of_changes(raw) <= 1
    if has_long_runs:
        raw = as_runs(raw)
    elif length <= MOST_SYMBOLS:
        codes = as_plain(raw)
        sizes = diagonal_array(codes)
        return sizes if at == "positions" else sizes[starts_a_run(codes)]
    runs = len(raw[0]) if len(raw[2]) else count_runs(raw[0])
    entries = runs if at == "runs" else length
    advice = 'ask for one entry a run, with at="runs" or --at runs'
    check_fits(f"an array of {entries:,} entries", 8 * entries, advice)
    if runs < 2:
        return np.ones(entries, np.int64)
    peeling_is_cheap = (has_long_runs and entries <= _FEW_ENTRIES) or entries >= _PEELED_FROM * runs
    if len(raw[0]) > max(SHORT, LANES) and not peeling_is_cheap:
        found = ordinary_array(raw, runs, at == "positions", effort)
        if found is not None:
            return found
    if entries < _INTERRUPTIBLE_FROM:
        return _peeled(raw, at, effort)
    return interruptible(lambda effort: _peeled(raw, at, effort), effort)


def _peeled(raw: RawArrays, at: str, effort: Effort) -> Int64Array:
    from unbordered.methods.peel.arrays import longest_from_positions, longest_from_runs

    peeled = longest_from_runs if at == "runs" else longest_from_positions
    return peeled(run_text(raw), effort)

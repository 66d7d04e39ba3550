"""The longest unbordered factor from every position, or from every run's start.

In an ordinary text, nearly every such factor stops at the last end that has no short border, and
`ordinary` finds them all with no index. It gives up on a repetitive text, which is then peeled.
"""

import numpy as np

from unbordered.methods.arrays.ordinary import ordinary_array
from unbordered.raw_search.budget import SHORT
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.machine import LANES
from unbordered.runtime.memory import check_fits
from unbordered.runtime.threads import Effort
from unbordered.structures.encoding import count_runs
from unbordered.structures.raw_text import RawArrays, as_runs
from unbordered.structures.run_text import run_text

# Both are in symbols a run, on average.
_ENCODED_FROM = 16  # Most borders would be long if they were counted in symbols.
_PEELED_FROM = 512  # Peeling takes less time than it takes to write an entry for each position.


def longest_from_each(raw: RawArrays, at: str, effort: Effort) -> Int64Array:
    """One length for each of the "runs" or "positions" of any text, if so many fit in memory."""
    codes, _, offsets = raw
    length = int(offsets[-1]) if len(offsets) else len(codes)
    runs = len(codes) if len(offsets) else count_runs(codes)
    entries = runs if at == "runs" else length
    advice = 'ask for one entry a run, with at="runs" or --at runs'
    check_fits(f"an array of {entries:,} entries", 8 * entries, advice)
    if runs < 2:
        return np.ones(entries, np.int64)
    if length >= _ENCODED_FROM * runs:
        raw = as_runs(raw)
    if len(raw[0]) > max(SHORT, LANES) and entries < _PEELED_FROM * runs:
        found = ordinary_array(raw, at == "positions", effort)
        if found is not None:
            return found
    from unbordered.methods.peel.arrays import longest_from_positions, longest_from_runs

    peeled = longest_from_runs if at == "runs" else longest_from_positions
    return peeled(run_text(*as_runs(raw)), effort)

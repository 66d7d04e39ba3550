"""Reads borders off a tile's *row*, which holds the repeats that its search has found."""

from unbordered.border_search.levels import REACH
from unbordered.runtime.arrays import Int32Array
from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import wide
from unbordered.structures.run_text import NO_RUN, Factor, RunText, ends_fit, whole_runs

# A tile's row: its landmark, its first end, where its repeats stop, then the repeats. Copies
# of the landmark start in a range of 9B and form chains more than B/2 apart, of three repeats each.
LANDMARK, ENDS, STOP, REPEATS = range(4)
SHIFT, LOW, HIGH, FIELDS = range(4)  # A repeat: keys[x] == keys[x + shift], low <= x < high.
ROW = REPEATS + FIELDS * 3 * (2 * (REACH + 1) + 1)


@inline_kernel
def repeat_border(text: RunText, row: Int32Array, factor: Factor, earliest: int) -> int:
    """Look for a border among a tile's repeats, with its cut at `earliest` or later; or NO_RUN.

    It may miss other borders, but never the factor's shortest if that is in the level's range.
    """
    for at in range(REPEATS, row[STOP], FIELDS):
        cut, partner = factor.first + row[at + SHIFT], factor.last - row[at + SHIFT]
        inside = row[at + LOW] <= factor.first + 1 <= partner <= row[at + HIGH]
        if inside and cut >= earliest and ends_fit(text, factor, cut):
            return cut
    return NO_RUN


@inline_kernel
def repeats_in(row: Int32Array) -> int:
    """How many repeats a tile has."""
    return (row[STOP] - REPEATS) // FIELDS


@inline_kernel
def bordered_starts(
    text: RunText, row: Int32Array, repeat: int, runs: int, first: int, last: int
) -> tuple[int, int]:
    """The starts from `first` to `last` whose next `runs` runs have a border by this repeat.

    They are an interval, given by its start and its stop. Only at its two ends can an outer run of
    the border lie outside the repeat, and so fail to fit.
    """
    at = REPEATS + FIELDS * repeat
    shift = wide(row[at + SHIFT])
    first, last = max(first, row[at + LOW] - 1), min(last, row[at + HIGH] + shift + 1 - runs)
    if first > last or shift > runs - 2:
        return first, first
    first_fits = ends_fit(text, whole_runs(text, first, first + runs - 1), first + shift)
    last_fits = ends_fit(text, whole_runs(text, last, last + runs - 1), last + shift)
    return first + 1 - first_fits, last + last_fits

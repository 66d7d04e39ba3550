"""The factors of too few runs for any stage to see (the paper's longest-short-ub)."""

from unbordered.methods.scan import scan_windows
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort
from unbordered.structures.run_text import RunText

#: A factor that lies within this many blocks is left to `scan`.
SHORT_BLOCKS = 4


def longest_short_factors(
    text: RunText, block: int, sizes: Int64Array, effort: Effort, *, skip: bool = True
) -> None:
    """Enter in `sizes` the longest unbordered factors of at most 4 * `block` runs.

    A window starts at every run and is clipped at the text's end. O(m * block * log m).
    """
    scan_windows(text, min(SHORT_BLOCKS * block, len(text.codes)), sizes, effort, skip=skip)

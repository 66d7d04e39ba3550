"""The quadratic method: a shortest border array from each start run."""

from contextlib import closing

import numpy as np

from unbordered.methods.answer import Answer, answer_from
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import kernel
from unbordered.runtime.threads import ordered_map
from unbordered.structures.border_arrays import BorderArrays, border_arrays, shortest_borders
from unbordered.structures.run_text import RunText

_RUNS_IN_SLICE = 1 << 22


def scan(text: RunText, effort: Effort) -> Answer:
    """Every longest unbordered factor. O(m^2 log m) time, O(m) space."""
    sizes = np.zeros(len(text.codes), np.int64)
    scan_windows(text, len(text.codes), sizes, effort)
    return answer_from(text, sizes)


def scan_windows(
    text: RunText, window: int, sizes: Int64Array, effort: Effort, *, skip: bool = True
) -> None:
    """Raise sizes[i] to the longest unbordered factor of at most `window` runs from run i.

    With `skip`, a start is skipped if its window cannot reach the maximum of `sizes`, which pays
    for `blocks` on the family `stairs`. The work also ends once the rest of the text cannot, which
    pays for `scan` on `random-4`.
    """
    runs, best = len(text.codes), int(sizes.max())
    step = max(1, _RUNS_IN_SLICE // window)

    def scan_slice(first: int) -> int:
        stop = min(first + step, runs)
        return _scan_starts(
            text, first, stop, window, best, skip, sizes[first:stop], border_arrays(window)
        )

    firsts = range(0, runs, step)
    with closing(ordered_map(scan_slice, firsts, min(effort.workers, len(firsts)))) as found:
        for first, size in zip(firsts, found, strict=True):
            best = max(best, size)
            if skip and text.offsets[runs] - text.offsets[first] < best:
                break
            effort.progress(first / runs)


@kernel
def _scan_starts(
    text: RunText,
    first: int,
    stop: int,
    window: int,
    best: int,
    skip: bool,
    sizes: Int64Array,
    arrays: BorderArrays,
) -> int:
    for start in range(first, stop):
        end = min(start + window, len(text.codes))
        if skip and text.offsets[end] - text.offsets[start] < best:
            continue
        shortest_borders(text, start, end, arrays)
        while end > start and arrays.found[end - 1 - start]:
            end -= 1
        sizes[start - first] = max(sizes[start - first], text.offsets[end] - text.offsets[start])
        best = max(best, sizes[start - first])
    return best

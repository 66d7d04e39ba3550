"""Periods of stretches of runs, from border arrays."""

from unbordered.runtime.kernels import kernel
from unbordered.runtime.machine import wide
from unbordered.structures.border_arrays import BorderArrays, extend_borders
from unbordered.structures.run_text import RunText, ends_fit, whole_runs


@kernel
def periods(text: RunText, first: int, last: int, arrays: BorderArrays) -> tuple[int, int]:
    """The period of runs `first` to `last`, and their pseudo period. O(runs).

    The pseudo period, the paper's pp, is their number less the runs of their longest border.
    """
    size = text.offsets[last + 1] - text.offsets[first]
    runs = last - first + 1
    extend_borders(text.keys, first + 1, arrays.border, 0, runs - 2)
    inner = runs - 2
    while inner > 0:
        inner = wide(arrays.border[inner])
        cut = last - inner - 1
        if ends_fit(text, whole_runs(text, first, last), cut):
            return text.offsets[cut + 1] - text.offsets[first + 1], cut - first
    if text.codes[first] == text.codes[last] and size > 1:
        return size - min(min(text.lengths[first], text.lengths[last]), size - 1), runs - 1
    return size, runs

"""The period and the RLE pseudo period of a stretch of runs."""

from unbordered.jit import kernel
from unbordered.jit.machine import wide
from unbordered.structures.border_arrays import BorderArrays, list_borders
from unbordered.structures.run_text import RunText


@kernel
def periods(text: RunText, first: int, last: int, arrays: BorderArrays) -> tuple[int, int]:
    """The period of runs `first` to `last`, and their runs less their longest border's (pp).

    O(runs).
    """
    size = text.offsets[last + 1] - text.offsets[first]
    runs = last - first + 1
    if list_borders(text, first, last, arrays):
        cut = wide(arrays.found[0])
        return text.offsets[cut + 1] - text.offsets[first + 1], cut - first
    if text.codes[first] == text.codes[last] and size > 1:
        return size - min(text.lengths[first], text.lengths[last], size - 1), runs - 1
    return size, runs

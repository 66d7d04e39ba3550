"""Borders, periods and rotations of a whole text."""

import numpy as np

from unbordered.errors import check_fits
from unbordered.jit import Int64Array, frozen
from unbordered.methods.conjugates import unbordered_rotations
from unbordered.runs import Runs, Text, kernel_text
from unbordered.structures import border_arrays as arrays
from unbordered.structures.periods import periods
from unbordered.structures.run_text import dense_ranks
from unbordered.symbols import as_symbols


def borders(text: Text) -> list[range]:
    """The length of every border, as O(log n) ascending ranges. O(m)."""
    runs = Runs.encode(text)
    if not runs:
        return []
    coded, last = kernel_text(runs), runs.run_count - 1
    found = []
    if coded.codes[0] == coded.codes[last]:
        longest = min(int(runs.lengths[0]), int(runs.lengths[last]), runs.length - 1)
        found = [range(1, longest + 1)] if longest else []
    room = arrays.border_arrays(runs.run_count)
    cuts = room.found[: arrays.list_borders(coded, 0, last, room)][::-1]
    sizes = runs.length - coded.offsets[cuts + 1] + runs.lengths[0]
    while len(sizes):
        steps = np.diff(sizes)
        step = int(steps[0]) if len(steps) else 1
        count = int(np.argmax(np.append(steps != step, True))) + 1
        found.append(range(int(sizes[0]), int(sizes[count - 1]) + 1, step))
        sizes = sizes[count:]
    return found


def is_unbordered(text: Text) -> bool:
    """Whether the text has no border. The empty text has none. O(m)."""
    return not borders(text)


def shortest_border(text: Text) -> int:
    """The length of the shortest border, or 0. O(m)."""
    found = borders(text)
    return found[0][0] if found else 0


def longest_border(text: Text) -> int:
    """The length of the longest border, or 0. O(m)."""
    found = borders(text)
    return found[-1][-1] if found else 0


def _periods(text: Text) -> tuple[int, int]:
    runs = Runs.encode(text)
    if not runs:
        return 0, 0
    return periods(kernel_text(runs), 0, runs.run_count - 1, arrays.border_arrays(runs.run_count))


def period(text: Text) -> int:
    """The smallest period: the length less the longest border. 0 for the empty text. O(m)."""
    return _periods(text)[0]


def pseudo_period(text: Text) -> int:
    """The paper's RLE pseudo period: the text's runs less its longest border's. O(m)."""
    return _periods(text)[1]


def shortest_border_array(text: Text) -> Int64Array:
    """For the prefix that ends with each run, the runs in its shortest border, or 0.

    The paper's RLE shortest border array. O(m log m).
    """
    runs = Runs.encode(text)
    room = arrays.border_arrays(runs.run_count)
    if runs:
        arrays.shortest_borders(kernel_text(runs), 0, runs.run_count, room)
    return room.found[: runs.run_count].astype(np.int64)


def border_array(text: Text) -> Int64Array:
    """For the prefix that ends with each symbol, the length of its longest border. O(n)."""
    if not isinstance(text, Runs):
        text = as_symbols(text)
    size = text.length if isinstance(text, Runs) else len(text.codes)
    check_fits(f"a border array of {size:,} entries", 16 * size, "use shortest_border_array")
    if isinstance(text, Runs):
        keys = np.repeat(kernel_text(text).codes, text.lengths)
    else:
        keys = dense_ranks(text.codes)
    border = np.zeros(size + 2, np.int64)
    arrays.extend_borders(frozen(keys), 0, border, 0, size)
    return border[1 : size + 1]


def unbordered_conjugates(text: Text) -> Int64Array:
    """Each i, ascending, for which the rotation text[i:] + text[:i] is unbordered. O(m log m)."""
    runs = Runs.encode(text)
    if runs.run_count < 2:
        return np.zeros(int(runs.length == 1), np.int64)
    return unbordered_rotations(kernel_text(runs))

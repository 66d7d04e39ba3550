"""Borders, periods and rotations of a whole text."""

import numpy as np

from unbordered.methods.conjugates import few_rotations, unbordered_rotations
from unbordered.raw_search.whole_text import border_ranges, period_of
from unbordered.runs import Runs, Text
from unbordered.runtime.arrays import Int64Array, frozen
from unbordered.runtime.effort import EVERY_CORE
from unbordered.runtime.memory import check_fits
from unbordered.structures import border_arrays as arrays
from unbordered.structures.raw_text import as_plain, length_of
from unbordered.structures.run_text import dense_ranks
from unbordered.texts import MAY_BE_GRAMMAR, grammar_in, kernel_text, raw_arrays


def _ranges(text: Text, every: bool) -> list[list[int]]:
    if isinstance(text, MAY_BE_GRAMMAR) and (grammar := grammar_in(text)) is not None:
        return grammar._border_ranges(EVERY_CORE, every)
    return border_ranges(raw_arrays(text), EVERY_CORE, every)


def borders(text: Text) -> list[range]:
    """The length of every border, as O(log n) ascending ranges. O(m)."""
    return [range(least, greatest + 1, step) for least, greatest, step in _ranges(text, True)]


def is_unbordered(text: Text) -> bool:
    """Whether the text has no border. The empty text has none. O(m)."""
    return not _ranges(text, False)


def shortest_border(text: Text) -> int:
    """The length of the shortest border, or 0. O(m)."""
    found = _ranges(text, True)
    return found[0][0] if found else 0


def longest_border(text: Text) -> int:
    """The length of the longest border, or 0. O(m)."""
    found = _ranges(text, False)
    return found[-1][1] if found else 0


def period(text: Text) -> int:
    """The smallest period: the length less the longest border. 0 for the empty text. O(m)."""
    if isinstance(text, MAY_BE_GRAMMAR) and (grammar := grammar_in(text)) is not None:
        return grammar.length - longest_border(grammar)
    return period_of(raw_arrays(text), EVERY_CORE)


def pseudo_period(text: Text) -> int:
    """The paper's RLE pseudo period: the text's runs less its longest border's. O(m)."""
    runs = Runs.encode(text)
    return runs.run_count - runs[: longest_border(runs)].run_count


def shortest_border_array(text: Text) -> Int64Array:
    """For the prefix that ends with each run, the runs in its shortest border, or 0.

    The paper's RLE shortest border array. O(m log m).
    """
    runs = Runs.encode(text)
    filled = arrays.border_arrays(runs.run_count)
    if runs:
        arrays.shortest_borders(kernel_text(runs), 0, runs.run_count, filled)
    return filled.found[: runs.run_count].astype(np.int64)


def border_array(text: Text) -> Int64Array:
    """For the prefix that ends with each symbol, the length of its longest border. O(n)."""
    codes, lengths, offsets = raw = raw_arrays(text)
    size = length_of(raw)
    advice = "for the prefix of k symbols alone, use longest_border(text[:k])"
    check_fits(f"a border array of {size:,} entries", 16 * size, advice)
    keys = as_plain((dense_ranks(codes), lengths, offsets))
    border = np.zeros(size + 2, np.int64)
    arrays.extend_borders(frozen(keys), 0, border, 0, size)
    return border[1 : size + 1]


def unbordered_conjugates(text: Text) -> Int64Array:
    """Each i, ascending, for which the rotation text[i:] + text[:i] is unbordered. O(m log m)."""
    raw = raw_arrays(text)
    found = few_rotations(raw)
    return unbordered_rotations(raw, length_of(raw), EVERY_CORE) if found is None else found

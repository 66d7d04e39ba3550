"""Where one text ends as another begins."""

from typing import Any

import numpy as np

from unbordered.errors import MAX_LENGTH
from unbordered.grammar import Grammar, joined
from unbordered.patterns import check_comparable
from unbordered.periodicity import borders
from unbordered.runs import Runs, Text
from unbordered.symbols import join, zone_of
from unbordered.texts import MAY_BE_GRAMMAR, grammar_in, stored_symbols, text_with_arrays


def overlaps(first: Text, second: Text) -> list[range]:
    """Each length, less than both texts', at which `first` ends as `second` begins. O(m).

    They come as `borders` gives its own, so overlaps(w, w) == borders(w).
    """
    may_have_grammar = isinstance(first, MAY_BE_GRAMMAR) or isinstance(second, MAY_BE_GRAMMAR)
    if may_have_grammar and (grammar_in(first), grammar_in(second)) != (None, None):
        return _of_grammars(Grammar.encode(first), Grammar.encode(second))
    ending, opening = _ends(first, second)
    if not isinstance(opening, Runs):
        most = len(opening) if isinstance(opening, str | bytes) else len(opening.codes)
        both = opening + ending if isinstance(opening, str | bytes) else join(opening, ending)
        return _up_to(borders(both), most)
    if 2 * opening.length > MAX_LENGTH:
        return _by_ranks(ending, opening)
    return _up_to(borders(opening + ending), opening.length)


def _of_grammars(first: Grammar, second: Grammar) -> list[range]:
    check_comparable(first._alphabet._heads, second._alphabet._heads)
    most = max(min(first.length, second.length) - 1, 0)
    return _up_to(borders(joined(second[:most], first[first.length - most :])), most)


def _ends(first: Any, second: Any) -> tuple[Any, Any]:
    """As much of the first's end and the second's start as can overlap, both in one form."""
    if type(first) is type(second) in (str, bytes):
        most = max(min(len(first), len(second)) - 1, 0)
        return first[len(first) - most :], second[:most]
    first, second = text_with_arrays(first)[0], text_with_arrays(second)[0]
    left, right = stored_symbols(first), stored_symbols(second)
    check_comparable(left, right)
    if isinstance(first, Runs) or isinstance(second, Runs) or zone_of(left) != zone_of(right):
        first, second = Runs.encode(first), Runs.encode(second)
        most = max(min(first.length, second.length) - 1, 0)
        return first[first.length - most :], second[:most]
    most = max(min(len(left.codes), len(right.codes)) - 1, 0)
    return left.take(slice(len(left.codes) - most, None)), right.take(slice(most))


def _up_to(ranges: list[range], most: int) -> list[range]:
    """The overlaps are those borders of the start and the end, joined, that stay within each."""
    cut = (range(x.start, min(x.stop, most + 1), x.step) for x in ranges)
    return [range(x[0], x[-1] + 1, x.step if len(x) > 1 else 1) for x in cut if x]


def _by_ranks(ending: Runs, opening: Runs) -> list[range]:
    """For two texts that are too long to be joined.

    Which runs overlap depends only on the order of their lengths, so each length becomes its rank.
    """
    lengths = np.unique(np.concatenate([ending.lengths, opening.lengths]))
    small_ending, small_opening = (
        Runs(symbols=stored_symbols(x), lengths=lengths.searchsorted(x.lengths) + 1)
        for x in (ending, opening)
    )

    def true_length(length: int) -> int:
        runs = small_opening[:length].run_count
        if runs == 1:
            return int(lengths[length - 1])
        return int(opening.lengths[: runs - 1].sum() + ending.lengths[-1])

    found = []
    most = min(small_ending.length, small_opening.length)
    for each in _up_to(borders(small_opening + small_ending), most):
        greatest = true_length(each[-1])
        least = 1 if each[0] == 1 else true_length(each[0])
        step = 1 if each[0] == 1 or len(each) == 1 else true_length(each[1]) - least
        found.append(range(least, greatest + 1, step))
    return found

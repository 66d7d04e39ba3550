"""What can be asked of a text that is held as rules. Each takes the runs if that is quicker."""

import numpy as np

from unbordered.errors import MAX_LENGTH, InputError
from unbordered.grammars.borders import every_border, least_period
from unbordered.grammars.expansion import expanded
from unbordered.grammars.gaps import GapSearch
from unbordered.grammars.recompression import parse
from unbordered.grammars.rotations import Stretch, unbordered_in
from unbordered.grammars.routes import runs_are_quicker
from unbordered.grammars.rules import Rules
from unbordered.grammars.starts import LazyStarts
from unbordered.limits import Limits, can_build, check_runs
from unbordered.methods.answer import Recurring
from unbordered.methods.choice import solve
from unbordered.raw_search import whole_text
from unbordered.runtime.effort import Effort

#: The most questions that a text with a gap may take: a few seconds.
MOST_QUESTIONS = 20_000

_FEW_QUESTIONS = 60
_RUNS_A_QUESTION = 20_000  # The runs then take several times as long as a search that fails.


def longest(rules: Rules, limits: Limits, effort: Effort) -> tuple[int, LazyStarts | range, str]:
    """The length and the starts of the longest unbordered factors, and what has found them."""
    text = rules[-1]
    if text.runs <= 1 or runs_are_quicker(rules, limits):
        return _by_runs(rules, effort)
    tree = parse(rules, effort.progress)
    period = least_period(tree.table, tree.root, 0, text.length)
    latest = text.length - period
    if not latest:
        return period, LazyStarts([np.zeros(1, np.int64)], period, 1), "grammar"
    piece = unbordered_in(rules, Stretch(0, min(latest, period - 1), period), limits, effort)
    if len(piece):
        rounds, rest = divmod(latest + 1, period)
        count = rounds * len(piece) + int(piece.searchsorted(rest))
        return period, LazyStarts([piece], period, count), "grammar"
    budget = MOST_QUESTIONS
    if can_build(text.runs, limits):
        budget = min(_FEW_QUESTIONS + text.runs // _RUNS_A_QUESTION, budget)
    search = GapSearch(rules, tree, limits, effort)
    if search.finishes(period, budget):
        count = sum(map(len, search.pieces))
        return search.length, LazyStarts(search.pieces, period, count), "grammar"
    try:
        check_runs(text.runs, limits)
    except InputError as error:
        raise InputError(
            f"this text has a gap, and its rules do not settle it in {budget:,} questions; "
            f"nor can it be expanded: {error}"
        ) from None
    return _by_runs(rules, effort)


def _by_runs(rules: Rules, effort: Effort) -> tuple[int, LazyStarts | range, str]:
    length, starts, step = solve(expanded(rules), "auto", effort)
    if length <= 1:
        return length, range(len(starts)), step
    if isinstance(starts, Recurring):
        return length, LazyStarts([np.asarray(starts.firsts)], starts.period, len(starts)), step
    return length, LazyStarts([np.asarray(starts)], rules[-1].length, len(starts)), step


def border_ranges(rules: Rules, limits: Limits, effort: Effort, every: bool) -> list[list[int]]:
    """As `whole_text.border_ranges`. The text may be up to twice as long as others."""
    length = rules[-1].length
    if not length or (length <= MAX_LENGTH and runs_are_quicker(rules, limits)):
        return whole_text.border_ranges(expanded(rules), effort, every)
    tree = parse(rules, effort.progress)
    if every:
        return every_border(rules, tree)
    border = length - least_period(tree.table, tree.root, 0, length)
    return [[border, border, 1]] * (border > 0)


def is_square(rules: Rules, limits: Limits) -> bool:
    """Whether a text that is not empty has two equal halves. It may be twice as long as others."""
    text, half = rules[-1], rules[-1].length // 2
    if len(text.parts) == 1 and text.parts[0][1] % 2 == 0:
        return True
    found = border_ranges(rules, limits, Effort(), every=True)
    return any(half in range(least, greatest + 1, step) for least, greatest, step in found)

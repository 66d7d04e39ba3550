"""The array of any text in O(N log m), by splitting or by peeling. docs/array.md defines N."""

from functools import partial

import numpy as np

from unbordered.border_search.grams import DIFFERENT_GRAMS, grams
from unbordered.methods.peel import OverBudgetError
from unbordered.methods.peel.arrays import longest_from_positions, longest_from_runs
from unbordered.methods.splitting import split_array, take_census
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.threads import interruptible
from unbordered.structures.raw_text import RawArrays
from unbordered.structures.run_text import RunText, run_text

_INTERRUPTIBLE_FROM = 1 << 20  # entries
_FEW_MEMBERS = 2.25  # for each run
_MEMBERS_FOR_A_ROUND = 1000  # what a round costs; each different run can need one
_RECURRENCES = 8  # How often the average stretch of 16 runs occurs in a text with few of them.
_QUERIES_FOR_A_MEMBER = 8  # By then, splitting adds about a fifth to the time.


def repetitive_array(
    raw: RawArrays, entries: int, all_positions: bool, effort: Effort
) -> Int64Array:
    """The array at every position or at runs, for a text of two runs or more."""
    work = partial(_split_or_peel, raw, all_positions)
    return work(effort) if entries < _INTERRUPTIBLE_FROM else interruptible(work, effort)


def _split_or_peel(raw: RawArrays, all_positions: bool, effort: Effort) -> Int64Array:
    text = run_text(raw)
    members = take_census(text).members
    if not _suits_splitting(text, members):
        peeled = longest_from_positions if all_positions else longest_from_runs
        try:
            return peeled(text, effort, _QUERIES_FOR_A_MEMBER * members)
        except OverBudgetError:
            pass  # Leave the handler first: its traceback holds peel's memory.
    return split_array(text, all_positions, effort)


def _suits_splitting(text: RunText, members: int) -> bool:
    """Whether the text has few lengths of run, and few different stretches.

    Splitting such a text at once pays on the family `nested`. Peeling the others first pays on
    `stairs`, which has many lengths, and on `half-again`, which has many stretches.
    """
    runs, different = len(text.keys), int(text.keys.max()) + 1
    if members + _MEMBERS_FOR_A_ROUND * different > _FEW_MEMBERS * runs:
        return False
    stretches = int(np.count_nonzero(np.bincount(grams(text.keys).hashes)))
    return _RECURRENCES * stretches <= min(runs, DIFFERENT_GRAMS)

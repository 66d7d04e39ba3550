"""The default method. Each step is exact, and hands on only what it cannot settle.

| step      | settles                                            | costs             |
| anchor    | short texts, and those whose answer is nearly all  | about one pass    |
| period    | texts with an unbordered factor as long as it      | O(m log m)        |
| peel      | nearly all the rest, within a budget linear in m   | O(m log m)        |
| successor | anything                                           | O(m log^2 m)      |
"""

from unbordered.methods.answer import Found
from unbordered.runtime.arrays import frozen
from unbordered.runtime.effort import Effort
from unbordered.structures.raw_text import PLAIN, RawArrays
from unbordered.structures.run_text import RunText, dense_ranks, run_text, symbols_for_runs


def peel_budget(runs: int) -> int:
    """The work that peel may do, in questions: about as long as successor would take."""
    return 4 * runs + 20_000


def later_steps(raw: RawArrays, effort: Effort) -> Found:
    """The answer and the name of its step, for a text that `anchor.anchored` has given up on."""
    from unbordered.methods.peel import OverBudgetError, swept
    from unbordered.methods.period import period_first
    from unbordered.methods.successor import successor

    if answer := period_first(raw, effort):
        return *answer, "period"
    codes = symbols_for_runs(raw)
    text = run_text(raw, with_gaps=True) if codes is None else RunText(codes, codes, PLAIN, PLAIN)
    try:
        return *swept(text, effort, peel_budget(len(text.codes))), "peel"
    except OverBudgetError:
        pass  # Leave the handler first: its traceback holds peel's memory.
    text = text if codes is None else run_text(raw, with_gaps=True)
    text = text._replace(keys=frozen(dense_ranks(text.keys)))
    return *successor(text, effort), "successor"

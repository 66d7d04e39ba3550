"""The default method: the cheapest way that settles the text. O(m log^2 m) at worst."""

import numpy as np

from unbordered.jit import Array
from unbordered.methods.anchor import anchored_runs, anchored_symbols
from unbordered.methods.answer import Answer
from unbordered.methods.short import MIDDLING, SHORT, longest_in_runs
from unbordered.runtime.threads import Effort
from unbordered.structures.run_text import RunText

_STEPS_A_RUN = 4


def peel_budget(runs: int) -> int:
    """The queries that peel may make: about what successor would cost."""
    return 3 * runs + 1000


def auto_symbols(codes: Array, effort: Effort) -> Answer | None:
    """The answer for a plain text if it needs no encoding, or else None."""
    return anchored_symbols(codes, lambda ends: _whole(ends, Effort())[0], effort)


def auto_runs(text: RunText, effort: Effort, try_anchor: bool) -> tuple[Answer, str]:
    """The answer, and the name of the method that gave it."""
    if try_anchor and len(text.codes) > SHORT:
        answer = anchored_runs(text, lambda ends: _whole(ends, Effort())[0], effort)
        if answer:
            return answer, "anchor"
    return _whole(text, effort)


def _whole(text: RunText, effort: Effort) -> tuple[Answer, str]:
    runs = len(text.codes)
    if runs <= MIDDLING:
        steps = runs * (runs if runs <= SHORT else _STEPS_A_RUN)
        if found := longest_in_runs(text.codes.tolist(), text.lengths.tolist(), steps):
            return Answer(found[0], np.array(found[1], np.int64)), "short"
    from unbordered.methods.peel import OverBudgetError, peel
    from unbordered.methods.period import period_first
    from unbordered.methods.successor import successor

    if answer := period_first(text, effort):
        return answer, "period"
    try:
        return peel(text, effort, peel_budget(runs)), "peel"
    except OverBudgetError:
        pass  # Leave the handler first: its traceback holds peel's memory.
    return successor(text, effort), "successor"

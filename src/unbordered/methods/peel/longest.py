"""The longest unbordered factors, by the sweep: from every start, or from seams if that is slow."""

import math

import numpy as np

from unbordered.border_search import border_cache
from unbordered.border_search.sliding import seam_marks
from unbordered.methods.answer import Answer
from unbordered.methods.peel.peeler import OverBudgetError
from unbordered.methods.peel.sweep import BEST, FOUND, START, TALLY_SIZE, Sweep, sweep_starts
from unbordered.raw_search.whole_text import ranges_by_border_array
from unbordered.runtime.effort import Effort
from unbordered.structures.raw_text import PLAIN
from unbordered.structures.run_text import RunText

_RUNS_FOR_A_QUESTION = 16
_FIRST_QUESTIONS = 2048
_SAMPLE, _MOST_SEAMS = 2048, 256
_NEVER = 1 << 62
_WORK_IN_SLICE = 1 << 20


def peel(text: RunText, effort: Effort) -> Answer:
    """Every longest unbordered factor. Near-linear as measured; O(m^2 log m) as proven."""
    borders = ranges_by_border_array(text)
    has_period_twice = bool(borders) and 2 * borders[-1][1] >= text.offsets[-1]
    return swept(text, effort, math.inf, may_use_seams=not has_period_twice)


def swept(text: RunText, effort: Effort, budget: float, may_use_seams: bool = True) -> Answer:
    """The same, also for a text with no offsets, whose symbols pass for runs.

    Seams are found once the sweep has done about a third of the work that they take. They serve
    unless the text is twice its period or more, as one with a gap never is.

    Raises `OverBudgetError` once `sweep_work` passes `budget`. That is checked only between starts,
    but one start overruns it by O(m log m). Its end only moves left, so it asks fewer than m
    questions, and searches each tile at most once.
    """
    runs, work = len(text.keys), 0
    cache, tally = border_cache(text.keys), np.zeros(TALLY_SIZE, np.int64)
    sweep = Sweep(np.empty((2, runs, 2), np.int32), np.empty(runs, np.int32), PLAIN, tally)
    patience = _FIRST_QUESTIONS + runs // _RUNS_FOR_A_QUESTION if may_use_seams else _NEVER
    while tally[START] < runs:
        effort.progress(tally[START] / runs)
        if work >= budget:
            raise OverBudgetError
        if cache.queries[0] >= patience:
            patience *= 4
            if _has_few_seams(text, int(tally[START])):
                sweep, patience = sweep._replace(seams=seam_marks(text, effort)), _NEVER
        work = sweep_starts(text, cache, sweep, int(min(work + _WORK_IN_SLICE, budget)), patience)
    starts = sweep.found[: tally[FOUND]].astype(np.int64)
    return Answer(int(tally[BEST]), text.offsets[starts] if len(text.offsets) else starts)


def _has_few_seams(text: RunText, start: int) -> bool:
    """Whether they are rare in a stretch near this start. Asking pays on the family `falling`."""
    start = max(min(start, len(text.keys) - _SAMPLE), 0)
    codes, keys = (array[start : start + _SAMPLE] for array in (text.codes, text.keys))
    marks = seam_marks(RunText(codes, keys, PLAIN, PLAIN), Effort())
    return sum(map(int.bit_count, marks.tolist())) <= _MOST_SEAMS

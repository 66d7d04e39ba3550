"""Writes a whole pack's lines of TSV at once.

`TsvWriter` writes all other records. This second writer stays because large files of reads go
several times faster with it: see the `reads` benchmark.
"""

import numpy as np

from unbordered.batches.packs import PackAnswers
from unbordered.cli.output.rows import Spans, lines, spans
from unbordered.formats.packs import Pack
from unbordered.methods.anchor import step_name
from unbordered.notation.escaping import FORMULA_MARKS
from unbordered.raw_search.budget import SHORT
from unbordered.runtime.arrays import Array

_SHORT_TAIL, _LONG_TAIL = (step_name(items).encode() for items in (SHORT, SHORT + 1))


def pack_lines(pack: Pack, answers: PackAnswers, limit: int | None) -> str | None:
    """The lines, or None if some name would have to be escaped or some line is too long."""
    names, offsets = pack.names, pack.name_offsets
    initials = names[offsets[:-1][offsets[:-1] < offsets[1:]]].tobytes()
    plain = not len(names) or (ord(" ") < names.min() and names.max() <= ord("~"))
    if not plain or ord("\\") in names or any(mark in initials for mark in FORMULA_MARKS.encode()):
        return None
    is_one_run = answers.longest == 1
    if np.any(answers.length[is_one_run] > SHORT):
        return None  # One long run has too many starts to make room for.
    # In one run every position is a start, so those lists come from a range after the others.
    starts = np.concatenate([answers.starts, np.arange(SHORT, dtype=np.int64)])
    firsts = np.where(is_one_run, len(answers.starts), answers.start_offsets[:-1])
    counts = np.where(is_one_run, answers.length, np.diff(answers.start_offsets))
    listed = counts if limit is None else np.minimum(counts, min(limit, len(starts)))
    return lines(
        spans(names, offsets[:-1], offsets[1:]),
        [answers.length, answers.runs, answers.longest, counts],
        spans(starts, firsts, firsts + listed),
        _steps(np.diff(pack.text_offsets) > SHORT),
    )


def _steps(is_long: Array) -> Spans:
    """Each line's last field, which names the step that answered."""
    both = np.frombuffer(_SHORT_TAIL + _LONG_TAIL, np.uint8)
    middle = len(_SHORT_TAIL)
    return spans(both, np.where(is_long, middle, 0), np.where(is_long, len(both), middle))

"""Writes a whole pack's lines of TSV in one kernel call.

`TsvWriter` writes all other records. This second writer stays because large files of reads go
several times faster with it: see the `reads` benchmark.
"""

import numpy as np

from unbordered.batches.packs import PackAnswers
from unbordered.formats.packs import Pack
from unbordered.methods.anchor import step_name
from unbordered.notation.escaping import FORMULA_MARKS
from unbordered.raw_search.budget import SHORT
from unbordered.runtime.arrays import ByteArray
from unbordered.runtime.kernels import inline_kernel, kernel

_TAB, _COMMA, _ZERO, _BACKSLASH = b"\t,0\\"
_ENDINGS = np.frombuffer(f"\t{step_name(SHORT)}\n\t{step_name(SHORT + 1)}\n".encode(), np.uint8)


def pack_lines(pack: Pack, answers: PackAnswers, limit: int | None) -> str | None:
    """The lines, or None if some name would have to be escaped or some line is too long."""
    names, offsets = pack.names, pack.name_offsets
    initials = names[offsets[:-1][offsets[:-1] < offsets[1:]]].tobytes()
    plain = not len(names) or (ord(" ") < names.min() and names.max() <= ord("~"))
    if not plain or _BACKSLASH in names or any(mark in initials for mark in FORMULA_MARKS.encode()):
        return None
    if np.any(answers.length[answers.longest == 1] > SHORT):
        return None  # One long run has too many starts to make room for.
    numbers = (
        5 * len(offsets) + len(answers.starts) + int(answers.length[answers.longest == 1].sum())
    )
    digits = len(f"{max(int(answers.length.max()), 1)},")
    out = np.empty(len(names) + len(_ENDINGS) * len(offsets) + digits * numbers, np.uint8)
    size = _write(pack, answers, numbers if limit is None else min(limit, numbers), _ENDINGS, out)
    return str(out[:size].data, "ascii")


@inline_kernel
def _put(out: ByteArray, at: int, number: int) -> int:
    end, rest = at + 1, number
    while rest >= 10:
        end, rest = end + 1, rest // 10
    for place in range(end - 1, at - 1, -1):
        out[place] = _ZERO + number % 10
        number //= 10
    return end


@kernel
def _write(pack: Pack, answers: PackAnswers, limit: int, endings: ByteArray, out: ByteArray) -> int:
    at = 0
    for row in range(len(answers.longest)):
        for place in range(pack.name_offsets[row], pack.name_offsets[row + 1]):
            out[at] = pack.names[place]
            at += 1
        first = answers.start_offsets[row]
        length, listed = answers.length[row], answers.longest[row] > 1
        count = answers.start_offsets[row + 1] - first if listed else length
        for number in (length, answers.runs[row], answers.longest[row], count):
            out[at] = _TAB
            at = _put(out, at + 1, number)
        out[at] = _TAB
        at += 1
        for index in range(min(count, limit)):
            out[at] = _COMMA
            at = _put(out, at + (index > 0), answers.starts[first + index] if listed else index)
        split = len(endings) // 2  # "anchor" has one letter more than "short".
        short = pack.text_offsets[row + 1] - pack.text_offsets[row] <= SHORT
        for place in range(0 if short else split, split if short else len(endings)):
            out[at] = endings[place]
            at += 1
    return at

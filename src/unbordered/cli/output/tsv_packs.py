"""Writes a whole pack's lines of TSV in one kernel call.

`TsvWriter` writes all other records. This second writer stays because large files of reads go
several times faster with it: see the `reads` benchmark.
"""

import numpy as np

from unbordered.batches.packs import PackAnswers
from unbordered.border_search.copies import SHORT
from unbordered.formats.packs import Pack
from unbordered.notation.escaping import FORMULA_MARKS
from unbordered.runtime.arrays import ByteArray
from unbordered.runtime.kernels import inline_kernel, kernel

_TAB, _COMMA, _ZERO, _BACKSLASH = b"\t,0\\"
_ENDING = np.frombuffer(b"\tshort\n", np.uint8)
_NUMBER = len(f"{SHORT},")


def pack_lines(pack: Pack, answers: PackAnswers, limit: int | None) -> str | None:
    """The lines, or None if some name would have to be escaped."""
    names, offsets = pack.names, pack.name_offsets
    initials = names[offsets[:-1][offsets[:-1] < offsets[1:]]].tobytes()
    plain = not len(names) or (ord(" ") < names.min() and names.max() <= ord("~"))
    if not plain or _BACKSLASH in names or any(mark in initials for mark in FORMULA_MARKS.encode()):
        return None
    fixed = 5 * _NUMBER + len(_ENDING)
    out = np.empty(len(names) + fixed * len(offsets) + _NUMBER * len(answers.starts), np.uint8)
    size = _write(pack, answers, SHORT if limit is None else min(limit, SHORT), _ENDING, out)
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
def _write(pack: Pack, answers: PackAnswers, limit: int, ending: ByteArray, out: ByteArray) -> int:
    at = 0
    for row in range(len(answers.longest)):
        for place in range(pack.name_offsets[row], pack.name_offsets[row + 1]):
            out[at] = pack.names[place]
            at += 1
        first = answers.start_offsets[row]
        count = answers.start_offsets[row + 1] - first
        length = pack.text_offsets[row + 1] - pack.text_offsets[row]
        for number in (length, answers.runs[row], answers.longest[row], count):
            out[at] = _TAB
            at = _put(out, at + 1, number)
        out[at] = _TAB
        at += 1
        for index in range(min(count, limit)):
            out[at] = _COMMA
            at = _put(out, at + (index > 0), answers.starts[first + index])
        for byte in ending:
            out[at] = byte
            at += 1
    return at

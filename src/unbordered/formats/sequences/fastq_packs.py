"""Reads plain four-line FASTQ straight into packs, until it meets anything else.

`fastq` reads the rest, line by line, and reports faults. This second reader stays because large
files go several times faster with it: see the `reads` benchmark.
"""

import numpy as np

from unbordered.formats.packs import Pack
from unbordered.raw_search.budget import SHORT
from unbordered.runtime.arrays import ByteArray, frozen
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import LANES, lowest_bit
from unbordered.structures.comparing import matches

_LF, _SPACE, _AT, _PLUS, _TAB, _FORM_FEED = b"\n @+\t\f"
_SMALLEST_READ = len(b"@\n\n+\n\n")


def pack_reads(block: bytes, at: int, table: bytes) -> tuple[Pack, int]:
    """The short four-line reads from offset `at` of a block of whole lines, and where they stop."""
    most = len(block) // _SMALLEST_READ + 1
    names, texts = np.empty(len(block), np.uint8), np.empty(len(block) // 2, np.uint8)
    filled = Pack(names, np.empty(most, np.int64), texts, np.empty(most, np.int64))
    count, at = _take(np.frombuffer(block, np.uint8), at, np.frombuffer(table, np.uint8), filled)
    name_offsets, text_offsets = filled.name_offsets[: count + 1], filled.text_offsets[: count + 1]
    names, texts = frozen(names[: name_offsets[-1]]), frozen(texts[: text_offsets[-1]])
    return Pack(names, frozen(name_offsets), texts, frozen(text_offsets)), at


@inline_kernel
def _line_end(data: ByteArray, at: int) -> int:
    while at < len(data):
        found = matches(data, at, _LF)
        if found:
            return at + lowest_bit(found)
        at += LANES
    return len(data)


@inline_kernel
def _is_space(byte: int) -> bool:
    return byte == _SPACE or _TAB <= byte <= _FORM_FEED


@kernel
def _take(data: ByteArray, at: int, table: ByteArray, pack: Pack) -> tuple[int, int]:
    count = name_end = text_end = 0
    while True:
        pack.name_offsets[count], pack.text_offsets[count] = name_end, text_end
        sequence = _line_end(data, at) + 1
        plus = _line_end(data, sequence) + 1
        qualities = _line_end(data, plus) + 1
        end, size = _line_end(data, qualities), plus - sequence - 1
        if end >= len(data) or end - qualities != size or size > SHORT:
            return count, at
        if data[at] != _AT or data[plus] != _PLUS or data[sequence] == _PLUS:
            return count, at
        if size and (_is_space(data[qualities]) or _is_space(data[end - 1])):
            return count, at
        valid = True
        for offset in range(size):
            letter = table[data[sequence + offset]]
            pack.texts[text_end + offset] = letter
            valid &= letter != 0
        if not valid:
            return count, at
        at += 1
        while _is_space(data[at]) and at < sequence - 1:
            at += 1
        while not _is_space(data[at]):
            pack.names[name_end] = data[at]
            name_end, at = name_end + 1, at + 1
        count, at, text_end = count + 1, end + 1, text_end + size

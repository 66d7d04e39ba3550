"""Feeds the rows of a file to a reader: plain ones in bulk, and all others one at a time."""

import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

from unbordered.formats.scanning.scanner import Dialect, Scanned, scan

#: So many lines go one at a time at the start, and after each poor result of the scanner.
_BY_HAND = 256
#: So many at the end of each block do too, so that a reader sees how the file ends.
LAST_BY_HAND = 6
_GAP_IN_BLOCK = 1 << 16
_FILLED = re.compile(rb"[^\n]|\Z")


class Line(NamedTuple):
    """A line's number, from 1, and its text."""

    number: int
    text: str


class Rows:
    """An iterator over the lines of some blocks. `line` is the number of the last one taken."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self.line = 0
        self._blocks = blocks
        self._block, self._at = b"", 0
        self._before = 0  # bytes in earlier blocks
        self._plain_end = 0  # in this block
        self._scan_from = _BY_HAND

    @property
    def offset(self) -> int:
        """The bytes taken so far."""
        return self._before + self._at

    def __iter__(self) -> Iterator[str]:
        return self

    def __next__(self) -> str:
        if self._at == len(self._block):
            self._before, self._block, self._at = self.offset, next(self._blocks), 0
            self._plain_end = _plain_end(self._block)
        start, self._at = self._at, self._block.index(b"\n", self._at) + 1
        self.line += 1
        return self._block[start : self._at - 1].decode()

    def put_back(self, lines: list[Line]) -> None:
        """Start again from line 1, given the lines so far. Those not given come as empty lines."""
        self._blocks = chain(_blocks(lines), filter(None, [self._block[self._at :]]), self._blocks)
        self._block, self._at, self._before, self.line = b"", 0, 0, 0

    def pass_empty_lines(self) -> int:
        """Go past the empty lines that come next in this block, and return their number."""
        found = _FILLED.search(self._block, self._at)
        count = found.start() - self._at if found else 0
        self._at, self.line = self._at + count, self.line + count
        return count

    def go_by_hand_below(self, line: int) -> None:
        """Let the first lines after this one come one at a time."""
        self._scan_from = line + _BY_HAND

    def take_plain(self, how: Dialect, take: Callable[[Scanned], bool]) -> int:
        """Offer the plain rows that come next to `take`, and return how many it took.

        Those that it refuses come as lines.
        """
        start = self.line
        while self.line >= self._scan_from and self._at < self._plain_end:
            rows = scan(self._block, self._at, how, self._plain_end)
            count = rows.columns.shape[1]
            if not (count and take(rows)):
                self._scan_from = self.line + max(count, _BY_HAND)
                break
            self._at, self.line = rows.stop, self.line + count
            if self._at < self._plain_end:  # The next row may need thought.
                self._scan_from = self.line + (1 if count >= _BY_HAND // 16 else _BY_HAND)
        return self.line - start


def _plain_end(block: bytes) -> int:
    """Where the last few lines start, not counting any at the end that have no cell filled."""
    end = len(block.rstrip(b'\n\t ,;|"'))
    for _ in range(LAST_BY_HAND):
        end = max(block.rfind(b"\n", 0, end), 0)
    return end and end + 1


def _blocks(lines: list[Line]) -> Iterator[bytes]:
    """The lines as blocks, with empty lines in the gaps between their numbers."""
    held: list[str] = []
    previous = 0
    for number, text in lines:
        for first in range(previous + 1, number, _GAP_IN_BLOCK):
            yield "".join(held).encode() + b"\n" * min(number - first, _GAP_IN_BLOCK)
            held = []
        held.append(f"{text}\n")
        previous = number
    if held:
        yield "".join(held).encode()

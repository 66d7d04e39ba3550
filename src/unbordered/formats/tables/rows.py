"""Feeds the rows of a file to a reader: plain ones in bulk, and all others one at a time."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

from unbordered.formats.source import Source
from unbordered.formats.tables.scanner import Dialect, Scanned, scan

#: So many lines go one at a time at the start, and after each poor result of the scanner.
_BY_HAND = 256
_GAP_IN_BLOCK = 1 << 16


class Line(NamedTuple):
    """A line's number, from 1, and its text."""

    number: int
    text: str


class Rows:
    """An iterator over a source's lines. `line` is the number of the last one taken."""

    def __init__(self, source: Source) -> None:
        self.line = 0
        self._blocks = source.blocks()
        self._block, self._at = b"", 0
        self._scan_from = _BY_HAND

    def __iter__(self) -> Iterator[str]:
        return self

    def __next__(self) -> str:
        if self._at == len(self._block):
            self._block, self._at = next(self._blocks), 0
        start, self._at = self._at, self._block.index(b"\n", self._at) + 1
        self.line += 1
        return self._block[start : self._at - 1].decode()

    def put_back(self, lines: list[Line]) -> None:
        """Start again from line 1, given the lines so far. Those not given come as empty lines."""
        self._blocks = chain(_blocks(lines), filter(None, [self._block[self._at :]]), self._blocks)
        self._block, self._at, self.line = b"", 0, 0

    def take_plain(self, how: Dialect, take: Callable[[Scanned], bool]) -> int:
        """Offer the plain rows that come next to `take`, and return how many it took.

        Those that it refuses come as lines.
        """
        start = self.line
        while self.line >= self._scan_from:
            if self._at == len(self._block):
                self._block, self._at = next(self._blocks, b""), 0
            if not self._block:
                break
            rows = scan(self._block, self._at, how)
            count = rows.columns.shape[1]
            if not (count and take(rows)):
                self._scan_from = self.line + max(count, _BY_HAND)
                break
            self._at, self.line = rows.stop, self.line + count
            if self._at < len(self._block):  # The next row may need thought.
                self._scan_from = self.line + (1 if count >= _BY_HAND // 16 else _BY_HAND)
        return self.line - start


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

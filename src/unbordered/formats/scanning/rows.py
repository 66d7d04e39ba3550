"""Feeds the rows of a file to a reader: plain ones in bulk, and all others one at a time."""

import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

from unbordered.formats.scanning.scanner import Dialect, Scanned, scan
from unbordered.formats.source import length_without

#: So many lines go one at a time at the start, and after each poor result of the scanner.
_BY_HAND = 256
#: So many at the end of each block do too, so that a reader sees how the file ends.
LAST_BY_HAND = 6
#: The bytes of lines that have no cell filled.
EMPTY = b'\n\t ,;|"'
_GAP_IN_BLOCK = 1 << 16


class Line(NamedTuple):
    """A line's number, from 1, and its text."""

    number: int
    text: str


class Rows:
    """An iterator over the lines of some blocks. `line` is the number of the last one taken."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self.line = 0
        self._last_filled = 0, b"", 0  # the lines before a block, the block, and a place in it
        self._blocks = blocks
        self._block, self._at = b"", 0
        self._before = 0  # bytes in earlier blocks
        self._plain_end = 0  # in this block
        self._scan_from = _BY_HAND

    @classmethod
    def of(cls, lines: list[Line]) -> "Rows":
        """These lines, with empty ones in the gaps between their numbers."""
        return cls(_blocks(lines))

    @property
    def offset(self) -> int:
        """The bytes taken so far."""
        return self._before + self._at

    @property
    def last_filled(self) -> int:
        """The last line of the blocks so far that has any cell filled."""
        before, block, place = self._last_filled
        return before + block.count(b"\n", 0, place) + 1

    def __iter__(self) -> Iterator[str]:
        return self

    def __next__(self) -> str:
        if self._at == len(self._block):
            self._start(next(self._blocks))
        start, self._at = self._at, self._block.index(b"\n", self._at) + 1
        self.line += 1
        return self._block[start : self._at - 1].decode()

    def _start(self, block: bytes) -> None:
        self._before, self._block, self._at = self.offset, block, 0
        filled = length_without(block, EMPTY)
        self._plain_end = _plain_end(block, filled)
        if filled:
            self._last_filled = self.line, block, filled

    def peek(self) -> str | None:
        """The next line, which is not taken; or None at the end."""
        line = next(self, None)
        if line is not None:
            self._at, self.line = self._at - len(line.encode()) - 1, self.line - 1
        return line

    def put_back(self, lines: list[Line]) -> None:
        """Start again from line 1, given the lines so far. Those not given come as empty lines."""
        self._blocks = chain(_blocks(lines), filter(None, [self._block[self._at :]]), self._blocks)
        self._block, self._at, self._before, self.line = b"", 0, 0, 0

    def pass_lines(self, pattern: str = "") -> int:
        """Go past the next lines in this block that are empty or match, and return their number.

        The last one that matches is left, since a comment right above the data may be a header.
        """
        found = re.compile(rf"\n*+(?:(?:{pattern})\n++(?={pattern}))*+".encode())
        stop = found.match(self._block, self._at).end()  # type: ignore[union-attr]
        count = self._block.count(b"\n", self._at, stop)
        self._at, self.line = stop, self.line + count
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


def _plain_end(block: bytes, end: int) -> int:
    """Where the last few lines before `end` start."""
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

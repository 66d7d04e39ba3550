"""Feeds the rows of a file to a reader: plain ones in bulk, and all others one at a time."""

from collections.abc import Callable, Iterator
from itertools import chain

from unbordered.formats.runs.scanner import Dialect, Scanned, scan
from unbordered.formats.source import Source

#: So many lines go one at a time at the start, and after each poor result of the scanner.
_BY_HAND = 256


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

    def peek(self, enough: Callable[[str], bool]) -> list[str]:
        """The next lines, up to the first for which `enough` holds. They will come again."""
        line, lines = self.line, []
        for each in self:
            lines.append(each)
            if enough(each):
                break
        again = "".join(f"{each}\n" for each in lines).encode()
        self._blocks = chain(filter(None, [again, self._block[self._at :]]), self._blocks)
        self._block, self._at, self.line = b"", 0, line
        return lines

    def take_plain(self, how: Dialect, take: Callable[[Scanned], bool]) -> None:
        """Offer the plain rows that come next to `take`. Those it refuses come as lines."""
        while self.line >= self._scan_from:
            if self._at == len(self._block):
                self._block, self._at = next(self._blocks, b""), 0
            if not self._block:
                return
            rows = scan(self._block, self._at, how)
            count = rows.columns.shape[1]
            if not (count and take(rows)):
                self._scan_from = self.line + max(count, _BY_HAND)
                return
            self._at, self.line = rows.stop, self.line + count
            if self._at < len(self._block):  # The next row may need thought.
                self._scan_from = self.line + (1 if count >= _BY_HAND // 16 else _BY_HAND)

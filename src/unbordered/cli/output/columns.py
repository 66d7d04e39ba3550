"""A table for people, aligned without waiting for all of its rows."""

from collections.abc import Sequence
from typing import TextIO

from unbordered.cli.output.display import width

_ROWS_HELD = 200


class Columns:
    """Numbers go to the right, all else to the left. Columns only ever widen."""

    def __init__(self, out: TextIO, header: Sequence[str]) -> None:
        self._out = out
        self._header: Sequence[str] | None = header
        self._widths = [len(name) for name in header]
        self._held: list[tuple[Sequence[str | int], Sequence[str]]] = []

    def add(self, cells: Sequence[str | int], below: Sequence[str] = ()) -> None:
        """Add a row of printable cells, and lines to go under it."""
        self._held.append((cells, below))
        if len(self._held) == _ROWS_HELD:
            self.flush()

    def flush(self) -> None:
        """Write the rows that are held."""
        if not self._held:
            return
        right = [isinstance(cell, int) for cell in self._held[0][0]]
        held = [(self._header, ()), *self._held] if self._header else self._held
        rows = [[f"{x:,}" if isinstance(x, int) else x for x in cells] for cells, _ in held]
        sizes = [list(map(width, row)) for row in rows]
        self._widths = [max(column) for column in zip(self._widths, *sizes, strict=True)]
        for row, row_sizes, (_, below) in zip(rows, sizes, held, strict=True):
            padded = [
                " " * (full - size) + x if number else x + " " * (full - size)
                for x, size, full, number in zip(row, row_sizes, self._widths, right, strict=True)
            ]
            self._out.write("  ".join(padded).rstrip() + "\n")
            self._out.writelines(f"    {line}\n" for line in below)
        self._header, self._held = None, []

"""`Layout`: where things are in a table, and what its cells stand for."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from unbordered.errors import InputError
from unbordered.formats.cells import Quoted, table_symbol
from unbordered.formats.tables.sample import Row, Sample, without_seams

_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")


class Layout(NamedTuple):
    """Columns count from 0. If one column is read as a sequence, `length` is that column too."""

    delimiter: str
    skip: int  # lines before the first row that is read
    symbol: int
    length: int
    width: int  # cells in a row
    header: Row | None = None
    names: tuple[str, ...] = ()  # column -> its heading
    ragged: bool = False  # whether a row may have further cells

    def body(self, sample: Sample) -> list[Row]:
        """The sample's rows of data, as far as they are sure."""
        rows = (row for row in sample.sure_rows(self.delimiter) if row.first > self.skip)
        return without_seams(rows, self.header)

    def check_width(self, cells: list[str]) -> None:
        """Refuse a row with more cells than the others."""
        if not self.ragged and any(map(str.strip, cells[self.width :])):
            raise InputError(
                f"the row has {len(cells)} cells, not {self.width}; quote a cell that has "
                f"{self.delimiter!r} in it"
            )

    def with_point(self, cell: str) -> str:
        """Where semicolons divide cells, a comma is a decimal mark."""
        decimal = self.delimiter == ";" and _DECIMAL_COMMA.fullmatch(cell)
        return cell.replace(",", ".") if decimal else cell

    def symbol_in(self, cell: str) -> Hashable:
        """The symbol that a cell stands for."""
        return table_symbol(cell if isinstance(cell, Quoted) else self.with_point(cell))

    def spelt_symbol(self, spelling: str) -> Hashable:
        """The same for a cell as the scanner gives it, with its quotes and its padding."""
        quoted = spelling.startswith('"')
        return self.symbol_in(Quoted(spelling[1:-1]) if quoted else spelling.strip() or spelling)

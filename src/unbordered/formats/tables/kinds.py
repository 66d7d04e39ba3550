"""What kind of cell each column of a table has, and so whether some row belongs with the others."""

import re
from collections import Counter
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from unbordered.formats.cells import is_missing
from unbordered.formats.tables.sample import Row

_MOST_COLUMNS = 20  # that are looked at
_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_FIGURE = re.compile(
    rf"[-+\u2212\[$€£]*+\.?\d|(?:\w{{3}},? )?(?:{_MONTH})[a-z]{{0,6}}\.?[- ]\d|[-+]?inf$",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"\d++")
_DATE_OR_TIME = re.compile(r"\d:\d\d|\d[-/.]\w++[-/.]\d")


def is_figure(cell: str) -> bool:
    """Whether a cell starts as a number, a date or a time does."""
    return bool(_FIGURE.match(cell))


def is_word(cell: str) -> bool:
    """Whether a cell has letters, and is neither a figure nor a missing value."""
    return not is_figure(cell) and any(map(str.isalpha, cell)) and not is_missing(cell)


class Signs(NamedTuple):
    """What the cells of a row show when they are held against the columns."""

    heads: bool  # One is a new word in a column of figures.
    has_figure: bool  # One is a figure in a column that has some.
    recurs: bool  # One is a word that its column has too, digits aside: web1 and web2.
    stands_out: bool  # One is a new word in a column whose words all come more than once.

    @property
    def is_header(self) -> bool:
        """Whether the row is plainly no data."""
        return self.heads and not (self.has_figure or self.recurs)

    @property
    def is_data(self) -> bool:
        """Whether it plainly is. A row may be neither."""
        return not self.heads and (self.has_figure or (self.recurs and not self.stands_out))


class Columns:
    """The columns that all of some rows have. `cells` has a list for each."""

    def __init__(self, rows: list[Row]) -> None:
        cut = (row.cells[:_MOST_COLUMNS] for row in rows)
        self.cells = [list(column) for column in zip(*cut, strict=False)]

    @cached_property
    def figured(self) -> set[int]:
        """The columns of figures. Missing values and a few words do not spoil one."""
        return {at for at, cells in enumerate(self.cells) if _are_figures(cells)}

    @property
    def is_indexed(self) -> bool:
        """Whether the first column has times or rising numbers, so that no row could lack it."""
        first = self.cells[0] if self.cells else []
        if len(first) > 2 and all(cell.isdecimal() and len(cell) < 20 for cell in first):
            return all(one < other for one, other in pairwise(map(int, first)))
        return bool(first) and all(map(_DATE_OR_TIME.search, first))

    def fit(self, cells: list[str]) -> bool:
        """Whether a row has a figure or a missing value in each column of figures."""
        judged = (cell for at, cell in enumerate(cells) if at in self.figured)
        return all(is_figure(cell) or is_missing(cell) for cell in judged)

    def signs(self, cells: list[str]) -> Signs:
        """How a row of these cells compares."""
        heads = has_figure = recurs = stands_out = False
        for at, (cell, column) in enumerate(zip(cells, self.cells, strict=False)):
            if is_figure(cell):
                has_figure |= any(map(is_figure, column))
            elif is_word(cell):
                counts = Counter(_DIGITS.sub("0", other) for other in column)
                is_new = _DIGITS.sub("0", cell) not in counts
                heads |= is_new and at in self.figured
                recurs |= not is_new
                stands_out |= is_new and min(counts.values()) > 1
        return Signs(heads, has_figure, recurs, stands_out)


def _are_figures(cells: list[str]) -> bool:
    judged = cells[:-1] if len(cells) > 2 else cells  # The last may belong to a total.
    others = [cell for cell in judged if not is_figure(cell)]
    return len(others) < len(judged) and 10 * sum(map(is_word, others)) < len(judged) - len(others)

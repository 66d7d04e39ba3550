"""One column of a table as a sequence: a symbol for each row, as in a log or an OEIS b-file."""

import numpy as np

from unbordered.errors import InputError
from unbordered.formats.scanning.rows import Rows
from unbordered.formats.scanning.scanner import SKIPPED, SYMBOL, Scanned, dialect
from unbordered.formats.source import Source
from unbordered.formats.tables.body import Body
from unbordered.formats.tables.footers import refuse_footer
from unbordered.formats.tables.headers import doubtful_row, refuse_data_above
from unbordered.formats.tables.kinds import Columns
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.named_column import by_name
from unbordered.formats.tables.numbered_column import by_number
from unbordered.formats.tables.sample import Sample
from unbordered.runs import Runs


def read_column(source: Source, rows: Rows, sample: Sample, wanted: str) -> Runs:
    """The column with this header or number. `sample` holds the first of the rows."""
    layout = by_number(sample, int(wanted)) if wanted.isdecimal() else by_name(sample, wanted)
    if sample.header_rows is not None:
        layout = layout._replace(skip=max(layout.skip, sample.header_end(layout.delimiter)))
    elif layout.header:
        refuse_data_above(sample, layout)
        _refuse_second_header(sample, layout, is_named=not wanted.isdecimal())
    return _Reader(source, rows, sample, layout).runs()


def _refuse_second_header(sample: Sample, layout: Layout, is_named: bool) -> None:
    """Of two rows of words above figures, the lower could be units, or data such as "error"."""
    header, body = layout.header, layout.body(sample)
    if len(body) > 1:
        columns, cells = Columns(body[1:]), body[0].cells
        signs = columns.signs(cells)
        has_marks = layout.width > 1 and not columns.fit(cells)  # Such as % and -.
        if (signs.heads or has_marks) and not (signs.has_figure or signs.recurs):
            raise doubtful_row(sample, body[0], layout.delimiter)
    if header and not is_named and not sample.underlined:
        for row in sample.table_rows(layout.delimiter):
            if row.last == header.first - 1 and row.filled == layout.width:
                raise doubtful_row(sample, header, layout.delimiter)


class _Reader(Body):
    def __init__(self, source: Source, rows: Rows, sample: Sample, layout: Layout) -> None:
        super().__init__(source, rows, sample, layout)
        self._first_empty = 0  # The first row that is empty, but could be a missing value.
        headings = layout.header.cells[layout.symbol :][:1] if layout.header else []
        self._header_tokens = [
            self.collector.vocabulary.token(layout.symbol_in(x)) for x in headings
        ]

    def runs(self) -> Runs:
        layout = self.layout
        roles = [SKIPPED] * (layout.symbol + 1 if layout.ragged else layout.width)
        roles[layout.symbol] = SYMBOL
        how = dialect(roles, layout.delimiter, '"', 1, ragged=layout.ragged)
        self.read(how, self.label(layout.symbol))
        ends = [taken.row for taken in self.ends()]
        refuse_footer(ends, is_whole=len(ends) == self.account.rows)
        return self.collector.runs(of_table=True)

    def take_row(self, line: str, cells: list[str], number: int) -> bool:
        layout = self.layout
        if not line.strip() or (len(cells) > 1 and not any(map(str.strip, cells))):
            if not self._first_empty and self._may_be_missing(cells):
                self._first_empty = number
            return False
        needed = layout.symbol + 1 if layout.ragged else layout.width
        if line.startswith("#") and len(cells) < needed:
            return False  # A comment, since it is no row.
        if len(cells) <= layout.symbol:
            raise InputError(f"the row has no {self.label(layout.symbol)}")
        layout.check_width(cells)
        if self._first_empty:
            raise InputError(
                f"the empty line {self._first_empty} above this could be a missing value or no "
                "row; write nan in it, or remove it"
            )
        self.collector.add(layout.symbol_in(cells[layout.symbol]), 1)
        return True

    def _may_be_missing(self, cells: list[str]) -> bool:
        """Whether this is how the table would write a row whose values are all missing."""
        if self.layout.width == 1:
            return self.collector.total > 0
        return len(cells) > 1 and not self.columns.is_indexed

    def take_plain(self, plain: Scanned) -> bool:
        if any(
            not spelling.strip() or self.may_be_no_row(spelling) for spelling in plain.spellings
        ):
            return False
        tokens = self.collector.vocabulary.tokens(plain, 0, self.layout.spelt_symbol)
        if any(token in tokens for token in self._header_tokens):
            return False  # The header may come again among these rows.
        return self.collector.add_many(tokens, np.ones(len(tokens), np.int64))

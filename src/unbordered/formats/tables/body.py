"""Walks over a table's rows, leaves out the lines that are none, and gathers the runs."""

import re
from collections.abc import Hashable

import numpy as np

from unbordered.errors import InputError, at_place
from unbordered.formats.cells import BOM, Quoted, table_symbol, with_point
from unbordered.formats.comments import sentence
from unbordered.formats.scanning.account import Account, column_label
from unbordered.formats.scanning.collector import RunCollector
from unbordered.formats.scanning.rows import Rows
from unbordered.formats.scanning.scanner import COUNT, SKIPPED, SPELT, Scanned, dialect, with_form
from unbordered.formats.source import Source
from unbordered.formats.tables.footers import Ends
from unbordered.formats.tables.sample import Row, Sample
from unbordered.formats.tables.top import Layout
from unbordered.notation.counts import parse_count


class Body:
    """A reader of one table's data."""

    def __init__(self, source: Source, rows: Rows, sample: Sample, layout: Layout) -> None:
        self._source, self._rows, self._sample, self._layout = source, rows, sample, layout
        self._shape = shape = layout.shape
        self.collector = RunCollector(source.options.limits)
        self.ends = Ends(source, rows, layout.length)
        self._account = Account()
        self._first_empty = 0  # The first row that is empty, but could be a missing value.
        self._needed = 1 + max(layout.symbol, layout.length or 0)
        self._width = max(len(layout.names) or shape.width, self._needed)
        self._stamp = shape.stamp[0] if shape.stamp and shape.is_log else -1
        roles = [SKIPPED] * (
            max(self._needed, self._stamp + 1) if layout.is_ragged else self._width
        )
        roles[layout.symbol] = SPELT
        if layout.length is not None:
            roles[layout.length] = COUNT
        left, right = ([SKIPPED] * edge for edge in sample.edges)
        self._how = dialect(
            left + roles + right, shape.delimiter, '"', source.options.limits.digits
        )
        self._how = self._how._replace(
            ragged=layout.is_ragged, is_flush=shape.is_flush, stamp=self._stamp
        )

    def read(self, skip: int) -> None:
        """Read every row below so many lines, and say what was read."""
        rows, header, account = self._rows, self._layout.header, self._account
        header_rows = self._sample.header_rows
        if header_rows is None:
            header_lines = range(header.first, header.last + 1) if header else range(0)
        else:
            header_lines = range(1, skip + 1)
        comments = self._sure_comments()
        rows.go_by_hand_below(skip)
        for line in rows:
            number = rows.line
            if number > skip and self._take_line(line):
                account.rows += 1 + rows.take_plain(self._how, self._take_plain)
            elif number > skip:
                account.leave_out(number, rows.pass_lines(comments))
            elif number not in header_lines:
                account.leave_out(number, 0 if line else rows.pass_lines())
        self.ends.refuse_footer(account.rows)
        self._report(int(header is not None) if header_rows is None else header_rows)

    def _sure_comments(self) -> str:
        """A pattern for lines that need not be split to see that they are comments."""
        delimiter = self._shape.delimiter
        if self._shape.is_log:
            return "#.*+"
        unsplit = rf"|#[^\s{re.escape(delimiter)}]*+" if self._width > 1 else ""
        return sentence(delimiter).pattern + unsplit

    def _report(self, header_rows: int) -> None:
        layout = self._layout
        what = self._label(layout.symbol)
        if layout.length is not None:
            what = f"symbols from {what} and lengths from {self._label(layout.length)}"
        delimiter = self._shape.delimiter if self._width > 1 or layout.is_ragged else None
        footer_rows = self._source.options.footer or 0
        self._source.report(self._account.sentence(what, delimiter, header_rows, footer_rows))

    def _label(self, column: int) -> str:
        return column_label(column, "".join(self._layout.names[column:][:1]))

    def _take_line(self, line: str) -> bool:
        """Use the row that starts with this line, or return False to leave it out."""
        number = self._rows.line
        try:
            row = self._sample.row(line, self._shape.delimiter, self._rows)
            if not self._is_data(row):
                return False
        except InputError as error:
            raise at_place(f"line {number}", error) from None
        try:
            length = self._length(row)
        except InputError as error:
            raise self.ends.with_advice(error, number, self._account.rows) from None
        start = self.collector.total
        try:
            self.collector.add(
                table_symbol(row.cells[self._layout.symbol], self._shape.delimiter), length
            )
        except InputError as error:
            raise at_place(f"line {number}", error) from None
        self.ends.add(row._replace(span=range(start, self.collector.total)))
        if self._stamp >= 0 and self._shape.has_stamp(row.cells):
            self._how = with_form(self._how, row.cells[self._stamp])
        return True

    def _is_data(self, row: Row) -> bool:
        shape, header = self._shape, self._layout.header
        if row.is_empty and not (len(row.cells) == 1 and isinstance(row.cells[0], Quoted)):
            if not self._first_empty and self._may_be_missing(row):
                self._first_empty = row.first
            return False
        if shape.is_comment(row) or self._sample.is_frame(row.text):
            return False
        if header and row.cells == header.cells:  # Joined files repeat it.
            if self._width > 1 or shape.figured:
                return False
            if self._sample.header_rows is None:
                raise InputError(
                    f"this repeats the header; if it is a symbol, use --header {header.last}"
                )
        if row.last > row.first and self._swallows_rows(row):
            raise InputError(
                f"a quote is opened here and closed only on line {row.last}, but the lines "
                "between look like rows; double a quote that belongs to a cell, and quote the cell"
            )
        return True

    def _may_be_missing(self, row: Row) -> bool:
        """Whether this is how the table would write a row whose values are all missing."""
        if self._layout.length is not None:
            return False
        if self._width == 1:
            return self.collector.total > 0
        return len(row.cells) > 1 and self._shape.stamp is None

    def _swallows_rows(self, row: Row) -> bool:
        """Whether each line of a row that goes over several would be a row by itself."""
        delimiter = self._shape.delimiter
        lines = delimiter.join(row.cells).split("\n")
        cut = [line.split(delimiter) for line in lines]
        return self._width > 1 and all(len(x) == self._width and self._shape.fits(x) for x in cut)

    def _length(self, row: Row) -> int:
        """How many symbols a row stands for. Refuses one that is not a row of this table."""
        layout, shape, cells = self._layout, self._shape, row.cells
        if shape.is_broken_by(row):
            raise InputError(
                "this line does not start as the rows do; if it is a stack trace or a wrapped "
                "message, filter such lines out first, as with grep"
            )
        if len(cells) < self._needed:
            raise InputError(f"the row has no {self._label(self._needed - 1)}")
        if not layout.is_ragged and any(map(str.strip, cells[self._width :])):
            raise InputError(
                f"the row has {len(cells)} cells, not {self._width}; quote a cell that has "
                f"{shape.delimiter!r} in it"
            )
        if self._first_empty:
            raise InputError(
                f"the empty line {self._first_empty} above this could be a missing value or no "
                "row; write nan in it, or filter such lines out"
            )
        if layout.length is None:
            return 1
        written = with_point(cells[layout.length], shape.delimiter).strip()
        return parse_count(written, self._source.options.limits)

    def _spelt_symbol(self, spelling: str) -> Hashable:
        """The symbol of a cell as the scanner gives it, with its quotes and its padding."""
        cell = Quoted(spelling[1:-1]) if spelling.startswith('"') else spelling.strip() or spelling
        return table_symbol(cell, self._shape.delimiter)

    def _take_plain(self, plain: Scanned) -> bool:
        """Use these rows, or return False to get them one at a time."""
        layout, vocabulary = self._layout, self.collector.vocabulary
        if any(self._may_be_no_row(x) for x in plain.spellings if not x[:1].isdigit()):
            return False
        if layout.length is not None:
            column = int(layout.symbol > layout.length)
            tokens = vocabulary.tokens(plain, column, self._spelt_symbol)
            return self.collector.add_many(tokens, plain.columns[1 - column])
        tokens = vocabulary.tokens(plain, 0, self._spelt_symbol)
        headings = layout.header.cells[layout.symbol :][:1] if layout.header else []
        if any(vocabulary.token(table_symbol(heading)) in tokens for heading in headings):
            return False  # The header may come again among these rows.
        return self.collector.add_many(tokens, np.ones(len(tokens), np.int64))

    def _may_be_no_row(self, spelling: str) -> bool:
        """Whether a scanned cell could belong to an empty row, a rule or a joined file's top."""
        if self._layout.length is None and not spelling.strip(' "'):
            return True
        if self._sample.rule and not spelling.strip("-=+|: "):
            return True
        return spelling.lstrip('"').lower().startswith((BOM, "sep="))

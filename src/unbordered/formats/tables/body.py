"""Walks over a table's rows, leaves out the lines that are none, and says what was read."""

from unbordered.errors import InputError, at_place
from unbordered.formats.cells import BOM, split_row
from unbordered.formats.comments import is_comment
from unbordered.formats.source import Source
from unbordered.formats.tables.account import Account, column_label
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.rows import Rows
from unbordered.formats.tables.sample import Sample, declared_delimiter, is_rule
from unbordered.formats.tables.scanner import Dialect, Scanned


class Body:
    """A reader of one table. A subclass says what a row means."""

    def __init__(self, source: Source, rows: Rows, sample: Sample, layout: Layout) -> None:
        self.source, self.rows, self.layout = source, rows, layout
        self._is_ruled, self._edge = bool(sample.underlined), sample.edge
        self._account = Account()
        self._first_repeat = 0  # of the header

    def take_row(self, line: str, cells: list[str], number: int) -> bool:
        """Use the row that starts with this line, or return False to leave it out."""
        raise NotImplementedError

    def take_plain(self, plain: Scanned) -> bool:
        """Use these rows, or return False to get them one at a time."""
        raise NotImplementedError

    def label(self, column: int) -> str:
        """What to call a column."""
        names = self.layout.names
        return column_label(column - self._edge, names[column] if column < len(names) else "")

    def read(self, how: Dialect, what: str) -> None:
        """Hand over every row, and report that `what` was read of them."""
        rows, layout, header = self.rows, self.layout, self.layout.header
        for line in rows:
            number = rows.line
            if number > layout.skip and self._take_line(line, number):
                self._account.rows += 1 + rows.take_plain(how, self.take_plain)
            elif not (header and header.first <= number <= header.last):
                self._account.leave_out(number)
        is_split = layout.width > 1 or layout.ragged
        delimiter = layout.delimiter if is_split else None
        self.source.report(self._account.sentence(what, delimiter, header is not None))
        if self._first_repeat and layout.width == 1:
            self.source.notice(
                f"lines that repeat the header, such as line {self._first_repeat}, were left out"
            )

    def may_be_no_row(self, spelling: str) -> bool:
        """Whether a scanned cell could belong to a rule, or to the top of a joined file."""
        if self._is_ruled and not spelling.strip("-=+|: "):
            return True
        return spelling.lstrip('"').lower().startswith((BOM, "sep="))

    def _take_line(self, line: str, number: int) -> bool:
        if is_comment(line) or (self._is_ruled and is_rule(line)):
            return False
        if declared_delimiter(line) == self.layout.delimiter:
            return False
        try:
            cells = self._cells(line.removeprefix(BOM), number)
        except InputError as error:
            if line.startswith("#") and self.rows.line == number:
                return False  # A comment, since it is no row.
            raise at_place(f"line {number}", error) from None
        if self.layout.header and cells == self.layout.header.cells:
            self._first_repeat = self._first_repeat or number
            return False
        try:
            return self.take_row(line, cells, number)
        except InputError as error:
            raise at_place(f"line {number}", error) from None

    def _cells(self, line: str, number: int) -> list[str]:
        delimiter = self.layout.delimiter
        cells = split_row(line, delimiter, self.rows)
        further = self.rows.line - number
        if further > 1 or (further and any(delimiter in cell for cell in cells)):
            self.source.notice(f"line {number}: a quoted cell goes on to line {self.rows.line}")
        return cells

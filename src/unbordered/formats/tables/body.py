"""Walks over a table's rows, leaves out the lines that are none, and says what was read."""

from collections import deque

from unbordered.errors import InputError, at_place
from unbordered.formats.cells import BOM, split_row
from unbordered.formats.comments import is_comment
from unbordered.formats.scanning.account import Account, column_label
from unbordered.formats.scanning.collector import RunCollector
from unbordered.formats.scanning.rows import LAST_BY_HAND, Rows
from unbordered.formats.scanning.scanner import Dialect, Scanned
from unbordered.formats.source import Source
from unbordered.formats.tables.footers import Taken
from unbordered.formats.tables.kinds import Columns
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.sample import SAMPLE, Row, Sample, declared_delimiter, is_rule


class Body:
    """A reader of one table. A subclass says what a row means."""

    def __init__(self, source: Source, rows: Rows, sample: Sample, layout: Layout) -> None:
        self.source, self.rows, self.layout = source, rows, layout
        self._is_ruled, self._edge = bool(sample.underlined), sample.edge
        self._header_rows = sample.header_rows
        self._first: list[Taken] = []
        self._last: deque[Taken] = deque(maxlen=LAST_BY_HAND)
        self.columns = Columns(layout.body(sample))
        self.collector = RunCollector(source.options.limits)
        self.account = Account()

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
        header_rows = self._header_rows
        header_lines = range(1, layout.skip + 1)
        if header_rows is None:
            header_rows = int(header is not None)
            header_lines = range(header.first, header.last + 1) if header else range(0)
        rows.go_by_hand_below(layout.skip)
        for line in rows:
            number = rows.line
            if number > layout.skip and self._take_line(line, number):
                self.account.rows += 1 + rows.take_plain(how, self.take_plain)
            elif number not in header_lines:
                self.account.leave_out(number, 0 if line else rows.pass_empty_lines())
        is_split = layout.width > 1 or layout.ragged
        delimiter = layout.delimiter if is_split else None
        self.source.report(self.account.sentence(what, delimiter, header_rows))

    def ends(self) -> list[Taken]:
        """The first and the last rows that were read. In a short table these are all."""
        return [*self._first, *self._last]

    def may_be_no_row(self, spelling: str) -> bool:
        """Whether a scanned cell could belong to a rule, or to the top of a joined file."""
        if self._is_ruled and not spelling.strip("-=+|: "):
            return True
        return spelling.lstrip('"').lower().startswith((BOM, "sep="))

    def _take_line(self, line: str, number: int) -> bool:
        if self._is_ruled and is_rule(line):
            return False
        if declared_delimiter(line) == self.layout.delimiter:
            return False
        start = self.collector.total
        try:
            cells = self._cells(line.removeprefix(BOM), number)
            if cells is None or self._repeats_header(cells):
                return False
            if not self.take_row(line, cells, number):
                return False
        except InputError as error:
            raise at_place(f"line {number}", error) from None
        taken = Taken(Row(number, self.rows.line, line, cells), range(start, self.collector.total))
        is_among_first = len(self._first) == self.account.rows < SAMPLE
        (self._first if is_among_first else self._last).append(taken)
        return True

    def _cells(self, line: str, number: int) -> list[str] | None:
        """None stands for a comment."""
        delimiter, is_remark = self.layout.delimiter, is_comment(line)
        try:
            cells = split_row(line, delimiter, iter(()) if is_remark else self.rows)
        except InputError:
            if line.startswith("#") and self.rows.line == number:
                return None
            raise
        if is_remark and not self._is_row_after_all(cells):
            return None
        if self.rows.line > number and self._swallows_rows(cells):
            raise InputError(
                f"a quote is opened here and closed only on line {self.rows.line}, but the lines "
                "between look like rows; double a quote that belongs to a cell, and quote the cell"
            )
        return cells

    def _is_row_after_all(self, cells: list[str]) -> bool:
        """Whether a line that starts as a comment does has the shape of the table's rows."""
        layout, columns = self.layout, self.columns
        has_begun = layout.header is not None or self.account.rows > 0
        if not has_begun or len(cells) != layout.width or not columns.fit(cells):
            return False
        if columns.figured or not "".join(cells).strip("#"):
            return True
        if layout.width == 1 and not any(
            " " in cell for column in columns.cells for cell in column
        ):
            return False
        raise InputError("this could be a comment or a row; quote its first cell, or remove it")

    def _swallows_rows(self, cells: list[str]) -> bool:
        """Whether each line of a row that goes over several would be a row by itself."""
        delimiter, width = self.layout.delimiter, self.layout.width
        lines = [line.split(delimiter) for line in delimiter.join(cells).split("\n")]
        return width > 1 and all(len(row) == width and self.columns.fit(row) for row in lines)

    def _repeats_header(self, cells: list[str]) -> bool:
        """Joined files repeat it. But among words, a header of one cell could be one of them."""
        if self.layout.header is None or cells != self.layout.header.cells:
            return False
        if self.layout.width > 1 or self.columns.figured:
            return True
        if self._header_rows is None:
            raise InputError(
                "this repeats the header; remove it, or if it is a symbol, use --header "
                f"{self.layout.skip}"
            )
        return False

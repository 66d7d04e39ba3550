"""`table`: CSV or TSV with a row for each run, or with `--column` for each symbol."""

import re
from collections.abc import Hashable, Iterator

import numpy as np

from unbordered.errors import InputError, quoted
from unbordered.formats.runs.collector import RunCollector
from unbordered.formats.source import Source
from unbordered.formats.tables.body import Body
from unbordered.formats.tables.column import read_column
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.rows import Rows
from unbordered.formats.tables.run_columns import counting_advice, find_layout, has_count
from unbordered.formats.tables.sample import MOST_TITLE_ROWS, Sample, first_lines
from unbordered.formats.tables.scanner import COUNT, SKIPPED, SYMBOL, WORDS, Scanned, dialect
from unbordered.notation.counts import parse_count
from unbordered.records import Record
from unbordered.runs import Runs

_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum):?", re.IGNORECASE)


def read(source: Source) -> Iterator[Record]:
    """One record."""
    rows, options = Rows(source), source.options
    sample = Sample(first_lines(rows), options.delimiter)
    if sample.is_empty:
        source.report("no row, only comments and empty lines")
        yield Record(source.name, RunCollector(options.limits).runs())
    elif options.column is not None:
        yield Record(source.name, read_column(source, rows, sample, options.column))
    else:
        layout = find_layout(source, sample)
        _tell(source, layout, sample)
        yield Record(source.name, _Reader(source, rows, sample, layout).runs())


def _tell(source: Source, layout: Layout, sample: Sample) -> None:
    """Give notice of what is not read, unless it is plainly a title, and of a doubtful column."""
    used = layout.symbol, layout.length
    others = [name for at, name in enumerate(layout.names) if at not in used and name.strip()]
    if others and not source.options.columns:
        source.notice(f"columns not read: {', '.join(map(quoted, others))}")
    rows = [row for row in sample.rows(layout.delimiter) if not row.is_marked]
    above = [row for row in rows if row.last <= layout.skip and row != layout.header]
    if run := next((row for row in above if has_count(row, layout.length)), None):
        source.notice(f"the runs start after line {layout.skip}, but line {run.first} is one too")
    elif len(above) > MOST_TITLE_ROWS:
        source.notice(f"the runs start after line {layout.skip}")
    body = [row.cells for row in rows if row.first > layout.skip]
    if advice := counting_advice(body, used, sample.edge):
        source.notice(f"read as runs, but {advice}")


class _Reader(Body):
    def __init__(self, source: Source, rows: Rows, sample: Sample, layout: Layout) -> None:
        super().__init__(source, rows, sample, layout)
        self._runs = RunCollector(source.options.limits)
        self._has_numbers = False
        self._first_word: tuple[int, str] | None = None  # its line, and itself

    def runs(self) -> Runs:
        layout = self.layout
        roles = [SKIPPED] * max(layout.width, layout.symbol + 1, layout.length + 1)
        roles[layout.symbol], roles[layout.length] = SYMBOL, COUNT
        how = dialect(roles, layout.delimiter, '"', self.source.options.limits.digits)
        symbols, lengths = self.label(layout.symbol), self.label(layout.length)
        self.read(how, f"symbols from {symbols} and lengths from {lengths}")
        if self._has_numbers and self._first_word and len(self._first_word[1]) > 1:
            line_number, word = self._first_word
            self.source.notice(
                f"line {line_number}: among numbers, {quoted(word)} is a symbol of its own"
            )
        return self._runs.runs()

    def take_row(self, line: str, cells: list[str], number: int) -> bool:
        if not any(map(str.strip, cells)):
            return False
        try:
            length = self._length(cells)
        except InputError:
            if line.startswith("#") and self.rows.line == number:
                return False  # A comment, since it is no row.
            raise
        symbol = self.layout.symbol_in(cells[self.layout.symbol])
        if length == self._runs.total and isinstance(symbol, str) and _TOTAL.fullmatch(symbol):
            raise InputError("this row is a total, not a run; remove it")
        self._runs.add(symbol, length)
        self._note(symbol, number)
        return True

    def _length(self, cells: list[str]) -> int:
        layout = self.layout
        layout.check_width(cells)
        if max(layout.symbol, layout.length) >= len(cells):
            raise InputError("the row lacks its symbol or its length")
        written = layout.with_point(cells[layout.length]).strip()
        return parse_count(written, self.source.options.limits)

    def _note(self, symbol: Hashable, line: int) -> None:
        if not isinstance(symbol, str):
            self._has_numbers |= symbol == symbol
        elif self._first_word is None:
            self._first_word = line, symbol

    def take_plain(self, plain: Scanned) -> bool:
        layout = self.layout
        if any(_TOTAL.search(spelling) for spelling in plain.spellings if len(spelling) > 2):
            return False
        if any(map(self.may_be_no_row, plain.spellings)):
            return False
        column = int(layout.symbol > layout.length)
        tokens = self._runs.vocabulary.tokens(plain, column, layout.spelt_symbol)
        self._has_numbers |= bool(tokens.min() < WORDS)
        if self._first_word is None:
            for number, spelling in enumerate(plain.spellings):
                if isinstance(symbol := layout.spelt_symbol(spelling), str):
                    # The last spelling may be that of the row at which the scanner stopped.
                    for row in np.flatnonzero(plain.columns[column] == WORDS + number)[:1]:
                        self._note(symbol, self.rows.line + 1 + int(row))
                    break
        return self._runs.add_many(tokens, plain.columns[1 - column])

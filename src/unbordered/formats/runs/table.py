"""`table`: CSV or TSV with a row for each run, or with `--column` for each symbol."""

import re
from collections.abc import Hashable, Iterator

import numpy as np

from unbordered.errors import InputError, at_place, quoted
from unbordered.formats.cells import is_comment
from unbordered.formats.runs.collector import RunCollector
from unbordered.formats.runs.column import read_column
from unbordered.formats.runs.rows import Rows
from unbordered.formats.runs.scanner import COUNT, SKIPPED, SYMBOL, WORDS, Scanned, dialect
from unbordered.formats.runs.table_layout import Layout, counting_advice, find_layout, sample_of
from unbordered.formats.source import Source
from unbordered.notation.counts import parse_count
from unbordered.records import Record
from unbordered.runs import Runs

_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum):?", re.IGNORECASE)


def read(source: Source) -> Iterator[Record]:
    """One record."""
    rows, options = Rows(source), source.options
    sample = sample_of(rows)
    if all(is_comment(line) or not line.strip() for line in sample):
        yield Record(source.name, RunCollector(options.limits).runs())
    elif options.column is not None:
        yield Record(source.name, read_column(source, rows, sample, options.column))
    else:
        layout = find_layout(sample, options.columns)
        _tell(source, layout, sample)
        yield Record(source.name, _Reader(source, rows, layout).runs())


def _tell(source: Source, layout: Layout, sample: list[str]) -> None:
    """Give notice of what is not read, unless it is plainly a title, and of a doubtful column."""
    used = layout.symbol, layout.length
    others = [name for at, name in enumerate(layout.header) if at not in used and name.strip()]
    if others and not source.options.columns:
        source.notice(f"columns not read: {', '.join(map(quoted, others))}")
    if sum(bool(line) and line[0] != "#" for line in sample[: layout.skip]) > 4:
        source.notice(f"the runs start after line {layout.skip}")
    if advice := counting_advice(sample[layout.skip :], layout.delimiter, used):
        source.notice(f"read as runs, but {advice}")


class _Reader:
    def __init__(self, source: Source, rows: Rows, layout: Layout) -> None:
        self._source, self._rows, self._layout = source, rows, layout
        self._runs = RunCollector(source.options.limits)
        self._has_numbers = False
        self._first_word: tuple[int, str] | None = None  # its line, and itself

    def runs(self) -> Runs:
        layout, rows = self._layout, self._rows
        roles = [SKIPPED] * max(layout.width, layout.symbol + 1, layout.length + 1)
        roles[layout.symbol], roles[layout.length] = SYMBOL, COUNT
        how = dialect(roles, layout.delimiter, '"', self._source.options.limits.digits)
        for line in rows:
            number = rows.line
            try:
                if number > layout.skip and not is_comment(line):
                    self._take_line(line, number)
                    rows.take_plain(how, self._take_plain)
            except InputError as error:
                if rows.line > number and '"' not in line:
                    raise  # It comes from the source, and names its own place.
                raise at_place(f"line {number}", error) from None
        if self._has_numbers and self._first_word and len(self._first_word[1]) > 1:
            line_number, word = self._first_word
            self._source.notice(
                f"line {line_number}: among numbers, {quoted(word)} is a symbol of its own"
            )
        return self._runs.runs()

    def _take_line(self, line: str, number: int) -> None:
        layout = self._layout
        try:
            cells = layout.cells(line, self._rows, self._source)
            if not any(map(str.strip, cells)):
                return
            layout.check_width(cells)
            if max(layout.symbol, layout.length) >= len(cells):
                raise InputError("the row lacks its symbol or its length")
            length = parse_count(
                layout.with_point(cells[layout.length]).strip(), self._source.options.limits
            )
        except InputError:
            if line.startswith("#") and self._rows.line == number:
                return  # A comment, since it is no row.
            raise
        symbol = layout.symbol_in(cells[layout.symbol])
        if length == self._runs.total and isinstance(symbol, str) and _TOTAL.fullmatch(symbol):
            raise InputError("this row is a total, not a run; remove it")
        self._runs.add(symbol, length)
        self._note(symbol, number)

    def _note(self, symbol: Hashable, line: int) -> None:
        if not isinstance(symbol, str):
            self._has_numbers |= symbol == symbol
        elif self._first_word is None:
            self._first_word = line, symbol

    def _take_plain(self, plain: Scanned) -> bool:
        layout = self._layout
        if any(_TOTAL.search(spelling) for spelling in plain.spellings if len(spelling) > 2):
            return False
        column = int(layout.symbol > layout.length)
        tokens = self._runs.vocabulary.tokens(plain, column, layout.spelt_symbol)
        self._has_numbers |= bool(tokens.min() < WORDS)
        if self._first_word is None:
            for number, spelling in enumerate(plain.spellings):
                if isinstance(symbol := layout.spelt_symbol(spelling), str):
                    # The last spelling may be that of the row at which the scanner stopped.
                    for row in np.flatnonzero(plain.columns[column] == WORDS + number)[:1]:
                        self._note(symbol, self._rows.line + 1 + int(row))
                    break
        return self._runs.add_many(tokens, plain.columns[1 - column])

"""`table`: CSV or TSV with a row for each run, or with `--column` for each symbol."""

from collections.abc import Iterator
from itertools import pairwise

from unbordered.errors import InputError, quoted
from unbordered.formats.scanning.collector import RunCollector
from unbordered.formats.scanning.rows import Rows
from unbordered.formats.scanning.scanner import COUNT, SKIPPED, SYMBOL, Scanned, dialect
from unbordered.formats.source import Source
from unbordered.formats.tables.body import Body
from unbordered.formats.tables.column import read_column
from unbordered.formats.tables.footers import refuse_total
from unbordered.formats.tables.headers import refuse_data_above
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.other_columns import refuse_other_columns
from unbordered.formats.tables.run_columns import counting_advice, find_layout
from unbordered.formats.tables.sample import Sample, first_lines
from unbordered.notation.counts import parse_count
from unbordered.records import Record
from unbordered.runs import Runs


def read(source: Source) -> Iterator[Record]:
    """One record."""
    rows, options = Rows(source.limited(source.blocks())), source.options
    sample = Sample(first_lines(rows, options.header or 0), options.delimiter, options.header)
    if sample.is_empty:
        source.report("no row, only comments and empty lines")
        yield Record(source.name, RunCollector(options.limits).runs())
    elif options.column is not None:
        yield Record(source.name, read_column(source, rows, sample, options.column))
    else:
        layout = find_layout(sample, options.columns)
        if options.header is None:
            refuse_data_above(sample, layout)
        if not options.columns:
            _refuse_row_numbers(sample, layout)
        runs = _Reader(source, rows, sample, layout).runs(_flag(sample, layout))
        yield Record(source.name, runs)


def _refuse_row_numbers(sample: Sample, layout: Layout) -> None:
    """Lengths of 1, 2, 3 are believed only if they are headed so, and the symbols change."""
    body = [row.cells for row in layout.body(sample)]
    if advice := counting_advice(body, layout.length, layout.symbol, sample.edge):
        symbols = [cells[layout.symbol :][:1] for cells in body]
        is_headed = bool(layout.names) and "len" in layout.names[layout.length].casefold()
        if not is_headed or any(one == other for one, other in pairwise(symbols)):
            raise InputError(f"{advice}; for runs of those lengths, use {_flag(sample, layout)}")


def _flag(sample: Sample, layout: Layout) -> str:
    """What a user types to insist on these columns."""
    return f"--columns {layout.symbol + 1 - sample.edge},{layout.length + 1 - sample.edge}"


class _Reader(Body):
    def runs(self, flag: str) -> Runs:
        layout, options = self.layout, self.source.options
        roles = [SKIPPED] * max(layout.width, layout.symbol + 1, layout.length + 1)
        roles[layout.symbol], roles[layout.length] = SYMBOL, COUNT
        how = dialect(roles, layout.delimiter, '"', options.limits.digits)
        symbols, lengths = self.label(layout.symbol), self.label(layout.length)
        self.read(how, f"symbols from {symbols} and lengths from {lengths}")
        ends = self.ends()
        refuse_total(ends, layout.symbol, self.account.rows)
        others = {
            name: [taken.row.cells[at] if at < len(taken.row.cells) else "" for taken in ends]
            for at, name in enumerate(layout.names)
            if at not in (layout.symbol, layout.length) and name.strip()
        }
        if others and not options.columns:
            refuse_other_columns(others, [taken.span for taken in ends], flag)
            self.source.notice(f"columns not read: {', '.join(map(quoted, others))}")
        return self.collector.runs(of_table=True)

    def take_row(self, line: str, cells: list[str], number: int) -> bool:
        if not any(map(str.strip, cells)):
            return False
        try:
            length = self._length(cells)
        except InputError:
            if line.startswith("#") and self.rows.line == number:
                return False  # A comment, since it is no row.
            raise
        self.collector.add(self.layout.symbol_in(cells[self.layout.symbol]), length)
        return True

    def _length(self, cells: list[str]) -> int:
        layout = self.layout
        layout.check_width(cells)
        if max(layout.symbol, layout.length) >= len(cells):
            raise InputError("the row lacks its symbol or its length")
        written = layout.with_point(cells[layout.length]).strip()
        return parse_count(written, self.source.options.limits)

    def take_plain(self, plain: Scanned) -> bool:
        layout = self.layout
        if any(map(self.may_be_no_row, plain.spellings)):
            return False
        column = int(layout.symbol > layout.length)
        tokens = self.collector.vocabulary.tokens(plain, column, layout.spelt_symbol)
        return self.collector.add_many(tokens, plain.columns[1 - column])

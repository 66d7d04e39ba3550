"""One column of a table as a sequence: a symbol for each row, as in a log or an OEIS b-file."""

import numpy as np

from unbordered.errors import InputError
from unbordered.formats.runs.collector import RunCollector
from unbordered.formats.source import Source
from unbordered.formats.tables.body import Body
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.named_column import by_name
from unbordered.formats.tables.numbered_column import by_number, is_header
from unbordered.formats.tables.rows import Rows
from unbordered.formats.tables.sample import Sample
from unbordered.formats.tables.scanner import SKIPPED, SYMBOL, Scanned, dialect
from unbordered.notation.counts import looks_like_count
from unbordered.runs import Runs


def read_column(source: Source, rows: Rows, sample: Sample, wanted: str) -> Runs:
    """The column with this header or number. `sample` holds the first of the rows."""
    if wanted.isdecimal():
        layout = by_number(source, sample, int(wanted))
    else:
        layout = by_name(source, sample, wanted)
    if layout.header and layout.width > 1:
        _doubt_units(source, sample, layout)
        _doubt_title(source, sample, layout)
    return _Reader(source, rows, sample, layout).runs()


def _doubt_units(source: Source, sample: Sample, layout: Layout) -> None:
    """Give notice if the row below the header looks like more of it, as a row of units does."""
    body = [row for row in sample.sure_rows(layout.delimiter) if row.first > layout.skip]
    if len(body) > 2 and not any(map(looks_like_count, body[0].cells)):
        first, *others = body
        if is_header(first, others):
            source.notice(f"line {first.first} was read as a row, but has words above numbers")


def _doubt_title(source: Source, sample: Sample, layout: Layout) -> None:
    """Give notice of a row above the header that is as wide as the others and has a number."""
    for row in sample.sure_rows(layout.delimiter):
        is_above = row.last < layout.skip and len(row.cells) == layout.width
        if is_above and any(map(looks_like_count, row.cells)):
            source.notice(
                f"the rows start after line {layout.skip}, but line {row.first} is one too"
            )
            return


class _Reader(Body):
    def __init__(self, source: Source, rows: Rows, sample: Sample, layout: Layout) -> None:
        super().__init__(source, rows, sample, layout)
        self._runs = RunCollector(source.options.limits)
        self._first_blank = 0  # The first empty line below a row.
        self._blank_between = 0  # The same, once a row has followed it.
        self._first_hollow = 0  # The first row of nothing but delimiters.
        headings = layout.header.cells[layout.symbol :][:1] if layout.header else []
        self._header_tokens = [self._runs.vocabulary.token(layout.symbol_in(x)) for x in headings]

    def runs(self) -> Runs:
        layout, notice = self.layout, self.source.notice
        roles = [SKIPPED] * (layout.symbol + 1 if layout.ragged else layout.width)
        roles[layout.symbol] = SYMBOL
        how = dialect(roles, layout.delimiter, '"', 1, ragged=layout.ragged)
        self.read(how, self.label(layout.symbol))
        if (line := self._blank_between) and layout.width == 1:
            notice(f"empty lines, such as line {line}, were skipped; a missing value is nan")
        if line := self._first_hollow:
            notice(f"rows with no cell filled, such as line {line}, were read as missing values")
        return self._runs.runs()

    def take_row(self, line: str, cells: list[str], number: int) -> bool:
        layout = self.layout
        if not line.strip():
            if self._runs.total:
                self._first_blank = self._first_blank or number
            return False
        needed = layout.symbol + 1 if layout.ragged else layout.width
        if line.startswith("#") and len(cells) < needed:
            return False  # A comment, since it is no row.
        if len(cells) <= layout.symbol:
            raise InputError(f"the row has no {self.label(layout.symbol)}")
        layout.check_width(cells)
        if len(cells) > 1 and not any(cells):
            self._first_hollow = self._first_hollow or number
        self._runs.add(layout.symbol_in(cells[layout.symbol]), 1)
        self._blank_between = self._first_blank
        return True

    def take_plain(self, plain: Scanned) -> bool:
        if any(
            not spelling.strip() or self.may_be_no_row(spelling) for spelling in plain.spellings
        ):
            return False
        tokens = self._runs.vocabulary.tokens(plain, 0, self.layout.spelt_symbol)
        if any(token in tokens for token in self._header_tokens):
            return False  # The header may come again among these rows.
        return self._runs.add_many(tokens, np.ones(len(tokens), np.int64))

"""`bedgraph`: each chromosome's values from position 0 to its last interval, with gaps as 0."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from unbordered.errors import InputError, at_place, quoted
from unbordered.formats.cells import track_symbol
from unbordered.formats.runs.intervals import Intervals
from unbordered.formats.scanning.account import Account, column_label
from unbordered.formats.scanning.collector import Vocabulary
from unbordered.formats.scanning.rows import Rows
from unbordered.formats.scanning.scanner import (
    COUNT,
    SKIPPED,
    SYMBOL,
    WORD,
    WORDS,
    Dialect,
    Scanned,
    dialect,
)
from unbordered.formats.scanning.splitting import split_row
from unbordered.formats.source import Source
from unbordered.formats.tables.footers import Ends, names_total, without_footer
from unbordered.formats.tables.sample import SAMPLE, Row
from unbordered.formats.tables.shape import is_word
from unbordered.formats.wording import counted
from unbordered.limits import check_limit
from unbordered.notation.counts import parse_count
from unbordered.records import Record
from unbordered.structures.encoding import run_offsets

_VALUE = 3  # the usual column, from 0
_START = re.compile("start|beg|pos|from")  # in the heading of column 2
_WITH_COMMA = re.compile(r'"?[-+]?[0-9.]++,[0-9][0-9.,eE+-]*+"?')
_REMARK = r"(?:#|browser[ \t]).*+|[ \t]++"
_EMPTY = "an interval's end is not part of it, so one position is start, start + 1"


def read(source: Source) -> Iterator[Record]:
    """A record for each chromosome of each track."""
    rows = Rows(without_footer(source, source.blocks()))
    reader = _Reader(source, rows)
    for line in rows:
        try:
            reader.take_line(line)
        except InputError:
            yield from reader.finished()
            raise
        if reader.how is not None:
            reader.account.rows += rows.take_plain(reader.how, reader.take_plain)
        yield from reader.finished()
    reader.close()
    yield from reader.finished()
    if reader.empty and not reader.covers_any:
        raise InputError(f"line {reader.first_empty}: all the intervals are empty: {_EMPTY}")
    reader.report()
    if reader.empty:
        source.notice(
            f"{reader.empty:,} empty intervals, the first on line {reader.first_empty}, cover "
            f"nothing: {_EMPTY}"
        )


def _bare(cell: str) -> str:
    """A cell without its padding, and without the quotes that R and spreadsheets put around it."""
    cell = cell.strip()
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _is_header(cells: list[str]) -> bool:
    """Whether it has words above the starts and the ends."""
    return len(cells) > _VALUE and all(map(is_word, cells[1:_VALUE]))


def _may_head_total(name: str) -> bool:
    return not name or names_total(name)


def _is_named_feature(cells: list[str]) -> bool:
    """Whether a row of over four cells has a name in the fourth, or BED's strand in the sixth."""
    return cells[_VALUE] == "." or is_word(cells[_VALUE]) or cells[5:6] in (["+"], ["-"], ["."])


class _Reader:
    def __init__(self, source: Source, rows: Rows) -> None:
        self.how: Dialect | None = None  # Set by a track's first interval.
        self.empty = self.first_empty = 0
        self.covers_any = False
        self._held: list[Record] = []  # Until then, the file may yet be refused.
        self._record_start = 0  # in bytes
        self._source, self._rows, self._limits = source, rows, source.options.limits
        self.account, self._ends = Account(), Ends(source, rows)
        self._header: list[str] = []
        self._header_is_comment = False
        self._header_line = 0  # of the track being read
        self._delimiter = source.options.delimiter  # That of the first interval, if none is named.
        self._column, self._told = _VALUE, False
        self._has_names = False
        self._vocabulary = Vocabulary()
        self._seen: set[str] = set()
        self._open: Intervals | None = None
        self._closed: list[Intervals] = []

    def finished(self) -> Iterator[Record]:
        while self._closed:
            intervals = self._closed.pop(0)
            self._held.append(Record(intervals.name, intervals.runs()))
            if self._has_names:  # Only now, since no column would help if the intervals overlap.
                raise InputError(
                    "column 4 has names, as in BED; choose the values with --column, such as "
                    "--column 5 for the scores"
                )
            self.first_empty = self.first_empty or intervals.first_empty
            self.empty += intervals.empty
            self.covers_any |= intervals.empty < intervals.count
            if self.covers_any:
                yield from self._held
                self._held = []

    def close(self) -> None:
        self._closed += [self._open] if self._open else []
        self._open = None

    def report(self) -> None:
        """Say what was read, unless it was four columns and nothing else."""
        if self._header or self.account.left_out or (self.how and self.how.ragged):
            name = "".join(self._header[self._column :][:1])
            what = f"values from {column_label(self._column, name)}"
            options = self._source.options
            rows_around = options.header or int(bool(self._header)), options.footer or 0
            self._source.report(self.account.sentence(what, self._delimiter, *rows_around))

    def take_line(self, line: str) -> None:
        number = self._rows.line
        try:
            cells = self._interval_in(line)
            if not cells:
                self._check_size()
                return
        except InputError as error:
            raise at_place(f"line {number}", error) from None
        try:
            interval = self._interval(cells)
        except InputError as error:
            raise self._ends.with_advice(error, number, self.account.rows) from None
        self._ends.add(Row(number, number, line, cells))
        self.account.rows += 1
        is_new = self._open is None or self._open.name != cells[0]
        if is_new and _may_head_total(cells[0]):  # Before the record above it is given out.
            self._ends.refuse_footer(self.account.rows)
        try:
            self._chromosome(cells[0]).add(*interval, number)
            self._check_size()
        except InputError as error:
            raise at_place(f"line {number}", error) from None

    def _check_size(self) -> None:
        check_limit(self._limits, "size", self._rows.offset - self._record_start)

    def _interval_in(self, line: str) -> list[str] | None:
        """The cells of a line that is neither a header nor a remark."""
        delimiter, cells = self._split(line)
        header_rows, number = self._source.options.header, self._rows.line
        if header_rows is not None and number <= header_rows:
            if len(cells) > _VALUE and not self._header and cells[0] != "track":
                self._header = cells[cells[0] == "#" :]
        elif cells[:1] == ["track"]:
            self.close()
            self.how, self._header, self._header_line, self._seen = None, [], 0, set()
        elif not any(cells) or cells[0] == "browser" or cells == self._header:
            self.account.leave_out(number)
        elif self.how is None and header_rows is None and _is_header(cells):
            if self._header_line:
                self.account.leave_out(self._header_line)
            self._header, self._header_line = cells[cells[0] == "#" :], number
            self._header_is_comment = cells[0].startswith("#")
        elif cells[0].startswith("#"):
            self.account.leave_out(number)
        else:
            if self.how is None:
                self._begin(cells, delimiter)
            return cells
        if self.account.left_out > SAMPLE:  # Among the first remarks, any may be the header.
            self.account.left_out += self._rows.pass_lines(_REMARK)
        return None

    def _split(self, line: str) -> tuple[str, list[str]]:
        """A line's delimiter, and its cells."""
        delimiter = self._source.options.delimiter
        if delimiter and line.startswith("#"):
            cells = [_bare(cell) for cell in line.split(delimiter.strip(" ") or None)]
        elif delimiter and not line.startswith(("track ", "browser ")):
            cells = [cell.strip() for cell in split_row(line, delimiter, Rows.of([]))]
        elif line.count("\t") >= _VALUE and len(line.split("\t", 1)[0].split()) == 1:
            delimiter, cells = "\t", [_bare(cell) for cell in line.split("\t")]
        else:
            delimiter, cells = " ", [_bare(cell) for cell in line.split()]
        while len(cells) > max(self._column, _VALUE) + 1 and not cells[-1]:
            cells.pop()
        return delimiter, cells

    def _begin(self, cells: list[str], delimiter: str) -> None:
        self._delimiter = self._delimiter or delimiter
        wanted = self._source.options.column
        names = [name.lstrip("#").casefold() for name in self._header]
        is_named = wanted is not None and wanted.casefold() in names
        if names and self._header_is_comment and not is_named and not _START.search(names[1]):
            self.account.leave_out(self._header_line)  # It was prose.
            self._header = []
        if wanted is not None and wanted.isascii() and wanted.isdigit():
            self._column = int(wanted) - 1
        elif wanted is not None and is_named:
            self._column = names.index(wanted.casefold())
        elif wanted is not None:
            raise InputError(f"no header names the column {quoted(wanted)}; give its number")
        elif len(cells) > _VALUE + 1 and not self._told:
            self._has_names = _is_named_feature(cells)
            if not self._has_names:
                self._source.notice(
                    f"of {len(cells)} columns, column 4 was read; --column names another"
                )
            self._told = True
        if self._column < _VALUE:
            raise InputError("columns 1 to 3 give the place; the values are in column 4 or later")
        roles = [WORD, COUNT, COUNT, *[SKIPPED] * (min(self._column, len(cells)) - _VALUE), SYMBOL]
        self.how = dialect(
            roles,
            delimiter,
            '"' if self._source.options.delimiter else "",
            self._limits.digits,
            ragged=self._told or wanted is not None,
        )

    def _delimiter_advice(self, cells: list[str]) -> str:
        """The flag with which a row of too few cells would have enough, if there is one."""
        for sign in "" if self._source.options.delimiter else ",;|":
            if "".join(cells).count(sign) >= self._column:
                return f"; if {sign!r} divides them, use --delimiter {sign!r}"
        return ""

    def _interval(self, cells: list[str]) -> tuple[int, int, int]:
        """A row's start, its end, and the token of its value."""
        if len(cells) <= self._column:
            needed = (
                "chromosome, start, end and value"
                if self._column == _VALUE
                else f"a column {self._column + 1}"
            )
            found = counted(len(cells), "field")
            raise InputError(f"a row has {needed}, not {found}{self._delimiter_advice(cells)}")
        if len(cells) > _VALUE + 1 and self.how is not None and not self.how.ragged:
            raise InputError(f"this row has {len(cells)} fields, but the first had 4")
        start = parse_count(cells[1], self._limits, "start")
        stop = parse_count(cells[2], self._limits, "end")
        if stop < start:
            raise InputError(f"the end {stop} is before the start {start}")
        if _WITH_COMMA.fullmatch(cells[self._column]):
            raise InputError(
                f"the value {quoted(cells[self._column])} has a comma; write decimals with a "
                "point, and thousands with no mark"
            )
        return start, stop, self._vocabulary.token(track_symbol(cells[self._column]))

    def _chromosome(self, name: str) -> Intervals:
        if self._open is None or self._open.name != name:
            self.close()
            if name in self._seen:
                raise InputError(
                    f"{quoted(name)} comes again, so its earlier record was incomplete; "
                    "sort the file with sort -k1,1 -k2,2n"
                )
            self._seen.add(name)
            self._record_start = self._rows.offset
            self._open = Intervals(name, self._limits, self._vocabulary)
        return self._open

    def take_plain(self, plain: Scanned) -> bool:
        spelt, starts, stops, _ = plain.columns
        bounds = run_offsets(spelt).tolist()
        names = [_bare(plain.spellings[spelt[at] - WORDS]) for at in bounds[:-1]]
        going_on = self._open is not None and self._open.name == names[0]
        new = names[going_on:]
        if len(set(new) - self._seen - {"track", "browser"}) < len(new):
            return False
        if any(map(_may_head_total, new)) or np.any(stops < starts):
            return False
        if (self._open.count if self._open else 0) + len(starts) > self._limits.runs:
            return False
        if any(_WITH_COMMA.fullmatch(x.strip()) for x in plain.spellings if "," in x):
            return False
        tokens = self._vocabulary.tokens(plain, 3, lambda cell: track_symbol(_bare(cell)))
        for name, (low, high) in zip(names, pairwise(bounds), strict=True):
            part = (column[low:high] for column in (starts, stops, tokens))
            self._chromosome(name).add_many(*part, line=self._rows.line + 1 + low)
        return True

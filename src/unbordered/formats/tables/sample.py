"""The first lines of a table, from which its layout is judged."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from unbordered.errors import InputError
from unbordered.formats.cells import BOM, split_row
from unbordered.formats.comments import is_comment
from unbordered.formats.options import is_delimiter
from unbordered.formats.scanning.rows import Line, Rows

#: How many lines with content are looked at.
SAMPLE = 200
#: More rows above a table are not taken for its title, since they may be data.
MOST_TITLE_ROWS = 5

#: Of a long stretch of comments and empty lines, so many are kept at each end.
_IDLE_KEPT = 100
_MOST_LINES = 200_000
_SEPARATOR_LINE = re.compile(r'\ufeff?"?sep=(.)"?\1*+ *+', re.IGNORECASE)
_MERE_WORDS = re.compile(r"#[# ]*+[^\W\d][^\d\t,;|]*+")
_RULE = re.compile(r"[-=+|: \t]++")
_RULE_JOINT = re.compile(r"[-=:] *+[+|]|[-=][ \t]++[-=]")


class Row(NamedTuple):
    """A row of the sample. A quoted cell can make it longer than a line."""

    first: int  # the number of its first line
    last: int
    text: str  # its first line
    cells: list[str]

    @property
    def is_marked(self) -> bool:
        """Whether it starts with #, and so may be a comment."""
        return self.text.startswith("#")

    @property
    def filled(self) -> int:
        """The number of cells that are not empty."""
        return sum(map(bool, self.cells))


def is_rule(line: str) -> bool:
    """Whether a line could be drawn across several columns, as in Markdown: |---|---|."""
    drawn = "--" in line or "==" in line or line.startswith("|")
    return bool(drawn and _RULE.fullmatch(line) and _RULE_JOINT.search(line))


def declared_delimiter(line: str) -> str | None:
    """The delimiter, if this is Excel's line for naming it: sep=;"""
    found = _SEPARATOR_LINE.fullmatch(line)
    return found[1] if found and is_delimiter(found[1]) else None


def without_seams(rows: Iterable[Row], header: Row | None) -> list[Row]:
    """The rows, without those that start each of several joined files."""
    repeat = header.text if header else None
    return [
        x for x in rows if x.text.removeprefix(BOM) != repeat and not declared_delimiter(x.text)
    ]


def usual_width(rows: Iterable[Row]) -> int:
    """The commonest number of cells, or 0 if there is no row."""
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=widths.__getitem__, default=0)


class Sample:
    """The lines, without Excel's sep= and without rules.

    Attributes
    ----------
    delimiter : str or None
        The delimiter, if the user or the file itself has named it.
    header_rows : int or None
        The number of rows before the data, if the user has given it.
    underlined : int
        The line that has a rule under it and so is the header, or 0.
    edge : int
        1 if each row starts with a bar, as in Markdown, so that its first cell is no column.
    """

    def __init__(
        self, lines: list[Line], delimiter: str | None, header_rows: int | None = None
    ) -> None:
        self.delimiter, self.header_rows = delimiter, header_rows
        self.underlined = self.edge = 0
        self._rows: dict[str, list[Row]] = {}
        self._bad_quotes: dict[str, int] = {}
        if lines and (declared := declared_delimiter(lines[0].text)):
            self.delimiter = delimiter or declared
            lines = lines[1:]
        if header := _underlined(lines):
            self.underlined = header.number
            if "|" in header.text and self.delimiter in (None, "|"):
                self.delimiter = "|"
                self.edge = int(header.text.lstrip().startswith("|"))
            lines = [line for line in lines if not is_rule(line.text)]
        self.lines = lines
        self.title_end = _title_end(lines) if header_rows is None else header_rows

    @property
    def is_empty(self) -> bool:
        """Whether it has only comments and empty lines."""
        return all(_is_idle(line.text) for line in self.lines)

    def header_end(self, delimiter: str) -> int:
        """The last line of the `header_rows`, or 0."""
        end = self.header_rows or 0
        for row in self.rows(delimiter):
            if row.first <= end:
                end += row.last - row.first
        return end

    def rows_before(self, row: Row, delimiter: str) -> int:
        """The `header_rows` with which the data start at this row."""
        above = (other for other in self.rows(delimiter) if other.first < row.first)
        return row.first - 1 - sum(other.last - other.first for other in above)

    def rows(self, delimiter: str) -> list[Row]:
        """The rows that have any text, comments too, as far as their quotes allow."""
        if delimiter not in self._rows:
            rows = list(_split(self.lines, delimiter))
            self._rows[delimiter] = list(filter(None, rows))
            self._bad_quotes[delimiter] = rows.count(None)
        return self._rows[delimiter]

    def table_rows(self, delimiter: str) -> list[Row]:
        """The sure rows, without a title that an empty line sets off."""
        rows = self.sure_rows(delimiter)
        return [row for row in rows if row.first > self.title_end] or rows

    def bad_quotes(self, delimiter: str) -> int:
        """How many rows are missing from `rows` because their quotes do not fit the delimiter."""
        self.rows(delimiter)
        return self._bad_quotes[delimiter]

    def sure_rows(self, delimiter: str) -> list[Row]:
        """Those that do not start with #. If all do, then those that are not plainly comments."""
        rows = self.rows(delimiter)
        unmarked = [row for row in rows if not row.is_marked]
        return unmarked or [row for row in rows if not is_comment(row.text)]


def first_lines(rows: Rows, header_rows: int) -> list[Line]:
    """The lines for a sample. They are not used up.

    Of a long stretch of comments and empty lines only the ends are held; the rest come again as
    empty lines. Below a quote all are held, since they may be inside a cell. So is a comment that
    has more than words, since it may be a row.
    """
    lines: list[Line] = []
    useful = idle = 0
    below_quote = False
    for text in rows:
        lines.append(Line(rows.line, text))
        may_be_row = useful and text.strip() and not _MERE_WORDS.fullmatch(text)
        if below_quote or may_be_row or not _is_idle(text):
            idle = 0
            below_quote = below_quote or '"' in text
            useful += bool(text.strip()) and not text.startswith("#")
        elif idle < 2 * _IDLE_KEPT:
            idle += 1
        else:
            del lines[-_IDLE_KEPT - 1]
            rows.pass_empty_lines()
        if useful == SAMPLE + header_rows or len(lines) == _MOST_LINES:
            break
    rows.put_back(lines)
    return lines


def _is_idle(line: str) -> bool:
    return not line.strip() or is_comment(line)


def _title_end(lines: list[Line]) -> int:
    """The number of an empty line that has a few rows above it and more below, or 0."""
    rows = [line.number for line in lines if line.text.strip() and not line.text.startswith("#")]
    if not rows:
        return 0
    last = rows[min(MOST_TITLE_ROWS, (len(rows) - 1) // 2)]
    gaps = (line.number for line in lines if rows[0] < line.number < last and not line.text.strip())
    return max(gaps, default=0)


def _underlined(lines: list[Line]) -> Line | None:
    """The header above the first rule. Below other rows, only Markdown's rule is taken for one."""
    for rows_above, (line, below) in enumerate(pairwise(x for x in lines if not _is_idle(x.text))):
        is_markdown = below.text.startswith("|") and "---" in below.text
        if is_rule(below.text) and (rows_above < 2 or is_markdown) and not is_rule(line.text):
            return line if "|" in line.text or "|" not in below.text else None
    return None


def _split(lines: list[Line], delimiter: str) -> Iterator[Row | None]:
    """The rows that have any text. None stands for one whose quotes do not fit."""
    remaining = iter(lines)
    last = 0

    def following() -> Iterator[str]:
        nonlocal last
        for line in remaining:
            last = line.number
            yield line.text

    for first, text in remaining:
        last = first
        try:
            cells = split_row(text, delimiter, iter(()) if text.startswith("#") else following())
        except InputError:
            if not text.startswith("#"):
                yield None
            continue
        if any(map(str.strip, cells)):
            yield Row(first, last, text, cells)

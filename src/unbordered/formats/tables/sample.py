"""The first lines of a table, from which its layout is judged."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from unbordered.errors import InputError
from unbordered.formats.cells import BOM
from unbordered.formats.comments import sentence
from unbordered.formats.options import Options, is_delimiter
from unbordered.formats.scanning.rows import Line, Rows
from unbordered.formats.scanning.splitting import split_row
from unbordered.formats.wording import DELIMITERS

#: How many lines with content are looked at.
SAMPLE = 200

_MOST_LINES = 200_000
_SEPARATOR_LINE = re.compile(r'\ufeff?"?sep=([^\w".])"?\1*+ *+', re.IGNORECASE)
_RULE = re.compile(r"(?=\||.*(?:--|==))(?=.*(?:[-=:] *+[+|]|[-=][ \t]++[-=]))[-=+|: \t]++")
_UNDERLINE = re.compile(r"-{4,}|={4,}")


class Row(NamedTuple):
    """A row of a table. A quoted cell can make it longer than a line."""

    first: int  # the number of its first line
    last: int
    text: str  # its first line
    cells: list[str]
    span: range = range(0)  # the positions in the text that it gave, once it is read

    def cell(self, column: int) -> str:
        """An empty one if the row is too short."""
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def is_marked(self) -> bool:
        """Whether it starts with #, and so may be a comment."""
        return self.text.startswith("#")

    @property
    def filled(self) -> int:
        """The number of cells that are not empty."""
        return sum(map(bool, self.cells))

    @property
    def is_empty(self) -> bool:
        """Whether it has only delimiters and blanks."""
        return not any(map(str.strip, self.cells))


class Sample:
    """The lines, without those that only frame the table.

    Attributes
    ----------
    delimiter : str or None
        The delimiter, if the user or the file itself has named it.
    delimiters : list of str
        Those that could divide the rows. The tab also stands for none.
    header_rows : int or None
        The number of rows before the data, if the user has given it.
    rule : int
        The line that underlines the header, or 0.
    edges : pair of bool
        Whether a bar opens each row, and whether one closes it, as in Markdown.
    """

    def __init__(
        self, lines: list[Line], delimiter: str | None = None, header_rows: int | None = None
    ) -> None:
        declared = _SEPARATOR_LINE.fullmatch(lines[0].text) if lines else None
        if delimiter is None and declared and is_delimiter(declared[1]):
            delimiter = declared[1]
        self.delimiter, self.header_rows, self.edges = delimiter, header_rows, (False, False)
        header, self.rule = _underlined(lines)
        if "|" in header and delimiter in (None, "|"):
            self.delimiter, self.edges = "|", (header.startswith("|"), header.endswith("|"))
        self._lines = [x for x in lines if x.number != self.rule and not self.is_frame(x.text)]
        text = "".join(line.text for line in self._lines)
        present = [x for x in DELIMITERS if x == "\t" or x in text]
        self.delimiters = [self.delimiter] if self.delimiter else present
        self._rows: dict[str, list[Row]] = {}

    @property
    def is_empty(self) -> bool:
        """Whether it has only plain comments and empty lines."""
        comment = sentence(self.delimiter or "".join(DELIMITERS))
        return all(comment.fullmatch(x.text) or not x.text.strip() for x in self._lines)

    def is_frame(self, line: str) -> bool:
        """Whether a line is Excel's `sep=;`, or a rule such as `|---|---|` in a ruled table."""
        return bool(_SEPARATOR_LINE.fullmatch(line) or (self.rule and _RULE.fullmatch(line)))

    def rows(self, delimiter: str) -> list[Row]:
        """The rows that have any text, comments too."""
        if delimiter not in self._rows:
            self._rows[delimiter] = list(self._split(delimiter))
        return self._rows[delimiter]

    def _split(self, delimiter: str) -> Iterator[Row]:
        rows = Rows.of(self._lines)
        for line in rows:
            first = rows.line
            try:
                row = self.row(line, delimiter, rows)
            except InputError:  # Its quotes do not fit this delimiter.
                row = Row(first, rows.line, line, [line])
            if row.is_empty:
                rows.pass_lines()
            else:
                yield row

    def row(self, line: str, delimiter: str, rows: Rows) -> Row:
        """The row that starts with the line that was last taken from `rows`."""
        first, text = rows.line, line.removeprefix(BOM)
        inner = text.strip().removeprefix("|").removesuffix("|") if any(self.edges) else text
        cells = split_row(inner, delimiter, rows)
        return Row(first, rows.line, text, cells)

    def body(self, delimiter: str) -> list[Row]:
        """Those below the `header_rows`."""
        end = self.header_end(delimiter)
        return [row for row in self.rows(delimiter) if row.first > end]

    def header_end(self, delimiter: str) -> int:
        """The last line of the `header_rows`, or 0."""
        end = self.header_rows or 0
        for row in self.rows(delimiter):
            if row.first > end:
                break
            end += row.last - row.first
        return end

    def rows_before(self, row: Row, delimiter: str) -> int:
        """The `header_rows` with which the data start at this row."""
        above = (other for other in self.rows(delimiter) if other.first < row.first)
        return row.first - 1 - sum(other.last - other.first for other in above)


def first_lines(rows: Rows, options: Options) -> list[Line]:
    """The lines for a sample. They are not used up.

    Of a long stretch of plain comments only the ends are held; the rest come again as empty lines.
    """
    comment = sentence(options.delimiter or "".join(DELIMITERS))
    lines: list[Line] = []
    wanted, idle = SAMPLE + (options.header or 0), 0
    is_below_quote = False  # Then a line may be inside a cell.
    for text in rows:
        lines.append(Line(rows.line, text))
        if is_below_quote or (text.strip() and not comment.fullmatch(text)):
            idle, is_below_quote = 0, is_below_quote or '"' in text
            wanted -= bool(text.strip()) and not text.startswith("#")
        elif (idle := idle + 1) > SAMPLE:
            del lines[-2]
            rows.pass_lines(comment.pattern)
        if not wanted or len(lines) == _MOST_LINES:
            break
    rows.put_back(lines)
    return lines


def _underlined(lines: list[Line]) -> tuple[str, int]:
    """The text above the first rule, and that rule's line. Only Markdown's may come late."""
    content = (line for line in lines if line.text.strip() and not line.text.startswith("# "))
    for at, ((_, text), (number, below)) in enumerate(pairwise(content)):
        is_early = at < 2 or (below.startswith("|") and "---" in below)
        is_joined = _RULE.fullmatch(below) and ("|" in text or "|" not in below)
        is_whole = at == 0 and _UNDERLINE.fullmatch(below) and len(below) >= len(text)
        if is_early and (is_joined or is_whole) and text.strip("-=+|: "):
            return text.strip(), number
    return "", 0

"""Finds a column by its number, and judges whether the table has a header."""

import re

from unbordered.errors import InputError, quoted
from unbordered.formats.cells import BOM
from unbordered.formats.comments import is_comment
from unbordered.formats.source import Source
from unbordered.formats.tables.delimiters import choose_delimiter, flag_for, ranked, split_at
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.sample import SAMPLE, Row, Sample, declared_delimiter, usual_width
from unbordered.notation.counts import looks_like_count

_DATE_OR_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}:[0-9]{2}")
_COLOUR = re.compile(r"#(?:[0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})", re.IGNORECASE)


def by_number(source: Source, sample: Sample, number: int) -> Layout:
    """The layout for the column with this number, from 1."""
    delimiter = choose_delimiter(source, sample, number)
    column = number - 1 + sample.edge
    width = usual_width(sample.table_rows(delimiter))
    rows = _rows_with(sample, delimiter, column)[:SAMPLE]
    if not rows:
        raise _no_such_column(sample, delimiter, number)
    layout = Layout(delimiter, 0, column, column, max(width, column + 1), ragged=delimiter == " ")
    header = _header(sample, rows, layout)
    if header is None:
        marked = _marked_above(sample, rows[0], layout)
        if marked and is_header(marked[-1], rows):
            header = marked[-1]
        else:
            first = _first_row(source, sample, marked, rows, layout)
            _doubt_first_row(source, first, rows, column)
            return layout._replace(skip=first.first - 1)
    if source.options.report is None and not (sample.underlined or header.is_marked):
        source.notice(f"line {header.last} was taken for a header")
    names = [cell.lstrip("# ") for cell in header.cells] if len(header.cells) == width else []
    return layout._replace(skip=header.last, header=header, names=tuple(names))


def _rows_with(sample: Sample, delimiter: str, column: int) -> list[Row]:
    """The rows that reach the column. A bar that closes a row of Markdown starts none."""
    rows = sample.sure_rows(delimiter)
    closed = sample.edge and all(
        not row.cells[-1] for row in rows if row.first == sample.underlined
    )
    return [row for row in rows if len(row.cells) > column + closed]


def _no_such_column(sample: Sample, delimiter: str, number: int) -> InputError:
    width = usual_width(sample.table_rows(delimiter)) - 2 * sample.edge
    cause = f"there is no column {number}: {split_at(delimiter)}, most rows have {width}"
    for other in ranked(sample)[1:]:
        if usual_width(sample.table_rows(other)) >= number:
            return InputError(f"{cause}; it is there with {flag_for(other)}")
    return InputError(cause)


def _header(sample: Sample, rows: list[Row], layout: Layout) -> Row | None:
    """The row above a rule; or one at the top, or just below a title, that heads the others."""
    if sample.underlined:
        return next((row for row in rows if row.first == sample.underlined), None)
    full = next((at for at, row in enumerate(rows) if len(row.cells) >= layout.width), 0)
    top = sample.table_rows(layout.delimiter)[0].first
    below_title = next((at for at, row in enumerate(rows) if row.first == top), 0)
    for at in (below_title, 0) if layout.ragged else (below_title, full, 0):
        if is_header(rows[at], rows[at + 1 :]):
            return rows[at]
    return None


def is_header(row: Row, below: list[Row]) -> bool:
    """Whether it has a word above a column of numbers or times. Joined files repeat a header."""
    below = [other for other in below if not declared_delimiter(other.text)]
    may_repeat = len(row.cells) > 1 and all(map(_is_word, filter(None, row.cells)))
    body = [x for x in below if not (may_repeat and x.text.removeprefix(BOM) == row.text)]
    for at, cell in enumerate(row.cells):
        if body and _is_word(cell) and all(at < len(other.cells) for other in body):
            column = [other.cells[at] for other in body]
            if all(map(_is_figure, column)) and (any(column) or len(body) == len(below)):
                return True
    return False


def _is_figure(cell: str) -> bool:
    """Whether a cell is a number, a date, a time or empty."""
    is_number = looks_like_count(cell) or looks_like_count(cell.replace(",", "."))
    return not cell or is_number or bool(_DATE_OR_TIME.match(cell))


def _is_word(cell: str) -> bool:
    is_missing = cell.lower() in ("na", "nan")
    return any(map(str.isalpha, cell)) and not _is_figure(cell) and not is_missing


def _could_be_row(row: Row, layout: Layout) -> bool:
    """Whether a line starts with #, and yet is shaped like the rows."""
    return row.is_marked and len(row.cells) == layout.width and not is_comment(row.text)


def _marked_above(sample: Sample, first: Row, layout: Layout) -> list[Row]:
    rows = sample.rows(layout.delimiter)
    return [row for row in rows if row.first < first.first and _could_be_row(row, layout)]


def _first_row(
    source: Source, sample: Sample, marked: list[Row], rows: list[Row], layout: Layout
) -> Row:
    """Where the data start. `marked` are the lines above `rows` that start with # and may be data.

    One is if it starts with a colour, shares a cell with the rows, or has its like among them.
    """
    if not marked or all(row.cells[0][:1].isdigit() for row in rows):
        return rows[0]
    known = {(at, cell) for row in rows for at, cell in enumerate(row.cells) if cell}
    later = [row for row in sample.rows(layout.delimiter) if row.first > rows[0].first]
    later_marked = {row.text for row in later if _could_be_row(row, layout)}
    for row in marked:
        if _COLOUR.fullmatch(row.cells[0]) or not known.isdisjoint(enumerate(row.cells)):
            return row
        if not layout.ragged and any(map(looks_like_count, row.cells)):
            return row
        if layout.width > 1 and later_marked and row.text not in later_marked:
            return row
    source.notice(f"line {marked[-1].first} was taken for a comment; if it is a row, quote its #")
    return rows[0]


def _doubt_first_row(source: Source, first: Row, rows: list[Row], column: int) -> None:
    """Give notice if the first symbol might be a heading."""
    symbol = first.cells[column]
    if first.is_marked or not _is_word(symbol):
        return
    others = [row.cells[column] for row in rows[1:] if row.cells != first.cells]
    if not others or symbol in others:
        return
    if len(others) == len(rows) - 1:  # The row stands alone, above values that recur.
        is_doubtful = len(set(others)) < len(others)
    else:  # It comes again, as the header of joined files does.
        is_doubtful = all(map(_is_figure, others)) or (
            len(first.cells) > 1 and all(map(_is_word, first.cells))
        )
    if is_doubtful:
        source.notice(
            f"line {first.first} was read as a row; for a header, use --column {quoted(symbol)}"
        )

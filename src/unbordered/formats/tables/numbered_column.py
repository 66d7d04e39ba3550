"""Finds a column by its number, and judges whether the table has a header."""

import re

from unbordered.errors import InputError
from unbordered.formats.comments import is_comment
from unbordered.formats.tables.delimiters import choose_delimiter, flag_for, ranked
from unbordered.formats.tables.headers import doubtful_row
from unbordered.formats.tables.kinds import Columns, is_figure, is_word
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.sample import (
    MOST_TITLE_ROWS,
    Row,
    Sample,
    usual_width,
    without_seams,
)
from unbordered.formats.wording import split_at
from unbordered.notation.counts import looks_like_count

_COLOUR = re.compile(r"#(?:[0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})", re.IGNORECASE)
_NUMBER_WITH_COMMAS = re.compile(r"[-+$€£]?[0-9.]++(?:,[0-9]++|(?:,[0-9]{3})*+(?:\.[0-9]++)?)")
_YEARS = range(1900, 2100)


def by_number(sample: Sample, number: int) -> Layout:
    """The layout for the column with this number, from 1."""
    delimiter = "\t" if _is_one_column(sample, number) else choose_delimiter(sample)
    column = number - 1 + sample.edge
    width = usual_width(sample.table_rows(delimiter))
    rows = _rows_with(sample, delimiter, column)
    if not rows:
        raise _no_such_column(sample, delimiter, number)
    layout = Layout(delimiter, 0, column, column, max(width, column + 1), ragged=delimiter == " ")
    header = _header(sample, rows, layout)
    if header is None and sample.header_rows is None:
        return layout._replace(skip=_first_row(sample, rows, layout).first - 1)
    if header is None:
        return layout
    names = [cell.lstrip("# ") for cell in header.cells] if len(header.cells) == width else []
    return layout._replace(skip=header.last, header=header, names=tuple(names))


def _is_one_column(sample: Sample, number: int) -> bool:
    """Whether a header of one cell stands right above rows that seem to have several."""
    delimiter = ranked(sample)[0]
    if sample.delimiter or delimiter == "\t" or len(sample.sure_rows(delimiter)) < 2:
        return False
    top, *rows = sample.sure_rows(delimiter)
    is_header = len(top.cells) == 1 and is_word(top.text) and rows[0].first == top.last + 1
    if not is_header or sample.header_rows not in (None, top.last):
        return False
    if all(_NUMBER_WITH_COMMAS.fullmatch(row.text.strip()) for row in rows):
        return True
    if number > 1 or any(_is_header(row, rows[1:]) for row in rows[:MOST_TITLE_ROWS]):
        return False  # The cell is a title.
    if len({len(row.cells) for row in rows}) > 1:
        return True
    raise InputError(
        f"line {top.first} is one cell, above rows that can be {split_at(delimiter)}; choose "
        f"--delimiter tab if it heads one column, or {flag_for(delimiter)} if it is a title"
    )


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
    """The row that the user or a rule under it marks, or else one that heads the others."""
    if sample.header_rows is not None:
        end = sample.header_end(layout.delimiter)
        heads = [row for row in sample.rows(layout.delimiter) if row.last <= end]
    elif sample.underlined:
        heads = [row for row in rows if row.first == sample.underlined]
    elif not rows[0].cells[0] and Columns(rows[1:]).is_indexed:
        heads = rows[:1]  # pandas gives its index no heading.
    else:
        heads = _heads(rows, layout)
        marked = _marked_above(sample, rows[0], layout)
        if not heads and marked and _is_header(marked[-1], rows):
            heads = marked[-1:]

    def likeness_to_title(row: Row) -> tuple[bool, int]:
        return row.first <= sample.title_end, abs(row.filled - layout.width)

    return min(heads, key=likeness_to_title, default=None)


def _heads(rows: list[Row], layout: Layout) -> list[Row]:
    """The rows with words where the others have figures. Below a figure, only a full one counts."""
    found, is_below_figure = [], False
    for at, row in enumerate(rows):
        if any(map(is_figure, row.cells)):
            is_below_figure = True
        elif not is_below_figure or 1 < layout.width == sum(map(is_word, row.cells)):
            found.append(at)
    return [rows[at] for at in found[: MOST_TITLE_ROWS + 2] if _is_header(rows[at], rows[at + 1 :])]


def _is_header(row: Row, below: list[Row]) -> bool:
    body = without_seams(below, row)
    is_rarely_repeated = len(body) >= 2 * (len(below) - len(body))  # As in joined files.
    return is_rarely_repeated and Columns(body).signs(row.cells).is_header


def _could_be_row(row: Row, layout: Layout) -> bool:
    """Whether a line starts with #, and yet is shaped like the rows."""
    return row.is_marked and len(row.cells) == layout.width and not is_comment(row.text)


def _marked_above(sample: Sample, first: Row, layout: Layout) -> list[Row]:
    rows = sample.rows(layout.delimiter)
    return [row for row in rows if row.first < first.first and _could_be_row(row, layout)]


def _first_row(sample: Sample, rows: list[Row], layout: Layout) -> Row:
    """Where the data start, in a table with no plain header. Refuses if that is in doubt."""
    if marked := _first_marked_row(sample, rows, layout):
        return marked
    columns = Columns(rows[-len(rows) // 2 :])
    for row in sample.sure_rows(layout.delimiter)[:MOST_TITLE_ROWS]:
        is_narrow = len(row.cells) < layout.width and not layout.ragged
        if not is_narrow or columns.signs(row.cells).is_data:
            break
    if not _is_data(row, [other for other in rows if other.first > row.first]):
        raise doubtful_row(sample, row, layout.delimiter)
    return row


def _is_data(row: Row, below: list[Row]) -> bool:
    if below and _numbers_columns(row) and not _numbers_columns(below[0]):
        return Columns(below).signs(row.cells).recurs
    if below and not row.cells[0] and all(other.cells[0] for other in below):
        return False  # It may head row labels.
    if _COLOUR.fullmatch(row.cells[0]) or not any(map(is_word, row.cells)):
        return True
    if not below:
        return any(map(is_figure, row.cells))
    others = without_seams(below, row)
    may_head_joined_files = len(row.cells) > 1 and len(others) > 4 * (len(below) - len(others))
    return Columns(others if may_head_joined_files else below).signs(row.cells).is_data


def _numbers_columns(row: Row) -> bool:
    """Whether its cells count up as headings do: 0, 1, 2, or name, 2023, 2024."""
    cells = row.cells if is_figure(row.cells[0]) else row.cells[1:]
    if len(row.cells) < 2 or not (cells[0].isdecimal() and len(cells[0]) < 5):
        return False
    first = int(cells[0])
    counts_up = cells == [str(first + step) for step in range(len(cells))]
    return counts_up and (first in _YEARS or (first < 2 < len(cells)))


def _first_marked_row(sample: Sample, rows: list[Row], layout: Layout) -> Row | None:
    """The first line above `rows` that starts with # and yet is data.

    One is if it starts with a colour, shares a cell with the rows, or has its like among them.
    """
    marked = _marked_above(sample, rows[0], layout)
    if not marked or all(row.cells[0][:1].isdigit() for row in rows):
        return None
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
    if layout.ragged or " " in marked[-1].cells[0]:
        return None  # It is a sentence.
    raise doubtful_row(sample, marked[-1], layout.delimiter)

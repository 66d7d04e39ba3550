"""Finds the header of a table of runs, and its columns of symbols and of lengths."""

import re

from unbordered.errors import InputError
from unbordered.formats.comments import is_comment
from unbordered.formats.tables.delimiters import choose_delimiter
from unbordered.formats.tables.headers import Header, doubtful_row, has_row_labels, headers
from unbordered.formats.tables.kinds import is_word
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.sample import Row, Sample
from unbordered.formats.wording import DELIMITERS
from unbordered.notation.counts import looks_like_count

_SYMBOL = re.compile(r"(run)?(symbol|sym|value|val|char|character|letter|base|state)s?")
_LENGTH = re.compile(r"(run)?(length|len|count)s?|runs?|n")
_COLUMN_NUMBER = re.compile("[1-9][0-9]{0,5}")
_NAME_THEM = "name them with --columns SYMBOL,LENGTH, by header or by number from 1"


def counting_advice(
    rows: list[list[str]], column: int = 0, other: int = 1, edge: int = 0
) -> str | None:
    """What to tell the user if `column` just numbers the rows. See `Sample` for `edge`."""
    cells = [row[column] if column < len(row) else "" for row in rows]
    first = int(cells[0]) if cells and re.fullmatch("-?[0-9]{1,3}", cells[0]) else 0
    if len(rows) < 3 or cells != [str(first + step) for step in range(len(rows))]:
        return None
    as_runs = f"if two others hold runs, {_NAME_THEM}; " * _may_be_runs(rows, column, edge)
    return (
        f"column {column + 1 - edge} just counts the rows; {as_runs}for column {other + 1 - edge} "
        f"as a sequence, use --column {other + 1 - edge}"
    )


def _may_be_runs(rows: list[list[str]], counting: int, edge: int) -> bool:
    """Whether there are two columns besides the one that counts, and one of them has numbers."""
    others = [at for at in range(edge, min(map(len, rows)) - edge) if at != counting]
    return len(others) > 1 and any(all(looks_like_count(row[at]) for row in rows) for at in others)


def has_count(row: Row, column: int) -> bool:
    """Whether a row has a number in this column."""
    return column < len(row.cells) and looks_like_count(row.cells[column])


def _width(row: Row) -> int:
    return max(column + 1 for column, cell in enumerate(row.cells) if cell.strip())


def _columns_named(cells: list[str], wanted: tuple[str, str] | None) -> list[list[int]]:
    """The columns that a header names as those of symbols, and as those of lengths."""
    if wanted:
        names = [cell.casefold() for cell in cells]
        return [[at for at, name in enumerate(names) if name == x.casefold()] for x in wanted]
    names = [re.sub(r"\([^()]*\)|[\W_]", "", cell.casefold()) for cell in cells]
    return [[at for at, x in enumerate(names) if kind.fullmatch(x)] for kind in (_SYMBOL, _LENGTH)]


def header_columns(cells: list[str], wanted: tuple[str, str] | None) -> tuple[int, int] | None:
    """The columns of symbols and lengths, if `cells` is a header that names both."""
    found = _columns_named(cells, wanted)
    if not all(found):
        return None
    if max(map(len, found)) > 1:
        clash = ", ".join(repr(cells[at]) for at in max(found, key=len))
        raise InputError(f"the columns {clash} could each be meant; {_NAME_THEM}")
    return found[0][0], found[1][0]


def from_header(sample: Sample, wanted: tuple[str, str] | None) -> Layout | None:
    """The layout, if one of the first lines is a header. Such a header settles the delimiter."""
    for delimiter in sample.delimiter or DELIMITERS:
        for header in headers(sample, delimiter, lambda cells: all(_columns_named(cells, wanted))):
            row, headings = header.row, header.headings
            if not _is_prose(header, delimiter) and (columns := header_columns(headings, wanted)):
                shift = int(has_row_labels(row, len(headings), header.body))
                names = ("",) * shift + tuple(cell.lstrip("# ") for cell in headings)
                symbol, length = columns[0] + shift, columns[1] + shift
                return Layout(delimiter, row.last, symbol, length, len(names), row, names)
    return None


def _is_prose(header: Header, delimiter: str) -> bool:
    """Whether it is a title or a comment that only happens to have the right words."""
    below = header.following.cells
    if delimiter == " " and not any(map(looks_like_count, below)):
        return True
    fits = len(header.headings) == len(below) and not below[0].startswith("#")
    return header.row.cells[0].startswith("#") and not fits


def find_layout(sample: Sample, wanted: tuple[str, str] | None) -> Layout:
    """The layout of a table of runs. Some line of the sample has content."""
    numbered = wanted is not None and all(map(_COLUMN_NUMBER.fullmatch, wanted))
    if not numbered and (layout := from_header(sample, wanted)):
        return layout._replace(skip=max(layout.skip, sample.header_end(layout.delimiter)))
    if wanted and not numbered:
        raise InputError(f"no header has both the columns {wanted[0]!r} and {wanted[1]!r}")
    delimiter = choose_delimiter(sample)
    skip = sample.header_end(delimiter)
    rows = [row for row in sample.rows(delimiter) if row.first > skip and not _is_remark(row)]
    width = max(map(_width, rows), default=0)
    if width < 2:
        raise InputError(
            "a table of runs has two columns; use --column 1 for a symbol in each row, or "
            "--input joined for one wrapped word"
        )
    if not wanted:
        return _without_header(delimiter, rows, width)._replace(skip=skip)
    symbol, length = (int(number) - 1 + sample.edge for number in wanted)
    first = next((at for at, row in enumerate(rows) if has_count(row, length)), 0)
    if not first or sample.header_rows is not None:
        return Layout(delimiter, skip, symbol, length, width)
    symbols = {x for row in rows if has_count(row, length) for x in row.cells[symbol:][:1]}
    for row in rows[:first]:
        has_symbol = not symbols.isdisjoint(row.cells[symbol:][:1])
        lacks_heading = row.filled > 1 and not any(map(is_word, row.cells[length:][:1]))
        if len(row.cells) == width and (has_symbol or lacks_heading):
            raise doubtful_row(sample, row, delimiter)
    header = rows[first - 1]
    names = tuple(header.cells) if _width(header) == width else ()
    return Layout(delimiter, header.last, symbol, length, width, header if names else None, names)


def _is_remark(row: Row) -> bool:
    return is_comment(row.text) or (row.is_marked and not row.text[-1].isdigit())


def _without_header(delimiter: str, rows: list[Row], width: int) -> Layout:
    """Only one column of numbers beside one of words needs no header."""
    numeric = [
        column
        for column in range(min(width, 2))
        if 2 * sum(has_count(row, column) for row in rows) > len(rows)
    ]
    if _width(rows[0]) == 2 and len(numeric) == 1 and has_count(rows[0], numeric[0]):
        return Layout(delimiter, 0, 1 - numeric[0], numeric[0], 2)
    body = rows if has_count(rows[0], 0) else rows[1:]
    if advice := counting_advice([row.cells for row in body]):
        raise InputError(f"no header says where the runs are, and {advice}")
    or_tokens = ", or --input tokens for this one row" if len(rows) == 1 else ""
    raise InputError(
        f"no header says which columns have the symbols and the lengths; {_NAME_THEM}"
        f", or use --column NAME|NUMBER for one column as a sequence{or_tokens}"
    )

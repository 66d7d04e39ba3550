"""Finds the one column that is read as a sequence, by its name or by its number."""

import re

from unbordered.errors import InputError, quoted
from unbordered.formats.tables.delimiters import (
    check_has_column,
    chosen_shape,
    flag_for,
    other_delimiter,
    shapes,
)
from unbordered.formats.tables.names import headings, named_headers
from unbordered.formats.tables.sample import Row, Sample
from unbordered.formats.tables.shape import NUMBER, Shape, is_word, kind
from unbordered.formats.tables.top import Layout, Top
from unbordered.formats.wording import split_at

_FREE_TEXT_HEADING = re.compile(
    r"(message|msg|text|desc|description|comment|note|remark|detail|reason|event|info|"
    r"command|cmd|arg|title|path|rest)s?",
    re.IGNORECASE,
)


def column_layout(sample: Sample, wanted: str) -> Layout:
    """The layout for the column with this heading, or this number from 1."""
    return _by_number(sample, wanted) if wanted.isdecimal() else _by_name(sample, wanted)


def _by_name(sample: Sample, wanted: str) -> Layout:
    """A less likely delimiter is tried only if the likeliest gives no header that fits."""
    name, faults = wanted.casefold(), []
    for header, shape in named_headers(sample, lambda cells: name in map(str.casefold, cells)):
        try:
            return _lined_up(header, shape, wanted)
        except InputError as fault:
            faults.append(fault)
    if faults:
        raise faults[0]
    advice = other_delimiter(sample, lambda shape: any(wanted in x.cells for x in shape.rows[:1]))
    raise InputError(f"no header has the column {quoted(wanted)}; give its number, from 1{advice}")


def _lined_up(header: Row, shape: Shape, wanted: str) -> Layout:
    names = headings(header, shape)
    name = names[0] if wanted.casefold() == header.cells[0].casefold() and names[0] else wanted
    columns = [at for at, other in enumerate(names) if other.casefold() == name.casefold()]
    if len(columns) != 1:
        raise InputError(
            f"line {header.last}: {'several columns are' if columns else 'no column is'} named "
            f"{quoted(wanted)}; give a number, from 1"
        )
    is_ragged = shape.delimiter == " " and _ends_in_free_text(names, columns[0], shape)
    for row in [] if is_ragged else shape.middle:
        if any(map(str.strip, row.cells[len(names) :])):
            raise InputError(
                f"line {row.first}: the row has {len(row.cells)} cells, {split_at(shape.delimiter)}"
                f", but the header has {len(header.cells)}; give the column's number, from 1"
            )
    return Layout(shape, header, names, columns[0], is_ragged=is_ragged)


def _ends_in_free_text(names: list[str], column: int, shape: Shape) -> bool:
    """Whether the extra words of a wide row belong to a later column, such as a log's message."""
    if column == len(names) - 1:
        return False
    if _FREE_TEXT_HEADING.fullmatch(names[-1]):
        return True
    # Else the widths must vary, and no cell so far may be a word, which could be half a name.
    widths = {len(row.cells) for row in shape.rows}
    cells = (cell for row in shape.middle for cell in row.cells[: column + 1])
    has_digits = all(any(map(str.isdigit, cell)) for cell in cells)
    return has_digits and (len(widths) > 1 or widths <= {len(names)})


def _by_number(sample: Sample, wanted: str) -> Layout:
    column = int(wanted) - 1
    ranked = shapes(sample)
    is_one = _is_one_column(sample, ranked[0], column)
    shape = Shape(sample.body("\t"), "\t") if is_one else chosen_shape(ranked)
    check_has_column(sample, shape, column)
    header = Top(sample, shape).header()
    names = headings(header, shape) if header else []
    names = names if len(names) == shape.width else []
    return Layout(shape, header, names, column, is_ragged=shape.delimiter == " ")


def _is_one_column(sample: Sample, shape: Shape, column: int) -> bool:
    """Whether a header of one cell stands right above rows that seem to have several."""
    rows = [row for row in sample.rows(shape.delimiter) if not row.is_marked]
    if sample.delimiter or shape.delimiter == "\t" or len(rows) < 2:
        return False
    top, *rows = rows
    is_header = len(top.cells) == 1 and is_word(top.text) and rows[0].first == top.last + 1
    if not is_header or sample.header_rows not in (None, top.last):
        return False
    if shape.delimiter == "," and all(kind(x.text) == NUMBER and x.filled < 3 for x in rows):
        return True  # They have thousands, or decimal commas.
    if column > 0 or Top(sample, shape).header() not in (None, top):
        return False  # The cell is a title.
    if len({len(row.cells) for row in rows}) > 1:
        return True
    raise InputError(
        f"line {top.first} is one cell, above rows that can be {split_at(shape.delimiter)}; choose "
        f"--delimiter tab if it heads one column, or {flag_for(shape.delimiter)} if it is a title"
    )

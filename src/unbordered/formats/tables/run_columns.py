"""Finds the header of a table of runs, and its columns of symbols and of lengths."""

import re
from itertools import pairwise

from unbordered.errors import InputError
from unbordered.formats.tables.delimiters import check_has_column, chosen_shape, shapes
from unbordered.formats.tables.names import headings, named_headers
from unbordered.formats.tables.sample import Sample
from unbordered.formats.tables.shape import columns_of
from unbordered.formats.tables.top import Layout, Top
from unbordered.notation.counts import looks_like_count

_SYMBOL = re.compile(r"(run)?(symbol|sym|value|val|char|character|letter|base|state)s?")
_LENGTH = re.compile(r"(run)?(length|len|count)s?|runs?|n")
_NO_PART_OF_NAME = re.compile(r"\([^()]*\)|[\W_]")
_COLUMN_NUMBER = re.compile("[1-9][0-9]{0,5}")
_NAME_THEM = "name them with --columns SYMBOL,LENGTH, by header or by number from 1"


def run_layout(sample: Sample, wanted: tuple[str, str] | None) -> Layout:
    """The layout of a table of runs, with the columns that `--columns` names or numbers."""
    if wanted and all(map(_COLUMN_NUMBER.fullmatch, wanted)):
        shape, (symbol, length) = (
            chosen_shape(shapes(sample)),
            (int(number) - 1 for number in wanted),
        )
        check_has_column(sample, shape, max(symbol, length))
        header = Top(sample, shape, length).header()
        names = header.cells if header and len(header.cells) == shape.width else []
        return Layout(shape, header, names, symbol, length)
    layout = from_header(sample, wanted)
    if wanted and not layout:
        raise InputError(f"no header has both the columns {wanted[0]!r} and {wanted[1]!r}")
    layout = layout or _without_header(sample)
    if not wanted:
        _refuse_row_numbers(layout)
    return layout


def from_header(sample: Sample, wanted: tuple[str, str] | None) -> Layout | None:
    """The layout, if one of the first lines is a header. Such a header settles the delimiter."""
    for header, shape in named_headers(sample, lambda cells: all(_columns_named(cells, wanted))):
        names = headings(header, shape)
        if columns := header_columns(names, wanted):
            return Layout(shape, header, names, *columns)
    return None


def header_columns(cells: list[str], wanted: tuple[str, str] | None) -> tuple[int, int] | None:
    """The columns of symbols and lengths, if `cells` is a header that names both."""
    found = _columns_named(cells, wanted)
    if not all(found):
        return None
    if max(map(len, found)) > 1:
        clash = ", ".join(repr(cells[at]) for at in max(found, key=len))
        raise InputError(f"the columns {clash} could each be meant; {_NAME_THEM}")
    return found[0][0], found[1][0]


def _columns_named(cells: list[str], wanted: tuple[str, str] | None) -> list[list[int]]:
    """The columns that a header names as those of symbols, and as those of lengths."""
    if wanted:
        names = [cell.casefold().lstrip("# ") for cell in cells]
        sought = [name.casefold().lstrip("# ") for name in wanted]
        return [[at for at, name in enumerate(names) if name == x] for x in sought]
    names = [_NO_PART_OF_NAME.sub("", cell.casefold()) for cell in cells]
    return [[at for at, x in enumerate(names) if kind.fullmatch(x)] for kind in (_SYMBOL, _LENGTH)]


def _without_header(sample: Sample) -> Layout:
    """Only one column of numbers beside one of words needs no header."""
    shape = chosen_shape(shapes(sample))
    filled = [cells for cells in columns_of(shape.middle) if any(cells)]
    if len(filled) < 2:
        raise InputError(
            "a table of runs has two columns; use --column 1 for a symbol in each row, or "
            "--input joined for one wrapped word"
        )
    rows = [row.cells for row in shape.rows if len(row.cells) > 1]
    numeric = [at for at in (0, 1) if 2 * sum(looks_like_count(x[at]) for x in rows) > len(rows)]
    if len(filled) == 2 and len(numeric) == 1 and looks_like_count(rows[0][numeric[0]]):
        return Layout(shape, None, [], 1 - numeric[0], numeric[0])
    if advice := counting_advice(rows if looks_like_count(rows[0][0]) else rows[1:]):
        raise InputError(f"no header says where the runs are, and {advice}")
    or_tokens = ", or --input tokens for this one row" if len(rows) == 1 else ""
    raise InputError(
        f"no header says which columns have the symbols and the lengths; {_NAME_THEM}"
        f", or use --column NAME|NUMBER for one column as a sequence{or_tokens}"
    )


def _refuse_row_numbers(layout: Layout) -> None:
    """Lengths of 1, 2, 3 are believed only if they are headed so, and the symbols change."""
    symbol, length = layout.symbol, layout.length or 0
    header = layout.header.cells if layout.header else None
    rows = [row.cells for row in layout.shape.rows if row.cells != header]
    if advice := counting_advice(rows, length, symbol):
        is_headed = bool(layout.names) and "len" in layout.names[length].casefold()
        if not is_headed or any(a[symbol:][:1] == b[symbol:][:1] for a, b in pairwise(rows)):
            raise InputError(f"{advice}; for runs of those lengths, use {flag_for_columns(layout)}")


def flag_for_columns(layout: Layout) -> str:
    """What a user types to insist on these columns of runs."""
    return f"--columns {layout.symbol + 1},{(layout.length or 0) + 1}"


def counting_advice(rows: list[list[str]], column: int = 0, other: int = 1) -> str | None:
    """What to tell the user if `column` just numbers the rows."""
    cells = [row[column] if column < len(row) else "" for row in rows]
    first = int(cells[0]) if cells and re.fullmatch("-?[0-9]{1,3}", cells[0]) else 0
    if len(rows) < 3 or cells != [str(first + step) for step in range(len(rows))]:
        return None
    others = [x for at, x in enumerate(zip(*rows, strict=False)) if at != column]
    may_be_runs = len(others) > 1 and any(all(map(looks_like_count, x)) for x in others)
    as_runs = f"if two others hold runs, {_NAME_THEM}; " if may_be_runs else ""
    return (
        f"column {column + 1} just counts the rows; {as_runs}for column {other + 1} as a sequence, "
        f"use --column {other + 1}"
    )

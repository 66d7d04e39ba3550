"""Finds a table's delimiter, its header, and its columns of symbols and of lengths."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from unbordered.errors import InputError
from unbordered.notation.counts import looks_like_count

#: How many lines are looked at.
SAMPLE = 200

_DELIMITERS = "\t;,| "
_SYMBOL = re.compile(r"(run)?(symbol|sym|value|val|char|character|letter|base|state)s?")
_LENGTH = re.compile(r"(run)?(length|len|count)s?|runs?|n")
_NAME_THEM = "name them with --columns SYMBOL,LENGTH, by header or by number from 1"


class Layout(NamedTuple):
    """Where things are. Columns count from 0."""

    delimiter: str
    skip: int  # lines before the first run
    symbol: int
    length: int
    width: int  # cells in a row
    header: list[str]


def rows(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The last line number and the cells of each row that has any text."""
    spaced = delimiter == " "
    reader = csv.reader(
        (f"{line.strip() if spaced else line}\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=spaced,
    )
    try:
        for cells in reader:
            if any(map(str.strip, cells)):
                yield reader.line_num, [_trimmed(cell) for cell in cells]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}; is a quote left open?") from None


def _trimmed(cell: str) -> str:
    """A cell of white space is a symbol. Around anything else, it is padding."""
    bare = cell.strip()
    padded_quotes = cell.startswith(" ") and len(bare) > 1 and bare[0] == bare[-1] == '"'
    return bare[1:-1] if padded_quotes else bare or cell


def _width(cells: Sequence[str]) -> int:
    return max(column + 1 for column, cell in enumerate(cells) if cell.strip())


def header_columns(cells: Sequence[str], wanted: tuple[str, str] | None) -> tuple[int, int] | None:
    """The columns of symbols and lengths, if `cells` is a header that names both."""
    if wanted:
        names = [cell.casefold() for cell in cells]
        found = [[at for at, name in enumerate(names) if name == x.casefold()] for x in wanted]
    else:
        names = [re.sub(r"\([^()]*\)|[\W_]", "", cell.casefold()) for cell in cells]
        found = [
            [at for at, x in enumerate(names) if kind.fullmatch(x)] for kind in (_SYMBOL, _LENGTH)
        ]
    if not all(found):
        return None
    if max(map(len, found)) > 1:
        clash = ", ".join(repr(cells[at]) for at in max(found, key=len))
        raise InputError(f"the columns {clash} could each be meant; {_NAME_THEM}")
    return found[0][0], found[1][0]


def _tables(lines: list[str]) -> Iterator[tuple[str, list[tuple[int, list[str]]]]]:
    for delimiter in _DELIMITERS:
        try:
            yield delimiter, list(rows(lines, delimiter))
        except InputError:
            continue


def from_header(lines: list[str], wanted: tuple[str, str] | None) -> Layout | None:
    """The layout, if one of the first lines is a header."""
    for delimiter, table in _tables(lines):
        for at, (line, cells) in enumerate(table):
            following = table[at + 1][1] if at + 1 < len(table) else cells
            if delimiter == " " and not any(map(looks_like_count, following)):
                continue  # Words of a title.
            if columns := header_columns(cells, wanted):
                # R's write.table gives its row numbers no header cell.
                body = [row for _, row in table[at + 1 :]]
                shift = int(
                    bool(body)
                    and all(len(row) == len(cells) + 1 and row[-1] for row in body)
                    and [row[0] for row in body] == [str(n + 1) for n in range(len(body))]
                )
                symbol, length = columns[0] + shift, columns[1] + shift
                return Layout(
                    delimiter, line, symbol, length, len(cells) + shift, [""] * shift + cells
                )
    return None


def find_layout(lines: list[str], wanted: tuple[str, str] | None) -> Layout:
    """The layout of a table that starts with these lines, of which some have text."""
    numbered = wanted is not None and all(re.fullmatch("[1-9][0-9]{0,5}", x) for x in wanted)
    if not numbered and (layout := from_header(lines, wanted)):
        return layout
    if wanted and not numbered:
        raise InputError(f"no header has both the columns {wanted[0]!r} and {wanted[1]!r}")
    delimiter, table = max(
        _tables(lines),
        key=lambda found: sum(_width(cells) > 1 for _, cells in found[1]),
        default=(",", []),
    )
    width = max((_width(cells) for _, cells in table), default=0)
    if width < 2:
        raise InputError(
            "a table of runs has two columns; for a list of symbols use --input tokens"
        )
    if wanted:
        symbol, length = int(wanted[0]) - 1, int(wanted[1]) - 1
        counted = [line for line, cells in table if any(map(looks_like_count, cells[length:][:1]))]
        skip = max((line for line, _ in table if counted and line < counted[0]), default=0)
        return Layout(delimiter, skip, symbol, length, width, [])
    numeric = [
        column
        for column in range(width)
        if 2 * sum(any(map(looks_like_count, cells[column:][:1])) for _, cells in table)
        > len(table)
    ]
    if (
        _width(table[0][1]) != 2
        or len(numeric) != 1
        or not looks_like_count(table[0][1][min(numeric[0], 1)])
    ):
        raise InputError(
            f"no header says which column has the symbols and which the lengths; {_NAME_THEM}"
            ", or use --input tokens for a list of symbols"
        )
    return Layout(delimiter, 0, 1 - min(numeric[0], 1), numeric[0], 2, [])

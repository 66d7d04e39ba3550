"""Finds a table's delimiter, its header, and its columns of symbols and of lengths."""

import re
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from unbordered.errors import InputError
from unbordered.formats.cells import Quoted, is_comment, split_row, table_symbol
from unbordered.formats.runs.rows import Rows
from unbordered.formats.source import Source
from unbordered.notation.counts import looks_like_count

#: The last line number and the cells of each row.
Table: TypeAlias = list[tuple[int, list[str]]]

#: How many lines are looked at.
SAMPLE = 200

_DELIMITERS = "\t;,| "
_SYMBOL = re.compile(r"(run)?(symbol|sym|value|val|char|character|letter|base|state)s?")
_LENGTH = re.compile(r"(run)?(length|len|count)s?|runs?|n")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_NAME_THEM = "name them with --columns SYMBOL,LENGTH, by header or by number from 1"


class Layout(NamedTuple):
    """Where things are. Columns count from 0."""

    delimiter: str
    skip: int  # lines before the first run
    symbol: int
    length: int
    width: int  # cells in a row
    header: list[str]

    def cells(self, line: str, rows: Rows, source: Source) -> list[str]:
        """The cells of the row that starts with `line`, which `rows` has just given."""
        first, cells = rows.line, split_row(line, self.delimiter, rows)
        if rows.line > first + 1 or (rows.line > first and any(self.delimiter in x for x in cells)):
            source.notice(f"line {first}: a quoted cell goes on to line {rows.line}")
        return cells

    def check_width(self, cells: list[str]) -> None:
        """Refuse a row with more cells than the others."""
        if any(map(str.strip, cells[self.width :])):
            raise InputError(
                f"the row has {len(cells)} cells, not {self.width}; quote a cell that has "
                f"{self.delimiter!r} in it"
            )

    def with_point(self, cell: str) -> str:
        """Where semicolons divide cells, a comma is a decimal mark."""
        decimal = self.delimiter == ";" and _DECIMAL_COMMA.fullmatch(cell)
        return cell.replace(",", ".") if decimal else cell

    def symbol_in(self, cell: str) -> Hashable:
        """The symbol that a cell stands for."""
        return table_symbol(cell if isinstance(cell, Quoted) else self.with_point(cell))

    def spelt_symbol(self, spelling: str) -> Hashable:
        """The same for a cell as the scanner gives it, with its quotes and its padding."""
        quoted = spelling.startswith('"')
        return self.symbol_in(Quoted(spelling[1:-1]) if quoted else spelling.strip() or spelling)


def sample_of(rows: Rows) -> list[str]:
    """The first lines, of which SAMPLE are neither empty nor comments. They are not used up."""
    useful = 0.0

    def enough(line: str) -> bool:
        nonlocal useful
        # A line that starts with # may be a row, so it counts a little.
        useful += 0.001 if line.startswith("#") else bool(line.strip())
        return useful >= SAMPLE

    return rows.peek(enough)


def split_sample(lines: list[str], delimiter: str) -> Table:
    """The rows that have any text, as far as their quotes allow."""
    table: Table = []
    numbered = enumerate(lines, 1)
    number = 0

    def following() -> Iterator[str]:
        nonlocal number
        for number, line in numbered:  # noqa: B007
            yield line

    for line in following():
        try:
            cells = split_row(line, delimiter, iter(()) if line.startswith("#") else following())
        except InputError:
            continue
        if any(map(str.strip, cells)):
            table.append((number, cells))
    return table


def counting_advice(lines: list[str], delimiter: str, columns: Sequence[int]) -> str | None:
    """What to tell the user if one of `columns` just numbers the rows."""
    rows = [cells for _, cells in split_sample(lines, delimiter) if cells[0][:1] != "#"]
    for column in columns if len(rows) > 2 else ():
        cells = [row[column] if column < len(row) else "" for row in rows]
        first = int(cells[0]) if re.fullmatch("-?[0-9]{1,3}", cells[0]) else 0
        if cells == [str(first + step) for step in range(len(rows))]:
            other = next((x for x in columns if x != column), int(column == 0))
            return (
                f"column {column + 1} just counts the rows; for column {other + 1} as a sequence, "
                f"use --column {other + 1}"
            )
    return None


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


def tables(lines: list[str]) -> Iterator[tuple[str, Table]]:
    """The rows by each possible delimiter."""
    return ((delimiter, split_sample(lines, delimiter)) for delimiter in _DELIMITERS)


def from_header(lines: list[str], wanted: tuple[str, str] | None) -> Layout | None:
    """The layout, if one of the first lines is a header."""
    for delimiter, table in tables(lines):
        for at, (line, cells) in enumerate(table):
            following = table[at + 1][1] if at + 1 < len(table) else cells
            if delimiter == " " and not any(map(looks_like_count, following)):
                continue  # Words of a title.
            if cells[0].startswith("#"):  # A comment is a header if it fits the next row.
                cells = cells[cells[0] == "#" and len(cells) > len(following) :]
                if following[0].startswith("#") or len(cells) != len(following):
                    continue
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
    lines = [
        "" if is_comment(line) or (line[:1] == "#" and not line[-1].isdigit()) else line
        for line in lines
    ]
    delimiter, table = max(
        tables(lines),
        key=lambda found: sum(_width(cells) > 1 for _, cells in found[1]),
        default=(",", []),
    )
    width = max((_width(cells) for _, cells in table), default=0)
    if width < 2:
        raise InputError(
            "a table of runs has two columns; for a sequence use --column 1 or --input tokens"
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
        if advice := counting_advice(
            lines[table[0][0] - looks_like_count(table[0][1][0]) :], delimiter, (0,)
        ):
            raise InputError(f"this is no table of runs, since {advice}")
        raise InputError(
            f"no header says which columns have the symbols and the lengths; {_NAME_THEM}"
            ", or use --column NAME|NUMBER for one column as a sequence"
        )
    return Layout(delimiter, 0, 1 - min(numeric[0], 1), numeric[0], 2, [])

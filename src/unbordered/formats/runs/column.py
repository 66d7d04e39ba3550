"""One column of a table as a sequence: a symbol for each row, as in a log or an OEIS b-file."""

from collections import Counter

import numpy as np

from unbordered.errors import InputError, at_place, quoted
from unbordered.formats.cells import is_comment
from unbordered.formats.runs.collector import RunCollector
from unbordered.formats.runs.rows import Rows
from unbordered.formats.runs.scanner import SKIPPED, SYMBOL, Scanned, dialect
from unbordered.formats.runs.table_layout import Layout, Table, tables
from unbordered.formats.source import Source
from unbordered.notation.counts import looks_like_count
from unbordered.runs import Runs


def read_column(source: Source, rows: Rows, sample: list[str], wanted: str) -> Runs:
    """The column with this header or number. `sample` holds the first of the rows."""
    layout = (
        _by_number(source, sample, int(wanted) - 1)
        if wanted.isdecimal()
        else _by_name(sample, wanted)
    )
    runs, ragged = RunCollector(source.options.limits), layout.delimiter == " "
    roles = [SKIPPED] * (layout.symbol + 1 if ragged else layout.width)
    roles[layout.symbol] = SYMBOL
    how = dialect(roles, layout.delimiter, '"', 1, ragged=ragged)
    blank = skipped = 0  # The first empty line since the last row; the first between two rows.
    hollow = 0  # The first row of nothing but delimiters.

    def take(plain: Scanned) -> bool:
        if not all(map(str.strip, plain.spellings)):
            return False
        tokens = runs.vocabulary.tokens(plain, 0, layout.spelt_symbol)
        return runs.add_many(tokens, np.ones(len(tokens), np.int64))

    for line in rows:
        number = rows.line
        try:
            if number <= layout.skip or is_comment(line):
                continue
            if not line.strip():
                blank = blank or number * (runs.total > 0)
                continue
            cells = layout.cells(line, rows, source)
            if len(cells) <= layout.symbol or (
                not ragged and len(cells) < layout.width and line[0] == "#"
            ):
                if line[0] == "#":
                    continue
                raise InputError(f"the row has no column {layout.symbol + 1}")
            if not ragged:
                layout.check_width(cells)
            hollow = hollow or number * (len(cells) > 1 and not any(cells))
            runs.add(layout.symbol_in(cells[layout.symbol]), 1)
        except InputError as error:
            raise at_place(f"line {number}", error) from None
        skipped = skipped or blank
        rows.take_plain(how, take)
    if skipped and layout.width == 1:
        source.notice(f"empty lines, such as line {skipped}, were skipped; a missing value is nan")
    if hollow:
        source.notice(
            f"rows with no cell filled, such as line {hollow}, were read as missing values"
        )
    return runs.runs()


def _usual_width(table: Table) -> tuple[int, int]:
    """How many rows have the commonest number of cells, and that number."""
    width, count = (Counter(len(cells) for _, cells in table).most_common(1) or [(0, 0)])[0]
    return count, width


def _by_name(sample: list[str], wanted: str) -> Layout:
    for delimiter, table in tables(sample):
        for at, (line, cells) in enumerate(table):
            names = [cell.lstrip("# ").casefold() for cell in cells[cells[0] == "#" :]]
            if names.count(wanted.casefold()) > 1:
                raise InputError(
                    f"line {line}: several columns are named {quoted(wanted)}; give a number"
                )
            width = _usual_width(table[at + 1 :])[1] or len(names)
            # R's write.table gives its row numbers no header cell.
            shift = int(width == len(names) + 1 and table[at + 1][1][0] == "1")
            if wanted.casefold() in names and (width - shift == len(names) or line == table[0][0]):
                column = names.index(wanted.casefold()) + shift
                return Layout(delimiter, line, column, column, len(names) + shift, cells)
    raise InputError(f"no header has the column {quoted(wanted)}; give its number, from 1")


def _by_number(source: Source, sample: list[str], column: int) -> Layout:
    sample = ["" if line.startswith("#") else line for line in sample]

    def merit(found: tuple[str, Table]) -> tuple[bool, bool, int]:
        """Blanks divide cells only if nothing else divides nearly all the rows alike."""
        count, width = _usual_width(found[1])
        even = width > 1 and 5 * count >= 4 * len(found[1])
        return width > column, even and found[0] != " ", count * (width > 1)

    delimiter, table = max(tables(sample), key=merit, default=(",", []))
    width = _usual_width(table)[1]
    if column >= max((len(cells) for _, cells in table), default=0):
        raise InputError(f"there is no column {column + 1}: most rows have {width}")
    table = table[next(at for at, (_, cells) in enumerate(table) if len(cells) > column) :]
    (line, first), body = table[0], [cells for _, cells in table[1:] if len(cells) > column]
    # A word above a column of numbers makes a header.
    if any(
        len(body) > 0 and all(at < len(row) and looks_like_count(row[at] or "0") for row in body)
        for at, cell in enumerate(first)
        if any(map(str.isalpha, cell))
        and not looks_like_count(cell)
        and cell.lower() not in ("na", "nan")
    ):
        source.notice(f"line {line} was taken for a header")
        return Layout(delimiter, line, column, column, max(width, column + 1), first)
    later = [row[column] for row in body]
    if (
        first[column] not in later
        and len(set(later)) < len(later)
        and not looks_like_count(first[column])
    ):
        source.notice(
            f"line {line} was read as a row; for a header, use --column {quoted(first[column])}"
        )
    return Layout(delimiter, line - 1, column, column, max(width, column + 1), [])

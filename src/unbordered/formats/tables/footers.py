"""Refuses a table that ends in a total, a mean or a note. Its shape tells it, in any language."""

import re
from decimal import Decimal
from typing import NamedTuple

from unbordered.errors import InputError
from unbordered.formats.tables.kinds import Columns, is_figure, is_word
from unbordered.formats.tables.sample import Row

_MOST_FOOTER_ROWS = 5

_NUMBER = re.compile(r"-?[0-9]{1,20}(?:[.,][0-9]{1,20})?")


class Taken(NamedTuple):
    """A row that was read, and the positions in the text that it gave."""

    row: Row
    span: range


def refuse_total(runs: list[Taken], symbol: int, count: int) -> None:
    """`runs` are the first and the last of a table's `count` runs, and `symbol` is their column.

    Above the last row, or for a mean, only a word among letters or numbers is suspect.
    """
    above: list[str] = []
    has_words = False
    for taken in runs:
        cell, before = taken.row.cells[symbol], taken.span.start
        length = taken.span.stop - before
        is_last, is_odd = taken is runs[-1], bool(cell) and not has_words
        is_sum = length == before and (is_last or is_odd)
        is_mean = is_last and is_odd and count > 3 and length > 1 and length * (count - 1) == before
        if len(above) > 1 and (is_sum or is_mean) and _is_label(cell, above):
            raise InputError(
                f"line {taken.row.first}: this row is the total or the mean of those above it; "
                "remove it, or if it is a run, write it as two"
            )
        above.append(cell)
        has_words = has_words or (len(cell) > 1 and is_word(cell))


def refuse_footer(rows: list[Row], is_whole: bool) -> None:
    """`rows` are all of a table's if `is_whole`, and otherwise its first and its last."""
    for count in range(min(_MOST_FOOTER_ROWS, len(rows) - 2), 0, -1):
        if all(_is_no_row(row, rows[:-count], is_whole) for row in rows[-count:]):
            raise InputError(
                f"line {rows[-count].first}: this is unlike the rows above it, as a total or a "
                "note is; remove it, or if it is a row, write it as they are"
            )


def _is_label(cell: str, column: list[str]) -> bool:
    """Whether a cell could name a total: it is new to its column, and is a word or empty."""
    return cell not in column and (not cell or (len(cell) > 1 and is_word(cell)))


def _is_no_row(row: Row, above: list[Row], is_whole: bool) -> bool:
    cells = row.cells
    label, labels = cells[0], [other.cells[0] for other in above]
    if row.filled == 1 and _is_phrase(label) and all(len(x.split()) == 1 for x in labels):
        return True
    widths = {len(other.cells) for other in above}
    breaks_width = len(widths) == 1 and len(cells) not in widths
    if breaks_width and Columns(above).is_indexed and not Columns([*above, row]).is_indexed:
        return True
    if not _is_label(label, labels):
        return False
    columns = Columns(above)
    if (label and 0 in columns.figured) or (not label and columns.is_indexed):
        return True
    if len(above) < 3:
        return False
    pairs = list(zip(cells, columns.cells, strict=False))
    lacks_cell = any(all(column) and not cell for cell, column in pairs)
    # Where labels recur, a new one is odd enough that any other oddity settles it.
    if label and len(set(labels)) < len(labels) and (breaks_width or lacks_cell):
        return True
    return any(_sums_up(cell, column, is_whole) for cell, column in pairs)


def _is_phrase(cell: str) -> bool:
    """Such as "(4 rows)" or "End of report", but not "not ready"."""
    parts = cell.replace("(", "").split()
    return any(map(is_word, parts)) and len(parts) + any(map(is_figure, parts)) > 2


def _sums_up(cell: str, column: list[str], is_whole: bool) -> bool:
    """Whether a cell is the sum or the mean of a column, and not simply one more of its values."""
    numbers = [Decimal(x.replace(",", ".")) for x in column if _NUMBER.fullmatch(x)]
    if not numbers or not _NUMBER.fullmatch(cell):
        return False
    value, total = Decimal(cell.replace(",", ".")), sum(numbers, Decimal(0))
    places = -int(value.as_tuple().exponent)
    if cell in column:
        return False
    if is_whole:
        is_mean = places > 0 and abs(value - total / len(numbers)) * 10**places <= Decimal("0.5")
        return value == total or is_mean
    is_finer = all(places > -int(x.as_tuple().exponent) for x in numbers)
    return value >= total > max(numbers) or (is_finer and min(numbers) < value < max(numbers))

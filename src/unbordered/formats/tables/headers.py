"""Finds the rows of a table that could be its header, and refuses if that is in doubt."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from unbordered.errors import InputError
from unbordered.formats.cells import Quoted
from unbordered.formats.tables.kinds import Columns
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.sample import SAMPLE, Row, Sample


class Header(NamedTuple):
    """A row that could be the header."""

    row: Row
    headings: list[str]  # its cells, perhaps without a first #
    following: Row  # the next row, or itself if there is none
    below: list[Row]  # the sure rows after it

    @property
    def body(self) -> list[Row]:
        """The rows below, without any that repeat it."""
        return [other for other in self.below if other.cells != self.row.cells]


def headers(
    sample: Sample, delimiter: str, is_wanted: Callable[[list[str]], object]
) -> Iterator[Header]:
    """Each row, from the top, whose headings are those wanted."""
    end = sample.header_end(delimiter)
    below = [row for row in sample.sure_rows(delimiter) if row.first > end][:SAMPLE]
    rows = sample.rows(delimiter)
    for row, following in pairwise([*rows, *rows[-1:]]):
        if below and below[0] is row:
            if sample.header_rows is not None:
                return
            below = below[1:]
        elif row.last <= end and below:
            following = below[0]
        # A first cell # may also be the heading of row numbers, so both readings are offered.
        readings = [row.cells, row.cells[1:]] if row.cells[0] == "#" else [row.cells]
        yield from (Header(row, each, following, below) for each in readings if is_wanted(each))


def doubtful_row(sample: Sample, row: Row, delimiter: str) -> InputError:
    """The refusal of a row that may be the last of the header or the first of the data."""
    before = sample.rows_before(row, delimiter)
    return InputError(
        f"line {row.first} could be a header or data; use --header {before + 1} if the data start "
        f"below it, or --header {before} if they start with it"
    )


def refuse_data_above(sample: Sample, layout: Layout) -> None:
    """What stands above the header must be a title: set off, narrow, or unlike the data."""
    header, columns = layout.header, Columns(layout.body(sample))
    if header is None:
        return
    for row in sample.sure_rows(layout.delimiter):
        if row.first >= header.first:
            return
        signs = columns.signs(row.cells)
        is_full = row.filled == layout.width > 1 and row.first > sample.title_end
        is_wide = len(row.cells) == layout.width or (layout.ragged and signs.has_figure)
        if is_wide and not signs.heads and (signs.has_figure or signs.recurs or is_full):
            raise InputError(
                f"line {row.first} could be data, but stands above the header on line "
                f"{header.first}; move the header to the top, or use --header "
                f"{sample.rows_before(header, layout.delimiter) + 1} to leave out all above it"
            )


def has_row_labels(header: Row, headings: int, body: list[Row]) -> bool:
    """Whether each row starts with a label that has no heading, as R and pandas write them."""
    if not body or not all(len(row.cells) == headings + 1 for row in body):
        return False
    if not any(row.cells[-1] for row in body):
        return False  # Each row just ends with a delimiter.
    labels = [row.cells[0] for row in body]
    indent = len(header.text) - len(header.text.lstrip(" "))
    if all(0 <= row.text.find(row.cells[0]) < indent - len(row.cells[0]) for row in body):
        return True
    if all(isinstance(cell, Quoted) for cell in header.cells + labels):
        return len(set(labels)) == len(labels) or labels[0] == "1"
    return headings > 1 and labels[0] == "1" and _count_up(labels)


def _count_up(labels: list[str]) -> bool:
    """Whether these are row numbers: some may be missing, and each joined file starts at 1."""
    if not all(label.isdecimal() and len(label) < 20 for label in labels):
        return False
    return all(one < other or other == 1 for one, other in pairwise(map(int, labels)))

"""Tells the rows at the top of a table apart: titles, the header, and the first row of data."""

import re
from itertools import pairwise, takewhile
from typing import NamedTuple

from unbordered.errors import InputError
from unbordered.formats.cells import Quoted
from unbordered.formats.tables.likeness import Likeness, likeness
from unbordered.formats.tables.sample import Row, Sample
from unbordered.formats.tables.shape import (
    END_ROWS,
    FIGURES,
    Shape,
    is_word,
    kind,
    title_end,
)

_SYMBOL_WITH_HASH = re.compile(r"#++|#[0-9a-fA-F]{3,8}")  # A sign, or a colour.


class Layout(NamedTuple):
    """Where things are in a table. Columns count from 0."""

    shape: Shape
    header: Row | None
    names: list[str]  # column -> its heading, if there are any
    symbol: int
    length: int | None = None  # None if each row is one symbol
    is_ragged: bool = False  # whether a row may have further cells


class Top:
    """Judges the top of one sample. `counts` is the column of lengths, if one is known."""

    def __init__(self, sample: Sample, shape: Shape, counts: int | None = None) -> None:
        self._sample, self._shape, self._counts = sample, shape, counts
        self._rows = sample.rows(shape.delimiter)
        self._title_end = title_end(self._rows)

    def header(self) -> Row | None:
        """The header of a table whose columns are not chosen by name."""
        sample, shape = self._sample, self._shape
        end = sample.header_end(shape.delimiter)
        if sample.header_rows is not None:
            return _fullest([row for row in self._rows if row.last <= end and self._is_wide(row)])
        underlined = [row for row in self._rows if row.last < sample.rule][-1:]
        if underlined and self._is_wide(underlined[0]):
            return underlined[0]
        found: list[Row] = []
        for row in [row for row in self._rows if not row.is_marked][:END_ROWS]:
            if (compared := self._likeness(row)).is_data:
                break
            if compared.is_header and self._is_wide(row):
                found.append(row)
        below_title = [row for row in found if row.first > self._title_end]
        return _fullest(below_title or found) or self._unusual_header()

    def skip(self, header: Row | None, column: int) -> int:
        """The lines before the data. Refuses if it is in doubt where they start."""
        sample, shape = self._sample, self._shape
        if sample.header_rows is not None:
            return sample.header_end(shape.delimiter)
        if header:
            self._check_around(header)
            return max(header.last, sample.rule)
        for row in self._rows:
            if self._is_comment(row):
                continue
            if self._likeness(row).is_data and column < len(row.cells):
                return row.first - 1
            if row.filled > 1 or row.cell(column) or row in shape.middle:
                raise self._doubt(row)
            # One cell that is not in the column can only be a title.
        return 0

    def _check_around(self, header: Row) -> None:
        """Refuse data above the header, and a row right below it that is unlike the data."""
        shape = self._shape
        for row in self._rows:
            if row.first < header.first and not row.is_marked and shape.fits(row.cells):
                is_full = 1 < row.filled == shape.width and row.first > self._title_end
                if (is_full and not shape.is_log) or self._likeness(row).is_data:
                    rows = self._sample.rows_before(header, shape.delimiter) + 1
                    raise InputError(
                        f"line {row.first} could be data, but stands above the header on line "
                        f"{header.first}; use --header {rows} to leave out all above the data, "
                        "or --header 0 and numbers for columns to read every row"
                    )
            elif row.first > header.last and row.text != header.text and not shape.is_comment(row):
                if self._likeness(row).is_unlike:
                    raise self._doubt(row)
                return

    def _unusual_header(self) -> Row | None:
        """A header that starts with #; or else a row of words that has figures above it."""
        shape = self._shape
        marked = list(takewhile(lambda row: row.is_marked, self._rows))[-END_ROWS:]
        rows = [row for row in marked if not row.text.startswith("# ")]
        rows += [row for row in shape.rows if shape.width > 1 and all(map(is_word, row.cells))]
        for row in rows if shape.figured and not shape.is_log else []:
            if len(row.cells) == shape.width and self._likeness(row).is_unlike:
                return row
        return None

    def _likeness(self, row: Row) -> Likeness:
        if self._counts is not None and kind(row.cell(self._counts)) in FIGURES:
            return Likeness(odd=0, usual=1, is_data=True)
        return likeness(row, self._shape)

    def _is_wide(self, row: Row) -> bool:
        """Whether a row has a cell above each filled one, or above each but the rows' labels."""
        shape = self._shape
        unheaded = any(any(other.cells[len(row.cells) :]) for other in shape.middle)
        if row.is_marked:
            return len(row.cells) == shape.width
        return shape.is_log or not unheaded or has_row_labels(row, shape.rows)

    def _is_comment(self, row: Row) -> bool:
        """Above all data, a # and words are a comment even if they fit."""
        is_phrase = self._shape.delimiter == " " or " " in row.cells[0]
        if row.is_marked and is_phrase and not _SYMBOL_WITH_HASH.fullmatch(row.cells[0]):
            return True
        return self._shape.is_comment(row)

    def _doubt(self, row: Row) -> InputError:
        before = self._sample.rows_before(row, self._shape.delimiter)
        return InputError(
            f"line {row.first} could be a header or data; use --header {before + 1} if the data "
            f"start below it, or --header {before} if they start with it"
        )


def _fullest(rows: list[Row]) -> Row | None:
    return max(rows, key=lambda row: row.filled, default=None)


def has_row_labels(header: Row, body: list[Row]) -> bool:
    """Whether each row starts with a label that has no heading, as R and pandas write them."""
    body = [row for row in body if row.first > header.last and row.text != header.text]
    if not body or any(len(row.cells) != len(header.cells) + 1 for row in body):
        return False
    if not any(row.cells[-1] for row in body):
        return False  # Each row just ends with a delimiter.
    labels = [row.cells[0] for row in body]
    indent = len(header.text) - len(header.text.lstrip(" "))
    if all(0 <= row.text.find(row.cells[0]) < indent - len(row.cells[0]) for row in body):
        return True
    if all(isinstance(cell, Quoted) for cell in header.cells + labels):
        return len(set(labels)) == len(labels) or labels[0] == "1"
    numbers = [int(label) for label in labels if label.isdecimal() and len(label) < 20]
    counts_up = all(a < b or b == 1 for a, b in pairwise(numbers))  # Joined files start again.
    return len(header.cells) > 1 and labels[0] == "1" and len(numbers) == len(labels) and counts_up

"""Splits plain rows into numbers, fast. It stops at the first row that needs any thought.

Readers hand such a row to their own Python code, which alone reports faults. This second way to
read a row stays because it is dozens of times faster: see the `tables` benchmark.

A symbol comes out as a *token*: the bits of a float if the cell is a plain number, and otherwise
WORDS plus the number of its spelling. The reader interprets each different spelling once.
"""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Array, ByteArray, Int64Array, frozen
from unbordered.runtime.kernels import inline_kernel, priced_kernel
from unbordered.runtime.machine import wide

#: What a column holds. REST is a word that runs to the end of the line.
SKIPPED, COUNT, SYMBOL, WORD, REST = range(5)
#: Tokens from here on are NaNs as floats, so no number has one.
WORDS = 0x7FF8 << 48
#: In place of a count that a row of run text leaves out.
NO_COUNT = -1
#: As a delimiter: any number of spaces and tabs.
BLANKS = ord(" ")
NO_QUOTE = -1

_LF, _TAB, _HASH, _ZERO, _POINT, _MINUS, _QUOTE = b'\n\t#0.-"'
_MOST_DIGITS, _EXACT_DIGITS = 18, 15  # in an int64, and in a float
_ROWS, _SLOTS = 1 << 15, 1 << 17


class Dialect(NamedTuple):
    """How rows are written. The characters are given as bytes."""

    roles: Int64Array  # column -> what it holds
    delimiter: int
    quote: int
    row_end: int = _LF  # besides LF; if it is another, a row may stop after one cell
    ragged: bool = False  # whether a row may have further cells
    most_digits: int = _MOST_DIGITS


def dialect(roles: list[int], delimiter: str, quote: str, digits: int, **more: int) -> Dialect:
    """A dialect whose counts have at most so many digits."""
    plain = Dialect(
        frozen(np.array(roles, np.int64)), ord(delimiter), ord(quote) if quote else NO_QUOTE
    )
    return plain._replace(most_digits=min(digits, _MOST_DIGITS), **more)  # type: ignore[arg-type]


class Scanned(NamedTuple):
    """Some rows, one a line."""

    columns: Int64Array  # column that is not skipped, row -> count or token
    spellings: list[str]
    stop: int  # where in the block the next row starts


class _Tables(NamedTuple):
    columns: Int64Array
    floats: Array  # the same memory
    slots: Array  # a hash table of spellings: 1 + the spelling's number, or 0
    spans: Int64Array  # spelling -> where it starts and stops; in the last row, how many there are


def scan(block: bytes, at: int, how: Dialect, end: int = -1) -> Scanned:
    """Some of the plain rows from offset `at` to `end` of a block of lines. There may be none."""
    kept, rows = int(np.count_nonzero(how.roles)), min((len(block) - at) // 2 + 1, _ROWS)
    columns = np.empty((kept, rows), np.int64)
    slots = np.zeros(min(_SLOTS, 8 << rows.bit_length()), np.int32)
    into = _Tables(columns, columns.view(np.float64), slots, np.empty((2 * rows + 1, 2), np.int64))
    count, stop = _scan(np.frombuffer(block, np.uint8, end), at, how, into)
    spans = into.spans[: into.spans[-1, 0]].tolist()
    return Scanned(columns[:, :count], [block[low:high].decode() for low, high in spans], stop)


@inline_kernel
def _is_blank(byte: int) -> bool:
    return (byte == BLANKS) | (byte == _TAB)


@inline_kernel
def _ends_cell(how: Dialect, byte: int) -> bool:
    if byte == how.delimiter or byte == _LF or byte == how.row_end:
        return True
    return byte == _TAB and how.delimiter == BLANKS


@inline_kernel
def _digits(data: ByteArray, first: int, at: int, value: int) -> tuple[int, int]:
    """Append the digits from `at` to `value`, up to 18 bytes from `first`; and where they stop."""
    stop = first + _MOST_DIGITS
    while _ZERO <= data[at] <= _ZERO + 9 and at < stop:
        value, at = 10 * value + (data[at] - _ZERO), at + 1
    return value, at


@inline_kernel
def _count(data: ByteArray, how: Dialect, at: int) -> tuple[int, int]:
    """The count at `at`, or -1; and where it stops. A table may have 12.0 or "12" for 12."""
    in_table = how.quote == _QUOTE
    quoted = int(in_table and data[at] == _QUOTE)
    value, stop = _digits(data, at + quoted, at + quoted, 0)
    if not 0 < stop - at - quoted <= how.most_digits:
        return -1, stop
    if (
        in_table
        and data[stop] == _POINT
        and data[stop + 1] == _ZERO
        and stop - at < how.most_digits
    ):
        stop += 2
    if quoted and data[stop] != _QUOTE:
        return -1, stop
    return value, stop + quoted


@inline_kernel
def _number(data: ByteArray, at: int, stop: int) -> tuple[bool, float]:
    """Whether the cell is a plain number that a float holds exactly enough, and that float."""
    first = at + (data[at] == _MINUS)
    value, point = _digits(data, first, first, 0)
    end = point
    if data[point] == _POINT:
        value, end = _digits(data, first, point + 1, value)
    if end != stop or point == first or (data[first] == _ZERO and point > first + 1):
        return False, 0.0
    if end - first - (end > point) > _EXACT_DIGITS:
        return False, 0.0
    scale = 1
    for _ in range(end - point - 1):
        scale *= 10
    return True, (-value if first > at else value) / scale


@inline_kernel
def _spelling(data: ByteArray, at: int, stop: int, into: _Tables) -> int:
    """The number of the spelling data[at:stop], which is added if new; -1 if its slots are full."""
    digest, last = 0, len(into.spans) - 1
    for place in range(at, stop):
        digest = (digest * 1_000_003 + data[place]) & 0xFFFFFFFF
    for attempt in range(64):
        slot = ((digest * 0x3779B1 >> 15) + attempt) & (len(into.slots) - 1)
        number = wide(into.slots[slot]) - 1
        if number < 0:
            number = into.spans[last, 0]
            into.slots[slot] = into.spans[last, 0] = number + 1
            into.spans[number, 0], into.spans[number, 1] = at, stop
            return number
        other, same = into.spans[number, 0], 0
        if into.spans[number, 1] - other == stop - at:
            while at + same < stop and data[at + same] == data[other + same]:
                same += 1
            if at + same == stop:
                return number
    return -1


@inline_kernel
def _cell_stop(data: ByteArray, how: Dialect, role: int, at: int) -> int:
    """Where the cell that starts at `at` stops; -1 if its quotes are not plain."""
    if data[at] == how.quote:
        at += 1
        while data[at] != how.quote:
            if data[at] == _LF:
                return -1
            at += 1
        return at + 1
    while data[at] != _LF if role == REST else not _ends_cell(how, data[at]):
        if data[at] == how.quote:
            return -1
        at += 1
    return at


@inline_kernel
def _past_padding(data: ByteArray, how: Dialect, role: int, at: int) -> int:
    """Where a cell starts: after any blanks if those divide cells, or after one before a count."""
    if how.delimiter == BLANKS and role != REST:
        while _is_blank(data[at]):
            at += 1
    elif role == COUNT and data[at] == BLANKS and how.row_end != BLANKS:
        at += 1
    return at


@inline_kernel
def _cell(
    data: ByteArray, how: Dialect, role: int, at: int, into: _Tables, kept: int, row: int
) -> int:
    """Store the cell at `at` in column `kept`. Returns where it stops, or -1 if it is not plain."""
    if role == COUNT:
        count, stop = _count(data, how, at)
        into.columns[kept, row] = count
        return stop if count >= 0 else -1
    stop = _cell_stop(data, how, role, at)
    row_may_be_empty = stop == at and (how.delimiter == BLANKS or len(into.columns) == 1)
    if stop < 0 or row_may_be_empty:
        return -1
    if role == SKIPPED:
        return stop
    if role == SYMBOL:
        is_number, number = _number(data, at, stop)
        if is_number:
            into.floats[kept, row] = number
            return stop
    spelling = _spelling(data, at, stop, into)
    into.columns[kept, row] = WORDS + spelling
    return stop if spelling >= 0 else -1


@inline_kernel
def _past_further_cells(data: ByteArray, how: Dialect, at: int) -> int:
    """Where the next line starts; or -1 if a quote on this one is left open."""
    quotes = 0
    while data[at] != _LF:
        quotes += data[at] == how.quote
        at += 1
    return at + 1 if quotes % 2 == 0 else -1


@inline_kernel
def _row(data: ByteArray, at: int, how: Dialect, into: _Tables, row: int) -> int:
    """Fill one row, and return where the next starts; or -1 if it is not plain."""
    kept = 0
    for column in range(len(how.roles)):
        role = how.roles[column]
        stop = _cell(data, how, role, _past_padding(data, how, role, at), into, kept, row)
        if stop < 0 or not _ends_cell(how, data[stop]):
            return -1
        kept += role != SKIPPED
        at = stop + 1
        if data[stop] == _LF or data[stop] == how.row_end:
            if column == len(how.roles) - 1:
                return at
            if how.row_end == _LF:  # A table's row lacks a cell.
                return -1
            into.columns[kept, row] = NO_COUNT  # Run text may leave a count out.
            return at
    return _past_further_cells(data, how, at) if how.ragged else -1


@priced_kernel(lambda data, at, *others: 2e-6 * (len(data) - at))
def _scan(data: ByteArray, at: int, how: Dialect, into: _Tables) -> tuple[int, int]:
    into.spans[len(into.spans) - 1, 0] = 0
    for row in range(into.columns.shape[1]):
        while (
            how.row_end != _LF and at < len(data) and (data[at] == _LF or data[at] == how.row_end)
        ):
            at += 1
        following = _row(data, at, how, into, row) if at < len(data) and data[at] != _HASH else -1
        if following < 0:
            return row, at
        at = following
    return into.columns.shape[1], at
